//! Reads what banks and bookkeeping programs export into entries with exact signed amounts.
//!
//! ```
//! let csv = "Date,Payee,Paid out,Paid in\n14/03/2026,Rent,950.00,\n15/03/2026,Sale,,120.50\n";
//! let ledger = hopsum_ledger::read(csv.as_bytes(), "bank.csv", &Default::default())?;
//! let rent = &ledger.entries[0];
//! assert_eq!((rent.line, rent.amount.to_string()), (2, "-950.00".to_owned()));
//! assert_eq!(rent.date.unwrap().to_string(), "2026-03-14");
//! assert_eq!(ledger.field(rent, 1), "Rent");
//! # Ok::<(), hopsum_ledger::LedgerError>(())
//! ```
//!
//! Every row that holds anything is an [`Entry`], a heading or a [`LeftOut`]. What cannot be read is
//! an error, and what had to be guessed is a [`Warning`] that is a doubt.

mod amounts;
mod balance;
mod columns;
mod currency;
mod date;
mod dating;
mod error;
mod figure;
mod filter;
mod grid;
mod layout;
mod ledger;
mod options;
mod plain;
mod read;
mod rows;
mod source;
mod totals;
mod words;

pub use currency::Currency;
pub use date::{Date, DateOrder};
pub use error::{Cause, LedgerError, OptionError, excerpt};
pub use figure::without_residue;
pub use filter::Filter;
pub use hopsum_tables::{Amount, Delimiter, Encoding, NumberFormat};
pub use ledger::{Column, Entry, Ledger, LeftOut, Reason, Role, Warning};
pub use options::{Options, Side};
pub use read::read;
