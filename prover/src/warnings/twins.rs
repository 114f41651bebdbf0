//! A symbol and a string with the same letters, such as `'Bob'` and `"Bob"`, which never match.

use std::collections::{HashMap, HashSet};

use disputa_cert_format::internal::{
    Comparison, Condition, Functor, LiteralId, NameId, Operand, PredicateId, Program, Shape, Term,
    TermId, brief, narrow,
};

use super::note::{Note, Reading};
use super::terms::{each_part, in_expressions, in_literals};
use super::tokens::{Token, tokens};
use crate::ground::Lists;

const SYMBOL: u8 = 1;
const STRING: u8 = 2;

/// A symbol in quotes looks like a string, so it always counts. A plain one counts where it can
/// meet its twin, as `label(admin,"admin")` is sound.
pub fn symbols_beside_strings(reading: &Reading) -> Vec<Note> {
    let program = reading.program;
    let twins = twins(program);
    if twins.is_empty() {
        return Vec::new();
    }
    let meeting = Flow::of(program, &twins).meeting();
    let mut spellings: HashMap<&str, Spellings> = twins
        .iter()
        .map(|&name| {
            let spellings = Spellings {
                can_meet: meeting.contains(&name),
                ..Spellings::default()
            };
            (program.terms.name(name), spellings)
        })
        .collect();
    let mut notes = Vec::new();
    for (_, source) in &program.texts.parts {
        for token in tokens(program, source.clone()) {
            let name = token.content();
            if let Some(note) = spellings.get_mut(&*name).and_then(|own| own.add(token)) {
                spellings.remove(&*name);
                notes.push(note);
            }
        }
    }
    notes
}

fn spelling(term: TermId, program: &Program) -> Option<(NameId, u8)> {
    match program.terms.get(term) {
        Term::String(name) => Some((name, STRING)),
        Term::Compound(functor, []) if !functor.negated => Some((functor.name, SYMBOL)),
        _ => None,
    }
}

/// The names that stand both as a symbol and as a string.
fn twins(program: &Program) -> HashSet<NameId> {
    let mut twins = HashSet::new();
    if !program.texts.get(0..program.texts.length()).contains('"') {
        return twins;
    }
    let mut sorts: Vec<u8> = Vec::new();
    let terms = in_literals(program).chain(in_expressions(program));
    each_part(terms, program, |term| {
        if let Some((name, sort)) = spelling(term, program) {
            let index = name.0 as usize;
            sorts.resize(sorts.len().max(index + 1), 0);
            if sorts[index] == (SYMBOL | STRING) - sort {
                twins.insert(name);
            }
            sorts[index] |= sort;
        }
    });
    twins
}

/// How the text so far has spelt one name.
#[derive(Default)]
struct Spellings<'a> {
    can_meet: bool,
    symbol: Option<&'a str>,
    string: Option<&'a str>,
}

impl<'a> Spellings<'a> {
    /// A note on the token that completes the pair.
    fn add(&mut self, token: Token<'a>) -> Option<Note> {
        if token.text.starts_with('"') {
            self.string = Some(token.text);
        } else if token.text.starts_with('\'')
            || self.can_meet
                && token
                    .text
                    .starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase())
        {
            self.symbol = Some(token.text);
        }
        Some(Note {
            span: token.span(),
            message: format!(
                "the symbol {} and the string {} look like one name, but are two terms that never match",
                brief(self.symbol?, 60),
                brief(self.string?, 60)
            ),
            remedy: "spell it the same way everywhere".into(),
        })
    }
}

/// What has arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Predicate(PredicateId),
    Functor { name: NameId, arity: usize },
}

impl Owner {
    fn functor(functor: Functor, arity: usize) -> Owner {
        Owner::Functor {
            name: functor.name,
            arity,
        }
    }
}

/// A graph whose nodes are the columns of predicates and functors, the variables of rules, and the
/// comparisons. Terms can meet where their nodes are joined.
struct Flow<'a> {
    program: &'a Program,
    twins: &'a HashSet<NameId>,
    nodes: u32,
    /// Made on first use, as a declared predicate can have any arity.
    columns: HashMap<(Owner, usize), u32>,
    edges: Vec<(u32, u32)>,
    /// The twins that are written at each node.
    written: HashSet<(u32, TermId)>,
}

impl<'a> Flow<'a> {
    fn of(program: &'a Program, twins: &'a HashSet<NameId>) -> Self {
        let mut flow = Flow {
            program,
            twins,
            nodes: 0,
            columns: HashMap::new(),
            edges: Vec::new(),
            written: HashSet::new(),
        };
        for literal in (0..narrow(program.literals.count())).map(LiteralId) {
            let owner = Owner::Predicate(program.literals.predicate(literal));
            flow.add_terms(owner, program.literals.arguments(literal));
        }
        let terms = in_literals(program).chain(in_expressions(program));
        each_part(terms, program, |term| {
            if let Term::Compound(functor, parts) = program.terms.get(term) {
                flow.add_terms(Owner::functor(functor, parts.len()), parts);
            }
        });
        for rule in &program.rules {
            let variables = flow.add_nodes(rule.variables.len());
            flow.add_operands(
                Owner::Predicate(rule.head.predicate),
                &rule.head.arguments,
                variables,
            );
            for condition in &rule.body {
                flow.add_condition(condition, variables);
            }
        }
        for query in &program.queries {
            let variables = flow.add_nodes(query.variables.len());
            flow.add_shapes(Owner::Predicate(query.predicate), &query.shapes, variables);
        }
        flow
    }

    /// Returns the first of them.
    fn add_nodes(&mut self, count: usize) -> u32 {
        self.nodes += narrow(count);
        self.nodes - narrow(count)
    }

    fn add_condition(&mut self, condition: &Condition, variables: u32) {
        match condition {
            Condition::Holds(atom) => {
                self.add_operands(Owner::Predicate(atom.predicate), &atom.arguments, variables);
            }
            Condition::Compound(_, functor, parts) => {
                self.add_operands(Owner::functor(*functor, parts.len()), parts, variables);
            }
            Condition::Not(predicate, shapes) => {
                self.add_shapes(Owner::Predicate(*predicate), shapes, variables);
            }
            Condition::Compare(left, Comparison::Equal | Comparison::Unequal, right) => {
                let node = self.add_nodes(1);
                self.join(node, *left, variables);
                self.join(node, *right, variables);
            }
            _ => {}
        }
    }

    fn add_terms(&mut self, owner: Owner, terms: &[TermId]) {
        for (column, &term) in terms.iter().enumerate() {
            self.add_argument(owner, column, Operand::Term(term), 0);
        }
    }

    fn add_operands(&mut self, owner: Owner, operands: &[Operand], variables: u32) {
        for (column, &operand) in operands.iter().enumerate() {
            self.add_argument(owner, column, operand, variables);
        }
    }

    fn add_shapes(&mut self, owner: Owner, shapes: &[Shape], variables: u32) {
        for (column, shape) in shapes.iter().enumerate() {
            match shape {
                Shape::Any => {}
                Shape::Is(operand) => self.add_argument(owner, column, *operand, variables),
                Shape::Compound(functor, parts) => {
                    self.add_shapes(Owner::functor(*functor, parts.len()), parts, variables);
                }
            }
        }
    }

    fn add_argument(&mut self, owner: Owner, column: usize, operand: Operand, variables: u32) {
        if self.matters(operand) {
            let node = *self.columns.entry((owner, column)).or_insert(self.nodes);
            self.nodes = self.nodes.max(node + 1);
            self.join(node, operand, variables);
        }
    }

    fn matters(&self, operand: Operand) -> bool {
        match operand {
            Operand::Term(term) => {
                spelling(term, self.program).is_some_and(|(name, _)| self.twins.contains(&name))
            }
            Operand::Variable(_) => true,
        }
    }

    /// `variables` is the node of the rule's first variable.
    fn join(&mut self, node: u32, operand: Operand, variables: u32) {
        match operand {
            Operand::Variable(variable) => self.edges.push((node, variables + variable.0)),
            Operand::Term(term) => self.written.extend([(node, term)]),
        }
    }

    /// The names whose symbol can meet their string.
    fn meeting(&self) -> HashSet<NameId> {
        let graph = Lists::build(self.nodes as usize, |add| {
            for &(one, other) in &self.edges {
                add(one, other);
                add(other, one);
            }
        });
        let components = graph.components();
        let mut sorts: HashMap<(u32, NameId), u8> = HashMap::new();
        for &(node, term) in &self.written {
            if let Some((name, sort)) = spelling(term, self.program) {
                *sorts.entry((components[node as usize], name)).or_default() |= sort;
            }
        }
        let both = sorts.into_iter().filter(|(_, own)| *own == SYMBOL | STRING);
        both.map(|((_, name), _)| name).collect()
    }
}
