//! Description logics and OWL 2 as TPTP or SMT-LIB problems, for provers such as Vampire, E, cvc5 and Z3.
//!
//! ```
//! use dl_syntax::{Axiom, KnowledgeBase, Problem, Query};
//!
//! let mut kb = KnowledgeBase::default();
//! let (cat, animal) = (kb.terms.named("Cat"), kb.terms.named("Animal"));
//! kb.add(Axiom::SubClass(cat, animal));
//! let problem = Problem::new(kb, Query::Subsumed { sub: cat, sup: animal });
//!
//! let output = dl_to_tptp::translate(&problem, &dl_to_tptp::Options::default())?;
//! assert!(output.text.contains("fof(query, conjecture, ![X]: (c_Cat(X) => c_Animal(X)))."));
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = write!($out, $($format)*);
    }};
}

mod direct;
mod header;
mod layered;
mod normal_form;
mod smtlib;
// What `dl-provers` shares with the header. It may change.
#[doc(hidden)]
pub mod strategy;
mod symbols;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use dl_prepare::Steps;
use dl_syntax::{Construct, Diagnostic, Problem};

/// How a problem becomes formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Translation {
    /// One formula for each axiom, over one predicate for each name. Takes all of OWL 2.
    #[default]
    Direct,
    /// Short clauses, with separate predicates for each modal depth. Takes an ALC concept without axioms.
    Layered,
    /// Every step, then `Layered` where it applies, and otherwise `Direct` of a normal form.
    Auto,
}

impl Translation {
    /// Every translation.
    pub const ALL: [Self; 3] = [Self::Direct, Self::Layered, Self::Auto];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Layered => "layered",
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
        let found = Self::ALL.into_iter().find(|translation| translation.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Diagnostic::new(format!("unknown translation `{name}`: expected direct, layered or auto")))
    }
}

/// The language in which the formulas are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// TPTP's first-order form, for Vampire, E and SPASS.
    #[default]
    Tptp,
    /// SMT-LIB 2.6 in the logic UF, for cvc5 and Z3. A conjecture is asserted negated.
    SmtLib,
}

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[Self::Tptp, Self::SmtLib];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tptp => "tptp",
            Self::SmtLib => "smtlib",
        }
    }
}

/// What to do. The default is the direct translation of the problem as it stands.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The encoding.
    pub translation: Translation,
    /// The rewrites to apply first. [`Translation::Auto`] applies them all.
    pub steps: Steps,
    /// How many axioms the reader skipped. If any, a model proves nothing, and the header says so.
    pub skipped: usize,
    /// The language of the output.
    pub syntax: Syntax,
}

/// A first-order problem. It is satisfiable, with any conjecture negated, exactly when the verdict is `Satisfiable`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The header comment and the formulas.
    pub text: String,
    /// What the user should be told.
    pub warnings: Vec<Diagnostic>,
    /// False if the formulas say less than the problem does, so that only a proof is an answer.
    pub model_is_trusted: bool,
    /// The encoding that was used: `Direct` or `Layered`.
    pub encoding: Translation,
}

/// The formulas of one encoding.
struct Body {
    text: String,
    /// What the formulas leave unsaid.
    gaps: Vec<Diagnostic>,
}

/// Translates a problem. Refuses role closure, ill-typed literals, and what the encoding does not take.
pub fn translate(problem: &Problem, options: &Options) -> Result<Output, Diagnostic> {
    if let Some(&source) = problem.constructs().get(&Construct::Closure) {
        return Err(problem.kb.diagnostic(source, format!("first-order logic cannot express {}", Construct::Closure)));
    }
    let steps = if options.translation == Translation::Auto { Steps::ALL } else { options.steps };
    let mut prepared = match steps == Steps::default() {
        true => Cow::Borrowed(problem),
        false => Cow::Owned(dl_prepare::prepare(problem.clone(), steps)),
    };
    if !prepared.kb.rules.is_empty() {
        dl_prepare::comparisons_as_ranges(&mut prepared.to_mut().kb);
    }
    let (encoding, mut body) = match options.translation {
        Translation::Direct => (Translation::Direct, direct::translate(&prepared)?),
        Translation::Layered => (Translation::Layered, layered::translate(&prepared)?),
        Translation::Auto => match layered::translate(&prepared) {
            Ok(body) => (Translation::Layered, body),
            Err(_) => (Translation::Direct, direct::translate(&normal_form::normalise(prepared.into_owned()))?),
        },
    };
    if options.skipped > 0 {
        body.gaps.push(Diagnostic::new(format!("{} axioms or triples were skipped", options.skipped)));
    }
    let warnings = header::warnings(body.gaps);
    let mut text = match options.syntax {
        Syntax::Tptp => body.text,
        Syntax::SmtLib => smtlib::script(&body.text),
    };
    text.insert_str(0, &header::header(problem, options, encoding, steps, &warnings));
    Ok(Output { text, model_is_trusted: warnings.is_empty(), warnings, encoding })
}
