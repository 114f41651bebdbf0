//! An overview as one line of JSON.

use std::fmt::Display;

use disputa_cert_format::internal::{Json, Shown, joined};

use super::rows::{Move, Rows, UNCERTIFIED};

pub fn json(rows: &Rows) -> impl Display {
    Shown(move |out| {
        let arguments = rows.arguments().map(|number| argument(rows, number));
        let attacks = rows.arguments().flat_map(|target| {
            let moves = rows.attacks_on(target).into_iter();
            moves.map(move |own| attack(&own, target))
        });
        write!(
            out,
            r#"{{"semantics":{},"certified":false,"note":{},"arguments":[{}],"attacks":[{}]}}"#,
            Json(&rows.semantics),
            Json(UNCERTIFIED),
            joined(arguments, ","),
            joined(attacks, ","),
        )
    })
}

fn argument(rows: &Rows, number: u32) -> String {
    let standing = rows.standing(number);
    let grade = standing.grade.map(|grade| Json(grade).to_string());
    format!(
        r#"{{"id":{},"conclusion":{},"rules":[{}],"justified":{},"overruled":{},"grade":{}}}"#,
        number + 1,
        Json(rows.conclusion(number)),
        joined(rows.rules(number).iter().map(Json), ","),
        standing.is_justified,
        standing.is_overruled,
        grade.as_deref().unwrap_or("null"),
    )
}

fn attack(attack: &Move, target: u32) -> String {
    format!(
        r#"{{"attacker":{},"target":{},"kind":"{}","opponent":{},"proponent":{}}}"#,
        attack.attacker + 1,
        target + 1,
        attack.thrust.name(),
        attack.by_opponent,
        attack.by_proponent,
    )
}
