//! Every step is replayed by a checker that knows only its definition, and small cases by truth tables.

use std::collections::{BTreeMap, BTreeSet};

use dl_prepare::symmetry::{Breaking, Cnf, Effort, Step};
use fastrand::Rng;

type Clauses = Vec<Vec<i32>>;

/// The literals that unit propagation gives and the clauses that it leaves, or `None` on a conflict.
fn propagate(clauses: &Clauses) -> Option<(BTreeSet<i32>, BTreeSet<BTreeSet<i32>>)> {
    let mut units = BTreeSet::new();
    loop {
        let open = clauses.iter().filter(|clause| !clause.iter().any(|l| units.contains(l) || clause.contains(&-l)));
        let left: BTreeSet<BTreeSet<i32>> =
            open.map(|clause| clause.iter().copied().filter(|l| !units.contains(&-l)).collect()).collect();
        let new = BTreeSet::from_iter(left.iter().filter(|clause| clause.len() == 1).flatten().copied());
        if left.contains(&BTreeSet::new()) || new.iter().any(|l| new.contains(&-l)) {
            return None;
        } else if new.is_empty() {
            return Some((units, left));
        }
        units.extend(new);
    }
}

fn broken(clauses: &Clauses, frozen: &[i32], work: usize) -> Breaking {
    let mut cnf = Cnf::default();
    clauses.iter().for_each(|clause| cnf.add(clause.iter().copied()));
    frozen.iter().for_each(|&variable| cnf.freeze(variable));
    cnf.break_symmetries(Effort::new(work))
}

/// Checks each step, and gives the clauses with them all.
fn replay(clauses: &Clauses, frozen: &[i32], found: &Breaking) -> Clauses {
    let mut clauses = clauses.clone();
    for step in &found.steps {
        match step {
            Step::Unit(unit) => assert!(propagate(&[clauses.clone(), vec![vec![-unit]]].concat()).is_none()),
            Step::Cut { leader, other, permutation } => {
                let (units, left) = propagate(&clauses).expect("no step follows a conflict");
                let images = BTreeMap::from_iter(permutation.iter().copied());
                let image = |l: &i32| images.get(&l.abs()).map_or(*l, |image| image * l.signum());
                assert!(images.keys().eq(&BTreeSet::from_iter(images.values().map(|l| l.abs()))));
                assert!(images.keys().all(|v| !units.contains(v) && !units.contains(&-v) && !frozen.contains(v)));
                assert_eq!(image(leader), *other);
                for moved in left.iter().map(|clause| BTreeSet::from_iter(clause.iter().map(image))) {
                    assert!(left.contains(&moved) || moved.contains(other) || moved.contains(&-leader), "{step:?}");
                }
            }
        }
        clauses.push(step.clause().to_vec());
    }
    match propagate(&clauses) {
        Some((units, _)) => assert!(!found.refuted && units == BTreeSet::from_iter(found.fixed.iter().copied())),
        None => assert!(found.refuted),
    }
    clauses
}

fn scrambled(mut clauses: Clauses, random: &mut Rng) -> Clauses {
    let last = clauses.iter().flatten().map(|l| l.abs()).max().unwrap_or(0);
    let mut names = Vec::from_iter((1..=last).map(|v| if random.bool() { v } else { -v }));
    random.shuffle(&mut names);
    random.shuffle(&mut clauses);
    clauses.iter_mut().flatten().for_each(|l| *l = names[l.unsigned_abs() as usize - 1] * l.signum());
    clauses
}

fn pairs(n: i32) -> impl Iterator<Item = (i32, i32)> + Clone {
    (0..n).flat_map(|b| (0..b).map(move |a| (a, b)))
}

fn pigeons(n: i32) -> Clauses {
    let sits = |pigeon, hole| 1 + pigeon * n + hole;
    let apart = (0..n).flat_map(|hole| pairs(n + 1).map(move |(a, b)| vec![-sits(a, hole), -sits(b, hole)]));
    (0..=n).map(|pigeon| (0..n).map(|hole| sits(pigeon, hole)).collect()).chain(apart).collect()
}

/// Each vertex of a ring with chords has an even number of chosen edges, but for the first.
fn parity(n: i32, random: &mut Rng) -> Clauses {
    let mut ends = Vec::from_iter(0..n);
    random.shuffle(&mut ends);
    let chords = ends.chunks(2).map(|pair| [pair[0], pair[1]]);
    let edges = Vec::from_iter((0..n).map(|v| [v, (v + 1) % n]).chain(chords));
    let mut clauses = Vec::new();
    for vertex in 0..n {
        let own = Vec::from_iter((1..).zip(&edges).filter(|(_, edge)| edge.contains(&vertex)).map(|(e, _)| e));
        for signs in (0..8u32).filter(|signs| signs.count_ones() % 2 != u32::from(vertex == 0)) {
            clauses.push(own.iter().zip(0..).map(|(&e, bit)| if signs >> bit & 1 == 1 { -e } else { e }).collect());
        }
    }
    clauses
}

#[test]
fn counting_and_parity_are_refuted_in_checked_steps() {
    let mut random = Rng::with_seed(1);
    for clauses in [pigeons(7), parity(40, &mut random)] {
        let clauses = scrambled(clauses, &mut random);
        let found = broken(&clauses, &[], 10_000_000);
        replay(&clauses, &[], &found);
        assert!(found.refuted);
    }
}

#[test]
fn one_search_serves_many_leaders() {
    let mut cnf = Cnf::default();
    scrambled(pigeons(50), &mut Rng::with_seed(3)).into_iter().for_each(|clause| cnf.add(clause));
    let mut effort = Effort::new(usize::MAX);
    effort.permutations = false;
    let found = cnf.break_symmetries(effort);
    let work = (usize::MAX - found.work_left) / cnf.size();
    assert!(found.refuted && work < 80, "{work} for each literal");
}

#[test]
fn steps_are_right_wherever_the_work_runs_out() {
    let mut random = Rng::with_seed(2);
    for clauses in [pigeons(4), parity(10, &mut random)] {
        for work in (0..60).map(|n| n * n * 4) {
            replay(&clauses, &[], &broken(&clauses, &[], work));
        }
    }
}

/// The values of the frozen variables in the models, as bits.
fn projections(clauses: &Clauses, variables: i32, frozen: &[i32]) -> BTreeSet<u32> {
    let holds = |bits: u32, l: i32| (bits >> (l.abs() - 1) & 1 == 1) == (l > 0);
    let models = (0..1 << variables).filter(|&bits| clauses.iter().all(|c| c.iter().any(|&l| holds(bits, l))));
    models.map(|bits| frozen.iter().map(|v| bits & 1 << (v - 1)).sum()).collect()
}

#[test]
fn nearly_symmetric_clauses_keep_a_model_for_each_frozen_choice() {
    let mut led = 0;
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let variables = random.i32(3..10);
        let literal = |random: &mut Rng| random.i32(1..=variables) * if random.bool() { 1 } else { -1 };
        let mut images = Vec::from_iter((1..=variables).map(|v| if random.u8(..3) == 0 { -v } else { v }));
        let moved = random.usize(..=images.len());
        random.shuffle(&mut images[..moved]);
        let mut clauses = Clauses::new();
        for _ in 0..random.usize(1..8) {
            let mut clause = Vec::from_iter((0..random.usize(2..5)).map(|_| literal(random)));
            while !clauses.contains(&clause) {
                clauses.push(clause.clone());
                clause.iter_mut().for_each(|l| *l = images[l.unsigned_abs() as usize - 1] * l.signum());
            }
        }
        clauses.extend((random.u8(..4) == 0).then(|| vec![literal(random), literal(random)]));
        let frozen = Vec::from_iter((1..=variables).filter(|_| random.u8(..8) == 0));
        let found = broken(&clauses, &frozen, 1_000_000);
        let all = replay(&clauses, &frozen, &found);
        assert_eq!(projections(&clauses, variables, &frozen), projections(&all, variables, &frozen), "seed {seed}");
        led += usize::from(found.leaders > 0);
    }
    assert!(led > 300, "only {led} cases had a symmetry");
}
