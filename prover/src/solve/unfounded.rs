//! Source pointers, which show the atoms that the opponent can derive no more.

use disputa_cert_format::internal::narrow;

use super::rules::{Rules, Uses};
use crate::ground::{Lists, NONE};

pub struct Sources<'a> {
    rules: &'a Rules,
    /// For each atom, its component in the graph of premises.
    component: Vec<u32>,
    /// For each rule, whether it has a premise in its head's component.
    is_internal: Vec<bool>,
    is_answered: Vec<bool>,
    /// The rules for each atom, the internal ones last, and how many at the front are answered.
    rules_for: Lists,
    skipped: Vec<u32>,
    /// A rule that keeps the atom derivable, or `NONE`.
    source: Vec<u32>,
    /// For each rule, how many premises in its head's component have no source.
    unsourced: Vec<u32>,
    /// The atoms that have lost their source.
    lost: Vec<u32>,
}

impl<'a> Sources<'a> {
    /// No atom has a source yet.
    pub fn new(rules: &'a Rules, atoms: usize) -> Self {
        let component = components(rules, atoms);
        let is_internal = |rule| {
            let own = component[rules.head(rule) as usize];
            rules
                .premises(rule)
                .any(|premise| component[premise as usize] == own)
        };
        let is_internal: Vec<bool> = rules.numbers().map(is_internal).collect();
        let rules_for = Lists::build(atoms, |add| {
            for internal in [false, true] {
                for rule in rules.numbers() {
                    if is_internal[rule as usize] == internal {
                        add(rules.head(rule), rule);
                    }
                }
            }
        });
        Sources {
            rules,
            component,
            is_answered: vec![false; is_internal.len()],
            unsourced: vec![0; is_internal.len()],
            is_internal,
            rules_for,
            skipped: vec![0; atoms],
            source: vec![NONE; atoms],
            lost: Vec::new(),
        }
    }

    pub fn any_is_lost(&self) -> bool {
        !self.lost.is_empty()
    }

    /// Rules a rule out, and says whether its head needs another source.
    #[inline]
    pub fn answer(&mut self, rule: u32) -> bool {
        !std::mem::replace(&mut self.is_answered[rule as usize], true)
            && self.source[self.rules.head(rule) as usize] == rule
    }

    /// Says whether the atom has a rule left. One that is not internal serves at once, and nothing
    /// that rests on the atom need notice.
    pub fn replace(&mut self, atom: u32) -> bool {
        let skipped = &mut self.skipped[atom as usize];
        let rules = &self.rules_for.of(atom)[*skipped as usize..];
        let answered = rules
            .iter()
            .take_while(|&&rule| self.is_answered[rule as usize])
            .count();
        *skipped += narrow(answered);
        self.source[atom as usize] = NONE;
        match rules.get(answered) {
            None => return false,
            Some(&rule) if self.is_internal[rule as usize] => self.lost.push(atom),
            Some(&rule) => self.source[atom as usize] = rule,
        }
        true
    }

    /// Finds new sources for the atoms that lost theirs, and returns those that get none.
    pub fn find_unfounded(&mut self, uses: &Uses) -> Vec<u32> {
        self.spread_loss(uses);
        let mut lost = std::mem::take(&mut self.lost);
        let usable = lost.iter().filter_map(|&atom| self.usable_rule(atom));
        self.restore(usable.collect(), uses);
        lost.retain(|&atom| self.source[atom as usize] == NONE);
        lost
    }

    fn spread_loss(&mut self, uses: &Uses) {
        let mut next = 0;
        while let Some(&atom) = self.lost.get(next) {
            next += 1;
            for rule in dependents(atom, uses, self.rules, &self.component) {
                self.unsourced[rule as usize] += 1;
                let head = self.rules.head(rule);
                if self.source[head as usize] == rule {
                    self.source[head as usize] = NONE;
                    self.lost.push(head);
                }
            }
        }
    }

    fn usable_rule(&self, atom: u32) -> Option<u32> {
        let rules = &self.rules_for.of(atom)[self.skipped[atom as usize] as usize..];
        rules.iter().copied().find(|&rule| self.is_usable(rule))
    }

    #[inline]
    fn is_usable(&self, rule: u32) -> bool {
        self.unsourced[rule as usize] == 0 && !self.is_answered[rule as usize]
    }

    fn restore(&mut self, mut usable: Vec<u32>, uses: &Uses) {
        let mut next = 0;
        while let Some(&rule) = usable.get(next) {
            next += 1;
            let head = self.rules.head(rule);
            if self.source[head as usize] != NONE {
                continue;
            }
            self.source[head as usize] = rule;
            for dependent in dependents(head, uses, self.rules, &self.component) {
                self.unsourced[dependent as usize] -= 1;
                if self.is_usable(dependent) {
                    usable.push(dependent);
                }
            }
        }
    }
}

fn components(rules: &Rules, atoms: usize) -> Vec<u32> {
    let premises = Lists::build(atoms, |add| {
        for rule in rules.numbers() {
            for premise in rules.premises(rule) {
                add(rules.head(rule), premise);
            }
        }
    });
    premises.components()
}

/// The rules that have an atom as a premise, and their heads in its component.
#[inline]
fn dependents(
    atom: u32,
    uses: &Uses,
    rules: &Rules,
    component: &[u32],
) -> impl Iterator<Item = u32> {
    let own = component[atom as usize];
    uses.as_premise(atom)
        .filter(move |&rule| component[rules.head(rule) as usize] == own)
}
