//! Undoes the RC4 encryption of an xls workbook, as [MS-OFFCRYPTO] lays it out.

use md5::{Digest, Md5};
use sha1::Sha1;

use super::records::Record;
use super::{BEGIN, malformed};
use crate::ReadError;
use crate::office::{ENCRYPTED, unsupported};

/// Excel encrypts with this when a workbook is only protected from changes, and tries it unasked.
const BUILT_IN_PASSWORD: &str = "VelvetSweatshop";
/// The stream is encrypted in blocks of this many bytes, each with a key of its own.
const BLOCK: usize = 1024;

const ENCRYPTION: u16 = 0x002f;
const SHEET_NAME: u16 = 0x0085;
/// The records that stay in the clear: these two, and those on locks and revisions.
const CLEAR: [u16; 7] = [BEGIN, ENCRYPTION, 0x00e1, 0x0138, 0x0194, 0x0195, 0x0196];

/// Decrypts the stream in place, if it is encrypted.
pub(super) fn decrypt(stream: &mut [u8], password: Option<&str>) -> Result<(), ReadError> {
    // The record follows the first, or one on write protection after that.
    let mut offset = 0;
    let first = std::iter::from_fn(|| Record::at(stream, &mut offset));
    let Some(mut record) = first.take(4).find(|record| record.kind == ENCRYPTION) else {
        return Ok(());
    };
    if record.u16() != Some(1) {
        return Err(unsupported(ENCRYPTED));
    }
    let lock = Lock::read(&mut record).ok_or_else(|| malformed(&record))?;
    let secret = [BUILT_IN_PASSWORD].into_iter().chain(password).find_map(|word| lock.open(word));
    let refusal =
        if password.is_some() { ReadError::WrongPassword } else { ReadError::PasswordNeeded };
    let secret = secret.ok_or(refusal)?;

    let mut pad = (0..).flat_map(|block| lock.key_stream(&secret, block).take(BLOCK));
    let mut rest = stream;
    while let &mut [a, b, c, d, ..] = rest {
        let length = (4 + usize::from(u16::from_le_bytes([c, d]))).min(rest.len());
        // The head of each record stays in the clear, and so does a sheet's offset.
        let clear = match u16::from_le_bytes([a, b]) {
            kind if CLEAR.contains(&kind) => length,
            SHEET_NAME => 8,
            _ => 4,
        };
        let (record, after) = rest.split_at_mut(length);
        record.iter_mut().zip(&mut pad).skip(clear).for_each(|(byte, pad)| *byte ^= pad);
        rest = after;
    }
    Ok(())
}

/// What a password is tried against.
struct Lock {
    /// The bytes of key that the later scheme, with SHA-1, uses. The earlier one, with MD5, has none.
    key_length: Option<usize>,
    salt: [u8; 16],
    /// Sixteen random bytes and their hash, encrypted.
    verifier: Vec<u8>,
}

impl Lock {
    fn read(record: &mut Record<'_>) -> Option<Self> {
        if (record.u16()?, record.u16()?) == (1, 1) {
            let (salt, verifier) = (record.bytes()?, record.bytes::<32>()?.into());
            return Some(Self { key_length: None, salt, verifier });
        }
        let (_flags, header_length) = (record.u32()?, record.u32()? as usize);
        record.skip(16)?;
        let key_length = Some((record.u32()? as usize / 8).clamp(5, 16));
        record.skip(header_length.checked_sub(20)?)?;
        let (_salt_length, salt, random) = (record.u32()?, record.bytes()?, record.bytes::<16>()?);
        let (_hash_length, hash) = (record.u32()?, record.bytes::<20>()?);
        Some(Self { key_length, salt, verifier: [&random[..], &hash].concat() })
    }

    fn hash(&self, parts: &[&[u8]]) -> Vec<u8> {
        match self.key_length {
            Some(_) => Sha1::digest(parts.concat()).to_vec(),
            None => Md5::digest(parts.concat()).to_vec(),
        }
    }

    /// The secret from which each block's key is made, if the password is right.
    fn open(&self, password: &str) -> Option<Vec<u8>> {
        let password: Vec<u8> = password.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let secret = if self.key_length.is_some() {
            self.hash(&[&self.salt, &password])
        } else {
            let salted = [&self.hash(&[&password])[..5], &self.salt].concat();
            self.hash(&[&salted.repeat(16)])[..5].to_vec()
        };
        let pad = self.key_stream(&secret, 0);
        let verifier: Vec<u8> = self.verifier.iter().zip(pad).map(|(a, b)| a ^ b).collect();
        (self.hash(&[&verifier[..16]]) == verifier[16..]).then_some(secret)
    }

    fn key_stream(&self, secret: &[u8], block: u32) -> impl Iterator<Item = u8> + use<> {
        let mut key = self.hash(&[secret, &block.to_le_bytes()]);
        key.truncate(self.key_length.unwrap_or(16));
        if key.len() == 5 {
            key.resize(16, 0);
        }
        rc4(&key)
    }
}

fn rc4(key: &[u8]) -> impl Iterator<Item = u8> + use<> {
    let mut state: [u8; 256] = std::array::from_fn(|index| index as u8);
    let mut j = 0;
    for i in 0..256 {
        j = (j + usize::from(state[i]) + usize::from(key[i % key.len()])) % 256;
        state.swap(i, j);
    }
    let (mut i, mut j) = (0, 0);
    std::iter::repeat_with(move || {
        i = (i + 1) % 256;
        j = (j + usize::from(state[i])) % 256;
        state.swap(i, j);
        state[usize::from(state[i].wrapping_add(state[j]))]
    })
}
