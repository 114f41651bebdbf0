//! The published tuples of each aggregate and the instances of each condition, by their groups.

use disputa_cert_format::internal::{
    Function, LiteralId, Numbers, PredicateId, Problem, Program, Role, Rows, TermId,
};

use super::tally::{Extent, Scale, summand, weight};

#[derive(Clone, Copy)]
pub struct GroupId(u32);

#[derive(Default)]
pub struct Group {
    pub members: Vec<LiteralId>,
    /// For a condition, how many of the members are met.
    pub met: usize,
    /// That of the first so many members.
    extent: Option<(Extent, usize)>,
    scale: Scale,
    /// The questions that more members could change.
    pub watchers: Vec<u32>,
}

/// What a literal is to its group.
#[derive(Clone, Copy)]
enum Part {
    Member,
    /// It meets a member of this predicate.
    Meets(PredicateId),
}

pub struct Groups {
    /// For each predicate. Empty if no predicate is hidden.
    parts: Vec<Option<Part>>,
    keys: Rows,
    groups: Vec<Group>,
}

impl Groups {
    pub fn new(program: &Program) -> Groups {
        let mut parts = Vec::new();
        for id in program.predicate_ids() {
            let (id, part) = match program.predicate(id).role() {
                Some(Role::Tuple(_) | Role::Needed) => (id, Part::Member),
                Some(Role::Every { needed, met }) => (met, Part::Meets(needed)),
                _ => continue,
            };
            parts.resize(program.predicates.len(), None);
            parts[id.index()] = Some(part);
        }
        Groups {
            parts,
            keys: Rows::default(),
            groups: Vec::new(),
        }
    }

    /// The group of a predicate whose given arguments are the first of these.
    pub fn id(&mut self, tuples: PredicateId, arguments: &[TermId], program: &Program) -> GroupId {
        let given = program.predicate(tuples).given();
        let id = self.keys.intern(tuples.0, &arguments[..given]);
        if id as usize == self.groups.len() {
            self.groups.push(Group::default());
        }
        GroupId(id)
    }

    pub fn get(&mut self, id: GroupId) -> &mut Group {
        &mut self.groups[id.0 as usize]
    }

    /// Notes a literal, and returns the group if that is news to its watchers.
    #[inline]
    pub fn publish(&mut self, literal: LiteralId, program: &Program) -> Option<&mut Group> {
        let predicate = program.literals.predicate(literal);
        let part = (*self.parts.get(predicate.index())?)?;
        let tuples = match part {
            Part::Member => predicate,
            Part::Meets(needed) => needed,
        };
        let id = self.id(tuples, program.literals.arguments(literal), program);
        let group = self.get(id);
        match part {
            Part::Member => group.members.push(literal),
            Part::Meets(_) => group.met += 1,
        }
        (matches!(part, Part::Member) || group.met == group.members.len()).then_some(group)
    }
}

impl Group {
    /// Each member is added once, however often this is asked.
    pub fn extent(
        &mut self,
        function: Function,
        is_sure: bool,
        program: &mut Program,
    ) -> Result<Extent, Problem> {
        let start = || (Extent::new(function, &mut program.terms), 0);
        let (extent, counted) = self.extent.get_or_insert_with(start);
        for &tuple in &self.members[*counted..] {
            if program.numbers != Numbers::Integers
                && let Some(weight) = summand(function, tuple, program)
            {
                self.scale.widen(weight);
            }
            extent.add(
                function,
                weight(function, tuple, program),
                is_sure,
                &program.terms,
            );
        }
        *counted = self.members.len();
        self.scale.check().map(|()| *extent)
    }
}
