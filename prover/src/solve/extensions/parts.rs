//! Lists very many models, a part of the search at a time.
//!
//! A clause for each model would slow every later search. So the solver holds only those of the
//! part in hand, and one clause for each part that is done.

use super::finder::Finder;
use super::model::Model;
use crate::sat::{Goal, Lit};

/// A part is split once it has so many models.
const LARGEST: usize = 256;

#[derive(Default)]
struct Part {
    units: Vec<Lit>,
    /// The numbers of its models so far.
    known: Vec<usize>,
}

impl Part {
    /// By the atom that parts its models most evenly.
    fn halves(&self, models: &[Model], finder: &Finder) -> Option<[Part; 2]> {
        let with = |atom: u32, value| {
            let has_it = move |&own: &usize| models[own].held[atom as usize] == value;
            self.known.iter().copied().filter(has_it)
        };
        let lesser = |&atom: &u32| {
            let count = with(atom, true).count();
            count.min(self.known.len() - count)
        };
        let atom = finder.written.iter().copied().max_by_key(lesser);
        let atom = atom.filter(|own| lesser(own) > 0)?;
        Some([true, false].map(|value| {
            Part {
                units: [
                    &self.units[..],
                    &[finder.sat.is_true(atom).negated_if(!value)],
                ]
                .concat(),
                known: with(atom, value).collect(),
            }
        }))
    }
}

/// Adds to `models`, each of which has one clause in the goal. Says whether they are then all.
pub fn list_the_rest(
    finder: &mut Finder,
    goal: &mut Goal,
    models: &mut Vec<Model>,
    limit: Option<usize>,
    clause_against: impl Fn(&mut Finder, &Model) -> Vec<Lit>,
) -> bool {
    let mut parts = vec![Part::default()];
    'parts: while let Some(mut part) = parts.pop() {
        finder.sat.start_part(goal);
        for &number in &part.known {
            let clause = clause_against(finder, &models[number]);
            finder.sat.again(goal, number, &clause);
        }
        while let Some(model) = finder.solve(goal, &part.units) {
            if limit == Some(models.len()) {
                return false;
            }
            let clause = clause_against(finder, &model);
            finder.sat.add(goal, &clause);
            part.known.push(models.len());
            models.push(model);
            if part.known.len() >= LARGEST
                && let Some(halves) = part.halves(models, finder)
            {
                parts.extend(halves);
                finder.sat.end_part(goal, None);
                continue 'parts;
            }
        }
        finder.sat.end_part(goal, Some(&part.units));
    }
    let other = finder.solve(goal, &[]);
    assert!(other.is_none(), "the parts leave nothing out");
    true
}
