//! How the prover ends when it is stopped, or cannot be heard.

use std::os::unix::process::ExitStatusExt;
use std::process::{Output, Stdio};

use crate::solver::pigeons;
use crate::support::Shell;

/// Sends signals to a search that would not end. `env` sets which are ignored, whatever the tests were started with.
fn signalled(env_flags: &str, signals: &[&str]) -> Output {
    let shell = Shell::new(&[("a.lp", &pigeons(12))]);
    shell.expect("mkfifo pipe", 0, &[]);
    let line = format!("exec env --default-signal {env_flags} disputa prove pipe -s stable -o c");
    let child = shell.command(&line).stderr(Stdio::piped()).spawn().unwrap();
    // Once it reads its source, it is ready for signals.
    shell.expect("cat a.lp >pipe", 0, &[]);
    for signal in signals {
        shell.expect(&format!("kill -{signal} {}", child.id()), 0, &[]);
    }
    let output = child.wait_with_output().unwrap();
    assert_eq!(shell.files(), ["a.lp", "pipe"]);
    output
}

#[test]
fn the_prover_cleans_up_and_dies_by_the_signal() {
    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let output = signalled("", &[name]);
        assert_eq!(output.status.signal(), Some(number));
        assert_eq!(output.stderr, b"error: interrupted\n");
    }
}

#[test]
fn an_ignored_signal_stays_ignored_and_the_others_still_clean_up() {
    let output = signalled("--ignore-signal=HUP,INT", &["HUP", "INT", "TERM"]);
    assert_eq!(output.status.signal(), Some(15));
    assert_eq!(output.stderr, b"error: interrupted\n");
}

#[test]
fn the_time_limit_stops_the_search_and_leaves_no_file() {
    let shell = Shell::new(&[("a.lp", &pigeons(12))]);
    let line = "disputa prove a.lp -s stable -o c --time-limit 0.2";
    shell.expect(line, 3, &["--time-limit"]);
    shell.expect(&format!("{line} 2>/dev/full"), 3, &[]);
    assert_eq!(shell.files(), ["a.lp"]);
}

#[test]
fn an_output_that_cannot_be_written_is_no_panic() {
    let shell = Shell::new(&[("a.lp", "p :- not q. r :- typo."), ("a.apx", "arg(a).")]);
    for command in [
        "prove a.lp --check -o c",
        "explain c",
        "reproduce c",
        "arguments a.lp",
        "iccma -p SE-ST -f a.apx",
        "completions bash",
    ] {
        for (redirection, status) in [
            ("2>/dev/full", 0),
            ("2>&- >&-", 0),
            (">/dev/full", 2),
            (">/dev/full 2>&1", 2),
        ] {
            shell.expect(&format!("disputa {command} {redirection}"), status, &[]);
        }
    }
    for command in [
        "prove missing.lp",
        "prove a.lp -q 'p('",
        "prove --unknown",
        "",
    ] {
        shell.expect(&format!("disputa {command} >/dev/full 2>&1"), 2, &[]);
    }
}
