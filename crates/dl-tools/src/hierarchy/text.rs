//! The hierarchy as an indented tree, as pairs, as OWL and as a Graphviz graph.

use std::io::{self, Write};

use dl_syntax::{Axiom, ClassId, Concept, ConceptId, Diagnostic, KnowledgeBase};

use super::{BOTTOM, Hierarchy, TOP};

/// Below this depth a line states its depth, so that a long chain does not cost its square in blanks.
const MAX_INDENT: usize = 50;

impl Hierarchy<'_> {
    /// A class stands under each of its direct superclasses, but its own subclasses are listed only the first time.
    pub fn tree(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut listed = vec![false; self.groups.len()];
        let mut pending = vec![(0, 0)];
        while let Some((group, depth)) = pending.pop() {
            write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(out, "[{depth}] ")?;
            }
            let children = &self.groups[group].children;
            let repeated = std::mem::replace(&mut listed[group], true) && !children.is_empty();
            writeln!(out, "{}{}", self.titles(group).join(" = "), if repeated { " (see above)" } else { "" })?;
            if !repeated {
                pending.extend(children.iter().rev().map(|&child| (child, depth + 1)));
            }
        }
        if !self.unsatisfiable.is_empty() {
            writeln!(out, "{BOTTOM}")?;
            self.unsatisfiable.iter().try_for_each(|&class| writeln!(out, "  = {}", self.titles[class.index()]))?;
        }
        Ok(())
    }

    pub fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        // Graphviz reads both backslashes and HTML entities in a label.
        let escape = |title: &str| title.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        writeln!(
            out,
            "digraph hierarchy {{\n  rankdir=RL;\n  node [shape=box, style=rounded, fontname=\"sans-serif\"];"
        )?;
        for (index, group) in self.groups.iter().enumerate() {
            let label = Vec::from_iter(self.titles(index).into_iter().map(escape)).join("\\n= ");
            writeln!(out, "  n{index} [label=\"{label}\"];")?;
            group.parents.iter().try_for_each(|parent| writeln!(out, "  n{index} -> n{parent};"))?;
        }
        if !self.unsatisfiable.is_empty() {
            write!(out, "  bottom [color=red, label=\"{BOTTOM}")?;
            self.unsatisfiable
                .iter()
                .try_for_each(|class| write!(out, "\\n= {}", escape(&self.titles[class.index()])))?;
            writeln!(out, "\"];")?;
        }
        writeln!(out, "}}")
    }

    /// The direct subsumptions and the equivalences, with each class's declaration and label.
    pub fn ofn(&self) -> Result<String, Diagnostic> {
        let (mut kb, known) = (KnowledgeBase::default(), &self.kb.terms.classes);
        kb.prefixes.clone_from(&self.kb.prefixes);
        let mut concept = |&class: &ClassId| {
            let copy = kb.terms.classes.intern(known.name(class));
            known.label(class).inspect(|label| kb.terms.classes.set_label(copy, label));
            kb.terms.add(Concept::Name(copy))
        };
        let mut members =
            Vec::from_iter(self.groups.iter().map(|g| Vec::from_iter(g.members.iter().map(&mut concept))));
        members[0].insert(0, ConceptId::TOP);
        members.push([ConceptId::BOTTOM].into_iter().chain(self.unsatisfiable.iter().map(concept)).collect());
        for (index, equivalent) in members.iter().enumerate() {
            if equivalent.len() > 1 {
                kb.add(Axiom::Equivalent(equivalent[..].into()));
            }
            for &parent in self.groups.get(index).map_or(&[][..], |group| &group.parents) {
                kb.add(Axiom::SubClass(equivalent[0], members[parent][0]));
            }
        }
        dl_owl::write_ofn(&kb)
    }

    /// The names of a group, as people read them.
    pub(super) fn titles(&self, group: usize) -> Vec<&str> {
        let classes = self.groups[group].members.iter().map(|class| &*self.titles[class.index()]);
        (group == 0).then_some(TOP).into_iter().chain(classes).collect()
    }
}
