//! The atoms and the instances, in the order that the certificate format fixes.

use std::ops::Range;

use disputa_cert_format::internal::{Column, Kind, LiteralId, Program, narrow};

use super::bounds::Bound;
use crate::ground::{Lists, NONE};

/// A denial's head is one past the last atom.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instance {
    pub head: u32,
    pub premises: Vec<u32>,
    pub guards: Vec<u32>,
    pub is_choice: bool,
}

impl Instance {
    pub fn new(head: u32, mut premises: Vec<u32>, mut guards: Vec<u32>) -> Instance {
        for atoms in [&mut premises, &mut guards] {
            atoms.sort_unstable();
            atoms.dedup();
        }
        Instance {
            head,
            premises,
            guards,
            is_choice: false,
        }
    }

    /// Whether a set holds one of its guards that is not assumed false.
    pub fn is_blocked(&self, by: &[bool], assumed: &[bool]) -> bool {
        self.guards
            .iter()
            .any(|&guard| by[guard as usize] && !assumed[guard as usize])
    }
}

/// Whether each atom is in the set, and one more place for the head of the denials.
pub type Set = Vec<bool>;

pub fn members(set: &[bool], value: bool) -> impl Iterator<Item = u32> + Clone + '_ {
    (0..narrow(set.len() - 1)).filter(move |&atom| set[atom as usize] == value)
}

/// The same at once, with no branch that depends on the set.
pub fn list(set: &[bool], value: bool) -> Vec<u32> {
    let (mut atoms, mut count) = (vec![0; set.len()], 0);
    for (&own, atom) in set[..set.len() - 1].iter().zip(0..) {
        atoms[count] = atom;
        count += usize::from(own == value);
    }
    atoms.truncate(count);
    atoms
}

pub fn column(set: &[bool]) -> Column {
    list(set, true).into_iter().collect()
}

pub struct Residual {
    pub literals: Vec<LiteralId>,
    /// The atom of each literal, or `NONE`.
    atoms: Vec<u32>,
    /// The complement of each atom, or `NONE`.
    complements: Vec<u32>,
    pub instances: Vec<Instance>,
    starts: Vec<u32>,
    /// The instances that have each atom as a premise.
    pub users: Lists,
    /// In the order of their atoms.
    pub bounds: Vec<Bound>,
    /// For each atom, whether only sums use it. Empty if the program has none.
    is_summed: Vec<bool>,
}

impl Residual {
    /// These atoms, with no instance yet.
    pub fn over(literals: Vec<LiteralId>, program: &Program) -> Residual {
        let mut atoms = vec![NONE; program.literals.count()];
        for (literal, atom) in literals.iter().zip(0..) {
            atoms[literal.index()] = atom;
        }
        let mut complements = vec![NONE; literals.len() + 1];
        for pair in complementary_pairs(&literals, program) {
            let [one, other] = pair.map(|literal| atoms[literal.index()]);
            if other != NONE {
                complements[one as usize] = other;
                complements[other as usize] = one;
            }
        }
        let is_summed =
            |&literal: &LiteralId| program.is_summed(program.literals.predicate(literal));
        Residual {
            is_summed: literals
                .iter()
                .filter(|_| program.is_extended)
                .map(is_summed)
                .collect(),
            literals,
            atoms,
            complements,
            instances: Vec::new(),
            starts: Vec::new(),
            users: Lists::default(),
            bounds: Vec::new(),
        }
    }

    /// The instances must be sorted by their heads.
    pub fn set_instances(&mut self, instances: Vec<Instance>) {
        self.starts = vec![0; self.literals.len() + 2];
        for instance in &instances {
            self.starts[instance.head as usize + 1] += 1;
        }
        for at in 1..self.starts.len() {
            self.starts[at] += self.starts[at - 1];
        }
        self.users = Lists::build(self.literals.len() + 1, |add| {
            for (instance, number) in instances.iter().zip(0..) {
                for &premise in &instance.premises {
                    add(premise, number);
                }
            }
        });
        self.instances = instances;
    }

    pub fn count(&self) -> u32 {
        narrow(self.literals.len())
    }

    pub fn atom(&self, literal: LiteralId) -> Option<u32> {
        self.atoms
            .get(literal.index())
            .copied()
            .filter(|&atom| atom != NONE)
    }

    pub fn complement(&self, atom: u32) -> Option<u32> {
        Some(self.complements[atom as usize]).filter(|&other| other != NONE)
    }

    /// The one condition of an atom that only sums use, as an atom and whether it is under `not`.
    /// The search has no need of a variable for such an atom.
    #[inline]
    pub fn stand_in(&self, atom: u32) -> Option<(u32, bool)> {
        self.is_summed
            .get(atom as usize)
            .filter(|&&is_summed| is_summed)?;
        let only = Some(self.instances_of(atom)).filter(|all| all.len() == 1)?;
        let instance = self.instance(only.start);
        match (&instance.premises[..], &instance.guards[..]) {
            (&[premise], []) => Some((premise, false)),
            ([], &[guard]) => Some((guard, true)),
            _ => None,
        }
    }

    pub fn instance(&self, number: u32) -> &Instance {
        &self.instances[number as usize]
    }

    pub fn instances_of(&self, atom: u32) -> Range<u32> {
        self.starts[atom as usize]..self.starts[atom as usize + 1]
    }

    pub fn set(&self, atoms: impl IntoIterator<Item = u32>) -> Set {
        let mut set = vec![false; self.literals.len() + 1];
        for atom in atoms {
            set[atom as usize] = true;
        }
        set
    }

    /// For each atom, the usable instance that first derives it, or `NONE`.
    pub fn derivations(&self, usable: impl Fn(&Instance) -> bool) -> Vec<u32> {
        let mut sources = vec![NONE; self.literals.len() + 1];
        for number in self.derivation_order(usable) {
            sources[self.instance(number).head as usize] = number;
        }
        sources
    }

    /// One usable instance for each derivable atom, each after those for its premises.
    pub fn derivation_order(&self, usable: impl Fn(&Instance) -> bool) -> Vec<u32> {
        let premises = |instance: &Instance| {
            if usable(instance) {
                narrow(instance.premises.len())
            } else {
                NONE
            }
        };
        let mut missing: Vec<u32> = self.instances.iter().map(premises).collect();
        let mut queue: Vec<u32> = (0..narrow(missing.len()))
            .filter(|&number| missing[number as usize] == 0)
            .collect();
        let mut derived = self.set([]);
        let mut order = Vec::new();
        let mut next = 0;
        while let Some(&number) = queue.get(next) {
            next += 1;
            let head = self.instance(number).head;
            if !std::mem::replace(&mut derived[head as usize], true) {
                order.push(number);
                for &user in self.users.of(head) {
                    missing[user as usize] -= 1;
                    queue.extend((missing[user as usize] == 0).then_some(user));
                }
            }
        }
        order
    }

    pub fn derive(&self, usable: impl Fn(&Instance) -> bool) -> Set {
        self.set(
            self.derivation_order(usable)
                .into_iter()
                .map(|number| self.instance(number).head),
        )
    }

    /// The atoms that these depend on, themselves included.
    pub fn cone(&self, atoms: impl Iterator<Item = u32>) -> Set {
        let mut cone = self.set([]);
        let mut stack: Vec<u32> = atoms.collect();
        while let Some(atom) = stack.pop() {
            if !std::mem::replace(&mut cone[atom as usize], true) {
                let instances = self.instances_of(atom).map(|number| self.instance(number));
                stack.extend(
                    instances
                        .flat_map(|instance| instance.premises.iter().chain(&instance.guards))
                        .filter(|&&used| !cone[used as usize]),
                );
            }
        }
        cone
    }
}

/// Each negative literal among these, with its complement if that is mentioned anywhere.
pub fn complementary_pairs<'a>(
    literals: &'a [LiteralId],
    program: &'a Program,
) -> impl Iterator<Item = [LiteralId; 2]> + 'a {
    literals.iter().filter_map(|&literal| {
        let predicate = Some(program.literals.predicate(literal))
            .filter(|&id| program.predicate(id).kind == Kind::Negative)?;
        Some([
            literal,
            program.literals.find(
                program.complement(predicate)?,
                program.literals.arguments(literal),
            )?,
        ])
    })
}
