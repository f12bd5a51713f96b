//! The plots of a report. All share one scale of time.

use std::collections::BTreeSet;

use super::scores::Scores;
use super::svg::{Chart, Scale};

const SECONDS: &str = "wall time (s)";

/// From a millisecond to twice the limit, where a scatter plot puts what is unsolved.
pub(super) fn time_range(scores: &Scores) -> (f64, f64) {
    (scores.timeout.min(1e-3), 2.0 * scores.timeout)
}

fn time_scale(scores: &Scores) -> Scale {
    let (low, high) = time_range(scores);
    Scale::Logarithmic(low, high)
}

/// How many problems each solver solves within each time.
pub(super) fn cactus(scores: &Scores) -> String {
    let solved = (Scale::Linear(scores.problems().len()), "problems solved");
    let mut chart = Chart::new("Cactus plot", solved, (time_scale(scores), SECONDS));
    let mut add = |name: &str, solver, time: &dyn Fn(usize) -> Option<f64>| {
        let mut times = Vec::from_iter(scores.problems().filter_map(time));
        times.sort_by(f64::total_cmp);
        chart.line(name, solver, &Vec::from_iter((1..).map(f64::from).zip(times)));
    };
    for solver in scores.solvers() {
        add(scores.name(solver), Some(solver), &|problem| scores.time(problem, solver));
    }
    if scores.solvers().len() > 1 {
        add("virtual best", None, &|problem| scores.best_time(problem));
    }
    chart.finish()
}

/// Each family's name, and its time against index.
pub(super) fn families<'a>(scores: &Scores<'a>) -> Vec<(&'a str, String)> {
    let index = |problem: usize| scores.manifest.problems[problem].index.unwrap_or(0);
    let mut plots = Vec::new();
    for family in scores.families() {
        let indices = (Scale::Linear(index(family.problems.end - 1)), "index");
        let mut chart = Chart::new(family.name, indices, (time_scale(scores), SECONDS));
        for solver in scores.solvers() {
            let points = family.problems.clone().filter_map(|p| Some((index(p) as f64, scores.time(p, solver)?)));
            chart.line(scores.name(solver), Some(solver), &Vec::from_iter(points));
        }
        plots.push((family.name, chart.finish()));
    }
    plots
}

/// One solver's time against another's, on the problems that either solves.
pub(super) fn scatter(scores: &Scores, (x, y): (usize, usize)) -> String {
    let (scale, (low, unsolved)) = (time_scale(scores), time_range(scores));
    let [x_label, y_label] = [x, y].map(|solver| format!("{} (s)", scores.name(solver)));
    let mut chart = Chart::new("Unsolved problems lie on the far edges", (scale, &x_label), (scale, &y_label));
    let ((left, bottom), (right, top)) = (chart.place((low, low)), chart.place((unsolved, unsolved)));
    chart.add(format!(r##"<path d="M{left} {bottom}L{right} {top}" stroke="#999"/>"##));

    let pixels = BTreeSet::from_iter(scores.problems().filter_map(|problem| {
        let times = [x, y].map(|solver| scores.time(problem, solver));
        let (across, down) = chart.place((times[0].unwrap_or(unsolved), times[1].unwrap_or(unsolved)));
        (times != [None, None]).then_some((across.round() as i32, down.round() as i32))
    }));
    let dots = String::from_iter(pixels.iter().map(|(x, y)| format!(r#"<circle cx="{x}" cy="{y}" r="3"/>"#)));
    chart.add(format!(r##"<g class="points" fill="#0072b2" fill-opacity="0.5">{dots}</g>"##));
    chart.finish()
}
