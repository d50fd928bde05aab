//! Which column holds what, by the options, the headings and the fields.

mod money;
mod profile;

use self::profile::Profile;
use crate::figure::has_number;
use crate::grid::{Grid, Row};
use crate::layout::{Layout, is_called, is_repeat};
use crate::words::Cue;
use crate::{Cause, Column, Options, Role, Warning, excerpt};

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
        let is_entry = |&row: &Row<'_>| has_number(row) && !head().any(|head| is_repeat(row, head));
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
}
