//! The ideal extension.

use disputa_cert_format::internal::clause::*;
use disputa_cert_format::internal::{Claim, Proof, Rest};
use disputa_check::internal::Rejection::{self, *};

use crate::forger::{Forger, proof, set};

/// Each argument is in one preferred extension, so the ideal one is empty.
const RIVALS: &str = "p af 2\n1 2\n2 1\n";
/// The ideal extension has the first.
const WEAK_RIVAL: &str = "p af 2\n1 2\n2 1\n2 2\n";

/// The atoms 0 and 1 are the two arguments.
fn forger(text: &str, claims: &str) -> Forger {
    Forger::new(text, "ideal", claims)
        .cover("@node(_)")
        .list("@node(1):d2 @node(2):d2")
}

fn listed(
    text: &str,
    extension: &[u32],
    supports: &[&[u32]],
    proof: Proof,
) -> Result<(), Rejection> {
    let rest = Rest::Ideal {
        extension: set(extension),
        supports: supports.iter().map(|own| set(own)).collect(),
        proof,
    };
    forger(text, "").rest(rest).check()
}

#[test]
fn r7d_the_extension_is_complete_and_unattacked_and_has_all_that_is_spared() {
    // Nothing attacks the empty set, so the first goal's one clause refutes it.
    let first = || proof(&[vec![GOAL, 0, 0]], &[0, 0]);
    rejected!(listed(RIVALS, &[0, 1], &[], first()), NotAModel(_), "`1`");
    rejected!(
        listed(RIVALS, &[0], &[], first()),
        Unrefuted(0, _),
        "attacks the given one"
    );
    rejected!(
        listed(WEAK_RIVAL, &[], &[], first()),
        Unrefuted(1, _),
        "a larger set"
    );
    rejected!(
        listed(WEAK_RIVAL, &[], &[&[0]], first()),
        NotAdmissible(_),
        "`1`"
    );
    // A list of complete models is no evidence for it.
    let complete = forger(WEAK_RIVAL, "").models(&[&[]], false, Proof::default());
    rejected!(complete.check(), Malformed(_), "kind");
}

#[test]
fn r8g_a_yes_is_unattacked_and_a_no_rests_on_admissible_attacks() {
    let claimed = |text, claims, claim| forger(text, claims).claim(claim, Proof::default()).check();
    rejected!(
        claimed(RIVALS, "1=yes", Claim::Support(set(&[1]))),
        Unrefuted(0, _),
        "attacks the given one"
    );
    rejected!(
        claimed(WEAK_RIVAL, "2=yes", Claim::Support(set(&[1]))),
        WrongClaim(_),
        "`2`"
    );
    rejected!(
        claimed(WEAK_RIVAL, "1=no", Claim::Refuted(vec![set(&[0])])),
        NotAdmissible(_),
        "`1`"
    );
    rejected!(
        claimed(WEAK_RIVAL, "1=no", Claim::Refuted(vec![set(&[1])])),
        Unrefuted(0, _),
        "spare"
    );
    rejected!(
        claimed(WEAK_RIVAL, "1=no", Claim::Decided),
        WrongClaim(_),
        "`1`"
    );
    rejected!(
        claimed(WEAK_RIVAL, "1=no", Claim::Model(set(&[]))),
        WrongClaim(_),
        "`1`"
    );
}
