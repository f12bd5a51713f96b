//! Every subsumption between class names, one a line.

use std::io::{self, Write};

use dl_reasoner::Taxonomy;
use dl_syntax::{ClassId, Diagnostic, KnowledgeBase, Names, Source};

use super::{BOTTOM, TOP};

/// Pairs have no quoting, so some names would read as subsumptions that do not hold.
pub(crate) fn require_plain_names(kb: &KnowledgeBase) -> Result<(), Diagnostic> {
    let mut names = kb.terms.classes.ids().map(|class| kb.terms.classes.name(class));
    names.find(|name| [TOP, BOTTOM].contains(name) || name.bytes().any(|byte| byte < b' ')).map_or(Ok(()), |name| {
        let message = format!("--format pairs cannot express the class name {name:?}; the other formats can");
        Err(kb.diagnostic(Source::default(), message))
    })
}

/// Sorted lines `A<TAB>B`. The names are sorted once, and each line is then placed by their ranks.
pub(crate) fn pairs(classes: &Names<ClassId>, taxonomy: &Taxonomy, out: &mut dyn Write) -> io::Result<()> {
    let mut names = Vec::from_iter(classes.ids().map(|class| (classes.name(class), Some(class))).chain([(TOP, None)]));
    names.sort_unstable();
    let mut ranks = vec![0; classes.len()];
    for (rank, (_, class)) in names.iter().enumerate() {
        class.inspect(|class| ranks[class.index()] = rank);
    }
    let (mut supers, mut lines) = (Vec::new(), String::new());
    for &(name, class) in &names {
        let above = class.map_or(&taxonomy.groups[0].members[..], |class| taxonomy.superclasses(class));
        supers.extend(above.iter().map(|class| ranks[class.index()]));
        supers.sort_unstable();
        let bottom = class.filter(|class| taxonomy.unsatisfiable.binary_search(class).is_ok()).map(|_| BOTTOM);
        for sup in supers.drain(..).map(|rank| names[rank].0).chain(bottom) {
            lines.extend([name, "\t", sup, "\n"]);
        }
        out.write_all(lines.as_bytes())?;
        lines.clear();
    }
    Ok(())
}
