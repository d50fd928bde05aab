//! Days of the calendar, and their spellings.

use std::fmt;
use std::str::FromStr;

use crate::{OptionError, words};

/// A day. It displays as `2026-04-02`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

/// The order in which a date gives its parts. It parses from `dmy`, `mdy` or `ymd`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `31/12/26`
    DayFirst,
    /// `12/31/26`
    MonthFirst,
    /// `26/12/31`
    YearFirst,
}

/// The day that spreadsheets count from.
const SERIAL_ZERO: i32 = -25_569;
/// The years from 1954 to 2119, as spreadsheets number their days.
const SERIALS: std::ops::Range<u32> = 20_000..80_000;

impl Date {
    /// The day, if the calendar has it and it lies in the years 1900 to 2999.
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let is_real = (1900..3000).contains(&year)
            && (1..=12).contains(&month)
            && (1..=days_in(year, month)).contains(&day);
        is_real.then_some(Self { year: year as u16, month: month as u8, day: day as u8 })
    }

    /// The year, the month and the day of the month.
    pub fn parts(self) -> (u32, u32, u32) {
        (self.year.into(), self.month.into(), self.day.into())
    }

    /// The number of days since 1 January 1970.
    pub fn days(self) -> i32 {
        let (year, month, day) = self.parts();
        let leap_days = |year: u32| year / 4 - year / 100 + year / 400;
        let in_year: u32 = (1..month).map(|earlier| days_in(year, earlier)).sum();
        (365 * year + leap_days(year - 1) + in_year + day) as i32 - 719_528
    }

    fn of_serial(serial: u32) -> Option<Self> {
        let days = SERIAL_ZERO + i32::try_from(serial).ok()?;
        let latest = 1901 + serial / 365;
        let months = (0..=latest).rev().take(4).flat_map(|y| (1..=12).rev().map(move |m| (y, m)));
        let first = months.filter_map(|(y, m)| Self::new(y, m, 1)).find(|it| it.days() <= days)?;
        Some(Self { day: (1 + days - first.days()) as u8, ..first })
    }
}

fn days_in(year: u32, month: u32) -> u32 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl DateOrder {
    /// The commonest first.
    pub(crate) const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
}

impl FromStr for DateOrder {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name.to_ascii_lowercase().as_str() {
            "dmy" | "day-first" => Ok(Self::DayFirst),
            "mdy" | "month-first" => Ok(Self::MonthFirst),
            "ymd" | "year-first" => Ok(Self::YearFirst),
            _ => Err(OptionError(format!("{name:?} is not dmy, mdy or ymd"))),
        }
    }
}

/// A date as it is written, before its column's order is known.
#[derive(Clone, Copy)]
pub(crate) enum Written {
    Certain(Date),
    /// The parts as they stand. A year has two digits, or four if it is last.
    Open([u32; 3]),
}

impl Written {
    /// A text that is a date on its face, with or without a weekday and a time.
    pub fn scan(text: &str) -> Option<Self> {
        Self::padded(text).or_else(|| Self::spelt_out(text))
    }

    /// `2026-03-14` or `14/03/2026`, which most files have in every row.
    fn padded(text: &str) -> Option<Self> {
        let number = |digits: &[u8]| {
            let digit = |byte: &u8| byte.is_ascii_digit().then(|| u32::from(byte - b'0'));
            digits.iter().try_fold(0, |number, byte| Some(10 * number + digit(byte)?))
        };
        match text.as_bytes() {
            all @ [_, _, _, _, b'-', _, _, b'-', _, _] => {
                Self::certain(number(&all[..4])?, number(&all[5..7])?, number(&all[8..])?)
            }
            all @ [_, _, b'.' | b'/', _, _, b'.' | b'/', _, _, _, _] => {
                Self::open([number(&all[..2])?, number(&all[3..5])?, number(&all[6..])?])
            }
            _ => None,
        }
    }

    fn spelt_out(text: &str) -> Option<Self> {
        if !(6..=48).contains(&text.len()) || text.bytes().filter(u8::is_ascii_digit).count() < 3 {
            return None;
        }
        let (mut numbers, mut month) = (Vec::with_capacity(3), None);
        let mut rest = text;
        while numbers.len() + usize::from(month.is_some()) < 3 {
            let start = rest.find(char::is_alphanumeric)?;
            // "1,234.56" and "-12 345 67" are no dates.
            if month.is_none() && rest[..start].contains(['(', ':', '+', '$']) {
                return None;
            }
            let (gap, from) = rest.split_at(start);
            let is_digit = from.starts_with(|c: char| c.is_ascii_digit());
            let continues = |c: char| if is_digit { c.is_ascii_digit() } else { c.is_alphabetic() };
            let (token, after) = from.split_at(from.find(|c| !continues(c)).unwrap_or(from.len()));
            if is_digit {
                let is_parted = !gap.contains([',', '\'', '’']);
                if token.len() > 4 || !(month.is_some() || numbers.is_empty() || is_parted) {
                    return None;
                }
                numbers.push((token.parse::<u32>().ok()?, token.len()));
            } else if let Some(named) = words::month(token) {
                // "mar." may have been Tuesday.
                month = Some((named, numbers.len()));
            } else if !words::is_date_filler(token) {
                return None;
            }
            rest = after;
        }
        if !is_time(rest) || text.starts_with('-') {
            return None;
        }
        match (month, &numbers[..]) {
            (Some((month, _)), &[(year, 4), (day, ..=2)]) => Self::certain(year, month, day),
            (Some((month, _)), &[(day, ..=2), (year, 2 | 4)]) => Self::certain(year, month, day),
            (None, &[(year, 4), (month, ..=2), (day, ..=2)]) => Self::certain(year, month, day),
            (None, &[(a, ..=2), (b, ..=2), (c, 2 | 4)]) => Self::open([a, b, c]),
            _ => None,
        }
    }

    /// Like [`scan`](Self::scan) in a column of dates, where bare digits are dates too: `20260402`,
    /// `02042026`, `020426` or a spreadsheet's `46114`.
    pub fn scan_in_column(text: &str) -> Option<Self> {
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let Some(number) = digits.get(..8).unwrap_or(digits).parse::<u32>().ok() else {
            return Self::scan(text);
        };
        match digits.len() {
            8 | 12 | 14 if is_time(rest) => {
                Self::certain(number / 10_000, number / 100 % 100, number % 100).or(Self::open([
                    number / 1_000_000,
                    number / 10_000 % 100,
                    number % 10_000,
                ]))
            }
            6 if rest.is_empty() => Self::open([number / 10_000, number / 100 % 100, number % 100]),
            5 if SERIALS.contains(&number) => Date::of_serial(number).map(Self::Certain),
            _ => Self::scan(text),
        }
    }

    fn certain(year: u32, month: u32, day: u32) -> Option<Self> {
        Date::new(with_century(year), month, day).map(Self::Certain)
    }

    fn open(parts: [u32; 3]) -> Option<Self> {
        let open = Self::Open(parts);
        DateOrder::ALL.iter().any(|&order| open.read(order).is_some()).then_some(open)
    }

    pub fn read(self, order: DateOrder) -> Option<Date> {
        let ((Self::Open([day, month, year]), DateOrder::DayFirst)
        | (Self::Open([month, day, year]), DateOrder::MonthFirst)
        | (Self::Open([year, month, day]), DateOrder::YearFirst)) = (self, order)
        else {
            return if let Self::Certain(date) = self { Some(date) } else { None };
        };
        Date::new(with_century(year), month, day)
    }
}

fn with_century(year: u32) -> u32 {
    match year {
        0..70 => 2000 + year,
        70..100 => 1900 + year,
        _ => year,
    }
}

/// Whether what follows a date is at most a time of day, or the mark that ends a date.
fn is_time(rest: &str) -> bool {
    let time = rest.trim_start_matches(|c: char| !c.is_ascii_digit());
    let between = &rest[..rest.len() - time.len()];
    let clock = time.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_clock = clock.starts_with([':', 'h']) || between.contains(' ') && clock.starts_with('.');
    between.chars().filter(|c| c.is_alphabetic()).count() <= 2 && (time.is_empty() || is_clock)
}
