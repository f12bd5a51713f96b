//! Finite models as files, text and pictures.

mod json;
mod svg;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use dl_syntax::{Interpretation, Names, RoleId, Terms};
use rustc_hash::FxHashMap;

pub use json::{model_from_json, model_to_json};
pub use svg::model_to_svg;
pub use text::{model_to_dot, model_to_text};

/// A few bytes can claim any size, and checking visits every element.
const MAX_SIZE: u32 = 10_000_000;

/// Checks that the interpretation is one at all.
pub(crate) fn check_shape(model: &Interpretation) -> Result<(), String> {
    if !(1..=MAX_SIZE).contains(&model.size) {
        return Err(format!("a model has from 1 to {MAX_SIZE} elements, not {}", model.size));
    }
    if model.roles.iter().any(|(&role, pairs)| role <= RoleId::BOTTOM && !pairs.is_empty()) {
        return Err("a model may not list pairs for the top or bottom role".into());
    }
    let pairs = model.roles.values().flatten().flat_map(|(x, y)| [x, y]);
    let mut elements =
        model.classes.values().flatten().chain(pairs).chain(model.individuals.values()).chain([&model.root]);
    match elements.find(|&&x| x >= model.size) {
        Some(x) => Err(format!("the model mentions element {x}, but its elements are 0 to {}", model.size - 1)),
        None => Ok(()),
    }
}

/// Whether the user wrote this name, and not a rewrite.
fn is_users<Id: Copy + From<usize> + Into<usize>>(names: &Names<Id>, id: Id) -> bool {
    id.into() < names.len() && !names.is_fresh(id)
}

/// The user's names among these keys, as people read them, in order. Names that would look alike are given in full.
fn shown<'a, Id, T>(names: &Names<Id>, values: &'a BTreeMap<Id, T>) -> Vec<(String, &'a T)>
where
    Id: Copy + From<usize> + Into<usize>,
{
    let users = || values.iter().filter(|&(&id, _)| is_users(names, id));
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    users().for_each(|(&id, _)| *uses.entry(names.display(id)).or_default() += 1);
    let show = |id| {
        let name = if uses[names.display(id)] == 1 { names.display(id) } else { names.name(id) };
        let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        name.chars().map(|c| if is_unprintable(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
    };
    let mut found: Vec<(String, &T)> = users().map(|(&id, value)| (show(id), value)).collect();
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found
}

/// One element, as people read it.
#[derive(Clone, Default)]
struct Element {
    /// Its number, its individuals, and whether it is the root.
    title: String,
    classes: Vec<String>,
    /// The roles that lead to each successor.
    successors: BTreeMap<u32, BTreeSet<String>>,
}

fn describe(terms: &Terms, model: &Interpretation) -> BTreeMap<u32, Element> {
    let blank = |x: u32| (x, Element { title: x.to_string(), ..Element::default() });
    let mut elements: BTreeMap<u32, Element> = (0..model.size).map(blank).collect();
    for (name, &x) in shown(&terms.individuals, &model.individuals) {
        elements.entry(x).or_default().title += &format!(" = {name}");
    }
    elements.entry(model.root).or_default().title += " (root)";
    for (name, members) in shown(&terms.classes, &model.classes) {
        members.iter().for_each(|&x| elements.entry(x).or_default().classes.push(name.clone()));
    }
    for (name, pairs) in shown(&terms.roles, &model.roles) {
        for &(x, y) in pairs {
            elements.entry(y).or_default();
            elements.entry(x).or_default().successors.entry(y).or_default().insert(name.clone());
        }
    }
    elements
}

fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    Vec::from_iter(names.into_iter().map(String::as_str)).join(", ")
}
