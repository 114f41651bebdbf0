//! A rule with some of its variables bound, and how that is shown.

use disputa_cert_format::internal::{
    Atom, Condition, Operand, Program, Rule, TermId, brief, joined,
};

use super::goal::Goal;
use crate::explain::record::WIDTH;

/// A rule with variables, as far as they are bound.
#[derive(Clone)]
pub struct Binding {
    pub rule: usize,
    pub(super) values: Vec<TermId>,
    pub(super) bound: Vec<bool>,
    /// For each condition, whether it has been met.
    pub(super) done: Vec<bool>,
}

impl Binding {
    /// `None` if the rule's head is not like the goal.
    pub fn for_goal(number: usize, rule: &Rule, goal: &Goal) -> Option<Binding> {
        let mut binding = Binding {
            rule: number,
            values: vec![TermId::default(); rule.variables.len()],
            bound: vec![false; rule.variables.len()],
            done: vec![false; rule.body.len()],
        };
        for (&operand, term) in rule.head.arguments.iter().zip(&goal.arguments) {
            if term.is_some_and(|term| !binding.unify(operand, term)) {
                return None;
            }
        }
        Some(binding)
    }

    pub fn value(&self, operand: Operand) -> Option<TermId> {
        match operand {
            Operand::Term(term) => Some(term),
            Operand::Variable(variable) => {
                self.bound[variable.index()].then(|| self.values[variable.index()])
            }
        }
    }

    pub fn unify(&mut self, operand: Operand, term: TermId) -> bool {
        if let Some(variable) = operand
            .variable()
            .filter(|variable| !self.bound[variable.index()])
        {
            self.values[variable.index()] = term;
            self.bound[variable.index()] = true;
        }
        self.value(operand) == Some(term)
    }

    pub fn goal(&self, atom: &Atom) -> Goal {
        Goal {
            predicate: atom.predicate,
            arguments: atom
                .arguments
                .iter()
                .map(|&operand| self.value(operand))
                .collect(),
        }
    }

    /// An operand's value if it has one, or else its name, or the expression that it stands for.
    fn operand(
        &self,
        operand: Operand,
        program: &Program,
        spells_out: bool,
        depth: usize,
    ) -> String {
        let rule = &program.rules[self.rule];
        let defines = |condition: &&Condition| match condition {
            Condition::Compute(own, ..)
            | Condition::Compound(own, ..)
            | Condition::Interval(own, ..) => Some(*own) == operand.variable(),
            _ => false,
        };
        match (
            self.value(operand),
            rule.body.iter().find(defines).filter(|_| depth < 8),
        ) {
            (value, Some(definition)) if value.is_none() || spells_out => {
                let inner = |part| {
                    if part == operand {
                        String::new()
                    } else {
                        self.operand(part, program, spells_out, depth + 1)
                    }
                };
                let text =
                    program.condition(definition, &inner).to_string()[" = ".len()..].to_owned();
                if depth > 0 && matches!(definition, Condition::Compute(..)) {
                    format!("({text})")
                } else {
                    text
                }
            }
            (Some(term), _) => brief(program.term(term), WIDTH),
            (None, _) => operand
                .variable()
                .and_then(|variable| rule.variables[variable.index()])
                .map_or("_", |name| program.terms.name(name))
                .into(),
        }
    }

    /// A condition with its values. A comparison shows its working.
    pub fn condition(&self, position: usize, program: &Program) -> String {
        let condition = &program.rules[self.rule].body[position];
        match *condition {
            Condition::Holds(_) | Condition::Not(..) => program
                .condition(condition, &|operand| {
                    self.operand(operand, program, false, 0)
                })
                .to_string(),
            Condition::Compare(..)
                if matches!(
                    program
                        .texts
                        .get(program.rules[self.rule].spans[position].clone()),
                    "#false" | "not #true"
                ) =>
            {
                "#false".into()
            }
            Condition::Compare(..) => program
                .condition(condition, &|operand| {
                    self.operand(operand, program, true, 0)
                })
                .to_string(),
            Condition::Compute(own, ..)
            | Condition::Compound(own, ..)
            | Condition::Interval(own, ..) => {
                let own = Operand::Variable(own);
                let expression = self.operand(own, program, true, 0);
                self.value(own).map_or(expression.clone(), |value| {
                    format!("{} = {expression}", brief(program.term(value), WIDTH))
                })
            }
        }
    }

    pub fn text(&self, program: &Program) -> String {
        let rule = &program.rules[self.rule];
        let head = program
            .condition(&Condition::Holds(rule.head.clone()), &|operand| {
                self.operand(operand, program, false, 0)
            })
            .to_string();
        let is_written = |&position: &usize| match &rule.body[position] {
            Condition::Holds(atom) => atom.predicate != Program::UNIVERSE,
            other => matches!(other, Condition::Not(..) | Condition::Compare(..)),
        };
        let body = (0..rule.body.len())
            .filter(is_written)
            .map(|position| self.condition(position, program));
        let neck = if body.clone().next().is_some() {
            " :- "
        } else {
            ""
        };
        brief(format_args!("{head}{neck}{}.", joined(body, ", ")), WIDTH)
    }

    /// How many conditions were met.
    pub fn progress(&self) -> usize {
        self.done.iter().filter(|&&done| done).count()
    }
}
