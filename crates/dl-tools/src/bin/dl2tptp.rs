//! The `dl2tptp` command.

fn main() -> std::process::ExitCode {
    dl_tools::run(dl_tools::ToTptp::run)
}
