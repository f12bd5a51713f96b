//! `dl2mona` and `dl2tptp`.

use clap::builder::TypedValueParser;
use clap::{Args, Parser};
use dl_toolchain::mona::{self, Form};
use dl_toolchain::{Steps, tptp};

use crate::input::{Asking, Input};
use crate::output::Destination;
use crate::{Exit, Failure, choice};

#[derive(Args)]
#[command(next_help_heading = "Rewrites (`auto` chooses its own)")]
struct Rewrites {
    /// Turn general inclusions into axioms about one name or role
    #[arg(long)]
    absorb: bool,
    /// Keep only the axioms that unfolding the query can reach
    #[arg(long)]
    relevant_only: bool,
    /// Keep only a syntactic locality module for the query
    #[arg(long)]
    module: bool,
    /// Simplify concepts
    #[arg(long)]
    simplify: bool,
    /// Break the symmetries of an element's free choices
    #[arg(long)]
    symmetry: bool,
}

impl Rewrites {
    fn steps(&self) -> Steps {
        let mut steps = Steps::default();
        (steps.absorb, steps.relevant_only) = (self.absorb, self.relevant_only);
        (steps.module, steps.simplify, steps.symmetry) = (self.module, self.simplify, self.symmetry);
        steps
    }
}

/// Translate a description-logic problem for MONA
///
/// The formula is satisfiable exactly when the answer is satisfiable, not-subsumed, not-entailed or consistent.
#[derive(Parser)]
#[command(name = "dl2mona", version, after_help = MONA_EXAMPLES)]
pub struct ToMona {
    /// The encoding
    #[arg(long, default_value = "auto", ignore_case = true)]
    #[arg(value_parser = choice(mona::Translation::ALL, mona::Translation::name))]
    translation: mona::Translation,
    /// Write t1, t1-fo, t2 or t2b as the paper prints it, which can give the wrong answer
    #[arg(long)]
    as_published: bool,
    /// How t3 holds a layer's variables; by default the size of the layers decides
    #[arg(long, value_parser = choice(&["boolean", "positional"], |name| name).try_map(str::parse::<Form>))]
    form: Option<Form>,
    /// The most rounds of type elimination that t3 writes out for a cyclic problem
    #[arg(long, value_name = "N")]
    rounds: Option<usize>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    rewrites: Rewrites,
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    input: Input,
}

const MONA_EXAMPLES: &str = "Examples:
  dl2mona --translation t2b in.krss > out.mona && mona -q out.mona
  dl2mona --sub giraffe --super herbivore zoo.krss -o out.mona
  dl2mona --index 3 t98/k_d4_p.txt

Exit codes: 0 translated; 2 bad input, or a construct that the translation cannot decide.";

impl ToMona {
    /// Runs the command.
    pub fn run(self) -> Result<Exit, Failure> {
        let mut options = mona::Options::default();
        (options.translation, options.as_published) = (self.translation, self.as_published);
        (options.steps, options.form, options.rounds) = (self.rewrites.steps(), self.form, self.rounds);
        let reasoner = self.input.load_whole(&self.asking)?;
        self.destination.write(&reasoner.to_mona(self.asking.question(), &options)?).map(|()| Exit::Done)
    }
}

/// Translate a description-logic problem to TPTP or SMT-LIB, for first-order provers
///
/// A subsumption or entailment becomes a conjecture. The header says what each of a prover's verdicts means, and
/// gives the command lines that suit the output.
#[derive(Parser)]
#[command(name = "dl2tptp", version, after_help = TPTP_EXAMPLES)]
pub struct ToTptp {
    /// The encoding
    #[arg(long, default_value = "direct", ignore_case = true)]
    #[arg(value_parser = choice(&tptp::Translation::ALL, tptp::Translation::name))]
    translation: tptp::Translation,
    /// The language: tptp for Vampire, E and SPASS, smtlib for cvc5 and Z3
    #[arg(long, default_value = "tptp", ignore_case = true, value_parser = choice(tptp::Syntax::ALL, tptp::Syntax::name))]
    syntax: tptp::Syntax,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    rewrites: Rewrites,
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    input: Input,
}

const TPTP_EXAMPLES: &str = "Examples:
  dl2tptp --relevant-only in.krss | vampire
  dl2tptp --syntax smtlib in.krss | z3 -in
  dl2tptp --translation auto --sub Margherita --super VegetarianPizza pizza.owl
  dl2tptp --entails goal.ofn ontology.ttl -o problem.p

Exit codes: 0 translated; 2 bad input, or a construct that the translation cannot express.";

impl ToTptp {
    /// Runs the command.
    pub fn run(self) -> Result<Exit, Failure> {
        let mut options = tptp::Options::default();
        (options.translation, options.steps, options.syntax) = (self.translation, self.rewrites.steps(), self.syntax);
        let reasoner = self.input.load_whole(&self.asking)?;
        self.destination.write(&reasoner.to_tptp(self.asking.question(), &options)?).map(|()| Exit::Done)
    }
}
