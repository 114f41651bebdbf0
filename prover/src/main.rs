//! `disputa`: a thin shell over the library.

#![forbid(unsafe_code)]

mod cli;

fn main() {
    let status = cli::run().unwrap_or_else(|failure| failure.report());
    std::process::exit(status.into());
}
