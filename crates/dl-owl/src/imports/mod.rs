//! Finding the file of an import. Nothing here opens a connection.

mod catalog;
mod location;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use dl_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use crate::closure::ontology_iris;
use crate::iri::{has_scheme, percent_decode};
use catalog::Catalog;
pub(crate) use location::file_url;
use location::path_of_url;

/// How much of a neighbouring file is searched for its ontology IRI, unless its name matches the import.
const HEADER_BYTES: u64 = 1 << 16;
const EXTENSIONS: [&str; 10] = ["owl", "rdf", "xml", "ttl", "owx", "ofn", "omn", "obo", "nt", "n3"];

/// The file, or why there is none.
pub(crate) type Found = Result<PathBuf, String>;

/// Remembers the folders that it has looked through.
#[derive(Default)]
pub(crate) struct Finder {
    catalogs: FxHashMap<PathBuf, Catalog>,
    files: FxHashMap<PathBuf, Vec<PathBuf>>,
    headers: FxHashMap<(PathBuf, u64), Vec<String>>,
}

impl Finder {
    /// Looks in the catalogs of the folders, then takes the IRI as a path, then looks at the folders' files.
    pub fn find(&mut self, iri: &str, folders: &[&Path]) -> Result<Found, Diagnostic> {
        let mut hint = String::new();
        for &folder in folders {
            if !self.catalogs.contains_key(folder) {
                self.catalogs.insert(folder.into(), Catalog::of(folder)?);
            }
            let Some(url) = self.catalogs[folder].look_up(iri) else { continue };
            match path_of_url(&url) {
                Some(path) if path.is_file() => return Ok(Ok(shorten(path, folder))),
                // A catalog that was written on another machine may have paths that are stale here.
                Some(path) => {
                    hint = format!("; {} maps it to {}, which is no file", catalog::FILE_NAME, path.display())
                }
                None => hint = format!("; {} maps it to <{url}>, which is not on this machine", catalog::FILE_NAME),
            }
        }
        let path = if has_scheme(iri) { path_of_url(iri) } else { Some(iri.into()) };
        if let Some((path, folder)) = path.zip(folders.last())
            && folder.join(&path).is_file()
        {
            return Ok(Ok(shorten(folder.join(path), folder)));
        }
        for &folder in folders {
            if let Some(found) = self.neighbour(iri, folder, &mut hint) {
                return Ok(found);
            }
        }
        Ok(Err(format!("neither {} nor a neighbouring file has it{hint}", catalog::FILE_NAME)))
    }

    fn neighbour(&mut self, iri: &str, folder: &Path, hint: &mut String) -> Option<Found> {
        let wanted = essence(iri);
        let stem = wanted.rsplit(['/', ':']).next().and_then(percent_decode).unwrap_or_default();
        let mut files = self.files.entry(folder.into()).or_insert_with(|| files_near(folder)).clone();
        let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        files.sort_by_cached_key(|path| !iri.ends_with(&name(path)));
        let (namesakes, others): (Vec<_>, Vec<_>) = files.into_iter().partition(|path| essence(&name(path)) == stem);
        let mut nameless = None;
        for path in namesakes {
            match self.header(&path, u64::MAX) {
                own if own.iter().any(|own| essence(own) == wanted) => return Some(Ok(path)),
                [own, ..] => *hint = format!("; {} is another ontology, <{own}>", path.display()),
                [] => nameless = nameless.or(Some(path).filter(|path| iri.ends_with(&name(path)))),
            }
        }
        let mut holders =
            others.into_iter().filter(|path| self.header(path, HEADER_BYTES).iter().any(|own| same(own, iri)));
        match (holders.next(), holders.next()) {
            (Some(a), Some(b)) => Some(Err(format!("both {} and {} claim to be it", a.display(), b.display()))),
            (only, _) => only.or(nameless).map(Ok),
        }
    }

    fn header(&mut self, path: &Path, limit: u64) -> &[String] {
        self.headers.entry((path.into(), limit)).or_insert_with(|| {
            let mut bytes = Vec::new();
            let length = File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes));
            // Do not stop in the middle of a character, in UTF-8 or UTF-16.
            while length.as_ref().is_ok_and(|&n| n as u64 == limit)
                && bytes.last_chunk().is_some_and(|end: &[u8; 2]| !end.is_ascii())
            {
                bytes.truncate(bytes.len() - 2);
            }
            ontology_iris(&bytes, path)
        })
    }
}

/// Whether two IRIs name one ontology. Files differ in whether they end it in `#` or `/`.
pub(crate) fn same(a: &str, b: &str) -> bool {
    a.trim_end_matches(['#', '/']) == b.trim_end_matches(['#', '/'])
}

/// An IRI or file name without what the address of a file commonly adds to the name of its ontology.
fn essence(iri: &str) -> &str {
    let iri = iri.strip_prefix("http://").or(iri.strip_prefix("https://")).unwrap_or(iri).trim_end_matches(['#', '/']);
    let is_extension = |extension: &str| EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension));
    iri.rsplit_once('.').filter(|(_, extension)| is_extension(extension)).map_or(iri, |(stem, _)| stem)
}

/// The files of a folder, then those of its `imports` folder, where OBO ontologies keep theirs.
fn files_near(folder: &Path) -> Vec<PathBuf> {
    let files_in = |folder: PathBuf| {
        let entries = Path::new(".").join(&folder).read_dir().into_iter().flatten().flatten();
        let mut files: Vec<_> =
            entries.map(|entry| folder.join(entry.file_name())).filter(|path| path.is_file()).collect();
        files.sort_unstable();
        files
    };
    [folder.into(), folder.join("imports")].into_iter().flat_map(files_in).collect()
}

/// The path as the user would write it: from the folder that they named, if it lies below.
fn shorten(path: PathBuf, folder: &Path) -> PathBuf {
    let absolute = path_of_url(&file_url(&Path::new(".").join(folder))).unwrap_or_default();
    path.strip_prefix(absolute).map(|rest| folder.join(rest)).unwrap_or(path)
}
