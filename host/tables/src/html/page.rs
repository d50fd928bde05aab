//! Follows the open elements of a page, and sends each text to its table or its block.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::css::{Align, Look, Styled};
use super::loose::Loose;
use super::paragraph::Paragraph;
use super::piece::Piece;
use super::placement::{Display, Length};
use super::sheet::StyleSheet;
use super::strip::Strip;
use super::table::OpenTable;
use super::tokens::{Tag, Token};
use crate::grid::{Collector, Origin, Titles};
use crate::text::aligned;
use crate::{Notice, NoticeKind, ReadError, limits, number};

/// An end tag is matched against this many open elements. Tag soup leaves thousands open.
const END_TAG_REACH: usize = 64;

struct Element {
    name_hash: u64,
    look: Look,
    /// Whether its start and its end each end a line.
    is_block: bool,
    /// Whether its children stand side by side.
    is_row: bool,
}

pub(super) struct Page<'a> {
    collector: &'a mut Collector,
    open: Vec<Element>,
    tables: Vec<OpenTable>,
    loose: Loose,
    sheet: StyleSheet,
    titles: Titles,
    /// The text of the open block outside any table.
    paragraph: Paragraph,
    preformatted: Option<String>,
}

fn name_hash(name: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(name)
}

fn is_heading(name: &[u8]) -> bool {
    matches!(name, [b'h', b'1'..=b'6'])
}

fn is_block(name: &[u8]) -> bool {
    matches!(name, b"p" | b"div" | b"br" | b"li" | b"hr" | b"center" | b"figcaption" | b"table")
        || is_heading(name)
}

impl<'a> Page<'a> {
    pub(super) fn new(collector: &'a mut Collector) -> Self {
        Self {
            collector,
            open: Vec::new(),
            tables: Vec::new(),
            loose: Loose::default(),
            sheet: StyleSheet::default(),
            titles: Titles::default(),
            paragraph: Paragraph::default(),
            preformatted: None,
        }
    }

    pub(super) fn finish(mut self) -> Result<(), ReadError> {
        if !self.tables.is_empty() {
            let message = "the file ends inside a table, so it may be truncated";
            self.collector.notice(Notice::new(NoticeKind::NotRead, None, message));
        }
        while !self.tables.is_empty() {
            self.end_table()?;
        }
        self.end_block()?;
        self.loose.finish(self.collector)
    }

    pub(super) fn take(&mut self, token: Token<'_>) -> Result<(), ReadError> {
        match token {
            Token::Start(tag) => self.start(tag)?,
            Token::End(name) => self.end(name)?,
            Token::StyleSheet(sheet) => self.sheet.add(sheet),
            Token::Text(text) => {
                match (self.look(), &mut self.preformatted, self.tables.last_mut()) {
                    (look, ..) if look.absent || look.invisible => {}
                    (_, Some(preformatted), _) => preformatted.push_str(text),
                    (look, _, Some(table)) if table.cell.is_some() || table.in_caption => {
                        table.paragraph.push(text, look)
                    }
                    (_, _, Some(_)) => {}
                    (look, _, None) => self.paragraph.push(text, look),
                }
            }
        }
        Ok(())
    }

    /// The number of open elements that lie outside the innermost table.
    fn floor(&self) -> usize {
        self.tables.last().map_or(0, |table| table.depth)
    }

    /// A table starts afresh, so one in a collapsed panel or a closed tab is still read.
    fn look(&self) -> Look {
        self.open[self.floor()..].last().map_or_else(Look::default, |open| open.look)
    }

    fn styled(&self, tag: &Tag, mut look: Look) -> Styled {
        look.bold |= matches!(&*tag.name, b"b" | b"strong" | b"th") || is_heading(&tag.name);
        look.raised |= tag.name == b"sup";
        look.absent |= tag.hidden;
        look.align = Align::parse(&tag.align).or(look.align);
        let mut styled = Styled { look, ..Styled::default() };
        styled.placement.width = Length::parse(&tag.width);
        self.sheet.apply(tag, &mut styled);
        styled.apply(&tag.style);
        if self.open.last().is_some_and(|parent| parent.is_row) {
            styled.placement.display = Display::TableCell;
        }
        styled
    }

    /// The text since the last block outside tables began or ended, if there is any.
    fn take_paragraph(&mut self) -> Option<Piece> {
        let paragraph = std::mem::take(&mut self.paragraph);
        let look = Look { bold: !paragraph.has_light_text, ..paragraph.first? };
        let text = paragraph.finish();
        self.titles.push(&text, look.bold);
        self.collector.paragraph(&text);
        Some(Piece { text, look, ..Piece::default() })
    }

    fn end_block(&mut self) -> Result<(), ReadError> {
        if let Some(table) = self.tables.last_mut() {
            table.paragraph.break_line();
        } else if let Some(piece) = self.take_paragraph() {
            self.loose.paragraph(piece, self.collector)?;
        }
        Ok(())
    }

    fn start(&mut self, tag: &Tag) -> Result<(), ReadError> {
        let name = &*tag.name;
        if name == b"table" && !tag.self_closing {
            self.end_block()?;
            limits::check(self.tables.len() + 1, limits::MAX_NESTING, "tables within one another")?;
            let width = self.styled(tag, Look::default()).placement.width;
            self.tables.push(OpenTable::new(
                self.collector.grid(),
                self.titles.take(),
                self.open.len(),
                width,
            ));
            return Ok(());
        }
        let hash = name_hash(name);
        if name == b"p" && self.open[self.floor()..].last().is_some_and(|p| p.name_hash == hash) {
            self.end(name)?;
        }
        let row_look =
            self.tables.last().and_then(|table| table.row_style).unwrap_or_default().look;
        let (inherited, structural) = match name {
            b"td" | b"th" => (row_look, true),
            b"tr" | b"caption" | b"thead" | b"tbody" | b"tfoot" => (Look::default(), true),
            _ => (self.look(), false),
        };
        let mut styled = self.styled(tag, inherited);
        let Styled { look, placement, .. } = styled;
        let is_box =
            self.tables.is_empty() && (placement.has_coordinates() || placement.stands_beside());
        let is_block = !look.absent
            && match placement.display {
                _ if is_box || name == b"br" => true,
                Display::Block => true,
                Display::Inline => false,
                _ => is_block(name),
            };
        if let Some(table) = self.tables.last_mut() {
            if is_block {
                table.paragraph.break_line();
            }
            if structural {
                self.open.truncate(table.depth);
                styled.look.raised = false;
            }
            match name {
                b"td" | b"th" => table.start_cell(tag, styled)?,
                b"tr" => table.start_row(styled)?,
                b"col" | b"colgroup" => table.add_columns(tag, placement.width),
                _ if structural => table.end_section()?,
                _ => table.rule(styled.rule_above || name == b"hr", styled.rule_below),
            }
            table.in_caption |= name == b"caption";
        } else if !look.absent {
            self.start_loose(tag, &styled, is_block)?;
        }
        let void =
            matches!(name, b"br" | b"hr" | b"img" | b"input" | b"meta" | b"link" | b"col" | b"wbr");
        if void || tag.self_closing {
            return self.close_loose();
        }
        limits::check(
            self.open.len() + 1,
            limits::MAX_OPEN_ELEMENTS,
            "elements within one another",
        )?;
        let is_row = placement.display == Display::Row && !placement.stacks;
        self.open.push(Element { name_hash: hash, look: styled.look, is_block, is_row });
        Ok(())
    }

    fn start_loose(&mut self, tag: &Tag, styled: &Styled, is_block: bool) -> Result<(), ReadError> {
        let mut lead = None;
        if tag.name == b"br" && self.paragraph.first.is_none() {
            self.loose.blank_line(self.collector)?;
        } else if styled.placement.stands_beside() && !styled.placement.has_coordinates() {
            lead = self.take_paragraph();
        } else if is_block {
            self.end_block()?;
        }
        if tag.name == b"pre" && !tag.self_closing {
            self.preformatted = Some(String::new());
        }
        self.loose.open(self.open.len(), styled, lead, self.collector)
    }

    fn close_loose(&mut self) -> Result<(), ReadError> {
        if self.tables.is_empty() {
            self.loose.close(self.open.len(), self.collector)?;
        }
        Ok(())
    }

    fn end(&mut self, name: &[u8]) -> Result<(), ReadError> {
        let (hash, floor) =
            (name_hash(name), self.floor().max(self.open.len().saturating_sub(END_TAG_REACH)));
        let closed = self.open[floor..].iter().rposition(|open| open.name_hash == hash);
        let closed = closed.map(|at| floor + at);
        if closed.map_or(is_block(name), |at| self.open[at..].iter().any(|open| open.is_block)) {
            self.end_block()?;
        }
        match (name, self.tables.last_mut()) {
            (b"table", _) => return self.end_table(),
            (b"td" | b"th" | b"caption", Some(table)) => table.end_cell()?,
            (b"tr", Some(table)) => table.end_row()?,
            (b"pre", _) => {
                aligned::read(&self.preformatted.take().unwrap_or_default(), self.collector)?
            }
            _ => {}
        }
        self.open.truncate(closed.unwrap_or(usize::MAX));
        self.close_loose()
    }

    fn end_table(&mut self) -> Result<(), ReadError> {
        let Some(mut table) = self.tables.pop() else { return Ok(()) };
        self.open.truncate(table.depth);
        table.end_cell()?;
        let origin = Origin { title: table.title.take(), page: None };
        let strip = table.strip.take();
        let grid = table.finish()?;
        // A table of one row may also lay out a heading, or a figure with its sign in an outer cell.
        let text = grid.only_row();
        let is_figure = text.as_deref().is_some_and(number::is_numeric);
        let is_line = (self.tables.last()).is_none_or(|outer| {
            !(outer.row_has_text
                || (is_figure && outer.strip.as_ref().is_some_and(Strip::is_one_line)))
        });
        match (text, self.tables.last_mut()) {
            (Some(text), Some(outer)) => outer.paragraph.push(&text, Look::default()),
            (Some(text), None) => self.titles.push(&text, false),
            (None, _) => {}
        }
        match strip {
            Some(strip) if is_line && strip.is_one_line() => {
                self.loose.strip(strip, self.collector)
            }
            strip => self.loose.table(
                grid,
                origin,
                strip.filter(|_| self.tables.is_empty()),
                self.collector,
            ),
        }
    }
}
