//! External provers, run as process trees under limits of time and memory.
//!
//! ```
//! use dl_provers::{Limits, Prover};
//! use dl_syntax::Verdict;
//!
//! let problem = dl_syntax::krss_problem("(and (some r a) (all r (not a)))")?;
//! if Prover::E.is_installed() {
//!     let limits = Limits::new(Some(std::time::Duration::from_secs(60)), None);
//!     let report = dl_provers::decide(&problem, Prover::E, limits)?;
//!     assert_eq!(report.status.verdict(), Some(Verdict::Unsatisfiable));
//! }
//! # Ok::<(), dl_syntax::Diagnostic>(())
//! ```

mod adapters;
mod input;
mod plan;
mod process;
mod prover;
mod solver;
mod status;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use dl_syntax::{Diagnostic, Problem};

pub use adapters::custom::Custom;
// The harness translates in one process and proves in another. What serves only that is hidden, and may change.
pub use plan::Report;
#[doc(hidden)]
pub use plan::{Plan, fill};
pub use process::{Ending, Finished, Limits, Runner, Usage};
pub use prover::Prover;
pub use solver::Solver;
pub use status::Status;

/// Asks one prover, on the `auto` translation if it needs one. The time limit counts translation too.
///
/// It is an error if the prover is missing or cannot decide a construct of the problem. A model of formulas that
/// say less than the problem gives [`Status::Unknown`].
pub fn decide(problem: &Problem, prover: Prover, limits: Limits) -> Result<Report, Diagnostic> {
    Solver::from(prover).decide(problem, limits)
}

impl Solver {
    /// Translates the problem and runs the prover, as [`decide`] does.
    pub fn decide(&self, problem: &Problem, limits: Limits) -> Result<Report, Diagnostic> {
        self.decide_unless(problem, limits, Arc::default())
    }

    /// As [`Solver::decide`], but once `cancel` is set, the prover is ended and the result is an error.
    pub fn decide_unless(
        &self,
        problem: &Problem,
        limits: Limits,
        cancel: Arc<AtomicBool>,
    ) -> Result<Report, Diagnostic> {
        let start = Instant::now();
        let failed = |error| Diagnostic::new(format!("cannot run {self}: {error}"));
        let program = self.program()?;
        let mut runner = Runner::new().map_err(failed)?.until(cancel);
        let mut plan = self.plan(problem, runner.folder()).map_err(failed)??;
        if let Some(prover) = self.prover().filter(|_| plan.depends_on_version()) {
            plan.fit(&prover.version()?);
        }
        self.run(&program, &plan, &mut runner, limits.after(start.elapsed())).map_err(failed)
    }
}
