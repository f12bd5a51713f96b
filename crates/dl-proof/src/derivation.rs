//! A proof for people: the steps that are axioms in their own right, and one line for each inference between them.

use dl_check::calculus::{self, Action, Clause, Literal, Term};
use dl_syntax::{Axiom, Terms};
use rustc_hash::FxHashMap;

use crate::steps::{Ledger, Reason, Stated, Step};
use crate::wording::Wording;

/// Lines, each after those that it follows from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// Those of the input, and the concepts that the lines add.
    pub terms: Terms,
    /// The last one is what was to be proved.
    pub lines: Vec<Line>,
}

/// One line of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// An axiom or rule of the input.
    Stated(Stated),
    /// If all of `given` hold, then one of `then` does. Mostly that is just one axiom; with none, it is a contradiction.
    Inferred {
        /// Assertions.
        given: Vec<Axiom>,
        /// Assertions, or one axiom.
        then: Vec<Axiom>,
        /// Positions of earlier lines.
        from: Vec<usize>,
        /// `counting` or `symmetry`, if that is how.
        argument: Option<&'static str>,
    },
}

/// What a literal of a step's refutation rests on.
#[derive(Clone, Default)]
struct Basis {
    /// These lines give the literal from these others.
    hypotheses: Vec<Literal>,
    lines: Vec<usize>,
    /// The lines that brought the hypotheses here from another element.
    behind: Vec<usize>,
}

struct Teller<'a> {
    ledger: &'a Ledger<'a>,
    wording: Wording<'a>,
    lines: Vec<Line>,
    by_clause: FxHashMap<Box<[Literal]>, usize>,
    by_place: FxHashMap<Stated, usize>,
    /// For each step, the lines that stand for it.
    support: FxHashMap<usize, Vec<usize>>,
}

fn set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// The derivation of the goals, each with the steps that together state it. `None` is a contradiction.
pub fn tell(ledger: &Ledger, goals: &[(Option<Axiom>, Vec<usize>)]) -> Derivation {
    let (lines, by_clause, by_place, support) = Default::default();
    let mut teller = Teller { ledger, wording: Wording::new(&ledger.classes), lines, by_clause, by_place, support };
    for step in ledger.needed(goals.iter().flat_map(|(_, roots)| roots).copied()) {
        let support = teller.step(&ledger.steps[step]);
        teller.support.insert(step, support);
    }
    let conclusions =
        Vec::from_iter(goals.iter().map(|(goal, roots)| teller.conclude(Vec::from_iter(goal.clone()), roots)));
    let first_goal = teller.lines.len();
    Derivation { terms: teller.wording.terms, lines: in_order([teller.lines, conclusions].concat(), first_goal) }
}

/// Clauses that differ only in what they call their one element are the same.
fn key(ledger: &Ledger, clause: &[Literal]) -> Box<[Literal]> {
    let plain = |t: Term| if matches!(t, Term::Individual(_) | Term::Value(_)) { t } else { Term::element(0) };
    ledger.classes.clause(clause.iter().map(|literal| literal.map(plain)))
}

/// The lines from `first_goal` on, each after what it needs and as late as it can be.
fn in_order(lines: Vec<Line>, first_goal: usize) -> Vec<Line> {
    let (mut position, mut ordered) = (vec![None; lines.len()], Vec::new());
    let mut stack = Vec::from_iter((first_goal..lines.len()).rev().map(|line| (line, false)));
    while let Some((index, is_ready)) = stack.pop() {
        let mut line = lines[index].clone();
        match &mut line {
            _ if position[index].is_some() => continue,
            Line::Inferred { from, .. } if !is_ready => {
                // A long argument comes first, so that an axiom stands next to its use.
                from.sort_by_key(|&earlier| matches!(lines[earlier], Line::Stated(_)));
                stack.push((index, true));
                stack.extend(from.iter().rev().map(|&earlier| (earlier, false)));
                continue;
            }
            Line::Inferred { from, .. } => *from = set(from.iter().filter_map(|&earlier| position[earlier]).collect()),
            Line::Stated(_) => {}
        }
        position[index] = Some(ordered.len());
        ordered.push(line);
    }
    ordered
}

impl Teller<'_> {
    /// The goal in the user's own form, in place of any line that says the same.
    fn conclude(&self, goal: Vec<Axiom>, roots: &[usize]) -> Line {
        let cited = set(roots.iter().flat_map(|root| &self.support[root]).copied().collect());
        let own = if let [root] = roots {
            self.by_clause.get(&key(self.ledger, &self.ledger.steps[*root].clause))
        } else {
            None
        };
        let same = cited.iter().find_map(|line| match &self.lines[*line] {
            Line::Inferred { given, then, from, argument }
                if own == Some(line) || given.is_empty() && *then == goal =>
            {
                Some((from.clone(), *argument))
            }
            _ => None,
        });
        let (from, argument) = same.unwrap_or((cited, None));
        Line::Inferred { given: Vec::new(), then: goal, from, argument }
    }

    fn step(&mut self, step: &Step) -> Vec<usize> {
        let cited = set(step.cited().flat_map(|earlier| &self.support[&earlier]).copied().collect());
        let (lines, argument) = match &step.reason {
            &Reason::Input(place) => {
                let line = *self.by_place.entry(place).or_insert(self.lines.len());
                self.lines.extend((line == self.lines.len()).then_some(Line::Stated(place)));
                if self.wording.fits(&step.clause) {
                    self.by_clause.entry(key(self.ledger, &step.clause)).or_insert(line);
                }
                return vec![line];
            }
            Reason::Schema(_) => return cited,
            Reason::Symmetric(_) => (cited, Some("symmetry")),
            Reason::Refutation(actions) if actions.iter().all(|action| matches!(action, Action::Propagate(_))) => {
                let lines = self.replay(step, actions).unwrap_or(cited);
                if lines.len() < 2 {
                    return lines;
                }
                (lines, None)
            }
            Reason::Refutation(actions) => {
                (cited, actions.iter().any(|action| matches!(action, Action::Count(_))).then_some("counting"))
            }
        };
        // Beside axioms, the likes of ∃r.C ⊑ ∃r.⊤ go without saying.
        if lines.is_empty() && argument.is_none() && step.clause.len() == 2 && !self.by_place.is_empty() {
            return lines;
        }
        self.infer(&step.clause, &lines, argument).map_or(lines, |line| vec![line])
    }

    /// A line for the clause, if it can be put as an axiom.
    fn infer(&mut self, clause: &[Literal], from: &[usize], argument: Option<&'static str>) -> Option<usize> {
        let (given, then) = self.wording.axioms(clause, argument == Some("counting"))?;
        let line = *self.by_clause.entry(key(self.ledger, clause)).or_insert(self.lines.len());
        self.lines.extend((line == self.lines.len()).then(|| Line::Inferred {
            given,
            then,
            from: from.to_vec(),
            argument,
        }));
        Some(line)
    }

    /// Follows the propagation, and gives a line to each literal that joins several. Returns what the conflict rests on.
    fn replay(&mut self, step: &Step, actions: &[Action]) -> Option<Vec<usize>> {
        let (ledger, classes) = (self.ledger, &self.ledger.classes);
        let assumed = step
            .clause
            .iter()
            .map(|&literal| (classes.canonical(!literal), Basis { hypotheses: vec![!literal], ..Basis::default() }));
        let mut known: FxHashMap<Literal, Basis> = assumed.chain([(Literal::TRUE, Basis::default())]).collect();
        for action in actions {
            let Action::Propagate(premise) = action else { return None };
            let (mut basis, mut open, mut is_schema) = (Basis::default(), None, false);
            for literal in calculus::clause(classes, premise, |earlier| &ledger.steps[earlier].clause)? {
                let Some(other) = known.get(&classes.canonical(!literal)) else {
                    open = Some(literal);
                    continue;
                };
                basis.hypotheses.extend(&other.hypotheses);
                basis.lines.extend(&other.lines);
                basis.behind.extend(&other.behind);
            }
            if let calculus::Premise::Use(earlier, _) = premise {
                basis.lines.extend(&self.support[earlier]);
                is_schema = matches!(ledger.steps[*earlier].reason, Reason::Schema(_));
            }
            let mut basis =
                Basis { hypotheses: set(basis.hypotheses), lines: set(basis.lines), behind: set(basis.behind) };
            let clause: Clause = basis.hypotheses.iter().map(|&literal| !literal).chain(open).collect();
            if !self.wording.fits(&clause) {
                basis.behind.append(&mut basis.lines);
                basis.hypotheses = Vec::from_iter(open);
            } else if basis.lines.len() > 1 && !is_schema {
                basis.lines = self.infer(&clause, &basis.lines, None).map_or(basis.lines, |line| vec![line]);
            }
            match open {
                Some(literal) => _ = known.entry(classes.canonical(literal)).or_insert(basis),
                None => return Some(set([basis.lines, basis.behind].concat())),
            }
        }
        None
    }
}
