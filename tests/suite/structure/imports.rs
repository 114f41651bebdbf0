//! Imports go one way: between the files of a folder, and between whole folders.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::{self, Visit};

use super::{Module, modules};

const CRATES: [&str; 5] = [
    "cert-format/src/lib.rs",
    "checker/src/lib.rs",
    "checker/src/main.rs",
    "prover/src/lib.rs",
    "prover/src/main.rs",
];

/// Every path in a file, as it is written. A glob ends in `*`.
#[derive(Default)]
struct Paths(Vec<Vec<String>>);

impl Paths {
    fn of(module: &Module) -> Vec<Vec<String>> {
        let mut paths = Paths::default();
        paths.visit_file(&module.syntax);
        paths.0
    }

    fn add(&mut self, tree: &syn::UseTree, before: &[String]) {
        let with = |last: &dyn ToString| [before, &[last.to_string()]].concat();
        match tree {
            syn::UseTree::Path(path) => self.add(&path.tree, &with(&path.ident)),
            syn::UseTree::Name(name) => self.0.push(with(&name.ident)),
            syn::UseTree::Rename(name) => self.0.push(with(&name.ident)),
            syn::UseTree::Glob(_) => self.0.push(with(&"*")),
            syn::UseTree::Group(group) => {
                for tree in &group.items {
                    self.add(tree, before);
                }
            }
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add(&item.tree, &[]);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.0.push(
                path.segments
                    .iter()
                    .map(|segment| segment.ident.to_string())
                    .collect(),
            );
        }
        visit::visit_path(self, path);
    }

    /// `pub(super)` uses nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    /// A file's own tests may use it.
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if module.ident != "tests" {
            visit::visit_item_mod(self, module);
        }
    }
}

/// The deepest module that a path goes through. One that leaves the crate stays where it is.
fn resolve(written: &[String], from: &[String], all: &[Module]) -> Vec<String> {
    let mut path = from.to_vec();
    for word in written {
        let child = [&path[..], std::slice::from_ref(word)].concat();
        match word.as_str() {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            _ if all.iter().any(|module| module.path == child) => path = child,
            _ => break,
        }
    }
    path
}

/// Each import counts between the two entries of the folder where its ends part. The file that
/// declares a folder is one of its entries.
fn arrows(all: &[Module]) -> BTreeMap<String, BTreeSet<String>> {
    let mut arrows: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for module in all {
        let from = &module.path;
        for written in Paths::of(module) {
            let to = resolve(&written, from, all);
            let shared = from
                .iter()
                .zip(&to)
                .take_while(|(left, right)| left == right)
                .count();
            let entry = |path: &[String]| match path.get(..=shared) {
                Some(entry) => entry.join("::"),
                None => format!("{}::self", path.join("::")),
            };
            if to != *from {
                arrows.entry(entry(from)).or_default().insert(entry(&to));
            }
        }
    }
    arrows
}

/// The modules that lie on a circle, or between two.
fn in_circles(all: &[Module]) -> Vec<String> {
    let mut arrows = arrows(all);
    loop {
        let is_inner = |name: &String| {
            arrows[name].iter().any(|used| arrows.contains_key(used))
                && arrows.values().any(|used| used.contains(name))
        };
        match arrows.keys().find(|name| !is_inner(name)).cloned() {
            Some(outer) => arrows.remove(&outer),
            None => return arrows.into_keys().collect(),
        };
    }
}

#[test]
fn no_crate_has_a_circle_of_imports() {
    for root in CRATES {
        assert_eq!(in_circles(&modules(root)), [""; 0], "{root}");
    }
}

#[test]
fn a_circle_is_seen_between_files_between_folders_and_through_a_parent() {
    let circles = |files: &[(&str, &str)]| {
        in_circles(&Vec::from_iter(
            files.iter().map(|(path, text)| Module::new(path, text)),
        ))
    };
    assert_eq!(
        circles(&[("a", "use crate::b::B;"), ("b", "use std::a;")]),
        [""; 0]
    );
    assert_eq!(
        circles(&[
            ("a", "use crate::{b::B};"),
            ("b", "fn f() { super::a::g() }")
        ]),
        ["a", "b"]
    );
    assert_eq!(
        circles(&[("a", "pub use b::B;"), ("a::b", "use super::A;")]),
        ["a::b", "a::self"]
    );
    let folders = [
        ("a", ""),
        ("a::x", "use crate::b::B;"),
        ("a::y", ""),
        ("b", "use crate::a::y::Y;"),
    ];
    assert_eq!(circles(&folders), ["a", "b"]);
}

#[test]
fn nothing_imports_all_that_is_internal() {
    for module in CRATES.into_iter().flat_map(modules) {
        let is_glob = |path: &Vec<String>| path.ends_with(&["internal".into(), "*".into()]);
        assert!(!Paths::of(&module).iter().any(is_glob), "{}", module.name());
    }
}
