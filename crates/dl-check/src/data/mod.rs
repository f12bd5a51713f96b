//! The data values of a model, and the data ranges that they lie in.

mod built_in;
pub(crate) mod datum;
mod expression;
mod facet;
mod time;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use dl_syntax::{Axiom, DataRange, DataRangeId, Interpretation, KnowledgeBase, Literal, LiteralId, Terms};
use indexmap::IndexSet;
use regex::Regex;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub use self::built_in::{Binding, binding};
use self::datum::{Datum, built_in};

/// Its source and, if it is XPath's, its flags.
type Expression = (String, Option<String>);

/// The values met so far, by number.
pub(crate) struct Data<'a> {
    terms: &'a Terms,
    values: RefCell<IndexSet<Datum, FxBuildHasher>>,
    literals: Vec<u32>,
    opaque_literals: FxHashMap<&'a Literal, &'a Literal>,
    opaque_sets: FxHashMap<&'a str, FxHashSet<u32>>,
    /// The definition that each datatype is taken to have. The others are axioms to be checked.
    definitions: FxHashMap<&'a str, DataRangeId>,
    known: RefCell<FxHashMap<(DataRangeId, u32), bool>>,
    expressions: RefCell<FxHashMap<Expression, Option<Rc<Regex>>>>,
    /// Why a truth was made up, since this was last taken.
    pub doubt: Cell<Option<&'static str>>,
}

impl<'a> Data<'a> {
    pub fn new(kb: &'a KnowledgeBase, model: &'a Interpretation) -> Self {
        let terms = &kb.terms;
        let (values, literals, opaque_sets, definitions, known, expressions, doubt) = Default::default();
        let opaque_literals = model.opaque_literals.iter().map(|(literal, value)| (literal, value)).collect();
        let mut data =
            Self { terms, values, literals, opaque_literals, opaque_sets, definitions, known, expressions, doubt };
        data.literals = (0..terms.literal_count()).map(|index| data.read(&terms[LiteralId::from(index)])).collect();
        for (name, members) in &model.opaque_sets {
            let members = members.iter().map(|literal| data.read(literal)).collect();
            data.opaque_sets.insert(name, members);
        }
        for axiom in kb.axioms() {
            let Axiom::DatatypeDefinition(left, right) = *axiom else { continue };
            let free = [(left, right), (right, left)].into_iter().find_map(|(name, body)| match &terms[name] {
                DataRange::Datatype(iri) if built_in(iri).is_none() && !data.opaque_sets.contains_key(&**iri) => {
                    data.definitions.get(&**iri).is_none_or(|&other| other == body).then_some((iri, body))
                }
                _ => None,
            });
            data.definitions.extend(free.map(|(iri, body)| (iri.as_str(), body)));
        }
        // A literal's value lies in its datatype.
        for (index, &value) in data.literals.iter().enumerate() {
            let datatype = &terms[LiteralId::from(index)].datatype;
            if built_in(datatype).is_none() {
                data.opaque_sets.entry(datatype).or_default().insert(value);
            }
        }
        data
    }

    fn number(&self, datum: Datum) -> u32 {
        self.values.borrow_mut().insert_full(datum).0 as u32
    }

    /// A literal without a value denotes what the model says, or else a value of its own.
    pub fn read(&self, literal: &Literal) -> u32 {
        let datum = Datum::of(literal).or_else(|| Datum::of(self.opaque_literals.get(literal)?));
        self.number(datum.unwrap_or_else(|| {
            if built_in(&literal.datatype)
                .is_some_and(|(_, primitive)| time::exceeds_library(primitive, &literal.lexical))
            {
                self.doubt.set(Some("a date or duration has more digits than the checker takes"));
            }
            Datum::Canonical("other", format!("{}{}", literal.datatype, literal.lexical))
        }))
    }

    pub fn literal(&self, literal: LiteralId) -> u32 {
        self.literals[literal.index()]
    }

    /// All that are known, which is not all that there are.
    pub fn values(&self) -> std::ops::Range<u32> {
        0..self.values.borrow().len() as u32
    }

    /// Gives up on a truth.
    pub fn guess(&self, why: &'static str) -> bool {
        self.doubt.set(Some(why));
        false
    }

    /// Drops the truths that may rest on a guess.
    pub fn forget(&self) {
        self.known.take();
    }

    fn expression(&self, source: &str, flags: Option<&str>) -> Option<Rc<Regex>> {
        let compile =
            || flags.map_or_else(|| expression::whole_match(source), |flags| expression::search(source, flags));
        let mut expressions = self.expressions.borrow_mut();
        expressions.entry((source.into(), flags.map(Into::into))).or_insert_with(|| compile().map(Rc::new)).clone()
    }

    fn definition(&self, range: DataRangeId) -> Option<DataRangeId> {
        match &self.terms[range] {
            DataRange::Datatype(iri) | DataRange::Restriction(iri, _) => self.definitions.get(&**iri).copied(),
            _ => None,
        }
    }

    /// The range, its definition, that one's definition, and so on.
    fn unfoldings(&self, range: DataRangeId) -> impl Iterator<Item = DataRangeId> {
        std::iter::successors(Some(range), |&range| self.definition(range)).take(self.definitions.len() + 1)
    }

    /// Whether definitions make the two ranges one, whatever values there are.
    pub fn are_synonyms(&self, a: DataRangeId, b: DataRangeId) -> bool {
        let meaning = |range| {
            self.unfoldings(range)
                .find(|&r| !matches!(self.terms[r], DataRange::Datatype(_)) || self.definition(r).is_none())
        };
        meaning(a).is_some() && meaning(a) == meaning(b)
    }

    pub fn contains(&self, range: DataRangeId, value: u32) -> bool {
        if range == DataRangeId::LITERAL {
            return true;
        }
        let mut known = self.known.borrow_mut();
        let (mut stack, mut entered) = (vec![(range, false)], FxHashSet::default());
        while let Some((id, is_ready)) = stack.pop() {
            let parts = self.terms[id].operands().iter().copied().chain(self.definition(id));
            if known.contains_key(&(id, value)) {
                continue;
            } else if !is_ready && parts.clone().next().is_some() {
                if !entered.insert(id) {
                    return self.guess("a datatype is defined through itself, and the model does not list its values");
                }
                stack.push((id, true));
                stack.extend(parts.map(|part| (part, false)));
                continue;
            }
            let mut parts = parts.map(|part| known[&(part, value)]);
            let truth = match &self.terms[id] {
                DataRange::OneOf(literals) => literals.iter().any(|&literal| self.literal(literal) == value),
                DataRange::Not(_) => !parts.all(|truth| truth),
                DataRange::And(_) => parts.all(|truth| truth),
                DataRange::Or(_) => parts.any(|truth| truth),
                DataRange::Datatype(iri) => parts.next().unwrap_or_else(|| self.is_of(iri, value)),
                DataRange::Restriction(iri, facets) => {
                    let base = self.unfoldings(id).last().and_then(|last| match &self.terms[last] {
                        DataRange::Datatype(iri) | DataRange::Restriction(iri, _) => built_in(iri),
                        _ => None,
                    });
                    parts.next().unwrap_or_else(|| self.is_of(iri, value))
                        && facets.iter().all(|(facet, bound)| {
                            let (bound, datum) = (&self.terms[*bound], &self.values.borrow()[value as usize]);
                            let name = || format!("{iri} {facet} {}", bound.lexical);
                            let truth = base.and_then(|base| self.passes(datum, base, facet, bound, &name));
                            truth.unwrap_or_else(|| self.is_in_opaque(&name(), value))
                        })
                }
            };
            known.insert((id, value), truth);
        }
        known[&(range, value)]
    }

    fn is_in_opaque(&self, name: &str, value: u32) -> bool {
        self.opaque_sets.get(name).is_some_and(|members| members.contains(&value))
    }

    fn is_of(&self, iri: &str, value: u32) -> bool {
        match built_in(iri) {
            Some((name, primitive)) => self.values.borrow()[value as usize].is_of(name, primitive),
            None => self.is_in_opaque(iri, value),
        }
    }
}
