//! Printing a class hierarchy.

mod html;
mod pairs;
mod text;

use dl_reasoner::Taxonomy;
use dl_syntax::{ClassId, KnowledgeBase};
use rustc_hash::FxHashMap;

pub(crate) use html::inconsistent_page;
pub(crate) use pairs::{pairs, require_plain_names};

const TOP: &str = "TOP";
const BOTTOM: &str = "BOTTOM";

/// A taxonomy for people: with labels, and in alphabetical order.
pub(crate) struct Hierarchy<'a> {
    kb: &'a KnowledgeBase,
    titles: Vec<String>,
    /// The first is that of ⊤.
    groups: Vec<dl_reasoner::Group>,
    unsatisfiable: Vec<ClassId>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(kb: &'a KnowledgeBase, taxonomy: &Taxonomy) -> Self {
        let titles = titles(kb);
        let keys = Vec::from_iter(titles.iter().map(|title| (title.to_lowercase(), title)));
        let (mut groups, mut unsatisfiable) = (taxonomy.groups.clone(), taxonomy.unsatisfiable.clone());
        unsatisfiable.sort_by_key(|class| &keys[class.index()]);
        groups.iter_mut().for_each(|group| group.members.sort_by_key(|class| &keys[class.index()]));
        let firsts = Vec::from_iter(groups.iter().map(|group| group.members.first().map(|class| &keys[class.index()])));
        groups.iter_mut().for_each(|group| group.children.sort_by_key(|&child| firsts[child]));
        Self { kb, titles, groups, unsatisfiable }
    }

    /// Nothing but ⊤.
    pub fn bare(kb: &'a KnowledgeBase) -> Self {
        Self { kb, titles: Vec::new(), groups: vec![dl_reasoner::Group::default()], unsatisfiable: Vec::new() }
    }
}

/// What each class is called: its label or local name, and its full name too where two would look alike.
pub(crate) fn titles(kb: &KnowledgeBase) -> Vec<String> {
    let classes = &kb.terms.classes;
    let mut uses = FxHashMap::from_iter([(TOP, 1), (BOTTOM, 1)]);
    classes.ids().for_each(|class| *uses.entry(classes.display(class)).or_default() += 1);
    let title = |class| match classes.display(class) {
        title if uses[title] == 1 => title.replace(char::is_control, " "),
        title => format!("{title} <{}>", classes.name(class)).replace(char::is_control, " "),
    };
    classes.ids().map(title).collect()
}
