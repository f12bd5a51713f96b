//! Proposes renamings, from the automorphisms of a graph of the problem. Each is then verified on the problem itself.

use std::hash::BuildHasher;

use dl_prepare::symmetry::{Automorphisms, Effort, Graph};
use rustc_hash::FxBuildHasher;

use super::structure::Structure;
use super::{Mapping, image};
use crate::budget::Budget;
use crate::formula::{Lit, Node};

/// Automorphisms that take one name's literal to another of its colour, as many as `work` finds.
pub fn find(structure: &Structure<'_>, work: usize, budget: &Budget) -> Vec<Mapping> {
    let lits = Vec::from_iter(structure.nodes.iter().flat_map(|&lit| [lit, !lit]));
    let graph = draw(structure, &lits);
    let stop = || budget.look().is_err();
    let mut effort = Effort::new(work);
    effort.stop = &stop;
    let mut search = Automorphisms::new(&graph, &mut effort);

    let names = Vec::from_iter((0..lits.len() as u32).filter(|&vertex| structure.is_name(lits[vertex as usize])));
    let mut by_cell = Vec::from_iter(names.iter().map(|&vertex| (search.cell(vertex)[0], vertex)));
    by_cell.sort_unstable();
    let mut found: Vec<Mapping> = Vec::new();
    for pair in by_cell.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let [from, to] = [pair[0].1, pair[1].1].map(|vertex| lits[vertex as usize]);
        if effort.is_spent() {
            break;
        }
        if found.iter().any(|mapping| image(mapping, from) == to || image(mapping, to) == from) {
            continue;
        }
        let Some(images) = search.sparse(pair[0].1, pair[1].1, &mut effort) else { continue };
        let pairs = names.iter().map(|&vertex| (lits[vertex as usize], lits[images[vertex as usize] as usize]));
        let mapping = Mapping::from_iter(pairs.filter(|(name, image)| name.is_positive() && name != image));
        // A flip of one name alone is found without a graph.
        found.extend(Some(mapping).filter(|mapping| mapping.len() > 1).and_then(|mapping| structure.verify(mapping)));
    }
    found
}

/// The first vertices are the sorted literals. Each is joined to its negation and its operands, and each clause to
/// its literals. Colours hold the height above the names, which gives the edges their direction.
fn draw(structure: &Structure<'_>, lits: &[Lit]) -> Graph {
    let vertex = |lit: &Lit| lits.partition_point(|other| other < lit) as u32;
    let (mut colours, mut heights, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for (&lit, own) in structure.nodes.iter().zip((0..).step_by(2)) {
        let node = &structure.theory.formulas[lit];
        let operands = Vec::from_iter(node.operands().iter().map(vertex));
        let height = operands.iter().map(|&operand| heights[operand as usize / 2] + 1).max().unwrap_or(0u32);
        heights.push(height);
        edges.extend(operands.into_iter().chain([own + 1]).map(|other| [own, other]));
        colours.extend([true, false].map(|sign| match node {
            _ if structure.is_name(lit) => 0,
            Node::And(_) => FxBuildHasher.hash_one((1, sign, height)),
            Node::AtLeast(n, role, _) => FxBuildHasher.hash_one((2, sign, height, n, role)),
            fixed => FxBuildHasher.hash_one((3, sign, fixed)),
        }));
    }
    for clause in &structure.clauses {
        edges.extend(clause.iter().map(|lit| [colours.len() as u32, vertex(lit)]));
        colours.push(1);
    }
    Graph::new(colours, &edges)
}
