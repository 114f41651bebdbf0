//! The facts that come with one request.

use std::ops::Range;

use super::builder::{Builder, invalid};
use crate::language::display::brief;
use crate::language::ids::LiteralId;
use crate::language::input_error::Fault;
use crate::language::number::Numbers;

impl Builder<'_> {
    /// F2e. Each fact of the settings is a ground literal of a predicate that `#input` names. No
    /// such predicate has a rule, or is a table. A theory has no such facts.
    pub fn f2e_facts_are_inputs(&mut self, spans: &[Range<u32>]) -> Result<(), Fault> {
        let program = &self.program;
        let heads = program
            .rules
            .iter()
            .map(|rule| (rule.head.predicate, rule.at));
        let ground = program
            .ground_rules
            .iter()
            .map(|rule| (program.literals.predicate(rule.head), rule.at));
        let tables = program
            .tables
            .iter()
            .map(|table| (table.predicate, table.span.start));
        let rows = program
            .sections
            .iter()
            .map(|rows| (rows.predicate, rows.span.start));
        let mut others = heads.chain(ground).chain(tables).chain(rows);
        if let Some((id, at)) = others.find(|&(id, _)| program.predicate(id).is_input) {
            let message = format!(
                "{} is an #input, so it can be no table and have no rule",
                brief(program.signature(id), 100)
            );
            return Err(invalid(
                &(at..at + 1),
                message,
                "give the input a name of its own",
            ));
        }

        if let Some(span) = spans.first().filter(|_| !program.format.is_program()) {
            let message = "only a program takes the facts of a request";
            return Err(invalid(span, message, "put the fact in a source"));
        }

        let before = self.marks.numbers;
        for span in spans {
            let fact = self.fact(span)?;
            let id = self.program.literals.predicate(fact);
            if !self.program.predicate(id).is_input {
                let signature = brief(self.program.signature(id), 100);
                let message = format!("{signature} is no input, so a request cannot add to it");
                return Err(invalid(
                    span,
                    message,
                    "give only facts of what the sources declare with #input",
                ));
            }
            self.program.add(fact, [], span.start);
            self.program.given.push(fact);
        }
        // A request may bring decimals, but not change what `/` does to whole numbers.
        self.marks.numbers = before.max(self.marks.numbers.min(Numbers::Mixed));
        Ok(())
    }

    pub fn fact(&mut self, span: &Range<u32>) -> Result<LiteralId, Fault> {
        let query = self.program_query(span.clone())?;
        let remedy = "write one literal with no variable and no `not`";
        query
            .literal
            .filter(|_| !query.negated)
            .ok_or_else(|| invalid(span, "this is not a fact", remedy))
    }
}
