//! Numbers of 0 or more with the precision of a double, and a range that no count exceeds. Unlike
//! logarithms, they add quickly, and keep small whole numbers exact.

use std::ops::{Add, Mul, MulAssign};

const STEP_BITS: u64 = 512;
const STEP: f64 = f64::from_bits((1023 + STEP_BITS) << 52);
const LARGEST: f64 = f64::from_bits((1023 + STEP_BITS / 2) << 52);

/// `value · STEP^steps`, where a value other than 0 lies within a factor [`LARGEST`] of 1.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wide {
    value: f64,
    steps: i64,
}

impl Wide {
    pub const ZERO: Self = Self { value: 0.0, steps: i64::MIN / 4 };
    pub const ONE: Self = Self { value: 1.0, steps: 0 };

    /// The value must lie within 10^±230.
    #[inline]
    fn new(value: f64, steps: i64) -> Self {
        if value > LARGEST {
            Self { value: value / STEP, steps: steps + 1 }
        } else if value >= 1.0 / LARGEST {
            Self { value, steps }
        } else if value == 0.0 {
            Self::ZERO
        } else {
            Self { value: value * STEP, steps: steps - 1 }
        }
    }

    pub fn is_zero(self) -> bool {
        self.value == 0.0
    }

    pub fn ln(self) -> f64 {
        self.value.ln() + self.steps as f64 * STEP.ln()
    }

    pub fn inverse(self) -> Self {
        Self { value: 1.0 / self.value, steps: -self.steps }
    }

    /// It is 0 or infinite beyond about 10^±230.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.steps {
            ..-1 => 0.0,
            -1 => self.value / STEP,
            0 => self.value,
            1 => self.value * STEP,
            2.. => f64::INFINITY,
        }
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        let Self { value, steps } = Self::new(value, 0);
        Self::new(value, steps)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.value * other.value, self.steps + other.steps)
    }
}

impl<Factor: Into<Wide>> MulAssign<Factor> for Wide {
    #[inline]
    fn mul_assign(&mut self, factor: Factor) {
        *self = *self * factor.into();
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, low) = if self.steps >= other.steps { (self, other) } else { (other, self) };
        Self::new(high.value + Self { steps: low.steps - high.steps, ..low }.to_f64(), high.steps)
    }
}
