//! Combinatorial principles whose resolution proofs are exponentially long.
//!
//! Each function gives the negation of a set of clauses. If it is not to be provable, they have just enough room.

use fastrand::Rng;

use super::families::Family;
use super::formula::{Formula, and, or, p};

pub(super) const FAMILIES: [(&str, Family); 4] =
    [("clique", clique), ("counter", counter), ("matching", matching), ("parity", parity)];

/// The cliques' clauses grow with the fourth power of the index.
pub(super) const LAST_INDEX: usize = 40;

/// An atom for each kind and pair of numbers below 100.
fn atom(kind: usize, a: usize, b: usize) -> Formula {
    p(10_000 * kind + 100 * a + b)
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..n).flat_map(|b| (0..b).map(move |a| (a, b)))
}

fn at_most_one(atoms: &[Formula]) -> impl Iterator<Item = Formula> {
    pairs(atoms.len()).map(|(a, b)| !atoms[a].clone() | !atoms[b].clone())
}

/// Some graph on n + 3 vertices has a clique of n + 1, and a colouring with n colours (Pudlák).
fn clique(n: usize, provable: bool) -> Formula {
    let (vertices, members, colours) = (n + 3, n + 1, n + usize::from(!provable));
    let (edge, is_member, has_colour) = (|u, v| atom(0, u, v), |i, v| atom(1, i, v), |v, c| atom(2, v, c));
    let mut clauses = Vec::from_iter((0..members).map(|i| or((0..vertices).map(|v| is_member(i, v)))));
    for v in 0..vertices {
        clauses.extend(at_most_one(&Vec::from_iter((0..members).map(|i| is_member(i, v)))));
        clauses.push(or((0..colours).map(|c| has_colour(v, c))));
    }
    for (u, v) in pairs(vertices) {
        let ordered = pairs(members).flat_map(|(i, j)| [(i, j), (j, i)]);
        clauses.extend(ordered.map(|(i, j)| or([!is_member(i, u), !is_member(j, v), edge(u, v)])));
        clauses.extend((0..colours).map(|c| or([!edge(u, v), !has_colour(u, c), !has_colour(v, c)])));
    }
    !and(clauses)
}

/// n + 1 pigeons sit in n holes, each of which counts its pigeons in turn (Sinz's sequential counter).
fn counter(n: usize, provable: bool) -> Formula {
    let pigeons = n + usize::from(provable);
    let (sits, is_taken) = (|pigeon, hole| atom(0, pigeon, hole), |by, hole| atom(1, by, hole));
    let mut clauses = Vec::from_iter((0..pigeons).map(|pigeon| or((0..n).map(|hole| sits(pigeon, hole)))));
    for (hole, next) in (0..n).flat_map(|hole| (1..pigeons).map(move |next| (hole, next))) {
        clauses.push(!sits(next - 1, hole) | is_taken(next - 1, hole));
        clauses.push(!is_taken(next - 1, hole) | !sits(next, hole));
        clauses.extend((next + 1 < pigeons).then(|| !is_taken(next - 1, hole) | is_taken(next, hole)));
    }
    !and(clauses)
}

/// 2n + 1 points fall into pairs.
fn matching(n: usize, provable: bool) -> Formula {
    let points = 2 * n + usize::from(provable);
    let mut clauses = Vec::new();
    for a in 0..points {
        let partners = Vec::from_iter((0..points).filter(|&b| b != a).map(|b| atom(0, a.min(b), a.max(b))));
        clauses.extend(at_most_one(&partners));
        clauses.push(or(partners));
    }
    !and(clauses)
}

/// Some edges of a graph on 3n vertices meet the first vertex an odd number of times, and each other vertex an even
/// number (Tseitin). The graph is two random cycles through all vertices, so it is connected, and likely an expander.
fn parity(n: usize, provable: bool) -> Formula {
    let (mut order, mut random) = (Vec::from_iter(0..3 * n), Rng::with_seed(n as u64));
    let mut edges_at = vec![Vec::new(); order.len()];
    for cycle in 0..2 {
        // Drawn as u32, so that the graph is the same on every platform.
        (1..order.len()).for_each(|last| order.swap(last, random.u32(..=last as u32) as usize));
        for step in 0..order.len() {
            for end in [step, (step + 1) % order.len()] {
                edges_at[order[end]].push(p(cycle * order.len() + step));
            }
        }
    }
    let mut clauses = Vec::new();
    for (vertex, edges) in edges_at.iter().enumerate() {
        let is_odd = vertex == 0 || vertex == 1 && !provable;
        for row in (0..16u32).filter(|row| (row.count_ones() % 2 == 1) != is_odd) {
            let differs = |(edge, bit): (&Formula, u32)| if row >> bit & 1 == 1 { !edge.clone() } else { edge.clone() };
            clauses.push(or(edges.iter().zip(0..).map(differs)));
        }
    }
    !and(clauses)
}
