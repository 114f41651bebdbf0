//! Joins that are put off, each as a frame: a plan's number, one more number, and the registers.

use std::rc::Rc;

use disputa_cert_format::internal::{TermId, narrow};

use super::bindings::Bindings;
use super::plan::Plan;
use super::scope::Scope;
use crate::error::Limit;

/// A frame is named by where it starts, so a later one has a greater name.
#[derive(Default)]
pub struct Frames {
    plans: Vec<Rc<Plan>>,
    words: Vec<TermId>,
}

impl Frames {
    /// Plans must be added in the order of their numbers.
    pub fn add_plan(&mut self, plan: Plan) -> Rc<Plan> {
        let plan = Rc::new(plan);
        self.plans.push(plan.clone());
        plan
    }

    /// The name that the next frame will have.
    #[inline]
    pub fn next(&self) -> u32 {
        narrow(self.words.len())
    }

    /// The `mark` is the step at which to go on, or the head of an instance.
    #[inline]
    pub fn save(
        &mut self,
        plan: &Plan,
        mark: u32,
        bindings: &Bindings,
        scope: &Scope,
    ) -> Result<u32, Limit> {
        let frame = self.next();
        self.words.extend([TermId(plan.number), TermId(mark)]);
        self.words.extend_from_slice(bindings.values());
        scope.check_size(self.words.len())?;
        Ok(frame)
    }

    /// Returns the plan and the mark.
    #[inline]
    pub fn restore(&self, frame: u32, bindings: &mut Bindings) -> (Rc<Plan>, u32) {
        let words = &self.words[frame as usize..];
        let plan = self.plans[words[0].0 as usize].clone();
        bindings.load(&words[2..2 + plan.registers.len()]);
        (plan, words[1].0)
    }
}
