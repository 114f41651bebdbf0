//! From the library's errors to the package's exceptions.

use disputa::Error;
use pyo3::PyErr;

mod exceptions {
    pyo3::import_exception!(disputa, InputError);
    pyo3::import_exception!(disputa, LimitReached);
    pyo3::import_exception!(disputa, NotJudged);
    pyo3::import_exception!(disputa, Rejected);
    pyo3::import_exception!(disputa, TableError);
}

use self::exceptions::{InputError, LimitReached, NotJudged, Rejected, TableError};

pub fn raise(error: Error) -> PyErr {
    let diagnostic = error.to_string();
    match error {
        Error::Refused(refusal) if refusal.exit_status() == 1 => {
            Rejected::new_err(refusal.to_string())
        }
        Error::Refused(_) => NotJudged::new_err(diagnostic),
        _ if error.exit_status() == 3 => LimitReached::new_err(diagnostic),
        Error::Table(own) => {
            TableError::new_err((diagnostic, own.file, own.row, own.column, own.cell))
        }
        Error::Input(own) => match own.position() {
            Some((source, line, column)) => {
                InputError::new_err((diagnostic, source.to_owned(), line, column))
            }
            None => InputError::new_err(diagnostic),
        },
        _ => InputError::new_err(diagnostic),
    }
}
