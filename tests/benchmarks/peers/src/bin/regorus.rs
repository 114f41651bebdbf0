//! Decides the benchmark's policy in Regorus, for each `{"who": …, "what": …}` on standard input.

use std::error::Error;
use std::{env, fs, io, process};

use regorus::{Engine, Value};

const RULES: &str = "
package company

teams := graph.reachable(data.subgroup, data.assigned[input.who])

listed(table) if {
    some team in teams
    input.what in table[team]
}

has_open_case(person) if {
    some case in data.incident[person]
    not data.cleared[case]
}

is_tainted if has_open_case(input.who)

is_tainted if {
    not data.waiver[input.who]
    some boss in graph.reachable(data.manager, data.manager[input.who])
    has_open_case(boss)
}

default allowed := false

allowed if {
    listed(data.grants)
    not is_tainted
    not listed(data.forbids)
}
";

fn main() -> Result<(), Box<dyn Error>> {
    let company = fs::read_to_string(env::args().nth(1).ok_or("name a JSON file")?)?;
    let mut engine = Engine::new();
    engine.add_data_json(&company)?;
    engine.add_policy("company.rego".into(), RULES.into())?;
    for request in io::stdin().lines() {
        engine.set_input(Value::from_json_str(&request?)?);
        println!("{}", engine.eval_rule("data.company.allowed".into())?);
    }
    // To free the data would count as deciding.
    process::exit(0)
}
