//! Results, on standard output or in a file, and messages on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::builder::styling::{AnsiColor, Style};
use clap::{Args, ValueHint};

use crate::Failure;

/// Where a command's result goes.
#[derive(Args, Clone)]
pub(crate) struct Destination {
    /// Write the result to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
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
                write(&mut out).and_then(|()| out.flush()).map_err(|error| cannot_write("standard output", error))
            }
        }
    }
}

/// Writes a file, whole or not at all.
pub(crate) fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    dl_syntax::write_atomically_with(path, write).map_err(|error| cannot_write(path.display(), error))
}

fn cannot_write(place: impl Display, error: io::Error) -> Failure {
    io::Error::new(error.kind(), format!("cannot write {place}: {error}")).into()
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
