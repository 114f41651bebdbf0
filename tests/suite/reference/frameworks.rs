//! Stage and ideal extensions, over every set of arguments.

use disputa::{Report, Verdict};
use quickcheck::Gen;

use crate::samples::below;

/// A bit for each argument, from the lowest.
type Set = u32;

/// The arguments are 1 to `size`, and each attack has its attacker first.
#[derive(Clone, Debug)]
pub struct Graph {
    pub size: usize,
    pub attacks: Vec<[usize; 2]>,
}

fn is_within(one: Set, other: Set) -> bool {
    one & !other == 0
}

fn maximal(sets: &[Set], measure: impl Fn(Set) -> Set) -> Vec<Set> {
    let beats =
        |one, other| measure(one) != measure(other) && is_within(measure(other), measure(one));
    let is_best = |&own: &Set| !sets.iter().any(|&other| beats(other, own));
    sets.iter().copied().filter(is_best).collect()
}

impl Graph {
    pub fn random(random: &mut Gen) -> Graph {
        let size = 1 + below(random, 7);
        let mut attacks = Vec::new();
        for _ in 0..below(random, 2 * size + 2) {
            let [from, to] = [(); 2].map(|()| 1 + below(random, size));
            attacks.push([from, to]);
            attacks.extend((below(random, 3) == 0).then_some([to, from]));
        }
        Graph { size, attacks }
    }

    pub fn text(&self) -> String {
        let lines = self
            .attacks
            .iter()
            .map(|[from, to]| format!("{from} {to}\n"));
        format!("p af {}\n{}", self.size, String::from_iter(lines))
    }

    pub fn queries(&self) -> Vec<String> {
        let both = |own| [format!("{own}"), format!("not {own}")];
        (1..=self.size).flat_map(both).collect()
    }

    fn attacked_by(&self, set: Set) -> Set {
        let made = self
            .attacks
            .iter()
            .filter(|[from, _]| set >> (from - 1) & 1 == 1);
        made.fold(0, |all, [_, to]| all | 1 << (to - 1))
    }

    fn extensions(&self, semantics: &str) -> Vec<Set> {
        let free =
            Vec::from_iter((0..1 << self.size).filter(|&set| self.attacked_by(set) & set == 0));
        if semantics == "stage" {
            return maximal(&free, |set| set | self.attacked_by(set));
        }
        let defends_itself = |&set: &Set| {
            let unanswered = !self.attacked_by(set);
            self.attacked_by(unanswered) & set == 0
        };
        let admissible = Vec::from_iter(free.into_iter().filter(defends_itself));
        let preferred = maximal(&admissible, |set| set);
        let is_in_all = |&set: &Set| preferred.iter().all(|&own| is_within(set, own));
        maximal(
            &Vec::from_iter(admissible.into_iter().filter(is_in_all)),
            |set| set,
        )
    }

    fn names(&self, set: Set) -> Vec<String> {
        let members = (1..=self.size).filter(|own| set >> (own - 1) & 1 == 1);
        members.map(|own| own.to_string()).collect()
    }

    /// What each extension accepts, and what it neither accepts nor attacks.
    pub fn labellings(&self, semantics: &str) -> Vec<[Vec<String>; 2]> {
        let label = |set| [set, !(set | self.attacked_by(set))].map(|own| self.names(own));
        self.extensions(semantics).into_iter().map(label).collect()
    }

    /// Whether all that a report of `stage` or `ideal` says is so.
    pub fn bears_out(&self, report: &Report) -> bool {
        let options = report.statement.options();
        let semantics = options.semantics.unwrap().to_string();
        let (extensions, labellings) = (self.extensions(&semantics), self.labellings(&semantics));
        let is_right = |(query, verdict): &(String, Verdict)| {
            let holds = |&set: &Set| match query.strip_prefix("not ") {
                Some(name) => self.names(self.attacked_by(set)).contains(&name.into()),
                None => self.names(set).contains(query),
            };
            let is_yes = match options.credulous {
                true => extensions.iter().any(holds),
                false => extensions.iter().all(holds),
            };
            *verdict == if is_yes { Verdict::Yes } else { Verdict::No }
        };
        let listed = report.models().into_iter();
        let listed = Vec::from_iter(listed.map(|own| [own.true_literals, own.undefined_literals]));
        report.verdicts().iter().all(is_right)
            && listed.iter().all(|own| labellings.contains(own))
            && (!report.is_exhaustive() || labellings.iter().all(|own| listed.contains(own)))
    }
}
