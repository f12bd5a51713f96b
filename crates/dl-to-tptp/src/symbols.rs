//! The user's names as TPTP symbols.
//!
//! A symbol is a letter for the kind of entity, an underscore, and the local name. Symbols of our own never have
//! an underscore in second place, so they collide with none of these.

use dl_syntax::Names;
use rustc_hash::{FxHashMap, FxHashSet};

/// Longer names are cut, as each is written many times.
const MAX_LENGTH: usize = 100;

/// Distinct symbols for the names of one kind, by index.
pub(crate) struct Symbols {
    symbols: Vec<String>,
    used: Vec<bool>,
}

impl Symbols {
    /// A symbol depends only on the names that are known, not on the axioms that a step keeps.
    pub(crate) fn new<Id: Copy + From<usize> + Into<usize>>(prefix: char, names: &Names<Id>) -> Self {
        let (mut symbols, mut plain, mut escaped) = (Vec::with_capacity(names.len()), Vec::new(), Vec::new());
        let mut are_whole = true;
        for id in names.ids() {
            let local = names.local_name(id);
            let mut symbol = String::with_capacity(2 + local.len().min(MAX_LENGTH));
            symbol.extend([prefix, '_']);
            push_word(&mut symbol, local);
            are_whole &= symbol[2..] == *names.name(id);
            if symbol[2..] == *local { &mut plain } else { &mut escaped }.push(symbols.len());
            symbols.push(symbol);
        }
        if !are_whole {
            // Names that need no escaping choose first.
            number_repeats(&mut symbols, plain.into_iter().chain(escaped));
        }
        Self { used: vec![false; symbols.len()], symbols }
    }

    /// The symbol, which now counts as used.
    pub(crate) fn get(&mut self, id: impl Into<usize>) -> &str {
        let index = id.into();
        self.used[index] = true;
        &self.symbols[index]
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = (usize, &str)> {
        self.symbols.iter().map(String::as_str).enumerate().filter(|&(index, _)| self.used[index])
    }

    /// A comment line for each used symbol that does not show its whole name.
    pub(crate) fn glossary<Id: Copy + From<usize> + Into<usize>>(&self, names: &Names<Id>, out: &mut String) {
        for (index, symbol) in self.used() {
            let id = Id::from(index);
            if symbol[2..] != *names.name(id) && !names.is_fresh(id) {
                put!(out, "% {symbol} is {}", comment(names.name(id)));
                names.label(id).into_iter().for_each(|label| put!(out, " ({})", comment(label)));
                out.push('\n');
            }
        }
    }
}

/// Makes the symbols distinct. Of equal ones, the first in this order stays as it is.
fn number_repeats(symbols: &mut [String], order: impl Iterator<Item = usize>) {
    let mut taken = FxHashSet::with_capacity_and_hasher(symbols.len(), Default::default());
    let repeats: Vec<_> = order.filter(|&i| !taken.insert(symbols[i].as_str())).collect();
    let mut numbers: FxHashMap<&str, usize> = FxHashMap::default();
    // The last underscore tells stem from number, so the new symbols differ from each other.
    let numbered: Vec<_> = (repeats.iter().map(|&i| symbols[i].as_str()))
        .map(|stem| {
            let number = numbers.entry(stem).or_insert(1);
            loop {
                *number += 1;
                let symbol = format!("{stem}_{number}");
                if !taken.contains(symbol.as_str()) {
                    return symbol;
                }
            }
        })
        .collect();
    repeats.into_iter().zip(numbered).for_each(|(i, symbol)| symbols[i] = symbol);
}

/// The text in letters, digits and underscores.
pub(crate) fn word(text: &str) -> String {
    let mut word = String::new();
    push_word(&mut word, text);
    word
}

fn push_word(word: &mut String, text: &str) {
    for c in text.chars().take(MAX_LENGTH) {
        match c {
            _ if c.is_ascii_alphanumeric() => word.push(c),
            _ if c.is_ascii() => word.push('_'),
            _ => put!(word, "u{:04x}", u32::from(c)),
        }
    }
}

/// The text in printable ASCII, which is all that a TPTP comment may hold.
pub(crate) fn comment(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if matches!(c, ' '..='~') { safe.push(c) } else { safe.extend(c.escape_default()) }
    }
    safe
}
