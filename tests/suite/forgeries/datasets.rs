//! Roots, openings, and the facts of a request.

use disputa::{Certificate, Demands, Request, Secret, Source, TableFile, Verdict};
use disputa_cert_format::internal::{
    BadDataset, Digest, End, Header, Index, Layout, Opening, Sort, hex, root,
};
use disputa_check::internal::Rejection::{self, *};

use crate::crook::{Trie, layout, path, sealed, side, under};
use crate::forger::Forger;
use crate::support::{check, prove, request, try_prove};

const WF: &str = "well-founded";
const POLICY: &str = "#data fine(who: symbol, case: symbol). ok(P) :- who(P), not fined(P).
                      fined(P) :- fine(P,_). who(ann;eve).";
const ROWS: [&str; 6] = ["eve,c1", "eve,c2", "bo,c3", "cy,c4", "di,c5", "fay,c6"];

fn fines(rows: &[&str]) -> Trie {
    Trie::of("fine", &[0], rows)
}

fn tables(trie: &Trie) -> Vec<Layout> {
    vec![layout("fine", &["who", "case"], &[(&[0], trie)])]
}

fn of(who: &str) -> Digest {
    path("fine", &[(0, who)])
}

/// The evidence that someone has no fine, but for the dataset.
fn clean(policy: &str, who: &str) -> Certificate {
    Forger::new(policy, WF, &format!("ok({who})=true"))
        .cover(&format!("ok({who}) who(_) fined({who}) fine({who},_)"))
        .list(&format!("ok({who}):w2:d2"))
        .certificate()
}

fn fined(who: &str) -> Certificate {
    Forger::new(POLICY, WF, &format!("fined({who})=true"))
        .cover(&format!("fined({who}) fine({who},_)"))
        .list(&format!("fined({who}):w2:d2"))
        .certificate()
}

fn shown(certificate: Certificate, trie: &Trie, opening: Opening) -> Result<(), Rejection> {
    check(&under(certificate, tables(trie), vec![opening])).map(drop)
}

fn honest() -> Certificate {
    let trie = fines(&ROWS);
    let openings = vec![trie.open(&of("ann"))];
    under(clean(POLICY, "ann"), tables(&trie), openings)
}

fn demanded(certificate: &Certificate, adjust: impl FnOnce(&mut Demands)) -> Result<(), Rejection> {
    let mut demands = Demands::default();
    adjust(&mut demands);
    let report = disputa_check::check(&certificate.to_bytes(), &demands);
    report.map(drop).map_err(|refusal| refusal.0)
}

#[test]
fn k1_the_tables_are_those_of_the_root() {
    assert_eq!(check(&honest()).unwrap().absent(), ["fine(ann,_)"]);
    // All is in order, but under a root without eve.
    let other = fines(&ROWS[2..]);
    let openings = vec![other.open(&of("eve"))];
    let mut forged = under(clean(POLICY, "eve"), tables(&other), openings);
    assert!(check(&forged).is_ok());
    forged.statement.root = honest().statement.root;
    rejected!(check(&forged), Malformed(_), "the statement's root");
    forged.evidence.dataset = None;
    rejected!(check(&forged), Malformed(_), "the statement's root");

    let mut rootless = honest();
    rootless.statement.root = None;
    rejected!(check(&rootless), Malformed(_), "the statement's root");
}

#[test]
fn k1_a_root_is_no_ornament_and_hides_no_universe() {
    let plain = Forger::new("p.", WF, "p=true").cover("p").certificate();
    let forged = under(plain, tables(&fines(&ROWS)), Vec::new());
    rejected!(check(&forged), Malformed(_), "a program with a table");
    let mut forged = honest();
    forged.statement.settings.herbrand = true;
    rejected!(check(&forged), Malformed(_), "--herbrand");
}

/// Its facts are translated as they are read, so no rule would see the row or the fact.
#[test]
fn k1_a_theory_takes_no_rows_and_no_facts_from_outside() {
    let theory = |more: &str| {
        let text = format!("claims(a,p). claims(b,q). {more}");
        let mut own = prove(
            "claims(a,p). claims(b,q). #input conflict/2.",
            ".theory",
            &["p"],
        )
        .certificate;
        own.statement.sources = vec![Source::new("a.theory", text)];
        own
    };
    let trie = Trie::of("conflict", &[], &["a,b"]);
    let tables = vec![layout("conflict", &["x", "y"], &[(&[], &trie)])];
    let forged = theory("#data conflict(x: symbol, y: symbol). #key conflict().");
    rejected!(
        check(&under(forged, tables, Vec::new())),
        Malformed(_),
        "no theory"
    );

    let mut forged = theory("#input conflict/2.");
    assert_eq!(check(&forged).unwrap().verdicts()[0].1, Verdict::Yes);
    forged.statement.settings.facts = vec!["conflict(a,b)".into()];
    rejected!(check(&forged), Input(_), "only a program takes");
}

#[test]
fn k2_a_table_that_was_never_committed_is_not_empty() {
    let with = |tables| {
        let openings = vec![Trie::Empty.open(&of("eve"))];
        check(&under(clean(POLICY, "eve"), tables, openings))
    };
    assert!(with(tables(&Trie::Empty)).is_ok());
    let changes: [fn(&mut Layout); 4] = [
        |table| table.name = "fines".into(),
        |table| table.columns.swap(0, 1),
        |table| table.columns[0].sort = Sort::String,
        |table| table.columns[1].is_optional = true,
    ];
    for change in changes {
        let mut tables = tables(&Trie::Empty);
        change(&mut tables[0]);
        rejected!(with(tables), Uncommitted(_), "`fine/2`");
    }
    // A second table with the name is never the one.
    let twice = [tables(&fines(&ROWS)), tables(&Trie::Empty)].concat();
    rejected!(with(twice), NotInTheRoot(_), "fine(eve,_)");
}

#[test]
fn k2_a_source_adds_nothing_to_a_table() {
    for more in [
        "fine(bo,c9).",
        "fine(bo,c9) :- who(ann).",
        "fine(P,c9) :- who(P), P = bo.",
        "#rows fine/2.",
        "#rows fine/2.\nfine(bo,c9).",
    ] {
        let mut forged = honest();
        forged.statement.sources.push(Source::new("b.lp", more));
        rejected!(check(&forged), GivenTwice(_), "`fine/2`");
    }
}

#[test]
fn k3_a_key_that_was_never_committed_finds_nothing_out() {
    let trie = fines(&ROWS);
    let lookups = [
        ("fine(_,c1)", vec![(1, "c1")]),
        ("fine(eve,c1)", vec![(0, "eve"), (1, "c1")]),
        ("fine(_,_)", vec![]),
    ];
    for (pattern, key) in lookups {
        let forged = Forger::new(POLICY, WF, "fine(eve,c1)=false").cover(pattern);
        let opening = trie.open(&path("fine", &key));
        let result = shown(forged.certificate(), &trie, opening);
        rejected!(result, NoKey(_), "`fine/2`");
    }
}

#[test]
fn k4_no_row_is_left_out_added_or_altered() {
    let trie = fines(&ROWS);
    assert_eq!(shown(fined("eve"), &trie, trie.open(&of("eve"))), Ok(()));
    for rows in [
        &["eve,c1"][..],
        &["eve,c1", "eve,c2", "eve,c9"],
        &["eve,c1", "eve,c9"],
    ] {
        let opening = fines(&[rows, &ROWS[2..]].concat()).open(&of("eve"));
        let result = shown(fined("eve"), &trie, opening);
        rejected!(result, NotInTheRoot(_), "fine(eve,_)");
    }
    let opening = fines(&[&ROWS[..], &["ann,c9"]].concat()).open(&of("ann"));
    let result = shown(fined("ann"), &trie, opening);
    rejected!(result, NotInTheRoot(_), "fine(ann,_)");
}

#[test]
fn k4_a_key_that_is_there_is_not_absent() {
    let trie = fines(&ROWS);
    let real = trie.open(&of("eve"));
    let ending = |end| Opening {
        end,
        ..real.clone()
    };
    let as_anothers = End::Other {
        path: of("eve").into(),
        sealed: sealed(real.rows()).into(),
    };
    for opening in [
        ending(End::Empty),
        ending(as_anothers),
        fines(&ROWS[2..]).open(&of("eve")),
        // The proofs for other keys, and for another table.
        trie.open(&of("ann")),
        trie.open_along(&of("bo"), &of("eve")),
        Trie::of("fee", &[0], &ROWS).open(&of("eve")),
    ] {
        let result = shown(clean(POLICY, "eve"), &trie, opening);
        rejected!(result, NotInTheRoot(_), "fine(eve,_)");
    }
    let lacking = under(clean(POLICY, "eve"), tables(&trie), Vec::new());
    rejected!(check(&lacking), NotInTheRoot(_), "fine(eve,_)");
}

#[test]
fn k4_a_branch_is_no_leaf_and_a_leaf_no_branch() {
    let trie = fines(&ROWS);
    let Trie::Branch(sides) = &trie else {
        panic!("it has several leaves");
    };
    let top_as_a_leaf = Opening {
        siblings: Vec::new().into(),
        end: End::Other {
            path: sides[0].hash().into(),
            sealed: sides[1].hash().into(),
        },
    };
    let result = shown(clean(POLICY, "eve"), &trie, top_as_a_leaf);
    rejected!(result, NotInTheRoot(_), "fine(eve,_)");

    // If the two were hashed alike, this leaf would be a branch with an empty side.
    let leaf = Trie::Leaf([0; 32], "(bo,c3).\n".into());
    let mut names = (0..).map(|number| format!("p{number}"));
    let who = &names.find(|who| side(&of(who), 0) == 0).unwrap();
    let leaf_as_a_branch = Opening {
        siblings: sealed("(bo,c3).\n").to_vec().into(),
        end: End::Empty,
    };
    let result = shown(
        clean(&format!("{POLICY} who({who})."), who),
        &leaf,
        leaf_as_a_branch,
    );
    rejected!(result, NotInTheRoot(_), who);
}

#[test]
fn k4_a_crooked_trie_with_a_key_in_two_places_gives_one_answer() {
    let (own, mut elsewhere) = (of("eve"), of("eve"));
    elsewhere[0] ^= 0x80;
    let mut sides = ["(eve,c1).\n", ""].map(|rows| Trie::Leaf(own, rows.into()));
    sides.rotate_left(side(&own, 0));
    let trie = Trie::Branch(Box::new(sides));
    assert_eq!(shown(fined("eve"), &trie, trie.open(&own)), Ok(()));
    let opening = trie.open_along(&elsewhere, &own);
    let result = shown(clean(POLICY, "eve"), &trie, opening);
    rejected!(result, NotInTheRoot(_), "fine(eve,_)");
}

#[test]
fn k4_an_opening_has_one_shape_and_a_pattern() {
    for length in [31, 32 * 257] {
        let mut forged = honest();
        forged.evidence.dataset.as_mut().unwrap().openings[0].siblings = vec![0; length].into();
        rejected!(check(&forged), NotInTheRoot(_), "fine(ann,_)");
    }
    let mut forged = honest();
    let unasked = fines(&ROWS).open(&of("bo"));
    let dataset = forged.evidence.dataset.as_mut().unwrap();
    dataset.openings.push(unasked);
    rejected!(check(&forged), Malformed(_), "for no pattern");
}

#[test]
fn k5_a_leaf_holds_only_rows_of_its_own_key() {
    for rows in [
        "(ann,c1).\n(eve,c2).\n",
        "(ann,1).\n",
        "(ann).\n",
        "(ann,c1).",
        "(ann,C).\n",
        "(ann,c1). ok(eve).\n",
        "(ann,'e\u{301}').\n",
    ] {
        let trie = Trie::Leaf(of("ann"), rows.into());
        let result = shown(fined("ann"), &trie, trie.open(&of("ann")));
        rejected!(result, WrongRows(_), "fine(ann,_)");
    }
}

#[test]
fn k5_two_keys_of_one_certificate_agree() {
    let with = |by_case: &[&str]| {
        let (first, second) = (fines(&ROWS), Trie::of("fine", &[1], by_case));
        let keys = [(&[0][..], &first), (&[1], &second)];
        let openings = vec![
            first.open(&of("eve")),
            second.open(&path("fine", &[(1, "c1")])),
        ];
        let forged = Forger::new(POLICY, WF, "fine(eve,c1)=true").cover("fine(eve,_) fine(_,c1)");
        let tables = vec![layout("fine", &["who", "case"], &keys)];
        check(&under(forged.certificate(), tables, openings))
    };
    assert!(with(&ROWS).is_ok());
    rejected!(with(&ROWS[1..]), WrongRows(_), "fine(_,c1)");
}

/// A file whose header is in order, with the indexes by person and by case of any rows.
fn file(rows: [&[&str]; 2], adjust: impl FnOnce(&mut Header, &mut [Index])) -> Vec<u8> {
    let policy = format!("{POLICY} #key fine(who). #key fine(case).");
    let mut request = Request::new([Source::new("a.lp", policy)]);
    request.tables = vec![TableFile::new("fine.csv", "who,case\n")];
    let mut bytes = Vec::new();
    let committed = disputa::commit(&request, Secret::from_bytes(b"")).unwrap();
    committed.write_to(&mut bytes).unwrap();
    let size = bytes.len() as u64;
    let length = Header::length(&bytes, size).unwrap();
    let mut header = Header::from_bytes(&bytes[..length], size).unwrap();

    let build = |key: u32| {
        Index::build(
            &header.tables[0],
            &[key],
            rows[key as usize],
            &header.secret,
        )
    };
    let mut indexes = [0, 1].map(|key| build(key).unwrap());
    for (key, index) in header.tables[0].keys.iter_mut().zip(&indexes) {
        key.trie = index.hash(1).into();
    }
    adjust(&mut header, &mut indexes);
    for (extent, index) in header.indexes.iter_mut().zip(&indexes) {
        extent.length = index.bytes.len() as u64;
    }
    let [first, second] = indexes.map(|index| index.bytes);
    [header.to_bytes(), first, second].concat()
}

#[test]
fn k6_the_indexes_of_a_dataset_agree_and_are_straight() {
    let audit = |bytes: Vec<u8>| {
        disputa_check::check_dataset(&bytes, &Demands::default()).map_err(|refusal| refusal.0)
    };
    let rows = ["(eve,c1).", "(bo,c2)."];
    let report = audit(file([&rows; 2], |_, _| {})).unwrap();
    assert_eq!(Vec::from_iter(report.tables()), [("fine", 2)]);

    let twice = |_: &mut Header, indexes: &mut [Index]| {
        let Index { geometry, bytes } = &mut indexes[0];
        bytes.extend_from_within(geometry.buckets_at()..);
    };
    for crooked in [
        file([&rows, &rows[1..]], |_, _| {}),
        file([&rows[1..], &rows], |_, _| {}),
        file([&rows; 2], twice),
        file([&rows; 2], |own, _| {
            own.tables[0].columns[0].name = "a".repeat(256)
        }),
        file([&rows; 2], |own, _| own.tables[0].keys[1].trie[0] ^= 1),
        file([&rows; 2], |own, _| own.tables[0].keys[1].columns = vec![2]),
        file([&rows; 2], |own, _| {
            own.tables[0].columns[1].sort = Sort::Date
        }),
        file([&rows; 2], |own, _| own.secret[0] ^= 1),
        file([&rows; 2], |own, _| {
            let mut twin = own.tables[0].clone();
            twin.keys.remove(0);
            own.tables[0].keys.pop();
            own.tables.push(twin);
        }),
    ] {
        rejected!(audit(crooked), Dataset(BadDataset::Crooked), "crooked");
    }
}

#[test]
fn d4_the_root_is_the_one_that_was_published() {
    let published = hex(&root(&tables(&fines(&ROWS))));
    let pinned =
        |own: &Certificate| demanded(own, |demands| demands.root = Some(published.clone()));
    assert_eq!(pinned(&honest()), Ok(()));

    let openings = vec![Trie::Empty.open(&of("eve"))];
    let other = under(clean(POLICY, "eve"), tables(&Trie::Empty), openings);
    let rootless = clean(&format!("{POLICY} #rows fine/2."), "eve");
    assert!(check(&other).is_ok() && check(&rootless).is_ok());
    rejected!(pinned(&other), OtherRoot(Some(_)), "not that of --root");
    rejected!(pinned(&rootless), OtherRoot(None), "has no root");

    let mut demands = Demands::default();
    demands.root = Some(published);
    let result = disputa_check::check_dataset(&file([&[]; 2], |_, _| {}), &demands);
    rejected!(result.map_err(|own| own.0), OtherRoot(Some(_)), "--root");
}

fn requested(text: &str, facts: &[&str]) -> Certificate {
    let mut request = request(text, WF, &["ok"]);
    request.options.facts = facts.iter().map(|&fact| fact.into()).collect();
    try_prove(request).unwrap().certificate
}

#[test]
fn f2e_a_request_adds_to_no_table_and_no_rule() {
    for (fact, reason) in [
        ("fine(bo,c9)", "fine/2 is no input"),
        ("ok(eve)", "ok/1 is no input"),
        ("who(bo)", "who/1 is no input"),
        ("unheard", "unheard/0 is no input"),
        ("who(bo). ok(eve)", ""),
    ] {
        let mut forged = honest();
        forged.statement.settings.facts = vec![fact.into()];
        rejected!(check(&forged), Input(_), reason);
    }
    for (fact, reason) in [
        ("-n(1)", "-n/1 is no input"),
        ("n(1,2)", "n/2 is no input"),
        ("not n(1)", "not a fact"),
        ("n(X)", "not a fact"),
    ] {
        let mut forged = requested("#input n/1. ok :- n(1).", &["n(1)"]);
        forged.statement.settings.facts.push(fact.into());
        rejected!(check(&forged), Input(_), reason);
    }
    for declaration in ["#input fine/2.", "#input fined/1."] {
        let mut forged = honest();
        let more = Source::new("b.lp", declaration);
        forged.statement.sources.push(more);
        rejected!(check(&forged), Input(_), "no table and have no rule");
    }
}

#[test]
fn d5_the_facts_are_the_ones_that_the_reader_sent() {
    let certificate = requested("#input n/1. ok :- n(1).", &["n(1)", "n(2.5)"]);
    let expecting = |facts: &[&str]| {
        demanded(&certificate, |demands| {
            demands.expect = vec![("ok".into(), Verdict::True)];
            demands.options.facts = facts.iter().map(|&fact| fact.into()).collect();
        })
    };
    assert_eq!(expecting(&["n( 2.50 )", "n(1)", "n(1)"]), Ok(()));
    for facts in [&[][..], &["n(1)"], &["n(1)", "n(2.5)", "n(3)"]] {
        rejected!(expecting(facts), OtherSetting { .. }, "--fact");
    }
}
