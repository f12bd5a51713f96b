//! The axioms as schemas over marks, each with the premise that proves its instances.
//!
//! As in a hypertableau, a left side is *noticed* wherever it holds and never guessed, so Horn input needs no choice.

use dl_check::calculus::{Action, Atom, Class, Literal, Node, Premise, Property, Sort, Term, implies};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::marks::{Fact, Kind, Mark, Marks, Signed};
use crate::roles::Roles;
use crate::steps::Ledger;

/// The parent in a label of a successor, and the variable of a schema.
pub const X: Term = Term::element(0);
/// Past so many datatypes, they are not compared pair by pair.
const MAX_DATATYPES: usize = 300;

/// A clause that is true, with the reason.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub facts: Vec<Signed>,
    pub premise: Option<Premise>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Trigger {
    Member(Mark),
    Edge(Property),
    /// Being this constant.
    Same(Term),
    Every(Sort),
}

/// How the complement of a class can be noticed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Notice {
    Never,
    ByNeighbours,
    Locally,
}

pub struct Theory<'a> {
    pub ledger: Ledger<'a>,
    pub marks: Marks,
    pub roles: Roles,
    /// Each with the fact whose variables it shares.
    pub schemas: FxHashMap<Trigger, Vec<(Fact, Lemma)>>,
    pub assertions: Vec<Lemma>,
    /// Keys and rules.
    pub rules: Vec<Lemma>,
    pub constants: Vec<Term>,
    pub datatypes: Vec<Class>,
    pub top_role: Option<Property>,
    /// By node, for the class and for its complement.
    notices: Vec<[Notice; 2]>,
    guarded: FxHashSet<(Class, Sort)>,
    unguarded: Vec<(Class, Sort)>,
}

impl<'a> Theory<'a> {
    /// The theory of these steps. The goals say what else it must know of.
    pub fn new(ledger: Ledger<'a>, steps: &[usize], goals: &[Literal]) -> Self {
        let (marks, roles, schemas, assertions, rules, constants, datatypes, notices, guarded, unguarded) =
            Default::default();
        let mut theory = Self {
            ledger,
            marks,
            roles,
            schemas,
            assertions,
            rules,
            constants,
            datatypes,
            top_role: None,
            notices,
            guarded,
            unguarded,
        };
        let clauses = Vec::from_iter(
            steps.iter().map(|&step| (theory.ledger.steps[step].clause.clone(), Premise::Use(step, vec![]))),
        );
        let properties = theory.survey(clauses.iter().flat_map(|(clause, _)| clause).chain(goals));
        let others =
            Vec::from_iter(clauses.iter().filter(|(clause, premise)| !theory.roles.add(clause, Some(premise))));
        theory.add_built_in(&properties);
        theory.roles.close(&properties);
        others.into_iter().for_each(|(clause, premise)| theory.add_clause(clause, Some(premise.clone())));
        goals.iter().for_each(|&literal| theory.watch(!literal));
        while let Some((class, sort)) = theory.unguarded.pop() {
            theory.add_guard(class, sort);
        }
        theory
    }

    /// Notes the constants and datatypes that the literals use and how each class is noticed. Returns their properties.
    fn survey<'l>(&mut self, literals: impl Iterator<Item = &'l Literal>) -> Vec<Property> {
        let classes = &self.ledger.classes;
        let (mut is_used, mut properties) = (vec![false; classes.ids().len()], Vec::new());
        for literal in literals {
            self.constants.extend(literal.terms().into_iter().filter(|t| !t.is_variable()));
            match literal.atom {
                Atom::Member(class, _) => is_used[class.node()] = true,
                Atom::Related(property, ..) => properties.push(property),
                Atom::Same(..) => {}
            }
        }
        for class in classes.ids().rev() {
            match classes[class] {
                _ if !is_used[class.node()] => {}
                Node::And(ref operands) => operands.iter().for_each(|operand| is_used[operand.node()] = true),
                Node::AtLeast(_, property, filler) => {
                    is_used[filler.node()] = true;
                    properties.push(property);
                }
                Node::HasSelf(property) => properties.push(property),
                Node::Nominal(a) => self.constants.push(a),
                Node::Datatype(..) => self.datatypes.push(class),
                Node::Named => {
                    let terms = classes.terms;
                    self.constants
                        .extend(terms.individuals.ids().find(|&a| !terms.is_anonymous(a)).map(Term::Individual));
                }
                _ => {}
            }
        }
        self.notices = vec![[Notice::Never; 2]; is_used.len()];
        for class in classes.ids().filter(|class| is_used[class.node()]) {
            self.notices[class.node()] = match classes[class] {
                Node::Top => [Notice::Locally, Notice::Never],
                Node::And(ref operands) => {
                    let all = operands.iter().map(|&c| self.notice(c)).min();
                    let any = operands.iter().map(|&c| self.notice(!c)).filter(|&notice| notice != Notice::Never).min();
                    [all, any].map(|notice| notice.unwrap_or(Notice::Never))
                }
                Node::AtLeast(1, _, Class::TOP) => [Notice::Never, Notice::ByNeighbours],
                Node::AtLeast(1, _, filler) => [Notice::Never, self.notice(!filler).min(Notice::ByNeighbours)],
                Node::AtLeast(..) => [Notice::Never; 2],
                _ => [Notice::Never, Notice::Locally],
            };
        }
        self.constants.sort_unstable();
        self.constants.dedup();
        properties.iter_mut().for_each(|property| property.inverse = false);
        properties.sort_unstable();
        properties.dedup();
        properties
    }

    fn notice(&self, class: Class) -> Notice {
        self.notices[class.node()][usize::from(class.is_complement())]
    }

    /// What the top and bottom properties and the datatypes mean. The top role is an equivalence above all roles.
    fn add_built_in(&mut self, properties: &[Property]) {
        let (y, z) = (Term::element(1), Term::element(2));
        let pair = |p: Property| Literal::related(p, X, Term::Variable(p.range, 1));
        properties.iter().filter(|p| p.is_bottom()).for_each(|&p| self.add_clause(&[!pair(p)], None));
        self.top_role = properties.iter().copied().find(|p| p.is_top() && p.range == Sort::Element);
        if let Some(top) = self.top_role {
            let below =
                properties.iter().copied().filter(|&r| r != top && r.range == Sort::Element).chain([top.converse()]);
            for r in below {
                self.roles.add(&[!pair(r), pair(top)], None);
                self.add_clause(&[!pair(r), pair(top)], None);
            }
            self.roles.add(&[!pair(top), !Literal::related(top, y, z), Literal::related(top, X, z)], None);
            self.add_clause(&[Literal::related(top, X, X)], None);
        }
        let (v, datatypes) =
            (Term::Variable(Sort::Value, 0), self.datatypes[..self.datatypes.len().min(MAX_DATATYPES)].to_vec());
        for (&a, b) in datatypes.iter().flat_map(|a| datatypes.iter().flat_map(move |&b| [(a, b), (a, !b)])) {
            if a != b && implies(&self.ledger.classes, a, b) {
                let clause = vec![!a.at(v), b.at(v)];
                self.add_clause(&clause, Some(Premise::Data(clause.clone())));
            }
        }
    }

    fn add_clause(&mut self, clause: &[Literal], premise: Option<Premise>) {
        let variable = clause.iter().flat_map(|literal| literal.terms()).find(|t| t.is_variable());
        let is_rule =
            clause.iter().any(|l| matches!(l.atom, Atom::Member(c, _) if self.ledger.classes[c] == Node::Named));
        let mut facts: Vec<Signed> = Vec::new();
        for (position, &literal) in clause.iter().enumerate() {
            let Atom::Member(class, t) = literal.atom else {
                facts.push(self.marks.demand_literal(&mut self.ledger.classes, literal));
                continue;
            };
            let class = class.signed(literal.positive);
            // One restriction can be demanded without a choice, which costs less than looking out for it everywhere.
            let is_head = position + 1 == clause.len()
                && self.notice(class) < Notice::Locally
                && (facts.iter().any(|&(fact, positive)| !positive && fact != Fact::True)
                    || matches!(self.ledger.classes[class], Node::AtLeast(..)));
            facts.push(if is_head || variable.is_none() { self.demand(class, t) } else { self.guard(class, t) });
        }
        if is_rule || variable.is_none() {
            clause.iter().for_each(|&literal| self.watch(literal));
        }
        let lemma = Lemma { facts, premise };
        match variable {
            _ if is_rule => self.rules.push(lemma),
            None => self.assertions.push(lemma),
            Some(variable) => self.add_schema(lemma, variable.sort()),
        }
    }

    fn add_schema(&mut self, lemma: Lemma, sort: Sort) {
        let triggers = lemma.facts.iter().filter(|(_, positive)| !positive).filter_map(|&(fact, _)| match fact {
            Fact::True => None,
            Fact::Member(mark, _) => Some((Trigger::Member(mark), fact)),
            Fact::Edge(property, ..) => Some((Trigger::Edge(property), fact)),
            Fact::Same(_, constant) => Some((Trigger::Same(constant), fact)),
        });
        let rarest = triggers.min_by_key(|(trigger, _)| self.schemas.get(trigger).map_or(0, Vec::len));
        let (trigger, fact) = rarest.unwrap_or((Trigger::Every(sort), Fact::True));
        self.schemas.entry(trigger).or_default().push((fact, lemma));
    }

    pub fn demand(&mut self, class: Class, t: Term) -> Signed {
        let mark = self.marks.demand(&mut self.ledger.classes, class);
        self.marks.fact(&self.ledger.classes, mark, t)
    }

    /// A fact that gives the class: if possible, that its complement has not been noticed.
    fn guard(&mut self, class: Class, t: Term) -> Signed {
        if self.notice(class) == Notice::Never
            || !matches!(self.ledger.classes[class], Node::And(_) | Node::AtLeast(..))
        {
            return self.demand(class, t);
        }
        if self.guarded.insert((class, t.sort())) {
            self.unguarded.push((class, t.sort()));
        }
        (Fact::Member(self.alarm(class), t), false)
    }

    /// The mark for having noticed that the class fails.
    fn alarm(&mut self, class: Class) -> Mark {
        let kind = match self.ledger.classes[class] {
            Node::AtLeast(_, r, filler) => Kind::Reached(r.converse(), filler, None),
            _ => Kind::Noticed(!class),
        };
        self.marks.add(&mut self.ledger.classes, kind)
    }

    fn add_guard(&mut self, class: Class, sort: Sort) {
        let (x, alarm) = (Term::Variable(sort, 0), self.alarm(class));
        let raised = (Fact::Member(alarm, x), true);
        match self.ledger.classes[class].clone() {
            Node::And(operands) if class.is_complement() => {
                let facts = operands.iter().map(|&operand| self.guard(!operand, x)).chain([raised]).collect();
                self.add_schema(Lemma { facts, premise: Some(Premise::Whole(!class, x)) }, sort);
            }
            Node::And(operands) => {
                for operand in operands {
                    let facts = vec![self.guard(operand, x), raised];
                    self.add_schema(Lemma { facts, premise: Some(Premise::Part(class, operand, x)) }, sort);
                }
            }
            // C ⊑ ∀r⁻.∃r.C
            Node::AtLeast(_, r, filler) => {
                let (y, call) = (
                    Term::Variable(r.target(), 0),
                    self.marks.add(&mut self.ledger.classes, Kind::All(r.converse(), alarm)),
                );
                let premise = Some(self.spread(filler, call, y));
                let facts = vec![self.guard(!filler, y), (Fact::Member(call, y), true)];
                self.add_schema(Lemma { facts, premise }, r.target());
            }
            _ => unreachable!("only intersections and restrictions are guarded"),
        }
    }

    /// Proves C ⊑ ∀r.∃r⁻.C, where the mark is the right side.
    pub fn spread(&mut self, origin: Class, call: Mark, x: Term) -> Premise {
        let Kind::All(r, reached) = self.marks.kind(call) else { unreachable!("a universal restriction") };
        let (all, y) = (self.marks.class(call), Term::Variable(r.target(), 1));
        let actions =
            vec![Action::Witness(!all, x, y), Action::Propagate(Premise::Edge(self.marks.class(reached), y, x))];
        self.ledger.schema(vec![!origin.at(x), all.at(x)], actions)
    }

    /// A chain makes no edge. So where ¬s(a, b) matters, ∃s.{b} is noticed instead, and gives that edge.
    fn watch(&mut self, literal: Literal) {
        let (Atom::Related(s, _, end), false) = (literal.atom, literal.positive) else { return };
        if self.roles.is_simple(s) {
            return;
        }
        let ends = if end.is_variable() { self.constants.clone() } else { vec![end] };
        for b in ends.into_iter().filter(|b| b.sort() == Sort::Element) {
            let nominal = self.ledger.classes.add(Node::Nominal(b));
            let some = self.ledger.classes.some(s, nominal);
            self.notices.resize(self.ledger.classes.ids().len(), [Notice::Never; 2]);
            self.notices[some.node()][1] = Notice::ByNeighbours;
            let (edge, y) = (|t| Literal::related(s, X, t), Term::element(1));
            let actions = vec![Action::Witness(some, X, y), Action::Propagate(Premise::Equal(edge(y), edge(b)))];
            let premise = Some(self.ledger.schema(vec![!some.at(X), edge(b)], actions));
            let facts = vec![self.guard(!some, X), (Fact::edge(s, X, b), true)];
            self.add_schema(Lemma { facts, premise }, Sort::Element);
        }
    }

    /// What having the mark means for the term's own label.
    pub fn unfolding(&mut self, mark: Mark, t: Term) -> Vec<Lemma> {
        let (class, absent) = (self.marks.class(mark), (Fact::Member(mark, t), false));
        let mut lemmas = match (self.marks.kind(mark), self.ledger.classes[class].clone()) {
            (Kind::Demand(_), Node::And(operands)) if class.is_complement() => {
                let facts = operands.iter().map(|&operand| self.demand(!operand, t)).chain([absent]).collect();
                vec![Lemma { facts, premise: Some(Premise::Whole(!class, t)) }]
            }
            (Kind::Demand(_), Node::And(operands)) => {
                let part = |&operand| Lemma {
                    facts: vec![absent, self.demand(operand, t)],
                    premise: Some(Premise::Part(class, operand, t)),
                };
                operands.iter().map(part).collect()
            }
            // ∃r⁻.∀r.C ⊑ C
            (Kind::Reached(_, all, Some(then)), _) => {
                let y = Term::element(2);
                let actions = vec![Action::Witness(class, t, y), Action::Propagate(Premise::Edge(!all, y, t))];
                let premise = Some(self.ledger.schema(vec![!class.at(t), self.marks.class(then).at(t)], actions));
                vec![Lemma { facts: vec![absent, self.marks.fact(&self.ledger.classes, then, t)], premise }]
            }
            _ => Vec::new(),
        };
        if let (Kind::Demand(_) | Kind::All(..), Some(opposite)) =
            (self.marks.kind(mark), self.marks.find(Kind::Demand(!class)))
        {
            lemmas.push(Lemma { facts: vec![absent, (Fact::Member(opposite, t), false)], premise: None });
        }
        lemmas
    }
}
