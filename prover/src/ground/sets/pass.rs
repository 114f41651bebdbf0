//! One pass along a route: each move turns a batch into some more, and the last gives the heads.

use std::ops::Range;

use disputa_cert_format::internal::TermId;

use super::batch::{Batch, Source};
use super::route::{Action, Move, Read, Route, Test};
use super::runs::Age;
use super::sieve::Sieve;
use super::tables::Tables;
use crate::error::Error;
use crate::ground::bindings::Cursor;
use crate::ground::join::Joins;
use crate::ground::plan::Register;
use crate::ground::store::Store;

/// A batch of so many bindings stays in the nearest cache.
const BATCH: usize = 512;

/// What one move works in.
#[derive(Default)]
struct Level {
    output: Batch,
    /// For each binding to come, the one that it extends, and the row that extends it.
    parents: Vec<u32>,
    rows: Vec<u32>,
    /// The arguments, or the key, under each binding of the input.
    terms: Vec<TermId>,
    /// The rows that each of those keys finds.
    found: Vec<Range<u32>>,
}

/// Kept from one pass to the next, since a recursion may take millions of small ones.
#[derive(Default)]
pub struct Workspace(Vec<Level>);

pub struct Pass<'a, 'b, 'c, 'd> {
    pub route: &'a Route,
    pub tables: &'a Tables,
    pub joins: &'a mut Joins<'b>,
    pub store: &'a mut Store<'c>,
    pub sieve: &'a mut Sieve<'d>,
    /// It breaks off once the joins' effort is above this.
    pub most_effort: u64,
}

/// A move under way.
struct Turn<'a> {
    input: &'a Batch,
    own: &'a Move,
    level: &'a mut Level,
    later: &'a [Move],
    deeper: &'a mut [Level],
}

impl Pass<'_, '_, '_, '_> {
    pub fn run(mut self, Workspace(levels): &mut Workspace) -> Result<(), Error> {
        let Route {
            moves, variables, ..
        } = self.route;
        levels.resize_with(levels.len().max(moves.len()), Level::default);
        for level in &mut levels[..moves.len()] {
            let columns = &mut level.output.columns;
            columns.resize_with(columns.len().max(*variables), Vec::new);
        }
        self.joins.bindings().load(&self.route.plan.registers);
        let start = Batch {
            count: 1,
            columns: Vec::new(),
        };
        self.go_on(&start, moves, levels)
    }

    fn go_on(&mut self, input: &Batch, moves: &[Move], levels: &mut [Level]) -> Result<(), Error> {
        self.joins.add_effort(input.count);
        self.joins.poll(self.store)?;
        if self.joins.effort() > self.most_effort {
            return Ok(());
        }
        let (Some((own, later)), [level, deeper @ ..]) = (moves.split_first(), levels) else {
            return Ok(self.sieve.add(input, &self.route.head, self.store)?);
        };
        let turn = &mut Turn {
            input,
            own,
            level,
            later,
            deeper,
        };
        match own.action {
            Action::Scan(predicate, ref read) => {
                let rows = self.tables.members(predicate, read.age, self.store);
                turn.level.found.clear();
                turn.level.found.resize(input.count, rows);
                self.expand(turn, |turn, store| {
                    let members = store.relations.members(predicate);
                    let literals = &store.program.literals;
                    turn.read(read, |column| {
                        move |row| literals.arguments(members[row as usize])[column]
                    });
                })
            }
            Action::LookUp(index, ref key, ref read) => {
                let runs = self.tables.runs(index);
                let Level { terms, found, .. } = turn.level;
                let keys = each_row(input, key, terms);
                found.clear();
                found.extend(keys.map(|key| runs.find(key, read.age)));
                self.expand(turn, |turn, _| turn.read(read, |own| runs.column(own)))
            }
            Action::Has(predicate, ref arguments, wanted) => {
                let store = &*self.store;
                match store.relations.set(predicate) {
                    Some(set) => turn.keep(arguments, |own| set.contains(own) == wanted),
                    None => turn.keep(arguments, |own| store.has(predicate, own) == wanted),
                }
                self.hand_on(turn)
            }
            Action::Lacks(index, ref key) => {
                let runs = self.tables.runs(index);
                turn.keep(key, |own| runs.find(own, Age::Any).is_empty());
                self.hand_on(turn)
            }
            Action::Compute {
                step,
                ref reads,
                ref binds,
            } => self.compute(turn, step, reads, binds),
        }
    }

    /// Pairs each binding with the rows that it has found. `read` tests those, and binds from them.
    #[inline]
    fn expand(&mut self, turn: &mut Turn, read: impl Fn(&mut Turn, &Store)) -> Result<(), Error> {
        for parent in 0..turn.input.count {
            for row in turn.level.found[parent].clone() {
                turn.level.parents.push(parent as u32);
                turn.level.rows.push(row);
                if turn.level.rows.len() == BATCH {
                    read(turn, self.store);
                    self.hand_on(turn)?;
                }
            }
        }
        read(turn, self.store);
        self.hand_on(turn)
    }

    fn compute(
        &mut self,
        turn: &mut Turn,
        step: usize,
        reads: &[Register],
        binds: &[Register],
    ) -> Result<(), Error> {
        turn.clear(binds);
        for parent in 0..turn.input.count {
            let values = self.joins.bindings().values_mut();
            for &variable in reads {
                values[variable] = turn.input.columns[variable][parent];
            }
            let mut cursor = self.joins.compute(&self.route.plan, step, self.store)?;
            while self.take(&mut cursor) {
                turn.level.parents.push(parent as u32);
                for &variable in binds {
                    let value = self.joins.bindings().values()[variable];
                    turn.level.output.columns[variable].push(value);
                }
                if turn.level.parents.len() == BATCH {
                    self.hand_on(turn)?;
                    turn.clear(binds);
                }
            }
        }
        self.hand_on(turn)
    }

    fn take(&mut self, cursor: &mut Cursor) -> bool {
        let terms = &mut self.store.program.terms;
        self.joins.bindings().take_value(cursor, terms)
    }

    /// Gives the bindings so far what they carry, and sends them through the later moves.
    fn hand_on(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let Level {
            output,
            parents,
            rows,
            ..
        } = turn.level;
        output.count = parents.len();
        for &variable in &turn.own.carries {
            let (from, to) = (&turn.input.columns[variable], &mut output.columns[variable]);
            to.clear();
            to.extend(parents.iter().map(|&parent| from[parent as usize]));
        }
        parents.clear();
        rows.clear();
        match output.count {
            0 => Ok(()),
            _ => self.go_on(output, turn.later, turn.deeper),
        }
    }
}

/// The terms of some sources under each binding. `terms` is room to work in.
#[inline]
fn each_row<'a>(
    batch: &Batch,
    sources: &[Source],
    terms: &'a mut Vec<TermId>,
) -> impl Iterator<Item = &'a [TermId]> + use<'a> {
    terms.clear();
    batch.rows(sources, terms);
    let (terms, width) = (&*terms, sources.len());
    (0..batch.count).map(move |binding| &terms[binding * width..][..width])
}

impl Turn<'_> {
    fn clear(&mut self, variables: &[Register]) {
        for &variable in variables {
            self.level.output.columns[variable].clear();
        }
    }

    #[inline]
    fn keep(&mut self, sources: &[Source], passes: impl Fn(&[TermId]) -> bool) {
        let Level { terms, parents, .. } = self.level;
        let rows = each_row(self.input, sources, terms).zip(0..);
        parents.extend(rows.filter(|own| passes(own.0)).map(|own| own.1));
    }

    /// Drops the rows that fail a test, and binds from the others. `column` gives a row's terms.
    #[inline]
    fn read<C: Fn(u32) -> TermId>(&mut self, read: &Read, column: impl Fn(usize) -> C) {
        let Level {
            output,
            parents,
            rows,
            ..
        } = self.level;
        for &(tested, test) in &read.tests {
            let mut kept = 0;
            for place in 0..rows.len() {
                let (parent, row) = (parents[place], rows[place]);
                let wanted = match test {
                    Test::Source(source) => self.input.get(source, parent as usize),
                    Test::Column(other) => column(other)(row),
                };
                (parents[kept], rows[kept]) = (parent, row);
                kept += usize::from(column(tested)(row) == wanted);
            }
            parents.truncate(kept);
            rows.truncate(kept);
        }
        for &(from, variable) in &read.binds {
            let to = &mut output.columns[variable];
            to.clear();
            to.extend(rows.iter().copied().map(column(from)));
        }
    }
}
