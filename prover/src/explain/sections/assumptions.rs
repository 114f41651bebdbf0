//! Under `o-semantics`: which assumptions were added to the well-founded model, and why each of the
//! others was not.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Assumptions, Column};

use crate::error::Error;
use crate::explain::document::{Section, count, list};
use crate::explain::record::Record;
use crate::explain::request::View;
use crate::explain::trees::Unfolder;
use crate::residual::{Residual, Set, members};
use crate::solve::Assumed;

pub fn set_of(column: &Column, residual: &Residual) -> Set {
    residual.set(column.to_vec().unwrap_or_default())
}

/// The assumptions of a consistent set that one derivation of an atom uses.
fn used_for(atom: u32, assumed: &Set, model: &Assumed, residual: &Residual) -> Vec<u32> {
    let sources = residual.derivations(|instance| !instance.is_blocked(&model.possible, assumed));
    let mut used = residual.set([]);
    let mut seen = residual.set([]);
    let mut stack = vec![atom];
    while let Some(atom) = stack.pop() {
        if !std::mem::replace(&mut seen[atom as usize], true) {
            let instance = residual.instance(sources[atom as usize]);
            for &guard in &instance.guards {
                used[guard as usize] = true;
            }
            stack.extend(&instance.premises);
        }
    }
    members(&used, true).collect()
}

/// The evidence, as it is needed to say why an assumption was added, or was not.
struct Reasons<'a> {
    record: &'a Record,
    candidates: Set,
    /// Consistent sets, each with its model.
    refuters: Vec<(Set, Assumed)>,
    /// How many assumptions are named in one place.
    limit: usize,
}

impl<'a> Reasons<'a> {
    fn new(evidence: &Assumptions, record: &'a Record, limit: usize) -> Reasons<'a> {
        let residual = &record.residual;
        let refuters = evidence.refuters.iter().map(|set| set_of(set, residual));
        let with_model = |set: Set| Assumed::new(residual, &set).map(|model| (set, model));
        Reasons {
            record,
            candidates: set_of(&evidence.candidates, residual),
            refuters: refuters.filter_map(with_model).collect(),
            limit,
        }
    }

    fn name(&self, atom: u32) -> String {
        self.record
            .text(self.record.residual.literals[atom as usize])
    }

    fn assumptions(&self, atoms: &[u32]) -> String {
        list(
            atoms.iter().map(|&atom| format!("not {}", self.name(atom))),
            self.limit,
        )
    }

    /// The atoms that are assumed false, or the others. What a query depends on comes first.
    fn sorted(&self, is_assumed: bool) -> Vec<u32> {
        let Record {
            residual,
            report,
            assumed,
            ..
        } = self.record;
        let queries = report
            .program
            .side_queries
            .iter()
            .chain(&report.program.queries);
        let cone = residual.cone(queries.filter_map(|query| residual.atom(query.literal?)));
        let mut atoms: Vec<u32> = members(assumed, is_assumed).collect();
        report.sort(&mut atoms, |&atom| residual.literals[atom as usize]);
        atoms.sort_by_key(|&atom| !cone[atom as usize]);
        atoms
    }

    fn added(&self) -> Section {
        let summary = match &self.sorted(true)[..] {
            [] => "None: the model is the well-founded one.".into(),
            added => format!(
                "{}. No consistent set of assumptions refutes any of them.",
                self.assumptions(added)
            ),
        };
        Section {
            title: "Assumptions added to the well-founded model".into(),
            remarks: vec![summary],
            ..Section::default()
        }
    }

    fn not_added(&self) -> Option<Section> {
        let others = self.sorted(false);
        let remark = |&atom: &u32| format!("not {} {}.", self.name(atom), self.fault(atom));
        let mut remarks: Vec<String> = others.iter().take(self.limit).map(remark).collect();
        if others.len() > self.limit {
            let left_out = count(others.len() - self.limit, "other");
            remarks.push(format!("{left_out} left out: use --full."));
        }
        (!remarks.is_empty()).then(|| Section {
            title: "Assumptions that were not added".into(),
            remarks,
            ..Section::default()
        })
    }

    fn fault(&self, atom: u32) -> String {
        let residual = &self.record.residual;
        let name = self.name(atom);
        if self.candidates[atom as usize] {
            return "is untenable: every sustainable set that holds it is, once it is maximal, \
                    refuted or contradicted by all the maximal sets together"
                .into();
        }
        if let Some((set, model)) = self
            .refuters
            .iter()
            .find(|(_, model)| model.held[atom as usize])
        {
            let used = self.assumptions(&used_for(atom, set, model, residual));
            return format!("is refuted: to assume {used} is consistent, and makes {name} true");
        }
        match Assumed::new(residual, &residual.set([atom])) {
            Some(_) => format!("is inconsistent: to assume it makes {name} true"),
            None => "is inconsistent: to assume it leads to a contradiction".into(),
        }
    }
}

impl Unfolder<'_> {
    /// Lays the model over the well-founded one. Returns the sections that say how it was reached.
    pub fn assume(&mut self, evidence: &Assumptions) -> Vec<Section> {
        let reasons = Reasons::new(evidence, &self.record, self.bounds.rules);
        let sections = [reasons.added()]
            .into_iter()
            .chain(reasons.not_added())
            .collect();

        let Record {
            residual, assumed, ..
        } = &self.record;
        let model = Assumed::new(residual, assumed).expect("the checker has found this model");
        let is_false = assumed
            .iter()
            .zip(&model.possible)
            .map(|(assumed, possible)| *assumed || !possible);
        self.record.suppose(&is_false.collect());
        sections
    }

    pub fn tell_contradiction(&mut self) -> Result<(), Error> {
        let record = &self.record;
        let clashes = |&literal: &_| {
            record
                .guards(literal, &[], record.falsity())
                .iter()
                .any(|guard| record.verdict(guard.literal).is_true())
        };
        let mut literals: Vec<_> = record
            .listing
            .members
            .iter()
            .copied()
            .filter(|&literal| record.verdict(literal) == Verdict::Both)
            .filter(clashes)
            .collect();
        record.report.sort(&mut literals, |&literal| literal);
        let remarks = vec![format!(
            "The well-founded model holds {}.",
            list(
                literals.iter().map(|&literal| record.text(literal)),
                self.bounds.rules
            )
        )];
        self.add_section(
            Section {
                title: "The program is contradictory, and has no model".into(),
                remarks,
                ..Section::default()
            },
            Vec::new(),
        )?;
        if self.request.view == View::Graph {
            self.draw(literals.clone(), false);
        }
        for literal in literals.into_iter().take(self.bounds.sections) {
            let (section, mut roots) = self.about(literal, false);
            roots.truncate(1);
            self.add_section(
                Section {
                    is_part: true,
                    ..section
                },
                roots,
            )?;
        }
        Ok(())
    }
}
