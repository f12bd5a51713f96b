//! The `dl2mona` command.

fn main() -> std::process::ExitCode {
    dl_tools::dl2mona()
}
