//! Our own parts of [a classification or realisation](super::ontology), each in the process of a stage.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::Instant;

use dl_owl::{LoadOptions, WriteOptions};
use dl_provers::Status;
use dl_syntax::{Axiom, Diagnostic, Document, Format, KnowledgeBase};
use dl_toolchain::{BOTTOM, Error, ErrorKind, Options, ProverChoice, Reasoner, TOP};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Job, Staged};
use crate::Task;
use crate::answer::{self, INCONSISTENT, Pairs};
use crate::peer::Peer;

/// The files in the scratch folder that hold what the reasoner wrote, and the ontology's names.
pub(super) const OUTPUT: &str = "output";
const SIGNATURE: &str = "signature.json";
const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The start of the names that the writer of OWL gives to shared concepts.
const ABBREVIATION: &str = "urn:krss:shared#";

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Step {
    #[default]
    Solve,
    Convert,
    Collect,
}

#[derive(Serialize, Deserialize)]
struct Signature {
    classes: Vec<String>,
    individuals: Vec<String>,
}

/// Why a step has no result.
enum Stop {
    Machine(io::Error),
    Run(Status, String),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Machine(error)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Run(
            if error.kind == ErrorKind::BadInput { Status::Error } else { Status::Unsupported },
            error.to_string(),
        )
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::from(diagnostic).into()
    }
}

pub(super) fn work(job: &Job, scratch: &Path) -> io::Result<Staged> {
    let done = match (job.step, Peer::of(&job.entrant)) {
        (Step::Convert, Some(peer)) => convert(job, peer, scratch),
        (Step::Collect, peer) => collect(job, peer, scratch),
        _ => solve(job, scratch),
    };
    done.or_else(|stop| match stop {
        Stop::Machine(error) => Err(error),
        Stop::Run(status, reason) => Ok(Staged::ended(status, &reason, Default::default())),
    })
}

fn load(job: &Job) -> Result<(Document, Options), Stop> {
    let mut options = Options::default();
    (options.logic, options.prover, options.jobs) = (job.logic.parse()?, ProverChoice::None, job.threads);
    let document = dl_owl::load(Some(job.question.path()), &options.for_loading())?;
    let terms = &document.kb.terms;
    let individuals = terms.individuals.ids().filter(|_| job.task == Task::Realize).map(|a| terms.individuals.name(a));
    let mut names = terms.classes.ids().map(|class| terms.classes.name(class)).chain(individuals);
    match names.find(|name| [TOP, BOTTOM].contains(name) || name.bytes().any(|byte| byte < b' ')) {
        Some(name) => Err(Stop::Run(Status::Unsupported, format!("pairs cannot express the name {name:?}"))),
        None => Ok((document, options)),
    }
}

/// The process is about to end, and freeing what it has built would count as the solver's time.
fn solve(job: &Job, scratch: &Path) -> Result<Staged, Stop> {
    let start = Instant::now();
    let (document, options) = load(job)?;
    let mut reasoner = ManuallyDrop::new(Reasoner::from_document(document, options)?);
    let reading = start.elapsed();
    let mut out = BufWriter::with_capacity(1 << 16, File::create(scratch.join(OUTPUT))?);
    let mut write =
        |(sub, sup): (&str, &str)| [sub, "\t", sup, "\n"].iter().try_for_each(|part| out.write_all(part.as_bytes()));
    let (is_inconsistent, doubts) = if job.task == Task::Classify {
        let (found, doubts) = reasoner.classify()?.into_parts();
        let found = ManuallyDrop::new(found);
        found.pairs().take_while(|_| !found.is_inconsistent()).try_for_each(&mut write)?;
        (found.is_inconsistent(), doubts)
    } else {
        let (found, doubts) = reasoner.realize(false)?.into_parts();
        let found = ManuallyDrop::new(found);
        for individual in found.individuals() {
            let name = found.individual_names().name(individual);
            found.types(individual).iter().try_for_each(|&class| write((name, found.classes().name(class))))?;
        }
        (found.is_inconsistent(), doubts)
    };
    if is_inconsistent {
        writeln!(out, "{INCONSISTENT}")?;
    }
    out.flush()?;
    doubts.iter().take(10).for_each(|doubt| println!("{doubt}"));
    Ok(Staged::Solved { doubt: doubts.first().map(|doubt| doubt.reason.chars().take(500).collect()), reading })
}

/// A converted file holds its imports, so that no peer goes to the network for them.
fn convert(job: &Job, peer: Peer, scratch: &Path) -> Result<Staged, Stop> {
    let mut document = ManuallyDrop::new(load(job)?.0);
    let has_keys = document.kb.axioms().any(|axiom| matches!(axiom, Axiom::HasKey(..)));
    let has_rules_or_keys = has_keys || !document.kb.rules.is_empty();
    // It has no use for rules, and its parser of functional syntax fails on them.
    if peer == Peer::Konclude {
        document.kb.rules.clear();
    }
    let (kb, terms) = (&document.kb, &document.kb.terms);
    let named = terms.individuals.ids().filter(|&a| job.task == Task::Realize && !terms.is_anonymous(a));
    let signature = Signature {
        classes: terms.classes.ids().map(|class| terms.classes.name(class).into()).collect(),
        individuals: named.map(|a| terms.individuals.name(a).into()).collect(),
    };
    fs::write(scratch.join(SIGNATURE), serde_json::to_vec(&signature).map_err(io::Error::from)?)?;
    let Some(format) = peer.input().map_err(io::Error::other)? else {
        return Ok(Staged::Converted { file: job.root.join(&job.question.file), left_out: 0, has_rules_or_keys });
    };
    let text = match format {
        Format::Krss => dl_syntax::write_krss(kb, None),
        _ => dl_owl::write_ontology(kb, format, &WriteOptions::default()),
    };
    let file = scratch.join("ontology").with_extension(format.name());
    fs::write(&file, text.map_err(|refusal| Stop::Run(Status::Unsupported, refusal.to_string()))?)?;
    Ok(Staged::Converted { file, left_out: document.skipped, has_rules_or_keys })
}

fn collect(job: &Job, peer: Option<Peer>, scratch: &Path) -> Result<Staged, Stop> {
    let faulty = |cause: String| Stop::Run(Status::Error, format!("its output cannot be used: {cause}"));
    let bytes = fs::read(scratch.join(OUTPUT)).map_err(|error| faulty(error.to_string()))?;
    let (document, text);
    let mut pairs = if peer.is_some_and(Peer::writes_owl) {
        let mut options = LoadOptions::default();
        (options.ignore_imports, options.skip_unsupported) = (true, true);
        document = dl_owl::load_bytes(&bytes, OUTPUT, &options).map_err(|error| faulty(error.to_string()))?;
        if !document.format.is_some_and(Format::is_owl) {
            return Err(faulty("it is not OWL".into()));
        }
        Some((answer::pairs_of_ontology(&document.kb, job.task), Some(&document.kb)))
    } else {
        text = dl_syntax::decode(&bytes).map_err(|error| faulty(error.to_string()))?;
        answer::parse(&text).map_err(faulty)?.map(|pairs| (pairs, None))
    };
    let signature: Signature;
    if let (Some(peer), Some((pairs, written))) = (peer, &mut pairs) {
        signature = serde_json::from_slice(&fs::read(scratch.join(SIGNATURE))?).map_err(io::Error::from)?;
        if peer == Peer::Konclude && written.is_some_and(|kb| signature.is_unknown_to(kb, job.task)) {
            return Err(Stop::Run(Status::Error, "it answered for an empty ontology".into()));
        }
        *pairs = signature.rename(pairs, job.task).map_err(faulty)?;
    }
    Ok(Staged::Collected(Pairs::new(pairs.map(|(pairs, _)| pairs), job.task).store(&job.folder)?))
}

impl Signature {
    /// Konclude declares each class that it classifies, and each individual that it realizes.
    fn is_unknown_to(&self, KnowledgeBase { terms, .. }: &KnowledgeBase, task: Task) -> bool {
        match task {
            Task::Realize => !self.individuals.is_empty() && terms.individuals.is_empty(),
            _ => !self.classes.is_empty() && terms.classes.is_empty(),
        }
    }

    /// The pairs under the ontology's own names. A peer may write those, or the IRIs that they have in OWL.
    fn rename<'a>(&'a self, pairs: &[(&str, &str)], task: Task) -> Result<Vec<(&'a str, &'a str)>, String> {
        let spellings = |names: &'a [String]| {
            let both = names.iter().flat_map(|name| [(dl_owl::iri_of_name(name), &**name), (name.into(), &**name)]);
            FxHashMap::from_iter(both)
        };
        let (mut classes, individuals) = (spellings(&self.classes), spellings(&self.individuals));
        for (name, local) in [(TOP, "Thing"), (BOTTOM, "Nothing")] {
            classes.extend([(name.into(), name), (format!("{OWL}{local}").into(), name)]);
        }
        let subjects = if task == Task::Realize { &individuals } else { &classes };
        let mut renamed = Vec::with_capacity(pairs.len());
        for &(sub, sup) in pairs {
            match (subjects.get(sub), classes.get(sup)) {
                (Some(&sub), Some(&sup)) => renamed.push((sub, sup)),
                (None, _) if sub.starts_with(ABBREVIATION) || sub.starts_with("_:") => {}
                (_, None) if sup.starts_with(ABBREVIATION) => {}
                (known, _) => return Err(format!("the ontology has no `{}`", if known.is_some() { sup } else { sub })),
            }
        }
        Ok(renamed)
    }
}
