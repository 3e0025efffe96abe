//! The best assignment of a full matrix. A small one takes microseconds, so the call passes only
//! numbers and arrays, and builds no object.

use std::sync::LazyLock;

use napi_derive::napi;
use zmatch::assign::matrix::{Best, Instructions, Matrix};
use zmatch::{Cancel, memory};

use crate::arrays::{Out, fill};
use crate::error::{Result, invalid, of_core};
use crate::spec::whole;

/// The widest, unless the environment names others.
static INSTRUCTIONS: LazyLock<std::result::Result<Instructions, String>> =
    LazyLock::new(|| match std::env::var("ZMATCH_INSTRUCTIONS").unwrap_or_default().as_str() {
        "" => Ok(Instructions::widest()),
        name => Instructions::available().find(|its| its.name == name).ok_or_else(|| {
            let known = instruction_sets().join(", ");
            format!("ZMATCH_INSTRUCTIONS is {name:?}, but this processor has {known}")
        }),
    });

/// The sets of vector instructions that this processor has, the widest first.
#[napi]
pub fn instruction_sets() -> Vec<&'static str> {
    Instructions::available().map(|its| its.name).collect()
}

/// Fills `answer` with the total, its tolerance, and each row's column or −1; the rest of it is room to
/// work in. Unless `exactly`, it returns false where [`Matrix::assign`] has no answer.
#[napi(catch_unwind)]
pub fn assign_matrix(
    weights: &[f64],
    rows: f64,
    columns: f64,
    are_scores: bool,
    unserved_cost: f64,
    exactly: bool,
    #[napi(ts_arg_type = "Float64Array")] answer: Out<f64>,
) -> Result<bool> {
    let (rows, columns): (usize, usize) = (whole("rows", rows)?, whole("columns", columns)?);
    let weights = weights.get(..rows.saturating_mul(columns)).unwrap_or(weights);
    let mut matrix = Matrix::new(weights, rows, columns).map_err(of_core)?;
    (matrix.are_scores, matrix.unserved_cost) = (are_scores, unserved_cost);
    matrix.instructions = INSTRUCTIONS.clone().map_err(invalid)?;
    let parts = answer.split_first_chunk_mut::<2>();
    let parts = parts.and_then(|(totals, rest)| Some((totals, rest.split_at_mut_checked(rows)?)));
    let (totals, (partners, room)) =
        parts.ok_or_else(|| invalid("the answer has no room".into()))?;
    let best = match exactly {
        true => matrix.assign_exactly(&Cancel::default()).map(Some),
        false => matrix.assign(room, &Cancel::default()),
    };
    let Some(Best { column_of, total, tolerance }) = best.map_err(of_core)? else {
        return Ok(false);
    };
    fill(totals, &[total, tolerance], |its| its)?;
    fill(partners, &column_of, |column| column.cast_signed().into()).map(|()| true)
}

/// The most memory that [`assign_matrix`] takes beside its arguments.
#[napi(catch_unwind)]
pub fn matrix_bytes(rows: f64, columns: f64, exactly: bool) -> f64 {
    memory::matrix_bytes(rows, columns, exactly)
}
