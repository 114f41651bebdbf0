//! `ascent WORKLOAD FILE` computes a whole model on one thread, from the facts in the file and rules
//! that are compiled in. It prints how many literals the rules derive.

use std::process::exit;

use ascent::ascent_run;
use rustc_hash::FxHashMap;

/// The arguments of each predicate's facts, one fact after another, with a number for each term.
struct Tables<'a>(FxHashMap<&'a str, Vec<u32>>);

impl<'a> Tables<'a> {
    /// A fact has a line to itself, and no comma within a term.
    fn read(text: &'a str) -> Self {
        let mut numbers = FxHashMap::<&str, u32>::default();
        let mut tables = FxHashMap::<&str, Vec<u32>>::default();
        let facts = text.lines().skip_while(|line| line.contains(":-"));
        for (name, terms) in facts.filter_map(|line| line.strip_suffix(").")?.split_once('(')) {
            tables
                .entry(name)
                .or_default()
                .extend(terms.split(',').map(|term| {
                    let next = numbers.len() as u32;
                    *numbers.entry(term).or_insert(next)
                }));
        }
        Tables(tables)
    }

    fn rows<Row: From<[u32; ARITY]>, const ARITY: usize>(&self, name: &str) -> Vec<Row> {
        let (rows, _) = self.0[name].as_chunks();
        rows.iter().map(|&row| row.into()).collect()
    }
}

/// The process ends here, so that no time goes to freeing the model.
fn finish(sizes: &[usize]) -> ! {
    println!("{}", sizes.iter().sum::<usize>());
    exit(0)
}

fn closure(facts: &Tables) -> ! {
    let model = ascent_run! {
        relation edge(u32, u32) = facts.rows("edge");
        relation path(u32, u32);
        path(from, to) <-- edge(from, to);
        path(from, to) <-- path(from, via), edge(via, to);
    };
    finish(&[model.path.len()])
}

fn policy(facts: &Tables) -> ! {
    let model = ascent_run! {
        relation manager(u32, u32) = facts.rows("manager");
        relation incident(u32, u32) = facts.rows("incident");
        relation cleared(u32) = facts.rows("cleared");
        relation waiver(u32) = facts.rows("waiver");
        relation assigned(u32, u32) = facts.rows("assigned");
        relation subgroup(u32, u32) = facts.rows("subgroup");
        relation grants(u32, u32) = facts.rows("grants");
        relation forbids(u32, u32) = facts.rows("forbids");
        relation reports(u32, u32);
        relation suspended(u32);
        relation tainted(u32);
        relation in_group(u32, u32);
        relation barred(u32, u32);
        relation allowed(u32, u32);
        reports(person, boss) <-- manager(person, boss);
        reports(person, boss) <-- manager(person, via), reports(via, boss);
        suspended(person) <-- incident(person, case), !cleared(case);
        tainted(person) <-- suspended(person);
        tainted(person) <-- reports(person, boss), suspended(boss), !waiver(person);
        in_group(person, group) <-- assigned(person, group);
        in_group(person, group) <-- in_group(person, part), subgroup(part, group);
        barred(person, thing) <-- in_group(person, group), forbids(group, thing);
        allowed(person, thing) <--
            in_group(person, group), grants(group, thing), !tainted(person), !barred(person, thing);
    };
    finish(&[
        model.reports.len(),
        model.suspended.len(),
        model.tainted.len(),
        model.in_group.len(),
        model.barred.len(),
        model.allowed.len(),
    ])
}

fn points_to(facts: &Tables) -> ! {
    let model = ascent_run! {
        relation fresh(u32, u32) = facts.rows("fresh");
        relation assign(u32, u32) = facts.rows("assign");
        relation load(u32, u32, u32) = facts.rows("load");
        relation store(u32, u32, u32) = facts.rows("store");
        relation points(u32, u32);
        relation field(u32, u32, u32);
        points(var, object) <-- fresh(var, object);
        points(var, object) <-- assign(var, from), points(from, object);
        points(var, object) <-- load(var, from, name), points(from, base), field(base, name, object);
        field(base, name, object) <-- store(var, name, from), points(var, base), points(from, object);
    };
    finish(&[model.points.len(), model.field.len()])
}

fn generation(facts: &Tables) -> ! {
    let model = ascent_run! {
        relation parent(u32, u32) = facts.rows("parent");
        relation same(u32, u32);
        same(one, other) <-- parent(one, elder), parent(other, elder), if one != other;
        same(one, other) <-- parent(one, elder), same(elder, peer), parent(other, peer);
    };
    finish(&[model.same.len()])
}

fn liveness(facts: &Tables) -> ! {
    let model = ascent_run! {
        relation cfg_edge(u32, u32) = facts.rows("cfg_edge");
        relation var_used_at(u32, u32) = facts.rows("var_used_at");
        relation var_defined_at(u32, u32) = facts.rows("var_defined_at");
        relation derefs(u32, u32) = facts.rows("use_of_var_derefs_origin");
        relation live(u32, u32);
        relation origin_live(u32, u32);
        live(var, point) <-- var_used_at(var, point);
        live(var, point) <-- live(var, next), cfg_edge(point, next), !var_defined_at(var, point);
        origin_live(origin, point) <-- live(var, point), derefs(var, origin);
    };
    finish(&[model.live.len(), model.origin_live.len()])
}

fn main() {
    let words: Vec<String> = std::env::args().collect();
    let text = std::fs::read_to_string(&words[2]).expect("the file can be read");
    let facts = Tables::read(&text);
    match words[1].as_str() {
        "closure" => closure(&facts),
        "policy" => policy(&facts),
        "points-to" => points_to(&facts),
        "generation" => generation(&facts),
        "liveness" => liveness(&facts),
        other => panic!("there is no workload {other}"),
    }
}
