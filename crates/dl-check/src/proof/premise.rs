//! The clauses that a refutation may use.

use super::condition::{Condition, Fault};
use super::input::Clause;
use super::language::{Atom, Class, Classes, Literal, Node, Premise, Property, Term};
use super::values;

/// The n, r and C of ≥n r.C or of its complement.
pub fn restriction(classes: &Classes, class: Class) -> Result<(u64, Property, Class), Fault> {
    match classes[class] {
        Node::AtLeast(n, property, filler) => Ok((n, property, filler)),
        _ => Err(Fault::Invalid("the class is no restriction".into())),
    }
}

fn operands<'a>(classes: &'a Classes, class: Class) -> Result<&'a [Class], Fault> {
    Condition::NoComplement.require(!class.is_complement())?;
    match &classes[class] {
        Node::And(operands) => Ok(operands),
        _ => Err(Fault::Invalid("the class is no intersection".into())),
    }
}

/// The clause that the premise names. `step` gives the clause of an earlier step.
pub fn clause<'a>(
    classes: &Classes,
    premise: &Premise,
    step: impl Fn(usize) -> &'a [Literal],
) -> Result<Clause, Fault> {
    Ok(match *premise {
        // From a step K: Kσ, where σ keeps the sorts.
        Premise::Use(earlier, ref terms) => {
            let literals = step(earlier).iter();
            Condition::SortsAgree
                .require(literals.clone().flat_map(|l| l.terms()).all(|t| t.under(terms).sort() == t.sort()))?;
            literals.map(|literal| literal.map(|t| t.under(terms))).collect()
        }
        // ¬(C₁ ⊓ … ⊓ Cₙ)(t) ∨ Cᵢ(t)
        Premise::Part(whole, part, t) => {
            Condition::IsOperand.require(operands(classes, whole)?.binary_search(&part).is_ok())?;
            vec![!whole.at(t), part.at(t)]
        }
        // ¬C₁(t) ∨ … ∨ ¬Cₙ(t) ∨ (C₁ ⊓ … ⊓ Cₙ)(t)
        Premise::Whole(whole, t) => {
            operands(classes, whole)?.iter().map(|part| !part.at(t)).chain([whole.at(t)]).collect()
        }
        // ¬r(s, t) ∨ ¬C(t) ∨ (≥1 r.C)(s)
        Premise::Edge(class, s, t) => {
            let (n, property, filler) = restriction(classes, class)?;
            Condition::NoComplement.require(!class.is_complement())?;
            Condition::AsksForOne.require(n == 1)?;
            vec![!Literal::related(property, s, t), !filler.at(t), class.at(s)]
        }
        // s₁ ≠ t₁ ∨ s₂ ≠ t₂ ∨ ¬L(s₁, s₂) ∨ L(t₁, t₂)
        Premise::Equal(from, to) => {
            let predicate = |literal: Literal| literal.map(|_| Term::element(0));
            Condition::SamePredicate.require(predicate(from) == predicate(to))?;
            let differ = from.terms().into_iter().zip(to.terms()).map(|(s, t)| !Literal::same(s, t));
            differ.chain([!from, to]).collect()
        }
        // A clause of one or two literals that the datatypes make true.
        Premise::Data(ref literals) => {
            let holds = match literals[..] {
                [literal] => values::truth(classes, literal) == Some(true),
                [
                    Literal { atom: Atom::Member(a, s), positive: false },
                    Literal { atom: Atom::Member(b, t), positive },
                ] => s == t && values::implies(classes, a, b.signed(positive)),
                _ => false,
            };
            Condition::DataAgree.require(holds)?;
            literals.clone()
        }
    })
}
