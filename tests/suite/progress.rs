//! Each run has a progress of its own.

use std::sync::Barrier;
use std::thread;

use disputa::internal::Progress;

use crate::support::request;

#[test]
fn two_threads_do_not_share_their_progress() {
    let both = Barrier::new(2);
    let last_words = |text: &str, semantics: &str| {
        let progress = Progress::watched();
        let mut request = request(text, semantics, &[]);
        request.progress = progress.clone();
        both.wait();
        let proved = disputa::prove(request);
        // Both runs have ended before either is read, so one shared state would say the same twice.
        both.wait();
        proved.unwrap();
        progress.describe()
    };
    thread::scope(|scope| {
        let listing = scope.spawn(|| last_words("a. b :- a. c :- b.", "d/su"));
        let searching = scope.spawn(|| last_words("a :- not b. b :- not a.", "stable"));
        assert_eq!(listing.join().unwrap(), "listing: 3 arguments");
        assert!(searching.join().unwrap().starts_with("writing the proof"));
    });
}

#[test]
fn a_run_that_stops_at_a_limit_shows_how_far_it_came() {
    let progress = Progress::watched();
    let mut request = request("n(0). n(X+1) :- n(X).", "", &[]);
    request.limits.max_atoms = 20_000;
    request.progress = progress.clone();
    assert!(disputa::prove(request).is_err());
    assert_eq!(progress.describe(), "grounding: 16384 atoms");
}
