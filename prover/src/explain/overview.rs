//! The arguments of a program, their attacks, and each one's status and grade. This carries no
//! certificate.

mod json;
mod rows;
mod table;

use std::fmt::{self, Display, Formatter};

use self::rows::Rows;
use crate::error::{Error, Warning};
use crate::ground::{Keep, NoSupply, Scope};
use crate::prove::{Grounding, Input, Request, refuse_open_aggregates};
use crate::solve::{Position, Standings, referee, semantics};
use crate::warnings::inexact_operations;

pub struct Overview {
    pub warnings: Vec<Warning>,
    rows: Rows,
}

impl Overview {
    pub fn new(mut request: Request) -> Result<Overview, Error> {
        let Input {
            mut program,
            settings,
            tables,
            warnings,
        } = request.read()?;
        if tables.is_some() {
            return Err(Error::Usage(
                "the arguments are those of the whole program, so give the tables' files".into(),
            ));
        }
        let limits = request.limits;
        let progress = &request.progress;
        let method = semantics::method(&settings)?;
        let game = method.game();
        let Some(arsenals) = method.arsenals() else {
            return Err(Error::Usage(format!(
                "{} gives an argument no one status; \
                 well-founded, the x/y games, dung, prakken-sartor and the strong and weak semantics do",
                settings.semantics
            )));
        };

        let grounding = Grounding {
            game,
            scope: Scope {
                keep: Keep::Everything,
                whole: true,
                max_atoms: limits.atoms(),
                referee,
            },
            supply: &NoSupply,
            exact: inexact_operations(&program),
            strict: request.strict,
            progress,
        };
        let (ground, warnings) = grounding.run(&mut program, warnings)?;
        if program.is_extended {
            // An argument has no way to rest on an aggregate that is not decided.
            refuse_open_aggregates(&Position::new(&program, &ground, game), true)?;
        }

        let standings = Standings::new(
            &program,
            &ground,
            game,
            arsenals,
            limits.max_arguments,
            progress,
        )?;
        let rows = Rows {
            semantics: settings.semantics,
            is_graded: game.graded,
            program,
            standings,
        };
        Ok(Overview { warnings, rows })
    }

    pub fn json(&self) -> impl Display {
        json::json(&self.rows)
    }
}

/// A table.
impl Display for Overview {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        table::write(&self.rows, out)
    }
}
