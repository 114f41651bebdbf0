//! The budget's prices, in ticks and bytes. To raise one can put an archived certificate past the
//! default limit, and to lower one can break the promise on time or memory.

use disputa::Source;
use disputa_cert_format::internal::{Functor, Literals, PredicateId, Rows, TermId, Terms};
use disputa_check::internal::{Budget, room};

use crate::support::prove;

const STEP: u64 = 8;

/// What some work takes, while its result lives.
fn cost<T>(budget: &Budget, work: impl FnOnce() -> T) -> (u64, u64) {
    let before = budget.left();
    let _result = work();
    (before.0 - budget.left().0, before.1 - budget.left().1)
}

/// The cost of some ticks, and of getting and filling some memory.
fn holding(ticks: u64, bytes: u64) -> (u64, u64) {
    (ticks + 2 * STEP + bytes / 8, bytes)
}

fn ample() -> Budget {
    Budget::new(1 << 40, 0)
}

#[test]
fn the_accounts_follow_from_the_limit_and_the_size_of_the_input() {
    assert_eq!(Budget::new(1_600, 10).left(), (1_600 * STEP, 100 + 480));
    assert_eq!(room(3 * 16 * 128), 3);
    let certificate = prove("p.", "", &[]).certificate;
    let budget = Budget::for_certificate(&certificate, &[Source::new("b.lp", "q. r.")], 0);
    assert_eq!(
        budget.left(),
        (0, 48 * (certificate.to_bytes().len() as u64 + 5))
    );
    assert!(budget.turn().is_err());
    budget.lift();
    assert!(budget.filled(0u8, 1 << 20).is_ok());
    assert!(Budget::new(16_000, 0).filled(0u8, 1_001).is_err());
}

#[test]
fn loops() {
    let budget = &ample();
    assert_eq!(cost(budget, || budget.turn()), (STEP, 0));
    assert_eq!(cost(budget, || budget.over(0..10)), (10 * STEP, 0));
    assert_eq!(
        cost(budget, || budget.scan((0..10).filter(|_| false))),
        (10, 0)
    );
    assert!(budget.over(0..).is_err() && budget.collect(0..).is_err());
}

#[test]
fn lists() {
    let budget = &ample();
    let numbers = Vec::from_iter(0..100u32);
    assert_eq!(cost(budget, || budget.filled(0u32, 100)), holding(0, 400));
    assert_eq!(
        cost(budget, || budget.collect(0..100u32)),
        holding(100, 400)
    );
    assert_eq!(
        cost(budget, || budget.collect((0..100).filter(|_| false))),
        (100, 0)
    );
    assert_eq!(
        cost(budget, || budget.union(&numbers[..60], &numbers[60..])),
        holding(300, 400)
    );
    assert_eq!(
        cost(budget, || budget.difference(&numbers[..30], &numbers)),
        (130, 0)
    );
    assert_eq!(budget.left().1, ample().left().1);

    assert!(budget.lists::<u32>().unwrap().get(0).is_none());

    let mut list = budget.list();
    assert_eq!(cost(budget, || list.push(0u32)), holding(0, 4 * 4));
    assert_eq!(cost(budget, || list.extend(1..4)), (3, 0));
    assert_eq!(cost(budget, || list.extend(4..100)), holding(96, 96 * 4));
    assert_eq!(cost(budget, || list.push(100)), holding(0, 50 * 4));
    assert_eq!(
        cost(budget, || list.extend(101..201)),
        holding(100, 100 * 4)
    );
    // A sort of 2⁶ items is priced as eight passes, and a key of 48 bytes as three ticks more.
    list.truncate(64);
    assert_eq!(
        cost(budget, || list.order_by(|&item| [item; 10])),
        (8 * 64 * (2 + 3), 0)
    );
    drop(list);
    assert_eq!(budget.left().1, ample().left().1);
}

#[test]
fn maps() {
    let budget = &ample();
    let mut map = budget.map();
    let look_up = 4 * STEP + 8;
    for key in 0..3u64 {
        assert_eq!(
            cost(budget, || map.insert(key, 0u64)),
            holding(look_up, 2 * 17)
        );
    }
    assert_eq!(cost(budget, || map.insert(0, 1)).1, 0);
    assert_eq!(cost(budget, || map.has(&7)), (look_up, 0));
    drop(map);
    assert_eq!(budget.left().1, ample().left().1);
}

#[test]
fn tables() {
    let budget = &ample();
    let look_up = 3 * STEP + 2 * 5;
    let mut literals = Literals::default();
    let mut rows = Rows::default();
    for (first, page) in [(0, 96), (4, 0), (1 << 20, 96)] {
        let row = [TermId(first); 5];
        let added = holding(look_up, 32 + 5 * 4 + page);
        assert_eq!(
            cost(budget, || budget.add_literal(
                &mut literals,
                PredicateId(0),
                &row
            )),
            added
        );
        assert_eq!(cost(budget, || budget.add_row(&mut rows, 0, &row)), added);
        assert_eq!(
            cost(budget, || budget.find_literal(
                &literals,
                PredicateId(0),
                &row
            )),
            (look_up, 0)
        );
        assert_eq!(
            cost(budget, || budget.find_row(&rows, 0, &row)),
            (look_up, 0)
        );
    }

    let mut terms = Terms::default();
    let functor = Functor {
        name: terms.intern_name("f"),
        negated: false,
    };
    let short = terms.string(&"a".repeat(100));
    let long = terms.string(&"a".repeat(200));
    assert_eq!(
        cost(budget, || budget.compare(&terms, short, long)),
        (2 * 101, 0)
    );
    assert_eq!(
        cost(budget, || budget.integer(&mut terms, 1 << 40)),
        holding(0, 128)
    );
    assert_eq!(cost(budget, || budget.integer(&mut terms, 1 << 40)), (0, 0));
    let mut build = || cost(budget, || budget.compound(&mut terms, functor, &[short; 5]));
    assert_eq!(build(), holding(2 * 5 + look_up, 128 + 5 * 4));
    assert_eq!(build(), (2 * 5 + look_up, 0));
}

/// The ticks for a report, and the width of its literals, which must all have the same.
fn printing(text: &str, mode: &str, queries: &[&str]) -> (u64, u64) {
    let budget = &ample();
    let report = prove(text, mode, queries).report;
    let last = report.program.literal_ids().last().unwrap();
    (
        cost(budget, || budget.report(&report)).0,
        report.program.width(last) as u64,
    )
}

#[test]
fn reports() {
    let budget = &ample();
    assert_eq!(cost(budget, || budget.print("abcde")), (2 * STEP * 5, 0));
    // Each has eight literals, so a sort has three levels.
    let sorting = |width| 3 * (4 + width / 4);
    let facts = "long_enough(1;2;3;4;5;6;7;8).";
    let (ticks, width) = printing(facts, "", &[]);
    assert_eq!(ticks, 8 * (STEP * (width + 16) + sorting(width)));
    assert_eq!(
        printing(facts, "", &["long_enough(X)"]).0,
        ticks + 2 * STEP * 14
    );
    assert_eq!(
        printing(facts, "s/s", &[]).0,
        ticks + 8 * STEP * (width + 16)
    );

    // There are 2⁴ models, and each literal is an assumption, which is printed twice.
    let choice =
        |n| format!("choice_a({n}) :- not choice_b({n}). choice_b({n}) :- not choice_a({n}).");
    let choices: String = (1..5).map(choice).collect();
    let (ticks, width) = printing(&choices, "stable", &[]);
    let in_each_model = 2 * STEP * (width + 4) + 10 + 4;
    assert_eq!(
        ticks,
        8 * (STEP + 16 * in_each_model + width + sorting(width))
    );
    let (ticks, width) = printing(facts, "stable", &[]);
    assert_eq!(
        ticks,
        8 * (STEP + STEP * (width + 4) + 10 + width + sorting(width))
    );
}

#[test]
fn a_list_is_a_key_by_its_items() {
    let budget = &ample();
    let list = |items: [u32; 2]| budget.collect(items).unwrap();
    assert!(list([1, 2]) == list([1, 2]) && list([1, 2]) != list([1, 3]));
    let key = list([1, 2]);
    // Its length and its items are hashed.
    assert_eq!(
        cost(budget, || budget.map::<_, ()>().has(&key)),
        (4 * STEP + 8 + 2 * 4, 0)
    );
}
