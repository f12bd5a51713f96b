//! `dl-reason check`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum, ValueHint};
use dl_toolchain::{Answer, Certified, ErrorKind, Question, Reasoner, Verdict, Wanted};
use serde_json::{Map, Value, json};

use super::limits::Watchdog;
use super::model;
use super::reasoning::Reasoning;
use crate::input::{Asking, Input};
use crate::output::{Destination, error, pipe_is_closed, save_evidence, second_file};
use crate::{Exit, Failure, note, print};

/// The version of the objects that `--json` prints.
const JSON_VERSION: u32 = 1;
/// How long after the limit an engine may take to stop by itself.
const MARGIN: Duration = Duration::from_millis(200);

/// Answer each query with one word
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Exit with code 1 if an answer contradicts this one
    #[arg(long, value_name = "WORD", value_parser = answer_word)]
    expect: Option<Verdict>,
    /// Write a finite model, if there is one: as JSON, or as a picture for a .dot or .svg name
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = second_file())]
    model: Option<PathBuf>,
    /// Write a proof, if the answer is unsatisfiable, subsumed, entailed or inconsistent
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = second_file())]
    proof: Option<PathBuf>,
    /// Print each answer as a JSON object, with statistics
    #[arg(long)]
    json: bool,
    /// The built-in engine
    #[arg(long, default_value = "auto", ignore_case = true)]
    engine: Engine,
    #[command(flatten)]
    reasoning: Reasoning,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Engine {
    Auto,
    Hintikka,
}

const EXAMPLES: &str = "Examples:
  dl-reason check ontology.owl
  dl-reason check --concept '(and lion herbivore)' --model lion.svg zoo.krss
  dl-reason check --sub giraffe --super herbivore --proof giraffe.proof zoo.krss
  dl-reason check --timeout 10 --expect unsatisfiable t98/k_ph_p.txt
  dl-reason check --prover e --entails goal.ofn ontology.owl

Answers: satisfiable, unsatisfiable, subsumed, not-subsumed, entailed, not-entailed, consistent,
inconsistent, or unknown. The time limit is for each query. A prover named by --prover answers alone.";

fn answer_word(word: &str) -> Result<Verdict, &'static str> {
    Verdict::from_answer(word).ok_or(
        "expected satisfiable, unsatisfiable, subsumed, not-subsumed, entailed, not-entailed, consistent or inconsistent",
    )
}

impl Check {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let mut start = Instant::now();
        let (json, destination) = (self.json, self.destination.clone());
        let mut watchdog = Some(self.reasoning.limits.watch(start, MARGIN, move |limit| {
            note(&limit);
            destination.write(&line(json, Err(limit.reason), start))
        }));
        let mut options = self.reasoning.options();
        if self.engine == Engine::Hintikka {
            options.engine = dl_toolchain::Engine::Hintikka;
        }
        let reasoner = self.input.load(&self.asking, options)?;
        let asked = self.asking.question();
        let count = if asked == Question::Own && self.wanted().is_none() { reasoner.stated_questions() } else { 1 };
        if count > 1 {
            // Ending the process would lose the later queries.
            watchdog = None;
            // Reading them all is not the first one's work.
            start = Instant::now();
        }

        let (mut exit, mut lines, mut any_answered) = (Exit::Done, String::new(), false);
        for index in 1..=count {
            let (question, which) =
                if count > 1 { (Question::Stated(index), format!("query {index}: ")) } else { (asked, String::new()) };
            reasoner.set_limits(self.reasoning.limits.left(start));
            let answer = self.answer(reasoner, question, &mut watchdog)?;
            match &answer {
                Ok(answer) => (exit, any_answered) = (exit.max(self.judge(answer, &which)), true),
                // Its line keeps the others in their places.
                Err(refusal) => {
                    error(format!("{which}{refusal}"));
                    exit = Exit::BadInput;
                }
            }
            lines += &line(self.json, answer.as_ref().map_err(String::clone), start);
            if any_answered && self.destination.file().is_none() {
                print(std::mem::take(&mut lines))?;
            }
            // With --expect, the exit code is a result too.
            if pipe_is_closed() && self.expect.is_none() {
                break;
            }
            start = Instant::now();
        }
        if any_answered {
            self.destination.write(&lines)?;
        }
        Ok(exit)
    }

    fn wanted(&self) -> Option<Wanted> {
        match (&self.model, &self.proof) {
            (Some(_), Some(_)) => Some(Wanted::Either),
            (Some(_), None) => Some(Wanted::Model),
            (None, proof) => proof.as_ref().map(|_| Wanted::Proof),
        }
    }

    /// With both files named, only the one that fits the answer is missed.
    fn write_evidence(&self, Certified { answer, model, proof, .. }: Certified) -> Result<Answer, Failure> {
        let is_spared = |verdict| self.wanted() == Some(Wanted::Either) && answer.verdict == Ok(verdict);
        if let Some(path) = self.model.as_ref().filter(|_| !is_spared(Verdict::Unsatisfiable)) {
            model::write(path, model.as_ref().map_err(String::as_str))?;
        }
        if let Some(path) = self.proof.as_ref().filter(|_| !is_spared(Verdict::Satisfiable)) {
            save_evidence(path, proof.as_deref().map_err(String::as_str))?;
        }
        Ok(answer)
    }

    /// The answer, or the refusal of this one question. The evidence is written too.
    fn answer(
        &self,
        reasoner: &mut Reasoner,
        question: Question,
        watchdog: &mut Option<Watchdog>,
    ) -> Result<Result<Answer, String>, Failure> {
        // The answer stands, however the search for a proof ends.
        let found = match self.wanted() {
            Some(wanted) => reasoner.certify(question, wanted, || drop(watchdog.take())).map(|certified| {
                drop(watchdog.take());
                self.write_evidence(certified)
            }),
            None => reasoner.check(question).map(Ok),
        };
        drop(watchdog.take());
        match found {
            Ok(answer) => answer.map(Ok),
            Err(fault) if fault.kind == ErrorKind::BadInput => Err(fault.into()),
            Err(refusal) => Ok(Err(refusal.to_string())),
        }
    }

    /// Says what there is to say about the answer, and gives its exit code.
    fn judge(&self, answer: &Answer, which: &str) -> Exit {
        match (&answer.verdict, self.expect) {
            (Err(doubt), _) => {
                note(format!("{which}{doubt}"));
                Exit::Unknown
            }
            (&Ok(found), Some(expected)) if found != expected => {
                error(format!("{which}expected {}, but the answer is {}", answer.word_for(expected), answer.word()));
                Exit::Contradiction
            }
            _ => Exit::Done,
        }
    }
}

/// The line for an answer, or for the reason that no engine gave one.
fn line(as_json: bool, answer: Result<&Answer, String>, start: Instant) -> String {
    let word = answer.as_ref().map_or("unknown", |answer| answer.word());
    if !as_json {
        return format!("{word}\n");
    }
    let (engine, reason, counters) = match answer {
        Ok(answer) => (answer.engine, answer.verdict.as_ref().err().map(ToString::to_string), &answer.statistics[..]),
        Err(reason) => ("none", Some(reason), &[][..]),
    };
    let statistics: Map<_, _> = counters.iter().map(|&(name, n)| (name.into(), Value::from(n))).collect();
    let object = json!({
        "version": JSON_VERSION,
        "answer": word,
        "reason": reason,
        "engine": engine,
        "seconds": start.elapsed().as_micros() as f64 / 1e6,
        "statistics": statistics,
    });
    format!("{object}\n")
}
