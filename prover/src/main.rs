//! `disputa`: a thin shell over the library.

#![forbid(unsafe_code)]

mod cli;

fn main() {
    cli::main()
}
