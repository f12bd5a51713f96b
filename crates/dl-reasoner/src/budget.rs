//! Time and memory limits, cheap enough to poll in every inner loop.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::{Options, Unknown};

const TICKS_PER_LOOK: u32 = 64;
const MEMORY_INTERVAL: Duration = Duration::from_millis(5);
/// What an outside prover gets for one question.
const PROVER_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    memory_bytes: Option<u64>,
    ticks: Cell<u32>,
    next_memory_look: Cell<Instant>,
    spent: Cell<Option<Unknown>>,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        let now = Instant::now();
        Self {
            deadline: options.timeout.and_then(|timeout| now.checked_add(timeout)),
            memory_bytes: options.memory_mib.map(|mib| mib.saturating_mul(1 << 20)),
            ticks: Cell::new(0),
            next_memory_look: Cell::new(now),
            spent: Cell::new(None),
        }
    }

    /// Once this fails, it fails for good.
    #[inline]
    pub fn tick(&self) -> Result<(), Unknown> {
        if self.ticks.replace(self.ticks.get().wrapping_add(1)).is_multiple_of(TICKS_PER_LOOK) {
            return self.look();
        }
        self.spent.get().map_or(Ok(()), Err)
    }

    #[cold]
    pub fn look(&self) -> Result<(), Unknown> {
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            self.spent.set(Some(Unknown::Timeout));
        }
        if let Some(limit) = self.memory_bytes
            && now >= self.next_memory_look.get()
        {
            self.next_memory_look.set(now + MEMORY_INTERVAL);
            if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem as u64 > limit) {
                self.spent.set(Some(Unknown::Memory));
            }
        }
        self.spent.get().map_or(Ok(()), Err)
    }

    pub fn prover_timeout(&self) -> Duration {
        self.deadline.map_or(PROVER_TIMEOUT, |end| end.saturating_duration_since(Instant::now()).min(PROVER_TIMEOUT))
    }
}
