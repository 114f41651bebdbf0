//! A verdict from a dataset, or from a `Reasoner`, is the verdict from the plain facts.

use std::sync::atomic::{AtomicUsize, Ordering};

use disputa::{Dataset, Error, Limits, Proved, Question, Reasoner, Report, Request, Secret};
use quickcheck::TestResult;

use crate::samples::policies::Policy;
use crate::support::{check, explain, holds, try_prove};

pub const SEMANTICS: [&str; 12] = [
    "well-founded",
    "well-founded",
    "well-founded",
    "well-founded",
    "dung",
    "prakken-sartor",
    "strong/weak",
    "su/su",
    "stable",
    "preferred",
    "complete",
    "o-semantics",
];

/// The request with a dataset in place of its tables.
pub fn committed(mut request: Request) -> Request {
    let committed = disputa::commit(&request, Secret::from_bytes(b"a test")).unwrap();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    committed.write_to(&mut file).unwrap();
    request.dataset = Some(Dataset::open(file.path()).unwrap());
    request.tables.clear();
    request
}

/// Adds each `#key` line that a refusal gives, as a user would.
pub fn prove_from_dataset(policy: &mut Policy, semantics: &str) -> Result<Proved, Error> {
    loop {
        let result = try_prove(committed(policy.request(semantics)));
        let refusal = result
            .as_ref()
            .err()
            .map(Error::to_string)
            .unwrap_or_default();
        let keys = refusal.split('`').filter(|part| part.starts_with("#key "));
        let mut keys: Vec<String> = keys.map(Into::into).collect();
        if keys.is_empty() {
            return result;
        }
        keys.retain(|key| !policy.lines.contains(key));
        assert!(!keys.is_empty(), "it asks for a key that it has: {refusal}");
        policy.lines.extend(keys);
    }
}

pub fn findings(report: &Report) -> String {
    format!("{:?} {:?}", report.verdicts(), report.grades())
}

fn decided(request: Request, policy: &Policy) -> Proved {
    let mut question = Question::new(&policy.query);
    question.facts = policy.facts.clone();
    let mut request = request;
    request.options.facts.clear();
    let reasoner = Reasoner::new(request).unwrap();
    let first = reasoner.decide(&question).unwrap();
    // Whatever comes between, the same question gets the same bytes.
    for query in ["p(b)", "r(a,X)", "q(e)", "p("] {
        let mut other = Question::new(query);
        other.facts = vec!["i(b)".into(), "i(1.5)".into()];
        if let Ok(proved) = reasoner.decide(&other) {
            assert_eq!(
                findings(&check(&proved.certificate).unwrap()),
                findings(&proved.report)
            );
        }
    }
    assert_eq!(
        reasoner.decide(&question).unwrap().certificate,
        first.certificate
    );
    let checked = check(&first.certificate).unwrap();
    assert_eq!(checked.json().to_string(), first.report.json().to_string());
    first
}

static IN_PART: AtomicUsize = AtomicUsize::new(0);

fn agree(mut policy: Policy, semantics: u8) -> TestResult {
    let semantics = SEMANTICS[usize::from(semantics) % SEMANTICS.len()];
    let Ok(plain) = try_prove(policy.request(semantics)) else {
        return TestResult::discard();
    };
    let expected = findings(&plain.report);
    let proved = prove_from_dataset(&mut policy, semantics).unwrap();
    assert_eq!(findings(&proved.report), expected, "{semantics}");
    for request in [
        policy.request(semantics),
        committed(policy.request(semantics)),
    ] {
        assert_eq!(
            findings(&decided(request, &policy).report),
            expected,
            "{semantics}"
        );
    }

    let again = disputa::reproduce(&proved.certificate, &Default::default(), Limits::default());
    assert!(again.unwrap().same_bytes);
    assert!(explain(&proved.certificate, |_| {}).starts_with("The certificate is valid."));
    let (shown, all) = (proved.report.disclosed().len(), policy.rows.concat().len());
    IN_PART.fetch_add(usize::from(0 < shown && shown < all), Ordering::Relaxed);
    TestResult::passed()
}

#[test]
fn a_dataset_and_a_reasoner_give_the_verdicts_of_the_plain_facts() {
    holds(1000, agree as fn(_, _) -> _);
    let in_part = IN_PART.load(Ordering::Relaxed);
    assert!(in_part > 200, "only {in_part} show just some of the rows");
}
