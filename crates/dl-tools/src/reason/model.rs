//! Writing a model.

use std::path::Path;

use dl_toolchain::Model;

use crate::Failure;
use crate::output::save_evidence;

/// A person can take in this many lines.
const READABLE: usize = 100;

/// The model as text, or the start of a long one.
pub(super) fn excerpt(model: &Model) -> String {
    let mut text = model.to_text();
    if let Some((end, _)) = text.match_indices('\n').nth(READABLE - 1).filter(|&(end, _)| end + 1 < text.len()) {
        text.truncate(end);
        text += &format!("\n… and so on, to {} elements. --model FILE saves them all.\n", model.size());
    }
    text
}

/// Writes the model in the format that the file's name suggests, or says why there is none.
pub(super) fn write(path: &Path, found: Result<&Model, &str>) -> Result<(), Failure> {
    let render = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("dot" | "gv") => Model::to_dot,
        Some("svg") => Model::to_svg,
        _ => Model::to_json,
    };
    save_evidence(path, found.map(render).as_deref().map_err(|reason| *reason))
}
