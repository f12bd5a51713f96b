//! From a question to its answer: which engine is asked, and whether its verdict may be given.

use std::cell::{Cell, OnceCell};

use dl_syntax::{Diagnostic, Query, Verdict};

use crate::model::{self, Built};
use crate::question::Posed;
use crate::{Doubt, Engine, Error, ErrorKind, Model, ProverChoice, Question, Reasoner, left_out, provers};

/// What became of a question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Whether a model witnesses the question, or why that is not known.
    pub verdict: Result<Verdict, Doubt>,
    /// `builtin`, `hintikka`, or a prover's name.
    pub engine: &'static str,
    /// The engine's counters.
    pub statistics: Vec<(&'static str, u64)>,
    words: [&'static str; 2],
}

/// The evidence that [`Reasoner::certify`] looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// A model, if the question has a witness.
    Model,
    /// A proof, if it has none.
    Proof,
    /// Whichever fits the answer.
    Either,
}

/// An answer with its evidence, or why there is none of each kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certified {
    /// The answer, which stands with or without evidence.
    pub answer: Answer,
    /// For [`Reasoner::verify`].
    pub model: Result<Model, String>,
    /// The text for [`Reasoner::verify_proof`].
    pub proof: Result<String, String>,
}

impl Answer {
    pub(crate) fn new(query: &Query, engine: &'static str, verdict: Result<Verdict, Doubt>) -> Self {
        let words = [Verdict::Satisfiable, Verdict::Unsatisfiable].map(|verdict| query.answer(verdict));
        Self { verdict, engine, statistics: Vec::new(), words }
    }

    /// `consistent`, `not-subsumed` and so on, or `unknown`.
    pub fn word(&self) -> &'static str {
        self.verdict.as_ref().map_or("unknown", |&verdict| self.word_for(verdict))
    }

    /// The word that this verdict would have been.
    pub fn word_for(&self, verdict: Verdict) -> &'static str {
        self.words[usize::from(verdict == Verdict::Unsatisfiable)]
    }
}

impl Reasoner {
    /// Whether the ontology has a model. Here and in the next three, what is not decided is an error.
    pub fn is_consistent(&mut self) -> Result<bool, Error> {
        Ok(self.check(Question::Consistent)?.verdict? == Verdict::Satisfiable)
    }

    /// Whether the class expression can have an instance.
    pub fn is_satisfiable(&mut self, expression: &str) -> Result<bool, Error> {
        Ok(self.check(Question::Satisfiable(expression))?.verdict? == Verdict::Satisfiable)
    }

    /// Whether every instance of `sub` must be one of `sup`.
    pub fn is_subsumed(&mut self, sub: &str, sup: &str) -> Result<bool, Error> {
        Ok(self.check(Question::Subsumed(sub, sup))?.verdict? == Verdict::Unsatisfiable)
    }

    /// Whether all axioms of a document, in any syntax, are entailed.
    pub fn entails(&mut self, axioms: &str) -> Result<bool, Error> {
        Ok(self.check(Question::Entails(axioms))?.verdict? == Verdict::Unsatisfiable)
    }

    /// Answers a question. It is an error if it cannot be read, or if every engine that may be asked refuses it.
    pub fn check(&mut self, question: Question) -> Result<Answer, Error> {
        let options = &self.context.options;
        let is_free = options.engine == Engine::Auto && !options.prover.is_named();
        let hierarchy = self.hierarchy.clone().filter(|_| is_free);
        let mut posed = self.pose(question)?;
        let known = hierarchy.filter(|_| !posed.is_apart()).and_then(|known| known.verdict(posed.kb(), &posed.query));
        match known {
            Some(verdict) => Ok(Answer::new(&posed.query, "builtin", Ok(verdict))),
            None => Ok(posed.answer(false)?.0),
        }
    }

    /// As [`Reasoner::check`], with a finite model that witnesses the question, or why there is none to show.
    pub fn check_with_model(&mut self, question: Question) -> Result<(Answer, Result<Model, String>), Error> {
        let certified = self.certify(question, Wanted::Model, || {})?;
        Ok((certified.answer, certified.model))
    }

    /// As [`Reasoner::check`], with the text of a proof that nothing witnesses the question, or why there is none.
    pub fn check_with_proof(&mut self, question: Question) -> Result<(Answer, Result<String, String>), Error> {
        let certified = self.certify(question, Wanted::Proof, || {})?;
        Ok((certified.answer, certified.proof))
    }

    /// The answer with its evidence. `before_proof` is called when the answer stands and the search for a proof begins.
    pub fn certify(
        &mut self,
        question: Question,
        wanted: Wanted,
        before_proof: impl FnOnce(),
    ) -> Result<Certified, Error> {
        let mut posed = self.pose(question)?;
        let (answer, built) = posed.answer(wanted != Wanted::Proof)?;
        let (model, proof) = match answer.verdict {
            Ok(Verdict::Satisfiable) => {
                let model =
                    if wanted == Wanted::Proof { Err("none was wanted".into()) } else { model::any(&mut posed, built) };
                (model, Err(format!("the answer is {}, which a model shows and no proof", answer.word())))
            }
            Ok(Verdict::Unsatisfiable) if wanted == Wanted::Model => {
                (Err("there is no model".into()), Err("none was wanted".into()))
            }
            Ok(Verdict::Unsatisfiable) => {
                before_proof();
                (Err("there is no model".into()), posed.proof())
            }
            Err(_) => (Err("the answer is unknown".into()), Err("the answer is unknown".into())),
        };
        Ok(Certified { answer, model, proof })
    }
}

impl Posed<'_> {
    /// The answer for the whole input. If something was left out, `self` moves on to the axioms that a model is of.
    fn answer(&mut self, model: bool) -> Result<(Answer, Built), Error> {
        let (answer, built) = self.decide(model)?;
        if answer.verdict != Ok(Verdict::Satisfiable) {
            return Ok((answer, built));
        }
        Ok(match self.confirm(model) {
            Ok(upper) => (answer, upper.unwrap_or(built)),
            Err(doubt) => (Answer { verdict: Err(doubt), ..answer }, None),
        })
    }

    /// Whether a query that has a model would still have one with what was left out, if anything was.
    pub(crate) fn confirm(&mut self, model: bool) -> Result<Option<Built>, Doubt> {
        let context = self.call.context;
        let Some(upper) = left_out::upper_bound(context, self.kb()) else { return Ok(None) };
        *self = self.about(upper);
        match (!left_out::is_unbounded(context)).then(|| self.decide(model)) {
            Some(Ok((Answer { verdict: Ok(Verdict::Satisfiable), .. }, built))) => Ok(Some(built)),
            Some(Ok((Answer { verdict: Err(doubt), .. }, _))) if doubt.kind != ErrorKind::Unsupported => Err(doubt),
            _ => Err(left_out::blame(context, self.kb(), |modules| modules.for_query(&self.query))),
        }
    }

    /// Asks the engine that the caller named; or else the built-in reasoner, and then whatever can decide the rest.
    fn decide(&mut self, model: bool) -> Result<(Answer, Built), Error> {
        let (call, options) = (self.call, &self.call.context.options);
        match (options.engine, options.prover.is_named()) {
            (Engine::Hintikka, true) => {
                let message = format!("give either {} hintikka or a prover, not both", options.spell("engine"));
                return Err(Diagnostic::new(message).into());
            }
            (Engine::Hintikka, false) => return Ok((self.hintikka()?, None)),
            (_, true) => return Ok((provers::ask(call, self.problem(), None).map_err(Error::refusal)?, None)),
            _ => {}
        }
        let outcome = match self.ask_builtin(model) {
            Ok(outcome) => outcome,
            Err(mut refusal) => {
                let asked = provers::ask(call, self.problem(), Some(&refusal.to_string()));
                return asked.map(|answer| (answer, None)).map_err(|second| {
                    refusal.message = format!("{}; {}", refusal.message, second.message);
                    Error::refusal(refusal)
                });
            }
        };
        let mut answer = Answer::new(&self.query, "builtin", outcome.verdict.map_err(Doubt::of));
        answer.statistics = outcome.statistics.counters();
        if let Err(gap) = &mut answer.verdict
            && !outcome.verdict.is_err_and(Doubt::stops)
        {
            gap.axioms = call.context.cite(self.kb(), &outcome.culprits.statements, &outcome.culprits.rules);
            match provers::ask(call, self.problem(), Some(&gap.reason)) {
                Ok(second) if second.verdict.is_ok() || gap.axioms.is_empty() => return Ok((second, None)),
                Ok(Answer { verdict, .. }) => gap.reason.extend(verdict.err().map(|why| format!("; {}", why.reason))),
                Err(_) if options.prover == ProverChoice::None => {}
                Err(missing) => gap.reason += &format!("; {}", missing.message),
            }
        }
        Ok((answer, outcome.model))
    }

    fn hintikka(&mut self) -> Result<Answer, Error> {
        let (call, polls, stopped) = (self.call, Cell::new(0u32), OnceCell::new());
        let stop = || {
            // Measuring memory takes a system call.
            if polls.replace(polls.get().wrapping_add(1)).is_multiple_of(256)
                && let Some(doubt) = call.stopped()
            {
                stopped.get_or_init(|| doubt);
            }
            stopped.get().is_some()
        };
        let verdict = dl_check::hintikka(self.problem(), &stop).map_err(Error::refusal)?;
        let doubt =
            stopped.into_inner().unwrap_or_else(|| Doubt::new(ErrorKind::Limit, "the automaton grew too large"));
        Ok(Answer::new(&self.query, "hintikka", verdict.ok_or(doubt)))
    }
}
