//! Benchmark files of the Logics Workbench: a title, `begin`, numbered formulas to prove, `end`.

use pest::Parser;
use pest::iterators::Pairs;

use super::formula::{Connective, Formula, Prefix};
use super::lexer::{Grammar, Kind, Lexer, Token};
use super::no_such_query;
use crate::{ConceptId, Diagnostic, Document, Query};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/lwb.pest"]
struct Lwb;

impl Grammar for Lwb {
    type Rule = Rule;

    fn tokens(text: &str) -> Option<Pairs<'_, Rule>> {
        Self::parse(Rule::tokens, text).ok()
    }

    fn is_comment(rule: Rule) -> bool {
        rule == Rule::comment
    }
}

const WORD: Kind<Rule> = Kind::Rule(Rule::word);
const LABEL: &str = "the next formula's number or `end`";

pub(super) fn read(text: &str, index: Option<usize>, document: &mut Document) -> Result<(), Diagnostic> {
    if text.trim_start().is_empty() {
        return Ok(());
    }
    let body = after_begin(text).ok_or_else(|| Diagnostic::at("", 1, 1, "expected a line that starts with `begin`"))?;
    let mut lexer = Lexer::<Lwb>::new(text, index.map_or(Ok(body), |index| label_offset(text, body, index))?);
    loop {
        let label = lexer.next()?;
        if label.is("end") && !document.queries.is_empty() {
            return lexer.expect_end();
        }
        if !is_number(label) {
            return Err(lexer.expected(if document.queries.is_empty() { "a formula's number" } else { LABEL }, label));
        }
        lexer.expect(b':')?;
        if index.is_some() && !document.queries.is_empty() {
            return Ok(());
        }
        let source = lexer.source(label.offset);
        let theorem = formula(&mut lexer, Formula::new(&mut document.kb.terms))?;
        document.queries.push((Query::Satisfiable(document.kb.terms.not(theorem)), source));
    }
}

fn is_number(token: Token<'_, Rule>) -> bool {
    token.kind == WORD && token.text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The title is free text, so it is not tokenised.
fn after_begin(text: &str) -> Option<usize> {
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        if line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("begin")) {
            return Some(offset + line.len() - line.trim_start().len() + "begin".len());
        }
        offset += line.len();
    }
    None
}

/// Where the `index`-th formula's number starts. Outside comments, only such a number is followed by a colon.
fn label_offset(text: &str, body: usize, index: usize) -> Result<usize, Diagnostic> {
    let (bytes, mut offset, mut count) = (text.as_bytes(), body, 0);
    while let Some(distance) = memchr::memchr2(b':', b'#', &bytes[offset..]) {
        offset += distance;
        if bytes[offset] == b'#' {
            offset += memchr::memchr(b'\n', &bytes[offset..]).unwrap_or(bytes.len() - offset);
            continue;
        }
        count += 1;
        if count == index {
            return Ok(text[..offset].trim_end().trim_end_matches(char::is_alphanumeric).len());
        }
        offset += 1;
    }
    Err(no_such_query(index, count))
}

fn formula(lexer: &mut Lexer<'_, Lwb>, mut formula: Formula<'_>) -> Result<ConceptId, Diagnostic> {
    let role = formula.terms.role("r");
    loop {
        let atom = loop {
            let token = lexer.next()?;
            match token.kind {
                Kind::Mark(b'(') => formula.open(),
                Kind::Mark(b'~') => formula.prefix(Prefix::Not),
                WORD if token.is("box") => formula.prefix(Prefix::Box(role)),
                WORD if token.is("dia") => formula.prefix(Prefix::Diamond(role)),
                WORD if token.is("true") => break ConceptId::TOP,
                WORD if token.is("false") => break ConceptId::BOTTOM,
                WORD if !(token.is("v") || token.is("end") || is_number(token)) => {
                    break formula.terms.named(token.text);
                }
                _ => return Err(lexer.expected("a formula", token)),
            }
        };
        formula.atom(atom);
        let connective = loop {
            let token = lexer.peek()?;
            match token.kind {
                Kind::Mark(b')') if formula.close() => drop(lexer.next()),
                Kind::Mark(b')') => return Err(lexer.error(token.offset, "this `)` closes no bracket")),
                Kind::Mark(b'&') => break Connective::And,
                WORD if token.is("v") => break Connective::Or,
                Kind::Rule(Rule::arrow) if token.text == "->" => break Connective::Implies,
                Kind::Rule(Rule::arrow) => break Connective::Iff,
                _ => {
                    return match formula.finish() {
                        Some(whole) if token.is("end") || is_number(token) => Ok(whole),
                        Some(_) => Err(lexer.expected(&format!("`&`, `v`, `->`, `<->`, {LABEL}"), token)),
                        None => Err(lexer.expected("`&`, `v`, `->`, `<->` or `)`", token)),
                    };
                }
            }
        };
        lexer.next()?;
        formula.infix(connective);
    }
}
