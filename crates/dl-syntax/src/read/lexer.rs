//! A stream of tokens from a pest grammar, which is run on one chunk of the text at a time.

use pest::RuleType;
use pest::iterators::Pairs;

use crate::{Diagnostic, Source};

/// Small enough for pest's queue to stay in the cache.
const CHUNK: usize = 1 << 12;

/// One of the grammars in `grammars/`.
pub(super) trait Grammar {
    type Rule: RuleType;

    /// The longest run of tokens at the start of `text`, as one pair.
    fn tokens(text: &str) -> Option<Pairs<'_, Self::Rule>>;

    fn is_comment(rule: Self::Rule) -> bool;

    /// Where no token matches: the length of something to skip, or the cause of the error if it is a special one.
    fn recover(_rest: &str) -> Result<usize, Option<&'static str>> {
        Err(None)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind<Rule> {
    Rule(Rule),
    /// A one-character token.
    Mark(u8),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a, Rule> {
    pub kind: Kind<Rule>,
    pub text: &'a str,
    pub offset: usize,
}

impl<Rule> Token<'_, Rule> {
    /// Whether this is the keyword, in any letter case.
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }
}

pub(super) struct Lexer<'a, G: Grammar> {
    text: &'a str,
    position: usize,
    /// The grammar has accepted the text up to here.
    accepted: usize,
    /// The pairs between `position` and `accepted`, last first.
    pairs: Vec<(G::Rule, usize, usize)>,
    peeked: Option<Token<'a, G::Rule>>,
    /// The last offset whose place was asked for, so that asking in rising order is linear.
    place: (usize, Source),
}

const START: Source = Source { file: 0, line: 1, column: 1 };

impl<'a, G: Grammar> Lexer<'a, G> {
    pub fn new(text: &'a str, position: usize) -> Self {
        Self { text, position, accepted: position, pairs: Vec::new(), peeked: None, place: (0, START) }
    }

    #[inline]
    pub fn next(&mut self) -> Result<Token<'a, G::Rule>, Diagnostic> {
        if let Some(token) = self.peeked.take() {
            return Ok(token);
        }
        loop {
            let gap_end = self.pairs.last().map_or(self.accepted, |&(_, start, _)| start);
            while self.position < gap_end {
                let offset = self.position;
                self.position += 1;
                let byte = self.text.as_bytes()[offset];
                if byte.is_ascii_graphic() {
                    return Ok(Token { kind: Kind::Mark(byte), text: &self.text[offset..=offset], offset });
                }
            }
            if let Some((rule, offset, end)) = self.pairs.pop() {
                self.position = end;
                if !G::is_comment(rule) {
                    return Ok(Token { kind: Kind::Rule(rule), text: &self.text[offset..end], offset });
                }
            } else if self.position == self.text.len() {
                return Ok(Token { kind: Kind::End, text: "", offset: self.text.trim_end().len() });
            } else {
                self.refill()?;
            }
        }
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Token<'a, G::Rule>, Diagnostic> {
        let token = self.next()?;
        self.peeked = Some(token);
        Ok(token)
    }

    /// Takes the next token if it is this mark.
    #[inline]
    pub fn accept(&mut self, mark: u8) -> Result<bool, Diagnostic> {
        let token = self.next()?;
        let found = token.kind == Kind::Mark(mark);
        self.peeked = (!found).then_some(token);
        Ok(found)
    }

    pub fn expect(&mut self, mark: u8) -> Result<(), Diagnostic> {
        let token = self.next()?;
        if token.kind == Kind::Mark(mark) { Ok(()) } else { Err(self.expected(&format!("`{}`", mark as char), token)) }
    }

    pub fn expect_end(&mut self) -> Result<(), Diagnostic> {
        let token = self.next()?;
        if token.kind == Kind::End { Ok(()) } else { Err(self.expected("the end of the input", token)) }
    }

    /// Accepts more text, or fails.
    fn refill(&mut self) -> Result<(), Diagnostic> {
        let (start, mut size) = (self.position, CHUNK);
        loop {
            let end = (start + size..self.text.len()).find(|&end| self.text.is_char_boundary(end));
            let run = G::tokens(&self.text[start..end.unwrap_or(self.text.len())]).and_then(|mut run| run.next());
            let run = run.expect("every grammar accepts the empty run");
            self.accepted = start + run.as_span().end();
            let spans = run.into_inner().map(|pair| (pair.as_rule(), pair.as_span()));
            self.pairs.extend(spans.map(|(rule, span)| (rule, start + span.start(), start + span.end())));
            if end.is_some() {
                self.drop_cut_token(start);
            }
            if self.accepted > start {
                self.pairs.reverse();
                return Ok(());
            }
            match G::recover(&self.text[start..]) {
                Ok(length) => {
                    (self.position, self.accepted) = (start + length, start + length);
                    return Ok(());
                }
                Err(_) if end.is_some() => size *= 4,
                Err(Some(cause)) => return Err(self.error(start, cause)),
                Err(None) => {
                    let found = self.text[start..].chars().next().unwrap_or_default();
                    return Err(self.error(start, format!("unexpected character `{}`", found.escape_debug())));
                }
            }
        }
    }

    /// The chunk's end may have cut the last token short, or left only the `-` of an arrow.
    fn drop_cut_token(&mut self, start: usize) {
        match self.pairs.last() {
            Some(&(_, begin, end)) if end == self.accepted => {
                self.accepted = begin;
                self.pairs.pop();
            }
            last => {
                let gap = last.map_or(start, |&(.., end)| end);
                self.accepted = gap + self.text[gap..self.accepted].trim_end_matches('-').len();
            }
        }
    }

    pub fn source(&mut self, offset: usize) -> Source {
        let (from, mut source) = if offset < self.place.0 { (0, START) } else { self.place };
        let mut passed = &self.text[from..offset];
        if let Some(last) = memchr::memrchr(b'\n', passed.as_bytes()) {
            source.line += memchr::memchr_iter(b'\n', passed.as_bytes()).count() as u32;
            source.column = 1;
            passed = &passed[last + 1..];
        }
        source.column += passed.chars().count() as u32;
        self.place = (offset, source);
        source
    }

    #[cold]
    pub fn error(&mut self, offset: usize, message: impl Into<String>) -> Diagnostic {
        let source = self.source(offset);
        Diagnostic::at("", source.line, source.column, message)
    }

    #[cold]
    pub fn expected(&mut self, what: &str, found: Token<'_, G::Rule>) -> Diagnostic {
        let shown = if found.kind == Kind::End { "the end of the input".to_owned() } else { quote(found.text) };
        self.error(found.offset, format!("expected {what}, found {shown}"))
    }
}

/// The start of a token, for a message.
pub(super) fn quote(text: &str) -> String {
    let shown: String = text.chars().take_while(|c| !c.is_control()).take(60).collect();
    format!("`{shown}{}`", if shown.len() < text.len() { "…" } else { "" })
}
