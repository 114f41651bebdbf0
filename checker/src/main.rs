//! `disputa-check`: checks certificates in parallel, and reports them in order.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

mod command;

use std::process::ExitCode;

use clap::Parser;
use disputa_cert_format::internal::Escaped;

use command::arguments::Arguments;
use command::output::aside;
use command::run::run;

fn main() -> ExitCode {
    ExitCode::from(run(&Arguments::parse()).unwrap_or_else(|message| {
        aside(format_args!("disputa-check: {}", Escaped(&message)));
        2
    }))
}
