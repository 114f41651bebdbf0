//! An instance that a join has found: whether it is blocked, and its body as it is kept.

use disputa_cert_format::internal::{BodyLiteral, Condition, Rule, Shape};

use super::bindings::{Bindings, Cursor};
use super::plan::{Part, Plan};
use super::store::Store;
use crate::error::Limit;

fn shapes(rule: &Rule, position: usize) -> &[Shape] {
    let Condition::Not(_, shapes) = &rule.body[position] else {
        unreachable!("a wildcard is under `not`")
    };
    shapes
}

/// Whether a settled literal under `not` is true.
#[inline]
pub fn is_blocked(plan: &Plan, rules: &[Rule], bindings: &mut Bindings, store: &mut Store) -> bool {
    for part in &plan.parts {
        let blocks = match part {
            Part::Guard(probe) if store.schedule.is_settled(probe.predicate) => {
                matches!(bindings.look_up(probe, store), Cursor::Once(true))
            }
            Part::Wildcard(probe, position) if store.schedule.is_settled(probe.predicate) => {
                let shapes = shapes(&rules[plan.rule], *position);
                let mut cursor = bindings.look_up(probe, store);
                bindings
                    .next_guard(probe, shapes, &mut cursor, store)
                    .is_some()
            }
            _ => false,
        };
        if blocks {
            return true;
        }
    }
    false
}

#[inline]
pub fn write_body(
    plan: &Plan,
    rule: &Rule,
    bindings: &mut Bindings,
    store: &mut Store,
    body: &mut Vec<BodyLiteral>,
) -> Result<(), Limit> {
    body.clear();
    let guard = |literal| BodyLiteral {
        literal,
        negated: true,
    };
    for part in &plan.parts {
        match part {
            Part::Premise(found) => body.push(BodyLiteral {
                literal: bindings.found(*found),
                negated: false,
            }),
            Part::Guard(probe) if store.schedule.keeps(probe.predicate) => {
                let arguments = bindings.gather(&probe.arguments);
                body.push(guard(store.mention(probe.predicate, arguments)?));
            }
            Part::Guard(_) => {}
            Part::Wildcard(probe, position) => {
                let shapes = shapes(rule, *position);
                let mut cursor = bindings.look_up(probe, store);
                while let Some(literal) = bindings.next_guard(probe, shapes, &mut cursor, store) {
                    body.push(guard(literal));
                }
            }
        }
    }
    Ok(())
}
