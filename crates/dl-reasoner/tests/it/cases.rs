//! Problems whose answers are known by construction, and that need one technique each.

use std::time::Duration;

use dl_reasoner::{NoModel, Optimisation, Options, Outcome, Unknown, check};
use dl_syntax::Verdict::{Satisfiable, Unsatisfiable};
use dl_syntax::{Axiom, ConceptId, DataPropertyId, Role, Verdict, krss_problem};

fn each(range: std::ops::Range<usize>, text: impl Fn(usize) -> String) -> String {
    range.map(text).collect::<Vec<_>>().join(" ")
}

/// Checks the model too, if there is one.
fn outcome(krss: &str, adjust: impl FnOnce(&mut Options)) -> Outcome {
    let (problem, mut options) = (krss_problem(krss).unwrap(), Options::default());
    options.model = true;
    adjust(&mut options);
    let outcome = check(&problem, &options).unwrap();
    if let Some(Ok(model)) = &outcome.model {
        dl_check::verify(&problem, model).unwrap();
    }
    outcome
}

fn verdict(krss: &str) -> Verdict {
    outcome(krss, |_| {}).verdict.unwrap()
}

/// Every model is a full binary tree, whose leaves have all combinations of the names.
fn binary_tree(depth: usize) -> String {
    let level = |i: usize| {
        let kept = each(0..i, |j| format!("(or (not p{j}) (all r p{j})) (or p{j} (all r (not p{j})))"));
        format!("{}(and (some r p{i}) (some r (not p{i})) {kept}){}", "(all r ".repeat(i), ")".repeat(i))
    };
    format!("(and {})", each(0..depth, level))
}

fn pigeons(pigeons: usize, holes: usize) -> String {
    let somewhere = each(0..pigeons, |p| format!("(or {})", each(0..holes, |h| format!("p{p}-{h}"))));
    let apart = each(0..holes, |h| each(0..pigeons, |p| each(0..p, |q| format!("(or (not p{p}-{h}) (not p{q}-{h}))"))));
    format!("(some r (and {somewhere} {apart}))")
}

#[test]
fn a_role_above_the_top_role_holds_every_pair_of_the_model() {
    let mut problem = krss_problem("(and a (some s (not a)))").unwrap();
    let everything = problem.kb.terms.role("EVERYTHING");
    problem.kb.add(Axiom::SubRole(Role::TOP, everything));
    let mut options = Options::default();
    options.model = true;
    dl_check::verify(&problem, &check(&problem, &options).unwrap().model.unwrap().unwrap()).unwrap();
}

#[test]
fn individuals_are_not_merged_by_choice() {
    let mut problem = krss_problem(&format!(
        "(implies (at-least 3 r) busy) (implies (and (at-most 1 r) (some r top)) single) (implies single (at-most 1 r)) {}",
        each(0..300, |i| format!("(related i{} i{i} r)", i / 5))
    )).unwrap();
    problem.kb.statements.retain(|statement| !matches!(statement.axiom, Axiom::Different(_)));
    let found = check(&problem, &Options::default()).unwrap();
    assert_eq!((found.verdict, found.statistics.lemmas), (Ok(Satisfiable), 0));
}

#[test]
fn a_key_merges_only_what_shares_a_named_neighbour() {
    let with_key = |krss: &str| {
        let mut problem = krss_problem(&format!("(instance i a) (instance j (not a)) {krss}")).unwrap();
        let r = problem.kb.terms.role("R");
        problem.kb.add(Axiom::HasKey(ConceptId::TOP, [r].into(), [].into()));
        check(&problem, &Options::default()).unwrap().verdict
    };
    assert_eq!(with_key("(related i k r) (related j l r)"), Ok(Satisfiable));
    assert_eq!(with_key("(related i k r) (related j k r)"), Ok(Unsatisfiable));
    assert_eq!(with_key("(related i k r) (related i l r) (instance j (some r (one-of k l)))"), Ok(Unsatisfiable));
}

#[test]
fn sign_flips_keep_an_exponential_model_cheap() {
    let found = outcome(&binary_tree(30), |_| {});
    assert_eq!((found.verdict, found.model), (Ok(Satisfiable), Some(Err(NoModel::TooLarge))));
    assert!(found.statistics.states < 2000, "{:?}", found.statistics);
    let leaf = format!("(or {})", each(0..30, |i| format!("p{i}")));
    assert_eq!(
        verdict(&format!("(and {} {}{leaf}{})", binary_tree(8), "(all r ".repeat(8), ")".repeat(8))),
        Satisfiable
    );
}

#[test]
fn a_model_undoes_the_symmetries() {
    let found = outcome(&binary_tree(9), |_| {});
    assert!(found.statistics.symmetries > 0);
    assert!(found.model.unwrap().unwrap().size >= 1 << 9);
}

#[test]
fn an_axiom_that_breaks_a_symmetry_is_heeded() {
    let one_leaf = each(0..9, |i| if i % 2 == 0 { format!("p{i}") } else { format!("(not p{i})") });
    assert_eq!(verdict(&format!("(implies (and {one_leaf}) bottom) {}", binary_tree(9))), Unsatisfiable);
}

#[test]
fn pigeons_are_counted() {
    let found = outcome(&pigeons(26, 25), |_| {});
    assert_eq!((found.verdict, found.statistics.pigeonholes), (Ok(Unsatisfiable), 1));
    assert_eq!(verdict(&pigeons(25, 25)), Satisfiable);
}

#[test]
fn pigeons_are_counted_in_a_terminology() {
    let stated = |pigeons: usize, holes: usize| {
        let sits = each(0..pigeons, |p| format!("(implies loft (or {}))", each(0..holes, |h| format!("p{p}-{h}"))));
        // Each hole lists its pigeons in another order.
        let apart =
            each(0..holes, |h| format!("(disjoint {})", each(0..pigeons, |p| format!("p{}-{h}", (p + h) % pigeons))));
        format!("{sits} {apart} (concept-satisfiable? (some (inv r) loft))")
    };
    assert_eq!(verdict(&stated(34, 33)), Unsatisfiable);
    assert_eq!(verdict(&stated(33, 33)), Satisfiable);
}

#[test]
fn limits_interrupt_a_sat_call() {
    let hopeless = |adjust: fn(&mut Options)| {
        outcome(&pigeons(21, 20), |options| {
            options.disabled = vec![Optimisation::Pigeonhole];
            adjust(options);
        })
    };
    assert_eq!(hopeless(|options| options.timeout = Some(Duration::from_millis(300))).verdict, Err(Unknown::Timeout));
    assert_eq!(hopeless(|options| options.memory_mib = Some(1)).verdict, Err(Unknown::Memory));
}

#[test]
fn large_numbers_are_not_enumerated() {
    let triangle = |limit: u32| {
        format!(
            "(disjoint a b c) (and (at-least 10001 r (or a b)) (at-least 10001 r (or b c)) (at-least 10001 r (or a c))
                                   (at-most {limit} r))"
        )
    };
    assert_eq!([15_002, 15_001].map(|limit| verdict(&triangle(limit))), [Satisfiable, Unsatisfiable]);
    let disjoint = |limit: usize| {
        let names = each(0..60, |i| format!("a{i}"));
        format!("(disjoint {names}) (and {} (at-most {limit} r))", each(0..60, |i| format!("(some r a{i})")))
    };
    assert_eq!([60, 59].map(|limit| verdict(&disjoint(limit))), [Satisfiable, Unsatisfiable]);
}

#[test]
fn a_concept_may_have_infinite_models_only() {
    let found = outcome("(implies top (at-most 1 (inv r))) (implies a (some r a)) (and (not a) (some r a))", |_| {});
    assert_eq!((found.verdict, found.model), (Ok(Satisfiable), Some(Err(NoModel::Infinite))));
}

#[test]
fn an_element_may_have_to_be_its_own_successor() {
    assert_eq!(verdict("(some s (and (self-reference s) (at-most 1 (inv s))))"), Satisfiable);
    assert_eq!(verdict("(and (not a) (some s (and a (self-reference s) (at-most 1 (inv s)))))"), Unsatisfiable);
}

#[test]
fn consequences_travel_along_long_chains() {
    let modules = each(0..3000, |i| {
        let next = i + 1;
        format!(
            "(implies c{i} (or (and d{i} e{i}) (some s c{next})))
             (implies d{i} (some r c{next})) (implies e{i} (all r (not c{next})))"
        )
    });
    assert_eq!(verdict(&format!("{modules} c0")), Satisfiable);
    assert_eq!(verdict(&format!("{modules} (implies c3000 bottom) c0")), Unsatisfiable);
    let path = each(0..300, |i| format!("(related i{i} i{} r)", i + 1));
    assert_eq!(
        verdict(&format!("(implies a (all r a)) (instance i0 a) {path} (instance i300 (not a))")),
        Unsatisfiable
    );
}

#[test]
fn named_successors_are_counted() {
    let hub =
        |limit: usize| format!("{} (instance h (at-most {limit} r))", each(0..40, |i| format!("(related h i{i} r)")));
    assert_eq!([40, 39].map(|limit| verdict(&hub(limit))), [Satisfiable, Unsatisfiable]);
}

#[test]
fn a_nominal_counts_its_unnamed_predecessors_whatever_the_number() {
    for room in [2, 10, 1_000_000] {
        let hotel = |guests: u32| {
            verdict(&format!(
                "(implies guest (has-value in suite)) (instance suite (at-most {room} (inv in)))
                 (concept-satisfiable? (at-least {guests} holds guest))"
            ))
        };
        assert_eq!([hotel(room), hotel(room + 1)], [Satisfiable, Unsatisfiable], "{room}");
    }
    let spy = |size: u32| {
        let everyone = format!("(implies top (has-value p spy)) (instance spy (at-most {size} (inv p)))");
        verdict(&format!("{everyone} (and a b (some r (and a (not b) (some r (not a)))))"))
    };
    assert_eq!([spy(3), spy(2)], [Satisfiable, Unsatisfiable]);
}

#[test]
fn a_key_on_the_top_data_property_makes_all_instances_equal() {
    for (is_below, expected) in [(true, Unsatisfiable), (false, Satisfiable)] {
        let mut problem = krss_problem("(instance x a) (instance y (not a)) (concept-satisfiable? a)").unwrap();
        let p = problem.kb.terms.data_properties.fresh("p");
        problem.kb.add(Axiom::HasKey(ConceptId::TOP, [].into(), [p].into()));
        if is_below {
            problem.kb.add(Axiom::SubDataProperty(DataPropertyId::TOP, p));
        }
        assert_eq!(check(&problem, &Options::default()).unwrap().verdict, Ok(expected));
        problem.kb.add(Axiom::HasKey(ConceptId::TOP, [].into(), [DataPropertyId::TOP].into()));
        assert_eq!(check(&problem, &Options::default()).unwrap().verdict, Ok(Unsatisfiable));
    }
}

#[test]
fn what_is_outside_the_logic_is_bounded_or_refused_by_line() {
    let asked = |krss: &str| check(&krss_problem(krss).unwrap(), &Options::default());
    let closure = asked("(implies a b)\n(implies a (some (transitive-closure r) b))").unwrap_err();
    assert!(closure.line == 2 && closure.message.contains("closure"), "{closure}");

    let counting = "(define-primitive-role r :transitive t) (implies a (at-most 1 r))";
    let about = |concept: &str| asked(&format!("{counting} (concept-satisfiable? {concept})")).unwrap();
    assert_eq!(about("(and a (some r b))").verdict, Ok(Satisfiable));
    assert_eq!(about("(and a (some r b) (some r (not b)))").verdict, Ok(Unsatisfiable));
    let open = about("(and a (some r (and b (some r (not b)))))");
    assert_eq!((open.verdict, open.culprits.statements), (Err(dl_reasoner::Unknown::Unsupported), vec![1]));
}
