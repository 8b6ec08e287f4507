//! From bytes to text, for every reader.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostics::error::Result;
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::{Cause, ReadError, ReadOption, note};

pub(crate) fn text<'a>(bytes: &'a [u8], label: Option<&str>, notes: &mut Notes) -> Result<Cow<'a, str>> {
    refuse_binary(bytes)?;
    let named = label.map(|label| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| ReadError::new(Cause::Encoding, format!("{} is no known encoding", quote(label))))
    });
    let (encoding, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (named.transpose()?.or_else(|| unmarked_utf16(bytes)), bytes),
    };
    let mut text = match (encoding, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => text.into(),
        (Some(encoding), _) => strictly(bytes, encoding)?,
        (None, Err(_)) => match declared(bytes) {
            Some(encoding) => strictly(bytes, encoding)?,
            None if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => strictly(bytes, UTF_8)?,
            None => {
                notes.push(note!(
                    "the file is not UTF-8, so it is read as Windows-1252; {} names another",
                    ReadOption::Encoding.any()
                ));
                strictly(bytes, WINDOWS_1252)?
            }
        },
    };
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        return Err(ReadError::new(Cause::Encoding, "the file is binary, not text")
            .at(&text[at..at])
            .locate(&text));
    }
    // Classic Mac OS ends lines with a carriage return alone, and DOS ends files with Ctrl-Z.
    if memchr::memchr(b'\n', text.as_bytes()).is_none() && text.contains('\r') {
        text = text.replace('\r', "\n").into();
    }
    if text.ends_with('\x1a') {
        text.to_mut().pop();
    }
    Ok(text)
}

fn strictly<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>> {
    let (text, faulty) = encoding.decode_without_bom_handling(bytes);
    if !faulty {
        return Ok(text);
    }
    let at = text.find('\u{fffd}').unwrap_or(0);
    let error =
        ReadError::new(Cause::Encoding, format!("the file is cut off or is not all {}", encoding.name()));
    Err(error
        .with_help(note!("name the encoding with {}, or save the file as UTF-8", ReadOption::Encoding.any()))
        .settled_by(&[ReadOption::Encoding])
        .at(&text[at..text.ceil_char_boundary(at + 1)])
        .locate(&text))
}

fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let (what, help) = match bytes {
        [0x1f, 0x8b, ..] => ("compressed with gzip", "unpack it; for a foma binary, use foma's `write att`"),
        [b'P', b'K', 3, 4, ..] => ("a zip archive", "unpack it"),
        [0xd6, 0xfd, 0xb2, 0x7e, ..] => ("an OpenFst binary", "turn it into text with fstprint"),
        [b'H', b'F', b'S', b'T', 0, ..] => ("an HFST binary", "turn it into text with hfst-fst2txt"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => ("in UTF-32", "save it as UTF-8"),
        _ => return Ok(()),
    };
    Err(ReadError::new(Cause::Encoding, format!("the file is {what}")).with_help(help))
}

/// Every format has much ASCII, which in UTF-16 puts zeros at every second place.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().take(512).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let enough = bytes.len().min(512) / 8;
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > enough && odd > 8 * even => Some(UTF_16LE),
        (even, odd) if even > enough && even > 8 * odd => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding that an XML declaration names, unless it names Unicode, which these bytes are not.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &head[memchr::memmem::find(head, b"encoding")?..];
    Encoding::for_label(rest.split(|byte| b"\"'".contains(byte)).nth(1)?)
        .filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// The text of a file, in whichever encoding the readers would take it to be.
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    text(bytes, None, &mut Notes::default())
}
