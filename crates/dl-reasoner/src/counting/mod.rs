//! How many successors of which kinds meet a set of number restrictions, without enumerating merges.
//!
//! A kind of successor is a set of features: it serves an at-least restriction, or it escapes an at-most one.
//! Fewer features are easier to have, so dead successors are remembered as sets of features that exclude each
//! other, and any set that holds none of these is presumed possible. The numbers then form an integer program.

mod pricing;
#[allow(missing_docs)]
pub mod simplex;

use petgraph::unionfind::UnionFind;

use self::pricing::Pricing;
use self::simplex::Row;
use crate::Unknown;
use crate::budget::Budget;

/// Sorted. Features below [`Counting::needs`]`.len()` serve; the others escape.
pub type Kind = Vec<usize>;

#[derive(Debug)]
pub struct Counting {
    /// How many successors each at-least restriction needs.
    pub needs: Vec<i64>,
    /// How many each at-most restriction has room for.
    pub rooms: Vec<i64>,
    pub nogoods: Vec<Kind>,
}

pub enum Count {
    /// Kinds and their numbers. They serve each restriction exactly as often as it needs.
    Successors(Vec<(Kind, i64)>),
    /// For each feature, whether its restriction has a part in the contradiction.
    Impossible(Vec<bool>),
}

fn is_subset(small: &[usize], large: &[usize]) -> bool {
    small.len() <= large.len() && small.iter().all(|feature| large.binary_search(feature).is_ok())
}

impl Counting {
    fn features(&self) -> usize {
        self.needs.len() + self.rooms.len()
    }

    /// Solves each independent part alone. A successor of one part escapes the at-most restrictions of all others.
    pub fn solve(&self, budget: &Budget) -> Result<Count, Unknown> {
        let parts = self.parts();
        if parts.len() == 1 {
            return self.solve_whole(budget);
        }
        let mut successors = Vec::new();
        for features in parts.iter().filter(|features| features[0] < self.needs.len()) {
            let local = |nogood: &Kind| {
                nogood.iter().map(|feature| features.binary_search(feature).ok()).collect::<Option<Kind>>()
            };
            let (serving, escaping) =
                features.split_at(features.partition_point(|&feature| feature < self.needs.len()));
            let needs = serving.iter().map(|&feature| self.needs[feature]).collect();
            let rooms = escaping.iter().map(|&feature| self.rooms[feature - self.needs.len()]).collect();
            match (Self { needs, rooms, nogoods: self.nogoods.iter().filter_map(local).collect() })
                .solve_whole(budget)?
            {
                Count::Successors(kinds) => successors.extend(kinds.into_iter().map(|(kind, number)| {
                    let foreign =
                        (self.needs.len()..self.features()).filter(|feature| escaping.binary_search(feature).is_err());
                    let mut kind = Kind::from_iter(kind.into_iter().map(|feature| features[feature]).chain(foreign));
                    kind.sort_unstable();
                    (kind, number)
                })),
                Count::Impossible(own) => {
                    let is_used = |feature: usize| features.binary_search(&feature).is_ok_and(|place| own[place]);
                    return Ok(Count::Impossible((0..self.features()).map(is_used).collect()));
                }
            }
        }
        Ok(Count::Successors(self.trim(successors)))
    }

    /// The features, sorted, in parts that no nogood with an escape connects. What no successor can escape connects all.
    fn parts(&self) -> Vec<Kind> {
        let is_escape = |feature: &usize| *feature >= self.needs.len();
        if self.nogoods.iter().any(|nogood| nogood.iter().all(is_escape)) {
            return vec![(0..self.features()).collect()];
        }
        let mut parts = UnionFind::<usize>::new(self.features());
        for nogood in self.nogoods.iter().filter(|nogood| nogood.iter().any(is_escape)) {
            nogood.iter().for_each(|&feature| _ = parts.union(nogood[0], feature));
        }
        let mut features = Vec::from_iter(parts.into_labeling().into_iter().zip(0..));
        features.sort_unstable();
        features
            .chunk_by(|first, second| first.0 == second.0)
            .map(|part| part.iter().map(|&(_, feature)| feature).collect())
            .collect()
    }

    fn solve_whole(&self, budget: &Budget) -> Result<Count, Unknown> {
        let pricing = Pricing::new(self);
        if let Some(successors) = self.first_fit(&pricing) {
            return Ok(Count::Successors(self.trim(successors)));
        }
        let found = |kinds: Vec<Kind>, numbers: Vec<i64>| {
            Count::Successors(self.trim(kinds.into_iter().zip(numbers).collect()))
        };
        // There are exponentially many kinds, so each is made only when it answers a proof that those so far fall short.
        let mut kinds = Vec::new();
        while let Some(weights) = simplex::refute(&self.rows(&kinds), kinds.len(), budget)? {
            let Some(kind) = pricing.better_kind(&weights, budget)? else {
                return Ok(Count::Impossible(
                    (0..self.features()).map(|f| weights.iter().any(|&(row, _)| row == f)).collect(),
                ));
            };
            kinds.push(kind);
        }
        if let Ok(numbers) = simplex::solve(&self.rows(&kinds), kinds.len(), budget)? {
            return Ok(found(kinds, numbers));
        }
        // Fractions of those kinds would do. Whether whole numbers do takes all kinds.
        let kinds = self.maximal_kinds(budget)?;
        Ok(simplex::solve(&self.rows(&kinds), kinds.len(), budget)?
            .map_or_else(Count::Impossible, |numbers| found(kinds, numbers)))
    }

    /// For each feature, the inequality that its restriction puts on the numbers of these kinds.
    fn rows(&self, kinds: &[Kind]) -> Vec<Row> {
        let row = |feature: usize| {
            let has = kinds.iter().map(|kind| i8::from(kind.binary_search(&feature).is_ok()));
            match feature.checked_sub(self.needs.len()) {
                None => Row { coefficients: has.map(|has| -has).collect(), bound: -self.needs[feature] },
                Some(room) => Row { coefficients: has.map(|has| 1 - has).collect(), bound: self.rooms[room] },
            }
        };
        (0..self.features()).map(row).collect()
    }

    /// Fills one kind after another with whatever fits. This settles nearly all real cases.
    fn first_fit(&self, pricing: &Pricing<'_>) -> Option<Vec<(Kind, i64)>> {
        let mut left = [&self.needs[..], &self.rooms].concat();
        let (serving, escaping) = (0..self.needs.len(), self.needs.len()..left.len());
        pricing.allows_any().then_some(())?;
        let mut successors = Vec::new();
        while let Some(neediest) = serving.clone().filter(|&f| left[f] > 0).max_by_key(|&f| left[f]) {
            let mut has = vec![false; left.len()];
            let mut take = |feature: usize| pricing.take(&mut has, feature);
            escaping.clone().filter(|&f| left[f] == 0).chain([neediest]).all(&mut take).then_some(())?;
            (0..left.len()).filter(|&f| left[f] > 0).for_each(|feature| _ = take(feature));
            let spent: Vec<usize> = (0..left.len()).filter(|&f| has[f] == serving.contains(&f)).collect();
            let number = spent.iter().map(|&f| left[f]).min()?;
            spent.iter().for_each(|&f| left[f] -= number);
            successors.push(((0..has.len()).filter(|&f| has[f]).collect(), number));
        }
        Some(successors)
    }

    /// Berge's algorithm. Taking nogoods by their last feature keeps the lists on the way short.
    fn maximal_kinds(&self, budget: &Budget) -> Result<Vec<Kind>, Unknown> {
        let mut nogoods: Vec<&Kind> = self.nogoods.iter().collect();
        nogoods.sort_by_key(|nogood| (nogood.last(), nogood.len()));
        let mut kinds: Vec<Kind> = vec![(0..self.features()).collect()];
        for nogood in nogoods {
            let hit: Vec<Kind> = kinds.extract_if(.., |kind| is_subset(nogood, kind)).collect();
            let untouched = kinds.len();
            for (kind, dropped) in hit.iter().flat_map(|kind| nogood.iter().map(move |dropped| (kind, dropped))) {
                budget.tick()?;
                let smaller: Kind = kind.iter().copied().filter(|feature| feature != dropped).collect();
                let serves = smaller.first().is_some_and(|&first| first < self.needs.len());
                if serves && !kinds[..untouched].iter().any(|larger| is_subset(&smaller, larger)) {
                    kinds.push(smaller);
                }
            }
        }
        Ok(kinds)
    }

    /// Takes away the features that the numbers do not need.
    fn trim(&self, mut successors: Vec<(Kind, i64)>) -> Vec<(Kind, i64)> {
        for (feature, &need) in self.needs.iter().enumerate() {
            let mut left = need;
            for i in 0..successors.len() {
                let (kind, number) = &mut successors[i];
                if kind.contains(&feature) {
                    let surplus = *number - left.min(*number);
                    *number -= surplus;
                    left -= *number;
                    let without = kind.iter().copied().filter(|&f| f != feature).collect();
                    successors.push((without, surplus));
                }
            }
            successors.retain(|(kind, number)| *number > 0 && kind.first().is_some_and(|&f| f < self.needs.len()));
        }
        for (feature, &room) in (self.needs.len()..).zip(&self.rooms) {
            let counted = successors.iter().filter(|(kind, _)| !kind.contains(&feature));
            let mut spare = room - counted.map(|&(_, number)| number).sum::<i64>();
            for (kind, number) in successors.iter_mut().filter(|(kind, _)| kind.contains(&feature)) {
                if *number <= spare {
                    spare -= *number;
                    kind.retain(|&f| f != feature);
                }
            }
        }
        successors
    }
}
