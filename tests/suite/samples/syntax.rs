//! Statements with aggregates, conditions, choices, disjunctions and costs, and how they are written.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

/// What `dom` holds. Every variable ranges over it, unless an aggregate assigns it.
pub const DOMAIN: [i64; 3] = [0, 1, 2];
/// The only variable that is ever assigned.
pub const ASSIGNED: char = 'N';
/// The bound that assigns it.
pub const ASSIGNING: (Relation, Term) = (Relation::Equal, Term::Variable(ASSIGNED));
/// The only predicate whose arguments may lie outside the domain.
pub const RESULT: &str = "n";

pub type Variables = BTreeSet<char>;

/// In the order of terms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Infimum,
    Number(i64),
    Symbol(char),
    Supremum,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Term {
    Value(Value),
    Variable(char),
    /// A factor, a variable and an offset.
    Linear(i64, char, i64),
    Any,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Below,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Above,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Plain,
    Not,
    NotNot,
}

#[derive(Clone)]
pub struct Atom {
    pub negative: bool,
    pub name: &'static str,
    pub arguments: Vec<Term>,
}

#[derive(Clone)]
pub enum Literal {
    Atom(Sign, Atom),
    Comparison(Term, Relation, Term),
}

/// `tuple : literal : condition`, less the parts that its place has no use for.
#[derive(Clone)]
pub struct Element {
    pub tuple: Vec<Term>,
    pub literal: Option<Literal>,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    /// Bare braces, which count literals.
    Braces,
    Count,
    Sum,
    PositiveSum,
    Min,
    Max,
}

#[derive(Clone)]
pub struct Aggregate {
    pub left: Option<(Term, Relation)>,
    pub function: Function,
    pub elements: Vec<Element>,
    pub right: Option<(Relation, Term)>,
}

#[derive(Clone)]
pub enum Part {
    Literal(Literal),
    Conditional(Element),
    Aggregate(Sign, Aggregate),
}

/// The tuple of a cost starts with its weight and its priority.
#[derive(Clone)]
pub enum Head {
    Literal(Literal),
    Denial,
    Choice(Aggregate),
    Disjunction(Vec<Element>),
    Weak(Vec<Term>),
    Minimize(Vec<Element>),
    Maximize(Vec<Element>),
}

#[derive(Clone)]
pub struct Statement {
    pub head: Head,
    pub body: Vec<Part>,
}

pub fn number(value: i64) -> Term {
    Term::Value(Value::Number(value))
}

fn variables(terms: impl IntoIterator<Item = Term>) -> Variables {
    let variable = |term| match term {
        Term::Variable(name) | Term::Linear(_, name, _) => Some(name),
        Term::Value(_) | Term::Any => None,
    };
    terms.into_iter().filter_map(variable).collect()
}

impl Relation {
    pub const ALL: [Relation; 6] = [
        Relation::Below,
        Relation::AtMost,
        Relation::Equal,
        Relation::Unequal,
        Relation::AtLeast,
        Relation::Above,
    ];

    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Relation::Below => left < right,
            Relation::AtMost => left <= right,
            Relation::Equal => left == right,
            Relation::Unequal => left != right,
            Relation::AtLeast => left >= right,
            Relation::Above => left > right,
        }
    }

    /// The relation with its sides swapped.
    pub fn converse(self) -> Relation {
        match self {
            Relation::Below => Relation::Above,
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Above => Relation::Below,
            Relation::Equal | Relation::Unequal => self,
        }
    }
}

impl Literal {
    pub fn plain(name: &'static str, arguments: Vec<Term>) -> Literal {
        let atom = Atom {
            negative: false,
            name,
            arguments,
        };
        Literal::Atom(Sign::Plain, atom)
    }

    pub fn variables(&self) -> Variables {
        match self {
            Literal::Atom(_, atom) => variables(atom.arguments.clone()),
            Literal::Comparison(left, _, right) => variables([*left, *right]),
        }
    }

    /// Whether it keeps a variable within the domain.
    fn binds(&self, variable: char) -> bool {
        matches!(self, Literal::Atom(Sign::Plain, atom)
            if atom.name != RESULT && atom.arguments.contains(&Term::Variable(variable)))
    }
}

impl Element {
    pub fn variables(&self) -> Variables {
        let literals = self.literal.iter().chain(&self.condition);
        let mut all = variables(self.tuple.clone());
        all.extend(literals.flat_map(Literal::variables));
        all
    }

    fn make_safe(&mut self, globals: &Variables) {
        let mut loose = &self.variables() - globals;
        loose.retain(|&variable| !self.condition.iter().any(|own| own.binds(variable)));
        self.condition.extend(loose.into_iter().map(in_domain));
    }
}

pub fn in_domain(variable: char) -> Literal {
    Literal::plain("dom", vec![Term::Variable(variable)])
}

impl Aggregate {
    /// Each as it would stand on the right.
    pub fn bounds(&self) -> impl Iterator<Item = (Relation, Term)> {
        let left = self.left.map(|(term, own)| (own.converse(), term));
        left.into_iter().chain(self.right)
    }

    /// The same, with the bound that assigns and no other.
    pub fn assignment_alone(&self) -> Aggregate {
        Aggregate {
            left: None,
            right: Some(ASSIGNING),
            ..self.clone()
        }
    }

    fn globals(&self) -> Variables {
        variables(self.bounds().map(|(_, term)| term))
    }
}

impl Statement {
    pub fn optimises(&self) -> bool {
        matches!(
            self.head,
            Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_)
        )
    }

    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.body.iter().filter_map(|part| match part {
            Part::Literal(literal) => Some(literal),
            _ => None,
        })
    }

    /// The aggregate that gives [`ASSIGNED`] its value.
    pub fn assignment(&self) -> Option<&Aggregate> {
        self.body.iter().find_map(|part| match part {
            Part::Aggregate(Sign::Plain, own) if own.bounds().any(|bound| bound == ASSIGNING) => {
                Some(own)
            }
            _ => None,
        })
    }

    /// The variables that occur outside every element. A disjunct with no condition is outside.
    pub fn globals(&self) -> Variables {
        let mut globals = match &self.head {
            Head::Literal(literal) => literal.variables(),
            Head::Choice(aggregate) => aggregate.globals(),
            Head::Disjunction(elements) => elements
                .iter()
                .filter(|element| element.condition.is_empty())
                .flat_map(Element::variables)
                .collect(),
            Head::Weak(tuple) => variables(tuple.clone()),
            Head::Denial | Head::Minimize(_) | Head::Maximize(_) => Variables::new(),
        };
        globals.extend(self.body.iter().flat_map(|part| match part {
            Part::Literal(literal) => literal.variables(),
            Part::Conditional(_) => Variables::new(),
            Part::Aggregate(_, aggregate) => aggregate.globals(),
        }));
        globals
    }

    /// The same, with `dom` for each variable that nothing else binds.
    fn made_safe(&self) -> Statement {
        let (mut safe, globals) = (self.clone(), self.globals());
        let in_head: &mut [Element] = match &mut safe.head {
            Head::Choice(Aggregate { elements, .. })
            | Head::Disjunction(elements)
            | Head::Minimize(elements)
            | Head::Maximize(elements) => elements,
            Head::Literal(_) | Head::Denial | Head::Weak(_) => &mut [],
        };
        let in_body = safe.body.iter_mut().flat_map(|part| match part {
            Part::Literal(_) => &mut [],
            Part::Conditional(element) => std::slice::from_mut(element),
            Part::Aggregate(_, aggregate) => &mut aggregate.elements[..],
        });
        for element in in_body.chain(in_head) {
            element.make_safe(&globals);
        }
        let is_bound = |variable| {
            self.literals().any(|literal| literal.binds(variable))
                || variable == ASSIGNED && self.assignment().is_some()
        };
        let loose = globals.into_iter().filter(|&variable| !is_bound(variable));
        safe.body.extend(loose.map(in_domain).map(Part::Literal));
        safe
    }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items = items.into_iter().map(|item| item.to_string());
    items.collect::<Vec<_>>().join(separator)
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Infimum => out.write_str("#inf"),
            Value::Number(number) => number.fmt(out),
            Value::Symbol(name) => name.fmt(out),
            Value::Supremum => out.write_str("#sup"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Value(value) => value.fmt(out),
            Term::Variable(name) => name.fmt(out),
            Term::Linear(-1, name, 0) => write!(out, "-{name}"),
            Term::Linear(1, name, offset) => write!(out, "{name}{offset:+}"),
            Term::Linear(factor, name, offset) => write!(out, "{factor}*{name}{offset:+}"),
            Term::Any => out.write_str("_"),
        }
    }
}

impl Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["<", "<=", "=", "!=", ">=", ">"][*self as usize])
    }
}

impl Display for Sign {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["", "not ", "not not "][*self as usize])
    }
}

impl Display for Atom {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", if self.negative { "-" } else { "" }, self.name)?;
        match self.arguments.is_empty() {
            true => Ok(()),
            false => write!(out, "({})", joined(&self.arguments, ",")),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Atom(sign, atom) => write!(out, "{sign}{atom}"),
            Literal::Comparison(left, relation, right) => write!(out, "{left} {relation} {right}"),
        }
    }
}

impl Element {
    /// `start`, and then the literal and the condition, each after a colon.
    fn written(&self, start: Option<String>) -> String {
        let literal = self.literal.as_ref().map(Literal::to_string);
        let condition = (!self.condition.is_empty()).then(|| joined(&self.condition, ", "));
        joined([start, literal, condition].into_iter().flatten(), " : ")
    }
}

impl Display for Aggregate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let has_tuples = self.function != Function::Braces;
        let spell = |relation| match relation {
            Relation::AtMost if !has_tuples => String::new(),
            _ => format!("{relation} "),
        };
        if let Some((term, relation)) = self.left {
            write!(out, "{term} {}", spell(relation))?;
        }
        let name = ["", "#count ", "#sum ", "#sum+ ", "#min ", "#max "][self.function as usize];
        let written = |own: &Element| own.written(has_tuples.then(|| joined(&own.tuple, ",")));
        let elements = joined(self.elements.iter().map(written), " ; ");
        write!(out, "{name}{{ {elements} }}")?;
        match self.right {
            Some((relation, term)) => write!(out, " {}{term}", spell(relation)),
            None => Ok(()),
        }
    }
}

fn written_cost(tuple: &[Term]) -> String {
    let weight = match tuple[1] == number(0) {
        true => tuple[0].to_string(),
        false => format!("{}@{}", tuple[0], tuple[1]),
    };
    let rest = tuple[2..].iter().map(Term::to_string);
    joined([weight].into_iter().chain(rest), ",")
}

fn written_body(parts: &[Part]) -> String {
    let written = |part: &Part| match part {
        Part::Literal(literal) => format!("{literal}, "),
        // A comma would go on with the condition.
        Part::Conditional(element) => format!("{}; ", element.written(None)),
        Part::Aggregate(sign, aggregate) => format!("{sign}{aggregate}, "),
    };
    let body: String = parts.iter().map(written).collect();
    body.trim_end_matches([',', ';', ' ']).into()
}

impl Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Statement { head, body } = self.made_safe();
        let body = written_body(&body);
        let costs = |elements: &[Element]| {
            let written = |own: &Element| own.written(Some(written_cost(&own.tuple)));
            joined(elements.iter().map(written), " ; ")
        };
        let head = match head {
            Head::Literal(literal) => literal.to_string(),
            Head::Choice(aggregate) => aggregate.to_string(),
            Head::Disjunction(all) => joined(all.iter().map(|own| own.written(None)), " ; "),
            Head::Minimize(elements) => format!("#minimize {{ {} }}", costs(&elements)),
            Head::Maximize(elements) => format!("#maximize {{ {} }}", costs(&elements)),
            Head::Denial => return write!(out, ":- {body}."),
            Head::Weak(tuple) => return write!(out, ":~ {body}. [{}]", written_cost(&tuple)),
        };
        match body.is_empty() {
            true => write!(out, "{head}."),
            false => write!(out, "{head} :- {body}."),
        }
    }
}
