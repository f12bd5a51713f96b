//! Which outside provers are asked.

#[cfg_attr(not(feature = "provers"), path = "absent.rs")]
mod run;

use std::sync::Once;
use std::time::Duration;

use dl_syntax::{Diagnostic, Problem, Verdict};

use crate::call::Call;
use crate::{Answer, Error, Limits};

/// The outside prover. Without the feature `provers`, none counts as installed.
///
/// Other description-logic reasoners are not offered: they are known to give wrong answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProverChoice {
    /// An installed one is asked about what the built-in reasoner cannot decide.
    #[default]
    Auto,
    /// None is asked.
    None,
    /// MONA. A prover that is named checks questions alone, and is asked about what other services leave open.
    Mona,
    /// E.
    E,
    /// Vampire.
    Vampire,
    /// SPASS.
    Spass,
    /// cvc5.
    Cvc5,
    /// Z3.
    Z3,
}

impl ProverChoice {
    /// Every choice.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::None, Self::Mona, Self::E, Self::Vampire, Self::Spass, Self::Cvc5, Self::Z3];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::None => "none",
            Self::Mona => "mona",
            Self::E => "e",
            Self::Vampire => "vampire",
            Self::Spass => "spass",
            Self::Cvc5 => "cvc5",
            Self::Z3 => "z3",
        }
    }

    pub(crate) fn is_named(self) -> bool {
        !matches!(self, Self::Auto | Self::None)
    }
}

fn candidates(call: Call, problem: &Problem) -> Result<run::Candidates, Diagnostic> {
    let options = &call.context.options;
    if options.prover == ProverChoice::None {
        return Err(Diagnostic::new(format!("{} none forbids asking an outside prover", options.spell("prover"))));
    }
    run::candidates(options.prover, problem)
}

/// Asks the chosen provers, with a note if there is a `cause`. If none may be asked, the error says what to do.
pub(crate) fn ask(call: Call, problem: &Problem, cause: Option<&str>) -> Result<Answer, Diagnostic> {
    let candidates = candidates(call, problem)?;
    if let Some(cause) = cause {
        call.context.note(format!("{cause}; asking {}", candidates.names()));
    }
    candidates.ask(problem, call.left(), &call.context.cancel, &|warning| call.context.warn(warning))
}

/// The outside provers, for the built-in reasoner to ask what it leaves open. They are looked for only then.
pub(crate) struct Outside<'a> {
    call: Call<'a>,
    announcement: Once,
    /// A call that is rejected once will be so again and again.
    rejection: Once,
}

impl<'a> Outside<'a> {
    /// Fails if the caller named a prover that is missing.
    pub fn new(call: Call<'a>) -> Result<Self, Error> {
        run::require(call.context.options.prover).map_err(Error::refusal)?;
        Ok(Self { call, announcement: Once::new(), rejection: Once::new() })
    }

    pub fn as_prover(&self) -> Option<&dyn dl_reasoner::Prover> {
        (cfg!(feature = "provers") && self.call.context.options.prover != ProverChoice::None).then_some(self)
    }

    pub fn is_installed_for(&self, problem: &Problem) -> bool {
        candidates(self.call, problem).is_ok()
    }
}

impl dl_reasoner::Prover for Outside<'_> {
    fn decide(&self, problem: &Problem, timeout: Duration) -> Option<Verdict> {
        let (context, candidates) = (self.call.context, candidates(self.call, problem));
        self.announcement.call_once(|| match &candidates {
            Ok(some) => context.note(format!("asking {} about what the built-in reasoner leaves open", some.names())),
            Err(missing) => context.note(format!("an outside prover could settle more. {missing}")),
        });
        let limits = Limits::new(Some(timeout), context.options.limits.memory_mib);
        let warn = |warning| self.rejection.call_once(|| context.warn(warning));
        candidates.ok()?.ask(problem, limits, &context.cancel, &warn).ok()?.verdict.ok()
    }
}
