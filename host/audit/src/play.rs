//! What rounding can do to the difference between a total and its parts.

use crate::layout::Figure;

/// The differences that rounding can leave, at the grid's scale.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Play {
    /// Either way, if each figure is rounded to the nearest.
    half: f64,
    /// Downwards and upwards, if the figures are rounded down.
    cut_off: (f64, f64),
    variance: f64,
    /// The difference to be expected.
    pub mean: f64,
}

impl Play {
    /// For the signed parts, and the total with the sign -1.
    pub fn new<'a>(terms: impl Iterator<Item = (&'a Figure, i8)> + Clone) -> Self {
        let printed = terms.clone().filter(|(figure, _)| !figure.dash);
        // A figure that is no multiple of the rate is wrong, and must not hide in the wider play.
        let is_converted = printed.clone().all(|(figure, _)| figure.converted_at > 0.0);
        let (mut play, mut finest) = (Self::default(), f64::INFINITY);
        for (figure, sign) in printed {
            let rate = if is_converted { f64::from(figure.converted_at) } else { 0.0 };
            let width = figure.unit * (1.0 + rate);
            play.widen(width);
            finest = finest.min(width);
            if figure.rounded_down {
                let way = f64::from(sign) * figure.value.signum() as f64;
                play.cut_off.0 += if way <= 0.0 { width } else { 0.0 };
                play.cut_off.1 += if way >= 0.0 { width } else { 0.0 };
                play.mean += way * width / 2.0;
            }
        }
        // Dashes may hide a little too: together they count as one more figure.
        if terms.clone().any(|(figure, _)| figure.dash) {
            play.widen(finest);
        }
        play
    }

    fn widen(&mut self, width: f64) {
        self.half += width / 2.0;
        self.variance += width * width / 12.0;
    }

    /// Whether rounding can leave this difference: the total less its parts.
    pub fn allows(&self, difference: f64) -> bool {
        difference.abs() < self.half
            || (-self.cut_off.0 < difference && difference < self.cut_off.1)
    }

    /// The standard deviation of the difference.
    pub fn spread(&self) -> f64 {
        self.variance.sqrt()
    }
}
