//! Reading and writing files.

use std::fs::File;
use std::io::Read;

use napi::bindgen_prelude::{Either, Unknown};
use napi_derive::napi;
use zmatch_formats::{
    Cell, Cells, Counts, FileWeights, Labels, List, Side, Table, WeightKind, matrix_market,
};

use crate::arrays::{Allocator, copy_out};
use crate::error::{Result, of_format, of_io};
use crate::graph::{BuiltGraph, BuiltWeights, borrow};
use crate::host;
use crate::read_options::ReadOptions;

/// A path, or a file's content. Without either, it is standard input.
fn open(source: Option<Either<String, &[u8]>>) -> Result<Box<dyn Read + '_>> {
    Ok(match source {
        Some(Either::A(path)) => host::open(Some(path)).map_err(of_io)?,
        Some(Either::B(content)) => Box::new(content),
        None => host::open(None).map_err(of_io)?,
    })
}

/// Labels in JavaScript's own arrays: their UTF-8, and where each ends.
#[napi(object, object_from_js = false)]
pub struct BuiltLabels<'a> {
    #[napi(ts_type = "Uint8Array")]
    pub text: Unknown<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub ends: Unknown<'a>,
    pub are_numbers: bool,
}

impl<'a> BuiltLabels<'a> {
    fn new(labels: Labels, allocator: &Allocator<'a>) -> Result<Self> {
        Ok(Self {
            text: copy_out(&allocator.bytes, labels.text.as_bytes())?,
            ends: copy_out(&allocator.words, &labels.ends)?,
            are_numbers: labels.are_numbers,
        })
    }
}

#[napi(object, object_from_js = false)]
pub struct BuiltTable<'a> {
    pub numbers: Vec<f64>,
    pub headings: Vec<String>,
    /// Row after row, each after the labels that it belongs to.
    pub cells: BuiltLabels<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub lines: Unknown<'a>,
}

impl<'a> BuiltTable<'a> {
    fn new(table: Table, allocator: &Allocator<'a>) -> Result<Self> {
        let (numbers, headings) =
            table.columns.into_iter().map(|(number, its)| (number as f64, its)).unzip();
        let lines = copy_out(&allocator.words, &table.lines)?;
        Ok(Self { numbers, headings, cells: BuiltLabels::new(table.cells, allocator)?, lines })
    }
}

/// Without values or a fault, they were not wanted.
#[napi(object, object_from_js = false)]
pub struct FoundWeights<'a> {
    /// Where they stand, in words.
    pub source: String,
    #[napi(ts_type = "'rank' | 'cost' | 'score' | 'order' | 'choice'")]
    pub kind: Option<&'static str>,
    pub values: Option<BuiltWeights<'a>>,
    pub fault: Option<String>,
}

impl<'a> FoundWeights<'a> {
    fn new(
        FileWeights { source, kind, values }: FileWeights,
        allocator: &Allocator<'a>,
    ) -> Result<Self> {
        let kind = kind.map(|kind| match kind {
            WeightKind::Rank => "rank",
            WeightKind::Cost => "cost",
            WeightKind::Score => "score",
            WeightKind::Order => "order",
            WeightKind::Choice => "choice",
        });
        let (values, fault) = match values.transpose() {
            Ok(values) => (values.map(|its| BuiltWeights::new(its, allocator)).transpose()?, None),
            Err(fault) => (None, Some(fault.to_string())),
        };
        Ok(Self { source, kind, values, fault })
    }
}

#[napi(object, object_from_js = false)]
pub struct GraphFile<'a> {
    pub graph: BuiltGraph<'a>,
    pub weights: Option<FoundWeights<'a>>,
    pub user_labels: Option<BuiltLabels<'a>>,
    pub server_labels: Option<BuiltLabels<'a>>,
    pub dropped_zeros: f64,
    pub first_user: Option<String>,
    pub left_out: Vec<String>,
    pub notes: Vec<String>,
    /// As JSON.
    pub reading: String,
    pub periods: Vec<String>,
    pub rest: Option<BuiltTable<'a>>,
    /// A user and a server for each pair that the file forbids.
    pub vetoes: Option<BuiltLabels<'a>>,
}

/// It is returned, since an error that is thrown can hold only its message.
#[napi(object, object_from_js = false)]
pub struct Question {
    pub message: String,
    /// Each as JSON.
    pub offers: Vec<String>,
}

fn question_or_error<T>(error: zmatch_formats::Error) -> Result<Either<T, Question>> {
    let zmatch_formats::Error::Doubt(doubt) = error else { return Err(of_format(error)) };
    let offers = doubt.offers.iter().map(|offer| offer.to_json().to_string()).collect();
    Ok(Either::B(Question { message: doubt.to_string(), offers }))
}

#[napi(catch_unwind)]
pub fn read_graph<'a>(
    allocator: Allocator<'a>,
    #[napi(ts_arg_type = "string | Uint8Array | null")] source: Option<Either<String, &[u8]>>,
    options: ReadOptions,
) -> Result<Either<GraphFile<'a>, Question>> {
    let options = options.checked()?;
    let input = match zmatch_formats::read_graph(open(source)?, &options) {
        Ok(input) => input,
        Err(error) => return question_or_error(error),
    };
    let [user_labels, server_labels] =
        input.labels.map(|labels| labels.map(|its| BuiltLabels::new(its, &allocator)).transpose());
    Ok(Either::A(GraphFile {
        user_labels: user_labels?,
        server_labels: server_labels?,
        graph: BuiltGraph::new(input.graph, &allocator)?,
        weights: input.weights.map(|its| FoundWeights::new(its, &allocator)).transpose()?,
        dropped_zeros: input.dropped_zeros as f64,
        first_user: input.first_user,
        left_out: input.left_out,
        notes: input.notes,
        reading: serde_json::to_string(&input.reading).map_err(|error| of_io(error.into()))?,
        periods: input.periods,
        rest: input.rest.map(|its| BuiltTable::new(its, &allocator)).transpose()?,
        vetoes: (!input.vetoes.ends.is_empty())
            .then(|| BuiltLabels::new(input.vetoes, &allocator))
            .transpose()?,
    }))
}

#[napi(object, object_from_js = false)]
pub struct BuiltCounts<'a> {
    pub names: BuiltLabels<'a>,
    #[napi(ts_type = "Uint32Array")]
    pub values: Unknown<'a>,
}

impl<'a> BuiltCounts<'a> {
    fn new(Counts { names, values }: Counts, allocator: &Allocator<'a>) -> Result<Self> {
        let values = copy_out(&allocator.words, &values)?;
        Ok(Self { names: BuiltLabels::new(names, allocator)?, values })
    }
}

#[napi(object, object_from_js = false)]
pub struct QuotaFile<'a> {
    pub quotas: BuiltCounts<'a>,
    pub minimums: BuiltCounts<'a>,
    pub rest: Option<BuiltTable<'a>>,
    pub heading: String,
    pub notes: Vec<String>,
}

#[napi(catch_unwind)]
pub fn read_quotas<'a>(
    allocator: Allocator<'a>,
    #[napi(ts_arg_type = "string | Uint8Array | null")] source: Option<Either<String, &[u8]>>,
    #[napi(ts_arg_type = "'users' | 'servers' | 'groups'")] side: String,
    options: ReadOptions,
) -> Result<Either<QuotaFile<'a>, Question>> {
    let side = match &side[..] {
        "users" => Side::Users,
        "groups" => Side::Groups,
        _ => Side::Servers,
    };
    let options = options.checked()?;
    let list = match zmatch_formats::read_quotas(open(source)?, side, &options) {
        Ok(list) => list,
        Err(error) => return question_or_error(error),
    };
    Ok(Either::A(QuotaFile {
        quotas: BuiltCounts::new(list.quotas, &allocator)?,
        minimums: BuiltCounts::new(list.minimums, &allocator)?,
        rest: list.rest.map(|its| BuiltTable::new(its, &allocator)).transpose()?,
        heading: list.heading,
        notes: list.notes,
    }))
}

#[napi(object, object_from_js = false)]
pub struct TableFile<'a> {
    pub table: BuiltTable<'a>,
    pub is_text: bool,
}

#[napi(catch_unwind)]
pub fn read_table<'a>(
    allocator: Allocator<'a>,
    #[napi(ts_arg_type = "string | Uint8Array | null")] source: Option<Either<String, &[u8]>>,
    options: ReadOptions,
) -> Result<TableFile<'a>> {
    let read = zmatch_formats::read_table(open(source)?, &options.checked()?);
    let (table, is_text) = read.map_err(of_format)?;
    Ok(TableFile { table: BuiltTable::new(table, &allocator)?, is_text })
}

#[napi(object, object_from_js = false)]
pub struct FileCells<'a> {
    pub table: BuiltTable<'a>,
    /// Those of a workbook that have any cells, and the one that the table is.
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
}

#[napi(catch_unwind)]
pub fn read_cells<'a>(
    allocator: Allocator<'a>,
    content: &[u8],
    options: ReadOptions,
) -> Result<FileCells<'a>> {
    let Cells { table, sheets, sheet } =
        zmatch_formats::read_cells(content, &options.checked()?).map_err(of_format)?;
    Ok(FileCells { table: BuiltTable::new(table, &allocator)?, sheets, sheet })
}

#[napi(catch_unwind)]
pub fn write_matrix_market(
    path: String,
    gzip: bool,
    comment: String,
    servers: f64,
    offsets: &[u32],
    neighbours: &[u32],
    weights: Option<&[f64]>,
) -> Result<()> {
    let graph = borrow(servers, offsets, neighbours)?;
    let write = if gzip { matrix_market::write_gzipped } else { matrix_market::write };
    // The file is new, or one such as /dev/stdout, whose content must stay.
    File::options()
        .append(true)
        .open(path)
        .and_then(|file| write(file, graph, weights, &comment))
        .map_err(of_io)
}

#[napi(object, object_to_js = false)]
pub struct SheetList {
    pub name: String,
    pub header: Vec<String>,
    /// Row after row.
    pub cells: Vec<Option<Either<String, f64>>>,
}

/// The bytes of a workbook with a sheet for each list.
#[napi(catch_unwind, ts_return_type = "Uint8Array")]
pub fn lists_as_xlsx<'a>(allocator: Allocator<'a>, lists: Vec<SheetList>) -> Result<Unknown<'a>> {
    let cell = |given| match given {
        None => Cell::Blank,
        Some(Either::A(text)) => Cell::Text(text),
        Some(Either::B(number)) => Cell::Number(number),
    };
    let list = |SheetList { name, header, cells }| List {
        name,
        header,
        cells: cells.into_iter().map(cell).collect(),
    };
    let lists: Vec<_> = lists.into_iter().map(list).collect();
    copy_out(&allocator.bytes, &zmatch_formats::lists_as_xlsx(&lists).map_err(of_format)?)
}
