//! Terms, literals and rules as text that reads back the same, and that cannot disturb a terminal.
//!
//! Everything prints piece by piece, so that to stop printing is to stop working.

use std::fmt::{self, Display, Formatter};

use super::characters::is_plain_name;
use super::display::{Escaped, Shown, joined, write_quoted};
use super::hidden::Role;
use super::ids::{LiteralId, NameId, PredicateId, TermId};
use super::program::{BodyLiteral, Kind, Program};
use super::rule::{Comparison, Condition, Operand, Operator, Query, Rule, Shape};
use super::terms::{Extreme, Functor, Term};

/// The arguments of a compound term or of a literal.
pub trait Printable: ExactSizeIterator<Item: Display> + Clone {}

impl<I: ExactSizeIterator<Item: Display> + Clone> Printable for I {}

fn prefix(kind: Kind) -> &'static str {
    match kind {
        Kind::Positive | Kind::Bare => "",
        Kind::Negative => "-",
        Kind::Special | Kind::Hidden | Kind::Shown => "#",
        Kind::DeniedPositive => "!",
        Kind::DeniedNegative => "!-",
    }
}

fn not(negated: bool) -> &'static str {
    if negated { "not " } else { "" }
}

impl Comparison {
    pub fn sign(self) -> &'static str {
        match self {
            Comparison::Equal => "=",
            Comparison::Unequal => "!=",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
        }
    }
}

fn operation<D: Display>(operator: Operator, left: D, right: D) -> impl Display {
    Shown(move |out| match operator {
        Operator::Add => write!(out, "{left} + {right}"),
        Operator::Subtract => write!(out, "{left} - {right}"),
        Operator::Multiply => write!(out, "{left} * {right}"),
        Operator::Divide => write!(out, "{left} / {right}"),
        Operator::Remainder => write!(out, "{left} \\ {right}"),
        Operator::Power => write!(out, "{left} ** {right}"),
        Operator::And => write!(out, "{left} & {right}"),
        Operator::Or => write!(out, "{left} ? {right}"),
        Operator::Xor => write!(out, "{left} ^ {right}"),
        Operator::Invert => write!(out, "~{left}"),
        Operator::Negate => write!(out, "-{left}"),
        Operator::Absolute => write!(out, "|{left}|"),
    })
}

impl Program {
    fn name(&self, name: NameId) -> impl Display {
        Shown(move |out| match self.terms.name(name) {
            name if name.is_empty() || is_plain_name(name) => out.write_str(name),
            name if self.has_underscores && is_plain_name(name.trim_start_matches('_')) => {
                out.write_str(name)
            }
            name => write_quoted(out, name, '\''),
        })
    }

    fn call(&self, functor: Functor, arguments: impl Printable) -> impl Display {
        Shown(move |out| {
            if functor.negated {
                out.write_str("-")?;
            }
            self.name(functor.name).fmt(out)?;
            let is_tuple = self.terms.name(functor.name).is_empty();
            let end = match arguments.len() {
                0 if !is_tuple => return Ok(()),
                1 if is_tuple => ",)",
                _ => ")",
            };
            out.write_str("(")?;
            joined(arguments.clone(), ",").fmt(out)?;
            out.write_str(end)
        })
    }

    pub fn term(&self, term: TermId) -> impl Display {
        Shown(move |out| self.write_term(out, term))
    }

    fn write_term(&self, out: &mut Formatter, term: TermId) -> fmt::Result {
        match self.terms.get(term) {
            Term::Integer(value) => value.fmt(out),
            Term::Decimal(value) => value.fmt(out),
            Term::Extreme(Extreme::Infimum) => out.write_str("#inf"),
            Term::Extreme(Extreme::Supremum) => out.write_str("#sup"),
            Term::String(text) if self.format.is_framework() => {
                Escaped(self.terms.name(text)).fmt(out)
            }
            Term::String(text) => write_quoted(out, self.terms.name(text), '"'),
            Term::Compound(functor, parts) => self
                .call(functor, parts.iter().map(|&part| self.term(part)))
                .fmt(out),
        }
    }

    /// A predicate applied to anything that prints.
    pub fn atom(&self, id: PredicateId, arguments: impl Printable) -> impl Display {
        Shown(move |out| {
            let predicate = self.predicate(id);
            if matches!(predicate.kind, Kind::Bare | Kind::Shown) {
                return joined(arguments.clone(), "").fmt(out);
            }
            let functor = Functor {
                name: predicate.name,
                negated: false,
            };
            out.write_str(prefix(predicate.kind))?;
            self.call(functor, arguments.clone()).fmt(out)
        })
    }

    pub fn literal(&self, literal: LiteralId) -> impl Display {
        let arguments = self.literals.arguments(literal).iter();
        self.atom(
            self.literals.predicate(literal),
            arguments.map(|&term| self.term(term)),
        )
    }

    /// The most bytes that a literal prints as, in text or in JSON.
    pub fn width(&self, literal: LiteralId) -> usize {
        let predicate = self.predicate(self.literals.predicate(literal));
        let measure = match (predicate.kind, self.literals.arguments(literal)) {
            (Kind::Bare, &[only]) => self.terms.measure(only),
            (_, arguments) => self.terms.measure_call(predicate.name, arguments),
        };
        prefix(predicate.kind).len() + measure.width as usize
    }

    pub fn body_literal(&self, part: BodyLiteral) -> impl Display {
        Shown(move |out| {
            out.write_str(not(part.negated))?;
            self.literal(part.literal).fmt(out)
        })
    }

    pub fn signature(&self, id: PredicateId) -> String {
        let predicate = self.predicate(id);
        format!(
            "{}{}/{}",
            prefix(predicate.kind),
            self.name(predicate.name),
            predicate.arity
        )
    }

    /// A variable with no name prints as `_` and its number, which no source can write.
    fn operand(&self, operand: Operand, names: &[Option<NameId>]) -> impl Display {
        Shown(move |out| match operand {
            Operand::Term(term) => self.write_term(out, term),
            Operand::Variable(variable) => match names[variable.index()] {
                Some(name) => Escaped(self.terms.name(name)).fmt(out),
                None => write!(out, "_{}", variable.0),
            },
        })
    }

    fn shapes<D: Display>(
        &self,
        shapes: &[Shape],
        operand: &impl Fn(Operand) -> D,
    ) -> impl Printable {
        shapes
            .iter()
            .map(move |shape| Shown(move |out| self.write_shape(out, shape, operand)))
    }

    fn write_shape<D: Display>(
        &self,
        out: &mut Formatter,
        shape: &Shape,
        operand: &impl Fn(Operand) -> D,
    ) -> fmt::Result {
        match shape {
            Shape::Any => out.write_str("_"),
            Shape::Is(inner) => operand(*inner).fmt(out),
            Shape::Compound(functor, shapes) => {
                self.call(*functor, self.shapes(shapes, operand)).fmt(out)
            }
        }
    }

    fn query_with<D: Display>(
        &self,
        query: &Query,
        operand: impl Fn(Operand) -> D,
    ) -> impl Display {
        Shown(move |out| {
            let atom = self.atom(query.predicate, self.shapes(&query.shapes, &operand));
            write!(out, "{}{atom}", not(query.negated))
        })
    }

    pub fn query(&self, query: &Query) -> impl Display {
        self.query_with(query, |operand| self.operand(operand, &query.variables))
    }

    /// A query as a statement holds it. The names of variables and those of a framework have no
    /// escapes in a source, so here they keep any invisible character.
    pub fn query_source(&self, query: &Query) -> String {
        let unescaped = |operand| match operand {
            Operand::Variable(variable) => query.variables[variable.index()],
            Operand::Term(term) => match self.terms.get(term) {
                Term::String(text) if self.format.is_framework() => Some(text),
                _ => None,
            },
        };
        let operand = |operand| match unescaped(operand) {
            Some(name) => self.terms.name(name).to_owned(),
            None => self.operand(operand, &query.variables).to_string(),
        };
        self.query_with(query, operand).to_string()
    }

    /// A condition, with its operands as `operand` writes them.
    pub fn condition<D: Display>(
        &self,
        condition: &Condition,
        operand: &impl Fn(Operand) -> D,
    ) -> impl Display {
        let variable = move |variable| operand(Operand::Variable(variable));
        Shown(move |out| match *condition {
            Condition::Holds(ref atom) => {
                let arguments = atom.arguments.iter().map(|&argument| operand(argument));
                self.atom(atom.predicate, arguments).fmt(out)
            }
            Condition::Not(id, ref shapes) => {
                write!(out, "not {}", self.atom(id, self.shapes(shapes, operand)))
            }
            Condition::Compare(left, comparison, right) => {
                write!(
                    out,
                    "{} {} {}",
                    operand(left),
                    comparison.sign(),
                    operand(right)
                )
            }
            Condition::Compound(whole, functor, ref parts) => {
                let parts = parts.iter().map(|&part| operand(part));
                write!(out, "{} = {}", variable(whole), self.call(functor, parts))
            }
            Condition::Compute(result, operator, left, right) => {
                let value = operation(operator, operand(left), operand(right));
                write!(out, "{} = {value}", variable(result))
            }
            Condition::Call(result, builtin, ref arguments) => {
                let arguments = joined(arguments.iter().map(|&own| operand(own)), ",");
                write!(
                    out,
                    "{} = @{}({arguments})",
                    variable(result),
                    builtin.signature().0
                )
            }
            Condition::Text(holds, test, text, part) => {
                let (name, _) = test.signature();
                write!(
                    out,
                    "{}@{name}({},{})",
                    not(!holds),
                    operand(text),
                    operand(part)
                )
            }
            Condition::Interval(member, low, high) => {
                write!(
                    out,
                    "{} = {}..{}",
                    variable(member),
                    operand(low),
                    operand(high)
                )
            }
        })
    }

    /// A rule, with its operands as `operand` writes them.
    pub fn rule<D: Display>(&self, rule: &Rule, operand: impl Fn(Operand) -> D) -> impl Display {
        Shown(move |out| {
            let arguments = rule
                .head
                .arguments
                .iter()
                .map(|&argument| operand(argument));
            let body = rule
                .body
                .iter()
                .map(|condition| self.condition(condition, &operand));
            let head = self.atom(rule.head.predicate, arguments);
            match self.predicate(rule.head.predicate).kind {
                Kind::Shown => write!(out, "#show {head}")?,
                _ if rule.is_choice => write!(out, "{{ {head} }}")?,
                _ => write!(out, "{head}")?,
            }
            let neck = if rule.body.is_empty() { "" } else { " :- " };
            write!(out, "{neck}{}.", joined(body, ", "))
        })
    }

    pub fn ground_rule(&self, head: LiteralId, body: &[BodyLiteral]) -> impl Display {
        Shown(move |out| {
            let neck = if body.is_empty() { "" } else { " :- " };
            let body = body.iter().map(|&part| self.body_literal(part));
            write!(out, "{}{neck}{}.", self.literal(head), joined(body, ", "))
        })
    }
}

impl Program {
    /// What a hidden predicate that has no rule stands for.
    fn definition(&self, id: PredicateId) -> Option<String> {
        let of = |id| self.signature(id);
        let (aggregate, sign) = match self.predicate(id).role()? {
            Role::Bound(aggregate, comparison) => (aggregate, comparison.sign()),
            Role::Value { aggregate, .. } => (aggregate, "="),
            Role::Every { needed, met } => {
                return Some(format!("{}: each {} is {}", of(id), of(needed), of(met)));
            }
            _ => return None,
        };
        let (function, tuples) = (aggregate.function.name(), of(aggregate.tuples));
        Some(format!(
            "{}: the {function} of {tuples} {sign} its last argument",
            of(id)
        ))
    }
}

/// The facts, the ground rules, the other rules and the definitions, one to a line. The width is
/// the indentation.
impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let indent = " ".repeat(out.width().unwrap_or(0));
        for &(fact, _) in &self.facts {
            writeln!(out, "{indent}{}", self.ground_rule(fact, &[]))?;
        }
        for rule in &self.ground_rules {
            writeln!(
                out,
                "{indent}{}",
                self.ground_rule(rule.head, self.body(rule))
            )?;
        }
        for rule in &self.rules {
            let operand = |operand| self.operand(operand, &rule.variables);
            writeln!(out, "{indent}{}", self.rule(rule, operand))?;
        }
        for definition in self.predicate_ids().filter_map(|id| self.definition(id)) {
            writeln!(out, "{indent}% {definition}")?;
        }
        Ok(())
    }
}
