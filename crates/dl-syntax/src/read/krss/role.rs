//! KRSS roles and their definitions.

use super::{OPEN, Reader, Result, SYMBOL, Token, keyword};
use crate::{Axiom, Characteristic, Concept, ConceptId, Role, Terms};

const CONSTRUCTORS: [&str; 3] = ["inv", "transitive-closure", "transitive-reflexive-closure"];
const OPTIONS: [&str; 14] = [
    ":parent",
    ":parents",
    ":inverse",
    ":transitive",
    ":feature",
    ":functional",
    ":domain",
    ":range",
    ":reflexive",
    ":irreflexive",
    ":symmetric",
    ":asymmetric",
    ":left-identity",
    ":right-identity",
];

/// Closures commute with the inverse, and the closure of a closure is the greater one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closure {
    None,
    Transitive,
    ReflexiveTransitive,
}

impl Closure {
    /// ∃r⁺.C = ∃r.∃r*.C, and likewise for ∀.
    pub fn restrict(
        self,
        terms: &mut Terms,
        role: Role,
        mut filler: ConceptId,
        step: fn(Role, ConceptId) -> Concept,
        star: fn(Role, ConceptId) -> Concept,
    ) -> ConceptId {
        if self != Self::None {
            filler = terms.add(star(role, filler));
        }
        if self == Self::ReflexiveTransitive { filler } else { terms.add(step(role, filler)) }
    }
}

/// The characteristic that a form, or an option without its colon, names.
pub(super) fn characteristic(word: &str) -> Option<Characteristic> {
    Some(match word {
        "transitive" => Characteristic::Transitive,
        "functional" | "feature" => Characteristic::Functional,
        "inverse-functional" => Characteristic::InverseFunctional,
        "reflexive" => Characteristic::Reflexive,
        "irreflexive" => Characteristic::Irreflexive,
        "symmetric" => Characteristic::Symmetric,
        "asymmetric" => Characteristic::Asymmetric,
        _ => return None,
    })
}

fn is_inverse(token: Token<'_>) -> bool {
    token.is("inv") || token.is("inverse") || token.is(":inv")
}

impl Reader<'_> {
    pub(super) fn role_name(&mut self) -> Result<Role> {
        let token = self.lexer.next()?;
        self.named_role(token)
    }

    fn named_role(&mut self, token: Token<'_>) -> Result<Role> {
        self.spell(token, "a role")?;
        // Most likely the role was left out; no dialect has a role of this name.
        if token.is("*top*") || token.is("*bottom*") {
            return Err(self.lexer.expected("a role", token));
        }
        Ok(self.terms.role(&self.name))
    }

    pub(super) fn role(&mut self) -> Result<Role> {
        let bracketed = self.lexer.accept(b'(')?;
        self.role_expression(bracketed, false).map(|(role, _)| role)
    }

    pub(super) fn role_with_closure(&mut self) -> Result<(Role, Closure)> {
        let bracketed = self.lexer.accept(b'(')?;
        self.role_expression(bracketed, true)
    }

    /// A role, whose opening bracket has been taken if `bracketed`.
    fn role_expression(&mut self, mut bracketed: bool, allow_closure: bool) -> Result<(Role, Closure)> {
        let (mut inverse, mut closure, mut brackets) = (false, Closure::None, 0usize);
        while bracketed {
            let head = self.head("a role constructor, like `inv`")?;
            match &*keyword(head.text) {
                _ if is_inverse(head) => inverse = !inverse,
                "transitive-closure" => closure = closure.max(Closure::Transitive),
                "transitive-reflexive-closure" => closure = Closure::ReflexiveTransitive,
                "compose" => {
                    return Err(self
                        .lexer
                        .error(head.offset, "`compose` may stand only on the left of `implies-role`"));
                }
                _ => return Err(self.unknown("role constructor", head, &CONSTRUCTORS)),
            }
            if closure != Closure::None && !allow_closure {
                return Err(self
                    .lexer
                    .error(head.offset, format!("`{}` may stand only in `some` and `all`", head.text)));
            }
            brackets += 1;
            bracketed = self.lexer.accept(b'(')?;
        }
        let role = self.role_name()?;
        (0..brackets).try_for_each(|_| self.lexer.expect(b')'))?;
        Ok((if inverse { role.inverse() } else { role }, closure))
    }

    /// The arguments of `implies-role`.
    pub(super) fn role_inclusion(&mut self) -> Result<Axiom> {
        let (mut chain, mut brackets) = (Vec::new(), 0usize);
        while chain.is_empty() || brackets > 0 {
            let bracketed = self.lexer.accept(b'(')?;
            if bracketed && self.lexer.peek()?.is("compose") {
                self.lexer.next()?;
                brackets += 1;
                continue;
            }
            chain.push(self.role_expression(bracketed, false)?.0);
            while brackets > 0 && self.lexer.accept(b')')? {
                brackets -= 1;
            }
        }
        let sup = self.role()?;
        Ok(if let [sub] = chain[..] { Axiom::SubRole(sub, sup) } else { Axiom::Chain(chain.into(), sup) })
    }

    /// `nil`, a role, or a list of roles.
    fn roles(&mut self) -> Result<Vec<Role>> {
        if !self.lexer.accept(b'(')? {
            return self.list(Self::role);
        }
        if is_inverse(self.lexer.peek()?) {
            return Ok(vec![self.role_expression(true, false)?.0]);
        }
        let first = self.lexer.peek()?;
        if ["or", "not", "compose"].iter().chain(&CONSTRUCTORS).any(|word| first.is(word)) {
            return Err(self.lexer.expected("a role name or `(inv R)`", first));
        }
        // KRSS proper writes several parents as a conjunction.
        if first.is("and") {
            self.lexer.next()?;
        }
        let roles = self.items(Self::role)?;
        self.lexer.expect(b')')?;
        Ok(roles)
    }

    /// A role's name, its parents if they stand there without a keyword, and its options.
    pub(super) fn primitive_role(&mut self, functional: bool) -> Result<()> {
        let role = self.role_name()?;
        if functional {
            self.state(Axiom::Characteristic(Characteristic::Functional, role));
        }
        let next = self.lexer.peek()?;
        if next.is("top") || next.is("*top*") {
            self.next_name("a role")?;
            self.below_top.push((role, self.name.clone(), self.source));
        } else if next.kind == OPEN || next.kind == SYMBOL && !next.text.starts_with(':') {
            self.state_for_roles(|parent| Axiom::SubRole(role, parent))?;
        }
        self.role_options(role)
    }

    fn state_for_roles(&mut self, axiom: impl Fn(Role) -> Axiom) -> Result<()> {
        self.roles()?.into_iter().for_each(|role| self.state(axiom(role)));
        Ok(())
    }

    pub(super) fn role_options(&mut self, role: Role) -> Result<()> {
        while !self.at_close()? {
            let option = self.head("a role option or `)`")?;
            match &*keyword(option.text) {
                ":parent" | ":parents" | ":supers" => self.state_for_roles(|parent| Axiom::SubRole(role, parent))?,
                ":inverse" => self.state_for_roles(|inverse| Axiom::InverseRoles(role, inverse))?,
                ":left-identity" => self.state_for_roles(|left| Axiom::Chain([left, role].into(), role))?,
                ":right-identity" => self.state_for_roles(|right| Axiom::Chain([role, right].into(), role))?,
                ":domain" | ":range" if self.nil()? => {}
                ":domain" => self.concept().map(|domain| self.state(Axiom::Domain(role, domain)))?,
                ":range" => self.concept().map(|range| self.state(Axiom::Range(role, range)))?,
                other => match other.strip_prefix(':').and_then(characteristic) {
                    Some(characteristic) if self.boolean()? => self.state(Axiom::Characteristic(characteristic, role)),
                    Some(_) => {}
                    None => return Err(self.unknown("role option", option, &OPTIONS)),
                },
            }
        }
        Ok(())
    }
}
