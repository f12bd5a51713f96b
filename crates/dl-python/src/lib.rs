//! `dl_toolchain._native`: the library's calls in plain values. `python/dl_toolchain` gives them their public form.

mod options;
mod run;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use dl_toolchain::{
    Allow, AxiomKind, Cancel, ClassId, Diagnostic, Doubt, Error, Evidence, Explanation, FaultKind, InferOptions,
    Inferred, Known, Message, Question, Reasoner, Syntax, Verdict, Verification, mona, tptp,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use run::{Failure, interruptibly};

/// What is certain, and why there may be more.
type Partial<T> = (T, Option<String>);
/// The file, the line and the text of each.
type Axioms = Vec<(String, u32, String)>;
/// The answer, the axioms behind it, a model as text, and the text and reason of each step.
type Explained = (&'static str, Axioms, Option<String>, Vec<(String, String)>);
/// The members of each set of equivalent classes, with the sets directly above; and the unsatisfiable classes.
type Groups = (Vec<(Vec<String>, Vec<usize>)>, Vec<String>);
/// An ontology; or else a report, whether there is no model, and the entities of each fault.
type Release = (Option<String>, String, bool, Vec<Vec<String>>);

#[pyclass(frozen, module = "dl_toolchain._native")]
struct Native {
    reasoner: Mutex<Reasoner>,
    cancel: Cancel,
}

impl Native {
    fn load(py: Python, load: impl FnOnce() -> Result<Reasoner, Error> + Send) -> PyResult<Self> {
        let reasoner = interruptibly(py, &Cancel::default(), load)?;
        Ok(Self { cancel: reasoner.cancel_handle(), reasoner: reasoner.into() })
    }

    fn run<T: Send>(&self, py: Python, work: impl FnOnce(&mut Reasoner) -> Result<T, Error> + Send) -> PyResult<T> {
        interruptibly(py, &self.cancel, || {
            let broken = |_| Diagnostic::new("an earlier call failed within this reasoner; load it again");
            work(&mut *self.reasoner.lock().map_err(broken)?)
        })
    }
}

fn partial<T>(known: Known<T>) -> Partial<T> {
    let (certain, doubts) = known.into_parts();
    (certain, (!doubts.is_empty()).then(|| Vec::from_iter(doubts.iter().map(Doubt::to_string)).join("\n")))
}

fn axioms(why: &Explanation) -> Axioms {
    why.axioms().iter().map(|axiom| (axiom.file.clone(), axiom.line, axiom.text.clone())).collect()
}

fn question<'a>(sub: Option<&'a str>, sup: Option<&'a str>, entails: Option<&'a str>) -> Result<Question<'a>, Error> {
    Ok(match (sub, sup, entails) {
        (.., Some(axioms)) => Question::Entails(axioms),
        (Some(sub), Some(sup), _) => Question::Subsumed(sub, sup),
        (Some(concept), None, _) => Question::Satisfiable(concept),
        (None, Some(_), _) => return Err(Diagnostic::new("sup needs a sub").into()),
        (None, None, _) => Question::Consistent,
    })
}

#[pymethods]
impl Native {
    #[staticmethod]
    fn open(py: Python, path: PathBuf, options: &Bound<PyDict>) -> PyResult<Self> {
        let options = options::read(options)?;
        // A file may be called `-`.
        let path = if path.as_os_str() == "-" { "./-".into() } else { path };
        Self::load(py, || Reasoner::open(path, options))
    }

    #[staticmethod]
    fn from_bytes(py: Python, content: &[u8], options: &Bound<PyDict>) -> PyResult<Self> {
        let options = options::read(options)?;
        Self::load(py, || Reasoner::from_bytes(content, "<text>", options))
    }

    fn take_warnings(&self, py: Python) -> Vec<String> {
        let messages = py.detach(|| self.reasoner.lock().unwrap_or_else(PoisonError::into_inner).take_messages());
        let warning = |message| if let Message::Warning(warning) = message { Some(warning.to_string()) } else { None };
        messages.into_iter().filter_map(warning).collect()
    }

    fn check(&self, py: Python, sub: Option<&str>, sup: Option<&str>, entails: Option<&str>) -> PyResult<&'static str> {
        self.run(py, |reasoner| {
            let answer = reasoner.check(question(sub, sup, entails)?)?;
            Ok(answer.word_for(answer.verdict.clone()?))
        })
    }

    fn subclasses(&self, py: Python, expression: &str, direct: bool) -> PyResult<Partial<BTreeSet<String>>> {
        self.run(py, |reasoner| reasoner.subclasses(expression, direct).map(partial))
    }

    fn superclasses(&self, py: Python, expression: &str, direct: bool) -> PyResult<Partial<BTreeSet<String>>> {
        self.run(py, |reasoner| reasoner.superclasses(expression, direct).map(partial))
    }

    fn equivalents(&self, py: Python, expression: &str) -> PyResult<Partial<BTreeSet<String>>> {
        self.run(py, |reasoner| reasoner.equivalents(expression).map(partial))
    }

    fn instances(&self, py: Python, expression: &str, direct: bool) -> PyResult<Partial<BTreeSet<String>>> {
        self.run(py, |reasoner| reasoner.instances(expression, direct).map(partial))
    }

    fn types(&self, py: Python, individual: &str, direct: bool) -> PyResult<Partial<BTreeSet<String>>> {
        self.run(py, |reasoner| reasoner.types(individual, direct).map(partial))
    }

    fn values(&self, py: Python, individual: &str, property: &str) -> PyResult<Partial<BTreeSet<String>>> {
        self.run(py, |reasoner| reasoner.values(individual, property).map(partial))
    }

    fn classify(&self, py: Python) -> PyResult<Partial<Groups>> {
        self.run(py, |reasoner| {
            let (hierarchy, doubt) = partial(reasoner.classify()?);
            hierarchy.require_consistent()?;
            let names = |all: &[ClassId]| Vec::from_iter(all.iter().map(|&c| hierarchy.classes().name(c).to_owned()));
            let groups = hierarchy.groups().iter().map(|group| (names(&group.members), group.parents.clone()));
            Ok(((groups.collect(), names(hierarchy.unsatisfiable())), doubt))
        })
    }

    fn explain(&self, py: Python, sub: Option<&str>, sup: Option<&str>) -> PyResult<Partial<Explained>> {
        self.run(py, |reasoner| {
            let why = reasoner.explain(question(sub, sup, None)?)?;
            let axioms = axioms(&why);
            match why.evidence {
                Evidence::Axioms { justification, .. } => {
                    let doubt = justification.unsure.map(|doubt| format!("fewer axioms may suffice: {doubt}"));
                    let steps = justification.steps.unwrap_or(Ok(Vec::new()));
                    let doubt = doubt.or(steps.as_ref().err().map(|why| format!("no steps were found, as {why}")));
                    let steps = steps.into_iter().flatten().map(|step| (step.text, step.reason)).collect();
                    Ok(((why.word, axioms, None, steps), doubt))
                }
                Evidence::Model { model, .. } => {
                    Ok(((why.word, axioms, model.ok().map(|m| m.to_text()), Vec::new()), None))
                }
                Evidence::Unknown(doubt) => Err(doubt.into()),
            }
        })
    }

    fn prove(&self, py: Python, sub: Option<&str>, sup: Option<&str>) -> PyResult<Partial<Option<String>>> {
        self.run(py, |reasoner| {
            let (answer, proof) = reasoner.check_with_proof(question(sub, sup, None)?)?;
            let is_refuted = answer.verdict? == Verdict::Unsatisfiable;
            Ok(proof.map_or_else(|why| (None, is_refuted.then_some(why)), |text| (Some(text), None)))
        })
    }

    fn verify_proof(&self, py: Python, proof: &str, sub: Option<&str>, sup: Option<&str>) -> PyResult<bool> {
        self.run(py, |reasoner| {
            Ok(reasoner.verify_proof(question(sub, sup, None)?, proof)?.verification == Verification::Valid)
        })
    }

    fn justifications(
        &self,
        py: Python,
        sub: Option<&str>,
        sup: Option<&str>,
        max: usize,
    ) -> PyResult<Partial<Vec<Axioms>>> {
        self.run(py, |reasoner| {
            let (mut all, mut unsure) = (Vec::new(), None);
            let ended = reasoner.explain_each(question(sub, sup, None)?, |why| {
                if let Evidence::Axioms { justification, .. } = &why.evidence {
                    all.push(axioms(&why));
                    unsure = unsure
                        .take()
                        .or(justification.unsure.as_ref().map(|doubt| format!("fewer axioms may suffice: {doubt}")));
                }
                all.len() < max
            })?;
            let doubt = partial(ended).1.filter(|_| all.len() < max);
            Ok((all, unsure.or(doubt)))
        })
    }

    fn infer(
        &self,
        py: Python,
        axioms: Vec<String>,
        some: Vec<String>,
        allow: Vec<String>,
        to: &str,
        iri: Option<&str>,
    ) -> PyResult<Partial<Release>> {
        let (mut wanted, syntax) = (InferOptions::default(), options::choose(Inferred::SYNTAXES, Syntax::name, to)?);
        (wanted.axioms, wanted.some) = (Vec::new(), some);
        for word in &axioms {
            match AxiomKind::named(word) {
                Some(kinds) => wanted.axioms.extend(kinds),
                None => wanted.axioms.push(options::choose(AxiomKind::ALL, AxiomKind::name, word)?),
            }
        }
        wanted.allow =
            allow.iter().map(|word| options::choose(Allow::ALL, Allow::name, word)).collect::<PyResult<_>>()?;
        self.run(py, |reasoner| {
            Ok(match partial(reasoner.infer(&wanted)?) {
                (Ok(inferred), doubt) => {
                    ((Some(inferred.write(syntax, iri)?), String::new(), false, Vec::new()), doubt)
                }
                (Err(faults), doubt) => {
                    let is_inconsistent = faults.0.iter().any(|fault| fault.kind == FaultKind::Inconsistent);
                    let report = faults.to_string();
                    ((None, report, is_inconsistent, faults.0.into_iter().map(|fault| fault.names).collect()), doubt)
                }
            })
        })
    }

    fn to_tptp(
        &self,
        py: Python,
        sub: Option<&str>,
        sup: Option<&str>,
        translation: &str,
        syntax: &str,
    ) -> PyResult<String> {
        let mut options = tptp::Options::default();
        options.syntax = options::choose(tptp::Syntax::ALL, tptp::Syntax::name, syntax)?;
        options.translation = options::choose(&tptp::Translation::ALL, tptp::Translation::name, translation)?;
        self.run(py, |reasoner| reasoner.to_tptp(question(sub, sup, None)?, &options))
    }

    fn to_mona(&self, py: Python, sub: Option<&str>, sup: Option<&str>, translation: &str) -> PyResult<String> {
        let mut options = mona::Options::default();
        options.translation = options::choose(mona::Translation::ALL, mona::Translation::name, translation)?;
        self.run(py, |reasoner| reasoner.to_mona(question(sub, sup, None)?, &options))
    }
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Failure", module.py().get_type::<Failure>())?;
    module.add_class::<Native>()
}
