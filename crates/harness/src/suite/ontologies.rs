//! A suite in which every file is an ontology to classify or realize.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Item, Question};
use crate::answer::{Answer, Pairs};
use crate::{Result, Task, without_gz};

/// The endings of files that stand beside ontologies and are none.
const OTHERS: [&str; 6] = ["pairs", "types", "csv", "md", "tar", "toml"];

/// The answer that a file beside the ontology gives.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Known {
    pub file: String,
    pub answer: Answer,
}

/// Catalogs, and what `dl-reason fetch-imports` has put in `imports/`, serve other files.
fn is_ontology(file: &str) -> bool {
    let path = Path::new(without_gz(file));
    let is_other = path.extension().is_some_and(|end| OTHERS.iter().any(|other| end.eq_ignore_ascii_case(other)));
    !is_other && !path.ends_with("catalog-v001.xml") && !path.iter().any(|part| part == "imports")
}

pub(super) fn items(files: &[String]) -> Vec<Item> {
    let question = |file: &String| Question { file: file.clone(), ..Question::default() };
    files.iter().filter(|file| is_ontology(file)).map(|file| Item::single(question(file), None)).collect()
}

/// For `NAME.owl` or `NAME.owl.gz`, that of `NAME.pairs` or `NAME.types`, which may be compressed too.
pub(super) fn known(root: &Path, file: &str, task: Task) -> Result<Option<Known>> {
    let plain = Path::new(without_gz(file)).with_extension(if task == Task::Realize { "types" } else { "pairs" });
    let mut places = ["", ".gz"].into_iter().map(|ending| format!("{}{ending}", plain.display()));
    let Some(file) = places.find(|file| root.join(file).is_file()) else { return Ok(None) };
    Ok(Some(Known { answer: Pairs::read(&root.join(&file), task)?.answer(), file }))
}
