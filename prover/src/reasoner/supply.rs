//! What one request is supplied with: a dataset's rows, the sources' facts, and the plans so far.

use std::sync::PoisonError;

use disputa_cert_format::internal::{Numbers, PredicateId, Program, TermId};

use super::facts::Facts;
use super::slice::Slice;
use crate::dataset::Session;
use crate::error::Error;
use crate::ground::{Reach, Supply, Wanted};

pub struct Supplies<'a> {
    pub whole: &'a Program,
    pub facts: &'a Facts,
    pub slice: &'a Slice,
    pub session: Option<&'a Session<'a>>,
    pub numbers: Numbers,
}

impl Supplies<'_> {
    fn original(&self, predicate: PredicateId) -> Option<PredicateId> {
        *self.slice.originals.get(predicate.index())?
    }
}

impl Supply for Supplies<'_> {
    fn reach(&self, predicate: PredicateId) -> Option<Reach<'_>> {
        match self.facts.count(self.original(predicate)?) {
            0 => self.session?.reach(predicate),
            count => Some(Reach::Freely(count)),
        }
    }

    fn fetch(&self, wanted: Wanted, program: &mut Program) -> Result<Vec<Vec<TermId>>, Error> {
        let predicate = self.original(wanted.predicate).expect("it is supplied");
        match self.session.filter(|_| self.facts.count(predicate) == 0) {
            Some(session) => session.fetch(wanted, program),
            None => Ok(self.facts.fetch(
                Wanted {
                    predicate,
                    ..wanted
                },
                self.whole,
                &mut program.terms,
            )),
        }
    }

    fn order(&self, rule: usize, ground: &[bool], plan: &mut dyn FnMut() -> Vec<u32>) -> Vec<u32> {
        let (orders, call) = (&self.slice.orders, (rule, ground.to_vec(), self.numbers));
        if let Some(order) = orders
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&call)
        {
            return order.clone();
        }
        let order = plan();
        orders
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(call, order.clone());
        order
    }
}
