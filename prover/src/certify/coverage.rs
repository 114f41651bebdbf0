//! The columns that list the literals, and the patterns for which the list is complete.

use std::borrow::Cow;

use disputa_cert_format::internal::{
    ColumnWriter, Coverage, LiteralId, PredicateId, Program, Role, narrow,
};

use super::table::TableWriter;
use crate::ground::{CallId, Calls, Lists};

/// So many terms are fetched from memory together.
const BATCH: usize = 64;

pub struct CoverageWriter<'a> {
    program: &'a Program,
    calls: &'a Calls,
    patterns_by_call: Lists,
    names: ColumnWriter,
    predicates: ColumnWriter,
    literals: ColumnWriter,
    patterns: ColumnWriter,
    orders: ColumnWriter,
}

impl<'a> CoverageWriter<'a> {
    pub fn new(program: &'a Program, calls: &'a Calls) -> Self {
        let patterns = calls.patterns();
        let tags = (0..patterns.count()).map(|pattern| patterns.tag(pattern));
        CoverageWriter {
            program,
            calls,
            patterns_by_call: Lists::positions(calls.count(), tags),
            names: ColumnWriter::default(),
            predicates: ColumnWriter::default(),
            literals: ColumnWriter::default(),
            patterns: ColumnWriter::default(),
            orders: ColumnWriter::default(),
        }
    }

    /// A plan may name a call that no join ever makes.
    fn has_patterns(&self, call: CallId) -> bool {
        !self.patterns_by_call.of(call.0).is_empty()
    }

    pub fn add_predicate(
        &mut self,
        id: PredicateId,
        listed: impl ExactSizeIterator<Item = LiteralId> + Clone,
        table: &mut TableWriter,
    ) {
        let predicate = self.program.predicate(id);
        let calls = self.calls.of(id);
        let groups = calls.iter().filter(|&&call| self.has_patterns(call));
        let groups = groups.count();
        self.names.push(table.symbol(predicate.name));
        self.predicates.extend([
            predicate.kind as u32,
            narrow(predicate.arity),
            narrow(listed.len()),
            narrow(groups),
        ]);
        for column in 0..predicate.arity {
            let mut terms = listed
                .clone()
                .map(|own| self.program.literals.arguments(own)[column]);
            let (mut batch, mut had_new_terms) = (Vec::new(), false);
            while terms.len() > 0 {
                batch.extend(terms.by_ref().take(BATCH));
                if had_new_terms {
                    table.warm(&batch);
                }
                let before = table.count();
                self.literals
                    .extend(batch.drain(..).map(|term| table.code(term)));
                had_new_terms = (table.count() - before) as usize > BATCH / 8;
            }
        }
        for &call in calls {
            if self.has_patterns(call) {
                self.add_group(call, table);
            }
        }
    }

    fn add_group(&mut self, id: CallId, table: &mut TableWriter) {
        let call = self.calls.get(id);
        let mut patterns = Cow::from(self.patterns_by_call.of(id.0));
        if let Some(Role::Bound(..)) = self.program.predicate(call.predicate()).role() {
            // The checker adds up a group once for all the bounds on it that are neighbours.
            let terms = |&pattern: &u32| {
                self.calls
                    .patterns()
                    .terms(pattern)
                    .iter()
                    .map(|term| term.0)
            };
            patterns
                .to_mut()
                .sort_by(|one, other| terms(one).cmp(terms(other)));
        }
        for &is_ground in call.ground() {
            self.patterns.push(u32::from(is_ground));
        }
        self.patterns.push(narrow(patterns.len()));
        for &pattern in patterns.iter() {
            for &term in self.calls.patterns().terms(pattern) {
                self.patterns.push(table.code(term));
            }
        }
        self.orders.extend(call.orders().iter().copied());
    }

    pub fn finish(self) -> Coverage {
        Coverage {
            names: self.names.finish(),
            predicates: self.predicates.finish(),
            literals: self.literals.finish(),
            patterns: self.patterns.finish(),
            orders: self.orders.finish(),
        }
    }
}
