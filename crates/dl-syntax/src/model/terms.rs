//! The arena. Invariant: operands precede their parents, so a loop over rising ids is a bottom-up pass.

use std::hash::BuildHasher;
use std::marker::PhantomData;
use std::ops::Index;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{
    ClassId, Concept, ConceptId, DataPropertyId, DataRange, DataRangeId, IndividualId, Literal, LiteralId, Role, RoleId,
};

/// The names of one kind of entity: KRSS names without bars, or full IRIs.
#[derive(Clone, Debug)]
pub struct Names<Id> {
    names: IndexSet<Box<str>, FxBuildHasher>,
    labels: FxHashMap<usize, Box<str>>,
    fresh: FxHashSet<usize>,
    id: PhantomData<Id>,
}

impl<Id: Copy + From<usize> + Into<usize>> Names<Id> {
    fn with(built_in: &[&str]) -> Self {
        let names = built_in.iter().map(|&name| name.into()).collect();
        Self { names, labels: FxHashMap::default(), fresh: FxHashSet::default(), id: PhantomData }
    }

    /// The id of `name`, added if it is new.
    pub fn intern(&mut self, name: &str) -> Id {
        self.get(name).unwrap_or_else(|| self.names.insert_full(name.into()).0.into())
    }

    /// A new name that starts with `stem` and is none of the user's. Call it only once reading is over.
    pub fn fresh(&mut self, stem: &str) -> Id {
        let mut number = self.fresh.len();
        loop {
            number += 1;
            if let (index, true) = self.names.insert_full(format!("{stem}{number}").into()) {
                self.fresh.insert(index);
                return index.into();
            }
        }
    }

    /// Whether [`Names::fresh`] made this name.
    pub fn is_fresh(&self, id: Id) -> bool {
        self.fresh.contains(&id.into())
    }

    /// The id of `name`, if it is known.
    pub fn get(&self, name: &str) -> Option<Id> {
        self.names.get_index_of(name).map(Id::from)
    }

    /// The full name.
    pub fn name(&self, id: Id) -> &str {
        &self.names[id.into()]
    }

    /// The part of an IRI after its last `#` or `/`; any other name whole.
    pub fn local_name(&self, id: Id) -> &str {
        let name = self.name(id);
        let is_iri = name.contains("://") || name.starts_with("urn:") || name.starts_with("file:");
        name.rsplit(['#', '/']).next().filter(|local| is_iri && !local.is_empty()).unwrap_or(name)
    }

    /// The `rdfs:label`, if there is one.
    pub fn label(&self, id: Id) -> Option<&str> {
        self.labels.get(&id.into()).map(|label| &**label)
    }

    /// Sets the label.
    pub fn set_label(&mut self, id: Id, label: &str) {
        self.labels.insert(id.into(), label.into());
    }

    /// What to show a person: the label, or else the local name. It need not be unique.
    pub fn display(&self, id: Id) -> &str {
        self.label(id).unwrap_or_else(|| self.local_name(id))
    }

    /// How many names there are, built-in ones included.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Every id, in order of first mention.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<Id> {
        (0..self.len()).map(Id::from)
    }
}

/// The names and the hash-consed concepts, data ranges and literals of one knowledge base.
///
/// It may hold concepts that no axiom uses, so passes start from [`Terms::reachable`].
#[derive(Clone, Debug)]
pub struct Terms {
    /// Concept names, declared or used; never top or bottom.
    pub classes: Names<ClassId>,
    /// Role names. The first two are the top and bottom roles.
    pub roles: Names<RoleId>,
    /// Data properties. The first two are the top and bottom properties.
    pub data_properties: Names<DataPropertyId>,
    /// Individuals. Anonymous ones are made by [`Terms::anonymous`].
    pub individuals: Names<IndividualId>,
    anonymous: FxHashSet<IndividualId>,
    concepts: Vec<Concept>,
    ids: HashTable<ConceptId>,
    ranges: IndexSet<DataRange, FxBuildHasher>,
    literals: IndexSet<Literal, FxBuildHasher>,
    /// How many more operands flattening may copy. Without a bound, a long chain of ⊓ would cost its square.
    flatten_credit: usize,
}

impl Default for Terms {
    fn default() -> Self {
        let owl = |top: &str, bottom: &str| [top, bottom].map(|name| format!("http://www.w3.org/2002/07/owl#{name}"));
        let [top_role, bottom_role] = owl("topObjectProperty", "bottomObjectProperty");
        let [top_data, bottom_data] = owl("topDataProperty", "bottomDataProperty");
        let mut terms = Self {
            classes: Names::with(&[]),
            roles: Names::with(&[&top_role, &bottom_role]),
            data_properties: Names::with(&[&top_data, &bottom_data]),
            individuals: Names::with(&[]),
            anonymous: FxHashSet::default(),
            concepts: Vec::new(),
            ids: HashTable::new(),
            ranges: IndexSet::default(),
            literals: IndexSet::default(),
            flatten_credit: 1 << 20,
        };
        terms.add(Concept::Top);
        terms.add(Concept::Bottom);
        terms.add_range(DataRange::Datatype("http://www.w3.org/2000/01/rdf-schema#Literal".into()));
        terms
    }
}

impl Terms {
    /// The id of a concept. The operands of ⊓ and ⊔ are flattened, sorted and freed of repeats and of the
    /// neutral element; nothing else is simplified. Flattening stops where it would not be linear, so no
    /// pass may depend on it to be right.
    pub fn add(&mut self, concept: Concept) -> ConceptId {
        match concept {
            Concept::And(operands) => self.junction(operands.into_vec(), true),
            Concept::Or(operands) => self.junction(operands.into_vec(), false),
            other => self.intern(other),
        }
    }

    fn intern(&mut self, concept: Concept) -> ConceptId {
        let hash = FxBuildHasher.hash_one(&concept);
        let concepts = &mut self.concepts;
        if let Some(&id) = self.ids.find(hash, |id| concepts[id.index()] == concept) {
            return id;
        }
        let id = ConceptId::from(concepts.len());
        concepts.push(concept);
        self.ids.insert_unique(hash, id, |id| FxBuildHasher.hash_one(&concepts[id.index()]));
        id
    }

    fn junction(&mut self, mut operands: Vec<ConceptId>, conjunction: bool) -> ConceptId {
        let neutral = if conjunction { ConceptId::TOP } else { ConceptId::BOTTOM };
        self.flatten_credit += 8 * operands.len();
        for i in 0..operands.len() {
            if let (Concept::And(inner), true) | (Concept::Or(inner), false) =
                (&self.concepts[operands[i].index()], conjunction)
                && inner.len() <= self.flatten_credit
            {
                self.flatten_credit -= inner.len();
                operands[i] = neutral;
                operands.extend_from_slice(inner);
            }
        }
        operands.retain(|&c| c != neutral);
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => neutral,
            [only] => only,
            _ if conjunction => self.intern(Concept::And(operands.into())),
            _ => self.intern(Concept::Or(operands.into())),
        }
    }

    /// The concept name `name`.
    pub fn named(&mut self, name: &str) -> ConceptId {
        let class = self.classes.intern(name);
        self.intern(Concept::Name(class))
    }

    /// The role name `name`.
    pub fn role(&mut self, name: &str) -> Role {
        self.roles.intern(name).into()
    }

    /// ¬C
    pub fn not(&mut self, concept: ConceptId) -> ConceptId {
        self.intern(Concept::Not(concept))
    }

    /// C₁ ⊓ … ⊓ Cₙ
    pub fn and(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        self.junction(operands.into_iter().collect(), true)
    }

    /// C₁ ⊔ … ⊔ Cₙ
    pub fn or(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        self.junction(operands.into_iter().collect(), false)
    }

    /// ∃r.C
    pub fn some(&mut self, role: Role, filler: ConceptId) -> ConceptId {
        self.intern(Concept::Some(role, filler))
    }

    /// ∀r.C
    pub fn all(&mut self, role: Role, filler: ConceptId) -> ConceptId {
        self.intern(Concept::All(role, filler))
    }

    /// The anonymous individual with this node id, which starts with `_:` and is unique across files.
    pub fn anonymous(&mut self, node_id: &str) -> IndividualId {
        let individual = self.individuals.intern(node_id);
        self.anonymous.insert(individual);
        individual
    }

    /// Whether the individual is an existential variable, not a name.
    pub fn is_anonymous(&self, individual: IndividualId) -> bool {
        self.anonymous.contains(&individual)
    }

    /// The id of a data range.
    pub fn add_range(&mut self, range: DataRange) -> DataRangeId {
        self.ranges.insert_full(range).0.into()
    }

    /// The id of a literal.
    pub fn add_literal(&mut self, literal: Literal) -> LiteralId {
        self.literals.insert_full(literal).0.into()
    }

    /// One more than the largest concept index.
    pub fn concept_count(&self) -> usize {
        self.concepts.len()
    }

    /// One more than the largest data range index.
    pub fn range_count(&self) -> usize {
        self.ranges.len()
    }

    /// One more than the largest literal index.
    pub fn literal_count(&self) -> usize {
        self.literals.len()
    }

    /// The roots and all their subconcepts, each once, operands first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = ConceptId>) -> Vec<ConceptId> {
        let mut stack: Vec<ConceptId> = roots.into_iter().collect();
        // A bit per concept keeps the cost near that of the result, however large the arena.
        let mut seen = vec![0u64; stack.iter().max().map_or(0, |last| last.index() / 64 + 1)];
        let mut found = Vec::new();
        while let Some(id) = stack.pop() {
            let (word, bit) = (&mut seen[id.index() / 64], 1 << (id.index() % 64));
            if *word & bit == 0 {
                *word |= bit;
                found.push(id);
                stack.extend_from_slice(self[id].operands());
            }
        }
        found.sort_unstable();
        found
    }
}

impl Index<ConceptId> for Terms {
    type Output = Concept;

    #[inline]
    fn index(&self, id: ConceptId) -> &Concept {
        &self.concepts[id.index()]
    }
}

impl Index<DataRangeId> for Terms {
    type Output = DataRange;

    fn index(&self, id: DataRangeId) -> &DataRange {
        &self.ranges[id.index()]
    }
}

impl Index<LiteralId> for Terms {
    type Output = Literal;

    fn index(&self, id: LiteralId) -> &Literal {
        &self.literals[id.index()]
    }
}
