//! The game that a semantics starts with, and the guards that it adds to each predicate's rules.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{
    Attack, Condition, Family, Guards, Meaning, PredicateId, Program, Settings,
};

#[derive(Clone, Copy, Debug)]
pub struct Game {
    pub proponent: Guards,
    pub opponent: Guards,
    /// Falsity is decided afterwards, with seminormal guards.
    pub last_pass: bool,
    /// A verdict can depend on rules that its query does not reach.
    pub whole: bool,
    /// The game is played with whole arguments.
    pub lists: bool,
    /// True literals are graded, which takes the verdicts on their complements.
    pub graded: bool,
}

impl Game {
    pub fn of(settings: &Settings) -> Game {
        let with = |proponent, opponent| Game {
            proponent,
            opponent,
            last_pass: false,
            whole: false,
            lists: false,
            graded: false,
        };
        let (plain, well_founded) = (
            with(Guards::Strong, Guards::Strong),
            with(Guards::Strong, Guards::Seminormal),
        );
        // What is justified against every attack is justified in every game, so the listed games start from it.
        let dung = with(Guards::Seminormal, Guards::Seminormal);
        match settings.semantics.meaning() {
            Meaning::WellFounded => well_founded,
            Meaning::Dialogue(Attack::Undercuts, Attack::Undercuts | Attack::StronglyUndercuts) => {
                Game {
                    last_pass: true,
                    ..plain
                }
            }
            Meaning::Dialogue(Attack::Undercuts, _) => well_founded,
            Meaning::Dialogue(Attack::Attacks, _) => dung,
            Meaning::Dialogue(..) => Game {
                whole: true,
                lists: true,
                ..dung
            },
            Meaning::Graded(proponent, opponent) => Game {
                graded: true,
                ..with(proponent, opponent)
            },
            Meaning::Assumptions => Game {
                whole: true,
                ..well_founded
            },
            Meaning::Models(Family::Stable | Family::SemiStable) => Game {
                whole: true,
                ..plain
            },
            Meaning::Models(_) => Game {
                whole: settings.format == Format::Theory,
                ..plain
            },
        }
    }

    pub fn is_weak(self) -> bool {
        self.proponent == Guards::Weak || self.opponent == Guards::Weak
    }

    fn rebuts(self) -> bool {
        self.last_pass || self.proponent != Guards::Strong || self.opponent != Guards::Strong
    }
}

/// The guards of a predicate's rules beyond their `not` literals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rivals {
    pub complement: Option<PredicateId>,
    /// `!p`, which denials derive.
    pub denied: Option<PredicateId>,
    /// It is `#false` or a `!p`, so `#false` guards it under the weak kinds.
    pub denial: bool,
}

impl Rivals {
    pub fn any(self) -> bool {
        self.complement.is_some() || self.denied.is_some() || self.denial
    }

    /// The rivals of each predicate. The predicates `!p` are added to the program.
    pub fn find(program: &mut Program, game: Game) -> Vec<Rivals> {
        let mut premises = Vec::new();
        for rule in program
            .rules
            .iter()
            .filter(|rule| game.is_weak() && rule.head.predicate == Program::FALSE)
        {
            for condition in &rule.body {
                if let Condition::Holds(atom) = condition {
                    premises.push(atom.predicate);
                }
            }
        }
        for rule in program.ground_rules.iter().filter(|_| game.is_weak()) {
            if program.literals.predicate(rule.head) == Program::FALSE {
                let positive = program.body(rule).iter().filter(|part| !part.negated);
                premises.extend(positive.map(|part| program.literals.predicate(part.literal)));
            }
        }
        let pairs: Vec<_> = premises
            .into_iter()
            .filter_map(|premise| Some((premise, program.denied(premise)?)))
            .collect();
        let mut all = vec![Rivals::default(); program.predicates.len()];
        for id in program.predicate_ids().filter(|_| game.rebuts()) {
            all[id.index()].complement = program.complement(id);
        }
        for (premise, hidden) in pairs {
            all[premise.index()].denied = Some(hidden);
            all[hidden.index()].denial = true;
        }
        all[Program::FALSE.index()].denial = game.is_weak();
        all
    }
}
