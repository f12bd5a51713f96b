//! Z3.

use dl_to_tptp::strategy;

use super::{Adapter, Attempt, Language, smtlib};

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "z3",
    title: "Z3",
    program: "z3",
    package: Some("z3"),
    version: (&["--version"], "Z3 version "),
    language: Language::SmtLib,
    configuration: None,
    attempts: |_| strategy::z3().into_iter().map(|strategy| Attempt::of(strategy, "-smt2 {file}")).collect(),
    read: smtlib::read,
    exit_codes: &[0],
    silent_memout: None,
};
