//! Limits of time and memory. The engines poll them; a watchdog covers the stretches that do not, such as reading.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use clap::Args;
use dl_reasoner::Unknown;

use crate::command::conclude;
use crate::{Exit, Failure, seconds};

const POLL: Duration = Duration::from_millis(10);

#[derive(Args, Clone, Copy)]
pub(super) struct Limits {
    /// Give up after this many seconds of wall time
    #[arg(long, value_name = "S", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give up above this much resident memory
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..1 << 40))]
    pub memory: Option<u64>,
}

impl Limits {
    /// The time that is left, counted from `start`.
    pub fn left(self, start: Instant) -> Option<Duration> {
        self.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()))
    }

    pub fn passed(self, start: Instant) -> Option<Unknown> {
        let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        if self.left(start) == Some(Duration::ZERO) {
            Some(Unknown::Timeout)
        } else {
            self.memory.is_some_and(|mib| resident() > mib << 20).then_some(Unknown::Memory)
        }
    }

    /// These limits and a margin, in which an engine that has noticed them can hand in what it has.
    pub fn with_margin(self, time: Duration) -> Self {
        Self { timeout: self.timeout.map(|timeout| timeout + time), memory: self.memory.map(|mib| mib + mib / 8 + 8) }
    }

    /// Ends the process with exit code 3 when a limit is passed, after `last_words`, unless dropped first.
    pub fn watch(
        self,
        start: Instant,
        last_words: impl FnOnce(Unknown) -> Result<(), Failure> + Send + 'static,
    ) -> Watchdog {
        let armed = Arc::new(Mutex::new(true));
        let watchdog = Watchdog(armed.clone());
        if self.timeout.is_some() || self.memory.is_some() {
            std::thread::spawn(move || {
                loop {
                    std::thread::sleep(POLL);
                    // The lock is held to the end, so that no answer follows the last words.
                    let armed = armed.lock().unwrap_or_else(PoisonError::into_inner);
                    if !*armed {
                        return;
                    }
                    if let Some(limit) = self.passed(start) {
                        std::process::exit(conclude(last_words(limit).map(|()| Exit::Unknown)).code().into());
                    }
                }
            });
        }
        watchdog
    }
}

/// Whether the thread of [`Limits::watch`] may still end the process.
pub(super) struct Watchdog(Arc<Mutex<bool>>);

impl Drop for Watchdog {
    fn drop(&mut self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = false;
    }
}
