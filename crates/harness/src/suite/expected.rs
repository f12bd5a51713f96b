//! A suite whose problems are the rows of `expected.csv`.

use std::path::Path;

use dl_syntax::{Diagnostic, Verdict};
use indexmap::IndexMap;

use super::{EXPECTED, Item, Question};
use crate::{About, Result, read_text, refusal};

pub(super) fn items(root: &Path) -> Result<Vec<Item>> {
    let path = root.join(EXPECTED);
    let text = read_text(&path)?;
    let mut reader = csv::ReaderBuilder::new().flexible(true).trim(csv::Trim::All).from_reader(text.as_bytes());
    let header = reader.headers().about(&path)?.clone();
    let [file, expected, entails, sub, sup] = ["file", "expected", "entails", "sub", "super"]
        .map(|name| header.iter().position(|column| column.eq_ignore_ascii_case(name)));
    if file.is_none() || expected.is_none() {
        return Err(refusal(&path, "the first line must name the columns `file` and `expected`"));
    }

    let mut items: IndexMap<String, Item> = IndexMap::new();
    for row in reader.records() {
        let row = row.about(&path)?;
        if row.iter().all(str::is_empty) {
            continue;
        }
        let line = row.position().map_or(0, |position| position.line() as u32);
        let fault = |cause: String| Diagnostic::at(path.display().to_string(), line, 0, cause);
        let cell = |column: Option<usize>| row.get(column?).filter(|cell| !cell.is_empty()).map(String::from);

        let file = cell(file).ok_or_else(|| fault("the `file` is empty".into()))?;
        let entails = cell(entails);
        if let Some(missing) = [&file].into_iter().chain(&entails).find(|file| !root.join(file).is_file()) {
            return Err(fault(format!("there is no file `{missing}`")));
        }
        let subsumption = match (cell(sub), cell(sup), &entails) {
            (None, None, _) => None,
            (Some(sub), Some(sup), None) => Some((sub, sup)),
            _ => return Err(fault("give either `entails`, or both `sub` and `super`".into())),
        };
        let verdict = |word: String| {
            let unknown = || fault(format!("`{word}` is not an answer, such as `satisfiable` or `not-subsumed`"));
            Verdict::from_answer(&word).map(Into::into).ok_or_else(unknown)
        };
        let expected = cell(expected).filter(|word| word != "unknown").map(verdict).transpose()?;

        let item = Item::single(Question { file, query: None, entails, subsumption }, expected);
        if *items.entry(item.id.clone()).or_insert_with(|| item.clone()) != item {
            return Err(fault(format!("an earlier row gives `{}` another answer", item.id)));
        }
    }
    Ok(items.into_values().collect())
}
