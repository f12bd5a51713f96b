//! The reserved namespaces, and the one-to-one mapping between KRSS names and IRIs.

use std::borrow::Cow;
use std::fmt::Write;

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const STANDARD_PREFIXES: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// Where names that are not IRIs live.
const KRSS: &str = "urn:krss:names#";

/// Whether the text starts with a scheme, as `http:` or `urn:`.
pub(crate) fn has_scheme(text: &str) -> bool {
    let end = text.bytes().position(|b| !(b.is_ascii_alphanumeric() || matches!(b, b'+' | b'-' | b'.')));
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && end.is_some_and(|end| text.as_bytes()[end] == b':')
}

/// Whether the text can stand between `<` and `>`.
pub(crate) fn is_writable(text: &str) -> bool {
    let is_forbidden = |c: char| c.is_control() || c.is_whitespace() || "<>\"{}|\\^`".contains(c);
    has_scheme(text) && !text.contains(is_forbidden)
}

/// The IRI that stands for a name in OWL output. An IRI stands for itself; any other name is percent-encoded
/// in the namespace `urn:krss:names#`. [`name_of_iri`] undoes it.
pub fn iri_of_name(name: &str) -> Cow<'_, str> {
    // `owl:A` in brackets would be taken for a prefixed name by some readers.
    let is_iri = is_writable(name) && (name.contains(['/', '#']) || name.starts_with("urn:"));
    if is_iri && !name.starts_with(KRSS) && !matches!(name.strip_prefix(OWL), Some("Thing" | "Nothing")) {
        return name.into();
    }
    let mut iri = String::from(KRSS);
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            iri.push(byte.into());
        } else {
            let _ = write!(iri, "%{byte:02X}");
        }
    }
    iri.into()
}

/// The name that [`iri_of_name`] turns into this IRI; any other IRI unchanged.
pub fn name_of_iri(iri: &str) -> Cow<'_, str> {
    match iri.strip_prefix(KRSS).and_then(percent_decode) {
        Some(name) if iri_of_name(&name) == iri => name.into(),
        _ => iri.into(),
    }
}

/// The text with each `%XX` replaced, if that gives UTF-8.
pub(crate) fn percent_decode(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend_from_slice(rest.as_bytes());
    }
    String::from_utf8(bytes).ok()
}
