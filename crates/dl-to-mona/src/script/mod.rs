//! A MONA program under construction: formulas, declarations, and what they use up of MONA's limits.

mod formula;
mod print;

use dl_syntax::Diagnostic;

pub(crate) use formula::Formula;
use formula::Node;

/// MONA numbers its variables in 16 bits, and past that calls satisfiable formulas unsatisfiable. Bound variables,
/// parameters, predicates and the temporaries behind terms all take a number.
const MAX_IDENTIFIERS: usize = 60_000;
/// Its parser's stack has 10,000 entries, shared by the declarations so far and the open brackets.
const MAX_PARSER_STACK: usize = 9_500;
/// It builds automata by recursion, also through predicates, and this much fits a stack of 8 MiB.
const MAX_DEPTH: usize = 30_000;
/// Its scanner takes time quadratic in the length of a comment.
const MAX_COMMENT: usize = 500;

/// A declared predicate.
#[derive(Clone, Debug)]
pub(crate) struct Predicate {
    name: String,
    depth: usize,
}

/// The text so far, and the formulas that can still be written.
#[derive(Clone, Default)]
pub(crate) struct Script {
    text: String,
    nodes: Vec<Node>,
    identifiers: usize,
    declarations: usize,
}

impl Script {
    /// One line of comment. Whatever is not printable ASCII is escaped, so a user's name cannot end the line.
    pub fn comment(&mut self, comment: &str) {
        self.text.push_str(if comment.is_empty() { "#" } else { "# " });
        for c in comment.chars().take(MAX_COMMENT) {
            if c == ' ' || c.is_ascii_graphic() { self.text.push(c) } else { self.text.extend(c.escape_unicode()) }
        }
        self.text.push('\n');
    }

    /// An empty line and a comment.
    pub fn section(&mut self, title: &str) {
        self.text.push('\n');
        self.comment(title);
    }

    /// `ws1s` or `ws2s`.
    pub fn logic(&mut self, logic: &str) {
        self.text.extend([logic, ";\n"]);
    }

    /// Free variables of the kind `var0` or `var2`. Their order is their order in MONA's BDDs.
    pub fn free(&mut self, kind: &str, names: &[String]) -> Result<(), Diagnostic> {
        if !names.is_empty() {
            self.charge(names.len(), Formula::TRUE)?;
            self.text.extend([kind, " "]);
            print::list(&mut self.text, names, 1);
            self.text.push_str(";\n");
        }
        Ok(())
    }

    /// `pred name(parameters) = body;`, where each parameter comes with its kind, as in `var1 x`.
    pub fn predicate(&mut self, name: String, parameters: &[String], body: Formula) -> Result<Predicate, Diagnostic> {
        self.charge(1 + parameters.len(), body)?;
        self.text.extend(["pred ", &name, "("]);
        print::list(&mut self.text, parameters, 2);
        self.text.push_str(") =");
        print::formula(&mut self.text, &self.nodes, body, 1);
        self.text.push_str(";\n");
        Ok(Predicate { name, depth: self.cost(body).depth + 1 })
    }

    /// The whole program, ending in the formula that MONA decides.
    pub fn finish(mut self, formula: Formula) -> Result<String, Diagnostic> {
        self.charge(0, formula)?;
        print::formula(&mut self.text, &self.nodes, formula, 0);
        self.text.push_str(";\n");
        Ok(self.text)
    }

    /// Counts these as used. MONA expands a predicate anew, with new temporaries, for each order in which its
    /// arguments come, and only the caller knows how many there can be.
    pub fn reserve(&mut self, identifiers: usize) {
        self.identifiers += identifiers;
    }

    /// How many identifiers have been declared, at most.
    pub fn identifiers(&self) -> usize {
        self.identifiers
    }

    /// The largest share of a limit that is used up, if `body` is the deepest formula so far.
    pub fn load(&self, body: Formula) -> f64 {
        let share = |used: usize, limit: usize| used as f64 / limit as f64;
        share(self.identifiers, MAX_IDENTIFIERS)
            .max(share(self.declarations, MAX_PARSER_STACK))
            .max(share(self.cost(body).depth, MAX_DEPTH))
    }

    fn charge(&mut self, identifiers: usize, body: Formula) -> Result<(), Diagnostic> {
        self.identifiers += identifiers;
        self.declarations += 1;
        self.check(body)?;
        self.identifiers += self.cost(body).identifiers;
        Ok(())
    }

    /// Refuses a formula that cannot be written next.
    pub fn check(&self, body: Formula) -> Result<(), Diagnostic> {
        let cost = self.cost(body);
        check_variables(self.identifiers.saturating_add(cost.identifiers))?;
        if self.declarations + cost.brackets > MAX_PARSER_STACK {
            return Err(too_large("has more declarations and nested brackets than MONA's parser can hold"));
        }
        if cost.depth > MAX_DEPTH {
            return Err(too_large(&format!("nests more than {MAX_DEPTH} operations, which overflows MONA's stack")));
        }
        Ok(())
    }
}

/// Refuses a formula with at least this many variables, if that is too many.
pub(crate) fn check_variables(count: usize) -> Result<(), Diagnostic> {
    if count <= MAX_IDENTIFIERS {
        return Ok(());
    }
    Err(too_large(&format!("needs more than {MAX_IDENTIFIERS} variables, and past 65535 MONA answers wrongly")))
}

pub(crate) fn too_large(cause: &str) -> Diagnostic {
    Diagnostic::new(format!("the problem is too large for MONA: this translation {cause}"))
}
