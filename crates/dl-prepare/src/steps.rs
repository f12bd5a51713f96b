//! The optional rewrites, and their order.

/// Which rewrites to apply. Each keeps the verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Steps {
    /// Turn general inclusions into axioms about one name or role.
    pub absorb: bool,
    /// Keep only the axioms that unfolding the query can reach.
    pub relevant_only: bool,
    /// Keep only a syntactic locality module for the query.
    pub module: bool,
    /// Simplify concepts.
    pub simplify: bool,
}

impl Steps {
    /// Every step.
    pub const ALL: Self = Self { absorb: true, relevant_only: true, module: true, simplify: true };
}
