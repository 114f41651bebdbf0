//! From the columns to the evidence of Evidence.v. The theorem holds of any evidence, so a slip
//! here can reject a good certificate, but can never make a false verdict valid.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{
    self as format, BadColumn, COMPOUND_TERM, Claim, Column, ColumnReader, Condition, Extreme,
    Functor, Guards, INFIMUM_TERM, Kind, NEGATED_TERM, NUMBER_TERM, Number, PredicateId, Program,
    Proof, Rest, STRING_TERM, SUPREMUM_TERM, Term, TermId, TermTable, Terms, clause,
};

use crate::refusal::Refusal;
use crate::statement::Semantics;

pub struct Evidence {
    pub entries: Vec<Entry>,
    pub orders: Vec<u32>,
    /// What follows the strategy holds no term, so it is already in the words that main.ml reads.
    pub sequel: Vec<u32>,
}

pub struct Entry {
    pub predicate: PredicateId,
    pub floor: u32,
    /// The first arguments of all the listed literals, then the second ones, and so on.
    columns: Vec<TermId>,
    /// For each listed literal, its entries in `won`, `opposed` and `last`.
    pub steps: Vec<[u32; 3]>,
    pub groups: Vec<Group>,
}

pub struct Group {
    pub is_ground: Vec<u32>,
    pub keys: Vec<Vec<TermId>>,
}

impl Entry {
    pub fn arguments(&self, literal: usize) -> impl ExactSizeIterator<Item = TermId> {
        let from_first = self.columns.iter().skip(literal);
        from_first.step_by(self.steps.len()).copied()
    }
}

fn take_many(column: &mut ColumnReader, count: usize) -> Result<Vec<u32>, BadColumn> {
    (0..count).map(|_| column.take()).collect()
}

/// The terms that the evidence gives.
struct Given(Vec<TermId>);

impl Given {
    fn read(table: &TermTable, terms: &mut Terms) -> Result<Given, Refusal> {
        let (mut given, mut text) = (Given(Vec::new()), table.text.as_str());
        let mut shapes = table.shapes.reader();
        while !shapes.is_done() {
            let kind = shapes.take()?;
            let length = shapes.take()? as usize;
            let name;
            (name, text) = text.split_at_checked(length).ok_or(BadColumn)?;
            let arity = shapes.take()? as usize;
            let arguments = given.take(&mut shapes, arity, terms)?;
            given.0.push(make_term(kind, name, &arguments, terms)?);
        }
        match text {
            "" => Ok(given),
            _ => Err(Refusal::malformed("the terms leave some text unused")),
        }
    }

    fn take(
        &self,
        column: &mut ColumnReader,
        count: usize,
        terms: &mut Terms,
    ) -> Result<Vec<TermId>, Refusal> {
        let mut term = |code: u32| match code % 2 {
            1 => Ok(terms.integer((code / 2).into())),
            _ => self.0.get(code as usize / 2).copied().ok_or(BadColumn),
        };
        (0..count).map(|_| Ok(term(column.take()?)?)).collect()
    }
}

fn make_term(
    kind: u32,
    name: &str,
    arguments: &[TermId],
    terms: &mut Terms,
) -> Result<TermId, Refusal> {
    let unknown = || Refusal::malformed("a term is of no known kind");
    Ok(match (kind, name, arguments) {
        (NUMBER_TERM, _, []) => {
            let number = Number::parse(name).filter(|number| number.to_string() == name);
            terms.number(number.ok_or_else(unknown)?)
        }
        (STRING_TERM, _, []) => terms.string(name),
        (INFIMUM_TERM, "", []) => terms.extreme(Extreme::Infimum),
        (SUPREMUM_TERM, "", []) => terms.extreme(Extreme::Supremum),
        (COMPOUND_TERM | NEGATED_TERM, ..) => {
            let name = terms.intern_name(name);
            let negated = kind == NEGATED_TERM;
            terms.compound(Functor { name, negated }, arguments)?
        }
        _ => return Err(unknown()),
    })
}

/// Gives the program `!p` for each premise of a denial, so that the evidence can name it.
fn name_denied_predicates(program: &mut Program) {
    let mut premises = Vec::new();
    let predicate = |literal| program.literals.predicate(literal);
    for rule in &program.ground_rules {
        if predicate(rule.head) == Program::FALSE {
            let body = program.body(rule).iter().filter(|part| !part.negated);
            premises.extend(body.map(|part| predicate(part.literal)));
        }
    }
    for rule in &program.rules {
        for condition in &rule.body {
            if let (Program::FALSE, Condition::Holds(atom)) = (rule.head.predicate, condition) {
                premises.push(atom.predicate);
            }
        }
    }
    for premise in premises {
        program.denied(premise);
    }
}

/// The columns that have some entries for each predicate.
struct Tables<'a> {
    given: Given,
    names: ColumnReader<'a>,
    predicates: ColumnReader<'a>,
    literals: ColumnReader<'a>,
    patterns: ColumnReader<'a>,
    floors: ColumnReader<'a>,
    won: ColumnReader<'a>,
    opposed: ColumnReader<'a>,
    /// `None` if the column is empty.
    last: Option<ColumnReader<'a>>,
}

fn step(column: &mut ColumnReader, limit: u32) -> Result<u32, Refusal> {
    let step = Some(column.take()?).filter(|&step| step < limit);
    step.ok_or_else(|| Refusal::malformed("a step is too large"))
}

impl Tables<'_> {
    fn predicate(&mut self, program: &mut Program) -> Result<PredicateId, Refusal> {
        let symbol = self.given.take(&mut self.names, 1, &mut program.terms)?[0];
        let kind = Kind::ALL.get(self.predicates.take()? as usize);
        let arity = self.predicates.take()? as usize;
        let found = match (program.terms.get(symbol), kind) {
            (Term::Compound(functor, []), Some(&kind)) if !functor.negated => {
                program.find_predicate(functor.name, arity, kind)
            }
            _ => None,
        };
        found.ok_or_else(|| Refusal::malformed("a predicate is not the program's"))
    }

    fn steps(&mut self) -> Result<[u32; 3], Refusal> {
        let last = self.last.as_mut().map_or(Ok(0), |last| step(last, 1 << 31));
        Ok([step(&mut self.won, 1 << 31)?, self.opposed.take()?, last?])
    }

    fn group(&mut self, arity: usize, terms: &mut Terms) -> Result<Group, Refusal> {
        let is_ground = take_many(&mut self.patterns, arity)?;
        let width = is_ground.iter().filter(|&&flag| flag == 1).count();
        let count = self.patterns.take()?;
        // A pattern with no term takes no room, so its count is not believed.
        if count == 0 || (width == 0 && count > 1) || is_ground.iter().any(|&flag| flag > 1) {
            return Err(Refusal::malformed("a group of patterns is misspelt"));
        }
        let keys = (0..count).map(|_| self.given.take(&mut self.patterns, width, terms));
        let keys = keys.collect::<Result<_, _>>()?;
        Ok(Group { is_ground, keys })
    }

    fn entry(&mut self, program: &mut Program) -> Result<Entry, Refusal> {
        let predicate = self.predicate(program)?;
        let arity = program.predicate(predicate).arity;
        let terms = &mut program.terms;
        let count = self.predicates.take()? as usize;
        Ok(Entry {
            predicate,
            floor: step(&mut self.floors, (1 << 31) - 1)?,
            columns: self.given.take(&mut self.literals, count * arity, terms)?,
            steps: (0..count).map(|_| self.steps()).collect::<Result<_, _>>()?,
            groups: (0..self.predicates.take()?)
                .map(|_| self.group(arity, terms))
                .collect::<Result<_, _>>()?,
        })
    }

    fn entries(mut self, program: &mut Program) -> Result<Vec<Entry>, Refusal> {
        let mut entries = Vec::new();
        while !self.names.is_done() {
            entries.push(self.entry(program)?);
        }
        let coverage = [self.predicates, self.literals, self.patterns];
        let strategy = [self.floors, self.won, self.opposed];
        for column in coverage.iter().chain(&strategy).chain(&self.last) {
            column.finish()?;
        }
        Ok(entries)
    }
}

pub fn decode(
    evidence: &format::Evidence,
    semantics: Semantics,
    program: &mut Program,
) -> Result<Evidence, Refusal> {
    let (coverage, strategy) = (&evidence.coverage, &evidence.strategy);
    if let Semantics::Graded(Guards::Weak, _) | Semantics::Graded(_, Guards::Weak) = semantics {
        name_denied_predicates(program);
    }
    if !strategy.last.is_empty() && semantics != Semantics::UndercutsOnly {
        return Err(Refusal::malformed("this game has no last pass"));
    }
    let tables = Tables {
        given: Given::read(&evidence.terms, &mut program.terms)?,
        names: coverage.names.reader(),
        predicates: coverage.predicates.reader(),
        literals: coverage.literals.reader(),
        patterns: coverage.patterns.reader(),
        floors: strategy.floors.reader(),
        won: strategy.won.reader(),
        opposed: strategy.opposed.reader(),
        last: Some(strategy.last.reader()).filter(|last| !last.is_done()),
    };
    let entries = tables.entries(program)?;
    if program.format != Format::Lp && !entries.iter().all(|entry| is_written(entry, program)) {
        return Err(Refusal::malformed("a literal is not the framework's"));
    }
    let mut sequel = Sequel(Vec::new());
    sequel.rest(&evidence.rest)?;
    Ok(Evidence {
        entries,
        orders: coverage.orders.to_vec()?,
        sequel: sequel.0,
    })
}

fn is_written(entry: &Entry, program: &Program) -> bool {
    (0..entry.steps.len()).all(|number| {
        let arguments: Vec<TermId> = entry.arguments(number).collect();
        let found = program.literals.find(entry.predicate, &arguments);
        found.is_some_and(|literal| literal.index() < program.written)
    })
}

/// Each list starts with its length.
struct Sequel(Vec<u32>);

impl Sequel {
    fn list(&mut self, numbers: &[u32]) {
        self.0.push(format::narrow(numbers.len()));
        self.0.extend(numbers);
    }

    fn column(&mut self, column: &Column) -> Result<(), BadColumn> {
        column.to_vec().map(|numbers| self.list(&numbers))
    }

    fn columns(&mut self, columns: &[Column]) -> Result<(), BadColumn> {
        self.0.push(format::narrow(columns.len()));
        columns.iter().try_for_each(|column| self.column(column))
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), Refusal> {
        match rest {
            Rest::Nothing => {
                self.0.push(0);
                Ok(())
            }
            Rest::Queries {
                stable,
                claims,
                proof,
            } => {
                self.0.extend([1, u32::from(stable.is_some())]);
                stable.iter().try_for_each(|model| self.column(model))?;
                self.0.push(format::narrow(claims.len()));
                claims.iter().try_for_each(|claim| self.claim(claim))?;
                self.proof(proof)
            }
            Rest::Models {
                models,
                exhaustive,
                proof,
            } => {
                self.0.push(2);
                self.columns(models)?;
                self.0.push(u32::from(*exhaustive));
                self.proof(proof)
            }
            _ => Err(Refusal::malformed("it is of the wrong kind")),
        }
    }

    fn claim(&mut self, claim: &Claim) -> Result<(), BadColumn> {
        self.0.push(match claim {
            Claim::Decided => 0,
            Claim::Model(_) => 1,
            Claim::Support(_) => 2,
            Claim::Refuted(_) => 3,
        });
        match claim {
            Claim::Decided => Ok(()),
            Claim::Model(set) | Claim::Support(set) => self.column(set),
            Claim::Refuted(sets) => self.columns(sets),
        }
    }

    fn proof(&mut self, proof: &Proof) -> Result<(), Refusal> {
        if !proof.sums.is_empty() {
            return Err(Refusal::not_covered("sums"));
        }
        let (mut names, mut hints) = (proof.clauses.reader(), proof.hints.reader());
        let length = self.0.len();
        self.0.push(0);
        while !names.is_done() {
            self.0[length] += 1;
            self.clause(&mut names, &mut hints)?;
        }
        hints.finish()?;
        Ok(self.column(&proof.conclusions)?)
    }

    fn clause(
        &mut self,
        names: &mut ColumnReader,
        hints: &mut ColumnReader,
    ) -> Result<(), Refusal> {
        let kind = names.take()?;
        let numbers = match kind {
            clause::DERIVED => 0,
            clause::LOOP => 1,
            clause::BODY | clause::HEAD | clause::ATOM | clause::GOAL => 2,
            clause::CONDITION => 3,
            _ => return Err(Refusal::malformed("a clause is of no known kind")),
        };
        self.0.push(kind);
        self.0.extend(take_many(names, numbers)?);
        if let clause::LOOP | clause::DERIVED = kind {
            let count = names.take()? as usize;
            self.list(&take_many(names, count)?);
        }
        if kind == clause::DERIVED {
            self.list(&take_many(hints, names.take()? as usize)?);
        }
        Ok(())
    }
}
