//! The grounding and the strategy, as the columns of a certificate.

use std::collections::HashMap;

use disputa_cert_format::internal::*;

use crate::ground::{Game, Ground, Lists};
use crate::solve::strategy;

/// The literals that a certificate lists, by predicate, and the facts that it leaves to the sources.
pub struct Listing {
    by_predicate: Lists,
    facts: Vec<LiteralId>,
}

impl Listing {
    pub fn new(
        program: &Program,
        ground: &Ground,
        strategy: &strategy::Strategy,
        game: Game,
    ) -> Listing {
        let (literals, (facts, derived)) =
            (&program.literals, ground.derived.split_at(ground.facts));
        // A fact with no rival is won at once, which is what the checker takes an unlisted fact to be.
        let is_listed = |&fact: &LiteralId| {
            let predicate = literals.predicate(fact);
            ground.rivals[predicate.index()].any()
                && ground.calls.covers(predicate, literals.arguments(fact))
        };
        let (listed, facts): (Vec<LiteralId>, Vec<LiteralId>) =
            facts.iter().copied().partition(is_listed);
        // Arguments differ by their assumptions, even by those that nothing attacks, so these are listed too.
        let instances = if game.lists {
            0..ground.instances.count()
        } else {
            0..0
        };
        let mut assumed: Vec<LiteralId> = instances
            .flat_map(|i| ground.instances.body(i))
            .map(|part| part.literal)
            .collect();
        assumed.retain(|&literal| !strategy.is_derived(literal));
        assumed.sort_unstable();
        assumed.dedup();
        let by_predicate = Lists::build(program.predicates.len(), |add| {
            [&listed[..], derived, &assumed]
                .into_iter()
                .flatten()
                .for_each(|&literal| add(literals.predicate(literal).0, literal.0));
        });
        Listing {
            by_predicate,
            facts,
        }
    }

    fn of(&self, predicate: PredicateId) -> impl ExactSizeIterator<Item = LiteralId> + Clone {
        self.by_predicate
            .of(predicate.0)
            .iter()
            .map(|&literal| LiteralId(literal))
    }

    /// In the checker's order.
    pub fn members(&self) -> Vec<LiteralId> {
        let listed = (0..narrow(self.by_predicate.keys()))
            .flat_map(|predicate| self.of(PredicateId(predicate)));
        listed.chain(self.facts.iter().copied()).collect()
    }

    pub fn evidence(
        &self,
        program: &Program,
        ground: &Ground,
        strategy: &strategy::Strategy,
        game: Game,
    ) -> Evidence {
        let (mut table, calls) = (TableWriter::new(&program.terms), &ground.calls);
        let [
            mut names,
            mut predicates,
            mut literals,
            mut patterns,
            mut orders,
            mut floors,
        ] = [(); 6].map(|()| ColumnWriter::default());
        let [mut won, mut opposed, mut last] = [(); 3].map(|()| ColumnWriter::default());
        let by_call = Lists::positions(
            calls.count(),
            (0..calls.patterns().count()).map(|pattern| calls.patterns().tag(pattern)),
        );
        for id in program.predicate_ids() {
            let (predicate, listed) = (program.predicate(id), self.of(id));
            let groups = || {
                calls
                    .of(id)
                    .iter()
                    .filter(|call| !by_call.of(call.0).is_empty())
            };
            if listed.len() == 0 && groups().next().is_none() && !ground.rivals[id.index()].denial {
                continue;
            }
            names.push(table.symbol(predicate.name));
            predicates.extend([
                predicate.kind as u32,
                narrow(predicate.arity),
                narrow(listed.len()),
                narrow(groups().count()),
            ]);
            floors.push(strategy.floors[id.index()]);
            for column in 0..predicate.arity {
                literals.extend(
                    listed
                        .clone()
                        .map(|literal| table.code(program.literals.arguments(literal)[column])),
                );
            }
            for steps in listed.map(|literal| strategy.steps(literal, program)) {
                won.push(steps.won);
                opposed.push(if steps.beaten == 0 {
                    2 * steps.possible + 1
                } else {
                    2 * steps.beaten
                });
                last.extend(game.last_pass.then_some(steps.last));
            }
            for &call in groups() {
                let own = by_call.of(call.0);
                patterns.extend(
                    calls
                        .get(call)
                        .ground()
                        .iter()
                        .map(|&ground| u32::from(ground))
                        .chain([narrow(own.len())]),
                );
                patterns.extend(
                    own.iter()
                        .flat_map(|&pattern| calls.patterns().terms(pattern))
                        .map(|&term| table.code(term)),
                );
                orders.extend(calls.get(call).orders().iter().copied());
            }
        }
        let [
            names,
            predicates,
            literals,
            patterns,
            orders,
            floors,
            won,
            opposed,
            last,
        ] = [
            names, predicates, literals, patterns, orders, floors, won, opposed, last,
        ]
        .map(ColumnWriter::finish);
        Evidence {
            terms: TermTable {
                text: table.text,
                shapes: table.shapes.finish(),
            },
            coverage: Coverage {
                names,
                predicates,
                literals,
                patterns,
                orders,
            },
            strategy: Strategy {
                floors,
                won,
                opposed,
                last,
            },
            rest: Rest::Nothing,
        }
    }
}

/// Gives each term its code, and writes it down the first time.
struct TableWriter<'a> {
    terms: &'a Terms,
    text: String,
    shapes: ColumnWriter,
    count: u32,
    /// By name, the code of each symbol plus one, or 0. These are nearly all the terms.
    symbols: Vec<u32>,
    others: HashMap<TermId, u32>,
}

impl<'a> TableWriter<'a> {
    fn new(terms: &'a Terms) -> Self {
        TableWriter {
            terms,
            text: String::new(),
            shapes: ColumnWriter::default(),
            count: 0,
            symbols: Vec::new(),
            others: HashMap::new(),
        }
    }

    fn write(&mut self, kind: u32, name: &str, arguments: &[u32]) -> u32 {
        self.text.push_str(name);
        self.shapes.extend(
            [kind, narrow(name.len()), narrow(arguments.len())]
                .into_iter()
                .chain(arguments.iter().copied()),
        );
        self.count += 1;
        2 * (self.count - 1)
    }

    #[inline]
    fn symbol(&mut self, name: NameId) -> u32 {
        let at = name.0 as usize;
        if self.symbols.len() <= at {
            self.symbols.resize(at + 1, 0);
        }
        if self.symbols[at] == 0 {
            self.symbols[at] = self.write(COMPOUND_TERM, self.terms.name(name), &[]) + 1;
        }
        self.symbols[at] - 1
    }

    #[inline]
    fn code(&mut self, term: TermId) -> u32 {
        match self.terms.get(term) {
            Term::Integer(small @ 0..0x8000_0000) => 2 * small as u32 + 1,
            Term::Compound(
                Functor {
                    name,
                    negated: false,
                },
                [],
            ) => self.symbol(name),
            _ => self
                .others
                .get(&term)
                .copied()
                .unwrap_or_else(|| self.write_other(term)),
        }
    }

    fn write_other(&mut self, term: TermId) -> u32 {
        let code = match self.terms.get(term) {
            Term::Integer(value) => self.write(INTEGER_TERM, &value.to_string(), &[]),
            Term::String(text) => self.write(STRING_TERM, self.terms.name(text), &[]),
            Term::Compound(Functor { name, negated }, arguments) => {
                let arguments: Vec<u32> = arguments
                    .iter()
                    .map(|&argument| self.code(argument))
                    .collect();
                self.write(
                    if negated { NEGATED_TERM } else { COMPOUND_TERM },
                    self.terms.name(name),
                    &arguments,
                )
            }
        };
        self.others.insert(term, code);
        code
    }
}
