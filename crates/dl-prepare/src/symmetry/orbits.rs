//! Clauses as a graph, and the choice of a leader and its orbit.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::clauses::{Lit, Propagator};
use super::schreier::{Permutation, SchreierTree};
use super::{Automorphisms, Effort, Graph};

/// Searches that may fail before one leader is given up, and leaders before their whole kind is.
const FAILURES: usize = 2;
const LEADERS: usize = 3;

/// A leader, and literals that symmetries take it to.
pub(super) struct Orbit {
    pub leader: Lit,
    pub others: Vec<(Lit, Permutation)>,
    /// Whether the others make a clause with the leader, or are its negation.
    pub fixes_leader: bool,
    tree: SchreierTree,
    /// The clauses that refinement could not tell from that one.
    alike: Vec<usize>,
}

/// The first vertices are the literals, each beside its negation. A clause of two is an edge between them. Longer
/// clauses and variables are vertices, with edges to their literals.
struct Drawing {
    graph: Graph,
    /// By vertex.
    lits: Vec<Lit>,
    /// By literal.
    vertices: Vec<u32>,
}

impl Drawing {
    fn new(formula: &Propagator, frozen: &[bool]) -> Self {
        const LITERAL: u64 = 0;
        const VARIABLE: u64 = 1;
        const CLAUSE: u64 = 2;
        let variables = (0..frozen.len()).map(Lit::positive);
        let used = variables.filter(|&lit| formula.occurrences(lit) + formula.occurrences(!lit) > 0);
        let lits = Vec::from_iter(used.flat_map(|lit| [lit, !lit]));
        let mut vertices = vec![0; 2 * frozen.len()];
        lits.iter().zip(0..).for_each(|(lit, vertex)| vertices[lit.index()] = vertex);
        let colour = |lit: &Lit| if frozen[lit.variable()] { CLAUSE + 1 + lit.index() as u64 } else { LITERAL };
        let mut colours = Vec::from_iter(lits.iter().map(colour));
        let mut edges = Vec::with_capacity(lits.len() + formula.clauses.size());
        let mut seen = FxHashSet::default();
        let parts = lits.chunks(2).map(|pair| (VARIABLE, pair)).chain(formula.clauses.iter().map(|c| (CLAUSE, c)));
        for (colour, members) in parts {
            if let (CLAUSE, [a, b]) = (colour, members) {
                edges.push([vertices[a.index()], vertices[b.index()]]);
            } else if colour == VARIABLE || seen.insert(members) {
                edges.extend(members.iter().map(|lit| [colours.len() as u32, vertices[lit.index()]]));
                colours.push(colour);
            }
        }
        Self { graph: Graph::new(colours, &edges), lits, vertices }
    }
}

/// The most promising orbit of clauses in which no variable has a value yet. Best is one that holds a clause or its
/// leader's negation. Among those, it is the leader that propagates most, and then the one that costs least symmetry.
pub(super) fn choose(formula: &mut Propagator, frozen: &[bool], effort: &mut Effort<'_>) -> Option<Orbit> {
    let drawing = Drawing::new(formula, frozen);
    let mut search = Automorphisms::new(&drawing.graph, effort);
    let vertex = |lit: &Lit| drawing.vertices[lit.index()];
    let mut cells = vec![0; drawing.vertices.len()];
    drawing.lits.iter().for_each(|lit| cells[lit.index()] = search.cell(vertex(lit))[0]);
    let cell = |lit: &Lit| cells[lit.index()];

    // By cell: the longest clause within it.
    let mut within: IndexMap<u32, Vec<u32>, FxBuildHasher> = IndexMap::default();
    for clause in formula.clauses.iter().filter(|clause| clause.iter().all(|lit| cell(lit) == cell(&clause[0]))) {
        let longest = within.entry(cell(&clause[0])).or_default();
        if longest.len() < clause.len() {
            *longest = clause.iter().map(vertex).collect();
        }
    }
    let (mut fixing, mut cutting) = (Vec::from_iter(within.into_values()), Vec::new());
    for lit in drawing.lits.iter().filter(|lit| cell(lit) == vertex(lit) && search.cell(vertex(lit)).len() > 1) {
        fixing.extend((cell(lit) == cell(&!*lit)).then(|| vec![vertex(lit), vertex(&!*lit)]));
        cutting.push(search.cell(vertex(lit)).to_vec());
    }

    for (fixes_leader, mut candidates) in [(true, fixing), (false, cutting)] {
        candidates.sort_by_cached_key(|wanted| {
            let leader = drawing.lits[wanted[0] as usize];
            let implied = if formula.work < effort.work { formula.probe(leader) } else { Some(0) };
            (Reverse(implied.unwrap_or(usize::MAX)), Reverse(wanted.len()), search.cell(wanted[0]).len())
        });
        for wanted in candidates.iter().take(LEADERS) {
            let mut tree = SchreierTree::new(drawing.lits.clone(), wanted[0]);
            let mut failures = 0;
            for &other in &wanted[1..] {
                if failures < FAILURES && !tree.has(other) {
                    search.random(wanted[0], other, effort).map_or_else(|| failures += 1, |images| tree.add(images));
                }
            }
            if let Some(mut orbit) = Orbit::within(tree, wanted, fixes_leader, effort) {
                let is_alike =
                    |c: &[Lit]| c.len() == wanted.len() && c.iter().all(|lit| cell(lit) == cell(&orbit.leader));
                orbit.alike.extend(formula.clauses.iter().zip(0..).filter(|(c, _)| is_alike(c)).map(|(_, id)| id));
                return Some(orbit);
            }
        }
    }
    None
}

impl Orbit {
    /// The `wanted` literals that the tree reaches from the first, if there are enough.
    fn within(tree: SchreierTree, wanted: &[u32], fixes_leader: bool, effort: &mut Effort<'_>) -> Option<Self> {
        let mut reached = Vec::from_iter(wanted[1..].iter().copied().filter(|&other| tree.has(other)));
        let negated = tree.has(wanted[0] ^ 1);
        if negated {
            reached = vec![wanted[0] ^ 1];
        } else if reached.is_empty() || fixes_leader && reached.len() + 1 < wanted.len() {
            return None;
        }
        let other = |other: u32| Some((tree.lits[other as usize], tree.permutation(other, effort)?));
        let others = reached.into_iter().map(other).collect::<Option<_>>()?;
        let leader = tree.lits[wanted[0] as usize];
        Some(Self { leader, others, fixes_leader: fixes_leader || negated, tree, alike: Vec::new() })
    }

    /// Once the leader has been propagated: the next clause like its own, if the symmetries that keep the leader hold
    /// it in one orbit. That needs no pass over the clauses.
    pub fn next(mut self, formula: &Propagator, effort: &mut Effort<'_>) -> Option<Self> {
        let mut clauses = std::iter::from_fn(|| self.alike.pop()).map(|id| &formula.clauses[id]);
        let clause = clauses.find(|clause| !clause.iter().any(|&lit| formula.holds(lit)))?;
        let mut random = fastrand::Rng::with_seed(self.alike.len() as u64);
        let mut tree = self.tree.stabiliser(|lit| formula.is_open(lit), &mut random, effort);
        let wanted = Vec::from_iter(clause.iter().filter_map(|lit| Some(tree.lits.binary_search(lit).ok()? as u32)));
        tree.grow(wanted[0]);
        let next = Self::within(tree, &wanted, true, effort).filter(|_| !effort.is_spent())?;
        Some(Self { alike: self.alike, ..next })
    }
}
