//! "There is an element such that…", with each variable quantified as early as it can be.
//!
//! MONA has one operation for a quantifier and moves none, so this is bucket elimination written out: a variable is
//! bound around just the conjuncts that mention it, and the results of the variables before it.

use dl_syntax::{ConceptId, Role};

use super::layer::Meaning;
use super::partition::Partition;
use super::parts::Part;
use super::theory::Theory;
use super::vocabulary::{Of, SETS, Vocabulary};
use crate::Form;
use crate::script::{Formula, Predicate, Script};

/// The conditions on one element of a layer, which is written as a successor.
pub(super) struct Sweep<'a> {
    of: &'a Vocabulary<'a>,
    /// Gates, each with a condition under which it must hold.
    demands: Vec<(usize, Formula)>,
    /// Each with the layer's variables in it.
    conjuncts: Vec<(Formula, Vec<usize>)>,
}

/// Whether the edge to the successor has a role.
pub(super) type Edge<'a> = dyn Fn(&mut Script, Role) -> Formula + 'a;

impl<'a> Sweep<'a> {
    /// The element satisfies the TBox, and `viable` if there is such a predicate.
    pub fn new(script: &mut Script, of: &'a Vocabulary<'a>, viable: Option<&Predicate>) -> Self {
        let mut sweep = Self { of, demands: Vec::new(), conjuncts: Vec::new() };
        sweep.conjuncts.extend(viable.map(|viable| (of.call(script, viable, Of::Successor), of.parameters())));
        for &(guard, gate) in &of.layer.constraints {
            let premise = guard.map_or(Formula::TRUE, |literal| of.literal(script, literal, Of::Successor));
            for conjunct in of.layer.conjuncts(gate) {
                let mut support = of.layer.support(conjunct);
                support.extend(guard.map(|literal| literal.variable));
                sweep.conjuncts.push((script.implies(premise, of.gates[conjunct]), support));
            }
        }
        sweep
    }

    /// The element satisfies the concept if the condition holds, which is not about this element.
    pub fn demand(&mut self, condition: Formula, concept: ConceptId) {
        if condition != Formula::FALSE {
            for conjunct in self.of.layer.conjuncts(self.of.layer.gate(concept)) {
                self.demands.push((conjunct, condition));
            }
        }
    }

    /// The element hangs by `edge` from `above`, or from nothing if the edge has no role. Each of the two satisfies
    /// what the other's ∀ ask along it, and the element's number restrictions take note of it.
    pub fn attach(&mut self, script: &mut Script, theory: &Theory, above: &Vocabulary, edge: &Edge) {
        let universals = |vocabulary: &Vocabulary| {
            Vec::from_iter(vocabulary.layer.restrictions.iter().flat_map(|&(id, literal)| match &theory.parts[&id] {
                Part::All(passed) => passed.iter().map(|&(role, filler)| (literal, role, filler)).collect(),
                _ => Vec::new(),
            }))
        };
        for (literal, role, filler) in universals(above) {
            let condition = [above.literal(script, literal, Of::Element), edge(script, role)];
            self.demand(script.and(condition), filler);
        }
        // Only asked for along an edge that can exist, for which `above` has the variable.
        let promised = |leads_back: Formula, concept: ConceptId| match leads_back {
            Formula::FALSE => Formula::TRUE,
            _ => above.variable(above.layer.promises[&concept], Of::Element),
        };
        for (literal, role, filler) in universals(self.of) {
            let leads_back = edge(script, role.inverse());
            let condition = [self.of.literal(script, literal, Of::Successor), leads_back];
            let condition = script.and(condition);
            self.conjuncts.push((script.implies(condition, promised(leads_back, filler)), vec![literal.variable]));
        }
        self.keep_roles_apart(script, theory, above, edge);
        for (id, &variable) in &self.of.layer.counts_predecessor {
            let (part, counts) = (&theory.parts[id], self.of.variable(variable, Of::Successor));
            let (role, filler) = part.filler();
            let leads_back = edge(script, role.inverse());
            let conjunct = if matches!(part, Part::AtLeast(..)) {
                let qualifies = script.and([leads_back, promised(leads_back, filler)]);
                script.implies(counts, qualifies)
            } else {
                let excused = script.implies(leads_back, promised(leads_back, filler));
                script.or([counts, excused])
            };
            self.conjuncts.push((conjunct, vec![variable]));
        }
    }

    /// The edge has no two disjoint roles. If it comes from an individual, a link back there joins the same two
    /// elements, so their roles must fit too, and no ≤ may count both.
    fn keep_roles_apart(&mut self, script: &mut Script, theory: &Theory, above: &Vocabulary, edge: &Edge) {
        let roles = &theory.roles;
        for list in &roles.disjoint {
            let held = Vec::from_iter(list.iter().map(|&role| edge(script, role)).filter(|&it| it != Formula::FALSE));
            for (position, &role) in held.iter().enumerate() {
                let earlier = script.or(held[..position].iter().copied());
                let both = script.and([role, earlier]);
                self.conjuncts.push((script.not(both), Vec::new()));
            }
        }
        let Some(slot) = above.layer.slot else { return };
        for (variable, about) in self.of.layer.variables.iter().enumerate() {
            let Meaning::Link(link, Some(to)) = about.meaning else { continue };
            if to != slot {
                continue;
            }
            let family = roles.family(link);
            let mut excluded = if family.counts_back { family.members.clone() } else { Vec::new() };
            for list in &roles.disjoint {
                for held in (0..list.len()).filter(|&held| roles.hierarchy.is_sub(link.inverse(), list[held])) {
                    excluded.extend(list[..held].iter().chain(&list[held + 1..]));
                }
            }
            let excluded = Vec::from_iter(excluded.into_iter().map(|role| edge(script, role)));
            let both = [self.of.variable(variable, Of::Successor), script.or(excluded)];
            let both = script.and(both);
            self.conjuncts.push((script.not(both), vec![variable]));
        }
    }

    /// The formula, with all variables bound but the facts and those in `free`.
    pub fn finish(mut self, script: &mut Script, free: &[usize]) -> Formula {
        self.demands.sort_by_key(|&(gate, _)| gate);
        for demands in self.demands.chunk_by(|a, b| a.0 == b.0) {
            let (gate, condition) = (demands[0].0, script.or(demands.iter().map(|&(_, condition)| condition)));
            self.conjuncts.push((script.implies(condition, self.of.gates[gate]), self.of.layer.support(gate)));
        }
        let mut is_free = vec![false; self.of.order.len()];
        free.iter().for_each(|&variable| is_free[variable] = true);
        self.of.layer.facts().for_each(|(variable, _)| is_free[variable] = true);
        // From here on, a conjunct lists the ranks of the variables to bind.
        self.conjuncts.retain(|&(formula, _)| formula != Formula::TRUE);
        for (_, support) in &mut self.conjuncts {
            support.retain(|&variable| !is_free[variable]);
            support.iter_mut().for_each(|variable| *variable = self.of.rank[*variable]);
            support.sort_unstable();
            support.dedup();
        }
        self.conjuncts.sort_by(|a, b| a.1.cmp(&b.1));
        match self.of.form {
            Form::Boolean => {
                let name = |rank: usize| self.of.name(self.of.order[rank], Of::Successor);
                eliminate(script, &self.conjuncts, self.of.order.len(), name)
            }
            Form::Positional => {
                let body = script.and(self.conjuncts.iter().map(|&(formula, _)| formula));
                script.bind("ex2", &SETS[1..], body)
            }
        }
    }
}

/// The conjunction, with each variable bound. A conjunct comes with the rising ranks of its variables, below `count`.
pub(super) fn eliminate(
    script: &mut Script,
    conjuncts: &[(Formula, Vec<usize>)],
    count: usize,
    name: impl Fn(usize) -> String,
) -> Formula {
    // By rank: the conjuncts that start there, and the starts of those that go on there.
    let (mut buckets, mut continued) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let mut outermost = Vec::new();
    for (formula, ranks) in conjuncts {
        match ranks[..] {
            [] => outermost.push(*formula),
            [first, ref rest @ ..] => {
                buckets[first].push(*formula);
                rest.iter().for_each(|&rank| continued[rank].push(first));
            }
        }
    }
    // The result of a rank waits until a later variable occurs in it, and is then part of that one's.
    let mut results: Vec<Option<Scope>> = Vec::new();
    let mut taken_by = Partition::new(count);
    for (rank, bucket) in buckets.into_iter().enumerate() {
        let mut inner = Vec::new();
        for &start in &continued[rank] {
            let holder = taken_by.find(start);
            taken_by.join(holder, rank);
            inner.extend(results.get_mut(holder).and_then(Option::take));
        }
        let name = name(rank);
        results.push(match inner.len() {
            0 if bucket.is_empty() => None,
            1 if bucket.is_empty() => inner.pop().map(|scope| scope.also_binding(name)),
            _ => {
                // The largest comes last: it is multiplied once, and its variables lie lowest in the BDD.
                let mut parts = Vec::from_iter(inner.into_iter().map(|scope| scope.close(script)));
                parts.sort_by_key(|&part| script.length(part));
                let largest = parts.pop();
                let others = script.and(bucket.into_iter().chain(parts));
                Some(Scope { names: vec![name], body: script.and([others].into_iter().chain(largest)) })
            }
        });
    }
    outermost.extend(results.into_iter().rev().flatten().map(|scope| scope.close(script)));
    script.and(outermost)
}

/// ∃names: body, with the innermost name first.
struct Scope {
    names: Vec<String>,
    body: Formula,
}

impl Scope {
    fn also_binding(mut self, name: String) -> Self {
        self.names.push(name);
        self
    }

    fn close(mut self, script: &mut Script) -> Formula {
        self.names.reverse();
        script.bind("ex0", &self.names, self.body)
    }
}
