//! The `dl2tptp` command.

fn main() -> std::process::ExitCode {
    dl_tools::dl2tptp()
}
