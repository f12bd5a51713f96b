//! Enough of canonical XML to tell that two plain XML literals are the same, or that they are not.

use super::value::SPACE;

/// The text before each tag, and the inside of that tag. None with entities, comments or instructions.
fn pieces(mut xml: &str) -> Option<Vec<(&str, Option<&str>)>> {
    if xml.contains('&') || xml.contains("<!") || xml.contains("<?") {
        return None;
    }
    let mut pieces = Vec::new();
    while let Some((text, rest)) = xml.split_once('<') {
        let mut quote = None;
        let end = rest.find(|c| {
            match quote {
                None if c == '"' || c == '\'' => quote = Some(c),
                Some(open) if open == c => quote = None,
                _ => {}
            }
            c == '>' && quote.is_none()
        })?;
        pieces.push((text, Some(&rest[..end])));
        xml = &rest[end + 1..];
    }
    pieces.push((xml, None));
    Some(pieces)
}

/// The same value, with attributes sorted, tags spaced alike and empty elements written out.
pub(super) fn normalised(xml: &str) -> Option<String> {
    let mut out = String::new();
    for (text, tag) in pieces(xml)? {
        out.push_str(text);
        let Some(tag) = tag else { continue };
        let opening = tag.strip_suffix('/').unwrap_or(tag);
        let (name, mut rest) = opening.split_once(SPACE).unwrap_or((opening, ""));
        let mut attributes = Vec::new();
        while !rest.trim_start_matches(SPACE).is_empty() {
            let (key, quoted) = rest.split_once('=')?;
            let mut characters = quoted.trim_start_matches(SPACE).chars();
            let quote = characters.next().filter(|&c| c == '"' || c == '\'')?;
            let value;
            (value, rest) = characters.as_str().split_once(quote)?;
            let quote = if value.contains('"') { '\'' } else { '"' };
            attributes.push(format!(" {}={quote}{value}{quote}", key.trim_matches(SPACE)));
        }
        attributes.sort_unstable();
        out.extend(["<", name, &attributes.concat(), ">"]);
        if opening != tag {
            out.extend(["</", name, ">"]);
        }
    }
    Some(out)
}

/// The characters outside markup, without white space. Values that differ in these are different.
pub(super) fn text(xml: &str) -> Option<String> {
    Some(pieces(xml)?.into_iter().flat_map(|(text, _)| text.split(SPACE)).collect())
}
