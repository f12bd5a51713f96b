//! From a prover's output and its ending to a status.

use super::Adapter;
use super::custom::Patterns;
use crate::{Ending, Status};

pub(crate) enum Reader {
    Known(&'static Adapter),
    Custom(Patterns),
}

/// What the lines of output have said.
#[derive(Default)]
pub(crate) struct Signs {
    /// The first line for each status.
    said: Vec<(Status, String)>,
    last_line: String,
}

impl Signs {
    fn line(&self, status: Status) -> Option<&str> {
        self.said.iter().find(|(said, _)| *said == status).map(|(_, line)| line.as_str())
    }
}

impl Reader {
    pub fn read(&self, line: &str, signs: &mut Signs) {
        let said = match self {
            Self::Known(adapter) => (adapter.read)(line),
            Self::Custom(patterns) => patterns.read(line),
        };
        signs.last_line.clear();
        signs.last_line.extend(line.chars().filter(|c| !c.is_control()).take(200));
        if let Some(status) = said.filter(|&status| signs.line(status).is_none()) {
            signs.said.push((status, signs.last_line.clone()));
        }
    }

    /// A verdict counts only if it is the only one, no error was reported, and the prover ended as it should.
    pub fn conclude(&self, signs: Signs, ending: Ending) -> (Status, String) {
        let (ends_well, is_memout) = match (self, ending) {
            (_, Ending::Timeout) => return (Status::Timeout, String::new()),
            (_, Ending::Memout) => return (Status::Memout, String::new()),
            (Self::Known(adapter), _) => (
                adapter.exit_codes.iter().any(|&code| ending == Ending::Exit(code)),
                adapter.silent_memout == Some(ending) && signs.last_line.is_empty(),
            ),
            // Users' provers have exit codes of their own, such as 10 and 20.
            (Self::Custom(_), _) => (matches!(ending, Ending::Exit(_)), false),
        };
        if is_memout {
            return (Status::Memout, "the prover reached a memory limit of its own".into());
        }
        if let Some(line) = signs.line(Status::Error) {
            return (Status::Error, line.into());
        }
        // The order of `Status` puts verdicts first, and then the more telling causes.
        match signs.said.iter().min_by_key(|(status, _)| *status) {
            Some((Status::Satisfiable, _)) if signs.line(Status::Unsatisfiable).is_some() => {
                (Status::Error, "the prover gave both verdicts".into())
            }
            Some(&(status, _)) if status.verdict().is_some() && ends_well => (status, String::new()),
            Some((status, line)) if status.verdict().is_none() => (*status, line.clone()),
            _ => {
                let cause = match ending {
                    Ending::Signal(signal) => format!("the prover was ended by signal {signal}"),
                    Ending::Exit(code) if code != 0 => format!("the prover ended with exit code {code}"),
                    _ => "the prover gave no answer".into(),
                };
                let last = signs.last_line;
                (Status::Error, if last.is_empty() { cause } else { format!("{cause}; its last line was: {last}") })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Prover;

    fn status(prover: Prover, output: &str, ending: Ending) -> Status {
        let (reader, mut signs) = (Reader::Known(prover.adapter()), Signs::default());
        output.lines().for_each(|line| reader.read(line, &mut signs));
        reader.conclude(signs, ending).0
    }

    const SAMPLES: &[(Prover, &str, Ending, Status)] = {
        use Ending::{Exit, Signal};
        use Prover::*;
        use Status::*;
        &[
            (Mona, "Formula is valid\n\nA satisfying example of least length (0) is:", Exit(0), Satisfiable),
            (Mona, "A counter-example is:\nA satisfying example is:", Exit(0), Satisfiable),
            (Mona, "Formula is unsatisfiable\n\nA counter-example of least length (0) is:", Exit(0), Unsatisfiable),
            (Mona, "*** out of memory, execution aborted ***", Exit(255), Memout),
            (Mona, "", Signal(libc::SIGABRT), Memout),
            (Mona, "Error in file 'a' near line 1\nFormula is valid\nsyntax error", Exit(255), Error),
            (E, "# SZS status CounterSatisfiable", Exit(1), Satisfiable),
            (E, "# SZS status ContradictoryAxioms", Exit(0), Unsatisfiable),
            (E, "# SZS status GaveUp", Exit(9), Unknown),
            (E, "picosat: compiled without trace support", Signal(libc::SIGABRT), Error),
            (E, "# SZS status Theorem", Signal(libc::SIGSEGV), Error),
            (E, "# SZS status Theorem\n# SZS status Satisfiable", Exit(0), Error),
            (E, "fof(a, axiom, 'SZS status Theorem').", Exit(0), Error),
            (Vampire, "% Termination reason: Time limit\n% SZS status Theorem for p", Exit(0), Unsatisfiable),
            (Vampire, "% Termination reason: Refutation not found, incomplete strategy", Exit(1), Unknown),
            (Vampire, "% Termination reason: Memory limit", Exit(1), Memout),
            (Vampire, "% SZS status Theorem for p", Ending::Timeout, Timeout),
            (Spass, "SPASS beiseite: Proof found.", Exit(0), Unsatisfiable),
            (Spass, "SPASS beiseite: Completion found.", Exit(0), Satisfiable),
            (E, "% SZS status CounterSatisfiable", Exit(1), Satisfiable),
            (E, "eprover: Unknown Option: --satauto (Use -h for a list of valid options)", Exit(5), Error),
            (Vampire, "User error: foo is an invalid value for sat_solver", Exit(4), Error),
            (Cvc5, "unsat", Exit(0), Unsatisfiable),
            (Cvc5, "unknown", Exit(0), Unknown),
            (Cvc5, "(error \"Error in option parsing: can't understand option `--foo'", Exit(1), Error),
            (Z3, "sat", Exit(0), Satisfiable),
            (Z3, "(error \"line 3 column 9: unknown constant p\")\nsat", Exit(1), Error),
            (Z3, "ERROR: unknown parameter 'foo' at module 'smt'", Exit(110), Error),
            (Konclude, "{info} 1 >> Class 'q' for ontology 'a' is not satisfiable.", Exit(0), Unsatisfiable),
            (Konclude, "{info} 1 >> Ontology 'a' is consistent.", Exit(0), Satisfiable),
            (Konclude, "{error} 1 >> All parsers failed\n{info} 1 >> Ontology 'a' is consistent.", Exit(0), Error),
            (
                Konclude,
                "{error} 1 >> 'Consistency-Checking' processing step failed.\n\
                 {info} 1 >> Ontology 'a' for Query 'q' is inconsistent.\n{error} 1 >> Satisfiability checking failed.",
                Exit(0),
                Unsatisfiable,
            ),
            (Konclude, "{error} 1 >> Satisfiability checking failed.", Exit(0), Unknown),
            (FactPp, "The 'query' concept is satisfiable w.r.t. TBox", Exit(0), Satisfiable),
            (FactPp, "WARNING: KB is inconsistent. Query is NOT processed", Exit(0), Unsatisfiable),
            (FactPp, "Preprocessing...WARNING: KB is incorrect: Non-simple role", Exit(0), Unsupported),
        ]
    };

    #[test]
    fn each_quirk_is_read_rightly() {
        for &(prover, output, ending, expected) in SAMPLES {
            assert_eq!(status(prover, output, ending), expected, "{prover}: {output}");
        }
    }

    #[test]
    fn damaged_output_never_gives_the_opposite_verdict() {
        let mut random = fastrand::Rng::with_seed(1);
        let cases = std::env::var("DL_RANDOM_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(20_000);
        for case in 0..cases {
            let (prover, output, ending, whole) = SAMPLES[case % SAMPLES.len()];
            let mut bytes = output.as_bytes().to_vec();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..=bytes.len());
                match random.u8(..3) {
                    0 => bytes.truncate(at),
                    1 => bytes.insert(at, random.u8(..)),
                    _ => _ = bytes.splice(at..at, "é∀𝔸".bytes()),
                }
            }
            let damaged = String::from_utf8_lossy(&bytes);
            // `unsat` with a line break inside is the other answer.
            if output == "unsat" && damaged.lines().count() > 1 {
                continue;
            }
            if let (Some(before), Some(after)) = (whole.verdict(), status(prover, &damaged, ending).verdict()) {
                assert_eq!(before, after, "{prover}: {damaged:?}");
            }
        }
    }
}
