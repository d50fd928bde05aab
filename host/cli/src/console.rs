//! Standard output and standard error. A reader that has seen enough stops no work, so files are
//! still written and the exit status is still earned.

use std::io::{self, BufWriter, ErrorKind, Write};

use anstream::{AutoStream, ColorChoice};
use hopsum_report::TextOptions;

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
macro_rules! tell {
    ($($line:tt)*) => {{
        let _ = std::io::Write::write_fmt(
            &mut std::io::stderr(),
            format_args!("{}\n", format_args!($($line)*)),
        );
    }};
}
pub(crate) use tell;

pub fn stdout() -> Closable<io::Stdout> {
    Closable::new(io::stdout())
}

/// Standard output for a text report, and whether that is to have colours.
pub fn text_output() -> (impl Write, TextOptions) {
    let (out, mut options) = (AutoStream::auto(io::stdout().lock()), TextOptions::default());
    options.colour = out.current_choice() != ColorChoice::Never;
    (BufWriter::new(Closable::new(out)), options)
}

/// An output that discards the rest once its reader has gone. Any other failure is an error.
pub struct Closable<W> {
    out: W,
    is_closed: bool,
}

impl<W> Closable<W> {
    pub fn new(out: W) -> Self {
        Self { out, is_closed: false }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn attempt<T>(
        &mut self,
        step: impl FnOnce(&mut W) -> io::Result<T>,
        when_closed: T,
    ) -> io::Result<T> {
        if !self.is_closed {
            match step(&mut self.out) {
                Err(error) if has_lost_its_reader(&error) => self.is_closed = true,
                result => return result,
            }
        }
        Ok(when_closed)
    }
}

fn has_lost_its_reader(error: &io::Error) -> bool {
    const PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == ErrorKind::BrokenPipe
        || cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED)
}

impl<W: Write> Write for Closable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|out| out.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(Write::flush, ())
    }
}
