//! Keyword arguments as the library's options.

use std::time::Duration;

use dl_toolchain::{Format, Logic, Naming, Options, ProverChoice};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The one of `all` that has this name.
pub(crate) fn choose<T: Copy>(all: &[T], name: fn(T) -> &'static str, word: &str) -> PyResult<T> {
    all.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(word)).ok_or_else(|| {
        let names = Vec::from_iter(all.iter().map(|&value| name(value)));
        PyValueError::new_err(format!("expected one of {}, found {word:?}", names.join(", ")))
    })
}

/// `None` leaves an option at its default.
pub(crate) fn read(keywords: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (key, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let word = || value.extract::<String>();
        match &*key.extract::<String>()? {
            "timeout" => options.limits.timeout = Some(seconds(value.extract()?)?),
            "memory" => options.limits.memory_mib = Some(value.extract()?),
            "jobs" => options.jobs = value.extract::<u16>()?.min(4096).into(),
            "prover" => options.prover = choose(ProverChoice::ALL, ProverChoice::name, &word()?)?,
            "format" => options.from = Some(choose(Format::all(), Format::name, &word()?)?),
            "logic" => options.logic = choose(&Logic::ALL, Logic::name, &word()?)?,
            "show" => options.show = choose(Naming::ALL, Naming::name, &word()?)?,
            "language" => options.language = Some(word()?),
            "catalog" => options.catalog = Some(value.extract()?),
            "steps" => options.steps = value.extract()?,
            "strict" => options.strict = value.extract()?,
            "ignore_imports" => options.ignore_imports = value.extract()?,
            "skip_unsupported" => options.skip_unsupported = value.extract()?,
            "case_sensitive" => options.case_sensitive = value.extract()?,
            "unique_names" => options.no_unique_names = !value.extract::<bool>()?,
            other => return Err(PyTypeError::new_err(format!("there is no option {other:?}"))),
        }
    }
    Ok(options)
}

fn seconds(seconds: f64) -> PyResult<Duration> {
    // Clocks overflow long before a Duration does.
    let time = (seconds > 0.0).then(|| Duration::from_secs_f64(seconds.min(1e9)));
    time.ok_or_else(|| PyValueError::new_err("timeout must be a number of seconds above 0"))
}
