//! Rules about the source itself, checked on its syntax tree.

mod conditions;
mod imports;
mod payment;

use std::path::Path;

use crate::support::root;

pub struct Module {
    /// From the crate's root, which has the empty path.
    pub path: Vec<String>,
    pub syntax: syn::File,
}

impl Module {
    pub fn new(path: &str, text: &str) -> Module {
        Module {
            path: path.split_terminator("::").map(Into::into).collect(),
            syntax: syn::parse_file(text).unwrap(),
        }
    }

    pub fn name(&self) -> String {
        self.path.join("::")
    }
}

/// The module in a file, and all those that it declares.
pub fn modules(file: &str) -> Vec<Module> {
    let file = root().join(file);
    let mut found = Vec::new();
    gather(&file, file.parent().unwrap(), Vec::new(), &mut found);
    found
}

fn gather(file: &Path, folder: &Path, path: Vec<String>, found: &mut Vec<Module>) {
    let syntax = syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap();
    for item in &syntax.items {
        if let syn::Item::Mod(child @ syn::ItemMod { content: None, .. }) = item {
            let name = child.ident.to_string();
            let file = folder.join(format!("{name}.rs"));
            gather(
                &file,
                &folder.join(&name),
                [&path[..], &[name]].concat(),
                found,
            );
        }
    }
    found.push(Module { path, syntax });
}
