use dl_check::random::{self, Profile};
use dl_check::{model_from_json, small_model, verify};
use dl_syntax::{
    Axiom, Concept, ConceptId, Interpretation, KnowledgeBase, Problem, Query, Role, Source, Statement, krss_problem,
};
use fastrand::Rng;

fn check(text: &str, fields: &str) -> Result<(), String> {
    let problem = krss_problem(text).unwrap();
    let json = format!(r#"{{"format": "dl-model", "version": 1, "size": 2, "root": 0, {fields}}}"#);
    let model = model_from_json(&json, "model.json", &problem.kb.terms).unwrap();
    verify(&problem, &model).map_err(|error| format!("{}: {}", error.line, error.message))
}

#[test]
fn names_the_first_axiom_that_fails() {
    let text = "(implies A (some r B))\n(implies B C)\n(implies B A)\nA";
    let error = check(text, r#""classes": {"A": [0], "B": [1]}, "roles": {"R": [[0, 1]]}"#).unwrap_err();
    assert!(error.starts_with("2: ") && error.ends_with("fails at element 1"), "{error}");
    assert_eq!(check(text, r#""classes": {"A": [0], "B": [0], "C": [0]}, "roles": {"R": [[0, 0]]}"#), Ok(()));
}

#[test]
fn the_root_must_witness_the_query() {
    assert!(check("A", r#""classes": {"A": [1]}"#).unwrap_err().contains("the root, element 0, is not an instance"));
    assert!(check("(concept-subsumes? B A)", r#""classes": {"A": [0], "B": [0]}"#).unwrap_err().contains("is an inst"));
    assert_eq!(check("(concept-subsumes? B A)", r#""classes": {"A": [0], "B": [1]}"#), Ok(()));
}

#[test]
fn every_individual_needs_an_element() {
    assert!(check("(instance i A)", r#""classes": {"A": [0, 1]}"#).unwrap_err().contains("no element for I"));
}

fn random_interpretation(problem: &Problem, rng: &mut Rng) -> Interpretation {
    let (terms, size, mut model) = (&problem.kb.terms, rng.u32(1..=3), Interpretation::default());
    model.size = size;
    model.classes = terms.classes.ids().map(|class| (class, (0..size).filter(|_| rng.bool()).collect())).collect();
    let mut pairs = || (0..size * size).filter(|_| rng.bool()).map(|i| (i / size, i % size)).collect();
    model.roles = terms.roles.ids().skip(2).map(|role| (role, pairs())).collect();
    model.individuals = terms.individuals.ids().map(|a| (a, rng.u32(..size))).collect();
    model
}

/// Axioms that leave only this interpretation, among those of its size.
fn pin(kb: &mut KnowledgeBase, model: &Interpretation) {
    let elements = Vec::from_iter((0..model.size).map(|x| kb.terms.anonymous(&format!("_:{x}"))));
    kb.add(Axiom::Different(elements.as_slice().into()));
    for (x, &a) in (0..).zip(&elements) {
        for (&class, members) in &model.classes {
            let name = kb.terms.add(Concept::Name(class));
            let literal = if members.contains(&x) { name } else { kb.terms.not(name) };
            kb.add(Axiom::Instance(a, literal));
        }
        for (&role, pairs) in &model.roles {
            for (y, &b) in (0..).zip(&elements) {
                kb.add(if pairs.contains(&(x, y)) { Axiom::Related } else { Axiom::NotRelated }(a, role.into(), b));
            }
        }
    }
    model.individuals.iter().for_each(|(&a, &x)| kb.add(Axiom::Same([a, elements[x as usize]].into())));
}

/// The search for small models writes the semantics down a second time, as clauses.
#[test]
fn each_axiom_is_evaluated_as_the_grounding_does() {
    let mut outcomes = [0, 0];
    for profile in [Profile::Closure, Profile::Sriq, Profile::Nominals] {
        for seed in 0..random::cases(400) {
            let problem = random::problem(profile, seed);
            let model = random_interpretation(&problem, &mut Rng::with_seed(seed));
            for statement in &problem.kb.statements {
                let mut single = Problem::new(problem.kb.with_statements(vec![statement.clone()]), Query::Consistent);
                let holds = verify(&single, &model).is_ok();
                pin(&mut single.kb, &model);
                let found = small_model(&single, model.size).map(|model| model.is_some());
                assert_eq!(found, Ok(holds), "{profile:?} {seed}: {:?}", statement.axiom);
                outcomes[usize::from(holds)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn anonymous_individuals_of_a_goal_are_variables() {
    let mut kb = KnowledgeBase::default();
    let (class, x) = (kb.terms.named("A"), kb.terms.anonymous("_:x"));
    let goal = Statement { axiom: Axiom::Instance(x, class), source: Source::default() };
    let problem = Problem::new(kb, Query::Entailed(vec![goal]));
    let mut model = Interpretation::default();
    model.size = 3;
    assert_eq!(verify(&problem, &model), Ok(()));
    model.classes.insert(0.into(), vec![2]);
    assert!(verify(&problem, &model).unwrap_err().message.contains("no counterexample"));
}

/// Trying every axiom, or every subconcept, on every element would take 10¹⁰ steps.
#[test]
fn long_chains_are_checked() {
    const LENGTH: u32 = 100_000;
    let (mut kb, mut model) = (KnowledgeBase::default(), Interpretation::default());
    let role: Role = kb.terms.role("r");
    let names = Vec::from_iter((0..=LENGTH).map(|i| kb.terms.named(&format!("A{i}"))));
    for pair in names.windows(2) {
        let (next, all_next) = (kb.terms.some(role, pair[1]), kb.terms.all(role, pair[1]));
        kb.add(Axiom::Equivalent([pair[0], next].into()));
        kb.add(Axiom::SubClass(pair[0], all_next));
    }
    let deep = (0..LENGTH).fold(ConceptId::TOP, |inner, _| kb.terms.some(role, inner));
    model.size = LENGTH + 1;
    model.classes = (0..=LENGTH).map(|x| ((x as usize).into(), vec![x])).collect();
    model.roles.insert(role.name(), (0..LENGTH).map(|x| (x, x + 1)).collect());
    let problem = Problem::new(kb, Query::Satisfiable(deep));
    assert_eq!(verify(&problem, &model), Ok(()));
    model.root = 1;
    assert!(verify(&problem, &model).is_err());
}
