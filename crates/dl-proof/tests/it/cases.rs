//! Each kind of argument, on a problem that needs it.

use dl_syntax::krss_problem;

use crate::proof;

/// One pigeon more than holes, each in some hole and no two in one: pair by pair, or by a counter for each hole.
pub fn pigeons(holes: usize, pairwise: bool) -> String {
    let sits = |pigeon| format!("(or {})", String::from_iter((0..holes).map(|hole| format!(" p{pigeon}-{hole}"))));
    let alone = |(i, hole): (usize, usize)| match pairwise {
        true => String::from_iter((0..i).map(|j| format!("(or (not p{i}-{hole}) (not p{j}-{hole}))"))),
        false => format!(
            "(or (not p{i}-{hole}) s{}-{hole}) (or (not s{i}-{hole}) s{0}-{hole}) (or (not s{i}-{hole}) (not p{i}-{hole}))",
            i + 1
        ),
    };
    let places = (0..=holes).flat_map(|i| (0..holes).map(move |hole| (i, hole)));
    format!("(concept-satisfiable? (and {}))", String::from_iter((0..=holes).map(sits).chain(places.map(alone))))
}

#[test]
fn each_argument_is_used_where_it_is_needed() {
    let halves = "(at-least 1001 r (or a b)) (at-least 1001 r (or b c)) (at-least 1001 r (or a c))
        (at-most 1001 r (or a b)) (at-most 1001 r (or b c)) (at-most 1001 r (or a c))
        (all r (and (not (and a b)) (not (and b c)) (not (and a c))))";
    for (rule, problem) in [
        ("cut", pigeons(12, true)),
        ("cut", pigeons(12, false)),
        (
            "count",
            "(concept-satisfiable? (and (at-least 1000000 r a) (at-least 1000000 r (not a)) (at-most 1999999 r)))"
                .into(),
        ),
        ("among", format!("(concept-satisfiable? (and {halves}))")),
        (
            "equal",
            "(define-primitive-attribute f) (related i j f) (related i k f) (instance j a) (instance k (not a))".into(),
        ),
        (
            "witness",
            "(define-primitive-role r :transitive t) (concept-subsumes? (some r a) (some r (some r (some r a))))"
                .into(),
        ),
    ] {
        let text = proof(&krss_problem(&problem).unwrap(), &problem).unwrap();
        assert!(
            text.contains(&format!(" {rule} ")) || rule == "equal" && text.contains(" count "),
            "{problem}\n{text}"
        );
    }
}

#[test]
fn a_long_path_of_successors_does_not_overflow_the_stack() {
    let [some, all, end] = ["(some r ", "(all r ", ")"].map(|text| text.repeat(30_000));
    let problem =
        krss_problem(&format!("(concept-satisfiable? (and {some}(and a b){end} {all}(not a){end}))")).unwrap();
    assert!(proof(&problem, "deep").unwrap().matches(" witness ").count() >= 30_000);
}
