//! A rule with some of its variables bound, and how that is shown.

use disputa_cert_format::internal::{
    Atom, Condition, Kind, Operand, PredicateId, Program, Role, Rule, Shape, TermId, brief, joined,
};

use super::goal::Goal;
use crate::explain::spelling::{self, WIDTH};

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
            | Condition::Call(own, ..)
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
                .map(|name| program.terms.name(name))
                // No source can write such a name.
                .filter(|name| !name.starts_with('#'))
                .unwrap_or("_")
                .into(),
        }
    }

    fn atom(
        &self,
        id: PredicateId,
        arguments: impl Iterator<Item = Operand>,
        program: &Program,
    ) -> String {
        let arguments = arguments.map(|operand| self.operand(operand, program, false, 0));
        spelling::atom(id, &Vec::from_iter(arguments), program)
    }

    /// A condition with its values. A comparison shows its working.
    pub fn condition(&self, position: usize, program: &Program) -> String {
        let condition = &program.rules[self.rule].body[position];
        match *condition {
            Condition::Holds(ref atom) => {
                self.atom(atom.predicate, atom.arguments.iter().copied(), program)
            }
            Condition::Not(id, ref shapes) if program.predicate(id).hidden.is_some() => {
                format!(
                    "not {}",
                    self.atom(id, shapes.iter().filter_map(Shape::operand), program)
                )
            }
            Condition::Not(..) => program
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
            Condition::Compare(..) | Condition::Text(..) => program
                .condition(condition, &|operand| {
                    self.operand(operand, program, true, 0)
                })
                .to_string(),
            Condition::Compute(own, ..)
            | Condition::Call(own, ..)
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

    pub fn head(&self, program: &Program) -> String {
        let head = &program.rules[self.rule].head;
        self.atom(head.predicate, head.arguments.iter().copied(), program)
    }

    pub fn text(&self, program: &Program) -> String {
        let rule = &program.rules[self.rule];
        let head = self.head(program);
        let predicate = program.predicate(rule.head.predicate);
        let (head, neck) = match predicate.role() {
            Some(Role::Tuple(_)) => (head, " : "),
            Some(_) => (String::new(), ""),
            None if rule.is_choice => (format!("{{ {head} }}"), " :- "),
            None if predicate.kind == Kind::Shown => (format!("#show {head}"), " : "),
            None => (head, " :- "),
        };
        let is_written = |&position: &usize| match &rule.body[position] {
            Condition::Holds(atom) => atom.predicate != Program::UNIVERSE,
            other => matches!(
                other,
                Condition::Not(..) | Condition::Compare(..) | Condition::Text(..)
            ),
        };
        let body = (0..rule.body.len())
            .filter(is_written)
            .map(|position| self.condition(position, program));
        let neck = if body.clone().next().is_some() {
            neck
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
