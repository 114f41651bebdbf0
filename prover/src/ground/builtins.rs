//! The `@` functions and tests. `None` is a call that is undefined.

use bigdecimal::RoundingMode;
use disputa_cert_format::internal::{
    Builtin, Functor, MAX_DIGITS, Number, Numbers, Problem, Term, TermId, Terms, TextTest,
};
use jiff::Span;
use jiff::civil::Date;

use super::decimals::{divide, round};

/// The day that a term stands for, if there is one.
pub fn date(term: TermId, terms: &Terms) -> Option<Date> {
    let Term::Compound(
        Functor {
            name,
            negated: false,
        },
        &[year, month, day],
    ) = terms.get(term)
    else {
        return None;
    };
    let [
        Term::Integer(year @ 1..),
        Term::Integer(month),
        Term::Integer(day),
    ] = [year, month, day].map(|part| terms.get(part))
    else {
        return None;
    };
    let date = Date::new(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    );
    date.ok().filter(|_| terms.name(name) == "date")
}

fn date_term(date: Date, terms: &mut Terms) -> Option<TermId> {
    let functor = Functor {
        name: terms.intern_name("date"),
        negated: false,
    };
    let parts = [date.year(), date.month().into(), date.day().into()];
    let parts = parts.map(|part| terms.integer(part.into()));
    terms
        .compound(functor, &parts)
        .ok()
        .filter(|_| date.year() >= 1)
}

pub fn call(
    builtin: Builtin,
    arguments: &[TermId],
    numbers: Numbers,
    terms: &mut Terms,
) -> Result<Option<TermId>, Problem> {
    let order = |&one: &TermId, &other: &TermId| terms.compare(one, other);
    match builtin {
        Builtin::Min => Ok(arguments.iter().copied().min_by(order)),
        Builtin::Max => Ok(arguments.iter().copied().max_by(order)),
        Builtin::Days | Builtin::Years | Builtin::AddDays | Builtin::AddMonths => {
            Ok(on_dates(builtin, arguments, terms))
        }
        Builtin::Round | Builtin::Divide | Builtin::Floor | Builtin::Ceiling => {
            let case = || format!("the value of @{}", builtin.signature().0);
            match on_numbers(builtin, arguments, numbers, terms) {
                None => Ok(None),
                Some(None) => Err(Problem::TooLong(case())),
                Some(Some(value)) if numbers == Numbers::Integers && value.integer().is_none() => {
                    Err(Problem::Overflow(case()))
                }
                Some(Some(value)) => Ok(Some(terms.number(value))),
            }
        }
    }
}

/// The inner `None` is a number that is too long.
fn on_numbers(
    builtin: Builtin,
    arguments: &[TermId],
    numbers: Numbers,
    terms: &Terms,
) -> Option<Option<Number>> {
    // Only a query can bring any other number to a program of integers.
    let belongs = |number: &Number| numbers != Numbers::Integers || number.integer().is_some();
    let number = |place: usize| terms.get(arguments[place]).number().filter(belongs);
    let most = i64::from(MAX_DIGITS);
    let places = |place| {
        number(place)?
            .integer()
            .filter(|own| (-most..=most).contains(own))
    };
    Some(match builtin {
        Builtin::Floor => round(number(0)?, 0, RoundingMode::Floor),
        Builtin::Ceiling => round(number(0)?, 0, RoundingMode::Ceiling),
        Builtin::Round => round(number(0)?, places(1)?, RoundingMode::HalfUp),
        _ => divide(
            number(0)?,
            number(1).filter(|own| own.units() != 0)?,
            places(2)?,
        ),
    })
}

fn on_dates(builtin: Builtin, arguments: &[TermId], terms: &mut Terms) -> Option<TermId> {
    let from = date(arguments[0], terms)?;
    let span = match (builtin, terms.get(arguments[1])) {
        (Builtin::AddDays, Term::Integer(days)) => Span::new().try_days(days),
        (Builtin::AddMonths, Term::Integer(months)) => Span::new().try_months(months),
        (Builtin::Days, _) => {
            let days = from.until(date(arguments[1], terms)?).ok()?.get_days();
            return Some(terms.integer(days.into()));
        }
        (Builtin::Years, _) => {
            let to = date(arguments[1], terms)?;
            let years = to.year() - from.year();
            let anniversary = from.checked_add(Span::new().years(years)).ok()?;
            return Some(terms.integer(i64::from(years) - i64::from(anniversary > to)));
        }
        _ => return None,
    };
    date_term(from.checked_add(span.ok()?).ok()?, terms)
}

pub fn test(test: TextTest, strings: [TermId; 2], terms: &Terms) -> Option<bool> {
    let [Term::String(text), Term::String(part)] = strings.map(|own| terms.get(own)) else {
        return None;
    };
    let (text, part) = (terms.name(text), terms.name(part));
    Some(match test {
        TextTest::StartsWith => text.starts_with(part),
        TextTest::EndsWith => text.ends_with(part),
        TextTest::Contains => text.contains(part),
    })
}
