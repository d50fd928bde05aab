//! What lies on top of a sheet's cells.

use crate::ReadError;
use crate::office::archive::Part;
use crate::office::pictures;
use crate::office::xml::Xml;

/// The number of pictures in a drawing that could show figures.
pub(super) fn count_pictures(part: &Part) -> Result<usize, ReadError> {
    let (mut xml, root) = Xml::open(part)?;
    let mut count = 0;
    while let Some(element) = xml.descendant(&root)? {
        if element.name() == "Fallback" {
            xml.skip(&element)?;
        } else if element.name() == "pic" {
            let mut area = None;
            while let Some(inner) = xml.descendant(&element)? {
                area = area.or_else(|| pictures::area(&inner));
            }
            count += usize::from(pictures::is_listed(area));
        }
    }
    Ok(count)
}
