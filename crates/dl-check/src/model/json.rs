//! The model file.

use std::collections::BTreeMap;

use dl_syntax::{Diagnostic, Interpretation, Names, Terms};
use serde::{Deserialize, Serialize};

use super::{check_shape, is_users};

const FORMAT: &str = "dl-model";
const VERSION: u64 = 1;

/// What every version starts with.
#[derive(Deserialize)]
#[serde(expecting = "a model file: an object with \"format\" and \"version\"")]
struct Header {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: String,
    #[serde(rename = "version")]
    _version: u64,
    size: u32,
    root: u32,
    #[serde(default)]
    classes: BTreeMap<String, Vec<u32>>,
    #[serde(default)]
    roles: BTreeMap<String, Vec<(u32, u32)>>,
    #[serde(default)]
    individuals: BTreeMap<String, u32>,
}

/// The model as JSON, under full names, one name a line. Names made up by a rewrite are left out.
pub fn model_to_json(terms: &Terms, model: &Interpretation) -> String {
    let fields = [
        format!("\"format\": \"{FORMAT}\""),
        format!("\"version\": {VERSION}"),
        format!("\"size\": {}", model.size),
        format!("\"root\": {}", model.root),
        section("classes", &terms.classes, &model.classes),
        section("roles", &terms.roles, &model.roles),
        section("individuals", &terms.individuals, &model.individuals),
    ];
    format!("{{\n  {}\n}}\n", fields.join(",\n  "))
}

fn section<Id, T: Serialize>(key: &str, names: &Names<Id>, values: &BTreeMap<Id, T>) -> String
where
    Id: Copy + From<usize> + Into<usize>,
{
    fn json(value: &impl Serialize) -> String {
        serde_json::to_string(value).expect("strings and lists of numbers are JSON")
    }
    let users = values.iter().filter(|&(&id, _)| is_users(names, id));
    let by_name: BTreeMap<&str, &T> = users.map(|(&id, value)| (names.name(id), value)).collect();
    let lines = Vec::from_iter(by_name.iter().map(|(name, value)| format!("\n    {}: {}", json(name), json(value))));
    format!("\"{key}\": {{{}{}}}", lines.join(","), if lines.is_empty() { "" } else { "\n  " })
}

/// Reads a model file against a problem's names. Other names are ignored: they cannot make an axiom true or false.
pub fn model_from_json(text: &str, file_name: &str, terms: &Terms) -> Result<Interpretation, Diagnostic> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let malformed = |error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let [line, column] = [error.line(), error.column()].map(|n| u32::try_from(n).unwrap_or(0));
        Diagnostic::at(file_name, line, column, format!("not a model file: {cause}"))
    };
    let invalid = |cause: String| Diagnostic::at(file_name, 0, 0, cause);

    let Header { format, version } = serde_json::from_str(text).map_err(malformed)?;
    if format != FORMAT {
        return Err(invalid(format!("not a model file: its format is {format:?}, not {FORMAT:?}")));
    }
    if version != VERSION {
        return Err(invalid(format!("the model file has version {version}, and this program reads version {VERSION}")));
    }
    let file: File = serde_json::from_str(text).map_err(malformed)?;
    let mut model = Interpretation::default();
    (model.size, model.root) = (file.size, file.root);
    model.classes = resolve(&terms.classes, file.classes);
    model.roles = resolve(&terms.roles, file.roles);
    model.individuals = resolve(&terms.individuals, file.individuals);
    check_shape(&model).map_err(invalid)?;
    Ok(model)
}

fn resolve<Id, T>(names: &Names<Id>, values: BTreeMap<String, T>) -> BTreeMap<Id, T>
where
    Id: Copy + Ord + From<usize> + Into<usize>,
{
    values.into_iter().filter_map(|(name, value)| Some((names.get(&name)?, value))).collect()
}
