//! `bench-harness`, with small shell scripts for provers.

mod cluster;
mod measuring;
mod ontologies;
mod reports;
mod resuming;
mod suites;
mod versions;

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::{Ran, command, finish};

/// A row of a CSV file, by column.
type Row = BTreeMap<String, String>;

/// A folder to work in, with its own folder for temporary files. Every process started there has `$BENCH` set to it.
struct Bench(tempfile::TempDir);

impl Bench {
    fn new() -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        fs::create_dir(bench.path("tmp")).unwrap();
        bench
    }

    fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), text).unwrap();
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap_or_default()
    }

    fn rows(&self, file: &str) -> Vec<Row> {
        csv::Reader::from_path(self.path(file)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// Some columns of each row, joined by blanks.
    fn columns(&self, file: &str, names: &[&str]) -> Vec<String> {
        self.rows(file).iter().map(|row| Vec::from_iter(names.iter().map(|&name| &*row[name])).join(" ")).collect()
    }

    /// Writes `solvers.toml`. Each script gets a KRSS file as `$1`, and may call `say STATUS`.
    fn solvers(&self, scripts: &[(&str, &str)]) {
        let table = |(number, (name, script)): (usize, &(&str, &str))| {
            self.write(&format!("{number}.sh"), &format!("say() {{ echo \"% SZS status $1\"; }}\n{script}\n"));
            format!("[solver.'{name}']\ninput = 'krss'\ncommand = ['sh', '{number}.sh', '{{file}}']\noutput = 'szs'\n")
        };
        self.write("solvers.toml", &String::from_iter(scripts.iter().enumerate().map(table)));
    }

    /// Writes the suite `suite` of satisfiable problems, each one name: `P1`, `P2` and so on.
    fn satisfiable_suite(&self, count: usize) {
        (1..=count).for_each(|n| self.write(&format!("suite/{n}.krss"), &format!("P{n}")));
        let rows = String::from_iter((1..=count).map(|n| format!("{n}.krss,satisfiable\n")));
        self.write("suite/expected.csv", &format!("file,expected\n{rows}"));
    }

    /// A shell script that is found before any installed program of this name.
    fn stand_in(&self, program: &str, script: &str) {
        let file = format!("bin/{program}");
        self.write(&file, &format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.path(&file), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn inside(&self, mut command: Command) -> Command {
        let path = std::env::var_os("PATH").unwrap_or_default();
        command.env(
            "PATH",
            std::env::join_paths([self.path("bin")].into_iter().chain(std::env::split_paths(&path))).unwrap(),
        );
        command.current_dir(self.0.path()).env("TMPDIR", self.path("tmp")).env("BENCH", self.0.path());
        command
    }

    fn command(&self, arguments: &str) -> Command {
        self.inside(command(&format!("bench-harness {arguments}")))
    }

    fn run(&self, arguments: &str) -> Ran {
        finish(&mut self.command(arguments), "")
    }

    /// A shell script with `$HARNESS` set.
    fn shell(&self, script: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell.args(["-ec", script]).env("HARNESS", env!("CARGO_BIN_EXE_bench-harness"));
        let output = self.inside(shell).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { code: output.status.code().unwrap(), out, err }
    }

    fn processes(&self) -> usize {
        let mark = format!("BENCH={}\0", self.0.path().display());
        let environments = fs::read_dir("/proc").unwrap().flatten().flat_map(|p| fs::read(p.path().join("environ")));
        environments.filter(|environment| String::from_utf8_lossy(environment).contains(&mark)).count()
    }

    #[track_caller]
    fn assert_nothing_is_left(&self) {
        eventually("no process is left", || self.processes() == 0);
        assert_eq!(fs::read_dir(self.path("tmp")).unwrap().count(), 0, "temporary files are left");
    }

    /// The lines of the journal that hold a whole result.
    fn stored(&self, folder: &str) -> Vec<serde_json::Value> {
        let files = fs::read_dir(self.path(folder).join("journal")).into_iter().flatten();
        let texts = Vec::from_iter(files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()));
        let lines = texts.iter().flat_map(|text| text.lines()).flat_map(serde_json::from_str::<serde_json::Value>);
        lines.filter(|line| line.get("run").is_some()).collect()
    }
}

#[track_caller]
fn eventually(what: &str, holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A file of the public data, if it is there.
fn public(file: &str) -> Option<PathBuf> {
    let path = crate::repository().join("../shared/data").join(file).canonicalize();
    path.inspect_err(|_| eprintln!("skipped: the public data has no {file}")).ok()
}

/// Whether a program is installed. CI must have it.
fn has_program(name: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).chain(["/usr/sbin".into()]).any(|folder| folder.join(name).is_file());
    assert!(found || std::env::var_os("CI").is_none_or(|ci| ci != "true"), "{name} is missing");
    if !found {
        eprintln!("skipped: {name} is not installed");
    }
    found
}
