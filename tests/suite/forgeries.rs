//! A forgery for each condition that the checker tests. Each meets the other conditions, and asserts the reason.
//! Its name starts with the number of the condition.

/// Asserts that a result is a rejection of some kind, whose message holds some text.
macro_rules! rejected {
    ($result:expr, $kind:pat, $text:expr) => {
        match $result {
            Err(rejection @ $kind) => assert!(rejection.to_string().contains($text), "{rejection}"),
            other => panic!(
                "expected {}, but got {:?}",
                stringify!($kind),
                other.map(drop)
            ),
        }
    };
}

mod aggregates;
mod assumptions;
mod coverage;
mod datasets;
mod encoding;
mod ideal;
mod refutation;
mod statement;
mod strategy;
mod sums;
mod values;
