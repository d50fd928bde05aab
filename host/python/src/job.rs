//! Work that leaves the GIL free, and stops on Ctrl-C.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use hopsum_api::{Error, Run, Source};
use pyo3::prelude::*;

use crate::error::raised;

/// How often the caller's thread lets Python handle its signals.
const POLL: Duration = Duration::from_millis(20);
/// How long cancelled work has to let go of its port. Reading cannot be cancelled, and is left.
const GRACE: Duration = Duration::from_millis(500);
/// As much as the command's own thread has, and more than any system gives a new one.
const STACK_BYTES: usize = 16 << 20;

/// A path, or a name with its content.
#[derive(FromPyObject)]
pub enum Input {
    Content(String, Vec<u8>),
    Path(PathBuf),
}

impl Input {
    pub fn load(self) -> Result<Source, Error> {
        match self {
            Self::Content(name, bytes) => Ok(Source::new(name, bytes)),
            Self::Path(path) => Source::open(path),
        }
    }
}

/// Does `work` on a thread of its own. What it passes to its second argument becomes a warning.
pub fn perform<T: Send + 'static>(
    py: Python<'_>,
    run: Run,
    work: impl FnOnce(&Run, &dyn Fn(String)) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (cancel, (sender, done)) = (run.cancel.clone(), mpsc::channel());
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let warnings = RefCell::new(Vec::new());
        let result = work(&run, &|text| warnings.borrow_mut().push(text));
        drop(sender.send((result, warnings.into_inner())));
    })?;
    let wait = move || {
        loop {
            match done.recv_timeout(POLL) {
                Ok(ending) => return Ok(ending),
                Err(RecvTimeoutError::Disconnected) => return Err(raised(Error::Bug)),
                Err(RecvTimeoutError::Timeout) => {}
            }
            // No answer means that Python is shutting down, and has no signals left to handle.
            if let Some(Err(signal)) = Python::try_attach(|py| py.check_signals()) {
                cancel.cancel();
                drop(done.recv_timeout(GRACE));
                return Err(signal);
            }
        }
    };
    let (result, warnings) = py.detach(wait)?;
    for text in warnings {
        py.import("hopsum._errors")?.call_method1("warn", (text,))?;
    }
    result.map_err(raised)
}

/// What a result writes.
pub fn written<E>(write: impl FnOnce(&mut Vec<u8>) -> Result<(), E>) -> Result<Vec<u8>, E> {
    let mut bytes = Vec::new();
    write(&mut bytes).map(|()| bytes)
}
