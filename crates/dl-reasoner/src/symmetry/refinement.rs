//! Proposes renamings by colour refinement. Colours are hashes, so a proposal proves nothing until it is verified.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::structure::Structure;
use super::{Mapping, image};
use crate::budget::Budget;
use crate::formula::{Lit, Node};

/// By literal.
type Colours = Vec<u64>;
/// The literals of names, by colour.
type Cells = BTreeMap<u64, Vec<Lit>>;

fn mix(value: impl Hash) -> u64 {
    // Sums of these stand for multisets, so they must not be linear in their input.
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(31)
}

struct Refiner<'a> {
    structure: &'a Structure<'a>,
    names: Vec<Lit>,
    /// Edges that may still be visited.
    work_left: usize,
    budget: &'a Budget,
}

/// Automorphisms that take one name's literal to another of its colour, as many as `work` finds.
pub fn renamings(structure: &Structure<'_>, work: usize, budget: &Budget) -> Vec<Mapping> {
    let names = structure.nodes.iter().filter(|&&lit| structure.is_name(lit)).flat_map(|&lit| [lit, !lit]).collect();
    let mut refiner = Refiner { structure, names, work_left: work, budget };
    let mut colours = vec![0; structure.nodes.last().map_or(0, |last| last.index() + 2)];
    let mut found: Vec<Mapping> = Vec::new();
    let Some(cells) = refiner.refine(&mut colours) else { return found };
    for pair in cells.values().flat_map(|cell| cell.windows(2)) {
        let (from, to) = (pair[0], pair[1]);
        if refiner.work_left == 0 {
            break;
        }
        // A flip of one name alone is found without refinement.
        if !found.iter().any(|mapping| image(mapping, from) == to || image(mapping, to) == from) {
            let proposal = refiner.propose(&colours, from, to).filter(|mapping| mapping.len() > 1);
            found.extend(proposal.and_then(|mapping| structure.verify(mapping)));
        }
    }
    found
}

impl Refiner<'_> {
    /// One sweep up to the query and the clauses, and one down to the names.
    fn sweep(&mut self, colours: &mut Colours) -> Option<()> {
        self.budget.look().ok()?;
        let (formulas, mut work) = (&self.structure.theory.formulas, colours.len());
        let sum =
            |colours: &Colours, lits: &[Lit]| lits.iter().fold(0u64, |sum, l| sum.wrapping_add(colours[l.index()]));
        for &lit in self.structure.nodes.iter().filter(|&&lit| !self.structure.is_name(lit)) {
            let node = &formulas[lit];
            let shape = match node {
                Node::And(_) => 1,
                Node::AtLeast(n, role, _) => mix((n, role)),
                fixed => mix(fixed),
            };
            let colour = mix((shape, sum(colours, node.operands())));
            (colours[lit.index()], colours[(!lit).index()]) = (colour, mix(colour));
            work += node.operands().len();
        }
        let mut above = vec![0u64; colours.len()];
        for clause in &self.structure.clauses {
            let colour = mix(sum(colours, clause));
            clause.iter().for_each(|lit| above[lit.index()] = above[lit.index()].wrapping_add(colour));
            work += clause.len();
        }
        for &lit in self.structure.nodes.iter().rev() {
            let context = |lit: Lit| mix((colours[lit.index()], above[lit.index()], above[(!lit).index()]));
            let [positive, negative] = [context(lit), context(!lit)];
            (colours[lit.index()], colours[(!lit).index()]) = (positive, negative);
            formulas[lit].operands().iter().for_each(|l| above[l.index()] = above[l.index()].wrapping_add(positive));
        }
        self.work_left = self.work_left.saturating_sub(work);
        (self.work_left > 0).then_some(())
    }

    fn refine(&mut self, colours: &mut Colours) -> Option<Cells> {
        let mut count = 0;
        loop {
            self.sweep(colours)?;
            let mut cells = Cells::new();
            self.names.iter().for_each(|&lit| cells.entry(colours[lit.index()]).or_default().push(lit));
            if cells.len() <= std::mem::replace(&mut count, cells.len()) {
                return Some(cells);
            }
        }
    }

    /// Singles out `from` on one side and `to` on the other, and goes on until the sides differ only in cells of one.
    fn propose(&mut self, colours: &Colours, mut from: Lit, mut to: Lit) -> Option<Mapping> {
        let (mut left, mut right) = (colours.clone(), colours.clone());
        loop {
            for (colours, lit) in [(&mut left, from), (&mut right, to)] {
                colours[lit.index()] = mix((colours[lit.index()], 1));
                colours[(!lit).index()] = mix((colours[(!lit).index()], 2));
            }
            let (sources, targets) = (self.refine(&mut left)?, self.refine(&mut right)?);
            let (mut mapping, mut open) = (FxHashMap::default(), None);
            for (colour, source) in &sources {
                let target = targets.get(colour).filter(|target| target.len() == source.len())?;
                let leaving = source.iter().find(|lit| target.binary_search(lit).is_err());
                match (leaving, target.iter().find(|lit| source.binary_search(lit).is_err())) {
                    (Some(&a), Some(&b)) if source.len() == 1 => _ = mapping.insert(a.positive(), b.signed_as(a)),
                    (Some(&a), Some(&b)) => open = Some((a, b)),
                    _ => {}
                }
            }
            let Some(pair) = open else { return Some(mapping) };
            (from, to) = pair;
        }
    }
}
