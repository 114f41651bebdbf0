//! An explanation's page, in a browser.

use serde_json::json;

use crate::chromium::Browser;
use crate::support::Shell;

#[test]
fn the_page_works_in_a_browser() {
    let nasty = "</script><script>document.title='owned'</script><img src=x>";
    let shell = Shell::new(&[(
        "a.lp",
        &format!("%! p(X): {{X}}\n% {nasty}\np(\"{nasty}\") :- not q.\nq :- not r.\nr.\n"),
    )]);
    let Some(mut browser) = Browser::start(&shell) else {
        return;
    };
    shell.expect("disputa prove a.lp -q 'p(X)' -o a.cert", 0, &[]);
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
