//! From a literal to its value, after XML Schema 1.1 and section 4 of the OWL 2 structural specification.

use dl_syntax::Literal;
use num_bigint::BigInt;
use num_traits::{Pow, Zero};

use super::datatype::{Datatype, built_in_name};
use super::kind::{Kind, Position, kind_of_number, position};
use super::{calendar, xml};

/// Arithmetic on longer numerals would take quadratic time.
const MAX_DIGITS: usize = 2000;

/// A data value. Two literals denote the same value exactly when these are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Value {
    pub(super) kind: Kind,
    pub(super) position: Position,
    /// What tells apart the values at one position.
    pub(super) detail: String,
}

/// Why a literal has no value here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NoValue {
    /// Its datatype has no such lexical form.
    IllTyped,
    /// Its datatype is outside the datatype map, or the numeral is too long.
    Unknown,
}

impl Value {
    pub(super) fn new(kind: Kind, position: Position, detail: impl Into<String>) -> Self {
        Self { kind, position, detail: detail.into() }
    }

    pub(super) fn of(literal: &Literal) -> Result<Self, NoValue> {
        let whole = literal.lexical.as_str();
        if let Some(tag) = literal.language.as_deref().filter(|tag| !tag.is_empty()) {
            return Ok(Self::new(Kind::Tagged, length(whole), format!("{whole}@{tag}")));
        }
        let name = built_in_name(&literal.datatype).ok_or(NoValue::Unknown)?;
        let datatype = Datatype::named(&literal.datatype).ok_or(NoValue::Unknown)?;
        let text = whole.trim_matches(SPACE);
        let is_numeral = matches!(datatype.kinds[0], Kind::Integer | Kind::ZonedTime | Kind::Time | Kind::Duration);
        if name == "Literal" || is_numeral && text.len() > MAX_DIGITS {
            return Err(NoValue::Unknown);
        }
        let value = match (name, datatype.kinds[0]) {
            ("real" | "langString", _) => None,
            ("rational", _) => rational(text).map(number),
            ("decimal", _) => decimal(text).map(number),
            (_, Kind::Integer) => integer(text).map(|n| number(position(n))),
            (_, Kind::Float | Kind::Double) => floating(text, name == "float"),
            (_, Kind::Boolean) => boolean(text),
            (_, Kind::HexBinary) => hex_binary(text),
            (_, Kind::Base64Binary) => base64_binary(text),
            (_, Kind::AnyUri) => Some(Self::new(Kind::AnyUri, length(text), text)),
            (_, Kind::ZonedTime) => calendar::date_time(text),
            (_, Kind::Time) => calendar::time(text),
            (_, Kind::Duration) => calendar::duration(text),
            (_, kind) if (Kind::Date..=Kind::Day).contains(&kind) => calendar::date(kind, text),
            (_, Kind::Xml) => {
                Some(Self::new(Kind::Xml, position(0), xml::normalised(whole).unwrap_or_else(|| whole.into())))
            }
            _ => Some(string(whole)),
        };
        value.filter(|value| datatype.contains(value)).ok_or(NoValue::IllTyped)
    }
}

pub(super) const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

fn length(text: &str) -> Position {
    position(text.chars().count())
}

fn number(number: Position) -> Value {
    Value::new(kind_of_number(&number), number, "")
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn integer(text: &str) -> Option<BigInt> {
    is_digits(unsigned(text)).then(|| text.parse().ok())?
}

pub(super) fn decimal(text: &str) -> Option<Position> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = integer(&format!("{whole}{fraction}")).filter(|_| fraction.is_empty() || is_digits(fraction))?;
    Some(Position::new(digits, BigInt::from(10).pow(fraction.len())))
}

fn rational(text: &str) -> Option<Position> {
    let (numerator, denominator) = text.split_once('/')?;
    let denominator = integer(denominator).filter(|n| is_digits(denominator) && !n.is_zero())?;
    Some(Position::new(integer(numerator)?, denominator))
}

fn floating(text: &str, single: bool) -> Option<Value> {
    let (kind, nan) = if single { (Kind::Float, Kind::FloatNan) } else { (Kind::Double, Kind::DoubleNan) };
    if text == "NaN" {
        return Some(Value::new(nan, position(0), ""));
    }
    // Rust also reads `inf`, `infinity` and `nan`.
    if unsigned(text) != "INF" && text.contains(['n', 'N']) {
        return None;
    }
    let magnitude = match single {
        true => i64::from(text.parse::<f32>().ok()?.abs().to_bits()),
        false => text.parse::<f64>().ok()?.abs().to_bits() as i64,
    };
    Some(Value::new(kind, position(if text.starts_with('-') { -magnitude - 1 } else { magnitude }), ""))
}

fn boolean(text: &str) -> Option<Value> {
    let truth = ["false", "true", "0", "1"].iter().position(|&form| form == text)? % 2;
    Some(Value::new(Kind::Boolean, position(truth), ""))
}

fn hex_binary(text: &str) -> Option<Value> {
    (text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
        .then(|| Value::new(Kind::HexBinary, position(text.len() / 2), text.to_ascii_uppercase()))
}

/// The grammar leaves no bit unused, so a value has one form but for spaces.
fn base64_binary(text: &str) -> Option<Value> {
    let packed = text.replace(SPACE, "");
    let digits = packed.trim_end_matches('=');
    let ends_well = match packed.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|last| "AEIMQUYcgkosw048".contains(last)),
        2 => digits.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    let in_alphabet = digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/');
    (ends_well && in_alphabet && packed.len().is_multiple_of(4))
        .then(|| Value::new(Kind::Base64Binary, position(digits.len() * 3 / 4), digits))
}

fn string(text: &str) -> Value {
    let is_subtag = |(i, subtag): (usize, &str)| {
        (1..=8).contains(&subtag.len())
            && subtag.bytes().all(|byte| byte.is_ascii_alphabetic() || i > 0 && byte.is_ascii_digit())
    };
    let kind = if text.contains(['\t', '\n', '\r']) {
        Kind::String
    } else if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
        Kind::NormalizedString
    } else if text.is_empty() || !text.chars().all(continues_name) {
        Kind::Token
    } else if !text.starts_with(starts_name) {
        Kind::NmToken
    } else if text.contains(':') {
        Kind::Name
    } else if !text.split('-').enumerate().all(is_subtag) {
        Kind::NcName
    } else {
        Kind::Language
    };
    Value::new(kind, length(text), text)
}

/// XML's NameStartChar.
fn starts_name(c: char) -> bool {
    matches!(c, ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// XML's NameChar.
fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}
