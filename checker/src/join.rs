//! The instances of one rule under one pattern, joined in the order that the certificate gives.

use std::collections::HashMap;
use std::rc::Rc;

use disputa_cert_format::internal::*;

use crate::budget::Budget;
use crate::listing::{Listing, quote};
use crate::rejection::{Checked, Rejection, require};

/// The members of a relation, in buckets by the hash of some columns. A bucket may hold others too.
pub struct Index {
    seed: Hash,
    starts: Vec<u32>,
    literals: Vec<LiteralId>,
}

pub type Indexes = HashMap<(PredicateId, Vec<bool>), Rc<Index>>;

impl Index {
    fn new(members: &[LiteralId], ground: &[bool], literals: &Literals) -> Index {
        let starts = vec![0; members.len().next_power_of_two() + 2];
        let mut index = Index { seed: Hash::default(), starts, literals: members.to_vec() };
        let key =
            |&literal| literals.arguments(literal).iter().zip(ground).filter_map(|(&term, &on)| on.then_some(term));
        let buckets: Vec<usize> = members.iter().map(|literal| index.bucket(key(literal))).collect();
        buckets.iter().for_each(|&bucket| index.starts[bucket + 2] += 1);
        (1..index.starts.len()).for_each(|at| index.starts[at] += index.starts[at - 1]);
        for (&literal, bucket) in members.iter().zip(buckets) {
            index.literals[index.starts[bucket + 1] as usize] = literal;
            index.starts[bucket + 1] += 1;
        }
        index
    }

    #[inline]
    fn bucket(&self, key: impl Iterator<Item = TermId>) -> usize {
        self.seed.key(key) as usize & (self.starts.len() - 3)
    }

    #[inline]
    pub fn candidates(&self, key: impl Iterator<Item = TermId>) -> &[LiteralId] {
        let bucket = self.bucket(key);
        &self.literals[self.starts[bucket] as usize..self.starts[bucket + 1] as usize]
    }
}

/// What a join reads.
pub struct Context<'a> {
    pub program: &'a mut Program,
    pub listing: &'a Listing,
    pub budget: &'a Budget,
    pub indexes: Indexes,
}

impl Context<'_> {
    pub fn index(&mut self, predicate: PredicateId, ground: Vec<bool>) -> Checked<Rc<Index>> {
        let (members, key) = (&self.listing.relations[predicate.index()].members, (predicate, ground));
        if !self.indexes.contains_key(&key) {
            self.budget.keep(members.len() * 12).and(self.budget.spend(members.len() * key.1.len()))?;
            self.indexes.insert(key.clone(), Rc::new(Index::new(members, &key.1, &self.program.literals)));
        }
        Ok(self.indexes[&key].clone())
    }
}

/// A place in a step, which binds a variable or tests a value.
#[derive(Clone, Copy)]
enum Slot {
    Bind(Variable),
    Test(Operand),
}

enum Step {
    /// The arguments that are known beforehand, and an index on them unless all are.
    Scan(PredicateId, Vec<Slot>, Vec<Option<Operand>>, Option<Rc<Index>>),
    Compare(Operand, Comparison, Operand),
    Copy(Slot, Operand),
    Build(Slot, Functor, Vec<Operand>),
    Split(Variable, Functor, Vec<Slot>),
    /// With no operator, a division that must be exact.
    Compute(Slot, Option<Operator>, Operand, Operand),
    Interval(Slot, Operand, Operand),
}

/// What is left to try at a step.
enum Cursor<'a> {
    Literals(std::slice::Iter<'a, LiteralId>),
    Integers(std::ops::RangeInclusive<i64>),
    Once(bool),
}

/// The value of each variable.
pub struct Values(pub Vec<TermId>);

impl Values {
    #[inline]
    pub fn of(&self, operand: Operand) -> TermId {
        match operand {
            Operand::Term(term) => term,
            Operand::Variable(variable) => self.0[variable.index()],
        }
    }

    #[inline]
    fn fill(&mut self, slots: &[Slot], terms: &[TermId]) -> bool {
        slots.iter().zip(terms).all(|(&slot, &term)| match slot {
            Slot::Bind(variable) => (self.0[variable.index()] = term, true).1,
            Slot::Test(operand) => self.of(operand) == term,
        })
    }
}

pub struct Join<'r> {
    rule: &'r Rule,
    head: Vec<Slot>,
    steps: Vec<Step>,
}

fn slot(operand: Operand, bound: &mut [bool]) -> Slot {
    match operand {
        Operand::Variable(variable) if !std::mem::replace(&mut bound[variable.index()], true) => Slot::Bind(variable),
        _ => Slot::Test(operand),
    }
}

impl<'r> Join<'r> {
    /// C2: the order takes each condition but those with `not` once, and each only when it is ready.
    pub fn new(rule: &'r Rule, ground: &[bool], order: &mut ColumnReader, context: &mut Context) -> Checked<Self> {
        let mut bound = vec![false; rule.variables.len()];
        let given = rule.head.arguments.iter().zip(ground).filter(|(_, ground)| **ground);
        let mut join =
            Join { rule, head: given.map(|(&operand, _)| slot(operand, &mut bound)).collect(), steps: vec![] };
        let mut left: Vec<bool> = rule.body.iter().map(|condition| !matches!(condition, Condition::Not(..))).collect();
        for position in order.take_many(left.iter().filter(|&&left| left).count())? {
            let fresh = left.get_mut(position as usize).is_some_and(std::mem::take);
            require(fresh, || Rejection::BadOrder(join.name(context.program)))?;
            let condition = &rule.body[position as usize];
            let ready = condition.is_ready(&bound, context.program.terms.integer(0));
            require(ready, || Rejection::Unbound(join.name(context.program)))?;
            join.steps.push(Self::step(condition, &mut bound, context)?);
        }
        Ok(join)
    }

    pub fn name(&self, program: &Program) -> String {
        format!("the rule at {}", program.texts.locate(self.rule.at))
    }

    fn step(condition: &Condition, bound: &mut [bool], context: &mut Context) -> Checked<Step> {
        let known = |operand: Operand| operand.variable().is_none_or(|variable| bound[variable.index()]);
        let of = Operand::Variable;
        Ok(match *condition {
            Condition::Holds(Atom { predicate, ref arguments }) => {
                let key: Vec<_> = arguments.iter().map(|&operand| known(operand).then_some(operand)).collect();
                let index =
                    key.contains(&None).then(|| context.index(predicate, key.iter().map(Option::is_some).collect()));
                Step::Scan(
                    predicate,
                    arguments.iter().map(|&operand| slot(operand, bound)).collect(),
                    key,
                    index.transpose()?,
                )
            }
            Condition::Compare(left, _, right) if !known(left) => Step::Copy(slot(left, bound), right),
            Condition::Compare(left, _, right) if !known(right) => Step::Copy(slot(right, bound), left),
            Condition::Compare(left, comparison, right) => Step::Compare(left, comparison, right),
            Condition::Compound(whole, functor, ref parts) if known(of(whole)) => {
                Step::Split(whole, functor, parts.iter().map(|&part| slot(part, bound)).collect())
            }
            Condition::Compound(whole, functor, ref parts) => {
                Step::Build(slot(of(whole), bound), functor, parts.clone())
            }
            Condition::Interval(member, low, high) => Step::Interval(slot(of(member), bound), low, high),
            Condition::Compute(result, operator, left, right) => {
                let (missing, other) = if known(left) { (right, left) } else { (left, right) };
                // With an operand missing, solve for it.
                let (target, operator, left, right) = match operator {
                    _ if known(missing) => (of(result), Some(operator), left, right),
                    Operator::Add => (missing, Some(Operator::Subtract), of(result), other),
                    Operator::Subtract if known(left) => (right, Some(Operator::Subtract), left, of(result)),
                    Operator::Subtract => (left, Some(Operator::Add), of(result), right),
                    Operator::Negate => (left, Some(Operator::Negate), of(result), of(result)),
                    _ => (missing, None, of(result), other),
                };
                Step::Compute(slot(target, bound), operator, left, right)
            }
            Condition::Not(..) => unreachable!("`not` is never ready"),
        })
    }

    /// Calls `found` with the values and the premises of each instance whose premises are all members.
    pub fn run<F>(&self, patterns: std::ops::Range<u32>, context: &mut Context, mut found: F) -> Checked
    where
        F: FnMut(&Values, &[LiteralId], &mut Context) -> Checked,
    {
        let mut values = Values(vec![TermId::default(); self.rule.variables.len()]);
        let (mut cursors, mut premises, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        for pattern in patterns {
            context.budget.spend(1 + self.head.len())?;
            let mut matched = values.fill(&self.head, context.listing.patterns.terms(pattern));
            loop {
                match self.steps.get(cursors.len()) {
                    _ if !matched => {}
                    None => found(&values, &premises, context)?,
                    Some(step) => {
                        let before = premises.len();
                        cursors.push((self.open(step, &mut values, &mut premises, &mut terms, context)?, before));
                    }
                }
                let Some(depth) = cursors.len().checked_sub(1) else { break };
                matched = Self::advance(&self.steps[depth], &mut cursors[depth], &mut values, &mut premises, context)?;
                cursors.truncate(depth + usize::from(matched));
            }
        }
        Ok(())
    }

    #[inline]
    fn open<'s>(
        &self,
        step: &'s Step,
        values: &mut Values,
        premises: &mut Vec<LiteralId>,
        terms: &mut Vec<TermId>,
        context: &mut Context,
    ) -> Checked<Cursor<'s>> {
        let Context { program, listing, budget, .. } = context;
        terms.clear();
        let (slot, value) = match *step {
            // C3: as far as it is bound, a premise falls under a pattern.
            Step::Scan(predicate, _, ref key, ref index) => {
                let known = |at: usize| key[at].map(|operand| values.of(operand));
                budget.spend(2 + key.len())?;
                if !listing.search(predicate, known, budget)? {
                    return Err(uncovered(program, predicate, known, self.name(program)));
                }
                let key = key.iter().flatten().map(|&operand| values.of(operand));
                if let Some(index) = index {
                    return Ok(Cursor::Literals(index.candidates(key).iter()));
                }
                terms.extend(key);
                let found =
                    program.literals.find(predicate, terms).filter(|literal| listing.is_member[literal.index()]);
                premises.extend(found);
                return Ok(Cursor::Once(found.is_some()));
            }
            Step::Compare(left, comparison, right) => {
                let (left, right) = (values.of(left), values.of(right));
                budget.spend(1 + program.terms.measure(left).1.min(program.terms.measure(right).1) as usize / 4)?;
                let order = program.terms.compare(left, right);
                let holds = [order.is_eq(), order.is_ne(), order.is_lt(), order.is_le(), order.is_gt(), order.is_ge()];
                return Ok(Cursor::Once(holds[comparison as usize]));
            }
            Step::Split(whole, functor, ref slots) => {
                budget.spend(slots.len())?;
                let Term::Compound(own, parts) = program.terms.get(values.0[whole.index()]) else {
                    return Ok(Cursor::Once(false));
                };
                return Ok(Cursor::Once(own == functor && parts.len() == slots.len() && values.fill(slots, parts)));
            }
            Step::Interval(slot, low, high) => {
                let integer =
                    |operand| if let Term::Integer(n) = program.terms.get(values.of(operand)) { Some(n) } else { None };
                let range = integer(low).zip(integer(high)).map(|(low, high)| low..=high);
                return Ok(match (slot, range) {
                    (Slot::Test(member), Some(range)) => {
                        Cursor::Once(integer(member).is_some_and(|n| range.contains(&n)))
                    }
                    (_, range) => range.map_or(Cursor::Once(false), Cursor::Integers),
                });
            }
            Step::Copy(slot, operand) => (slot, Some(values.of(operand))),
            Step::Build(slot, functor, ref parts) => {
                terms.extend(parts.iter().map(|&part| values.of(part)));
                (slot, paid(context, |table| table.compound(functor, terms).map(Some), terms.len())?)
            }
            Step::Compute(slot, operator, left, right) => {
                let value = match (operator, program.terms.get(values.of(left)), program.terms.get(values.of(right))) {
                    (_, Term::Integer(left), Term::Integer(right)) => compute(operator, left.into(), right.into()),
                    (Some(Operator::Negate), Term::Compound(Functor { name, negated }, parts), _) => {
                        terms.extend(parts);
                        let functor = Functor { name, negated: !negated };
                        let term = paid(context, |table| table.compound(functor, terms).map(Some), terms.len())?;
                        return Ok(Cursor::Once(values.fill(&[slot], term.as_slice())));
                    }
                    _ => None,
                };
                let value =
                    value.map(i64::try_from).transpose().map_err(|_| Rejection::Overflow(self.name(program)))?;
                (slot, paid(context, |table| Ok(value.map(|value| table.integer(value))), 0)?)
            }
        };
        Ok(Cursor::Once(value.is_some_and(|value| values.fill(&[slot], &[value]))))
    }

    #[inline]
    fn advance(
        step: &Step,
        (cursor, before): &mut (Cursor, usize),
        values: &mut Values,
        premises: &mut Vec<LiteralId>,
        context: &mut Context,
    ) -> Checked<bool> {
        context.budget.spend(1)?;
        match (cursor, step) {
            (Cursor::Literals(candidates), Step::Scan(_, slots, ..)) => {
                let left = candidates.len();
                let found =
                    candidates.find(|&&literal| values.fill(slots, context.program.literals.arguments(literal)));
                premises.truncate(*before);
                premises.extend(found);
                context.budget.spend((left - candidates.len()) * slots.len()).map(|()| found.is_some())
            }
            (Cursor::Integers(range), &Step::Interval(slot, ..)) => {
                let term = paid(context, |table| Ok(range.next().map(|value| table.integer(value))), 0)?;
                premises.truncate(*before);
                Ok(term.is_some_and(|term| values.fill(&[slot], &[term])))
            }
            (Cursor::Once(first @ true), _) => Ok(std::mem::take(first)),
            _ => Ok((premises.truncate(*before), false).1),
        }
    }
}

/// Makes a term, and pays for its memory if it is new.
#[inline]
fn paid(
    context: &mut Context,
    make: impl FnOnce(&mut Terms) -> Result<Option<TermId>, TermLimit>,
    arity: usize,
) -> Checked<Option<TermId>> {
    let before = context.program.terms.count();
    let term = make(&mut context.program.terms).map_err(|_| Rejection::TermLimit)?;
    context.budget.keep(if context.program.terms.count() > before { 128 + 4 * arity } else { 0 })?;
    context.budget.spend(1 + arity).map(|()| term)
}

/// Wide arithmetic, so that overflow is one test. `None` is an undefined operation.
fn compute(operator: Option<Operator>, left: i128, right: i128) -> Option<i128> {
    match operator {
        Some(Operator::Add) => Some(left + right),
        Some(Operator::Subtract) => Some(left - right),
        Some(Operator::Multiply) => Some(left * right),
        Some(Operator::Divide) => left.checked_div(right),
        Some(Operator::Remainder) => left.checked_rem(right),
        Some(Operator::Negate) => Some(-left),
        Some(Operator::Absolute) => Some(left.abs()),
        Some(Operator::Power) if right < 0 => (left != 0).then_some(0),
        // Past 64, only the parity of the exponent can matter.
        Some(Operator::Power) => Some(left.saturating_pow(u32::try_from(right.min(64 + right % 2)).ok()?)),
        None => (left.checked_rem(right)? == 0).then(|| left / right),
    }
}

pub fn uncovered(
    program: &Program,
    id: PredicateId,
    known: impl Fn(usize) -> Option<TermId>,
    user: String,
) -> Rejection {
    let arguments =
        (0..program.predicate(id).arity).map(|at| known(at).map_or("_".into(), |term| brief(program.term(term), 100)));
    Rejection::Uncovered(quote(program.atom(id, arguments)), user)
}
