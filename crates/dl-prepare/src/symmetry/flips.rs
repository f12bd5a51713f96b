//! The symmetries that only flip signs, by linear algebra over GF(2).
//!
//! Refinement is at its worst on these (Cai, Fürer and Immerman), but they form a vector space. A flip keeps each
//! clause's variables, so it is a symmetry exactly if, for each set of variables, it keeps the set of sign patterns
//! that the clauses over it have. Those that do are a subspace, and so the solutions of some equations.

use std::collections::BTreeMap;

use super::Effort;
use super::clauses::{Lit, Propagator};
use super::schreier::Permutation;

/// Variables of which a symmetry flips an even number, in rising order.
type Equation = Vec<usize>;

/// Literals that can all be made true, each with a symmetry that flips it and none of the others.
pub(super) fn free_literals(formula: &Propagator, frozen: &[bool], effort: &mut Effort<'_>) -> Vec<(Lit, Permutation)> {
    let is_balanced = |lit: Lit| formula.occurrences(lit) > 0 && formula.occurrences(lit) == formula.occurrences(!lit);
    let mut movable = Vec::from_iter((0..frozen.len()).map(|v| !frozen[v] && is_balanced(Lit::positive(v))));
    if !movable.contains(&true) {
        return Vec::new();
    }
    let Some(equations) = equations(formula, &movable, effort) else { return Vec::new() };
    equations.iter().filter(|equation| equation.len() == 1).for_each(|equation| movable[equation[0]] = false);

    // By its greatest variable, which it determines.
    let mut echelon: BTreeMap<usize, Equation> = BTreeMap::new();
    for mut equation in equations {
        equation.retain(|&variable| movable[variable]);
        while let Some(known) = equation.last().and_then(|last| echelon.get(last)) {
            effort.spend(equation.len() + known.len());
            equation = sum(&equation, known);
        }
        if effort.is_spent() {
            return Vec::new();
        }
        echelon.extend(equation.last().copied().map(|last| (last, equation)));
    }

    let mut found = Vec::new();
    let mut flipped = vec![false; movable.len()];
    for free in (0..movable.len()).filter(|variable| movable[*variable] && !echelon.contains_key(variable)) {
        let mut support = Vec::new();
        if effort.permutations {
            flipped[free] = true;
            support.push(free);
            for (&last, equation) in echelon.range(free..) {
                effort.spend(equation.len());
                flipped[last] = equation.iter().fold(false, |odd, &variable| odd ^ flipped[variable]);
                support.extend(flipped[last].then_some(last));
            }
            support.iter().for_each(|&variable| flipped[variable] = false);
        }
        found.push((Lit::positive(free), support.into_iter().map(|v| (v as i32, -(v as i32))).collect()));
        if effort.work == 0 {
            break;
        }
    }
    found
}

/// What a flip of movable variables must satisfy, unless the work is spent first.
fn equations(formula: &Propagator, movable: &[bool], effort: &mut Effort<'_>) -> Option<Vec<Equation>> {
    let moves = |lit: &&Lit| movable[lit.variable()];
    let mut equations = Vec::new();
    // Each clause with its movable literals made positive, and their signs as bits.
    let mut shapes: Vec<(Vec<Lit>, u64)> = Vec::new();
    for clause in formula.clauses.iter() {
        match clause.iter().filter(moves).count() {
            0 => {}
            1..=64 => {
                let unsigned = |lit: &Lit| if moves(&lit) { Lit::positive(lit.variable()) } else { *lit };
                let signs = clause.iter().filter(moves).rfold(0, |bits, lit| bits << 1 | u64::from(lit.is_negative()));
                shapes.push((clause.iter().map(unsigned).collect(), signs));
            }
            _ => equations.extend(clause.iter().filter(moves).map(|lit| vec![lit.variable()])),
        }
    }
    effort.spend(formula.clauses.size() + 8 * shapes.len());
    shapes.sort_unstable();
    shapes.dedup();
    for group in shapes.chunk_by(|a, b| a.0 == b.0) {
        let variables = Vec::from_iter(group[0].0.iter().filter(moves).map(|lit| lit.variable()));
        let patterns = Vec::from_iter(group.iter().map(|&(_, signs)| signs));
        let basis = stabiliser(&patterns, effort)?;
        // Each vector's lowest bit is in no other, so those bits of a flip say which vectors it is the sum of.
        for bit in (0..variables.len()).filter(|&bit| basis.iter().all(|v| v.trailing_zeros() as usize != bit)) {
            let with_bit = basis.iter().filter(|&&vector| vector >> bit & 1 == 1);
            let mut equation = Vec::from_iter(with_bit.map(|vector| variables[vector.trailing_zeros() as usize]));
            equation.push(variables[bit]);
            equation.sort_unstable();
            equations.push(equation);
        }
    }
    Some(equations)
}

/// A basis in reduced echelon form of the flips that map the sorted patterns to themselves.
fn stabiliser(patterns: &[u64], effort: &mut Effort<'_>) -> Option<Vec<u64>> {
    let reduce = |flip: u64, by: u64| if flip >> by.trailing_zeros() & 1 == 1 { flip ^ by } else { flip };
    let mut basis: Vec<u64> = Vec::new();
    for pattern in &patterns[1..] {
        let flip = basis.iter().copied().fold(pattern ^ patterns[0], reduce);
        if flip == 0 {
            continue;
        }
        let kept = patterns.iter().take_while(|&&other| patterns.binary_search(&(other ^ flip)).is_ok()).count();
        effort.spend(kept);
        if kept == patterns.len() {
            basis.iter_mut().for_each(|vector| *vector = reduce(*vector, flip));
            basis.push(flip);
        }
        (effort.work > 0).then_some(())?;
    }
    Some(basis)
}

fn sum(a: &[usize], b: &[usize]) -> Equation {
    let mut both = [a, b].concat();
    // The stable sort merges two runs in linear time.
    both.sort();
    both.chunk_by(|a, b| a == b).filter(|same| same.len() == 1).map(|same| same[0]).collect()
}
