//! The arguments as they are listed: each an instance, with an earlier argument for each premise.

use disputa_cert_format::internal::{self, narrow};

use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::listing::label::read_step;
use crate::refutation::atoms::{AtomId, InstanceId};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ArgumentId(u32);

impl ArgumentId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Each list has an entry for each argument.
pub struct Arguments<'a> {
    pub position: Position<'a>,
    pub instances: List<InstanceId>,
    pub parts: Lists<ArgumentId>,
    /// The step that justifies it.
    pub won: List<u32>,
    /// Its instances for the atoms that have several, in rising order. No other atom can get two
    /// instances, and any cycle goes through one of these.
    choices: Lists<InstanceId>,
}

impl<'a> Arguments<'a> {
    pub fn read(evidence: &internal::Arguments, position: Position<'a>) -> Checked<Arguments<'a>> {
        let Position {
            residual, budget, ..
        } = position;
        let mut arguments = Arguments {
            position,
            instances: budget.list(),
            parts: budget.lists()?,
            won: budget.list(),
            choices: budget.lists()?,
        };
        let mut instances = evidence.instances.reader();
        let mut parts = evidence.parts.reader();
        let mut won = evidence.won.reader();
        while !instances.is_done() {
            budget.turn()?;
            let instance = residual
                .instance_id(instances.take()?)
                .ok_or_else(|| arguments.bad())?;
            let own =
                budget.take::<Rejection>(&mut parts, residual.instance(instance).premises.len())?;
            let choices = arguments.a1_parts_fit_together(instance, &own)?;
            arguments.choices.push_slice(&choices)?;
            arguments.parts.push(own.iter().copied().map(ArgumentId))?;
            arguments.won.push(read_step(&mut won)?)?;
            arguments.instances.push(instance)?;
        }
        parts.finish()?;
        won.finish()?;
        Ok(arguments)
    }

    /// A1. Each part is an earlier argument whose head is that premise. Within the argument no atom
    /// has two instances, and no part holds the argument's own instance.
    fn a1_parts_fit_together(
        &self,
        instance: InstanceId,
        parts: &[u32],
    ) -> Checked<List<InstanceId>> {
        let Position {
            residual, budget, ..
        } = self.position;
        let mut choices = self.own_choice(instance)?;
        for (&part, &premise) in
            budget.over(parts.iter().zip(residual.instance(instance).premises))?
        {
            let part = ArgumentId(part);
            if part.index() >= self.instances.len() || self.head(part) != premise {
                return Err(self.bad());
            }
            choices = self
                .with_part(instance, &choices, part)?
                .ok_or_else(|| self.bad())?;
        }
        Ok(choices)
    }

    /// Rejects the argument that is being read.
    fn bad(&self) -> Rejection {
        Rejection::BadArgument(self.instances.len())
    }

    /// The choices of an instance with no part yet.
    pub fn own_choice(&self, instance: InstanceId) -> Paid<List<InstanceId>> {
        let Position {
            residual, budget, ..
        } = self.position;
        let has_rivals = residual.instances_of(residual.head(instance)).len() > 1;
        budget.collect(has_rivals.then_some(instance))
    }

    /// Some choices for `instance` together with those of one more part, unless the part holds that
    /// instance, or an atom would get two.
    pub fn with_part(
        &self,
        instance: InstanceId,
        choices: &[InstanceId],
        part: ArgumentId,
    ) -> Paid<Option<List<InstanceId>>> {
        let Position {
            residual, budget, ..
        } = self.position;
        let of_part = &self.choices[part.index()];
        if budget.scan(of_part)?.any(|&choice| choice == instance) {
            return Ok(None);
        }
        // The instances are in the order of their heads, so two for one atom are neighbours.
        let merged = budget.union(choices, of_part)?;
        let clash = budget
            .scan(merged.windows(2))?
            .any(|pair| residual.head(pair[0]) == residual.head(pair[1]));
        Ok((!clash).then_some(merged))
    }

    pub fn ids(
        &self,
    ) -> impl ExactSizeIterator<Item = ArgumentId> + DoubleEndedIterator + Clone + use<> {
        (0..narrow(self.instances.len())).map(ArgumentId)
    }

    pub fn head(&self, argument: ArgumentId) -> AtomId {
        self.position
            .residual
            .head(self.instances[argument.index()])
    }

    /// The guards of its last instance.
    pub fn guards(&self, argument: ArgumentId) -> &[AtomId] {
        self.position
            .residual
            .instance(self.instances[argument.index()])
            .guards
    }
}
