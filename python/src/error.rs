//! The library's errors as the exceptions of `streamer_evans.errors`.

use pyo3::PyErr;
use streamer_evans::Error;

pyo3::import_exception!(streamer_evans.errors, BadInput);
pyo3::import_exception!(streamer_evans.errors, NoSuchQuantity);
pyo3::import_exception!(streamer_evans.errors, Rejected);
pyo3::import_exception!(streamer_evans.errors, TimedOut);
pyo3::import_exception!(streamer_evans.errors, Unproved);

/// An exception. Unlike [`PyErr`], `?` makes one from an error of the library.
pub struct Raised(PyErr);

/// A value for Python, or an exception.
pub type Answer<T> = Result<T, Raised>;

impl From<Error> for Raised {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        Self(match error {
            Error::BadInput(_) => BadInput::new_err(message),
            Error::NoSuchQuantity(_) => NoSuchQuantity::new_err(message),
            Error::Rejected(_) => Rejected::new_err(message),
            Error::Stopped { timed_out: true, .. } => TimedOut::new_err(message),
            _ => Unproved::new_err(message),
        })
    }
}

impl From<PyErr> for Raised {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Raised> for PyErr {
    fn from(raised: Raised) -> Self {
        raised.0
    }
}
