//! A refutation, told by the rule instances that it uses.

use std::collections::HashSet;

use disputa_cert_format::internal::{
    BadColumn, BodyLiteral, ColumnReader, Guards, LiteralId, Program, Proof, clause,
};

use crate::error::Error;
use crate::explain::attempts::Attempt;
use crate::explain::document::{Section, count};
use crate::explain::record::Record;
use crate::explain::trees::{Branch, Move, Unfolder};
use crate::residual::{Instance, Residual};
use crate::solve::catalogue::Written;

impl Unfolder<'_> {
    pub fn tell_refutation(
        &mut self,
        mut section: Section,
        proof: &Proof,
        subject: Option<LiteralId>,
    ) -> Result<(), Error> {
        let residual = &self.record.residual;
        let is_written = |instance: &Instance| {
            let head = residual.literals.get(instance.head as usize);
            head.is_none_or(|&head| self.record.role(head).is_none())
        };
        let used: Vec<Instance> = premises(proof, residual)
            .into_iter()
            .map(|number| Instance {
                is_choice: false,
                ..residual.instance(number).clone()
            })
            .filter(is_written)
            .collect();
        let mut wanted: HashSet<&Instance> = used.iter().take(self.bounds.rules).collect();
        let falsum = self
            .record
            .report
            .program
            .literals
            .intern(Program::FALSE, &[]);
        let mut involved = Vec::from_iter(subject);
        for attempt in take_written(&mut self.record, &mut wanted, falsum) {
            section.rules.push(self.cite(&attempt));
            involved.extend(attempt.instance().map(|rule| rule.head));
        }
        section
            .rules
            .sort_by(|one, other| (&one.source, one.line).cmp(&(&other.source, other.line)));
        section.remarks.push(format!(
            "A refutation shows it. The certificate's refutations use {}, given what the well-founded model decides.",
            count(used.len(), "rule instance")
        ));
        let mut proved = vec![falsum];
        for [one, other] in clashes(&self.record, &wanted, self.bounds.rules) {
            section.remarks.push(format!(
                "They also use that {} and {} cannot both hold.",
                self.record.text(one),
                self.record.text(other)
            ));
            proved.extend([one, other]);
            involved.extend([one, other]);
        }
        if used.len() > self.bounds.rules {
            section.remarks.push(format!(
                "Those after the first {} are left out: use --full.",
                self.bounds.rules
            ));
        }
        let roots = proved
            .into_iter()
            .filter(|&literal| self.record.verdict(literal).is_true())
            .map(|literal| Branch::Move(None, Move::Prove(literal)))
            .collect();
        self.draw_open(involved);
        self.add_section(section, roots)
    }
}

/// The instances that a checked proof names.
fn premises(proof: &Proof, residual: &Residual) -> Vec<u32> {
    let mut used = Vec::new();
    let mut names = proof.clauses.reader();
    while !names.is_done() {
        read_clause(&mut names, residual, &mut used).expect("the checker has read it");
    }
    used.sort_unstable();
    used.dedup();
    used
}

fn read_clause(
    names: &mut ColumnReader,
    residual: &Residual,
    used: &mut Vec<u32>,
) -> Result<(), BadColumn> {
    let list = |names: &mut ColumnReader| {
        (0..names.take()?)
            .map(|_| names.take())
            .collect::<Result<Vec<u32>, _>>()
    };
    match names.take()? {
        kind @ (clause::BODY | clause::CONDITION | clause::HEAD) => {
            names.take()?;
            used.push(names.take()?);
            if kind == clause::CONDITION {
                names.take()?;
            }
        }
        clause::LOOP => {
            names.take()?;
            let atoms = list(names)?;
            used.extend(atoms.iter().flat_map(|&atom| residual.instances_of(atom)));
            if atoms.iter().any(|&atom| residual.bound(atom).is_some()) {
                list(names)?;
            }
        }
        clause::DERIVED => {
            list(names)?;
            names.take()?;
        }
        clause::FORCED => {
            names.take()?;
            list(names)?;
        }
        clause::ADDED => {
            list(names)?;
            for _ in 0..names.take()? {
                names.take_wide()?;
                list(names)?;
            }
        }
        _ => {
            names.take()?;
            names.take()?;
        }
    }
    Ok(())
}

/// Finds a rule of the sources behind each residual instance that has one, and takes that instance
/// out of `wanted`.
fn take_written(
    record: &mut Record,
    wanted: &mut HashSet<&Instance>,
    falsum: LiteralId,
) -> Vec<Attempt> {
    let mut heads: Vec<u32> = wanted.iter().map(|instance| instance.head).collect();
    heads.sort_unstable();
    heads.dedup();
    let mut found = Vec::new();
    for head in heads {
        let literal = record
            .residual
            .literals
            .get(head as usize)
            .copied()
            .unwrap_or(falsum);
        let attempts = record.instances(literal, usize::MAX, &|record, rule| {
            simplify(record, head, rule).is_some_and(|own| wanted.contains(&own))
        });
        for attempt in attempts {
            let rule = attempt.instance().expect("these are instances");
            if simplify(record, head, rule).is_some_and(|own| wanted.remove(&own)) {
                found.push(attempt);
            }
        }
    }
    found
}

/// What is left of an instance in the residual program, unless the strategy blocks it.
fn simplify(record: &Record, head: u32, rule: &Written) -> Option<Instance> {
    let blocks = |part: &BodyLiteral| {
        if part.negated {
            record.verdict(part.literal).is_true()
        } else {
            record.is_false(part.literal)
        }
    };
    let side = |negated| {
        rule.body
            .iter()
            .filter(|part| part.negated == negated)
            .filter_map(|part| record.residual.atom(part.literal))
            .collect()
    };
    (!rule.body.iter().any(blocks)).then(|| Instance::new(head, side(false), side(true)))
}

/// An instance that has no rule of its own is the ban on a literal together with its complement.
fn clashes(record: &Record, wanted: &HashSet<&Instance>, most: usize) -> Vec<[LiteralId; 2]> {
    if wanted.is_empty() {
        return Vec::new();
    }
    let clash = |&literal: &LiteralId| {
        let other = record
            .guards(literal, &[], Guards::Seminormal)
            .pop()?
            .literal;
        let pair = [literal, other];
        let atoms = pair.iter().filter_map(|&own| record.residual.atom(own));
        let ban = Instance::new(record.residual.count(), atoms.collect(), Vec::new());
        let is_possible = !record.is_false(literal) && !record.is_false(other);
        (literal < other && is_possible && wanted.contains(&ban)).then_some(pair)
    };
    record
        .listing
        .members
        .iter()
        .filter_map(clash)
        .take(most)
        .collect()
}
