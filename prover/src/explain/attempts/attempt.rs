//! One way in which a rule gives a literal, or fails to.

use disputa_cert_format::internal::{Program, brief};

use super::binding::Binding;
use super::goal::Goal;
use crate::explain::record::Record;
use crate::explain::spelling::{self, WIDTH};
use crate::solve::catalogue::Written;

#[derive(Clone)]
pub enum Attempt {
    Instance(Written, Option<Binding>),
    /// No literal that may have an argument is like this premise.
    Missing(Binding, Goal),
    /// The condition at this position does not hold, or has no value.
    Refused(Binding, usize),
}

impl Attempt {
    pub fn text(&self, program: &Program) -> String {
        match self {
            Attempt::Instance(rule, None) => {
                brief(spelling::ground_rule(rule.head, &rule.body, program), WIDTH)
            }
            Attempt::Instance(_, Some(binding))
            | Attempt::Missing(binding, _)
            | Attempt::Refused(binding, _) => binding.text(program),
        }
    }

    pub fn head_text(&self, program: &Program) -> String {
        match self {
            Attempt::Instance(rule, _) => spelling::literal(rule.head, program),
            Attempt::Missing(binding, _) | Attempt::Refused(binding, _) => binding.head(program),
        }
    }

    pub fn at(&self, program: &Program) -> u32 {
        match self {
            Attempt::Instance(rule, _) => rule.at,
            Attempt::Missing(binding, _) | Attempt::Refused(binding, _) => {
                program.rules[binding.rule].at
            }
        }
    }

    /// The arithmetic that it did, as far as it came.
    pub fn working(&self, program: &Program) -> Vec<String> {
        match self {
            Attempt::Instance(_, None) => Vec::new(),
            Attempt::Instance(_, Some(binding))
            | Attempt::Missing(binding, _)
            | Attempt::Refused(binding, _) => binding.working(program),
        }
    }

    pub fn is_choice(&self, program: &Program) -> bool {
        matches!(self, Attempt::Instance(_, Some(binding)) if program.rules[binding.rule].is_choice)
    }

    pub fn instance(&self) -> Option<&Written> {
        if let Attempt::Instance(rule, _) = self {
            Some(rule)
        } else {
            None
        }
    }
}

/// Which attempts to keep, and how many for each rule.
pub struct Wanted<'a> {
    pub each: usize,
    pub test: &'a dyn Fn(&Record, &Attempt) -> bool,
}
