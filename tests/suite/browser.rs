//! The page in headless Chromium, driven through the DevTools protocol on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{Shell, leave_out};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --user-data-dir=profile --remote-debugging-pipe";

struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    events: Vec<Value>,
}

impl Browser {
    fn start(shell: &Shell, program: &str) -> Browser {
        // Chromium will not start its sandbox as root.
        let line = format!(
            "exec timeout 120 {program} {FLAGS} $([ $(id -u) = 0 ] && echo --no-sandbox) 3<&0 4>&1 >/dev/null 2>&1"
        );
        let mut process = shell
            .command(&line)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut browser = Browser {
            replies: BufReader::new(process.stdout.take().unwrap()),
            process,
            session: None,
            events: Vec::new(),
        };
        let target =
            browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session = Some(
            browser.call(
                "Target.attachToTarget",
                json!({"targetId": target, "flatten": true}),
            )["sessionId"]
                .take(),
        );
        ["Page", "Network", "Log", "Runtime"]
            .iter()
            .for_each(|domain| drop(browser.call(&format!("{domain}.enable"), json!({}))));
        browser
    }

    /// Reads messages until one passes a test. The others are kept as events.
    fn wait(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut bytes = Vec::new();
            assert!(
                self.replies.read_until(0, &mut bytes).unwrap() > 0,
                "the browser has gone"
            );
            let message: Value = serde_json::from_slice(&bytes[..bytes.len() - 1]).unwrap();
            if is_it(&message) {
                return message;
            }
            self.events.push(message);
        }
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let mut message = json!({"id": 1, "method": method, "params": params});
        self.session
            .iter()
            .for_each(|session| message["sessionId"] = session.clone());
        write!(self.process.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        let mut reply = self.wait(|message| message["id"] == 1);
        assert!(reply.get("error").is_none(), "{method}: {reply}");
        reply["result"].take()
    }

    fn open(&mut self, url: &str) {
        self.events.clear();
        self.call("Page.navigate", json!({"url": url}));
        if self.count("Page.loadEventFired") == 0 {
            self.wait(|message| message["method"] == "Page.loadEventFired");
        }
    }

    fn ask(&mut self, expression: &str) -> Value {
        self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true}),
        )["result"]["value"]
            .take()
    }

    fn count(&self, method: &str) -> usize {
        self.events
            .iter()
            .filter(|event| event["method"] == method)
            .count()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It ends when its pipe closes.
        drop(self.process.stdin.take());
        self.process.wait().unwrap();
    }
}

#[test]
fn the_page_works_in_a_browser() {
    let nasty = "</script><script>document.title='owned'</script><img src=x>";
    let shell = Shell::new(&[(
        "a.lp",
        &format!("%! p(X): {{X}}\n% {nasty}\np(\"{nasty}\") :- not q.\nq :- not r.\nr.\n"),
    )]);
    let Some(program) = ["chromium", "chromium-browser", "google-chrome"]
        .into_iter()
        .find(|name| shell.run(&format!("command -v {name}")).status == 0)
    else {
        return leave_out("the test of the page in a browser", "chromium");
    };
    shell.expect("disputa prove a.lp -q 'p(X)' -o a.cert", 0, &[]);
    let mut browser = Browser::start(&shell, program);
    browser.call(
        "Emulation.setDeviceMetricsOverride",
        json!({"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": true}),
    );
    for view in ["graph", "literals", "attack-tree", "dialogue"] {
        shell.expect(
            &format!("disputa explain a.cert --view {view} -o {view}.html"),
            0,
            &[],
        );
        browser.open(&format!(
            "file://{}",
            shell.path(&format!("{view}.html")).display()
        ));
        assert!(
            browser
                .ask("document.body.innerText")
                .as_str()
                .unwrap()
                .contains(nasty)
        );
        assert_eq!(
            browser.ask("[document.title, document.querySelectorAll('script, img').length]"),
            json!(["Verdicts on a.lp", 0])
        );
        assert_eq!(
            browser.ask("[...document.links].every(link => document.querySelector(link.hash))"),
            true
        );
        assert_eq!(
            browser.ask("document.documentElement.scrollWidth"),
            360,
            "it must fit a phone"
        );
        assert_eq!(
            [
                "Network.requestWillBeSent",
                "Log.entryAdded",
                "Runtime.exceptionThrown"
            ]
            .map(|event| browser.count(event)),
            [1, 0, 0],
            "{:?}",
            browser.events
        );
    }
    shell.expect(
        browser
            .ask("document.querySelector('.command').textContent")
            .as_str()
            .unwrap(),
        0,
        &["a.cert: valid"],
    );

    let is_shown = "document.getElementById('n2').checkVisibility()";
    assert_eq!(browser.ask(is_shown), true);
    browser.ask("document.getElementById('n1').focus()");
    browser.call(
        "Input.dispatchKeyEvent",
        json!({"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 13, "text": "\r"}),
    );
    assert_eq!(browser.ask(is_shown), false, "the tree folds by keyboard");
    browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    assert_eq!(browser.ask(is_shown), true, "nothing stays folded in print");
}
