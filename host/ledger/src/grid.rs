//! The fields of a file, in one block of text, since a string for each would take many times that.

/// The rows that hold anything.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    text: String,
    /// Where each field ends in `text`. The limit on a file's size keeps that below 4 GiB.
    ends: Vec<u32>,
    rows: Vec<Span>,
    /// The fields that a workbook stores as numbers. They have a decimal point in any language.
    stored: Vec<bool>,
    pub width: usize,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    line: u32,
    first: u32,
    len: u32,
    follows_blank: bool,
}

impl Grid {
    /// Adds a row of texts, each with whether it is a stored number.
    pub fn push<'a>(
        &mut self,
        line: usize,
        follows_blank: bool,
        fields: impl IntoIterator<Item = (&'a str, bool)>,
    ) {
        let first = self.ends.len();
        for (field, is_stored) in fields {
            self.text.push_str(field.trim_matches(is_padding));
            self.ends.push(self.text.len() as u32);
            self.stored.push(is_stored);
        }
        let len = self.ends.len() - first;
        self.width = self.width.max(len);
        self.rows.push(Span {
            line: line as u32,
            first: first as u32,
            len: len as u32,
            follows_blank,
        });
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn field_count(&self) -> usize {
        self.ends.len()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        Row { grid: self, index }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }
}

/// White space, a byte-order mark where files were joined, or the mark that ends a DOS file.
pub(crate) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\x1a' | '\0')
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    pub index: usize,
}

impl<'a> Row<'a> {
    fn span(self) -> Span {
        self.grid.rows[self.index]
    }

    pub fn line(self) -> usize {
        self.span().line as usize
    }

    pub fn len(self) -> usize {
        self.span().len as usize
    }

    pub fn follows_blank(self) -> bool {
        self.span().follows_blank
    }

    /// Empty beyond the row's end.
    pub fn get(self, column: usize) -> &'a str {
        if column >= self.len() {
            return "";
        }
        let at = self.span().first as usize + column;
        let start = at.checked_sub(1).map_or(0, |before| self.grid.ends[before]);
        &self.grid.text[start as usize..self.grid.ends[at] as usize]
    }

    pub fn is_stored(self, column: usize) -> bool {
        column < self.len() && self.grid.stored[self.span().first as usize + column]
    }

    pub fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.fields().filter(|field| !field.is_empty())
    }

    pub fn joined(self) -> String {
        self.filled().collect::<Vec<_>>().join(", ")
    }
}
