//! The formulas of any encoding, printed as SMT-LIB 2.6 in the logic UF.
//!
//! The encodings state one `fof` a line, whose formula is unitary, and each bracket of which holds one kind of
//! connective. SMT-LIB gets the same formulas over the same symbols, none of which is a word of its own.

use rustc_hash::FxHashSet;

const SORT: &str = "Element";

/// Where a connective's name goes. It is known only once the first operand has been printed.
struct Bracket {
    at: usize,
    connective: &'static str,
}

/// What is still open around the current place.
enum Open {
    /// A negation or quantifier, which ends with its operand.
    Prefix,
    /// A position in the list of brackets.
    Bracket(usize),
}

#[derive(Default)]
struct Printer<'a> {
    declared: FxHashSet<&'a str>,
    declarations: String,
    assertions: String,
    /// The current formula, without its opening brackets.
    draft: String,
    brackets: Vec<Bracket>,
}

/// A whole script. Its answer is `sat` exactly when the formulas, with any conjecture negated, have a model.
pub(crate) fn script(formulas: &str) -> String {
    let mut printer = Printer::default();
    for line in formulas.lines() {
        let Some(annotated) = line.strip_prefix("fof(").and_then(|line| line.strip_suffix(").")) else {
            assert!(line.is_empty() || line.starts_with('%'), "an encoding writes formulas and comments");
            put!(printer.assertions, "{}\n", line.replacen('%', ";", 1));
            continue;
        };
        let mut fields = annotated.splitn(3, ", ");
        let [name, role, formula] = [(); 3].map(|()| fields.next().expect("a formula has a name and a role"));
        printer.assert(formula, role == "conjecture");
        put!(printer.assertions, " ; {name}\n");
    }
    let Printer { declarations, assertions, .. } = printer;
    format!("(set-logic UF)\n(declare-sort {SORT} 0)\n{declarations}\n{assertions}\n(check-sat)\n")
}

impl<'a> Printer<'a> {
    fn assert(&mut self, formula: &'a str, negated: bool) {
        self.draft(formula);
        self.assertions += if negated { "(assert (not " } else { "(assert " };
        let mut copied = 0;
        for Bracket { at, connective } in self.brackets.drain(..) {
            self.assertions.extend([&self.draft[copied..at], connective]);
            copied = at;
        }
        self.assertions.extend([&self.draft[copied..], if negated { "))" } else { ")" }]);
        self.draft.clear();
    }

    fn draft(&mut self, mut rest: &'a str) {
        let mut open = Vec::new();
        while let Some(first) = rest.bytes().next() {
            match first {
                b'~' => {
                    self.draft += "(not ";
                    open.push(Open::Prefix);
                    rest = &rest[1..];
                }
                b'!' | b'?' => {
                    let (variables, body) = rest[2..].split_once("]: ").expect("a quantifier has a body");
                    self.draft += if first == b'!' { "(forall (" } else { "(exists (" };
                    variables.split(',').for_each(|variable| self.draft.extend(["(", variable, " ", SORT, ")"]));
                    self.draft += ") ";
                    open.push(Open::Prefix);
                    rest = body;
                }
                b'(' => {
                    open.push(Open::Bracket(self.brackets.len()));
                    self.brackets.push(Bracket { at: self.draft.len(), connective: "" });
                    rest = &rest[1..];
                }
                b' ' => {
                    let (symbol, operand) = rest[1..].split_once(' ').expect("a connective has a second operand");
                    let Some(&Open::Bracket(index)) = open.last() else { unreachable!("a formula is unitary") };
                    self.brackets[index].connective = match symbol {
                        "&" => "(and ",
                        "|" | "<=" => "(or ",
                        "=>" => "(=> ",
                        "<=>" => "(= ",
                        _ => unreachable!("no encoding uses the connective {symbol}"),
                    };
                    self.draft.push(' ');
                    if symbol == "<=" {
                        self.draft += "(not ";
                        open.push(Open::Prefix);
                    }
                    rest = operand;
                }
                _ => {
                    if first == b')' {
                        let Some(Open::Bracket(index)) = open.pop() else { unreachable!("brackets match") };
                        self.draft.extend((!self.brackets[index].connective.is_empty()).then_some(')'));
                        rest = &rest[1..];
                    } else {
                        rest = self.atom(rest);
                    }
                    while open.pop_if(|open| matches!(open, Open::Prefix)).is_some() {
                        self.draft.push(')');
                    }
                }
            }
        }
    }

    /// Prints the atom or equation that the text starts with, and returns the rest.
    fn atom(&mut self, text: &'a str) -> &'a str {
        let (left, rest) = split_term(text);
        let equations = [(" = ", "(= "), (" != ", "(distinct ")];
        match equations.into_iter().find_map(|(infix, prefix)| Some((prefix, rest.strip_prefix(infix)?))) {
            Some((prefix, rest)) => {
                let (right, rest) = split_term(rest);
                self.draft += prefix;
                self.term(left, SORT);
                self.draft.push(' ');
                self.term(right, SORT);
                self.draft.push(')');
                return rest;
            }
            None if left.starts_with('$') => self.draft += &left[1..],
            None => self.term(left, "Bool"),
        }
        rest
    }

    /// Prints `f(a,g(X))` as `(f a (g X))`, where `f` has the given sort.
    fn term(&mut self, mut rest: &'a str, mut sort: &str) {
        while !rest.is_empty() {
            let (symbol, after) = rest.split_at(rest.find(['(', ',', ')']).unwrap_or(rest.len()));
            if symbol.starts_with(|c: char| c.is_ascii_lowercase()) && self.declared.insert(symbol) {
                let arguments = vec![SORT; arity(after)].join(" ");
                put!(self.declarations, "(declare-fun {symbol} ({arguments}) {sort})\n");
            }
            self.draft.extend(match after.bytes().next() {
                Some(b'(') => ["(", symbol, " "],
                Some(b',') => ["", symbol, " "],
                Some(_) => ["", symbol, ")"],
                None => ["", symbol, ""],
            });
            (rest, sort) = (after.get(1..).unwrap_or(""), SORT);
        }
    }
}

/// The term that the text starts with, and the rest. A term holds no blank.
fn split_term(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        byte == b' ' || depth < 0
    });
    text.split_at(end.unwrap_or(text.len()))
}

/// The length of the list of arguments that the text starts with, if it does.
fn arity(text: &str) -> usize {
    let (mut depth, mut count) = (0, 0);
    for byte in text.bytes() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if depth <= 0 {
            break;
        }
        count += usize::from(count == 0 || depth == 1 && byte == b',');
    }
    count
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_form_is_printed() {
        let script = super::script(
            "fof(a, axiom, ![X,Y]: (u(X) <= (~~p(f(g(X,a)),Y) | $false | (X != a)))).\n% u is a%b\n\
             fof(q, conjecture, ~?[X]: ((root <=> $true) & (~u(X) => f(X) = a))).\n",
        );
        let expected = "(set-logic UF)
(declare-sort Element 0)
(declare-fun u (Element) Bool)
(declare-fun p (Element Element) Bool)
(declare-fun f (Element) Element)
(declare-fun g (Element Element) Element)
(declare-fun a () Element)
(declare-fun root () Bool)

(assert (forall ((X Element)(Y Element)) (or (u X) (not (or (not (not (p (f (g X a)) Y))) false (distinct X a)))))) ; a
; u is a%b
(assert (not (not (exists ((X Element)) (and (= root true) (=> (not (u X)) (= (f X) a))))))) ; q

(check-sat)
";
        assert_eq!(script, expected);
    }
}
