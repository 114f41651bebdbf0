//! Every argument of a program with its rules as the source gives them, and the attacks that the
//! papers define.

use std::collections::HashSet;

use disputa_cert_format::internal::{BodyLiteral, Kind, LiteralId, Program, narrow};

use super::arsenal::Arsenal;
use super::debate::{Debate, Direction};
use super::strategy::Strategy;
use crate::error::Limit;
use crate::ground::{Game, Ground, Instances, Lists};
use crate::progress::Progress;
use crate::residual::{Instance, Residual, Set};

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
        match self {
            Thrust::Undercut => "undercut",
            Thrust::Rebuttal => "rebuttal",
            Thrust::Denial => "denial",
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

impl Written {
    pub fn premises(&self) -> impl DoubleEndedIterator<Item = LiteralId> {
        let premises = self.body.iter().filter(|part| !part.negated);
        premises.map(|part| part.literal)
    }
}

pub struct Catalogue {
    /// Each literal is its own atom.
    residual: Residual,
    /// One for each instance of the residual.
    rules: Vec<Written>,
    debate: Debate,
    by_profile: Lists,
    /// For each atom, the arguments for `#false` that have it as a premise or, for `#false`, at
    /// all.
    denying: Lists,
}

impl Catalogue {
    pub fn new(
        program: &Program,
        ground: &Ground,
        game: Game,
        max_arguments: u64,
        progress: &Progress,
    ) -> Result<Catalogue, Limit> {
        let literals = (0..narrow(program.literals.count())).map(LiteralId);
        let mut residual = Residual::over(literals.collect(), program);
        let rules = shown_rules(
            program,
            &ground.instances,
            hidden_facts(program, ground, game),
        );
        let (instances, rules): (Vec<Instance>, Vec<Written>) = rules.into_iter().unzip();
        residual.set_instances(instances);

        let debate = Debate::new(&residual, max_arguments, progress)?;
        let profiles = debate.profiles();
        let of_arguments = profiles.of_arguments().iter().copied();
        Ok(Catalogue {
            by_profile: Lists::positions(profiles.count() as usize, of_arguments),
            denying: denying(program, &residual, &debate),
            residual,
            rules,
            debate,
        })
    }

    pub fn count(&self) -> u32 {
        narrow(self.debate.arguments().len())
    }

    /// An argument's last rule.
    pub fn rule(&self, argument: u32) -> &Written {
        &self.rules[self.debate.arguments()[argument as usize].instance as usize]
    }

    pub fn parts(&self, argument: u32) -> &[u32] {
        &self.debate.arguments()[argument as usize].parts
    }

    pub fn complement(&self, literal: LiteralId) -> Option<LiteralId> {
        self.residual.complement(literal.0).map(LiteralId)
    }

    /// For each literal, whether a justified argument has it among its conclusions.
    pub fn conclusions(&self, is_justified: impl Fn(usize) -> bool) -> Set {
        self.debate.conclusions(is_justified, &self.residual)
    }

    /// Counts some work against the limit on attacks.
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.debate.spend(steps)
    }

    /// An argument's rules, each before those for its premises where it can be. At most `limit` of
    /// them.
    pub fn rules_of(&self, argument: u32, limit: usize) -> Vec<&Written> {
        let mut rules = Vec::new();
        let mut seen = HashSet::new();
        let mut stack = vec![argument];
        while let Some(argument) = stack.pop().filter(|_| rules.len() < limit) {
            if seen.insert(argument) {
                let rule = self.rule(argument);
                rules.push(rule);
                let part_for = |premise| {
                    let mut parts = self.parts(argument).iter().copied();
                    parts.find(|&part| self.rule(part).head == premise)
                };
                stack.extend(rule.premises().rev().filter_map(part_for));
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
            let mut value = measure(self.rule(argument));
            for &part in self.parts(argument) {
                value = combine(value, values[part as usize]);
            }
            values.push(value);
        }
        values
    }

    /// Each attacker once, in order.
    pub fn attackers(&mut self, argument: u32, arsenal: Arsenal) -> Result<Vec<Attacker>, Limit> {
        let profile = self.debate.profiles().of_arguments()[argument as usize];
        let blows =
            self.debate
                .blows(profile, arsenal.notion, Direction::Incoming, &self.residual)?;
        let mut attackers = Vec::new();
        let mut add = |arguments: &[u32], thrust, target| {
            attackers.extend(arguments.iter().map(|&argument| Attacker {
                argument,
                thrust,
                target,
            }));
        };
        for blow in blows {
            let arguments = self.by_profile.of(blow.profile);
            match self.complement(LiteralId(blow.atom)) {
                Some(rebutted) if blow.rebuts => add(arguments, Thrust::Rebuttal, rebutted),
                _ => add(arguments, Thrust::Undercut, LiteralId(blow.atom)),
            }
        }
        let mut work = 0;
        if arsenal.denials {
            for rule in self.rules_of(argument, usize::MAX) {
                add(self.denying.of(rule.head.0), Thrust::Denial, rule.head);
                work += 1;
            }
        }
        self.spend(work + 20 * attackers.len())?;
        attackers.sort();
        attackers.dedup_by_key(|attacker| attacker.argument);
        Ok(attackers)
    }
}

/// A hidden literal that the game wins counts as a fact.
fn hidden_facts(program: &Program, ground: &Ground, game: Game) -> Vec<Written> {
    if !program.has_hidden() {
        return Vec::new();
    }
    let strategy = Strategy::new(program, ground.outline(), game);
    let fact = |&head: &LiteralId| {
        let predicate = program.predicate(program.literals.predicate(head));
        let holds = predicate.hidden.is_some() && strategy.steps(head, program).won != 0;
        holds.then(|| Written {
            head,
            body: Vec::new(),
            at: predicate.at,
        })
    };
    ground.derived.iter().filter_map(fact).collect()
}

/// Each instance once, in order, with the first rule that gives it. Literals that no source has are
/// left out.
fn shown_rules(
    program: &Program,
    instances: &Instances,
    facts: Vec<Written>,
) -> Vec<(Instance, Written)> {
    let is_shown = |literal| {
        let predicate = program.literals.predicate(literal);
        let kind = program.predicate(predicate).kind;
        predicate != Program::UNIVERSE
            && !matches!(kind, Kind::DeniedPositive | Kind::DeniedNegative)
    };
    let fact = |rule: Written| (Instance::new(rule.head.0, Vec::new(), Vec::new()), rule);
    let mut rules: Vec<_> = facts.into_iter().map(fact).collect();
    let is_written = |head| {
        is_shown(head)
            && program
                .predicate(program.literals.predicate(head))
                .hidden
                .is_none()
    };
    for number in (0..instances.count()).filter(|&number| is_written(instances.head(number))) {
        let body = instances.body(number);
        let rule = Written {
            head: instances.head(number),
            body: body.filter(|part| is_shown(part.literal)).collect(),
            at: instances.position(number),
        };
        let side = |negated| {
            let parts = rule.body.iter().filter(|part| part.negated == negated);
            parts.map(|part| part.literal.0).collect()
        };
        rules.push((Instance::new(rule.head.0, side(false), side(true)), rule));
    }
    rules.sort_by(|(one, first), (other, second)| one.cmp(other).then(first.at.cmp(&second.at)));
    rules.dedup_by(|(one, _), (other, _)| one == other);
    rules
}

fn denying(program: &Program, residual: &Residual, debate: &Debate) -> Lists {
    Lists::build(residual.literals.len(), |add| {
        for (argument, number) in debate.arguments().iter().zip(0..) {
            let instance = residual.instance(argument.instance);
            if program.literals.predicate(LiteralId(instance.head)) == Program::FALSE {
                for &denied in instance.premises.iter().chain([&instance.head]) {
                    add(denied, number);
                }
            }
        }
    })
}
