//! A layer that follows itself. Its viable elements are the greatest set in which each has its successors.
//!
//! Type elimination approaches that set from above, a round at a time, on BDDs. It can take exponentially many rounds,
//! so only some are written out. If the last two agree, they are the answer. Otherwise the answer is left to a
//! second-order formula in the manner of T1, which is always right but far harder. MONA evaluates every subformula, so
//! that one is guarded from the inside: once the rounds have settled, each of its automata is empty.

use dl_syntax::Diagnostic;

use super::step::{Step, Writer};
use super::vocabulary::{Of, Vocabulary};
use crate::script::{Formula, Predicate};

/// By default there are this many rounds, and two more for each parameter while MONA's parser can bear them.
const MIN_ROUNDS: usize = 10;
/// At each call the parser merges the bound variables of the predicate, and of all that it calls, into a list, in
/// quadratic time. This bounds the number of rounds times the square of the number of their variables.
const MAX_PARSING: usize = 200_000_000;
/// Rounds stop at this share of MONA's limits, to leave room for the rest.
const MAX_LOAD: f64 = 0.7;
const NO_ARGUMENTS: &[&str] = &[];

pub(super) struct Fixpoint {
    pub viable: Predicate,
    /// What must hold for `viable` to be trusted.
    pub proviso: Formula,
}

impl Writer<'_> {
    pub fn fixpoint(
        &mut self,
        layer: &Vocabulary,
        depth: usize,
        rounds: Option<usize>,
    ) -> Result<Fixpoint, Diagnostic> {
        let width = layer.parameters().len();
        // Each round but the last removes at least one of the 2ᵏ valuations.
        let enough = if width < 16 { (1 << width) + 1 } else { usize::MAX };
        let (most, start) = (rounds.unwrap_or(MIN_ROUNDS + 2 * width).min(enough), self.script.identifiers());

        let (mut survives, mut settled) = (Formula::TRUE, Formula::FALSE);
        for round in 1..=most {
            let load = self.script.load(survives);
            self.script.section(&format!("Round {round} of type elimination, for depth {depth} and below."));
            (survives, settled) = self.round(layer, round, survives, settled)?;
            let parsing = round * (self.script.identifiers() - start).pow(2);
            let slow = rounds.is_none() && round >= MIN_ROUNDS && parsing > MAX_PARSING;
            if slow || self.script.load(survives) + 2.0 * (self.script.load(survives) - load) > MAX_LOAD {
                break;
            }
        }

        let (listed, proviso) = self.listed(layer, settled)?;
        let trusted = [settled, layer.call(self.script, &listed, Of::Element)];
        let trusted = self.script.or(trusted);
        let body = self.script.and([survives, trusted]);
        self.script
            .section(&format!("An element at depth {depth} or below can have the descendants that it asks for."));
        Ok(Fixpoint { viable: self.declare(&format!("Layer_{depth}"), layer, body)?, proviso })
    }

    /// ```text
    /// Roundₙ₊₁ = Roundₙ ∧ (Settledₙ ∨ has successors in Roundₙ)        Settledₙ₊₁ = Roundₙ ⊆ Roundₙ₊₁
    /// ```
    ///
    /// Once settled, successors are sought in the empty set, which costs nothing.
    fn round(
        &mut self,
        layer: &Vocabulary,
        number: usize,
        survived: Formula,
        settled: Formula,
    ) -> Result<(Formula, Formula), Diagnostic> {
        let open = [self.script.not(settled), survived];
        let open = self.script.and(open);
        let candidate = (number > 1).then(|| self.declare(&format!("Candidate_{number}"), layer, open)).transpose()?;
        let step = self.step(Step { from: layer, to: layer, viable: candidate.as_ref() })?;
        let step = self.script.or([settled, step]);
        let body = self.script.and([survived, step]);
        let round = self.declare(&format!("Round_{number}"), layer, body)?;
        let survives = layer.call(self.script, &round, Of::Element);
        let kept = self.script.implies(survived, survives);
        let body = self.script.bind("all0", &layer.arguments(Of::Element), kept);
        let settled = self.script.predicate(self.names.unique(&format!("Settled_{number}")), &[], body)?;
        Ok((survives, self.script.call(&settled, NO_ARGUMENTS)))
    }

    /// The valuations listed at the positions of a free set, and the condition that each has its successors there.
    fn listed(&mut self, layer: &Vocabulary, settled: Formula) -> Result<(Predicate, Formula), Diagnostic> {
        self.script
            .section("If the rounds have not settled: a list of elements, each with its successors in the list.");
        let (parameters, arguments) = (layer.parameters(), layer.arguments(Of::Element));
        let mut sets = vec![self.names.unique("List")];
        sets.extend(arguments.iter().map(|name| self.names.unique(&format!("List_{name}"))));
        self.script.free("var2", &sets)?;
        let start = [self.script.not(settled), self.script.atom(format!("z in {}", sets[0]))];
        let mut body = self.script.and(start);
        for (&variable, set) in parameters.iter().zip(&sets[1..]) {
            let member = self.script.atom(format!("z in {set}"));
            let agrees = self.script.iff(layer.variable(variable, Of::Element), member);
            body = self.script.and([body, agrees]);
        }
        let head = [vec!["var1 z".to_owned()], layer.declarations()].concat();
        let entry = self.script.predicate(self.names.unique("Entry"), &head, body)?;
        let entry = self.script.call(&entry, &[vec!["z".to_owned()], arguments.clone()].concat());
        let body = self.script.bind("ex1", &["z"], entry);
        let listed = self.declare("Listed", layer, body)?;
        let body = self.step(Step { from: layer, to: layer, viable: Some(&listed) })?;
        let supported = self.declare("Supported", layer, body)?;
        let supported = layer.call(self.script, &supported, Of::Element);
        let body = self.script.implies(entry, supported);
        let body = self.script.bind("all0", &arguments, body);
        Ok((listed, self.script.bind("all1", &["z"], body)))
    }
}
