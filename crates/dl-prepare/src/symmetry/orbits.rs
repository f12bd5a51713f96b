//! Clauses as a graph, and the choice of a leader and its orbit.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::clauses::{Lit, Propagator};
use super::{Automorphisms, Effort, Graph};

/// Searches that may fail before one leader is given up, and leaders before their whole kind is.
const FAILURES: usize = 2;
const LEADERS: usize = 3;

/// Each variable that moves, and its image.
pub(super) type Permutation = Vec<(i32, i32)>;

/// A leader, and literals that symmetries take it to.
pub(super) struct Orbit {
    pub leader: Lit,
    pub others: Vec<(Lit, Permutation)>,
    /// Whether the others make a clause with the leader, or are its negation.
    pub fixes_leader: bool,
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
    let cell = |lit: &Lit| search.cell(vertex(lit))[0];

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
            let tree = SchreierTree::grow(&mut search, wanted, drawing.lits.len(), effort);
            let mut reached = Vec::from_iter(wanted[1..].iter().copied().filter(|&other| tree.has(other)));
            let negated = tree.has(wanted[0] ^ 1);
            if negated {
                reached = vec![wanted[0] ^ 1];
            } else if reached.is_empty() || fixes_leader && reached.len() + 1 < wanted.len() {
                continue;
            }
            let mut others = Vec::new();
            for other in reached {
                let permutation =
                    if effort.permutations { tree.path(other, &drawing.lits, effort)? } else { Vec::new() };
                others.push((drawing.lits[other as usize], permutation));
            }
            let leader = drawing.lits[wanted[0] as usize];
            return Some(Orbit { leader, others, fixes_leader: fixes_leader || negated });
        }
    }
    None
}

/// The literals that some automorphisms take the leader to, and how.
struct SchreierTree {
    leader: u32,
    generators: Vec<Vec<u32>>,
    /// By literal's vertex: the vertex before it, and the generator that leads from there.
    reached_by: Vec<Option<(u32, usize)>>,
}

impl SchreierTree {
    /// Seeks automorphisms until the first of the `wanted` vertices reaches the others.
    fn grow(search: &mut Automorphisms<'_>, wanted: &[u32], lits: usize, effort: &mut Effort<'_>) -> Self {
        let mut tree = Self { leader: wanted[0], generators: Vec::new(), reached_by: vec![None; lits] };
        let mut failures = 0;
        for &other in &wanted[1..] {
            if failures == FAILURES || tree.has(other) {
                continue;
            }
            match search.random(tree.leader, other, effort) {
                Some(images) => tree.add(images),
                None => failures += 1,
            }
        }
        tree
    }

    fn has(&self, vertex: u32) -> bool {
        vertex == self.leader || self.reached_by[vertex as usize].is_some()
    }

    /// Grows the tree anew and breadth first, which keeps its paths short.
    fn add(&mut self, mut generator: Vec<u32>) {
        generator.truncate(self.reached_by.len());
        self.generators.push(generator);
        self.reached_by.fill(None);
        let mut queue = std::collections::VecDeque::from([self.leader]);
        while let Some(vertex) = queue.pop_front() {
            for index in 0..self.generators.len() {
                let image = self.generators[index][vertex as usize];
                if !self.has(image) {
                    self.reached_by[image as usize] = Some((vertex, index));
                    queue.push_back(image);
                }
            }
        }
    }

    /// The product of the generators from the leader to this vertex, unless the work is spent.
    fn path(&self, mut vertex: u32, lits: &[Lit], effort: &mut Effort<'_>) -> Option<Permutation> {
        let mut backwards = Vec::new();
        while let Some((before, generator)) = self.reached_by[vertex as usize] {
            backwards.push(&self.generators[generator]);
            vertex = before;
        }
        effort.spend(lits.len() * backwards.len() / 2);
        let image = |vertex| backwards.iter().rev().fold(vertex, |vertex, images| images[vertex] as usize);
        let pairs = (0..lits.len()).step_by(2).map(|vertex| (lits[vertex].into(), lits[image(vertex)].into()));
        (!effort.is_spent()).then(|| pairs.filter(|(from, to)| from != to).collect())
    }
}
