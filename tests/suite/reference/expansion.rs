//! Each construct as the normal rules over hidden literals that define it.

use std::collections::{BTreeMap, BTreeSet};

use disputa::Verdict;

use super::grounding::{Binding, Derivable, TooLarge, Tuple, domain, selected};
use super::{Model, Program, Rule, Set};
use crate::samples::syntax::{
    Aggregate, Element, Function, Head, Literal, Part, Relation, Sign, Statement, Value,
};

const MOST_RULES: usize = 500;

/// A hidden literal that has no rule.
const NEVER: &str = "?never";

pub fn is_hidden(literal: &str) -> bool {
    literal.starts_with('?')
}

/// A ground body.
#[derive(Clone, Default)]
struct Body {
    premises: Set,
    assumptions: Set,
}

impl Body {
    fn of(literal: &str) -> Body {
        Body::default().and(literal)
    }

    fn not(literal: &str) -> Body {
        Body::default().and_not(literal)
    }

    fn and(mut self, literal: &str) -> Body {
        self.premises.insert(literal.into());
        self
    }

    fn and_not(mut self, literal: &str) -> Body {
        self.assumptions.insert(literal.into());
        self
    }

    fn with(mut self, other: Body) -> Body {
        self.premises.extend(other.premises);
        self.assumptions.extend(other.assumptions);
        self
    }
}

/// A tuple that costs its weight at its priority in each model that has its literal.
pub struct Penalty {
    pub literal: String,
    pub weight: i64,
    pub priority: i64,
}

#[derive(Default)]
pub struct Expansion {
    pub rules: Vec<Rule>,
    /// `None` if no statement optimises.
    pub penalties: Option<Vec<Penalty>>,
    hidden: usize,
    /// From an aggregate to its tuples and from a conditional literal to its condition. With the
    /// premises, these make the positive loops, even where the rules have them under `not`.
    reads: Vec<(String, String)>,
    /// Those of them that no loop may pass through: of a `!=`, a sum of both signs, or a condition.
    delicate: Vec<(String, String)>,
    /// The literals that each disjunction derives.
    disjunctions: Vec<Set>,
    /// The literal of each assignment, for each value.
    assignments: Vec<String>,
}

/// The least ways to be sure that a bound holds: the tuples that are in and those that are out, as
/// bits. The rule for any other way has the body of one of these, and more.
fn sure_ways(holds: &[bool]) -> Vec<(usize, usize)> {
    let sets = 0..holds.len();
    let is_sure = |inside: usize, outside: usize| {
        let agrees = |set: &usize| set & inside == inside && set & outside == 0;
        sets.clone().filter(agrees).all(|set| holds[set])
    };
    let mut ways: Vec<(usize, usize)> = Vec::new();
    // A set comes after its subsets.
    for inside in sets.clone() {
        for outside in sets.clone().filter(|outside| outside & inside == 0) {
            let is_within = |way: &(usize, usize)| way.0 & !inside == 0 && way.1 & !outside == 0;
            if holds[inside] && !ways.iter().any(is_within) && is_sure(inside, outside) {
                ways.push((inside, outside));
            }
        }
    }
    ways
}

struct Expander {
    derivable: Derivable,
    costs: BTreeMap<Vec<Value>, Vec<Body>>,
    out: Expansion,
}

impl Expander {
    fn rule(&mut self, head: &str, body: Body) {
        let rule = Rule::new(head, body.premises, body.assumptions);
        self.out.rules.push(rule);
    }

    /// A new hidden literal, with a rule for each body.
    fn any(&mut self, bodies: impl IntoIterator<Item = Body>) -> String {
        self.out.hidden += 1;
        let literal = format!("?{}", self.out.hidden);
        for body in bodies {
            self.rule(&literal, body);
        }
        literal
    }

    /// `not not L` is `not h`, with `h :- not L`.
    fn signed(&mut self, sign: Sign, literal: &str) -> Body {
        match sign {
            Sign::Plain => Body::of(literal),
            Sign::Not => Body::not(literal),
            Sign::NotNot => Body::not(&self.any([Body::not(literal)])),
        }
    }

    fn literal(&mut self, literal: &Literal, at: &Binding) -> Body {
        match literal {
            Literal::Atom(sign, atom) => match &at.atoms(atom)[..] {
                [only] => self.signed(*sign, only),
                several => {
                    let any = self.any(several.iter().map(|own| Body::of(own)));
                    self.signed(*sign, &any)
                }
            },
            Literal::Comparison(..) if self.derivable.allows([literal], at) => Body::default(),
            Literal::Comparison(..) => Body::of(NEVER),
        }
    }

    fn all<'a>(&mut self, literals: impl IntoIterator<Item = &'a Literal>, at: &Binding) -> Body {
        let add = |body: Body, literal| body.with(self.literal(literal, at));
        literals.into_iter().fold(Body::default(), add)
    }

    /// An instance of an element counts if its literal and its condition hold.
    fn element(&mut self, element: &Element, at: &Binding) -> Body {
        self.all(element.literal.iter().chain(&element.condition), at)
    }

    /// A bound has one rule for each way to be sure of it. `=` is both bounds, and `!=` is either
    /// strict one.
    fn bound(&mut self, tuples: &[String], values: &[Value], to: (Relation, Value)) -> String {
        let mut side = |relation| self.bound(tuples, values, (relation, to.1));
        let bodies = match to.0 {
            Relation::Equal => {
                vec![Body::of(&side(Relation::AtLeast)).and(&side(Relation::AtMost))]
            }
            Relation::Unequal => vec![
                Body::of(&side(Relation::Below)),
                Body::of(&side(Relation::Above)),
            ],
            relation => {
                let holds = Vec::from_iter(values.iter().map(|&own| relation.holds(own, to.1)));
                let body = |(inside, outside)| Body {
                    premises: selected(tuples, inside).cloned().collect(),
                    assumptions: selected(tuples, outside).cloned().collect(),
                };
                sure_ways(&holds).into_iter().map(body).collect()
            }
        };
        self.any(bodies)
    }

    /// An aggregate has a hidden literal for each distinct tuple, with one rule for each instance
    /// that yields it.
    fn aggregate(&mut self, aggregate: &Aggregate, at: &Binding) -> Result<String, TooLarge> {
        let found = self.derivable.tuples(aggregate, at)?;
        let mut tuples = Vec::new();
        for instances in found.instances.values() {
            let bodies = Vec::from_iter(instances.iter().map(|(own, at)| self.element(own, at)));
            tuples.push(self.any(bodies));
        }
        let mut body = Body::default();
        for (relation, term) in aggregate.bounds() {
            body = body.and(&self.bound(&tuples, &found.values, (relation, at.value(term))));
        }
        let literal = self.any([body]);

        let weights = || found.instances.keys().map(Tuple::weight);
        let is_mixed = weights().any(|weight| weight < 0) && weights().any(|weight| weight > 0);
        let is_delicate = aggregate.function == Function::Sum && is_mixed
            || aggregate.bounds().any(|bound| bound.0 == Relation::Unequal);
        for tuple in &tuples {
            self.read(&literal, tuple, is_delicate);
        }
        Ok(literal)
    }

    fn read(&mut self, reader: &str, literal: &str, is_delicate: bool) {
        let edge = (reader.to_owned(), literal.to_owned());
        self.out.delicate.extend(is_delicate.then(|| edge.clone()));
        self.out.reads.push(edge);
    }

    /// `L : C` holds for an instance if L does, or `not C`.
    fn conditional(&mut self, element: &Element, at: &Binding) -> Body {
        let mut body = Body::default();
        for (_, at) in self.derivable.instances(std::slice::from_ref(element), at) {
            let condition = self.all(&element.condition, &at);
            let condition = self.any([condition]);
            let literal = self.all(&element.literal, &at);
            let instance = self.any([literal, Body::not(&condition)]);
            self.read(&instance, &condition, true);
            body = body.and(&instance);
        }
        body
    }

    fn body(&mut self, statement: &Statement, at: &Binding) -> Result<Body, TooLarge> {
        let mut body = Body::default();
        for part in &statement.body {
            body = body.with(match part {
                Part::Literal(literal) => self.literal(literal, at),
                Part::Conditional(element) => self.conditional(element, at),
                Part::Aggregate(sign, aggregate) => {
                    let literal = self.aggregate(aggregate, at)?;
                    self.signed(*sign, &literal)
                }
            });
        }
        Ok(body)
    }

    /// A choice is `L :- Body, not not L`, and a denial for its bounds.
    fn choice(&mut self, choice: &Aggregate, body: Body, at: &Binding) -> Result<(), TooLarge> {
        for (element, at) in self.derivable.instances(&choice.elements, at) {
            if let Some(head) = element.literal.as_ref().and_then(|own| at.derived(own)) {
                let own = self.all(&element.condition, &at);
                let own = own.with(self.signed(Sign::NotNot, &head));
                self.rule(&head, own.with(body.clone()));
            }
        }
        if choice.bounds().next().is_some() {
            let within = self.aggregate(choice, at)?;
            self.rule("#false", body.and_not(&within));
        }
        Ok(())
    }

    /// A disjunction is shifted: a literal follows where its condition holds and no disjunct with
    /// another literal does. Some disjunct must hold, though all may be under `not`, or left out.
    fn disjunction(&mut self, elements: &[Element], body: Body, at: &Binding) {
        let mut disjuncts = Vec::new();
        for (element, at) in self.derivable.instances(elements, at) {
            let head = element.literal.as_ref().and_then(|own| at.derived(own));
            let (condition, whole) = (
                self.all(&element.condition, &at),
                self.element(element, &at),
            );
            disjuncts.push((head, self.any([condition]), self.any([whole])));
        }
        let none_but = |head: Option<&String>| {
            let others = disjuncts
                .iter()
                .filter(|own| head.is_none() || own.0.as_ref() != head);
            others.fold(body.clone(), |body, other| body.and_not(&other.2))
        };
        self.rule("#false", none_but(None));
        let heads = Set::from_iter(disjuncts.iter().filter_map(|own| own.0.clone()));
        for (head, condition, _) in &disjuncts {
            if let Some(head) = head {
                self.rule(head, none_but(Some(head)).and(condition));
            }
            for head in &heads {
                self.read(head, condition, true);
            }
        }
        self.out.disjunctions.push(heads);
    }

    /// The statements that optimise share one set of tuples, in which `#maximize` has its weights
    /// negated.
    fn costs(&mut self, elements: &[Element], factor: i64, at: &Binding) {
        for (element, at) in self.derivable.instances(elements, at) {
            let mut tuple = at.values(&element.tuple);
            if let Value::Number(weight) = &mut tuple[0] {
                *weight *= factor;
            }
            let body = self.element(element, &at);
            self.costs.entry(tuple).or_default().push(body);
        }
    }

    fn instance(&mut self, statement: &Statement, at: &Binding) -> Result<(), TooLarge> {
        let body = self.body(statement, at)?;
        match &statement.head {
            Head::Literal(literal) => match at.derived(literal) {
                Some(head) => self.rule(&head, body),
                None => {
                    let holds = self.literal(literal, at);
                    let holds = self.any([holds]);
                    self.rule("#false", body.and_not(&holds));
                }
            },
            Head::Denial => self.rule("#false", body),
            Head::Choice(choice) => self.choice(choice, body, at)?,
            Head::Disjunction(elements) => self.disjunction(elements, body, at),
            Head::Weak(tuple) => self.costs.entry(at.values(tuple)).or_default().push(body),
            Head::Minimize(elements) => self.costs(elements, 1, at),
            Head::Maximize(elements) => self.costs(elements, -1, at),
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), TooLarge> {
        for binding in self.derivable.candidates(statement)? {
            if let Some(aggregate) = statement.assignment() {
                let literal = self.aggregate(&aggregate.assignment_alone(), &binding)?;
                self.out.assignments.push(literal);
            }
            if self.derivable.allows(statement.literals(), &binding) {
                self.instance(statement, &binding)?;
            }
            if self.out.rules.len() > MOST_RULES {
                return Err(TooLarge);
            }
        }
        Ok(())
    }

    /// A tuple whose weight or priority is no number costs nothing.
    fn penalties(&mut self) -> Vec<Penalty> {
        let costs = std::mem::take(&mut self.costs).into_iter();
        let penalty = |(tuple, bodies): (Vec<Value>, Vec<Body>)| match tuple[..2] {
            [Value::Number(weight), Value::Number(priority)] => Some(Penalty {
                literal: self.any(bodies),
                weight,
                priority,
            }),
            _ => None,
        };
        costs.filter_map(penalty).collect()
    }
}

impl Expansion {
    pub fn new(statements: &[Statement]) -> Result<Expansion, TooLarge> {
        let mut expander = Expander {
            derivable: Derivable::new(statements)?,
            costs: BTreeMap::new(),
            out: Expansion::default(),
        };
        for fact in domain() {
            expander.rule(&fact, Body::default());
        }
        for statement in statements {
            expander.statement(statement)?;
        }
        let optimises = statements.iter().any(Statement::optimises);
        expander.out.penalties = optimises.then(|| expander.penalties());
        Ok(expander.out)
    }

    /// With the hidden literals.
    pub fn well_founded(&self) -> Model {
        Program(self.rules.clone()).well_founded()
    }

    /// Whether one literal depends on another, with no `not` between them.
    fn reaches(&self, start: &String, goal: &String) -> bool {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(literal) = waiting.pop() {
            let rules = self.rules.iter().filter(|rule| rule.head == *literal);
            let reads = self.reads.iter().filter(|edge| edge.0 == *literal);
            let next = (rules.flat_map(|rule| &rule.premises)).chain(reads.map(|edge| &edge.1));
            waiting.extend(next.filter(|&own| seen.insert(own)));
        }
        seen.contains(goal)
    }

    /// Two literals of one disjunction lie in one positive loop.
    pub fn has_head_cycle(&self) -> bool {
        self.disjunctions.iter().any(|heads| {
            let in_one_loop = |one, other| self.reaches(one, other) && self.reaches(other, one);
            let has_partner = |one| {
                heads
                    .iter()
                    .any(|other| one < other && in_one_loop(one, other))
            };
            heads.iter().any(has_partner)
        })
    }

    /// A `!=`, a sum with weights of both signs, or a condition lies in a positive loop.
    pub fn has_delicate_loop(&self) -> bool {
        let is_in_loop = |(reader, literal): &(String, String)| self.reaches(literal, reader);
        self.delicate.iter().any(is_in_loop)
    }

    /// A deadlock, or a contradiction, leaves an assignment with no one value.
    pub fn has_open_assignment(&self) -> bool {
        let model = self.well_founded();
        let is_open = |own: &String| !matches!(model.verdict(own), Verdict::True | Verdict::False);
        self.assignments.iter().any(is_open)
    }
}
