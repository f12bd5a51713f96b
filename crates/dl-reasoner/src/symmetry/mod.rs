//! Pruning by automorphisms, after Ivashko and Grigoryev.
//!
//! A renaming of names, with or without a change of sign, that maps the axioms to themselves maps models to models.
//! So a state is alive exactly if its image is, and only the least of the images needs to be searched. No clause is
//! added, so assumptions and lemmas are never at odds with it.

mod fixing;
mod renamings;
mod structure;

use rustc_hash::FxHashMap;

pub use self::fixing::{Fixing, Outcome};
use self::structure::Structure;
use crate::budget::Budget;
use crate::formula::Lit;
use crate::theory::Theory;
use crate::{Optimisation, Options};

/// How often the automorphisms are tried in turn on one request.
const PASSES: usize = 4;

/// A verified automorphism: the images of the positive literals that it moves.
type Mapping = FxHashMap<Lit, Lit>;

fn image(mapping: &Mapping, lit: Lit) -> Lit {
    mapping.get(&lit.positive()).map_or(lit, |image| image.signed_as(lit))
}

#[derive(Default)]
pub struct Symmetries {
    /// The query, if there is only one. Its parts are then renamed along with the axioms.
    pub query: Option<Lit>,
    /// Each automorphism and its inverse.
    mappings: Vec<[Mapping; 2]>,
    /// By positive literal: the automorphisms that move it.
    movers: FxHashMap<Lit, Vec<u32>>,
    /// By node: whether the automorphisms were verified on it.
    verified: Vec<bool>,
    /// The numbers of states at which to look for sign flips, and then for any renaming. A search that ends
    /// sooner pays nothing.
    due: [Option<usize>; 2],
}

impl Symmetries {
    pub fn new(theory: &Theory, options: &Options) -> Self {
        // A state with a parent or with loops is about more than one element, and chains bring names of their own.
        let features = theory.features();
        let possible = options.uses(Optimisation::Symmetry) && !(features.inverse || features.loops || features.chains);
        let size = theory.formulas.len();
        let due = if options.eager { [0, 0] } else { [32 + size / 8, 1000 + 2 * size] };
        Self { due: due.map(|states| possible.then_some(states)), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.mappings.len()
    }

    fn detect(&mut self, theory: &Theory, states: usize, budget: &Budget) {
        let [flips, renamings] = [0, 1].map(|stage| self.due[stage].take_if(|due| states >= *due).is_some());
        if !flips && !renamings {
            return;
        }
        // The first search fixes the domain, so that all automorphisms share it.
        if self.verified.is_empty() {
            self.verified = structure::domain(theory, self.query);
        }
        let structure = Structure::new(theory, &self.verified);
        let mut found = if flips { structure.sign_flips(budget) } else { Vec::new() };
        if renamings {
            found.extend(renamings::find(&structure, 2_000_000 + 200 * states, budget));
        }
        for mapping in found {
            mapping.keys().for_each(|&lit| self.movers.entry(lit).or_default().push(self.mappings.len() as u32));
            let inverse = mapping.iter().map(|(&from, &to)| (to.positive(), from.signed_as(to))).collect();
            self.mappings.push([mapping, inverse]);
        }
    }

    /// Replaces the sorted request by a smaller image while one automorphism gives one. Returns those applied.
    pub fn canonise(
        &mut self,
        theory: &mut Theory,
        states: usize,
        request: &mut Vec<Lit>,
        budget: &Budget,
    ) -> Vec<u32> {
        self.detect(theory, states, budget);
        let mut applied = Vec::new();
        if self.mappings.is_empty() || !request.iter().all(|lit| self.verified.get(lit.node()) == Some(&true)) {
            return applied;
        }
        for _ in 0..PASSES {
            let mut movers: Vec<u32> =
                request.iter().filter_map(|lit| self.movers.get(&lit.positive())).flatten().copied().collect();
            movers.sort_unstable();
            movers.dedup();
            let before = applied.len();
            for mover in movers {
                let mut moved: Vec<Lit> = request.iter().map(|&lit| self.apply(mover, lit)).collect();
                moved.sort_unstable();
                if moved < *request {
                    *request = moved;
                    applied.push(mover);
                }
            }
            if applied.len() == before {
                break;
            }
        }
        request.iter().for_each(|&lit| theory.activate(lit));
        applied
    }

    pub fn apply(&self, index: u32, lit: Lit) -> Lit {
        image(&self.mappings[index as usize][0], lit)
    }

    /// The literal that `applied` took to `lit`.
    pub fn undo(&self, applied: &[u32], lit: Lit) -> Lit {
        applied.iter().rev().fold(lit, |lit, &index| image(&self.mappings[index as usize][1], lit))
    }

    /// The positive literals that the automorphism moves.
    pub fn moved(&self, index: u32) -> impl Iterator<Item = Lit> {
        self.mappings[index as usize][0].keys().copied()
    }
}
