//! Exclusive XML canonicalisation, which gives the value of `rdf:parseType="Literal"`. Comments are left out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Event, Name, Xml};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

impl Xml<'_> {
    /// After a start: the canonical markup up to its end, which is consumed.
    pub fn canonical_content(&mut self) -> Result<String, String> {
        let mut out = String::new();
        // The namespaces declared in the output so far, and for each open element its name and declarations.
        let mut declared: FxHashMap<&str, Vec<Rc<str>>> = FxHashMap::default();
        let mut open: Vec<(Name, Vec<&str>)> = Vec::new();
        loop {
            match self.next_or_blank()? {
                Some(Event::Text(text)) => escape(&mut out, &text, false),
                Some(Event::Start(mut element)) => {
                    out.push('<');
                    push_name(&mut out, &element.name);
                    let prefixed =
                        element.attributes.iter().map(|(name, _)| name).filter(|name| !name.prefix.is_empty());
                    let mut used: Vec<&Name> = prefixed.chain([&element.name]).collect();
                    used.sort_by_key(|name| name.prefix);
                    let mut own = Vec::new();
                    for &Name { prefix, ref namespace, .. } in used {
                        let scopes = declared.entry(prefix).or_default();
                        if scopes.last().map_or("", |last| last) != &**namespace {
                            scopes.push(namespace.clone());
                            own.push(prefix);
                            out.extend([" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix]);
                            escape(&mut out, namespace, true);
                        }
                    }
                    let xml = element.xml_attributes.into_iter();
                    element.attributes.extend(
                        xml.map(|(local, value)| (Name { prefix: "xml", namespace: XML.into(), local }, value)),
                    );
                    element.attributes.sort_by(|(a, _), (b, _)| (&a.namespace, a.local).cmp(&(&b.namespace, b.local)));
                    for (name, value) in &element.attributes {
                        out.push(' ');
                        push_name(&mut out, name);
                        escape(&mut out, value, true);
                    }
                    out.push('>');
                    open.push((element.name, own));
                }
                _ => {
                    let Some((name, own)) = open.pop() else { return Ok(out) };
                    own.into_iter().for_each(|prefix| _ = declared.entry(prefix).or_default().pop());
                    out.push_str("</");
                    push_name(&mut out, &name);
                    out.push('>');
                }
            }
        }
    }
}

fn push_name(out: &mut String, name: &Name) {
    out.extend([name.prefix, if name.prefix.is_empty() { "" } else { ":" }, name.local]);
}

fn escape(out: &mut String, text: &str, is_attribute: bool) {
    out.push_str(if is_attribute { "=\"" } else { "" });
    for c in text.chars() {
        match (c, is_attribute) {
            ('&', _) => out.push_str("&amp;"),
            ('<', _) => out.push_str("&lt;"),
            ('\r', _) => out.push_str("&#xD;"),
            ('>', false) => out.push_str("&gt;"),
            ('"', true) => out.push_str("&quot;"),
            ('\t' | '\n', true) => out.push(' '),
            _ => out.push(c),
        }
    }
    out.push_str(if is_attribute { "\"" } else { "" });
}
