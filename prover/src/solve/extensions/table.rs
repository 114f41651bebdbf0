//! Each family's semantics.

use disputa_cert_format::internal::Family;

use super::semantics::Semantics;

pub fn semantics(family: Family) -> &'static dyn Semantics {
    match family {
        Family::Complete => &super::complete::Complete,
        Family::Disputation => &super::disputation::Disputation,
        Family::Grounded => &super::grounded::Grounded,
        Family::Preferred => &super::preferred::Preferred,
        Family::Ideal => &super::ideal::Ideal,
        // For `stage`, the framework is read as a program that has the right semi-stable models.
        Family::SemiStable | Family::Stage => &super::semi_stable::SemiStable,
        Family::Stable => &super::stable::Stable,
    }
}
