//! Finds the amounts where no option names them.

use super::profile::Profile;
use super::{Chooser, Money, SAMPLE};
use crate::figure::is_number;
use crate::grid::Row;
use crate::words::Cue;
use crate::{Cause, Role, Side, Warning, balance};

impl Chooser<'_> {
    pub(super) fn money(
        &self,
        roles: &mut [Role],
        warnings: &mut Vec<Warning>,
    ) -> Result<Money, Cause> {
        let several = |columns: &[usize]| {
            let columns = self.describe(columns);
            Cause::Ambiguous(format!(
                "several columns hold numbers; choose with --column: {columns}"
            ))
        };
        let of_side = |side| self.such(&|it| it.side() == Some(side));
        let (debits, credits) = (of_side(Side::Debit), of_side(Side::Credit));
        let amounts = self.such(&Profile::is_amounts);
        let most = self.profiles.iter().map(|it| it.numbers).max().unwrap_or(0);
        // A label that happens to be a number does not make its column a candidate.
        let numeric = self.such(&|it| it.is_numbers() || it.numbers == most && most > 0);
        let mut open = numeric.clone();
        open.retain(|&at| !self.profiles[at].is_ruled_out());
        let mut choose = |money: Money, others: &[usize]| {
            let chosen: Vec<usize> = money.columns().collect();
            // A few whole numbers among amounts with cents are cheque numbers or the like.
            let is_rival = |at: &usize| {
                let it = &self.profiles[*at];
                !chosen.contains(at) && (it.decimals > 0 || 2 * it.filled > self.sample.len())
            };
            let others: Vec<usize> = others.iter().copied().filter(is_rival).collect();
            if !others.is_empty() {
                let (chosen, others) = (self.describe(&chosen), self.describe(&others));
                let message = format!(
                    "the amounts are taken from column {chosen}, not {others}; --column chooses"
                );
                warnings.push(Warning::doubt(None, message));
            }
            Ok(money)
        };
        let with_decimals = |columns: &[usize]| -> Vec<usize> {
            columns.iter().copied().filter(|&at| self.profiles[at].decimals > 0).collect()
        };
        if let (&[debit], &[credit]) = (&debits[..], &credits[..]) {
            let pair = Money::Two { debit, credit };
            // Beside an amount, "Debit" and "Credit" may be accounts, or what was paid of it.
            if amounts.iter().any(|&at| self.repeats(at, [debit, credit])) {
                return Ok(pair);
            }
            if amounts.iter().all(|&at| 3 * self.profiles[at].numbers < 2 * self.sample.len()) {
                return choose(pair, &with_decimals(&open));
            }
        }
        match amounts[..] {
            [only] if self.profiles[only].decimals == 0 => return choose(Money::One(only), &open),
            [only] => return choose(Money::One(only), &with_decimals(&open)),
            [] => {}
            _ => return Err(several(&amounts)),
        }
        // Amounts that cannot be read must be named as such, whatever other column holds numbers.
        let is_unread = |it: &Profile| {
            it.cues.has(Cue::Amount)
                && !it.cues.has_any(&[Cue::Kind, Cue::Currency])
                && !it.is_ruled_out()
                && it.filled > 0
                && !it.is_dates()
                && !it.is_numbers()
        };
        if let (&[unread], true) = (&self.such(&is_unread)[..], self.layout.is_known) {
            return Ok(Money::One(unread));
        }
        let is_dated = self.profiles.iter().any(Profile::is_dates);
        let figures = with_decimals(&open);
        let likely = if is_dated && !figures.is_empty() { figures } else { open.clone() };
        if let Some((money, running)) = self.by_arithmetic(&likely, is_dated) {
            running.into_iter().for_each(|at| roles[at] = Role::Balance);
            return Ok(money);
        }
        match (&likely[..], &numeric[..]) {
            (&[only], _) => choose(Money::One(only), &open),
            (_, []) => Err(Cause::NoAmounts(String::new())),
            ([], &[only]) if self.profiles[only].cues.has_any(&[Cue::Balance, Cue::Aside]) => {
                Ok(Money::One(only))
            }
            ([], &[only]) => choose(Money::One(only), &self.such(&|it| it.filled > 0)),
            ([], _) => match with_decimals(&numeric)[..] {
                [only] => choose(Money::One(only), &numeric),
                _ => Err(several(&numeric)),
            },
            _ => Err(several(&likely)),
        }
    }

    /// Tells the amounts among unknown columns by a running balance, which it also gives, or as
    /// two columns of which each row fills one.
    fn by_arithmetic(&self, likely: &[usize], is_dated: bool) -> Option<(Money, Option<usize>)> {
        let pair = |a: usize, b: usize| {
            let has_side = self.profiles[a].side().or(self.profiles[b].side()).is_some();
            let is_turned = self.profiles[a].side() == Some(Side::Credit);
            let (debit, credit) = if is_turned { (b, a) } else { (a, b) };
            ((is_dated || has_side) && self.rows_with_both(a, b) == 0)
                .then_some(Money::Two { debit, credit })
        };
        let rows = || self.layout.body.clone().take(SAMPLE).map(|at| self.grid.row(at));
        let explains = |money: Money, running: usize| {
            balance::runs_with(&mut rows(), money, running).then_some((money, Some(running)))
        };
        match *likely {
            [a, b] => (explains(Money::One(a), b).or_else(|| explains(Money::One(b), a)))
                .or_else(|| Some((pair(a, b)?, None))),
            [a, b, running] => {
                pair(a, b)?;
                explains(Money::Two { debit: a, credit: b }, running)
                    .or_else(|| explains(Money::Two { debit: b, credit: a }, running))
            }
            _ => None,
        }
    }

    /// Whether most fields of a column have the digits of one of the pair beside them.
    fn repeats(&self, column: usize, pair: [usize; 2]) -> bool {
        let digits = |text: &str| {
            text.chars()
                .filter(char::is_ascii_digit)
                .collect::<String>()
                .trim_matches('0')
                .to_owned()
        };
        let agrees =
            |row: &&Row<'_>| pair.iter().any(|&at| digits(row.get(at)) == digits(row.get(column)));
        5 * self.sample.iter().filter(agrees).count() > 4 * self.sample.len()
    }

    fn rows_with_both(&self, a: usize, b: usize) -> usize {
        let counts =
            |text: &str| is_number(text) && text.contains(|c: char| c.is_numeric() && c != '0');
        self.sample.iter().filter(|row| counts(row.get(a)) && counts(row.get(b))).count()
    }
}
