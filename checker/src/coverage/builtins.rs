//! The `@` functions and tests. `None` is a call that is undefined.

use disputa_cert_format::internal::{
    Builtin, Functor, MAX_DIGITS, Number, Numbers, Program, Term, TermId, Terms, TextTest,
};

use super::calendar::Date;
use super::decimals::{Exact, c2b_no_overflow, divide, floor, negate};
use crate::budget::account::{Budget, Paid};

enum Value {
    Number(Number),
    Date(Date),
}

/// A program of integers has no other number, though a query may name one.
fn number(term: TermId, program: &Program) -> Option<Number> {
    let number = program.terms.get(term).number()?;
    (program.numbers != Numbers::Integers || number.integer().is_some()).then_some(number)
}

pub fn integer(term: TermId, terms: &Terms) -> Option<i64> {
    match terms.get(term) {
        Term::Integer(integer) => Some(integer),
        _ => None,
    }
}

fn date(term: TermId, terms: &Terms) -> Option<Date> {
    match terms.get(term) {
        Term::Compound(
            Functor {
                name,
                negated: false,
            },
            &[year, month, day],
        ) if terms.name(name) == "date" => Date::new(
            integer(year, terms)?,
            integer(month, terms)?,
            integer(day, terms)?,
        ),
        _ => None,
    }
}

pub fn call(
    builtin: Builtin,
    arguments: &[TermId],
    program: &mut Program,
    budget: &Budget,
) -> Exact<Option<TermId>> {
    if let Builtin::Min | Builtin::Max = builtin {
        let rises = budget
            .compare(&program.terms, arguments[0], arguments[1])?
            .is_lt();
        return Ok(Some(
            arguments[usize::from(rises == (builtin == Builtin::Max))],
        ));
    }
    budget.turn()?;
    let value = value(builtin, arguments, program, budget).transpose()?;
    let terms = &mut program.terms;
    Ok(match value {
        None => None,
        Some(Value::Number(number)) => {
            let number = c2b_no_overflow(Some(number.units()), number.places(), program.numbers)?;
            Some(budget.number(terms, number)?)
        }
        Some(Value::Date(Date { year, month, day })) => {
            let functor = Functor {
                name: terms.intern_name("date"),
                negated: false,
            };
            let parts = [year, month, day].map(|part| terms.integer(part));
            Some(
                budget
                    .compound(terms, functor, &parts)?
                    .expect("it is small"),
            )
        }
    })
}

fn value(
    builtin: Builtin,
    arguments: &[TermId],
    program: &Program,
    budget: &Budget,
) -> Option<Exact<Value>> {
    let number = |place: usize| number(arguments[place], program);
    let integer = |place: usize| integer(arguments[place], &program.terms);
    let date = |place: usize| date(arguments[place], &program.terms);
    let places = |place| integer(place).filter(|own| own.unsigned_abs() <= MAX_DIGITS.into());
    let quotient = |divisor: Number, places| {
        let dividend = number(0).filter(|_| divisor.units() != 0)?;
        Some(divide(dividend, divisor, places, budget).map(Value::Number))
    };
    Some(Ok(match builtin {
        Builtin::Round if places(1)? >= number(0)?.places().into() => Value::Number(number(0)?),
        Builtin::Round => return quotient(1.into(), places(1)?),
        Builtin::Divide => return quotient(number(1)?, places(2)?),
        Builtin::Floor => Value::Number(floor(number(0)?)),
        Builtin::Ceiling => Value::Number(negate(floor(negate(number(0)?)))),
        Builtin::Days => Value::Number((date(1)?.number() - date(0)?.number()).into()),
        Builtin::Years => Value::Number(date(0)?.years_to(date(1)?).into()),
        Builtin::AddDays => Value::Date(date(0)?.add_days(integer(1)?)?),
        Builtin::AddMonths => Value::Date(date(0)?.add_months(integer(1)?)?),
        Builtin::Min | Builtin::Max => unreachable!("these take any terms"),
    }))
}

pub fn test(
    test: TextTest,
    [text, part]: [TermId; 2],
    terms: &Terms,
    budget: &Budget,
) -> Paid<Option<bool>> {
    let (Term::String(text), Term::String(part)) = (terms.get(text), terms.get(part)) else {
        return Ok(None);
    };
    budget
        .test_text(test, terms.name(text), terms.name(part))
        .map(Some)
}
