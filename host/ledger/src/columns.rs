//! Which column holds what, by the options, the headings and the fields.

use crate::date::Written;
use crate::figure::is_number;
use crate::grid::{Grid, Row};
use crate::layout::{Layout, is_called, is_repeat};
use crate::words::{self, Cue, Cues};
use crate::{Cause, Column, Currency, Options, Role, Side, Warning, balance, excerpt};

/// Columns are judged on this many rows, spread over the table.
const SAMPLE: usize = 600;

/// Where an entry's amount stands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Money {
    One(usize),
    Two { debit: usize, credit: usize },
}

impl Money {
    pub fn columns(self) -> impl Iterator<Item = usize> + Clone {
        match self {
            Self::One(only) => [only, only].into_iter().take(1),
            Self::Two { debit, credit } => [debit, credit].into_iter().take(2),
        }
    }
}

pub(crate) struct Columns {
    pub all: Vec<Column>,
    pub money: Money,
}

impl Columns {
    pub fn find(&self, role: Role) -> Option<usize> {
        self.all.iter().position(|column| column.role == role)
    }
}

/// What a column's heading says, and how many of its sampled fields are of each kind.
struct Profile {
    heading: String,
    cues: Cues,
    filled: usize,
    numbers: usize,
    decimals: usize,
    dates: usize,
    currencies: usize,
    sides: [usize; 2],
    letters: usize,
}

impl Profile {
    fn of(heading: String, fields: &mut dyn Iterator<Item = &str>) -> Self {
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

    fn is_dates(&self) -> bool {
        self.dates > 0 && 2 * self.dates >= self.filled
    }

    fn is_numbers(&self) -> bool {
        self.numbers > 0 && 2 * self.numbers >= self.filled - self.dashes()
    }

    fn dashes(&self) -> usize {
        self.letters.min(self.sides[Side::Debit as usize])
    }

    fn names_both_sides(&self) -> bool {
        self.cues.has(Cue::Debit) && self.cues.has(Cue::Credit)
    }

    /// Whether the heading says that the numbers are something other than the entries' amounts.
    fn is_ruled_out(&self) -> bool {
        use Cue::*;
        let is_code = self.cues.has_any(&[Account, Reference, Name, Kind, Date, Currency]);
        self.cues.has_any(&[Balance, Aside])
            || is_code
                && !self.cues.has(Amount)
                && !(self.cues.side().is_some() && self.decimals > 0)
    }

    /// The side of a column of debits or credits, which may well be empty.
    fn side(&self) -> Option<Side> {
        let has_figures = self.is_numbers() || self.filled == self.dashes();
        self.cues.side().filter(|_| has_figures && !self.is_ruled_out())
    }

    fn is_amounts(&self) -> bool {
        let is_named = self.cues.has(Cue::Amount) && self.cues.side().is_none()
            || self.names_both_sides() && self.is_numbers();
        is_named && self.numbers > 0 && !self.is_dates() && !self.is_ruled_out()
    }

    fn is_directions(&self) -> bool {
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
    fn minor_role(&self) -> Role {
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

struct Chooser<'a> {
    grid: &'a Grid,
    layout: &'a Layout,
    sample: Vec<Row<'a>>,
    profiles: Vec<Profile>,
}

pub(crate) fn choose(
    grid: &Grid,
    layout: &Layout,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<Columns, Cause> {
    let chooser = Chooser::new(grid, layout);
    let named = |name: &Option<String>| name.as_deref().map(|name| chooser.named(name)).transpose();
    let mut roles: Vec<Role> = chooser.profiles.iter().map(Profile::minor_role).collect();
    let money = match (named(&options.amount)?, named(&options.debit)?, named(&options.credit)?) {
        (None, None, None) => chooser.money(&mut roles, warnings)?,
        (Some(only), None, None) => Money::One(only),
        (None, Some(debit), Some(credit)) if debit != credit => Money::Two { debit, credit },
        _ => {
            let rule = "name one column of amounts, or one of debits and another of credits";
            return Err(Cause::BadOption(rule.to_owned()));
        }
    };
    let first = money.columns().next().unwrap_or(0);
    let nearest = |fits: &dyn Fn(&Profile) -> bool| {
        let found = chooser.such(fits).into_iter().filter(|&at| money.columns().all(|it| it != at));
        // Marks follow their amount more often than they lead it.
        found.min_by_key(|&at| (2 * at).abs_diff(2 * first + 1) + usize::from(at < first))
    };
    // A mark that follows the balance is the balance's.
    let marks_balance = |&at: &usize| {
        at > first + 1 && roles[at - 1] == Role::Balance && !chooser.profiles[at].names_both_sides()
    };
    let is_off = options.direction.as_deref() == Some("none");
    let direction = match (if is_off { None } else { named(&options.direction)? }, money) {
        _ if is_off => None,
        (None, Money::One(only)) if chooser.profiles[only].cues.side().is_none() => {
            nearest(&Profile::is_directions).filter(|at| !marks_balance(at))
        }
        (Some(_), Money::Two { .. }) => {
            let rule = "columns of debits and credits take no column for the direction";
            return Err(Cause::BadOption(rule.to_owned()));
        }
        (given, _) => given,
    };
    let currency = nearest(&|it| {
        let is_known = it.currencies == it.filled && it.cues.is_empty()
            || it.cues.has(Cue::Currency) && 2 * it.currencies >= it.filled;
        it.currencies > 0 && is_known && !it.cues.has(Cue::Aside)
    });
    let dates = chooser.such(&Profile::is_dates).into_iter().min_by_key(|&at| {
        let it = &chooser.profiles[at];
        let is_sparse = 2 * it.dates < chooser.sample.len();
        (is_sparse, it.cues.has(Cue::LaterDate), !it.cues.has(Cue::Date))
    });
    let mut assign =
        |column: Option<usize>, role: Role| column.into_iter().for_each(|at| roles[at] = role);
    assign(currency, Role::Currency);
    assign(named(&options.date)?.or(dates), Role::Date);
    assign(direction, Role::Direction);
    for (name, role) in [
        (&options.reference, Role::Reference),
        (&options.name, Role::Name),
        (&options.description, Role::Description),
    ] {
        if let Some(at) = named(name)? {
            roles.iter_mut().filter(|other| **other == role).for_each(|other| *other = Role::Other);
            roles[at] = role;
        }
    }
    match money {
        Money::One(only) => roles[only] = Role::Amount,
        Money::Two { debit, credit } => (roles[debit], roles[credit]) = (Role::Debit, Role::Credit),
    }
    let unread = chooser.such(&|it| it.cues.has(Cue::Date) && it.filled > 0 && it.decimals == 0);
    if let Some(&at) =
        unread.first().filter(|_| !options.ignore_dates && !roles.contains(&Role::Date))
    {
        let message = format!("column {} has no dates that can be read", chooser.describe(&[at]));
        warnings.push(Warning::note(None, message));
    }
    let all = chooser.profiles.into_iter().zip(roles);
    Ok(Columns { all: all.map(|(it, role)| Column { heading: it.heading, role }).collect(), money })
}

/// The column that an option names, by its heading or its number.
pub(crate) fn named(headings: &[&str], wanted: &str) -> Result<usize, Vec<usize>> {
    let name = wanted.trim().to_lowercase();
    if let Ok(number) = name.parse::<usize>()
        && (1..=headings.len()).contains(&number)
    {
        return Ok(number - 1);
    }
    let found: Vec<usize> =
        (0..headings.len()).filter(|&at| is_called(headings[at], &name)).collect();
    if let [only] = found[..] { Ok(only) } else { Err(found) }
}

/// Why `wanted` names no single column, given those that it does name.
pub(crate) fn not_named(headings: &[&str], wanted: &str, found: &[usize]) -> Cause {
    let (wanted, all) = (excerpt(wanted), Vec::from_iter(0..headings.len()));
    Cause::BadOption(if found.is_empty() {
        format!("there is no column {wanted}; the columns are {}", describe(headings, &all))
    } else {
        let found = describe(headings, found);
        format!("several columns have the heading {wanted}; give a number instead: {found}")
    })
}

fn describe(headings: &[&str], columns: &[usize]) -> String {
    let name = |&at: &usize| format!("{} ({})", at + 1, excerpt(headings[at]));
    columns.iter().take(30).map(name).collect::<Vec<_>>().join(", ")
}

impl<'a> Chooser<'a> {
    fn new(grid: &'a Grid, layout: &'a Layout) -> Self {
        let head = || layout.head.clone().map(|at| grid.row(at));
        let rows = layout.body.clone().step_by(layout.body.len().div_ceil(SAMPLE).max(1));
        let is_entry = |&row: &Row<'_>| {
            row.filled().any(is_number) && !head().any(|head| is_repeat(row, head))
        };
        let sample: Vec<Row<'_>> = rows.map(|at| grid.row(at)).filter(is_entry).collect();
        let width =
            layout.body.clone().chain(layout.head.clone()).map(|at| grid.row(at).len()).max();
        let profile = |at: usize| {
            let heading = head().map(|row| row.get(at)).rfind(|text| !text.is_empty());
            let heading = heading.unwrap_or_default().split_whitespace().collect::<Vec<_>>();
            Profile::of(heading.join(" "), &mut sample.iter().map(|row| row.get(at)))
        };
        Self { grid, layout, profiles: (0..width.unwrap_or(0)).map(profile).collect(), sample }
    }

    fn such(&self, fits: &dyn Fn(&Profile) -> bool) -> Vec<usize> {
        (0..self.profiles.len()).filter(|&at| fits(&self.profiles[at])).collect()
    }

    /// The headings, or else the first row, to tell the columns by.
    fn names(&self) -> Vec<&str> {
        let first = self.sample.first().filter(|_| self.layout.head.is_empty());
        let name = |at: usize| first.map_or(&*self.profiles[at].heading, |row| row.get(at));
        (0..self.profiles.len()).map(name).collect()
    }

    fn describe(&self, columns: &[usize]) -> String {
        describe(&self.names(), columns)
    }

    fn named(&self, wanted: &str) -> Result<usize, Cause> {
        let names = self.names();
        named(&names, wanted).map_err(|found| not_named(&names, wanted, &found))
    }

    fn money(&self, roles: &mut [Role], warnings: &mut Vec<Warning>) -> Result<Money, Cause> {
        let several = |columns: &[usize]| {
            let columns = self.describe(columns);
            Cause::Ambiguous(format!(
                "several columns hold numbers; choose with --column: {columns}"
            ))
        };
        let of_side = |side| self.such(&|it| it.side() == Some(side));
        let (debits, credits) = (of_side(Side::Debit), of_side(Side::Credit));
        let amounts = self.such(&Profile::is_amounts);
        if let (&[debit], &[credit]) = (&debits[..], &credits[..]) {
            // Beside an amount, "Debit" and "Credit" may be accounts, or what was paid of it.
            let is_repeated = |&at: &usize| self.repeats(at, [debit, credit]);
            if amounts.is_empty() || amounts.iter().any(is_repeated) {
                return Ok(Money::Two { debit, credit });
            }
        }
        let most = self.profiles.iter().map(|it| it.numbers).max().unwrap_or(0);
        // A label that happens to be a number does not make its column a candidate.
        let numeric = self.such(&|it| it.is_numbers() || it.numbers == most && most > 0);
        let mut open = numeric.clone();
        open.retain(|&at| !self.profiles[at].is_ruled_out());
        let mut guess = |only: usize, others: &[usize]| {
            let others: Vec<usize> = others.iter().copied().filter(|&at| at != only).collect();
            if !others.is_empty() {
                let (only, others) = (self.describe(&[only]), self.describe(&others));
                let message = format!(
                    "the amounts are taken from column {only}, not {others}; --column chooses"
                );
                warnings.push(Warning::doubt(None, message));
            }
            Ok(Money::One(only))
        };
        let with_decimals = |columns: &[usize]| -> Vec<usize> {
            columns.iter().copied().filter(|&at| self.profiles[at].decimals > 0).collect()
        };
        match amounts[..] {
            [only] if self.profiles[only].decimals == 0 => return guess(only, &open),
            [only] => return guess(only, &with_decimals(&open)),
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
            (&[only], _) => guess(only, &open),
            (_, []) => Err(Cause::NoAmounts(String::new())),
            ([], &[only]) if self.profiles[only].cues.has_any(&[Cue::Balance, Cue::Aside]) => {
                Ok(Money::One(only))
            }
            ([], &[only]) => guess(only, &self.such(&|it| it.filled > 0)),
            ([], _) => match with_decimals(&numeric)[..] {
                [only] => guess(only, &numeric),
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
