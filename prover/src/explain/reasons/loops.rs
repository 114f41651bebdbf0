//! Names the loop that keeps an undefined literal open.

use std::collections::HashMap;

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{LiteralId, Program};

use super::faults::Fault;
use crate::explain::document::count;
use crate::explain::record::Record;
use crate::solve::catalogue::Thrust;

/// A loop further off than this is not named.
const LONGEST_CHAIN: usize = 20_000;
const SHOWN_STEPS: usize = 6;

/// Where each literal's doubts lead in the model in hand. Many literals share a way, which is
/// followed only once.
#[derive(Default)]
pub struct Loops(HashMap<LiteralId, Way>);

#[derive(Clone, Copy)]
struct Way {
    /// How many different literals are on it.
    length: usize,
    end: Option<Loop>,
}

#[derive(Clone, Copy)]
struct Loop {
    entry: LiteralId,
    length: usize,
}

impl Loops {
    /// The loop as a sentence.
    pub fn describe(&mut self, literal: LiteralId, record: &mut Record) -> Option<String> {
        let way = self.follow(literal, record);
        if way.length > LONGEST_CHAIN {
            return Some(format!(
                "It waits on a chain of more than {LONGEST_CHAIN} undefined literals, which ends in a loop."
            ));
        }
        let Loop { entry, length } = way.end?;
        if length == 1 && record.predicate(entry) == Program::FALSE {
            return Some(
                "A loop keeps it open: it would violate a denial, and a weak argument assumes that none is violated.".into(),
            );
        }
        let mut steps = Vec::new();
        let mut literal = entry;
        for _ in 0..length.min(SHOWN_STEPS) {
            let doubt = next_doubt(literal, record)?;
            let verb = match doubt {
                Fault::Guard(guard) if guard.thrust == Thrust::Undercut => "assumes not",
                Fault::Guard(_) => "is opposed by",
                Fault::Premise(_) => "needs",
            };
            literal = doubt.literal();
            steps.push(format!("{verb} {}", record.text(literal)));
        }
        let rest = if length > SHOWN_STEPS {
            format!(", and so on round {}", count(length, "literal"))
        } else {
            String::new()
        };
        Some(format!(
            "A loop keeps it open: {} {}{rest}.",
            record.text(entry),
            steps.join(", which ")
        ))
    }

    fn follow(&mut self, start: LiteralId, record: &mut Record) -> Way {
        let mut path = Vec::new();
        let mut places = HashMap::new();
        let mut next = Some(start);
        while let Some(literal) = next.filter(|literal| !self.0.contains_key(literal)) {
            if let Some(&place) = places.get(&literal) {
                let length = path.len() - place;
                for entry in path.drain(place..) {
                    let end = Some(Loop { entry, length });
                    self.0.insert(entry, Way { length, end });
                }
                break;
            }
            places.insert(literal, path.len());
            path.push(literal);
            next = next_doubt(literal, record).map(|doubt| doubt.literal());
        }
        let mut way = next.map_or(
            Way {
                length: 0,
                end: None,
            },
            |known| self.0[&known],
        );
        for literal in path.into_iter().rev() {
            way.length += 1;
            self.0.insert(literal, way);
        }
        way
    }
}

/// A guard leads to the loop through `not`, where a premise might only lead round a positive one.
/// Guards come last.
fn next_doubt(literal: LiteralId, record: &mut Record) -> Option<Fault> {
    let attempt = record.live_instances(literal, 1).into_iter().next()?;
    record
        .doubts(attempt.instance()?)
        .into_iter()
        .rfind(|doubt| record.verdict(doubt.literal()) == Verdict::Undefined)
}
