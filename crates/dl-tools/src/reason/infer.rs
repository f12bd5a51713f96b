//! `dl-reason infer`.

use std::time::Instant;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dl_toolchain::{Allow, AxiomKind, FaultKind, InferOptions, Inferred, Syntax};

use super::classify::{MARGIN, report};
use super::reasoning::Survey;
use crate::input::{Asking, Input};
use crate::output;
use crate::{Exit, Failure, choice, note};

/// Check an ontology for release, and write the inferences that it does not state
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Infer {
    /// The kinds of axioms to write, with commas between them
    #[arg(long, value_name = "KINDS", default_value = "subclass", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = kinds())]
    axioms: Vec<&'static [AxiomKind]>,
    /// Also write each class's most specific superclasses `PROPERTY some D`; may be repeated
    #[arg(long, value_name = "PROPERTY")]
    some: Vec<String>,
    /// Go on despite empty classes and properties, or equivalences that are not stated; may be repeated
    #[arg(long, value_name = "FAULT", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = choice(Allow::ALL, Allow::name))]
    allow: Vec<Allow>,
    /// The syntax to write; by default ttl for a .ttl file, rdf for a .owl or .rdf file, and otherwise ofn
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = choice(Inferred::SYNTAXES, Syntax::name))]
    to: Option<Syntax>,
    /// The IRI of the ontology that is written; by default it has none
    #[arg(long, value_name = "IRI")]
    ontology_iri: Option<String>,
    #[command(flatten)]
    survey: Survey,
    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "Examples:
  dl-reason infer -o inferred.owl pizza.owl
  dl-reason infer --axioms subclass,class-assertion --some 'part of' --to ttl anatomy.obo

If the input is inconsistent, has an empty class or property, or makes two class names equivalent that it
does not state to be, nothing is written, standard error has the root causes, and the exit code is 1.
With 3, all that is written is true, but inferences or faults may have been missed.";

fn kinds() -> impl TypedValueParser<Value = &'static [AxiomKind]> {
    let names = AxiomKind::ALL.iter().map(|kind| kind.name()).chain(["all"]);
    PossibleValuesParser::new(names).try_map(|word| AxiomKind::named(&word).ok_or("unknown value"))
}

impl Infer {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (start, limits, syntax) = (Instant::now(), self.survey.limits(), self.syntax());
        if let (Some(output), Some(input)) = (self.survey.destination.file(), self.input.file())
            && output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output))
        {
            return Err(Failure::new("the output holds only the new axioms, so it must not replace the input"));
        }
        let watchdog = limits.watch(start, MARGIN, |limit| {
            note(format!("{limit}; nothing is written"));
            Ok(())
        });
        let reasoner = self.input.load(&Asking::default(), self.survey.options())?;
        reasoner.set_limits(limits.left(start));
        let mut wanted = InferOptions::default();
        (wanted.axioms, wanted.some, wanted.allow) = (self.axioms.concat(), self.some, self.allow);
        let (found, doubts) = Box::leak(Box::new(reasoner.infer(&wanted)?.into_parts()));
        drop(watchdog);
        let faults = match found {
            Ok(inferred) => {
                self.survey.destination.write(&inferred.write(syntax, self.ontology_iri.as_deref())?)?;
                return Ok(report(doubts));
            }
            Err(faults) => faults,
        };
        output::error(&*faults);
        doubts.iter().for_each(note);
        let mut flags = Vec::from_iter(faults.0.iter().filter_map(|fault| match fault.kind {
            FaultKind::Inconsistent => None,
            FaultKind::Equivalent => Some("--allow equivalent"),
            _ => Some("--allow unsatisfiable"),
        }));
        flags.dedup();
        let unless = if flags.is_empty() { String::new() } else { format!("; {} would go on", flags.join(" ")) };
        note(format!("nothing is written{unless}"));
        Ok(Exit::Contradiction)
    }

    fn syntax(&self) -> Syntax {
        let extension = self.survey.destination.file().and_then(|path| path.extension()).unwrap_or_default();
        self.to.unwrap_or(match extension.to_ascii_lowercase().to_str() {
            Some("ttl") => Syntax::Ttl,
            Some("owl" | "rdf") => Syntax::Rdf,
            _ => Syntax::Ofn,
        })
    }
}
