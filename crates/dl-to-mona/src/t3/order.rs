//! The order of the variables, which decides the size of every BDD.
//!
//! All layers form one graph, in which a junction is tied to its operands and a restriction to its fillers. Its nodes
//! are put on a line so that tied ones lie close. Only the graph's shape goes in: no name, and no order of operands.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::arrangement::{Tie, arrange};
use super::layer::{Gate, Layer};
use super::theory::Theory;

/// How far colour refinement looks.
const REFINEMENTS: usize = 12;
/// A larger graph keeps the order of the input. MONA would hardly get through it in any order.
const MAX_SEARCHED: usize = 200_000;

/// For each layer its variables, in the order in which they are quantified away. MONA tests them in the opposite one.
pub(super) type Orders = Vec<Vec<usize>>;

pub(super) fn search(theory: &Theory, layers: &[Layer]) -> Orders {
    let graph = Graph::new(theory, layers);
    let count = graph.colours.len();
    let place = if count > MAX_SEARCHED { Vec::from_iter(0..count) } else { graph.places() };

    // A variable with many narrow uses is kept until the last of them. Quantified sooner, it would tie them all.
    let mut uses = vec![0; count];
    graph.below.iter().flatten().for_each(|&node| uses[node] += 1);
    let mut last_use = place.clone();
    for (node, below) in graph.below.iter().enumerate() {
        for &other in below {
            if graph.is_variable[node] {
                last_use[node] = last_use[node].max(place[other]);
            } else if 2 * below.len() <= uses[other] + 2 {
                last_use[other] = last_use[other].max(place[node]);
            }
        }
    }
    let of_layer = |(layer, &first): (&Layer, &usize)| {
        let mut order = Vec::from_iter(0..layer.variables.len());
        order.sort_unstable_by_key(|variable| (last_use[first + variable], place[first + variable]));
        order
    };
    let mut orders = layers.iter().zip(&graph.first).map(of_layer).collect();
    align(layers, &mut orders);
    orders
}

/// A node for each variable and each gate, of which literals and split conjunctions stay unconnected.
#[derive(Default)]
struct Graph {
    /// By layer, its first node. Its variables come first, then its gates.
    first: Vec<usize>,
    below: Vec<Vec<usize>>,
    is_variable: Vec<bool>,
    colours: Vec<u64>,
}

impl Graph {
    fn new(theory: &Theory, layers: &[Layer]) -> Self {
        let mut graph = Self::default();
        for (depth, layer) in layers.iter().enumerate() {
            graph.first.push(graph.colours.len());
            let parts = layer.variables.iter().map(|variable| theory.parts.get(&variable.concept));
            let colour = |part| FxBuildHasher.hash_one((depth, std::mem::discriminant(part)));
            graph.colours.extend(parts.map(|part| part.map_or(0, colour)));
            graph.is_variable.resize(graph.colours.len(), true);
            graph.colours.extend(layer.gates.iter().map(|gate| FxBuildHasher.hash_one(std::mem::discriminant(gate))));
            graph.is_variable.resize(graph.colours.len(), false);
        }
        graph.below = vec![Vec::new(); graph.colours.len()];

        let first = graph.first.clone();
        let node = |depth: usize, gate: usize| match layers[depth].gates[gate] {
            Gate::Literal(literal) => first[depth] + literal.variable,
            _ => first[depth] + layers[depth].variables.len() + gate,
        };
        // Gates whose operands are still to be tied.
        let mut reached: Vec<(usize, usize)> = Vec::new();
        let mut require = |from: Option<usize>, depth: usize, gate: usize| {
            for conjunct in layers[depth].conjuncts(gate) {
                from.into_iter().for_each(|from| graph.below[from].push(node(depth, conjunct)));
                reached.push((depth, conjunct));
            }
        };
        require(None, 0, layers[0].gate(theory.query));
        for (depth, layer) in layers.iter().enumerate() {
            for &(guard, gate) in &layer.constraints {
                require(guard.map(|literal| first[depth] + literal.variable), depth, gate);
            }
            let next = layer.next;
            for &(id, literal) in &layer.restrictions {
                for (_, filler) in theory.parts[&id].fillers().filter(|(r, _)| layer.forward.contains(r)) {
                    require(Some(first[depth] + literal.variable), next, layers[next].gate(filler));
                }
            }
        }
        while let Some((depth, gate)) = reached.pop() {
            if let Gate::And(operands) | Gate::Or(operands) = &layers[depth].gates[gate]
                && graph.below[node(depth, gate)].is_empty()
            {
                graph.below[node(depth, gate)] = operands.iter().map(|&operand| node(depth, operand)).collect();
                reached.extend(operands.iter().map(|&operand| (depth, operand)));
            }
        }
        for (node, below) in graph.below.iter_mut().enumerate() {
            below.retain(|&other| other != node);
            below.sort_unstable();
            below.dedup();
        }
        graph
    }

    /// Colour refinement. Nodes that keep the same colour are alike as far as it looks.
    fn refined_colours(&self) -> Vec<u64> {
        let mix = |colour: u64, side: u8| FxBuildHasher.hash_one((colour ^ colour >> 29, side, colour >> 32));
        let mut colours = self.colours.clone();
        for _ in 0..REFINEMENTS {
            let mut next = Vec::from_iter(colours.iter().map(|&colour| mix(colour, 0)));
            for (node, below) in self.below.iter().enumerate() {
                for &other in below {
                    next[node] = next[node].wrapping_add(mix(colours[other], 1));
                    next[other] = next[other].wrapping_add(mix(colours[node], 2));
                }
            }
            colours = next;
        }
        colours
    }

    /// By node, its place on the line. Nodes are numbered by colour first, so that ties do not follow the input.
    fn places(&self) -> Vec<usize> {
        let colours = self.refined_colours();
        let mut by_colour = Vec::from_iter(colours.iter().copied().zip(0..colours.len()));
        by_colour.sort_by_key(|&(colour, _)| colour);
        let mut number = vec![0; colours.len()];
        by_colour.iter().enumerate().for_each(|(rank, &(_, node))| number[node] = rank);
        let mut ties = Vec::new();
        for (node, below) in self.below.iter().enumerate() {
            // A wide junction costs a BDD no more than a narrow one, so each of its ties is weaker.
            let weight = 1.0 / below.len() as f64;
            ties.extend(below.iter().map(|&other| Tie { ends: [number[node], number[other]], weight }));
        }
        let place = arrange(colours.len(), ties);
        number.into_iter().map(|rank| place[rank]).collect()
    }
}

/// Gives individuals with the same parameters the same order of them, so that they can share a predicate. MONA builds
/// its automaton again for each new order of the arguments.
fn align(layers: &[Layer], orders: &mut Orders) {
    let mut known = FxHashMap::default();
    for (layer, order) in layers.iter().zip(orders).filter(|(layer, _)| layer.slot.is_some()) {
        let about = |variable: usize| (layer.variables[variable].meaning, layer.variables[variable].concept);
        let is_parameter = |variable: &usize| layer.variables[*variable].is_parameter;
        let parameters = Vec::from_iter((0..order.len()).filter(is_parameter));
        let key = Vec::from_iter(parameters.iter().map(|&variable| about(variable)));
        let position = |variable: &usize| parameters.partition_point(|other| other < variable);
        let positions: &mut Vec<usize> =
            known.entry(key).or_insert_with(|| order.iter().filter(|it| is_parameter(it)).map(position).collect());
        order.iter_mut().filter(|it| is_parameter(it)).zip(positions).for_each(|(it, at)| *it = parameters[*at]);
    }
}
