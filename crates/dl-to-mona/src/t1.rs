//! T1 and T1-FO: positions are elements, labelled with the names and restrictions that they satisfy.
//!
//! ```text
//! (∃x ∈ D: C♯(x))  ∧  (∀x ∈ D: TBox♯(x))  ∧  ⋀r ∀x ∈ D: ϑr(x)
//! ```
//!
//! As published there is no domain D, and no negation normal form.

use dl_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use crate::Translation;
use crate::alc::{About, Alc, Reading, Restriction, member, quantify};
use crate::names::{self, Names};
use crate::script::{Formula, Script};

pub(crate) fn translate(script: &mut Script, names: &mut Names, alc: Alc) -> Result<Formula, Diagnostic> {
    let mut domain = [Formula::TRUE; 2];
    let mut domain_set = None;
    if !alc.as_published {
        script.section("The domain.");
        let set = domain_set.insert(names.unique("D"));
        script.free("var2", std::slice::from_ref(set))?;
        domain = member(script, set);
    }
    alc.declare(script, names, true)?;
    let labels = alc.labels(script, names)?;
    let tbox = alc.tbox(script, &labels);
    let mut parts = vec![
        quantify(script, true, "x", domain[0], labels[alc.query][0]),
        quantify(script, false, "x", domain[0], tbox),
    ];
    for restrictions in alc.restrictions().chunk_by(|a, b| a.role == b.role) {
        let role = restrictions[0].role;
        script.section(&format!(
            "x has the successors for {} that its label asks for.",
            alc.terms.roles.display(role.name())
        ));
        let mut theta = Theta { script, names, alc: &alc, labels: &labels, restrictions };
        let theta = match alc.translation {
            Translation::T1Fo => theta.first_order(domain)?,
            _ => theta.second_order(domain_set.as_deref()),
        };
        let name = names.unique(&format!("theta_{}", names::role(&alc.terms, role)));
        let theta = script.predicate(name, &["var1 x".into()], theta)?;
        let theta = script.call(&theta, &["x"]);
        parts.push(quantify(script, false, "x", domain[0], theta));
    }
    Ok(script.and(parts))
}

/// The makings of ϑr for one role.
struct Theta<'a> {
    script: &'a mut Script,
    names: &'a mut Names,
    alc: &'a Alc,
    labels: &'a Reading,
    restrictions: &'a [Restriction],
}

impl Theta<'_> {
    fn label(&mut self, restriction: &Restriction) -> Formula {
        member(self.script, &self.names.concept(&self.alc.terms, restriction.id))[0]
    }

    /// ∃W ⊆ D: ⋀ (∀r.C♯(x) → ∀y ∈ W: C♯(y))  ∧  ⋀ (∃r.C♯(x) → ∃y ∈ W: C♯(y))
    fn second_order(&mut self, domain: Option<&str>) -> Formula {
        let mut parts = Vec::from_iter(domain.map(|domain| self.script.atom(format!("W sub {domain}"))));
        let successor = self.script.atom("y in W");
        for restriction in self.restrictions {
            let filler = self.labels[restriction.filler][1];
            let (label, met) =
                (self.label(restriction), quantify(self.script, restriction.existential, "y", successor, filler));
            parts.push(self.script.implies(label, met));
        }
        let body = self.script.and(parts);
        self.script.bind("ex2", &["W"], body)
    }

    /// ⋀ (∃r.C♯(x) → ∃y ∈ D: C♯(y) ∧ ⋀ (∀r.E♯(x) → E♯(y)))
    fn first_order(&mut self, domain: About) -> Result<Formula, Diagnostic> {
        let (existentials, universals): (Vec<Restriction>, Vec<_>) =
            self.restrictions.iter().partition(|it| it.existential);
        let passed_on = Vec::from_iter(universals.iter().map(|universal| {
            let label = self.label(universal);
            self.script.implies(label, self.labels[universal.filler][1])
        }));
        let mut allowed = self.script.and(passed_on);
        if existentials.len() > 1 && !universals.is_empty() {
            let name = self.names.unique("may_follow");
            let predicate = self.script.predicate(name, &["var1 x".into(), "var1 y".into()], allowed)?;
            allowed = self.script.call(&predicate, &["x", "y"]);
        }
        let checked: FxHashSet<_> = universals.iter().map(|universal| universal.filler).collect();
        let mut parts = Vec::new();
        for existential in &existentials {
            // The paper lets the outer conjunction run over ∀r.C, so an ∃r.C without that twin goes unchecked.
            if self.alc.as_published && !checked.contains(&existential.filler) {
                continue;
            }
            let witness = self.script.and([self.labels[existential.filler][1], allowed]);
            let (label, met) = (self.label(existential), quantify(self.script, true, "y", domain[1], witness));
            parts.push(self.script.implies(label, met));
        }
        Ok(self.script.and(parts))
    }
}
