//! A proof, and any mutation of it, is offered for a neighbour of its problem that has a model.

use dl_check::random::{Mix, Profile, entangled, mixed, problem};
use dl_check::{Rejection, verify_proof};
use dl_syntax::{Concept, Problem, Query, Verdict, krss_problem};
use fastrand::Rng;

use crate::cases::pigeons;
use crate::{proof, seeds, verdict};

/// Without an axiom, or without one conjunct of the query.
fn neighbours(problem: &Problem) -> Vec<Problem> {
    let without = |i: usize| {
        let mut neighbour = problem.clone();
        neighbour.kb.statements.remove(i);
        neighbour
    };
    let mut all = Vec::from_iter((0..problem.kb.statements.len()).map(without));
    if let Query::Satisfiable(c) = problem.query
        && let Concept::And(conjuncts) = &problem.kb.terms[c]
    {
        all.extend(conjuncts.iter().take(8).map(|left_out| {
            let mut kb = problem.kb.clone();
            let rest = kb.terms.and(conjuncts.iter().copied().filter(|c| c != left_out));
            Problem::new(kb, Query::Satisfiable(rest))
        }));
    }
    all.retain(|neighbour| verdict(neighbour) == Some(Verdict::Satisfiable));
    all
}

/// Changes a line, most often the one that was rejected, as a forger would.
fn mutate(lines: &mut [String], rejected: usize, random: &mut Rng) {
    let other = lines[random.usize(..lines.len())].clone();
    let at = if random.u8(..4) > 0 { rejected.min(lines.len() - 1) } else { random.usize(..lines.len()) };
    let mut words = Vec::from_iter(lines[at].split(' ').map(String::from));
    let (i, foreign) = (random.usize(..words.len()), Vec::from_iter(other.split(' ')));
    match random.u8(..9) {
        0 => _ = words.remove(i),
        1 => words[i] = words[i].strip_prefix('-').map_or(format!("-{}", words[i]), String::from),
        2 => words[i] = foreign[random.usize(..foreign.len())].into(),
        3 => words.insert(i, foreign[random.usize(..foreign.len())].into()),
        4 => words[i] = words[i].replace(|c: char| c.is_ascii_digit(), &random.u8(..4).to_string()),
        5 => words.iter_mut().for_each(|word| *word = word.replace("input", "lemma").replace("x2", "x1")),
        6 => words.extend(foreign.into_iter().skip_while(|&word| word != ";").map(String::from)),
        7 => _ = words.splice(1.min(i).., foreign.into_iter().skip(1).map(String::from)),
        _ => {
            words[i] = words[i]
                .chars()
                .map(|c| if random.u8(..4) == 0 { random.char('\u{1}'..'\u{200}') } else { c })
                .collect()
        }
    }
    lines[at] = words.join(" ").replace('\n', " ");
}

/// Returns how many mutations got as far as the check of a step.
fn offer(problem: &Problem, text: &str, random: &mut Rng) -> usize {
    let mut judged = 0;
    for neighbour in neighbours(problem) {
        let (mut lines, mut rejected) = (Vec::from_iter(text.lines().map(String::from)), 0);
        for round in 0..40 {
            let mut tried = lines.clone();
            if round > 0 {
                mutate(&mut tried, rejected, random);
            }
            let outcome = verify_proof(&neighbour, &tried.join("\n"));
            let shown =
                || Vec::from_iter(neighbour.kb.axioms().map(|axiom| dl_syntax::show_axiom(&neighbour.kb.terms, axiom)));
            match outcome.err().unwrap_or_else(|| panic!("{}\npasses for {:?}", tried.join("\n"), shown())) {
                // A mutation that gets at least as far is kept.
                Rejection::Invalid(step) => {
                    judged += 1;
                    if step.line as usize > rejected {
                        (lines, rejected) = (tried, step.line as usize - 1);
                    }
                }
                Rejection::Damaged(fault) => assert!(round > 0 && fault.line > 0, "{fault}"),
            }
        }
    }
    judged
}

#[test]
fn no_proof_passes_for_a_problem_with_a_model() {
    let (mut random, mut judged) = (Rng::with_seed(0), 0);
    for seed in seeds(400) {
        let problem = match seed % 5 {
            0 => problem(Profile::Sriq, seed),
            1 => entangled(Profile::Sriq, seed),
            2 => entangled(Profile::Nominals, seed),
            3 => mixed(Mix::Objects, seed),
            _ => mixed(Mix::Data, seed),
        };
        if let (Some(Verdict::Unsatisfiable), Ok(text)) = (verdict(&problem), proof(&problem, &seed.to_string())) {
            judged += offer(&problem, &text, &mut random);
        }
    }
    let holes = krss_problem(&pigeons(8, true)).unwrap();
    judged += offer(&holes, &proof(&holes, "pigeons").unwrap(), &mut random);
    println!("{judged} mutations were well formed, and rejected");
    assert!(judged > 5 * seeds(400).count(), "{judged}");
}

#[test]
fn a_proof_that_is_cut_short_is_damaged() {
    let problem = krss_problem("(implies |é| (at-least 2 r b)) (concept-subsumes? (some r b) |é|)").unwrap();
    let text = proof(&problem, "whole").unwrap();
    for (end, _) in text.trim_end().char_indices() {
        assert!(verify_proof(&problem, &text[..end]).is_err(), "{}", &text[..end]);
    }
    assert!(matches!(verify_proof(&problem, text.trim_end_matches("end\n")), Err(Rejection::Damaged(_))));
    assert!(verify_proof(&problem, &format!("% a remark\r\n\r\n{}", text.replace('\n', " \r\n"))).is_ok());
}
