use super::{ConceptId, DataPropertyId, DataRangeId, IndividualId, LiteralId, Role};

/// A property of a role, as OWL 2 defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// A logical axiom. Lists keep the order in which they were written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Axiom {
    /// C ⊑ D
    SubClass(ConceptId, ConceptId),
    /// C₁ ≡ … ≡ Cₙ. A KRSS definition has its name first.
    Equivalent(Box<[ConceptId]>),
    /// The concepts at any two positions are disjoint.
    Disjoint(Box<[ConceptId]>),
    /// A concept name is the union of pairwise disjoint concepts.
    DisjointUnion(ConceptId, Box<[ConceptId]>),
    /// r ⊑ s
    SubRole(Role, Role),
    /// r₁ ∘ … ∘ rₙ ⊑ s, with n ≥ 2.
    Chain(Box<[Role]>, Role),
    /// r₁ ≡ … ≡ rₙ
    EquivalentRoles(Box<[Role]>),
    /// r ≡ s⁻
    InverseRoles(Role, Role),
    /// The roles at any two positions share no pair.
    DisjointRoles(Box<[Role]>),
    /// ∃r.⊤ ⊑ C
    Domain(Role, ConceptId),
    /// ⊤ ⊑ ∀r.C
    Range(Role, ConceptId),
    /// The role has this property.
    Characteristic(Characteristic, Role),
    /// p ⊑ q
    SubDataProperty(DataPropertyId, DataPropertyId),
    /// p₁ ≡ … ≡ pₙ
    EquivalentDataProperties(Box<[DataPropertyId]>),
    /// The properties at any two positions share no pair.
    DisjointDataProperties(Box<[DataPropertyId]>),
    /// ∃p.Literal ⊑ C
    DataDomain(DataPropertyId, ConceptId),
    /// ⊤ ⊑ ∀p.R
    DataRange(DataPropertyId, DataRangeId),
    /// ⊤ ⊑ ≤1 p.Literal
    FunctionalData(DataPropertyId),
    /// The first range, a datatype, is defined as the second.
    DatatypeDefinition(DataRangeId, DataRangeId),
    /// Named instances of the concept that agree on all these properties are the same.
    HasKey(ConceptId, Box<[Role]>, Box<[DataPropertyId]>),
    /// a₁ = … = aₙ
    Same(Box<[IndividualId]>),
    /// The individuals at any two positions differ. KRSS's unique names are one such axiom, without a line.
    Different(Box<[IndividualId]>),
    /// a : C
    Instance(IndividualId, ConceptId),
    /// r(a, b)
    Related(IndividualId, Role, IndividualId),
    /// ¬r(a, b)
    NotRelated(IndividualId, Role, IndividualId),
    /// p(a, v)
    DataValue(IndividualId, DataPropertyId, LiteralId),
    /// ¬p(a, v)
    NotDataValue(IndividualId, DataPropertyId, LiteralId),
}

/// Something that an axiom mentions directly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Symbol {
    Concept(ConceptId),
    Role(Role),
    DataProperty(DataPropertyId),
    Individual(IndividualId),
    Range(DataRangeId),
    Literal(LiteralId),
}

impl Axiom {
    /// Visits what the axiom mentions, without entering concepts or data ranges.
    pub fn for_each_symbol(&self, mut visit: impl FnMut(Symbol)) {
        use Symbol::{Concept, DataProperty, Individual, Literal, Range, Role};
        match *self {
            Self::SubClass(c, d) => [Concept(c), Concept(d)].into_iter().for_each(visit),
            Self::Equivalent(ref cs) | Self::Disjoint(ref cs) => cs.iter().copied().map(Concept).for_each(visit),
            Self::DisjointUnion(c, ref cs) => [c].iter().chain(cs).copied().map(Concept).for_each(visit),
            Self::SubRole(r, s) | Self::InverseRoles(r, s) => [Role(r), Role(s)].into_iter().for_each(visit),
            Self::Chain(ref rs, s) => rs.iter().chain([&s]).copied().map(Role).for_each(visit),
            Self::EquivalentRoles(ref rs) | Self::DisjointRoles(ref rs) => rs.iter().copied().map(Role).for_each(visit),
            Self::Domain(r, c) | Self::Range(r, c) => [Role(r), Concept(c)].into_iter().for_each(visit),
            Self::Characteristic(_, r) => visit(Role(r)),
            Self::SubDataProperty(p, q) => [p, q].into_iter().map(DataProperty).for_each(visit),
            Self::EquivalentDataProperties(ref ps) | Self::DisjointDataProperties(ref ps) => {
                ps.iter().copied().map(DataProperty).for_each(visit);
            }
            Self::DataDomain(p, c) => [DataProperty(p), Concept(c)].into_iter().for_each(visit),
            Self::DataRange(p, range) => [DataProperty(p), Range(range)].into_iter().for_each(visit),
            Self::FunctionalData(p) => visit(DataProperty(p)),
            Self::DatatypeDefinition(datatype, range) => [datatype, range].into_iter().map(Range).for_each(visit),
            Self::HasKey(c, ref rs, ref ps) => {
                visit(Concept(c));
                rs.iter().copied().map(Role).chain(ps.iter().copied().map(DataProperty)).for_each(visit);
            }
            Self::Same(ref list) | Self::Different(ref list) => list.iter().copied().map(Individual).for_each(visit),
            Self::Instance(a, c) => [Individual(a), Concept(c)].into_iter().for_each(visit),
            Self::Related(a, r, b) | Self::NotRelated(a, r, b) => {
                [Individual(a), Role(r), Individual(b)].into_iter().for_each(visit);
            }
            Self::DataValue(a, p, v) | Self::NotDataValue(a, p, v) => {
                [Individual(a), DataProperty(p), Literal(v)].into_iter().for_each(visit);
            }
        }
    }

    /// The concepts that the axiom mentions directly.
    pub fn concepts(&self) -> Vec<ConceptId> {
        let mut concepts = Vec::new();
        self.for_each_symbol(|symbol| {
            if let Symbol::Concept(c) = symbol {
                concepts.push(c);
            }
        });
        concepts
    }

    /// The same axiom over other concepts.
    pub fn map_concepts(&self, mut f: impl FnMut(ConceptId) -> ConceptId) -> Self {
        let mut axiom = self.clone();
        let mut replace = |c: &mut ConceptId| *c = f(*c);
        match &mut axiom {
            Self::SubClass(c, d) => [c, d].into_iter().for_each(replace),
            Self::Equivalent(cs) | Self::Disjoint(cs) => cs.iter_mut().for_each(replace),
            Self::DisjointUnion(c, cs) => [c].into_iter().chain(cs).for_each(replace),
            Self::Domain(_, c)
            | Self::Range(_, c)
            | Self::DataDomain(_, c)
            | Self::HasKey(c, ..)
            | Self::Instance(_, c) => replace(c),
            _ => {}
        }
        axiom
    }

    /// Whether this is about individuals: part of the ABox.
    pub fn is_assertion(&self) -> bool {
        matches!(
            self,
            Self::Same(_)
                | Self::Different(_)
                | Self::Instance(..)
                | Self::Related(..)
                | Self::NotRelated(..)
                | Self::DataValue(..)
                | Self::NotDataValue(..)
        )
    }
}
