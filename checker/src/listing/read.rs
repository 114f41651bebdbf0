//! From the columns to the tables.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{
    Column, ColumnReader, Evidence, Functor, Kind, Predicate, PredicateId, Program, Strategy, Term,
};

use super::label::{Label, NEVER, STEP_TOO_LARGE, read_step};
use super::openings::{Shown, open_patterns};
use super::patterns::Patterns;
use super::tables::{Listing, Relation};
use super::terms::GivenTerms;
use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};

const LISTED_TWICE: Rejection = Rejection::Malformed("a literal is listed twice");

/// F3. Each predicate is one of the program's. In a framework or a theory, so is each listed
/// literal. No predicate, no listed literal, and no pattern of a group is given twice. The column
/// `last` is empty unless the game has a last pass.
pub fn f3_tables_make_sense(
    evidence: &Evidence,
    has_last_pass: bool,
    shown: Shown,
    program: &mut Program,
    budget: &Budget,
) -> Checked<Listing> {
    let mut listing = Reader::new(evidence, program, budget)?.read_predicates()?;
    if program.format != Format::Lp && program.literals.count() > program.written {
        return Err(Rejection::Malformed(
            "it lists an argument that the framework does not have",
        ));
    }
    listing.lookups = open_patterns(shown, &listing, program, budget)?;
    listing.has_last_pass = has_last_pass;
    read_labels(&mut listing, &evidence.strategy, program, budget)?;
    add_facts(&mut listing, program, budget)?;
    if !has_last_pass && evidence.strategy.last != Column::default() {
        return Err(Rejection::Malformed("this game has no last pass"));
    }
    Ok(listing)
}

/// The columns that have some entries for each predicate.
struct Reader<'a> {
    names: ColumnReader<'a>,
    predicates: ColumnReader<'a>,
    literals: ColumnReader<'a>,
    patterns: ColumnReader<'a>,
    floors: ColumnReader<'a>,
    terms: GivenTerms<'a>,
    listing: Listing,
    program: &'a mut Program,
    budget: &'a Budget,
}

impl<'a> Reader<'a> {
    fn new(evidence: &'a Evidence, program: &'a mut Program, budget: &'a Budget) -> Checked<Self> {
        let relation = |predicate: &Predicate| Relation {
            members: budget.list(),
            groups: budget.list(),
            open: !predicate.defined,
            floor: 0,
        };
        let listing = Listing {
            relations: budget.collect(program.predicates.iter().map(relation))?,
            predicates: budget.list(),
            members: budget.list(),
            listed: 0,
            is_member: budget.list(),
            labels: budget.list(),
            has_last_pass: false,
            patterns: Patterns::new(budget),
            lookups: budget.list(),
            budget: budget.clone(),
        };
        Ok(Reader {
            names: evidence.coverage.names.reader(),
            predicates: evidence.coverage.predicates.reader(),
            literals: evidence.coverage.literals.reader(),
            patterns: evidence.coverage.patterns.reader(),
            floors: evidence.strategy.floors.reader(),
            terms: GivenTerms::read(&evidence.terms, &mut program.terms, budget)?,
            listing,
            program,
            budget,
        })
    }

    fn read_predicates(mut self) -> Checked<Listing> {
        let mut is_given = self.budget.filled(false, self.program.predicates.len())?;
        while !self.names.is_done() {
            self.budget.turn()?;
            let Some(id) = self.read_signature()?.filter(|id| !is_given[id.index()]) else {
                let fault = "a predicate is given twice, or is not the program's";
                return Err(Rejection::Malformed(fault));
            };
            is_given[id.index()] = true;
            self.listing.predicates.push(id)?;
            self.read_literals(id)?;
            self.read_groups(id)?;
            self.read_floor(id)?;
        }
        self.predicates.finish()?;
        self.literals.finish()?;
        self.patterns.finish()?;
        self.floors.finish()?;
        Ok(self.listing)
    }

    /// The next predicate, if the program has it.
    fn read_signature(&mut self) -> Checked<Option<PredicateId>> {
        let symbol = self.terms.take(&mut self.names, &mut self.program.terms)?;
        let kind = Kind::ALL.get(self.predicates.take()? as usize);
        let arity = self.predicates.take()? as usize;
        Ok(match (self.program.terms.get(symbol), kind) {
            (
                Term::Compound(
                    Functor {
                        name,
                        negated: false,
                    },
                    [],
                ),
                Some(&kind),
            ) => self.program.find_predicate(name, arity, kind),
            _ => None,
        })
    }

    fn read_literals(&mut self, id: PredicateId) -> Checked {
        let arity = self.program.predicate(id).arity;
        let count = self.predicates.take()? as usize;
        // These take no room in the certificate, so a false count must not be believed.
        if arity == 0 && count > 1 {
            return Err(LISTED_TWICE);
        }
        // All the first arguments, then all the second ones, and so on.
        let mut columns = self.budget.list();
        let total = count.saturating_mul(arity);
        self.terms.take_many(
            &mut self.literals,
            total,
            &mut self.program.terms,
            &mut columns,
        )?;
        let mut arguments = self.budget.list();
        for number in self.budget.over(0..count)? {
            arguments.clear();
            arguments.extend((0..arity).map(|column| columns[column * count + number]))?;
            let literal = self
                .budget
                .add_literal(&mut self.program.literals, id, &arguments)?;
            self.listing.members.push(literal)?;
        }
        Ok(())
    }

    fn read_groups(&mut self, id: PredicateId) -> Checked {
        let count = self.predicates.take()? as usize;
        while self.listing.relation(id).groups.len() < count {
            self.budget.turn()?;
            self.read_group(id)?;
        }
        Ok(())
    }

    fn read_group(&mut self, id: PredicateId) -> Checked {
        let budget = self.budget;
        let arity = self.program.predicate(id).arity;
        let flags: List<u32> = budget.take::<Rejection>(&mut self.patterns, arity)?;
        let count = self.patterns.take()?;
        if count == 0 || budget.scan(&flags)?.any(|&flag| flag > 1) {
            return Err(Rejection::Malformed("a group of patterns is misspelt"));
        }
        let columns = budget.collect((0..arity).filter(|&column| flags[column] == 1))?;
        let mut group = self.listing.patterns.begin(columns);
        let mut terms = budget.list();
        while group.patterns.len() < count as usize {
            budget.turn()?;
            let width = group.columns.len();
            self.terms.take_many(
                &mut self.patterns,
                width,
                &mut self.program.terms,
                &mut terms,
            )?;
            if !self.listing.patterns.add(&mut group, &terms)? {
                return Err(Rejection::Malformed("a pattern is given twice"));
            }
        }
        let relation = &mut self.listing.relations[id.index()];
        relation.open |= group.columns.is_empty();
        Ok(relation.groups.push(group)?)
    }

    fn read_floor(&mut self, id: PredicateId) -> Checked {
        let floor = self.floors.take()?;
        if floor >= NEVER / 2 {
            return Err(STEP_TOO_LARGE);
        }
        self.listing.relations[id.index()].floor = floor;
        Ok(())
    }
}

fn read_labels(
    listing: &mut Listing,
    strategy: &Strategy,
    program: &Program,
    budget: &Budget,
) -> Checked {
    let unlisted = |literal| listing.unlisted(program.literals.predicate(literal));
    listing.labels = budget.collect(program.literal_ids().map(unlisted))?;
    listing.is_member = budget.filled(false, program.literals.count())?;
    listing.listed = listing.members.len();

    let mut won = strategy.won.reader();
    let mut opposed = strategy.opposed.reader();
    let mut last = strategy.last.reader();
    let has_last = !last.is_done();
    for &literal in budget.over(&listing.members)? {
        let won = read_step(&mut won)?;
        let opposed = opposed.take()?;
        let last = if has_last {
            read_step(&mut last)?
        } else {
            NEVER
        };
        if listing.is_member[literal.index()] {
            return Err(LISTED_TWICE);
        }
        listing.is_member[literal.index()] = true;
        // A listed literal is either beaten or derived by the opponent, and never both.
        listing.labels[literal.index()] = match opposed % 2 {
            0 => Label {
                won,
                beaten: opposed / 2,
                derived: NEVER,
                last,
            },
            _ => Label {
                won,
                beaten: NEVER,
                derived: opposed / 2,
                last,
            },
        };
    }
    won.finish()?;
    opposed.finish()?;
    Ok(last.finish()?)
}

/// Makes members of the facts that are not listed, and gives each predicate its members.
fn add_facts(listing: &mut Listing, program: &Program, budget: &Budget) -> Checked {
    for &(fact, _) in budget.over(&program.facts)? {
        if !listing.is_member[fact.index()] {
            listing.is_member[fact.index()] = true;
            listing.labels[fact.index()] = Label::FACT;
            listing.members.push(fact)?;
        }
    }
    for &literal in budget.over(&listing.members)? {
        let predicate = program.literals.predicate(literal);
        listing.relations[predicate.index()].members.push(literal)?;
    }
    Ok(())
}
