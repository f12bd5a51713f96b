//! What proofs may use of the built-in datatypes. Anything else about data is unknown, and so never used.

use std::cmp::Ordering;

use dl_syntax::LiteralId;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::language::{Atom, Class, Classes, Literal, Node, Term};
use crate::data::datum::{Datum, INTEGERS, XSD, built_in};

/// A number, and the side of it on which an exclusive bound lies.
type Point = (BigRational, Ordering);

/// The datatypes that only model files have mean nothing in an input.
fn datum(classes: &Classes, id: LiteralId) -> Option<Datum> {
    built_in(&classes.terms[id].datatype).and_then(|_| Datum::of(&classes.terms[id]))
}

/// A datatype with its bounds.
struct Span<'a> {
    name: &'a str,
    primitive: &'static str,
    least: Option<Point>,
    most: Option<Point>,
    /// Whether the bounds are all of its facets.
    is_exact: bool,
}

impl<'a> Span<'a> {
    fn of(classes: &'a Classes, class: Class) -> Option<Self> {
        let Node::Datatype(iri, facets) = &classes[class] else { return None };
        let (name, primitive) = built_in(iri).filter(|&(name, _)| name != "Literal")?;
        let mut span = Self { name, primitive, least: None, most: None, is_exact: true };
        if let Some(&(_, least, most)) = INTEGERS.iter().find(|integers| integers.0 == name) {
            let point = |n: i128| (BigRational::from_integer(n.into()), Ordering::Equal);
            (span.name, span.least, span.most) = ("integer", least.map(point), most.map(point));
        }
        for (facet, bound) in facets {
            match (facet.strip_prefix(XSD), datum(classes, *bound), primitive) {
                (Some("minInclusive"), Some(Datum::Number(n)), "decimal") => span.raise((n, Ordering::Equal)),
                (Some("minExclusive"), Some(Datum::Number(n)), "decimal") => span.raise((n, Ordering::Greater)),
                (Some("maxInclusive"), Some(Datum::Number(n)), "decimal") => span.lower((n, Ordering::Equal)),
                (Some("maxExclusive"), Some(Datum::Number(n)), "decimal") => span.lower((n, Ordering::Less)),
                _ => span.is_exact = false,
            }
        }
        Some(span)
    }

    fn raise(&mut self, (n, side): Point) {
        let whole = || (if side.is_eq() { n.ceil() } else { n.floor() + BigRational::one() }, Ordering::Equal);
        self.least = self.least.take().max(Some(if self.name == "integer" { whole() } else { (n, side) }));
    }

    fn lower(&mut self, (n, side): Point) {
        let whole = || (if side.is_eq() { n.floor() } else { n.ceil() - BigRational::one() }, Ordering::Equal);
        let point = if self.name == "integer" { whole() } else { (n, side) };
        self.most = self.most.take().into_iter().chain([point]).min();
    }

    fn admits(&self, point: &Point) -> bool {
        self.least.as_ref().is_none_or(|least| least <= point) && self.most.as_ref().is_none_or(|most| point <= most)
    }

    fn is_below(&self, other: &Self) -> bool {
        self.most.as_ref().zip(other.least.as_ref()).is_some_and(|(most, least)| most < least)
    }

    fn is_within(&self, other: &Self) -> bool {
        let rank = |name| ["integer", "decimal", "rational", "real"].iter().position(|&number| number == name);
        let is_subtype = self.name == other.name || rank(self.name).zip(rank(other.name)).is_some_and(|(a, b)| a < b);
        let fits =
            |own: &Option<Point>, bound: &Option<Point>| own.as_ref().map_or(bound.is_none(), |p| other.admits(p));
        other.is_exact && is_subtype && fits(&self.least, &other.least) && fits(&self.most, &other.most)
    }
}

/// Whether a value of the primitive datatype passes a facet of order or length.
fn passes(datum: &Datum, primitive: &str, facet: &str, bound: &Datum) -> Option<bool> {
    let order = match (facet, bound) {
        ("length" | "minLength" | "maxLength", Datum::Number(n)) if n.is_integer() && !n.is_negative() => {
            BigRational::from_integer(datum.text()?.chars().count().into()).cmp(n)
        }
        _ if primitive == "decimal" || bound.is_of(primitive, primitive) => {
            datum.compare(bound).filter(|_| facet.ends_with("clusive"))?
        }
        _ => return None,
    };
    match facet {
        "length" => Some(order.is_eq()),
        "minInclusive" | "minLength" => Some(order.is_ge()),
        "maxInclusive" | "maxLength" => Some(order.is_le()),
        "minExclusive" => Some(order.is_gt()),
        "maxExclusive" => Some(order.is_lt()),
        _ => None,
    }
}

/// Whether two literals have one value, or a literal's value lies in a datatype.
pub fn truth(classes: &Classes, literal: Literal) -> Option<bool> {
    let datum = |id: LiteralId| datum(classes, id);
    let holds = match literal.atom {
        Atom::Same(Term::Value(a), Term::Value(b)) => match (datum(a)?, datum(b)?) {
            // Forms that differ are not trusted to be different values, unless they are in order or are bytes.
            (a @ Datum::Canonical(one, _), b @ Datum::Canonical(other, _))
                if one == other && a != b && !one.ends_with("Binary") =>
            {
                a.compare(&b).filter(|order| order.is_ne()).map(|_| false)?
            }
            (a, b) => a == b,
        },
        Atom::Member(class, Term::Value(id)) => {
            let Node::Datatype(iri, facets) = &classes[class] else { return None };
            let ((name, primitive), value) = (built_in(iri)?, datum(id)?);
            let tests = facets
                .iter()
                .map(|(facet, bound)| passes(&value, primitive, facet.strip_prefix(XSD)?, &datum(*bound)?));
            let tests = Vec::from_iter(tests.map(|test| test.filter(|_| name != "Literal")));
            value.is_of(name, primitive)
                && !tests.contains(&Some(false))
                && tests.into_iter().try_fold(true, |_, test| test)?
        }
        _ => return None,
    };
    Some(holds == literal.positive)
}

/// Whether the datatype `a` lies within `b`, which is a datatype or the complement of one.
pub fn implies(classes: &Classes, a: Class, b: Class) -> bool {
    let (Some(first), Some(second), false) = (Span::of(classes, a), Span::of(classes, b), a.is_complement()) else {
        return false;
    };
    if b.is_complement() {
        first.primitive != second.primitive || first.is_below(&second) || second.is_below(&first)
    } else {
        first.is_within(&second)
    }
}
