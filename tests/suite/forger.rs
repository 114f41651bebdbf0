//! Certificates written by hand, with no prover.

use disputa::{Certificate, Statement, Verdict};
use disputa_cert_format::internal::*;
use disputa_check::internal::Rejection;

use crate::support::{check, request};

struct Entry {
    signature: (String, Kind, usize),
    floor: u32,
    /// The arguments, and the steps of the columns `won`, `opposed` and `last`.
    literals: Vec<(Vec<String>, [u32; 3])>,
    patterns: Vec<Vec<String>>,
}

pub struct Forger {
    statement: Statement,
    entries: Vec<Entry>,
    orders: Option<Vec<u32>>,
    rest: Rest,
}

pub fn set(atoms: &[u32]) -> Column {
    atoms.iter().copied().collect()
}

/// Each clause is its entry in the column `clauses`. A derived one is given by `derived`.
pub fn proof(clauses: &[Vec<u32>], conclusions: &[u32]) -> Proof {
    let (mut names, mut hints) = (Vec::<u32>::new(), Vec::<u32>::new());
    for own in clauses {
        let end = if own[0] == clause::DERIVED {
            own[1] as usize + 3
        } else {
            own.len()
        };
        names.extend(&own[..end]);
        hints.extend(&own[end..]);
    }
    Proof {
        clauses: set(&names),
        hints: set(&hints),
        conclusions: set(conclusions),
        sums: Column::default(),
    }
}

pub fn derived(literals: &[u32], hints: &[u32]) -> Vec<u32> {
    [
        &[clause::DERIVED, literals.len() as u32],
        literals,
        &[hints.len() as u32],
        hints,
    ]
    .concat()
}

impl Forger {
    /// `claims` are queries with their verdicts, as in `p=true q=false`. An open query has none.
    pub fn new(text: &str, mode: &str, claims: &str) -> Forger {
        let (request, claims) = (
            request(text, mode, &[]),
            claims
                .split_whitespace()
                .map(|claim| claim.split_once('=').unwrap_or((claim, ""))),
        );
        let queries = claims
            .clone()
            .map(|claim| claim.0.replace('~', "not "))
            .collect();
        let verdicts: Vec<Verdict> = claims.filter_map(|claim| claim.1.parse().ok()).collect();
        let statement = Statement::new(
            request.sources.clone(),
            request.options.settle(&request.sources),
            queries,
            verdicts,
        );
        Forger {
            statement,
            entries: Vec::new(),
            orders: None,
            rest: Rest::Nothing,
        }
    }

    fn entry(&mut self, literal: &str) -> (&mut Entry, Vec<String>) {
        let (name, arguments) = literal
            .trim_end_matches(')')
            .split_once('(')
            .unwrap_or((literal, ""));
        let arguments: Vec<String> = arguments.split_terminator(',').map(Into::into).collect();
        let kinds = [
            ("!-", Kind::DeniedNegative),
            ("!", Kind::DeniedPositive),
            ("-", Kind::Negative),
            ("#", Kind::Special),
            ("$", Kind::Hidden),
            ("@", Kind::Bare),
            ("", Kind::Positive),
        ];
        let signature = kinds
            .iter()
            .find_map(|&(sign, kind)| {
                Some((name.strip_prefix(sign)?.to_owned(), kind, arguments.len()))
            })
            .unwrap();
        if !self
            .entries
            .iter()
            .any(|entry| entry.signature == signature)
        {
            self.entries.push(Entry {
                signature: signature.clone(),
                floor: 0,
                literals: Vec::new(),
                patterns: Vec::new(),
            });
        }
        (
            self.entries
                .iter_mut()
                .find(|entry| entry.signature == signature)
                .unwrap(),
            arguments,
        )
    }

    /// Patterns, with `_` for an open argument.
    pub fn cover(mut self, patterns: &str) -> Forger {
        for pattern in patterns.split_whitespace() {
            let (entry, arguments) = self.entry(pattern);
            entry.patterns.push(arguments);
        }
        self
    }

    pub fn floor(mut self, literal: &str, step: u32) -> Forger {
        self.entry(literal).0.floor = step;
        self
    }

    /// Literals with their steps, as in `p:w2:d2 q:b1`: won, derived by the opponent, beaten, and `l` for the last pass.
    pub fn list(mut self, literals: &str) -> Forger {
        for mut words in literals
            .split_whitespace()
            .map(|literal| literal.split(':'))
        {
            let ((entry, arguments), mut steps) = (self.entry(words.next().unwrap()), [0; 3]);
            for (kind, step) in words.map(|word| (&word[..1], word[1..].parse::<u32>().unwrap())) {
                match kind {
                    "w" => steps[0] = step,
                    "b" => steps[1] = 2 * step,
                    "d" => steps[1] = 2 * step + 1,
                    _ => steps[2] = step,
                }
            }
            entry.literals.push((arguments, steps));
        }
        self
    }

    /// Covers and lists propositions that are undefined, each derived after those before it. They are atoms 0, 1 and so on.
    pub fn open(self, literals: &str) -> Forger {
        literals
            .split_whitespace()
            .zip(2..)
            .fold(self, |forger, (literal, step)| {
                forger.cover(literal).list(&format!("{literal}:d{step}"))
            })
    }

    /// By default each body is joined in the order of the source.
    pub fn orders(self, orders: &[u32]) -> Forger {
        Forger {
            orders: Some(orders.into()),
            ..self
        }
    }

    pub fn rest(self, rest: Rest) -> Forger {
        Forger { rest, ..self }
    }

    pub fn claim(self, claim: Claim, proof: Proof) -> Forger {
        self.rest(Rest::Queries {
            stable: None,
            claims: vec![claim],
            proof,
        })
    }

    pub fn models(self, models: &[&[u32]], exhaustive: bool, proof: Proof) -> Forger {
        self.rest(Rest::Models {
            models: models.iter().map(|model| set(model)).collect(),
            exhaustive,
            proof,
        })
    }

    pub fn certificate(&self) -> Certificate {
        let source = &self.statement.sources[0];
        let program = read(
            &[("", source.bytes().unwrap())],
            &self.statement.settings,
            [&[], &[], &[]],
            1 << 20,
        )
        .unwrap_or_default();
        let (mut text, mut shapes) = (String::new(), Vec::new());
        let mut code = |term: &String| {
            term.parse::<u32>()
                .map(|small| 2 * small + 1)
                .unwrap_or_else(|_| {
                    text.push_str(term);
                    shapes.extend([COMPOUND_TERM, term.len() as u32, 0]);
                    2 * (shapes.len() as u32 / 3 - 1)
                })
        };
        let [
            mut names,
            mut predicates,
            mut literals,
            mut patterns,
            mut orders,
            mut floors,
        ] = [(); 6].map(|()| Vec::new());
        for Entry {
            signature: (name, kind, arity),
            floor,
            literals: listed,
            patterns: own,
        } in &self.entries
        {
            names.push(code(name));
            predicates.extend([
                *kind as u32,
                *arity as u32,
                listed.len() as u32,
                own.len() as u32,
            ]);
            floors.push(*floor);
            (0..*arity).for_each(|column| {
                literals.extend(listed.iter().map(|literal| code(&literal.0[column])))
            });
            for pattern in own {
                patterns.extend(pattern.iter().map(|term| u32::from(term != "_")).chain([1]));
                patterns.extend(pattern.iter().filter(|term| *term != "_").map(&mut code));
                let is_for = |own: &Predicate| {
                    (program.terms.name(own.name), own.kind, own.arity) == (name, *kind, *arity)
                };
                for rule in program
                    .rules
                    .iter()
                    .filter(|rule| is_for(program.predicate(rule.head.predicate)))
                {
                    orders.extend(
                        (0..rule.body.len() as u32)
                            .filter(|&at| !matches!(rule.body[at as usize], Condition::Not(..))),
                    );
                }
            }
        }
        let steps = |column: usize| {
            self.entries
                .iter()
                .flat_map(|entry| &entry.literals)
                .map(move |literal| literal.1[column])
        };
        let [names, predicates, literals, patterns, orders, floors] = [
            names,
            predicates,
            literals,
            patterns,
            self.orders.clone().unwrap_or(orders),
            floors,
        ]
        .map(|all| set(&all));
        let last = steps(2).filter(|_| steps(2).any(|step| step > 0)).collect();
        let evidence = Evidence {
            terms: TermTable {
                text,
                shapes: set(&shapes),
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
                won: steps(0).collect(),
                opposed: steps(1).collect(),
                last,
            },
            rest: self.rest.clone(),
            extended: program.is_extended,
            dataset: None,
        };
        Certificate::new(self.statement.clone(), evidence)
    }

    pub fn check(&self) -> Result<(), Rejection> {
        check(&self.certificate()).map(drop)
    }
}
