//! Text that a reader cannot see. The language finds it, since the checker notes it too.

use disputa_cert_format::internal::{Concealment, Effect};

use super::note::{MOST, Note, Reading};

pub fn invisible_text(reading: &Reading) -> Vec<Note> {
    let texts = &reading.program.texts;
    // A query that spells the character as an escape hides nothing from its author.
    let is_unseen = |found: &&Concealment| match found.effect {
        Effect::AltersName => texts.get(found.span.clone()).contains(found.character),
        Effect::EndsComment | Effect::MovesText => true,
    };
    let unseen = reading.program.concealments.iter().filter(is_unseen);
    let note = |found: &Concealment| Note {
        span: found.span.clone(),
        message: found.message(texts),
        remedy: found.remedy().into(),
    };
    unseen.take(MOST).map(note).collect()
}
