//! Whatever the prover writes goes where the path leads, whole or not at all.

use crate::support::{Shell, leave_out};

/// Runs a test for each command that writes a file. The path comes after the command, and `plain` holds its bytes.
fn for_each_writer(test: impl Fn(&Shell, &str)) {
    for writer in [
        "disputa prove a.apx --quiet -o",
        "disputa explain a.cert --format html -o",
        "disputa iccma -p SE-ST -f a.apx --certificate",
    ] {
        let text = format!("arg(a). arg(b). att(a,b).{}", "\n".repeat(3000));
        let shell = Shell::new(&[("a.apx", &text)]);
        shell.expect(
            &format!("disputa prove a.apx -o a.cert && {writer} plain"),
            0,
            &[],
        );
        test(&shell, writer);
        assert!(!shell.files().iter().any(|name| name.starts_with('.')));
    }
}

#[test]
fn a_descriptor_is_written_at_its_position() {
    for_each_writer(|shell, writer| {
        shell.expect(
            "ln -s /dev/stdout link && { echo old; cat plain; echo new; } >expected",
            0,
            &[],
        );
        let mut rows = vec![("/dev/stderr", 2), ("/dev/fd/3", 3), ("/dev/fd/7", 7)];
        // The competition's answer takes standard output too.
        if !writer.contains("iccma") {
            rows.extend([("/dev/stdout", 1), ("/dev/fd/1", 1), ("link", 1)]);
        }
        for (path, number) in rows {
            for script in [
                format!("echo old >log; {writer} {path} {number}>>log; echo new >>log"),
                format!(
                    "{{ echo old >&{number}; {writer} {path}; echo new >&{number}; }} {number}>log"
                ),
            ] {
                shell.expect(&format!("set -e; {script}; cmp log expected"), 0, &[]);
            }
        }
        shell.expect(&format!("{writer} /dev/fd/3 3>&-"), 2, &["not open"]);
        shell.expect(
            &format!("{writer} /dev/fd/3 3<log"),
            2,
            &["cannot be written"],
        );
        shell.expect("cmp log expected", 0, &[]);
    });
}

#[test]
fn a_certificate_on_standard_output_is_not_mixed_with_the_verdicts() {
    Shell::new(&[("a.lp", "p.")]).expect(
        "disputa prove a.lp -o /dev/stdout >c && disputa-check c",
        0,
        &["c: valid"],
    );
}

#[test]
fn standard_output_is_not_shared_under_any_of_its_names() {
    let shell = Shell::new(&[("a.apx", "arg(a).")]);
    shell.expect("ln -s /dev/stdout link", 0, &[]);
    for name in ["-", "/dev/stdout", "/dev/fd/1", "link"] {
        for command in [
            "prove a.apx --json -o",
            "iccma -p SE-ST -f a.apx --certificate",
        ] {
            let ran = shell.expect(
                &format!("disputa {command} {name}"),
                2,
                &["standard output"],
            );
            assert_eq!(ran.out, "");
        }
    }
}

#[test]
fn a_symbolic_link_stays_and_its_target_is_written() {
    for_each_writer(|shell, writer| {
        let links = "mkdir d && echo old >d/there && ln -s there d/near && ln -s d/near far && \
            ln -s gone d/dangling && ln -s circle circle && ln -s no/such lost";
        shell.expect(links, 0, &[]);
        for (link, target) in [("far", "d/there"), ("d/dangling", "d/gone")] {
            let script = format!("{writer} {link} && test -L {link} && cmp plain {target}");
            shell.expect(&script, 0, &[]);
        }
        shell.expect(&format!("{writer} circle"), 2, &["in a circle"]);
        shell.expect(&format!("{writer} lost"), 2, &["does not exist"]);
    });
}

#[test]
fn a_device_or_a_pipe_is_written_in_place() {
    for_each_writer(|shell, writer| {
        let script = format!(
            "set -e; mkfifo pipe; ln -s pipe link; for path in pipe link; do
                cat pipe >got & {writer} $path; wait; test -p pipe; cmp plain got
            done"
        );
        shell.expect(&script, 0, &[]);
        shell.expect(&format!("{writer} /dev/null && test -c /dev/null"), 0, &[]);
        shell.expect(&format!("{writer} /dev/full"), 2, &["cannot be written"]);
    });
}

#[test]
fn a_read_only_file_is_refused() {
    for_each_writer(|shell, writer| {
        shell.expect(
            "echo old >kept && chmod 444 kept && ln -s kept link",
            0,
            &[],
        );
        for path in ["kept", "link"] {
            let message = format!("{path} cannot be written: it is read-only");
            shell.expect(&format!("{writer} {path}"), 2, &[&message]);
        }
        assert_eq!(shell.run("cat kept").out, "old\n");
    });
}

#[test]
fn an_old_file_keeps_its_mode_and_a_new_one_obeys_the_umask() {
    for_each_writer(|shell, writer| {
        let mode = |script: String| {
            shell
                .expect(&format!("{script} >/dev/null && ls -l out"), 0, &[])
                .out
        };
        assert!(mode(format!("umask 027 && {writer} out")).starts_with("-rw-r-----"));
        assert!(
            mode(format!("chmod 766 out && umask 077 && {writer} out")).starts_with("-rwxrw-rw-")
        );
        assert!(
            mode(format!("chmod 600 out && umask 0 && {writer} out")).starts_with("-rw-------")
        );
    });
}

#[test]
fn a_write_that_fails_leaves_the_old_file() {
    for_each_writer(|shell, writer| {
        let script = format!("echo old >out && ulimit -f 1 && {writer} out");
        shell.expect(&script, 2, &["out cannot be written"]);
        assert_eq!(shell.run("cat out").out, "old\n");
    });
}

#[test]
fn a_file_is_synced_before_it_is_renamed() {
    if Shell::new(&[]).run("strace -o /dev/null true").status != 0 {
        return leave_out("the test of syncing", "strace");
    }
    for_each_writer(|shell, writer| {
        let line = format!(
            "strace -o calls -e trace=/sync,/rename {writer} plain >/dev/null && cat calls"
        );
        let calls = shell.expect(&line, 0, &[]).out;
        assert!(
            calls.find("fsync").unwrap() < calls.find("rename").unwrap(),
            "{calls}"
        );
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_error_changes_no_status_of_the_checker() {
    let shell = Shell::new(&[("a.lp", "p."), ("bad.cert", "x")]);
    shell.expect("disputa prove a.lp -o good.cert", 0, &[]);
    for (flags, status) in [
        ("good.cert --program missing", 2),
        ("bad.cert --quiet", 1),
        ("good.cert good.cert --json", 0),
        ("good.cert >/dev/full", 2),
        ("--unknown", 2),
    ] {
        shell.expect(&format!("disputa-check {flags} 2>/dev/full"), status, &[]);
    }
}
