//! T2 and T2b: a model is a part of the infinite binary tree.
//!
//! The successors of x for role number n lie on the leftmost path below h, the nth right descendant of x. Sets are
//! finite in WS2S, so with a TBox the tree is cut off at blocked nodes.

use dl_syntax::{Diagnostic, Role};
use rustc_hash::FxHashMap;

use crate::Translation;
use crate::alc::{Alc, POSITIONS, member, quantify};
use crate::names::{self, Names};
use crate::script::{Formula, Predicate, Script};

pub(crate) fn translate(script: &mut Script, names: &mut Names, alc: Alc) -> Result<Formula, Diagnostic> {
    let blocking = alc.has_tbox() && !alc.as_published;
    script.section(match alc.translation {
        Translation::T2 => "The nodes that count as elements.",
        _ => "The marks that say where a chain of successors goes on.",
    });
    let marks = names.unique("M");
    script.free("var2", std::slice::from_ref(&marks))?;
    alc.declare(script, names, blocking)?;
    let successors = successors(script, names, &alc, &marks)?;
    if blocking {
        return with_blocking(script, names, &alc, &successors);
    }

    // (∃r.C)ˣ = ∃y: r(x, y) ∧ Cʸ, and (∀r.C)ˣ = ∀y: r(x, y) → Cʸ
    let reading = alc.read(script, names, |script, _, restriction, filler| {
        [(0, 1), (1, 0)].map(|(here, there)| {
            let edge = script.call(&successors[&restriction.role], &[POSITIONS[here], POSITIONS[there]]);
            quantify(script, restriction.existential, POSITIONS[there], edge, filler[there])
        })
    })?;
    let (marked, tbox) = (member(script, &marks)[0], alc.tbox(script, &reading));
    let parts = [quantify(script, true, "x", marked, reading[alc.query][0]), script.bind("all1", &["x"], tbox)];
    Ok(script.and(parts))
}

/// For each role, the predicate that y is a successor of x.
fn successors(
    script: &mut Script,
    names: &mut Names,
    alc: &Alc,
    marks: &str,
) -> Result<FxHashMap<Role, Predicate>, Diagnostic> {
    let mut roles = Vec::from_iter(alc.restrictions().into_iter().map(|restriction| restriction.role));
    roles.dedup();
    if roles.is_empty() {
        return Ok(FxHashMap::default());
    }
    script.section("y is in the chain that hangs from h.");
    let chain = chain(script, alc, marks);
    let chain = script.predicate(names.unique("in_chain"), &["var1 h".into(), "var1 y".into()], chain)?;
    let mut predicates = FxHashMap::default();
    let mut previous: Option<Predicate> = None;
    for (number, role) in (1..).zip(roles) {
        script.section(&format!("Role {number} is {}.", alc.terms.roles.name(role.name())));
        let head = match &previous {
            None => script.atom_with_terms("h = x.1", 1),
            Some(previous) => {
                let (before, next) = (script.call(previous, &["x", "g"]), script.atom_with_terms("h = g.1", 1));
                quantify(script, true, "g", before, next)
            }
        };
        let stem = names::role(&alc.terms, role);
        let head =
            script.predicate(names.unique(&format!("head_{stem}")), &["var1 x".into(), "var1 h".into()], head)?;
        let (is_head, in_chain) = (script.call(&head, &["x", "h"]), script.call(&chain, &["h", "y"]));
        let edge = quantify(script, true, "h", is_head, in_chain);
        let name = names.unique(&format!("R_{stem}"));
        predicates.insert(role, script.predicate(name, &["var1 x".into(), "var1 y".into()], edge)?);
        previous = Some(head);
    }
    Ok(predicates)
}

/// A finite set Q that holds the left child of each member but y must lead down to y.
///
/// - T2: y is marked, and is h or on the left below it.
/// - T2b: h is marked, and y is on the left below it, with only marked nodes between them.
/// - T2b as published: the nodes between need no marks, so every chain is infinite.
fn chain(script: &mut Script, alc: &Alc, marks: &str) -> Formula {
    let marks_heads = alc.translation == Translation::T2b;
    let mut goes_on = script.atom_with_terms("z.0 in Q", 1);
    if marks_heads && !alc.as_published {
        let marked = script.atom(format!("z in {marks}"));
        goes_on = script.and([marked, goes_on]);
    }
    let (ends, on_path) = (script.atom("z = y"), script.atom("z in Q"));
    let step = script.or([ends, goes_on]);
    let (marked, first, terms) = if marks_heads { ("h", "h.0 in Q", 1) } else { ("y", "h in Q", 0) };
    let path = [script.atom_with_terms(first, terms), quantify(script, false, "z", on_path, step)];
    let path = script.and(path);
    let parts = [script.atom(format!("{marked} in {marks}")), script.bind("ex2", &["Q"], path)];
    script.and(parts)
}

/// Nodes carry labels as in T1. With a domain D and blocked nodes B:
///
/// ```text
/// (∃x ∈ D: C♯(x))  ∧  ∀x ∈ D: TBox♯(x)
///   ∧ (x ∉ B → the successors of x are in D, and meet each restriction in its label)
///   ∧ (x ∈ B with an ∃ in its label → some ancestor y ∈ D ∖ B has each restriction in the label of x)
/// ```
fn with_blocking(
    script: &mut Script,
    names: &mut Names,
    alc: &Alc,
    successors: &FxHashMap<Role, Predicate>,
) -> Result<Formula, Diagnostic> {
    script.section("The domain, and its blocked nodes.");
    let sets = [names.unique("D"), names.unique("B")];
    script.free("var2", &sets)?;
    let [domain, blocked] = sets.map(|set| member(script, &set));
    let labels = alc.labels(script, names)?;
    let mut existentials = Vec::new();
    let (mut met, mut covered) = (Vec::new(), vec![script.atom("y < x"), script.not(blocked[1])]);
    for restrictions in alc.restrictions().chunk_by(|a, b| a.role == b.role) {
        let edge = script.call(&successors[&restrictions[0].role], &POSITIONS);
        met.push(quantify(script, false, "y", edge, domain[1]));
        for restriction in restrictions {
            let [here, there] = labels[restriction.id];
            let holds = quantify(script, restriction.existential, "y", edge, labels[restriction.filler][1]);
            met.push(script.implies(here, holds));
            covered.push(script.implies(here, there));
            existentials.extend(restriction.existential.then_some(here));
        }
    }
    let (covered, open) = (script.and(covered), script.not(blocked[0]));
    let blocker = quantify(script, true, "y", domain[1], covered);
    let (tbox, needs_successors) = (alc.tbox(script, &labels), script.or(existentials));
    // The automaton for blocking remembers sets of labels, so it is told which labels can occur and matter.
    let cut_off = script.and([domain[0], blocked[0], tbox, needs_successors]);
    let expanded = script.and([domain[0], open]);
    let local =
        [quantify(script, true, "x", domain[0], labels[alc.query][0]), quantify(script, false, "x", domain[0], tbox)];
    let mut parts = vec![script.and(local)];
    parts.extend(met.into_iter().map(|condition| quantify(script, false, "x", expanded, condition)));
    parts.push(quantify(script, false, "x", cut_off, blocker));
    Ok(script.and(parts))
}
