//! Under `o-semantics`: which assumptions were added to the well-founded model, and why each of the others was not.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Assumptions, Column};

use crate::error::Error;
use crate::explain::document::{Section, count, list};
use crate::explain::request::View;
use crate::explain::trees::Unfolder;
use crate::residual::{Residual, Set, members};
use crate::solve::assumptions::Assumed;

pub fn set_of(column: &Column, residual: &Residual) -> Set {
    residual.set(column.to_vec().unwrap_or_default())
}

/// The assumptions of a consistent set that one derivation of an atom uses.
fn used_for(atom: u32, assumed: &Set, model: &Assumed, residual: &Residual) -> Vec<u32> {
    let sources = residual.derivations(|instance| !instance.is_blocked(&model.possible, assumed));
    let (mut used, mut seen, mut stack) = (residual.set([]), residual.set([]), vec![atom]);
    while let Some(atom) = stack.pop() {
        if !std::mem::replace(&mut seen[atom as usize], true) {
            let instance = residual.instance(sources[atom as usize]);
            instance
                .guards
                .iter()
                .for_each(|&guard| used[guard as usize] = true);
            stack.extend(&instance.premises);
        }
    }
    members(&used, true).collect()
}

impl Unfolder<'_> {
    /// Lays the model over the well-founded one. Returns the sections that say how it was reached.
    pub fn assume(&mut self, evidence: &Assumptions) -> Vec<Section> {
        let (record, residual) = (&self.record, &self.record.residual);
        let candidates = set_of(&evidence.candidates, residual);
        let assumed = &record.assumed;
        let model = Assumed::new(residual, assumed).expect("the checker has found this model");
        let name = |atom: u32| record.text(residual.literals[atom as usize]);
        let assumptions = |atoms: Vec<u32>, limit| {
            list(
                atoms.into_iter().map(|atom| format!("not {}", name(atom))),
                limit,
            )
        };

        // With a query, what it depends on comes first.
        let asked = record
            .program()
            .side_queries
            .iter()
            .chain(&record.program().queries)
            .filter_map(|query| residual.atom(query.literal?));
        let cone = residual.cone(asked);
        let sorted = |value| {
            let mut atoms: Vec<u32> = members(assumed, value).collect();
            record
                .report
                .sort(&mut atoms, |&atom| residual.literals[atom as usize]);
            atoms.sort_by_key(|&atom| !cone[atom as usize]);
            atoms
        };
        let (added, others) = (sorted(true), sorted(false));
        let summary = match added.len() {
            0 => "None: the model is the well-founded one.".into(),
            _ => format!(
                "{}. No consistent set of assumptions refutes any of them.",
                assumptions(added, self.bounds.rules)
            ),
        };
        let refuters = evidence.refuters.iter().map(|set| set_of(set, residual));
        let refuters: Vec<(Set, Assumed)> = refuters
            .filter_map(|set| Assumed::new(residual, &set).map(|model| (set, model)))
            .collect();
        let reason = |&atom: &u32| {
            let refuter = refuters.iter().find(|(_, model)| model.held[atom as usize]);
            let why = match (refuter, Assumed::new(residual, &residual.set([atom]))) {
                _ if candidates[atom as usize] => "is untenable: every sustainable set that holds it is, once it is maximal, refuted or contradicted by all the maximal sets together".into(),
                (Some((set, model)), _) => {
                    let used = assumptions(used_for(atom, set, model, residual), self.bounds.rules);
                    format!("is refuted: to assume {used} is consistent, and makes {} true", name(atom))
                }
                (None, Some(_)) => format!("is inconsistent: to assume it makes {} true", name(atom)),
                (None, None) => "is inconsistent: to assume it leads to a contradiction".into(),
            };
            format!("not {} {why}.", name(atom))
        };
        let mut reasons: Vec<String> = others.iter().take(self.bounds.rules).map(reason).collect();
        reasons.extend(
            others
                .len()
                .checked_sub(self.bounds.rules)
                .filter(|&left| left > 0)
                .map(|left| format!("{} left out: use --full.", count(left, "other"))),
        );
        let section = |title: &str, remarks| Section {
            title: title.into(),
            remarks,
            ..Section::default()
        };
        let mut sections = vec![section(
            "Assumptions added to the well-founded model",
            vec![summary],
        )];
        sections.extend(
            (!reasons.is_empty()).then(|| section("Assumptions that were not added", reasons)),
        );

        let is_false: Set = assumed
            .iter()
            .zip(&model.possible)
            .map(|(assumed, possible)| *assumed || !possible)
            .collect();
        self.record.suppose(&is_false);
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
            .filter(|&l| record.verdict(l) == Verdict::Both)
            .filter(clashes)
            .collect();
        record.report.sort(&mut literals, |&literal| literal);
        let remarks = vec![format!(
            "The well-founded model holds {}.",
            list(literals.iter().map(|&l| record.text(l)), self.bounds.rules)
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
