//! What T1 and T2 have in common: an ALC concept and TBox, and concepts as formulas about a position.

use dl_prepare::{Nnf, inclusions};
use dl_syntax::{Axiom, Concept, ConceptId, Diagnostic, Problem, Query, Role, Terms};

use crate::names::Names;
use crate::script::{Formula, Script, check_variables};
use crate::{Options, Translation};

/// A subconcept with several uses becomes a predicate if it is longer than this, which keeps the output linear.
const MAX_REPEATED: usize = 60;
/// So does one with a quantifier and more uses than this, since each copy would take variables of its own.
const MAX_REBOUND: u8 = 3;

/// The two position variables. A restriction on one quantifies the other.
pub(crate) const POSITIONS: [&str; 2] = ["x", "y"];

/// A formula about `x`, and the same about `y`.
pub(crate) type About = [Formula; 2];

enum Requirement {
    Holds(ConceptId),
    Inclusion(ConceptId, ConceptId),
    Equation(ConceptId, ConceptId),
}

/// One satisfiability test. Unless it is to be translated as published, it is in negation normal form.
pub(crate) struct Alc {
    pub translation: Translation,
    pub as_published: bool,
    pub terms: Terms,
    pub query: ConceptId,
    tbox: Vec<Requirement>,
    /// Operands first.
    pub subconcepts: Vec<ConceptId>,
}

/// A restriction of ALC. As published, ≥1 and ≤0 are still there, and ≤0 is read as a negated ∃.
#[derive(Clone, Copy)]
pub(crate) struct Restriction {
    pub id: ConceptId,
    pub existential: bool,
    pub role: Role,
    pub filler: ConceptId,
}

/// The formulas for all subconcepts.
pub(crate) struct Reading(Vec<About>);

impl std::ops::Index<ConceptId> for Reading {
    type Output = About;

    fn index(&self, id: ConceptId) -> &About {
        &self.0[id.index()]
    }
}

impl Alc {
    pub fn new(test: Problem, options: &Options) -> Result<Self, Diagnostic> {
        test.require_within(&format!("the MONA translation {}", options.translation), &[])?;
        let query = if let Query::Satisfiable(concept) = test.query { concept } else { ConceptId::TOP };
        let (mut terms, mut nnf, mut tbox) = (test.kb.terms, Nnf::new(), Vec::new());
        for statement in &test.kb.statements {
            if let (Axiom::Equivalent(sides), true) = (&statement.axiom, options.as_published) {
                tbox.extend(sides.iter().skip(1).map(|&other| Requirement::Equation(sides[0], other)));
                continue;
            }
            for (c, d) in inclusions(&mut terms, &statement.axiom).expect("ALC has no other axioms") {
                tbox.push(if options.as_published {
                    Requirement::Inclusion(c, d)
                } else {
                    let sides = [nnf.negated(&mut terms, c), nnf.of(&mut terms, d)];
                    Requirement::Holds(terms.or(sides))
                });
            }
        }
        let query = if options.as_published { query } else { nnf.of(&mut terms, query) };
        let subconcepts = terms.reachable(tbox.iter().flat_map(Requirement::concepts).chain([query]));
        let Options { translation, as_published, .. } = *options;
        Ok(Self { translation, as_published, terms, query, tbox, subconcepts })
    }

    pub fn has_tbox(&self) -> bool {
        !self.tbox.is_empty()
    }

    fn restriction(&self, id: ConceptId) -> Option<Restriction> {
        match self.terms[id] {
            Concept::Some(role, filler) | Concept::AtLeast(1, role, filler) | Concept::AtMost(0, role, filler) => {
                Some(Restriction { id, existential: true, role, filler })
            }
            Concept::All(role, filler) => Some(Restriction { id, existential: false, role, filler }),
            _ => None,
        }
    }

    /// Sorted by role.
    pub fn restrictions(&self) -> Vec<Restriction> {
        let mut restrictions = Vec::from_iter(self.subconcepts.iter().filter_map(|&id| self.restriction(id)));
        restrictions.sort_by_key(|restriction| restriction.role);
        restrictions
    }

    /// Declares a set for each name and, if `labels`, for each restriction.
    pub fn declare(&self, script: &mut Script, names: &mut Names, labels: bool) -> Result<(), Diagnostic> {
        let has_set =
            |&id: &ConceptId| matches!(self.terms[id], Concept::Name(_)) || labels && self.restriction(id).is_some();
        let atoms = Vec::from_iter(self.subconcepts.iter().copied().filter(has_set));
        check_variables(atoms.len())?;
        let sets = Vec::from_iter(atoms.into_iter().map(|id| names.concept(&self.terms, id)));
        script.section(if labels { "A set for each name and restriction." } else { "A set for each name." });
        names.legend(script, &self.terms);
        script.free("var2", &sets)
    }

    /// C♯: the propositional reading, in which a restriction is a set like a name.
    pub fn labels(&self, script: &mut Script, names: &mut Names) -> Result<Reading, Diagnostic> {
        self.read(script, names, |script, names, restriction, _| {
            member(script, &names.concept(&self.terms, restriction.id))
        })
    }

    /// Reads the Boolean connectives as MONA's and a name as its set. `restrict` is given the filler's reading.
    pub fn read(
        &self,
        script: &mut Script,
        names: &mut Names,
        mut restrict: impl FnMut(&mut Script, &mut Names, Restriction, About) -> About,
    ) -> Result<Reading, Diagnostic> {
        let mut uses = vec![0u8; self.terms.concept_count()];
        let operands = self.subconcepts.iter().flat_map(|&id| self.terms[id].operands()).copied();
        for id in operands.chain(self.tbox.iter().flat_map(Requirement::concepts)) {
            uses[id.index()] = uses[id.index()].saturating_add(1);
        }
        let mut reading = Reading(vec![[Formula::TRUE; 2]; self.terms.concept_count()]);
        for &id in &self.subconcepts {
            let mut about = match (&self.terms[id], self.restriction(id)) {
                (Concept::AtMost(..), Some(it)) => {
                    restrict(script, names, it, reading[it.filler]).map(|f| script.not(f))
                }
                (_, Some(it)) => restrict(script, names, it, reading[it.filler]),
                (Concept::Top | Concept::AtLeast(0, ..), _) => [Formula::TRUE; 2],
                (Concept::Bottom, _) => [Formula::FALSE; 2],
                (Concept::Name(_), _) => member(script, &names.concept(&self.terms, id)),
                (&Concept::Not(c), _) => reading[c].map(|formula| script.not(formula)),
                (Concept::And(list), _) => [0, 1].map(|at| script.and(list.iter().map(|&c| reading[c][at]))),
                (Concept::Or(list), _) => [0, 1].map(|at| script.or(list.iter().map(|&c| reading[c][at]))),
                _ => unreachable!("all else was refused"),
            };
            let (uses, quantifies) = (uses[id.index()], script.takes_variables(about[0]));
            if uses > 1 && script.length(about[0]) > MAX_REPEATED || uses > MAX_REBOUND && quantifies {
                let predicate = script.predicate(names.unique("is_part"), &["var1 x".into()], about[0])?;
                about = POSITIONS.map(|position| script.call(&predicate, &[position]));
            }
            reading.0[id.index()] = about;
        }
        Ok(reading)
    }

    /// That `x` satisfies the TBox.
    pub fn tbox(&self, script: &mut Script, reading: &Reading) -> Formula {
        let each = Vec::from_iter(self.tbox.iter().map(|requirement| match *requirement {
            Requirement::Holds(c) => reading[c][0],
            Requirement::Inclusion(c, d) => script.implies(reading[c][0], reading[d][0]),
            Requirement::Equation(c, d) => script.iff(reading[c][0], reading[d][0]),
        }));
        script.and(each)
    }
}

impl Requirement {
    fn concepts(&self) -> impl Iterator<Item = ConceptId> {
        let (first, second) = match *self {
            Self::Holds(c) => (c, None),
            Self::Inclusion(c, d) | Self::Equation(c, d) => (c, Some(d)),
        };
        std::iter::once(first).chain(second)
    }
}

/// `x in set`, and `y in set`.
pub(crate) fn member(script: &mut Script, set: &str) -> About {
    POSITIONS.map(|position| script.atom(format!("{position} in {set}")))
}

/// ∃v: range ∧ body, or ∀v: range → body.
pub(crate) fn quantify(
    script: &mut Script,
    existential: bool,
    variable: &str,
    range: Formula,
    body: Formula,
) -> Formula {
    let relative = if existential { script.and([range, body]) } else { script.implies(range, body) };
    script.bind(if existential { "ex1" } else { "all1" }, &[variable], relative)
}
