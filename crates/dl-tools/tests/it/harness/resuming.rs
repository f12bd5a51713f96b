use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use super::{Bench, eventually};

const RUN: &str = "run suite --config solvers.toml --solver s --out out";
/// Notes each problem that it is given.
const COUNTING: &str = "grep -o 'P[0-9]*' \"$1\" | tail -n 1 >> \"$BENCH/calls\"; sleep 0.02; say Satisfiable";

fn counting_bench(problems: usize) -> Bench {
    let bench = Bench::new();
    bench.satisfiable_suite(problems);
    bench.solvers(&[("s", COUNTING)]);
    bench
}

#[test]
fn kills_at_random_moments_lose_nothing_and_repeat_no_finished_run() {
    let (bench, mut random) = (counting_bench(40), fastrand::Rng::with_seed(7));
    let mut finished_and_calls = Vec::new();
    for signal in ["KILL", "INT", "KILL", "TERM", "KILL"] {
        let before = bench.read("calls");
        let mut harness = bench.command(&format!("{RUN} --jobs 2")).process_group(0).spawn().unwrap();
        eventually("a prover starts", || bench.read("calls") != before || bench.stored("out").len() == 40);
        std::thread::sleep(Duration::from_millis(random.u64(..60)));
        Command::new("sh").args(["-c", &format!("kill -s {signal} -- -{}", harness.id())]).status().unwrap();
        harness.wait().unwrap();
        bench.assert_nothing_is_left();
        finished_and_calls.push((bench.stored("out"), bench.read("calls").len()));
    }
    bench.run(RUN).output();

    assert_eq!(bench.read("out/figure1.csv"), "family,s\nsuite,100.00\n");
    assert_eq!(bench.stored("out").len(), 40);
    let calls = bench.read("calls");
    for (finished, length) in finished_and_calls {
        for record in finished {
            let name = format!("P{}\n", record["problem"].as_str().unwrap().trim_end_matches(".krss"));
            assert!(!calls[length..].contains(&name), "{name} was run again");
        }
    }
}

#[test]
fn a_second_run_is_locked_out_and_a_killed_one_leaves_no_daemon() {
    let bench = Bench::new();
    bench.satisfiable_suite(1);
    bench.solvers(&[("s", "(setsid sleep 1000 &); touch \"$BENCH/started\"; sleep 1000")]);
    let mut first = bench.command(&format!("{RUN} --timeout 1000")).spawn().unwrap();
    eventually("the prover starts", || bench.path("started").exists());
    let second = bench.run(&format!("{RUN} --timeout 1000"));
    first.kill().unwrap();
    first.wait().unwrap();
    second.gives(2, "").says("another run");
    bench.assert_nothing_is_left();
    assert!(bench.stored("out").is_empty());
}

#[test]
fn a_write_that_fails_midway_stops_the_run_and_costs_only_that_result() {
    let bench = Bench::new();
    bench.satisfiable_suite(10);
    bench.solvers(&[("s", "seq 1500; say Satisfiable")]);
    // Past 20 KiB, a file's writes fail as on a full disk.
    bench.shell(&format!("trap '' XFSZ; ulimit -f 40; $HARNESS {RUN}")).gives(2, "").says("the same command resumes");
    assert!((1..10).contains(&bench.stored("out").len()));
    assert!(bench.run("report out").output().contains("Unfinished"));
    bench.run(RUN).output();
    assert_eq!((bench.stored("out").len(), &*bench.read("out/figure1.csv")), (10, "family,s\nsuite,100.00\n"));
}

#[test]
fn results_of_other_limits_inputs_provers_or_builds_are_not_mixed() {
    let bench = counting_bench(2);
    bench.run(RUN).output();
    bench.run(&format!("{RUN} --timeout 5")).gives(2, "").says("time limit has changed from 10 s to 5 s");
    bench.run(&format!("{RUN} --memory 500")).gives(2, "").says("memory limit");
    bench.run(&format!("{RUN} --logic s4")).gives(2, "").says("logic");
    let other_build = format!("cp $HARNESS other; echo >> other; ./other {RUN}");
    bench.shell(&other_build).gives(2, "").says("build");
    for (file, from, to, cause) in [
        ("suite/1.krss", "P1", "Q1", "input 1.krss"),
        ("suite/expected.csv", "2.krss,", "2.krss,un", "known answers"),
        ("0.sh", "0.02", "0.03", "solver s"),
        ("out/manifest.json", "\"format\": 1", "\"format\": 2", "format version 2"),
    ] {
        let text = bench.read(file);
        bench.write(file, &text.replace(from, to));
        bench.run(RUN).gives(2, "").says(cause);
        bench.write(file, &text);
    }
    bench.run(&format!("{RUN} --solver builtin")).says("resuming").output();
    assert_eq!((&*bench.read("calls"), bench.stored("out").len()), ("P1\nP2\n", 4));
}

#[test]
fn the_default_folder_moves_on_when_something_has_changed() {
    let bench = counting_bench(1);
    bench.run("run suite --solver builtin").output();
    bench.write("suite/1.krss", "Q");
    bench.run("run suite --solver builtin").says("not resuming").output();
    bench.run("run suite --solver builtin").says("resuming runs/suite-10s-2").output();
}

#[test]
fn a_folder_of_other_files_keeps_them() {
    let bench = counting_bench(1);
    bench.write("notes/tasks.md", "mine");
    bench.run("run suite --solver builtin --out notes").gives(2, "").says("tasks.md");
    assert_eq!(bench.read("notes/tasks.md"), "mine");
    bench.write("logs/run.log", "mine");
    bench.run("run suite --solver builtin --out logs").output();
}
