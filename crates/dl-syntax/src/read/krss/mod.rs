//! KRSS, in the DL'98, FaCT and Racer dialects. This file reads names and the other atoms.

mod concept;
mod concrete;
mod form;
mod role;

use std::borrow::Cow;

use indexmap::IndexMap;
use pest::Parser;
use pest::iterators::Pairs;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::lexer::{Grammar, Kind, Lexer, quote};
use super::{ReadOptions, assume_unique_names};
use crate::{
    Axiom, ConceptId, DataPropertyId, Diagnostic, Document, IndividualId, Query, Role, Source, Statement, Terms,
};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/krss.pest"]
struct Krss;

impl Grammar for Krss {
    type Rule = Rule;

    fn tokens(text: &str) -> Option<Pairs<'_, Rule>> {
        Self::parse(Rule::tokens, text).ok()
    }

    fn is_comment(rule: Rule) -> bool {
        rule == Rule::comment
    }

    fn recover(rest: &str) -> Result<usize, Option<&'static str>> {
        match rest.as_bytes() {
            [b'#', b'|', ..] => block_comment(rest.as_bytes()).ok_or(Some("expected `|#` to end this comment")),
            [b'|', ..] => Err(Some("expected a `|` to end this name, before any tab or line break")),
            [b'"', ..] => Err(Some("expected a `\"` to end this string")),
            _ => Err(None),
        }
    }
}

/// The length of the `#| |#` comment at the start of `text`. Such comments nest.
fn block_comment(text: &[u8]) -> Option<usize> {
    let (mut offset, mut depth) = (2, 1usize);
    while depth > 0 {
        (offset, depth) = match text.get(offset..offset + 2)? {
            b"#|" => (offset + 2, depth + 1),
            b"|#" => (offset + 2, depth - 1),
            _ => (offset + 1, depth),
        };
    }
    Some(offset)
}

type Token<'a> = super::lexer::Token<'a, Rule>;
type Result<T, E = Diagnostic> = std::result::Result<T, E>;

const MAX_WARNINGS: usize = 20;
const SYMBOL: Kind<Rule> = Kind::Rule(Rule::symbol);
const OPEN: Kind<Rule> = Kind::Mark(b'(');

struct Reader<'a> {
    lexer: Lexer<'a, Krss>,
    terms: &'a mut Terms,
    case_sensitive: bool,
    unique_names: bool,
    /// In a file, `:x` is a keyword and `#x` Lisp syntax. In a lone concept they may be OWL names.
    in_file: bool,
    /// The place of the form being read.
    source: Source,
    statements: Vec<Statement>,
    queries: Vec<(Query, Source)>,
    warnings: Vec<Diagnostic>,
    /// The attributes that a form has defined, and not merely used.
    defined_attributes: FxHashSet<DataPropertyId>,
    /// The members of each group of `define-disjoint-primitive-concept`, and the place of the first.
    groups: IndexMap<String, (Vec<ConceptId>, Source), FxBuildHasher>,
    /// Roles with the parent `top`, as spelt. That says nothing, unless the file turns out to have such a role.
    below_top: Vec<(Role, String, Source)>,
    /// The last name read, after folding.
    name: String,
    stacks: concept::Stacks,
}

pub(super) fn read(text: &str, options: &ReadOptions, document: &mut Document) -> Result<()> {
    let mut reader = Reader::new(text, &mut document.kb.terms, options, true);
    reader.forms()?;
    reader.check_attributes()?;
    let Reader { statements, queries, warnings, unique_names, .. } = reader;
    (document.kb.statements, document.queries, document.warnings) = (statements, queries, warnings);
    document.unique_names = unique_names;
    if unique_names {
        assume_unique_names(&mut document.kb);
    }
    Ok(())
}

pub(super) fn read_concept(text: &str, terms: &mut Terms, options: &ReadOptions) -> Result<ConceptId> {
    let mut reader = Reader::new(text, terms, options, false);
    let concept = reader.concept()?;
    reader.lexer.expect_end()?;
    Ok(concept)
}

/// A keyword in lower case, as the readers match it.
fn keyword(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte.is_ascii_uppercase()) { text.to_ascii_lowercase().into() } else { text.into() }
}

/// As in Lisp, a letter folds only if that gives one letter: ß stays, so `maße` and `masse` differ.
fn fold(letter: char) -> char {
    let mut upper = letter.to_uppercase();
    if upper.len() == 1 { upper.next().unwrap_or(letter) } else { letter }
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, terms: &'a mut Terms, options: &ReadOptions, in_file: bool) -> Self {
        Self {
            lexer: Lexer::new(text, 0),
            terms,
            case_sensitive: options.case_sensitive,
            unique_names: options.unique_names,
            in_file,
            source: Source::default(),
            statements: Vec::new(),
            queries: Vec::new(),
            warnings: Vec::new(),
            defined_attributes: FxHashSet::default(),
            groups: IndexMap::default(),
            below_top: Vec::new(),
            name: String::new(),
            stacks: concept::Stacks::default(),
        }
    }

    fn state(&mut self, axiom: Axiom) {
        self.statements.push(Statement { axiom, source: self.source });
    }

    /// Warns of the form being read, unless there has been enough of that.
    fn warn(&mut self, message: String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Diagnostic::at("", self.source.line, self.source.column, message));
        }
    }

    /// Puts the name that `token` spells into `self.name`.
    fn spell(&mut self, token: Token<'_>, what: &str) -> Result<()> {
        let is_lisp = token.text.starts_with(['\'', '`', ',']) || self.in_file && token.text.starts_with([':', '#']);
        if token.kind != SYMBOL || is_lisp || token.text == "||" {
            return Err(self.lexer.expected(what, token));
        }
        self.name.clear();
        if token.text.bytes().all(|byte| byte < b'|' && byte != b'\\') {
            self.name.push_str(token.text);
            if !self.case_sensitive {
                self.name.make_ascii_uppercase();
            }
            return Ok(());
        }
        let (mut letters, mut barred) = (token.text.chars(), false);
        while let Some(letter) = letters.next() {
            match letter {
                '|' => barred = !barred,
                '\\' => self.name.extend(letters.next()),
                _ => self.name.push(if barred || self.case_sensitive { letter } else { fold(letter) }),
            }
        }
        Ok(())
    }

    fn next_name(&mut self, what: &str) -> Result<()> {
        let token = self.lexer.next()?;
        self.spell(token, what)
    }

    fn individual(&mut self) -> Result<IndividualId> {
        self.next_name("an individual")?;
        Ok(self.terms.individuals.intern(&self.name))
    }

    /// The symbol after an opening bracket.
    fn head(&mut self, what: &str) -> Result<Token<'a>> {
        let token = self.lexer.next()?;
        if token.kind == SYMBOL { Ok(token) } else { Err(self.lexer.expected(what, token)) }
    }

    fn boolean(&mut self) -> Result<bool> {
        let token = self.lexer.next()?;
        if token.is("t") || token.is("nil") {
            Ok(token.is("t"))
        } else {
            Err(self.lexer.expected("`t` or `nil`", token))
        }
    }

    /// Takes the next token if it is `nil`.
    fn nil(&mut self) -> Result<bool> {
        let found = self.lexer.peek()?.is("nil");
        if found {
            self.lexer.next()?;
        }
        Ok(found)
    }

    fn at_close(&mut self) -> Result<bool> {
        Ok(self.lexer.peek()?.kind == Kind::Mark(b')'))
    }

    /// Items up to a closing bracket, which is left.
    fn items<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_close()? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list in brackets, `nil`, or one item.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.nil()? {
            return Ok(Vec::new());
        }
        if !self.lexer.accept(b'(')? {
            return Ok(vec![item(self)?]);
        }
        let items = self.items(item)?;
        self.lexer.expect(b')')?;
        Ok(items)
    }

    /// The error for a keyword that is none of `known`.
    fn unknown(&mut self, what: &str, token: Token<'_>, known: &[&str]) -> Diagnostic {
        let word: String = keyword(token.text).chars().take(60).collect();
        let nearest = known.iter().map(|known| (strsim::damerau_levenshtein(&word, known), known)).min();
        let hint = match nearest {
            Some((distance, near)) if distance <= 1 + word.len() / 6 => format!("did you mean `{near}`?"),
            _ => format!("expected one of {}", known.join(", ")),
        };
        self.lexer.error(token.offset, format!("unknown {what} {}; {hint}", quote(token.text)))
    }
}
