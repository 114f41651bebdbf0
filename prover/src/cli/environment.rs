//! Takes out of the environment the variables that the SAT solver must not see.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

use disputa::internal::TRACE_VARIABLES;

/// Safe Rust cannot unset a variable, so the process starts again without them.
pub fn clean() {
    if TRACE_VARIABLES
        .iter()
        .all(|name| env::var_os(name).is_none())
    {
        return;
    }
    let Ok(program) = env::current_exe() else {
        return;
    };
    let mut command = Command::new(program);
    command.args(env::args_os().skip(1));
    for name in TRACE_VARIABLES {
        command.env_remove(name);
    }
    // If this fails, the library names the variable when a search needs the solver.
    let _ = command.exec();
}
