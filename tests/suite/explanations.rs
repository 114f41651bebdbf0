//! Explanations: their trees against the definitions, their words, and their size.

use std::collections::{BTreeSet, HashMap};

use disputa::{Certificate, ExplainRequest, Rendering, Semantics, View};
use disputa_cert_format::internal::Meaning;
use serde_json::Value;

use crate::properties::aggregates::every_semantics;
use crate::properties::{KINDS, games};
use crate::reference::Rule;
use crate::reference::arguments::{self, Argument};
use crate::samples::aggregates::{Aggregated, GUESSING, RECURSIVE, STRATIFIED};
use crate::samples::{DENIALS, NEGATION, Sample, VARIABLE};
use crate::support::{
    Shell, explain, explain_json, holds, prove, read, request, strings, try_prove,
};

const VIEWS: [View; 4] = [
    View::Dialogue,
    View::AttackTree,
    View::Literals,
    View::Graph,
];
const RENDERINGS: [Rendering; 5] = [
    Rendering::Text,
    Rendering::Json,
    Rendering::Dot,
    Rendering::Svg,
    Rendering::Html,
];

fn text_of(program: &str, mode: &str, query: &str) -> String {
    let queries = Vec::from_iter((!query.is_empty()).then_some(query));
    explain(&prove(program, mode, &queries).certificate, |_| ())
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    phrases
        .iter()
        .for_each(|phrase| assert!(text.contains(phrase), "no {phrase:?} in:\n{text}"));
}

struct Game<'a> {
    all: &'a [Argument],
    notions: (&'a str, &'a str),
    /// The nodes that are finished. A reference to any other would be a loop.
    given: HashMap<u64, Argument>,
}

impl Game<'_> {
    /// Asserts that a node is the root of a winning tree, and returns its argument.
    fn walk(&mut self, node: &Value, player: &str) -> Argument {
        if let Some(id) = node.get("see") {
            return self.given[&id.as_u64().unwrap()].clone();
        }
        let rules = strings(&node["rules"])
            .iter()
            .map(|rule| Rule::parse(rule))
            .collect();
        let own = Argument {
            conclusion: node["conclusion"].as_str().unwrap().into(),
            rules,
        };
        assert!(
            node["player"] == player && self.all.contains(&own),
            "{node}"
        );
        let other = if player == "proponent" {
            "opponent"
        } else {
            "proponent"
        };
        let replies: Vec<Argument> = node["replies"]
            .as_array()
            .unwrap()
            .iter()
            .map(|reply| self.walk(reply, other))
            .collect();
        if player == "proponent" {
            let attackers: BTreeSet<&Argument> = self
                .all
                .iter()
                .filter(|attacker| attacker.attacks(self.notions.0, &own))
                .collect();
            assert_eq!(
                (replies.len(), BTreeSet::from_iter(&replies)),
                (attackers.len(), attackers)
            );
        } else {
            assert!(
                replies.len() == 1 && replies[0].attacks(self.notions.1, &own),
                "{node}"
            );
        }
        self.given.insert(node["id"].as_u64().unwrap(), own.clone());
        own
    }
}

#[test]
fn the_full_tree_of_a_true_literal_is_a_winning_dialogue_tree() {
    fn property<const F: u8>(sample: Sample<F>) {
        let (text, program) = (sample.to_string(), sample.ground());
        // A `_` stands for the literals that have an argument, where the reference takes every value.
        let all = if program.0.len() <= 20 && !text.contains('_') {
            arguments::all(&program)
        } else {
            return;
        };
        for game in games().iter().filter(|_| all.len() <= 40) {
            let whole = prove(&text, game, &[]);
            for (literal, _) in whole
                .report
                .verdicts()
                .into_iter()
                .filter(|(literal, verdict)| verdict.is_true() && !literal.starts_with("dom"))
            {
                for certificate in [
                    &whole.certificate,
                    &prove(&text, game, &[&literal]).certificate,
                ] {
                    let trees =
                        explain_json(certificate, View::Dialogue, Some(&literal), true)["trees"]
                            .take();
                    let root = Game {
                        all: &all,
                        notions: game.split_once('/').unwrap(),
                        given: HashMap::new(),
                    }
                    .walk(&trees[0], "proponent");
                    assert!(
                        root.rules.iter().any(|rule| rule.head == literal),
                        "{game} {literal}"
                    );
                }
            }
        }
    }
    holds(80, property::<{ NEGATION | DENIALS }> as fn(_));
    holds(15, property::<{ NEGATION | VARIABLE }> as fn(_));
}

/// Asserts that a tree with merged attackers is finite, and that each attack in it gets one answer.
fn assert_won(node: &Value, finished: &mut BTreeSet<u64>) {
    let Some(id) = node.get("id") else {
        return assert!(finished.contains(&node["see"].as_u64().unwrap()), "a loop");
    };
    let replies = node["replies"].as_array().unwrap();
    assert!(
        !node["rules"].as_array().unwrap().is_empty()
            && (node["player"] == "proponent" || replies.len() == 1 || node.get("cut").is_some()),
        "{node}"
    );
    replies.iter().for_each(|reply| assert_won(reply, finished));
    finished.insert(id.as_u64().unwrap());
}

#[test]
fn every_certificate_can_be_explained_in_every_view_and_format() {
    fn property<const F: u8>(sample: Sample<F>, choice: usize, credulous: bool, full: bool) {
        let names = [
            "well-founded",
            "u/u",
            "dung",
            "prakken-sartor",
            "su/su",
            "o-semantics",
            "stable",
            "complete",
            "preferred",
            "semi-stable",
            "grounded",
        ];
        let (queries, names) = (sample.queries(), names.into_iter().chain(KINDS));
        for (semantics, query) in
            names.flat_map(|name| [(name, None), (name, Some(&queries[choice % queries.len()]))])
        {
            let has_models = matches!(
                semantics.parse::<Semantics>().unwrap().meaning(),
                Meaning::Models(_)
            );
            let mut request = request(
                sample.to_string(),
                semantics,
                &Vec::from_iter(query.map(String::as_str)),
            );
            (
                request.options.credulous,
                request.limits.max_arguments,
                request.max_models,
            ) = (credulous && has_models, 300, Some(3));
            let Ok(proved) = try_prove(request) else {
                continue;
            };
            for (view, rendering) in VIEWS
                .into_iter()
                .zip(RENDERINGS.into_iter().cycle().skip(choice % 5))
            {
                assert!(
                    !explain(&proved.certificate, |request| (
                        request.view,
                        request.rendering
                    ) = (view, rendering))
                    .is_empty()
                );
            }
            let (json, mut finished) = (
                explain_json(
                    &proved.certificate,
                    View::Dialogue,
                    None,
                    full && F & VARIABLE == 0,
                ),
                BTreeSet::new(),
            );
            json["trees"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|_| !has_models && semantics != "o-semantics")
                .for_each(|tree| assert_won(tree, &mut finished));
        }
    }
    holds(40, property::<0> as fn(_, _, _, _));
    holds(60, property::<{ NEGATION | DENIALS }> as fn(_, _, _, _));
    holds(25, property::<NEGATION> as fn(_, _, _, _));
    holds(
        15,
        property::<{ NEGATION | DENIALS | VARIABLE }> as fn(_, _, _, _),
    );
}

/// The one branch of a tree, as each node's sign and text.
fn branch(certificate: &Certificate, view: View, model: usize, query: &str) -> String {
    let adjust = |request: &mut ExplainRequest| {
        (
            request.view,
            request.rendering,
            request.model,
            request.query,
        ) = (view, Rendering::Json, Some(model), Some(query.into()))
    };
    let json: Value = serde_json::from_str(&explain(certificate, adjust)).unwrap();
    let step = |node: &Value| match (node.get("see"), view) {
        (Some(id), _) => format!("see {id}"),
        (_, View::Dialogue) => format!(
            "{} {}",
            node["player"].as_str().unwrap(),
            strings(&node["rules"]).join(" ")
        ),
        (_, View::AttackTree) => format!(
            "{}{{{}}}{}",
            node["sign"].as_str().unwrap(),
            strings(&node["assumptions"]).join(","),
            node["conclusion"].as_str().unwrap()
        ),
        _ => format!(
            "{}{}",
            node["sign"].as_str().unwrap(),
            node["literal"].as_str().unwrap()
        ),
    };
    let nodes = std::iter::successors(json["trees"].get(0), |node| {
        node.get("replies")
            .inspect(|all| assert!(all.as_array().unwrap().len() <= 1))?
            .get(0)
    });
    nodes.map(step).collect::<Vec<_>>().join(" / ")
}

/// Each assumption with its label, and then the attacks.
fn graph(certificate: &Certificate, model: usize) -> String {
    let adjust = |request: &mut ExplainRequest| {
        (request.view, request.rendering, request.model) =
            (View::Graph, Rendering::Json, Some(model))
    };
    let json: Value = serde_json::from_str(&explain(certificate, adjust)).unwrap();
    let name = |id: &Value| {
        json["nodes"][id.as_u64().unwrap() as usize - 1]["literal"]
            .as_str()
            .unwrap()
    };
    let labels = json["nodes"].as_array().unwrap().iter().map(|node| {
        format!(
            "{}={}",
            node["labelled"].as_str().unwrap(),
            node["label"].as_str().unwrap()
        )
    });
    let edges = json["edges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edge| format!("{}>{}", name(&edge["from"]), name(&edge["to"])));
    BTreeSet::from_iter(labels)
        .into_iter()
        .chain(BTreeSet::from_iter(edges))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn schulz_and_tonis_first_program() {
    let certificate = prove("k :- not p. p :- not k. r :- not k.", "stable", &[]).certificate;
    assert_eq!(
        branch(&certificate, View::Dialogue, 2, "r"),
        "proponent r :- not k. / opponent k :- not p. / proponent p :- not k. / see 2"
    );
    assert_eq!(
        branch(&certificate, View::AttackTree, 2, "r"),
        "+{not k}r / -{not p}k / +{not k}p / see 2"
    );
    assert_eq!(
        branch(&certificate, View::Literals, 2, "r"),
        "+r / +not k / -k / -not p / +p / see 2"
    );
    assert_eq!(
        branch(&certificate, View::AttackTree, 1, "r"),
        "-{not k}r / +{not p}k / -{not k}p / see 2"
    );
    assert_eq!(
        branch(&certificate, View::Literals, 1, "r"),
        "-r / -not k / +k / +not p / -p / see 2"
    );
    assert_eq!(
        graph(&certificate, 1),
        "not k=OUT not p=IN not r=IN k>p k>r p>k"
    );
    assert_eq!(
        graph(&certificate, 2),
        "not k=IN not p=OUT not r=OUT k>p k>r p>k"
    );
}

#[test]
fn schulz_and_tonis_second_program() {
    let certificate = prove(
        "k :- not p. p :- not k. r :- not r. r :- not r, not k.",
        "complete",
        &[],
    )
    .certificate;
    let labels = [
        "not k=OUT not p=IN",
        "not k=UNDEC not p=UNDEC",
        "not k=IN not p=OUT",
    ];
    (1..).zip(labels).for_each(|(model, labels)| {
        assert_eq!(
            graph(&certificate, model),
            format!("{labels} not r=UNDEC k>p k>r p>k r>r")
        )
    });
    assert_eq!(
        branch(&certificate, View::Dialogue, 1, "k"),
        "proponent k :- not p. / opponent p :- not k. / see 1"
    );
    assert_eq!(
        branch(&certificate, View::AttackTree, 3, "p"),
        "+{not k}p / -{not p}k / see 1"
    );
    assert_eq!(
        branch(&certificate, View::Literals, 3, "p"),
        "+p / +not k / -k / -not p / see 1"
    );
    assert_says(
        &explain(&certificate, |request| request.query = Some("r".into())),
        &[
            "r is undefined",
            "A loop keeps it open: r assumes not r.",
            "a loop back to [1]",
        ],
    );
}

#[test]
fn why_not_gives_each_rule_and_the_condition_that_failed() {
    let benefit = read("examples/benefit.lp");
    assert_says(
        &text_of(&benefit, "", "eligible(a102)"),
        &[
            "Age >= 18 does not hold: here it is 17 >= 18.",
            "(a.lp:17)",
            "Not so: “applicant a102",
        ],
    );
    assert_says(
        &text_of(&benefit, "", "eligible(a107)"),
        &["Income <= Limit does not hold: here it is 31000 <= 28500."],
    );
    assert_says(
        &text_of(&benefit, "", "eligible(a105)"),
        &[
            "but excluded(a105) is true",
            "Proponent undercuts “not supported(a105)”",
        ],
    );
    assert_says(
        &text_of(&read("examples/access.lp"), "", "allowed(emp42,orders)"),
        &["20260615 > 20260331", "Policy 3.4"],
    );
    assert_says(
        &text_of("p :- q.\np :- not r.\nr. #show p/0.", "", "p"),
        &["It needs q, which no fact", "r.  (a.lp:3)"],
    );
    assert_says(
        &text_of("p :- q. q :- p.", "", "p"),
        &["a loop back to [1]"],
    );
    assert_says(
        &text_of("d(0). p(10/X) :- d(X).", "", "p(Y)"),
        &["Every instance of p(Y) is false", "10 / 0"],
    );
    assert_says(
        &text_of(
            "p :- not q.\nq :- not p.\nr :- not s.\ns :- not r.\n:- p.\n:- q.",
            "stable",
            "",
        ),
        &["no stable model", "(a.lp:5)", "(a.lp:6)"],
    );
    assert!(!text_of("p :- not p.\nr :- not s.\ns :- not r.", "stable", "r").contains("a.lp:2"));
    assert_says(&text_of("p. -p.", "stable", ""), &["cannot both hold"]);
}

#[test]
fn aggregates_are_told_in_a_persons_words() {
    let payments = read("examples/payments.lp");
    let text = |query| text_of(&payments, "", query);
    assert_says(
        &text("release(p1)"),
        &[
            "#count { A : approver(p1,A) } >= 2",
            "There are 2 approvers (ann, bo), and 2 are needed.",
            "The condition has 2 cases, and holds in each",
        ],
    );
    assert_says(
        &text("release(p2)"),
        &[
            "There is only 1 approver (ann), and 2 are needed.",
            "requested_by(p2,cy) is true",
        ],
    );
    assert_says(
        &text("release(p4)"),
        &["The total is 26000 (26000 for p4), and more than 20000 is needed."],
    );

    let rows = [
        (
            "entry(1..30). ok :- #count { X : entry(X) } <= 9.",
            "There are 30 entries (1, 2, 3, 4, 5, 6, 7, 8 and 22 more), but at most 9 are allowed.",
        ),
        (
            "p(1). ok :- not 2 #count { Witness : p(Witness) }.",
            "There is only 1 witness (1), and 2 are needed.",
        ),
        (
            "p(3;5). ok :- 3 = #min { X : p(X) }.",
            "The least is 3 (3, 5)",
        ),
        (
            "p(1;2). q(1). ok :- q(X) : p(X).",
            "The condition has 2 cases, and fails in 1 (q(2)).",
        ),
        (
            "a :- not a. ok :- 2 { a; b }. b.",
            "There is 1 item (b), with 1 more undecided (a)",
        ),
        ("1 { ok; a } 1. :- a.", "ok is chosen."),
        ("{ a }. ok :- not a. :- a.", "Not chosen: a."),
    ];
    for (program, phrase) in rows {
        let mode = if program.contains(":- a.") {
            "credulous"
        } else {
            ""
        };
        assert_says(&text_of(program, mode, "ok"), &[phrase]);
    }
    assert_says(
        &text_of(&read("examples/roster.lp"), "", ""),
        &["It costs 1 at priority 2", "1@2 for (ann,5)"],
    );
}

#[test]
fn no_explanation_names_a_hidden_literal() {
    fn property<const KIND: u8>(sample: Aggregated<KIND>, choice: usize, full: bool) {
        let (queries, all) = (sample.queries(), every_semantics());
        let semantics = match KIND {
            STRATIFIED => &all[choice % all.len()],
            RECURSIVE => "well-founded",
            _ => "stable",
        };
        for queries in [&[][..], &[queries[choice % queries.len()].as_str()]] {
            let mut request = request(sample.to_string(), semantics, queries);
            request.max_models = Some(3);
            let Ok(proved) = try_prove(request) else {
                continue;
            };
            for view in VIEWS {
                let text = explain(&proved.certificate, |request| {
                    (request.view, request.full) = (view, full)
                });
                for word in [
                    "#tuple", "#bound", "#value", "#every", "#needed", "#met", "#holds", "#differs",
                ] {
                    assert!(!text.contains(word), "{text}");
                }
            }
        }
    }
    holds(40, property::<STRATIFIED> as fn(_, _, _));
    holds(60, property::<RECURSIVE> as fn(_, _, _));
    holds(60, property::<GUESSING> as fn(_, _, _));
}

#[test]
fn a_contradiction_is_traced_to_its_source() {
    let retention = read("examples/retention.lp");
    for semantics in ["well-founded", "strong/weak", "u/u"] {
        assert_says(
            &text_of(&retention, semantics, "purge_backups(r2)"),
            &[
                "It rests on a contradiction: delete(r2) and -delete(r2) are both true.",
                "rebuts delete(r2)",
            ],
        );
    }
    assert_says(
        &text_of("a. b :- a. :- a.", "s/w", "b"),
        &["a is true, and violates a denial", "based-on-contradiction"],
    );
    assert_says(
        &text_of("p :- not -p. -p.", "prakken-sartor", "-p"),
        &["-p is true"],
    );
    assert_says(
        &text_of("p. -p :- not q. q.", "dung", "p"),
        &[
            "Opponent rebuts p with -p",
            "Proponent undercuts “not q” with q",
        ],
    );
    assert_says(
        &text_of("a. -a.", "o-semantics", ""),
        &["contradictory, and has no model"],
    );
}

#[test]
fn a_skeptical_proof_is_told_as_cases() {
    assert_says(
        &text_of(&read("examples/cases.lp"), "disputation", "insured(c9)"),
        &[
            "by 2 cases",
            ": assume not employee(c9)",
            ": assume not self_employed(c9)",
        ],
    );
    assert_says(
        &text_of(&read("examples/tender.theory"), ".theory", "local_supplier"),
        &["Case 1: the argument bid_a", "Case 2: the argument bid_b"],
    );
}

#[test]
fn o_semantics_says_what_was_assumed_and_why_not_the_rest() {
    let text = text_of("c :- not b. b :- not a. a :- not a.", "o-semantics", "c");
    assert_says(
        &text,
        &[
            "well-founded model\n   not b.",
            "not a is inconsistent",
            "not c is refuted: to assume not b",
        ],
    );
    assert_says(
        &text_of(
            "-a :- not b. a :- not c. b :- not d. c :- not d. d :- not d.",
            "o-semantics",
            "",
        ),
        &["not b is untenable"],
    );
}

#[test]
fn comments_give_words_and_titles_and_change_no_verdict() {
    let plain = "may(ann,\"{R} door\").\nok :- may(ann,_).";
    let commented = "%! may(P,R): {P} may open {R} {Q}\n\n% Not a title.\n\n% Rule 7:\n% doors.\nmay(ann,\"{R} door\").\nok :- may(ann,_).";
    assert_eq!(
        prove(plain, "", &[]).report.verdicts(),
        prove(commented, "", &[]).report.verdicts()
    );
    let text = text_of(commented, "", "may(ann,X)");
    assert_says(&text, &["“ann may open {R} door {Q}”", "% Rule 7: doors."]);
    assert!(!text.contains("Not a title"));
}

#[test]
fn a_large_tree_is_cut_and_a_repeat_is_referred_to() {
    let chain = prove(
        "move(X,X+1) :- X = 0..3000. win(X) :- move(X,Y), not win(Y).",
        "",
        &["win(0)"],
    )
    .certificate;
    let size =
        |adjust: fn(&mut ExplainRequest)| explain(&chain, adjust).matches(" undercuts ").count();
    assert_eq!(
        [
            size(|_| ()),
            size(|r| r.depth = Some(3)),
            size(|r| r.depth = Some(50)),
            size(|r| r.full = true)
        ],
        [10, 3, 50, 3000]
    );
    assert_says(
        &explain(&chain, |_| ()),
        &["left out: use -q 'win(10)', --depth or --full"],
    );

    let doubling = "p(0). p(N+1) :- N = 0..39, not a(N), not b(N). a(N) :- N = 0..39, not p(N). b(N) :- N = 0..39, not p(N).";
    let text = explain(&prove(doubling, "", &["p(40)"]).certificate, |request| {
        request.full = true
    });
    assert_eq!(
        (
            text.matches("] Proponent").count(),
            text.matches(": see [").count()
        ),
        (41, 40)
    );
}

#[test]
fn users_text_stays_text() {
    let nasty = "</script><b>&\\\"\\\\N\u{1b}[2J\u{202e}";
    let program = format!(
        "%! p(X): <i>{{X}}\u{1b}\n% <u> title \u{1b}\np(\"{nasty}\") :- not q(\"{nasty}\").\nq(\"{nasty}\") :- not r. r."
    );
    let certificate = disputa::prove(disputa::Request::new([disputa::Source::new(
        "<s>\n\u{1b}.lp",
        program,
    )]))
    .unwrap()
    .certificate;
    for (view, rendering) in VIEWS
        .into_iter()
        .flat_map(|view| RENDERINGS.map(|rendering| (view, rendering)))
    {
        let text = explain(&certificate, |request| {
            (request.view, request.rendering) = (view, rendering)
        });
        assert!(!text.contains(['\u{1b}', '\u{202e}']) && !text.contains("<s>\n"));
        match rendering {
            Rendering::Json => {
                assert!(serde_json::from_str::<Value>(&text).is_ok() && text.lines().count() == 1)
            }
            Rendering::Dot => assert!(text.contains(r#"<b>&amp;\\\"\\\\N"#), "{text}"),
            Rendering::Text => assert!(text.contains("</script><b>&")),
            _ => assert!(
                ["</script>", "<b>&", "<i>", "<u>", "<s>"]
                    .iter()
                    .all(|tag| !text.contains(tag))
                    && text.contains("&lt;/script&gt;")
            ),
        }
    }
}

#[test]
fn explain_refuses_what_it_cannot_stand_behind() {
    let shell = Shell::new(&[("a.lp", "p :- not q. r. a :- not b. b :- not a.")]);
    shell.expect("disputa prove a.lp -q p -o p.cert && disputa prove a.lp -q p --detach -o d.cert && disputa prove a.lp -s stable -o m.cert", 0, &[]);
    shell.expect(
        "disputa explain p.cert -q r",
        2,
        &["does not decide r; it decides p"],
    );
    shell.expect("disputa explain p.cert -q unheard_of", 2, &["it decides p"]);
    shell.expect("disputa explain p.cert -q 'p('", 2, &["expected a term"]);
    shell.expect("disputa explain p.cert --model 1", 2, &["--model"]);
    shell.expect("disputa explain m.cert --model 3", 2, &["2 models"]);
    shell.expect("disputa explain d.cert", 2, &["--program"]);
    shell.expect(
        "disputa explain d.cert --program a.lp -o a.lp",
        2,
        &["overwritten"],
    );
    shell.expect(
        "disputa explain d.cert --program a.lp -o p.svg && cat p.svg",
        0,
        &["<svg"],
    );
    let mut forged =
        Certificate::from_bytes(&std::fs::read(shell.path("p.cert")).unwrap()).unwrap();
    forged.statement.verdicts = vec![disputa::Verdict::False];
    shell.write("f.cert", forged.to_bytes());
    assert_eq!(
        shell
            .expect(
                "disputa explain f.cert",
                1,
                &["not those that its evidence proves"]
            )
            .out,
        ""
    );
}
