//! From the patterns on a dataset's tables to their rows, which become facts.

use disputa_cert_format::internal::{Key, Layout, Lookup, Opening, PredicateId, Program, TermId};

use super::patterns::Group;
use super::tables::Listing;
use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};
use crate::wording;

/// What a certificate shows of a dataset.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    /// For each predicate, its table. Empty if there is no dataset.
    pub layouts: &'a [Option<&'a Layout>],
    pub openings: &'a [Opening],
}

/// A lookup, in words.
fn pattern(lookup: &Lookup, program: &Program) -> String {
    let place = |column| {
        lookup
            .columns
            .binary_search(&u32::try_from(column).ok()?)
            .ok()
    };
    wording::pattern(program, lookup.predicate, |column| {
        Some(lookup.values[place(column)?])
    })
}

pub fn open_patterns(
    shown: Shown,
    listing: &Listing,
    program: &mut Program,
    budget: &Budget,
) -> Checked<List<Lookup>> {
    let mut lookups = budget.list();
    let mut openings = shown.openings.iter();
    for &predicate in budget.over(&listing.predicates)? {
        let Some(&Some(layout)) = shown.layouts.get(predicate.index()) else {
            continue;
        };
        let groups = &listing.relation(predicate).groups;
        let first = lookups.len();
        for group in budget.over(groups)? {
            let key = k3_pattern_has_a_key(group, layout, predicate, program, budget)?;
            for number in budget.over(group.patterns.start..group.patterns.end)? {
                let mut lookup = Lookup {
                    predicate,
                    columns: budget.collect(key.columns.iter().copied())?.into_vec(),
                    values: budget
                        .collect(listing.patterns.terms(number).iter().copied())?
                        .into_vec(),
                    rows: Default::default(),
                };
                let opening = k4_opening_is_in_the_trie(
                    openings.next(),
                    (layout, key),
                    &lookup,
                    program,
                    budget,
                )?;
                let rows = budget.add_rows(program, predicate, layout, opening.rows())?;
                lookup.rows =
                    rows.ok_or_else(|| Rejection::WrongRows(pattern(&lookup, program)))?;
                lookups.push(lookup)?;
            }
        }
        k5_rows_are_just_those_that_match(&lookups[first..], groups, listing, program, budget)?;
    }
    match openings.next() {
        Some(_) => Err(Rejection::Malformed("an opening is for no pattern")),
        None => Ok(lookups),
    }
}

/// K3. Each group of patterns on a table is ground in just the columns of a key that was committed.
/// The first such key counts.
fn k3_pattern_has_a_key<'a>(
    group: &Group,
    layout: &'a Layout,
    predicate: PredicateId,
    program: &Program,
    budget: &Budget,
) -> Checked<&'a Key> {
    for key in budget.over(&layout.keys)? {
        if budget
            .scan(&key.columns)?
            .map(|&column| column as usize)
            .eq(group.columns.iter().copied())
        {
            return Ok(key);
        }
    }
    Err(Rejection::NoKey(wording::quote(
        program.signature(predicate),
    )))
}

/// K4. Each pattern on a table has the next opening, and none is left over. From the pattern's
/// path, it gives the hash of that key's trie. A leaf that it calls another's has another path.
fn k4_opening_is_in_the_trie<'a>(
    opening: Option<&'a Opening>,
    (layout, key): (&Layout, &Key),
    lookup: &Lookup,
    program: &Program,
    budget: &Budget,
) -> Checked<&'a Opening> {
    let path = budget.path(layout, key, &lookup.values, &program.terms)?;
    let is_sound = |opening: &&Opening| opening.trie(&path) == Some(*key.trie);
    opening
        .filter(is_sound)
        .ok_or_else(|| Rejection::NotInTheRoot(pattern(lookup, program)))
}

/// K5. The rows of an opening fit the table's types. Of all the rows that are shown, they are just
/// those that its pattern matches.
///
/// A crooked trie could otherwise hide a row of one key in the leaf of another.
fn k5_rows_are_just_those_that_match(
    lookups: &[Lookup],
    groups: &[Group],
    listing: &Listing,
    program: &Program,
    budget: &Budget,
) -> Checked {
    // The patterns of one predicate are numbered in the order of its lookups.
    let first = groups.first().map_or(0, |group| group.patterns.start);
    let mut shown = budget.map();
    for (lookup, number) in budget.over(lookups.iter().zip(first..))? {
        for &row in budget.over(&lookup.rows)? {
            shown.insert((number, row), ())?;
        }
    }
    for (lookup, own) in budget.over(lookups.iter().zip(first..))? {
        for &row in budget.over(&lookup.rows)? {
            let arguments: &[TermId] = program.literals.arguments(row);
            let mut matches_its_own = false;
            for group in budget.over(groups)? {
                let Some(number) = listing
                    .patterns
                    .find(group, |column| Some(arguments[column]))?
                else {
                    continue;
                };
                matches_its_own |= number == own;
                if !shown.has(&(number, row))? {
                    return Err(Rejection::WrongRows(pattern(
                        &lookups[(number - first) as usize],
                        program,
                    )));
                }
            }
            if !matches_its_own {
                return Err(Rejection::WrongRows(pattern(lookup, program)));
            }
        }
    }
    Ok(())
}
