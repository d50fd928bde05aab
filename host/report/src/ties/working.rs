//! The arithmetic of a tie, set out as a person would check it.

use hopsum_audit::{Relation, Spot, Status, Tie, TieKind, TiedFigure};
use hopsum_tables::Amount;

use super::Printing;
use crate::document::DocumentView;
use crate::working::{Line, Role};

#[derive(Clone, Copy)]
pub(crate) struct TieView<'a> {
    /// Among the document's ties.
    pub index: usize,
    pub tie: &'a Tie,
    document: &'a DocumentView<'a>,
}

impl DocumentView<'_> {
    pub fn tie(&self, index: usize) -> TieView<'_> {
        TieView { index, tie: &self.ties[index], document: self }
    }

    pub fn all_ties(&self) -> impl Iterator<Item = TieView<'_>> + Clone {
        (0..self.ties.len()).map(|index| self.tie(index))
    }
}

/// The figure that is checked, less what the others make it.
pub(crate) fn difference(tie: &Tie) -> Amount {
    tie.figures[0].value.checked_add(-tie.expected).unwrap_or_default()
}

impl<'a> TieView<'a> {
    pub fn figure(self, nth: usize) -> Printing<'a> {
        self.document.printing(&self.tie.figures[nth])
    }

    pub fn figures(self) -> impl Iterator<Item = Printing<'a>> {
        (0..self.tie.figures.len()).map(move |nth| self.figure(nth))
    }

    /// Whether it sets two printings of one fact against each other.
    pub fn is_pair(self) -> bool {
        self.tie.relation == Relation::Equal
    }

    /// Whether its figures stand in different places, and are not a ratio within one table.
    pub fn is_spread(self) -> bool {
        let table = |figure: &TiedFigure| match figure.spot {
            Spot::Cell { table, .. } => Some(table),
            _ => None,
        };
        let figures = &self.tie.figures;
        self.is_pair()
            || figures.iter().any(|it| table(it).is_none() || table(it) != table(&figures[0]))
    }

    pub fn relation_name(self) -> &'static str {
        match self.tie.relation {
            Relation::Equal => "equal",
            Relation::Difference => "difference",
            Relation::Change => "change",
            Relation::Quotient => "quotient",
            Relation::Product => "product",
            Relation::WeightedAverage => "weighted_average",
            _ => "other",
        }
    }

    /// How the first figure follows from the others. `term` writes the figure of an index.
    pub fn formula(self, term: impl Fn(usize) -> String, [times, over]: [&str; 2]) -> String {
        let Tie { relation, sign, power, ref figures, .. } = *self.tie;
        let (a, b) = (|| term(1), || term(2));
        let result = match relation {
            Relation::Difference if sign < 0 => format!("({} - {})", b(), a()),
            Relation::Difference => format!("({} - {})", a(), b()),
            Relation::Change => format!("({} - {}){over}{}", a(), b(), b()),
            Relation::Quotient => format!("{}{over}{}", a(), b()),
            Relation::Product => format!("{}{times}{}", a(), b()),
            Relation::WeightedAverage => {
                let product = |at: usize| {
                    let is_negative =
                        (figures[at].sign < 0) != (figures[at + 1].value < Amount::ZERO);
                    let operator = if is_negative { '-' } else { '+' };
                    format!(" {operator} {}{times}{}", term(at), term(at + 1))
                };
                let products: String = (2..figures.len() - 1).step_by(2).map(product).collect();
                format!("({}){over}{}", products.trim_start_matches([' ', '+']), a())
            }
            _ => a(),
        };
        let minus = if sign < 0 && relation != Relation::Difference { "-" } else { "" };
        let factor = format!("1{}", "0".repeat(power.unsigned_abs() as usize));
        match power {
            0 => format!("{minus}{result}"),
            1.. => format!("{minus}{result}{times}{factor}"),
            _ => format!("{minus}{result}{over}{factor}"),
        }
    }

    /// The formula with the figures in it.
    pub fn arithmetic(self) -> String {
        let term = |nth| match self.figure(nth) {
            figure if figure.value < Amount::ZERO => format!("({})", figure.bare(figure.value)),
            figure => figure.bare(figure.value),
        };
        self.formula(term, [" × ", " / "])
    }

    pub fn expected(self) -> String {
        self.figure(0).like(self.tie.expected)
    }

    pub fn working(self) -> Vec<Line<Printing<'a>>> {
        let first = self.figure(0);
        let of = |figure: Printing<'a>, role| Line {
            role,
            operator: "",
            amount: figure.printed(),
            label: figure.name(),
            cell: Some(figure),
        };
        let computed =
            |role, operator, amount, label| Line { role, operator, amount, label, cell: None };
        let mut lines = Vec::new();
        lines.extend(self.is_pair().then(|| of(first, Role::Part)));
        lines.extend(self.figures().skip(1).map(|figure| of(figure, Role::Part)));
        if !self.is_pair() || self.tie.expected != self.figure(1).value {
            lines.push(computed(Role::Result, "=", self.expected(), self.arithmetic()));
        }
        lines.extend((!self.is_pair()).then(|| of(first, Role::Comparison)));
        if difference(self.tie) != Amount::ZERO {
            let verdict = if self.tie.status == Status::Broken { "Difference" } else { "Rounding" };
            let amount = first.like(difference(self.tie));
            lines.push(computed(Role::Comparison, "", amount, verdict.to_owned()));
        }
        lines
    }

    /// What is wrong with a broken tie.
    pub fn headline(self) -> String {
        let [first, second] = [0, 1].map(|nth| self.figure(nth));
        let (printed, other) = (first.printed(), second.printed());
        let subject = match first.is_prose() {
            true => format!("The text says {printed}"),
            false => format!("{} is {printed}", first.name()),
        };
        match self.tie.kind {
            _ if !self.is_pair() => format!("{subject}, but its figures give {}", self.expected()),
            TieKind::Prior => format!("{subject}, but was {other} in the prior report"),
            _ if second.is_prose() => format!("{subject}, but the text says {other}"),
            _ if first.is_prose() => format!("{subject}, but {} is {other}", second.name()),
            _ if second.page().is_some() => {
                format!("{subject}, but {other} on {}", second.reference())
            }
            _ => format!("{subject}, but {other} in {}", second.reference()),
        }
    }

    /// Why the figures ought to agree, as a clause.
    pub fn basis(self) -> &'static str {
        match self.tie.kind {
            _ if self.figures().any(Printing::is_prose) => {
                "the sentence's words and other figures point to this line"
            }
            TieKind::Prior => "the figures around it are the prior report's",
            TieKind::Ratio => "the same calculation holds for the figures around it",
            _ => "the figures around the two agree",
        }
    }

    /// The figure that `figure` leads a reader to: its twin, or the first that it comes from.
    pub fn other(self, figure: Printing<'_>) -> Printing<'a> {
        self.figure(usize::from(self.tie.figures[0].spot == figure.spot))
    }

    /// The outcome as seen from one of the figures: `agrees with p. 84`.
    pub fn outcome(self, from: Printing<'_>) -> String {
        let other = self.other(from).reference();
        match (self.is_pair(), self.tie.status) {
            (true, Status::Exact) => format!("agrees with {other}"),
            (true, Status::Rounding) => format!("agrees with {other} within rounding"),
            (true, Status::Broken) => format!("differs from {other}"),
            (false, Status::Exact) => "follows from its figures".to_owned(),
            (false, Status::Rounding) => "follows from its figures within rounding".to_owned(),
            (false, Status::Broken) => "does not follow from its figures".to_owned(),
        }
    }

    /// The outcome on one line, with the twin or the arithmetic.
    pub fn sentence(self, from: Printing<'_>) -> String {
        let (outcome, other) = (self.outcome(from), self.other(from));
        match self.is_pair() {
            true if other.is_prose() => format!("{outcome}: {}", other.name()),
            true => format!("{outcome}: {}, {}", other.printed(), other.name()),
            false => format!("{outcome}: {} = {}", self.arithmetic(), self.expected()),
        }
    }
}
