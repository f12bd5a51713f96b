//! A process's output as lines and as a log, in bounded memory however much it prints.

use std::collections::VecDeque;
use std::io;

/// A log keeps this much of the start of the output, and as much of its end.
const KEPT: usize = 4 << 10;
/// The rest of a longer line is dropped.
const LONGEST_LINE: usize = 1 << 16;

pub(super) struct Output<'a> {
    on_line: &'a mut dyn FnMut(&str),
    line: Vec<u8>,
    head: Vec<u8>,
    tail: VecDeque<u8>,
    total: usize,
}

impl<'a> Output<'a> {
    pub fn new(on_line: &'a mut dyn FnMut(&str)) -> Self {
        Self { on_line, line: Vec::new(), head: Vec::new(), tail: VecDeque::new(), total: 0 }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.total += bytes.len();
        let (head, rest) = bytes.split_at(bytes.len().min(KEPT - self.head.len()));
        self.head.extend(head);
        self.tail.extend(&rest[rest.len().saturating_sub(KEPT)..]);
        self.tail.drain(..self.tail.len().saturating_sub(KEPT));

        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        for piece in bytes.split_inclusive(is_break) {
            self.line.extend(&piece[..piece.len().min(LONGEST_LINE - self.line.len())]);
            if piece.last().is_some_and(is_break) {
                self.end_line();
            }
        }
    }

    fn end_line(&mut self) {
        let line = self.line.trim_ascii_end();
        if !line.is_empty() {
            (self.on_line)(&String::from_utf8_lossy(line));
        }
        self.line.clear();
    }

    /// The log.
    pub fn finish(mut self) -> String {
        self.end_line();
        let dropped = self.total - self.head.len() - self.tail.len();
        if dropped > 0 {
            self.head.extend(format!("\n[{dropped} bytes left out]\n").bytes());
        }
        self.head.extend(self.tail);
        String::from_utf8_lossy(&self.head).into_owned()
    }
}

impl io::Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
