//! Statements about every pair of a list, in linear size.

use super::Writer;
use super::naming::Sign;

/// Up to this many formulas are made disjoint pair by pair.
const PAIRWISE_DISJOINT: usize = 8;
/// Up to this many terms are made different pair by pair, which provers handle best.
const PAIRWISE_DIFFERENT: usize = 32;

fn join(parts: impl IntoIterator<Item = String>, connective: &str, empty: &str) -> String {
    let mut parts: Vec<_> = parts.into_iter().collect();
    match parts.len() {
        0 => empty.into(),
        1 => parts.remove(0),
        _ => format!("({})", parts.join(connective)),
    }
}

pub(super) fn all(parts: impl IntoIterator<Item = String>) -> String {
    join(parts, " & ", "$true")
}

pub(super) fn any(parts: impl IntoIterator<Item = String>) -> String {
    join(parts, " | ", "$false")
}

pub(super) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(i, first)| items[i + 1..].iter().map(move |second| (first, second)))
}

/// Each formula is equivalent to the next.
pub(super) fn equivalent(formulas: &[String]) -> String {
    all(formulas.windows(2).map(|pair| format!("({} <=> {})", pair[0], pair[1])))
}

impl Writer<'_> {
    pub(super) fn helper(&mut self, stem: &str) -> String {
        self.helpers += 1;
        format!("{stem}{}", self.helpers)
    }

    /// No two of the formulas, whose free variables are these, hold together. A long list is halved again and
    /// again: neighbours are disjoint, and a helper predicate stands for their union.
    pub(super) fn disjoint(&mut self, mut formulas: Vec<String>, variables: &str, sign: Sign) -> String {
        let (arguments, arrow) = match sign {
            Sign::Holds => (variables.to_owned(), "<="),
            _ => (format!("{variables}{}", self.naming.parameters()), "=>"),
        };
        let mut parts = Vec::new();
        while formulas.len() > PAIRWISE_DISJOINT {
            let mut unions = Vec::new();
            for neighbours in formulas.chunks(2) {
                let union = format!("{}({arguments})", self.helper("union"));
                self.definitions.push(format!("![{arguments}]: ({union} {arrow} {})", any(neighbours.to_vec())));
                parts.extend(pairs(neighbours).map(|(a, b)| format!("~({a} & {b})")));
                unions.push(union);
            }
            formulas = unions;
        }
        parts.extend(pairs(&formulas).map(|(a, b)| format!("~({a} & {b})")));
        all(parts)
    }

    /// The terms differ; for use only where this is to hold. In a long list the first √n differ pair by pair,
    /// and are the digits in which two helper functions number all n. `arguments` come before each term.
    pub(super) fn different(&mut self, terms: &[String], arguments: &str) -> String {
        let base = if terms.len() <= PAIRWISE_DIFFERENT { terms.len() } else { terms.len().isqrt() + 1 };
        let mut parts: Vec<_> = pairs(&terms[..base]).map(|(a, b)| format!("({a} != {b})")).collect();
        if base < terms.len() {
            let (high, low) = (self.helper("high"), self.helper("low"));
            for (i, term) in terms.iter().enumerate() {
                parts.push(format!("{high}({arguments}{term}) = {}", terms[i / base]));
                parts.push(format!("{low}({arguments}{term}) = {}", terms[i % base]));
            }
        }
        all(parts)
    }

    /// The terms differ, where this may have to fail: nothing is equal to two of them.
    pub(super) fn different_goal(&mut self, terms: &[String]) -> String {
        if terms.len() <= PAIRWISE_DIFFERENT {
            return self.different(terms, "");
        }
        let equations = terms.iter().map(|term| format!("(X = {term})")).collect();
        format!("![X]: {}", self.disjoint(equations, "X", Sign::Fails))
    }
}
