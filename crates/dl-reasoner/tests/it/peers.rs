//! Konclude, E, and HermiT if `HERMIT_JAR` names it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use dl_provers::{Limits, Prover, Solver};
use dl_syntax::{Axiom, Problem, Query, Verdict};

const PATIENCE: Duration = Duration::from_secs(3);

/// An ontology that is consistent exactly if the query has a witness.
fn ontology(problem: &Problem) -> String {
    let mut kb = problem.kb.clone();
    let witness = kb.terms.individuals.intern("WITNESS");
    let concepts = match problem.query {
        Query::Consistent => vec![dl_syntax::ConceptId::TOP],
        Query::Satisfiable(c) => vec![c],
        Query::Subsumed { sub, sup } => vec![sub, kb.terms.not(sup)],
        Query::Entailed(_) => panic!("peers are not asked about entailments"),
    };
    concepts.into_iter().for_each(|c| kb.add(Axiom::Instance(witness, c)));
    dl_owl::write_ofn(&kb).unwrap()
}

/// A process that is killed when dropped, and the lines that it prints.
struct Process {
    child: Child,
    input: ChildStdin,
    lines: Receiver<String>,
}

impl Process {
    fn start(command: &mut Command) -> std::io::Result<Self> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (input, output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let (sender, lines) = channel();
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Ok(Self { child, input, lines })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub fn is_installed(prover: Prover) -> bool {
    let found = prover.is_installed();
    assert!(found || std::env::var("CI").as_deref() != Ok("true"), "CI needs {prover}");
    found
}

/// E gets the direct translation, which shares no rewrite with the reasoner.
pub fn ask(prover: Prover, problem: &Problem) -> Option<Verdict> {
    let solver = if prover == Prover::E { "e:direct".parse().unwrap() } else { Solver::from(prover) };
    let report = is_installed(prover).then(|| solver.decide(problem, Limits::new(Some(PATIENCE), None)))?;
    report.ok()?.status.verdict()
}

/// All problems share one JVM, which is replaced if it does not answer.
pub fn hermit(problem: &Problem) -> Option<Verdict> {
    static JVM: Mutex<Option<Process>> = Mutex::new(None);
    let jar = std::env::var_os("HERMIT_JAR")?;
    let mut slot = JVM.lock().unwrap();
    let mut jvm = slot.take().unwrap_or_else(|| {
        let driver = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/Hermit.java");
        let mut java = Command::new("java");
        java.args(["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp"]).arg(jar).args([driver, "1000"]);
        Process::start(&mut java).expect("HERMIT_JAR needs a JDK")
    });
    writeln!(jvm.input, "{}", ontology(problem).replace('\n', " ")).ok()?;
    let answer = jvm.lines.recv_timeout(5 * PATIENCE).ok()?;
    *slot = Some(jvm);
    Verdict::from_answer(&answer)
}
