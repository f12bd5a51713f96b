//! The scaling TBoxes of Calvanese, Carbotta and Ortiz, section 5.1.

use std::io::{self, Write};
use std::path::Path;

use dl_syntax::Diagnostic;

use super::write_expected;
use crate::{About, Result};

const MOST_MODULES: usize = 10_000_000;

/// Writes a satisfiable and an unsatisfiable chain of 1, 10, 100, … and `max` modules.
pub fn chain(folder: &Path, max: usize) -> Result<()> {
    if !(1..=MOST_MODULES).contains(&max) {
        return Err(Diagnostic::new(format!("a chain has from 1 to {MOST_MODULES} modules")));
    }
    std::fs::create_dir_all(folder).about(folder)?;
    let mut rows = vec![["file", "expected", "modules"].map(String::from)];
    for modules in (0..).map(|power| 10usize.pow(power)).take_while(|&modules| modules < max).chain([max]) {
        for (ending, answer) in [("sat", "satisfiable"), ("unsat", "unsatisfiable")] {
            let file = format!("chain-{modules}-{ending}.krss");
            let path = folder.join(&file);
            dl_syntax::write_atomically_with(&path, |out| write_chain(out, modules, ending == "sat")).about(&path)?;
            rows.push([file, answer.into(), modules.to_string()]);
        }
    }
    write_expected(folder, &rows)
}

/// Cᵢ ⊑ (Dᵢ ⊓ Eᵢ) ⊔ ∃S.Cᵢ₊₁, Dᵢ ⊑ ∃R.Cᵢ₊₁ and Eᵢ ⊑ ∀R.¬Cᵢ₊₁. C₁ is satisfiable, unless the last C is empty.
fn write_chain(out: &mut dyn Write, modules: usize, is_satisfiable: bool) -> io::Result<()> {
    for (i, next) in (1..=modules).zip(2usize..) {
        writeln!(out, "(implies C{i} (or (and D{i} E{i}) (some S C{next})))")?;
        writeln!(out, "(implies D{i} (some R C{next}))")?;
        writeln!(out, "(implies E{i} (all R (not C{next})))")?;
    }
    if !is_satisfiable {
        writeln!(out, "(implies C{} bottom)", modules + 1)?;
    }
    writeln!(out, "(concept-satisfiable? C1)")
}
