//! The hierarchy as one self-contained page.

use std::io::{self, Write};

use dl_syntax::ClassId;
use serde_json::{Value, json};

use super::Hierarchy;

const PAGE: &str = include_str!("page.html");

impl Hierarchy<'_> {
    /// `caveat` says why the hierarchy may be incomplete, and `open` for which classes.
    pub fn html(&self, caveat: Option<&str>, open: &[ClassId], out: &mut dyn Write) -> io::Result<()> {
        let names = |classes: &[ClassId]| -> Value {
            classes.iter().map(|&c| json!([self.titles[c.index()], self.kb.terms.classes.name(c)])).collect()
        };
        let data = json!({
            "source": self.kb.files.first(),
            "groups": Value::from_iter(self.groups.iter().map(|group| json!([names(&group.members), group.children]))),
            "unsatisfiable": names(&self.unsatisfiable),
            "caveat": caveat,
            "open": names(open),
        });
        page(&data, out)
    }
}

/// The page for an input that has no hierarchy.
pub fn inconsistent_page(source: Option<&String>, out: &mut dyn Write) -> io::Result<()> {
    let caveat = "The input is inconsistent, so every class is unsatisfiable. `dl-reason explain` says why.";
    page(&json!({"source": source, "groups": [[[], []]], "unsatisfiable": [], "caveat": caveat, "open": []}), out)
}

/// Names reach the page only as JSON without a `<`, and its script sets them only as text.
fn page(data: &Value, out: &mut dyn Write) -> io::Result<()> {
    let (before, after) = PAGE.split_once("{{data}}").expect("the page has a place for the data");
    write!(out, "{before}{}{after}", data.to_string().replace('<', "\\u003c"))
}
