//! Every argument of a program with its rules as the source gives them, and the attacks that the papers define.

use std::collections::HashSet;

use disputa_cert_format::internal::{
    Attack, BodyLiteral, Guards, Kind, LiteralId, Meaning, Program, narrow,
};

use super::arguments;
use super::debate::Debate;
use crate::error::Limit;
use crate::ground::{Ground, Lists};
use crate::residual::{Instance, Residual};

/// How one argument attacks another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Thrust {
    Undercut,
    Rebuttal,
    /// Under the weak kinds, a violated denial attacks whatever it rests on directly.
    Denial,
}

impl Thrust {
    pub fn name(self) -> &'static str {
        ["undercut", "rebuttal", "denial"][self as usize]
    }
}

/// The attacks that a player may use.
#[derive(Clone, Copy, Debug)]
pub struct Arsenal {
    notion: Attack,
    denials: bool,
}

impl Arsenal {
    /// The opponent's and the proponent's, if the semantics is a dialogue game.
    pub fn of(meaning: Meaning) -> Option<[Arsenal; 2]> {
        let notion = |notion| Arsenal {
            notion,
            denials: false,
        };
        // A weak argument is open to more attacks, so a player's kind sets what the other may do.
        let against = |kind| {
            if kind == Guards::Weak {
                Arsenal {
                    notion: Attack::Attacks,
                    denials: true,
                }
            } else {
                notion(Attack::Undercuts)
            }
        };
        match meaning {
            Meaning::WellFounded => Some([Attack::Undercuts, Attack::Attacks].map(notion)),
            Meaning::Dialogue(opponent, proponent) => Some([opponent, proponent].map(notion)),
            Meaning::Graded(proponent, opponent) => Some([proponent, opponent].map(against)),
            Meaning::Assumptions | Meaning::Models(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attacker {
    pub argument: u32,
    pub thrust: Thrust,
    /// The assumption that is undercut, or the conclusion that is rebutted or denied.
    pub target: LiteralId,
}

/// A ground rule, with its body in the order of the source.
#[derive(Clone)]
pub struct Written {
    pub head: LiteralId,
    pub body: Vec<BodyLiteral>,
    pub at: u32,
}

pub struct Catalogue {
    pub residual: Residual,
    /// One for each instance of the residual.
    pub rules: Vec<Written>,
    pub debate: Debate,
    by_profile: Lists,
    /// For each atom, the arguments for `#false` that have it as a premise or, for `#false`, at all.
    denying: Lists,
}

impl Catalogue {
    pub fn new(program: &Program, ground: &Ground, limit: u64) -> Result<Catalogue, Limit> {
        let is_shown = |literal| {
            let id = program.literals.predicate(literal);
            id != Program::UNIVERSE
                && !matches!(
                    program.predicate(id).kind,
                    Kind::DeniedPositive | Kind::DeniedNegative
                )
        };
        let mut residual = Residual::over(
            (0..narrow(program.literals.count()))
                .map(LiteralId)
                .collect(),
            program,
        );
        let (instances, mut rules) = (&ground.instances, Vec::new());
        for number in (0..instances.count()).filter(|&number| is_shown(instances.head(number))) {
            let body: Vec<BodyLiteral> = instances
                .body(number)
                .filter(|part| is_shown(part.literal))
                .collect();
            let side = |negated| {
                body.iter()
                    .filter(|part| part.negated == negated)
                    .map(|part| part.literal.0)
                    .collect()
            };
            let (head, at) = (instances.head(number), instances.position(number));
            rules.push((
                Instance::new(head.0, side(false), side(true)),
                Written { head, body, at },
            ));
        }
        rules.sort_by(|one, other| (&one.0, one.1.at).cmp(&(&other.0, other.1.at)));
        rules.dedup_by(|one, other| one.0 == other.0);
        let (instances, rules): (Vec<Instance>, Vec<Written>) = rules.into_iter().unzip();
        residual.set_instances(instances);

        let debate = Debate::new(arguments::list(&residual, limit)?, &residual, limit)?;
        let by_profile = Lists::positions(debate.profiles.len(), debate.profile_of.iter().copied());
        let denying = Lists::build(residual.literals.len(), |add| {
            for (argument, number) in debate.arguments.iter().zip(0..) {
                let instance = residual.instance(argument.instance);
                if program.literals.predicate(LiteralId(instance.head)) == Program::FALSE {
                    instance
                        .premises
                        .iter()
                        .chain([&instance.head])
                        .for_each(|&denied| add(denied, number));
                }
            }
        });
        Ok(Catalogue {
            residual,
            rules,
            debate,
            by_profile,
            denying,
        })
    }

    pub fn count(&self) -> u32 {
        narrow(self.debate.arguments.len())
    }

    /// An argument's last rule.
    pub fn rule(&self, argument: u32) -> &Written {
        &self.rules[self.debate.arguments[argument as usize].instance as usize]
    }

    pub fn parts(&self, argument: u32) -> &[u32] {
        &self.debate.arguments[argument as usize].parts
    }

    /// An argument's rules, each before those for its premises where it can be. At most `limit` of them.
    pub fn rules_of(&self, argument: u32, limit: usize) -> Vec<&Written> {
        let (mut rules, mut seen, mut stack) = (Vec::new(), HashSet::new(), vec![argument]);
        while let Some(argument) = stack.pop().filter(|_| rules.len() < limit) {
            let rule = self.rule(argument);
            if seen.insert(argument) {
                rules.push(rule);
                let part = |premise: &BodyLiteral| {
                    self.parts(argument)
                        .iter()
                        .find(|&&part| self.rule(part).head == premise.literal)
                        .copied()
                };
                stack.extend(
                    rule.body
                        .iter()
                        .rev()
                        .filter(|part| !part.negated)
                        .filter_map(part),
                );
            }
        }
        rules
    }

    /// For each argument, a measure of its own rule combined with the values of its parts.
    pub fn fold<T: Copy>(
        &self,
        mut measure: impl FnMut(&Written) -> T,
        combine: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let mut values: Vec<T> = Vec::new();
        for argument in 0..self.count() {
            values.push(
                self.parts(argument)
                    .iter()
                    .fold(measure(self.rule(argument)), |all, &part| {
                        combine(all, values[part as usize])
                    }),
            );
        }
        values
    }

    /// Each attacker once, in order.
    pub fn attackers(&mut self, argument: u32, arsenal: Arsenal) -> Result<Vec<Attacker>, Limit> {
        let mut attackers = Vec::new();
        for blow in self.debate.blows(
            self.debate.profile_of[argument as usize],
            arsenal.notion,
            false,
            &self.residual,
        )? {
            let rebutted = self.residual.complement(blow.atom).filter(|_| blow.rebuts);
            let (thrust, target) = rebutted.map_or((Thrust::Undercut, blow.atom), |atom| {
                (Thrust::Rebuttal, atom)
            });
            attackers.extend(
                self.by_profile
                    .of(blow.profile)
                    .iter()
                    .map(|&argument| Attacker {
                        argument,
                        thrust,
                        target: LiteralId(target),
                    }),
            );
        }
        let rules = if arsenal.denials {
            self.rules_of(argument, usize::MAX)
        } else {
            Vec::new()
        };
        for &&Written { head: target, .. } in &rules {
            attackers.extend(self.denying.of(target.0).iter().map(|&argument| Attacker {
                argument,
                thrust: Thrust::Denial,
                target,
            }));
        }
        let work = rules.len() + 20 * attackers.len();
        self.debate.meter.spend(work)?;
        attackers.sort();
        attackers.dedup_by_key(|attacker| attacker.argument);
        Ok(attackers)
    }
}
