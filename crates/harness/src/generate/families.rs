//! The families of Heuerding and Schwendimann, "A benchmark method for the propositional modal logics K, KT, S4".
//!
//! Each function gives the formula at index `n`: the provable one, or else the one that is not.

use super::formula::{Formula, and, or, p};

pub(super) type Family = fn(n: usize, provable: bool) -> Formula;

pub(super) const FAMILIES: [(&str, Family); 9] = [
    ("branch", branch),
    ("d4", d4),
    ("dum", dum),
    ("grz", grz),
    ("lin", lin),
    ("path", path),
    ("ph", ph),
    ("poly", poly),
    ("t4p", t4p),
];

/// □a → □□a
fn a4(a: &Formula) -> Formula {
    a.boxes(1).implies(a.boxes(2))
}

/// □(a → □a) → a
fn g(a: &Formula) -> Formula {
    a.implies(a.boxes(1)).boxes(1).implies(a.clone())
}

/// The step between blocks of names. The original 100 would make names collide from index 99 on.
fn block(n: usize) -> usize {
    100.max(n + 2)
}

fn branch(n: usize, provable: bool) -> Formula {
    let q = |i: usize| p(block(n) + i);
    let at_depth = |i: usize| q(i) & !q(i + 1);
    let stays = |i: usize, literal: Formula| literal.implies(q(i).implies(literal.clone()).boxes(1));
    let child = |i: usize, literal: Formula| (at_depth(i) & literal).diamonds(1);
    let b = and([
        and((1..=n + 1).map(|i| q(i).implies(q(i - 1)))),
        and((0..=n).map(|i| q(i).implies(stays(i, p(i)) & stays(i, !p(i))))),
        and((0..n).map(|i| at_depth(i).implies(child(i + 1, p(i + 1)) & child(i + 1, !p(i + 1))))),
    ]);
    let no_tree = !(at_depth(0) & and((0..=n).map(|i| b.boxes(i))));
    if provable { no_tree | !p(n / 3 + 1).boxes(n) } else { no_tree }
}

fn d4(n: usize, provable: bool) -> Formula {
    let a = p(0);
    let t = a.boxes(1).implies(a.clone());
    let b = |a: Formula| a.implies(a.diamonds(1).boxes(1));
    let mut axioms = vec![and([]).diamonds(1), a4(&a), a4(&a.diamonds(1))];
    let goal = if provable {
        axioms.extend([b(p(0)), b(!p(0))]);
        t
    } else {
        axioms.extend([a.boxes(1).implies(a.diamonds(1)), a4(&a.diamonds(1).implies(p(0))), a4(&t)]);
        a.boxes(1) | (!p(0)).diamonds(1).boxes(1)
    };
    or((1..=n).map(|i| or([goal.boxes(n)].into_iter().chain(axioms.iter().map(|axiom| !axiom.boxes(i)))))).nnf(true)
}

fn dum(n: usize, provable: bool) -> Formula {
    // □G(a) → (◇□a → end)
    let dum = |a: &Formula, end: Formula| g(a).boxes(1).implies(a.boxes(1).diamonds(1).implies(end));
    let x = |a: &Formula| dum(a, if provable { a.clone() } else { a.clone() | a.boxes(1) });
    let a = p(0);
    let (y, m) = if provable { (dum(&a, a.boxes(1)), n / 2 + 1) } else { (dum(&a, p(0)), n + 1) };
    let e = a4(&a).boxes(1) & x(&a);
    let c = and([a4(&g(&a)), a4(&a).boxes(1), x(&a), x(&a.implies(a.boxes(1)))]);
    let premises = and((1..=n / 2).map(|i| e.boxes(i))) & !y.boxes(m);
    premises.implies((!c).diamonds(m) | or((n / 2 + 2..n).map(|i| (!e.clone()).diamonds(i))))
}

fn grz(n: usize, provable: bool) -> Formula {
    // Grz is □G(a) → a, and Grz1 is □G(a) → □a.
    let grz = |a: &Formula, is_grz1: bool| g(a).boxes(1).implies(a.boxes(usize::from(is_grz1)));
    let x = |a: &Formula| grz(a, !provable);
    let next = |u: Formula, names: usize| or([u.boxes(1)].into_iter().chain((1..=names).map(p)));
    let u = |k: usize| (0..k).fold(or([]), |u, _| next(u, 4));
    let w = |i: usize| if i.is_multiple_of(4) { u(i / 4) } else { next(u(i / 4), i % 4) };
    let c = g(&p(2));
    let premises = and([x(&p(2)).boxes(1), and((1..n).map(|i| x(&w(i)))), x(&(c.clone() & a4(&c)))]);
    premises.implies(or((1..=3).map(|i| grz(&p(i), provable))))
}

fn lin(n: usize, provable: bool) -> Formula {
    let half = |a: &Formula, b: &Formula| (a.clone() & a.boxes(1)).implies(b.clone()).boxes(1);
    let l = |a: Formula, b: Formula| half(&a, &b) | half(&b, &a);
    if provable {
        let h = |i: usize| {
            let a = and([p(i), p(i).boxes(1), p(i)]).implies(p(i + 1));
            let b = (!p(i)).implies(!(p(i + 1).boxes(1) & p(i + 1)));
            let cases = [(0, 0), (1, 0), (0, 1)].map(|(left, right)| (a.boxes(left) | b.boxes(right)).boxes(1));
            !and(cases).implies(a.boxes(1) | b.boxes(1))
        };
        or([or((1..=n / 3).map(h)), l(p(n), p(n)), or((n / 3 + 1..=n).map(h))])
    } else {
        let g = |i: usize| !l(p(i).diamonds(1), p(i + 1)) | !l(p(i).implies(p(i + 1).boxes(1)), p(i + 1));
        let half = p(n).boxes(1).implies(p(n)).boxes(1);
        or([or((1..=2 * n - 2).map(g)), half.clone() | half, or((2 * n..=4 * n - 4).map(g))])
    }
}

fn path(n: usize, provable: bool) -> Formula {
    let m = if provable { n } else { n + 1 };
    // The way through the labyrinth visits e[i] at depth i.
    let mut e = vec![0, 2];
    for i in 2..=m {
        e.push((e[i - 1] + if i > m / 2 { 3 } else { 5 } - 1) % 6 + 1);
    }
    let step = |i: usize, from: usize, to: usize| (!p(from) & p(to).boxes(1)).diamonds(i);
    let forward = |i: usize, k: usize| {
        let is_cut = !provable && i == m / 2;
        let targets = match (k.is_multiple_of(2), k == e[i]) {
            _ if i == m => vec![],
            (true, true) if !is_cut => vec![e[i + 1]],
            (true, _) => vec![],
            (false, true) if is_cut => vec![1, 3, 5],
            (false, true) => vec![1, 3, e[i + 1], 5],
            (false, false) => [1, 3, 5].into_iter().filter(|&x| x != e[i + 1]).collect(),
        };
        or(targets.into_iter().map(|x| step(i, k, x)))
    };
    let back = |i: usize, k: usize| {
        or([2, 4, 6].into_iter().filter(|&x| i > 1 && k.is_multiple_of(2) && x != e[i - 1]).map(|x| step(i - 1, x, k)))
    };
    let steps = (1..=m).flat_map(|i| (1..=6).map(move |k| (i, k))).map(|(i, k)| forward(i, k) | back(i, k));
    or([or([1, 2, 3, 5].map(|x| p(x).boxes(1))), or(steps), or([2, 4, e[m], 6].map(|x| (!p(x)).diamonds(m)))])
}

fn ph(n: usize, provable: bool) -> Formula {
    let sits = |pigeon: usize, hole: usize| p(block(n) * pigeon + hole).boxes(usize::from(pigeon < hole));
    let k = 2 * n / 3 + 1;
    let right = |pigeon, hole| if !provable && (pigeon, hole) == (k, k) { !sits(k, k) } else { sits(pigeon, hole) };
    let pairs = |hole| (1..=n).flat_map(move |i| (i + 1..=n + 1).map(move |j| right(i, hole) & right(j, hole)));
    let all_sit = and((1..=n + 1).map(|pigeon| or((1..=n).map(|hole| sits(pigeon, hole)))));
    all_sit.diamonds(1).implies(or((1..=n).flat_map(pairs)).diamonds(1))
}

fn poly(n: usize, provable: bool) -> Formula {
    let m = if n.is_multiple_of(2) == provable { 3 * n + 1 } else { 3 * n };
    let f = (1..=m).fold(or([]), |f, i| (f | p(i).iff(p(i % m + 1)).diamonds(i)).diamonds(1) | p(i + 2).boxes(1));
    or([and((1..=m + 1).map(p)).boxes(m + 1), f, and((1..=m + 1).map(|i| !p(2 * i))).boxes(m + 1)])
}

fn t4p(n: usize, provable: bool) -> Formula {
    let m = if provable { n } else { 2 * n - 1 };
    let (a, b) = (p(0), p(0) & (!p(3)).diamonds(1));
    let [often_a, often_b] = [&a, &b].map(|x| x.diamonds(1).boxes(1));
    let mut base = vec![
        often_a.implies(b.diamonds(1)),
        (!often_b.clone()).boxes(1).implies(!often_a.clone()).boxes(1),
        often_a.implies(often_b.boxes(1)),
        (often_a.diamonds(1) & p(0)).implies(b.boxes(1)).boxes(1),
    ];
    base.extend(provable.then_some(often_b));
    let c = (0..m).fold(and(base), |c, _| and([a4(&p(1)).boxes(1), c.boxes(1), a4(&p(1).diamonds(1)).boxes(1)]));
    let a5 = (!p(1).boxes(1)).implies((!p(1).boxes(1)).boxes(1));
    let e = (0..m).fold(a.boxes(1).diamonds(1), |e, _| or([(!a4(&!p(1))).diamonds(1), e.boxes(1), a5.boxes(1)]));
    or([e, c.nnf(false), p(4).diamonds(1)])
}
