//! A concept as a formula with one free term.

use dl_syntax::{Concept, ConceptId, DataPropertyId, IndividualId, Role};

use super::naming::{Sign, variable};
use super::{Writer, lists};

/// Up to this many successors are told apart pair by pair.
pub(super) const PAIRWISE: u64 = 6;

/// For ≥n this is n, and for ≤n it is n + 1: how many successors the restriction asserts or denies.
pub(super) fn witnesses(concept: &Concept) -> Option<u64> {
    match *concept {
        Concept::AtLeast(n, ..) | Concept::DataAtLeast(n, ..) => Some(n.into()),
        Concept::AtMost(n, ..) | Concept::DataAtMost(n, ..) => Some(u64::from(n) + 1),
        _ => None,
    }
}

fn is_upper_bound(concept: &Concept) -> bool {
    matches!(concept, Concept::AtMost(..) | Concept::DataAtMost(..))
}

impl Writer<'_> {
    pub(super) fn individual(&mut self, a: IndividualId) -> String {
        if self.variables.contains(&a) { variable(a) } else { self.individuals.get(a).to_owned() }
    }

    pub(super) fn role(&mut self, role: Role, x: &str, y: &str) -> String {
        let mut formula = String::new();
        self.push_role(&mut formula, role, x, y);
        formula
    }

    fn push_role(&mut self, out: &mut String, role: Role, x: &str, y: &str) {
        match role {
            Role::TOP if self.has_data => put!(out, "(object({x}) & object({y}))"),
            Role::TOP => out.push_str("$true"),
            Role::BOTTOM => out.push_str("$false"),
            _ if role.is_inverse() => out.extend([self.roles.get(role.name()), "(", y, ",", x, ")"]),
            _ => out.extend([self.roles.get(role.name()), "(", x, ",", y, ")"]),
        }
    }

    pub(super) fn property(&mut self, property: DataPropertyId, x: &str, y: &str) -> String {
        match property {
            DataPropertyId::TOP => format!("(object({x}) & ~object({y}))"),
            DataPropertyId::BOTTOM => "$false".into(),
            _ => [self.properties.get(property), "(", x, ",", y, ")"].concat(),
        }
    }

    /// Writes C(x). The variables from Y`free` on are not in use.
    pub(super) fn concept(&mut self, out: &mut String, c: ConceptId, x: &str, free: u64, sign: Sign) {
        if self.naming.use_name(c, sign) {
            put!(out, "sub{}({x}{})", c.index(), self.naming.parameters_of(c));
        } else {
            self.expand(out, c, x, free, sign);
        }
    }

    fn expand(&mut self, out: &mut String, c: ConceptId, x: &str, free: u64, sign: Sign) {
        let concept = &self.terms[c];
        match *concept {
            Concept::Top => out.push_str("$true"),
            Concept::Bottom => out.push_str("$false"),
            Concept::Name(class) => out.extend([self.classes.get(class), "(", x, ")"]),
            Concept::Nominal(a) => put!(out, "({x} = {})", self.individual(a)),
            Concept::HasSelf(role) => self.push_role(out, role, x, x),
            Concept::Not(operand) => {
                out.push('~');
                self.concept(out, operand, x, free, !sign);
            }
            Concept::And(ref operands) | Concept::Or(ref operands) => {
                let connective = if matches!(concept, Concept::And(_)) { " & " } else { " | " };
                for (i, &operand) in operands.iter().enumerate() {
                    out.push_str(if i == 0 { "(" } else { connective });
                    self.concept(out, operand, x, free, sign);
                }
                out.push(')');
            }
            // ∃r.{a} is r(x, a), which spares the prover an equation.
            Concept::Some(role, filler) if matches!(self.terms[filler], Concept::Nominal(_)) => {
                if let Concept::Nominal(a) = self.terms[filler] {
                    let a = self.individual(a);
                    self.push_role(out, role, x, &a);
                }
            }
            Concept::Some(..) | Concept::DataSome(..) | Concept::All(..) | Concept::DataAll(..) => {
                let exists = matches!(concept, Concept::Some(..) | Concept::DataSome(..));
                let y = format!("Y{free}");
                out.extend([if exists { "?[" } else { "![" }, &y, "]: ("]);
                self.successor(out, concept, [x, if exists { " & " } else { " => " }, &y], free + 1, sign);
                out.push(')');
            }
            Concept::SomeStar(..) | Concept::AllStar(..) => unreachable!("closure is refused before translating"),
            _ => self.count_pairwise(out, concept, x, free, sign),
        }
    }

    /// Writes r(x, y), the connective, and C(y), for a restriction on r and C.
    fn successor(&mut self, out: &mut String, restriction: &Concept, parts: [&str; 3], free: u64, sign: Sign) {
        let [x, connective, y] = parts;
        if let Some((property, range)) = restriction.data_restriction() {
            out.extend([&self.property(property, x, y), connective, &self.range(range, y)]);
        } else if let (Some(role), &[filler]) = (restriction.role(), restriction.operands()) {
            self.push_role(out, role, x, y);
            if filler != ConceptId::TOP || connective != " & " {
                out.push_str(connective);
                self.concept(out, filler, y, free, sign);
            }
        }
    }

    /// ≥n r.C is ∃y₁…yₙ (⋀ r(x, yᵢ) ∧ C(yᵢ) ∧ ⋀ yᵢ ≠ yⱼ), and ≤n r.C is ¬≥(n+1) r.C.
    fn count_pairwise(&mut self, out: &mut String, restriction: &Concept, x: &str, free: u64, sign: Sign) {
        let n = witnesses(restriction).unwrap_or(0);
        if n == 0 {
            return out.push_str("$true");
        }
        let (negation, sign) = if is_upper_bound(restriction) { ("~", !sign) } else { ("", sign) };
        let ys: Vec<_> = (free..free + n).map(|i| format!("Y{i}")).collect();
        put!(out, "{negation}?[{}]: ", ys.join(","));
        for (i, y) in ys.iter().enumerate() {
            out.push_str(if i == 0 { "(" } else { " & " });
            self.successor(out, restriction, [x, " & ", y], free + n, sign);
        }
        lists::pairs(&ys).for_each(|(y, z)| put!(out, " & {y} != {z}"));
        out.push(')');
    }

    /// The name implies the concept if it is to hold, and follows from it if it is to fail.
    pub(super) fn definition(&mut self, c: ConceptId, sign: Sign) -> String {
        let arguments = format!("X{}", self.naming.parameters_of(c));
        let name = format!("sub{}({arguments})", c.index());
        let negation = if sign == Sign::Holds { "" } else { "~" };
        let guard = if self.has_data { "object(X) & " } else { "" };
        let mut out = format!("![{arguments}]: (({guard}{negation}{name}) => ");
        let concept = &self.terms[c];
        match witnesses(concept).filter(|&n| n > PAIRWISE) {
            Some(n) if is_upper_bound(concept) == (sign == Sign::Holds) => {
                self.at_most(&mut out, concept, n - 1, &arguments);
            }
            Some(n) => self.at_least(&mut out, concept, n, &arguments),
            None => {
                out.push_str(negation);
                self.expand(&mut out, c, "X", 1, sign);
            }
        }
        out + ")"
    }

    fn skolem_terms(&mut self, n: u64, arguments: &str) -> Vec<String> {
        let stem = self.helper("successor");
        (1..=n).map(|i| format!("{stem}_{i}({arguments})")).collect()
    }

    /// ∀y (r(x, y) ∧ C(y) → y = f₁(x) ∨ … ∨ y = fₙ(x))
    fn at_most(&mut self, out: &mut String, restriction: &Concept, n: u64, arguments: &str) {
        out.push_str("![Y]: ((");
        self.successor(out, restriction, ["X", " & ", "Y"], 1, Sign::Fails);
        let successors = self.skolem_terms(n, arguments);
        put!(out, ") => {})", lists::any(successors.iter().map(|successor| format!("Y = {successor}"))));
    }

    /// ⋀ r(x, fᵢ(x)) ∧ C(fᵢ(x)), with all fᵢ(x) different.
    fn at_least(&mut self, out: &mut String, restriction: &Concept, n: u64, arguments: &str) {
        let successors = self.skolem_terms(n, arguments);
        out.push('(');
        for successor in &successors {
            self.successor(out, restriction, ["X", " & ", successor], 1, Sign::Holds);
            out.push_str(" & ");
        }
        put!(out, "{})", self.different(&successors, &format!("{arguments},")));
    }
}
