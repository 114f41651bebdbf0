//! From the words that the extracted checker replies with, to an outcome that can be printed.

use std::collections::HashMap;

use disputa_cert_format::internal::{
    Answer, Extreme, Functor, LiteralId, Models, NameId, Outcome, Program, TermId, Value, narrow,
};
use disputa_cert_format::{Grade, Verdict};

use crate::refusal::Refusal;
use crate::request::{VERDICTS, Vocabulary};

const GRADES: [Option<Grade>; 4] = [
    None,
    Some(Grade::Contradictory),
    Some(Grade::BasedOnContradiction),
    Some(Grade::NonContradictory),
];

/// It panics at words that main.ml does not write.
struct Reply<'a> {
    words: &'a [i64],
    vocabulary: &'a Vocabulary,
    program: &'a mut Program,
}

pub fn read(
    words: &[i64],
    vocabulary: &Vocabulary,
    program: &mut Program,
) -> Result<Outcome, Refusal> {
    let mut reply = Reply {
        words,
        vocabulary,
        program,
    };
    match reply.word() {
        0 => Ok(Outcome::Answers(reply.answers())),
        1 => Ok(Outcome::Models(reply.models())),
        2 => {
            let letter = |reply: &mut Reply| u8::try_from(reply.word()).expect("a byte");
            let condition = String::from_utf8_lossy(&reply.list(letter)).into_owned();
            let reason = format!("the condition {condition} is not met");
            Err(Refusal::rejected(reason))
        }
        3 => Err(Refusal::limit()),
        _ => Err(Refusal::not_covered("an aggregate with a loose tuple")),
    }
}

impl Reply<'_> {
    fn word(&mut self) -> i64 {
        *self.words.split_off_first().expect("a whole reply")
    }

    fn place(&mut self) -> usize {
        usize::try_from(self.word()).expect("no sign")
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.place()).map(|_| item(self)).collect()
    }

    fn name(&mut self) -> NameId {
        self.vocabulary.names[self.place()]
    }

    fn term(&mut self) -> TermId {
        match self.word() {
            0 => self.program.terms.extreme(Extreme::Infimum),
            1 => {
                let integer = self.word();
                self.program.terms.integer(integer)
            }
            2 => {
                let name = self.name();
                let text = self.program.terms.name(name).to_owned();
                self.program.terms.string(&text)
            }
            3 => {
                let (negated, name) = (self.word() == 1, self.name());
                let arguments = self.list(Self::term);
                let functor = Functor { name, negated };
                let term = self.program.terms.compound(functor, &arguments);
                term.expect("the request had it")
            }
            4 => self.program.terms.extreme(Extreme::Supremum),
            other => unreachable!("no term starts with {other}"),
        }
    }

    fn literal(&mut self) -> LiteralId {
        let predicate = self.vocabulary.predicates[&self.word()];
        let arguments = self.list(Self::term);
        self.program.literals.intern(predicate, &arguments)
    }

    /// A whole model leaves out what `#show` hides.
    fn answers(&mut self) -> Vec<Answer> {
        let mut answers = self.list(|reply| Answer {
            negated: reply.word() == 1,
            literal: reply.literal(),
            verdict: VERDICTS[reply.place()],
            grade: GRADES[reply.place()],
        });
        let program = &*self.program;
        if program.queries.is_empty() {
            answers.retain(|answer| program.shows(program.literals.predicate(answer.literal)));
        }
        answers
    }

    fn models(&mut self) -> Models {
        let always = self.list(Self::literal);
        let each = self.list(|reply| [(); 2].map(|()| reply.list(Self::literal)));
        let mut atoms = HashMap::new();
        for &literal in each.iter().flatten().flatten() {
            let next = atoms.len();
            atoms.entry(literal).or_insert(next);
        }
        let row = |sides: &[Vec<LiteralId>; 2]| {
            let mut row = vec![Verdict::False; atoms.len()];
            for (side, verdict) in sides.iter().zip([Verdict::True, Verdict::Undefined]) {
                side.iter().for_each(|own| row[atoms[own]] = verdict);
            }
            row
        };
        let fixed = always.iter().map(|&own| (own, Value::Fixed(Verdict::True)));
        let open = atoms.iter();
        let open = open.map(|(&own, &atom)| (own, Value::Open(narrow(atom))));
        Models {
            literals: fixed.chain(open).collect(),
            values: each.iter().map(row).collect(),
            exhaustive: self.word() == 1,
        }
    }
}
