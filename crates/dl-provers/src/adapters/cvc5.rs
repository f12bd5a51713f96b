//! cvc5. It says `Unsatisfiable` or `Satisfiable` even of a problem with a conjecture, which it negates.

use super::{Adapter, Attempt, Language, szs};

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "cvc5",
    title: "cvc5",
    program: "cvc5",
    package: Some("cvc5"),
    version: (&["--version"], "cvc5 version "),
    language: Language::Tptp,
    configuration: None,
    // Only the model finder can answer `Satisfiable` where there are quantifiers.
    attempts: |_| {
        let modes = ["--finite-model-find", "--full-saturate-quant"];
        modes.map(|mode| Attempt::with(1, ["--lang=tptp", mode, "{file}"])).into()
    },
    read: szs::read,
    exit_codes: &[0],
    silent_memout: None,
};
