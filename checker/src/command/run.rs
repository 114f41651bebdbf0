//! Checks the files in parallel, and reports them in order.

use std::path::PathBuf;
use std::sync::mpsc::sync_channel;
use std::thread;

use super::arguments::Arguments;
use super::files;
use super::judgement::Judgement;
use super::output::Output;

/// Enough for terms of the greatest depth.
const STACK: usize = 16 << 20;

/// Returns the exit status: the least that any file has, but for 0.
pub fn run(arguments: &Arguments) -> Result<u8, String> {
    let demands = arguments.demands()?;
    let files = files::certificates(&arguments.certificates)?;
    let mut output = Output::new(arguments);
    let mut statuses = Vec::new();
    in_parallel(
        &files,
        |path| Judgement::of(path, &demands, arguments),
        |path, judgement| {
            statuses.push(judgement.status());
            output.judgement(path, &judgement);
        },
    )?;
    if !arguments.quiet && (files.len() > 1 || files != arguments.certificates) {
        output.summary(&summary(&statuses));
    }
    output.finish()?;
    Ok(statuses
        .into_iter()
        .filter(|&status| status != 0)
        .min()
        .unwrap_or(0))
}

fn summary(statuses: &[u8]) -> String {
    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    let all = statuses.len();
    let valid = count(0);
    let rejected = count(1);
    let not_judged = all - valid - rejected;
    format!("{all} checked: {valid} valid, {rejected} rejected, {not_judged} not judged")
}

/// Worker k of n takes the files k, k + n, and so on, so the results come in order from each worker
/// in turn.
fn in_parallel(
    files: &[PathBuf],
    judge: impl Fn(&PathBuf) -> Judgement + Sync,
    mut report: impl FnMut(&PathBuf, Judgement),
) -> Result<(), String> {
    let workers = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(files.len());
    thread::scope(|scope| {
        let mut results = Vec::new();
        for first in 0..workers {
            let (sender, receiver) = sync_channel(1);
            let judge = &judge;
            let work = move || {
                for path in files.iter().skip(first).step_by(workers) {
                    if sender.send(judge(path)).is_err() {
                        break;
                    }
                }
            };
            let worker = thread::Builder::new().stack_size(STACK);
            worker
                .spawn_scoped(scope, work)
                .map_err(|error| error.to_string())?;
            results.push(receiver);
        }
        for (path, results) in files.iter().zip(results.iter().cycle()) {
            report(
                path,
                results.recv().map_err(|_| "a check ended with no result")?,
            );
        }
        Ok(())
    })
}
