//! `disputa decide`, and the `Reasoner`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use disputa::{Dataset, Question, Reasoner, Request, Source, Verdict};
use serde_json::{Value, json};

use crate::datasets::{PROVE, office};
use crate::support::{Shell, check, read};

const DECIDE: &str = "disputa decide policy.lp --dataset june.data";

/// Each line is answered before the next is sent.
struct Service {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Service {
    fn start(shell: &Shell, line: &str) -> Service {
        let mut command = shell.command(&format!("exec {line}"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Service { child, answers }
    }

    fn send(&mut self, line: impl AsRef<[u8]>) -> String {
        let input = self.child.stdin.as_mut().unwrap();
        input.write_all(&[line.as_ref(), b"\n"].concat()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        answer
    }

    fn ask(&mut self, line: impl AsRef<[u8]>) -> Value {
        serde_json::from_str(&self.send(line)).unwrap()
    }

    /// In kB.
    fn memory(&self) -> Option<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        status
            .split("RssAnon:")
            .nth(1)?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        assert!(self.child.wait().unwrap().success() || std::thread::panicking());
    }
}

#[test]
fn each_line_gets_its_verdict_and_a_certificate_that_checks() {
    let shell = office();
    let plain = "disputa decide policy.lp *.csv";
    for line in [DECIDE.into(), plain.into(), format!("{plain} --detach")] {
        let mut service = Service::start(&shell, &line);
        shell.expect("disputa facts policy.lp *.csv -o facts.lp", 0, &[]);
        let requests = read("examples/expenses/requests.jsonl");
        for (request, verdict) in requests.lines().zip(["true", "false", "false"]) {
            let (answer, request) = (service.ask(request), request.parse::<Value>().unwrap());
            let (query, fact) = (&request["query"], &request["facts"][0]);
            assert_eq!(answer["id"], request["id"]);
            assert_eq!(
                answer["verdicts"],
                json!({ query.as_str().unwrap(): verdict })
            );
            shell.write("c64", answer["certificate"].as_str().unwrap());
            let data = if line == DECIDE {
                "--root $(cat root)"
            } else {
                "--program facts.lp"
            };
            let demands =
                format!("--program policy.lp {data} --fact {fact} --expect {query}={verdict}");
            shell.expect(
                &format!("base64 -d c64 | disputa-check - {demands}"),
                0,
                &[],
            );
        }
    }
}

#[test]
fn a_bad_line_gets_an_error_and_the_stream_goes_on() {
    let shell = office();
    let mut service = Service::start(&shell, &format!("{DECIDE} --max-atoms 10000"));
    let long = format!(r#"{{"id": 1, "query": "{}"}}"#, "a".repeat(3 << 20));
    let deep = format!(r#"{{"id": {}}}"#, "[".repeat(100_000));
    let cases: [(&[u8], Value, &str); 12] = [
        (b"", Value::Null, "no JSON object"),
        (b"[7, \"paid(e4)\"]", Value::Null, "no JSON object"),
        (b"{\"id\": 1, \"query\": \"\xff\"}", json!(1), "unicode"),
        (br#"{"id": 2}"#, json!(2), "no query"),
        (br#"{"id": 3, "query": 3}"#, json!(3), "expected a string"),
        (br#"{"id": 4, "query": "paid("}"#, json!(4), "expected"),
        (
            br#"{"id": 5, "query": "paid(e4)", "fact": ["amount(1)"]}"#,
            json!(5),
            "unknown field `fact`",
        ),
        (
            br#"{"id": 6, "query": "paid(e4)", "facts": ["budget(e4,9999)"]}"#,
            json!(6),
            "is no input",
        ),
        (br#"{"id": 7, "query": "frozen(P)"}"#, json!(7), "#key"),
        (
            br#"{"id": [8, "\n"], "query": "p", "query": "q"}"#,
            json!([8, "\n"]),
            "duplicate",
        ),
        (long.as_bytes(), Value::Null, "1 MiB"),
        (deep.as_bytes(), Value::Null, "one line"),
    ];
    for (line, id, cause) in cases {
        let answer = service.ask(line);
        assert!(
            answer["id"] == id && answer["error"].as_str().unwrap().contains(cause),
            "{answer}"
        );
    }
    let answer = service.send("{\"id\": 12345678901234567890123.0, \"query\": \"payed(e4)\"}\r");
    assert!(answer.starts_with(r#"{"id":12345678901234567890123.0,"verdicts""#));
    assert!(answer.contains("payed/1 has no fact and no rule"));
}

#[test]
fn an_id_stays_inside_the_directory_and_replaces_no_other_decision() {
    let shell = office();
    let before = shell.files().len();
    let mut service = Service::start(&shell, &format!("{DECIDE} -o out"));
    let ids = [
        "../up",
        "/abs",
        "-rf",
        "",
        "..",
        "a\nb",
        "a",
        "a",
        &"é".repeat(900),
    ];
    for (amount, id) in ids.iter().enumerate() {
        let request =
            json!({"id": id, "query": "paid(e4)", "facts": [format!("amount({amount})")]});
        let path = service.ask(request.to_string())["certificate"].take();
        let name = path.as_str().unwrap().strip_prefix("out/").unwrap();
        assert!(
            !name.contains(['/', '\n']) && !name.starts_with(['.', '-']),
            "{name}"
        );
    }
    assert_eq!(shell.files().len(), before + 1);
    let checked = shell.expect("disputa-check out --root $(cat root) --json", 0, &[]);
    assert_eq!(checked.out.lines().count(), ids.len());
}

#[test]
fn after_100_000_requests_the_answers_and_the_memory_are_the_same() {
    let shell = office();
    let mut service = Service::start(&shell, DECIDE);
    let first = r#"{"id": 0, "query": "paid(e4)", "facts": ["amount(250)"]}"#;
    let answer = service.send(first);
    let mut memory = None;
    for n in 0..100_000 {
        let line = match n % 8 {
            0 => format!(r#"{{"query": "paid(e4)", "facts": ["amount({n}.5)"]}}"#),
            1 => format!(r#"{{"query": "new{n}(name{n})"}}"#),
            2 => format!(r#"{{"query": "paid(e4)", "facts": ["budget(e4,{n})"]}}"#),
            3 => format!(r#"{{"query": "paid({n}"#),
            4 => format!(r#"{{"query": "paid(x{n}"}}"#),
            _ => format!(r#"{{"query": "frozen(person{n})"}}"#),
        };
        assert_eq!(
            service.send(line).contains(r#""error""#),
            matches!(n % 8, 2..=4)
        );
        if n == 1_000 {
            memory = service.memory();
        }
    }
    assert_eq!(service.send(first), answer);
    match memory.zip(service.memory()) {
        Some((early, late)) => assert!(late <= early + 256, "from {early} kB to {late} kB"),
        None => crate::support::leave_out("the memory of `decide`", "/proc"),
    }
}

#[test]
fn a_reasoner_is_shared_between_threads() {
    let shell = office();
    let mut request = Request::new([Source::new(
        "policy.lp",
        read("examples/expenses/policy.lp"),
    )]);
    request.dataset = Some(Dataset::open(shell.path("june.data")).unwrap());
    let reasoner = &Reasoner::new(request).unwrap();
    let verdict = |amount: u32| {
        let mut question = Question::new("paid(e4)");
        question.facts.push(format!("amount({amount})"));
        check(&reasoner.decide(&question).unwrap().certificate)
            .unwrap()
            .verdicts()[0]
            .1
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for amount in 350..450 {
                    assert_eq!(verdict(amount) == Verdict::True, amount < 400);
                }
            });
        }
    });
}

#[test]
fn a_question_is_read_as_prove_reads_it() {
    let text = "#const k = 7. #const m = f(k). #input n/1. #input -n/1.
                half(X/2) :- n(X). has(X) :- n(X). low :- n(X), X < k, not -n(X). given(m).";
    let shell = Shell::new(&[("a.lp", text)]);
    for flags in ["", "-c k=3", "-s dung"] {
        let mut service = Service::start(&shell, &format!("disputa decide a.lp {flags}"));
        for (query, fact) in [
            ("half(X)", "n(k)"),
            ("has(m)", "n(f(k))"),
            ("given(f(7))", "n(1)"),
            ("not low", "n(4.5)"),
            ("low", "-n(1)"),
            ("has(0x3)", "n(3.0)"),
            ("has(D)", "n(@add_days(date(2026,1,31),k))"),
        ] {
            let answer = service.ask(json!({"query": query, "facts": [fact]}).to_string());
            let line = format!("disputa prove a.lp {flags} -q '{query}' --fact '{fact}' --json");
            assert_eq!(
                answer["verdicts"],
                shell.json(&line)["verdicts"],
                "{line}: {answer}"
            );
            shell.write("c64", answer["certificate"].as_str().unwrap());
            let checked = shell.json("base64 -d c64 | disputa-check - --json");
            assert_eq!(checked["verdicts"], answer["verdicts"]);
        }
    }
}

#[test]
fn a_new_commit_does_not_disturb_a_running_service() {
    let shell = office();
    let mut service = Service::start(&shell, DECIDE);
    let request = r#"{"query": "frozen(e5)"}"#;
    let answer = service.ask(request);
    assert_eq!(answer["verdicts"]["frozen(e5)"], "true");
    shell.write("inquiry.csv", "person,opened\n");
    let line = format!("disputa commit policy.lp *.csv -o june.data && {PROVE} -q 'frozen(e5)'");
    shell.expect(&line, 0, &["frozen(e5): false"]);
    assert_eq!(service.ask(request), answer);
}
