//! The piece of source that a diagnostic shows.

use disputa_cert_format::internal::{Escaped, Place};
use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

/// How much of a long line is shown on each side of a mistake.
const MARGIN: usize = 70;

/// The part of one line around a mistake, escaped, with its true position.
#[derive(Debug)]
pub struct Excerpt {
    place: Place,
    text: String,
    pub marked: SourceSpan,
}

impl Excerpt {
    pub fn new(place: &Place) -> Excerpt {
        let characters: Vec<char> = place
            .line_text
            .chars()
            .map(|character| if character == '\t' { ' ' } else { character })
            .collect();
        let start = place.column - 1;
        let width = place.width.min(MARGIN);
        let from = start.saturating_sub(MARGIN);
        let to = characters.len().min(start + width + MARGIN);
        let piece = |from: usize, to: usize| {
            Escaped(&String::from_iter(&characters[from..to]).replace('\u{ffff}', "\u{fffd}"))
                .to_string()
        };
        let before = format!("{}{}", if from > 0 { "…" } else { "" }, piece(from, start));
        let marked = piece(start, start + width);
        let text = format!(
            "{before}{marked}{}{} ",
            piece(start + width, to),
            if to < characters.len() { "…" } else { "" }
        );
        let place = Place {
            source: Escaped(&place.source).to_string(),
            line_text: String::new(),
            ..*place
        };
        Excerpt {
            place,
            text,
            marked: (before.len(), marked.len().max(1)).into(),
        }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let Place {
            source,
            line,
            column,
            ..
        } = &self.place;
        let whole = (0, self.text.len()).into();
        Ok(Box::new(MietteSpanContents::new_named(
            source.clone(),
            self.text.as_bytes(),
            whole,
            line - 1,
            column - 1,
            1,
        )))
    }
}
