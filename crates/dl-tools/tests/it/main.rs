//! The commands, run as a user runs them.

mod cases;
mod check;
mod classify;
mod diff;
mod docs;
mod every_command;
mod explain;
mod harness;
mod infer;
mod owl;
mod proofs;
mod realize;
mod released;
mod translate;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use dl_provers::Prover;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn binaries() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_dl-reason")).parent().unwrap()
}

/// Whether the prover is there. CI must have it.
fn has(prover: Prover) -> bool {
    let found = prover.is_installed();
    assert!(found || std::env::var_os("CI").is_none_or(|ci| ci != "true"), "{prover} is missing");
    if !found {
        eprintln!("skipped: {prover} is not installed");
    }
    found
}

/// A command line, to be run from the repository's root. It is split at blanks outside `'` quotes.
fn command(line: &str) -> Command {
    let parts = line.split('\'').enumerate();
    let mut words = parts.flat_map(|(i, part)| if i % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    let mut command = Command::new(binaries().join(words.next().unwrap()));
    command.args(words).current_dir(repository()).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let mut child = command.spawn().unwrap();
    // A command that fails early reads nothing.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().expect("no signal"), out: text(output.stdout), err: text(output.stderr) }
}

fn run(line: &str, input: impl AsRef<[u8]>) -> Ran {
    finish(&mut command(line), input)
}

impl Ran {
    #[track_caller]
    fn gives(self, code: i32, out: &str) -> Self {
        assert_eq!((self.code, self.out.as_str()), (code, out), "{}", self.err);
        self
    }

    #[track_caller]
    fn says(self, message: &str) -> Self {
        assert!(self.err.contains(message), "{self:?}");
        self
    }

    /// The output of a run that went well.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }
}

/// OWL in which a superclass of B has no meaning.
const UNTIDY: &str = "@prefix : <http://e.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    :A rdfs:subClassOf :B .
    :B rdfs:subClassOf [ a <http://www.w3.org/2002/07/owl#Restriction> ] .";
