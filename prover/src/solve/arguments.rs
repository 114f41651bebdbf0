//! Every argument of a ground program, each as an instance with one earlier argument for each
//! premise.

use disputa_cert_format::internal::narrow;

use super::meter::Meter;
use crate::error::Limit;
use crate::progress::{Phase, Progress};
use crate::residual::Residual;

pub struct Argument {
    pub instance: u32,
    pub parts: Box<[u32]>,
}

struct Lister<'a> {
    residual: &'a Residual,
    limit: u64,
    meter: Meter,
    progress: &'a Progress,
    arguments: Vec<Argument>,
    /// For each argument, its instances for the atoms that have several, in order. Only these can
    /// clash or loop.
    choices: Vec<Box<[u32]>>,
    /// For each atom, its arguments that have been combined with all before them.
    done: Vec<Vec<u32>>,
}

pub fn list(residual: &Residual, limit: u64, progress: &Progress) -> Result<Vec<Argument>, Limit> {
    progress.enter(Phase::Listing);
    let done = vec![Vec::new(); residual.literals.len()];
    let mut lister = Lister {
        residual,
        limit,
        meter: Meter::new(limit),
        progress,
        arguments: Vec::new(),
        choices: Vec::new(),
        done,
    };
    let mut missing: Vec<usize> = residual
        .instances
        .iter()
        .map(|instance| instance.premises.len())
        .collect();
    for instance in (0..narrow(missing.len())).filter(|&instance| missing[instance as usize] == 0) {
        lister.combine(instance, None)?;
    }
    let mut next = 0;
    while let Some(argument) = lister.arguments.get(next) {
        let head = residual.instance(argument.instance).head;
        lister.done[head as usize].push(narrow(next));
        for &user in residual.users.of(head) {
            missing[user as usize] -= usize::from(lister.done[head as usize].len() == 1);
            if missing[user as usize] == 0 {
                lister.combine(user, Some(head))?;
            }
        }
        next += 1;
    }
    Ok(lister.arguments)
}

impl Lister<'_> {
    /// Completes an instance in every way that uses the newest argument for `fresh`.
    fn combine(&mut self, instance: u32, fresh: Option<u32>) -> Result<(), Limit> {
        let own = self.residual.instance(instance);
        let first =
            Vec::from_iter((self.residual.instances_of(own.head).len() > 1).then_some(instance));
        // A search in depth. For each premise so far: its part, the choices up to it, and how many
        // parts were tried.
        let mut parts = Vec::new();
        let mut choices = vec![first];
        let mut tried = vec![0];
        while let Some(depth) = tried.len().checked_sub(1) {
            parts.truncate(depth);
            choices.truncate(depth + 1);
            let Some(&premise) = own.premises.get(depth) else {
                self.add(instance, &parts, &choices[depth])?;
                tried.pop();
                continue;
            };
            let all = &self.done[premise as usize];
            let candidates = if fresh == Some(premise) {
                &all[all.len() - 1..]
            } else {
                all
            };
            let Some(&part) = candidates.get(tried[depth]) else {
                tried.pop();
                continue;
            };
            tried[depth] += 1;
            self.meter
                .spend(1 + (choices[depth].len() + self.choices[part as usize].len()) / 2)?;
            if let Some(merged) =
                self.merge(instance, &choices[depth], &self.choices[part as usize])
            {
                parts.push(part);
                choices.push(merged);
                tried.push(0);
            }
        }
        Ok(())
    }

    /// Instances are sorted by their heads, so a clash shows where the two lists meet.
    fn merge(&self, instance: u32, mut own: &[u32], mut part: &[u32]) -> Option<Vec<u32>> {
        let mut merged = Vec::with_capacity(own.len() + part.len());
        let head = |number: u32| self.residual.instance(number).head;
        while let (Some(&one), Some(&other)) = (own.first(), part.first()) {
            if other == instance || one != other && head(one) == head(other) {
                return None;
            }
            merged.push(one.min(other));
            own = &own[usize::from(one <= other)..];
            part = &part[usize::from(other <= one)..];
        }
        merged.extend(own.iter().chain(part));
        Some(merged)
    }

    fn add(&mut self, instance: u32, parts: &[u32], choices: &[u32]) -> Result<(), Limit> {
        if self.arguments.len() as u64 >= self.limit {
            return Err(Limit::Arguments(self.limit));
        }
        self.meter.spend(parts.len() + choices.len())?;
        self.arguments.push(Argument {
            instance,
            parts: parts.into(),
        });
        self.choices.push(choices.into());
        self.progress.count(self.arguments.len())
    }
}
