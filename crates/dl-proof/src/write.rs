//! The text of a proof. docs/proofs.md has the grammar.

use std::fmt::Write;

use dl_check::PROOF_VERSION;
use dl_check::calculus::{Action, Atom, Bound, Class, Literal, Node, Premise, Property, Sort, Term};
use dl_syntax::{DataPropertyId, LiteralId, RoleId};
use rustc_hash::FxHashMap;

use crate::steps::{Ledger, Local, Reason, Step};

/// Names are declared in `text` as the line that is being put together first uses them.
struct Writer<'a> {
    ledger: &'a Ledger<'a>,
    text: String,
    line: String,
    /// The labels by node and by step; 0 before there is one.
    classes: Vec<usize>,
    declared: usize,
    steps: Vec<usize>,
    properties: FxHashMap<Property, usize>,
    constants: FxHashMap<Term, usize>,
}

macro_rules! put {
    ($text:expr, $($arguments:tt)*) => { _ = write!($text, $($arguments)*) };
}

fn quoted(text: &str) -> serde_json::Value {
    text.into()
}

/// The steps that the roots need. With claims it is a classification, and the roots are their steps.
pub fn write(ledger: &Ledger, roots: &[usize], claims: Option<&[(Class, Class)]>) -> String {
    let text = format!("dl-proof {PROOF_VERSION} {}\n", if claims.is_some() { "classification" } else { "refutation" });
    let (classes, steps) = (vec![0; ledger.classes.ids().len()], vec![0; ledger.steps.len()]);
    let (line, properties, constants) = Default::default();
    let mut writer = Writer { ledger, text, line, classes, declared: 0, steps, properties, constants };
    for (label, step) in (1..).zip(ledger.needed(roots.iter().copied())) {
        writer.steps[step] = label;
        put!(writer.line, "s{label}");
        writer.step(&ledger.steps[step]);
        writer.end_line();
    }
    for (&(sub, sup), &step) in claims.unwrap_or_default().iter().zip(roots) {
        writer.line += "claim";
        [sub, sup].into_iter().for_each(|class| writer.class(" ", class));
        put!(writer.line, " s{}", writer.steps[step]);
        writer.end_line();
    }
    writer.text + "end\n"
}

impl Writer<'_> {
    fn end_line(&mut self) {
        self.text.extend([&self.line, "\n"]);
        self.line.clear();
    }

    fn step(&mut self, step: &Step) {
        self.line += match step.reason {
            Reason::Input(_) => " input",
            Reason::Refutation(_) | Reason::Schema(_) => " lemma",
            Reason::Symmetric(_) => " symmetric",
        };
        self.literals(&step.clause);
        match &step.reason {
            Reason::Input(_) => {}
            Reason::Refutation(actions) | Reason::Schema(actions) => {
                actions.iter().for_each(|action| self.action(action))
            }
            Reason::Symmetric(lines) => {
                (1..).zip(lines).for_each(|(label, line)| self.local(label, line));
                self.line += "\nqed";
            }
        }
    }

    fn local(&mut self, label: usize, line: &Local) {
        put!(self.line, "\n  t{label} ");
        match line {
            Local::Given(premise) => {
                self.line += "given ";
                self.premise(premise);
            }
            Local::Derive(clause, reasons) => {
                self.line += "derive";
                self.literals(clause);
                self.line += " ;";
                reasons.iter().for_each(|reason| put!(self.line, " t{}", reason + 1));
            }
            Local::Cut(leader, renaming) => {
                self.line += "cut";
                self.literals(&[*leader]);
                self.line += " ;";
                renaming.iter().for_each(|&(from, to)| self.literals(&[from, to]));
            }
        }
    }

    fn action(&mut self, action: &Action) {
        self.line += " ; ";
        match *action {
            Action::Propagate(ref premise) => self.premise(premise),
            Action::Witness(class, s, y) => self.rule("witness", &[class], &[s, y]),
            Action::If(literal) => {
                self.line += "if";
                self.literals(&[literal]);
            }
            Action::Among(number, y, ref literals) => {
                self.rule(&format!("among {number}"), &[], &[y]);
                self.literals(literals);
            }
            Action::Else => self.line += "else",
            Action::Tally => self.line += "tally",
            Action::Count(ref count) => {
                self.rule("count", &[], &[count.witness]);
                for &(weight, bound) in &count.bounds {
                    put!(self.line, " {weight}*");
                    match bound {
                        Bound::Restriction(class, t) => self.literal(class.at(t)),
                        Bound::Assumed(n) => put!(self.line, "#{n}"),
                    }
                }
                [&count.apart, &count.besides].into_iter().for_each(|terms| self.rule(" /", &[], terms));
            }
        }
    }

    fn premise(&mut self, premise: &Premise) {
        match *premise {
            Premise::Use(step, ref terms) => {
                let variables = self.ledger.steps[step].clause.iter().flat_map(|literal| literal.terms());
                let changed = variables.filter_map(|t| {
                    if let Term::Variable(_, i) = t { (t.under(terms) != t).then_some(i as usize + 1) } else { None }
                });
                put!(self.line, "use s{}", self.steps[step]);
                self.rule("", &[], &terms[..changed.max().unwrap_or(0)]);
            }
            Premise::Part(whole, part, t) => self.rule("part", &[whole, part], &[t]),
            Premise::Whole(whole, t) => self.rule("whole", &[whole], &[t]),
            Premise::Edge(class, s, t) => self.rule("edge", &[class], &[s, t]),
            Premise::Equal(from, to) => {
                self.line += "equal";
                self.literals(&[from, to]);
            }
            Premise::Data(ref literals) => {
                self.line += "data";
                self.literals(literals);
            }
        }
    }

    fn rule(&mut self, name: &str, classes: &[Class], terms: &[Term]) {
        self.line += name;
        classes.iter().for_each(|&class| self.class(" ", class));
        terms.iter().for_each(|&term| self.term(" ", term));
    }

    fn literals(&mut self, literals: &[Literal]) {
        for &literal in literals {
            self.line.push(' ');
            self.literal(literal);
        }
    }

    fn literal(&mut self, literal: Literal) {
        let sign = if literal.positive { "" } else { "-" };
        match literal.atom {
            Atom::Member(class, t) => {
                self.class(sign, class);
                self.term("(", t);
            }
            Atom::Related(property, s, t) => {
                self.property(sign, property);
                self.term("(", s);
                self.term(",", t);
            }
            Atom::Same(s, t) => {
                self.term(sign, s);
                return self.term("=", t);
            }
        }
        self.line.push(')');
    }

    fn term(&mut self, before: &str, term: Term) {
        let (letter, number) = match term {
            Term::Variable(sort, number) => (if sort == Sort::Element { 'x' } else { 'v' }, number as usize),
            Term::Arbitrary(sort, number) => (if sort == Sort::Element { 'k' } else { 'w' }, number as usize),
            _ if self.constants.contains_key(&term) => ('a', self.constants[&term]),
            Term::Individual(a) => (
                'a',
                self.constant(term, format!("individual {}", quoted(self.ledger.classes.terms.individuals.name(a)))),
            ),
            Term::Value(id) => ('a', self.constant(term, format!("literal {}", self.value(id)))),
        };
        put!(self.line, "{before}{letter}{number}");
    }

    fn constant(&mut self, term: Term, declaration: String) -> usize {
        let label = self.constants.len() + 1;
        self.constants.insert(term, label);
        put!(self.text, "a{label} {declaration}\n");
        label
    }

    fn value(&self, id: LiteralId) -> String {
        let value = &self.ledger.classes.terms[id];
        format!(
            "{} {} {}",
            quoted(&value.lexical),
            quoted(&value.datatype),
            quoted(value.language.as_deref().unwrap_or_default())
        )
    }

    fn property(&mut self, before: &str, property: Property) {
        let (terms, next, index) = (self.ledger.classes.terms, self.properties.len() + 1, property.name as usize);
        let label = *self.properties.entry(Property { inverse: false, ..property }).or_insert_with(|| {
            match property.range {
                Sort::Element => put!(self.text, "r{next} role {}\n", quoted(terms.roles.name(RoleId::from(index)))),
                Sort::Value => put!(
                    self.text,
                    "r{next} property {}\n",
                    quoted(terms.data_properties.name(DataPropertyId::from(index)))
                ),
            }
            next
        });
        put!(self.line, "{before}r{label}{}", if property.inverse { "'" } else { "" });
    }

    fn class(&mut self, before: &str, class: Class) {
        if self.classes[class.node()] == 0 {
            self.declare(class);
        }
        put!(self.line, "{before}{}c{}", if class.is_complement() { "-" } else { "" }, self.classes[class.node()]);
    }

    fn declare(&mut self, root: Class) {
        let (classes, outer) = (&self.ledger.classes, std::mem::take(&mut self.line));
        let mut stack = vec![(root, false)];
        while let Some((class, is_ready)) = stack.pop() {
            let operands = match &classes[class] {
                _ if self.classes[class.node()] != 0 => continue,
                Node::And(operands) => operands,
                Node::AtLeast(_, _, filler) | Node::Closure(_, filler) => std::slice::from_ref(filler),
                _ => &[],
            };
            if !is_ready {
                stack.push((class, true));
                stack.extend(operands.iter().rev().map(|&operand| (operand, false)));
                continue;
            }
            self.declared += 1;
            self.classes[class.node()] = self.declared;
            put!(self.line, "c{} ", self.declared);
            match classes[class] {
                Node::Top | Node::And(_) => self.line += "and",
                Node::Name(name) => put!(self.line, "class {}", quoted(classes.terms.classes.name(name))),
                Node::AtLeast(n, property, _) => self.property(&format!("min {n} "), property),
                Node::HasSelf(property) => self.property("self ", property),
                Node::Closure(property, _) => self.property("closure ", property),
                Node::Nominal(a) => self.term("one ", a),
                Node::Named => self.line += "named",
                Node::Datatype(ref iri, ref facets) => {
                    put!(self.line, "datatype {}", quoted(iri));
                    facets
                        .iter()
                        .for_each(|(facet, bound)| put!(self.line, " {} {}", quoted(facet), self.value(*bound)));
                }
            }
            self.rule("", operands, &[]);
            self.end_line();
        }
        self.line = outer;
    }
}
