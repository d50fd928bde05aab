//! Writes a reconciliation, and holds the wording that its formats share.

mod json;
mod text;
mod xlsx;

use hopsum_ledger::{Amount, Entry, Ledger, Role};

use crate::{Match, Reconciliation, Rival, Signs};

const INTERRUPTED: &str = "The run was interrupted, so open lines may still have a match.";

impl Reconciliation {
    fn ledger(&self, side: usize) -> &Ledger {
        &self.lists[side].ledger
    }

    fn entry(&self, side: usize, entry: usize) -> &Entry {
        &self.ledger(side).entries[entry]
    }

    fn scale(&self) -> u32 {
        self.proof.difference.scale()
    }

    /// An entry's amount in the left list's signs, with the decimals of the proof.
    fn turned(&self, side: usize, entry: usize) -> Amount {
        let amount = self.entry(side, entry).amount;
        let amount =
            amount.units_at(self.scale()).map_or(amount, |it| Amount::new(it, self.scale()));
        if side == 1 && self.signs == Signs::Opposite { -amount } else { amount }
    }

    /// An entry's fields, apart from those that are shown on their own.
    fn details(&self, side: usize, entry: usize) -> String {
        use Role::{Amount, Balance, Credit, Date, Debit, Direction};
        let fields = self.ledger(side).fields(self.entry(side, entry));
        let others = fields.filter(|(column, _)| {
            !matches!(column.role, Amount | Balance | Credit | Date | Debit | Direction)
        });
        others.map(|(_, field)| field).collect::<Vec<_>>().join(", ")
    }

    /// Such as `left 4 with right 7, 9`.
    fn rival_in_words(&self, rival: &Rival) -> String {
        let lines = |side: usize, entries: &[usize]| {
            let lines = entries.iter().map(|&entry| self.entry(side, entry).line.to_string());
            lines.collect::<Vec<_>>().join(", ")
        };
        format!("left {} with right {}", lines(0, &rival.left), lines(1, &rival.right))
    }

    /// Why a match is only possible.
    fn doubt(&self, it: &Match) -> String {
        if it.rivals.is_empty() {
            return "this could be chance".to_owned();
        }
        let rivals: Vec<String> =
            it.rivals.iter().map(|rival| self.rival_in_words(rival)).collect();
        format!(
            "or {}{}",
            rivals.join("; or "),
            if it.has_more_rivals { "; or others" } else { "" }
        )
    }

    /// What was matched and how, as pairs of a heading and a text.
    fn record(&self) -> Vec<(&'static str, String)> {
        let file = |side: usize| {
            let ledger = self.ledger(side);
            let sheet = ledger.sheet.as_ref().map(|it| format!(", sheet {it}")).unwrap_or_default();
            let headed = ledger.columns.iter().zip(1..).filter_map(|(column, number)| {
                let role = match column.role {
                    Role::Amount => "amounts",
                    Role::Debit => "debits",
                    Role::Credit => "credits",
                    Role::Direction => "direction",
                    Role::Date => "dates",
                    _ => return None,
                };
                Some(match &*column.heading {
                    "" => format!("{role} in column {number}"),
                    heading => format!("{role} in \"{heading}\""),
                })
            });
            format!("{}{sheet} ({})", ledger.name, headed.collect::<Vec<_>>().join(", "))
        };
        let signs = match self.signs {
            Signs::Same => "the same in both",
            Signs::Opposite => "opposite; the right amounts are shown reversed",
        };
        let (days, tolerance) = (self.options.days, self.options.tolerance);
        let limits =
            format!("{} apart, a difference of {tolerance}", counted(days.into(), "day", "days"));
        vec![
            ("Left", file(0)),
            ("Right", file(1)),
            ("Signs", signs.to_owned()),
            ("At most", limits),
        ]
    }
}

impl Match {
    /// Its entries, each after its side.
    fn entries(&self) -> impl Iterator<Item = (usize, usize)> {
        self.left.iter().map(|&entry| (0, entry)).chain(self.right.iter().map(|&entry| (1, entry)))
    }
}

const SIDES: [&str; 2] = ["left", "right"];

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
