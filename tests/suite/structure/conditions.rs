//! Each numbered condition of docs/certificate.md has one function, a proof and a forgery.

use std::collections::BTreeSet;

use syn::visit::{self, Visit};

use super::{Module, modules};
use crate::support::read;

/// A letter, a digit, and perhaps another letter.
fn is_number(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        [b'a'..=b'z', b'1'..=b'9'] | [b'a'..=b'z', b'1'..=b'9', b'a'..=b'z']
    )
}

/// Each is in bold, with a full stop.
fn documented() -> Vec<String> {
    let page = read("docs/certificate.md").to_lowercase();
    let bold = page.split("**").filter_map(|part| part.strip_suffix('.'));
    let mut numbers: Vec<String> = bold
        .filter(|word| is_number(word))
        .map(Into::into)
        .collect();
    numbers.sort();
    numbers
}

/// A function whose name starts with a condition's number.
struct Numbered {
    number: String,
    comment: String,
    is_test: bool,
}

#[derive(Default)]
struct Functions(Vec<Numbered>);

impl Functions {
    fn of(modules: &[Module]) -> Vec<Numbered> {
        let mut functions = Functions::default();
        for module in modules {
            functions.visit_file(&module.syntax);
        }
        functions.0
    }

    fn add(&mut self, signature: &syn::Signature, attributes: &[syn::Attribute]) {
        let name = signature.ident.to_string();
        if let Some((number, _)) = name.split_once('_').filter(|(start, _)| is_number(start)) {
            self.0.push(Numbered {
                number: number.into(),
                comment: attributes.iter().filter_map(comment).collect(),
                is_test: attributes
                    .iter()
                    .any(|attribute| attribute.path().is_ident("test")),
            });
        }
    }
}

fn comment(attribute: &syn::Attribute) -> Option<String> {
    match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Str(text),
            ..
        }) => Some(text.value()),
        _ => None,
    }
}

impl Visit<'_> for Functions {
    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.add(&function.sig, &function.attrs);
        visit::visit_item_fn(self, function);
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.add(&function.sig, &function.attrs);
    }
}

#[test]
fn each_condition_is_one_function_with_the_condition_as_its_comment() {
    let mut trusted = modules("checker/src/lib.rs");
    trusted.extend(modules("cert-format/src/lib.rs"));
    let mut numbers = Vec::new();
    for Numbered {
        number, comment, ..
    } in Functions::of(&trusted)
    {
        assert!(
            comment.to_lowercase().starts_with(&format!(" {number}. ")),
            "{number}: {comment}"
        );
        numbers.push(number);
    }
    numbers.sort();
    assert!(numbers.len() > 50);
    assert_eq!(numbers, documented());
}

#[test]
fn each_condition_has_a_place_in_the_proofs() {
    let proofs = read("docs/soundness.md").to_lowercase();
    let words: BTreeSet<&str> = proofs
        .split(|letter: char| !letter.is_alphanumeric())
        .collect();
    let mut missing = documented();
    missing.retain(|number| !words.contains(number.as_str()));
    assert_eq!(missing, [""; 0]);
}

#[test]
fn each_condition_has_a_forgery() {
    let mut suite = modules("tests/suite/main.rs");
    suite.retain(|module| module.name().starts_with("forgeries"));
    let tests = Functions::of(&suite)
        .into_iter()
        .filter(|function| function.is_test);
    let forged: BTreeSet<String> = tests.map(|test| test.number).collect();
    assert_eq!(Vec::from_iter(forged), documented());
}
