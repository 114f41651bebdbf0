//! Headless Chromium, driven through the DevTools protocol on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{Shell, leave_out};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --user-data-dir=profile --remote-debugging-pipe";

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    pub events: Vec<Value>,
}

impl Browser {
    /// `None`, with a word about it, if there is no Chromium.
    pub fn start(shell: &Shell) -> Option<Browser> {
        let is_there = |name: &&str| shell.run(&format!("command -v {name}")).status == 0;
        let Some(program) = ["chromium", "chromium-browser", "google-chrome"]
            .into_iter()
            .find(is_there)
        else {
            leave_out("a test of a page in a browser", "chromium");
            return None;
        };
        // Chromium will not start its sandbox as root.
        let line = format!(
            "exec timeout 300 {program} {FLAGS} $([ $(id -u) = 0 ] && echo --no-sandbox) 3<&0 4>&1 >/dev/null 2>&1"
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
        Some(browser)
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

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let mut message = json!({"id": 1, "method": method, "params": params});
        self.session
            .iter()
            .for_each(|session| message["sessionId"] = session.clone());
        write!(self.process.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        let mut reply = self.wait(|message| message["id"] == 1);
        assert!(reply.get("error").is_none(), "{method}: {reply}");
        reply["result"].take()
    }

    pub fn open(&mut self, url: &str) {
        self.events.clear();
        self.call("Page.navigate", json!({"url": url}));
        if self.count("Page.loadEventFired") == 0 {
            self.wait(|message| message["method"] == "Page.loadEventFired");
        }
    }

    pub fn ask(&mut self, expression: &str) -> Value {
        self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        )["result"]["value"]
            .take()
    }

    pub fn count(&self, method: &str) -> usize {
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
