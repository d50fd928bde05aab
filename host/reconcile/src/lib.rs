//! Matches two lists of amounts, such as a bank statement and a ledger.
//!
//! A *match* is some lines of the left list and some of the right that have the same sum. It is
//! *sure* if it is far too good to be luck and no *rival*, another match for one of its lines, comes
//! near it. Otherwise it is *possible*. A line in no match is *open*.
//!
//! ```
//! use hopsum_reconcile::{Confidence, List, Options, reconcile};
//! use hopsum_solve::{Run, subset::Auto};
//!
//! let list = |name, text: &str| {
//!     let ledger = hopsum_ledger::read(text.as_bytes(), name, &Default::default());
//!     ledger.map(|ledger| List::new(text.as_bytes(), ledger))
//! };
//! let bank = list("bank.csv", "Payer,Amount\nNordwind,7412.35\n")?;
//! let invoices = list("invoices.csv", "Customer,Amount\nNordwind,5120.10\nNordwind,2292.25\n")?;
//! let result = reconcile(bank, invoices, &Options::default(), &Auto::default(), &Run::default())?;
//! assert_eq!(result.matches[0].confidence, Confidence::Sure);
//! assert_eq!(result.matches[0].right, [0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod matcher;
mod options;
mod output;
mod reconcile;
mod result;
mod signs;

pub use error::ReconcileError;
pub use options::{Options, Signs, Tolerance};
pub use reconcile::reconcile;
pub use result::{Basis, Confidence, List, Match, Proof, Reconciliation, Rival};
