//! Results, on standard output or in a file, and messages on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::builder::styling::{AnsiColor, Style};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueHint};

use crate::Failure;

static PIPE_IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Where a command's result goes.
#[derive(Args, Clone)]
pub(crate) struct Destination {
    /// Write the result to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    #[arg(value_parser = in_a_folder())]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard_output(path))
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        self.write_with(|out| out.write_all(text.as_bytes()))
    }

    pub fn write_with(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        crate::progress::clear();
        match self.file() {
            Some(path) => save(path, write),
            None => {
                let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
                write(&mut out).and_then(|()| out.flush()).or_else(|error| cannot_write("standard output", error))
            }
        }
    }
}

/// Writes a file, whole or not at all.
pub(crate) fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    dl_syntax::write_atomically_with(path, write).or_else(|error| cannot_write(path.display(), error))
}

/// Writes a model or a proof, or says why there is none.
pub(crate) fn save_evidence(path: &Path, text: Result<&str, &str>) -> Result<(), Failure> {
    match text {
        Ok(text) => save(path, |out| out.write_all(text.as_bytes()))?,
        Err(reason) => warn(format!("{} was not written: {reason}", path.display())),
    }
    Ok(())
}

/// A closed pipe is no failure, and leaves the exit code to the answer.
fn cannot_write(place: impl Display, error: io::Error) -> Result<(), Failure> {
    if error.kind() != io::ErrorKind::BrokenPipe {
        return Err(Failure::new(format!("cannot write {place}: {error}")));
    }
    PIPE_IS_CLOSED.store(true, Ordering::Relaxed);
    Ok(())
}

/// Whether a write has found that nobody reads the output any more.
pub(crate) fn pipe_is_closed() -> bool {
    PIPE_IS_CLOSED.load(Ordering::Relaxed)
}

/// Replacing the file behind `/dev/stdout` would lose what `>>` was to append to.
fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout"].iter().any(|name| path.as_os_str() == *name)
}

/// A parser for a file to write, so that a mistyped folder does not cost a long run its result.
fn in_a_folder() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.parent() {
        _ if path.is_dir() => Err("cannot write there: it is a folder"),
        Some(folder) if !Path::new(".").join(folder).is_dir() => Err("cannot write there: its folder does not exist"),
        _ => Ok(path),
    })
}

/// A parser for a file to write beside the result.
pub(crate) fn second_file() -> impl TypedValueParser<Value = PathBuf> {
    in_a_folder()
        .try_map(|path| if is_standard_output(&path) { Err("standard output is for the answer") } else { Ok(path) })
}

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    Destination { output: None }.write_with(|out| out.write_all(text.as_ref()))
}

/// Tells the user something on standard error.
pub fn note(message: impl Display) {
    tell("note", AnsiColor::Cyan, message);
}

/// Warns on standard error.
pub fn warn(message: impl Display) {
    tell("warning", AnsiColor::Yellow, message);
}

pub(crate) fn error(message: impl Display) {
    tell("error", AnsiColor::Red, message);
}

/// The stream drops the colour under `NO_COLOR` and off a terminal.
fn tell(kind: &str, colour: AnsiColor, message: impl Display) {
    crate::progress::clear();
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // Names from the input must not drive the terminal.
    let message = message.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
    // There is nowhere left to report a failure of standard error.
    let _ = anstream::stderr().write_all(format!("{style}{kind}:{style:#} {message}\n").as_bytes());
}
