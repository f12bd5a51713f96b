//! From suite folders to the list of problems.

mod expected;
mod files;
mod ontologies;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use dl_provers::Status;
use dl_syntax::Diagnostic;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::folder::sha256;
use crate::generate::{self, T98Options};
use crate::report::Grade;
use crate::worker::Measurement;
use crate::{About, Result, Task, refusal};

pub(crate) const EXPECTED: &str = "expected.csv";

/// Which problems of the suites to run. The default is all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Keep the families whose name holds one of these, and the single problems whose id does.
    pub families: Vec<String>,
    /// Keep these indices of each family, and the single problems at these positions of their suite, from 1.
    pub indices: Vec<RangeInclusive<usize>>,
}

impl Selection {
    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.families.is_empty() || self.families.iter().any(|part| name.contains(part))
    }

    fn has_index(&self, index: usize) -> bool {
        self.indices.is_empty() || self.indices.iter().any(|range| range.contains(&index))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Suite {
    pub name: String,
    /// The folder that its files are relative to.
    pub root: PathBuf,
    /// The SHA-256 of each input file.
    pub files: BTreeMap<String, String>,
}

/// Where a problem is found in a suite.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Question {
    pub file: String,
    /// Which of the file's queries, from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub query: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub entails: Option<String>,
    /// The concepts `sub` and `super`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subsumption: Option<(String, String)>,
}

impl Question {
    /// From the suite's folder. A file may be called `-`, which would mean standard input.
    pub fn path(&self) -> &Path {
        Path::new(if self.file == "-" { "./-" } else { &self.file })
    }
}

/// One problem. Invariant: those of one family, and of one suite, are neighbours, and a family's indices rise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Item {
    pub id: String,
    /// A position in the list of suites.
    pub suite: usize,
    /// The family's name, or for a single problem the suite's.
    pub family: String,
    /// Only a problem of a family has one.
    pub index: Option<usize>,
    #[serde(flatten)]
    pub question: Question,
    /// `Satisfiable` or `Unsatisfiable`, for scoring only.
    pub expected: Option<Status>,
    /// The same for a task whose answers are pairs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known: Option<ontologies::Known>,
}

impl Item {
    fn single(question: Question, expected: Option<Status>) -> Self {
        let mut id = question.file.clone();
        id.extend(question.query.map(|query| format!("#{query}")));
        id.extend(question.entails.iter().map(|goal| format!(" entails {goal}")));
        id.extend(question.subsumption.iter().map(|(sub, sup)| format!(" sub={sub} super={sup}")));
        Self { id, suite: 0, family: String::new(), index: None, question, expected, known: None }
    }

    pub fn is_contradicted_by(&self, run: &Measurement) -> bool {
        run.is_graded(Grade::Wrong)
            || run.status.verdict().is_some() && self.expected.is_some_and(|expected| expected != run.status)
    }

    pub fn is_solved_by(&self, run: &Measurement) -> bool {
        run.status.verdict().is_some() && !self.is_contradicted_by(run) && !run.is_graded(Grade::Incomplete)
    }

    pub fn is_of_same_family(&self, other: &Self) -> bool {
        self.index.is_some() && other.index.is_some() && (self.suite, &self.family) == (other.suite, &other.family)
    }
}

/// The suites at `paths` and their selected problems. `note` is told if T98 had to be generated.
pub(crate) fn list(
    paths: &[PathBuf],
    task: Task,
    selection: &Selection,
    note: &dyn Fn(String),
) -> Result<(Vec<Suite>, Vec<Item>)> {
    let (mut suites, mut items): (Vec<Suite>, Vec<Item>) = Default::default();
    let (mut seen, mut families) = (FxHashSet::default(), FxHashSet::default());
    for given in paths {
        if task.is_check() && given.file_name().is_some_and(|name| name == "t98") && !given.exists() {
            note(format!("generating the T98 suite in {}", given.display()));
            generate_whole(given)?;
        }
        let path = given.canonicalize().about(given)?;
        let Some(whole_name) = path.to_str() else { return Err(refusal(given, "the path is not valid UTF-8")) };
        if !seen.insert(path.clone()) {
            continue;
        }
        let mut name = path.file_name().unwrap_or_default().display().to_string();
        if suites.iter().any(|other| other.name == name) {
            name = whole_name.into();
        }
        let (root, found) = match path.parent() {
            Some(folder) if !path.is_dir() && !task.is_check() => (folder, ontologies::items(&[file_name(&path)])),
            _ if !task.is_check() => (&*path, ontologies::items(&files::all(&path)?)),
            Some(folder) if !path.is_dir() => (folder, files::items(folder, &[file_name(&path)])?),
            _ if path.join(EXPECTED).exists() => (&*path, expected::items(&path)?),
            _ => (&*path, files::items(&path, &files::all(&path)?)?),
        };
        if found.is_empty() {
            return Err(refusal(given, "the suite holds no problem"));
        }

        let (first, clashes) = (items.len(), found.iter().any(|item| families.contains(&item.family)));
        for (position, mut item) in (1..).zip(found) {
            let label = if item.index.is_some() { &item.family } else { &item.id };
            if selection.has_name(label) && selection.has_index(item.index.unwrap_or(position)) {
                item.suite = suites.len();
                if !task.is_check() {
                    item.known = ontologies::known(root, &item.question.file, task)?;
                }
                match item.index {
                    None => item.family = name.clone(),
                    Some(_) if clashes => item.family = format!("{name}/{}", item.family),
                    Some(_) => _ = families.insert(item.family.clone()),
                }
                if paths.len() > 1 {
                    item.id = format!("{name}/{}", item.id);
                }
                items.push(item);
            }
        }
        suites.push(Suite { name, files: hashes(root, &items[first..])?, root: root.into() });
    }
    if items.is_empty() {
        return Err(Diagnostic::new("no problem is among the families and indices that were chosen"));
    }
    // The journal knows a problem by its id.
    let mut ids = FxHashSet::default();
    if let Some(item) = items.iter().find(|item| !ids.insert(&item.id)) {
        return Err(Diagnostic::new(format!("two problems are both called `{}`; rename a file", item.id)));
    }
    Ok((suites, items))
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// A suite that was cut short would be taken for a whole one next time, so it is moved into place.
fn generate_whole(folder: &Path) -> Result<()> {
    let folder = std::path::absolute(folder).about(folder)?;
    let parent = folder.parent().unwrap_or(&folder);
    std::fs::create_dir_all(parent).about(parent)?;
    let draft = tempfile::tempdir_in(parent).about(parent)?;
    generate::t98(&draft.path().join("t98"), &T98Options::default())?;
    std::fs::rename(draft.path().join("t98"), folder.components().as_path())
        .or_else(|error| if folder.is_dir() { Ok(()) } else { Err(error) })
        .about(&folder)
}

/// Imports are resolved among a file's neighbours, so those are inputs too if it may have any.
fn hashes(root: &Path, items: &[Item]) -> Result<BTreeMap<String, String>> {
    const ONTOLOGIES: [&str; 12] =
        ["gz", "json", "jsonld", "nt", "obo", "ofn", "omn", "owl", "owx", "rdf", "ttl", "xml"];
    let (mut hashes, mut importing) = (BTreeMap::new(), FxHashSet::default());
    for file in items.iter().flat_map(|item| [&item.question.file].into_iter().chain(&item.question.entails)) {
        if !hashes.contains_key(file) {
            let bytes = std::fs::read(root.join(file)).about(root.join(file))?;
            let content = dl_syntax::unpack(&bytes).unwrap_or_default();
            if dl_syntax::decode(&content).is_ok_and(|text| text.contains("mport")) {
                importing.insert(Path::new(file).parent().unwrap_or(Path::new("")));
            }
            hashes.insert(file.clone(), sha256(&bytes));
        }
    }
    for folder in importing {
        for entry in std::fs::read_dir(root.join(folder)).about(root)?.flatten() {
            let file = folder.join(entry.file_name());
            if file.extension().is_some_and(|end| ONTOLOGIES.iter().any(|known| end.eq_ignore_ascii_case(known)))
                && let Ok(bytes) = std::fs::read(entry.path())
            {
                hashes.insert(file.display().to_string(), sha256(&bytes));
            }
        }
    }
    Ok(hashes)
}
