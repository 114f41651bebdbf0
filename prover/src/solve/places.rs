//! The steps of the settled literals, which need no solving, and the numbers of the others as
//! atoms.

use disputa_cert_format::internal::{LiteralId, PredicateId, Program};

use crate::ground::{NONE, Outline};

/// The step that wins the facts.
const FIRST_STEP: u32 = 1;

pub enum Place {
    Underived,
    /// It is won at this step.
    Settled(u32),
    Atom(u32),
}

pub struct Places {
    /// For each literal: `NONE` if it is not derived, its step if it is settled, and else `floor`
    /// plus its atom.
    places: Vec<u32>,
    /// Every settled literal's step is below this.
    floor: u32,
    /// For each predicate, the step that beats what is not derived.
    floors: Vec<u32>,
    atoms: u32,
}

impl Places {
    /// The settled stages come one after another, each in the order of derivation.
    pub fn new(program: &Program, ground: Outline) -> Places {
        let strata = ground.strata;
        let settled_stage = |predicate: PredicateId| {
            let stage = strata.stage[predicate.index()] as usize;
            strata.is_settled(predicate).then_some(stage)
        };
        let stage_of = |literal| settled_stage(program.literals.predicate(literal));

        let mut sizes = vec![0u32; strata.stage.len()];
        for &literal in &ground.derived[ground.facts..] {
            if let Some(stage) = stage_of(literal) {
                sizes[stage] += 1;
            }
        }
        let mut floor = FIRST_STEP + 1;
        let start = |size| {
            let start = floor;
            floor += size + 1;
            start
        };
        let mut latest: Vec<u32> = sizes.into_iter().map(start).collect();
        let floor_of = |predicate| settled_stage(predicate).map_or(floor, |stage| latest[stage]);
        let floors = program.predicate_ids().map(floor_of).collect();

        let mut places = vec![NONE; program.literals.count()];
        let mut atoms = 0;
        for (number, &literal) in ground.derived.iter().enumerate() {
            places[literal.index()] = match stage_of(literal) {
                Some(_) if number < ground.facts => FIRST_STEP,
                Some(stage) => {
                    latest[stage] += 1;
                    latest[stage]
                }
                None => {
                    atoms += 1;
                    floor + atoms - 1
                }
            };
        }
        Places {
            places,
            floor,
            floors,
            atoms,
        }
    }

    pub fn atoms(&self) -> usize {
        self.atoms as usize
    }

    pub fn floor(&self) -> u32 {
        self.floor
    }

    /// Gives each unsettled predicate another floor.
    pub fn raise_floors(&mut self, floor_of: impl Fn(PredicateId) -> u32) {
        for (floor, id) in self.floors.iter_mut().zip(0..) {
            if *floor == self.floor {
                *floor = floor_of(PredicateId(id));
            }
        }
    }

    #[inline]
    pub fn floor_of(&self, predicate: PredicateId) -> u32 {
        self.floors[predicate.index()]
    }

    #[inline]
    pub fn of(&self, literal: LiteralId) -> Place {
        match self.places[literal.index()] {
            NONE => Place::Underived,
            step if step < self.floor => Place::Settled(step),
            place => Place::Atom(place - self.floor),
        }
    }

    #[inline]
    pub fn atom(&self, literal: LiteralId) -> Option<u32> {
        match self.of(literal) {
            Place::Atom(atom) => Some(atom),
            Place::Underived | Place::Settled(_) => None,
        }
    }
}
