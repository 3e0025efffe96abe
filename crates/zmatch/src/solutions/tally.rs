//! The product of the pieces' counts.

use super::wide::Wide;

/// A number of solutions, or of clusters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Number {
    /// Its natural logarithm.
    pub log: f64,
    /// Whether no part of it is an estimate.
    pub exact: bool,
    /// The number itself, if it is exact and rounding leaves no doubt about its last digit.
    pub whole: Option<u64>,
}

/// The relative error that the arithmetic for one edge adds at most.
const ERROR_PER_EDGE: f64 = 4.0 * f64::EPSILON;

#[derive(Debug, Clone, Copy)]
pub(super) struct Tally {
    pub product: Wide,
    pub exact: bool,
}

impl Tally {
    pub fn exactly(product: Wide) -> Self {
        Self { product, exact: true }
    }

    pub fn include(&mut self, piece: Self) {
        self.product *= piece.product;
        self.exact &= piece.exact;
    }

    /// `edges` is how many went into the product.
    pub fn number(self, edges: usize) -> Number {
        let (Self { product, exact }, value) = (self, self.product.to_f64());
        let is_sharp = exact && value * ERROR_PER_EDGE * (edges as f64) < 0.5;
        let whole = is_sharp.then(|| value.round());
        // An estimate could fall below the one solution that there always is.
        let log = whole.map_or(product.ln().max(0.0), f64::ln);
        Number { log, exact, whole: whole.map(|whole| whole as u64) }
    }
}
