//! The zip archive around an Office document, unpacked within a limit.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::damaged;
use super::xml::Xml;
use crate::{ReadError, limits};

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    indices: HashMap<String, usize>,
    /// The bytes of all the parts read so far. Pictures and attachments are never unpacked.
    unpacked: usize,
    /// The number of archives around this one.
    depth: usize,
}

/// An unpacked member of the archive.
pub(super) struct Part {
    pub name: String,
    pub text: String,
}

/// A link from one part to another.
pub(super) struct Relation {
    pub id: String,
    /// The last word of its type, such as `worksheet`.
    pub kind: String,
    pub target: String,
}

impl Relation {
    pub fn is_embedded_file(&self) -> bool {
        matches!(self.kind.as_str(), "oleObject" | "package")
    }
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let indices = (0..zip.len())
            .filter_map(|index| Some((key(&zip.name_for_index(index)?.ok()?), index)))
            .collect();
        Ok(Self { zip, indices, unpacked: 0, depth: 0 })
    }

    /// Reads an archive that is a member of this one, and shares its limit.
    pub fn within(
        &mut self,
        bytes: &[u8],
        read: impl FnOnce(&mut Archive<'_>) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (unpacked, depth) = (self.unpacked, self.depth + 1);
        limits::check(depth, limits::MAX_MERGED_DEPTH, "documents within one another")?;
        let mut inner = Archive { unpacked, depth, ..Archive::open(bytes)? };
        let result = read(&mut inner);
        self.unpacked = inner.unpacked;
        result
    }

    pub fn has(&self, name: &str) -> bool {
        self.indices.contains_key(&key(name))
    }

    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>, ReadError> {
        let failed = |cause: &dyn std::fmt::Display| damaged(format!("{name}: {cause}"));
        let index = *self.indices.get(&key(name)).ok_or_else(|| failed(&"this part is missing"))?;
        let member = self.zip.by_index(index).map_err(|error| failed(&error))?;
        let size = member.size();
        self.unpacked = self.unpacked.saturating_add(size.try_into().unwrap_or(usize::MAX));
        limits::check_bytes(self.unpacked, limits::MAX_UNPACKED, "the archive unpacks to")?;
        let mut bytes = Vec::with_capacity(size as usize);
        member.take(size + 1).read_to_end(&mut bytes).map_err(|error| failed(&error))?;
        if bytes.len() as u64 != size {
            return Err(failed(&"it does not unpack to the size that it declares"));
        }
        Ok(bytes)
    }

    pub fn part(&mut self, name: &str) -> Result<Part, ReadError> {
        let bytes = self.bytes(name)?;
        let text = match encoding_rs::Encoding::for_bom(&bytes) {
            Some((encoding, _)) => encoding.decode(&bytes).0.into_owned(),
            None => {
                String::from_utf8(bytes).map_err(|error| damaged(format!("{name}: {error}")))?
            }
        };
        Ok(Part { name: name.to_owned(), text })
    }

    /// The links that start at a part or, for an empty name, at the archive itself.
    pub fn relations(&mut self, name: &str) -> Result<Vec<Relation>, ReadError> {
        let (folder, file) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
        let listing = format!("{folder}_rels/{file}.rels");
        let mut relations = Vec::new();
        if self.has(&listing) {
            let part = self.part(&listing)?;
            let (mut xml, root) = Xml::open(&part)?;
            while let Some(link) = xml.child(&root)? {
                let field = |name| link.attribute(name).unwrap_or_default();
                relations.push(Relation {
                    id: field("Id").into_owned(),
                    kind: field("Type").rsplit('/').next().unwrap_or_default().to_owned(),
                    target: resolved(folder, &field("Target")),
                });
            }
        }
        Ok(relations)
    }
}

/// Part names ignore case, and some programs write them with backslashes.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

fn resolved(folder: &str, target: &str) -> String {
    let base = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in base.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}
