//! Proves goals from the input: from all of it while that is quick, and otherwise from a justification.

use dl_check::calculus::{Classes, Clause, Literal, Premise, Reading};
use dl_reasoner::parts::Budget;
use dl_reasoner::{Justification, Options, justify_all};
use dl_syntax::{KnowledgeBase, Query};

use crate::NoProof;
use crate::search::{Search, Stop};
use crate::steps::{Ledger, Reason, Stated, Step};
use crate::theory::Theory;

/// The work for one goal on the whole input, before the reasoner is asked which axioms matter.
const FIRST_WORK: u64 = 300_000;
/// With more clauses than this, the search may pass over a proof that it finds in a justification.
const FEW_CLAUSES: usize = 30;

pub struct Prover<'a> {
    kb: &'a KnowledgeBase,
    pub reading: Reading,
    /// Its first steps are the clauses of the input.
    pub ledger: Ledger<'a>,
    pub stated: usize,
    options: Options,
    budget: Budget,
}

/// For each of its clauses, the step that states it.
pub type Outcome = Result<Vec<usize>, NoProof>;

impl<'a> Prover<'a> {
    pub fn new(kb: &'a KnowledgeBase, options: &Options) -> Self {
        let (budget, mut classes, mut steps) = (Budget::new(options), Classes::new(&kb.terms), Vec::new());
        let reading = Reading::new(&mut classes);
        let mut state = |clauses: Vec<Clause>, place| {
            steps.extend(clauses.into_iter().map(|clause| Step { clause, reason: Reason::Input(place) }))
        };
        kb.axioms().enumerate().for_each(|(i, axiom)| state(reading.axiom(&mut classes, axiom), Stated::Axiom(i)));
        kb.rules
            .iter()
            .enumerate()
            .for_each(|(i, rule)| state(reading.rule(&mut classes, rule).unwrap_or_default(), Stated::Rule(i)));
        Self { kb, reading, stated: steps.len(), ledger: Ledger { classes, steps }, options: options.clone(), budget }
    }

    /// Proves each query. With several, the assertions are left to those that turn out to need them.
    pub fn prove(&mut self, queries: &[Query]) -> Vec<Outcome> {
        let goals = Vec::from_iter(queries.iter().map(|query| self.reading.goals(&mut self.ledger.classes, query)));
        let (is_single, all) = (queries.len() == 1, Vec::from_iter(0..self.stated));
        let mut outcomes = self.search(&all, &goals, is_single, if self.stated > 1 { FIRST_WORK } else { u64::MAX });
        let is_exhaustive = is_single && self.stated <= FEW_CLAUSES;
        let is_open = |outcome: &Result<Option<_>, Stop>| {
            matches!(outcome, Err(Stop::Effort)) || !is_exhaustive && matches!(outcome, Ok(None))
        };
        let open = Vec::from_iter((0..queries.len()).filter(|&i| is_open(&outcomes[i])));
        if !open.is_empty() {
            let mut options = self.options.clone();
            options.timeout = self.budget.time_left();
            let justifications =
                justify_all(self.kb, &Vec::from_iter(open.iter().map(|&i| queries[i].clone())), &options, None);
            for (i, justification) in open.into_iter().zip(justifications) {
                if let Err(limit) = self.budget.look() {
                    outcomes[i] = Err(Stop::Limit(limit));
                    continue;
                }
                let steps = match justification {
                    Ok(Some(justification)) => self.steps_of(&justification),
                    Ok(None) => Vec::new(),
                    Err(_) => all.clone(),
                };
                outcomes[i] = self.search(&steps, &goals[i..=i], true, u64::MAX).remove(0);
            }
        }
        let outcome = |outcome| match outcome {
            Ok(Some(steps)) => Ok(steps),
            Ok(None) | Err(Stop::Effort) => Err(NoProof::Beyond),
            Err(Stop::Limit(limit)) => Err(NoProof::Limit(limit)),
        };
        outcomes.into_iter().map(outcome).collect()
    }

    fn steps_of(&self, justification: &Justification) -> Vec<usize> {
        let places = justification
            .statements
            .iter()
            .map(|&i| Stated::Axiom(i))
            .chain(justification.rules.iter().map(|&i| Stated::Rule(i)));
        let until = |is_before: &dyn Fn(Stated) -> bool| {
            self.ledger.steps.partition_point(|step| matches!(step.reason, Reason::Input(place) if is_before(place)))
        };
        places.flat_map(|place| until(&|other| other < place)..until(&|other| other <= place)).collect()
    }

    fn search(
        &mut self,
        steps: &[usize],
        goals: &[Vec<Clause>],
        uses_assertions: bool,
        work: u64,
    ) -> Vec<Result<Option<Vec<usize>>, Stop>> {
        let ledger =
            std::mem::replace(&mut self.ledger, Ledger { classes: Classes::new(&self.kb.terms), steps: Vec::new() });
        let asked: Vec<Literal> = goals.iter().flatten().flatten().copied().collect();
        let mut search = Search::new(Theory::new(ledger, steps, &asked), &self.budget, uses_assertions);
        let mut prove = |goal: &Clause| {
            Ok(if let Some(Premise::Use(step, _)) = search.prove(goal, work)? { Some(step) } else { None })
        };
        let outcomes = goals.iter().map(|clauses| clauses.iter().map(&mut prove).collect()).collect();
        self.ledger = search.theory.ledger;
        outcomes
    }
}
