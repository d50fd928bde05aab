//! How well and how fast invented books of several shapes are reconciled.
//!
//! `cargo bench -p hopsum-reconcile -- [FIRST_SEED [SEEDS [EVENTS]]]`

#[path = "../tests/reconcile/trade.rs"]
mod trade;

use std::time::Instant;

use hopsum_reconcile::{List, Options, reconcile};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;
use trade::{Books, Kept, Score, Trade};

fn main() {
    let mut numbers = std::env::args().filter_map(|arg| arg.parse::<u64>().ok());
    let [first, seeds, events] = [101, 4, 2000].map(|default| numbers.next().unwrap_or(default));
    println!("| Books | Files keep | Lines | Sure and right | Singles | Groups | Seconds |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let all = [Kept::All, Kept::Dates, Kept::Text, Kept::Nothing];
    let shapes =
        [Trade::CashBook, Trade::Receivables].into_iter().flat_map(|it| all.map(|kept| (it, kept)));
    for (trade, kept) in shapes.chain([(Trade::Dues, Kept::All), (Trade::Payouts, Kept::All)]) {
        let (mut options, mut events) = (Options::default(), events as usize);
        if trade == Trade::Payouts {
            (options.tolerance, events) = ("3%".parse().unwrap(), events.min(365));
        }
        let (mut sum, mut lines, mut seconds) = (Score::default(), 0, 0.0);
        for seed in first..first + seeds {
            let books = Books::new(trade, events, seed);
            // The bank's file is the left one and the right one in turn.
            let (mut files, bank) = (books.files(kept), seed as usize % 2);
            files.swap(0, bank);
            let started = Instant::now();
            let [left, right] = files.map(|file| {
                List::new(
                    file.as_bytes(),
                    hopsum_ledger::read(file.as_bytes(), "list.csv", &Default::default()).unwrap(),
                )
            });
            let result =
                reconcile(left, right, &options, &Auto::default(), &Run::default()).unwrap();
            seconds += started.elapsed().as_secs_f64() / seeds as f64;
            lines += books.lines();
            let score = books.score(&result, bank);
            (sum.sure, sum.wrong) = (sum.sure + score.sure, sum.wrong + score.wrong);
            for kind in 0..2 {
                sum.found[kind] += score.found[kind];
                sum.wanted[kind] += score.wanted[kind];
            }
        }
        let shares = sum
            .percentages()
            .map(|it| if it.is_nan() { "".to_owned() } else { format!("{it:.1}%") });
        println!(
            "| {trade:?} | {kept:?} | {} | {} | {seconds:.2} |",
            lines / seeds as usize,
            shares.join(" | ")
        );
    }
}
