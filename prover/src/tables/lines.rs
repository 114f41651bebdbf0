//! The rows of one table as lines of a source, each once and in one order.

use std::cmp::Ordering;
use std::ops::Range;

use disputa_cert_format::internal::narrow;

use super::records::Mark;

/// Which of the files a row is from, and where it stands there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub file: u32,
    pub mark: Mark,
}

struct Line {
    span: Range<u32>,
    /// Where its first cell ends, from its start.
    first_end: u32,
    origin: Origin,
}

/// A row that is the same as an earlier one.
pub struct Repeat {
    pub first: Origin,
    pub again: Origin,
    pub text: String,
}

/// The last lines of a text.
#[derive(Default)]
pub struct Lines(Vec<Line>);

impl Line {
    fn text<'a>(&self, text: &'a str) -> &'a str {
        &text[self.span.start as usize..self.span.end as usize]
    }

    /// A shorter first cell comes first, so that ids which count up are in order already.
    fn compare(&self, other: &Line, text: &str) -> Ordering {
        let by_length = self.first_end.cmp(&other.first_end);
        by_length.then_with(|| self.text(text).cmp(other.text(text)))
    }
}

impl Lines {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, span: Range<usize>, first_end: usize, origin: Origin) {
        self.0.push(Line {
            span: narrow(span.start)..narrow(span.end),
            first_end: narrow(first_end - span.start),
            origin,
        });
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Puts the lines in order, and drops the repeats. Returns the earliest of those.
    pub fn finish(mut self, text: &mut String, most: usize) -> Vec<Repeat> {
        if self
            .0
            .is_sorted_by(|one, other| one.compare(other, text).is_lt())
        {
            return Vec::new();
        }
        let start = self.0[0].span.start as usize;
        self.0.sort_by(|one, other| one.compare(other, text));
        let mut sorted = String::with_capacity(text.len() - start);
        let mut repeats = Vec::new();
        for same in self
            .0
            .chunk_by(|one, other| one.compare(other, text).is_eq())
        {
            sorted.push_str(same[0].text(text));
            repeats.extend(same[1..].iter().map(|again| (again.origin, &same[0])));
        }
        repeats.sort_by_key(|&(again, _)| again);
        let repeat = |&(again, first): &(Origin, &Line)| Repeat {
            first: first.origin,
            again,
            text: first.text(text).trim_end().into(),
        };
        let repeats = repeats.iter().take(most).map(repeat).collect();
        text.replace_range(start.., &sorted);
        repeats
    }
}
