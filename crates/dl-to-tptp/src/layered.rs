//! One set of predicates for each modal depth, after Areces, Gennari, Heguiabehere and de Rijke.
//!
//! Each subconcept at depth d has a literal that implies it. Roles are functions: `step(x, y)` is the successor of
//! x that y picks, if `has(x)` says that there is one, and each existential restriction picks with its own constant.
//!
//! Ordered resolution eliminates predicates from the greatest down, so their order decides its cost. Provers can
//! order symbols by first occurrence, so each layer opens with a tautology that lists its predicates, least first:
//! names, restrictions, then ⊓ and ⊔ from the inside out. A layer is thus reduced to clauses over the restrictions
//! of the layer above before that one is touched, and no reasoning is repeated for each path that leads to it.

use std::collections::BTreeSet;

use dl_prepare::Nnf;
use dl_syntax::{Concept, ConceptId, Diagnostic, Problem, Query, Role, Terms};
use rustc_hash::FxHashSet;

use crate::Body;
use crate::symbols::Symbols;

pub(crate) fn translate(problem: &Problem) -> Result<Body, Diagnostic> {
    let refuse = |source, what: &str| {
        Err(problem.kb.diagnostic(source, format!("the layered translation takes no {what}; use direct or auto")))
    };
    if let Some(statement) = problem.kb.statements.first() {
        return refuse(statement.source, "axioms");
    }
    problem.require_within("the layered translation", &[])?;
    let mut terms = problem.kb.terms.clone();
    let (concept, query) = match problem.query {
        Query::Consistent => (ConceptId::TOP, "hypothesis, root"),
        Query::Satisfiable(c) => (c, "hypothesis, root"),
        Query::Subsumed { sub, sup } => {
            let outside = terms.not(sup);
            (terms.and([sub, outside]), "conjecture, ~root")
        }
        Query::Entailed(_) => return refuse(problem.query_source, "entailment query"),
    };
    let mut nnf = Nnf::new();
    let root = nnf.of(&mut terms, concept);
    let classes = Symbols::new('c', &terms.classes);
    let mut writer = Writer { terms, nnf, classes, clauses: 0, out: String::new() };

    let mut layer = writer.open_layer(vec![root], 0, true);
    writer.clause("(~root", &[root], 0, ONLY);
    while !layer.concepts.is_empty() {
        layer = writer.define(&layer);
    }
    put!(writer.out, "fof(query, {query}).\n");
    Ok(Body { text: writer.out, gaps: Vec::new() })
}

/// The element of a layer that has only one. Its clauses are ground, so a prover can hand them to its SAT solver.
const ONLY: &str = "w";

struct Layer {
    depth: usize,
    /// Its subconcepts, operands first.
    concepts: Vec<ConceptId>,
    /// The roles of its existential restrictions. On any other role an element needs no successor.
    roles: BTreeSet<Role>,
    has_one_element: bool,
}

struct Writer {
    terms: Terms,
    nnf: Nnf,
    classes: Symbols,
    clauses: usize,
    out: String,
}

impl Writer {
    /// The concepts and their subconcepts outside restrictions, operands first.
    fn same_depth(&self, mut stack: Vec<ConceptId>) -> Vec<ConceptId> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(c) = stack.pop() {
            if c > ConceptId::BOTTOM && seen.insert(c) {
                found.push(c);
                if let Concept::And(operands) | Concept::Or(operands) = &self.terms[c] {
                    stack.extend(operands);
                }
            }
        }
        found.sort_unstable();
        found
    }

    /// Collects the layer of these concepts, and lists its predicates in rising order.
    fn open_layer(&mut self, roots: Vec<ConceptId>, depth: usize, has_one_element: bool) -> Layer {
        let concepts = self.same_depth(roots);
        let mut roles = BTreeSet::new();
        let [mut names, mut restrictions, mut junctions] = [const { String::new() }; 3];
        for &c in &concepts {
            let group = match self.terms[c] {
                Concept::And(_) | Concept::Or(_) => &mut junctions,
                Concept::All(..) => &mut restrictions,
                Concept::Some(role, _) => {
                    roles.insert(role);
                    &mut restrictions
                }
                _ => &mut names,
            };
            put!(group, " | {}({ONLY})", self.predicate(c, depth).1);
        }
        roles.iter().for_each(|role| put!(names, " | has{}_{depth}({ONLY})", role.name().index()));
        if !concepts.is_empty() {
            put!(self.out, "fof(order{depth}, axiom, (root | ~root{names}{restrictions}{junctions})).\n");
        }
        Layer { depth, concepts, roles, has_one_element }
    }

    /// Writes the clauses by which each literal of the layer implies its concept, and returns the layer below.
    fn define(&mut self, layer: &Layer) -> Layer {
        let depth = layer.depth;
        let (mut fillers, mut existentials) = (Vec::new(), 0);
        for concept in layer.concepts.iter().map(|&c| &self.terms[c]) {
            existentials += usize::from(matches!(concept, Concept::Some(..)));
            if concept.role().is_some_and(|role| layer.roles.contains(&role)) {
                fillers.extend(concept.operands());
            }
        }
        let below = self.open_layer(fillers, depth + 1, layer.has_one_element && existentials == 1);
        let x = if layer.has_one_element { ONLY } else { "X" };
        let has = |role: Role| format!("has{}_{depth}({x})", role.name().index());
        let step = |role: Role, pick: &str| match below.has_one_element {
            true => ONLY.to_owned(),
            false => format!("step{}({x},{pick})", role.name().index()),
        };
        for &c in &layer.concepts {
            let (positive, predicate) = self.predicate(c, depth);
            let quantifier = if layer.has_one_element { "" } else { "![X]: " };
            let guard = format!("{quantifier}({}{predicate}({x})", if positive { "~" } else { "" });
            match self.terms[c].clone() {
                Concept::And(operands) => operands.iter().for_each(|&d| self.clause(&guard, &[d], depth, x)),
                Concept::Or(operands) => self.clause(&guard, &operands, depth, x),
                Concept::Some(role, filler) => {
                    self.clause(&format!("{guard} | {}", has(role)), &[], depth, x);
                    self.clause(&guard, &[filler], depth + 1, &step(role, &format!("pick{}", c.index())));
                }
                Concept::All(role, filler) if layer.roles.contains(&role) => {
                    let each = if below.has_one_element { "" } else { "![Y]: " };
                    self.clause(&format!("{each}{guard} | ~{}", has(role)), &[filler], depth + 1, &step(role, "Y"));
                }
                _ => {}
            }
        }
        below
    }

    /// The sign and the predicate of a concept's literal. ∃r.C is the negation of ∀r.¬C.
    fn predicate(&mut self, c: ConceptId, depth: usize) -> (bool, String) {
        match self.terms[c] {
            Concept::Name(class) => (true, format!("{}_{depth}", self.classes.get(class))),
            Concept::Not(_) | Concept::Some(..) => {
                let complement = self.nnf.negated(&mut self.terms, c);
                (false, self.predicate(complement, depth).1)
            }
            _ => (true, format!("sub{}_{depth}", c.index())),
        }
    }

    /// Writes the quantifier, bracket and literals that open a clause, and then ∨ C₁(x) ∨ … ∨ Cₙ(x).
    fn clause(&mut self, opening: &str, concepts: &[ConceptId], depth: usize, x: &str) {
        if concepts.contains(&ConceptId::TOP) {
            return;
        }
        self.clauses += 1;
        put!(self.out, "fof(clause{}, axiom, {opening}", self.clauses);
        for &c in concepts.iter().filter(|&&c| c != ConceptId::BOTTOM) {
            let (positive, predicate) = self.predicate(c, depth);
            self.out.extend([if positive { " | " } else { " | ~" }, &predicate, "(", x, ")"]);
        }
        self.out.push_str(")).\n");
    }
}
