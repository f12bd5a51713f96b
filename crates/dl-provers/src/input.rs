//! The languages in which provers get a problem.

use std::str::FromStr;

use dl_prepare::Steps;
use dl_syntax::{Axiom, Concept, ConceptId, Diagnostic, Problem, Query, Statement};
use dl_to_tptp::Syntax;

use crate::adapters::{Language, Task, factpp_syntax};

/// The class whose satisfiability is asked in an OWL file, and the individual that is its instance.
const QUERY: &str = "urn:dl-provers:query";

#[derive(Clone, Copy, Debug)]
pub(crate) enum Input {
    Mona(dl_to_mona::Translation),
    Tptp(dl_to_tptp::Translation, Steps, Syntax),
    Krss,
    InToHyLo,
    /// An ontology that is consistent exactly when the verdict is `Satisfiable`.
    Ofn,
    /// An ontology, with a class to test if the query has a concept.
    OfnClass,
    FactPp,
}

impl Input {
    /// The input of a prover of `language`, in the named translation or else in `auto`.
    pub fn new(language: Language, translation: Option<&str>) -> Result<Self, Diagnostic> {
        match (language, translation) {
            (Language::Mona, _) => Ok(Self::Mona(translation.unwrap_or("auto").parse()?)),
            (Language::Tptp, _) => Self::first_order(translation.unwrap_or("auto"), Syntax::Tptp),
            (Language::SmtLib, _) => Self::first_order(translation.unwrap_or("auto"), Syntax::SmtLib),
            (_, Some(name)) => Err(Diagnostic::new(format!("a DL reasoner takes no translation; drop `:{name}`"))),
            (Language::Owl, None) => Ok(Self::OfnClass),
            (Language::FactPp, None) => Ok(Self::FactPp),
        }
    }

    /// As in Tsarkov and Horrocks's experiment, the relevant-only form is taken from the absorbed one.
    fn first_order(name: &str, syntax: Syntax) -> Result<Self, Diagnostic> {
        let mut steps = Steps::default();
        match &*name.to_ascii_lowercase() {
            "absorbed" => steps.absorb = true,
            "relevant-only" => (steps.absorb, steps.relevant_only) = (true, true),
            "module" => steps.module = true,
            _ => {
                let known = "direct, layered, auto, absorbed, relevant-only or module";
                let unknown = |_| Diagnostic::new(format!("unknown translation `{name}`: expected {known}"));
                return Ok(Self::Tptp(name.parse().map_err(unknown)?, steps, syntax));
            }
        }
        Ok(Self::Tptp(dl_to_tptp::Translation::Direct, steps, syntax))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Mona(_) => "mona",
            Self::Tptp(.., Syntax::SmtLib) => "smt2",
            Self::Tptp(..) => "p",
            Self::Krss => "krss",
            Self::InToHyLo => "intohylo",
            Self::Ofn | Self::OfnClass => "ofn",
            Self::FactPp => "tbox",
        }
    }

    /// The files to decide. The verdict is `Satisfiable` exactly when that of one of them is.
    pub fn tasks(self, problem: &Problem) -> Result<Vec<Task>, Diagnostic> {
        match self {
            Self::Mona(translation) => {
                let mut options = dl_to_mona::Options::default();
                options.translation = translation;
                Ok(vec![Task::Text(dl_to_mona::translate(problem, &options)?.text)])
            }
            Self::Tptp(translation, steps, syntax) => {
                let mut options = dl_to_tptp::Options::default();
                (options.translation, options.steps, options.syntax) = (translation, steps, syntax);
                Ok(vec![Task::Tptp(translation, dl_to_tptp::translate(problem, &options)?)])
            }
            Self::Krss => each_test(problem, |test| dl_syntax::write_krss(&test.kb, Some(&test.query)).map(Task::Text)),
            Self::InToHyLo => each_test(problem, |test| dl_syntax::write_intohylo(&test).map(Task::Text)),
            Self::Ofn => each_test(problem, |Problem { mut kb, query, .. }| {
                if let Query::Satisfiable(concept) = query {
                    let witness = kb.terms.individuals.fresh(QUERY);
                    kb.add(Axiom::Instance(witness, concept));
                }
                dl_owl::write_ofn(&kb).map(Task::Text)
            }),
            Self::OfnClass => each_test(problem, |test| {
                let Problem { mut kb, query, .. } = without_self_definitions(test);
                let Query::Satisfiable(concept) = query else { return dl_owl::write_ofn(&kb).map(Task::Text) };
                let class = kb.terms.classes.fresh(QUERY);
                let name = kb.terms.add(Concept::Name(class));
                kb.add(Axiom::SubClass(name, concept));
                Ok(Task::Class(dl_owl::write_ofn(&kb)?, dl_owl::iri_of_name(kb.terms.classes.name(class)).into()))
            }),
            Self::FactPp => {
                each_test(problem, |test| factpp_syntax::write(&without_self_definitions(test)).map(Task::Text))
            }
        }
    }
}

fn each_test(problem: &Problem, write: impl Fn(Problem) -> Result<Task, Diagnostic>) -> Result<Vec<Task>, Diagnostic> {
    dl_prepare::satisfiability_tests(problem)?.into_iter().map(write).collect()
}

/// Konclude and FaCT++ both find A ≡ ¬A consistent, but not the same as two inclusions. So a definition that mentions
/// its own name becomes inclusions. Others stay, since the reasoners are faster on them.
fn without_self_definitions(mut test: Problem) -> Problem {
    let terms = &test.kb.terms;
    let is_circular = |sides: &[ConceptId]| {
        let inner = terms.reachable(sides.iter().flat_map(|&side| terms[side].operands()).copied());
        sides.iter().any(|side| matches!(terms[*side], Concept::Name(_)) && inner.binary_search(side).is_ok())
    };
    for Statement { axiom, source } in std::mem::take(&mut test.kb.statements) {
        let axioms = match axiom {
            Axiom::Equivalent(sides) if is_circular(&sides) => {
                let mut ring = Vec::from_iter(sides.iter().zip(sides.iter().cycle().skip(1)));
                // After A ⊑ C, FaCT++ would turn C ⊑ A back into a definition.
                ring.sort_by_key(|&(&c, _)| matches!(terms[c], Concept::Name(_)));
                ring.into_iter().map(|(&c, &d)| Axiom::SubClass(c, d)).collect()
            }
            other => vec![other],
        };
        test.kb.statements.extend(axioms.into_iter().map(|axiom| Statement { axiom, source }));
    }
    test
}

impl FromStr for Input {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        match name.split_once(':') {
            Some(("mona", translation)) => Self::new(Language::Mona, Some(translation)),
            Some(("tptp", translation)) => Self::new(Language::Tptp, Some(translation)),
            Some(("smtlib", translation)) => Self::new(Language::SmtLib, Some(translation)),
            None if name == "krss" => Ok(Self::Krss),
            None if name == "ofn" => Ok(Self::Ofn),
            None if name == "intohylo" => Ok(Self::InToHyLo),
            _ => Err(Diagnostic::new(format!(
                "unknown input `{name}`: expected tptp:TRANSLATION, smtlib:TRANSLATION, mona:TRANSLATION, \
                 krss, ofn or intohylo"
            ))),
        }
    }
}
