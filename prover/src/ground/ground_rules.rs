//! Rules with no variable, which need no join: each waits for one premise at a time.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, Program, narrow};

use super::deferred::Deferred;
use super::graph::NONE;
use super::store::Store;
use crate::error::Limit;

pub struct GroundRules {
    /// For each rule, how far its body is published, or `NONE` before a pattern has called it.
    reached: Vec<u32>,
    /// The rules that wait for each literal, as linked lists.
    first_waiter: Vec<u32>,
    next_waiter: Vec<u32>,
    /// Scratch space for the body of an instance.
    body: Vec<BodyLiteral>,
}

fn body_of(number: u32, program: &Program) -> &[BodyLiteral] {
    program.body(&program.ground_rules[number as usize])
}

impl GroundRules {
    pub fn new(program: &Program) -> GroundRules {
        let rules = program.ground_rules.len();
        let literals = if rules == 0 {
            0
        } else {
            program.literals.count()
        };
        GroundRules {
            reached: vec![NONE; rules],
            first_waiter: vec![NONE; literals],
            next_waiter: vec![NONE; rules],
            body: Vec::new(),
        }
    }

    /// Starts a rule, unless another pattern has.
    pub fn start(&mut self, number: u32, store: &mut Store) -> Result<(), Limit> {
        if self.reached[number as usize] != NONE {
            return Ok(());
        }
        self.reached[number as usize] = 0;
        if !store.schedule.scope().whole {
            for position in 0..body_of(number, store.program).len() {
                let literal = body_of(number, store.program)[position].literal;
                let predicate = store.program.literals.predicate(literal);
                let arguments = store.program.literals.arguments(literal).to_vec();
                store.demand(predicate, arguments.iter().map(|_| true), &arguments);
            }
        }
        self.advance(number, store)
    }

    /// Goes on with the rules that waited for a literal.
    #[inline]
    pub fn resume(&mut self, literal: LiteralId, store: &mut Store) -> Result<(), Limit> {
        let mut waiter = self
            .first_waiter
            .get(literal.index())
            .copied()
            .unwrap_or(NONE);
        while waiter != NONE {
            let next = self.next_waiter[waiter as usize];
            self.advance(waiter, store)?;
            waiter = next;
        }
        Ok(())
    }

    fn advance(&mut self, number: u32, store: &mut Store) -> Result<(), Limit> {
        let body = body_of(number, store.program);
        let from = self.reached[number as usize] as usize;
        let is_missing =
            |part: &BodyLiteral| !part.negated && !store.derived.is_published(part.literal);
        if let Some(offset) = body[from..].iter().position(is_missing) {
            let missing = body[from + offset].literal.index();
            self.reached[number as usize] = narrow(from + offset);
            self.next_waiter[number as usize] =
                std::mem::replace(&mut self.first_waiter[missing], number);
        } else if store.schedule.scope().whole {
            self.fire(number, store)?;
        } else {
            let head = store.program.ground_rules[number as usize].head;
            let stage = store
                .schedule
                .stage_of(store.program.literals.predicate(head));
            store.deferrals.push(stage, Deferred::GroundRule(number));
        }
        Ok(())
    }

    /// Derives the head, unless a settled literal under `not` is true.
    pub fn fire(&mut self, number: u32, store: &mut Store) -> Result<(), Limit> {
        let program = &*store.program;
        let rule = &program.ground_rules[number as usize];
        let blocks = |part: &BodyLiteral| {
            part.negated
                && store
                    .schedule
                    .is_settled(program.literals.predicate(part.literal))
                && store.derived.is_derived(part.literal)
        };
        if program.body(rule).iter().any(blocks) {
            return Ok(());
        }
        store.derived.derive(rule.head)?;
        let keeps = |literal| store.schedule.keeps(program.literals.predicate(literal));
        if !keeps(rule.head) {
            return Ok(());
        }
        self.body.clear();
        self.body
            .extend(program.body(rule).iter().filter(|part| keeps(part.literal)));
        store.keep(rule.head, &self.body, rule.at)
    }
}
