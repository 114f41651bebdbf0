//! The semantics with several models: a model, a support, the cases of a skeptical proof, or a refutation.

use std::collections::HashSet;

use disputa_cert_format::internal::{
    Answer, Claim, Column, Family, LiteralId, Meaning, Outcome, Program, Proof, Query, Rest, clause,
};
use disputa_cert_format::{Format, Verdict};

use super::View;
use super::assumptions::set_of;
use super::document::{Section, count, list};
use super::unfold::{Branch, Move, Unfolder};
use crate::error::Error;
use crate::residual::{Instance, Residual, Set, members};
use crate::solve::catalogue::Written;

fn gamma(set: &Set, residual: &Residual) -> Set {
    residual.derive(|instance| !instance.guards.iter().any(|&guard| set[guard as usize]))
}

fn outside(set: &Set) -> Set {
    set.iter().map(|inside| !inside).collect()
}

/// The instances that a checked proof names.
fn premises(proof: &Proof, residual: &Residual) -> Vec<u32> {
    let numbers = proof.clauses.to_vec().unwrap_or_default();
    let mut used = Vec::new();
    let mut at = 0;
    while let Some(&kind) = numbers.get(at) {
        let first = numbers[at + 1] as usize;
        let second = numbers[at + 2];
        match kind {
            clause::BODY | clause::CONDITION | clause::HEAD => used.push(second),
            clause::LOOP => used.extend(
                numbers[at + 3..][..second as usize]
                    .iter()
                    .flat_map(|&atom| residual.instances_of(atom)),
            ),
            _ => {}
        }
        at += 3 + match kind {
            clause::CONDITION => 1,
            clause::LOOP => second as usize,
            clause::DERIVED => first,
            _ => 0,
        };
    }
    used.sort_unstable();
    used.dedup();
    used
}

impl Unfolder<'_> {
    /// What the reader calls a model here.
    fn noun(&self) -> String {
        let noun = if self.record.program().format == Format::Lp {
            "model"
        } else {
            "extension"
        };
        match (self.record.program().format, self.record.meaning()) {
            (Format::Theory, _) => noun.into(),
            (_, Meaning::Models(Family::Disputation)) => format!("preferred {noun}"),
            _ => format!("{} {noun}", self.record.report.statement.settings.semantics),
        }
    }

    fn names(&self, atoms: impl Iterator<Item = u32>, prefix: &str) -> String {
        let mut literals: Vec<LiteralId> = atoms
            .map(|atom| self.record.residual.literals[atom as usize])
            .collect();
        literals.retain(|&literal| {
            self.record.program().format != Format::Theory
                || self.record.program().shows(self.record.predicate(literal))
        });
        self.record.report.sort(&mut literals, |&literal| literal);
        let names = list(
            literals
                .iter()
                .map(|&literal| format!("{prefix}{}", self.record.text(literal))),
            self.bounds.rules,
        );
        if names.is_empty() {
            "nothing".into()
        } else {
            names
        }
    }

    fn enter(&mut self, is_false: Option<Set>) {
        self.forget();
        match is_false {
            Some(is_false) => self.record.suppose(&is_false),
            None => self.record.suppose_nothing(),
        }
    }

    /// Returns what it says of the literals that the well-founded model leaves open.
    fn enter_model(&mut self, held: &Set) -> String {
        let possible = gamma(held, &self.record.residual);
        self.enter(Some(outside(&possible)));
        let open = members(&possible, true).filter(|&atom| !held[atom as usize]);
        let open = open
            .clone()
            .next()
            .map(|_| format!(", and leaves {} undefined", self.names(open, "")))
            .unwrap_or_default();
        format!(
            "Beyond what the well-founded model decides, it makes {} true{open}.",
            self.names(members(held, true), "")
        )
    }

    /// Returns what the support stands for: its arguments in a framework, and its assumptions in a program.
    fn enter_support(&mut self, column: &Column) -> String {
        let residual = &self.record.residual;
        let assumed = set_of(column, residual);
        let held = gamma(&outside(&assumed), residual);
        self.enter(Some(outside(&gamma(&held, residual))));
        match self.record.program().format {
            Format::Lp => format!("assume {}", self.names(members(&assumed, true), "not ")),
            _ => format!(
                "accept {}",
                self.names(
                    members(&held, true).filter(|&a| self
                        .record
                        .program()
                        .is_compared(self.record.residual.literals[a as usize])),
                    ""
                )
            ),
        }
    }

    pub fn tell_models(&mut self, rest: &Rest, asked: &[Query]) -> Result<(), Error> {
        match (rest, self.record.report.outcome.clone()) {
            (Rest::Queries { claims, proof, .. }, Outcome::Answers(answers)) => {
                let shown = self.bounds.sections.max(asked.len());
                let chosen = self.choose(&answers, asked)?;
                self.note_verdicts_left_out(chosen.len().saturating_sub(shown));
                if self.request.view == View::Graph && asked.len() > 1 {
                    let note = "The graph is that of the first query, since each has a model of its own. Ask for another alone to see its graph.";
                    self.document.notes.push(note.into());
                }
                for place in chosen.into_iter().take(shown) {
                    self.tell_claim(&answers[place], &claims[place], proof)?;
                }
                Ok(())
            }
            (
                Rest::Models {
                    proof, exhaustive, ..
                },
                _,
            ) => self.tell_list(*exhaustive, proof, asked),
            _ => unreachable!("the checker has matched the evidence with the statement"),
        }
    }

    /// The places of the answers to some queries, or with no query, of all the answers.
    fn choose(&self, answers: &[Answer], asked: &[Query]) -> Result<Vec<usize>, Error> {
        if asked.is_empty() {
            return Ok((0..answers.len()).collect());
        }
        let mut chosen = Vec::new();
        for query in asked {
            let before = chosen.len();
            chosen.extend((0..answers.len()).filter(|&place| {
                query.literal == Some(answers[place].literal)
                    && query.negated == answers[place].negated
            }));
            if chosen.len() == before {
                return Err(self.undecided(query));
            }
        }
        Ok(chosen)
    }

    fn tell_list(&mut self, exhaustive: bool, proof: &Proof, asked: &[Query]) -> Result<(), Error> {
        let models = self.record.report.sorted_models().1;
        let number = self.request.model.unwrap_or(1);
        let noun = self.noun();
        let total = models.len();
        let values = number.checked_sub(1).and_then(|at| models.get(at));
        let Some(values) = values else {
            if self.request.model.is_some() || !exhaustive {
                return Err(Error::Usage(format!(
                    "there is no model {number}: the certificate lists {}",
                    count(total, "model")
                )));
            }
            let section = Section {
                title: format!("There is no {noun}"),
                verdict: Some(Verdict::Vacuous),
                ..Section::default()
            };
            return self.tell_refutation(section, proof, None);
        };
        let held: Set = values
            .iter()
            .map(|&value| value == Verdict::True)
            .chain([false])
            .collect();
        let others = if exhaustive {
            "and proves that there is no other"
        } else {
            "and there may be others"
        };
        let advice = if total > 1 {
            " Use --model to see another."
        } else {
            ""
        };
        let remarks = vec![
            format!(
                "The certificate lists {}, {others}.{advice}",
                count(total, &noun)
            ),
            self.enter_model(&held),
        ];
        self.add_section(
            Section {
                title: format!("Model {number} of {total}"),
                remarks,
                ..Section::default()
            },
            Vec::new(),
        )?;
        self.tell_queries(asked, true)
    }

    fn tell_claim(
        &mut self,
        &Answer {
            literal,
            negated,
            verdict,
            ..
        }: &Answer,
        claim: &Claim,
        proof: &Proof,
    ) -> Result<(), Error> {
        let noun = self.noun();
        let credulous = self.record.report.statement.settings.credulous;
        let subject = format!(
            "{}{}",
            if negated { "not " } else { "" },
            self.record.text(literal)
        );
        let title = match (verdict, credulous) {
            (Verdict::Vacuous, _) => format!("{subject}: vacuous, as there is no {noun}"),
            (Verdict::Yes, true) => format!("{subject}: yes, it holds in some {noun}"),
            (Verdict::Yes, false) => format!("{subject}: yes, it holds in every {noun}"),
            (_, true) => format!("{subject}: no, it holds in no {noun}"),
            (_, false) => format!("{subject}: no, it fails in some {noun}"),
        };
        let wording = self
            .wording(&self.record.goal(literal))
            .filter(|_| !negated);
        let mut section = Section {
            title,
            wording,
            verdict: Some(verdict),
            ..Section::default()
        };
        self.enter(None);
        let remark = match claim {
            Claim::Refuted(_) if verdict == Verdict::Vacuous => {
                return self.tell_refutation(section, proof, None);
            }
            Claim::Model(column) => {
                format!(
                    "Here is such a {noun}. {}",
                    self.enter_model(&set_of(column, &self.record.residual))
                )
            }
            Claim::Support(column) if credulous => {
                format!(
                    "To {} is admissible: it answers every attack on itself.",
                    self.enter_support(column)
                )
            }
            Claim::Support(column) => {
                format!(
                    "To {} is admissible, so some {noun} does. A refutation shows that {subject} holds in none that does.",
                    self.enter_support(column)
                )
            }
            Claim::Refuted(sets) if self.record.residual.atom(literal).is_some() => {
                return match self.record.meaning() {
                    _ if credulous => self.tell_refutation(section, proof, Some(literal)),
                    _ if self.record.program().format == Format::Theory && !negated => {
                        self.tell_arguments(section, literal)
                    }
                    Meaning::Models(Family::Preferred | Family::Disputation)
                        if self.record.program().format != Format::Theory =>
                    {
                        self.tell_cases(section, sets, literal, negated)
                    }
                    _ => self.tell_refutation(section, proof, Some(literal)),
                };
            }
            _ if self.record.residual.atom(literal).is_some() => {
                "The well-founded model is the least complete one, and leaves it undefined.".into()
            }
            _ => format!("The well-founded model decides it, and every {noun} agrees with that."),
        };
        let (inner, roots) = self.about(literal, negated);
        section.remarks = [remark].into_iter().chain(inner.remarks).collect();
        self.draw_once(vec![literal]);
        self.add_section(section, roots)
    }

    /// The graph of the first query, or of its first case.
    fn draw_once(&mut self, literals: Vec<LiteralId>) {
        if self.request.view == View::Graph && self.document.graph.is_none() {
            self.draw(literals, false);
        }
    }

    /// A refutation is about every model at once, so its graph has no model to take labels from.
    fn draw_open(&mut self, literals: Vec<LiteralId>) {
        if self.request.view == View::Graph && self.document.graph.is_none() {
            let note = "The labels show what is settled before any case is taken. The refutation is about what is UNDEC.";
            self.document.notes.push(note.into());
        }
        self.draw_once(literals);
    }

    fn tell_cases(
        &mut self,
        mut section: Section,
        supports: &[Column],
        literal: LiteralId,
        negated: bool,
    ) -> Result<(), Error> {
        let noun = self.noun();
        let cases = count(supports.len(), "case");
        section.remarks.push(format!("The proof is by {cases}. In each it holds, and a refutation shows that every {noun} falls under one of them or holds it anyway."));
        section
            .remarks
            .extend((supports.len() > self.bounds.sections).then(|| {
                format!(
                    "The cases after the first {} are left out: use --full.",
                    self.bounds.sections
                )
            }));
        self.add_section(section, Vec::new())?;
        for (support, number) in supports.iter().take(self.bounds.sections).zip(1..) {
            let title = format!("Case {number}: {}", self.enter_support(support));
            self.draw_once(vec![literal]);
            let (_, roots) = self.about(literal, negated);
            self.add_section(
                Section {
                    title,
                    is_part: true,
                    ..Section::default()
                },
                roots,
            )?;
        }
        Ok(())
    }

    /// In a theory, the cases are the arguments for the claim.
    fn tell_arguments(&mut self, mut section: Section, claim: LiteralId) -> Result<(), Error> {
        let cases = self.record.instances(claim, usize::MAX, &|record, rule| {
            !record.is_false(rule.body[0].literal)
        });
        let total = count(cases.len(), "case");
        section.remarks.push(format!("The proof is by {total}, one for each of its arguments. A refutation shows that every set with no conflict can take one of them."));
        self.draw_open(vec![claim]);
        self.add_section(section, Vec::new())?;
        for (case, number) in cases.iter().take(self.bounds.sections).zip(1..) {
            let argument = case.instance().map_or(claim, |rule| rule.body[0].literal);
            let claimed = self.record.text(claim);
            let mut rule = self.cite(case);
            rule.text = format!("claims({},{claimed}).", self.record.text(argument));
            let title = format!(
                "Case {number}: the argument {} is accepted",
                self.record.text(argument)
            );
            self.add_section(
                Section {
                    title,
                    is_part: true,
                    rules: vec![rule],
                    ..Section::default()
                },
                Vec::new(),
            )?;
        }
        Ok(())
    }

    fn tell_refutation(
        &mut self,
        mut section: Section,
        proof: &Proof,
        subject: Option<LiteralId>,
    ) -> Result<(), Error> {
        let residual = &self.record.residual;
        let used: Vec<Instance> = premises(proof, residual)
            .into_iter()
            .map(|number| residual.instance(number).clone())
            .collect();
        let mut wanted: HashSet<&Instance> = used.iter().take(self.bounds.rules).collect();
        let mut heads: Vec<u32> = wanted.iter().map(|instance| instance.head).collect();
        heads.sort_unstable();
        heads.dedup();
        let falsum = self
            .record
            .report
            .program
            .literals
            .intern(Program::FALSE, &[]);
        let mut roots = Vec::new();
        let mut involved = Vec::from_iter(subject);
        for head in heads {
            let literal = self
                .record
                .residual
                .literals
                .get(head as usize)
                .copied()
                .unwrap_or(falsum);
            let simplify = |record: &super::Record, rule: &Written| {
                let stands = rule.body.iter().all(|part| {
                    if part.negated {
                        !record.verdict(part.literal).is_true()
                    } else {
                        !record.is_false(part.literal)
                    }
                });
                let side = |negated| {
                    rule.body
                        .iter()
                        .filter(|part| part.negated == negated)
                        .filter_map(|part| record.residual.atom(part.literal))
                        .collect()
                };
                stands.then(|| Instance::new(head, side(false), side(true)))
            };
            let attempts = self.record.instances(literal, usize::MAX, &|record, rule| {
                simplify(record, rule).is_some_and(|own| wanted.contains(&own))
            });
            for attempt in attempts {
                let rule = attempt.instance().expect("these are instances");
                if simplify(&self.record, rule).is_some_and(|own| wanted.remove(&own)) {
                    section.rules.push(self.cite(&attempt));
                    involved.push(rule.head);
                }
            }
        }
        section
            .rules
            .sort_by(|one, other| (&one.source, one.line).cmp(&(&other.source, other.line)));
        if self.record.verdict(falsum).is_true() {
            roots.push(Branch::Move(None, Move::Prove(falsum)));
        }
        section.remarks.push(format!(
            "A refutation shows it. The certificate's refutations use {}, given what the well-founded model decides.",
            count(used.len(), "rule instance")
        ));
        // What has no rule of its own is the ban on a literal together with its complement.
        let record = &self.record;
        let pairs = record
            .listing
            .members
            .iter()
            .filter(|_| !wanted.is_empty())
            .filter_map(|&literal| {
                let other = record
                    .guards(
                        literal,
                        &[],
                        disputa_cert_format::internal::Guards::Seminormal,
                    )
                    .pop()?
                    .literal;
                let own = Instance::new(
                    record.residual.count(),
                    [literal, other]
                        .iter()
                        .filter_map(|&l| record.residual.atom(l))
                        .collect(),
                    Vec::new(),
                );
                (literal < other
                    && !record.is_false(literal)
                    && !record.is_false(other)
                    && wanted.contains(&own))
                .then_some([literal, other])
            });
        for pair in pairs.take(self.bounds.rules).collect::<Vec<_>>() {
            section.remarks.push(format!(
                "They also use that {} and {} cannot both hold.",
                record.text(pair[0]),
                record.text(pair[1])
            ));
            roots.extend(
                pair.into_iter()
                    .filter(|&literal| record.verdict(literal).is_true())
                    .map(|literal| Branch::Move(None, Move::Prove(literal))),
            );
            involved.extend(pair);
        }
        section
            .remarks
            .extend((used.len() > self.bounds.rules).then(|| {
                format!(
                    "Those after the first {} are left out: use --full.",
                    self.bounds.rules
                )
            }));
        self.draw_open(involved);
        self.add_section(section, roots)
    }
}
