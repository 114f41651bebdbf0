//! The page that checks, in a browser. `DISPUTA_PAGE` names the file that `checker/web/build` has made.

use std::path::{Path, PathBuf};

use disputa::{Source, Verdict};
use serde_json::{Value, json};

use crate::chromium::Browser;
use crate::support::{Shell, leave_out, prove, root};

/// Waits until the page has a result, and has nothing more to do.
const SETTLED: &str = "new Promise((done) => { const look = () => \
    document.getElementById('busy').hidden && document.getElementById('status').dataset.status \
    ? done(document.getElementById('status').dataset.status) : setTimeout(look, 5); look(); })";

struct Page {
    browser: Browser,
    shell: Shell,
}

impl Page {
    fn open() -> Option<Page> {
        let Some(path) = std::env::var_os("DISPUTA_PAGE") else {
            leave_out(
                "a test of the page that checks",
                "the page that DISPUTA_PAGE names",
            );
            return None;
        };
        let shell = Shell::new(&[]);
        let mut browser = Browser::start(&shell)?;
        browser.call(
            "Emulation.setDeviceMetricsOverride",
            json!({"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": true}),
        );
        browser.open(&format!("file://{}", Path::new(&path).display()));
        Some(Page { browser, shell })
    }

    fn choose(&mut self, id: &str, files: &[PathBuf]) {
        let find = json!({"expression": format!("document.getElementById('{id}')")});
        let field = self.browser.call("Runtime.evaluate", find)["result"]["objectId"].take();
        self.browser.call(
            "DOM.setFileInputFiles",
            json!({"objectId": field, "files": files}),
        );
    }

    fn fill(&mut self, id: &str, value: &str) {
        self.browser.ask(&format!(
            "document.getElementById('{id}').value = {}",
            json!(value)
        ));
    }

    fn start_again(&mut self) {
        self.browser
            .ask("document.querySelector('[type=reset]').click()");
    }

    /// Presses the button, and returns the status.
    fn check(&mut self) -> Value {
        self.browser
            .ask("document.querySelector('[type=submit]').click()");
        self.browser.ask(SETTLED)
    }

    fn check_file(&mut self, file: PathBuf) -> Value {
        self.choose("certificate", &[file]);
        self.check()
    }

    fn text(&mut self, selector: &str) -> String {
        let text = self
            .browser
            .ask(&format!("document.querySelector('{selector}').textContent"));
        text.as_str().unwrap().into()
    }

    #[track_caller]
    fn says(&mut self, selector: &str, words: &str) {
        let text = self.text(selector);
        assert!(text.contains(words), "{text}");
    }

    fn press(&mut self, key: &str, code: u32, text: &str) {
        for kind in ["keyDown", "keyUp"] {
            let event =
                json!({"type": kind, "key": key, "windowsVirtualKeyCode": code, "text": text});
            self.browser.call("Input.dispatchKeyEvent", event);
        }
    }

    /// It has asked for nothing but itself, and has broken no rule of its policy.
    #[track_caller]
    fn was_quiet(&mut self) {
        let urls = self
            .browser
            .events
            .iter()
            .filter_map(|event| event["params"]["request"]["url"].as_str());
        assert_eq!(urls.filter(|url| !url.starts_with("blob:")).count(), 1);
        let complaints =
            ["Log.entryAdded", "Runtime.exceptionThrown"].map(|own| self.browser.count(own));
        assert_eq!(complaints, [0, 0], "{:?}", self.browser.events);
    }
}

#[test]
fn every_archived_certificate_and_some_bad_ones_give_the_commands_result() {
    let Some(mut page) = Page::open() else { return };
    let honest = prove("p :- not q. q.", "well-founded", &["p"]).certificate;
    let mut forged = honest.clone();
    forged.statement.verdicts = vec![Verdict::True];
    let deep = format!("p({}a{}). q(X) :- p(X).", "f(".repeat(990), ")".repeat(990));
    page.shell.write("deep.lp", deep);
    page.shell
        .expect("disputa prove deep.lp -o deep.cert --quiet", 0, &[]);
    page.shell.write("forged.cert", forged.to_bytes());
    page.shell.write("cut.cert", &honest.to_bytes()[..100]);
    page.shell.write("empty.cert", "");
    let mut files = Vec::from(
        ["deep", "forged", "cut", "empty"].map(|own| page.shell.path(&format!("{own}.cert"))),
    );
    for folder in root().join("tests/archive").read_dir().unwrap() {
        let all = folder
            .unwrap()
            .path()
            .read_dir()
            .unwrap()
            .map(|own| own.unwrap().path());
        files.extend(all.filter(|own| own.extension().unwrap() == "cert"));
    }
    assert!(files.len() > 90);
    for file in files {
        let ran = page
            .shell
            .run(&format!("disputa-check '{}'", file.display()));
        let printed = ran
            .out
            .strip_prefix(&format!("{}: ", file.display()))
            .unwrap();
        let status = ["valid", "rejected", "not-judged", "not-judged"][ran.status as usize];
        assert_eq!(page.check_file(file.clone()), status, "{file:?}");
        if let Some(report) = printed.strip_prefix("valid\n") {
            let is_note = |line: &&str| line.starts_with("  note  ");
            let report = Vec::from_iter(report.lines().filter(|own| !is_note(own)));
            assert_eq!(Vec::from_iter(page.text(".exact pre").lines()), report);
            page.says("#findings", "Nothing is pinned.");
            page.says("#reasons", "Sources");
        } else {
            page.says("#status", printed.split_once(": ").unwrap().1.trim_end());
            assert_eq!(page.text("#findings") + &page.text("#reasons"), "");
        }
    }
    page.was_quiet();
}

#[test]
fn each_pin_holds_the_certificate_to_it() {
    let Some(mut page) = Page::open() else { return };
    let commands = "cp $ROOT/examples/expenses/* . && disputa commit policy.lp *.csv -o june.data \
        && disputa prove policy.lp --dataset june.data -q 'paid(e4)' --fact 'amount(250)' -o e4.cert --quiet";
    let published = page.shell.expect(commands, 0, &[]).out;
    page.shell.write("other.lp", "paid(e4).");
    let pin = |page: &mut Page| {
        page.start_again();
        page.choose("policy", &[page.shell.path("policy.lp")]);
        for (id, value) in [
            ("root", &*published),
            ("query", "paid(e4)"),
            ("verdict", "true"),
            ("facts", "amount(250)"),
        ] {
            page.fill(id, value);
        }
    };
    pin(&mut page);
    assert_eq!(page.check_file(page.shell.path("e4.cert")), "valid");
    assert!(!page.text("#findings").contains("ot pinned"));
    page.says(
        ".answers",
        "Yespaid(e4)This follows from the rules and the facts.",
    );
    page.says("#reasons", "he expense of e4 is paid at once");

    page.browser.ask("document.getElementById('query').focus()");
    page.press("x", 88, "x");
    assert_eq!(
        page.text("#status") + &page.text("#findings"),
        "",
        "a result is for its own fields"
    );

    for (id, value, status, reason) in [
        ("root", &*"0".repeat(64), "rejected", "root"),
        ("root", "0", "not-judged", "64 characters"),
        ("verdict", "false", "rejected", "paid(e4)"),
        ("verdict", "", "not-judged", "choose the answer"),
        ("query", "", "not-judged", "write the question"),
        ("facts", "amount(25)", "rejected", "--fact"),
        ("semantics", "dung", "rejected", "semantics"),
        ("constants", "k", "not-judged", "name=value"),
    ] {
        pin(&mut page);
        page.fill(id, value);
        assert_eq!(
            page.check_file(page.shell.path("e4.cert")),
            status,
            "{id} {value}"
        );
        page.says("#status", reason);
    }
    page.start_again();
    page.choose("policy", &[page.shell.path("other.lp")]);
    assert_eq!(page.check_file(page.shell.path("e4.cert")), "rejected");

    let commands = "mkdir lib; echo '#include \"lib/b.lp\".' > a.lp; echo '#include \"c.lp\".' > lib/b.lp; echo p. > lib/c.lp; \
        disputa prove a.lp --detach -o a.cert";
    page.shell.expect(commands, 0, &[]);
    page.choose(
        "policy",
        &["lib/c.lp", "lib/b.lp", "a.lp"].map(|own| page.shell.path(own)),
    );
    assert_eq!(page.check_file(page.shell.path("a.cert")), "valid");

    // The file that it includes has its own name, and is not among the reader's.
    let text = "#include \"../2025/rules.lp\". ok :- not banned.";
    page.shell.write("rules.lp", text);
    let request = disputa::Request::new([Source::named("../2025/rules.lp", text)]);
    page.shell.write(
        "alone.cert",
        disputa::prove(request).unwrap().certificate.to_bytes(),
    );
    page.choose("policy", &[page.shell.path("rules.lp")]);
    assert_eq!(page.check_file(page.shell.path("alone.cert")), "not-judged");
    page.was_quiet();
}

#[test]
fn the_plain_words_say_no_more_than_is_proved() {
    let Some(mut page) = Page::open() else { return };
    for (text, mode, query, selector, words) in [
        (
            "x. #show paid(bob) : x.",
            "well-founded",
            None,
            "#findings",
            "something that is listed need not be so",
        ),
        (
            "p. -p.",
            "strong/strong",
            Some("p"),
            ".answers",
            "they contradict each other here",
        ),
        (
            "g(bob,\"B\").",
            "well-founded",
            Some("g(S,\"A\")"),
            "#findings",
            "whatever is put for S.",
        ),
        (
            "g(1,2).",
            "well-founded",
            Some("g(X,\"It is granted.\")"),
            ".quoted",
            "It is granted.",
        ),
        (
            "p :- not q. q :- not p.",
            "stable credulous",
            Some("p"),
            ".answers",
            "It may not be so in others.",
        ),
    ] {
        page.shell.write(
            "a.cert",
            prove(text, mode, query.as_slice()).certificate.to_bytes(),
        );
        page.start_again();
        assert_eq!(page.check_file(page.shell.path("a.cert")), "valid");
        page.says(selector, words);
    }
}

#[test]
fn a_hostile_name_stays_text_on_a_phone_in_the_dark() {
    let Some(mut page) = Page::open() else { return };
    let nasty = format!(
        "<img src=x onerror=document.title=1><script>document.title=2<\\script>{}",
        "w".repeat(150)
    );
    let text = format!(
        "%! p(X): {{X}}\np(\"{}\") :- not q.",
        nasty.replace('\\', "/")
    );
    let mut request = crate::support::request(&text, "well-founded", &["p(X)"]);
    request.sources = vec![Source::named(&nasty, text)];
    let name = format!("{nasty}\u{202e}.cert");
    page.shell.write(
        &name,
        disputa::prove(request).unwrap().certificate.to_bytes(),
    );
    assert_eq!(page.check_file(page.shell.path(&name)), "valid");
    for selector in ["#status", ".answers", "dl", "#reasons"] {
        page.says(selector, "<img src=x onerror=document.title=1><script>");
    }
    assert!(!page.text("#status").contains('\u{202e}'));
    let facts = "[document.title, document.querySelectorAll('main img, main script').length, \
        document.documentElement.scrollWidth, [...document.links].every(own => document.querySelector(own.hash))]";
    assert_eq!(
        page.browser.ask(facts),
        json!(["Check a certificate", 0, 360, true])
    );

    let paper = "getComputedStyle(document.body).backgroundColor";
    assert_eq!(page.browser.ask(paper), "rgb(255, 255, 255)");
    let dark = json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]});
    page.browser.call("Emulation.setEmulatedMedia", dark);
    assert_eq!(page.browser.ask(paper), "rgb(20, 23, 31)");
    page.was_quiet();

    let blocked = "new Promise((done) => { addEventListener('securitypolicyviolation', (own) => done(own.effectiveDirective)); \
        fetch('data:,').then(() => done('fetched'), () => {}); })";
    assert_eq!(page.browser.ask(blocked), "connect-src");
}

#[test]
fn a_dropped_file_is_checked_and_a_long_check_can_be_stopped_by_keyboard() {
    let Some(mut page) = Page::open() else { return };
    let bytes = prove("p.", "well-founded", &["p"]).certificate.to_bytes();
    page.browser.ask(&format!(
        "const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([new Uint8Array({bytes:?})], 'p.cert')); \
         document.body.dispatchEvent(new DragEvent('drop', {{ dataTransfer, bubbles: true }}))"
    ));
    assert_eq!(page.browser.ask(SETTLED), "valid");

    // Its evidence is that of a small program, so the checker must join until its budget is spent.
    let rules =
        |size| format!("n(X) :- X = 1..2. p :- n(A), B = 1..{size}, C = 1..{size}, A * B * C = 0.");
    let mut long = prove(&rules(2), "well-founded", &[]).certificate;
    long.statement.sources = vec![Source::new("a.lp", rules(100_000))];
    page.shell.write("long.cert", long.to_bytes());
    page.choose("certificate", &[page.shell.path("long.cert")]);
    page.browser
        .ask("document.querySelector('[type=submit]').focus()");
    page.press("Enter", 13, "\r");
    page.browser
        .ask("new Promise((done) => setTimeout(done, 500))");
    page.says("#busy:not([hidden])", "Checking");
    for _ in ["Start again", "Stop"] {
        page.press("Tab", 9, "");
    }
    page.press("Enter", 13, "\r");
    assert_eq!(page.browser.ask(SETTLED), "not-judged");
    page.says("#status:focus", "you stopped the check");
    page.was_quiet();
}
