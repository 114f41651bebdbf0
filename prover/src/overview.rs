//! The arguments of a program, their attacks, and each one's status and grade. This carries no certificate.

use std::fmt::{self, Display, Formatter};

use disputa_cert_format::internal::{
    Json, LiteralId, Meaning, Program, Settings, Shown, brief, joined,
};
use disputa_cert_format::{Grade, Verdict};
use unicode_width::UnicodeWidthStr;

use crate::error::{Error, Limit, Warning};
use crate::ground::Keep;
use crate::prove::{Request, ground_with_warnings};
use crate::solve::catalogue::{Arsenal, Attacker, Catalogue, Thrust};

const UNCERTIFIED: &str =
    "This listing carries no certificate. Use `disputa prove` for a verdict that can be checked.";

pub struct Overview {
    pub warnings: Vec<Warning>,
    program: Program,
    settings: Settings,
    catalogue: Catalogue,
    /// For each argument, those that the opponent may attack it with, and those that the proponent may.
    attackers: Vec<[Vec<Attacker>; 2]>,
    justified: Vec<bool>,
    overruled: Vec<bool>,
    grades: Vec<Option<Grade>>,
}

impl Overview {
    pub fn new(request: &Request) -> Result<Overview, Error> {
        let (settings, mut program) = request.read()?;
        let (meaning, limit) = (settings.semantics.meaning(), request.limits.max_arguments);
        let Some(arsenals) = Arsenal::of(meaning) else {
            let takers = "well-founded, the x/y games, dung, prakken-sartor and the strong and weak semantics do";
            return Err(Error::Usage(format!(
                "{} gives an argument no one status; {takers}",
                settings.semantics
            )));
        };
        let (ground, warnings) =
            ground_with_warnings(&mut program, &settings, Keep::Everything, true, request)?;
        let mut catalogue = Catalogue::new(&program, &ground, limit)?;
        let sizes = catalogue.fold(
            |_| 1usize,
            |all, part| {
                all.saturating_add(part)
                    .min(ground.instances.count() as usize)
            },
        );
        catalogue
            .debate
            .meter
            .spend(sizes.iter().sum::<usize>() * 4)?;
        let both = |argument| {
            Ok([
                catalogue.attackers(argument, arsenals[0])?,
                catalogue.attackers(argument, arsenals[1])?,
            ])
        };
        let attackers = (0..sizes.len() as u32)
            .map(both)
            .collect::<Result<Vec<_>, Limit>>()?;

        let justified = play(&attackers);
        let mut overview = Overview {
            warnings,
            program,
            settings,
            catalogue,
            attackers,
            justified,
            overruled: Vec::new(),
            grades: Vec::new(),
        };
        overview.overruled = overview.overrule(meaning);
        overview.grades = if matches!(meaning, Meaning::Graded(..)) {
            overview.grade()
        } else {
            vec![None; sizes.len()]
        };
        Ok(overview)
    }

    /// For each literal, whether a justified argument has it among its conclusions.
    fn truths(&self) -> Vec<bool> {
        let won: Vec<u32> = self
            .justified
            .iter()
            .map(|&justified| justified.into())
            .collect();
        self.catalogue
            .debate
            .conclusions(&won, &self.catalogue.residual)
    }

    fn overrule(&self, meaning: Meaning) -> Vec<bool> {
        if matches!(meaning, Meaning::Graded(..)) {
            return self
                .attackers
                .iter()
                .map(|[_, answers]| answers.iter().any(|a| self.justified[a.argument as usize]))
                .collect();
        }
        // Under x/y any attack overrules, whatever the players may use.
        let (truths, residual) = (self.truths(), &self.catalogue.residual);
        let is_attacked = |rule: &crate::solve::catalogue::Written| {
            let assumed = rule
                .body
                .iter()
                .filter(|part| part.negated)
                .map(|part| part.literal.0);
            assumed
                .chain(residual.complement(rule.head.0))
                .any(|guard| truths[guard as usize])
        };
        self.catalogue.fold(is_attacked, |one, other| one || other)
    }

    /// Almeida and Alferes's Definition 9.
    fn grade(&self) -> Vec<Option<Grade>> {
        let (truths, catalogue) = (self.truths(), &self.catalogue);
        let clashes = |literal: LiteralId| {
            catalogue
                .residual
                .complement(literal.0)
                .is_some_and(|other| truths[other as usize])
        };
        let justified =
            || (0..catalogue.count()).filter(|&argument| self.justified[argument as usize]);
        let mut denied = vec![false; truths.len()];
        for rule in justified()
            .map(|a| catalogue.rule(a))
            .filter(|rule| self.program.literals.predicate(rule.head) == Program::FALSE)
        {
            let premises = rule
                .body
                .iter()
                .filter(|part| !part.negated)
                .map(|part| part.literal);
            premises
                .chain([rule.head])
                .for_each(|literal| denied[literal.index()] = true);
        }
        let holds_clash = catalogue.fold(|rule| clashes(rule.head), |one, other| one || other);
        let mut grades = vec![None; self.justified.len()];
        for argument in justified() {
            let head = catalogue.rule(argument).head;
            grades[argument as usize] = Some(
                match (
                    clashes(head) || denied[head.index()],
                    holds_clash[argument as usize],
                ) {
                    (true, _) => Grade::Contradictory,
                    (false, true) => Grade::BasedOnContradiction,
                    (false, false) => Grade::NonContradictory,
                },
            );
        }
        // The rest is the same game again: every attacker has an answer that is contradictory, or based on one.
        let tainted = (0..grades.len())
            .filter(|&argument| grades[argument] > Some(Grade::NonContradictory))
            .collect();
        for argument in spread(&self.attackers, tainted, |argument| {
            self.justified[argument]
        }) {
            grades[argument] = grades[argument].max(Some(Grade::BasedOnContradiction));
        }
        grades
    }

    fn status(&self, argument: usize) -> &'static str {
        match Verdict::of(self.justified[argument], self.overruled[argument]) {
            Verdict::True => "justified",
            Verdict::False => "overruled",
            Verdict::Both => "justified and overruled",
            _ => "defensible",
        }
    }

    fn rules(&self, argument: u32) -> Vec<String> {
        let rules = self.catalogue.rules_of(argument, usize::MAX).into_iter();
        rules
            .map(|rule| self.program.ground_rule(rule.head, &rule.body).to_string())
            .collect()
    }

    /// Each attacker once, with whether the opponent and the proponent may use it.
    fn attacks_on(&self, argument: usize) -> Vec<(u32, Thrust, [bool; 2])> {
        let lists = &self.attackers[argument];
        let mut all: Vec<&Attacker> = lists.iter().flatten().collect();
        all.sort();
        all.dedup_by_key(|attacker| attacker.argument);
        let users = |attacker: u32| {
            lists
                .each_ref()
                .map(|list| list.binary_search_by_key(&attacker, |a| a.argument).is_ok())
        };
        all.into_iter()
            .map(|attacker| (attacker.argument, attacker.thrust, users(attacker.argument)))
            .collect()
    }

    pub fn json(&self) -> impl Display {
        let argument = move |number: u32| {
            let (at, conclusion) = (
                number as usize,
                self.program.literal(self.catalogue.rule(number).head),
            );
            let (rules, grade) = (
                self.rules(number),
                self.grades[at].map_or("null".into(), |grade| Json(grade).to_string()),
            );
            format!(
                r#"{{"id":{},"conclusion":{},"rules":[{}],"justified":{},"overruled":{},"grade":{grade}}}"#,
                number + 1,
                Json(conclusion),
                joined(rules.iter().map(Json), ","),
                self.justified[at],
                self.overruled[at],
            )
        };
        let attacks = (0..self.justified.len()).flat_map(move |target| {
            self.attacks_on(target).into_iter().map(move |(attacker, thrust, [opponent, proponent])| {
                let (attacker, target, kind) = (attacker + 1, target + 1, thrust.name());
                format!(
                    r#"{{"attacker":{attacker},"target":{target},"kind":"{kind}","opponent":{opponent},"proponent":{proponent}}}"#
                )
            })
        });
        Shown(move |out| {
            write!(
                out,
                r#"{{"semantics":{},"certified":false,"note":{}"#,
                Json(&self.settings.semantics),
                Json(UNCERTIFIED)
            )?;
            let arguments = (0..self.catalogue.count()).map(argument);
            write!(
                out,
                r#","arguments":[{}],"attacks":[{}]}}"#,
                joined(arguments, ","),
                joined(attacks.clone(), ",")
            )
        })
    }
}

/// From some arguments, those that are `eligible` and have attackers, all of which one of the set so far answers.
fn spread(
    attackers: &[[Vec<Attacker>; 2]],
    mut set: Vec<usize>,
    eligible: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let targets = [0, 1].map(|side| {
        crate::ground::Lists::build(attackers.len(), |add| {
            attackers.iter().zip(0..).for_each(|(lists, target)| {
                lists[side]
                    .iter()
                    .for_each(|attacker| add(attacker.argument, target))
            });
        })
    });
    let mut threats: Vec<usize> = attackers.iter().map(|[threats, _]| threats.len()).collect();
    let (mut answered, mut next) = (vec![false; attackers.len()], 0);
    while let Some(&winner) = set.get(next) {
        next += 1;
        for &loser in targets[1]
            .of(winner as u32)
            .iter()
            .filter(|&&loser| !std::mem::replace(&mut answered[loser as usize], true))
        {
            for relieved in targets[0]
                .of(loser)
                .iter()
                .map(|&relieved| relieved as usize)
            {
                threats[relieved] -= 1;
                set.extend((threats[relieved] == 0 && eligible(relieved)).then_some(relieved));
            }
        }
    }
    set
}

fn play(attackers: &[[Vec<Attacker>; 2]]) -> Vec<bool> {
    let mut justified = vec![false; attackers.len()];
    let unattacked = (0..attackers.len())
        .filter(|&argument| attackers[argument][0].is_empty())
        .collect();
    spread(attackers, unattacked, |_| true)
        .into_iter()
        .for_each(|argument| justified[argument] = true);
    justified
}

/// A table.
impl Display for Overview {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let graded = matches!(self.settings.semantics.meaning(), Meaning::Graded(..));
        let cells = |number: u32| {
            let (at, conclusion) = (
                number as usize,
                self.program.literal(self.catalogue.rule(number).head),
            );
            let attack = |(attacker, thrust, _): (u32, Thrust, _)| {
                format!("A{} ({})", attacker + 1, thrust.name())
            };
            let attackers = joined(self.attacks_on(at).into_iter().map(attack), ", ").to_string();
            let grade = self.grades[at].map_or(String::new(), |grade| grade.to_string());
            [
                format!("A{}", number + 1),
                brief(conclusion, 200),
                self.status(at).into(),
                grade,
                attackers,
            ]
        };
        let header = [
            "#",
            "conclusion",
            "status",
            if graded { "grade" } else { "" },
            "attacked by",
        ]
        .map(String::from);
        let rows: Vec<[String; 5]> = [header]
            .into_iter()
            .chain((0..self.catalogue.count()).map(cells))
            .collect();
        let widths: Vec<usize> = (0..5)
            .map(|column| {
                rows.iter()
                    .map(|row| row[column].width().min(48))
                    .max()
                    .unwrap_or(0)
            })
            .collect();
        writeln!(
            out,
            "{} arguments under {}. {UNCERTIFIED}\n",
            self.catalogue.count(),
            self.settings.semantics
        )?;
        for (number, row) in rows.iter().enumerate() {
            for (cell, &width) in row.iter().zip(&widths).filter(|(_, width)| **width > 0) {
                write!(
                    out,
                    "{cell}{:pad$}  ",
                    "",
                    pad = width.saturating_sub(cell.width())
                )?;
            }
            writeln!(
                out,
                "{}",
                number.checked_sub(1).map_or("rules".into(), |argument| self
                    .rules(argument as u32)
                    .join(" "))
            )?;
        }
        Ok(())
    }
}
