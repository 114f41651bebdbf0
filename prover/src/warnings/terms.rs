//! The ground terms that the text of a program has.

use std::collections::HashSet;

use disputa_cert_format::internal::{
    Condition, LiteralId, Operand, Program, Shape, Term, TermId, narrow,
};

/// The ground arguments of the literals, in facts, rules and queries.
pub fn in_literals(program: &Program) -> impl Iterator<Item = TermId> {
    let literals = (0..narrow(program.literals.count())).map(LiteralId);
    let ground = literals.flat_map(|literal| program.literals.arguments(literal));
    ground.copied().chain(in_open_literals(program))
}

/// The ground terms of the rules with variables, and of the queries.
pub fn in_rules(program: &Program) -> impl Iterator<Item = TermId> {
    in_open_literals(program).chain(in_expressions(program))
}

fn in_open_literals(program: &Program) -> impl Iterator<Item = TermId> {
    let mut operands = Vec::new();
    let mut shapes: Vec<&Shape> = Vec::new();
    for rule in &program.rules {
        operands.extend(&rule.head.arguments);
        for condition in &rule.body {
            match condition {
                Condition::Holds(atom) => operands.extend(&atom.arguments),
                Condition::Not(_, own) => shapes.extend(own),
                _ => {}
            }
        }
    }
    shapes.extend(program.queries.iter().flat_map(|query| &query.shapes));
    for shape in shapes {
        shape.each_operand(&mut |operand| operands.push(operand));
    }
    operands.into_iter().filter_map(term)
}

/// The ground terms that rules compare, or build others from.
pub fn in_expressions(program: &Program) -> impl Iterator<Item = TermId> {
    let mut operands = Vec::new();
    for condition in program.rules.iter().flat_map(|rule| &rule.body) {
        match condition {
            Condition::Compare(left, _, right) => operands.extend([left, right]),
            Condition::Compound(_, _, parts) => operands.extend(parts),
            _ => {}
        }
    }
    operands.into_iter().filter_map(term)
}

fn term(operand: Operand) -> Option<TermId> {
    match operand {
        Operand::Term(term) => Some(term),
        Operand::Variable(_) => None,
    }
}

/// Visits some terms and all their parts. A compound term is opened once, however often it is
/// shared.
pub fn each_part(
    terms: impl Iterator<Item = TermId>,
    program: &Program,
    mut visit: impl FnMut(TermId),
) {
    let mut opened = HashSet::new();
    let mut pending = Vec::new();
    for term in terms {
        pending.push(term);
        while let Some(term) = pending.pop() {
            visit(term);
            if let Term::Compound(_, parts @ [_, ..]) = program.terms.get(term)
                && opened.insert(term)
            {
                pending.extend(parts);
            }
        }
    }
}
