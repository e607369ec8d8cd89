//! Bytes to text: the encodings and line ends in which people save a file.

use crate::error::{Error, Result};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Marks that editors and browsers leave, and that nobody sees.
const INVISIBLE: [char; 6] = ['\0', '\u{1a}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{feff}'];

/// The text, with `\n` for each line end, and without invisible marks.
///
/// It reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. A line that is no UTF-8
/// is taken for Windows-1252. A workbook or another binary file is refused.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text: String = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] | [0x1F, 0x8B, ..] => {
            return Err(Error::BadInput("this is a workbook or an archive, not text".into()));
        }
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf_32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => utf_32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => UTF_16LE.decode(bytes).0.into(),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => UTF_16BE.decode(bytes).0.into(),
        // ± and the dashes are the same in all Windows code pages from 1250 to 1258. Each line is
        // decoded on its own, for files that two programs have written to.
        _ => (bytes.split_inclusive(|byte| b"\r\n".contains(byte)))
            .map(|line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode(line).0, Into::into))
            .collect(),
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err(Error::BadInput("this is not a text file".into()));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace(INVISIBLE, ""))
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |bytes: &[u8; 4]| char::from_u32(unit(*bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}
