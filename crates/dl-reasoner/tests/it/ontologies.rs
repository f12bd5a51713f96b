//! `classify` and `justify` on random knowledge bases, against single checks.

use dl_check::random::{self, Profile};
use dl_reasoner::{Optimisation, check, classify, justify};
use dl_syntax::{Concept, ConceptId, Problem, Query, Verdict};

use crate::judge::{Finding, UNSETTLED, campaign, options, settle};

fn verdict(problem: &Problem) -> Option<Verdict> {
    check(problem, &options(&[])).ok()?.verdict.ok()
}

/// `check` shares neither saturation nor the pruning of candidates, and is itself tested against outside evidence.
fn examine_hierarchy(problem: &Problem) -> Finding {
    let taxonomy = classify(&problem.kb, &options(&[]), None).map_err(|refusal| ("refusal", refusal.message))?;
    let searched = classify(&problem.kb, &options(&[Optimisation::Saturation]), None).unwrap();
    if !taxonomy.is_complete() || !searched.is_complete() {
        return Ok(UNSETTLED);
    }
    if taxonomy != searched {
        return Err(("disagreement", "saturation changes the hierarchy".into()));
    }
    let mut single = problem.clone();
    let classes = Vec::from_iter(problem.kb.terms.classes.ids().map(|a| (a, single.kb.terms.add(Concept::Name(a)))));
    let mut claims = vec![(ConceptId::TOP, ConceptId::BOTTOM, taxonomy.consistent == Ok(false))];
    for &(a, sub) in classes.iter().filter(|_| taxonomy.consistent == Ok(true)) {
        let is_empty = taxonomy.unsatisfiable.contains(&a);
        claims.push((sub, ConceptId::BOTTOM, is_empty));
        claims.push((ConceptId::TOP, sub, taxonomy.groups[0].members.contains(&a)));
        let others = classes.iter().filter(|&&(b, _)| b != a && !is_empty);
        claims.extend(others.map(|&(b, sup)| (sub, sup, taxonomy.superclasses(a).contains(&b))));
    }
    for (sub, sup, claimed) in claims {
        single.query = Query::Subsumed { sub, sup };
        if verdict(&single).is_some_and(|verdict| (verdict == Verdict::Unsatisfiable) != claimed) {
            let [sub, sup] = [sub, sup].map(|c| dl_syntax::show_concept(&single.kb.terms, c));
            return Err(("wrong hierarchy", format!("{sub} below {sup}: {claimed}")));
        }
    }
    Ok(if taxonomy.consistent == Ok(true) { "compared" } else { "inconsistent" })
}

#[test]
fn hierarchies_hold_exactly_the_subsumptions() {
    for profile in [Profile::Ontology, Profile::Tbox, Profile::Shiq, Profile::Sriq, Profile::Nominals] {
        let name = format!("{profile:?} hierarchies");
        let tally = campaign(&name, 100, |seed| random::problem(profile, seed), examine_hierarchy);
        assert!(tally["compared"] * 3 > tally.values().sum(), "{tally:?}");
    }
}

#[test]
fn the_hierarchy_does_not_depend_on_the_number_of_threads() {
    let mut rng = fastrand::Rng::with_seed(1);
    let axiom = |class: u32| {
        let [a, b, c] = [(); 3].map(|()| rng.u32(..class));
        match rng.u32(..8) {
            0 => format!("(implies c{class} (or c{a} c{b}))"),
            1 => format!("(implies c{class} (and c{a} (all (inv r) c{b})))"),
            2..5 => format!("(define-concept c{class} (and c{} (some r c{})))", a / 16, c / 16),
            _ => format!("(implies c{class} (and c{a} (some r c{b})))"),
        }
    };
    let kb = dl_syntax::krss_problem(&String::from_iter((1..400).map(axiom))).unwrap().kb;
    let [alone, two, five] = [1, 2, 5].map(|jobs| {
        let mut options = options(&[]);
        (options.jobs, options.timeout) = (jobs, None);
        classify(&kb, &options, None).unwrap()
    });
    assert!(alone.is_complete() && alone.groups.len() > 200);
    assert!(alone == two && alone == five);
}

fn examine_justification(problem: &Problem) -> Finding {
    let found = justify(problem, &options(&[]), None).map_err(|refusal| ("refusal", refusal.message))?;
    let Some(justification) = found.map_err(|reason| ("no answer", reason.to_string()))? else {
        let has_model = verdict(problem) == Some(Verdict::Satisfiable);
        return if has_model { Ok("has a model") } else { Err(("no justification", String::new())) };
    };
    let without = |spared: Option<usize>| {
        let kept = justification.statements.iter().filter(|&&position| Some(position) != spared);
        let statements = kept.map(|&position| problem.kb.statements[position].clone()).collect();
        Problem::new(problem.kb.with_statements(statements), problem.query.clone())
    };
    settle(&without(None), Verdict::Unsatisfiable, None)?;
    for &spared in &justification.statements {
        let smaller = without(Some(spared));
        if verdict(&smaller) != Some(Verdict::Satisfiable) {
            return Err(("not minimal", format!("statement {spared} can be spared")));
        }
        settle(&smaller, Verdict::Satisfiable, None)?;
    }
    Ok(if justification.statements.len() > 1 { "several axioms" } else { "at most one axiom" })
}

#[test]
fn justifications_suffice_and_are_minimal() {
    for profile in [Profile::Ontology, Profile::Tbox, Profile::Sriq] {
        let name = format!("{profile:?} justifications");
        let tally = campaign(&name, 60, |seed| random::problem(profile, seed), examine_justification);
        assert!(tally.contains_key("several axioms"), "{tally:?}");
    }
}
