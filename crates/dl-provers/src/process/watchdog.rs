//! A shell that cleans up if this process dies without doing so, by SIGKILL for one.

use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use rustix::process::Pid;

/// Each line of input names the process group to guard, or none. The input ends when we do.
/// It runs in the background, so that it is not among our children.
const SCRIPT: &str = r#"trap '' HUP INT TERM
exec 3<&0
{
    group=
    while read -r line <&3; do group=$line; done
    [ -z "$group" ] || kill -s KILL -- "-$group"
    [ ! -e "$1" ] || command -p rm -rf -- "$1"
} &"#;

#[derive(Debug)]
pub(super) struct Watchdog(io::PipeWriter);

impl Watchdog {
    pub fn start(scratch: &Path) -> io::Result<Self> {
        let (input, writer) = io::pipe()?;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", SCRIPT, "watchdog"]).arg(scratch).process_group(0);
        shell.stdin(input).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        Ok(Self(writer))
    }

    pub fn guard(&mut self, group: Option<Pid>) {
        let line = group.map_or("\n".into(), |group| format!("{}\n", group.as_raw_pid()));
        // A run can go on without its second line of defence.
        let _ = self.0.write_all(line.as_bytes());
    }
}
