//! T3: one layer of Boolean variables for each modal depth.
//!
//! The predicate `Layer_d` holds of the restrictions of an element at depth d if that element can be given all its
//! descendants. It is built from `Layer_d+1`, so MONA reduces one layer at a time to a BDD.
//!
//! Individuals have layers of their own, from which the trees hang.
//!
//! The passes, in order: [`theory`] and [`roles`] normalise; [`places`] and [`search`] find what matters at each depth
//! and individual; [`layer`] gives that variables, and [`order`] sorts them; [`step`] and its parts write the predicates.

mod abox;
mod arrangement;
mod counting;
mod fixpoint;
mod individuals;
mod layer;
mod order;
mod partition;
mod parts;
mod paths;
mod places;
mod roles;
mod search;
mod step;
mod sweep;
mod theory;
mod unfolding;
mod vocabulary;

use dl_syntax::{Construct, Diagnostic, Problem};

use crate::names::Names;
use crate::script::{Formula, Script};
use crate::{Form, Options};
use layer::Layer;
use places::Places;
use step::Writer;
use theory::Theory;
use vocabulary::{Facts, Vocabulary};

const DECIDED: &[Construct] = &[
    Construct::RoleHierarchy,
    Construct::Inverse,
    Construct::Transitive,
    Construct::Reflexive,
    Construct::Functional,
    Construct::Counting,
    Construct::Chain,
    Construct::HasSelf,
    Construct::Irreflexive,
    Construct::DisjointRoles,
    Construct::TopRole,
    Construct::BottomRole,
    Construct::Closure,
    Construct::Nominal,
    Construct::Assertion,
];

/// The Boolean form nests a quantifier for each variable of a layer, and MONA's parser cannot hold many more.
const MAX_BOOLEAN_WIDTH: usize = 800;

pub(crate) fn translate(
    script: &mut Script,
    names: &mut Names,
    test: Problem,
    options: &Options,
) -> Result<Formula, Diagnostic> {
    let constructs = test.constructs();
    if constructs.keys().any(|construct| !DECIDED.contains(construct)) {
        test.require_within(&format!("the MONA translation {}", options.translation), DECIDED)?;
    }
    let mut theory = Theory::new(test, constructs)?;
    let places = Places::new(&mut theory)?;
    let cyclic = places.depths().last().is_some_and(|depth| !depth.forward.is_empty());
    let has_individuals = !theory.abox.individuals.is_empty();
    let layers = Layer::all(&theory, &places)?;
    let orders = order::search(&theory, &layers);

    let write = |script: &mut Script, names: &mut Names, form: Form| {
        let facts = Facts::new(names, &theory, &places.groups, &layers);
        let vocabularies = Vocabulary::of_layers(script, names, &theory, &facts, &layers, &orders, form)?;
        Writer::new(script, names, &theory).question(&places.groups, &facts, &vocabularies, options.rounds)
    };
    match options.form {
        Some(Form::Positional) if has_individuals => {
            Err(Diagnostic::new("the positional form of t3 takes no individuals, and not the top role"))
        }
        Some(Form::Positional) if cyclic => Err(Diagnostic::new(
            "the positional form of t3 needs finitely many layers, and a cyclic TBox, a transitive role or a role \
             closure has no last one",
        )),
        Some(form) => write(script, names, form),
        None if cyclic || has_individuals || layers.iter().all(|layer| layer.variables.len() <= MAX_BOOLEAN_WIDTH) => {
            write(script, names, Form::Boolean)
        }
        None => {
            let before = (script.clone(), names.clone());
            write(script, names, Form::Boolean).or_else(|_| {
                (*script, *names) = before;
                write(script, names, Form::Positional)
            })
        }
    }
}
