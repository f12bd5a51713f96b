//! `dl-reason convert`.

use clap::{Args, ValueEnum};
use dl_syntax::{Axiom, Concept, Document, Format, Query};

use crate::input::{Input, Loaded, Question};
use crate::output::Destination;
use crate::{Exit, Failure, note, warn};

/// Write the input in another syntax
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// The syntax to write
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Target,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Krss,
    Ofn,
    Intohylo,
}

const EXAMPLES: &str = "Examples:
  dl-reason convert --to ofn zoo.krss -o zoo.ofn
  dl-reason convert --to krss galen.owl
  dl-reason convert --to intohylo --index 5 t98/k_lin_p.txt

What the syntax cannot express is refused by name, with exit code 2.";

impl Convert {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let loaded = self.input.load(&self.question)?;
        // A file without a query asks this anyway.
        if let [(Query::Consistent, _)] = loaded.queries[..] {
            loaded.queries.clear();
        }
        let text = match self.to {
            Target::Krss => {
                let mut document = Document::default();
                document.kb = std::mem::take(&mut loaded.problem.kb);
                document.queries = std::mem::take(&mut loaded.queries);
                dl_syntax::write_krss_document(&document)?
            }
            Target::Ofn => to_ofn(loaded)?,
            Target::Intohylo => {
                if !loaded.queries.is_empty() {
                    loaded.require_one_query()?;
                }
                dl_syntax::write_intohylo(&loaded.problem)?
            }
        };
        self.destination.write(&text).map(|()| Exit::Done)
    }
}

/// OWL has no queries. A modal file has nothing else, so there each becomes a defined class.
fn to_ofn(loaded: &mut Loaded) -> Result<String, Failure> {
    let (kb, queries) = (&mut loaded.problem.kb, &loaded.queries);
    let is_modal = matches!(loaded.format, Some(Format::Lwb | Format::InToHyLo));
    if is_modal && queries.iter().all(|(query, _)| matches!(query, Query::Satisfiable(_))) {
        for formula in queries.iter().flat_map(|(query, _)| query.concepts()) {
            // No modal name has a hyphen.
            let name = kb.terms.classes.fresh("QUERY-");
            let name = kb.terms.add(Concept::Name(name));
            kb.add(Axiom::Equivalent([name, formula].into()));
        }
        note("OWL has no queries; the concept of query N is the class QUERY-N");
    } else if !queries.is_empty() {
        warn("OWL has no queries, so only the axioms are written");
    }
    Ok(dl_owl::write_ofn(kb)?)
}
