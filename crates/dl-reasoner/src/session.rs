//! Many questions about one knowledge base, which is compiled once.

mod inquiries;

use dl_syntax::{Concept, ConceptId, Construct, Diagnostic, KnowledgeBase, Problem, Query, Role, Source, Terms};

use self::inquiries::{Kept, roots};
use crate::bounds::culprits;
use crate::check::{Constructs, admit, check, purpose, sides};
use crate::engine::{Call, Engine};
use crate::rules::rules_bind_values;
use crate::theory::Theory;
use crate::{Optimisation, Options, Outcome, Prover, Taxonomy};

/// A knowledge base, and what earlier questions have taught the reasoner about it.
///
/// ```
/// use dl_reasoner::{Options, Session};
/// use dl_syntax::{Query, Source, Verdict, krss_problem};
///
/// let mut session = Session::new(krss_problem("(implies cat (some eats fish))")?.kb);
/// let [cat, fish] = ["CAT", "FISH"].map(|name| session.terms_mut().named(name));
/// let outcome = session.check(&Query::Subsumed { sub: cat, sup: fish }, Source::default(), &Options::default())?;
/// assert_eq!(outcome.verdict, Ok(Verdict::Satisfiable));
/// # Ok::<(), dl_syntax::Diagnostic>(())
/// ```
pub struct Session {
    problem: Problem,
    /// Those of the knowledge base and of all questions so far.
    constructs: Constructs,
    compiled: Option<(Scope, Engine)>,
    kept: Option<Kept>,
    asked: bool,
}

/// What an engine depends on, besides the axioms.
#[derive(PartialEq)]
struct Scope {
    constructs: usize,
    names: [usize; 4],
    disabled: Vec<Optimisation>,
}

impl Session {
    /// Costs nothing until the first question.
    pub fn new(kb: KnowledgeBase) -> Self {
        Self {
            problem: Problem::new(kb, Query::Consistent),
            constructs: Constructs::new(),
            compiled: None,
            kept: None,
            asked: false,
        }
    }

    /// The knowledge base.
    pub fn kb(&self) -> &KnowledgeBase {
        &self.problem.kb
    }

    /// For adding the concepts of a question. A new name costs a new compilation.
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.problem.kb.terms
    }

    /// The knowledge base with this query.
    pub fn problem(&mut self, query: &Query, source: Source) -> &Problem {
        (self.problem.query, self.problem.query_source) = (query.clone(), source);
        &self.problem
    }

    /// As [`check`].
    ///
    /// # Errors
    ///
    /// As [`check`].
    pub fn check(&mut self, query: &Query, source: Source, options: &Options) -> Result<Outcome, Diagnostic> {
        self.problem(query, source);
        let shared = sides(query).filter(|_| !options.model).and_then(|sides| self.check_compiled(sides, options));
        self.asked = true;
        shared.map_or_else(|| check(&self.problem, options), Ok)
    }

    /// As [`classify`](crate::classify).
    ///
    /// # Errors
    ///
    /// As [`classify`](crate::classify).
    pub fn classify(&mut self, options: &Options, prover: Option<&dyn Prover>) -> Result<Taxonomy, Diagnostic> {
        crate::classify(self.kb(), options, prover)
    }

    /// `None` if the question must have a compilation of its own.
    fn check_compiled(&mut self, sides: [ConceptId; 2], options: &Options) -> Option<Outcome> {
        let own = self.query_constructs();
        let stands_alone = own.contains_key(&Construct::TopRole)
            || own.contains_key(&Construct::Closure)
            || self.problem.kb.axioms().all(|axiom| axiom.concepts().is_empty());
        if stands_alone {
            return None;
        }
        self.constructs.extend(own);
        let call = Call::new(options);
        if self.compiled.as_ref().is_none_or(|(scope, _)| *scope != self.scope(options)) {
            self.constructs.extend(admit(&self.problem).ok()?);
            let is_exact = !rules_bind_values(&self.problem.kb) && culprits(&self.problem, &self.constructs).is_none();
            is_exact.then_some(())?;
            // A single search does better with a theory made for its question.
            let purpose = Some(purpose(&self.constructs)).filter(|&purpose| self.asked || purpose.saturates())?;
            let roots = [roots(&mut self.problem.kb.terms), vec![sides[0]]].concat();
            match Engine::new(&self.problem.kb, &self.constructs, purpose, &roots, &call) {
                Ok(engine) => self.compiled = Some((self.scope(options), engine)),
                Err(limit) => return Some(Outcome::of(Err(limit), Default::default())),
            }
        }
        let (terms, (_, engine)) = (&self.problem.kb.terms, self.compiled.as_mut()?);
        if is_beyond(engine.theory(), terms, sides) {
            return None;
        }
        let found = call.budget.look().and_then(|()| engine.is_satisfiable(terms, sides, &call));
        let mut outcome = Outcome::of(found, engine.statistics());
        outcome.culprits.complete(&self.problem.kb, found.err());
        self.compiled.take_if(|_| found.is_err());
        Some(outcome)
    }

    fn query_constructs(&mut self) -> Constructs {
        let kb = &mut self.problem.kb;
        let aside = (std::mem::take(&mut kb.statements), std::mem::take(&mut kb.rules));
        let constructs = self.problem.constructs();
        (self.problem.kb.statements, self.problem.kb.rules) = aside;
        constructs
    }

    fn scope(&self, options: &Options) -> Scope {
        let terms = &self.problem.kb.terms;
        let names = [terms.classes.len(), terms.roles.len(), terms.individuals.len(), terms.data_properties.len()];
        Scope { constructs: self.constructs.len(), names, disabled: options.disabled.clone() }
    }
}

/// Whether a theory that was compiled without these concepts cannot take them.
fn is_beyond(theory: &Theory, terms: &Terms, concepts: impl IntoIterator<Item = ConceptId>) -> bool {
    let is_undecidable = |&id: &ConceptId| match terms[id] {
        Concept::AtLeast(2.., role, _) | Concept::AtMost(1.., role, _) | Concept::HasSelf(role) => {
            !theory.roles().is_simple(role)
        }
        // Only a compilation makes a role total.
        ref other => other.role().is_some_and(|role| theory.roles().is_sub(Role::TOP, role)),
    };
    theory.features().layered || terms.reachable(concepts).iter().any(is_undecidable)
}
