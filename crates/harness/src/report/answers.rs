//! Sets of pairs, compared with known ones and with each other.

use std::cmp::Reverse;
use std::path::Path;

use indexmap::IndexMap;

use super::Table;
use super::scores::Scores;
use super::tables::{listing, text};
use crate::Result;
use crate::answer::{Answer, Difference};
use crate::folder::{Manifest, Results};
use crate::suite::Item;
use crate::worker::Measurement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grade {
    Equal,
    /// It only lacks pairs, and its solver does not claim to find all.
    Incomplete,
    /// It differs in any other way from the known answer.
    Wrong,
    /// The same from another solver's.
    Differs,
}

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub grade: Grade,
    /// `known`, or the solvers that gave the reference.
    against: String,
    difference: Difference,
}

/// Gives each answer its comparison. Where none is known, the reference is the complete answer that most of the other
/// solvers give.
pub(super) fn compare(folder: &Path, manifest: &Manifest, results: &mut Results) -> Result<()> {
    for (problem, item) in manifest.problems.iter().enumerate() {
        for solver in 0..manifest.solvers.len() {
            let Some(run @ Measurement { answer: Some(answer), .. }) = results.get(problem, solver) else { continue };
            let known = item.known.as_ref().map(|known| (&known.answer, "known".into()));
            let Some((reference, against)) = known.or_else(|| majority(manifest, results, problem, solver)) else {
                continue;
            };
            let difference = Difference::between(answer, reference, folder)?;
            let grade = match (difference.missing.count, difference.extra.count) {
                (0, 0) => Grade::Equal,
                (_, 0) if run.may_miss_pairs => Grade::Incomplete,
                _ if item.known.is_some() => Grade::Wrong,
                _ => Grade::Differs,
            };
            let run = results.get_mut(problem, solver).expect("it was found above");
            if grade == Grade::Incomplete && run.reason.is_empty() {
                run.reason = format!("it lacks {} of the pairs", difference.missing.count);
            }
            run.comparison = Some(Comparison { grade, against, difference });
        }
    }
    Ok(())
}

/// Of equally common answers, the solver's own is taken, so that one that stands alone is the one that differs.
fn majority<'a>(manifest: &Manifest, results: &'a Results, problem: usize, own: usize) -> Option<(&'a Answer, String)> {
    let mut givers: IndexMap<&str, (&Answer, Vec<&str>)> = IndexMap::new();
    for (solver, entrant) in manifest.solvers.iter().enumerate().filter(|&(solver, _)| solver != own) {
        if let Some(Measurement { answer: Some(answer), may_miss_pairs: false, .. }) = results.get(problem, solver) {
            givers.entry(&answer.sha256).or_insert((answer, Vec::new())).1.push(&entrant.name);
        }
    }
    let own = results.get(problem, own)?.answer.as_ref();
    let best = givers.into_values().min_by_key(|(answer, names)| (Reverse(names.len()), Some(*answer) != own));
    best.map(|(answer, names)| (answer, names.join(" ")))
}

/// The columns that `runs.csv` has for these tasks alone.
pub(super) const COLUMNS: [&str; 6] = ["pairs", "answer", "against", "missing", "extra", "file"];

pub(super) fn cells(run: &Measurement) -> [String; 6] {
    let word = match run.comparison.as_ref().map(|comparison| comparison.grade) {
        Some(Grade::Equal) => "equal",
        Some(Grade::Incomplete) => "incomplete",
        Some(Grade::Wrong) => "wrong",
        Some(Grade::Differs) => "differs",
        None if run.answer.is_some() => "unchecked",
        None => "",
    };
    let comparison = run.comparison.as_ref();
    [
        text(run.answer.as_ref().and_then(|answer| answer.pairs)),
        word.into(),
        text(comparison.map(|comparison| &comparison.against)),
        text(comparison.map(|comparison| comparison.difference.missing.count)),
        text(comparison.map(|comparison| comparison.difference.extra.count)),
        text(run.answer.as_ref().map(|answer| answer.file().display().to_string())),
    ]
}

/// Each run's answer, time and memory.
pub(super) fn table(scores: &Scores) -> Table {
    let columns = "ontology solver status answer against pairs missing extra wall_s peak_mib";
    let mut table = Table::new("answers", "Answers", columns.split(' '));
    table.text_columns = 5;
    table.note =
        "An incomplete answer lacks pairs that its solver does not claim to find; it does not count as solved.".into();
    for (item, solver, run) in scores.runs().filter(|_| !scores.manifest.task.is_check()) {
        let [pairs, word, against, missing, extra, _] = cells(run);
        let mut row = vec![item.id.clone(), scores.name(solver).into(), scores.word(run.status).into()];
        row.extend([
            word,
            against,
            pairs,
            missing,
            extra,
            format!("{:.3}", run.wall_s),
            format!("{:.1}", run.peak_mib),
        ]);
        table.rows.push(row);
    }
    table
}

/// The answers of one grade, with a pair of each kind as an example.
pub(super) fn differences(scores: &Scores, name: &'static str, title: &str, grade: Grade) -> Table {
    let mut table =
        listing(name, title, ["ontology", "solver", "against", "missing", "extra", "first_missing", "first_extra"]);
    let row = |(item, solver, run): (&Item, usize, &Measurement)| {
        let Comparison { against, difference: Difference { missing, extra }, .. } =
            run.comparison.clone().filter(|comparison| comparison.grade == grade)?;
        let counts = [missing.count, extra.count].map(|count| count.to_string());
        let start = [item.id.clone(), scores.name(solver).into(), against];
        Some(start.into_iter().chain(counts).chain([missing.example, extra.example]).collect())
    };
    table.rows = scores.runs().filter_map(row).collect();
    table
}
