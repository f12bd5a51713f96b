//! Random problems, with the reasoner's verdict as the second opinion.

use dl_check::random::{Mix, Profile, entailment, entangled, horn, mixed, problem};
use dl_proof::{Line, Stated};
use dl_syntax::{Axiom, ConceptId, Problem, Query, Statement, Verdict};

use crate::{options, proof, seeds, verdict};

/// Exactly the refutable ones get a proof, but for at most this share of them.
fn agree(name: &str, cases: u64, spared: f64, make: impl Fn(u64) -> Problem) {
    let (mut proved, mut missed, mut briefly) = (0, Vec::new(), options());
    // With a model, the search need not end.
    briefly.timeout = Some(std::time::Duration::from_millis(200));
    for seed in seeds(cases) {
        let (problem, name) = (make(seed), format!("{name} {seed}"));
        match verdict(&problem) {
            Some(Verdict::Unsatisfiable) if proof(&problem, &name).is_ok() => proved += 1,
            Some(Verdict::Unsatisfiable) => missed.push(seed),
            Some(Verdict::Satisfiable) => assert!(dl_proof::prove(&problem, &briefly).is_err(), "{name}"),
            None => {}
        }
    }
    println!("{name}: {proved} proofs, and none for the seeds {missed:?}");
    assert!(
        proved > 0 && missed.len() as f64 <= spared * f64::from(proved),
        "{name}: {proved} proofs, none for {missed:?}"
    );
}

#[test]
fn every_refutation_within_sriq_has_a_proof() {
    for profile in [
        Profile::Concept,
        Profile::Tbox,
        Profile::Shf,
        Profile::Symmetric,
        Profile::Shiq,
        Profile::Sriq,
        Profile::Ontology,
    ] {
        agree(&format!("{profile:?}"), 200, 0.0, |seed| problem(profile, seed));
    }
    agree("entangled", 200, 0.0, |seed| entangled(Profile::Sriq, seed));
    agree("entailment", 200, 0.0, |seed| entailment(Profile::Sriq, seed));
    agree("Horn", 100, 0.02, horn);
}

#[test]
fn most_refutations_with_nominals_data_keys_and_rules_have_one() {
    agree("nominals", 200, 0.02, |seed| problem(Profile::Nominals, seed));
    agree("entangled nominals", 100, 0.05, |seed| entangled(Profile::Nominals, seed));
    agree("keys and rules", 200, 0.02, |seed| mixed(Mix::Objects, seed));
    agree("data", 200, 0.2, |seed| mixed(Mix::Data, seed));
}

/// Whether the lines give the inference, by the reasoner. One with several assertions is put as an inconsistency.
fn follows(problem: &Problem, derivation: &dl_proof::Derivation, line: &Line) -> Option<bool> {
    let Line::Inferred { given, then, from, .. } = line else { return None };
    let mut kb = problem.kb.with_statements(Vec::new());
    kb.terms = derivation.terms.clone();
    for &earlier in from {
        match &derivation.lines[earlier] {
            &Line::Stated(Stated::Axiom(i)) => kb.statements.push(problem.kb.statements[i].clone()),
            Line::Inferred { given, then, .. } if given.is_empty() && then.len() < 2 => {
                kb.add(then.first().cloned().unwrap_or(Axiom::SubClass(ConceptId::TOP, ConceptId::BOTTOM)));
            }
            _ => return None,
        }
    }
    given.iter().for_each(|axiom| kb.add(axiom.clone()));
    let query = match &then[..] {
        [] => Query::Consistent,
        [axiom] => Query::Entailed(vec![Statement { axiom: axiom.clone(), source: Default::default() }]),
        _ => return None,
    };
    verdict(&Problem::new(kb, query)).map(|verdict| verdict == Verdict::Unsatisfiable)
}

#[test]
fn each_line_of_a_derivation_follows_from_those_that_it_cites() {
    let mut checked = 0;
    for seed in seeds(300) {
        let problem = [problem(Profile::Sriq, seed), entangled(Profile::Sriq, seed), problem(Profile::Ontology, seed)]
            [seed as usize % 3]
            .clone();
        if verdict(&problem) == Some(Verdict::Unsatisfiable) {
            let derivation = dl_proof::derive(&problem, &options()).unwrap();
            for (position, line) in derivation.lines.iter().enumerate() {
                assert!(
                    !matches!(line, Line::Inferred { from, .. } if from.iter().any(|&earlier| earlier >= position))
                );
                let follows = follows(&problem, &derivation, line);
                assert_ne!(follows, Some(false), "seed {seed}, line {position}: {:?}", derivation.lines);
                checked += u64::from(follows.is_some());
            }
        }
    }
    assert!(checked > seeds(300).count() as u64 / 2, "{checked}");
}
