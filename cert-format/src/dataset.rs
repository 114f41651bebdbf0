//! A dataset: tables that one hash, its *root*, commits to. Each file uses only those above it.

pub mod trie;

pub mod layout;

pub mod index;

pub mod file;
