//! MONA identifiers in which the user's names can be recognised.

use dl_syntax::{Concept, ConceptId, IndividualId, Role, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::script::Script;

/// How much of a user's name goes into an identifier.
const MAX_STEM: usize = 40;
/// Where a line of the legend is cut short.
const FULL_LINE: usize = 90;

/// Gives each concept of one test an identifier that no other has, in this test or an earlier one.
///
/// Each starts with a tag and `_`, as no keyword of MONA does, and no fixed name in a translation.
#[derive(Clone, Default)]
pub(crate) struct Names {
    taken: FxHashSet<String>,
    of_concept: FxHashMap<ConceptId, String>,
    /// The concepts named since the last legend, whose identifier does not tell them.
    unexplained: Vec<ConceptId>,
    /// How many identifiers have been made from each stem.
    uses: FxHashMap<String, usize>,
}

impl Names {
    /// Concept ids mean something else from here on.
    pub fn next_test(&mut self) {
        self.of_concept.clear();
    }

    /// The stem itself if it is new, and otherwise the stem with a number.
    pub fn unique(&mut self, stem: &str) -> String {
        let uses = self.uses.entry(stem.to_owned()).or_default();
        loop {
            *uses += 1;
            let name = if *uses == 1 { stem.to_owned() } else { format!("{stem}_{uses}") };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// `P_A` for a name A, `some_R` for ∃R.C, and so on.
    pub fn concept(&mut self, terms: &Terms, id: ConceptId) -> String {
        if let Some(name) = self.of_concept.get(&id) {
            return name.clone();
        }
        let with_filler = |tag: &str, r: Role, filler: ConceptId| match terms[filler] {
            Concept::Name(class) => format!("{tag}_{}_{}", role(terms, r), stem(terms.classes.display(class))),
            _ => format!("{tag}_{}", role(terms, r)),
        };
        let name = self.unique(&match terms[id] {
            Concept::Name(class) => format!("P_{}", stem(terms.classes.display(class))),
            Concept::Some(r, filler) => with_filler("some", r, filler),
            Concept::All(r, filler) => with_filler("all", r, filler),
            Concept::AtLeast(n, r, filler) => with_filler(&format!("atleast{n}"), r, filler),
            Concept::AtMost(n, r, filler) => with_filler(&format!("atmost{n}"), r, filler),
            _ => "C_part".to_owned(),
        });
        if !matches!(terms[id], Concept::Name(class) if name[2..] == *terms.classes.name(class)) {
            self.unexplained.push(id);
        }
        self.of_concept.insert(id, name.clone());
        name
    }

    /// Writes what the identifiers made since the last legend stand for.
    pub fn legend(&mut self, script: &mut Script, terms: &Terms) {
        for id in std::mem::take(&mut self.unexplained) {
            let mut line = format!("  {}: ", self.of_concept[&id]);
            match terms[id] {
                Concept::Name(class) => line.push_str(terms.classes.name(class)),
                _ => self.sketch(&mut line, terms, id),
            }
            script.comment(&line);
        }
    }

    /// The concept in KRSS, with the identifiers of the restrictions inside, until the line is full. Each level
    /// lengthens the line, which bounds the recursion.
    fn sketch(&self, line: &mut String, terms: &Terms, id: ConceptId) {
        let head = match terms[id] {
            Concept::Top => return line.push_str("top"),
            Concept::Bottom => return line.push_str("bottom"),
            Concept::Name(class) => return line.push_str(&stem(terms.classes.display(class))),
            Concept::Nominal(a) => return line.push_str(&format!("(one-of {})", individual(terms, a))),
            Concept::HasSelf(r) => format!("self {}", role(terms, r)),
            Concept::Not(_) => "not".to_owned(),
            Concept::And(_) => "and".to_owned(),
            Concept::Or(_) => "or".to_owned(),
            Concept::Some(r, _) => format!("some {}", role(terms, r)),
            Concept::All(r, _) => format!("all {}", role(terms, r)),
            Concept::AtLeast(n, r, _) => format!("at-least {n} {}", role(terms, r)),
            Concept::AtMost(n, r, _) => format!("at-most {n} {}", role(terms, r)),
            Concept::SomeStar(r, _) => format!("some {}*", role(terms, r)),
            Concept::AllStar(r, _) => format!("all {}*", role(terms, r)),
            _ => unreachable!("all else was refused"),
        };
        line.extend(["(", &head]);
        for &operand in terms[id].operands() {
            line.push(' ');
            if line.len() > FULL_LINE {
                line.push_str("...");
                break;
            }
            match self.of_concept.get(&operand).filter(|_| terms[operand].role().is_some()) {
                Some(identifier) => line.push_str(identifier),
                None => self.sketch(line, terms, operand),
            }
        }
        line.push(')');
    }
}

/// A part of an identifier. Different roles may have the same.
pub(crate) fn role(terms: &Terms, role: Role) -> String {
    let name = stem(terms.roles.display(role.name()));
    if role.is_inverse() { format!("inv_{name}") } else { name }
}

/// A part of an identifier. Different individuals may have the same.
pub(crate) fn individual(terms: &Terms, individual: IndividualId) -> String {
    stem(terms.individuals.display(individual))
}

fn stem(name: &str) -> String {
    name.chars().take(MAX_STEM).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}
