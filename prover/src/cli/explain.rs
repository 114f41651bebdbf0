//! `disputa explain`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use disputa::{Certificate, ExplainRequest, Limits, Options, Proved, Request, View};
use disputa_check::internal::OptionFlags;

use super::destination::Destination;
use super::failure::Failure;
use super::flags::{CheckFlags, LimitFlags};
use super::formats::FormatFlags;
use super::tables::TableFlags;
use super::{diagnostics, files, monitor};

const EXAMPLES: &str = "Examples:
  disputa explain emp42.cert
  disputa explain emp42.cert -q 'allowed(emp42,vault)' --depth 3
  disputa explain emp42.cert -o emp42.html
  disputa explain models.cert --model 2 --view graph --format svg
  disputa explain access.lp -q 'allowed(emp42,ledger)' -q 'allowed(emp42,vault)'";

const VIEWS: [(&str, View); 4] = [
    ("dialogue", View::Dialogue),
    ("attack-tree", View::AttackTree),
    ("literals", View::Literals),
    ("graph", View::Graph),
];

fn view() -> impl TypedValueParser<Value = View> {
    let named = |name: String| {
        let found = VIEWS.into_iter().find(|&(own, _)| own == name);
        found.map_or(View::Dialogue, |(_, view)| view)
    };
    PossibleValuesParser::new(VIEWS.map(|(name, _)| name)).map(named)
}

/// Check a certificate, or prove and check some sources, and show why the verdicts hold
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
// Here --format also names what is written, so `FormatFlags` takes the name over.
#[command(mut_arg("format", |flag| flag.long("source-format").hide(true)))]
pub struct Explain {
    /// One certificate, or programs, or one framework; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Explain this query, which a certificate must decide. It may be repeated
    #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
    query: Vec<String>,
    /// What to show
    #[arg(long, value_parser = view(), default_value = "dialogue")]
    view: View,
    #[command(flatten)]
    formats: FormatFlags,
    /// In a list of models, the one to explain [default: 1]
    #[arg(long, value_name = "K")]
    model: Option<NonZeroUsize>,
    /// Cut nothing, and list every attacker that the definition lists
    #[arg(long)]
    full: bool,
    /// Put the whole sources in a page, and not only the rules and facts that it cites
    #[arg(long)]
    sources: bool,
    /// Show the trees down to this depth, and no further
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Write to this file
    #[arg(
        short,
        long,
        value_name = "FILE",
        default_value = "-",
        hide_default_value = true
    )]
    output: PathBuf,
    #[command(flatten)]
    check: CheckFlags,
    #[command(flatten, next_help_heading = "For sources")]
    options: OptionFlags,
    /// List at most this many models; 0 for no limit [default: 1000]
    #[arg(short = 'n', long, value_name = "N")]
    models: Option<usize>,
    /// Make every warning an error
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Explain {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(true);
        let inputs = self.check.program.iter().chain(&self.files);
        let destination = Destination::new(&self.output, inputs)?;
        let (inputs, paths) = self.tables.request(&self.files)?;
        destination.spare(&paths)?;
        let mut request = self.request(limits)?;
        if inputs.sources.iter().any(files::is_certificate) {
            let certificate = self.decode(inputs)?;
            if let Some(name) = self.files[0].file_name().filter(|&name| name != "-") {
                request.name = name.to_string_lossy().into();
            }
            destination.write(disputa::explain(&certificate, &request)?.as_bytes())?;
        } else {
            let proved = self.prove(inputs, limits)?;
            request.is_unsaved = true;
            destination.write(disputa::explain(&proved.certificate, &request)?.as_bytes())?;
            monitor::finish();
            diagnostics::warn(&proved.warnings);
        }
        Ok(0)
    }

    fn request(&self, limits: Limits) -> Result<ExplainRequest, Failure> {
        let mut request = ExplainRequest::default();
        request.queries = self.query.clone();
        request.view = self.view;
        request.model = self.model.map(usize::from);
        request.full = self.full;
        request.whole_sources = self.sources;
        request.depth = self.depth;
        request.demands = self.check.demands()?;
        request.rendering = self.formats.rendering(&self.output)?;
        request.limits = limits;
        request.progress = monitor::progress();
        Ok(request)
    }

    fn options(&self) -> Result<Options, Failure> {
        let mut options = self.options.options();
        options.format = self.formats.source()?.or(options.format);
        Ok(options)
    }

    fn decode(&self, inputs: Request) -> Result<Certificate, Failure> {
        let ([file], [], None) = (&inputs.sources[..], &inputs.tables[..], &inputs.dataset) else {
            return Err(Failure::Usage(
                "give one certificate, or only sources: a certificate's detached sources go after --program".into(),
            ));
        };
        if self.options()? != Options::default() || self.models.is_some() || self.strict {
            return Err(Failure::Usage(
                "a certificate has its own options: -s, --credulous, -c, --fact, --herbrand, -n, --strict and a source's --format go with sources".into(),
            ));
        }
        files::decode(file.bytes().unwrap_or_default())
    }

    fn prove(&self, mut request: Request, limits: Limits) -> Result<Proved, Failure> {
        // With --model the queries are about one model of the list, and not about them all.
        if self.model.is_none() {
            request.queries = self.query.clone();
        }
        if let Some(models) = self.models {
            request.max_models = (models > 0).then_some(models);
        }
        request.options = self.options()?;
        request.limits = limits;
        request.progress = monitor::progress();
        request.strict = self.strict;
        Ok(disputa::prove(request)?)
    }
}
