//! The `bench-harness` command.

fn main() -> std::process::ExitCode {
    dl_tools::bench_harness()
}
