//! Sums of products of intervals whose ends fit one word, in integers (`proofs/arithmetic.md`, Lemma A8).

/// The bits of a mantissa.
pub(super) const WORD_BITS: u32 = 63;
/// A product is stored this many bits below the top of its sum, so that 2¹⁶ terms cannot overflow.
const HEADROOM: i64 = 16;

/// Exactly `mantissa`·2^`exponent`, with |`mantissa`| < 2⁶³.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub mantissa: i64,
    pub exponent: i64,
}

impl Word {
    /// Its exponent is so low that a product with it moves no sum.
    pub const ZERO: Self = Self { mantissa: 0, exponent: i64::MIN / 8 };

    #[inline]
    fn negated(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

/// A lower bound `mantissa`·2^`exponent` of a sum.
#[derive(Clone, Copy)]
struct Floor {
    mantissa: i128,
    exponent: i64,
}

/// ⌊`value`/2^`bits`⌋, for `bits` ≥ 0.
#[inline]
fn halved(value: i128, bits: i64) -> i128 {
    value >> bits.min(127)
}

impl Floor {
    #[inline]
    fn add_product(&mut self, a: Word, b: Word) {
        let exponent = a.exponent + b.exponent;
        if exponent + HEADROOM > self.exponent {
            self.mantissa = halved(self.mantissa, exponent + HEADROOM - self.exponent);
            self.exponent = exponent + HEADROOM;
        }
        self.mantissa += halved(i128::from(a.mantissa) * i128::from(b.mantissa), self.exponent - exponent);
    }

    /// A lower bound in one word.
    #[inline]
    fn rounded(self) -> Word {
        let excess = i64::from(128 - self.mantissa.unsigned_abs().leading_zeros()) - i64::from(WORD_BITS);
        let word = |bits: i64| (halved(self.mantissa, bits), self.exponent + bits);
        let (mantissa, exponent) = match word(excess.max(0)) {
            (mantissa, _) if mantissa == i128::from(i64::MIN) => word(excess + 1),
            fits => fits,
        };
        if mantissa == 0 { Word::ZERO } else { Word { mantissa: mantissa as i64, exponent } }
    }
}

/// Lower bounds of a sum of products, and of its negative.
#[derive(Clone, Copy)]
pub(super) struct WordSum {
    lower: Floor,
    negated_upper: Floor,
    terms: u16,
}

impl WordSum {
    pub const EMPTY: Self = {
        let zero = Floor { mantissa: 0, exponent: 2 * Word::ZERO.exponent };
        Self { lower: zero, negated_upper: zero, terms: 0 }
    };

    /// Adds the product of two intervals. It declines if both have 0 inside, or if the sum is full.
    #[inline]
    pub fn add_product(&mut self, a: [Word; 2], b: [Word; 2]) -> bool {
        let straddles = |[lower, upper]: [Word; 2]| lower.mantissa < 0 && upper.mantissa > 0;
        let negated = |[lower, upper]: [Word; 2]| [upper.negated(), lower.negated()];
        let (a, b) = if straddles(a) { (b, a) } else { (a, b) };
        if straddles(a) || self.terms == u16::MAX {
            return false;
        }
        // Now a ≥ 0, so a·b is least at the lower end of b, and largest at its upper end.
        let ([least, most], [lower, upper]) =
            if a[0].mantissa < 0 { (negated(a), negated(b)) } else { (a, b) };
        self.lower.add_product(if lower.mantissa < 0 { most } else { least }, lower);
        self.negated_upper.add_product(if upper.mantissa < 0 { least } else { most }, upper.negated());
        self.terms += 1;
        true
    }

    /// Bounds of the sum.
    #[inline]
    pub fn ends(self) -> [Word; 2] {
        [self.lower.rounded(), self.negated_upper.rounded().negated()]
    }
}
