//! Time and memory limits, cheap enough to poll in every inner loop of every thread.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::{Options, Unknown};

const TICKS_PER_LOOK: u32 = 64;
const MEMORY_INTERVAL_MS: u64 = 5;
/// What an outside prover gets for one question.
const PROVER_TIMEOUT: Duration = Duration::from_secs(10);

thread_local! {
    static TICKS: Cell<u32> = const { Cell::new(0) };
}

/// All clones are one budget.
#[derive(Clone, Debug)]
pub struct Budget(Arc<Limits>);

#[derive(Debug)]
struct Limits {
    start: Instant,
    deadline: Option<Instant>,
    memory_bytes: Option<u64>,
    cancel: Option<Arc<AtomicBool>>,
    /// In milliseconds from the start.
    next_memory_look: AtomicU64,
    spent: OnceLock<Unknown>,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        let start = Instant::now();
        Self(Arc::new(Limits {
            start,
            deadline: options.timeout.and_then(|timeout| start.checked_add(timeout)),
            memory_bytes: options.memory_mib.map(|mib| mib.saturating_mul(1 << 20)),
            cancel: options.cancel.clone(),
            next_memory_look: AtomicU64::new(0),
            spent: OnceLock::new(),
        }))
    }

    fn spent(&self) -> Result<(), Unknown> {
        self.0.spent.get().copied().map_or(Ok(()), Err)
    }

    /// Once this fails, it fails for good.
    #[inline]
    pub fn tick(&self) -> Result<(), Unknown> {
        if TICKS.replace(TICKS.get().wrapping_add(1)).is_multiple_of(TICKS_PER_LOOK) {
            self.look()
        } else {
            self.spent()
        }
    }

    #[cold]
    pub fn look(&self) -> Result<(), Unknown> {
        let (limits, now) = (&*self.0, Instant::now());
        if limits.cancel.as_ref().is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
            _ = limits.spent.set(Unknown::Cancelled);
        }
        if limits.deadline.is_some_and(|deadline| now >= deadline) {
            _ = limits.spent.set(Unknown::Timeout);
        }
        let elapsed = || (now - limits.start).as_millis() as u64;
        if let Some(limit) = limits.memory_bytes
            && elapsed() >= limits.next_memory_look.load(Ordering::Relaxed)
        {
            limits.next_memory_look.store(elapsed() + MEMORY_INTERVAL_MS, Ordering::Relaxed);
            if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem as u64 > limit) {
                _ = limits.spent.set(Unknown::Memory);
            }
        }
        self.spent()
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.0.deadline.map(|end| end.saturating_duration_since(Instant::now()))
    }

    pub fn prover_timeout(&self) -> Duration {
        self.time_left().map_or(PROVER_TIMEOUT, |left| left.min(PROVER_TIMEOUT))
    }
}
