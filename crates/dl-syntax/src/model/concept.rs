use super::{ClassId, ConceptId, DataPropertyId, DataRangeId, IndividualId, Role};

/// One node of a concept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Concept {
    /// ⊤
    Top,
    /// ⊥
    Bottom,
    /// A
    Name(ClassId),
    /// ¬C
    Not(ConceptId),
    /// C₁ ⊓ … ⊓ Cₙ: two or more distinct operands, sorted by id.
    And(Box<[ConceptId]>),
    /// C₁ ⊔ … ⊔ Cₙ: two or more distinct operands, sorted by id.
    Or(Box<[ConceptId]>),
    /// ∃r.C
    Some(Role, ConceptId),
    /// ∀r.C
    All(Role, ConceptId),
    /// ≥n r.C
    AtLeast(u32, Role, ConceptId),
    /// ≤n r.C
    AtMost(u32, Role, ConceptId),
    /// ∃r*.C, over the reflexive-transitive closure. ∃r⁺.C is ∃r.∃r*.C.
    SomeStar(Role, ConceptId),
    /// ∀r*.C, over the reflexive-transitive closure. ∀r⁺.C is ∀r.∀r*.C.
    AllStar(Role, ConceptId),
    /// {a}. An enumeration is a union of these, and a value restriction is ∃r.{a}.
    Nominal(IndividualId),
    /// ∃r.Self
    HasSelf(Role),
    /// ∃p.R. A value restriction has a one-literal enumeration as its range.
    DataSome(DataPropertyId, DataRangeId),
    /// ∀p.R
    DataAll(DataPropertyId, DataRangeId),
    /// ≥n p.R
    DataAtLeast(u32, DataPropertyId, DataRangeId),
    /// ≤n p.R
    DataAtMost(u32, DataPropertyId, DataRangeId),
}

impl Concept {
    /// The direct subconcepts.
    #[inline]
    pub fn operands(&self) -> &[ConceptId] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Not(c)
            | Self::Some(_, c)
            | Self::All(_, c)
            | Self::AtLeast(_, _, c)
            | Self::AtMost(_, _, c)
            | Self::SomeStar(_, c)
            | Self::AllStar(_, c) => std::slice::from_ref(c),
            _ => &[],
        }
    }

    /// The role that this node restricts.
    #[inline]
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::Some(r, _)
            | Self::All(r, _)
            | Self::AtLeast(_, r, _)
            | Self::AtMost(_, r, _)
            | Self::SomeStar(r, _)
            | Self::AllStar(r, _)
            | Self::HasSelf(r) => Some(r),
            _ => None,
        }
    }

    /// The data property that this node restricts, and the range.
    pub fn data_restriction(&self) -> Option<(DataPropertyId, DataRangeId)> {
        match *self {
            Self::DataSome(p, range)
            | Self::DataAll(p, range)
            | Self::DataAtLeast(_, p, range)
            | Self::DataAtMost(_, p, range) => Some((p, range)),
            _ => None,
        }
    }

    /// The same constructor over other operands, for [`Terms::add`](super::Terms::add).
    pub fn map(&self, mut f: impl FnMut(ConceptId) -> ConceptId) -> Self {
        match *self {
            Self::And(ref operands) => Self::And(operands.iter().map(|&c| f(c)).collect()),
            Self::Or(ref operands) => Self::Or(operands.iter().map(|&c| f(c)).collect()),
            Self::Not(c) => Self::Not(f(c)),
            Self::Some(r, c) => Self::Some(r, f(c)),
            Self::All(r, c) => Self::All(r, f(c)),
            Self::AtLeast(n, r, c) => Self::AtLeast(n, r, f(c)),
            Self::AtMost(n, r, c) => Self::AtMost(n, r, f(c)),
            Self::SomeStar(r, c) => Self::SomeStar(r, f(c)),
            Self::AllStar(r, c) => Self::AllStar(r, f(c)),
            _ => self.clone(),
        }
    }
}
