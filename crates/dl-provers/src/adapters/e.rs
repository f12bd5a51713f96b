//! The E prover.

use dl_to_tptp::Translation;

use super::{Adapter, Attempt, Language, Task, szs};

pub(crate) static ADAPTER: Adapter = Adapter {
    name: "e",
    title: "E",
    program: "eprover",
    package: Some("eprover"),
    version: (&["--version"], "E "),
    language: Language::Tptp,
    configuration: None,
    attempts,
    read: szs::read,
    // It exits with 1 after a saturation.
    exit_codes: &[0, 1],
    silent_memout: None,
};

fn attempt(share: u32, options: &str) -> Attempt {
    Attempt::new(share, &format!("{options} --tstp-in --silent {{file}}"))
}

/// `--auto` without the axiom filter, which would make it give up on satisfiable problems.
const AUTOMATIC: &str = "--satauto";
/// Plain ordered resolution, shortest clause first. Rare predicates, such as the names of ⊓ and ⊔, go first.
const ORDERED: &str = "-tKBO6 -wconstant -Ginvfreq -WNoSelection -H(1*Clauseweight(ConstPrio,1,1,1))";
/// Selecting a negative literal wherever there is one derives facts forwards, which suits Horn ontologies.
const FORWARD: &str = "-tKBO6 -wconstant -Ginvfreq -WSelectMaxLComplexAvoidPosPred \
    -H(4*Clauseweight(ConstPrio,1,1,1),1*FIFOWeight(ConstPrio))";

/// Debian's build aborts in some automatic modes ("picosat: compiled without trace support"), so every list has a
/// plain one too.
fn attempts(task: &Task) -> Vec<Attempt> {
    match task {
        Task::Tptp(_, output) if output.encoding == Translation::Layered => {
            vec![attempt(1, ORDERED), attempt(1, AUTOMATIC)]
        }
        Task::Tptp(Translation::Auto, _) => vec![attempt(1, FORWARD), attempt(1, AUTOMATIC)],
        _ => vec![attempt(3, AUTOMATIC), attempt(1, FORWARD)],
    }
}
