//! Follows what stands outside tables of several rows, and hands it on line by line.
//!
//! Text in a box with coordinates waits in its frame, the element that the coordinates count from,
//! until that ends. All else comes in the order of the page.

use std::ops::Range;

use super::css::{Align, Styled};
use super::fragments::{Fragments, Whole};
use super::frame::{self, Placed};
use super::piece::Piece;
use super::placement::{Length, PAGE_WIDTH, Placement, Position};
use super::row::Row;
use super::strip::Strip;
use crate::grid::{Collector, Grid, Origin};
use crate::{Notice, NoticeKind, ReadError, limits, number};

/// From one line to the next, as a share of the type size.
const LINE_HEIGHT: f32 = 1.2;
/// The height in points of a frame that states none. What counts from its foot comes last.
const TALL_PAGE: f32 = 2000.0;

#[derive(Default)]
pub(super) struct Loose {
    flow: Fragments,
    /// The page itself, and the frames that are open within it.
    page: Frame,
    frames: Vec<Frame>,
    boxes: Vec<OpenBox>,
    row: Option<Row>,
    /// The pieces that wait in all frames.
    waiting: usize,
    has_transformed_figures: bool,
}

#[derive(Default)]
struct Frame {
    /// The number of elements that are open around it.
    depth: usize,
    width: Option<f32>,
    height: Option<f32>,
    placed: Vec<Placed>,
}

struct OpenBox {
    depth: usize,
    styled: Styled,
    room: Range<f32>,
    height: Range<f32>,
    /// The top of the next line of text.
    cursor: f32,
    has_text: bool,
}

impl Loose {
    /// Notes an element that starts within `depth` others. `lead` is the text before it in its line.
    pub(super) fn open(
        &mut self,
        depth: usize,
        styled: &Styled,
        lead: Option<Piece>,
        to: &mut Collector,
    ) -> Result<(), ReadError> {
        let placement = &styled.placement;
        if placement.clears {
            self.end_row(to)?;
        }
        if placement.is_page {
            self.flow.release(to)?;
        }
        if placement.has_coordinates() {
            let opened = self.place(depth, styled);
            self.boxes.push(opened);
        } else if placement.stands_beside() {
            if self
                .row
                .as_ref()
                .is_some_and(|row| row.depth != depth || row.pieces.len() >= limits::MAX_LINE_CELLS)
            {
                self.end_row(to)?;
            }
            let row = self.row.get_or_insert_with(|| Row::at(depth));
            lead.into_iter().for_each(|lead| row.lead(lead));
            row.open_box(styled);
        } else if self.boxes.is_empty()
            && (placement.position != Position::Static || placement.is_page)
        {
            let width = placement.width.map(|width| width.of(PAGE_WIDTH));
            let height = placement.height.map(|height| height.of(TALL_PAGE));
            self.frames.push(Frame { depth, width, height, placed: Vec::new() });
        }
        Ok(())
    }

    fn place(&self, depth: usize, styled: &Styled) -> OpenBox {
        let frame = self.frames.last().unwrap_or(&self.page);
        let outer = self.boxes.last();
        let across =
            outer.map_or(0.0..frame.width.unwrap_or(PAGE_WIDTH), |outer| outer.room.clone());
        let down =
            outer.map_or(0.0..frame.height.unwrap_or(TALL_PAGE), |outer| outer.height.clone());
        let mut styled = *styled;
        let Placement { left, right, width, top, bottom, height, padding_top, .. } =
            styled.placement;
        styled.placement.is_transformed |= outer.is_some_and(|o| o.styled.placement.is_transformed);
        let mut room = span(&across, left, width, right);
        if (left, width) == (None, None) && right.is_some() {
            (room.start, styled.look.align) = (across.start, Some(Align::Right));
        } else if (right, width) == (None, None) {
            room.end = room.start + (across.end - across.start);
        }
        let height = span(&down, top, height, bottom);
        let cursor = height.start + padding_top.map_or(0.0, |padding| padding.of(0.0));
        OpenBox { depth, styled, room, height, cursor, has_text: false }
    }

    /// Ends what was opened within `depth` elements or more.
    pub(super) fn close(&mut self, depth: usize, to: &mut Collector) -> Result<(), ReadError> {
        match &mut self.row {
            Some(row) if row.depth > depth => self.end_row(to)?,
            Some(row) if row.depth == depth => row.is_open = false,
            _ => {}
        }
        while let Some(closed) = self.boxes.pop_if(|open| open.depth >= depth) {
            let Styled { rule_above, rule_below, .. } = closed.styled;
            let frame = self.frames.last_mut().unwrap_or(&mut self.page);
            if let Some(last) = frame.placed.last_mut().filter(|_| closed.has_text) {
                last.piece.rule_below |= rule_below;
                last.height.end = last.height.end.max(closed.height.end);
            } else if rule_above || rule_below {
                let y = if rule_above { closed.height.start } else { closed.height.end };
                let piece = Piece { room: closed.room, rule_above, rule_below, ..Piece::default() };
                self.keep(Placed { piece, height: y..y, fits_text: false }, to)?;
            }
        }
        while let Some(frame) = self.frames.pop_if(|frame| frame.depth >= depth) {
            self.end_frame(frame, to)?;
        }
        Ok(())
    }

    /// Takes the text of a block, or of a line that `<br>` ends.
    pub(super) fn paragraph(
        &mut self,
        mut piece: Piece,
        to: &mut Collector,
    ) -> Result<(), ReadError> {
        let in_box = self.boxes.last().map(|open| open.depth);
        if let Some(row) = self.row.as_mut().filter(|row| row.is_open && Some(row.depth) > in_box) {
            row.fill(piece);
            return Ok(());
        }
        self.end_row(to)?;
        let Some(open) = self.boxes.last() else {
            piece.room = 0.0..1.0;
            return self.flow.line(vec![piece], to);
        };
        let Placement { width, right, .. } = open.styled.placement;
        let fits_text = (width, right) == (None, None);
        piece.room = open.room.clone();
        if fits_text {
            piece.room.end = piece.room.start + piece.text_width();
        }
        piece.look.align = piece.look.align.or(open.styled.look.align);
        self.line(vec![piece], fits_text, to)
    }

    /// Takes a `<br>` that ends no text.
    pub(super) fn blank_line(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        if self.row.as_ref().is_some_and(|row| !row.is_open) {
            return self.end_row(to);
        }
        if let Some(open) = self.boxes.last_mut() {
            open.cursor +=
                LINE_HEIGHT * Piece { look: open.styled.look, ..Piece::default() }.size();
        }
        Ok(())
    }

    pub(super) fn strip(&mut self, strip: Strip, to: &mut Collector) -> Result<(), ReadError> {
        self.end_row(to)?;
        let room = self.boxes.last().map_or(0.0..PAGE_WIDTH, |open| open.room.clone());
        strip.lines(&room).into_iter().try_for_each(|line| self.line(line, false, to))
    }

    /// Takes a table of several rows. With its `strip`, it may prove to be part of a longer one.
    pub(super) fn table(
        &mut self,
        grid: Grid,
        origin: Origin,
        strip: Option<Strip>,
        to: &mut Collector,
    ) -> Result<(), ReadError> {
        self.end_row(to)?;
        let strip = strip.filter(|strip| strip.is_measured() && self.boxes.is_empty());
        let lines = strip.map_or_else(Vec::new, |strip| strip.lines(&(0.0..PAGE_WIDTH)));
        self.flow.table(Whole { grid, origin, lines }, to)
    }

    pub(super) fn finish(mut self, to: &mut Collector) -> Result<(), ReadError> {
        self.close(0, to)?;
        self.end_row(to)?;
        let page = std::mem::take(&mut self.page);
        self.end_frame(page, to)?;
        if self.has_transformed_figures {
            let message = "figures that CSS both places and scales or turns are not read; \
                           print the page to PDF and check that";
            to.notice(Notice::new(NoticeKind::NotRead, None, message));
        }
        self.flow.interrupt(to)
    }

    fn end_row(&mut self, to: &mut Collector) -> Result<(), ReadError> {
        let Some(mut line) = self.row.take().map(Row::into_line) else { return Ok(()) };
        let shift = self.boxes.last().map_or(0.0, |open| open.room.start);
        line.iter_mut()
            .for_each(|piece| piece.room = piece.room.start + shift..piece.room.end + shift);
        self.line(line, false, to)
    }

    /// Sets a line at the cursor of the open box, or else next in the flow.
    fn line(
        &mut self,
        line: Vec<Piece>,
        fits_text: bool,
        to: &mut Collector,
    ) -> Result<(), ReadError> {
        let Some(open) = self.boxes.last_mut() else { return self.flow.line(line, to) };
        if open.styled.placement.is_transformed {
            let mut words = line.iter().flat_map(|piece| piece.text.split_whitespace());
            self.has_transformed_figures |=
                words.any(|word| word.len() > 4 && number::is_numeric(word));
            return Ok(());
        }
        let wrapped = |piece: &Piece| {
            let lines =
                (piece.text_width() / (piece.room.end - piece.room.start).max(1.0) - 0.01).ceil();
            let lines = if number::is_numeric(&piece.text) { 1.0 } else { lines.max(1.0) };
            LINE_HEIGHT * piece.size() * lines
        };
        let height = open.cursor..open.cursor + line.iter().map(wrapped).fold(0.0, f32::max);
        let rule_above = open.styled.rule_above && !open.has_text;
        (open.cursor, open.has_text) = (height.end, true);
        line.into_iter().try_for_each(|mut piece| {
            piece.rule_above |= rule_above;
            self.keep(Placed { piece, height: height.clone(), fits_text }, to)
        })
    }

    fn keep(&mut self, placed: Placed, to: &Collector) -> Result<(), ReadError> {
        to.account.source_cell(&placed.piece.text)?;
        self.waiting += 1;
        self.frames.last_mut().unwrap_or(&mut self.page).placed.push(placed);
        limits::check(self.waiting, limits::MAX_CELLS, "cells")
    }

    fn end_frame(&mut self, frame: Frame, to: &mut Collector) -> Result<(), ReadError> {
        self.waiting -= frame.placed.len();
        for line in frame::lines(frame.placed) {
            if line.follows_gap {
                self.flow.interrupt(to)?;
            }
            self.flow.line(line.pieces, to)?;
        }
        Ok(())
    }
}

/// The edges of a box within `outer`, from its distances to those of `outer` and its size.
fn span(
    outer: &Range<f32>,
    before: Option<Length>,
    size: Option<Length>,
    after: Option<Length>,
) -> Range<f32> {
    let [before, size, after] =
        [before, size, after].map(|length| Some(length?.of(outer.end - outer.start)));
    let start = match (before, after) {
        (None, Some(after)) => outer.end - after - size.unwrap_or(0.0),
        _ => outer.start + before.unwrap_or(0.0),
    };
    start..size.map(|size| start + size).or(after.map(|after| outer.end - after)).unwrap_or(start)
}
