//! `max`, `abs` and the like, which build a term and compute nothing.

use std::collections::HashSet;
use std::ops::Range;

use disputa_cert_format::internal::{
    Builtin, Comparison, Condition, NameId, Operand, Operator, Program, Rule, Shape, Term, TermId,
    Variable, brief,
};

use super::note::{Note, Reading};
use super::terms::{each_part, in_literals};

/// The name and the arity of a compound term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call {
    name: NameId,
    arity: usize,
}

impl Call {
    pub fn of(term: TermId, program: &Program) -> Option<Call> {
        match program.terms.get(term) {
            Term::Compound(functor, arguments @ [_, ..]) => Some(Call {
                name: functor.name,
                arity: arguments.len(),
            }),
            _ => None,
        }
    }

    /// Nobody is likely to name data so.
    fn is_plainly_a_function(self, program: &Program) -> bool {
        matches!(
            (program.terms.name(self.name), self.arity),
            ("abs" | "sqrt", 1)
                | ("max" | "min", 2..)
                | (
                    "gcd" | "lcm" | "mod" | "rem" | "div" | "pow" | "add_days" | "add_months",
                    2
                )
        )
    }

    /// `floor(3)` may be a storey, so it counts only where it is compared or computed with, or has
    /// a quotient in it.
    fn may_be_a_function(self, program: &Program) -> bool {
        const UNARY: [&str; 21] = [
            "acos", "asin", "atan", "ceil", "ceiling", "cos", "exp", "float", "floor", "integer",
            "ln", "log", "log10", "log2", "msb", "round", "sign", "sin", "tan", "trunc",
            "truncate",
        ];
        const BINARY: [&str; 5] = ["atan2", "log", "power", "round", "xor"];
        let names: &[&str] = match self.arity {
            1 => &UNARY,
            2 => &BINARY,
            _ => &[],
        };
        let name = program.terms.name(self.name);
        self.is_plainly_a_function(program) || names.contains(&name) || self.lacks_its_sign(program)
    }

    /// It would be a call with an `@` before it.
    fn lacks_its_sign(self, program: &Program) -> bool {
        let signatures = Builtin::ALL.map(Builtin::signature);
        let name = program.terms.name(self.name);
        signatures
            .iter()
            .any(|(own, parameters)| *own == name && parameters.len() == self.arity)
    }

    pub fn note(self, span: Range<u32>, program: &Program) -> Note {
        let name = program.terms.name(self.name);
        let instead = match name {
            "abs" => "write `|X|`",
            "max" | "min" => "write `@max(A,B)` or `@min(A,B)`",
            "round" => "write `@round(A,Places)`",
            "floor" | "ceil" | "ceiling" => "write `@floor(A)` or `@ceiling(A)`",
            "mod" | "rem" => "write `X \\ Y`, which has the sign of X",
            "div" => "write `X / Y`, which rounds toward zero",
            "pow" | "power" => "write `X ** Y`",
            _ if self.lacks_its_sign(program) => "write `@` before its name",
            _ => "compute it with + - * / \\ ** and |X|, or with rules",
        };
        Note {
            span,
            message: format!(
                "`{}(…)` only builds a term here, and is no function that computes a number, as in Prolog's arithmetic",
                brief(name, 60)
            ),
            remedy: format!(
                "{instead}; if the term is meant, use no `is` and no name of a function"
            ),
        }
    }
}

/// The compound terms that a condition builds, compares or computes with.
pub fn calls(condition: &Condition, program: &Program) -> impl Iterator<Item = Call> {
    let built = match condition {
        Condition::Compound(_, functor, parts) => Some(Call {
            name: functor.name,
            arity: parts.len(),
        }),
        _ => None,
    };
    let ground = sides(condition).filter_map(|side| match side {
        Operand::Term(term) => Call::of(term, program),
        Operand::Variable(_) => None,
    });
    built.into_iter().chain(ground)
}

fn sides(condition: &Condition) -> impl Iterator<Item = Operand> {
    let sides = match *condition {
        Condition::Compare(left, _, right)
        | Condition::Compute(_, _, left, right)
        | Condition::Interval(_, left, right) => Some([left, right]),
        _ => None,
    };
    sides.into_iter().flatten()
}

/// A function's name is left alone where the program has such terms as data, or takes them apart.
pub fn read_as_terms(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let mut suspects = Vec::new();
    let mut data = HashSet::new();
    for rule in &program.rules {
        let mut roles = None;
        for (condition, span) in rule.body.iter().zip(&rule.spans) {
            for call in calls(condition, program).filter(|call| call.may_be_a_function(program)) {
                let Condition::Compound(whole, _, parts) = condition else {
                    suspects.push((call, span));
                    continue;
                };
                let roles = roles.get_or_insert_with(|| Roles::of(rule));
                let variables = || parts.iter().filter_map(|part| part.variable());
                if variables().any(|part| !roles.has_value[part.index()]) {
                    data.insert(call);
                } else if roles.is_side[whole.index()]
                    || variables().any(|part| roles.is_quotient[part.index()])
                    || call.is_plainly_a_function(program)
                {
                    suspects.push((call, span));
                }
            }
        }
    }
    if !suspects.is_empty() {
        add_data(program, &mut data);
    }
    let meant = suspects
        .into_iter()
        .filter(|(call, _)| !data.contains(call));
    meant
        .map(|(call, span)| call.note(span.clone(), program))
        .collect()
}

/// What a rule does with each variable.
struct Roles {
    /// It is compared or computed with.
    is_side: Vec<bool>,
    is_quotient: Vec<bool>,
    /// It gets a value without a term being taken apart.
    has_value: Vec<bool>,
}

impl Roles {
    fn of(rule: &Rule) -> Roles {
        let mut is_side = vec![false; rule.variables.len()];
        let mut has_value = is_side.clone();
        let mut is_quotient = is_side.clone();
        for condition in &rule.body {
            if let Condition::Compute(result, Operator::Divide, ..) = condition {
                is_quotient[result.index()] = true;
            }
            for side in sides(condition).filter_map(Operand::variable) {
                is_side[side.index()] = true;
            }
            let given: Vec<Variable> = match *condition {
                Condition::Holds(_) | Condition::Compare(_, Comparison::Equal, _) => {
                    condition.variables()
                }
                Condition::Compound(result, ..)
                | Condition::Compute(result, ..)
                | Condition::Call(result, ..)
                | Condition::Interval(result, ..) => vec![result],
                Condition::Compare(..) | Condition::Text(..) | Condition::Not(..) => Vec::new(),
            };
            for variable in given {
                has_value[variable.index()] = true;
            }
        }
        Roles {
            is_side,
            is_quotient,
            has_value,
        }
    }
}

/// The compound terms in the arguments of literals, and the patterns under `not` and in queries.
fn add_data(program: &Program, data: &mut HashSet<Call>) {
    each_part(in_literals(program), program, |term| {
        data.extend(Call::of(term, program))
    });
    let conditions = program.rules.iter().flat_map(|rule| &rule.body);
    let assumed = conditions.flat_map(|condition| match condition {
        Condition::Not(_, shapes) => &shapes[..],
        _ => &[],
    });
    let asked = program.queries.iter().flat_map(|query| &query.shapes);
    let mut shapes: Vec<&Shape> = assumed.chain(asked).collect();
    while let Some(shape) = shapes.pop() {
        if let Shape::Compound(functor, parts) = shape {
            data.insert(Call {
                name: functor.name,
                arity: parts.len(),
            });
            shapes.extend(parts);
        }
    }
}
