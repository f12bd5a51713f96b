//! The pairs that classification and realisation give, in one form whoever found them.
//!
//! That form is the one of `dl-reason --format pairs`. A result folder holds each different answer once, under its
//! SHA-256, so equal answers are compared without being read.

mod difference;
mod owl;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use dl_toolchain::{BOTTOM, TOP};
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

pub(crate) use difference::Difference;
pub(crate) use owl::pairs_of_ontology;

use crate::folder::sha256;
use crate::{About, Result, Task, read_text};

pub(crate) const ANSWERS: &str = "answers";
pub(crate) const INCONSISTENT: &str = "inconsistent";

/// A stored set of pairs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub sha256: String,
    /// None if the ontology is inconsistent.
    pub pairs: Option<usize>,
}

/// Sorted lines, or the one word [`INCONSISTENT`].
pub(crate) struct Pairs(String);

/// The pairs on the lines of a text, or none if it says that the ontology is inconsistent.
pub(crate) fn parse(text: &str) -> Result<Option<Vec<(&str, &str)>>, String> {
    let mut pairs = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        match line.split_once('\t') {
            Some(pair) if !pair.1.contains('\t') => pairs.push(pair),
            None if line.trim().eq_ignore_ascii_case(INCONSISTENT) => return Ok(None),
            _ => return Err(format!("line {number} is not two names with a tab between them")),
        }
    }
    Ok(Some(pairs))
}

impl Pairs {
    /// Drops the pairs that say nothing, and all but the one with ⊥ of an unsatisfiable class.
    pub fn new(pairs: Option<Vec<(&str, &str)>>, task: Task) -> Self {
        let is_clash = |&(sub, sup): &(&str, &str)| sup == BOTTOM && (sub == TOP || task == Task::Realize);
        let Some(mut pairs) = pairs.filter(|pairs| !pairs.iter().any(is_clash)) else {
            return Self(format!("{INCONSISTENT}\n"));
        };
        let empty = FxHashSet::from_iter(pairs.iter().filter(|pair| pair.1 == BOTTOM).map(|pair| pair.0));
        pairs.retain(|&(sub, sup)| {
            let is_idle = sub == sup || sub == BOTTOM || sup != BOTTOM && empty.contains(sub);
            sup != TOP && (task == Task::Realize || !is_idle)
        });
        pairs.sort_unstable();
        pairs.dedup();
        Self(pairs.into_iter().flat_map(|(sub, sup)| [sub, "\t", sup, "\n"]).collect())
    }

    /// A file of known answers, which may be compressed.
    pub fn read(path: &Path, task: Task) -> Result<Self> {
        let text = if path.extension().is_some_and(|end| end == "gz") {
            dl_syntax::decode(&unpacked(path)?).about(path)?.into_owned()
        } else {
            read_text(path)?
        };
        Ok(Self::new(parse(&text).about(path)?, task))
    }

    pub fn answer(&self) -> Answer {
        let pairs = (self.0.trim_end() != INCONSISTENT).then(|| self.0.lines().count());
        Answer { sha256: sha256(self.0.as_bytes()), pairs }
    }

    /// The file is whole before it has its name, and so before the journal mentions it.
    pub fn store(&self, folder: &Path) -> io::Result<Answer> {
        let answer = self.answer();
        let path = folder.join(answer.file());
        if !path.exists() {
            fs::create_dir_all(folder.join(ANSWERS))?;
            let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
            packer.write_all(self.0.as_bytes())?;
            dl_syntax::write_atomically(&path, packer.finish()?)?;
        }
        Ok(answer)
    }
}

impl Answer {
    /// Its place in the result folder.
    pub fn file(&self) -> PathBuf {
        let stem = String::from_iter(self.sha256.chars().filter(char::is_ascii_hexdigit).take(32));
        Path::new(ANSWERS).join(format!("{stem}.pairs.gz"))
    }

    fn load(&self, folder: &Path) -> Result<String> {
        let path = folder.join(self.file());
        String::from_utf8(unpacked(&path)?).about(path)
    }
}

fn unpacked(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    MultiGzDecoder::new(File::open(path).about(path)?).read_to_end(&mut bytes).about(path)?;
    Ok(bytes)
}
