//! `dl-reason check`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum, ValueHint};
use dl_syntax::{Problem, Query, Verdict};
use serde_json::{Map, Value, json};

use super::engine::{Answer, Reasoning};
use super::model;
use super::provers::Choice;
use crate::input::{Input, Loaded, Question};
use crate::output::{Destination, error, pipe_is_closed, second_file};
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
    question: Question,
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
        if self.engine == Engine::Hintikka && matches!(self.reasoning.prover, Choice::Only(_)) {
            return Err(Failure::new("give either --engine hintikka or a prover, not both"));
        }
        let mut start = Instant::now();
        let (json, destination) = (self.json, self.destination.clone());
        let mut watchdog = Some(self.reasoning.limits.with_margin(MARGIN).watch(start, move |limit| {
            note(limit);
            destination.write(&line(json, &Query::Consistent, &Answer::new("none", Err(limit.to_string())), start))
        }));
        let loaded = self.input.load(&self.question)?;
        if self.model.is_some() {
            loaded.require_one_query()?;
        }
        let count = loaded.queries.len();
        if count > 1 {
            // Ending the process would lose the later queries.
            watchdog = None;
            // Reading them all is not the first one's work.
            start = Instant::now();
        }

        let (mut exit, mut lines, mut any_answered) = (Exit::Done, String::new(), false);
        for index in 0..count {
            (loaded.problem.query, loaded.problem.query_source) = loaded.queries[index].clone();
            let answer = self.answer(loaded, start);
            drop(watchdog.take());
            let which = if count > 1 { format!("query {}: ", index + 1) } else { String::new() };
            let answer = match answer {
                Ok(mut answer) => {
                    exit = exit.max(self.judge(&loaded.problem, &mut answer, &which)?);
                    any_answered = true;
                    answer
                }
                // Its line keeps the others in their places.
                Err(refusal) => {
                    error(format!("{which}{refusal}"));
                    exit = Exit::BadInput;
                    Answer::new("none", Err(refusal.to_string()))
                }
            };
            lines += &line(self.json, &loaded.problem.query, &answer, start);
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

    fn answer(&self, loaded: &Loaded, start: Instant) -> Result<Answer, dl_syntax::Diagnostic> {
        let answer = match self.engine {
            Engine::Auto => self.reasoning.answer(&loaded.problem, self.model.is_some(), start)?,
            Engine::Hintikka => self.reasoning.hintikka(&loaded.problem, start)?,
        };
        Ok(match (&answer.verdict, loaded.doubt()) {
            (Ok(Verdict::Satisfiable), Some(doubt)) => Answer { verdict: Err(doubt), model: None, ..answer },
            _ => answer,
        })
    }

    /// Writes the model, says what there is to say about the answer, and gives its exit code.
    fn judge(&self, problem: &Problem, answer: &mut Answer, which: &str) -> Result<Exit, Failure> {
        if let Some(path) = &self.model {
            let found = match answer.verdict {
                Ok(Verdict::Satisfiable) => model::any(problem, answer.model.take()),
                Ok(Verdict::Unsatisfiable) => Err("there is no model".into()),
                Err(_) => Err("the answer is unknown".into()),
            };
            model::write(path, problem, &found)?;
        }
        Ok(match (&answer.verdict, self.expect) {
            (Err(reason), _) => {
                note(format!("{which}{reason}"));
                Exit::Unknown
            }
            (&Ok(found), Some(expected)) if found != expected => {
                let [found, expected] = [found, expected].map(|verdict| problem.query.answer(verdict));
                error(format!("{which}expected {expected}, but the answer is {found}"));
                Exit::Contradiction
            }
            _ => Exit::Done,
        })
    }
}

fn line(as_json: bool, query: &Query, answer: &Answer, start: Instant) -> String {
    let word = answer.verdict.as_ref().map_or("unknown", |&verdict| query.answer(verdict));
    if !as_json {
        return format!("{word}\n");
    }
    let statistics: Map<_, _> = answer.statistics.iter().map(|&(name, n)| (name.into(), Value::from(n))).collect();
    let object = json!({
        "version": JSON_VERSION,
        "answer": word,
        "reason": answer.verdict.as_ref().err(),
        "engine": answer.engine,
        "seconds": start.elapsed().as_micros() as f64 / 1e6,
        "statistics": statistics,
    });
    format!("{object}\n")
}
