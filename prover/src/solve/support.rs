//! An admissible set, shrunk to the assumptions that a query and its defence need.

use crate::ground::NONE;
use crate::residual::{Residual, Set};

#[derive(Clone, Copy)]
enum Need {
    Derive(u32),
    Assume(u32),
    /// Attack every argument for it.
    Defeat(u32),
}

/// `assumed` is admissible, and derives `atom`, or with `negated` holds it.
pub fn shrink(residual: &Residual, assumed: &[bool], atom: u32, negated: bool) -> Set {
    let sources = residual
        .derivations(|instance| instance.guards.iter().all(|&guard| assumed[guard as usize]));
    let possible = residual.derive(|instance| {
        instance
            .guards
            .iter()
            .all(|&guard| sources[guard as usize] == NONE)
    });
    let [mut derived, mut kept, mut defeated] = [(); 3].map(|()| residual.set([]));
    let mut needs = vec![if negated {
        Need::Assume(atom)
    } else {
        Need::Derive(atom)
    }];
    while let Some(need) = needs.pop() {
        match need {
            Need::Derive(atom) => {
                derived[atom as usize] = true;
                let instance = residual.instance(sources[atom as usize]);
                needs.extend(instance.guards.iter().map(|&guard| Need::Assume(guard)));
                for &premise in &instance.premises {
                    needs.extend(
                        (!std::mem::replace(&mut derived[premise as usize], true))
                            .then_some(Need::Derive(premise)),
                    );
                }
            }
            Need::Assume(atom) => {
                kept[atom as usize] = true;
                needs.push(Need::Defeat(atom));
            }
            Need::Defeat(atom) if !std::mem::replace(&mut defeated[atom as usize], true) => {
                for instance in residual
                    .instances_of(atom)
                    .map(|number| residual.instance(number))
                {
                    if instance.guards.iter().any(|&g| derived[g as usize])
                        || instance.premises.iter().any(|&p| defeated[p as usize])
                    {
                        continue;
                    }
                    if let Some(&guard) = instance
                        .guards
                        .iter()
                        .find(|&&guard| sources[guard as usize] != NONE)
                    {
                        derived[guard as usize] = true;
                        needs.push(Need::Derive(guard));
                    } else {
                        needs.extend(
                            instance
                                .premises
                                .iter()
                                .find(|&&premise| !possible[premise as usize])
                                .map(|&p| Need::Defeat(p)),
                        );
                    }
                }
            }
            Need::Defeat(_) => {}
        }
    }
    kept
}
