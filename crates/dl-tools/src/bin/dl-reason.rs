//! The `dl-reason` command.

fn main() -> std::process::ExitCode {
    dl_tools::dl_reason()
}
