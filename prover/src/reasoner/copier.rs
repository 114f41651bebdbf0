//! Copies rules and queries from one program to another, which numbers things in its own way.

use disputa_cert_format::internal::{
    Aggregate, Atom, Condition, LiteralId, NameId, Operand, PredicateId, Program, Query, Role,
    Rule, Shape,
};

use super::terms::{copy, copy_all, copy_functor, copy_name};

pub struct Copier<'a> {
    pub from: &'a Program,
    pub to: &'a mut Program,
}

impl Copier<'_> {
    fn name(&mut self, name: NameId) -> NameId {
        copy_name(name, &self.from.terms, &mut self.to.terms)
    }

    /// The one with the same signature. It is added, with nothing known of it, if it is new.
    pub fn predicate(&mut self, id: PredicateId) -> PredicateId {
        let own = self.from.predicate(id);
        let name = self.name(own.name);
        self.to.intern_predicate(name, own.arity, own.kind, own.at)
    }

    /// Also all that is known of it.
    pub fn whole_predicate(&mut self, id: PredicateId) {
        let (new, mut own) = (self.predicate(id), self.from.predicate(id).clone());
        own.name = self.name(own.name);
        if let Some(hidden) = &mut own.hidden {
            hidden.role = self.role(hidden.role);
        }
        *self.to.predicate_mut(new) = own;
    }

    fn role(&mut self, role: Role) -> Role {
        let mut aggregate = |own: Aggregate| Aggregate {
            tuples: self.predicate(own.tuples),
            ..own
        };
        match role {
            Role::Bound(own, comparison) => Role::Bound(aggregate(own), comparison),
            Role::Value {
                aggregate: own,
                at_least,
                at_most,
            } => Role::Value {
                aggregate: aggregate(own),
                at_least: self.predicate(at_least),
                at_most: self.predicate(at_most),
            },
            Role::Every { needed, met } => Role::Every {
                needed: self.predicate(needed),
                met: self.predicate(met),
            },
            Role::Tuple(_) | Role::Needed | Role::Met | Role::Differs | Role::Holds => role,
        }
    }

    pub fn literal(&mut self, literal: LiteralId) -> LiteralId {
        let predicate = self.predicate(self.from.literals.predicate(literal));
        let arguments = copy_all(
            self.from.literals.arguments(literal),
            &self.from.terms,
            &mut self.to.terms,
        );
        self.to.literals.intern(predicate, &arguments)
    }

    fn operand(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Term(term) => Operand::Term(copy(term, &self.from.terms, &mut self.to.terms)),
            Operand::Variable(_) => operand,
        }
    }

    fn operands(&mut self, operands: &[Operand]) -> Vec<Operand> {
        operands.iter().map(|&own| self.operand(own)).collect()
    }

    fn shapes(&mut self, shapes: &[Shape]) -> Vec<Shape> {
        let shape = |shape: &Shape| match *shape {
            Shape::Any => Shape::Any,
            Shape::Is(operand) => Shape::Is(self.operand(operand)),
            Shape::Compound(functor, ref parts) => Shape::Compound(
                copy_functor(functor, &self.from.terms, &mut self.to.terms),
                self.shapes(parts),
            ),
        };
        shapes.iter().map(shape).collect()
    }

    fn atom(&mut self, atom: &Atom) -> Atom {
        Atom {
            predicate: self.predicate(atom.predicate),
            arguments: self.operands(&atom.arguments),
            given: atom.given,
        }
    }

    fn condition(&mut self, condition: &Condition) -> Condition {
        match *condition {
            Condition::Holds(ref atom) => Condition::Holds(self.atom(atom)),
            Condition::Not(id, ref shapes) => {
                Condition::Not(self.predicate(id), self.shapes(shapes))
            }
            Condition::Compare(left, sign, right) => {
                Condition::Compare(self.operand(left), sign, self.operand(right))
            }
            Condition::Compound(whole, functor, ref parts) => {
                let functor = copy_functor(functor, &self.from.terms, &mut self.to.terms);
                Condition::Compound(whole, functor, self.operands(parts))
            }
            Condition::Compute(result, operator, left, right) => {
                Condition::Compute(result, operator, self.operand(left), self.operand(right))
            }
            Condition::Interval(member, low, high) => {
                Condition::Interval(member, self.operand(low), self.operand(high))
            }
            Condition::Call(result, builtin, ref arguments) => {
                Condition::Call(result, builtin, self.operands(arguments))
            }
            Condition::Text(holds, test, text, part) => {
                Condition::Text(holds, test, self.operand(text), self.operand(part))
            }
        }
    }

    fn variables(&mut self, names: &[Option<NameId>]) -> Vec<Option<NameId>> {
        names
            .iter()
            .map(|name| name.map(|own| self.name(own)))
            .collect()
    }

    pub fn rule(&mut self, rule: &Rule) -> Rule {
        Rule {
            head: self.atom(&rule.head),
            is_choice: rule.is_choice,
            body: rule.body.iter().map(|own| self.condition(own)).collect(),
            spans: rule.spans.clone(),
            variables: self.variables(&rule.variables),
            at: rule.at,
        }
    }

    /// It stands nowhere in the other program's texts.
    pub fn query(&mut self, query: &Query) -> Query {
        Query {
            negated: query.negated,
            predicate: self.predicate(query.predicate),
            shapes: self.shapes(&query.shapes),
            variables: self.variables(&query.variables),
            literal: query.literal.map(|own| self.literal(own)),
            span: 0..0,
        }
    }
}
