//! The patterns, the listed literals and their steps, as the certificate gives them.

use std::fmt::Display;

use disputa_cert_format::Format;
use disputa_cert_format::internal::*;

use crate::budget::Budget;
use crate::rejection::{Checked, Rejection, require};

pub const NEVER: u32 = u32::MAX;

/// The steps at which a literal is won, is beaten, is derived by the opponent, and is derived in the last pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Label {
    pub won: u32,
    pub beaten: u32,
    pub possible: u32,
    pub last: u32,
}

/// The patterns of a predicate that are ground in the same places.
pub struct Group {
    pub ground: Vec<bool>,
    pub patterns: std::ops::Range<u32>,
}

#[derive(Default)]
pub struct Relation {
    /// The listed literals, and then the facts that are not listed.
    pub members: Vec<LiteralId>,
    pub groups: Vec<Group>,
    /// Every literal is covered.
    pub open: bool,
    pub floor: u32,
}

#[derive(Default)]
pub struct Listing {
    pub relations: Vec<Relation>,
    /// The predicates, in the certificate's order.
    pub predicates: Vec<PredicateId>,
    /// The listed literals in the certificate's order, and then the other facts in the sources' order.
    pub members: Vec<LiteralId>,
    pub is_member: Vec<bool>,
    pub labels: Vec<Label>,
    /// Each is tagged with the number of the first pattern in its group.
    pub patterns: Rows,
}

fn malformed<T>(what: &'static str) -> Checked<T> {
    Err(Rejection::Malformed(what))
}

/// The next step of a column, in which 0 is never.
pub fn step(column: &mut ColumnReader) -> Checked<u32> {
    match column.take()? {
        0 => Ok(NEVER),
        step @ ..0x8000_0000 => Ok(step),
        _ => malformed("a step is too large"),
    }
}

/// Text for a rejection.
pub fn quote(what: impl Display) -> String {
    format!("`{}`", brief(what, 300))
}

/// A pattern, for a rejection.
pub fn pattern(
    program: &Program,
    id: PredicateId,
    known: impl Fn(usize) -> Option<TermId>,
) -> String {
    let argument = |column| known(column).map_or("_".into(), |term| brief(program.term(term), 100));
    quote(program.atom(id, (0..program.predicate(id).arity).map(argument)))
}

/// The certificate's terms, among the program's.
struct Table(Vec<TermId>);

impl Table {
    fn read(table: &TermTable, terms: &mut Terms) -> Checked<Table> {
        let (mut read, mut text, mut shapes) = (
            Table(Vec::new()),
            table.text.as_str(),
            table.shapes.reader(),
        );
        while !shapes.is_done() {
            let (kind, name);
            (kind, (name, text)) = (
                shapes.take()?,
                text.split_at_checked(shapes.take()? as usize)
                    .ok_or(BadColumn)?,
            );
            let arity = shapes.take()? as usize;
            let arguments = read.take(&mut shapes, arity, terms)?;
            read.0.push(match (kind, arity, name.parse::<i64>()) {
                (INTEGER_TERM, 0, Ok(value)) if value.to_string() == name => terms.integer(value),
                (STRING_TERM, 0, _) => terms.string(name),
                (COMPOUND_TERM | NEGATED_TERM, ..) => {
                    let functor = Functor {
                        name: terms.intern_name(name),
                        negated: kind == NEGATED_TERM,
                    };
                    terms
                        .compound(functor, &arguments)
                        .map_err(|_| Rejection::TermLimit)?
                }
                _ => return malformed("a term is of no known kind"),
            });
        }
        if text.is_empty() {
            Ok(read)
        } else {
            malformed("the terms leave some of their text unused")
        }
    }

    fn take(
        &self,
        column: &mut ColumnReader,
        count: usize,
        terms: &mut Terms,
    ) -> Checked<Vec<TermId>> {
        let term = |code: u32| match code % 2 {
            0 => self.0.get(code as usize / 2).copied(),
            _ => Some(terms.integer((code / 2).into())),
        };
        let taken: Option<_> = column.take_many(count)?.into_iter().map(term).collect();
        taken.ok_or(Rejection::Malformed("a term is used before it is given"))
    }
}

impl Listing {
    /// F3: every predicate is the program's, and nothing is given twice.
    pub fn read(evidence: &Evidence, program: &mut Program, budget: &Budget) -> Checked<Listing> {
        let table = Table::read(&evidence.terms, &mut program.terms)?;
        let Coverage {
            names,
            predicates,
            literals,
            patterns,
            ..
        } = &evidence.coverage;
        let mut columns = [
            names,
            predicates,
            literals,
            patterns,
            &evidence.strategy.floors,
        ]
        .map(Column::reader);
        let [names, predicates, literals, patterns, floors] = &mut columns;
        let relation = |predicate: &Predicate| Relation {
            open: !predicate.defined,
            ..Relation::default()
        };
        let mut listing = Listing {
            relations: program.predicates.iter().map(relation).collect(),
            ..Listing::default()
        };
        let mut given = vec![false; program.predicates.len()];
        while !names.is_done() {
            let name = table.take(names, 1, &mut program.terms)?[0];
            let (kind, arity) = (
                Kind::ALL.get(predicates.take()? as usize),
                predicates.take()? as usize,
            );
            let found = match (program.terms.get(name), kind) {
                (
                    Term::Compound(
                        Functor {
                            name,
                            negated: false,
                        },
                        [],
                    ),
                    Some(&kind),
                ) => program.find_predicate(name, arity, kind),
                _ => None,
            };
            let Some(id) = found.filter(|id| !std::mem::replace(&mut given[id.index()], true))
            else {
                return malformed("a predicate is given twice, or is not the program's");
            };
            let count = predicates.take()? as usize;
            budget.spend(count)?;
            let (terms, mut row) = (
                table.take(literals, count * arity, &mut program.terms)?,
                Vec::new(),
            );
            require!(
                arity > 0 || count < 2,
                Malformed("a literal is listed twice")
            )?;

            for number in 0..count {
                row.clear();
                row.extend(terms.iter().skip(number).step_by(count));
                listing.members.push(program.literals.intern(id, &row));
            }
            for _ in 0..predicates.take()? {
                listing.read_group(id, patterns, &table, program)?;
            }
            listing.relations[id.index()].floor = floors.take()?;
            require!(
                listing.relations[id.index()].floor < NEVER / 2,
                Malformed("a step is too large")
            )?;
            listing.predicates.push(id);
        }
        columns.iter().try_for_each(ColumnReader::finish)?;
        let is_invented =
            program.format != Format::Lp && program.literals.count() > program.written;
        require!(
            !is_invented,
            Malformed("it lists an argument that the framework does not have")
        )?;
        listing
            .read_labels(&evidence.strategy, program, budget)
            .map(|()| listing)
    }

    fn read_group(
        &mut self,
        id: PredicateId,
        column: &mut ColumnReader,
        table: &Table,
        program: &mut Program,
    ) -> Checked {
        let flags = column.take_many(program.predicate(id).arity)?;
        let (ground, first): (Vec<bool>, _) = (
            flags.iter().map(|&flag| flag == 1).collect(),
            self.patterns.count(),
        );
        let (width, count) = (
            ground.iter().filter(|&&ground| ground).count(),
            column.take()?,
        );
        require!(
            count > 0 && flags.iter().all(|&flag| flag < 2),
            Malformed("a group of patterns is misspelt")
        )?;
        for number in 0..count {
            let pattern = self
                .patterns
                .intern(first, &table.take(column, width, &mut program.terms)?);
            require!(
                pattern == first + number,
                Malformed("a pattern is given twice")
            )?;
        }
        self.relations[id.index()].open |= width == 0;
        self.relations[id.index()].groups.push(Group {
            ground,
            patterns: first..first + count,
        });
        Ok(())
    }

    fn read_labels(&mut self, strategy: &Strategy, program: &Program, budget: &Budget) -> Checked {
        let ids = (0..narrow(program.literals.count())).map(LiteralId);
        self.labels = ids
            .map(|literal| self.unlisted(program.literals.predicate(literal)))
            .collect();
        self.is_member = vec![false; self.labels.len()];
        let [mut won, mut opposed, mut last] =
            [&strategy.won, &strategy.opposed, &strategy.last].map(Column::reader);
        let has_last = !last.is_done();
        for &literal in &self.members {
            let (won, opposed, last) = (
                step(&mut won)?,
                opposed.take()?,
                if has_last { step(&mut last)? } else { NEVER },
            );
            let (beaten, possible) = if opposed % 2 == 0 {
                (opposed / 2, NEVER)
            } else {
                (NEVER, opposed / 2)
            };
            require!(
                !self.is_member[literal.index()],
                Malformed("a literal is listed twice")
            )?;
            // C1 and C6: it is covered, and is not beaten before the unlisted literals of its predicate.
            let (predicate, terms) = (
                program.literals.predicate(literal),
                program.literals.arguments(literal),
            );
            let is_covered = self.search(predicate, |column| Some(terms[column]), budget)?;
            require!(
                is_covered,
                Uncovered(
                    quote(program.literal(literal)),
                    "the list of literals".into()
                )
            )?;
            require!(
                beaten >= self.labels[literal.index()].beaten,
                Floor(quote(program.literal(literal)))
            )?;
            self.labels[literal.index()] = Label {
                won,
                beaten,
                possible,
                last,
            };
            self.is_member[literal.index()] = true;
        }
        [won, opposed, last]
            .iter()
            .try_for_each(ColumnReader::finish)?;
        for &(fact, _) in &program.facts {
            if !std::mem::replace(&mut self.is_member[fact.index()], true) {
                self.labels[fact.index()] = Label {
                    won: 1,
                    beaten: NEVER,
                    possible: 1,
                    last: 1,
                };
                self.members.push(fact);
            }
        }
        for &literal in &self.members {
            self.relations[program.literals.predicate(literal).index()]
                .members
                .push(literal);
        }
        Ok(())
    }

    /// The label of a covered literal that is neither listed nor a fact.
    pub fn unlisted(&self, predicate: PredicateId) -> Label {
        Label {
            won: NEVER,
            beaten: self.relations[predicate.index()].floor,
            possible: NEVER,
            last: NEVER,
        }
    }

    /// Whether one pattern covers all the literals with these arguments, where `None` is any term.
    pub fn covers(
        &self,
        predicate: PredicateId,
        argument: impl Fn(usize) -> Option<TermId>,
    ) -> bool {
        let relation = &self.relations[predicate.index()];
        relation.open
            || relation.groups.iter().any(|Group { ground, patterns }| {
                let key: Option<Vec<TermId>> = (0..ground.len())
                    .filter(|&at| ground[at])
                    .map(&argument)
                    .collect();
                key.is_some_and(|key| self.patterns.find(patterns.start, &key).is_some())
            })
    }

    /// `covers`, paid for.
    pub fn search(
        &self,
        predicate: PredicateId,
        argument: impl Fn(usize) -> Option<TermId>,
        budget: &Budget,
    ) -> Checked<bool> {
        let Relation { open, groups, .. } = &self.relations[predicate.index()];
        let cost = || {
            groups
                .first()
                .map_or(0, |group| groups.len() * (group.ground.len() + 4))
        };
        Ok(*open
            || budget
                .spend(cost())
                .map(|()| self.covers(predicate, argument))?)
    }
}
