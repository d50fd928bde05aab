//! `hopsum board selftest`.

use std::io::Write;

use hopsum_link::{Driver, Line};

use super::Engine;
use super::inspect::Subject;
use crate::backend::{connect, simulate};
use crate::console::{stdout, tell};
use crate::options::cancel_on_ctrl_c;

pub fn run(subject: &Subject) -> anyhow::Result<()> {
    if let Some(port) = &subject.port {
        test(connect(port, subject.baud)?)?;
    }
    if let Some(board) = subject.board {
        for engine in Engine::ALL {
            test(Driver::connect(simulate(&[board.core(engine.kind())?], None)?)?)?;
        }
    }
    let tested = if subject.board.is_some() { "The simulated gateware" } else { "The board" };
    Ok(writeln!(stdout(), "{tested} passed.")?)
}

fn test(driver: Driver<impl Line>) -> anyhow::Result<()> {
    let (monitor, mut printed) = (driver.monitor(), Ok(()));
    let before = monitor.traffic();
    let result = hopsum_link::selftest(driver, &cancel_on_ctrl_c(), &mut |passed| {
        printed = writeln!(stdout(), "ok  {passed}");
    });
    if let Some(trouble) = monitor.traffic().trouble_since(before) {
        tell!("warning: {trouble}");
    }
    result?;
    Ok(printed?)
}
