//! The semantics with several models: the answers that were asked about, or one model of a list.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Answer, Outcome, Proof, Query, Rest};

use crate::error::Error;
use crate::explain::document::{Section, count};
use crate::explain::request::View;
use crate::explain::trees::Unfolder;
use crate::residual::Set;

impl Unfolder<'_> {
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
            (Rest::Ideal { proof, .. }, _) => self.tell_list(true, proof, asked),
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
}
