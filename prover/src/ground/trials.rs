//! Whether an oddity matters.
//!
//! A join tests as early as it can, so it meets `unknown >= 18` before the `not missing(A)` that
//! rules the case out. To go on past a failed test would change the certificate. So a copy of the
//! program is ground again, with a trial for each suspect, and only a program that has met an
//! oddity pays for that.

use std::collections::{BTreeMap, HashSet};

use disputa_cert_format::internal::{Comparison, Condition, Operand, Program, Rule, TermId};

use super::game::Game;
use super::oddity::Site;
use super::scope::Scope;
use super::supply::Supply;
use super::turns;
use super::watch::{Trial, Watch};
use crate::progress::Progress;

/// A trial can call rules that meet oddities of their own. Any that is left after these rounds
/// counts.
const ROUNDS: usize = 4;
/// To make the trials of a rule takes time cubic in its length at worst. In a longer rule every
/// oddity counts.
const LONGEST_BODY: usize = 200;

/// Forgets the oddities that the rest of their rule rules out. If a trial cannot be ground, its
/// suspect counts.
pub fn acquit(
    watch: &mut Watch,
    program: &Program,
    game: Game,
    scope: (Scope, &dyn Supply),
    progress: &Progress,
) {
    let is_short = |site: &Site| program.rules[site.rule].body.len() <= LONGEST_BODY;
    let mut tried: HashSet<Site> = HashSet::new();
    for _ in 0..ROUNDS {
        // Old suspects are tried again with the new, which only their trials may call.
        let suspects: Vec<Site> = watch.suspects().filter(is_short).collect();
        if suspects.iter().all(|site| tried.contains(site)) {
            break;
        }
        let mut copy = with_trials(program, &suspects, watch);
        if turns::run(&mut copy, game, scope, watch, progress).is_err() {
            break;
        }
        tried.extend(suspects);
    }
    for site in tried {
        if !watch.is_confirmed(site) {
            watch.acquit(site);
        }
    }
}

/// A copy of the program with a trial for each suspect, of which the watch is told.
fn with_trials(program: &Program, suspects: &[Site], watch: &mut Watch) -> Program {
    let mut copy = program.clone();
    let zero = copy.terms.integer(0);
    let mut trials = BTreeMap::new();
    for &suspect in suspects {
        let rule = trial(&program.rules[suspect.rule], suspect, watch, zero);
        let test = rule.body.len() - 1;
        trials.insert(copy.rules.len(), Trial { suspect, test });
        copy.rules.push(rule);
    }
    watch.set_trials(trials);
    copy
}

/// The rule with a test on the suspect's operands in its place, at the end, and without what an
/// oddity could spoil.
fn trial(rule: &Rule, suspect: Site, watch: &Watch, zero: TermId) -> Rule {
    let (Condition::Compare(left, _, right) | Condition::Compute(_, _, left, right)) =
        rule.body[suspect.position]
    else {
        unreachable!("nothing else is watched")
    };
    let is_comparison = matches!(rule.body[suspect.position], Condition::Compare(..));
    let is_compared = |operand: Operand| {
        is_comparison && operand.variable().is_some() && [left, right].contains(&operand)
    };
    let is_spoilt = |position: usize| match rule.body[position] {
        Condition::Compute(_, _, one, other) | Condition::Interval(_, one, other) => {
            watch.ought_to_be_exact(Site {
                position,
                ..suspect
            }) || is_compared(one)
                || is_compared(other)
        }
        _ => false,
    };
    let others = || (0..rule.body.len()).filter(|&position| position != suspect.position);
    let mut rest = Safe::part(
        rule,
        others().filter(|&own| !is_spoilt(own)).collect(),
        zero,
    );
    if !rest.binds(left) || !rest.binds(right) {
        rest = Safe::part(rule, others().collect(), zero);
    }
    let test = Condition::Compare(left, Comparison::Less, right);
    let body = rest.positions.iter().map(|&own| rule.body[own].clone());
    let positions = rest.positions.iter().chain([&suspect.position]);
    Rule {
        body: body.chain([test]).collect(),
        spans: positions.map(|&own| rule.spans[own].clone()).collect(),
        ..rule.clone()
    }
}

/// Some conditions of a rule that bind all their own variables.
struct Safe {
    positions: Vec<usize>,
    bound: Vec<bool>,
}

impl Safe {
    /// The greatest such part of the conditions at `positions`.
    fn part(rule: &Rule, mut positions: Vec<usize>, zero: TermId) -> Safe {
        let mut bound = vec![false; rule.variables.len()];
        for given in &rule.head.arguments[..rule.head.given] {
            if let Some(variable) = given.variable() {
                bound[variable.index()] = true;
            }
        }
        let mut waiting: Vec<&Condition> = positions.iter().map(|&own| &rule.body[own]).collect();
        while let Some(ready) = waiting.iter().position(|own| own.is_ready(&bound, zero)) {
            for variable in waiting.remove(ready).variables() {
                bound[variable.index()] = true;
            }
        }
        positions.retain(|&own| {
            rule.body[own]
                .variables()
                .iter()
                .all(|variable| bound[variable.index()])
        });
        Safe { positions, bound }
    }

    fn binds(&self, operand: Operand) -> bool {
        operand
            .variable()
            .is_none_or(|variable| self.bound[variable.index()])
    }
}
