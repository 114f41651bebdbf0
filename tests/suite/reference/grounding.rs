//! The instances of statements and of their elements, found by trying every value for every variable.

use std::collections::{BTreeMap, BTreeSet};

use super::Set;
use crate::samples::syntax::{
    ASSIGNED, Aggregate, Atom, DOMAIN, Element, Function, Head, Literal, Sign, Statement, Term,
    Value, Variables,
};

/// An aggregate with more tuples has too many ways to be sure of a bound.
const MOST_TUPLES: usize = 6;

/// The program is too large for the reference.
#[derive(Debug)]
pub struct TooLarge;

#[derive(Clone, Default)]
pub struct Binding(BTreeMap<char, Value>);

impl Binding {
    fn with(&self, variable: char, value: Value) -> Binding {
        let mut binding = self.clone();
        binding.0.insert(variable, value);
        binding
    }

    /// Every way to give values from the domain to those of some variables that have none.
    fn extensions(&self, variables: Variables) -> Vec<Binding> {
        let mut all = vec![self.clone()];
        for variable in variables
            .into_iter()
            .filter(|own| !self.0.contains_key(own))
        {
            let each = |own: &Binding| DOMAIN.map(|value| own.with(variable, Value::Number(value)));
            all = all.iter().flat_map(each).collect();
        }
        all
    }

    pub fn value(&self, term: Term) -> Value {
        match term {
            Term::Value(value) => value,
            Term::Variable(name) => self.0[&name],
            Term::Linear(factor, name, offset) => match self.0[&name] {
                Value::Number(number) => Value::Number(factor * number + offset),
                _ => unreachable!("the domain holds numbers"),
            },
            Term::Any => unreachable!("`_` has no one value"),
        }
    }

    pub fn values(&self, terms: &[Term]) -> Vec<Value> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    /// One literal, or for `_` one for each value.
    pub fn atoms(&self, atom: &Atom) -> Vec<String> {
        let mut atom = atom.clone();
        if let Some(place) = atom.arguments.iter().position(|&own| own == Term::Any) {
            let with = |value| {
                atom.arguments[place] = Term::Value(Value::Number(value));
                self.atoms(&atom)
            };
            return DOMAIN.into_iter().flat_map(with).collect();
        }
        for argument in &mut atom.arguments {
            *argument = Term::Value(self.value(*argument));
        }
        vec![atom.to_string()]
    }

    /// The literal that an element of a head derives, if it is not under `not`.
    pub fn derived(&self, literal: &Literal) -> Option<String> {
        match literal {
            Literal::Atom(Sign::Plain, atom) => self.atoms(atom).pop(),
            _ => None,
        }
    }
}

/// What tells the tuples of an aggregate apart. Bare braces have their literals for tuples.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tuple {
    Terms(Vec<Value>),
    Literal(String),
}

impl Tuple {
    pub fn first(&self) -> Option<Value> {
        match self {
            Tuple::Terms(values) => values.first().copied(),
            Tuple::Literal(_) => None,
        }
    }

    /// What it adds to a sum.
    pub fn weight(&self) -> i64 {
        match self.first() {
            Some(Value::Number(weight)) => weight,
            _ => 0,
        }
    }
}

/// The members of a list whose bits are set.
pub fn selected<T>(list: impl IntoIterator<Item = T>, bits: usize) -> impl Iterator<Item = T> {
    let is_set = move |(at, member)| (bits >> at & 1 == 1).then_some(member);
    list.into_iter().enumerate().filter_map(is_set)
}

/// An aggregate's distinct tuples, each with the instances of elements that yield it.
pub struct Tuples<'a> {
    pub instances: BTreeMap<Tuple, Vec<(&'a Element, Binding)>>,
    /// The aggregate's value on each set of tuples, by the bits of the set.
    pub values: Vec<Value>,
}

fn apply<'a>(function: Function, tuples: impl Iterator<Item = &'a Tuple>) -> Value {
    match function {
        Function::Braces | Function::Count => Value::Number(tuples.count() as i64),
        Function::Sum => Value::Number(tuples.map(Tuple::weight).sum()),
        Function::PositiveSum => Value::Number(tuples.map(|own| own.weight().max(0)).sum()),
        Function::Min => (tuples.filter_map(Tuple::first).min()).unwrap_or(Value::Supremum),
        Function::Max => (tuples.filter_map(Tuple::first).max()).unwrap_or(Value::Infimum),
    }
}

/// The literals that could be derived if every `not`, bound and conditional literal held.
/// An instance that needs any other is left out, which changes nothing.
#[derive(Clone, PartialEq)]
pub struct Derivable(pub Set);

pub fn domain() -> Set {
    DOMAIN.iter().map(|value| format!("dom({value})")).collect()
}

impl Derivable {
    pub fn new(statements: &[Statement]) -> Result<Derivable, TooLarge> {
        let mut known = Derivable(domain());
        loop {
            let before = known.0.len();
            for statement in statements {
                for binding in known.candidates(statement)? {
                    if known.allows(statement.literals(), &binding) {
                        known.0.extend(known.heads(&statement.head, &binding));
                    }
                }
            }
            if known.0.len() == before {
                return Ok(known);
            }
        }
    }

    fn heads(&self, head: &Head, binding: &Binding) -> Vec<String> {
        match head {
            Head::Literal(literal) => Vec::from_iter(binding.derived(literal)),
            Head::Choice(Aggregate { elements, .. }) | Head::Disjunction(elements) => self
                .instances(elements, binding)
                .iter()
                .filter_map(|(element, binding)| binding.derived(element.literal.as_ref()?))
                .collect(),
            _ => Vec::new(),
        }
    }

    pub fn allows<'a>(&self, all: impl IntoIterator<Item = &'a Literal>, at: &Binding) -> bool {
        all.into_iter().all(|literal| match literal {
            Literal::Atom(Sign::Plain, atom) => {
                at.atoms(atom).iter().any(|own| self.0.contains(own))
            }
            Literal::Atom(..) => true,
            Literal::Comparison(left, relation, right) => {
                relation.holds(at.value(*left), at.value(*right))
            }
        })
    }

    /// The bindings of a statement's global variables. An assigned one takes the aggregate's value
    /// on each set of tuples, whatever the literals that mention it say.
    pub fn candidates(&self, statement: &Statement) -> Result<Vec<Binding>, TooLarge> {
        let mut globals = statement.globals();
        let Some(aggregate) = statement.assignment() else {
            return Ok(Binding::default().extensions(globals));
        };
        globals.remove(&ASSIGNED);
        let mut all = Vec::new();
        for binding in Binding::default().extensions(globals) {
            let is_ground = |literal: &&Literal| !literal.variables().contains(&ASSIGNED);
            if self.allows(statement.literals().filter(is_ground), &binding) {
                let values = BTreeSet::from_iter(self.tuples(aggregate, &binding)?.values);
                all.extend(values.iter().map(|&value| binding.with(ASSIGNED, value)));
            }
        }
        Ok(all)
    }

    /// Each element with each binding of its local variables.
    pub fn instances<'a>(&self, all: &'a [Element], at: &Binding) -> Vec<(&'a Element, Binding)> {
        let of_element = |element: &'a Element| {
            let bindings = at.extensions(element.variables()).into_iter();
            bindings.map(move |binding| (element, binding))
        };
        let mut instances = Vec::from_iter(all.iter().flat_map(of_element));
        instances.retain(|(element, binding)| self.allows(&element.condition, binding));
        instances
    }

    pub fn tuples<'a>(&self, of: &'a Aggregate, at: &Binding) -> Result<Tuples<'a>, TooLarge> {
        let mut instances: BTreeMap<Tuple, Vec<_>> = BTreeMap::new();
        for (element, binding) in self.instances(&of.elements, at) {
            let tuple = match (of.function, &element.literal) {
                (Function::Braces, Some(Literal::Atom(sign, atom))) => {
                    Tuple::Literal(format!("{sign}{}", binding.atoms(atom)[0]))
                }
                _ => Tuple::Terms(binding.values(&element.tuple)),
            };
            instances.entry(tuple).or_default().push((element, binding));
        }
        if instances.len() > MOST_TUPLES {
            return Err(TooLarge);
        }
        let value = |set| apply(of.function, selected(instances.keys(), set));
        let values = (0..1 << instances.len()).map(value).collect();
        Ok(Tuples { instances, values })
    }
}
