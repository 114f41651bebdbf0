//! The plans of one call, by the constants in their heads, so that a pattern meets only its own.

use std::collections::BTreeMap;
use std::rc::Rc;

use disputa_cert_format::internal::{Hash, TermId, Terms, narrow};

use super::chains::Chains;
use super::places::Place;
use super::plan::Plan;

/// So many plans are quicker to try than to look up.
const FEW: usize = 8;

pub struct Dispatch {
    plans: Vec<Rc<Plan>>,
    /// For each set of places, the plans that have their constants just there.
    by_places: BTreeMap<Vec<Place>, Chains>,
    seed: Hash,
}

impl Dispatch {
    pub fn new(plans: Vec<Rc<Plan>>) -> Dispatch {
        let (mut by_places, seed) = (BTreeMap::<_, Chains>::new(), Hash::default());
        for (number, plan) in plans.iter().enumerate().filter(|_| plans.len() > FEW) {
            let (places, terms): (Vec<_>, Vec<_>) = plan.constants.iter().cloned().unzip();
            let chains = by_places.entry(places).or_default();
            chains.insert(seed.key(terms.into_iter()), narrow(number));
        }
        Dispatch {
            plans,
            by_places,
            seed,
        }
    }

    pub fn all(&self) -> &[Rc<Plan>] {
        &self.plans
    }

    /// Those whose heads may match a pattern, in their order.
    pub fn candidates(
        &self,
        pattern: &[TermId],
        terms: &Terms,
    ) -> impl Iterator<Item = &Plan> + use<'_> {
        let mut numbers = Vec::new();
        for (places, chains) in &self.by_places {
            let key = places.iter().map(|place| place.of(pattern, terms));
            let mut link = chains.first(self.seed.key(key));
            numbers.extend(std::iter::from_fn(|| chains.next(&mut link)));
        }
        numbers.sort_unstable();
        let all = self.plans.iter().take_while(|_| self.by_places.is_empty());
        let found = numbers.into_iter().map(|own| &self.plans[own as usize]);
        all.chain(found).map(|plan| &**plan)
    }
}
