//! Random programs with aggregates, conditions, choices, disjunctions and optimisation.

use std::fmt;

use quickcheck::{Arbitrary, Gen};

use super::below;
use super::syntax::{
    ASSIGNED, ASSIGNING, Aggregate, Atom, DOMAIN, Element, Function, Head, Literal, Part, RESULT,
    Relation, Sign, Statement, Term, Value, in_domain, number,
};
use crate::reference::expansion::Expansion;
use crate::reference::grounding::{Derivable, TooLarge, domain};
use crate::reference::optimal::Optimal;

/// A predicate is defined mostly by those before it. `e` holds the data.
const PREDICATES: [(&str, usize); 6] = [
    ("e", 2),
    ("p", 1),
    ("q", 1),
    ("s", 0),
    (RESULT, 2),
    ("t", 1),
];

/// Whatever stands under `not`, in an aggregate or in a conditional literal is settled before.
pub const STRATIFIED: u8 = 0;
/// Any recursion, explicit negation and denials.
pub const RECURSIVE: u8 = 1;
/// Choices, disjunctions and optimisation too.
pub const GUESSING: u8 = 2;

/// It is small enough for the reference.
#[derive(Clone)]
pub struct Aggregated<const KIND: u8>(Vec<Statement>);

struct Writer<'a> {
    random: &'a mut Gen,
    kind: u8,
    has_negation: bool,
    /// How many predicates the program has.
    names: usize,
    /// The predicate that is being defined, or `names` for a denial or a cost.
    level: usize,
    /// Whether this statement may read its own predicate, and later ones.
    recurs: bool,
}

impl Writer<'_> {
    fn one_in(&mut self, count: usize) -> bool {
        below(self.random, count) == 0
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[below(self.random, all.len())]
    }

    fn several<T>(&mut self, counts: &[usize], mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.pick(counts)).map(|_| one(self)).collect()
    }

    fn argument(&mut self, variables: &[char]) -> Term {
        match self.one_in(4) {
            true => number(self.pick(&DOMAIN)),
            false => Term::Variable(self.pick(variables)),
        }
    }

    fn atom(&mut self, predicate: usize, variables: &[char]) -> Atom {
        let (name, arity) = PREDICATES[predicate];
        Atom {
            negative: self.has_negation && predicate > 0 && self.one_in(4),
            name,
            arguments: self.several(&[arity], |own| own.argument(variables)),
        }
    }

    fn read(&mut self, variables: &[char]) -> Atom {
        let predicate = match below(self.random, 6) {
            0..3 if self.recurs => self.level.min(self.names - 1),
            3 if self.recurs => below(self.random, self.names),
            _ if self.level > 1 && !self.one_in(4) => 1 + below(self.random, self.level - 1),
            _ => 0,
        };
        self.atom(predicate, variables)
    }

    fn sign(&mut self) -> Sign {
        match below(self.random, 12) {
            0..8 => Sign::Plain,
            8..11 => Sign::Not,
            _ => Sign::NotNot,
        }
    }

    fn comparison(&mut self, variables: &[char]) -> Literal {
        let (left, relation) = (self.pick(variables), self.pick(&Relation::ALL));
        Literal::Comparison(Term::Variable(left), relation, self.argument(&['X', 'Y']))
    }

    fn literal(&mut self, variables: &[char]) -> Literal {
        if self.one_in(10) {
            return self.comparison(variables);
        }
        let mut atom = self.read(variables);
        if !atom.negative && !atom.arguments.is_empty() && self.one_in(10) {
            atom.arguments[0] = Term::Any;
        }
        Literal::Atom(self.sign(), atom)
    }

    /// `X` is most often global, and `Y` and `Z` local.
    const INNER: [char; 6] = ['Y', 'Y', 'Y', 'Y', 'X', 'Z'];
    const OUTER: [char; 6] = ['X', 'X', 'X', 'X', 'X', 'Y'];

    fn condition(&mut self, counts: &[usize]) -> Vec<Literal> {
        self.several(counts, |own| own.literal(&Self::INNER))
    }

    fn weight(&mut self) -> Term {
        match below(self.random, 24) {
            0..8 => Term::Variable('Y'),
            8..12 => Term::Linear(1, 'Y', 1),
            12 => Term::Linear(-1, 'Y', 0),
            13 => Term::Linear(1, 'Y', -1),
            14 => Term::Linear(self.pick(&[2, -2]), 'Y', self.pick(&[1, -1])),
            15 => Term::Variable('X'),
            16 => Term::Value(self.pick(&[Value::Symbol('a'), Value::Infimum, Value::Supremum])),
            _ => number(self.pick(&[1, 1, 1, 2, 3, 0, -1, -2])),
        }
    }

    /// What follows the weight in a tuple.
    fn marks(&mut self) -> Vec<Term> {
        self.several(&[0, 0, 1, 1, 1, 2], |own| match own.one_in(3) {
            true => Term::Value(Value::Symbol(own.pick(&['a', 'b']))),
            false => own.argument(&['Y']),
        })
    }

    fn tuple(&mut self) -> Vec<Term> {
        match self.one_in(40) {
            true => Vec::new(),
            false => [vec![self.weight()], self.marks()].concat(),
        }
    }

    fn limit(&mut self, function: Function) -> Term {
        match below(self.random, 20) {
            0..3 => Term::Variable('X'),
            3 => Term::Linear(1, 'X', self.pick(&[1, -1])),
            4 => Term::Value(self.pick(&[Value::Symbol('a'), Value::Infimum, Value::Supremum])),
            5..9 if function == Function::Sum => number(self.pick(&[-2, -1, 0, 3, 4])),
            _ => number(self.pick(&[0, 1, 1, 1, 2, 2, 3])),
        }
    }

    fn relation(&mut self, usual: Relation) -> Relation {
        match self.one_in(3) {
            true => usual,
            false => self.pick(&Relation::ALL),
        }
    }

    fn bounded(&mut self, function: Function, elements: Vec<Element>) -> Aggregate {
        let sides = [(true, false), (false, true), (false, true), (true, true)];
        let (has_left, has_right) = self.pick(&sides);
        let usual = if has_left {
            Relation::AtMost
        } else {
            Relation::AtLeast
        };
        Aggregate {
            left: has_left.then(|| (self.limit(function), self.relation(Relation::AtMost))),
            function,
            elements,
            right: has_right.then(|| (self.relation(usual), self.limit(function))),
        }
    }

    fn function(&mut self) -> Function {
        use Function::{Count, Max, Min, PositiveSum, Sum};
        self.pick(&[Count, Count, Sum, Sum, Sum, PositiveSum, Min, Max])
    }

    fn aggregate(&mut self) -> Aggregate {
        let has_tuples = !self.one_in(5);
        let function = if has_tuples {
            self.function()
        } else {
            Function::Braces
        };
        let counts: &[usize] = if self.one_in(40) {
            &[0]
        } else {
            &[1, 1, 2, 2, 3]
        };
        let elements = self.several(counts, |own| match has_tuples {
            true => Element {
                tuple: own.tuple(),
                literal: None,
                condition: own.condition(&[1, 1, 1, 2]),
            },
            false => Element {
                tuple: Vec::new(),
                literal: Some(Literal::Atom(own.sign(), own.read(&Self::INNER))),
                condition: own.condition(&[0, 0, 1]),
            },
        });
        self.bounded(function, elements)
    }

    fn assignment(&mut self) -> Part {
        let mut aggregate = self.aggregate();
        let keeps_other_bound = self.one_in(6);
        if self.one_in(4) {
            aggregate.left = aggregate.left.filter(|_| keeps_other_bound);
            aggregate.right = Some(ASSIGNING);
        } else {
            aggregate.left = Some((ASSIGNING.1, ASSIGNING.0));
            aggregate.right = aggregate.right.filter(|_| keeps_other_bound);
        }
        Part::Aggregate(Sign::Plain, aggregate)
    }

    fn conditional(&mut self) -> Part {
        let literal = match self.one_in(5) {
            true => self.comparison(&['Y']),
            false => Literal::Atom(self.sign(), self.read(&Self::INNER)),
        };
        // A condition in a loop is refused, so few are.
        let recurs = self.recurs;
        self.recurs &= self.one_in(3);
        let condition = self.condition(&[1, 1, 2]);
        self.recurs = recurs;
        Part::Conditional(Element {
            tuple: Vec::new(),
            literal: Some(literal),
            condition,
        })
    }

    fn part(&mut self) -> Part {
        match below(self.random, 12) {
            0..6 => Part::Aggregate(self.sign(), self.aggregate()),
            6 | 7 => self.conditional(),
            8 if self.level < self.names => {
                let atom = self.atom(self.level, &['X', 'Y']);
                Part::Literal(Literal::Atom(Sign::Plain, atom))
            }
            _ => Part::Literal(self.literal(&Self::OUTER)),
        }
    }

    fn body(&mut self, counts: &[usize]) -> Vec<Part> {
        self.several(counts, Self::part)
    }

    /// A rule whose head or whose comparison takes the value of an aggregate.
    fn assigning_rule(&mut self) -> Statement {
        let (mut head, mut body) = (self.atom(self.level, &['X']), self.body(&[0, 0, 0, 1]));
        body.insert(below(self.random, body.len() + 1), self.assignment());
        match head.arguments.last_mut() {
            Some(last) if head.name == RESULT => *last = Term::Variable(ASSIGNED),
            Some(last) if self.one_in(2) => {
                *last = Term::Variable(ASSIGNED);
                body.push(Part::Literal(in_domain(ASSIGNED)));
            }
            _ => body.push(Part::Literal(self.comparison(&[ASSIGNED]))),
        }
        let head = Head::Literal(Literal::Atom(Sign::Plain, head));
        Statement { head, body }
    }

    fn head_element(&mut self, variables: &[char], conditions: &[usize]) -> Element {
        let predicate = match self.one_in(4) {
            true => self.level + below(self.random, self.names - self.level),
            false => self.level,
        };
        let sign = if self.one_in(4) {
            self.sign()
        } else {
            Sign::Plain
        };
        Element {
            tuple: Vec::new(),
            literal: Some(Literal::Atom(sign, self.atom(predicate, variables))),
            condition: self.condition(conditions),
        }
    }

    fn choice(&mut self) -> Head {
        let mut elements =
            self.several(&[1, 1, 2], |own| own.head_element(&Self::INNER, &[0, 0, 1]));
        let mut function = Function::Braces;
        if self.one_in(3) {
            function = self.function();
            for element in &mut elements {
                // Where a tuple has no weight, clingo drops its literal from the choice as well.
                while !has_weight(&element.tuple) {
                    element.tuple = self.tuple();
                }
            }
        }
        let mut choice = self.bounded(function, elements);
        if self.one_in(2) {
            (choice.left, choice.right) = (None, None);
        }
        Head::Choice(choice)
    }

    fn disjunction(&mut self) -> Head {
        Head::Disjunction(match self.one_in(3) {
            true => self.several(&[1, 2], |own| own.head_element(&Self::INNER, &[1])),
            false => self.several(&[2, 2, 3], |own| {
                own.head_element(&['X', 'Y'], &[0, 0, 0, 1])
            }),
        })
    }

    fn rule(&mut self) -> Statement {
        self.recurs =
            self.kind != STRATIFIED && self.one_in(if self.kind == RECURSIVE { 2 } else { 3 });
        let guesses = self.kind == GUESSING && self.one_in(self.level);
        let (head, counts): (Head, &[usize]) = match below(self.random, 12) {
            0..8 if guesses => (self.choice(), &[0, 0, 0, 1]),
            _ if guesses => (self.disjunction(), &[0, 0, 1]),
            0 => return self.assigning_rule(),
            _ if PREDICATES[self.level].0 == RESULT => return self.assigning_rule(),
            _ => {
                let atom = self.atom(self.level, &['X']);
                (
                    Head::Literal(Literal::Atom(Sign::Plain, atom)),
                    &[1, 1, 1, 2],
                )
            }
        };
        let body = self.body(counts);
        Statement { head, body }
    }

    fn denial(&mut self) -> Statement {
        let (head, counts): (Head, &[usize]) = match below(self.random, 4) {
            0 => {
                let sign = self.pick(&[Sign::Not, Sign::Not, Sign::NotNot]);
                (Head::Literal(Literal::Atom(sign, self.read(&['X']))), &[1])
            }
            _ => (Head::Denial, &[1, 2, 2]),
        };
        let body = self.body(counts);
        Statement { head, body }
    }

    fn cost(&mut self) -> Vec<Term> {
        let priority = match self.one_in(8) {
            true => Term::Variable('Y'),
            false => number(self.pick(&[0, 0, 0, 1, 1, 2, -1])),
        };
        [vec![self.weight(), priority], self.marks()].concat()
    }

    fn optimisation(&mut self) -> Statement {
        let elements = self.several(&[1, 1, 2], |own| Element {
            tuple: own.cost(),
            literal: None,
            condition: own.condition(&[1, 1, 1, 1, 2, 0]),
        });
        let (head, body) = match below(self.random, 7) {
            0 | 1 => (Head::Minimize(elements), Vec::new()),
            2 | 3 => (Head::Maximize(elements), Vec::new()),
            4 | 5 => (Head::Weak(self.cost()), self.body(&[1, 1, 2])),
            _ => {
                let tuple = vec![Term::Variable(ASSIGNED), self.cost()[1]];
                (Head::Weak(tuple), vec![self.assignment()])
            }
        };
        Statement { head, body }
    }

    fn fact(&mut self, predicate: usize) -> Statement {
        let mut atom = self.atom(predicate, &['X']);
        atom.arguments.fill_with(|| number(self.pick(&DOMAIN)));
        Statement {
            head: Head::Literal(Literal::Atom(Sign::Plain, atom)),
            body: Vec::new(),
        }
    }

    /// `p(0) :- not p(1).` and its converse, or the like.
    fn deadlock(&mut self) -> [Statement; 2] {
        let predicate = 1 + below(self.random, 2);
        let mut atom = || {
            let mut atom = self.atom(predicate, &['X']);
            atom.arguments.fill_with(|| number(self.pick(&DOMAIN)));
            atom
        };
        let rule = |head: &Atom, other: &Atom| Statement {
            head: Head::Literal(Literal::Atom(Sign::Plain, head.clone())),
            body: vec![Part::Literal(Literal::Atom(Sign::Not, other.clone()))],
        };
        let (one, other) = (atom(), atom());
        [rule(&one, &other), rule(&other, &one)]
    }

    fn program(&mut self) -> Vec<Statement> {
        let mut all = self.several(&[2, 3, 4, 5], |own| own.fact(0));
        let facts: &[usize] = if self.kind == GUESSING {
            &[0, 0, 1]
        } else {
            &[0, 1, 2]
        };
        all.extend(self.several(facts, |own| own.fact(1)));
        if self.kind == RECURSIVE && self.one_in(2) {
            all.extend(self.deadlock());
        }
        for level in 1..self.names {
            self.level = level;
            all.extend(self.several(&[1, 1, 2], Self::rule));
        }
        (self.level, self.recurs) = (self.names, false);
        if self.kind != STRATIFIED {
            all.extend(self.several(&[0, 0, 1], Self::denial));
        }
        if self.kind == GUESSING {
            all.extend(self.several(&[0, 0, 0, 1, 2, 3], Self::optimisation));
        }
        all
    }
}

fn has_weight(tuple: &[Term]) -> bool {
    match tuple.first() {
        Some(Term::Value(value)) => matches!(value, Value::Number(_)),
        other => other.is_some(),
    }
}

fn any_program(random: &mut Gen, kind: u8) -> Vec<Statement> {
    let mut writer = Writer {
        has_negation: kind != STRATIFIED && below(random, 4) == 0,
        names: 3 + below(random, PREDICATES.len() - 2),
        random,
        kind,
        level: 0,
        recurs: false,
    };
    writer.program()
}

/// The list with each member left out in turn, while `least` remain, and then with each made smaller.
fn smaller_lists<T: Clone>(
    list: &[T],
    least: usize,
    smaller: impl Fn(&T) -> Vec<T>,
) -> Vec<Vec<T>> {
    let spliced =
        |place: usize, middle: &[T]| [&list[..place], middle, &list[place + 1..]].concat();
    let places = (0..list.len()).filter(|_| list.len() > least);
    let mut all = Vec::from_iter(places.map(|place| spliced(place, &[])));
    for (place, member) in list.iter().enumerate() {
        all.extend(
            smaller(member)
                .into_iter()
                .map(|own| spliced(place, &[own])),
        );
    }
    all
}

fn smaller_elements(element: &Element, least: usize) -> Vec<Element> {
    let conditions = smaller_lists(&element.condition, least, |_| Vec::new());
    let with = |condition| Element {
        condition,
        ..element.clone()
    };
    conditions.into_iter().map(with).collect()
}

fn smaller_aggregates(aggregate: &Aggregate) -> Vec<Aggregate> {
    // An element with no tuple and no condition would be no text at all.
    let least = |own: &Element| usize::from(own.tuple.is_empty() && own.literal.is_none());
    let lists = smaller_lists(&aggregate.elements, 0, |own| {
        smaller_elements(own, least(own))
    });
    let with = |left, elements, right| Aggregate {
        left,
        function: aggregate.function,
        elements,
        right,
    };
    let Aggregate { left, right, .. } = *aggregate;
    let mut all = Vec::from_iter(lists.into_iter().map(|list| with(left, list, right)));
    if left.is_some() && right.is_some() {
        all.push(with(None, aggregate.elements.clone(), right));
        all.push(with(left, aggregate.elements.clone(), None));
    }
    all
}

fn smaller_parts(part: &Part) -> Vec<Part> {
    match part {
        Part::Literal(_) => Vec::new(),
        Part::Conditional(own) => {
            Vec::from_iter(smaller_elements(own, 1).into_iter().map(Part::Conditional))
        }
        Part::Aggregate(sign, own) => {
            let signed = |aggregate| Part::Aggregate(*sign, aggregate);
            smaller_aggregates(own).into_iter().map(signed).collect()
        }
    }
}

fn smaller_statements(statement: &Statement) -> Vec<Statement> {
    let lists = |all: &[Element]| smaller_lists(all, 1, |own| smaller_elements(own, 0)).into_iter();
    let heads: Vec<Head> = match &statement.head {
        Head::Choice(own) => smaller_aggregates(own)
            .into_iter()
            .map(Head::Choice)
            .collect(),
        Head::Disjunction(elements) => lists(elements).map(Head::Disjunction).collect(),
        Head::Minimize(elements) => lists(elements).map(Head::Minimize).collect(),
        Head::Maximize(elements) => lists(elements).map(Head::Maximize).collect(),
        Head::Literal(_) | Head::Denial | Head::Weak(_) => Vec::new(),
    };
    let least = usize::from(matches!(statement.head, Head::Denial | Head::Weak(_)));
    let bodies = smaller_lists(&statement.body, least, smaller_parts).into_iter();
    let pairs = (bodies.map(|body| (statement.head.clone(), body)))
        .chain(heads.into_iter().map(|head| (head, statement.body.clone())));
    pairs.map(|(head, body)| Statement { head, body }).collect()
}

fn solve(statements: &[Statement]) -> Result<Optimal, TooLarge> {
    Optimal::of(&Expansion::new(statements)?)
}

impl<const KIND: u8> Aggregated<KIND> {
    fn if_small(statements: Vec<Statement>) -> Option<Self> {
        solve(&statements).is_ok().then_some(Aggregated(statements))
    }

    pub fn expansion(&self) -> Expansion {
        Expansion::new(&self.0).unwrap()
    }

    /// Whether it has a choice, a disjunction or an optimisation, which only `stable` takes.
    pub fn guesses(&self) -> bool {
        self.0.iter().any(|statement| match &statement.head {
            Head::Literal(_) | Head::Denial => false,
            Head::Disjunction(all) => all.len() > 1 || !all[0].condition.is_empty(),
            _ => true,
        })
    }

    /// Ground queries about the literals that rules may derive, and about one that they may not.
    pub fn queries(&self) -> Vec<String> {
        let mut all = &Derivable::new(&self.0).unwrap().0 - &domain();
        all.retain(|literal| !literal.starts_with('e'));
        all.insert("q(1)".into());
        all.into_iter().collect()
    }

    /// The same with a statement added, or with a statement or a part of one left out, or with a
    /// bound, a weight or a relation changed.
    pub fn altered(&self, random: &mut Gen) -> Self {
        let mut statements = self.0.clone();
        match below(random, 4) {
            0 => {
                let other = any_program(random, KIND);
                statements.extend(random.choose(&other).cloned());
            }
            1 => {
                let all = smaller_lists(&statements, 0, smaller_statements);
                statements = random.choose(&all).cloned().unwrap_or_default();
            }
            _ => nudge(&mut statements, random),
        }
        Self::if_small(statements).unwrap_or_else(|| self.clone())
    }
}

/// Moves one bound or weight by one, or changes one relation of a bound.
fn nudge(statements: &mut [Statement], random: &mut Gen) {
    let (mut aggregates, mut terms, mut relations) = (Vec::new(), Vec::new(), Vec::new());
    for Statement { head, body } in statements {
        match head {
            Head::Choice(aggregate) => aggregates.push(aggregate),
            Head::Weak(tuple) => terms.extend(&mut tuple[..2]),
            Head::Minimize(all) | Head::Maximize(all) => {
                terms.extend(all.iter_mut().flat_map(|own| &mut own.tuple[..2]))
            }
            Head::Literal(_) | Head::Denial | Head::Disjunction(_) => {}
        }
        aggregates.extend(body.iter_mut().filter_map(|part| match part {
            Part::Aggregate(_, aggregate) => Some(aggregate),
            _ => None,
        }));
    }
    for Aggregate {
        left,
        elements,
        right,
        ..
    } in aggregates
    {
        let left = left.as_mut().map(|(term, relation)| (relation, term));
        let right = right.as_mut().map(|(relation, term)| (relation, term));
        for (relation, term) in left.into_iter().chain(right) {
            relations.push(relation);
            terms.push(term);
        }
        terms.extend(elements.iter_mut().filter_map(|own| own.tuple.first_mut()));
    }
    let mut numbers = Vec::from_iter(terms.into_iter().filter_map(|term| match term {
        Term::Value(Value::Number(number)) | Term::Linear(_, _, number) => Some(number),
        _ => None,
    }));
    let place = below(random, (numbers.len() + relations.len()).max(1));
    if let Some(number) = numbers.get_mut(place) {
        **number += [1, -1][below(random, 2)];
    } else if let Some(relation) = relations.get_mut(place - numbers.len()) {
        **relation = Relation::ALL[below(random, Relation::ALL.len())];
    }
}

impl<const KIND: u8> Arbitrary for Aggregated<KIND> {
    fn arbitrary(random: &mut Gen) -> Self {
        loop {
            let statements = any_program(random, KIND);
            // Left to chance, nearly half would have no model.
            let is_wanted = |optimal: Optimal| !optimal.models.is_empty() || below(random, 5) == 0;
            if solve(&statements).is_ok_and(is_wanted) {
                return Aggregated(statements);
            }
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let all = smaller_lists(&self.0, 0, smaller_statements);
        Box::new(all.into_iter().filter_map(Self::if_small))
    }
}

impl<const KIND: u8> fmt::Display for Aggregated<KIND> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "dom({}..{}).", DOMAIN[0], DOMAIN[DOMAIN.len() - 1])?;
        self.0.iter().try_for_each(|own| writeln!(out, "{own}"))
    }
}

impl<const KIND: u8> fmt::Debug for Aggregated<KIND> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}
