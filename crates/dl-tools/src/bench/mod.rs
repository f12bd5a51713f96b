//! `bench-harness`: benchmarks and their reports.

mod arguments;

use std::time::Duration;

use dl_provers::{Ending, Limits, Runner};
use harness::generate::{self, T98Options, TaskOptions};
use harness::{Event, Outcome, ReportOptions, RunOptions, SlurmOptions};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{Exit, Failure, note, print, warn};
use arguments::{Command, Families, Generate, Run};

pub(crate) fn dispatch(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Run(arguments) => show(run(*arguments)?),
        Command::Report { dir, timeout, scatter, out } => {
            let mut options = ReportOptions::default();
            (options.timeout, options.out) = (timeout, out);
            options.scatter = scatter.last_chunk().cloned().map(|[x, y]| (x, y));
            show(harness::report(&dir, &options)?)
        }
        Command::Gen(suite) => generate(suite).map(|()| Exit::Done),
        Command::Solvers { config } => print(harness::list_solvers(config.as_deref())?).map(|()| Exit::Done),
        Command::Measure { timeout, memory, command } => measure(&command, Limits::new(timeout, memory)),
    }
}

fn run(arguments: Run) -> Result<Outcome, Failure> {
    let Run { suites, timeout, memory, solver, config, logic, jobs, all, family, index, out, .. } = arguments;
    let mut options = RunOptions::default();
    (options.suites, options.selection.families, options.selection.indices) = (suites, family, index);
    (options.timeout, options.memory_mib, options.logic) = (timeout, memory, logic);
    (options.solvers, options.config, options.jobs, options.all, options.out) = (solver, config, jobs, all, out);
    (options.task, options.threads) = (arguments.task, arguments.threads);
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    options.command = ["bench-harness".into()].into_iter().chain(words).collect();
    let mut slurm = SlurmOptions::default();
    (slurm.partition, slurm.account, slurm.sbatch) = (arguments.partition, arguments.account, arguments.sbatch);
    options.slurm = arguments.slurm.then_some(slurm);

    // The bar draws only on a terminal.
    let style =
        ProgressStyle::with_template("{elapsed_precise} {bar:30} {pos}/{len} {wide_msg}").map_err(Failure::new)?;
    let bar = ProgressBar::new(0).with_style(style).with_finish(ProgressFinish::AndClear);
    let observe = |event| match event {
        Event::Note(text) => bar.suspend(|| note(text)),
        Event::Warning(text) => bar.suspend(|| warn(text)),
        Event::Progress { done, total, current, .. } if !bar.is_hidden() => {
            if bar.length() != Some(total as u64) {
                bar.set_length(total as u64);
                bar.enable_steady_tick(Duration::from_millis(500));
            }
            bar.set_position(done as u64);
            bar.set_message(current.replace(char::is_control, " "));
        }
        _ => {}
    };
    Ok(harness::run(&options, &observe)?)
}

fn show(outcome: Outcome) -> Result<Exit, Failure> {
    note(format!("tables, plots and report.html are in {}", outcome.folder.display()));
    let printed = print(&outcome.text);
    // A failure to print must not hide a wrong answer.
    if outcome.wrong > 0 { Ok(Exit::Contradiction) } else { printed.map(|()| Exit::Done) }
}

fn generate(suite: Generate) -> Result<(), Failure> {
    let chosen = |families: &Families| {
        let mut options = T98Options::default();
        (options.max, options.families, options.scramble) = (families.max, families.family.clone(), families.scramble);
        options
    };
    match suite {
        Generate::T98(families) => generate::t98(&families.dir, &chosen(&families))?,
        Generate::Combinatorial(families) => generate::combinatorial(&families.dir, &chosen(&families))?,
        Generate::Chain { dir, max } => generate::chain(&dir, max)?,
        Generate::University { dir, assertions, seed } => generate::university(&dir, &assertions, seed)?,
        Generate::Tasks { file, dir, positive, negative, definitions, seed } => {
            let mut options = TaskOptions::default();
            (options.positive, options.negative, options.definitions, options.seed) =
                (positive, negative, definitions, seed);
            let made = generate::tasks(&file, &dir, &options)?;
            let tell: fn(String) = if made.positive < positive || made.negative < negative { warn } else { note };
            tell(format!(
                "wrote {} of {positive} positive and {} of {negative} negative tasks",
                made.positive, made.negative
            ));
            if made.definitions > 0 {
                note(format!(
                    "wrote {} unfolded definitions in {}",
                    made.definitions,
                    dir.join("definitions").display()
                ));
            }
            if made.left_out > 0 {
                warn(format!(
                    "left out {} definitions that unfold to too much, or that KRSS cannot express",
                    made.left_out
                ));
            }
        }
    }
    Ok(())
}

fn measure(words: &[String], limits: Limits) -> Result<Exit, Failure> {
    let mut command = std::process::Command::new(&words[0]);
    command.args(&words[1..]);
    let finished = Runner::new().and_then(|mut runner| runner.run(command, limits, &mut |_| ()));
    let finished = finished.map_err(|error| Failure::new(format!("cannot run `{}`: {error}", words[0])))?;
    let (ending, exit) = match finished.ending {
        Ending::Exit(code) => (format!("exit-{code}"), Exit::Done),
        Ending::Signal(signal) => (format!("signal-{signal}"), Exit::Done),
        Ending::Timeout => ("timeout".into(), Exit::Unknown),
        Ending::Memout => ("memout".into(), Exit::Unknown),
    };
    if finished.ending != Ending::Exit(0) && !finished.log.is_empty() {
        note(format!("its output was:\n{}", finished.log.trim_end()));
    }
    let (wall, cpu) = (finished.usage.wall.as_secs_f64(), finished.usage.cpu.as_secs_f64());
    print(format!("{ending},{wall:.6},{cpu:.6},{:.1}\n", finished.usage.peak as f64 / f64::from(1 << 20)))?;
    Ok(exit)
}
