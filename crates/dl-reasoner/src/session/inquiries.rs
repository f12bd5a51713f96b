//! Questions with many answers: realisation, the place of a concept, and the hierarchies of properties.

use dl_syntax::{Concept, ConceptId, Construct, IndividualId, Problem, Query, Source, Terms};

use super::{Scope, Session, is_beyond};
use crate::bounds::{Side, bound, culprits};
use crate::check::Constructs;
use crate::classify::{Models, classify_properties, place};
use crate::engine::{Call, Engine};
use crate::probe::{Asker, Ground, Probe};
use crate::realise::{self, realise};
use crate::rules::{roll_up_values, rules_bind_values};
use crate::theory::Purpose;
use crate::{Inquiry, Options, Place, PropertyKind, Realisation, Taxonomy, Unknown};

/// Compiling so many axioms takes about as long as testing one individual.
const AXIOMS_PER_TEST: usize = 100;

/// An engine with a literal for each class, and what later questions to it build on.
pub(super) struct Kept {
    scope: Scope,
    engine: Engine,
    probe: Probe,
    models: Option<Models>,
}

/// The class names in order, then ⊤ and ⊥.
pub(super) fn roots(terms: &mut Terms) -> Vec<ConceptId> {
    let names = terms.classes.ids().map(|class| terms.add(Concept::Name(class)));
    names.chain([ConceptId::TOP, ConceptId::BOTTOM]).collect()
}

/// Individuals that are only declared need a place in the population too.
fn with_individuals(mut constructs: Constructs, terms: &Terms) -> Constructs {
    constructs.extend((!terms.individuals.is_empty()).then_some((Construct::Assertion, Source::default())));
    constructs
}

impl Session {
    /// Answers a question about the named individuals. What is outside the logic is bounded from both sides.
    pub fn realise(&mut self, inquiry: Inquiry, options: &Options) -> Realisation {
        let call = Call::new(options);
        let mut found = match self.keep(ConceptId::TOP, true, &call) {
            Ok(true) => {
                let (kb, kept) = (&self.problem.kb, self.kept.as_mut().expect("it was just made"));
                let scope = realise::Scope { inquiry, terms: &kb.terms };
                // Another guess replaces the population that these hold on to.
                (kept.probe, kept.models) = Default::default();
                realise(&mut kept.engine, &kb.terms, &scope, &call).unwrap_or_else(|limit| scope.stated(kb, limit))
            }
            Ok(false) => self.realise_apart(inquiry, &call),
            Err(limit) => realise::Scope { inquiry, terms: &self.problem.kb.terms }.stated(self.kb(), limit),
        };
        self.kept.take_if(|_| found.reason.is_some());
        found.culprits.complete(&self.problem.kb, found.reason);
        found
    }

    /// The hierarchy of the object or the data properties. Class i stands for the name i + 2, as the top and the
    /// bottom property are left out.
    pub fn classify_properties(&mut self, kind: PropertyKind, options: &Options) -> Taxonomy {
        self.problem(&Query::Consistent, Source::default());
        classify_properties(&mut self.problem, kind, &Call::new(options))
    }

    /// The place of a concept in the complete `taxonomy` of this knowledge base, with what is `below` it if asked.
    /// `None` if only a classification with a name for the concept can tell, or a limit was hit.
    pub fn place(&mut self, concept: ConceptId, taxonomy: &Taxonomy, below: bool, options: &Options) -> Option<Place> {
        let call = Call::new(options);
        self.with_kept((concept, false), &call, |Kept { engine, probe, models, .. }, terms| {
            if models.is_none() {
                *models = Some(Models::new(engine, terms, &call)?);
            }
            let Some(population) = engine.population(terms, &call)? else { return Ok(None) };
            let ground = Ground::new(engine, &population, terms, &call);
            place((probe, ground), concept, taxonomy, models.as_mut().filter(|_| below)).map(Some)
        })
    }

    /// The named instances of a concept, by a test for each individual. `None` if realising with a name for the
    /// concept costs less or is needed, if there is no model, or if a limit was hit.
    pub fn instances(&mut self, concept: ConceptId, options: &Options) -> Option<Vec<IndividualId>> {
        let (call, kb) = (Call::new(options), self.kb());
        (kb.terms.individuals.len().saturating_sub(8) * AXIOMS_PER_TEST <= kb.statements.len()).then_some(())?;
        self.with_kept((concept, true), &call, |Kept { engine, probe, .. }, terms| {
            let Some(population) = engine.population(terms, &call)? else { return Ok(None) };
            let (ground, mut instances) = (Ground::new(engine, &population, terms, &call), Vec::new());
            if probe.ask(ground, |_| Vec::new())?.is_none() {
                return Ok(None);
            }
            for a in terms.individuals.ids().filter(|&a| !terms.is_anonymous(a)) {
                let outside = |Asker { search, concepts }: &mut Asker| {
                    vec![search.nominal(a), !concepts.lit_in(terms, search, concept)]
                };
                instances.extend(probe.ask(ground, outside)?.is_none().then_some(a));
            }
            Ok(Some(instances))
        })
    }

    fn with_kept<T>(
        &mut self,
        (concept, individuals): (ConceptId, bool),
        call: &Call<'_>,
        work: impl FnOnce(&mut Kept, &Terms) -> Result<Option<T>, Unknown>,
    ) -> Option<T> {
        self.keep(concept, individuals, call).ok().filter(|&is_kept| is_kept)?;
        let (terms, kept) = (&self.problem.kb.terms, self.kept.as_mut()?);
        let found = if is_beyond(kept.engine.theory(), terms, [concept]) { Ok(None) } else { work(kept, terms) };
        self.kept.take_if(|_| found.is_err());
        found.ok().flatten()
    }

    /// Makes sure of an engine that can take the concept. False if the axioms must be changed for one.
    fn keep(&mut self, concept: ConceptId, individuals: bool, call: &Call<'_>) -> Result<bool, Unknown> {
        self.problem(&Query::Satisfiable(concept), Source::default());
        let own = self.query_constructs();
        if own.contains_key(&Construct::TopRole) || own.contains_key(&Construct::Closure) {
            return Ok(false);
        }
        self.constructs.extend(if individuals { with_individuals(own, &self.problem.kb.terms) } else { own });
        if self.kept.as_ref().is_some_and(|kept| kept.scope == self.scope(call.options)) {
            return Ok(true);
        }
        self.kept = None;
        call.budget.look()?;
        self.problem.query = Query::Consistent;
        let constructs = self.problem.constructs();
        if culprits(&self.problem, &constructs).is_some() || rules_bind_values(&self.problem.kb) {
            return Ok(false);
        }
        self.constructs.extend(constructs);
        let roots = roots(&mut self.problem.kb.terms);
        let engine = Engine::new(&self.problem.kb, &self.constructs, Purpose::Saturation, &roots, call)?;
        self.kept = Some(Kept { scope: self.scope(call.options), engine, probe: Probe::default(), models: None });
        Ok(true)
    }

    fn realise_apart(&mut self, inquiry: Inquiry, call: &Call<'_>) -> Realisation {
        let (roots, problem) = (roots(&mut self.problem.kb.terms), &self.problem);
        let (scope, constructs) = (realise::Scope { inquiry, terms: &problem.kb.terms }, problem.constructs());
        let exactly = |problem: &Problem, call: &Call<'_>| {
            let problem = roll_up_values(problem);
            let (kb, constructs) = (&problem.kb, with_individuals(problem.constructs(), &problem.kb.terms));
            let engine =
                call.budget.look().and_then(|()| Engine::new(kb, &constructs, Purpose::Saturation, &roots, call));
            engine
                .and_then(|mut own| realise(&mut own, &kb.terms, &scope, call))
                .unwrap_or_else(|limit| scope.stated(kb, limit))
        };
        let Some(culprits) = culprits(problem, &constructs) else { return exactly(problem, call) };
        let of_side = |side: Side| exactly(&bound(problem, &constructs, side), &Call { side, ..call.clone() });
        let mut found = of_side(Side::Weaker);
        if found.consistent != Ok(false) {
            found.confine(&of_side(Side::Stronger));
            found.culprits = if found.reason == Some(Unknown::Unsupported) { culprits } else { Default::default() };
        }
        found
    }
}
