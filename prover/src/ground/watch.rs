//! What the joins notice on their way, for the warnings.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use disputa_cert_format::internal::{Condition, Operand, Program, Rule, TermId, brief};

use super::oddity::{Oddity, Site};

#[derive(Clone, Default)]
pub struct Findings {
    /// By where each operation starts.
    pub undefined: BTreeMap<u32, Undefined>,
    /// The first case at each site.
    pub oddities: BTreeMap<Site, Oddity>,
}

/// An operation, and one case in which it had no value.
#[derive(Clone)]
pub struct Undefined {
    pub span: Range<u32>,
    pub case: String,
}

/// A rule that derives nothing, and has an instance if an oddity is met where the rest of its own
/// rule holds.
#[derive(Clone, Copy)]
pub struct Trial {
    pub suspect: Site,
    /// The position of the test that stands for the suspect, and passes odd values alone.
    pub test: usize,
}

#[derive(Clone, Default)]
pub struct Watch {
    /// The operations that ought to be exact. Every comparison by order is watched too.
    exact: HashSet<Site>,
    /// By the number of the rule.
    trials: BTreeMap<usize, Trial>,
    findings: Findings,
    /// The sites where the rest of the rule is known to hold for the case.
    confirmed: HashSet<Site>,
}

impl Watch {
    pub fn new(exact: HashSet<Site>) -> Watch {
        Watch {
            exact,
            ..Watch::default()
        }
    }

    pub fn into_findings(self) -> Findings {
        self.findings
    }

    pub fn ought_to_be_exact(&self, site: Site) -> bool {
        self.exact.contains(&site)
    }

    pub fn is_confirmed(&self, site: Site) -> bool {
        self.confirmed.contains(&site)
    }

    /// The sites with an oddity that the rest of their rule may rule out.
    pub fn suspects(&self) -> impl Iterator<Item = Site> {
        let sites = self.findings.oddities.keys().copied();
        sites.filter(|&site| !self.is_confirmed(site))
    }

    pub fn trial(&self, rule: usize) -> Option<Trial> {
        self.trials.get(&rule).copied()
    }

    pub fn set_trials(&mut self, trials: BTreeMap<usize, Trial>) {
        self.trials = trials;
    }

    pub fn acquit(&mut self, site: Site) {
        self.findings.oddities.remove(&site);
    }

    #[cold]
    pub fn undefined(
        &mut self,
        rule: &Rule,
        position: usize,
        values: &[TermId],
        program: &Program,
    ) {
        // An operation that only a trial comes to has dropped no instance.
        if !self.trials.is_empty() {
            return;
        }
        let span = rule.spans[position].clone();
        let describe = || {
            let condition = &rule.body[position];
            let is_test = matches!(condition, Condition::Text(..));
            let result = condition.variables().first().copied().filter(|_| !is_test);
            let write = |operand| match operand {
                Operand::Variable(variable) if Some(variable) == result => String::new(),
                Operand::Variable(variable) => brief(program.term(values[variable.index()]), 60),
                Operand::Term(term) => brief(program.term(term), 60),
            };
            let case = program.condition(condition, &write).to_string();
            Undefined {
                span: span.clone(),
                case: case.trim_start_matches(" = ").into(),
            }
        };
        let entry = self.findings.undefined.entry(span.start);
        entry.or_insert_with(describe);
    }

    /// Notes an odd case at a site of `rule`. One that is confirmed takes the place of one that is
    /// not.
    #[cold]
    pub fn odd(
        &mut self,
        site: Site,
        is_confirmed: bool,
        rule: &Rule,
        values: &[TermId],
        program: &Program,
    ) {
        let is_news = if is_confirmed {
            self.confirmed.insert(site)
        } else {
            !self.findings.oddities.contains_key(&site)
        };
        if is_news && let Some(oddity) = Oddity::of(&rule.body[site.position], values, program) {
            self.findings.oddities.insert(site, oddity);
        }
    }
}
