//! Invented businesses, whose books are written as a bank and a bookkeeper would, with the truth.

use std::collections::HashMap;
use std::fmt::Write;

use hopsum_ledger::Date;
use hopsum_reconcile::{Confidence, Reconciliation};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Trade {
    /// Money in and out within days of its booking, with cheques, standing orders and deposits of
    /// several receipts. The book has debits and credits.
    CashBook,
    /// German customers who pay weeks later, often several invoices at once or one in two parts.
    Receivables,
    /// Members who all pay the same each month.
    Dues,
    /// Each day's sales, paid out less 1.9%.
    Payouts,
}

/// What the files keep, besides the amounts.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kept {
    All,
    Dates,
    Text,
    Nothing,
}

#[derive(Clone)]
struct Item {
    day: i32,
    party: usize,
    text: String,
    cents: i64,
    event: usize,
}

pub struct Books {
    trade: Trade,
    /// The bank's items and the ledger's, in the files' order.
    sides: [Vec<Item>; 2],
}

#[derive(Debug, Default)]
pub struct Score {
    pub sure: usize,
    pub wrong: usize,
    /// Of one to one, and of groups: those that are sure and right, and all.
    pub found: [usize; 2],
    pub wanted: [usize; 2],
}

const FIRST: [&str; 12] = [
    "Jörg", "Anna", "Zoë", "René", "Ines", "Malte", "Søren", "Olga", "Piet", "Lucía", "Emre",
    "Wanda",
];
const STEMS: [&str; 16] = [
    "Brück", "Hage", "Lind", "Stein", "Wald", "Grün", "Eich", "Rose", "Kirch", "Mühl", "Falk",
    "Ober", "Wies", "Dorn", "Asch", "Born",
];
const ENDS: [&str; 10] =
    ["mann", "berg", "feld", "hofer", "bach", "meier", "städt", "holz", "inger", "au"];
const TOPICS: [&str; 6] = ["materials", "repairs", "services", "goods", "hire", "delivery"];

fn name(party: usize) -> String {
    let surname = format!("{}{}", STEMS[party % 16], ENDS[party / 16 % 10]);
    let more = party / 160;
    let second = if more == 0 {
        String::new()
    } else {
        format!("-{}{}", STEMS[more % 16], ENDS[more / 16 % 10])
    };
    format!("{} {surname}{second}", FIRST[party * 7 % 12])
}

/// As a bank prints it.
fn shouted(party: usize) -> String {
    let upper =
        name(party).to_uppercase().replace('Ü', "UE").replace(['Ö', 'Ø'], "OE").replace('Ä', "AE");
    upper.replace(['É', 'Ë'], "E").replace('Í', "I").chars().take(27).collect()
}

impl Books {
    pub fn new(trade: Trade, events: usize, seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut sides, parties) = ([Vec::new(), Vec::new()], (events / 12).max(4));
        let mut number = rng.random_range(1000..90_000);
        for event in 0..events {
            let mut maker = Maker {
                rng: &mut rng,
                event,
                number: &mut number,
                sides: [Vec::new(), Vec::new()],
            };
            match trade {
                Trade::CashBook => maker.cash_book(parties),
                Trade::Receivables => maker.receivable(parties),
                Trade::Dues => maker.due(),
                Trade::Payouts => maker.payout(),
            }
            // One in ten is on one side only.
            let missing = maker.rng.random_range(0..20);
            for (side, items) in maker.sides.into_iter().enumerate().filter(|it| it.0 != missing) {
                sides[side].extend(items);
            }
        }
        for side in &mut sides {
            side.shuffle(&mut rng);
            side.sort_by_key(|item: &Item| item.day);
        }
        Self { trade, sides }
    }

    pub fn lines(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    /// The bank's file and the ledger's.
    pub fn files(&self, kept: Kept) -> [String; 2] {
        let days = (1..=12).flat_map(|month| (1..=31).map(move |day| (month, day)));
        let calendar: Vec<Date> = (2024..2034)
            .flat_map(|year| {
                days.clone().filter_map(move |(month, day)| Date::new(year, month, day))
            })
            .collect();
        let is_german = self.trade == Trade::Receivables;
        let wanted =
            [matches!(kept, Kept::All | Kept::Dates), matches!(kept, Kept::All | Kept::Text), true];
        [0, 1].map(|side| {
            let has_sides = side == 1 && self.trade == Trade::CashBook;
            let headings = match (is_german, has_sides) {
                (true, _) => ["Datum", "Buchungstext", "Betrag"],
                (_, true) => ["Date", "Details", "Debit;Credit"],
                _ => ["Date", "Details", "Amount"],
            };
            let mut file = String::new();
            let mut row = |fields: [&str; 3]| {
                let fields: Vec<&str> =
                    fields.into_iter().zip(wanted).filter(|it| it.1).map(|it| it.0).collect();
                writeln!(file, "{}", fields.join(";")).unwrap();
            };
            row(headings);
            for item in &self.sides[side] {
                let date = calendar[(item.day + 400) as usize];
                let ((year, month, day), size) = (date.parts(), item.cents.abs());
                let date = if is_german {
                    format!("{day:02}.{month:02}.{year}")
                } else {
                    date.to_string()
                };
                let size =
                    format!("{}{}{:02}", size / 100, if is_german { ',' } else { '.' }, size % 100);
                let amount = match (has_sides, item.cents > 0) {
                    (true, true) => format!("{size};"),
                    (true, false) => format!(";{size}"),
                    (false, true) => size,
                    (false, false) => format!("-{size}"),
                };
                row([&date, &item.text, &amount]);
            }
            file
        })
    }

    /// `bank` is the side of `result` that has the bank's file. A party's equal amounts count as one.
    pub fn score(&self, result: &Reconciliation, bank: usize) -> Score {
        let mut events: HashMap<usize, [Vec<(usize, i64)>; 2]> = HashMap::new();
        for (side, item) in
            [0, 1].into_iter().flat_map(|side| self.sides[side].iter().map(move |it| (side, it)))
        {
            events.entry(item.event).or_default()[side].push((item.party, item.cents));
        }
        events.values_mut().flatten().for_each(|items| items.sort_unstable());
        events.retain(|_, sides| sides.iter().all(|items| !items.is_empty()));
        let kind =
            |sides: &[Vec<(usize, i64)>; 2]| usize::from(sides[0].len() + sides[1].len() > 2);
        let mut score = Score::default();
        events.values().for_each(|sides| score.wanted[kind(sides)] += 1);
        for it in result.matches.iter().filter(|it| it.confidence == Confidence::Sure) {
            let entries = if bank == 0 { [&it.left, &it.right] } else { [&it.right, &it.left] };
            let shape = [0, 1].map(|side| {
                let items = entries[side].iter().map(|&entry| &self.sides[side][entry]);
                let mut items: Vec<(usize, i64)> = items.map(|it| (it.party, it.cents)).collect();
                items.sort_unstable();
                items
            });
            let is_right = [0, 1]
                .iter()
                .any(|&side| events.get(&self.sides[side][entries[side][0]].event) == Some(&shape));
            score.sure += 1;
            *if is_right { &mut score.found[kind(&shape)] } else { &mut score.wrong } += 1;
        }
        score
    }
}

impl Score {
    /// The shares of sure matches that are right, and of true single and grouped ones that are sure.
    pub fn percentages(&self) -> [f64; 3] {
        let share = |part: usize, all: usize| 100.0 * part as f64 / all as f64;
        let found = |kind: usize| share(self.found[kind].min(self.wanted[kind]), self.wanted[kind]);
        [share(self.sure - self.wrong, self.sure), found(0), found(1)]
    }
}

/// Makes the items of one event.
struct Maker<'a> {
    rng: &'a mut Xoshiro256PlusPlus,
    event: usize,
    number: &'a mut usize,
    sides: [Vec<Item>; 2],
}

impl Maker<'_> {
    fn push(&mut self, side: usize, day: i32, party: usize, text: String, cents: i64) {
        self.sides[side].push(Item { day, party, text, cents, event: self.event });
    }

    fn booked(&self) -> i64 {
        self.sides[1].iter().map(|item| item.cents).sum()
    }

    /// From 10 to 10,000, and one in five is round.
    fn cents(&mut self) -> i64 {
        let cents =
            10f64.powf(self.rng.random_range(1.5..3.0) + self.rng.random_range(1.5..3.0)) as i64;
        if self.rng.random_bool(0.2) { cents / 1000 * 1000 } else { cents }
    }

    fn next_number(&mut self) -> usize {
        *self.number += 1;
        *self.number
    }

    fn cash_book(&mut self, parties: usize) {
        let (day, party) = (self.rng.random_range(0..365), self.rng.random_range(0..parties));
        let (cents, lag) = (self.cents(), *[0, 0, 0, 1, 1, 2, 3].choose(self.rng).unwrap());
        let details = format!("{} {}", name(party), TOPICS.choose(self.rng).unwrap());
        match self.rng.random_range(0..10) {
            0 => {
                let (cheque, lag) = (self.next_number(), self.rng.random_range(3..25));
                self.push(1, day, party, format!("Cheque {cheque} {details}"), -cents);
                self.push(0, day + lag, party, format!("CHQ {cheque:06}"), -cents);
            }
            1 => {
                for _ in 0..self.rng.random_range(2..6) {
                    let (party, cents) = (self.rng.random_range(0..parties), self.cents());
                    self.push(1, day, party, format!("Receipt {}", name(party)), cents);
                }
                self.push(0, day + lag, 0, "COUNTER DEPOSIT".to_owned(), self.booked());
            }
            2 => {
                let cents = -2500 * (1 + party as i64 % 6);
                self.push(1, day, party, details, cents);
                self.push(0, day + lag, party, format!("STANDING ORDER {}", shouted(party)), cents);
            }
            3 | 4 => {
                let terminal = self.rng.random_range(100_000..999_999);
                self.push(1, day, party, details, -cents);
                self.push(0, day + lag, party, format!("CARD PAYMENT {terminal}"), -cents);
            }
            kind => {
                let cents = if kind < 8 { cents } else { -cents };
                self.push(1, day, party, details, cents);
                self.push(0, day + lag, party, format!("TRANSFER {}", shouted(party)), cents);
            }
        }
    }

    fn receivable(&mut self, parties: usize) {
        let (day, party) = (self.rng.random_range(0..365), self.rng.random_range(0..parties));
        let kind = self.rng.random_range(0..20);
        let (invoices, payments) = match kind {
            0 => (2, 2),
            1 => (1, 2),
            2..=5 => (self.rng.random_range(2..6), 1),
            _ => (1, 1),
        };
        let mut text = format!("SEPA-GUTSCHRIFT {}", shouted(party));
        let quotes = self.rng.random_bool(0.5);
        for _ in 0..invoices {
            let (number, cents, age) =
                (self.next_number(), self.cents(), self.rng.random_range(10..60));
            self.push(
                1,
                day - age,
                party,
                format!("Rechnung RE-{number:06} {}", name(party)),
                cents,
            );
            if quotes {
                write!(text, " RNr.{number}").unwrap();
            }
        }
        let second =
            if payments == 2 { self.booked() * self.rng.random_range(20..60) / 100 } else { 0 };
        self.push(0, day, party, text.clone(), self.booked() - second);
        if second > 0 {
            self.push(0, day + 9, party, text, second);
        }
    }

    fn due(&mut self) {
        let (party, day) = (self.event / 12, self.event as i32 % 12 * 30);
        let lag = self.rng.random_range(0..9);
        self.push(1, day, party, format!("Dues {}", name(party)), 2500);
        self.push(0, day + lag, party, shouted(party), 2500);
    }

    fn payout(&mut self) {
        let day = self.event as i32;
        for _ in 0..self.rng.random_range(2..12) {
            let (number, cents) = (self.next_number(), self.cents());
            self.push(1, day, 0, format!("Order {number}"), cents);
        }
        self.push(0, day + 2, 0, "PAYOUT".to_owned(), self.booked() - self.booked() * 19 / 1000);
    }
}
