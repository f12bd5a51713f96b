//! Byte offsets to lines and columns.

use dl_syntax::Source;

/// A cursor in a text. It is linear over all calls as long as the offsets rise.
pub(crate) struct Positions<'a> {
    text: &'a [u8],
    offset: usize,
    source: Source,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str, file: u32) -> Self {
        Self { text: text.as_bytes(), offset: 0, source: Source { file, line: 1, column: 1 } }
    }

    pub fn at(&mut self, offset: usize) -> Source {
        let offset = offset.min(self.text.len());
        if offset < self.offset {
            (self.offset, self.source.line, self.source.column) = (0, 1, 1);
        }
        let mut passed = &self.text[self.offset..offset];
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            self.source.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            self.source.column = 1;
            passed = &passed[last + 1..];
        }
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        self.source.column += passed.iter().filter(|&&byte| !is_continuation(byte)).count() as u32;
        self.offset = offset;
        self.source
    }
}

/// A piece of the input for a message: one line, of bounded length.
pub(crate) fn excerpt(text: &str) -> String {
    const LIMIT: usize = 160;
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut shown: String = chars.by_ref().take(LIMIT).collect();
    shown.extend(chars.next().map(|_| '…'));
    shown
}
