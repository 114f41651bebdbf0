//! The game between whole arguments.

use disputa_cert_format::internal::Attack;

use super::list::{ArgumentId, Arguments};
use super::profiles::Profiles;
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::listing::label::NEVER;
use crate::refutation::atoms::{AtomId, Set};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

/// A3. If an argument is justified at step s, each of its x-attackers is y-attacked by an argument
/// that is justified before s. If it never is, it has an x-attacker that no justified argument
/// y-attacks.
pub fn a3_steps_play_the_game(
    arguments: &Arguments,
    opponent: Attack,
    proponent: Attack,
) -> Checked {
    let Arguments { position, won, .. } = arguments;
    let budget = position.budget;
    let profiles = Profiles::of(arguments)?;
    let players = players(arguments, &profiles)?;
    let mut attacks = Attacks::among(&players, &profiles, *position)?;

    // For each player, the first step that justifies one of its y-attackers.
    let mut answered = budget.filled(NEVER, won.len())?;
    for &player in budget.over(&players)? {
        let steps = budget
            .scan(attacks.on(player, proponent)?)?
            .map(|answer| won[answer.index()]);
        answered[player.index()] = steps.min().unwrap_or(NEVER);
    }
    for &player in budget.over(&players)? {
        let step = won[player.index()];
        let is_defended = budget
            .scan(attacks.on(player, opponent)?)?
            .all(|attacker| answered[attacker.index()] < step);
        let name = || position.name(arguments.head(player));
        if step != NEVER && !is_defended {
            return Err(Rejection::Undefended(step, name()));
        }
        if step == NEVER && is_defended {
            return Err(Rejection::Unjustified(name()));
        }
    }
    Ok(())
}

/// Arguments with the same profile and step stand and fall together, so the first plays for all.
fn players(arguments: &Arguments, profiles: &Profiles) -> Paid<List<ArgumentId>> {
    let budget = arguments.position.budget;
    let mut seen = budget.map();
    let mut players = budget.list();
    for id in budget.over(arguments.ids())? {
        if seen.insert((profiles.get(id), arguments.won[id.index()]), ())? {
            players.push(id)?;
        }
    }
    Ok(players)
}

/// Which of some would-be attackers succeed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Success {
    All,
    UnlessUndercut,
    None,
}

/// For a notion of attack: which undercuts are attacks, and which rebuts are.
fn success(notion: Attack) -> (Success, Success) {
    match notion {
        Attack::Undercuts => (Success::All, Success::None),
        Attack::Attacks => (Success::All, Success::All),
        Attack::Defeats => (Success::All, Success::UnlessUndercut),
        Attack::StronglyAttacks => (Success::UnlessUndercut, Success::UnlessUndercut),
        Attack::StronglyUndercuts => (Success::UnlessUndercut, Success::None),
    }
}

struct Attacks<'a> {
    position: Position<'a>,
    profiles: &'a Profiles,
    /// For each atom, the players that conclude it.
    concluding: Lists<ArgumentId>,
    /// The conclusions of the target in hand, and its attackers so far.
    concluded: Set,
    found: List<ArgumentId>,
}

impl<'a> Attacks<'a> {
    fn among(
        players: &[ArgumentId],
        profiles: &'a Profiles,
        position: Position<'a>,
    ) -> Paid<Attacks<'a>> {
        let Position {
            residual, budget, ..
        } = position;
        let mut pairs = budget.list();
        for &player in budget.over(players)? {
            pairs.extend(
                profiles
                    .get(player)
                    .conclusions
                    .iter()
                    .map(|&atom| (atom, player)),
            )?;
        }
        let numbered = pairs.iter().map(|&(atom, player)| (atom.index(), player));
        Ok(Attacks {
            position,
            profiles,
            concluding: budget.grouped(residual.atoms().len(), numbered)?,
            concluded: residual.set([])?,
            found: budget.list(),
        })
    }

    /// The players that attack a target. To undercut it is to conclude what it assumes false. To
    /// rebut it is to conclude the complement of one of its conclusions.
    fn on(&mut self, target: ArgumentId, notion: Attack) -> Paid<&[ArgumentId]> {
        let Position {
            residual, budget, ..
        } = self.position;
        let profile = self.profiles.get(target);
        let (undercuts, rebuts) = success(notion);
        self.found.clear();
        self.mark(profile.conclusions, true)?;
        for &assumption in budget.over(profile.assumptions)? {
            self.add_concluding(assumption, undercuts)?;
        }
        for complement in budget
            .over(profile.conclusions)?
            .filter_map(|&atom| residual.complement(atom))
        {
            self.add_concluding(complement, rebuts)?;
        }
        self.mark(profile.conclusions, false)?;
        Ok(&self.found)
    }

    fn mark(&mut self, conclusions: &[AtomId], value: bool) -> Paid {
        for &atom in self.position.budget.scan(conclusions)? {
            self.concluded[atom] = value;
        }
        Ok(())
    }

    fn add_concluding(&mut self, atom: AtomId, success: Success) -> Paid {
        let budget = self.position.budget;
        let rivals = &self.concluding[atom.index()];
        match success {
            Success::All => self.found.extend(rivals.iter().copied())?,
            Success::UnlessUndercut => {
                for &rival in budget.over(rivals)? {
                    let assumptions = self.profiles.get(rival).assumptions;
                    if !budget
                        .scan(assumptions)?
                        .any(|&assumed| self.concluded[assumed])
                    {
                        self.found.push(rival)?;
                    }
                }
            }
            Success::None => {}
        }
        Ok(())
    }
}
