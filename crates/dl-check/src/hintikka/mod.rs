//! Baader's looping automaton on Hintikka trees, and its emptiness test.
//!
//! A concept is satisfiable exactly if some Hintikka set that holds it is not *bad*, where a set is bad if every
//! choice of successors for it has a bad one. The automaton is built only as far as the test looks: a node stands
//! for all Hintikka sets that meet one demand, and tries them in turn. When no node has work left, the sets at hand
//! of the nodes that are not bad form a run.

mod sets;

use std::collections::BTreeSet;

use dl_syntax::{Diagnostic, Problem, Verdict};
use rustc_hash::FxHashMap;

use sets::{Closure, Demand, Fact, Label, Rules};

/// The test gives up when its labels hold this many facts, which is about a gigabyte.
const MAX_FACTS: usize = 1 << 24;

/// Decides ALC with general TBoxes, role hierarchies, and transitive, reflexive and functional roles; anything
/// else is refused. `None` means that `stop` said so, or that the automaton outgrew about a gigabyte.
pub fn hintikka(problem: &Problem, stop: &dyn Fn() -> bool) -> Result<Option<Verdict>, Diagnostic> {
    let rules = Rules::new(problem)?;
    let mut test =
        Emptiness { rules: &rules, nodes: Vec::new(), by_demand: FxHashMap::default(), work: Vec::new(), facts: 0 };
    let root = test.node(rules.initial());
    while !test.nodes[root].bad {
        let Some(node) = test.work.pop() else { return Ok(Some(Verdict::Satisfiable)) };
        if stop() || test.facts > MAX_FACTS {
            return Ok(None);
        }
        let before = test.nodes[node].label.len();
        test.step(node);
        test.facts = test.facts + test.nodes[node].label.len() - before;
    }
    Ok(Some(Verdict::Unsatisfiable))
}

#[derive(Default)]
struct Node {
    /// The Hintikka set at hand, or the part of it chosen so far.
    label: Label,
    /// For each choice that can still be made the other way: the label's length before it, and the other way.
    choices: Vec<(usize, Fact)>,
    /// Every Hintikka set that meets the demand is bad.
    bad: bool,
    /// The nodes that have had this one as a successor.
    parents: BTreeSet<usize>,
}

struct Emptiness<'a> {
    rules: &'a Rules,
    nodes: Vec<Node>,
    by_demand: FxHashMap<Demand, usize>,
    /// Holds every node that is not bad, unless its label is a Hintikka set and none of its successors is bad.
    work: Vec<usize>,
    facts: usize,
}

impl Emptiness<'_> {
    fn node(&mut self, demand: Demand) -> usize {
        *self.by_demand.entry(demand).or_insert_with_key(|demand| {
            let label: Label = demand.iter().copied().chain([self.rules.tbox()]).collect();
            self.facts += 2 * label.len() + 8;
            self.nodes.push(Node { label, ..Node::default() });
            self.work.push(self.nodes.len() - 1);
            self.nodes.len() - 1
        })
    }

    fn step(&mut self, node: usize) {
        if self.nodes[node].bad {
            return;
        }
        let Closure::Open { choice, successors } = self.rules.close(&mut self.nodes[node].label) else {
            return self.reject_label(node);
        };
        // Successors are asked before each choice, since a larger label only demands more of them.
        let (known, new): (Vec<_>, Vec<_>) = successors.into_iter().partition(|d| self.by_demand.contains_key(d));
        for demand in known {
            let successor = self.node(demand);
            if self.nodes[successor].bad {
                return self.reject_label(node);
            }
            self.nodes[successor].parents.insert(node);
        }
        if !new.is_empty() {
            self.work.push(node);
            return new.into_iter().for_each(|demand| _ = self.node(demand));
        }
        if let Some((this_way, other_way)) = choice {
            let Node { label, choices, .. } = &mut self.nodes[node];
            choices.push((label.len(), other_way));
            label.insert(this_way);
            self.work.push(node);
        }
    }

    /// Every Hintikka set that extends the label is bad: the last choice goes the other way.
    fn reject_label(&mut self, node: usize) {
        let Node { label, choices, bad, parents } = &mut self.nodes[node];
        if let Some((length, other_way)) = choices.pop() {
            label.truncate(length);
            label.insert(other_way);
            self.work.push(node);
        } else {
            *bad = true;
            self.work.extend(parents.iter());
        }
    }
}
