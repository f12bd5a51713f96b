//! One set of predicates for each modal depth, after Areces, Gennari, Heguiabehere and de Rijke.

use dl_prepare::Nnf;
use dl_syntax::{Concept, ConceptId, Diagnostic, Problem, Query, Terms};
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
    let root = Nnf::new().of(&mut terms, concept);
    let mut layers = Layers { classes: Symbols::new('c', &terms.classes), terms: &terms, out: String::new(), count: 0 };
    let literal = layers.literal(root, 0, "w");
    layers.clause("", &["~root".into(), literal]);
    let (mut depth, mut layer) = (0, vec![root]);
    while !layer.is_empty() {
        layer = layers.layer(layer, depth);
        depth += 1;
    }
    put!(layers.out, "fof(query, {query}).\n");
    Ok(Body { text: layers.out, gaps: Vec::new() })
}

struct Layers<'a> {
    terms: &'a Terms,
    classes: Symbols,
    out: String,
    count: usize,
}

impl Layers<'_> {
    fn clause(&mut self, quantifier: &str, literals: &[String]) {
        self.count += 1;
        put!(self.out, "fof(clause{}, axiom, {quantifier}({})).\n", self.count, literals.join(" | "));
    }

    fn literal(&mut self, c: ConceptId, depth: usize, x: &str) -> String {
        match self.terms[c] {
            Concept::Top => "$true".into(),
            Concept::Bottom => "$false".into(),
            Concept::Name(class) => format!("{}_{depth}({x})", self.classes.get(class)),
            Concept::Not(name) => format!("~{}", self.literal(name, depth, x)),
            _ => format!("sub{}_{depth}({x})", c.index()),
        }
    }

    fn layer(&mut self, mut stack: Vec<ConceptId>, depth: usize) -> Vec<ConceptId> {
        let (mut seen, mut next) = (FxHashSet::default(), Vec::new());
        while let Some(c) = stack.pop() {
            if !seen.insert(c) {
                continue;
            }
            let guard = format!("~{}", self.literal(c, depth, "X"));
            match self.terms[c] {
                Concept::And(ref operands) => {
                    for &operand in operands {
                        let literal = self.literal(operand, depth, "X");
                        self.clause("![X]: ", &[guard.clone(), literal]);
                    }
                    stack.extend(operands);
                }
                Concept::Or(ref operands) => {
                    let mut literals = vec![guard];
                    literals.extend(operands.iter().map(|&operand| self.literal(operand, depth, "X")));
                    self.clause("![X]: ", &literals);
                    stack.extend(operands);
                }
                Concept::Some(r, filler) => {
                    let literal = self.literal(filler, depth + 1, &format!("step{}(X,k{})", r.index(), c.index()));
                    self.clause("![X]: ", &[guard.clone(), literal]);
                    self.clause("![X]: ", &[guard, format!("has{}_{depth}(X)", r.index())]);
                    next.push(filler);
                }
                Concept::All(r, filler) => {
                    let literal = self.literal(filler, depth + 1, &format!("step{}(X,Y)", r.index()));
                    self.clause("![X,Y]: ", &[guard, format!("~has{}_{depth}(X)", r.index()), literal]);
                    next.push(filler);
                }
                _ => {}
            }
        }
        next
    }
}
