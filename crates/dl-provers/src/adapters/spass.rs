//! SPASS, which prints no SZS line.

use std::collections::BTreeSet;

use super::{Adapter, Attempt, Language, by_opening};
use crate::Status;

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "spass",
    title: "SPASS",
    program: "SPASS",
    package: Some("spass"),
    version: (&[], "SPASS V "),
    language: Language::Tptp,
    configuration: None,
    attempts: |_| vec![Attempt::new(1, "-TPTP -PGiven=0 -PProblem=0 {file}")],
    read,
    exit_codes: &[0],
    silent_memout: None,
};

fn read(line: &str) -> Option<Status> {
    let phrases = [
        ("Proof found.", Status::Unsatisfiable),
        ("Completion found.", Status::Satisfiable),
        ("Ran out of time.", Status::Timeout),
        ("Maximal number of loops exceeded.", Status::Unknown),
    ];
    by_opening(line.strip_prefix("SPASS beiseite: ")?, &phrases)
}

/// SPASS refuses a file that has both clauses and formulas, so each clause becomes its universal closure.
pub(crate) fn without_clauses(tptp: &str) -> String {
    let as_formula = |line: &str| {
        let mut parts = line.strip_prefix("cnf(")?.strip_suffix(").")?.splitn(3, ',');
        let (name, role, clause) = (parts.next()?, parts.next()?, parts.next()?);
        let words = clause.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let variables = BTreeSet::from_iter(words.filter(|word| word.starts_with(|c: char| c.is_ascii_uppercase())));
        let list = Vec::from_iter(variables).join(",");
        let prefix = if list.is_empty() { list } else { format!("![{list}]: ") };
        Some(format!("fof({name},{role}, {prefix}({})).", clause.trim()))
    };
    tptp.lines().map(|line| as_formula(line).unwrap_or_else(|| line.into()) + "\n").collect()
}
