//! Seeded random problems for differential tests. All respect OWL 2's global restrictions. Not a stable interface.

mod axioms;
mod concepts;
mod entangled;
mod horn;
mod mixed;
mod observed;
mod scramble;
mod shrink;
mod symmetric;

use dl_syntax::{Axiom, Concept, Problem, Query};

use concepts::Generator;
pub use horn::horn;
pub use mixed::{Mix, mixed};
pub use scramble::scramble;
pub use shrink::shrink;

/// Which constructs a problem may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    /// An ALC concept, without axioms.
    Concept,
    /// ALC with general inclusions, and definitions that may be cyclic or repeated.
    Tbox,
    /// `Tbox` with role hierarchies and transitive, reflexive and functional roles.
    Shf,
    /// ALC, symmetric or nearly so: pigeonholes, branching formulas, and orbits under a renaming that may flip signs.
    Symmetric,
    /// SHIQ, without reflexive roles.
    Shiq,
    /// SHIQ with chains, assertions, Self and every role characteristic.
    Sriq,
    /// `Tbox` with role closure.
    Closure,
    /// `Sriq` with nominals, keys, and the top and bottom roles.
    Nominals,
    /// A mostly Horn ontology within SHIQ with chains and assertions, for classification. It asks a subsumption.
    Ontology,
}

impl Profile {
    /// Every profile.
    pub const ALL: [Self; 9] = [
        Self::Concept,
        Self::Tbox,
        Self::Shf,
        Self::Symmetric,
        Self::Shiq,
        Self::Sriq,
        Self::Closure,
        Self::Nominals,
        Self::Ontology,
    ];
}

/// How many cases a test should run: `DL_RANDOM_CASES`, or else `default`.
pub fn cases(default: u64) -> u64 {
    std::env::var("DL_RANDOM_CASES").map_or(default, |n| n.parse().expect("DL_RANDOM_CASES is a number"))
}

/// A problem of size 1, 2 or 3.
pub fn problem(profile: Profile, seed: u64) -> Problem {
    sized(profile, seed, 1 + (seed % 3) as usize)
}

/// A problem with about 25 subconcepts for each unit of `size`, which is at least 1.
pub fn sized(profile: Profile, seed: u64, size: usize) -> Problem {
    let mut generator = Generator::new(profile, seed, size);
    let query = match profile {
        Profile::Symmetric => generator.symmetric(),
        Profile::Ontology => generator.ontology(),
        _ => {
            generator.axioms();
            generator.query()
        }
    };
    generator.finish(query)
}

/// Like [`problem`], but it asks whether one or two axioms of the profile are entailed.
pub fn entailment(profile: Profile, seed: u64) -> Problem {
    let mut generator = Generator::new(profile, seed, 1);
    generator.axioms();
    let goals = generator.goals();
    generator.finish(Query::Entailed(goals))
}

/// A problem of `Shiq`, `Sriq` or `Nominals` with many small axioms, whose clashes span several elements.
pub fn entangled(profile: Profile, seed: u64) -> Problem {
    let mut generator = Generator::new(profile, seed, 1 + (seed % 2) as usize);
    assert!(generator.has_shiq(), "{profile:?} has no counting");
    let query = generator.entangled();
    generator.finish(query)
}

/// Symmetric clauses at the root, a successor, an individual or everywhere, which other elements observe in ways that
/// spoil the symmetry. The profile is `Concept`, `Tbox`, `Shiq` or `Nominals`.
pub fn observed(profile: Profile, seed: u64) -> Problem {
    let mut generator = Generator::new(profile, seed, 1);
    let query = generator.observed();
    generator.finish(query)
}

/// An ontology of any of the kinds above, without a query. Half of them get up to 13 further individuals, many of
/// which look alike.
pub fn peopled(seed: u64) -> Problem {
    let (own, mut rng) = (seed / 10, fastrand::Rng::with_seed(seed));
    let mut kb = match seed % 10 {
        0 => mixed(Mix::Objects, own),
        1 => mixed(Mix::Data, own),
        2 => mixed(Mix::BuiltIns, own),
        3 | 4 => horn(seed),
        5 => problem(Profile::Ontology, own),
        6 => problem(Profile::Sriq, own),
        7 => problem(Profile::Nominals, own),
        8 => entangled(Profile::Sriq, own),
        _ => entangled(Profile::Nominals, own),
    }
    .kb;
    let terms = &mut kb.terms;
    let count = [0, 3, 0, 13][rng.usize(..4)];
    (0..count).for_each(|number| _ = terms.individuals.intern(&format!("http://example.org/person{number}")));
    let classes = Vec::from_iter(terms.classes.ids().map(|class| terms.add(Concept::Name(class))));
    let (roles, all) = (Vec::from_iter(terms.roles.ids().skip(2)), Vec::from_iter(terms.individuals.ids()));
    let usual = [(); 2].map(|()| rng.choice(&classes).copied());
    for &a in all.iter().rev().take(count) {
        usual[rng.usize(..2)].into_iter().for_each(|class| kb.add(Axiom::Instance(a, class)));
        if let (Some(&role), Some(&b), true) = (rng.choice(&roles), rng.choice(&all), rng.bool()) {
            kb.add(Axiom::Related(a, role.into(), b));
        }
    }
    Problem::new(kb, Query::Consistent)
}
