//! The library's errors as Python's.

use std::io;

use hopsum_api::{Error, ReadError, WriteError};
use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, import_exception};

import_exception!(hopsum._errors, EngineError);
import_exception!(hopsum._errors, HopsumError);
import_exception!(hopsum._errors, InputError);
import_exception!(hopsum._errors, PasswordError);

pub fn raised(error: Error) -> PyErr {
    let text = error.to_string();
    match error {
        Error::File { cause, .. } => io::Error::new(cause.kind(), text).into(),
        Error::Read { name, cause: ReadError::PasswordNeeded } => {
            PasswordError::new_err(format!("{name}: the file is protected; give `password`"))
        }
        Error::Read { cause: ReadError::WrongPassword, .. } => PasswordError::new_err(text),
        Error::Options(_) => PyValueError::new_err(text),
        Error::Engine(_) => EngineError::new_err(text),
        Error::Bug => HopsumError::new_err(text),
        _ => InputError::new_err(text),
    }
}

pub fn unwritten(error: WriteError) -> PyErr {
    HopsumError::new_err(error.to_string())
}
