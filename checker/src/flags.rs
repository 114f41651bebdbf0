//! The options that can change a verdict, which the two commands take alike.

use disputa_cert_format::{Format, Options, Semantics};

#[derive(clap::Args, Debug)]
pub struct OptionFlags {
    /// well-founded (the default), stable, complete, grounded, preferred, semi-stable, disputation,
    /// stage, ideal, o-semantics, dung, prakken-sartor, x/y over u, a, d, sa and su, or p/o over strong
    /// and weak
    #[arg(short, long, value_name = "SEMANTICS", value_parser = str::parse::<Semantics>)]
    pub semantics: Option<Semantics>,
    /// A query need hold in some model, not in all
    #[arg(long)]
    pub credulous: bool,
    /// Give a constant a value, in place of its #const
    #[arg(short = 'c', long = "const", value_name = "NAME=TERM", value_parser = constant)]
    pub constants: Vec<(String, String)>,
    /// Give a fact of a predicate that #input names
    #[arg(long = "fact", value_name = "LITERAL", allow_hyphen_values = true)]
    pub facts: Vec<String>,
    /// Let unsafe variables range over the terms of the program and the queries
    #[arg(long)]
    pub herbrand: bool,
    /// Read the sources as lp, clingo, theory, af, aba, apx or tgf, whatever their names
    #[arg(long, value_name = "FORMAT", value_parser = str::parse::<Format>)]
    pub format: Option<Format>,
}

fn constant(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.trim().into(), value.into()))
        .ok_or("write NAME=TERM")
}

impl OptionFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.semantics = self.semantics.clone();
        options.format = self.format;
        options.credulous = self.credulous;
        options.herbrand = self.herbrand;
        options.facts = self.facts.clone();
        options.constants = self.constants.iter().cloned().collect();
        options
    }
}
