//! T3: one layer of Boolean variables for each modal depth.
//!
//! The predicate `Layer_d` holds of the restrictions of an element at depth d if that element can be given all its
//! descendants. It is built from `Layer_d+1`, so MONA reduces one layer at a time to a BDD.
//!
//! The passes, in order: [`theory`] and [`roles`] normalise; [`depths`] finds what matters at each depth; [`layer`]
//! gives that variables, and [`order`] sorts them; [`step`] and its parts write the predicates.

mod arrangement;
mod counting;
mod depths;
mod fixpoint;
mod layer;
mod order;
mod paths;
mod roles;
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
use step::Writer;
use theory::Theory;
use vocabulary::Vocabulary;

const DECIDED: &[Construct] = &[
    Construct::RoleHierarchy,
    Construct::Inverse,
    Construct::Transitive,
    Construct::Reflexive,
    Construct::Functional,
    Construct::Counting,
    Construct::Closure,
];

/// The Boolean form nests a quantifier for each variable of a layer, and MONA's parser cannot hold many more.
const MAX_BOOLEAN_WIDTH: usize = 800;

pub(crate) fn translate(
    script: &mut Script,
    names: &mut Names,
    test: Problem,
    options: &Options,
) -> Result<Formula, Diagnostic> {
    test.require_within(&format!("the MONA translation {}", options.translation), DECIDED)?;
    let theory = Theory::new(test)?;
    let depths = depths::unravel(&theory)?;
    let cyclic = depths.last().is_some_and(|depth| !depth.forward.is_empty());
    let layers = Vec::from_iter(depths.into_iter().map(|depth| Layer::new(&theory, depth)));
    let orders = order::search(&theory, &layers);

    let write = |script: &mut Script, names: &mut Names, form: Form| {
        let vocabularies = Vocabulary::of_layers(script, names, &theory, &layers, &orders, form)?;
        Writer::new(script, names, &theory).question(&vocabularies, cyclic, options.rounds)
    };
    match options.form {
        Some(Form::Positional) if cyclic => Err(Diagnostic::new(
            "the positional form of t3 needs finitely many layers, and a cyclic TBox, a transitive role or a role \
             closure has no last one",
        )),
        Some(form) => write(script, names, form),
        None if cyclic || layers.iter().all(|layer| layer.variables.len() <= MAX_BOOLEAN_WIDTH) => {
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
