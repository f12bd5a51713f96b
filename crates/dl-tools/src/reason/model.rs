//! Finding a model to show, and writing it.

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use dl_reasoner::NoModel;
use dl_syntax::{Interpretation, Problem};

use crate::output::save;
use crate::{Failure, warn};

/// A model, or why there is none to show.
pub(super) type Found = Result<Interpretation, String>;

/// What the reasoner built, if it was asked and found the problem satisfiable.
type Built = Option<Result<Interpretation, NoModel>>;

/// A person can take in this many memberships and pairs, and this many lines.
const READABLE: usize = 100;
/// The bounds of the exhaustive search: on elements, on the problem's concepts, and on time.
const SEARCH: (u32, usize, Duration) = (5, 50_000, Duration::from_secs(2));

/// The reasoner's model of a satisfiable problem, or else one of a few elements.
pub(super) fn any(problem: &Problem, built: Built) -> Found {
    match built {
        Some(Ok(model)) => Ok(model),
        Some(Err(reason)) => search(problem).ok_or(reason.to_string()),
        None => search(problem).ok_or("no finite model was found".into()),
    }
}

/// As [`any`], but a readable model is preferred. The reasoner's comes first, as it has nothing arbitrary in it.
pub(super) fn smaller(problem: &Problem, built: Built) -> Found {
    let is_readable = |model: &Interpretation| {
        model.classes.values().map(Vec::len).chain(model.roles.values().map(Vec::len)).sum::<usize>() <= READABLE
    };
    match built {
        Some(Ok(model)) if !is_readable(&model) => Ok(search(problem).filter(is_readable).unwrap_or(model)),
        _ => any(problem, built),
    }
}

/// The model as text, or the start of a long one.
pub(super) fn excerpt(problem: &Problem, model: &Interpretation) -> String {
    let mut text = dl_check::model_to_text(&problem.kb.terms, model);
    if let Some((end, _)) = text.match_indices('\n').nth(READABLE - 1).filter(|&(end, _)| end + 1 < text.len()) {
        text.truncate(end);
        text += &format!("\n… and so on, to {} elements. --model FILE saves them all.\n", model.size);
    }
    text
}

/// The search cannot be stopped, so it gets a thread that ends with the process.
fn search(problem: &Problem) -> Option<Interpretation> {
    let ((elements, concepts, time), (sender, receiver)) = (SEARCH, mpsc::channel());
    let problem = (problem.kb.terms.concept_count() <= concepts).then(|| problem.clone())?;
    std::thread::spawn(move || sender.send(dl_check::small_model(&problem, elements)));
    receiver.recv_timeout(time).ok()?.ok()?
}

/// Writes the model in the format that the file's name suggests, or says why there is none.
pub(super) fn write(path: &Path, problem: &Problem, found: &Found) -> Result<(), Failure> {
    let render = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("dot" | "gv") => dl_check::model_to_dot,
        Some("svg") => dl_check::model_to_svg,
        _ => dl_check::model_to_json,
    };
    match found {
        Ok(model) => save(path, |out| out.write_all(render(&problem.kb.terms, model).as_bytes()))?,
        Err(reason) => warn(format!("{} was not written: {reason}", path.display())),
    }
    Ok(())
}
