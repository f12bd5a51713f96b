//! What to translate to, and how.

use std::fmt;
use std::str::FromStr;

use dl_prepare::Steps;
use dl_syntax::Diagnostic;

/// An encoding. The first four are Karabaev and Lutz's, repaired, and decide ALC with general TBoxes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Translation {
    /// Type elimination in WS1S, with a set of successors for each element and role.
    T1,
    /// T1 without its set quantifier.
    T1Fo,
    /// Tree models in WS2S, whose nodes are marked.
    T2,
    /// Tree models in WS2S, whose chains of successors are marked.
    T2b,
    /// One layer of Boolean variables for each modal depth. Decides most of SROIQ with assertions, and role closure.
    T3,
    /// T3 after every step that shrinks the problem, and with data properties as roles.
    #[default]
    Auto,
}

impl Translation {
    /// Every translation.
    pub const ALL: &[Self] = &[Self::T1, Self::T1Fo, Self::T2, Self::T2b, Self::T3, Self::Auto];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::T1 => "t1",
            Self::T1Fo => "t1-fo",
            Self::T2 => "t2",
            Self::T2b => "t2b",
            Self::T3 => "t3",
            Self::Auto => "auto",
        }
    }
}

impl fmt::Display for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Translation {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let known = Vec::from_iter(Self::ALL.iter().map(|known| known.name())).join(", ");
            Diagnostic::new(format!("there is no MONA translation `{name}`; expected one of {known}"))
        })
    }
}

/// How T3 holds the variables of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// As Boolean variables, each quantified as early as it can be.
    Boolean,
    /// As the positions of one set. Only for problems with finitely many layers.
    Positional,
}

impl FromStr for Form {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        match name.to_ascii_lowercase().as_str() {
            "boolean" => Ok(Self::Boolean),
            "positional" => Ok(Self::Positional),
            _ => Err(Diagnostic::new(format!("t3 has no form `{name}`; expected boolean or positional"))),
        }
    }
}

/// The choices for [`translate`](crate::translate).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The encoding.
    pub translation: Translation,
    /// Write T1, T1-FO, T2 or T2b as the paper prints it, which can give the wrong answer.
    pub as_published: bool,
    /// The rewrites to apply first. [`Translation::Auto`] adds its own.
    pub steps: Steps,
    /// The form of T3, or `None` to choose by the size of the layers.
    pub form: Option<Form>,
    /// The most rounds of type elimination that T3 writes out for a cyclic problem, or `None` for the default. Any
    /// number gives the right answer, but with too few MONA has a much harder formula to decide.
    pub rounds: Option<usize>,
}
