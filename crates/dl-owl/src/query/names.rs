//! Which entity a user means by a name.

use dl_syntax::{ConceptId, Diagnostic, Document, Names, Terms};
use rustc_hash::FxHashMap;

use crate::iri::{OBO, OWL, STANDARD_PREFIXES, name_of_iri};
use crate::position::excerpt;

/// Looking for the nearest match takes a pass over all names, so only this many get a warning of their own.
const MAX_WARNINGS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Class,
    Role,
    Property,
    Individual,
}

const KINDS: [Kind; 4] = [Kind::Class, Kind::Role, Kind::Property, Kind::Individual];

/// One table of names, whatever its type of id.
trait Table {
    fn len(&self) -> usize;
    fn has(&self, name: &str) -> bool;
    /// The full name, the local name and the label.
    fn entry(&self, index: usize) -> (&str, &str, Option<&str>);
}

impl<Id: Copy + From<usize> + Into<usize>> Table for Names<Id> {
    fn len(&self) -> usize {
        self.len()
    }

    fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    fn entry(&self, index: usize) -> (&str, &str, Option<&str>) {
        let name = self.name(index.into());
        let local = name.trim_end_matches(['#', '/']).rsplit(['#', '/']).next().unwrap_or(name);
        let local = if local == name { name.rsplit(':').next().unwrap_or(name) } else { local };
        (name, local, self.label(index.into()))
    }
}

impl Kind {
    fn table(self, terms: &Terms) -> &dyn Table {
        match self {
            Self::Class => &terms.classes,
            Self::Role => &terms.roles,
            Self::Property => &terms.data_properties,
            Self::Individual => &terms.individuals,
        }
    }

    fn noun(self, is_owl: bool) -> &'static str {
        let nouns =
            [["concept", "class"], ["role", "object property"], ["attribute", "data property"], ["individual"; 2]];
        nouns[self as usize][usize::from(is_owl)]
    }
}

/// How many names of each kind there were at some time.
#[derive(Clone, Copy)]
pub(super) struct Counts([usize; 4]);

impl Counts {
    pub fn of(terms: &Terms) -> Self {
        Self(KINDS.map(|kind| kind.table(terms).len()))
    }
}

pub(super) struct Resolver<'a> {
    pub document: &'a mut Document,
    pub is_owl: bool,
    /// The option or file in which the names were written.
    origin: &'a str,
    /// The input's own names are the first so many.
    known: Counts,
    /// For each kind, once needed: the full names that have each local name or label.
    short_names: [Option<FxHashMap<String, Vec<String>>>; 4],
    unknown: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(document: &'a mut Document, origin: &'a str) -> Self {
        let (is_owl, known) = (document.format.is_some_and(|format| format.is_owl()), Counts::of(&document.kb.terms));
        Self { document, is_owl, origin, known, short_names: Default::default(), unknown: 0 }
    }

    pub fn knows(&mut self, kind: Kind, written: &str) -> bool {
        !self.candidates(kind, written).is_empty()
    }

    pub fn class(&mut self, written: &str) -> Result<ConceptId, String> {
        let name = self.resolve(Kind::Class, written)?;
        Ok(match name.strip_prefix(OWL).filter(|_| self.is_owl) {
            Some("Thing") => ConceptId::TOP,
            Some("Nothing") => ConceptId::BOTTOM,
            _ => self.document.kb.terms.named(&name),
        })
    }

    /// The full name. One that the input lacks is new, and gets a warning.
    pub fn resolve(&mut self, kind: Kind, written: &str) -> Result<String, String> {
        let mut candidates = self.candidates(kind, written);
        if candidates.len() > 1 {
            let shown: Vec<_> = candidates.iter().take(5).map(|name| format!("<{}>", excerpt(name))).collect();
            let more = if candidates.len() > shown.len() { " or others" } else { "" };
            return Err(format!("`{}` is ambiguous: it may be {}{more}", excerpt(written), shown.join(" or ")));
        } else if let Some(name) = candidates.pop() {
            return Ok(name);
        } else if self.is_owl && kind == Kind::Role && self.knows(Kind::Property, written) {
            return Err(format!("`{}` is a data property, not an object property", excerpt(written)));
        }
        let name = self.expansions(written).into_iter().next().unwrap_or_else(|| written.into());
        self.warn(kind, written);
        Ok(name)
    }

    /// Warns of the names that a conclusion has added.
    pub fn warn_of_names_after(&mut self, known: Counts) {
        self.known = known;
        for kind in KINDS {
            for index in known.0[kind as usize]..kind.table(&self.document.kb.terms).len() {
                let terms = &self.document.kb.terms;
                if kind != Kind::Individual || !terms.is_anonymous(index.into()) {
                    let name = kind.table(terms).entry(index).0.to_owned();
                    self.warn(kind, &name);
                }
            }
        }
    }

    /// The IRIs that the text spells: in brackets, with a prefix, or as an OBO identifier.
    fn expansions(&self, written: &str) -> Vec<String> {
        let bracketed = written.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        match (bracketed, written.split_once(':')) {
            _ if !self.is_owl => Vec::new(),
            (Some(iri), _) => vec![name_of_iri(iri).into()],
            (None, Some((prefix, local))) if !local.starts_with("//") => {
                let own = self.document.kb.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
                let declared = own.chain(STANDARD_PREFIXES).filter(|&(name, _)| name == prefix);
                let iris = declared.map(|(_, namespace)| name_of_iri(&[namespace, local].concat()).into_owned());
                iris.chain([name_of_iri(written).into(), [OBO, prefix, "_", local].concat()]).collect()
            }
            _ => Vec::new(),
        }
    }

    fn candidates(&mut self, kind: Kind, written: &str) -> Vec<String> {
        let is_constant = |name: &str| self.is_owl && kind == Kind::Class && matches!(name, "Thing" | "Nothing");
        let table = kind.table(&self.document.kb.terms);
        let mut full_names = [written.to_owned()].into_iter().chain(self.expansions(written));
        if let Some(name) = full_names.find(|name| table.has(name) || name.strip_prefix(OWL).is_some_and(is_constant)) {
            return vec![name];
        } else if !self.is_owl {
            return Vec::new();
        }
        let constant = is_constant(written).then(|| [OWL, written].concat());
        let index = self.short_names[kind as usize].get_or_insert_with(|| {
            let mut index: FxHashMap<String, Vec<String>> = FxHashMap::default();
            for (short, name) in short_names(self.document, kind, self.known) {
                index.entry(short.into()).or_default().push(name.into());
            }
            index
        });
        let mut names = index.get(written).cloned().unwrap_or_else(|| constant.into_iter().collect());
        names.sort_unstable();
        names.dedup();
        names
    }

    fn warn(&mut self, kind: Kind, written: &str) {
        self.unknown += 1;
        let mut message = format!("the input has no {} `{}`", kind.noun(self.is_owl), excerpt(written));
        if self.unknown > MAX_WARNINGS + 1 {
            return;
        } else if self.unknown > MAX_WARNINGS {
            message = "the input lacks further names".into();
        } else if let Some(nearest) = self.nearest(kind, written) {
            message += &format!("; the nearest is `{nearest}`");
        }
        self.document.warnings.push(Diagnostic::at(self.origin, 0, 0, message));
    }

    fn nearest(&self, kind: Kind, written: &str) -> Option<String> {
        let is_iri = written.contains(['/', '#']);
        let local = written.trim_end_matches('>').rsplit(['/', '#', ':']).next().filter(|_| self.is_owl);
        let wanted = excerpt(local.unwrap_or(written)).to_lowercase();
        let table = kind.table(&self.document.kb.terms);
        let names = (0..self.known.0[kind as usize]).map(|index| table.entry(index).0).map(|name| (name, name));
        let pairs: Vec<_> =
            if self.is_owl { short_names(self.document, kind, self.known).collect() } else { names.collect() };
        let own = pairs.into_iter().filter(|(_, name)| !name.starts_with(OWL));
        let (short, name) =
            own.min_by_key(|(short, _)| strsim::osa_distance(&wanted, &excerpt(short).to_lowercase()))?;
        Some(excerpt(if is_iri { name } else { short }))
    }
}

/// Each local name and label of the input's own names, with the full name.
fn short_names(document: &Document, kind: Kind, known: Counts) -> impl Iterator<Item = (&str, &str)> {
    let table = kind.table(&document.kb.terms);
    let entries = (0..known.0[kind as usize]).map(|index| table.entry(index));
    let further = document.further_labels.iter().filter(|(name, _)| table.has(name));
    (entries
        .flat_map(|(name, local, label)| [Some(local), label].into_iter().flatten().map(move |short| (short, name))))
    .chain(further.map(|(name, label)| (label.as_str(), name.as_str())))
}
