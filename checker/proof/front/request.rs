//! Writes a statement and its evidence as words of 64 bits, which main.ml reads.
//!
//! A list starts with its length, and a choice with the place of its constructor in Definitions.v.

use std::collections::HashMap;

use disputa_cert_format::internal::{
    Aggregate, BodyLiteral, Comparison, Condition, Extreme, Function, Functor, Guards, Kind,
    LiteralId, NameId, Operand, Operator, PredicateId, Program, Query, Role, Rule, Shape, Term,
    TermId, Variable,
};
use disputa_cert_format::{Format, Statement, Verdict};

use crate::evidence::{Entry, Evidence};
use crate::refusal::Refusal;
use crate::statement::Semantics;

type Written = Result<(), Refusal>;

pub const VERDICTS: [Verdict; 7] = [
    Verdict::True,
    Verdict::False,
    Verdict::Undefined,
    Verdict::Both,
    Verdict::Yes,
    Verdict::No,
    Verdict::Vacuous,
];

/// What the numbers of names and of predicates stand for.
pub struct Vocabulary {
    pub names: Vec<NameId>,
    pub predicates: HashMap<i64, PredicateId>,
}

pub struct Request<'a> {
    program: &'a Program,
    words: Vec<[u8; 8]>,
    /// The word for each predicate.
    predicates: Vec<i64>,
    /// Where each name stands. Its number is known only once all have been met.
    names: Vec<(usize, NameId)>,
    /// The compound terms that have been written, so that each is written once.
    compounds: HashMap<TermId, i64>,
}

fn word(count: usize) -> i64 {
    i64::try_from(count).expect("it counts what is in memory")
}

/// Eight times a number, and a kind. `p`, `-p`, `!p` and `!-p` have one number.
fn predicate_words(program: &Program) -> Vec<i64> {
    let mut numbers = HashMap::new();
    let of = |id| {
        let predicate = program.predicate(id);
        let kind = match predicate.kind {
            _ if id == Program::FALSE => return 2,
            Kind::Positive => 0,
            Kind::Negative => 1,
            Kind::DeniedPositive => 4,
            Kind::DeniedNegative => 5,
            Kind::Special | Kind::Bare | Kind::Shown => return 8 * i64::from(id.0) + 3,
            Kind::Hidden => return 8 * i64::from(id.0) + 6,
        };
        let signature = (predicate.name, predicate.arity);
        8 * i64::from(*numbers.entry(signature).or_insert(id.0)) + kind
    };
    program.predicate_ids().map(of).collect()
}

impl<'a> Request<'a> {
    pub fn new(program: &'a Program) -> Self {
        Request {
            program,
            words: Vec::new(),
            predicates: predicate_words(program),
            names: Vec::new(),
            compounds: HashMap::new(),
        }
    }

    /// Numbers the names in the order of their code points, which is that of their bytes.
    pub fn finish(mut self) -> (Vec<u8>, Vocabulary) {
        let mut names: Vec<NameId> = self.names.iter().map(|&(_, name)| name).collect();
        names.sort_unstable_by_key(|name| name.0);
        names.dedup();
        names.sort_unstable_by_key(|&name| self.program.terms.name(name));
        let numbers: HashMap<NameId, i64> = names.iter().copied().zip(0..).collect();
        for (place, name) in self.names {
            self.words[place] = numbers[&name].to_le_bytes();
        }
        let ids = self.program.predicate_ids();
        let predicates = self.predicates.into_iter().zip(ids).collect();
        let vocabulary = Vocabulary { names, predicates };
        (self.words.into_flattened(), vocabulary)
    }

    fn put(&mut self, word: impl Into<i64>) -> &mut Self {
        self.words.push(word.into().to_le_bytes());
        self
    }

    fn number(&mut self, number: impl Into<i64>) -> Written {
        self.put(number);
        Ok(())
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Written,
    ) -> Written {
        let (start, mut length) = (self.words.len(), 0i64);
        self.put(0);
        for item in items {
            write(self, item)?;
            length += 1;
        }
        self.words[start] = length.to_le_bytes();
        Ok(())
    }

    fn name(&mut self, name: NameId) -> &mut Self {
        self.names.push((self.words.len(), name));
        self.put(0)
    }

    fn functor(&mut self, functor: Functor) -> &mut Self {
        self.put(functor.negated).name(functor.name)
    }

    fn predicate(&mut self, id: PredicateId) -> &mut Self {
        self.put(self.predicates[id.index()])
    }

    fn terms(&mut self, terms: &[TermId]) -> Written {
        self.list(terms.iter().copied(), Self::term)
    }

    fn term(&mut self, term: TermId) -> Written {
        match self.program.terms.get(term) {
            Term::Extreme(Extreme::Infimum) => self.put(0),
            Term::Integer(integer) => self.put(1).put(integer),
            Term::String(text) => self.put(2).name(text),
            Term::Compound(functor, []) => self.put(3).functor(functor).put(0),
            Term::Compound(functor, arguments) => return self.compound(term, functor, arguments),
            Term::Extreme(Extreme::Supremum) => self.put(4),
            Term::Decimal(_) => return Err(Refusal::not_covered("decimals")),
        };
        Ok(())
    }

    fn compound(&mut self, term: TermId, functor: Functor, arguments: &[TermId]) -> Written {
        if let Some(&earlier) = self.compounds.get(&term) {
            return self.put(5).number(earlier);
        }
        self.put(3).functor(functor).terms(arguments)?;
        self.compounds.insert(term, word(self.compounds.len()));
        Ok(())
    }

    fn literal(&mut self, literal: LiteralId) -> Written {
        let literals = &self.program.literals;
        self.predicate(literals.predicate(literal))
            .terms(literals.arguments(literal))
    }

    fn ground_rule(&mut self, (head, body): (LiteralId, &[BodyLiteral])) -> Written {
        self.literal(head)?;
        for negated in [false, true] {
            let side = body.iter().filter(|part| part.negated == negated);
            self.list(side.map(|part| part.literal), Self::literal)?;
        }
        Ok(())
    }

    fn operand(&mut self, operand: Operand) -> Written {
        match operand {
            Operand::Term(term) => self.put(0).term(term),
            Operand::Variable(variable) => self.put(1).number(variable.0),
        }
    }

    fn operands(&mut self, operands: &[Operand]) -> Written {
        self.list(operands.iter().copied(), Self::operand)
    }

    /// The variable that a condition defines, and then a fixed number of operands.
    fn equation(&mut self, result: Variable, operands: &[Operand]) -> Written {
        self.operand(Operand::Variable(result))?;
        operands.iter().try_for_each(|&own| self.operand(own))
    }

    fn shape(&mut self, shape: &Shape) -> Written {
        match shape {
            Shape::Any => self.number(0),
            Shape::Is(operand) => self.put(1).operand(*operand),
            Shape::Compound(functor, parts) => {
                self.put(2).functor(*functor).list(parts, Self::shape)
            }
        }
    }

    fn condition(&mut self, condition: &Condition) -> Written {
        match *condition {
            Condition::Holds(ref atom) => self
                .put(0)
                .predicate(atom.predicate)
                .operands(&atom.arguments),
            Condition::Not(predicate, ref shapes) => {
                self.put(1).predicate(predicate).list(shapes, Self::shape)
            }
            Condition::Compare(left, comparison, right) => {
                self.put(2).put(relation(comparison)).operand(left)?;
                self.operand(right)
            }
            Condition::Compound(whole, functor, ref parts) => {
                self.put(3).equation(whole, &[])?;
                self.functor(functor).operands(parts)
            }
            Condition::Compute(result, operator, left, right) => match operation(operator) {
                (1, place) => self.put(4).put(place).equation(result, &[left]),
                (_, place) => self.put(5).put(place).equation(result, &[left, right]),
            },
            Condition::Interval(member, low, high) => self.put(6).equation(member, &[low, high]),
            Condition::Call(..) | Condition::Text(..) => {
                Err(Refusal::not_covered("built-in functions"))
            }
        }
    }

    fn rule(&mut self, rule: &Rule) -> Written {
        self.predicate(rule.head.predicate)
            .operands(&rule.head.arguments)?;
        self.list(&rule.body, Self::condition)
    }

    /// A `#bound`, or a `#value`, which is a bound with `=`.
    fn aggregate(&mut self, (id, aggregate, comparison): Bound) -> Written {
        let tuples = self.program.predicate(aggregate.tuples);
        self.put(id.0).predicate(aggregate.tuples);
        self.put(word(tuples.given()));
        self.put(word(tuples.arity - tuples.given()));
        self.put(function(aggregate.function));
        self.number(relation(comparison))
    }

    fn query(&mut self, query: &Query) -> Written {
        match (query.literal, query.negated) {
            (Some(literal), negated) => self.put(0).put(negated).literal(literal),
            (None, false) => self
                .put(1)
                .predicate(query.predicate)
                .list(&query.shapes, Self::shape),
            (None, true) => Err(Refusal::not_covered("`not` in an open query")),
        }
    }

    /// The literals that `semi-stable` compares, unless it compares all.
    fn compared(&mut self) -> Result<&mut Self, Refusal> {
        let program = self.program;
        self.put(program.format == Format::Aba);
        if program.format == Format::Aba {
            self.list(program.assumptions.iter().copied(), Self::literal)?;
        }
        Ok(self)
    }

    pub fn statement(&mut self, statement: &Statement, semantics: Semantics) -> Written {
        let program = self.program;
        let facts = program.facts.iter().map(|&(fact, _)| (fact, &[][..]));
        let rules = program.ground_rules.iter();
        let rules = rules.map(|rule| (rule.head, program.body(rule)));
        self.list(facts.chain(rules), Self::ground_rule)?;
        self.list(&program.rules, Self::rule)?;
        self.list(bounds(program), Self::aggregate)?;

        let credulous = statement.settings.credulous;
        match semantics {
            Semantics::WellFounded => self.put(0).put(0),
            Semantics::UndercutsOnly => self.put(0).put(1),
            Semantics::Dung => self.put(0).put(2),
            Semantics::Graded(proponent, opponent) => {
                self.put(0).put(3).put(kind(proponent)).put(kind(opponent))
            }
            Semantics::Complete => self.put(1).put(0).put(credulous),
            Semantics::Grounded => self.put(1).put(1).put(credulous),
            Semantics::Preferred => self.put(1).put(2).put(credulous),
            Semantics::Stable => self.put(1).put(3).put(credulous),
            Semantics::SemiStable => self.put(1).put(4).compared()?.put(credulous),
        };
        self.list(&program.queries, Self::query)?;
        self.list(&statement.verdicts, |request, verdict| {
            let place = VERDICTS.iter().position(|own| own == verdict);
            request.number(word(place.ok_or_else(|| Refusal::not_covered(verdict))?))
        })
    }

    fn entry(&mut self, entry: &Entry) -> Written {
        self.predicate(entry.predicate).put(entry.floor);
        self.list(entry.steps.iter().enumerate(), |request, (at, steps)| {
            request.list(entry.arguments(at), Self::term)?;
            steps.iter().try_for_each(|&step| request.number(step))
        })?;
        self.list(&entry.groups, |request, group| {
            request.list(group.is_ground.iter().copied(), Self::number)?;
            request.list(&group.keys, |request, key| request.terms(key))
        })
    }

    pub fn evidence(&mut self, evidence: &Evidence) -> Written {
        self.list(&evidence.entries, Self::entry)?;
        self.list(evidence.orders.iter().copied(), Self::number)?;
        for &number in &evidence.sequel {
            self.put(number);
        }
        let program = self.program;
        let is_hidden = |&id: &PredicateId| program.predicate(id).hidden.is_some();
        self.list(program.predicate_ids().filter(is_hidden), |request, id| {
            let given = program.predicate(id).given();
            request.predicate(id).number(word(given))
        })
    }
}

type Bound = (PredicateId, Aggregate, Comparison);

fn bounds(program: &Program) -> impl Iterator<Item = Bound> {
    let bound = |id| match program.predicate(id).role()? {
        Role::Bound(aggregate, comparison) => Some((id, aggregate, comparison)),
        Role::Value { aggregate, .. } => Some((id, aggregate, Comparison::Equal)),
        // These have rules.
        Role::Tuple(_) | Role::Differs | Role::Holds => None,
        Role::Every { .. } | Role::Needed | Role::Met => unreachable!("they are not covered"),
    };
    program.predicate_ids().filter_map(bound)
}

fn function(function: Function) -> u8 {
    match function {
        Function::Count => 0,
        Function::Sum => 1,
        Function::PositiveSum => 2,
        Function::Min => 3,
        Function::Max => 4,
    }
}

fn kind(guards: Guards) -> u8 {
    match guards {
        Guards::Strong => 0,
        Guards::Seminormal => 1,
        Guards::Weak => 2,
    }
}

fn relation(comparison: Comparison) -> u8 {
    match comparison {
        Comparison::Equal => 0,
        Comparison::Unequal => 1,
        Comparison::Less => 2,
        Comparison::LessOrEqual => 3,
        Comparison::Greater => 4,
        Comparison::GreaterOrEqual => 5,
    }
}

/// Its number of operands, and its place among the operators with that many.
fn operation(operator: Operator) -> (u8, u8) {
    match operator {
        Operator::Negate => (1, 0),
        Operator::Absolute => (1, 1),
        Operator::Invert => (1, 2),
        Operator::Add => (2, 0),
        Operator::Subtract => (2, 1),
        Operator::Multiply => (2, 2),
        Operator::Divide => (2, 3),
        Operator::Remainder => (2, 4),
        Operator::Power => (2, 5),
        Operator::And => (2, 6),
        Operator::Or => (2, 7),
        Operator::Xor => (2, 8),
    }
}
