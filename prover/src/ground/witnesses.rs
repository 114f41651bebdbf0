//! What the spans have come to so far.
//!
//! A *question* is a span with its inputs, and an *answer* is that with its outputs.

use disputa_cert_format::internal::{Rows, TermId, narrow};

use super::graph::NONE;

/// The newest of each.
#[derive(Clone, Copy)]
struct Question {
    answer: u32,
    waiter: u32,
}

#[derive(Default)]
pub struct Witnesses {
    /// Each is tagged with its span.
    asked: Rows,
    answers: Rows,
    questions: Vec<Question>,
    /// For each answer, the one before it.
    earlier: Vec<u32>,
    /// Each is a frame, and the waiter before it.
    waiters: Vec<(u32, u32)>,
    /// The frames that have yet to go on with an answer.
    woken: Vec<(u32, u32)>,
}

impl Witnesses {
    /// In words.
    pub fn size(&self) -> usize {
        8 * (self.questions.len() + self.earlier.len())
    }

    /// The newest answer, or `NONE`, if the question is remembered.
    pub fn recall(&self, span: u32, inputs: &[TermId]) -> Option<u32> {
        Some(self.questions[self.asked.find(span, inputs)? as usize].answer)
    }

    pub fn remember(&mut self, span: u32, inputs: &[TermId]) -> usize {
        let number = self.asked.intern(span, inputs) as usize;
        if number == self.questions.len() {
            self.questions.push(Question {
                answer: NONE,
                waiter: NONE,
            });
        }
        number
    }

    pub fn wait(&mut self, span: u32, inputs: &[TermId], frame: u32) {
        let (number, waiter) = (self.remember(span, inputs), narrow(self.waiters.len()));
        let earlier = std::mem::replace(&mut self.questions[number].waiter, waiter);
        self.waiters.push((frame, earlier));
    }

    /// The first so many of the terms are the inputs.
    pub fn add(&mut self, span: u32, terms: &[TermId], inputs: usize) {
        let answer = self.answers.intern(span, terms);
        if (answer as usize) < self.earlier.len() {
            return;
        }
        let number = self.remember(span, &terms[..inputs]);
        let question = &mut self.questions[number];
        self.earlier
            .push(std::mem::replace(&mut question.answer, answer));
        let mut next = question.waiter;
        while let Some(&(frame, earlier)) = self.waiters.get(next as usize) {
            self.woken.push((frame, answer));
            next = earlier;
        }
    }

    /// The inputs and the outputs of an answer.
    pub fn terms(&self, answer: u32) -> &[TermId] {
        self.answers.terms(answer)
    }

    /// Gives an answer, and moves on to the one before it.
    pub fn next(&self, answer: &mut u32) -> Option<u32> {
        let earlier = *self.earlier.get(*answer as usize)?;
        Some(std::mem::replace(answer, earlier))
    }

    /// A frame, and its answer.
    #[inline]
    pub fn next_woken(&mut self) -> Option<(u32, u32)> {
        self.woken.pop()
    }
}
