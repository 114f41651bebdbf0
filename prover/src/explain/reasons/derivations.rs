//! The instance by which a literal was won, which the certificate leaves to be found again.

use disputa_cert_format::internal::LiteralId;

use crate::explain::attempts::Attempt;
use crate::explain::record::Record;
use crate::solve::catalogue::Written;

impl Record {
    /// The instance that wins a literal.
    pub fn derivation(&mut self, literal: LiteralId) -> Option<Attempt> {
        let step = self.label(literal).won;
        let wins = |record: &Record, rule: &Written| {
            rule.body
                .iter()
                .all(|part| part.negated || record.label(part.literal).won < step)
                && record
                    .guards(rule.head, &rule.body, record.game.proponent)
                    .iter()
                    .all(|guard| record.label(guard.literal).beaten < step)
        };
        self.instances(literal, 1, &wins).into_iter().next()
    }
}
