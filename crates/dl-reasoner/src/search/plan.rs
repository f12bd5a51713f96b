//! The successors that a label needs, what each is asked, and what is learnt when one dies.

use dl_syntax::Role;
use smallvec::{SmallVec, smallvec};

use super::state::{Label, State, StateId, limits_along, limits_of};
use crate::Unknown;
use crate::budget::Budget;
use crate::counting::{Count, Counting};
use crate::formula::{Lit, Node};
use crate::label::{Greedy, Labeller};
use crate::theory::Theory;

/// After so many dead successors in one cluster, all pairs of its fillers are compared.
const DEATHS_BEFORE_PAIRS: usize = 4;

/// ≥n r.C or ≤n r.C, with n less the parent and the element itself where they count.
pub struct Restriction {
    pub lit: Lit,
    pub role: Role,
    filler: Lit,
    number: i64,
}

/// The neighbours that are not successors.
#[derive(Clone, Copy, PartialEq)]
enum Neighbour {
    Parent,
    Itself,
}

pub struct Successor {
    /// Indices into [`Plan::needs`].
    pub serves: SmallVec<[usize; 2]>,
    /// Indices of the at-most restrictions that must not count it.
    escapes: Vec<usize>,
    pub number: i64,
    cluster: Option<usize>,
    /// Its state, and whether the subset cache gave it.
    pub target: Option<(StateId, bool)>,
    pub symmetries: Vec<u32>,
    pub checked: bool,
}

/// At-least restrictions that compete for room under at-most restrictions.
struct Cluster {
    needs: Vec<usize>,
    caps: Vec<usize>,
    counting: Counting,
    /// What each nogood of `counting` rests on.
    reasons: Vec<Lemma>,
    deaths: usize,
}

impl Cluster {
    /// Finds the fillers that clash outright, which would otherwise cost a dead successor a pair.
    fn exclude_pairs(&mut self, theory: &Theory, needs: &[Restriction], budget: &Budget) -> Result<(), Unknown> {
        // A labeller of its own knows no facts, so what it finds rests on nothing.
        let mut labeller = Labeller::default();
        for (second, &j) in self.needs.iter().enumerate() {
            budget.look()?;
            if labeller.start(theory, Greedy, &[needs[j].filler]) {
                let clashing = (0..second).filter(|&first| labeller.refutes(theory, needs[self.needs[first]].filler));
                self.counting.nogoods.extend(clashing.map(|first| vec![first, second]));
            }
        }
        self.reasons.resize(self.counting.nogoods.len(), Lemma::default());
        Ok(())
    }
}

/// Where all triggers hold, one of the heads does.
#[derive(Clone, Default)]
pub struct Lemma {
    pub triggers: Vec<Lit>,
    pub heads: Vec<Lit>,
}

/// Why a literal is asked of a successor.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    serve: Option<usize>,
    escape: Option<usize>,
    /// The parent's restriction that it comes from.
    restriction: Option<Lit>,
    told: Option<Lit>,
}

#[derive(Default)]
pub struct Plan {
    pub needs: Vec<Restriction>,
    caps: Vec<Restriction>,
    universals: Vec<(Role, Lit)>,
    clusters: Vec<Cluster>,
    pub successors: Vec<Successor>,
}

impl Neighbour {
    const BOTH: [Self; 2] = [Self::Parent, Self::Itself];

    /// The two literals of the label that make it an r-neighbour in C, if the label has them.
    fn witness(self, theory: &Theory, label: &Label, restriction: &Restriction) -> Option<[Lit; 2]> {
        let &Restriction { role, filler, .. } = restriction;
        match self {
            Self::Parent if label.upward().is_empty() => None,
            Self::Parent => {
                let up =
                    if filler == Lit::TRUE { filler } else { theory.formulas.find(&Node::Up(filler.positive()))? };
                Some([theory.find_edge(role), up.signed_as(filler)])
                    .filter(|both| both.iter().all(|&l| label.contains(l)))
            }
            Self::Itself => {
                let own_loop = Some(theory.find_loop(role)).filter(|&lit| lit != Lit::FALSE && label.contains(lit))?;
                let in_filler = if restriction.lit.is_positive() {
                    label.satisfies(theory, filler)
                } else {
                    label.contains(filler)
                };
                in_filler.then_some([own_loop, filler])
            }
        }
    }

    /// The literal that says it serves the restriction.
    fn serving(self, theory: &mut Theory, &Restriction { role, filler, .. }: &Restriction) -> Lit {
        let both = match self {
            Self::Parent => [theory.formulas.intern(Node::Edge(role)), theory.formulas.up(filler)],
            Self::Itself => [theory.make_loop(role), filler],
        };
        theory.formulas.and(both)
    }
}

/// Counting takes parent and element to differ, so a dead successor says nothing of an element that is its own.
fn loops_are_counted(theory: &Theory) -> bool {
    theory.features.loops && theory.features.counting && theory.features.inverse
}

impl Successor {
    fn new(serves: SmallVec<[usize; 2]>, escapes: Vec<usize>, number: i64, cluster: Option<usize>) -> Self {
        Self { serves, escapes, number, cluster, target: None, symmetries: Vec::new(), checked: false }
    }
}

impl Plan {
    /// The plan for a state's label, or a lemma that rules the label out. Restrictions of high `urgency` come first.
    pub fn new(
        theory: &mut Theory,
        state: &State,
        urgency: impl Fn(Lit) -> u32,
        budget: &Budget,
    ) -> Result<Result<Self, Lemma>, Unknown> {
        let (mut plan, label) = (Self::default(), &state.label);
        if state.is_visitor() {
            return Ok(Ok(plan));
        }
        for &lit in &label.lits {
            let Node::AtLeast(n, role, filler) = theory.formulas[lit] else { continue };
            if n == 1 && !lit.is_positive() {
                continue;
            }
            let number = i64::from(n) - i64::from(!lit.is_positive());
            let mut restriction = Restriction { lit, role, filler, number };
            let witnesses = Neighbour::BOTH.map(|neighbour| neighbour.witness(theory, label, &restriction));
            restriction.number -= witnesses.iter().flatten().count() as i64;
            match (lit.is_positive(), restriction.number) {
                (true, 1..) => plan.needs.push(restriction),
                (true, _) => {}
                (false, 0..) => plan.caps.push(restriction),
                (false, _) => {
                    let triggers = witnesses.into_iter().flatten().flatten().chain([lit]).collect();
                    return Ok(Err(Lemma { triggers, heads: Vec::new() }));
                }
            }
        }
        if plan.needs.is_empty() {
            return Ok(Ok(plan));
        }
        plan.needs.sort_by_key(|need| std::cmp::Reverse(urgency(need.lit)));
        plan.universals = limits_of(theory, &label.lits);
        plan.universals.retain(|&(_, lit)| matches!(theory.formulas[lit], Node::AtLeast(1, ..)));
        plan.find_clusters(theory, state);
        for cluster in 0..plan.clusters.len() {
            if let Some(lemma) = plan.count(theory, label, cluster, budget)? {
                return Ok(Err(lemma));
            }
        }
        Ok(Ok(plan))
    }

    /// The roles that the edge to a successor serving `need` may have besides its own.
    pub fn widened<'a>(&self, state: &'a State, need: usize) -> impl Iterator<Item = Role> + use<'a> {
        let lit = self.needs[need].lit;
        state.notes.iter().flat_map(|notes| &notes.widened).filter(move |&&(key, _)| key == lit).map(|&(_, role)| role)
    }

    fn find_clusters(&mut self, theory: &Theory, state: &State) {
        let mut groups: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
        for (j, cap) in self.caps.iter().enumerate() {
            let below = |role| theory.roles.is_sub(role, cap.role);
            let counted = |&i: &usize| below(self.needs[i].role) || self.widened(state, i).any(below);
            let (mut needs, mut caps): (Vec<usize>, _) = ((0..self.needs.len()).filter(counted).collect(), vec![j]);
            if needs.iter().map(|&i| self.needs[i].number).sum::<i64>() > cap.number {
                let overlapping: Vec<_> = groups.extract_if(.., |(other, _)| other.iter().any(counted)).collect();
                for (more_needs, more_caps) in overlapping {
                    needs.extend(more_needs);
                    caps.extend(more_caps);
                }
                needs.sort_unstable();
                needs.dedup();
                groups.push((needs, caps));
            }
        }
        for (i, need) in self.needs.iter().enumerate() {
            if !groups.iter().any(|(needs, _)| needs.binary_search(&i).is_ok()) {
                self.successors.push(Successor::new(smallvec![i], Vec::new(), need.number, None));
            }
        }
        for (needs, caps) in groups {
            let numbers = |all: &[Restriction], some: &[usize]| some.iter().map(|&i| all[i].number).collect();
            let mut nogoods = Vec::new();
            for (escape, cap) in (needs.len()..).zip(caps.iter().map(|&j| &self.caps[j])) {
                let bound = |&serve: &usize| {
                    let need = &self.needs[needs[serve]];
                    (cap.filler == Lit::TRUE || cap.filler == need.filler) && theory.roles.is_sub(need.role, cap.role)
                };
                nogoods.extend((0..needs.len()).filter(bound).map(|serve| vec![serve, escape]));
            }
            let reasons = vec![Lemma::default(); nogoods.len()];
            let counting = Counting { needs: numbers(&self.needs, &needs), rooms: numbers(&self.caps, &caps), nogoods };
            self.clusters.push(Cluster { needs, caps, counting, reasons, deaths: 0 });
        }
    }

    /// Chooses the cluster's successors anew, or says why there can be none.
    fn count(
        &mut self,
        theory: &mut Theory,
        label: &Label,
        index: usize,
        budget: &Budget,
    ) -> Result<Option<Lemma>, Unknown> {
        let cluster = &self.clusters[index];
        let serving = cluster.needs.len();
        let used = match cluster.counting.solve(budget)? {
            Count::Impossible(used) => used,
            Count::Successors(kinds) => {
                self.successors.retain(|successor| successor.cluster != Some(index));
                for (kind, number) in kinds {
                    let (serves, escapes) = kind.split_at(kind.partition_point(|&feature| feature < serving));
                    let serves = serves.iter().map(|&feature| cluster.needs[feature]).collect();
                    let escapes = escapes.iter().map(|&feature| cluster.caps[feature - serving]).collect();
                    self.successors.push(Successor::new(serves, escapes, number, Some(index)));
                }
                return Ok(None);
            }
        };
        let mut lemma = Lemma::default();
        for (nogood, reason) in cluster.counting.nogoods.iter().zip(&cluster.reasons) {
            if nogood.iter().all(|&feature| used[feature]) {
                lemma.triggers.extend(&reason.triggers);
                lemma.heads.extend(&reason.heads);
            }
        }
        let needs = cluster.needs.iter().zip(&used).filter(|(_, used)| **used).map(|(&i, _)| &self.needs[i]);
        let caps = cluster.caps.iter().zip(&used[serving..]).filter(|(_, used)| **used).map(|(&j, _)| &self.caps[j]);
        lemma.triggers.extend(needs.clone().chain(caps.clone()).map(|restriction| restriction.lit));
        // A neighbour that takes up room was left out of the count, so it may yet serve.
        for neighbour in Neighbour::BOTH {
            let counted: Vec<Lit> =
                caps.clone().filter_map(|cap| neighbour.witness(theory, label, cap)).flatten().collect();
            if !counted.is_empty() || neighbour == Neighbour::Itself && loops_are_counted(theory) {
                lemma.triggers.extend(counted);
                for need in needs.clone() {
                    if neighbour.witness(theory, label, need).is_none() {
                        lemma.heads.push(neighbour.serving(theory, need));
                    }
                }
            }
        }
        Ok(Some(lemma))
    }

    /// Lists what a successor is asked. Each literal is true of every neighbour with the features of its origin.
    pub fn request(&self, theory: &mut Theory, state: &State, index: usize, items: &mut Vec<(Lit, Origin)>) {
        let successor = &self.successors[index];
        let mut ask = |theory: &Theory, lit: Lit, origin: Origin| {
            items.extend(theory.formulas.conjuncts(&lit).iter().map(|&conjunct| (conjunct, origin)));
        };
        let told = state.notes.iter().flat_map(|notes| &notes.told);
        let told = told.filter(|(key, _)| successor.serves.iter().any(|&i| self.needs[i].lit == *key));
        for &i in &successor.serves {
            let (need, origin) = (&self.needs[i], Origin { serve: Some(i), ..Origin::default() });
            ask(theory, need.filler, Origin { restriction: Some(need.lit), ..origin });
            ask(theory, theory.entry(need.role), origin);
            for (_, all) in limits_along(theory, &self.universals, need.role) {
                ask(theory, theory.info(all).passes, Origin { restriction: Some(all), ..origin });
            }
            if theory.features.inverse && (theory.is_counted(need.role.inverse()) || told.clone().next().is_some()) {
                let edge = theory.make(|formulas| formulas.intern(Node::Edge(need.role.inverse())));
                ask(theory, edge, origin);
            }
        }
        for &(_, lit) in told.filter(|&&(_, lit)| state.label.contains(lit)) {
            let up = theory.make(|formulas| formulas.up(lit));
            ask(theory, up, Origin { told: Some(lit), ..Origin::default() });
        }

        let serving = |theory: &Theory, role| {
            successor.serves.iter().copied().find(|&i| theory.roles.is_sub(self.needs[i].role, role))
        };
        let if_along = |theory: &mut Theory, role: Role, lit: Lit| {
            theory.make(|formulas| {
                let edge = formulas.intern(Node::Edge(role.inverse()));
                if lit == Lit::FALSE { !edge } else { formulas.either(!edge, lit) }
            })
        };
        let widened = || successor.serves.iter().flat_map(|&i| self.widened(state, i));
        for role in widened() {
            for (role, all) in limits_along(theory, &self.universals, role).collect::<Vec<_>>() {
                if serving(theory, role).is_none() {
                    let lit = if_along(theory, role, theory.info(all).passes);
                    ask(theory, lit, Origin { restriction: Some(all), ..Origin::default() });
                }
            }
        }
        for &j in &successor.escapes {
            let cap = &self.caps[j];
            let origin = Origin { serve: serving(theory, cap.role), escape: Some(j), ..Origin::default() };
            if origin.serve.is_some() {
                ask(theory, !cap.filler, origin);
            } else if widened().any(|role| theory.roles.is_sub(role, cap.role)) {
                let lit = if_along(theory, cap.role, !cap.filler);
                ask(theory, lit, origin);
            }
        }
    }

    /// Takes in that a successor died of these origins and facts. Returns a lemma if the label cannot stay.
    pub fn bury(
        &mut self,
        theory: &mut Theory,
        label: &Label,
        index: usize,
        (origins, facts): (&[Origin], Vec<Lit>),
        budget: &Budget,
    ) -> Result<Option<Lemma>, Unknown> {
        let mut lemma = Lemma { triggers: facts, heads: origins.iter().filter_map(|o| Some(!o.told?)).collect() };
        lemma.triggers.extend(origins.iter().filter_map(|origin| origin.restriction));
        let successor = &self.successors[index];
        let Some(cluster_index) = successor.cluster else {
            let need = &self.needs[successor.serves[0]];
            let any_successor = theory.formulas.find(&Node::Has(need.role));
            lemma.triggers.push(match any_successor {
                Some(has) if !theory.features.inverse && !lemma.triggers.contains(&need.lit) => has,
                _ => need.lit,
            });
            if loops_are_counted(theory) && Neighbour::Itself.witness(theory, label, need).is_none() {
                lemma.heads.push(Neighbour::Itself.serving(theory, need));
            }
            return Ok(Some(lemma));
        };
        let cluster = &mut self.clusters[cluster_index];
        let serves = origins.iter().filter_map(|origin| cluster.needs.iter().position(|&i| Some(i) == origin.serve));
        let escapes = origins.iter().filter_map(|origin| cluster.caps.iter().position(|&j| Some(j) == origin.escape));
        let mut nogood: Vec<usize> = serves.chain(escapes.map(|j| cluster.needs.len() + j)).collect();
        nogood.sort_unstable();
        nogood.dedup();
        cluster.counting.nogoods.push(nogood);
        cluster.reasons.push(lemma);
        cluster.deaths += 1;
        if cluster.deaths == DEATHS_BEFORE_PAIRS {
            cluster.exclude_pairs(theory, &self.needs, budget)?;
        }
        self.count(theory, label, cluster_index, budget)
    }
}
