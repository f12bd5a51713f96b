//! The readers of KRSS, LWB and InToHyLo.

mod formula;
mod intohylo;
mod krss;
mod lexer;
mod lwb;

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashSet;

use crate::{
    Axiom, Characteristic, ConceptId, Diagnostic, Document, Format, KnowledgeBase, Problem, Query, Role, Source, Terms,
};

/// The largest number in a restriction.
pub const MAX_NUMBER: u32 = 1_000_000_000;

/// A modal logic: what holds of every role.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Logic {
    /// Nothing.
    #[default]
    K,
    /// Reflexivity.
    Kt,
    /// Reflexivity and transitivity.
    S4,
}

impl Logic {
    /// Every logic.
    pub const ALL: [Self; 3] = [Self::K, Self::Kt, Self::S4];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::K => "k",
            Self::Kt => "kt",
            Self::S4 => "s4",
        }
    }

    /// Adds this logic's axioms for each role name that lacks them.
    pub fn apply(self, kb: &mut KnowledgeBase) {
        let characteristics: &[_] = match self {
            Self::K => return,
            Self::Kt => &[Characteristic::Reflexive],
            Self::S4 => &[Characteristic::Reflexive, Characteristic::Transitive],
        };
        let stated: FxHashSet<Axiom> =
            kb.axioms().filter(|axiom| matches!(axiom, Axiom::Characteristic(..))).cloned().collect();
        for role in kb.terms.roles.ids().map(Role::from).filter(|&role| role > Role::BOTTOM) {
            let axioms = characteristics.iter().map(|&characteristic| Axiom::Characteristic(characteristic, role));
            axioms.filter(|axiom| !stated.contains(axiom)).for_each(|axiom| kb.add(axiom));
        }
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Logic {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        let logic = Self::ALL.into_iter().find(|logic| logic.name().eq_ignore_ascii_case(name));
        logic.ok_or_else(|| Diagnostic::new(format!("unknown logic `{name}`; expected k, kt or s4")))
    }
}

/// How to read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Keep the case of KRSS names. By default they fold to upper case outside `|bars|`.
    pub case_sensitive: bool,
    /// KRSS individuals with different names are different. This is the default.
    pub unique_names: bool,
    /// What holds of every role.
    pub logic: Logic,
    /// Keep only this one of the file's queries, counted from 1. Of an LWB file, only that formula is parsed.
    pub index: Option<usize>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { case_sensitive: false, unique_names: true, logic: Logic::K, index: None }
    }
}

/// Reads KRSS, LWB or InToHyLo from text that [`decode`](crate::decode) gave. `file_name` is for messages.
pub fn read(text: &str, file_name: &str, format: Format, options: &ReadOptions) -> Result<Document, Diagnostic> {
    let mut document = Document { format: Some(format), ..Document::default() };
    document.kb.files.push(file_name.to_owned());
    let outcome = match format {
        Format::Krss => krss::read(text, options, &mut document).and_then(|()| pick(&mut document, options.index)),
        Format::InToHyLo => intohylo::read(text, &mut document).and_then(|()| pick(&mut document, options.index)),
        Format::Lwb => lwb::read(text, options.index, &mut document),
        _ => Err(Diagnostic::new(format!("`{format}` is a syntax for OWL, which the dl-owl crate reads"))),
    };
    outcome.map_err(|error| Diagnostic { file: file_name.to_owned(), ..error })?;
    document.warnings.iter_mut().for_each(|warning| file_name.clone_into(&mut warning.file));
    options.logic.apply(&mut document.kb);
    Ok(document)
}

fn pick(document: &mut Document, index: Option<usize>) -> Result<(), Diagnostic> {
    match (index, document.queries.len()) {
        // A file without a query asks for consistency.
        (None, _) | (Some(1), 0) => {}
        (Some(index), count) if (1..=count).contains(&index) => {
            document.queries = vec![document.queries.swap_remove(index - 1)];
        }
        (Some(index), count) => return Err(no_such_query(index, count.max(1))),
    }
    Ok(())
}

fn no_such_query(index: usize, count: usize) -> Diagnostic {
    Diagnostic::new(format!("there is no query {index}: the index must be from 1 to {count}"))
}

/// Reads one KRSS concept into `terms`. A name may be an IRI or a prefixed name. An error has no file name.
pub fn read_concept(text: &str, terms: &mut Terms, options: &ReadOptions) -> Result<ConceptId, Diagnostic> {
    krss::read_concept(text, terms, options)
}

/// The problem in a KRSS text with at most one query. Without one, it asks for consistency.
pub fn krss_problem(text: &str) -> Result<Problem, Diagnostic> {
    let Document { kb, mut queries, .. } = read(text, "", Format::Krss, &ReadOptions::default())?;
    if queries.len() > 1 {
        return Err(kb.diagnostic(queries[1].1, format!("expected one query, found {}", queries.len())));
    }
    let (query, query_source) = queries.pop().unwrap_or((Query::Consistent, Source::default()));
    Ok(Problem { kb, query, query_source })
}

/// States that all named individuals differ, in one axiom without a line. It replaces an earlier such axiom.
pub fn assume_unique_names(kb: &mut KnowledgeBase) {
    let named: Box<[_]> = kb.terms.individuals.ids().filter(|&a| !kb.terms.is_anonymous(a)).collect();
    if named.len() > 1 {
        kb.statements.retain(|statement| statement.source.line > 0 || !matches!(statement.axiom, Axiom::Different(_)));
        kb.add(Axiom::Different(named));
    }
}
