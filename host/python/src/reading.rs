//! The options of `hopsum.Ledger`.

use pyo3::prelude::*;

use crate::settings::{Settings, parsed};

/// How to read a ledger: its settings, and its filters.
#[derive(FromPyObject)]
pub struct Reading(Settings, Vec<String>);

impl Reading {
    pub fn options(self) -> PyResult<hopsum_ledger::Options> {
        let (Self(mut settings, filters), mut options) = (self, hopsum_ledger::Options::default());
        options.amount = settings.take("amount")?;
        options.debit = settings.take("debit")?;
        options.credit = settings.take("credit")?;
        options.direction = settings.take("direction")?;
        options.date = settings.take("date")?;
        options.reference = settings.take("reference")?;
        options.name = settings.take("name")?;
        options.description = settings.take("description")?;
        options.sheet = settings.take("sheet")?;
        options.date_order = settings.take("date_order")?;
        options.positive = settings.take("positive")?;
        options.keep_totals = settings.switch("keep_totals")?;
        options.currency = settings.take("currency")?;
        options.number_format = settings.take("number_format")?;
        options.delimiter = settings.take("delimiter")?;
        options.encoding = settings.take("encoding")?;
        let filters = filters.iter().map(|text| parsed("where", text));
        options.filters = filters.collect::<PyResult<_>>()?;
        settings.finish().map(|()| options)
    }
}
