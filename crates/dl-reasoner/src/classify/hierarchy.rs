//! The subsumers of every class: by saturation, and by search where that leaves a choice open.

use std::sync::atomic::{AtomicUsize, Ordering};

use dl_syntax::{ClassId, KnowledgeBase};

use super::saturation::Saturation;
use super::{Doubt, Row, in_parallel};
use crate::budget::Budget;
use crate::check::Constructs;
use crate::formula::{Lit, Node};
use crate::search::Search;
use crate::theory::{Purpose, Theory, compile};
use crate::{Optimisation, Options, Progress, Unknown};

/// Fewer classes than this are not worth a thread.
const CLASSES_PER_THREAD: usize = 64;

struct Worker<'a> {
    theory: &'a Theory,
    options: &'a Options,
    budget: Budget,
    saturation: Option<Saturation<'a>>,
    /// Made when first needed: most ontologies are Horn.
    search: Option<Search>,
}

/// A row for each of the first `classes` names, and a last one for ⊤. If ⊤ is unsatisfiable, only that row.
pub fn rows(
    kb: &KnowledgeBase,
    constructs: &Constructs,
    classes: usize,
    options: &Options,
    budget: &Budget,
) -> Vec<Row> {
    let names: Vec<ClassId> = (0..classes).map(ClassId::from).collect();
    let mut theory = compile(kb, constructs, Purpose::Classify(&names), options);
    let mut first = Worker::new(&theory, options, budget, None);
    let top = first.row(Lit::TRUE);
    if top.unsatisfiable {
        return vec![top];
    }
    let mut search = first.search;
    for lit in top.supers.iter().map(|class| theory.roots[class.index()]).collect::<Vec<_>>() {
        [&mut theory]
            .into_iter()
            .chain(search.as_mut().map(|s| &mut s.theory))
            .for_each(|theory| theory.learn([], lit));
    }

    let (search, finished) = (std::sync::Mutex::new(search), AtomicUsize::new(0));
    let worker = |budget: Budget| Worker::new(&theory, options, &budget, search.lock().ok().and_then(|mut s| s.take()));
    let mut rows = in_parallel(classes, classes / CLASSES_PER_THREAD, options, budget, worker, |worker, class| {
        let row = worker.row(theory.roots[class]);
        if let Some(report) = &options.progress {
            report(Progress { done: finished.fetch_add(1, Ordering::Relaxed) as u64 + 1, total: Some(classes as u64) });
        }
        row
    });
    rows.push(top);
    rows
}

impl<'a> Worker<'a> {
    fn new(theory: &'a Theory, options: &'a Options, budget: &Budget, search: Option<Search>) -> Self {
        let saturation = options.uses(Optimisation::Saturation).then(|| Saturation::new(theory, budget));
        Self { theory, options, budget: budget.clone(), saturation, search }
    }

    fn row(&mut self, class: Lit) -> Row {
        let (mut known, mut candidates) = (vec![class], None);
        let satisfiable = self.subsumers(class, &mut known, &mut candidates);
        let names = |lits: Vec<Lit>| {
            let mut names: Vec<ClassId> =
                lits.into_iter().filter(|&lit| lit != class).filter_map(|lit| self.theory.root_class(lit)).collect();
            names.sort_unstable();
            names
        };
        Row {
            unsatisfiable: satisfiable == Ok(false),
            supers: names(known),
            doubt: satisfiable.err().map(|reason| Doubt { reason, candidates: candidates.map(names) }),
        }
    }

    /// Whether the class is satisfiable. Adds its subsumers to `known`; if cut short, the others are `candidates`.
    fn subsumers(
        &mut self,
        class: Lit,
        known: &mut Vec<Lit>,
        candidates: &mut Option<Vec<Lit>>,
    ) -> Result<bool, Unknown> {
        let theory = self.theory;
        if let Some(saturation) = &mut self.saturation {
            let context = saturation.saturate(class)?;
            let is_name =
                |lit: &Lit| lit.is_positive() && matches!(theory.formulas[*lit], Node::Class(_) | Node::Trigger(_));
            *known = context.lits.iter().copied().filter(is_name).collect();
            // Whether the individuals can exist at all is settled once, with ⊤.
            if context.unsatisfiable || !context.open && (class != Lit::TRUE || theory.individuals.is_empty()) {
                return Ok(!context.unsatisfiable);
            }
        }
        let search = self.search.get_or_insert_with(|| Search::new(theory.clone(), self.options, &self.budget));
        let Some(instance) = search.decide(known.clone())? else { return Ok(false) };
        known.sort_unstable();
        let label = search.states[instance].label.lits.iter().copied();
        let candidates = candidates.insert(
            label.filter(|l| search.theory.root_class(*l).is_some() && known.binary_search(l).is_err()).collect(),
        );
        // One test refutes some of the candidates or proves them all.
        while !candidates.is_empty() {
            let not_all = !search.theory.formulas.and(candidates.iter().copied());
            match search.decide([&known[..], &[not_all]].concat())? {
                Some(instance) => candidates.retain(|&lit| search.states[instance].label.contains(lit)),
                None => known.append(candidates),
            }
        }
        Ok(true)
    }
}
