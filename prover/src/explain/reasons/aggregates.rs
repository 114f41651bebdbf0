//! What an aggregate or a condition comes to in the model in hand, as a sentence.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{
    Aggregate, Comparison, Function, LiteralId, Origin, Program, Role, Term, TermId,
};

use super::nouns::Noun;
use crate::explain::attempts::{Definition, Goal};
use crate::explain::document::{count, list};
use crate::explain::figures::{amount, figure};
use crate::explain::record::Record;
use crate::explain::spelling;
use crate::ground::{Amount, Sum, weight};

/// The tuples of a group that are in, and those that are neither in nor out.
struct Tuples {
    held: Vec<LiteralId>,
    open: Vec<LiteralId>,
}

impl Record {
    /// `None` for a predicate that has rules. A list is cut after `most` names.
    pub fn account(&mut self, goal: &Goal, most: usize) -> Option<String> {
        let definition = self.definition(goal)?;
        let Some((aggregate, comparison)) = definition.test else {
            return Some(self.account_for_condition(&definition, most));
        };
        let having = |test: fn(Verdict) -> bool| {
            let members = definition.members.iter().copied();
            members.filter(|&tuple| test(self.verdict(tuple))).collect()
        };
        let tuples = Tuples {
            held: having(Verdict::is_true),
            open: having(|verdict| verdict == Verdict::Undefined),
        };
        let holds = self
            .literal(goal)
            .is_none_or(|literal| self.verdict(literal) != Verdict::False);
        let falls_short =
            !holds && matches!(comparison, Comparison::Greater | Comparison::GreaterOrEqual);
        let only = if falls_short { "only " } else { "" };
        let mut sentence = match aggregate.function {
            Function::Count => self.count_of(aggregate, &tuples.held, only, most),
            _ => self.amount_of(aggregate, &tuples.held, only, most),
        };
        if !tuples.open.is_empty() {
            let names = self.tuple_names(aggregate, &tuples.open, most);
            sentence += &format!(", with {} more undecided ({names})", tuples.open.len());
        }
        let limit = goal.arguments[goal.arguments.len() - 1];
        match limit.filter(|_| comparison != Comparison::Equal || !holds) {
            Some(limit) => Some(format!(
                "{sentence}, {}.",
                demand(aggregate.function, comparison, limit, holds, self.program())
            )),
            None => Some(sentence + "."),
        }
    }

    fn tuple_names(&self, aggregate: Aggregate, tuples: &[LiteralId], most: usize) -> String {
        let name = |&tuple: &LiteralId| {
            let text = self.text(tuple);
            let program = self.program();
            let first = program
                .literals
                .arguments(tuple)
                .get(program.predicate(aggregate.tuples).given());
            let weight = first.filter(|_| aggregate.function != Function::Count);
            let rest = weight.and_then(|&own| text.strip_prefix(&spelling::term(own, program)));
            match weight.map(|&own| figure(own, program)).zip(rest) {
                Some((weight, "")) => weight,
                Some((weight, rest)) if rest.starts_with(',') => {
                    format!("{weight} for {}", &rest[1..])
                }
                _ if aggregate.function == Function::Count
                    && text.contains(',')
                    && !text.ends_with(')') =>
                {
                    format!("({text})")
                }
                _ => text,
            }
        };
        list(tuples.iter().map(name), most)
    }

    fn count_of(
        &self,
        aggregate: Aggregate,
        held: &[LiteralId],
        only: &str,
        most: usize,
    ) -> String {
        let program = self.program();
        let number = held.len();
        let names = self.tuple_names(aggregate, held, most);
        if program.predicate(aggregate.tuples).role() != Some(Role::Tuple(Origin::Body)) {
            return match number {
                0 => "None of them holds".into(),
                1 => format!("Of these, {only}1 holds ({names})"),
                _ => format!("Of these, {only}{number} hold ({names})"),
            };
        }
        let noun = Noun::of(aggregate.tuples, program);
        match number {
            0 => format!("There is no {}", noun.for_count(1)),
            1 => format!("There is {only}1 {} ({names})", noun.for_count(1)),
            _ => format!(
                "There are {only}{number} {} ({names})",
                noun.for_count(number)
            ),
        }
    }

    fn amount_of(
        &self,
        aggregate: Aggregate,
        held: &[LiteralId],
        only: &str,
        most: usize,
    ) -> String {
        let program = self.program();
        let weights = held
            .iter()
            .map(|&tuple| weight(aggregate.function, tuple, program));
        let terms = weights.clone().filter_map(|amount| match amount {
            Amount::Term(term) => Some(term),
            Amount::Number(_) => None,
        });
        let order = |&one: &TermId, &other: &TermId| program.terms.compare(one, other);
        let spelt = |term: Option<TermId>, none: &str| {
            term.map_or(none.into(), |term| figure(term, program))
        };
        let (name, value) = match aggregate.function {
            Function::Min => ("least", spelt(terms.min_by(order), "#sup")),
            Function::Max => ("greatest", spelt(terms.max_by(order), "#inf")),
            _ => {
                let numbers = weights.map(|amount| {
                    if let Amount::Number(number) = amount {
                        number
                    } else {
                        Sum::default()
                    }
                });
                let total = numbers.fold(Sum::default(), |sum, more| sum + more);
                ("total", amount(&total.to_string(), program))
            }
        };
        match held {
            [] => format!("The {name} is {value}, as nothing counts"),
            _ => format!(
                "The {name} is {only}{value} ({})",
                self.tuple_names(aggregate, held, most)
            ),
        }
    }

    fn account_for_condition(&self, definition: &Definition, most: usize) -> String {
        let instances = || definition.members.iter().zip(&definition.parts);
        let names = |verdict: Verdict| {
            let those = instances().filter(|&(&needed, met)| {
                !self.is_false(needed) && self.verdict(met.literal) == verdict
            });
            let names: Vec<String> = those.map(|(_, met)| self.text(met.literal)).collect();
            (names.len(), list(names.into_iter(), most))
        };
        let needed = instances()
            .filter(|&(&needed, _)| !self.is_false(needed))
            .count();
        let cases = count(needed, "case");
        match [Verdict::False, Verdict::Undefined, Verdict::True].map(names) {
            [(failing @ 1.., names), ..] => {
                format!("The condition has {cases}, and fails in {failing} ({names}).")
            }
            [_, (open @ 1.., names), _] => {
                format!("The condition has {cases}, and is undecided in {open} ({names}).")
            }
            [.., (1.., names)] => {
                format!("The condition has {cases}, and holds in each ({names}).")
            }
            _ => "The condition has no case, so it asks nothing.".into(),
        }
    }
}

/// What a bound asks for.
fn demand(
    function: Function,
    comparison: Comparison,
    limit: TermId,
    holds: bool,
    program: &Program,
) -> String {
    let but = if holds { "and" } else { "but" };
    let are = |number: i128| if number == 1 { "is" } else { "are" };
    let text = figure(limit, program);
    let number = match program.terms.get(limit) {
        Term::Integer(number) if function == Function::Count => Some(i128::from(number)),
        _ => None,
    };
    match (comparison, number) {
        (Comparison::GreaterOrEqual, Some(least)) => format!("and {least} {} needed", are(least)),
        (Comparison::Greater, Some(most)) => format!("and more than {most} {} needed", are(most)),
        (Comparison::LessOrEqual, Some(most)) => {
            format!("{but} at most {most} {} allowed", are(most))
        }
        (Comparison::Less, Some(least)) => {
            format!("{but} fewer than {least} {} allowed", are(least))
        }
        (Comparison::GreaterOrEqual, None) => format!("and at least {text} is needed"),
        (Comparison::Greater, None) => format!("and more than {text} is needed"),
        (Comparison::LessOrEqual, None) => format!("{but} at most {text} is allowed"),
        (Comparison::Less, None) => format!("{but} less than {text} is needed"),
        _ => format!("and not {text}"),
    }
}
