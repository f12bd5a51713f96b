use super::{DataRangeId, LiteralId};

/// A literal as written. Different literals may denote one value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    /// The lexical form, unescaped and without a language tag.
    pub lexical: String,
    /// The datatype's full IRI: `xsd:string` if none was written, `rdf:PlainLiteral` with a language tag.
    pub datatype: String,
    /// The language tag, in lower case.
    pub language: Option<String>,
}

/// One node of a data range. Datatypes and facets are full IRIs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DataRange {
    /// A datatype, built in or defined by an axiom.
    Datatype(String),
    /// A datatype narrowed by facets.
    Restriction(String, Box<[(String, LiteralId)]>),
    /// An enumeration.
    OneOf(Box<[LiteralId]>),
    /// The rest of the data domain.
    Not(DataRangeId),
    /// An intersection.
    And(Box<[DataRangeId]>),
    /// A union.
    Or(Box<[DataRangeId]>),
}

impl DataRange {
    /// The direct subranges.
    pub fn operands(&self) -> &[DataRangeId] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Not(range) => std::slice::from_ref(range),
            _ => &[],
        }
    }
}
