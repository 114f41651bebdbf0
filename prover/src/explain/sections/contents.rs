//! What a document covers, given the evidence and the queries.

use std::collections::HashSet;

use disputa_cert_format::internal::{Meaning, Outcome, Query, Rest};

use crate::error::Error;
use crate::explain::reasons::Listed;
use crate::explain::request::View;
use crate::explain::trees::Unfolder;

impl Unfolder<'_> {
    pub fn tell(&mut self, rest: &Rest) -> Result<(), Error> {
        let asked = &self.asked();
        if self.request.model.is_some() && !matches!(rest, Rest::Models { .. } | Rest::Ideal { .. })
        {
            return Err(Error::Usage(
                "--model chooses from a list of models, and this certificate has none".into(),
            ));
        }
        if let Meaning::Models(_) = self.record.meaning() {
            return self.tell_models(rest, asked);
        }
        if let Some(query) = asked.iter().find(|query| !self.decides(query)) {
            return Err(self.undecided(query));
        }
        if matches!(self.record.report.outcome, Outcome::Contradictory) {
            return self.tell_contradiction();
        }
        self.listed = Listed::new(
            &mut self.record,
            rest,
            self.request.full && self.request.view != View::Graph,
            self.request.limits,
            &self.request.progress,
        )?;
        let reasons = if let Rest::Assumptions(evidence) | Rest::Rounds(evidence) = rest {
            self.assume(evidence)
        } else {
            Vec::new()
        };
        self.tell_queries(asked, false)?;
        for section in reasons {
            self.add_section(section, Vec::new())?;
        }
        Ok(())
    }

    /// The request's queries, each once. They were read after those that the check expects.
    fn asked(&self) -> Vec<Query> {
        let program = self.record.program();
        let mut seen = HashSet::new();
        program.side_queries[self.request.demands.expect.len()..]
            .iter()
            .filter(|query| seen.insert(program.query(query).to_string()))
            .cloned()
            .collect()
    }

    /// The evidence decides every literal that it covers, and so all that a tree mentions.
    fn decides(&self, query: &Query) -> bool {
        let program = self.record.program();
        let is_mentioned = query.span.start > program.predicate(query.predicate).at;
        let is_stated = program.queries.is_empty() || is_mentioned;
        is_stated
            && self
                .record
                .covers(query.predicate, |at| query.shapes[at].term())
    }
}
