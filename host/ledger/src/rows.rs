//! Sorts the rows of the table into entries and the rest.

use crate::amounts::Amounts;
use crate::columns::Columns;
use crate::date::Written;
use crate::figure::is_number;
use crate::grid::Row;
use crate::layout::{self, Layout, could_be_heading};
use crate::source::Table;
use crate::totals::{self, Signs, Sums};
use crate::words::Cues;
use crate::{Amount, Cause, Entry, LeftOut, Options, Reason, Role, Warning, excerpt};

pub(crate) struct Sorted {
    /// Without their dates.
    pub entries: Vec<Entry>,
    pub left_out: Vec<LeftOut>,
    pub amounts: Amounts,
}

pub(crate) fn left_out(row: Row<'_>, reason: Reason, amount: Option<Amount>) -> LeftOut {
    LeftOut { line: row.line(), reason, amount, text: row.joined() }
}

/// A row, with what can be seen of it before its amount is read.
struct Seen<'a> {
    row: Row<'a>,
    has_figure: bool,
    is_dated: bool,
    is_labelled: bool,
    cues: Cues,
}

struct Sorter<'a> {
    table: &'a Table,
    layout: &'a Layout,
    columns: &'a Columns,
    date: Option<usize>,
    /// Whether nearly every entry has a date, and whether nearly every one has a label.
    are_dated: bool,
    are_labelled: bool,
    /// The number of fields that an entry should have at most.
    width: usize,
    /// The number that most have.
    usual_width: usize,
    /// The number of fields that most entries fill.
    usual_filled: usize,
}

pub(crate) fn sort(
    table: &Table,
    layout: &Layout,
    columns: &Columns,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<Sorted, Cause> {
    let date = columns.find(Role::Date);
    let mut sorter = Sorter {
        table,
        layout,
        columns,
        date,
        are_dated: false,
        are_labelled: false,
        width: 0,
        usual_width: 0,
        usual_filled: 0,
    };
    let body: Vec<Seen<'_>> =
        layout.body.clone().map(|at| sorter.look_at(table.grid.row(at))).collect();
    sorter.learn(&body);
    let is_usual = |it: &&Seen<'_>| {
        it.has_figure && (it.is_dated || !sorter.are_dated && !totals::is_named(it.cues))
    };
    let usual: Vec<Row<'_>> = body.iter().filter(is_usual).map(|it| it.row).collect();
    let amounts = Amounts::of(&usual, columns, options, warnings);
    let (first, last) = (usual.first().map(|row| row.index), usual.last().map(|row| row.index));

    let (mut entries, mut rest) = (Vec::with_capacity(usual.len()), Vec::new());
    let (mut sums, mut is_closed) = (Sums::default(), false);
    for seen in &body {
        let row = seen.row;
        let is_below = last.is_some_and(|last| row.index > last);
        is_closed |= is_below && row.follows_blank();
        if row.follows_blank() || !seen.has_figure {
            sums.mark();
        }
        let is_above = first.is_some_and(|first| row.index < first);
        if let Some(reason) = sorter.without_amount(seen, is_above, is_closed, warnings)? {
            rest.push(left_out(row, reason, None));
            continue;
        }
        sorter.check_width(seen, warnings)?;
        let is_bare =
            sorter.are_dated && !seen.is_dated || sorter.are_labelled && !seen.is_labelled;
        let signs = Signs { cues: seen.cues, is_dated: seen.is_dated, is_bare };
        let read = amounts.read(row);
        // A total need not say which side it is on.
        let amount = read.clone().ok().flatten().or_else(|| amounts.unsigned(row));
        let reason = match amount {
            Some(amount) => sums.judge(row.line(), amount, signs),
            None => (is_bare && totals::is_named(seen.cues)).then_some(Reason::Total),
        };
        is_closed |= is_below && reason.is_some();
        let is_remark = is_closed && sorter.is_remark(seen);
        match reason.filter(|_| !options.keep_totals) {
            Some(reason) => {
                if seen.is_labelled && !totals::is_named(seen.cues) {
                    let message =
                        "this is taken for a total only because it has no date and adds up";
                    warn_once(warnings, Warning::doubt(row.line(), message.to_owned()));
                }
                rest.push(left_out(row, reason, amount));
            }
            None if is_remark && reason.is_none() => {
                rest.push(left_out(row, Reason::OutsideTable, amount));
            }
            None => {
                let amount = if reason.is_some() && amount.is_some() { amount } else { read? };
                let (line, amount) = (row.line(), amount.unwrap_or_default());
                let currency = amounts.currency(row);
                entries.push(Entry { line, amount, date: None, currency, row: row.index });
            }
        }
    }
    if let Some(line) = sums.first_unproved().filter(|_| !options.keep_totals) {
        let message = "this is taken for a total, though the amounts do not add up to it";
        warnings.push(Warning::doubt(line, message.to_owned()));
    }
    for at in (0..layout.head.start).chain(layout.body.end..table.grid.len()) {
        let row = table.grid.row(at);
        let seen = sorter.look_at(row);
        let is_like_entry = seen.has_figure && seen.is_dated && !totals::is_named(seen.cues);
        if layout.rival == Some(at) || is_like_entry && layout.rival.is_none() {
            let message = "this is outside the table that is read, but may belong to its entries";
            warn_once(warnings, Warning::doubt(row.line(), message.to_owned()));
        }
        rest.push(left_out(row, Reason::OutsideTable, amounts.unsigned(row)));
    }
    Ok(Sorted { entries, left_out: rest, amounts })
}

fn warn_once(warnings: &mut Vec<Warning>, warning: Warning) {
    if warnings.iter().all(|known| known.message != warning.message) {
        warnings.push(warning);
    }
}

impl<'a> Sorter<'a> {
    fn look_at(&self, row: Row<'a>) -> Seen<'a> {
        let money = self.columns.money.columns();
        let is_label = |at: usize| !row.get(at).is_empty() && money.clone().all(|it| it != at);
        Seen {
            row,
            has_figure: money.clone().any(|at| is_number(row.get(at))),
            is_dated: self.date.is_some_and(|at| Written::scan_in_column(row.get(at)).is_some()),
            is_labelled: (0..row.len()).any(is_label),
            cues: totals::cues(row),
        }
    }

    fn learn(&mut self, body: &[Seen<'_>]) {
        let plain = || body.iter().filter(|it| it.has_figure && !totals::is_named(it.cues));
        // Rows below the last that has the trait may be closing lines, and so do not count.
        let is_usual = |has: fn(&Seen<'_>) -> bool| {
            let upto = plain().rfind(|it| has(it)).map_or(0, |it| it.row.index);
            let (with, all) = (plain().filter(|it| has(it)).count(), plain().count());
            let among = plain().filter(|it| it.row.index <= upto).count();
            with > 0 && 4 * with >= 3 * among && 3 * with >= all
        };
        (self.are_dated, self.are_labelled) =
            (is_usual(|it| it.is_dated), is_usual(|it| it.is_labelled));
        let median = |size: fn(Row<'_>) -> usize| {
            let mut sizes: Vec<usize> = plain().map(|it| size(it.row)).collect();
            sizes.sort_unstable();
            sizes.get(sizes.len().saturating_sub(1) / 2).copied()
        };
        self.usual_filled = median(|row| row.filled().count()).unwrap_or(0);
        let head = self.layout.head.clone().map(|at| self.table.grid.row(at).len()).max();
        let usual = median(|row| row.len());
        self.usual_width = usual.unwrap_or(usize::MAX);
        self.width = head.filter(|&head| head > 1).or(usual).unwrap_or(usize::MAX);
    }

    /// Whether the row is a few words such as "Overdraft limit", where the date would be.
    fn is_remark(&self, seen: &Seen<'_>) -> bool {
        let has_words = self.date.is_some_and(|at| !seen.row.get(at).is_empty());
        self.are_dated && !seen.is_dated && has_words && self.is_sparse(seen.row)
    }

    fn is_sparse(&self, row: Row<'_>) -> bool {
        row.filled().count() < self.usual_filled
    }

    /// Why the row has no amount to be read, if that is so.
    fn without_amount(
        &self,
        seen: &Seen<'_>,
        is_above: bool,
        is_closed: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Reason>, Cause> {
        let (row, money) = (seen.row, self.columns.money.columns());
        if seen.has_figure {
            return Ok(None);
        }
        if self.layout.head.clone().any(|at| layout::is_repeat(row, self.table.grid.row(at))) {
            return Ok(Some(Reason::Heading));
        }
        // In a bare list, a lone dash is zero.
        let is_long = |text: &str| text.len() > 2 || row.len() > 1;
        let is_rule = |text: &str| is_long(text) && text.chars().all(|c| "-=_*".contains(c));
        let Some(text) = money.clone().map(|at| row.get(at)).find(|text| !text.is_empty()) else {
            return self.blank(seen, is_closed, warnings).map(Some);
        };
        if row.filled().all(is_rule) {
            return Ok(Some(Reason::Heading));
        }
        let unit = crate::Currency::in_heading(text);
        let is_word = could_be_heading(text) && text.contains(char::is_alphabetic);
        if seen.is_dated || !(is_word || unit.is_some() && !text.contains(char::is_numeric)) {
            return Ok(None);
        }
        if is_above {
            let message = format!("{} is read as a heading, not an amount", excerpt(text));
            warnings.push(match unit {
                Some(_) => Warning::note(row.line(), message),
                None => Warning::doubt(row.line(), message),
            });
            return Ok(Some(Reason::Heading));
        }
        Ok((is_closed && self.is_sparse(row)).then_some(Reason::OutsideTable))
    }

    /// Why a row's amount is empty.
    fn blank(
        &self,
        seen: &Seen<'_>,
        is_closed: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Reason, Cause> {
        use crate::words::Cue;
        let row = seen.row;
        if seen.cues.has(Cue::PlainBalance) {
            return Ok(Reason::Balance);
        }
        if is_closed && !seen.is_dated {
            return Ok(Reason::OutsideTable);
        }
        let is_cut = self.columns.money.columns().all(|at| at >= row.len());
        if is_cut && seen.is_dated && row.len() > 1 && self.table.delimiter.is_some() {
            let problem = format!("the row ends after {} fields, before its amount", row.len());
            return Err(Cause::Row { line: row.line(), column: None, problem });
        }
        let is_text = |at: usize| {
            use Role::*;
            matches!(self.columns.all[at].role, Name | Description | Direction | Currency)
        };
        let is_figure = |text: &str| text.contains(['.', ',']) && is_number(text);
        let is_astray = |at: usize| (is_cut || is_text(at)) && is_figure(row.get(at));
        if (0..row.len()).any(is_astray) && !totals::is_named(seen.cues) {
            let message = "the row has no amount, but a figure in another column";
            warn_once(warnings, Warning::doubt(row.line(), message.to_owned()));
        }
        Ok(Reason::NoAmount)
    }

    /// Fields beyond the headings mean that the row was split in the wrong places.
    fn check_width(&self, seen: &Seen<'_>, warnings: &mut Vec<Warning>) -> Result<(), Cause> {
        let row = seen.row;
        let Some(delimiter) = self.table.delimiter.filter(|_| row.len() > self.width) else {
            return Ok(());
        };
        let is_split = |at: usize| {
            let digits = row.get(at + 1).bytes().take_while(u8::is_ascii_digit).count();
            row.get(at).ends_with(|c: char| c.is_ascii_digit())
                && !row.get(at).contains(',')
                && (1..=3).contains(&digits)
        };
        let is_overfull = (self.width..row.len()).any(|at| !row.get(at).is_empty());
        let is_odd = is_overfull || row.len() > self.usual_width;
        if is_odd && delimiter.to_string() == "," && self.columns.money.columns().any(is_split) {
            let problem =
                "the row has more fields than the others; a figure with a comma in it needs quotes";
            return Err(Cause::Row { line: row.line(), column: None, problem: problem.to_owned() });
        }
        if is_overfull {
            let message = "the row has more fields than the others, so its columns may be shifted";
            warn_once(warnings, Warning::doubt(row.line(), message.to_owned()));
        }
        Ok(())
    }
}
