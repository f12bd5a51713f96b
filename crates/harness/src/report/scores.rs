//! What counts as solved, and the measures built on that.

use std::ops::Range;

use dl_provers::Status;

use crate::folder::{Manifest, Results};
use crate::schedule;
use crate::suite::Item;
use crate::worker::Measurement;

pub(super) struct Scores<'a> {
    pub manifest: &'a Manifest,
    pub results: &'a Results,
    /// The time limit that is scored, in seconds.
    pub timeout: f64,
}

/// A row of Figure 1: a family, or the single problems of a suite.
pub(super) struct Group<'a> {
    pub name: &'a str,
    pub problems: Range<usize>,
}

impl<'a> Scores<'a> {
    pub fn solvers(&self) -> Range<usize> {
        0..self.manifest.solvers.len()
    }

    pub fn name(&self, solver: usize) -> &'a str {
        &self.manifest.solvers[solver].name
    }

    /// Where the answers are pairs, a verdict is about the ontology.
    pub fn word(&self, status: Status) -> &'static str {
        match status {
            Status::Satisfiable if !self.manifest.task.is_check() => "consistent",
            Status::Unsatisfiable if !self.manifest.task.is_check() => "inconsistent",
            _ => status.name(),
        }
    }

    pub fn problems(&self) -> Range<usize> {
        0..self.manifest.problems.len()
    }

    /// Every stored run, with its problem and solver.
    pub fn runs(&self) -> impl Iterator<Item = (&'a Item, usize, &'a Measurement)> {
        self.problems().flat_map(|problem| self.runs_of(problem))
    }

    pub fn runs_of(&self, problem: usize) -> impl Iterator<Item = (&'a Item, usize, &'a Measurement)> {
        let item = &self.manifest.problems[problem];
        self.solvers().filter_map(move |solver| Some((item, solver, self.results.get(problem, solver)?)))
    }

    /// The wall time of a right answer.
    pub fn time(&self, problem: usize, solver: usize) -> Option<f64> {
        let run = self.results.get(problem, solver)?;
        self.manifest.problems[problem].is_solved_by(run).then_some(run.wall_s)
    }

    /// The time of the virtual best solver.
    pub fn best_time(&self, problem: usize) -> Option<f64> {
        self.solvers().filter_map(|solver| self.time(problem, solver)).min_by(f64::total_cmp)
    }

    /// The mean time over all problems, with twice the limit for each that is not solved.
    pub fn par2(&self, time: impl Fn(usize) -> Option<f64>) -> f64 {
        let total: f64 = self.problems().map(|problem| time(problem).unwrap_or(2.0 * self.timeout)).sum();
        total / self.problems().len() as f64
    }

    /// The index before the family's first failure.
    pub fn last_solved(&self, family: &Group, solver: usize) -> usize {
        let solved = family.problems.clone().take_while(|&problem| self.time(problem, solver).is_some());
        solved.last().and_then(|problem| self.manifest.problems[problem].index).unwrap_or(0)
    }

    pub fn families(&self) -> Vec<Group<'a>> {
        let problems = &self.manifest.problems;
        let families = schedule::families(problems).filter(|family| problems[family.start].index.is_some());
        families.map(|family| Group { name: &problems[family.start].family, problems: family }).collect()
    }

    pub fn singles(&self) -> Vec<Group<'a>> {
        let (mut groups, mut start) = (Vec::new(), 0);
        for chunk in
            self.manifest.problems.chunk_by(|a, b| (a.suite, a.index.is_some()) == (b.suite, b.index.is_some()))
        {
            if chunk[0].index.is_none() {
                groups.push(Group { name: &chunk[0].family, problems: start..start + chunk.len() });
            }
            start += chunk.len();
        }
        groups
    }

    /// Says so if runs are missing, since they count as failures.
    pub fn caveat(&self) -> String {
        match schedule::pending(self.manifest, self.results, &Vec::from_iter(self.solvers()), false).len() {
            0 => String::new(),
            count => {
                format!("\nUnfinished: {count} families or problems still wait for a solver, and count as failed.")
            }
        }
    }
}
