//! Built-in datatypes and facets as spans of [kinds](super::kind).

use super::kind::{Cut, Kind, Position, kinds, position};
use super::value::Value;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// The local name of a datatype in the namespace where OWL 2 has it.
pub(super) fn built_in_name(iri: &str) -> Option<&str> {
    let local = iri.rsplit('#').next()?;
    let namespace = match local {
        "real" | "rational" => "http://www.w3.org/2002/07/owl#",
        "PlainLiteral" | "langString" | "XMLLiteral" => "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        "Literal" => "http://www.w3.org/2000/01/rdf-schema#",
        _ => XSD,
    };
    iri.strip_prefix(namespace).filter(|&rest| rest == local)
}

/// A built-in datatype, perhaps narrowed by facets.
#[derive(Clone, Debug)]
pub(super) struct Datatype {
    pub(super) kinds: &'static [Kind],
    /// For each kind, the cuts between which its members lie. Empty unless the first is the lower.
    spans: Vec<(Cut, Cut)>,
}

/// A time without a zone is before or after one with a zone only if it is so in every zone.
const WIDEST_OFFSET: i64 = 14 * 3600;

impl Datatype {
    pub(super) fn named(iri: &str) -> Option<Self> {
        use Kind::*;
        let whole = |first, last| {
            let kinds = kinds(first, last);
            Some(Self { kinds, spans: vec![(Cut::Start, Cut::End); kinds.len()] })
        };
        let integers = |least: Option<i128>, most: Option<i128>| {
            let from = least.map_or(Cut::Start, |n| Cut::below(position(n)));
            Some(Self { kinds: &[Integer], spans: vec![(from, most.map_or(Cut::End, |n| Cut::above(position(n))))] })
        };
        let signed = |bits: u32| integers(Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| integers(Some(0), Some((1 << bits) - 1));
        match built_in_name(iri)? {
            "Literal" => whole(Other, Xml),
            "real" => whole(Integer, Irrational),
            "rational" => whole(Integer, Fraction),
            "decimal" => whole(Integer, Decimal),
            "integer" => integers(None, None),
            "nonNegativeInteger" => integers(Some(0), None),
            "positiveInteger" => integers(Some(1), None),
            "nonPositiveInteger" => integers(None, Some(0)),
            "negativeInteger" => integers(None, Some(-1)),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "float" => whole(Float, FloatNan),
            "double" => whole(Double, DoubleNan),
            "PlainLiteral" => whole(String, Tagged),
            "langString" => whole(Tagged, Tagged),
            "string" => whole(String, Language),
            "normalizedString" => whole(NormalizedString, Language),
            "token" => whole(Token, Language),
            "NMTOKEN" => whole(NmToken, Language),
            "Name" => whole(Name, Language),
            "NCName" => whole(NcName, Language),
            "language" => whole(Language, Language),
            "boolean" => whole(Boolean, Boolean),
            "hexBinary" => whole(HexBinary, HexBinary),
            "base64Binary" => whole(Base64Binary, Base64Binary),
            "anyURI" => whole(AnyUri, AnyUri),
            "dateTime" => whole(ZonedTime, LocalTime),
            "dateTimeStamp" => whole(ZonedTime, ZonedTime),
            "date" => whole(Date, Date),
            "time" => whole(Time, Time),
            "gYear" => whole(Year, Year),
            "gYearMonth" => whole(YearMonth, YearMonth),
            "gMonth" => whole(Month, Month),
            "gMonthDay" => whole(MonthDay, MonthDay),
            "gDay" => whole(Day, Day),
            "duration" => whole(Duration, Duration),
            "XMLLiteral" => whole(Xml, Xml),
            _ => None,
        }
    }

    /// The spans that are not empty.
    pub(super) fn spans(&self) -> impl Iterator<Item = (Kind, &Cut, &Cut)> {
        self.kinds.iter().zip(&self.spans).map(|(&kind, (from, to))| (kind, from, to)).filter(|(_, from, to)| from < to)
    }

    pub(super) fn contains(&self, value: &Value) -> bool {
        let place = Cut::below(value.position.clone());
        self.spans().any(|(kind, from, to)| kind == value.kind && (from..to).contains(&&place))
    }

    /// Applies a facet. Returns false, and changes nothing, if it is not a bound or length that this datatype has.
    pub(super) fn narrow(&mut self, facet: &str, bound: &Value) -> bool {
        use Kind::*;
        let family = |kind| match kind {
            Integer | Decimal | Fraction | Irrational => Some(Integer),
            Float | FloatNan => Some(Float),
            Double | DoubleNan => Some(Double),
            ZonedTime | LocalTime => Some(ZonedTime),
            _ => None,
        };
        let base = self.kinds[0];
        let ordered = family(base).is_some() && family(base) == family(bound.kind);
        let has_length = (String..=AnyUri).contains(&base) && base != Boolean && bound.kind == Integer;
        let (lower, upper, inclusive) = match facet.strip_prefix(XSD) {
            Some("minInclusive") if ordered => (true, false, true),
            Some("minExclusive") if ordered => (true, false, false),
            Some("maxInclusive") if ordered => (false, true, true),
            Some("maxExclusive") if ordered => (false, true, false),
            Some("minLength") if has_length => (true, false, true),
            Some("maxLength") if has_length => (false, true, true),
            Some("length") if has_length => (true, true, true),
            _ => return false,
        };
        for (&kind, (from, to)) in self.kinds.iter().zip(&mut self.spans) {
            let Some((least, most, comparable)) = level_with(kind, bound) else {
                *from = Cut::End;
                continue;
            };
            let (below, above) = (Cut::below(least), Cut::above(most));
            let (new_from, new_to) = if inclusive && comparable { (below, above) } else { (above, below) };
            if lower && new_from > *from {
                *from = new_from;
            }
            if upper && new_to < *to {
                *to = new_to;
            }
        }
        true
    }
}

/// The positions of `kind` that are neither less nor greater than the bound, and whether they are equal to it.
/// None if nothing is less, equal or greater.
fn level_with(kind: Kind, bound: &Value) -> Option<(Position, Position, bool)> {
    let at = &bound.position;
    match (kind, bound.kind) {
        (Kind::FloatNan | Kind::DoubleNan, _) | (_, Kind::FloatNan | Kind::DoubleNan) => None,
        // −0 and +0 are two values, and equal.
        (Kind::Float | Kind::Double, _) if (position(-1)..=position(0)).contains(at) => {
            Some((position(-1), position(0), true))
        }
        (Kind::ZonedTime, Kind::LocalTime) | (Kind::LocalTime, Kind::ZonedTime) => {
            Some((at - position(WIDEST_OFFSET), at + position(WIDEST_OFFSET), false))
        }
        _ => Some((at.clone(), at.clone(), true)),
    }
}
