//! Ways to call the libraries and the commands.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use disputa::{
    Certificate, Demands, Error, ExplainRequest, Proved, Rendering, Report, Request, Source,
    Verdict, View,
};
use disputa_cert_format::internal::{hex, sha256};
use disputa_check::internal::Rejection;
use quickcheck::{Gen, QuickCheck, Testable};
use serde_json::Value;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// `DISPUTA_CASES` and `DISPUTA_SEED` change the number of cases and the seed, for a long run.
pub fn holds(cases: u64, property: impl Testable) {
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|value: String| value.parse().unwrap())
    };
    let (cases, seed) = (
        setting("DISPUTA_CASES").unwrap_or(cases),
        setting("DISPUTA_SEED").unwrap_or(1),
    );
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, seed))
        .tests(cases)
        .max_tests(cases * 20)
        .min_tests_passed(cases)
        .quickcheck(property);
}

/// `mode` is a semantics, and then any of `credulous`, `herbrand` and a file's extension.
pub fn request(text: impl AsRef<[u8]>, mode: &str, queries: &[&str]) -> Request {
    let extension = mode
        .split(' ')
        .find(|word| word.starts_with('.'))
        .unwrap_or(".lp");
    let mut request = Request::new([Source::new(&format!("a{extension}"), text.as_ref())]);
    request.queries = queries.iter().map(|&query| query.into()).collect();
    for word in mode
        .split_whitespace()
        .filter(|word| !word.starts_with('.'))
    {
        match word {
            "credulous" => request.options.credulous = true,
            "herbrand" => request.options.herbrand = true,
            name => request.options.semantics = Some(name.parse().unwrap()),
        }
    }
    request
}

/// If `DISPUTA_RECORD` names a folder, a certificate is kept there, to be given to both checkers.
pub fn recorded(bytes: &[u8]) -> &[u8] {
    if let Some(folder) = std::env::var_os("DISPUTA_RECORD") {
        let name = format!("{}.cert", hex(&sha256(bytes)));
        std::fs::write(Path::new(&folder).join(name), bytes).unwrap();
    }
    bytes
}

pub fn check(certificate: &Certificate) -> Result<Report, Rejection> {
    disputa_check::check(recorded(&certificate.to_bytes()), &Demands::default())
        .map_err(|refusal| refusal.0)
}

/// Proves, and makes sure that the checker accepts the certificate and says the same.
pub fn try_prove(request: Request) -> Result<Proved, Error> {
    let proved = disputa::prove(request)?;
    let checked = check(&proved.certificate)
        .unwrap_or_else(|rejection| panic!("an honest certificate is rejected: {rejection}"));
    assert_eq!(checked.json().to_string(), proved.report.json().to_string());
    assert_eq!(checked.to_string(), proved.report.to_string());
    Ok(proved)
}

pub fn prove(text: &str, mode: &str, queries: &[&str]) -> Proved {
    try_prove(request(text, mode, queries)).unwrap_or_else(|error| panic!("{error}"))
}

pub fn verdicts(report: &Report) -> BTreeMap<String, Verdict> {
    report.verdicts().into_iter().collect()
}

/// The verdicts in one line, with `true` left unsaid.
pub fn summary(report: &Report) -> String {
    let entry = |(literal, verdict)| {
        if verdict == Verdict::True {
            literal
        } else {
            format!("{literal}:{verdict}")
        }
    };
    report
        .verdicts()
        .into_iter()
        .map(entry)
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn explain(certificate: &Certificate, adjust: impl FnOnce(&mut ExplainRequest)) -> String {
    let mut request = ExplainRequest::default();
    adjust(&mut request);
    disputa::explain(certificate, &request).unwrap_or_else(|error| panic!("{error}"))
}

pub fn explain_json(
    certificate: &Certificate,
    view: View,
    query: Option<&str>,
    full: bool,
) -> Value {
    let adjust = |request: &mut ExplainRequest| {
        (request.view, request.query, request.full, request.rendering) =
            (view, query.map(Into::into), full, Rendering::Json);
    };
    serde_json::from_str(&explain(certificate, adjust)).unwrap()
}

pub fn strings(list: &Value) -> Vec<String> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item.as_str().unwrap().into())
        .collect()
}

/// A scratch directory in which shell commands find both binaries.
pub struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new(files: &[(&str, &str)]) -> Shell {
        let shell = Shell(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| shell.write(name, text));
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::File::create(self.path(name))
            .unwrap()
            .write_all(bytes.as_ref())
            .unwrap();
    }

    pub fn files(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, line: &str) -> Command {
        let binaries = std::env::current_exe()
            .unwrap()
            .ancestors()
            .nth(2)
            .unwrap()
            .to_owned();
        assert!(
            binaries.join("disputa").exists() && binaries.join("disputa-check").exists(),
            "run `cargo test` from the top"
        );
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
            .env(
                "PATH",
                format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
            )
            .env("ROOT", root());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// Asserts the exit status, and that the two outputs together hold each of some words.
    #[track_caller]
    pub fn expect(&self, line: &str, status: i32, words: &[&str]) -> Ran {
        let ran = self.run(line);
        assert_eq!(ran.status, status, "{line}: {ran:?}");
        words.iter().for_each(|word| {
            assert!(
                ran.out.contains(word) || ran.err.contains(word),
                "{line} lacks {word:?}: {ran:?}"
            )
        });
        ran
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.expect(line, 0, &[]).out).unwrap()
    }
}

/// Says that a test is left out for lack of a tool. `.ci/run` installs the tools, and forbids that.
pub fn leave_out(what: &str, tool: &str) {
    assert!(
        std::env::var_os("DISPUTA_ALL_TESTS").is_none(),
        "{what} needs {tool}"
    );
    // Written directly, since the harness hides what a passing test prints.
    std::io::stderr()
        .write_all(format!("left out: {what}, as {tool} is not installed\n").as_bytes())
        .unwrap();
}
