//! Errors, as the package's exceptions.

use polycert::Error;
use pyo3::prelude::*;

/// An error on its way to Python.
pub struct Failure(Error);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(error): Failure) -> Self {
        let exception = Python::attach(|py| {
            let (errors, message) = (py.import("polycert._errors")?, error.to_string());
            let raised = match &error {
                Error::Input { place, .. } => {
                    let place = place
                        .as_ref()
                        .map(|place| (place.line, place.column, &place.excerpt));
                    errors.call_method1("InputError", (message, place))
                }
                Error::Limit { name, .. } => errors.call_method1("LimitError", (message, name)),
                Error::Busy(_) => errors.call_method1("BusyError", (message,)),
                Error::Timeout(_) => errors.call_method1("TimeoutError", (message,)),
                Error::Connection(_) => errors.call_method1("ConnectionError", (message,)),
                _ => errors.call_method1("PolycertError", (message,)),
            };
            raised.map(Self::from_value)
        });
        exception.unwrap_or_else(|failure| failure)
    }
}
