//! One page that needs no other file. Tables and plots are there without scripts; the script adds the runs' logs.

use indexmap::IndexSet;
use serde::Serialize;

use super::scores::Scores;
use super::table::markup;
use super::{Table, plots};

pub(super) struct Page<'a> {
    pub alerts: [&'a Table; 3],
    pub figure1: &'a Table,
    pub tables: [&'a Table; 3],
    pub setup: &'a Table,
    pub cactus: &'a str,
    /// The plot, and its two solvers.
    pub scatter: Option<(&'a str, (usize, usize))>,
    pub families: &'a [(&'a str, String)],
}

/// What `report.js` reads.
#[derive(Serialize)]
struct Data<'a> {
    solvers: Vec<&'a str>,
    problems: Vec<&'a str>,
    /// By problem and then by solver.
    runs: Vec<Option<Run>>,
    /// Each different status, reason and log, once.
    texts: IndexSet<&'a str>,
    times: (f64, f64),
    pair: Option<(usize, usize)>,
}

/// Status, reason and log, as positions in `texts`; whether solved; wall, CPU and translation time, and memory.
type Run = ([usize; 3], u8, [f64; 4]);

impl Page<'_> {
    pub fn render(&self, scores: &Scores) -> String {
        let title = Vec::from_iter(scores.manifest.suites.iter().map(|suite| markup(&suite.name))).join(", ");
        let plain = |table: &&Table| if table.rows.is_empty() { String::new() } else { table.html(&|_, _| None) };
        let alerts = String::from_iter(self.alerts.iter().map(plain));
        let tables = String::from_iter(self.tables.iter().map(plain));
        let (figure1, setup, cactus) = (self.figure1(scores), plain(&self.setup), self.cactus);
        let scatter = self.scatter.map_or(String::new(), |(plot, _)| {
            let choice = "<label>Across <select></select></label> <label>Up <select></select></label>";
            format!("<figure id=\"scatter\">{plot}<figcaption>{choice}</figcaption></figure>")
        });
        let mut families = String::from_iter(self.families.iter().map(|(_, plot)| format!("<figure>{plot}</figure>")));
        if !families.is_empty() {
            families = format!("<h2>Time against index</h2>\n<div class=\"plots\">{families}</div>");
        }
        // No `<` is left to end the script early.
        let data = serde_json::to_string(&self.data(scores)).expect("the data has no map").replace('<', "\\u003c");
        let (style, script) = (include_str!("report.css"), include_str!("report.js"));
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Benchmark report: {title}</title>
<style>{style}</style>
<h1>Benchmark report: {title}</h1>
<div class="alerts">{alerts}</div>
{figure1}<p class="note">Choose a score to see its runs and their logs.</p>
{tables}<h2>Times</h2>
<div class="plots"><figure>{cactus}</figure>{scatter}</div>
{families}
{setup}<dialog id="runs"><form method="dialog"><h2></h2><button>Close</button></form>
<label><input type="checkbox"> Unsolved only</label><div class="list"></div><button class="more">More</button></dialog>
<script type="application/json" id="data">{data}</script>
<script>{script}</script>
</html>
"#
        )
    }

    /// Each score is a button that knows its solver and problems, shaded by how much of them it solved.
    fn figure1(&self, scores: &Scores) -> String {
        let mut rows = Vec::from_iter(scores.families().into_iter().map(Some));
        rows.extend(self.figure1.total.map(|_| None));
        rows.extend(scores.singles().into_iter().map(Some));
        self.figure1.html(&|row, column| {
            let (problems, solver) = (&rows[row].as_ref()?.problems, column.checked_sub(1)?);
            let solved = problems.clone().filter_map(|problem| scores.time(problem, solver)).count();
            let (from, to, share) = (problems.start, problems.end, solved as f64 / problems.len() as f64);
            Some(format!(r#"data-solver="{solver}" data-from="{from}" data-to="{to}" style="--share:{share:.2}""#))
        })
    }

    fn data<'a>(&self, scores: &Scores<'a>) -> Data<'a> {
        let (mut runs, mut texts) = (Vec::new(), IndexSet::new());
        for (problem, item) in scores.manifest.problems.iter().enumerate() {
            runs.extend(scores.solvers().map(|solver| {
                let run = scores.results.get(problem, solver)?;
                let reason = if item.is_contradicted_by(run) { "wrong answer" } else { &run.reason };
                let positions = [scores.word(run.status), reason, &run.log].map(|text| texts.insert_full(text).0);
                Some((positions, item.is_solved_by(run).into(), [run.wall_s, run.cpu_s, run.translate_s, run.peak_mib]))
            }));
        }
        Data {
            solvers: scores.solvers().map(|solver| scores.name(solver)).collect(),
            problems: scores.manifest.problems.iter().map(|item| &*item.id).collect(),
            runs,
            texts,
            times: plots::time_range(scores),
            pair: self.scatter.map(|(_, pair)| pair),
        }
    }
}
