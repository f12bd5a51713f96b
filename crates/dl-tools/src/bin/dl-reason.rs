//! The `dl-reason` command.

fn main() -> std::process::ExitCode {
    dl_tools::run(dl_tools::Reason::run)
}
