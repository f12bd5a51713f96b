//! The tables of a report.

use dl_provers::Status;
use indexmap::IndexMap;

use super::scores::{Group, Scores};
use super::{Grade, Table, answers};

pub(super) fn text(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Rounded down, so that 100 means all.
fn percentage(part: usize, whole: usize) -> String {
    let hundredths = part * 10_000 / whole.max(1);
    format!("{}.{:02}", hundredths / 100, hundredths % 100)
}

/// Wrong answers come last.
pub(super) fn runs(scores: &Scores) -> Table {
    let columns = "problem family index solver status expected wall_s cpu_s translate_s peak_mib reason";
    let has_pairs = !scores.manifest.task.is_check();
    let mut table =
        Table::new("runs", "Runs", columns.split(' ').chain(answers::COLUMNS.into_iter().filter(|_| has_pairs)));
    let mut runs = Vec::from_iter(scores.runs());
    runs.sort_by_key(|(item, _, run)| item.is_contradicted_by(run));
    for (item, solver, run) in runs {
        let mut row = vec![item.id.clone(), item.family.clone(), text(item.index), scores.name(solver).into()];
        row.extend([scores.word(run.status).into(), text(item.expected)]);
        row.extend([run.wall_s, run.cpu_s, run.translate_s].map(|seconds| format!("{seconds:.6}")));
        row.extend([format!("{:.1}", run.peak_mib), run.reason.clone()]);
        if has_pairs {
            row.extend(answers::cells(run));
        }
        table.rows.push(row);
    }
    table
}

/// Karabaev and Lutz's table: families, their total, and then suites of single problems.
pub(super) fn figure1(scores: &Scores) -> Table {
    let columns = ["family"].into_iter().chain(scores.solvers().map(|solver| scores.name(solver)));
    let mut table = Table::new("figure1", &format!("Figure 1, at {} s a problem", scores.timeout), columns);
    let mut add = |name: &str, cell: &dyn Fn(usize) -> String| {
        table.rows.push([name.into()].into_iter().chain(scores.solvers().map(cell)).collect());
    };
    let (families, singles) = (scores.families(), scores.singles());
    let mut notes = Vec::new();
    for family in &families {
        add(family.name, &|solver| scores.last_solved(family, solver).to_string());
    }
    if !families.is_empty() {
        add("Total", &|solver| {
            families.iter().map(|family| scores.last_solved(family, solver)).sum::<usize>().to_string()
        });
        notes.push("A family scores the index before its first failure.");
    }
    for Group { name, problems } in &singles {
        add(name, &|solver| {
            percentage(problems.clone().filter_map(|p| scores.time(p, solver)).count(), problems.len())
        });
    }
    notes.extend((!singles.is_empty()).then_some("A suite of single problems scores the percentage solved."));
    table.total = (!families.is_empty()).then_some(families.len());
    table.note = notes.join(" ") + &scores.caveat();
    if scores.runs().any(|(.., run)| !run.rejected.is_empty()) {
        table.note += "\nSome calls were rejected or failed, so a prover may be better than its score.";
    }
    table
}

/// Tsarkov and Horrocks's table, for the subsumptions whose answer is known.
pub(super) fn tasks(scores: &Scores) -> Table {
    let columns = "suite solver positives positives_solved negatives negatives_solved mean_s mean_prover_s";
    let mut table = Table::new("tasks", "Subsumption tasks", columns.split(' '));
    table.text_columns = 2;
    table.note = "Means are over the solved tasks; mean_prover_s leaves out reading and translation.".into();
    for suite in scores.singles() {
        let sides = [Status::Unsatisfiable, Status::Satisfiable].map(|side| {
            Vec::from_iter(suite.problems.clone().filter(|&problem| {
                let item = &scores.manifest.problems[problem];
                item.question.subsumption.is_some() && item.expected == Some(side)
            }))
        });
        for solver in scores.solvers().filter(|_| sides.iter().any(|side| !side.is_empty())) {
            let mut row = vec![suite.name.into(), scores.name(solver).into()];
            let (mut count, mut wall, mut translation) = (0, 0.0, 0.0);
            for side in &sides {
                let solved = side.iter().filter(|&&problem| scores.time(problem, solver).is_some());
                let runs = Vec::from_iter(solved.filter_map(|&problem| scores.results.get(problem, solver)));
                row.extend([side.len().to_string(), runs.len().to_string()]);
                count += runs.len();
                runs.iter().for_each(|run| (wall, translation) = (wall + run.wall_s, translation + run.translate_s));
            }
            row.extend(
                [wall, wall - translation].map(|sum| text((count > 0).then(|| format!("{:.3}", sum / count as f64)))),
            );
            table.rows.push(row);
        }
    }
    table
}

pub(super) fn summary(scores: &Scores) -> Table {
    let failures = Vec::from_iter(Status::ALL.into_iter().filter(|status| status.verdict().is_none()));
    let columns = ["solver", "solved", "solved_s", "par2_s", "wrong"].into_iter();
    let has_pairs = !scores.manifest.task.is_check();
    let columns = columns.chain(has_pairs.then_some("incomplete"));
    let mut table = Table::new("summary", "Summary", columns.chain(failures.iter().map(|status| status.name())));
    let row = |name: &str, time: &dyn Fn(usize) -> Option<f64>| {
        let times = Vec::from_iter(scores.problems().filter_map(time));
        let total = times.iter().fold(0.0, |sum, time| sum + time);
        vec![name.into(), times.len().to_string(), format!("{total:.3}"), format!("{:.3}", scores.par2(time))]
    };
    for solver in scores.solvers() {
        let runs =
            || scores.problems().filter_map(|p| Some((&scores.manifest.problems[p], scores.results.get(p, solver)?)));
        let mut row = row(scores.name(solver), &|problem| scores.time(problem, solver));
        row.push(runs().filter(|(item, run)| item.is_contradicted_by(run)).count().to_string());
        row.extend(has_pairs.then(|| runs().filter(|(_, run)| run.is_graded(Grade::Incomplete)).count().to_string()));
        row.extend(failures.iter().map(|&status| runs().filter(|(_, run)| run.status == status).count().to_string()));
        table.rows.push(row);
    }
    let mut best = row("virtual best", &|problem| scores.best_time(problem));
    best.resize(table.columns.len(), String::new());
    table.total = Some(table.rows.len());
    table.rows.push(best);
    let count = scores.problems().len();
    table.note =
        format!("PAR-2 is the mean time over all {count} problems, with twice the limit for each unsolved one.");
    table
}

pub(super) fn listing<const N: usize>(name: &'static str, title: &str, columns: [&str; N]) -> Table {
    Table { text_columns: N, ..Table::new(name, title, columns) }
}

pub(super) fn undecided(scores: &Scores) -> Table {
    let mut table =
        listing("undecided", "Runs on problems that no solver decided", ["problem", "solver", "status", "reason"]);
    let open = scores.problems().filter(|&problem| scores.best_time(problem).is_none());
    for (item, solver, run) in open.flat_map(|problem| scores.runs_of(problem)) {
        table.rows.push(vec![
            item.id.clone(),
            scores.name(solver).into(),
            scores.word(run.status).into(),
            run.reason.clone(),
        ]);
    }
    table
}

/// Each solver's first error, which most often explains the rest.
pub(super) fn errors(scores: &Scores) -> Table {
    let mut table = listing("errors", "The first error of each solver", ["solver", "problem", "reason"]);
    let mut first = IndexMap::new();
    for (item, solver, run) in scores.runs().filter(|(.., run)| run.status == Status::Error) {
        first.entry(solver).or_insert_with(|| vec![scores.name(solver).into(), item.id.clone(), run.reason.clone()]);
    }
    table.rows = first.into_values().collect();
    table
}

/// For each solver, how many runs had a call that it rejected or crashed on, and the first such call.
pub(super) fn rejected(scores: &Scores) -> Table {
    let mut table =
        listing("rejected", "Calls that a prover rejected or failed", ["solver", "runs", "problem", "call"]);
    for solver in scores.solvers() {
        let mut calls = scores.problems().filter_map(|p| Some((p, scores.results.get(p, solver)?.rejected.first()?)));
        if let Some((problem, call)) = calls.next() {
            let (runs, id) = (1 + calls.count(), &scores.manifest.problems[problem].id);
            table.rows.push(vec![scores.name(solver).into(), runs.to_string(), id.clone(), call.clone()]);
        }
    }
    table
}

pub(super) fn disagreements(scores: &Scores) -> Table {
    let title = "Solvers disagree where no answer is known";
    if !scores.manifest.task.is_check() {
        return answers::differences(scores, "disagreements", title, Grade::Differs);
    }
    let mut table = listing("disagreements", title, ["problem", "satisfiable", "unsatisfiable"]);
    for (problem, item) in scores.manifest.problems.iter().enumerate().filter(|(_, item)| item.expected.is_none()) {
        let [yes, no] = [Status::Satisfiable, Status::Unsatisfiable].map(|side| {
            let runs = scores.runs_of(problem).filter(|(.., run)| run.status == side);
            Vec::from_iter(runs.map(|(_, solver, _)| scores.name(solver))).join(", ")
        });
        if !yes.is_empty() && !no.is_empty() {
            table.rows.push(vec![item.id.clone(), yes, no]);
        }
    }
    table
}

pub(super) fn wrong(scores: &Scores) -> Table {
    if !scores.manifest.task.is_check() {
        return answers::differences(scores, "wrong", "Wrong answers", Grade::Wrong);
    }
    let mut table = listing("wrong", "Wrong answers", ["problem", "solver", "answer", "expected"]);
    for (item, solver, run) in scores.runs().filter(|(item, _, run)| item.is_contradicted_by(run)) {
        table.rows.push(vec![item.id.clone(), scores.name(solver).into(), run.status.to_string(), text(item.expected)]);
    }
    table
}

/// What a paper must say of how its figures were made.
pub(super) fn setup(scores: &Scores) -> Table {
    let manifest = scores.manifest;
    let mut table = listing("setup", "Set-up", ["item", "value"]);
    let mut add = |item: &str, value: String| table.rows.push(vec![item.into(), value]);
    manifest.commands.iter().for_each(|command| add("command", command.clone()));
    let mut limits = format!("{} s", manifest.timeout_s);
    limits.extend(manifest.memory_mib.map(|mib| format!(" and {mib} MiB")));
    limits += " a problem";
    limits.extend((scores.timeout < manifest.timeout_s).then(|| format!(", scored at {} s", scores.timeout)));
    add("limits", limits);
    if !manifest.task.is_check() {
        add("task", format!("{}, with --threads {}", manifest.task.name(), manifest.threads.unwrap_or(1)));
    }
    add("logic", manifest.logic.clone());
    let build = String::from_iter(manifest.build.sha256.chars().take(12));
    let mut versions = IndexMap::from([("bench-harness", format!("{} (build {build})", manifest.build.version))]);
    for solver in manifest.solvers.iter().filter(|solver| solver.program.is_some()) {
        let prover = solver.name.split(':').next().filter(|_| solver.custom.is_none());
        versions.insert(prover.unwrap_or(&solver.name), solver.version.clone());
    }
    add("versions", Vec::from_iter(versions.iter().map(|(name, version)| format!("{name} {version}"))).join(", "));
    scores.results.machines.iter().for_each(|machine| add("machine", machine.clone()));
    table
}
