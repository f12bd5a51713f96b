//! cvc5. Every version reads SMT-LIB, and none since 1.0.6 reads TPTP.

use dl_to_tptp::strategy;

use super::{Adapter, Attempt, Language, smtlib};

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "cvc5",
    title: "cvc5",
    program: "cvc5",
    package: Some("cvc5"),
    version: (&["--version"], "cvc5 "),
    language: Language::SmtLib,
    configuration: None,
    attempts: |_| strategy::cvc5().into_iter().map(|strategy| Attempt::of(strategy, "--lang=smt2 {file}")).collect(),
    read: smtlib::read,
    exit_codes: &[0],
    silent_memout: None,
};
