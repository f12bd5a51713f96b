//! Suites made from nothing, or from an ontology.

mod chain;
mod families;
mod formula;
mod principles;
mod t98;
mod tasks;
mod unfold;
mod university;

use std::path::Path;

pub use chain::chain;
pub use t98::{T98Options, combinatorial, t98};
pub use tasks::{TaskCounts, TaskOptions, tasks};
pub use university::university;

use crate::suite::EXPECTED;
use crate::{About, Result, write};

/// Writes a suite's `expected.csv`, whose first row is the header. It comes last, so a suite is never half there.
fn write_expected<const N: usize>(folder: &Path, rows: &[[String; N]]) -> Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row)).about(folder)?;
    write(&folder.join(EXPECTED), writer.into_inner().about(folder)?)
}
