//! An input: its name and its content.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use hopsum_tables::{Document, MAX_FILE_BYTES, ReadError, ReadOptions};

use crate::Error;

/// The content of a file, and the name that results and errors call it by. Clones share it.
#[derive(Clone)]
pub struct Source {
    name: String,
    bytes: Arc<Vec<u8>>,
}

impl Source {
    /// Content that is already in memory. The content decides the format; the name only hints.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: Arc::new(bytes.into()) }
    }

    /// Loads a file.
    ///
    /// # Errors
    /// If it cannot be read, is a folder, or passes the limit on size.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.to_string_lossy().into_owned();
        if path.is_dir() {
            let cause = ReadError::Unsupported("this is a folder; name the files in it".into());
            return Err(Error::Read { name, cause });
        }
        let file = match File::open(path) {
            Ok(file) => file,
            Err(cause) => return Err(Error::File { name, step: "open", cause }),
        };
        match file.metadata().map_or(0, |metadata| metadata.len()) {
            size if size > MAX_FILE_BYTES => Err(too_large(name)),
            size => Self::fill(name, Box::new(file), Vec::with_capacity(size as usize)),
        }
    }

    /// Loads a stream to its end.
    ///
    /// # Errors
    /// If it fails, or passes the limit on size.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        Self::fill(name.into(), Box::new(reader), Vec::new())
    }

    /// The name that was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn document(&self, options: &ReadOptions) -> Result<Document, Error> {
        hopsum_tables::read(&self.bytes, &self.name, options)
            .map_err(|cause| Error::Read { name: self.name.clone(), cause })
    }

    fn fill(name: String, reader: Box<dyn Read + '_>, mut bytes: Vec<u8>) -> Result<Self, Error> {
        match reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes) {
            Ok(size) if size as u64 > MAX_FILE_BYTES => Err(too_large(name)),
            Ok(_) => Ok(Self::new(name, bytes)),
            Err(cause) => Err(Error::File { name, step: "read", cause }),
        }
    }
}

/// Leaves out the content, which may be large and confidential.
impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?}, {} bytes)", self.name, self.bytes.len())
    }
}

fn too_large(name: String) -> Error {
    let text = format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
    Error::Read { name, cause: ReadError::TooLarge(text) }
}
