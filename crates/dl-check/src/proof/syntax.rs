//! The words of a proof. docs/proofs.md has the grammar.

use dl_syntax::{Literal as Value, LiteralId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::condition::{Condition, Fault};
use super::language::{Action, Bound, Class, Classes, Count, Literal, Node, Premise, Property, Sort, Term};

/// Numbers stay below this, so that sums of their products fit in 128 bits.
pub const NUMBER_LIMIT: u64 = 1 << 40;

/// What the labels of a proof stand for, in the order of their declarations.
pub struct Labels<'a> {
    classes: Vec<Class>,
    properties: Vec<Property>,
    constants: Vec<Term>,
    literals: FxHashMap<&'a Value, LiteralId>,
    pub steps: usize,
}

fn expected(what: &str, found: &str) -> Fault {
    let found: String = found.chars().take(40).collect();
    Fault::Damaged(format!("expected {what}, found `{}`", found.escape_debug()))
}

pub fn number(word: &str) -> Result<u64, Fault> {
    word.parse().ok().filter(|&n| n < NUMBER_LIMIT).ok_or_else(|| expected("a number below 2^40", word))
}

/// The position that a label such as `c7` names, of the `count` that are declared. Labels count from 1.
pub fn position(word: &str, letter: char, count: usize) -> Result<usize, Fault> {
    let position = word.strip_prefix(letter).and_then(|digits| digits.parse::<usize>().ok()?.checked_sub(1));
    position.filter(|&position| position < count).ok_or_else(|| expected(&format!("an earlier label {letter}N"), word))
}

pub fn is_next(word: &str, letter: char, count: usize) -> Result<(), Fault> {
    let is_next = position(word, letter, count + 1).is_ok_and(|position| position == count);
    if is_next { Ok(()) } else { Err(expected(&format!("the label {letter}{}", count + 1), word)) }
}

fn each<T>(words: &[&str], read: impl Fn(&str) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
    words.iter().map(|word| read(word)).collect()
}

fn unsigned(word: &str) -> (bool, &str) {
    word.strip_prefix('-').map_or((true, word), |rest| (false, rest))
}

impl<'a> Labels<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        let literals = (0..terms.literal_count()).map(LiteralId::from).map(|id| (&terms[id], id)).collect();
        Self { classes: Vec::new(), properties: Vec::new(), constants: Vec::new(), literals, steps: 0 }
    }

    /// `LABEL KIND REST`, where the label is the next one of its letter.
    pub fn declare(&mut self, classes: &mut Classes, label: &str, kind: &str, rest: &str) -> Result<(), Fault> {
        let terms = classes.terms;
        let is_quoted = rest.starts_with('"');
        let strings = serde_json::Deserializer::from_str(if is_quoted { rest } else { "" }).into_iter::<String>();
        let strings = strings.collect::<Result<Vec<_>, _>>().map_err(|_| expected("quoted text", rest))?;
        let words = if is_quoted { Vec::new() } else { Vec::from_iter(rest.split_ascii_whitespace()) };
        let missing = || {
            Fault::Invalid(format!("the input has no {kind} {}", rest.escape_debug().to_string().replace("\\\"", "\"")))
        };
        let value = |parts: &[String]| {
            let language = Some(parts[2].clone()).filter(|tag| !tag.is_empty());
            let value = Value { lexical: parts[0].clone(), datatype: parts[1].clone(), language };
            self.literals.get(&value).copied().ok_or_else(missing)
        };
        let node = match (kind, &strings[..], &words[..]) {
            ("role" | "property", [name], _) => {
                is_next(label, 'r', self.properties.len())?;
                let role = || Some(dl_syntax::Role::from(terms.roles.get(name)?).into());
                let property = if kind == "role" { role() } else { terms.data_properties.get(name).map(Into::into) };
                self.properties.push(property.ok_or_else(missing)?);
                return Ok(());
            }
            ("individual", [_], _) | ("literal", [_, _, _], _) => {
                is_next(label, 'a', self.constants.len())?;
                let individual = || terms.individuals.get(&strings[0]).map(Term::Individual).ok_or_else(missing);
                let constant = if kind == "literal" { Term::Value(value(&strings)?) } else { individual()? };
                self.constants.push(constant);
                return Ok(());
            }
            ("class", [name], _) => Node::Name(terms.classes.get(name).ok_or_else(missing)?),
            ("datatype", [iri, facets @ ..], _) if facets.len() % 4 == 0 => {
                let facets = facets.chunks(4).map(|facet| Ok((facet[0].clone(), value(&facet[1..])?)));
                Node::Datatype(iri.clone(), facets.collect::<Result<_, Fault>>()?)
            }
            ("and", [], operands) => Node::And(each(operands, |word| self.class(word))?.into()),
            ("min", _, [n, r, c]) => Node::AtLeast(number(n)?, self.property(r)?, self.class(c)?),
            ("self", _, [r]) => Node::HasSelf(self.property(r)?),
            ("closure", _, [r, c]) => Node::Closure(self.property(r)?, self.class(c)?),
            ("named", [], []) => Node::Named,
            ("one", _, [a]) => {
                Condition::NominalIsConstant.require(!self.term(a)?.is_variable())?;
                Node::Nominal(self.term(a)?)
            }
            _ => return Err(expected("a declaration or a step", &format!("{label} {kind} {rest}"))),
        };
        is_next(label, 'c', self.classes.len())?;
        self.classes.push(classes.add(node));
        Ok(())
    }

    pub fn class(&self, word: &str) -> Result<Class, Fault> {
        let (positive, word) = unsigned(word);
        Ok(self.classes[position(word, 'c', self.classes.len())?].signed(positive))
    }

    fn property(&self, word: &str) -> Result<Property, Fault> {
        let name = word.strip_suffix('\'');
        let property = self.properties[position(name.unwrap_or(word), 'r', self.properties.len())?];
        Ok(if name.is_some() { property.converse() } else { property })
    }

    fn term(&self, word: &str) -> Result<Term, Fault> {
        let number = || word[1..].parse().map_err(|_| expected("a term", word));
        Ok(match word.as_bytes().first() {
            Some(b'x') => Term::Variable(Sort::Element, number()?),
            Some(b'v') => Term::Variable(Sort::Value, number()?),
            Some(b'k') => Term::Arbitrary(Sort::Element, number()?),
            Some(b'w') => Term::Arbitrary(Sort::Value, number()?),
            _ => self.constants[position(word, 'a', self.constants.len())?],
        })
    }

    /// `C(t)`, as the class and the term.
    fn member(&self, word: &str) -> Result<(Class, Term), Fault> {
        let parts = word.strip_suffix(')').and_then(|word| word.split_once('('));
        let (class, term) = parts.ok_or_else(|| expected("a literal", word))?;
        Ok((self.class(class)?, self.term(term)?))
    }

    pub fn literal(&self, word: &str) -> Result<Literal, Fault> {
        let (positive, atom) = unsigned(word);
        if let Some((s, t)) = atom.split_once('=') {
            return Ok(Literal::same(self.term(s)?, self.term(t)?).signed(positive));
        }
        match atom
            .strip_suffix(')')
            .and_then(|atom| atom.split_once('('))
            .and_then(|(r, pair)| Some((r, pair.split_once(',')?)))
        {
            Some((r, (s, t))) => Ok(Literal::related(self.property(r)?, self.term(s)?, self.term(t)?).signed(positive)),
            None => self.member(word).map(|(class, term)| class.at(term)),
        }
    }

    pub fn literals(&self, words: &[&str]) -> Result<Vec<Literal>, Fault> {
        each(words, |word| self.literal(word))
    }

    pub fn premise(&self, words: &[&str]) -> Result<Premise, Fault> {
        Ok(match words {
            ["use", step, terms @ ..] => Premise::Use(position(step, 's', self.steps)?, each(terms, |t| self.term(t))?),
            ["part", whole, part, t] => Premise::Part(self.class(whole)?, self.class(part)?, self.term(t)?),
            ["whole", whole, t] => Premise::Whole(self.class(whole)?, self.term(t)?),
            ["edge", class, s, t] => Premise::Edge(self.class(class)?, self.term(s)?, self.term(t)?),
            ["equal", from, to] => Premise::Equal(self.literal(from)?, self.literal(to)?),
            ["data", literals @ ..] => Premise::Data(self.literals(literals)?),
            _ => return Err(expected("a rule and its arguments", &words.join(" "))),
        })
    }

    pub fn action(&self, words: &[&str]) -> Result<Action, Fault> {
        Ok(match words {
            ["witness", class, s, y] => Action::Witness(self.class(class)?, self.term(s)?, self.term(y)?),
            ["if", literal] => Action::If(self.literal(literal)?),
            ["among", n, y, literals @ ..] => Action::Among(number(n)?, self.term(y)?, self.literals(literals)?),
            ["else"] => Action::Else,
            ["tally"] => Action::Tally,
            ["count", y, rest @ ..] => {
                let mut lists = rest.splitn(3, |&word| word == "/");
                let [bounds, apart, besides] = [(); 3].map(|()| lists.next().unwrap_or_default());
                let bounds = each(bounds, |word| {
                    let (weight, bound) = word.split_once('*').ok_or_else(|| expected("a weighted bound", word))?;
                    let bound = match bound.strip_prefix('#') {
                        Some(n) => Bound::Assumed(number(n)?.try_into().unwrap_or(usize::MAX)),
                        None => self.member(bound).map(|(class, s)| Bound::Restriction(class, s))?,
                    };
                    Ok((number(weight)?, bound))
                })?;
                if FxHashSet::from_iter(bounds.iter().map(|&(_, bound)| bound)).len() < bounds.len() {
                    return Err(Fault::Damaged("a count has a bound twice".into()));
                }
                let (apart, besides) = (each(apart, |t| self.term(t))?, each(besides, |t| self.term(t))?);
                Action::Count(Box::new(Count { witness: self.term(y)?, bounds, apart, besides }))
            }
            _ => Action::Propagate(self.premise(words)?),
        })
    }
}
