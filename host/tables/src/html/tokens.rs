//! HTML as a stream of tags and text. No tree is built, so memory does not grow with the markup.

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, State, Tokenizer};

use crate::ReadError;

/// A start tag, with the attributes that matter, in lower case.
#[derive(Default)]
pub(super) struct Tag {
    pub(super) name: Vec<u8>,
    pub(super) style: String,
    pub(super) class: String,
    pub(super) id: String,
    pub(super) align: String,
    pub(super) width: String,
    /// Also the `span` of a `<col>`.
    pub(super) colspan: String,
    pub(super) rowspan: String,
    pub(super) hidden: bool,
    pub(super) self_closing: bool,
}

impl Tag {
    fn attribute(&mut self, name: &[u8]) -> Option<&mut String> {
        match name {
            b"style" => Some(&mut self.style),
            b"class" => Some(&mut self.class),
            b"id" => Some(&mut self.id),
            b"align" => Some(&mut self.align),
            b"width" => Some(&mut self.width),
            b"colspan" | b"span" => Some(&mut self.colspan),
            b"rowspan" => Some(&mut self.rowspan),
            _ => None,
        }
    }

    fn reset(&mut self, name: &[u8]) {
        name.clone_into(&mut self.name);
        let Self { style, class, id, align, width, colspan, rowspan, .. } = self;
        [style, class, id, align, width, colspan, rowspan].into_iter().for_each(String::clear);
        self.hidden = false;
    }
}

pub(super) enum Token<'a> {
    Start(&'a Tag),
    End(&'a [u8]),
    Text(&'a str),
    StyleSheet(&'a str),
}

/// Feeds the tokens to `sink`, leaving out scripts and the page's title.
pub(super) fn tokenize(
    html: &str,
    mut sink: impl FnMut(Token<'_>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (mut tag, mut attribute) = (Tag::default(), Vec::new());
    let mut in_raw_text = false;
    // The callback yields an error to stop, or the state in which the tokenizer must go on.
    let callback = |event: CallbackEvent<'_>, _: Span<()>| -> Option<Result<State, ReadError>> {
        let mut emit = |token: Token<'_>| sink(token).err().map(Err);
        match event {
            CallbackEvent::OpenStartTag { name } => tag.reset(name),
            CallbackEvent::AttributeName { name } => {
                tag.hidden |= name == b"hidden";
                name.clone_into(&mut attribute);
            }
            CallbackEvent::AttributeValue { value } => {
                let kept = tag.attribute(&attribute)?;
                str::from_utf8(value).ok()?.clone_into(kept);
                kept.make_ascii_lowercase();
            }
            CallbackEvent::CloseStartTag { self_closing } => {
                // Filings are XHTML, where <title/> and <td/> are complete elements.
                tag.self_closing = self_closing;
                in_raw_text = !self_closing
                    && matches!(&*tag.name, b"script" | b"style" | b"title" | b"textarea");
                return if in_raw_text {
                    Some(Ok(State::RawText))
                } else {
                    emit(Token::Start(&tag))
                };
            }
            CallbackEvent::EndTag { name } => {
                in_raw_text = false;
                return emit(Token::End(name));
            }
            CallbackEvent::String { value } => {
                let text = String::from_utf8_lossy(value);
                if !in_raw_text {
                    return emit(Token::Text(&text));
                } else if tag.name == b"style" {
                    return emit(Token::StyleSheet(&text));
                }
            }
            _ => {}
        }
        None
    };
    let mut tokenizer = Tokenizer::new_with_emitter(html, CallbackEmitter::new(callback));
    while let Some(Ok(request)) = tokenizer.next() {
        tokenizer.set_state(request?);
    }
    Ok(())
}
