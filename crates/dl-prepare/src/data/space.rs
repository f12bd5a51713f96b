//! The data domain, cut into the regions that a problem's datatypes and facets cannot tell apart.

use dl_syntax::{Axiom, DataRange, DataRangeId, Diagnostic, LiteralId, Problem, Source, Terms};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::datatype::Datatype;
use super::kind::{Cut, KINDS, Kind, Size};
use super::usage::Usage;
use super::value::{NoValue, Value};
use super::xml;

/// Overlapping ranges can have quadratically many parts between them.
const MAX_MEMBERSHIPS: usize = 20_000_000;

/// A non-empty set of values that lies wholly inside or outside each datatype and restriction of the problem.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Region {
    /// One literal for each of its values that an assertion or enumeration names.
    pub values: Vec<LiteralId>,
    /// How many other values it has, if they are so few that the problem could run out of them.
    pub others: Option<u64>,
}

/// A partition of the data domain that is fine enough for one problem.
#[derive(Debug)]
pub struct ValueSpace {
    regions: Vec<Region>,
    /// For a built-in datatype or restriction, the regions in it, and whether all its facets were understood.
    extents: FxHashMap<DataRangeId, (Vec<usize>, bool)>,
    representatives: FxHashMap<LiteralId, LiteralId>,
    gaps: Vec<Diagnostic>,
    pub(super) usage: Usage,
}

impl ValueSpace {
    /// Partitions the data domain. Fails on a literal that is not of its datatype.
    pub fn new(problem: &Problem) -> Result<Self, Diagnostic> {
        let mut space = Self {
            regions: Vec::new(),
            extents: FxHashMap::default(),
            representatives: FxHashMap::default(),
            gaps: Vec::new(),
            usage: Usage::of(problem),
        };
        if let Some(source) = space.usage.top_property {
            space.gap(problem, source, "OWL 2 DL allows owl:topDataProperty only as a superproperty".into());
        }
        let datatypes = space.read_datatypes(problem)?;
        let (lines, sizes) = space.partition(problem, &datatypes)?;
        space.place_literals(problem, &lines)?;
        space.count_others(problem, &sizes);
        Ok(space)
    }

    /// The regions. The first lies outside every datatype but `rdfs:Literal`, and is infinite.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// The ranges and subranges that the problem uses, operands first.
    pub fn ranges(&self) -> impl Iterator<Item = DataRangeId> {
        self.usage.ranges.keys().copied()
    }

    /// The literals of the problem's assertions and enumerations.
    pub fn literals(&self) -> impl Iterator<Item = LiteralId> {
        self.usage.literals.keys().copied()
    }

    /// For a built-in datatype or a restriction of one, the regions that cover it, and whether it fills them.
    pub fn extent(&self, range: DataRangeId) -> Option<(&[usize], bool)> {
        self.extents.get(&range).map(|(regions, exact)| (&regions[..], *exact))
    }

    /// The literal that stands for this one's value in [`Region::values`]. None if the value is not known.
    pub fn representative(&self, literal: LiteralId) -> Option<LiteralId> {
        self.representatives.get(&literal).copied()
    }

    /// What the partition leaves unsaid. If there is anything, a model built on it may not be a real one.
    pub fn gaps(&self) -> &[Diagnostic] {
        &self.gaps
    }

    fn gap(&mut self, problem: &Problem, source: Source, message: String) {
        self.gaps.push(problem.kb.diagnostic(source, message));
    }

    fn read_datatypes(&mut self, problem: &Problem) -> Result<Vec<(DataRangeId, Datatype)>, Diagnostic> {
        let terms = &problem.kb.terms;
        let defined = defined_datatypes(problem, &self.usage);
        let mut datatypes = Vec::new();
        for (range, source) in self.usage.ranges.clone() {
            let (iri, facets) = match &terms[range] {
                DataRange::Datatype(iri) => (iri, &[][..]),
                DataRange::Restriction(iri, facets) => (iri, &facets[..]),
                _ => continue,
            };
            let definition = defined.get(&range);
            let datatype = Datatype::named(iri);
            if definition.is_some_and(|&proper| !proper || datatype.is_some()) {
                self.gap(problem, source, format!("the datatype <{iri}> is defined twice or through itself"));
            } else if definition.is_none() && datatype.is_none() {
                self.gap(problem, source, format!("<{iri}> is not a datatype of OWL 2"));
            }
            let Some(mut datatype) = datatype.filter(|_| range != DataRangeId::LITERAL) else { continue };
            let mut exact = true;
            for (facet, bound) in facets {
                if !value(problem, *bound, source)?.is_some_and(|bound| datatype.narrow(facet, &bound)) {
                    exact = false;
                    let bound = show(terms, *bound);
                    self.gap(problem, source, format!("the facet <{facet}> {bound} on <{iri}> is not interpreted"));
                }
            }
            self.extents.insert(range, (Vec::new(), exact));
            datatypes.push((range, datatype));
        }
        Ok(datatypes)
    }

    /// Cuts each kind's line at every bound, and makes one region of the pieces that lie in the same datatypes.
    fn partition(
        &mut self,
        problem: &Problem,
        datatypes: &[(DataRangeId, Datatype)],
    ) -> Result<(Vec<Line>, Vec<Size>), Diagnostic> {
        let mut sizes: IndexMap<Vec<DataRangeId>, Size, FxBuildHasher> = IndexMap::default();
        let (mut lines, mut memberships) = (Vec::new(), 0);
        for kind in KINDS {
            let spans = || {
                let all = datatypes.iter().flat_map(|(range, datatype)| datatype.spans().map(|span| (*range, span)));
                all.filter(|(_, span)| span.0 == kind).map(|(range, (_, from, to))| (range, from, to))
            };
            let mut cuts: Vec<Cut> = spans().flat_map(|(_, from, to)| [from.clone(), to.clone()]).collect();
            cuts.extend([Cut::Start, Cut::End]);
            cuts.sort();
            cuts.dedup();
            let mut members = vec![Vec::new(); cuts.len() - 1];
            for (range, from, to) in spans() {
                let pieces = cuts.partition_point(|cut| cut < from)..cuts.partition_point(|cut| cut < to);
                memberships += pieces.len();
                if memberships > MAX_MEMBERSHIPS {
                    let message = format!("the data ranges overlap in more than {MAX_MEMBERSHIPS} ways");
                    return Err(problem.kb.diagnostic(self.usage.ranges[&range], message));
                }
                members[pieces].iter_mut().for_each(|ranges| ranges.push(range));
            }
            let regions = members.into_iter().zip(cuts.windows(2)).map(|(ranges, ends)| {
                let size = Some(kind.size(&ends[0], &ends[1])).filter(|&size| size != Size::NONE)?;
                let entry = sizes.entry(ranges);
                let region = entry.index();
                entry.and_modify(|total| *total = total.plus(size)).or_insert(size);
                Some(region)
            });
            lines.push(Line { regions: regions.collect(), cuts });
        }
        for (region, ranges) in sizes.keys().enumerate() {
            ranges.iter().for_each(|&range| self.extents.entry(range).or_default().0.push(region));
        }
        self.regions = vec![Region::default(); sizes.len()];
        Ok((lines, sizes.into_values().collect()))
    }

    fn place_literals(&mut self, problem: &Problem, lines: &[Line]) -> Result<(), Diagnostic> {
        let mut known: FxHashMap<Value, LiteralId> = FxHashMap::default();
        let mut xml_texts = FxHashSet::default();
        for (literal, source) in self.usage.literals.clone() {
            // XML is only partly canonicalised, so a further XML value is placed only if its text shows that it differs.
            let value = value(problem, literal, source)?.filter(|value| {
                value.kind != Kind::Xml || known.contains_key(value) || {
                    let text = xml::text(&value.detail);
                    (xml_texts.is_empty() || text.is_some() && !xml_texts.contains(&None)) && xml_texts.insert(text)
                }
            });
            let Some((region, value)) = value.and_then(|v| Some((lines[v.kind as usize].region(&v)?, v))) else {
                self.gap(problem, source, format!("the value of {} is not known", show(&problem.kb.terms, literal)));
                continue;
            };
            let representative = *known.entry(value).or_insert(literal);
            self.representatives.insert(literal, representative);
            if representative == literal {
                self.regions[region].values.push(literal);
            }
        }
        Ok(())
    }

    /// Without keys no axiom compares the values of two elements, so each may draw on the whole of a region.
    fn count_others(&mut self, problem: &Problem, sizes: &[Size]) {
        let sharers = if self.usage.key.is_some() { problem.kb.terms.individuals.len() as u64 + 2 } else { 1 };
        let demand = self.usage.demand.max(1).saturating_mul(sharers);
        for (index, size) in sizes.iter().enumerate() {
            let others = size.at_least().saturating_sub(self.regions[index].values.len() as u64);
            match size {
                _ if others >= demand => {}
                Size::Exactly(_) => self.regions[index].others = Some(others),
                Size::AtLeast(_) => {
                    let message = format!("a data range of short strings may have fewer than {demand} values");
                    self.gap(problem, Source::default(), message);
                }
            }
        }
    }
}

/// The pieces of one kind's line: the i-th lies between cuts i and i + 1, in a region unless it is empty.
struct Line {
    cuts: Vec<Cut>,
    regions: Vec<Option<usize>>,
}

impl Line {
    fn region(&self, value: &Value) -> Option<usize> {
        let place = Cut::below(value.position.clone());
        self.regions[self.cuts.partition_point(|cut| *cut <= place) - 1]
    }
}

fn value(problem: &Problem, literal: LiteralId, source: Source) -> Result<Option<Value>, Diagnostic> {
    let terms = &problem.kb.terms;
    match Value::of(&terms[literal]) {
        Err(NoValue::IllTyped) => {
            Err(problem.kb.diagnostic(source, format!("{} is not a value of its datatype", show(terms, literal))))
        }
        value => Ok(value.ok()),
    }
}

fn show(terms: &Terms, literal: LiteralId) -> String {
    let start: String = terms[literal].lexical.chars().take(60).collect();
    format!("{start:?}^^<{}>", terms[literal].datatype)
}

/// The datatypes that axioms define, and whether each has one definition, which is well-founded.
fn defined_datatypes(problem: &Problem, usage: &Usage) -> FxHashMap<DataRangeId, bool> {
    let mut bodies: FxHashMap<DataRangeId, Vec<DataRangeId>> = FxHashMap::default();
    for axiom in problem.kb.axioms() {
        if let Axiom::DatatypeDefinition(datatype, body) = *axiom {
            let bodies = bodies.entry(datatype).or_default();
            if bodies.last() != Some(&body) {
                bodies.push(body);
            }
        }
    }
    let founded: FxHashSet<_> =
        unfolding_order(&problem.kb.terms, usage, |range| bodies.get(&range).map(|all| all[0])).into_iter().collect();
    bodies.iter().map(|(datatype, all)| (*datatype, all.len() == 1 && founded.contains(datatype))).collect()
}

/// The ranges in use, each after its operands and its definition, without those that depend on a cycle.
pub(super) fn unfolding_order(
    terms: &Terms,
    usage: &Usage,
    definition: impl Fn(DataRangeId) -> Option<DataRangeId>,
) -> Vec<DataRangeId> {
    let mut waiting = vec![0; terms.range_count()];
    let mut users = vec![Vec::new(); terms.range_count()];
    for &range in usage.ranges.keys() {
        for part in terms[range].operands().iter().copied().chain(definition(range)) {
            waiting[range.index()] += 1;
            users[part.index()].push(range);
        }
    }
    let mut order: Vec<_> = usage.ranges.keys().copied().filter(|range| waiting[range.index()] == 0).collect();
    let mut next = 0;
    while let Some(done) = order.get(next) {
        next += 1;
        for &user in &users[done.index()] {
            waiting[user.index()] -= 1;
            if waiting[user.index()] == 0 {
                order.push(user);
            }
        }
    }
    order
}
