//! FaCT++, which takes a configuration file that names the knowledge base and the concept to test.

use super::factpp_syntax::QUERY;
use super::{Adapter, Attempt, Language};
use crate::Status;

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "factpp",
    title: "FaCT++",
    program: "FaCT++",
    package: Some("fact++"),
    version: (&[], "Version "),
    language: Language::FactPp,
    configuration: Some(configuration),
    attempts: |_| vec![Attempt::new(1, "{file}")],
    read,
    exit_codes: &[0],
    silent_memout: None,
};

fn configuration(file: &str) -> String {
    format!("[LeveLogger]\nfile = /dev/null\nallowedLevel = 0\n[Tuning]\n[Query]\nTBox = {file}\nTarget = {QUERY}\n")
}

/// A message may follow unfinished progress text on its line.
fn read(line: &str) -> Option<Status> {
    let phrases = [
        ("' concept is satisfiable w.r.t. TBox", Status::Satisfiable),
        ("' concept is unsatisfiable w.r.t. TBox", Status::Unsatisfiable),
        ("KB is inconsistent.", Status::Unsatisfiable),
        ("KB is incorrect:", Status::Unsupported),
        ("std::bad_alloc", Status::Memout),
        ("Error at input line", Status::Error),
    ];
    phrases.into_iter().find(|(phrase, _)| line.contains(phrase)).map(|(_, status)| status)
}
