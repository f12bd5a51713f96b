//! Classification: every subsumption between class names.

mod bounds;
mod doubt;
mod hierarchy;
mod saturation;
mod taxonomy;

use std::sync::atomic::{AtomicUsize, Ordering};

use dl_prepare::check_global_restrictions;
use dl_syntax::{
    Axiom, ClassId, Concept, ConceptId, Construct, Diagnostic, KnowledgeBase, Problem, Query, Role, Verdict,
};

use self::bounds::{Side, bound};
use self::doubt::Doubts;
pub use self::taxonomy::{Group, Open, Taxonomy};
use crate::budget::Budget;
use crate::check::{admit, decide};
use crate::{Options, Prover, Unknown};

/// Neighbouring classes share most of their work, so each thread takes few, long runs of them.
const RUNS_PER_THREAD: usize = 8;

/// What is known of one class.
#[derive(Clone, Debug, Default)]
struct Row {
    unsatisfiable: bool,
    /// Sorted, without the class itself.
    supers: Vec<ClassId>,
    doubt: Option<Doubt>,
}

#[derive(Clone, Debug)]
struct Doubt {
    reason: Unknown,
    /// `None` if even satisfiability is in doubt.
    candidates: Option<Vec<ClassId>>,
}

/// Computes the hierarchy of all class names. What the reasoner cannot decide goes to `prover`, and what is then
/// still open is listed in the result.
///
/// # Errors
///
/// Refuses what breaks OWL 2's global restrictions.
pub fn classify(kb: &KnowledgeBase, options: &Options, prover: Option<&dyn Prover>) -> Result<Taxonomy, Diagnostic> {
    let budget = Budget::new(options);
    let mut problem = Problem::new(kb.clone(), Query::Consistent);
    let names = kb.terms.classes.ids().map(|class| problem.kb.terms.add(Concept::Name(class)));
    let concepts: Vec<ConceptId> = names.chain([ConceptId::TOP]).collect();

    // Unless a concept can reach the individuals, or they every element, they decide only whether there is a model.
    let (mut consistent, apart) =
        (Ok(true), |axiom: &Axiom| axiom.is_assertion() || matches!(axiom, Axiom::HasKey(..)));
    if kb.axioms().any(apart) {
        // Editors write r ⊑ ⊤ for a role without parents.
        problem.kb.statements.retain(|statement| !matches!(statement.axiom, Axiom::SubRole(_, Role::TOP)));
        let has_top_role = problem.constructs().contains_key(&Construct::TopRole);
        let statements = std::mem::take(&mut problem.kb.statements);
        problem.kb.statements = statements.iter().filter(|statement| !apart(&statement.axiom)).cloned().collect();
        let reaching = has_top_role || problem.constructs().contains_key(&Construct::Nominal);
        let terminology = std::mem::replace(&mut problem.kb.statements, statements);
        if !reaching {
            consistent = consistency(&problem, options, &budget, prover)?;
            problem.kb.statements = terminology;
        }
    }
    if consistent == Ok(false) {
        return Ok(Taxonomy::inconsistent());
    }

    let classes = kb.terms.classes.len();
    let mut rows = match native_rows(&problem, classes, options, &budget) {
        Ok(rows) => rows,
        Err(_) => bounded_rows(&problem, &concepts, options, &budget)?,
    };
    if let Some(prover) = prover.filter(|_| rows.iter().any(|row| row.doubt.is_some())) {
        Doubts::new(&problem.kb, &concepts).resolve(&mut rows, prover, options, &budget);
    }
    Ok(match rows.last() {
        Some(Row { unsatisfiable: true, .. }) => Taxonomy::inconsistent(),
        Some(&Row { doubt: Some(Doubt { reason, candidates: None }), .. }) => Taxonomy::new(rows, Err(reason)),
        _ => Taxonomy::new(rows, consistent),
    })
}

fn consistency(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    prover: Option<&dyn Prover>,
) -> Result<Result<bool, Unknown>, Diagnostic> {
    check_global_restrictions(problem)?;
    let mut verdict = decide(problem, options, budget, None);
    for (side, telling) in [(Side::Weaker, Verdict::Unsatisfiable), (Side::Stronger, Verdict::Satisfiable)] {
        if verdict == Err(Unknown::Unsupported)
            && decide(&admissible(problem, side).0, options, budget, None) == Ok(telling)
        {
            verdict = Ok(telling);
        }
    }
    let asked = verdict.or_else(|reason| prover.and_then(|p| p.decide(problem, budget.prover_timeout())).ok_or(reason));
    Ok(asked.map(|verdict| verdict == Verdict::Satisfiable))
}

fn native_rows(problem: &Problem, classes: usize, options: &Options, budget: &Budget) -> Result<Vec<Row>, Diagnostic> {
    let (admitted, constructs) = admit(problem)?;
    Ok(hierarchy::rows(&admitted.kb, &constructs, classes, options, budget))
}

/// A bound that the reasoner admits. Data is given up only if it must be.
fn admissible(problem: &Problem, side: Side) -> (Problem, Vec<bool>) {
    Some(bound(problem, side, false))
        .filter(|(bound, _)| admit(bound).is_ok())
        .unwrap_or_else(|| bound(problem, side, true))
}

/// The rows of the weaker axioms, in doubt where a changed axiom is in the module and the stronger ones differ.
fn bounded_rows(
    problem: &Problem,
    concepts: &[ConceptId],
    options: &Options,
    budget: &Budget,
) -> Result<Vec<Row>, Diagnostic> {
    check_global_restrictions(problem)?;
    let classes = concepts.len() - 1;
    let (weaker, changed) = admissible(problem, Side::Weaker);
    let mut rows = native_rows(&weaker, classes, options, budget)?;
    if rows.last().is_some_and(|top| top.unsatisfiable) {
        return Ok(rows);
    }
    let mut upper = native_rows(&admissible(problem, Side::Stronger).0, classes, options, budget)?;
    upper.resize(rows.len(), Row { unsatisfiable: true, ..Row::default() });
    let doubts = Doubts::new(&problem.kb, concepts);
    for (index, (row, upper)) in rows.iter_mut().zip(upper).enumerate().filter(|(_, (row, _))| !row.unsatisfiable) {
        let bounded = !upper.unsatisfiable && upper.doubt.is_none();
        let more = |class: &ClassId| row.supers.binary_search(class).is_err();
        let candidates: Option<Vec<ClassId>> = bounded.then(|| upper.supers.into_iter().filter(more).collect());
        if candidates.as_ref().is_some_and(Vec::is_empty) {
            row.doubt = None;
        } else if doubts.module(index).into_iter().any(|position| changed[position]) {
            row.doubt = Some(Doubt { reason: row.doubt.take().map_or(Unknown::Unsupported, |d| d.reason), candidates });
        }
    }
    Ok(rows)
}

/// `task` for each of `0..count`, in order, on at most `useful` threads that each have a state of their own.
fn in_parallel<State, T: Send>(
    count: usize,
    useful: usize,
    options: &Options,
    budget: &Budget,
    state: impl Fn(Budget) -> State + Sync,
    task: impl Fn(&mut State, usize) -> T + Sync,
) -> Vec<T> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads =
        if useful < 2 { 1 } else { Some(options.jobs).filter(|&jobs| jobs > 0).unwrap_or_else(cores).min(useful) };
    let (run, next) = (count.div_ceil(threads * RUNS_PER_THREAD).max(1), AtomicUsize::new(0));
    let work = |budget: Budget| {
        let (mut state, mut results) = (state(budget), Vec::new());
        while let Some(start) = Some(next.fetch_add(run, Ordering::Relaxed)).filter(|&start| start < count) {
            results.extend((start..count.min(start + run)).map(|index| (index, task(&mut state, index))));
        }
        results
    };
    let mut results = std::thread::scope(|scope| {
        let helpers: Vec<_> = (1..threads).map(|_| budget.clone()).map(|budget| scope.spawn(|| work(budget))).collect();
        let mut results = work(budget.clone());
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
