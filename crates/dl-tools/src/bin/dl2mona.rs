//! The `dl2mona` command.

fn main() -> std::process::ExitCode {
    dl_tools::run(dl_tools::ToMona::run)
}
