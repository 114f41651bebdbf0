//! The instances of one rule under one pattern, joined in the order that the certificate gives.

use std::collections::HashMap;
use std::rc::Rc;

use disputa_cert_format::internal::*;

use crate::budget::Budget;
use crate::listing::{Group, Listing, pattern};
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
        let mut index = Index {
            seed: Hash::default(),
            starts,
            literals: members.to_vec(),
        };
        let key = |&literal| {
            literals
                .arguments(literal)
                .iter()
                .zip(ground)
                .filter_map(|(&term, &on)| on.then_some(term))
        };
        let buckets: Vec<usize> = members
            .iter()
            .map(|literal| index.bucket(key(literal)))
            .collect();
        buckets
            .iter()
            .for_each(|&bucket| index.starts[bucket + 2] += 1);
        (1..index.starts.len()).for_each(|at| index.starts[at] += index.starts[at - 1]);
        for (&literal, bucket) in members.iter().zip(buckets) {
            index.literals[index.starts[bucket + 1] as usize] = literal;
            index.starts[bucket + 1] += 1;
        }
        index
    }

    fn bucket(&self, key: impl Iterator<Item = TermId>) -> usize {
        self.seed.key(key) as usize & (self.starts.len() - 3)
    }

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
    /// An index on the ground columns. If all are, the table of literals serves.
    pub fn index(
        &mut self,
        predicate: PredicateId,
        ground: Vec<bool>,
    ) -> Checked<Option<Rc<Index>>> {
        let (members, key) = (
            &self.listing.relations[predicate.index()].members,
            (predicate, ground),
        );
        if key.1.contains(&false) && !self.indexes.contains_key(&key) {
            self.budget
                .keep(members.len() * 12)
                .and(self.budget.spend(members.len() * key.1.len()))?;
            self.indexes.insert(
                key.clone(),
                Rc::new(Index::new(members, &key.1, &self.program.literals)),
            );
        }
        Ok(self.indexes.get(&key).cloned())
    }

    pub fn require_for_rule(
        &self,
        id: PredicateId,
        known: impl Fn(usize) -> Option<TermId>,
        at: u32,
    ) -> Checked {
        let is_covered = self.listing.search(id, &known, self.budget)?;
        let user = || format!("the rule at {}", self.program.texts.locate(at));
        require!(
            is_covered,
            Uncovered(pattern(self.program, id, known), user())
        )
    }

    /// Makes a term, and pays for its memory if it is new.
    fn make(
        &mut self,
        arity: usize,
        make: impl FnOnce(&mut Terms) -> Result<TermId, TermLimit>,
    ) -> Checked<TermId> {
        let before = self.program.terms.count();
        let term = make(&mut self.program.terms).map_err(|_| Rejection::TermLimit)?;
        self.budget.keep(if self.program.terms.count() > before {
            128 + 4 * arity
        } else {
            0
        })?;
        self.budget.spend(1 + arity).map(|()| term)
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
    Scan(
        PredicateId,
        Vec<Slot>,
        Vec<Option<Operand>>,
        Option<Rc<Index>>,
    ),
    Compare(Operand, Comparison, Operand),
    Copy(Slot, Operand),
    Build(Slot, Functor, Vec<Operand>),
    Split(Operand, Functor, Vec<Slot>),
    /// With no operator, a division that must be exact.
    Compute(Slot, Option<Operator>, Operand, Operand),
    Interval(Slot, Operand, Operand),
}

/// What is left to try at a step.
enum Cursor<'a> {
    Literals(std::slice::Iter<'a, LiteralId>),
    Literal(Option<LiteralId>),
    Integers(std::ops::RangeInclusive<i64>),
    Once(bool),
}

/// The value of each variable, and the premises that were met on the way.
#[derive(Default)]
pub struct Values {
    variables: Vec<TermId>,
    pub premises: Vec<LiteralId>,
}

impl Values {
    pub fn of(&self, operand: Operand) -> TermId {
        match operand {
            Operand::Term(term) => term,
            Operand::Variable(variable) => self.variables[variable.index()],
        }
    }

    pub fn known(&self, shape: &Shape) -> Option<TermId> {
        if let Shape::Is(operand) = shape {
            Some(self.of(*operand))
        } else {
            None
        }
    }

    fn fill(&mut self, slots: &[Slot], terms: &[TermId]) -> bool {
        for (&slot, &term) in slots.iter().zip(terms) {
            match slot {
                Slot::Bind(variable) => self.variables[variable.index()] = term,
                Slot::Test(operand) if self.of(operand) != term => return false,
                Slot::Test(_) => {}
            }
        }
        true
    }
}

pub struct Join<'r> {
    rule: &'r Rule,
    group: &'r Group,
    head: Vec<Slot>,
    steps: Vec<Step>,
}

fn slot(operand: Operand, bound: &mut [bool]) -> Slot {
    match operand {
        Operand::Variable(variable) if !std::mem::replace(&mut bound[variable.index()], true) => {
            Slot::Bind(variable)
        }
        _ => Slot::Test(operand),
    }
}

impl<'r> Join<'r> {
    /// C2: the order takes each condition but those with `not` once, and each only when it is ready.
    pub fn new(
        rule: &'r Rule,
        group: &'r Group,
        order: &mut ColumnReader,
        context: &mut Context,
    ) -> Checked<Self> {
        let (mut bound, mut steps) = (vec![false; rule.variables.len()], Vec::new());
        let given = rule
            .head
            .arguments
            .iter()
            .zip(&group.ground)
            .filter(|(_, ground)| **ground);
        let head = given
            .map(|(&operand, _)| slot(operand, &mut bound))
            .collect();
        let mut left: Vec<bool> = rule
            .body
            .iter()
            .map(|condition| !matches!(condition, Condition::Not(..)))
            .collect();
        for position in order.take_many(left.iter().filter(|&&left| left).count())? {
            let is_fresh = left.get_mut(position as usize).is_some_and(std::mem::take);
            require!(is_fresh, BadOrder(context.program.texts.locate(rule.at)))?;
            let (condition, zero) = (
                &rule.body[position as usize],
                context.program.terms.integer(0),
            );
            require!(
                condition.is_ready(&bound, zero),
                Unbound(context.program.texts.locate(rule.at))
            )?;
            steps.push(Self::step(condition, &mut bound, context)?);
        }
        Ok(Join {
            rule,
            group,
            head,
            steps,
        })
    }

    fn step(condition: &Condition, bound: &mut [bool], context: &mut Context) -> Checked<Step> {
        let known = |operand: Operand| {
            operand
                .variable()
                .is_none_or(|variable| bound[variable.index()])
        };
        let of = Operand::Variable;
        Ok(match *condition {
            Condition::Holds(Atom {
                predicate,
                ref arguments,
            }) => {
                let key: Vec<_> = arguments
                    .iter()
                    .map(|&operand| known(operand).then_some(operand))
                    .collect();
                let index = context.index(predicate, key.iter().map(Option::is_some).collect())?;
                Step::Scan(
                    predicate,
                    arguments
                        .iter()
                        .map(|&operand| slot(operand, bound))
                        .collect(),
                    key,
                    index,
                )
            }
            Condition::Compare(left, _, right) if !known(left) => {
                Step::Copy(slot(left, bound), right)
            }
            Condition::Compare(left, _, right) if !known(right) => {
                Step::Copy(slot(right, bound), left)
            }
            Condition::Compare(left, comparison, right) => Step::Compare(left, comparison, right),
            Condition::Compound(whole, functor, ref parts) if known(of(whole)) => Step::Split(
                of(whole),
                functor,
                parts.iter().map(|&part| slot(part, bound)).collect(),
            ),
            Condition::Compound(whole, functor, ref parts) => {
                Step::Build(slot(of(whole), bound), functor, parts.clone())
            }
            Condition::Interval(member, low, high) => {
                Step::Interval(slot(of(member), bound), low, high)
            }
            Condition::Compute(result, operator, left, right) => {
                let (missing, other) = if known(left) {
                    (right, left)
                } else {
                    (left, right)
                };
                // With an operand missing, solve for it.
                let (target, operator, left, right) = match operator {
                    _ if known(missing) => (of(result), Some(operator), left, right),
                    Operator::Add => (missing, Some(Operator::Subtract), of(result), other),
                    Operator::Subtract if known(left) => {
                        (right, Some(Operator::Subtract), left, of(result))
                    }
                    Operator::Subtract => (left, Some(Operator::Add), of(result), right),
                    Operator::Negate => (left, Some(Operator::Negate), of(result), of(result)),
                    _ => (missing, None, of(result), other),
                };
                Step::Compute(slot(target, bound), operator, left, right)
            }
            Condition::Not(..) => unreachable!("`not` is never ready"),
        })
    }

    /// Calls `found` for each instance that matches a pattern, and whose premises are all members.
    pub fn run(
        &self,
        context: &mut Context,
        mut found: impl FnMut(&Values, &Context) -> Checked,
    ) -> Checked {
        let mut values = Values {
            variables: vec![TermId::default(); self.rule.variables.len()],
            premises: Vec::new(),
        };
        let (mut cursors, mut terms) = (Vec::new(), Vec::new());
        for pattern in self.group.patterns.clone() {
            context.budget.spend(1 + self.head.len())?;
            let mut matched = values.fill(&self.head, context.listing.patterns.terms(pattern));
            loop {
                if matched && cursors.len() == self.steps.len() {
                    found(&values, context)?;
                } else if matched {
                    cursors.push((
                        values.premises.len(),
                        self.open(cursors.len(), &mut values, &mut terms, context)?,
                    ));
                }
                let Some(depth) = cursors.len().checked_sub(1) else {
                    break;
                };
                let (premises, cursor) = &mut cursors[depth];
                values.premises.truncate(*premises);
                matched = Self::advance(&self.steps[depth], cursor, &mut values, context)?;
                cursors.truncate(depth + usize::from(matched));
            }
        }
        Ok(())
    }

    fn open(
        &self,
        depth: usize,
        values: &mut Values,
        terms: &mut Vec<TermId>,
        context: &mut Context,
    ) -> Checked<Cursor<'_>> {
        let (table, budget) = (&context.program.terms, context.budget);
        let integer = |operand| {
            if let Term::Integer(value) = table.get(values.of(operand)) {
                Some(value)
            } else {
                None
            }
        };
        terms.clear();
        let (slot, term) = match self.steps[depth] {
            // C3: as far as it is bound, a premise falls under a pattern.
            Step::Scan(predicate, _, ref key, ref index) => {
                budget.spend(2 + key.len())?;
                context.require_for_rule(
                    predicate,
                    |column| key[column].map(|operand| values.of(operand)),
                    self.rule.at,
                )?;
                let key = key.iter().flatten().map(|&operand| values.of(operand));
                if let Some(index) = index {
                    return Ok(Cursor::Literals(index.candidates(key).iter()));
                }
                terms.extend(key);
                let found = context.program.literals.find(predicate, terms);
                return Ok(Cursor::Literal(
                    found.filter(|literal| context.listing.is_member[literal.index()]),
                ));
            }
            Step::Compare(left, comparison, right) => {
                let (left, right) = (values.of(left), values.of(right));
                budget.spend(1 + table.measure(left).1.min(table.measure(right).1) as usize / 4)?;
                let order = table.compare(left, right);
                let holds = [
                    order.is_eq(),
                    order.is_ne(),
                    order.is_lt(),
                    order.is_le(),
                    order.is_gt(),
                    order.is_ge(),
                ];
                return Ok(Cursor::Once(holds[comparison as usize]));
            }
            Step::Split(whole, functor, ref slots) => {
                budget.spend(slots.len())?;
                let Term::Compound(own, parts) = table.get(values.of(whole)) else {
                    return Ok(Cursor::Once(false));
                };
                return Ok(Cursor::Once(
                    own == functor && parts.len() == slots.len() && values.fill(slots, parts),
                ));
            }
            Step::Interval(slot, low, high) => {
                let Some((low, high)) = integer(low).zip(integer(high)) else {
                    return Ok(Cursor::Once(false));
                };
                let Slot::Test(member) = slot else {
                    return Ok(Cursor::Integers(low..=high));
                };
                return Ok(Cursor::Once(
                    integer(member).is_some_and(|member| (low..=high).contains(&member)),
                ));
            }
            Step::Copy(slot, operand) => (slot, values.of(operand)),
            Step::Build(slot, functor, ref parts) => {
                terms.extend(parts.iter().map(|&part| values.of(part)));
                (
                    slot,
                    context.make(terms.len(), |table| table.compound(functor, terms))?,
                )
            }
            Step::Compute(slot, operator, left, right) => {
                match (operator, table.get(values.of(left))) {
                    (Some(Operator::Negate), Term::Compound(Functor { name, negated }, parts)) => {
                        terms.extend(parts);
                        (
                            slot,
                            context.make(terms.len(), |table| {
                                table.compound(
                                    Functor {
                                        name,
                                        negated: !negated,
                                    },
                                    terms,
                                )
                            })?,
                        )
                    }
                    _ => {
                        let value = integer(left)
                            .zip(integer(right))
                            .and_then(|(left, right)| compute(operator, left.into(), right.into()));
                        let Some(value) = value else {
                            return Ok(Cursor::Once(false));
                        };
                        let value = i64::try_from(value).map_err(|_| {
                            Rejection::Overflow(context.program.texts.locate(self.rule.at))
                        })?;
                        (slot, context.make(0, |table| Ok(table.integer(value)))?)
                    }
                }
            }
        };
        Ok(Cursor::Once(values.fill(&[slot], &[term])))
    }

    fn advance(
        step: &Step,
        cursor: &mut Cursor,
        values: &mut Values,
        context: &mut Context,
    ) -> Checked<bool> {
        context.budget.spend(1)?;
        let premise = match (cursor, step) {
            (Cursor::Literals(candidates), Step::Scan(_, slots, ..)) => {
                let before = candidates.len();
                let found = candidates.find(|&&literal| {
                    values.fill(slots, context.program.literals.arguments(literal))
                });
                context
                    .budget
                    .spend((before - candidates.len()) * slots.len())
                    .map(|()| found.copied())?
            }
            (Cursor::Literal(only), _) => only.take(),
            (Cursor::Integers(range), &Step::Interval(slot, ..)) => {
                let Some(value) = range.next() else {
                    return Ok(false);
                };
                return Ok(values.fill(
                    &[slot],
                    &[context.make(0, |table| Ok(table.integer(value)))?],
                ));
            }
            (Cursor::Once(is_left), _) => return Ok(std::mem::take(is_left)),
            _ => unreachable!("each cursor is of its step's kind"),
        };
        values.premises.extend(premise);
        Ok(premise.is_some())
    }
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
        Some(Operator::Power) => {
            Some(left.saturating_pow(u32::try_from(right.min(64 + right % 2)).ok()?))
        }
        None => (left.checked_rem(right)? == 0).then(|| left / right),
    }
}
