//! Many findings of one kind as one message.

use std::fmt::Write;

use dl_syntax::{Diagnostic, KnowledgeBase, Source};

const SHOWN: usize = 5;

/// A count, and the first few.
#[derive(Default)]
pub(crate) struct Tally {
    pub count: usize,
    first: Vec<(Source, String)>,
}

impl Tally {
    pub fn add(&mut self, source: Source, what: impl Into<String>) {
        self.count += 1;
        let place = self.first.partition_point(|(earlier, _)| *earlier <= source);
        if place < SHOWN {
            self.first.insert(place, (source, what.into()));
            self.first.truncate(SHOWN);
        }
    }

    /// "3 `plural` `predicate`:" and a line for each of the first few; nothing if there are none.
    pub fn report(&self, kb: &KnowledgeBase, [singular, plural]: [&str; 2], predicate: &str) -> Option<Diagnostic> {
        let (source, _) = self.first.first()?;
        let mut message = format!("{} {} {predicate}:", self.count, if self.count == 1 { singular } else { plural });
        for (source, what) in &self.first {
            let _ = write!(message, "\n  {}", kb.diagnostic(*source, what));
        }
        if self.count > SHOWN {
            let _ = write!(message, "\n  and {} more", self.count - SHOWN);
        }
        Some(kb.diagnostic(*source, message))
    }
}
