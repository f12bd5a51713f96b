//! Runs the `console` blocks of the README and of `docs/`.
//!
//! A line that starts with `$ ` is a command, and the lines after it are what it prints, standard error included.
//! `...` stands for any text within a line, and alone on a line for any lines.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use dl_provers::Prover;

use crate::{binaries, has, repository};

/// A script that prints the block: each command, then its output. `$?` survives from one command to the next.
fn script(block: &str) -> String {
    let (mut script, mut lines) = (String::from("exec 2>&1\n"), block.lines());
    while let Some(line) = lines.next() {
        let Some(mut command) = line.strip_prefix("$ ").map(String::from) else { continue };
        while command.ends_with('\\') {
            command = format!("{command}\n{}", lines.next().unwrap());
        }
        let quoted = command.replace('\'', r"'\''");
        script += &format!("last=$?; printf '$ %s\\n' '{quoted}'; (exit $last)\n{command}\n");
    }
    script
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return pattern.trim_end() == line.trim_end() };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).any(|skipped| line.get(skipped..).is_some_and(|line| line_matches(rest, line)))
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([], _) => lines.is_empty(),
        ([pattern, rest @ ..], _) if pattern.trim() == "..." => {
            (0..=lines.len()).any(|skipped| lines_match(rest, &lines[skipped..]))
        }
        ([pattern, patterns @ ..], [line, lines @ ..]) => line_matches(pattern, line) && lines_match(patterns, lines),
        (_, []) => false,
    }
}

fn lacks_a_prover(output: &str) -> bool {
    let missing = |program| {
        output.contains(&format!("{program}: command not found")) || output.contains(&format!("no `{program}`"))
    };
    missing("mona") && !has(Prover::Mona) || missing("eprover") && !has(Prover::E) || missing("vampire")
}

/// The number of blocks run, and what went wrong. A page has a scratch folder that looks like the repository's root.
fn run_page(page: &Path) -> (usize, Vec<String>) {
    let scratch = tempfile::tempdir().unwrap();
    for entry in ["crates", "docs", "examples", "grammars", "results", "scripts"] {
        std::os::unix::fs::symlink(repository().join(entry), scratch.path().join(entry)).unwrap();
    }
    let home = std::env::home_dir().unwrap_or_default();
    let path = format!("{}:{}:{}/.local/bin", binaries().display(), std::env::var("PATH").unwrap(), home.display());
    let text = fs::read_to_string(page).unwrap();
    let blocks = Vec::from_iter(text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()));
    let failures = blocks.iter().filter_map(|block| {
        let mut shell = Command::new("bash");
        shell.args(["-c", &script(block)]).current_dir(scratch.path()).stdin(Stdio::null());
        let output = shell.env("PATH", &path).env("NO_COLOR", "1").env("LC_ALL", "C").output().unwrap().stdout;
        let output = String::from_utf8(output).unwrap();
        let as_shown = lines_match(&Vec::from_iter(block.lines()), &Vec::from_iter(output.lines()));
        (!as_shown && !lacks_a_prover(&output)).then(|| format!("{} shows\n{block}but got\n{output}", page.display()))
    });
    (blocks.len(), failures.collect())
}

#[test]
fn commands_print_what_the_docs_show() {
    let pages = repository().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain([repository().join("README.md")]);
    let pages = pages.filter(|page| page.is_file() && page.extension().is_some_and(|extension| extension == "md"));
    let (counts, failures): (Vec<_>, Vec<_>) = pages.map(|page| run_page(&page)).unzip();
    assert!(failures.concat().is_empty(), "{}", failures.concat().join("\n"));
    assert!(counts.iter().sum::<usize>() > 0);
}

#[test]
fn only_dots_match_loosely() {
    assert!(lines_match(&["a...d", "...", "z"], &["abcd", "x", "y", "z"]));
    assert!(!lines_match(&["a...d"], &["abce"]) && !lines_match(&["a"], &["a", "b"]) && !lines_match(&["a"], &[]));
}
