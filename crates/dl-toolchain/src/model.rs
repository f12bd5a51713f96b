//! Finding a model to show, and evaluating one.

use std::path::Path;
use std::time::{Duration, Instant};

use dl_reasoner::NoModel;
use dl_syntax::{Diagnostic, DiagnosticKind, Interpretation, Names, Naming, Terms};

use crate::question::Posed;
use crate::{Doubt, Error, ErrorKind, Question, Reasoner, left_out};

/// What the reasoner built, if it was asked and found the problem satisfiable.
pub(crate) type Built = Option<Result<Interpretation, NoModel>>;

/// A person can take in this many memberships and pairs.
const READABLE: usize = 100;
/// The bounds of the exhaustive search: on elements, on the problem's concepts, and on time.
const SEARCH: (u32, usize, Duration) = (5, 50_000, Duration::from_secs(2));

/// A finite model of the axioms that witnesses a question.
#[derive(Clone, Debug)]
pub struct Model {
    terms: Box<Terms>,
    naming: Naming,
    interpretation: Box<Interpretation>,
}

impl Model {
    fn new(posed: &Posed, interpretation: Interpretation) -> Self {
        let naming = posed.call.context.options.show;
        Self { terms: posed.kb().terms.clone().into(), naming, interpretation: interpretation.into() }
    }

    /// The number of elements.
    pub fn size(&self) -> u32 {
        self.interpretation.size
    }

    /// The model file that [`Reasoner::verify`] reads.
    pub fn to_json(&self) -> String {
        dl_check::model_to_json(&self.terms, &self.interpretation)
    }

    /// Each element with its classes, and under it the roles that lead to each successor.
    pub fn to_text(&self) -> String {
        dl_check::model_to_text(&self.shown(), &self.interpretation)
    }

    /// A graph for Graphviz.
    pub fn to_dot(&self) -> String {
        dl_check::model_to_dot(&self.shown(), &self.interpretation)
    }

    /// A picture.
    pub fn to_svg(&self) -> String {
        dl_check::model_to_svg(&self.shown(), &self.interpretation)
    }

    /// The terms, with the chosen names for labels.
    fn shown(&self) -> Terms {
        fn relabel<Id: Copy + From<usize> + Into<usize>>(names: &mut Names<Id>, naming: Naming) {
            for id in names.ids().filter(|_| naming != Naming::Labels) {
                let title = naming.of(names, id).to_owned();
                names.set_label(id, &title);
            }
        }
        let mut terms = Terms::clone(&self.terms);
        relabel(&mut terms.classes, self.naming);
        relabel(&mut terms.roles, self.naming);
        relabel(&mut terms.data_properties, self.naming);
        relabel(&mut terms.individuals, self.naming);
        terms
    }
}

/// The reasoner's model of a satisfiable problem, or else one of a few elements.
pub(crate) fn any(posed: &mut Posed, built: Built) -> Result<Model, String> {
    let found = match built {
        Some(Ok(model)) => model,
        Some(Err(reason)) => search(posed).ok_or(reason.to_string())?,
        None => search(posed).ok_or("no finite model was found")?,
    };
    Ok(Model::new(posed, found))
}

/// As [`any`], but a readable model is preferred. The reasoner's comes first, as it has nothing arbitrary in it.
pub(crate) fn readable(posed: &mut Posed, built: Built) -> Result<Model, String> {
    let is_readable = |model: &Interpretation| {
        model.classes.values().map(Vec::len).chain(model.roles.values().map(Vec::len)).sum::<usize>() <= READABLE
    };
    let built = match built {
        Some(Ok(model)) if !is_readable(&model) => Some(Ok(search(posed).filter(is_readable).unwrap_or(model))),
        _ => built,
    };
    any(posed, built)
}

fn search(posed: &mut Posed) -> Option<Interpretation> {
    let ((elements, concepts, time), call) = (SEARCH, posed.call);
    let end = Instant::now() + call.left().timeout.map_or(time, |left| left.min(time));
    let cancel = call.context.cancel.clone();
    let problem = Some(posed.problem()).filter(|problem| problem.kb.terms.concept_count() <= concepts)?;
    dl_check::small_model_until(problem, elements, move || cancel.is_cancelled() || Instant::now() >= end).ok()?
}

/// Hands the text and the name of a model or proof file to `check`.
pub(crate) fn read_evidence<T>(path: &Path, check: impl FnOnce(&str, &str) -> Result<T, Error>) -> Result<T, Error> {
    // Standard input is for the ontology.
    let path = if path.as_os_str() == "-" { Path::new("./-") } else { path };
    let (bytes, name) = (dl_owl::read_bytes(Some(path))?.0, path.display().to_string());
    check(&dl_syntax::decode(&bytes).map_err(|e| Diagnostic::at(&name, e.line, e.column, e.message))?, &name)
}

/// What the check of a model or a proof showed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verification {
    /// Every axiom holds and the model witnesses the question, or every step of the proof follows.
    Valid,
    /// The first thing that fails.
    Invalid(Diagnostic),
    /// Nothing is known to fail, but not everything could be evaluated.
    Unknown(Doubt),
}

impl Reasoner {
    /// Evaluates the text of a model file, with a checker that shares no logic with the reasoner.
    pub fn verify(&mut self, question: Question, json: &str) -> Result<Verification, Error> {
        self.verify_named(question, json, "<model>")
    }

    /// As [`Reasoner::verify`], for a file.
    pub fn verify_file(&mut self, question: Question, path: impl AsRef<Path>) -> Result<Verification, Error> {
        read_evidence(path.as_ref(), |text, name| self.verify_named(question, text, name))
    }

    fn verify_named(&mut self, question: Question, json: &str, name: &str) -> Result<Verification, Error> {
        let mut posed = self.pose(question)?;
        let (context, model) = (posed.call.context, dl_check::model_from_json(json, name, &posed.kb().terms)?);
        match dl_check::verify_in(posed.problem(), &model, context.style) {
            Ok(()) => {}
            Err(gap) if gap.kind == DiagnosticKind::Unsupported => {
                return Ok(Verification::Unknown(Doubt::new(ErrorKind::Unsupported, gap.to_string())));
            }
            Err(failure) => return Ok(Verification::Invalid(failure)),
        }
        let Some(upper) = left_out::upper_bound(context, posed.kb()) else { return Ok(Verification::Valid) };
        let mut upper = posed.about(upper);
        Ok(match dl_check::verify(upper.problem(), &model) {
            Ok(()) => Verification::Valid,
            Err(_) => Verification::Unknown(left_out::blame(context, upper.kb(), |_| Vec::new())),
        })
    }
}
