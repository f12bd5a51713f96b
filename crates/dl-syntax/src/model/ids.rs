//! Typed 32-bit indices into [`Terms`](super::Terms).

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The position in its table, for side tables.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            /// The readers' limit on file size keeps every table below 2³¹ entries.
            #[inline]
            fn from(index: usize) -> Self {
                assert!(index < 1 << 31, "a table of terms is full");
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> usize {
                id.index()
            }
        }
    )*};
}

ids! {
    /// A concept. Its operands have smaller ids.
    ConceptId,
    /// A concept name.
    ClassId,
    /// A role name.
    RoleId,
    /// An individual, named or anonymous.
    IndividualId,
    /// A data property: a concrete-domain attribute.
    DataPropertyId,
    /// A data range. Its operands have smaller ids.
    DataRangeId,
    /// A literal, as written.
    LiteralId,
}

impl ConceptId {
    /// ⊤
    pub const TOP: Self = Self(0);
    /// ⊥
    pub const BOTTOM: Self = Self(1);
}

impl RoleId {
    /// `owl:topObjectProperty`
    pub const TOP: Self = Self(0);
    /// `owl:bottomObjectProperty`
    pub const BOTTOM: Self = Self(1);
}

impl DataPropertyId {
    /// `owl:topDataProperty`
    pub const TOP: Self = Self(0);
    /// `owl:bottomDataProperty`
    pub const BOTTOM: Self = Self(1);
}

impl DataRangeId {
    /// `rdfs:Literal`, the whole data domain.
    pub const LITERAL: Self = Self(0);
}

/// A role name or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role(u32);

impl Role {
    /// The role that relates everything.
    pub const TOP: Self = Self(0);
    /// The empty role.
    pub const BOTTOM: Self = Self(2);

    /// The name, without direction.
    #[inline]
    pub fn name(self) -> RoleId {
        RoleId(self.0 >> 1)
    }

    /// Whether this is r⁻ for a name r.
    #[inline]
    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The converse. The top and bottom roles are their own.
    #[inline]
    pub fn inverse(self) -> Self {
        if self.name() <= RoleId::BOTTOM { self } else { Self(self.0 ^ 1) }
    }

    /// An index below twice the number of role names, for side tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<RoleId> for Role {
    #[inline]
    fn from(name: RoleId) -> Self {
        Self(name.0 << 1)
    }
}
