//! `disputa decide`.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use disputa::{Question, Reasoner};
use disputa_cert_format::internal::{Json, hex, joined, sha256};
use disputa_check::internal::OptionFlags;

use super::failure::Failure;
use super::flags::LimitFlags;
use super::replace::replace;
use super::tables::TableFlags;
use super::{diagnostics, files, monitor, requests};

const EXAMPLES: &str = r#"Examples:
  echo '{"id": 7, "query": "allowed(p7,r3)", "facts": ["amount(250)"]}' | disputa decide policy.lp --dataset june.data
  disputa decide policy.lp --dataset june.data -o certificates < requests.jsonl"#;

/// So much of an id goes into the name of a file.
const LONGEST_STEM: usize = 100;

/// Load a program once, and answer each line of standard input with a verdict and its certificate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("time_limit", |flag| flag.help("Stop if loading takes this long")))]
pub struct Decide {
    /// Programs, and the files of their tables
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: OptionFlags,
    /// Write each certificate to a file in this directory, and answer with its path
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Keep only the hashes of the sources in each certificate
    #[arg(long)]
    detach: bool,
    /// Make every warning an error
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

/// The id, with all but letters and digits escaped, and then the start of the certificate's hash. So
/// an id that comes again replaces no other decision.
fn file_name(id: &str, certificate: &[u8]) -> String {
    let mut name = String::new();
    for byte in id.trim_matches('"').bytes() {
        match byte {
            _ if name.len() >= LONGEST_STEM => break,
            _ if byte.is_ascii_alphanumeric() || byte == b'_' => name.push(byte.into()),
            b'-' if !name.is_empty() => name.push('-'),
            _ => write!(name, "%{byte:02X}").expect("it is in memory"),
        }
    }
    format!("{name}_{}.cert", hex(&sha256(certificate)[..8]))
}

fn store(directory: &Path, id: &str, certificate: &[u8]) -> Result<String, String> {
    let path = directory.join(file_name(id, certificate));
    replace(&path, &|out| out.write_all(certificate), false)
        .map_err(|error| format!("{} cannot be written: {error}", path.display()))?;
    Ok(Json(path.display()).to_string())
}

impl Decide {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(true);
        let (mut request, paths) = self.tables.request(&self.files)?;
        if paths.iter().any(|path| files::is_standard(path)) {
            return Err(Failure::Usage(
                "the requests take standard input, so name each file".into(),
            ));
        }
        request.options = self.options.options();
        request.detach = self.detach;
        request.strict = self.strict;
        request.limits = limits;
        request.progress = monitor::progress();
        let discloses_all = !request.tables.is_empty() && !self.detach;
        let reasoner = Reasoner::new(request)?;
        if let Some(directory) = &self.output {
            let unwritable = |error| {
                Failure::Usage(format!(
                    "{} cannot be written: {error}",
                    directory.display()
                ))
            };
            std::fs::create_dir_all(directory).map_err(unwritable)?;
        }
        monitor::finish();
        diagnostics::warn(reasoner.warnings());
        if discloses_all {
            diagnostics::say(format_args!(
                "note: each certificate will hold every row. With a dataset from `disputa commit`, it holds only its own"
            ));
        }
        self.serve(&reasoner).map(|()| 0)
    }

    fn serve(&self, reasoner: &Reasoner) -> Result<(), Failure> {
        let (mut input, mut out) = (io::stdin().lock(), io::stdout().lock());
        let unreadable = |error| files::unreadable("standard input".as_ref(), error);
        while let Some(request) = requests::next(&mut input).map_err(unreadable)? {
            let id = request.id;
            let answer = request
                .question
                .and_then(|own| self.answer(&id, &own, reasoner));
            let line = answer
                .unwrap_or_else(|error| format!("{{\"id\":{id},\"error\":{}}}\n", Json(error)));
            match out.write_all(line.as_bytes()).and_then(|()| out.flush()) {
                Ok(()) => {}
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
                Err(error) => {
                    return Err(Failure::Usage(format!(
                        "the output cannot be written: {error}"
                    )));
                }
            }
        }
        Ok(())
    }

    fn answer(&self, id: &str, question: &Question, reasoner: &Reasoner) -> Result<String, String> {
        let proved = reasoner
            .decide(question)
            .map_err(|error| error.to_string())?;
        let certificate = proved.certificate.to_bytes();
        let mut line = format!("{{\"id\":{id}{}", proved.report.json_answers());
        if !proved.warnings.is_empty() {
            line += &format!(
                ",\"warnings\":[{}]",
                joined(proved.warnings.iter().map(Json), ",")
            );
        }
        line.push_str(",\"certificate\":");
        match &self.output {
            Some(directory) => line += &store(directory, id, &certificate)?,
            None => {
                line.reserve(certificate.len() / 3 * 4 + 8);
                line.push('"');
                BASE64_STANDARD.encode_string(&certificate, &mut line);
                line.push('"');
            }
        }
        Ok(line + "}\n")
    }
}
