//! `dl-reason info`.

use std::time::Duration;

use clap::Args;
use dl_syntax::{Diagnostic, Format, Problem, Query, Symbol};
use serde_json::{Map, Value, json};

use crate::input::{Input, Loaded, Question};
use crate::output::Destination;
use crate::{Exit, Failure};

/// Count what the input holds, name its logic, and say which back ends can decide it
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Info {
    /// Print a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "Examples:
  dl-reason info pizza.owl
  dl-reason info --json --concept lion zoo.krss";

/// Whether a back end takes a problem, and with what reservation.
type Fitness = Result<Option<Diagnostic>, Diagnostic>;

impl Info {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let loaded = self.input.load(&self.question)?;
        let counts = counts(loaded);
        let problem = &mut loaded.problem;
        if loaded.queries.len() > 1 {
            // One query that has the constructs of them all.
            let concepts = loaded.queries.iter().flat_map(|(query, _)| query.concepts());
            problem.query = Query::Satisfiable(problem.kb.terms.or(concepts));
        }
        let (format, logic) = (loaded.format.map_or("", Format::name), problem.logic_name());
        let constructs = Vec::from_iter(problem.constructs().keys().map(ToString::to_string));
        let back_ends = back_ends(problem);
        let text = if self.json {
            let describe = |fitness: &Fitness| match fitness {
                Ok(reservation) => json!({"decides": true, "reason": reservation.as_ref().map(ToString::to_string)}),
                Err(refusal) => json!({"decides": false, "reason": refusal.to_string()}),
            };
            let back_ends = Map::from_iter(back_ends.iter().map(|(name, fit)| (name.to_string(), describe(fit))));
            let counts = Map::from_iter(counts.map(|(name, count)| (name.replace(' ', "_"), Value::from(count))));
            let object = json!({
                "version": 1, "format": format, "counts": counts, "logic": logic, "constructs": constructs,
                "back_ends": back_ends,
            });
            format!("{object}\n")
        } else {
            let mut rows = vec![("format", format.to_owned())];
            rows.extend(counts.map(|(name, count)| (name, count.to_string())));
            rows.push(("logic", logic));
            rows.extend(
                constructs.into_iter().enumerate().map(|(i, row)| (if i == 0 { "beyond ALC" } else { "" }, row)),
            );
            rows.extend([("", String::new()), ("back end", "takes it?".into())]);
            rows.extend(back_ends.map(|(name, fitness)| match fitness {
                Ok(None) => (name, "yes".into()),
                Ok(Some(reservation)) => (name, format!("in part: {}", reservation.message)),
                Err(refusal) if refusal.line > 0 => (name, format!("no: {} (line {})", refusal.message, refusal.line)),
                Err(refusal) => (name, format!("no: {}", refusal.message)),
            }));
            rows.iter().map(|(name, value)| format!("{name:<17}{value}").trim_end().to_owned() + "\n").collect()
        };
        self.destination.write(&text).map(|()| Exit::Done)
    }
}

fn counts(loaded: &Loaded) -> [(&'static str, usize); 10] {
    let (kb, terms) = (&loaded.problem.kb, &loaded.problem.kb.terms);
    let (mut assertions, mut class_axioms) = (0, 0);
    for axiom in kb.axioms() {
        let mut only_concepts = true;
        axiom.for_each_symbol(|symbol| only_concepts &= matches!(symbol, Symbol::Concept(_)));
        assertions += usize::from(axiom.is_assertion());
        class_axioms += usize::from(only_concepts);
    }
    [
        ("classes", terms.classes.len()),
        // The top and bottom properties are always there.
        ("roles", terms.roles.len() - 2),
        ("data properties", terms.data_properties.len() - 2),
        ("individuals", terms.individuals.len()),
        ("axioms", kb.statements.len()),
        ("class axioms", class_axioms),
        ("other axioms", kb.statements.len() - class_axioms - assertions),
        ("assertions", assertions),
        ("skipped", loaded.skipped),
        ("queries", loaded.queries.iter().filter(|(_, source)| source.line > 0).count()),
    ]
}

/// Each back end is really offered the problem, so this cannot drift from what it does.
fn back_ends(problem: &Problem) -> [(&'static str, Fitness); 6] {
    let mut no_time = dl_reasoner::Options::default();
    no_time.timeout = Some(Duration::ZERO);
    let mona = |translation| {
        let mut options = dl_to_mona::Options::default();
        options.translation = translation;
        dl_to_mona::translate(problem, &options).map(|_| None)
    };
    let tptp = |translation| {
        let mut options = dl_to_tptp::Options::default();
        options.translation = translation;
        dl_to_tptp::translate(problem, &options).map(|output| output.warnings.into_iter().next())
    };
    [
        ("builtin", dl_reasoner::check(problem, &no_time).map(|_| None)),
        ("hintikka", dl_check::hintikka(problem, &|| true).map(|_| None)),
        ("mona t1, t2, t2b", mona(dl_to_mona::Translation::T1)),
        ("mona t3", mona(dl_to_mona::Translation::T3)),
        ("tptp direct", tptp(dl_to_tptp::Translation::Direct)),
        ("tptp layered", tptp(dl_to_tptp::Translation::Layered)),
    ]
}
