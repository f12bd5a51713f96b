//! Families of formulas as files: those of Tableaux'98, and the combinatorial ones.

use std::io;
use std::path::Path;

use dl_syntax::Diagnostic;

use super::families::{FAMILIES, Family};
use super::formula::Printer;
use super::principles;
use crate::{About, Result, Selection};

const MOST_BYTES: usize = 1 << 30;
/// Formulas are built and printed by recursion, to a depth of at most ten times their index.
const LAST_INDEX: usize = 1000;
const STACK_BYTES: usize = 64 << 20;

/// Which part of the suite to write, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct T98Options {
    /// The last index of each family. The default is 21, as in the original.
    pub max: usize,
    /// Only the families whose name holds one of these; all if there are none.
    pub families: Vec<String>,
    /// A seed with which to rename the atoms and shuffle the operands.
    pub scramble: Option<u64>,
}

impl Default for T98Options {
    fn default() -> Self {
        Self { max: 21, families: Vec::new(), scramble: None }
    }
}

/// Writes each family as an LWB file, such as `k_ph_p.txt`.
pub fn t98(folder: &Path, options: &T98Options) -> Result<()> {
    suite(folder, options, &FAMILIES, LAST_INDEX)
}

/// Writes the families of counting and parity arguments in the same way, such as `k_matching_p.txt`.
pub fn combinatorial(folder: &Path, options: &T98Options) -> Result<()> {
    suite(folder, options, &principles::FAMILIES, principles::LAST_INDEX)
}

fn suite(folder: &Path, options: &T98Options, all: &[(&str, Family)], last_index: usize) -> Result<()> {
    if !(1..=last_index).contains(&options.max) {
        return Err(Diagnostic::new(format!("the last index must be from 1 to {last_index}")));
    }
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || write(folder, options, all));
        thread.about(folder)?.join().expect("generating does not panic")
    })
}

fn write(
    folder: &Path,
    &T98Options { max, ref families, scramble }: &T98Options,
    all: &[(&str, Family)],
) -> Result<()> {
    let selection = Selection { families: families.clone(), ..Selection::default() };
    let mut chosen = Vec::new();
    for (number, &(stem, family)) in (0u64..).zip(all) {
        for (ending, provable) in [("n", false), ("p", true)] {
            // A formula's scrambling does not depend on which others are written.
            let stream = move |n: usize| (2 * number + u64::from(provable)) << 32 | n as u64;
            let random = move |n| {
                scramble.map(|seed| fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..) ^ stream(n)))
            };
            let name = format!("k_{stem}_{ending}");
            chosen.extend(
                selection.has_name(&name).then_some((name, move |n| Printer::print(&family(n, provable), random(n)))),
            );
        }
    }
    if chosen.is_empty() {
        let (first, second) = (all[0].0, all[1].0);
        return Err(Diagnostic::new(format!(
            "no family has such a name; they are called k_{first}_n, k_{second}_p and so on"
        )));
    }
    let too_large =
        |name: &str| format!("{name} would pass the limit of {MOST_BYTES} bytes; lower --max or use --family");
    // Formulas only grow, so small ones can show at once that a file would be too large.
    for (name, print) in &chosen {
        if (4..).map(|power| 1 << power).take_while(|&n| n < max).any(|n| print(n).len() * (max - n) > MOST_BYTES) {
            return Err(Diagnostic::new(too_large(name)));
        }
    }

    std::fs::create_dir_all(folder).about(folder)?;
    for (name, print) in &chosen {
        let path = folder.join(name).with_extension("txt");
        let written = dl_syntax::write_atomically_with(&path, |out| {
            writeln!(out, "benchmark formulas {name}.txt\nbegin")?;
            let mut bytes = 0;
            for (n, formula) in (1..=max).map(|n| (n, print(n))) {
                bytes += formula.len();
                if bytes > MOST_BYTES {
                    return Err(io::Error::other(too_large(name)));
                }
                writeln!(out, "{n}: {formula}")?;
            }
            writeln!(out, "end")
        });
        written.about(&path)?;
    }
    Ok(())
}
