//! Reads certificates, hands each to the extracted checker, and prints what that says as JSON.
//!
//! It can refuse a file that it cannot read, or that the proof does not cover. Only the extracted
//! checker can accept one.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

mod evidence;
mod refusal;
mod reply;
mod request;
mod statement;

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, Stdio};
use std::{env, fs, thread};

use disputa_cert_format::internal::{Json, hex, sha256};
use disputa_cert_format::{Certificate, Report};

use refusal::Refusal;
use request::Request;

const USAGE: &str = "usage: checker/proof/check CERTIFICATE-OR-FOLDER...";

/// Enough for terms of the greatest depth.
const STACK: usize = 16 << 20;

/// The extracted checker, which is started when it is first needed.
struct Extracted(Option<Child>);

impl Extracted {
    /// Each message is a count of words, and then the words.
    fn ask(&mut self, request: &[u8]) -> io::Result<Vec<i64>> {
        let child = match &mut self.0 {
            Some(child) => child,
            none => none.insert(
                Command::new(env::current_exe()?.with_file_name("extracted"))
                    .stdin(Stdio::piped())
                    .stdout(Stdio::piped())
                    .spawn()?,
            ),
        };
        let input = child.stdin.as_mut().expect("it is piped");
        input.write_all(&(request.len() as u64 / 8).to_le_bytes())?;
        input.write_all(request)?;

        let output = child.stdout.as_mut().expect("it is piped");
        let mut count = [0; 8];
        output.read_exact(&mut count)?;
        let count = usize::try_from(u64::from_le_bytes(count)).map_err(io::Error::other)?;
        let mut reply = vec![0; 8 * count];
        output.read_exact(&mut reply)?;
        let (words, _) = reply.as_chunks();
        Ok(words.iter().copied().map(i64::from_le_bytes).collect())
    }

    fn stop(&mut self) {
        if let Some(mut child) = self.0.take() {
            // This closes its input, at which it ends.
            let _ = child.wait();
        }
    }
}

fn judge(bytes: &[u8], extracted: &mut Extracted) -> Result<Report, Refusal> {
    let certificate = Certificate::from_bytes(bytes)?;
    let mut program = statement::read_program(&certificate)?;
    let semantics = statement::Semantics::of(&certificate, &program)?;
    let evidence = evidence::decode(&certificate.evidence, semantics, &mut program)?;

    let mut request = Request::new(&program);
    request.statement(&certificate.statement, semantics)?;
    request.evidence(&evidence)?;
    let (message, vocabulary) = request.finish();
    let words = extracted.ask(&message).map_err(|error| {
        extracted.stop();
        Refusal::unreadable(format!("the extracted checker did not answer: {error}"))
    })?;
    let outcome = reply::read(&words, &vocabulary, &mut program)?;
    Ok(Report::new(&certificate.statement, program, outcome))
}

/// Prints one line, and returns the exit status for this file alone.
fn report(path: &Path, extracted: &mut Extracted, out: &mut impl Write) -> io::Result<u8> {
    write!(out, "{{\"file\":{},", Json(path.to_string_lossy()))?;
    let judged = match fs::read(path) {
        Ok(bytes) => {
            write!(out, "\"sha256\":{},", Json(hex(&sha256(&bytes))))?;
            judge(&bytes, extracted)
        }
        Err(error) => {
            write!(out, "\"sha256\":null,")?;
            Err(Refusal::unreadable(format!("it cannot be read: {error}")))
        }
    };
    match judged {
        Ok(report) => {
            write!(out, "\"valid\":true,{}", report.json_fields())?;
            let notes = report.notes();
            let notes: Vec<String> = notes.iter().map(|note| Json(note).to_string()).collect();
            if !notes.is_empty() {
                write!(out, ",\"notes\":[{}]", notes.join(","))?;
            }
            writeln!(out, "}}").map(|()| 0)
        }
        Err(Refusal { status, reason }) => {
            let reason = Json(reason);
            write!(out, "\"valid\":false,\"status\":{status},")?;
            writeln!(out, "\"reason\":{reason}}}").map(|()| status)
        }
    }
}

/// A folder stands for the certificates in it and under it, in the order of their names.
fn gather(path: PathBuf, files: &mut Vec<PathBuf>) -> io::Result<()> {
    if !path.is_dir() {
        files.push(path);
        return Ok(());
    }
    let mut entries = path.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type()?.is_dir() || path.extension().is_some_and(|end| end == "cert") {
            gather(path, files)?;
        }
    }
    Ok(())
}

/// Returns the least status that any file has, but for 0.
fn run() -> io::Result<u8> {
    let mut files = Vec::new();
    for argument in env::args_os().skip(1) {
        if argument.as_encoded_bytes().starts_with(b"-") {
            return Err(io::Error::other(USAGE));
        }
        gather(argument.into(), &mut files)?;
    }
    if files.is_empty() {
        return Err(io::Error::other(format!("no certificate\n{USAGE}")));
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut extracted = Extracted(None);
    let statuses: io::Result<Vec<u8>> = files
        .iter()
        .map(|path| report(path, &mut extracted, &mut out))
        .collect();
    extracted.stop();
    out.flush()?;
    let failures = statuses?.into_iter().filter(|&status| status != 0);
    Ok(failures.min().unwrap_or(0))
}

fn main() -> ExitCode {
    let worker = thread::Builder::new().stack_size(STACK).spawn(run);
    match worker.map(thread::JoinHandle::join) {
        Ok(Ok(Ok(status))) => return status.into(),
        Ok(Ok(Err(error))) | Err(error) => eprintln!("{error}"),
        // The panic has been printed.
        Ok(Err(_)) => {}
    }
    2.into()
}
