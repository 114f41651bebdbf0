//! Splits the candidates into parts that have no bearing on each other. A set of candidates is
//! consistent just if its share of each part is.

use disputa_cert_format::internal::narrow;

use super::candidates::Candidates;
use super::sustainable::Sustainable;
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::refutation::atoms::AtomId;
use crate::rejection::Checked;
use crate::semantics::interface::Position;

/// An atom, or else a denial, counted on from the atoms by the number of its instance.
type Node = usize;

/// The second depends on the first.
type Link = (Node, Node);

pub struct Part<'a> {
    /// Its candidates, in rising order.
    pub atoms: &'a [AtomId],
    /// Its share of each given set that meets it, in their order.
    pub shares: Lists<AtomId>,
}

impl Candidates<'_> {
    /// The family with a factor for each part. A part that lies within one given set is consistent
    /// as a whole. For each other, in the order of their least candidates, `factor` gives sets
    /// whose subsets are all its consistent ones.
    pub fn product(
        &self,
        mut factor: impl FnMut(Part) -> Checked<Lists<AtomId>>,
    ) -> Checked<Sustainable> {
        let budget = self.position.budget;
        let mut factors = budget.list();
        let mut peaceful = budget.list();
        let Parts { atoms, shares } = self.parts()?;
        for (atoms, shares) in budget.over(atoms.iter().zip(shares.iter()))? {
            let part = Part {
                atoms,
                shares: split(shares, budget)?,
            };
            if budget
                .scan(part.shares.iter())?
                .any(|share| share.len() == atoms.len())
            {
                peaceful.extend(atoms.iter().copied())?;
            } else {
                factors.push(factor(part)?)?;
            }
        }
        peaceful.order_by(|&atom| atom)?;
        let mut last = budget.lists()?;
        last.push_slice(&peaceful)?;
        factors.push(last)?;
        Ok(Sustainable { factors })
    }

    fn parts(&self) -> Paid<Parts> {
        let budget = self.position.budget;
        let part_of = self.number_parts()?;
        let part = |atom: AtomId| part_of.marks[atom.index()].map_or(0, |number| number as usize);
        let all = budget.collect(self.all.inside())?;
        let mut members = budget.list();
        for (set, atoms) in budget.over(self.sets.iter().enumerate())? {
            members.extend(atoms.iter().map(|&atom| Member { set, atom }))?;
        }
        Ok(Parts {
            atoms: budget.grouped(part_of.count, all.iter().map(|&atom| (part(atom), atom)))?,
            shares: budget.grouped(
                part_of.count,
                members.iter().map(|&member| (part(member.atom), member)),
            )?,
        })
    }

    /// A link *carries* if some candidate leads along links to its start. Two candidates are in one
    /// part if links that carry join them, in either direction.
    fn number_parts(&self) -> Paid<Regions> {
        let budget = self.position.budget;
        let links = links(self.position)?;
        let reached = self.regions(&links)?;
        let mut carrying = budget.list();
        for &(from, to) in budget.over(&links)? {
            if reached.marks[from].is_some() {
                carrying.extend([(from, to), (to, from)])?;
            }
        }
        self.regions(&carrying)
    }

    /// Each candidate that is not yet marked gives a new mark to all that it leads to and that has
    /// none.
    fn regions(&self, links: &[Link]) -> Paid<Regions> {
        let Position {
            residual, budget, ..
        } = self.position;
        let nodes = residual.atoms().len() + residual.instance_ids().len();
        let onward = budget.grouped(nodes, links.iter().copied())?;
        let mut regions = Regions {
            marks: budget.filled(None, nodes)?,
            count: 0,
        };
        let mut pending = budget.list();
        for candidate in budget.over(self.all.inside())? {
            if regions.marks[candidate.index()].is_some() {
                continue;
            }
            pending.push(candidate.index())?;
            while let Some(node) = pending.pop() {
                budget.turn()?;
                if regions.marks[node].is_none() {
                    regions.marks[node] = Some(narrow(regions.count));
                    pending.extend(onward[node].iter().copied())?;
                }
            }
            regions.count += 1;
        }
        Ok(regions)
    }
}

/// Each has a list for each part.
struct Parts {
    atoms: Lists<AtomId>,
    shares: Lists<Member>,
}

/// An atom of the given set with this number.
#[derive(Clone, Copy, Default)]
struct Member {
    set: usize,
    atom: AtomId,
}

struct Regions {
    /// For each node.
    marks: List<Option<u32>>,
    count: usize,
}

/// There is a link from each premise and each guard of an instance to its head, or to the instance
/// itself if it is a denial, and from each atom to its complement.
fn links(position: Position) -> Paid<List<Link>> {
    let Position {
        residual, budget, ..
    } = position;
    let mut links = budget.list();
    for id in budget.over(residual.instance_ids())? {
        let instance = residual.instance(id);
        let is_denial = instance.head == residual.denial();
        let end = instance.head.index() + if is_denial { id.index() } else { 0 };
        links.extend(
            instance
                .premises
                .iter()
                .chain(instance.guards)
                .map(|atom| (atom.index(), end)),
        )?;
    }
    links.extend(
        residual
            .atoms()
            .filter_map(|atom| Some((atom.index(), residual.complement(atom)?.index()))),
    )?;
    Ok(links)
}

/// A list for each set that has some of these members.
fn split(members: &[Member], budget: &Budget) -> Paid<Lists<AtomId>> {
    let mut shares = budget.lists()?;
    for share in budget.over(members.chunk_by(|left, right| left.set == right.set))? {
        shares.push(share.iter().map(|member| member.atom))?;
    }
    Ok(shares)
}
