//! `disputa-check`: checks certificates in parallel, and reports them in order.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

mod command;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use disputa_cert_format::internal::Escaped;

use command::arguments::Arguments;

fn main() -> ExitCode {
    ExitCode::from(
        command::run::run(&Arguments::parse()).unwrap_or_else(|message| {
            // If this cannot be written, the exit status is all that is left to say it with.
            let _ = writeln!(io::stderr(), "disputa-check: {}", Escaped(&message));
            2
        }),
    )
}
