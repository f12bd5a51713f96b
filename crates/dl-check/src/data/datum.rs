//! Data values. Dates and durations are those of `oxsdatatypes`, which the reasoner does not use.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use dl_syntax::Literal;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};
use oxsdatatypes::{
    Date, DateTime, DayTimeDuration, Duration, GDay, GMonth, GYear, GYearMonth, Time, YearMonthDuration,
};
use quick_xml::NsReader;
use quick_xml::events::Event;
use regex::Regex;

use super::expression::whole_match;

pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const OWL: &str = "http://www.w3.org/2002/07/owl#";
const MAX_DIGITS: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Number(BigRational),
    /// Closer above this number than any rational that is named.
    Irrational(BigRational),
    /// The bits of the equal double.
    Float(u64),
    Double(u64),
    /// With its language tag.
    Text(String, Option<String>),
    Uri(String),
    Boolean(bool),
    /// A primitive datatype, and the one form that the value has in it.
    Canonical(&'static str, String),
}

use Datum::*;

/// The least and the greatest value of each integer type.
#[rustfmt::skip]
pub const INTEGERS: [(&str, Option<i128>, Option<i128>); 13] = [
    ("integer", None, None), ("nonNegativeInteger", Some(0), None), ("positiveInteger", Some(1), None),
    ("nonPositiveInteger", None, Some(0)), ("negativeInteger", None, Some(-1)),
    ("long", Some(i64::MIN as i128), Some(i64::MAX as i128)), ("int", Some(i32::MIN as i128), Some(i32::MAX as i128)),
    ("short", Some(-32768), Some(32767)), ("byte", Some(-128), Some(127)),
    ("unsignedLong", Some(0), Some(u64::MAX as i128)), ("unsignedInt", Some(0), Some(u32::MAX as i128)),
    ("unsignedShort", Some(0), Some(65535)), ("unsignedByte", Some(0), Some(255)),
];
#[rustfmt::skip]
const STRINGS: [(&str, &str); 9] = [
    ("normalizedString", r"[^\r\n\t]*"), ("token", r"([^\s]( ?[^\s])*)?"), ("NMTOKEN", r"\c+"), ("Name", r"\i\c*"),
    ("NCName", NC_NAME), ("ID", NC_NAME), ("IDREF", NC_NAME), ("ENTITY", NC_NAME),
    ("language", "[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*"),
];
const NC_NAME: &str = r"[^\I:][^\C:]*";
pub const MOMENTS: [&str; 8] = ["dateTime", "date", "time", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay"];

/// A day of a leap year. The library's own type has no 29 February.
#[derive(PartialEq, PartialOrd)]
struct MonthDay(Date);

impl FromStr for MonthDay {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        format!("2004-{}", text.strip_prefix("--").ok_or(())?).parse().map(Self).map_err(drop)
    }
}

impl fmt::Display for MonthDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.to_string().replacen("2004", "-", 1))
    }
}

/// Runs the code with `T` as the type of the values of a datatype of dates or durations.
macro_rules! with_type {
    ($name:expr, $T:ident => $code:expr) => {
        with_type!($name, $T, $code, "dateTime" DateTime "date" Date "time" Time "gYear" GYear "gYearMonth" GYearMonth
            "gMonth" GMonth "gMonthDay" MonthDay "gDay" GDay "duration" Duration)
    };
    ($name:expr, $T:ident, $code:expr, $($word:literal $type:ident)*) => {
        match $name {
            $($word => {
                type $T = $type;
                $code
            })*
            _ => None,
        }
    };
}

/// The local name of a built-in datatype, and the primitive one whose values it shares.
pub fn built_in(iri: &str) -> Option<(&str, &'static str)> {
    let (namespace, name) = iri.split_at(iri.rfind('#')? + 1);
    let others = ["float", "double", "boolean", "hexBinary", "base64Binary", "anyURI", "duration", "string", "decimal"];
    let primitive = match (namespace, name) {
        (OWL, "real" | "rational") => "decimal",
        (RDF, "PlainLiteral" | "langString") => "string",
        (RDF, "XMLLiteral") => "XMLLiteral",
        ("http://www.w3.org/2000/01/rdf-schema#", "Literal") => "Literal",
        (XSD, "dateTimeStamp") => "dateTime",
        (XSD, "dayTimeDuration" | "yearMonthDuration") => "duration",
        (XSD, _) if INTEGERS.iter().any(|integers| integers.0 == name) => "decimal",
        (XSD, _) if STRINGS.iter().any(|strings| strings.0 == name) => "string",
        (XSD, _) => others.into_iter().chain(MOMENTS).find(|&other| other == name)?,
        _ => return None,
    };
    Some((name, primitive))
}

fn has_form(index: usize, text: &str) -> bool {
    static FORMS: LazyLock<[Regex; 7]> = LazyLock::new(|| {
        let decimal = r"[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)";
        let base64 = "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=|[A-Za-z0-9+/][AQgw]==)?";
        let duration =
            format!(r"-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?({decimal}S)?)?").replace(r"[+\-]?", "");
        let floating = format!(r"{decimal}([eE][+\-]?[0-9]+)?|[+\-]?INF|NaN");
        [r"[+\-]?[0-9]+", decimal, r"[+\-]?[0-9]+/0*[1-9][0-9]*", &floating, "([0-9a-fA-F]{2})*", base64, &duration]
            .map(|form| whole_match(form).expect("a regular expression"))
    });
    FORMS[index].is_match(text)
}

/// Tags, attributes and text, with namespaces resolved.
fn xml_events(xml: &str) -> Option<String> {
    let xml = xml.replace("\r\n", "\n").replace('\r', "\n");
    let (mut reader, mut events, mut depth) = (NsReader::from_str(&xml), String::new(), 0);
    reader.config_mut().expand_empty_elements = true;
    loop {
        events += &match reader.read_event().ok()? {
            Event::Start(tag) => {
                let mut attributes = Vec::new();
                for attribute in
                    tag.attributes().filter(|a| !a.as_ref().is_ok_and(|a| a.key.as_namespace_binding().is_some()))
                {
                    let attribute = attribute.ok()?;
                    let value = str::from_utf8(&attribute.value).ok()?.replace(['\t', '\n'], " ");
                    let value = quick_xml::escape::unescape(&value).ok()?;
                    attributes.push(format!(
                        "{:?} {:?} {value:?}",
                        attribute.key,
                        reader.resolve_attribute(attribute.key).0
                    ));
                }
                attributes.sort();
                depth += 1;
                format!("\0<{:?} {:?} {attributes:?}\0", tag.name(), reader.resolve_element(tag.name()).0)
            }
            Event::End(_) => {
                depth -= 1;
                "\0>\0".into()
            }
            Event::Text(text) => text.unescape().ok()?.into_owned(),
            Event::CData(text) => String::from_utf8_lossy(&text).into_owned(),
            Event::Eof => return (depth == 0).then_some(events),
            other @ (Event::Comment(_) | Event::PI(_)) => format!("\0{other:?}\0"),
            _ => return None,
        };
    }
}

pub fn floating(single: bool, number: f64) -> Datum {
    let number = if number.is_nan() { f64::NAN } else { number };
    if single { Float(f64::from(number as f32).to_bits()) } else { Double(number.to_bits()) }
}

impl Datum {
    /// None if the literal is ill-formed, or its datatype is not built in.
    pub fn of(literal: &Literal) -> Option<Self> {
        match literal.language.as_deref() {
            None | Some("") => Self::read(&literal.lexical, &literal.datatype),
            Some(tag) => Some(Text(literal.lexical.clone(), Some(tag.to_ascii_lowercase()))),
        }
    }

    pub fn read(whole: &str, iri: &str) -> Option<Self> {
        let text = whole.trim_matches([' ', '\t', '\n', '\r']);
        let form = |index| has_form(index, text).then_some(text);
        let numeral = |index| form(index).filter(|text| text.len() <= MAX_DIGITS);
        let (name, primitive) = match iri {
            "urn:dl-model:irrational" => return numeral(2)?.parse().ok().map(Irrational),
            "urn:dl-model:uri" => return Some(Uri(whole.into())),
            "urn:dl-model:other" => return Some(Canonical("other", whole.into())),
            _ => built_in(iri)?,
        };
        let datum = match (name, primitive) {
            ("real" | "Literal", _) => return None,
            ("rational", _) => Number(numeral(2)?.parse().ok()?),
            ("decimal", _) => {
                let places = numeral(1)?.split_once('.').map_or(0, |(_, fraction)| fraction.len());
                Number(BigRational::new(text.replace('.', "").parse().ok()?, BigInt::from(10).pow(places)))
            }
            (_, "decimal") => Number(BigRational::from_integer(numeral(0)?.parse().ok()?)),
            (_, "float") => floating(true, form(3)?.parse::<f32>().ok()?.into()),
            (_, "double") => floating(false, form(3)?.parse().ok()?),
            (_, "boolean") => Boolean(matches!(text, "true" | "1") || !matches!(text, "false" | "0").then_some(true)?),
            (_, "string") => Text(whole.into(), None),
            (_, "anyURI") => Uri(text.into()),
            (_, "hexBinary") => Canonical(primitive, form(4)?.to_uppercase()),
            (_, "base64Binary") => {
                Canonical(primitive, Some(text.replace([' ', '\t', '\n', '\r'], "")).filter(|t| has_form(5, t))?)
            }
            (_, "XMLLiteral") => Canonical(primitive, xml_events(whole)?),
            // The library takes forms that XML Schema does not.
            (_, "duration") if form(6).is_none() || text.ends_with(['P', 'T']) => return None,
            ("dayTimeDuration", _) => Self::duration(DayTimeDuration::from_str(text).ok()?),
            ("yearMonthDuration", _) => Self::duration(YearMonthDuration::from_str(text).ok()?),
            _ => {
                Canonical(primitive, with_type!(primitive, T => T::from_str(text).ok().map(|value| value.to_string()))?)
            }
        };
        datum.is_of(name, primitive).then_some(datum)
    }

    pub fn duration(duration: impl Into<Duration>) -> Self {
        Canonical("duration", duration.into().to_string())
    }

    /// The value, if it is of this primitive datatype.
    pub fn parse<T: FromStr>(&self, primitive: &str) -> Option<T> {
        if let Canonical(own, text) = self { (*own == primitive).then(|| text.parse().ok())? } else { None }
    }

    /// Whether the built-in datatype has it.
    pub fn is_of(&self, name: &str, primitive: &str) -> bool {
        static SUBTYPES: LazyLock<[Regex; 9]> =
            LazyLock::new(|| STRINGS.map(|(_, form)| whole_match(form).expect("a regular expression")));
        match (self, name) {
            (_, "Literal") | (Number(_) | Irrational(_), "real") | (Number(_), "rational") => true,
            (Number(_), "decimal") => self.lexical().is_some_and(|numeral| !numeral.contains('/')),
            (Number(n), _) => INTEGERS.iter().any(|&(other, least, most)| {
                other == name
                    && n.is_integer()
                    && least.is_none_or(|l| *n.numer() >= l.into())
                    && most.is_none_or(|m| *n.numer() <= m.into())
            }),
            (Float(_), "float") | (Double(_), "double") | (Boolean(_), "boolean") | (Uri(_), "anyURI") => true,
            (Text(..), "PlainLiteral") | (Text(_, Some(_)), "langString") | (Text(_, None), "string") => true,
            (Text(text, None), _) => {
                STRINGS.iter().position(|strings| strings.0 == name).is_some_and(|i| SUBTYPES[i].is_match(text))
            }
            (_, "dateTimeStamp") => self.parse::<DateTime>(primitive).is_some_and(|time| time.timezone().is_some()),
            (_, "dayTimeDuration") => self.parse::<DayTimeDuration>(primitive).is_some(),
            (_, "yearMonthDuration") => {
                self.parse::<Duration>(primitive).is_some_and(|d| YearMonthDuration::try_from(d).is_ok())
            }
            (Canonical(own, _), _) => *own == primitive,
            _ => false,
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Text(text, _) | Uri(text) = self { Some(text) } else { None }
    }

    /// A number as the nearest float, or double.
    pub fn nearest(&self, single: bool) -> Option<f64> {
        let number = match self {
            Number(n) => n.to_f64()?,
            Float(bits) | Double(bits) => f64::from_bits(*bits),
            _ => return None,
        };
        Some(if single { f64::from(number as f32) } else { number })
    }

    /// The plainest lexical form.
    pub fn lexical(&self) -> Option<String> {
        Some(match self {
            Number(n) => {
                let scaled = |places: usize| n.abs() * BigInt::from(10).pow(places);
                let Some(places) = (0..=n.denom().bits() as usize).find(|&places| scaled(places).is_integer()) else {
                    return Some(n.to_string());
                };
                let mut digits = format!("{:0>1$}", scaled(places).to_string(), places + 1);
                digits.insert(digits.len() - places, '.');
                format!("{}{}", if *n < Zero::zero() { "-" } else { "" }, digits.trim_end_matches('.'))
            }
            Float(bits) => format!("{:?}", f64::from_bits(*bits) as f32).replace("inf", "INF"),
            Double(bits) => format!("{:?}", f64::from_bits(*bits)).replace("inf", "INF"),
            Boolean(truth) => truth.to_string(),
            Irrational(_) | Canonical("XMLLiteral", _) => return None,
            Text(text, _) | Uri(text) | Canonical(_, text) => text.clone(),
        })
    }

    /// The order of values of one primitive datatype, as facets see it.
    pub fn compare(&self, bound: &Self) -> Option<Ordering> {
        match (self, bound) {
            (Number(a), Number(b)) => Some(a.cmp(b)),
            (Irrational(a), Number(b)) => Some(a.cmp(b).then(Ordering::Greater)),
            (Float(a), Float(b)) | (Double(a), Double(b)) => f64::from_bits(*a).partial_cmp(&f64::from_bits(*b)),
            (Canonical(primitive, _), _) => {
                with_type!(*primitive, T => self.parse::<T>(primitive)?.partial_cmp(&bound.parse::<T>(primitive)?))
            }
            _ => None,
        }
    }
}
