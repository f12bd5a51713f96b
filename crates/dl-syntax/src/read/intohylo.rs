//! InToHyLo: between `begin` and `end`, formulas to satisfy together, separated by `;`.

use pest::Parser;
use pest::iterators::Pairs;

use super::formula::{Connective, Formula, Prefix};
use super::lexer::{Grammar, Kind, Lexer, Token};
use crate::{Concept, ConceptId, Diagnostic, Document, Query, Role, Terms};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/intohylo.pest"]
struct InToHyLo;

impl Grammar for InToHyLo {
    type Rule = Rule;

    fn tokens(text: &str) -> Option<Pairs<'_, Rule>> {
        Self::parse(Rule::tokens, text).ok()
    }

    fn is_comment(rule: Rule) -> bool {
        rule == Rule::comment
    }
}

const WORD: Kind<Rule> = Kind::Rule(Rule::word);

pub(super) fn read(text: &str, document: &mut Document) -> Result<(), Diagnostic> {
    let mut lexer = Lexer::<InToHyLo>::new(text, 0);
    let first = lexer.peek()?;
    if first.kind == Kind::End {
        return Ok(());
    }
    let framed = first.is("begin");
    if framed {
        lexer.next()?;
    }
    let is_last = |token: Token<'_, Rule>| if framed { token.is("end") } else { token.kind == Kind::End };
    let start = lexer.peek()?.offset;
    let source = lexer.source(start);
    let mut conjuncts = Vec::new();
    loop {
        conjuncts.push(formula(&mut lexer, Formula::new(&mut document.kb.terms))?);
        if !lexer.accept(b';')? || is_last(lexer.peek()?) {
            break;
        }
    }
    let last = lexer.next()?;
    if !is_last(last) {
        let what = if framed { "`&`, `|`, `->`, `<->`, `;` or `end`" } else { "`&`, `|`, `->`, `<->` or `;`" };
        return Err(lexer.expected(what, last));
    }
    document.queries.push((Query::Satisfiable(document.kb.terms.and(conjuncts)), source));
    lexer.expect_end()
}

fn formula(lexer: &mut Lexer<'_, InToHyLo>, mut formula: Formula<'_>) -> Result<ConceptId, Diagnostic> {
    loop {
        let atom = operand(lexer, &mut formula)?;
        formula.atom(atom);
        let connective = loop {
            let token = lexer.peek()?;
            match token.kind {
                Kind::Mark(b')') if formula.close() => drop(lexer.next()),
                Kind::Mark(b')') => return Err(lexer.error(token.offset, "this `)` closes no bracket")),
                Kind::Mark(b'&' | b'^') => break Connective::And,
                Kind::Mark(b'|') => break Connective::Or,
                WORD if token.is("v") => break Connective::Or,
                Kind::Rule(Rule::arrow) if token.text.starts_with('-') => break Connective::Implies,
                Kind::Rule(Rule::arrow) => break Connective::Iff,
                _ => return formula.finish().ok_or_else(|| lexer.expected("`&`, `|`, `->`, `<->` or `)`", token)),
            }
        };
        lexer.next()?;
        formula.infix(connective);
    }
}

/// Reads brackets and prefixes up to an atom.
fn operand(lexer: &mut Lexer<'_, InToHyLo>, formula: &mut Formula<'_>) -> Result<ConceptId, Diagnostic> {
    loop {
        let token = lexer.next()?;
        let prefix = match token.kind {
            Kind::Mark(b'(') => {
                formula.open();
                continue;
            }
            Kind::Mark(b'~' | b'-' | b'!') => Prefix::Not,
            Kind::Mark(b'@') => {
                let name = lexer.next()?;
                Prefix::At(nominal(name, formula.terms).ok_or_else(|| lexer.expected("a nominal, like `n1`", name))?)
            }
            Kind::Rule(Rule::modality) => modality(token.text, formula.terms),
            WORD if token.is("true") => return Ok(ConceptId::TOP),
            WORD if token.is("false") => return Ok(ConceptId::BOTTOM),
            WORD if token.text == "A" && starts_formula(lexer.peek()?) => Prefix::Box(Role::TOP),
            WORD if token.text == "E" && starts_formula(lexer.peek()?) => Prefix::Diamond(Role::TOP),
            WORD if starts_formula(token) => match nominal(token, formula.terms) {
                Some(nominal) if lexer.accept(b':')? => Prefix::At(nominal),
                Some(nominal) => return Ok(nominal),
                None => return Ok(formula.terms.named(token.text)),
            },
            _ => return Err(lexer.expected("a formula", token)),
        };
        formula.prefix(prefix);
    }
}

fn starts_formula(token: Token<'_, Rule>) -> bool {
    match token.kind {
        WORD => !(token.is("v") || token.is("begin") || token.is("end")),
        kind => matches!(kind, Kind::Mark(b'(' | b'~' | b'-' | b'!' | b'@') | Kind::Rule(Rule::modality)),
    }
}

fn nominal(token: Token<'_, Rule>, terms: &mut Terms) -> Option<ConceptId> {
    token.text.strip_prefix(['n', 'N']).filter(|number| number.parse::<u64>().is_ok())?;
    let individual = terms.individuals.intern(token.text);
    Some(terms.add(Concept::Nominal(individual)))
}

fn modality(text: &str, terms: &mut Terms) -> Prefix {
    let relation = text[1..text.len() - 1].trim_ascii();
    let role = match relation.strip_prefix('-') {
        Some(name) => terms.role(name).inverse(),
        None => terms.role(if relation.is_empty() { "r1" } else { relation }),
    };
    if text.starts_with('[') { Prefix::Box(role) } else { Prefix::Diamond(role) }
}
