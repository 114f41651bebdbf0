//! The command line: one file for each command.

mod arguments;
mod commit;
mod decide;
mod destination;
mod diagnostics;
#[cfg(unix)]
mod environment;
mod excerpt;
mod explain;
mod facts;
mod failure;
mod files;
mod flags;
mod formats;
mod hints;
mod iccma;
mod monitor;
mod prove;
mod replace;
mod reproduce;
mod requests;
#[cfg(unix)]
mod signals;
mod tables;

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser, Subcommand};

use self::failure::Failure;

const EXAMPLES: &str = "Examples:
  disputa prove access.lp -q 'allowed(emp42,R)' -o emp42.cert
  disputa-check emp42.cert --program access.lp
  disputa explain emp42.cert

Exit status: 0 a verdict was reached, 1 a certificate was rejected or did not reproduce,
2 bad usage or input, 3 a limit was reached.";

/// Decides queries about rules with exceptions, and proves every answer
#[derive(Parser)]
#[command(name = "disputa", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Prove(prove::Prove),
    Explain(explain::Explain),
    Facts(facts::Facts),
    Commit(commit::Commit),
    Decide(decide::Decide),
    Arguments(arguments::Arguments),
    Reproduce(reproduce::Reproduce),
    Iccma(iccma::Iccma),
    /// Print a script that completes commands and flags in a shell
    #[command(
        after_help = "Example:\n  disputa completions bash > ~/.local/share/bash-completion/completions/disputa"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ! {
    monitor::exit(run().unwrap_or_else(Failure::report))
}

/// Returns the exit status.
fn run() -> Result<u8, Failure> {
    #[cfg(unix)]
    environment::clean();
    let mut words: Vec<OsString> = std::env::args_os().collect();
    iccma::adapt(&mut words);
    match Arguments::try_parse_from(words)
        .map_err(Failure::Flags)?
        .command
    {
        Command::Prove(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Commit(command) => command.run(),
        Command::Decide(command) => command.run(),
        Command::Facts(command) => command.run(),
        Command::Arguments(command) => command.run(),
        Command::Reproduce(command) => command.run(),
        Command::Iccma(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "disputa", &mut script);
            files::print(|out| out.write_all(&script)).map(|()| 0)
        }
    }
}
