//! A solver whose settings owe nothing to the environment, so that the same input gives the same
//! proof.

use cadical_sys::CaDiCal;

use crate::error::Error;

/// Each of these makes CaDiCaL open a file as it is constructed, which no later call can undo. It
/// crashes if that fails, and aborts if two solvers are alive at once.
pub const TRACE_VARIABLES: [&str; 2] = ["CADICAL_LIDRUP_TRACE", "CADICALLIDRUPTRACE"];

/// The options that CaDiCaL's `default` configuration leaves alone, with their defaults.
const DEBUGGING_OPTIONS: [(&str, i32); 8] = [
    ("check", 0),
    ("checkassumptions", 1),
    ("checkconstraint", 1),
    ("checkfailed", 1),
    ("checkfrozen", 0),
    ("checkproof", 3),
    ("checkwitness", 1),
    ("exttracecalls", 0),
];

/// From so many variables on, a program with choices is most often a plan or a schedule.
const LARGE: u32 = 50_000;

pub fn new_solver(variables: u32, has_choices: bool) -> CaDiCal {
    // This reads `CADICAL_<OPTION>` for every option.
    let mut solver = CaDiCal::new();
    solver.configure("default");
    for (option, default) in DEBUGGING_OPTIONS {
        solver.set(option, default);
    }
    // `factor` adds steps that unit propagation cannot check.
    solver.set("factor", 0);
    if has_choices && variables >= LARGE {
        // Each restart there assigns the whole formula again, and no simple guess satisfies it.
        solver.set("stabilizeonly", 1);
        solver.set("lucky", 0);
    }
    solver
}

/// A library cannot safely change its caller's environment, so it refuses what it cannot override.
pub fn check_environment() -> Result<(), Error> {
    for variable in TRACE_VARIABLES {
        if std::env::var_os(variable).is_some() {
            return Err(Error::Usage(format!(
                "{variable} would make the SAT solver write a file of its own: unset it"
            )));
        }
    }
    Ok(())
}
