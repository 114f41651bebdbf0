//! From the order that the certificate gives for a rule's conditions, to the steps of a join.

use disputa_cert_format::internal::{
    Atom, ColumnReader, Condition, Functor, Operand, Operator, Rule, TermId,
};

use super::arithmetic::Operation;
use super::conditions::Scope;
use super::index::Indexes;
use super::keys::key;
use super::spans::Lives;
use super::steps::{Premise, Slot, Step};
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::listing::patterns::Group;
use crate::rejection::{Checked, Rejection};

pub struct Plan<'a> {
    pub rule: &'a Rule,
    /// For the ground arguments of a pattern.
    pub head: List<Slot>,
    pub steps: List<Step<'a>>,
    pub lives: Lives,
}

pub struct Planner<'a> {
    scope: Scope<'a>,
    indexes: &'a mut Indexes,
    zero: TermId,
    /// Which of the rule's variables have a value by now.
    bound: List<bool>,
}

impl<'a> Planner<'a> {
    pub fn new(scope: Scope<'a>, indexes: &'a mut Indexes, zero: TermId) -> Self {
        Planner {
            scope,
            indexes,
            zero,
            bound: scope.budget.list(),
        }
    }

    /// C2a. An order takes every condition but the `not`s once. Each is ready when its turn comes,
    /// starting from the head's variables in the group's ground places.
    pub fn c2a_order_is_sound<'r>(
        mut self,
        rule: &'r Rule,
        group: &Group,
        orders: &mut ColumnReader,
    ) -> Checked<Plan<'r>> {
        let Scope {
            program, budget, ..
        } = self.scope;
        self.bound = budget.filled(false, rule.variables.len())?;
        let given = |&column: &usize| self.slot(rule.head.arguments[column]);
        let head = budget.collect(group.columns.iter().map(given))?;

        let is_joined = |condition: &Condition| !matches!(condition, Condition::Not(..));
        let mut is_left = budget.collect(rule.body.iter().map(is_joined))?;
        let count = budget.scan(&is_left)?.filter(|&&is_left| is_left).count();
        let (mut steps, order) = (budget.list(), budget.take::<Rejection>(orders, count)?);
        let given = budget.collect(self.bound.iter().copied())?;
        for &position in budget.over(&order)? {
            match is_left.get_mut(position as usize) {
                Some(is_left @ true) => *is_left = false,
                _ => return Err(Rejection::BadOrder(program.texts.locate(rule.at))),
            }
            let condition = &rule.body[position as usize];
            if !condition.is_ready(&self.bound, self.zero) {
                return Err(Rejection::Unbound(program.texts.locate(rule.at)));
            }
            steps.push(self.step(condition)?)?;
        }
        let mut lives = Lives::new(rule, &order, &given, budget)?;
        self.add_indexes(&mut steps, &mut lives)?;
        Ok(Plan {
            rule,
            head,
            steps,
            lives,
        })
    }

    /// A premise whose arguments are all known needs none: the table of literals serves.
    fn add_indexes(&mut self, mut steps: &mut [Step], lives: &mut Lives) -> Paid {
        let budget = self.scope.budget;
        for number in budget.over(0..steps.len())? {
            if let Some(Step::Premise(premise)) = steps.split_off_first_mut()
                && budget.scan(&premise.known)?.any(Option::is_none)
            {
                let is_known = |operand| lives.is_known_at(operand, number);
                let key = key(&premise.slots, steps, is_known, budget)?;
                lives.add_uses(number, &key.operands)?;
                let index = self
                    .indexes
                    .of_members(premise.predicate, key.places, self.scope)?;
                premise.index = Some((index, key.operands));
            }
        }
        Ok(())
    }

    fn is_known(&self, operand: Operand) -> bool {
        operand.is_known(&self.bound)
    }

    /// The slot for an operand, which from then on is known.
    fn slot(&mut self, operand: Operand) -> Slot {
        match operand {
            Operand::Variable(variable) if !self.is_known(operand) => {
                self.bound[variable.index()] = true;
                Slot::Bind(variable)
            }
            _ => Slot::Test(operand),
        }
    }

    fn slots(&mut self, operands: &[Operand]) -> Paid<List<Slot>> {
        let budget = self.scope.budget;
        budget.collect(operands.iter().map(|&operand| self.slot(operand)))
    }

    /// The condition is ready.
    fn step<'r>(&mut self, condition: &'r Condition) -> Paid<Step<'r>> {
        Ok(match *condition {
            Condition::Holds(ref atom) => Step::Premise(self.premise(atom)?),
            // Only `=` is ready with a side unknown.
            Condition::Compare(left, _, right) if !self.is_known(left) => {
                Step::Copy(self.slot(left), right)
            }
            Condition::Compare(left, _, right) if !self.is_known(right) => {
                Step::Copy(self.slot(right), left)
            }
            Condition::Compare(left, comparison, right) => Step::Compare(left, comparison, right),
            Condition::Compound(whole, functor, ref parts) => {
                self.compound(Operand::Variable(whole), functor, parts)?
            }
            Condition::Compute(result, operator, left, right) => {
                self.compute(Operand::Variable(result), operator, left, right)
            }
            Condition::Interval(member, low, high) => {
                Step::Interval(self.slot(Operand::Variable(member)), low, high)
            }
            Condition::Call(result, builtin, ref arguments) => {
                Step::Call(self.slot(Operand::Variable(result)), builtin, arguments)
            }
            Condition::Text(holds, test, text, part) => Step::Text(holds, test, [text, part]),
            Condition::Not(..) => unreachable!("`not` is never ready"),
        })
    }

    fn premise(&mut self, atom: &Atom) -> Paid<Premise> {
        let if_known = |&operand: &Operand| self.is_known(operand).then_some(operand);
        let known = self
            .scope
            .budget
            .collect(atom.arguments.iter().map(if_known))?;
        let slots = self.slots(&atom.arguments)?;
        Ok(Premise {
            predicate: atom.predicate,
            known,
            index: None,
            slots,
        })
    }

    fn compound<'r>(
        &mut self,
        whole: Operand,
        functor: Functor,
        parts: &'r [Operand],
    ) -> Paid<Step<'r>> {
        let is_split = self.is_known(whole);
        // Where the term is built these only test, and pay for the look that `is_ready` took.
        let slots = self.slots(parts)?;
        Ok(match is_split {
            true => Step::Split(slots, functor, whole),
            false => Step::Build(self.slot(whole), functor, parts),
        })
    }

    /// `result = left operator right`. Where an operand is unknown, it is solved for.
    fn compute<'r>(
        &mut self,
        result: Operand,
        operator: Operator,
        left: Operand,
        right: Operand,
    ) -> Step<'r> {
        let add = Operation::Written(Operator::Add);
        let subtract = Operation::Written(Operator::Subtract);
        let negate = Operation::Written(Operator::Negate);
        let divide = Operation::ExactQuotient;
        match (self.is_known(left), operator, self.is_known(right)) {
            (true, _, true) => {
                Step::Compute(self.slot(result), Operation::Written(operator), left, right)
            }
            (false, Operator::Add, true) => Step::Compute(self.slot(left), subtract, result, right),
            (true, Operator::Add, false) => Step::Compute(self.slot(right), subtract, result, left),
            (false, Operator::Subtract, true) => Step::Compute(self.slot(left), add, result, right),
            (true, Operator::Subtract, false) => {
                Step::Compute(self.slot(right), subtract, left, result)
            }
            (false, Operator::Multiply, true) => {
                Step::Compute(self.slot(left), divide, result, right)
            }
            (true, Operator::Multiply, false) => {
                Step::Compute(self.slot(right), divide, result, left)
            }
            (false, Operator::Negate, false) => {
                Step::Compute(self.slot(left), negate, result, result)
            }
            _ => unreachable!("nothing else is ready"),
        }
    }
}
