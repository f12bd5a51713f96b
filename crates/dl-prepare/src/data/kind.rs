//! The data domain as disjoint kinds of value, each laid out along a line of rational positions.
//!
//! A position is what facets compare: a number, the rank of a float, a length, or seconds. So every datatype,
//! with any bounds, is one span on each of some kinds.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(super) type Position = BigRational;

pub(super) fn position(n: impl Into<BigInt>) -> Position {
    Position::from_integer(n.into())
}

/// A set of values that shares none with another kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    /// Whatever lies outside the datatypes known here.
    Other,
    Integer,
    /// Decimals that are not integers.
    Decimal,
    /// Rationals that are not decimals.
    Fraction,
    Irrational,
    Float,
    FloatNan,
    Double,
    DoubleNan,
    // The string types form a chain. Each kind holds the strings of its type that the next type lacks.
    String,
    NormalizedString,
    Token,
    NmToken,
    Name,
    NcName,
    Language,
    /// Strings with a language tag.
    Tagged,
    Boolean,
    HexBinary,
    Base64Binary,
    AnyUri,
    /// Times with a zone offset, placed at their instant.
    ZonedTime,
    LocalTime,
    // XML Schema's other primitive types. OWL 2 leaves them out, but ontologies use them.
    Date,
    Time,
    Year,
    YearMonth,
    Month,
    MonthDay,
    Day,
    Duration,
    Xml,
}

use Kind::*;

#[rustfmt::skip]
pub(super) const KINDS: [Kind; 32] = [
    Other, Integer, Decimal, Fraction, Irrational, Float, FloatNan, Double, DoubleNan, String, NormalizedString, Token,
    NmToken, Name, NcName, Language, Tagged, Boolean, HexBinary, Base64Binary, AnyUri, ZonedTime, LocalTime, Date, Time,
    Year, YearMonth, Month, MonthDay, Day, Duration, Xml,
];

/// The kinds from `first` to `last`.
pub(super) fn kinds(first: Kind, last: Kind) -> &'static [Kind] {
    &KINDS[first as usize..=last as usize]
}

/// A place between positions: just below one, or just above it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cut {
    Start,
    At { position: Position, above: bool },
    End,
}

impl Cut {
    pub(super) fn below(position: Position) -> Self {
        Self::At { position, above: false }
    }

    pub(super) fn above(position: Position) -> Self {
        Self::At { position, above: true }
    }
}

/// How many values a set has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    Exactly(u64),
    AtLeast(u64),
}

impl Size {
    pub(super) const NONE: Self = Self::Exactly(0);
    const ENDLESS: Self = Self::AtLeast(u64::MAX);

    pub(super) fn at_least(self) -> u64 {
        let (Self::Exactly(n) | Self::AtLeast(n)) = self;
        n
    }

    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other, self.at_least().checked_add(other.at_least())) {
            (Self::Exactly(_), Self::Exactly(_), Some(sum)) => Self::Exactly(sum),
            (_, _, sum) => sum.map_or(Self::ENDLESS, Self::AtLeast),
        }
    }
}

/// The rank of +∞ among floats and among doubles. +0 has rank 0, and −0 has rank −1.
const FLOAT_INFINITY: i64 = f32::INFINITY.to_bits() as i64;
const DOUBLE_INFINITY: i64 = f64::INFINITY.to_bits() as i64;

/// The offsets from −14:00 to +14:00. Times that differ only in offset are equal but not identical.
const ZONE_OFFSETS: u64 = 2 * 14 * 60 + 1;

/// Fewer than the characters that may start an XML name, and than those that no name may hold.
const MANY_CHARACTERS: u64 = 100_000;

/// The kind of a rational number.
pub(super) fn kind_of_number(number: &Position) -> Kind {
    // A denominator 2ᵃ5ᵇ divides 10ⁿ when n is its length in bits.
    let denominator = number.denom();
    if denominator.is_one() {
        Integer
    } else if BigInt::from(10).modpow(&denominator.bits().into(), denominator).is_zero() {
        Decimal
    } else {
        Fraction
    }
}

impl Kind {
    /// The number of values between two cuts, of which `from` is the lower.
    pub(super) fn size(self, from: &Cut, to: &Cut) -> Size {
        let point = match (from, to) {
            (Cut::At { position: a, .. }, Cut::At { position: b, .. }) if a == b => Some(a),
            _ => None,
        };
        let (first, last) = (first_integer(from), last_integer(to));
        let ranks = |infinity: i64| {
            let (least, most) = (BigInt::from(-infinity - 1), BigInt::from(infinity));
            count(first.iter().fold(&least, Ord::max), last.iter().fold(&most, Ord::min))
        };
        match self {
            Integer => first.as_ref().zip(last.as_ref()).map_or(Size::ENDLESS, |(first, last)| count(first, last)),
            Decimal | Fraction | Irrational => {
                point.map_or(Size::ENDLESS, |number| Size::Exactly((kind_of_number(number) == self).into()))
            }
            Float => ranks(FLOAT_INFINITY),
            Double => ranks(DOUBLE_INFINITY),
            ZonedTime => point.map_or(Size::ENDLESS, |_| Size::Exactly(ZONE_OFFSETS)),
            LocalTime => point.map_or(Size::ENDLESS, |_| Size::Exactly(1)),
            // No facet cuts these.
            FloatNan | DoubleNan => Size::Exactly(1),
            Boolean => Size::Exactly(2),
            Month => Size::Exactly(12 * (ZONE_OFFSETS + 1)),
            MonthDay => Size::Exactly(366 * (ZONE_OFFSETS + 1)),
            Day => Size::Exactly(31 * (ZONE_OFFSETS + 1)),
            Other | Date | Time | Year | YearMonth | Duration | Xml => Size::ENDLESS,
            _ => {
                let first = first.unwrap_or_default().max(BigInt::zero());
                match last {
                    Some(last) if last < first => Size::NONE,
                    Some(last) if last < BigInt::from(64) => (first.to_u32().unwrap_or(0)..=last.to_u32().unwrap_or(0))
                        .fold(Size::NONE, |sum, length| sum.plus(self.size_at_length(length))),
                    _ => Size::ENDLESS,
                }
            }
        }
    }

    fn size_at_length(self, length: u32) -> Size {
        match (self, length) {
            (Tagged, _) => Size::ENDLESS,
            (HexBinary | Base64Binary, _) => 256u64.checked_pow(length).map_or(Size::ENDLESS, Size::Exactly),
            (Token | AnyUri, 0) => Size::Exactly(1),
            (_, 0) => Size::NONE,
            // Tab, line feed and carriage return.
            (String, 1) => Size::Exactly(3),
            // The space, and the colon.
            (NormalizedString | Name, 1) => Size::Exactly(1),
            // The characters that may continue a name but not start it.
            (NmToken, 1) => Size::Exactly(127),
            (Language, 1 | 2) => Size::Exactly(52u64.pow(length)),
            (Language, _) => Size::AtLeast(52u64.pow(length.min(7))),
            _ => Size::AtLeast(MANY_CHARACTERS.saturating_pow((length - 1).max(1))),
        }
    }
}

fn first_integer(cut: &Cut) -> Option<BigInt> {
    let Cut::At { position, above } = cut else { return None };
    Some(if *above { position.floor().to_integer() + 1 } else { position.ceil().to_integer() })
}

fn last_integer(cut: &Cut) -> Option<BigInt> {
    first_integer(cut).map(|next| next - 1)
}

fn count(first: &BigInt, last: &BigInt) -> Size {
    let count: BigInt = last - first + 1;
    if count.is_negative() { Size::NONE } else { count.to_u64().map_or(Size::ENDLESS, Size::Exactly) }
}
