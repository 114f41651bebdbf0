//! That no argument was left out of the list.

use super::list::{ArgumentId, Arguments};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::budget::map::Map;
use crate::refutation::atoms::InstanceId;
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

/// A2. No argument is listed twice. Every instance, with every choice of listed arguments that
/// meets A1, is listed.
pub fn a2_every_argument_is_listed_once(arguments: &Arguments) -> Checked {
    let Position {
        residual, budget, ..
    } = arguments.position;
    let mut listed = budget.map();
    for id in budget.over(arguments.ids())? {
        let key = (
            arguments.instances[id.index()],
            &arguments.parts[id.index()],
        );
        if !listed.insert(key, ())? {
            return Err(Rejection::BadArgument(id.index()));
        }
    }
    let with_head = |id| (arguments.head(id).index(), id);
    let by_head = budget.grouped(residual.atoms().len(), arguments.ids().map(with_head))?;
    let closure = Closure {
        arguments,
        listed,
        by_head,
    };
    for instance in budget.over(residual.instance_ids())? {
        closure.require_every_choice(instance)?;
    }
    Ok(())
}

struct Closure<'a> {
    arguments: &'a Arguments<'a>,
    listed: Map<(InstanceId, &'a [ArgumentId])>,
    /// For each atom, the listed arguments for it.
    by_head: Lists<ArgumentId>,
}

/// One premise, while a part is sought for it.
struct Frame<'a> {
    /// Those of the instance, and of the parts for the earlier premises.
    choices: List<InstanceId>,
    untried: &'a [ArgumentId],
}

impl Closure<'_> {
    /// Tries each part for each premise in turn, depth first.
    fn require_every_choice(&self, instance: InstanceId) -> Checked {
        let Position {
            residual, budget, ..
        } = self.arguments.position;
        let premises = residual.instance(instance).premises;
        let Some(first) = premises.first() else {
            return self.require_listed(instance, &[]);
        };
        let choices = self.arguments.own_choice(instance)?;
        let mut frames = budget.collect([Frame {
            choices,
            untried: &self.by_head[first.index()],
        }])?;
        // The part that was taken in each frame but the last.
        let mut parts = budget.list();
        while let Some(frame) = frames.last_mut() {
            budget.turn()?;
            let Some(&part) = frame.untried.split_off_first() else {
                frames.pop();
                parts.pop();
                continue;
            };
            let Some(choices) = self.arguments.with_part(instance, &frame.choices, part)? else {
                continue;
            };
            parts.push(part)?;
            if let Some(next) = premises.get(parts.len()) {
                frames.push(Frame {
                    choices,
                    untried: &self.by_head[next.index()],
                })?;
            } else {
                self.require_listed(instance, &parts)?;
                parts.pop();
            }
        }
        Ok(())
    }

    fn require_listed(&self, instance: InstanceId, parts: &[ArgumentId]) -> Checked {
        let position = self.arguments.position;
        if !self.listed.has(&(instance, parts))? {
            return Err(Rejection::MissingArgument(
                position.name(position.residual.head(instance)),
            ));
        }
        Ok(())
    }
}
