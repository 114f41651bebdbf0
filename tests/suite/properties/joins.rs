//! Rules with many `_`, parts that share nothing, and compound terms, against a naive join.

use std::collections::BTreeSet;

use disputa::Verdict;
use quickcheck::{Gen, TestResult};

use crate::samples::below;
use crate::support::{holds, prove, verdicts};

const VALUES: usize = 5;
const VARIABLES: [&str; 5] = ["A", "B", "C", "D", "E"];
/// How a row of each relation is spelt.
const SPELLINGS: [&str; 4] = [
    "a(1st,2nd)",
    "b(f(1st,2nd))",
    "c(1st,g(h(2nd),0))",
    "p(1st,2nd)",
];
const DERIVED: usize = 3;

/// A relation, and two variables.
type Atom = (usize, [usize; 2]);
type Rows = BTreeSet<(usize, [usize; 2])>;

struct Rule {
    head: Atom,
    premises: Vec<Atom>,
    /// One variable is below another.
    test: Option<[usize; 2]>,
}

fn spell(relation: usize, [first, second]: [impl ToString; 2]) -> String {
    let spelling = SPELLINGS[relation].replace("1st", &first.to_string());
    spelling.replace("2nd", &second.to_string())
}

impl Rule {
    fn random(random: &mut Gen) -> Rule {
        let pair = |random: &mut Gen| [(); 2].map(|()| below(random, VARIABLES.len()));
        let premises =
            Vec::from_iter((0..2 + below(random, 3)).map(|_| (below(random, 4), pair(random))));
        let bound = |random: &mut Gen| premises[below(random, premises.len())].1[below(random, 2)];
        Rule {
            head: (DERIVED, [bound(random), bound(random)]),
            test: (below(random, 2) == 0).then(|| [bound(random), bound(random)]),
            premises,
        }
    }

    fn text(&self) -> String {
        let atom = |&(relation, pair): &Atom| spell(relation, pair.map(|own| VARIABLES[own]));
        let test = self
            .test
            .map(|[low, high]| format!("{} < {}", VARIABLES[low], VARIABLES[high]));
        let body = Vec::from_iter(self.premises.iter().map(atom).chain(test));
        format!("{} :- {}.\n", atom(&self.head), body.join(", "))
    }

    /// By every value for every variable.
    fn heads(&self, rows: &Rows) -> Rows {
        let head = |code: usize| {
            let value = |variable: usize| code / VALUES.pow(variable as u32) % VALUES;
            let row = |&(relation, pair): &Atom| (relation, pair.map(value));
            let holds = self.test.is_none_or(|[low, high]| value(low) < value(high))
                && self.premises.iter().all(|own| rows.contains(&row(own)));
            holds.then(|| row(&self.head))
        };
        (0..VALUES.pow(VARIABLES.len() as u32))
            .filter_map(head)
            .collect()
    }
}

fn least_model(mut rows: Rows, rules: &[Rule]) -> Rows {
    loop {
        let before = rows.len();
        rows.extend(Vec::from_iter(
            rules.iter().flat_map(|rule| rule.heads(&rows)),
        ));
        if rows.len() == before {
            return rows;
        }
    }
}

/// Some rows are facts, some come late, and some are undefined.
fn agree(seed: u64) -> TestResult {
    let random = &mut Gen::from_size_and_seed(100, seed);
    let rules = Vec::from_iter((0..=below(random, 2)).map(|_| Rule::random(random)));
    let mut text =
        String::from("late :- early. early. open :- not open. b(1). c(1,g(2)). #show p/2.\n");
    text.extend(rules.iter().map(Rule::text));
    let (mut sure, mut possible) = (Rows::new(), Rows::new());
    let bodies = &["", "", " :- late", " :- open"][..2 + below(random, 3)];
    for _ in 0..below(random, 70) {
        let row = (
            below(random, 10) / 3,
            [(); 2].map(|()| below(random, VALUES)),
        );
        let body = bodies[below(random, bodies.len())];
        text += &format!("{}{body}.\n", spell(row.0, row.1));
        sure.extend((body != " :- open").then_some(row));
        possible.insert(row);
    }
    let (sure, possible) = (least_model(sure, &rules), least_model(possible, &rules));
    let first = below(random, VALUES);
    for (query, only) in [
        (None, None),
        (Some("p(X,Y)".into()), None),
        (Some(format!("p({first},Y)")), Some(first)),
    ] {
        let is_asked = |row: &&Atom| row.0 == DERIVED && only.is_none_or(|own| own == row.1[0]);
        let verdict = |row| {
            if sure.contains(row) {
                Verdict::True
            } else {
                Verdict::Undefined
            }
        };
        let expected = possible
            .iter()
            .filter(is_asked)
            .map(|row| (spell(row.0, row.1), verdict(row)));
        let proved = prove(&text, "well-founded", &Vec::from_iter(query.as_deref()));
        assert_eq!(
            verdicts(&proved.report),
            expected.collect(),
            "{query:?} in {text}"
        );
    }
    TestResult::passed()
}

#[test]
fn joins_agree_with_every_value_for_every_variable() {
    holds(600, agree as fn(_) -> _);
}
