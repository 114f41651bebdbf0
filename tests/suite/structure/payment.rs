//! The checker has no loop and no collection but those that the budget hands out.

use syn::visit::{self, Visit};
use syn::{Expr, ExprMethodCall};

use super::{Module, modules};

/// The budget itself; the wording of the one rejection, which is cut short; and the reader's own
/// demands, flags and files.
const EXEMPT: [&str; 5] = ["budget", "wording", "flags", "files", "statement::demands"];

const COLLECTIONS: [&str; 8] = [
    "Vec",
    "vec",
    "VecDeque",
    "BinaryHeap",
    "HashMap",
    "HashSet",
    "BTreeMap",
    "BTreeSet",
];

/// Methods that go through all that they are called on, with their numbers of arguments. The
/// checker's own methods of these names have other numbers.
const LOOPS: [(&str, usize); 33] = [
    ("all", 1),
    ("any", 1),
    ("collect", 0),
    ("concat", 0),
    ("contains", 1),
    ("dedup", 0),
    ("eq", 1),
    ("fill", 1),
    ("find", 1),
    ("find_map", 1),
    ("fold", 2),
    ("for_each", 1),
    ("join", 1),
    ("max", 0),
    ("max_by_key", 1),
    ("min", 0),
    ("min_by_key", 1),
    ("nth", 1),
    ("partition", 1),
    ("position", 1),
    ("product", 0),
    ("repeat", 1),
    ("reverse", 0),
    ("sort", 0),
    ("sort_by", 1),
    ("sort_by_key", 1),
    ("sort_unstable", 0),
    ("sum", 0),
    ("take_list", 0),
    ("take_many", 1),
    ("to_vec", 0),
    ("try_for_each", 1),
    ("unzip", 0),
];

/// Adaptors that give at most one item for each that they take.
const NARROWING: [&str; 5] = ["filter", "filter_map", "map", "copied", "enumerate"];

#[derive(Default)]
struct Audit {
    /// The variables that hold a paid iterator.
    paid: Vec<String>,
    faults: Vec<String>,
}

/// The call in `budget.method(…)?`.
fn tried(expression: &Expr) -> Option<&ExprMethodCall> {
    match expression {
        Expr::Try(syn::ExprTry { expr, .. }) => match &**expr {
            Expr::MethodCall(call) if is_named(&call.receiver, "budget") => Some(call),
            _ => None,
        },
        _ => None,
    }
}

/// It is the variable, or a field, of this name.
fn is_named(expression: &Expr, name: &str) -> bool {
    match expression {
        Expr::Path(path) => path.path.is_ident(name),
        Expr::Field(syn::ExprField {
            member: syn::Member::Named(field),
            ..
        }) => field == name,
        _ => false,
    }
}

impl Audit {
    fn of(module: &Module) -> Vec<String> {
        let mut audit = Audit::default();
        audit.visit_file(&module.syntax);
        audit.faults
    }

    fn is_paid(&self, items: &Expr) -> bool {
        match items {
            Expr::MethodCall(call) => {
                NARROWING.iter().any(|name| call.method == name) && self.is_paid(&call.receiver)
            }
            Expr::Path(path) => self.paid.iter().any(|name| path.path.is_ident(name)),
            _ => tried(items).is_some_and(|call| call.method == "over" || call.method == "scan"),
        }
    }

    fn require(&mut self, is_sound: bool, fault: &str) {
        if !is_sound {
            self.faults.push(fault.into());
        }
    }

    fn require_turn(&mut self, body: &syn::Block) {
        let pays_first = match body.stmts.first() {
            Some(syn::Stmt::Expr(first, _)) => {
                tried(first).is_some_and(|call| call.method == "turn")
            }
            _ => false,
        };
        self.require(pays_first, "loop");
    }
}

impl Visit<'_> for Audit {
    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.paid.clear();
        visit::visit_signature(self, signature);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let (syn::Pat::Ident(name), Some(init)) = (&local.pat, &local.init)
            && self.is_paid(&init.expr)
        {
            self.paid.push(name.ident.to_string());
        }
        visit::visit_local(self, local);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::ForLoop(each) => self.require(self.is_paid(&each.expr), "for"),
            Expr::While(syn::ExprWhile { body, .. }) | Expr::Loop(syn::ExprLoop { body, .. }) => {
                self.require_turn(body)
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }

    fn visit_expr_method_call(&mut self, call: &ExprMethodCall) {
        let name = call.method.to_string();
        // A table's `count` is its length, but that at the end of a chain goes through it.
        let is_count = name == "count" && matches!(*call.receiver, Expr::MethodCall(_));
        // `Residual::find` pays for itself.
        if (is_count || LOOPS.contains(&(&name, call.args.len())))
            && !is_named(&call.receiver, "residual")
        {
            self.require(self.is_paid(&call.receiver), &name);
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_path_segment(&mut self, segment: &syn::PathSegment) {
        let name = segment.ident.to_string();
        self.require(!COLLECTIONS.contains(&name.as_str()), &name);
        visit::visit_path_segment(self, segment);
    }
}

#[test]
fn every_loop_and_collection_in_the_checker_comes_from_the_budget() {
    let mut audited = modules("checker/src/lib.rs");
    audited.retain(|module| !EXEMPT.iter().any(|name| module.name().starts_with(name)));
    assert!(audited.len() > 50);
    let faults = audited
        .iter()
        .map(|module| (module.name(), Audit::of(module)));
    let faults: Vec<_> = faults.filter(|(_, faults)| !faults.is_empty()).collect();
    assert_eq!(faults, []);
}

#[test]
fn unpaid_work_is_seen() {
    let faults =
        |body: &str| Audit::of(&Module::new("", &format!("fn f() {{ {body} }}"))).join(" ");
    assert_eq!(
        faults("for x in budget.over(xs)?.filter(f) { self.budget.scan(x)?.any(g); }"),
        ""
    );
    assert_eq!(
        faults("while go { budget.turn()?; let ys = budget.scan(xs)?; ys.min(); }"),
        ""
    );
    assert_eq!(
        faults("for x in xs {} for x in budget.over(xs)?.flat_map(f) {}"),
        "for for"
    );
    assert_eq!(
        faults("loop { if done { continue } budget.turn()?; } while go {}"),
        "loop loop"
    );
    assert_eq!(
        faults("xs.iter().any(f); xs.iter().count(); xs.sort();"),
        "any count sort"
    );
    assert_eq!(
        faults("let xs = vec![0; n]; let ys = HashMap::new();"),
        "vec HashMap"
    );
}
