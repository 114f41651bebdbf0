//! The checker as a command, alone.

use std::process::{Command, Output};

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_disputa-check"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(arguments)
        .output()
        .unwrap()
}

#[test]
fn help_has_examples() {
    assert!(
        String::from_utf8(run(&["--help"]).stdout)
            .unwrap()
            .contains("Examples:")
    );
}

#[test]
fn it_checks_with_no_prover() {
    let output = run(&["birds.cert", "--expect", "flies(tweety)=true"]);
    assert!(output.status.success());
    assert!(
        String::from_utf8(output.stdout)
            .unwrap()
            .contains("flies(tweety): true")
    );
}

#[test]
fn bad_usage_exits_with_2() {
    for arguments in [
        &[][..],
        &["birds.cert", "--expect", "p"],
        &["birds.cert", "--expect", "p=maybe"],
        &["birds.cert", "-c", "k"],
    ] {
        assert_eq!(run(arguments).status.code(), Some(2), "{arguments:?}");
    }
}
