//! The arithmetic of a sum, set out as a person would add it up.

use hopsum_audit::{Direction, Position, Status, Sum};

use crate::view::TableView;

/// A sum with more parts than this shows its first and last ones.
const MAX_PARTS_SHOWN: usize = 24;

pub(crate) struct Line<At = Position> {
    pub role: Role,
    pub operator: &'static str,
    pub amount: String,
    pub label: String,
    pub cell: Option<At>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Part,
    /// What the parts add up to.
    Result,
    /// The printed total and the difference, where that is not the result.
    Comparison,
}

impl TableView<'_> {
    /// The lines of a sum. The `suspect` is never among the parts left out of a long one.
    pub fn working(&self, sum: &Sum, suspect: Option<Position>) -> Vec<Line> {
        let line =
            |role, operator, amount, label, cell| Line { role, operator, amount, label, cell };
        let ends = MAX_PARTS_SHOWN / 4;
        let is_shown = |index: usize| {
            sum.parts.len() <= MAX_PARTS_SHOWN
                || !(ends..sum.parts.len() - ends).contains(&index)
                || Some(sum.parts[index].cell) == suspect
        };
        let shared = self.shared_heading(sum);
        let name = |at| {
            let name = self.name_within(at, sum.direction);
            name.strip_prefix(&shared).unwrap_or(&name).to_owned()
        };
        let (mut lines, mut next) = (Vec::new(), 0);
        for (index, part) in sum.parts.iter().enumerate().filter(|&(index, _)| is_shown(index)) {
            if index > next {
                let label = format!("{} more", index - next);
                lines.push(line(Role::Part, "", "…".to_owned(), label, None));
            }
            next = index + 1;
            let operator = match (part.sign, index) {
                (..0, _) => "-",
                (_, 0) => "",
                _ => "+",
            };
            let label = name(part.cell);
            lines.push(line(Role::Part, operator, self.amount(part.value), label, Some(part.cell)));
        }
        let (printed, total) = (self.amount(sum.value), name(sum.total));
        if sum.status == Status::Exact {
            lines.push(line(Role::Result, "=", printed, total, Some(sum.total)));
            return lines;
        }
        let (computed, difference) = (self.amount(sum.computed()), self.amount(sum.difference));
        let verdict = if sum.status == Status::Rounding { "Rounding" } else { "Difference" };
        // Of two figures that should be equal or cancel, each is shown as it is printed.
        let total = if let [only] = &mut lines[..] {
            only.operator = "";
            total
        } else {
            lines.push(line(Role::Result, "=", computed, "Sum of the parts".to_owned(), None));
            format!("{total}, as printed")
        };
        lines.extend([
            line(Role::Comparison, "", printed, total, Some(sum.total)),
            line(Role::Comparison, "", difference, verdict.to_owned(), None),
        ]);
        lines
    }

    /// The heading over all the columns of a sum across, which tells none of them apart.
    fn shared_heading(&self, sum: &Sum) -> String {
        let ends = [sum.parts.first(), sum.parts.last()].into_iter().flatten();
        let over = |row, at: Position| self.table.covering(row, at.column);
        let is_shared = |&row: &usize| {
            let heading = over(row, sum.total);
            heading.span > 1 && ends.clone().all(|part| std::ptr::eq(over(row, part.cell), heading))
        };
        let rows = (0..sum.total.row).take_while(|_| sum.direction == Direction::Across);
        rows.take_while(is_shared).map(|row| format!("{} ", over(row, sum.total).text)).collect()
    }

    /// The sum on one line: `1,200 + (-50) - 30 = 1,120`.
    pub fn equation(&self, sum: &Sum) -> String {
        if let [only] = sum.parts[..] {
            let (printed, other) =
                (self.amount(sum.value), self.name_within(only.cell, sum.direction));
            return match sum.status {
                Status::Exact if only.sign < 0 => format!("{printed}, which cancels {other}"),
                Status::Exact => format!("{printed}, equal to {other}"),
                _ => format!("{printed}, against {} for {other}", self.amount(only.value)),
            };
        }
        let mut words = Vec::new();
        for line in self.working(sum, None).into_iter().filter(|l| l.role != Role::Comparison) {
            let follows_sign = line.role == Role::Part && !line.operator.is_empty();
            words.extend((!line.operator.is_empty()).then(|| line.operator.to_owned()));
            words.push(match line.amount {
                amount if follows_sign && amount.starts_with('-') => format!("({amount})"),
                amount => amount,
            });
        }
        let equation = words.join(" ");
        match sum.status {
            Status::Exact => equation,
            _ => format!("{equation}, printed as {}", self.amount(sum.value)),
        }
    }
}
