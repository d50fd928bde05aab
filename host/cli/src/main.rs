//! The `hopsum` command.

fn main() -> std::process::ExitCode {
    hopsum_cli::run(std::env::args_os().collect()).into()
}
