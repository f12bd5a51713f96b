//! Symmetry breaking within one state, for a SAT call that has become hard.
//!
//! The call asks only whether some clauses have a model, and any model will do. So every atom is free here, a
//! restriction as much as a name, whatever the logic. The added clauses are no consequences, and stay in a solver of
//! their own: all that comes back is that there is no model, or one to try.

use batsat::{Lit as SatLit, SolverInterface, SolverOpts, lbool};
use dl_prepare::symmetry::{ClausalForm, Effort, Junctions, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Budget;
use crate::formula::{Formulas, Lit, Node};
use crate::sat::Limits;
use crate::theory::{Theory, Watch};

/// The work allowed for each literal of the clauses. There may be a round for each leader.
const WORK_PER_LITERAL: usize = 4000;
/// Likewise to make the clauses, for each node and rule.
const WORK_PER_NODE: usize = 400;

impl Junctions for Formulas {
    type Part = Lit;

    fn shape(&self, lit: Lit) -> Shape<Lit> {
        match self[lit] {
            Node::And(_) | Node::True if lit.is_positive() => Shape::And,
            Node::And(_) | Node::True => Shape::Or,
            _ => Shape::Atom(lit.positive(), lit.is_positive()),
        }
    }

    fn operands(&self, lit: Lit) -> impl Iterator<Item = Lit> {
        self[lit].operands().iter().map(move |operand| operand.signed_as(lit))
    }
}

#[derive(Clone)]
pub enum Outcome {
    /// There is no symmetry to break.
    Useless,
    /// The conflicts ran out.
    Open,
    Refuted,
    /// A literal for each atom.
    Model(Vec<Lit>),
}

pub enum Fixing {
    Done(Outcome),
    /// The clauses with their symmetries broken, and the solver's literal for each atom.
    Solving(Box<batsat::Solver<Limits>>, Vec<(SatLit, Lit)>),
}

impl Fixing {
    /// For a label that holds the `given` literals, and takes a side on each cut.
    pub fn new(theory: &Theory, given: &[Lit], cuts: &[Lit], budget: &Budget) -> Self {
        let stop = || budget.look().is_err();
        let mut effort = Effort::new(WORK_PER_NODE * (theory.formulas.len() + theory.rules().all().len()));
        (effort.permutations, effort.stop) = (false, &stop);
        let Some(form) = clauses(theory, given, cuts, &mut effort) else { return Self::Done(Outcome::Useless) };
        effort.work = WORK_PER_LITERAL * form.cnf.size();
        let found = form.cnf.break_symmetries(effort);
        if found.leaders == 0 {
            return Self::Done(Outcome::Useless);
        } else if found.refuted {
            return Self::Done(Outcome::Refuted);
        }

        let mut solver = Box::new(batsat::Solver::new(SolverOpts::default(), Limits::default()));
        let sat_lit = |solver: &mut batsat::Solver<Limits>, literal: i32| {
            SatLit::new(solver.var_of_int(literal.unsigned_abs()), literal > 0)
        };
        let steps = found.steps.iter().map(|step| step.clause().to_vec());
        for clause in steps.chain(form.cnf.clauses().map(Vec::from_iter)) {
            let mut clause = clause.into_iter().map(|literal| sat_lit(&mut solver, literal)).collect();
            solver.add_clause_reuse(&mut clause);
        }
        let atoms = form.atoms().map(|(variable, atom)| (sat_lit(&mut solver, variable), atom)).collect();
        Self::Solving(solver, atoms)
    }

    /// Goes on for so many conflicts.
    pub fn solve(&mut self, conflicts: u64, budget: &Budget) -> Outcome {
        let (solver, atoms) = match self {
            Self::Done(outcome) => return outcome.clone(),
            Self::Solving(solver, atoms) => (solver, atoms),
        };
        *solver.cb_mut() = Limits::conflicts(budget, conflicts);
        let result = solver.solve_limited(&[]);
        if result == lbool::TRUE {
            let signed = |&(own, atom): &(SatLit, Lit)| if solver.value_lit(own) == lbool::TRUE { atom } else { !atom };
            Outcome::Model(atoms.iter().map(signed).collect())
        } else if result == lbool::FALSE {
            Outcome::Refuted
        } else {
            Outcome::Open
        }
    }
}

/// The given literals and the rules that they may come to fire. The state's solver also holds those of other states.
fn clauses<'a>(
    theory: &'a Theory,
    given: &[Lit],
    cuts: &[Lit],
    effort: &mut Effort<'_>,
) -> Option<ClausalForm<'a, Formulas>> {
    let (formulas, rules) = (&theory.formulas, theory.rules());
    let mut form = ClausalForm::new(formulas);
    let mut pending = [rules.globals(), given].concat();
    pending.iter().try_for_each(|&lit| form.require([lit], effort))?;
    pending.extend(cuts.iter().flat_map(|&cut| [cut, !cut]));
    let mut reached = FxHashSet::from_iter([Lit::TRUE, Lit::FALSE]);
    let mut lists = FxHashMap::default();
    while let Some(lit) = pending.pop() {
        if !reached.insert(lit) {
            continue;
        }
        if let Node::And(_) = formulas[lit] {
            pending.extend(formulas.operands(lit));
        }
        let watches = rules.watching(lit);
        for watch in watches.rules.iter().chain(&watches.nogoods) {
            // A junction fires a rule only where a label holds it, which is less than being true.
            let may_hold =
                |lit: Lit| (reached.contains(&lit) || theory.is_fact(lit)) && !matches!(formulas[lit], Node::And(_));
            if !may_hold(lit) || !rules.fires(watch, may_hold) {
                continue;
            }
            let unfired = |watch: &Watch| rules.all()[watch.rule as usize].triggers.iter().map(|&trigger| !trigger);
            if let Some(list) = theory.coded_list(watch.head) {
                // Codes tell the members of a disjoint list apart, and so hide their symmetry. Pairs do not.
                let members: &mut Vec<&Watch> = lists.entry(list).or_default();
                for other in members.iter().filter(|other| other.head != watch.head) {
                    form.require(unfired(watch).chain(unfired(other)), effort)?;
                }
                members.push(watch);
            } else {
                form.require(unfired(watch).chain([watch.head]), effort)?;
                pending.push(watch.head);
            }
        }
    }
    Some(form)
}
