//! Counts the pictures that could show figures, so that they are listed as not checked.

use super::xml::Element;
use crate::{Notice, NoticeKind};

/// A picture of fewer square points than this, 8 square centimetres, is an icon or a tick.
const LEAST_AREA: f32 = 6400.0;
const EMUS_A_POINT: f32 = 12_700.0;

/// Whether a picture of this area in square points is listed. One of unknown size is.
pub(super) fn is_listed(area: Option<f32>) -> bool {
    area.is_none_or(|area| area >= LEAST_AREA)
}

/// The area that a DrawingML extent gives.
pub(super) fn area(extent: &Element<'_>) -> Option<f32> {
    let side = |name| Some(extent.number::<f32>(name)? / EMUS_A_POINT);
    Some(side("cx")? * side("cy")?).filter(|&area| area > 0.0)
}

pub(super) fn notice(count: usize, place: Option<String>) -> Option<Notice> {
    let message = match count {
        0 => return None,
        1 => "any figures within a picture were not read".to_owned(),
        _ => format!("any figures within {count} pictures were not read"),
    };
    Some(Notice::new(NoticeKind::NotRead, place, message))
}
