//! The rules of `<style>` elements, as far as their selectors name one element, class or id.

use std::collections::HashMap;

use super::css::{Look, Styled};
use super::tokens::Tag;

/// The longest list of declarations kept for a selector, as it is applied at every use.
const MAX_BYTES: usize = 2000;

#[derive(Default)]
pub(super) struct StyleSheet {
    by_name: HashMap<String, String>,
    by_class: HashMap<String, String>,
    by_id: HashMap<String, String>,
}

impl StyleSheet {
    pub(super) fn add(&mut self, sheet: &str) {
        // The depths of the open blocks, and of the outermost that may not apply, as @media print.
        let (mut depth, mut left_out) = (0usize, None);
        for rule in without_comments(&sheet.to_ascii_lowercase()).split('}') {
            let mut parts = rule.rsplit('{');
            let (declarations, selectors) = (parts.next().unwrap_or(""), parts.next());
            for block in parts.rev() {
                depth += 1;
                if !block.split_whitespace().eq(["@media", "screen"]) {
                    left_out = left_out.or(Some(depth));
                }
            }
            match selectors {
                Some(selectors) if left_out.is_none() => self.add_rule(selectors, declarations),
                Some(_) => {}
                None => {
                    left_out = left_out.filter(|&from| from < depth);
                    depth = depth.saturating_sub(1);
                }
            }
        }
    }

    fn add_rule(&mut self, selectors: &str, declarations: &str) {
        for selector in selectors.split(',').map(str::trim).filter(|one| !one.contains(' ')) {
            let (rules, key) = match (selector.split_once('.'), selector.split_once('#')) {
                (Some((_, class)), _) => (&mut self.by_class, class),
                (_, Some((_, id))) => (&mut self.by_id, id),
                _ => (&mut self.by_name, selector),
            };
            let known = rules.entry(key.to_owned()).or_default();
            if known.len() + declarations.len() < MAX_BYTES {
                known.extend([declarations, ";"]);
            }
        }
    }

    /// Applies the rules for a tag, the more specific ones last.
    pub(super) fn apply(&self, tag: &Tag, styled: &mut Styled) {
        let named = str::from_utf8(&tag.name).ok().and_then(|name| self.by_name.get(name));
        let Look { absent, invisible, .. } = styled.look;
        named.into_iter().for_each(|rule| styled.apply(rule));
        // A page that hides every element of a name shows some again, by means not read here.
        (styled.look.absent, styled.look.invisible) = (absent, invisible);
        let classes = tag.class.split_ascii_whitespace().filter_map(|key| self.by_class.get(key));
        classes.chain(self.by_id.get(&tag.id)).for_each(|rule| styled.apply(rule));
    }
}

fn without_comments(sheet: &str) -> String {
    let mut pieces = sheet.split("/*");
    let first = pieces.next();
    let rest = pieces.filter_map(|piece| Some(piece.split_once("*/")?.1));
    first.into_iter().chain(rest).collect::<String>().replace("<!--", "").replace("<![cdata[", "")
}
