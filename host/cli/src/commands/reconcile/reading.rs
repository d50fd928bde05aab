//! The options for reading the two lists. Most come twice, as `--left-date` and `--right-date`.

use std::str::FromStr;

use clap::{Arg, ArgAction, ArgMatches, Command};
use hopsum_ledger::{Currency, DateOrder, Delimiter, Encoding, Filter, NumberFormat, Options};

const SIDES: [(&str, &str); 2] = [("left", "Left list"), ("right", "Right list")];

const COLUMNS: [(&str, &str); 8] = [
    ("amount", "The column of amounts"),
    ("debit", "The column of debits"),
    ("credit", "The column of credits"),
    ("direction", "The column that says debit or credit"),
    ("date", "The column of dates"),
    ("reference", "The column of references"),
    ("name", "The column that names the other party"),
    ("description", "The column of free text"),
];

/// How to read the left list, and the right one.
pub struct Reading(pub [Options; 2]);

impl clap::Args for Reading {
    fn augment_args(mut command: Command) -> Command {
        let option = |name: String, value: &'static str, help: &'static str| {
            // clap keeps names for as long as the program runs.
            let name: &str = name.leak();
            Arg::new(name).long(name).value_name(value).help(help)
        };
        let currency =
            option("currency".to_owned(), "CODE", "Take only the lines in this currency");
        let keep_totals = Arg::new("keep-totals").long("keep-totals").action(ArgAction::SetTrue);
        let for_both = [
            currency.value_parser(Currency::from_str),
            keep_totals.help("Take total and balance rows as lines to match"),
        ];
        command = command.args(for_both.map(|it| it.help_heading("Both lists")));
        for (side, heading) in SIDES {
            let option = |name: &str, value, help| {
                option(format!("{side}-{name}"), value, help).help_heading(heading)
            };
            command =
                command.args(COLUMNS.map(|(name, help)| option(name, "COLUMN", help))).args([
                    option("sheet", "NAME", "The worksheet"),
                    option("where", "FILTER", "Take only the rows that pass, as in Status=open")
                        .value_parser(Filter::from_str)
                        .action(ArgAction::Append),
                    option(
                        "date-order",
                        "ORDER",
                        "The order of day, month and year: dmy, mdy or ymd",
                    )
                    .value_parser(DateOrder::from_str),
                    option(
                        "number-format",
                        "FORMAT",
                        "How amounts are written: 1,234.56 or 1.234,56",
                    )
                    .value_parser(NumberFormat::from_str),
                    option("delimiter", "NAME", "Between fields: comma, semicolon, tab or pipe")
                        .value_parser(Delimiter::from_str),
                    option("encoding", "NAME", "The encoding of a text file, such as windows-1252")
                        .value_parser(Encoding::from_str),
                ]);
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Reading {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(SIDES.map(|(side, _)| {
            let (id, mut options) = (|name: &str| format!("{side}-{name}"), Options::default());
            let text = |name: &str| matches.get_one::<String>(&id(name)).cloned();
            options.amount = text("amount");
            options.debit = text("debit");
            options.credit = text("credit");
            options.direction = text("direction");
            options.date = text("date");
            options.reference = text("reference");
            options.name = text("name");
            options.description = text("description");
            options.sheet = text("sheet");
            options.filters =
                matches.get_many(&id("where")).into_iter().flatten().cloned().collect();
            options.date_order = matches.get_one(&id("date-order")).copied();
            options.number_format = matches.get_one(&id("number-format")).copied();
            options.delimiter = matches.get_one(&id("delimiter")).copied();
            options.encoding = matches.get_one(&id("encoding")).copied();
            options.currency = matches.get_one("currency").copied();
            options.keep_totals = matches.get_flag("keep-totals");
            options
        })))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}
