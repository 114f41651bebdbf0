//! `disputa explain`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use disputa::{ExplainRequest, Rendering, View};

use super::destination::Destination;
use super::diagnostics::Failure;
use super::files;
use super::flags::{CheckFlags, LimitFlags};

const EXAMPLES: &str = "Examples:
  disputa explain emp42.cert
  disputa explain emp42.cert -q 'allowed(emp42,vault)' --depth 3
  disputa explain emp42.cert -o emp42.html
  disputa explain models.cert --model 2 --view graph --format svg";

const VIEWS: [(&str, View); 4] = [
    ("dialogue", View::Dialogue),
    ("attack-tree", View::AttackTree),
    ("literals", View::Literals),
    ("graph", View::Graph),
];

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
    Html,
}

fn view() -> impl TypedValueParser<Value = View> {
    let named = |name: String| {
        VIEWS
            .iter()
            .find(|view| view.0 == name)
            .map_or(View::Dialogue, |view| view.1)
    };
    PossibleValuesParser::new(VIEWS.map(|view| view.0)).map(named)
}

/// Check a certificate, and show why its verdicts hold
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// The certificate; - is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Explain this query, which the certificate must decide. It may be repeated
    #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
    query: Vec<String>,
    /// What to show
    #[arg(long, value_parser = view(), default_value = "dialogue")]
    view: View,
    /// How to write it [default: by the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// In a list of models, the one to explain [default: 1]
    #[arg(long, value_name = "K")]
    model: Option<NonZeroUsize>,
    /// Cut nothing, and list every attacker that the definition lists
    #[arg(long)]
    full: bool,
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
    #[command(flatten)]
    limits: LimitFlags,
}

fn by_extension(path: &Path) -> Result<Format, Failure> {
    match path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
        .as_str()
    {
        "htm" => Ok(Format::Html),
        "gv" => Ok(Format::Dot),
        other @ ("png" | "jpg" | "jpeg" | "gif" | "pdf" | "docx") => Err(Failure::Usage(format!(
            "explain writes no {other} file: write .svg or .html, and convert or print that"
        ))),
        other => Ok(Format::from_str(other, true).unwrap_or(Format::Text)),
    }
}

impl Explain {
    pub fn run(self) -> Result<u8, Failure> {
        let mut request = ExplainRequest::default();
        request.limits = self.limits.start(true);
        let destination = Destination::new(
            &self.output,
            self.check.program.iter().chain([&self.certificate]),
        )?;
        let certificate = files::read_certificate(&self.certificate)?;
        (request.queries, request.view, request.model) =
            (self.query, self.view, self.model.map(usize::from));
        (request.full, request.depth, request.demands) =
            (self.full, self.depth, self.check.demands()?);
        request.rendering = match self.format.map_or_else(|| by_extension(&self.output), Ok)? {
            Format::Text => Rendering::Text,
            Format::Json => Rendering::Json,
            Format::Dot => Rendering::Dot,
            Format::Svg => Rendering::Svg,
            Format::Html => Rendering::Html,
        };
        if let Some(name) = self
            .certificate
            .file_name()
            .filter(|_| !files::is_standard(&self.certificate))
        {
            request.name = name.to_string_lossy().into();
        }
        destination
            .write(disputa::explain(&certificate, &request)?.as_bytes())
            .map(|()| 0)
    }
}
