//! Tables, plots and a web page, made from a result folder and nothing else.

mod answers;
mod html;
mod plots;
mod scores;
mod svg;
mod table;
mod tables;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use answers::{Comparison, Grade};
pub(crate) use table::Table;

use crate::folder::{Manifest, Results};
use crate::{Result, refusal, slug, write};
use scores::Scores;

/// The logs in the page share this many bytes. The journal has them whole.
const LOG_BYTES: usize = 32 << 20;

const TABLES: [&str; 9] =
    ["figure1", "answers", "rejected", "tasks", "summary", "undecided", "disagreements", "wrong", "setup"];
type Render = fn(&Table) -> String;
const FORMATS: [(&str, Render); 3] = [("csv", Table::csv), ("md", Table::markdown), ("tex", Table::latex)];

/// How to score, and where to write.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// Score as if the time limit had been this lower one.
    pub timeout: Option<Duration>,
    /// Write here, and not into the result folder.
    pub out: Option<PathBuf>,
    /// The solvers of the saved scatter plot. The default is the first two.
    pub scatter: Option<(String, String)>,
}

/// What a report found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Where its files are.
    pub folder: PathBuf,
    /// The tables, for a terminal. Wrong answers come last.
    pub text: String,
    /// How many answers contradict a known one.
    pub wrong: usize,
}

/// The files that a report may write or remove, plots aside.
pub(crate) fn files() -> impl Iterator<Item = String> {
    let tables = TABLES.into_iter().flat_map(|name| FORMATS.map(|(extension, _)| format!("{name}.{extension}")));
    tables.chain(["runs.csv", "report.html"].map(String::from))
}

/// Rebuilds every table and plot of a result folder, finished or not.
pub fn report(folder: &Path, options: &ReportOptions) -> Result<Outcome> {
    let manifest = Manifest::read(folder)?;
    let timeout = options.timeout.map_or(manifest.timeout_s, |timeout| timeout.as_secs_f64());
    if timeout > manifest.timeout_s {
        let cause = format!("the runs were ended at {} s, so they cannot be scored at {timeout} s", manifest.timeout_s);
        return Err(refusal(folder, cause));
    }
    let position = |name: &String| {
        let found = manifest.solvers.iter().position(|solver| solver.name == *name);
        found.ok_or_else(|| refusal(folder, format!("it holds no solver `{name}`")))
    };
    let pair = match &options.scatter {
        Some((x, y)) => Some((position(x)?, position(y)?)),
        None => (manifest.solvers.len() > 1).then_some((0, 1)),
    };
    let mut results = Results::read(folder, &manifest, LOG_BYTES)?;
    answers::compare(folder, &manifest, &mut results)?;
    if timeout < manifest.timeout_s {
        results.lower_time_limit(&manifest, timeout);
    }
    let scores = Scores { manifest: &manifest, results: &results, timeout };
    let out = options.out.as_deref().unwrap_or(folder);

    let figure1 = tables::figure1(&scores);
    let (setup, runs) = (tables::setup(&scores), tables::runs(&scores));
    let (tasks, summary) = (tables::tasks(&scores), tables::summary(&scores));
    let (disagreements, wrong) = (tables::disagreements(&scores), tables::wrong(&scores));
    let (answers, rejected) = (answers::table(&scores), tables::rejected(&scores));
    write(&out.join("runs.csv"), runs.csv())?;
    for table in
        [&figure1, &answers, &rejected, &tasks, &summary, &tables::undecided(&scores), &disagreements, &wrong, &setup]
    {
        debug_assert!(TABLES.contains(&table.name));
        // In a folder of queries, a file of this name is not ours to remove.
        if table.name == answers.name && manifest.task.is_check() {
            continue;
        }
        for (extension, format) in FORMATS {
            let path = out.join(table.name).with_extension(extension);
            match table.rows.is_empty() {
                true => _ = std::fs::remove_file(path),
                false => write(&path, format(table))?,
            }
        }
    }

    let (cactus, scatter) = (plots::cactus(&scores), pair.map(|pair| plots::scatter(&scores, pair)));
    let families = plots::families(&scores);
    write(&out.join("plots/cactus.svg"), &cactus)?;
    scatter.iter().try_for_each(|plot| write(&out.join("plots/scatter.svg"), plot))?;
    for (number, (family, plot)) in (1..).zip(&families) {
        // No plain name has a dot, so names that had to be changed stay distinct.
        let name = if slug(family) == *family { slug(family) } else { format!("{}.{number}", slug(family)) };
        write(&out.join(format!("plots/family-{name}.svg")), plot)?;
    }
    let page = html::Page {
        alerts: [&wrong, &disagreements, &rejected],
        figure1: &figure1,
        tables: [&answers, &tasks, &summary],
        setup: &setup,
        cactus: &cactus,
        scatter: scatter.as_deref().zip(pair),
        families: &families,
    };
    write(&out.join("report.html"), page.render(&scores))?;

    let shown = [&figure1, &answers, &tasks, &summary, &tables::errors(&scores), &rejected, &disagreements, &wrong];
    let text = Vec::from_iter(shown.into_iter().filter(|table| !table.rows.is_empty()).map(Table::text)).join("\n");
    Ok(Outcome { folder: out.into(), text, wrong: wrong.rows.len() })
}
