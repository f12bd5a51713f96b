//! Every side condition of every rule. The tests waive each in turn, and show a forged proof that then passes.

macro_rules! conditions {
    ($($name:ident: $message:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Condition { $($name,)* }

        impl Condition {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// What is wrong if it fails.
            pub fn message(self) -> &'static str {
                match self { $(Self::$name => $message,)* }
            }
        }
    };
}

conditions! {
    Stated: "the input has no such clause",
    NominalIsConstant: "a nominal holds a variable",
    SortsAgree: "a variable is replaced by a term of the other sort",
    IsOperand: "the class is no operand of the intersection",
    NoComplement: "the rule is applied to a complement",
    AsksForOne: "one edge does not give the number that the restriction asks for",
    SamePredicate: "the two literals differ in more than their terms",
    DataAgree: "the datatypes do not make the clause true",
    IsUnit: "more than one literal of a premise is open",
    RestrictionHolds: "the restriction is not known to hold",
    WitnessIsVariable: "the witness is a constant",
    WitnessIsNew: "the witness is already in use",
    WitnessSort: "the witness is not of the sort that is counted",
    ApartDiffer: "the terms that are listed as apart are not known to differ",
    Surplus: "the bounds leave no surplus",
    NoSurplus: "the witness may still add to the surplus",
    Closed: "a branch ends without a contradiction",
    NoOpenCase: "a case has no `else`",
    GivenFirst: "a clause is given after a cut",
    PropagatesUnit: "more than one literal of a listed clause is open",
    Propagates: "the listed clauses give no contradiction",
    Refuted: "the empty clause has not been derived",
    FixesUnits: "the renaming moves a literal that is already settled",
    MapsClauses: "the renaming maps a clause to one that is not there",
    ClaimFollows: "the step does not state the subsumption",
    GoalsMet: "no step states what the query asks",
}

#[cfg(test)]
thread_local! {
    pub static WAIVED: std::cell::Cell<Option<Condition>> = const { std::cell::Cell::new(None) };
}

/// Why a line is not accepted.
#[derive(Debug)]
pub enum Fault {
    /// It is not in the format.
    Damaged(String),
    /// It is no inference from this input.
    Invalid(String),
}

impl Condition {
    pub fn require(self, holds: bool) -> Result<(), Fault> {
        #[cfg(test)]
        let holds = holds || WAIVED.get() == Some(self);
        if holds { Ok(()) } else { Err(Fault::Invalid(self.message().into())) }
    }
}
