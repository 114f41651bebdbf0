//! Every way that the rules could give a literal, found among the checked literals: instances, and where others fail.

use std::collections::HashMap;

use disputa_cert_format::internal::*;

use super::record::{Record, WIDTH};
use crate::ground::{Chains, Lists, NONE, evaluate, has_shape};
use crate::solve::catalogue::Written;

/// A literal, or with `None` among its arguments any literal like it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub predicate: PredicateId,
    pub arguments: Vec<Option<TermId>>,
}

/// A rule with variables, as far as they are bound.
#[derive(Clone)]
pub struct Binding {
    pub rule: usize,
    values: Vec<TermId>,
    bound: Vec<bool>,
    done: Vec<bool>,
}

#[derive(Clone)]
pub enum Attempt {
    Instance(Written, Option<Binding>),
    /// No literal that may have an argument is like this premise.
    Missing(Binding, Goal),
    /// The condition at this position does not hold, or has no value.
    Refused(Binding, usize),
}

/// Each is built when it is first needed.
#[derive(Default)]
pub struct Indexes {
    seed: Hash,
    members: HashMap<(PredicateId, Vec<bool>), Chains>,
    fact_positions: Vec<u32>,
    ground_rules: Lists,
    rules: Lists,
}

impl Binding {
    fn value(&self, operand: Operand) -> Option<TermId> {
        match operand {
            Operand::Term(term) => Some(term),
            Operand::Variable(variable) => {
                self.bound[variable.index()].then(|| self.values[variable.index()])
            }
        }
    }

    fn unify(&mut self, operand: Operand, term: TermId) -> bool {
        if let Some(variable) = operand
            .variable()
            .filter(|variable| !self.bound[variable.index()])
        {
            self.values[variable.index()] = term;
            self.bound[variable.index()] = true;
        }
        self.value(operand) == Some(term)
    }

    fn goal(&self, atom: &Atom) -> Goal {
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
        let defines = |condition: &&Condition| matches!(condition, Condition::Compute(own, ..) | Condition::Compound(own, ..) | Condition::Interval(own, ..) if Some(*own) == operand.variable());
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
                .and_then(|v| rule.variables[v.index()])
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

impl Attempt {
    pub fn text(&self, program: &Program) -> String {
        match self {
            Attempt::Instance(rule, None) => {
                brief(program.ground_rule(rule.head, &rule.body), WIDTH)
            }
            Attempt::Instance(_, Some(binding))
            | Attempt::Missing(binding, _)
            | Attempt::Refused(binding, _) => binding.text(program),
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

impl Record {
    pub fn goal(&self, literal: LiteralId) -> Goal {
        Goal {
            predicate: self.predicate(literal),
            arguments: self
                .program()
                .literals
                .arguments(literal)
                .iter()
                .copied()
                .map(Some)
                .collect(),
        }
    }

    pub fn goal_text(&self, goal: &Goal) -> String {
        let term = |term: &Option<TermId>| {
            term.map_or("_".into(), |term| brief(self.program().term(term), WIDTH))
        };
        brief(
            self.program()
                .atom(goal.predicate, goal.arguments.iter().map(term)),
            WIDTH,
        )
    }

    /// The literal that a goal is, if it has no open argument.
    pub fn literal(&mut self, goal: &Goal) -> Option<LiteralId> {
        let arguments: Vec<TermId> = goal.arguments.iter().copied().collect::<Option<_>>()?;
        Some(
            self.report
                .program
                .literals
                .intern(goal.predicate, &arguments),
        )
    }

    fn is_like(&self, literal: LiteralId, goal: &Goal) -> bool {
        let mut arguments = self
            .program()
            .literals
            .arguments(literal)
            .iter()
            .zip(&goal.arguments);
        self.predicate(literal) == goal.predicate
            && arguments.all(|(&term, own)| own.is_none_or(|own| own == term))
    }

    pub fn members(&mut self, goal: &Goal) -> Vec<LiteralId> {
        if let Some(literal) = self.literal(goal) {
            return Vec::from_iter(self.is_member(literal).then_some(literal));
        }
        let key = (
            goal.predicate,
            goal.arguments
                .iter()
                .map(Option::is_some)
                .collect::<Vec<bool>>(),
        );
        let seed = self.indexes.seed;
        let all = &self.listing.relations[goal.predicate.index()].members;
        let literals = &self.report.program.literals;
        let chains = self
            .indexes
            .members
            .entry(key)
            .or_insert_with_key(|(_, known)| {
                let mut chains = Chains::with_capacity(all.len());
                let key = |literal| {
                    literals
                        .arguments(literal)
                        .iter()
                        .zip(known)
                        .filter_map(|(&term, &known)| known.then_some(term))
                };
                for &literal in all.iter().rev() {
                    chains.insert(seed.key(key(literal)), literal.0);
                }
                chains
            });
        let mut link = chains.first(seed.key(goal.arguments.iter().flatten().copied()));
        let candidates: Vec<LiteralId> = std::iter::from_fn(|| chains.next(&mut link))
            .map(LiteralId)
            .collect();
        candidates
            .into_iter()
            .filter(|&literal| self.is_like(literal, goal))
            .collect()
    }

    fn prepare(&mut self) {
        let program = &self.report.program;
        let indexes = &mut self.indexes;
        if indexes.rules.keys() == 0 {
            indexes.rules = Lists::positions(
                program.predicates.len(),
                program.rules.iter().map(|rule| rule.head.predicate.0),
            );
            let heads = program.ground_rules.iter().map(|rule| rule.head.0);
            indexes.ground_rules = Lists::positions(
                heads.clone().max().map_or(0, |last| last as usize + 1),
                heads,
            );
            indexes.fact_positions = vec![
                NONE;
                program
                    .facts
                    .iter()
                    .map(|fact| fact.0.index() + 1)
                    .max()
                    .unwrap_or(0)
            ];
            for &(fact, at) in program.facts.iter().rev() {
                indexes.fact_positions[fact.index()] = at;
            }
        }
    }

    pub fn fact_position(&mut self, literal: LiteralId) -> Option<u32> {
        self.prepare();
        self.indexes
            .fact_positions
            .get(literal.index())
            .copied()
            .filter(|&at| at != NONE)
    }

    /// The wanted attempts at a covered goal, facts first, and whether any were left out.
    pub fn attempts(&mut self, goal: &Goal, wanted: &Wanted) -> (Vec<Attempt>, bool) {
        self.prepare();
        let members = self.members(goal);
        let literal = self.literal(goal);
        let mut found = Vec::new();
        for head in members {
            found.extend(self.fact_position(head).map(|at| {
                Attempt::Instance(
                    Written {
                        head,
                        body: Vec::new(),
                        at,
                    },
                    None,
                )
            }));
        }
        let program = self.program();
        let by_head = &self.indexes.ground_rules;
        let ground_rules: Vec<&GroundRule> = match literal {
            Some(literal) if literal.index() >= by_head.keys() => Vec::new(),
            Some(literal) => by_head
                .of(literal.0)
                .iter()
                .map(|&number| &program.ground_rules[number as usize])
                .collect(),
            None => program
                .ground_rules
                .iter()
                .filter(|rule| self.is_like(rule.head, goal))
                .collect(),
        };
        let written = |rule: &GroundRule| Written {
            head: rule.head,
            body: program.body(rule).to_vec(),
            at: rule.at,
        };
        found.extend(
            ground_rules
                .into_iter()
                .map(|rule| Attempt::Instance(written(rule), None)),
        );
        found.retain(|attempt| (wanted.test)(self, attempt));
        let mut is_cut = found.len() > wanted.each;
        found.truncate(wanted.each);
        for rule in self.indexes.rules.of(goal.predicate.0).to_vec() {
            is_cut |= self.join(rule as usize, goal, wanted, &mut found);
        }
        (found, is_cut)
    }

    /// Returns whether it stopped short.
    fn join(
        &mut self,
        number: usize,
        goal: &Goal,
        wanted: &Wanted,
        found: &mut Vec<Attempt>,
    ) -> bool {
        let rule = self.program().rules[number].clone();
        let variables = rule.variables.len();
        let limit = found.len().saturating_add(wanted.each);
        let mut start = Binding {
            rule: number,
            values: vec![TermId::default(); variables],
            bound: vec![false; variables],
            done: vec![false; rule.body.len()],
        };
        if !rule
            .head
            .arguments
            .iter()
            .zip(&goal.arguments)
            .all(|(&operand, term)| term.is_none_or(|term| start.unify(operand, term)))
        {
            return false;
        }
        let mut stack: Vec<Box<dyn Iterator<Item = Binding>>> = vec![Box::new([start].into_iter())];
        while let Some(choices) = stack.last_mut() {
            let Some(binding) = choices.next() else {
                stack.pop();
                continue;
            };
            let attempt = match self.next_condition(&rule, &binding) {
                Some(position) => self
                    .extend(&rule, position, binding)
                    .map(|choices| stack.push(choices))
                    .err()
                    .flatten(),
                None => self.complete(&rule, binding),
            };
            if let Some(attempt) = attempt.filter(|attempt| (wanted.test)(self, attempt)) {
                if found.len() == limit {
                    return true;
                }
                found.push(attempt);
            }
        }
        false
    }

    /// Tests first, and then the first covered premise that shares a variable with what is known. Among those, facts
    /// come before rules: they say which derived premise was needed, and that one's failure is the reason worth giving.
    fn next_condition(&mut self, rule: &Rule, binding: &Binding) -> Option<usize> {
        let zero = self.report.program.terms.integer(0);
        let urgency = |position: usize| match &rule.body[position] {
            Condition::Holds(atom) => {
                let variables = rule.body[position].variables();
                let bound = variables
                    .iter()
                    .filter(|variable| binding.bound[variable.index()])
                    .count();
                let has_rules = !self.indexes.rules.of(atom.predicate.0).is_empty();
                let urgency = if bound == variables.len() {
                    1
                } else if bound > 0 {
                    2 + u8::from(has_rules)
                } else {
                    4
                };
                self.covers(atom.predicate, |at| binding.value(atom.arguments[at]))
                    .then_some(urgency)
            }
            other if !other.is_ready(&binding.bound, zero) => None,
            Condition::Interval(member, ..) if !binding.bound[member.index()] => Some(5),
            _ => Some(0),
        };
        (0..rule.body.len())
            .filter(|&position| !binding.done[position])
            .filter_map(|p| Some((urgency(p)?, p)))
            .min()
            .map(|best| best.1)
    }

    /// The ways to meet a condition, or how it fails. A head of another shape is no attempt at all.
    fn extend(
        &mut self,
        rule: &Rule,
        position: usize,
        mut binding: Binding,
    ) -> Result<Box<dyn Iterator<Item = Binding>>, Option<Attempt>> {
        let condition = &rule.body[position];
        let before = binding.clone();
        let is_first = binding.progress() == 0;
        binding.done[position] = true;
        let choices: Vec<Binding> = match *condition {
            Condition::Holds(ref atom) => {
                let goal = binding.goal(atom);
                let choices: Vec<Binding> = self
                    .members(&goal)
                    .into_iter()
                    .filter_map(|member| {
                        let mut choice = binding.clone();
                        let terms = self.program().literals.arguments(member);
                        atom.arguments
                            .iter()
                            .zip(terms)
                            .all(|(&operand, &term)| choice.unify(operand, term))
                            .then_some(choice)
                    })
                    .collect();
                return if choices.is_empty() {
                    Err(Some(Attempt::Missing(before, goal)))
                } else {
                    Ok(Box::new(choices.into_iter()))
                };
            }
            Condition::Interval(member, low, high) => {
                let terms = &mut self.report.program.terms;
                let integer = |operand| {
                    binding.value(operand).and_then(|term| {
                        if let Term::Integer(n) = terms.get(term) {
                            Some(n)
                        } else {
                            None
                        }
                    })
                };
                let member = Operand::Variable(member);
                let own = integer(member);
                let range = integer(low)
                    .zip(integer(high))
                    .map(|(low, high)| own.map_or(low..=high, |own| own.max(low)..=own.min(high)));
                let values: Vec<TermId> = range
                    .into_iter()
                    .flatten()
                    .take(if binding.value(member).is_some() {
                        1
                    } else {
                        10_000_000
                    })
                    .map(|n| terms.integer(n))
                    .collect();
                let is_met = values
                    .iter()
                    .any(|&term| binding.value(member).is_none_or(|own| own == term));
                let choice = move |term| {
                    Some(binding.clone())
                        .and_then(|mut choice| choice.unify(member, term).then_some(choice))
                };
                return if is_met {
                    Ok(Box::new(values.into_iter().filter_map(choice)))
                } else {
                    Err(Some(Attempt::Refused(before, position)))
                };
            }
            _ => {
                let holds = evaluate(
                    condition,
                    &before.bound,
                    &mut binding.values,
                    &mut self.report.program.terms,
                ) == Ok(Some(true));
                for variable in condition.variables() {
                    binding.bound[variable.index()] = true;
                }
                Vec::from_iter(holds.then_some(binding))
            }
        };
        let is_head = is_first
            && matches!(condition, Condition::Compound(whole, ..) if rule.head.arguments.contains(&Operand::Variable(*whole)));
        if choices.is_empty() {
            Err((!is_head).then_some(Attempt::Refused(before, position)))
        } else {
            Ok(Box::new(choices.into_iter()))
        }
    }

    fn complete(&mut self, rule: &Rule, binding: Binding) -> Option<Attempt> {
        let mut body = Vec::new();
        for (condition, &done) in rule.body.iter().zip(&binding.done) {
            match condition {
                Condition::Holds(atom) if done => {
                    let literal = self.literal(&binding.goal(atom))?;
                    body.extend(
                        (atom.predicate != Program::UNIVERSE).then_some(BodyLiteral {
                            literal,
                            negated: false,
                        }),
                    );
                }
                Condition::Not(predicate, shapes) => {
                    let arguments = shapes
                        .iter()
                        .map(|shape| {
                            if let Shape::Is(operand) = shape {
                                binding.value(*operand)
                            } else {
                                None
                            }
                        })
                        .collect();
                    let goal = Goal {
                        predicate: *predicate,
                        arguments,
                    };
                    let mut guards = self
                        .literal(&goal)
                        .map_or_else(|| self.members(&goal), |literal| vec![literal]);
                    let Program {
                        literals, terms, ..
                    } = self.program();
                    let mut value = |variable: Variable, _| binding.values[variable.index()];
                    guards.retain(|&guard| {
                        literals
                            .arguments(guard)
                            .iter()
                            .zip(shapes)
                            .all(|(&term, shape)| has_shape(term, shape, terms, &mut value))
                    });
                    body.extend(guards.into_iter().map(|literal| BodyLiteral {
                        literal,
                        negated: true,
                    }));
                }
                _ if done => {}
                _ => return None,
            }
        }
        let head = self.literal(&binding.goal(&rule.head))?;
        Some(Attempt::Instance(
            Written {
                head,
                body,
                at: rule.at,
            },
            Some(binding),
        ))
    }

    /// The instances for a literal that pass a test. Those for `!L` are the denials that have L as a premise.
    pub fn instances(
        &mut self,
        literal: LiteralId,
        each: usize,
        test: &dyn Fn(&Record, &Written) -> bool,
    ) -> Vec<Attempt> {
        let is_hidden = self.is_hidden(literal);
        let own = self.goal(literal);
        let denies = |record: &Record, part: &BodyLiteral| {
            let guards = record.guards(part.literal, &[], Guards::Weak);
            !part.negated && guards.iter().any(|guard| guard.literal == literal)
        };
        let test = |record: &Record, attempt: &Attempt| {
            attempt.instance().is_some_and(|rule| {
                (!is_hidden || rule.body.iter().any(|part| denies(record, part)))
                    && test(record, rule)
            })
        };
        let goal = if is_hidden {
            Goal {
                predicate: Program::FALSE,
                arguments: Vec::new(),
            }
        } else {
            own
        };
        self.attempts(&goal, &Wanted { each, test: &test }).0
    }
}
