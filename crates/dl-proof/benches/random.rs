//! What proofs cost on 20,000 random SRIQ problems, as one row of results/proofs.md.

use std::time::{Duration, Instant};

use dl_check::random::{Profile, entangled, problem};
use dl_syntax::Verdict;

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let (start, result) = (Instant::now(), work());
    *total += start.elapsed();
    result
}

fn main() {
    let ([mut solving, mut proving, mut checking], options) = ([Duration::ZERO; 3], dl_reasoner::Options::default());
    let (mut refuted, mut valid, mut bytes) = (0, 0, 0);
    for problem in (0..10_000).flat_map(|seed| [problem(Profile::Sriq, seed), entangled(Profile::Sriq, seed)]) {
        let mut own = Duration::ZERO;
        if timed(&mut own, || dl_reasoner::check(&problem, &options))
            .is_ok_and(|found| found.verdict == Ok(Verdict::Unsatisfiable))
        {
            (solving, refuted) = (solving + own, refuted + 1);
            if let Ok(text) = timed(&mut proving, || dl_proof::prove(&problem, &options)) {
                valid += usize::from(timed(&mut checking, || dl_check::verify_proof(&problem, &text)).is_ok());
                bytes += text.len();
            }
        }
    }
    let [alone, with_proof, checking] = [solving, solving + proving, checking].map(|time| time.as_secs_f64());
    println!("{refuted},{valid},{alone},{with_proof},{checking},{bytes}");
}
