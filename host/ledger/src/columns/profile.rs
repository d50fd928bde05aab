//! What one column seems to hold.

use crate::date::Written;
use crate::figure::is_number;
use crate::words::{self, Cue, Cues};
use crate::{Currency, Role, Side};

/// What a column's heading says, and how many of its sampled fields are of each kind.
pub(super) struct Profile {
    pub heading: String,
    pub cues: Cues,
    pub filled: usize,
    pub numbers: usize,
    pub decimals: usize,
    pub dates: usize,
    pub currencies: usize,
    /// The fields that name the debit side, and the credit side.
    sides: [usize; 2],
    /// Those of them that are one letter or sign.
    letters: usize,
}

impl Profile {
    pub fn of(heading: String, fields: &mut dyn Iterator<Item = &str>) -> Self {
        let cues = words::of_heading(&heading);
        let is_date_heading =
            cues.has(Cue::Date) && !cues.has_any(&[Cue::Amount, Cue::Balance, Cue::Aside]);
        let scan = if is_date_heading { Written::scan_in_column } else { Written::scan };
        let (mut filled, mut numbers, mut decimals, mut dates) = (0, 0, 0, 0);
        let (mut currencies, mut sides, mut letters) = (0, [0; 2], 0);
        for field in fields.filter(|field| !field.is_empty()) {
            let is_date = scan(field).is_some();
            let is_number = !is_date && is_number(field);
            let side = words::side(field);
            // A dash stands in for a figure that the row does not have.
            filled += usize::from(field.contains(char::is_alphanumeric) || side.is_some());
            dates += usize::from(is_date);
            numbers += usize::from(is_number);
            decimals += usize::from(is_number && field.contains(['.', ',']));
            currencies += usize::from(Currency::named(field).is_some());
            side.into_iter().for_each(|side| sides[side as usize] += 1);
            letters += usize::from(side.is_some() && field.chars().count() == 1);
        }
        Self { heading, cues, filled, numbers, decimals, dates, currencies, sides, letters }
    }

    pub fn is_dates(&self) -> bool {
        self.dates > 0 && 2 * self.dates >= self.filled
    }

    pub fn is_numbers(&self) -> bool {
        self.numbers > 0 && 2 * self.numbers >= self.filled - self.dashes()
    }

    fn dashes(&self) -> usize {
        self.letters.min(self.sides[Side::Debit as usize])
    }

    pub fn names_both_sides(&self) -> bool {
        self.cues.has(Cue::Debit) && self.cues.has(Cue::Credit)
    }

    /// Whether the heading says that the numbers are something other than the entries' amounts.
    pub fn is_ruled_out(&self) -> bool {
        use Cue::*;
        let is_code = self.cues.has_any(&[Account, Reference, Name, Kind, Date, Currency]);
        self.cues.has_any(&[Balance, Aside])
            || is_code
                && !self.cues.has(Amount)
                && !(self.cues.side().is_some() && self.decimals > 0)
    }

    /// The side of a column of debits or credits, which may well be empty.
    pub fn side(&self) -> Option<Side> {
        let has_figures = self.is_numbers() || self.filled == self.dashes();
        self.cues.side().filter(|_| has_figures && !self.is_ruled_out())
    }

    pub fn is_amounts(&self) -> bool {
        let is_named = self.cues.has(Cue::Amount) && self.cues.side().is_none()
            || self.names_both_sides() && self.is_numbers();
        is_named && self.numbers > 0 && !self.is_dates() && !self.is_ruled_out()
    }

    pub fn is_directions(&self) -> bool {
        let named: usize = self.sides.iter().sum();
        if self.names_both_sides() || self.cues.has(Cue::Direction) {
            return self.numbers == 0 && (named > 0 || self.filled > 0 && self.names_both_sides());
        }
        // Under any other heading, a lone letter or dash may mean anything.
        let is_telling = self.sides.iter().all(|&count| count > 0) || self.letters == 0;
        named > 0
            && named == self.filled
            && is_telling
            && !self.cues.has_any(&[Cue::Name, Cue::Description, Cue::Balance, Cue::Account])
    }

    /// The role of a column that has no part in the amount or the date.
    pub fn minor_role(&self) -> Role {
        let has = |cue| self.cues.has(cue);
        if self.is_dates() {
            Role::OtherDate
        } else if has(Cue::Balance) && self.is_numbers() {
            Role::Balance
        } else if self.filled == 0 || self.cues.has_any(&[Cue::Kind, Cue::Currency, Cue::Aside]) {
            Role::Other
        } else if has(Cue::Name) && !has(Cue::Reference) && !self.is_numbers() {
            Role::Name
        } else if has(Cue::Account) || self.is_numbers() && self.decimals > 0 {
            Role::Other
        } else if has(Cue::Description) {
            Role::Description
        } else if has(Cue::Reference) || self.is_numbers() && self.cues.is_empty() {
            Role::Reference
        } else if self.is_numbers() {
            Role::Other
        } else {
            Role::Description
        }
    }
}
