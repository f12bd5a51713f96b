//! Results, on standard output or in a file, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};

use crate::Failure;

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    Ok(out.write_all(text.as_ref()).and_then(|()| out.flush())?)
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
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // Names from the input must not drive the terminal.
    let message = message.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
    // There is nowhere left to report a failure of standard error.
    let _ = anstream::stderr().write_all(format!("{style}{kind}:{style:#} {message}\n").as_bytes());
}
