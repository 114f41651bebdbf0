//! The prover's help.

use std::process::Command;

fn run(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_disputa"))
        .args(arguments)
        .output()
        .unwrap();
    assert!(output.status.success(), "{arguments:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_command_has_an_example() {
    assert!(run(&["--help"]).contains("Example"));
    for command in [
        "prove",
        "explain",
        "arguments",
        "reproduce",
        "iccma",
        "completions",
    ] {
        assert!(
            run(&[command, "--help"]).contains(&format!("  disputa {command} ")),
            "{command}"
        );
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            run(&["completions", shell]).contains("max-atoms"),
            "{shell}"
        );
    }
}
