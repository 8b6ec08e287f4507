//! XML, read so that a file can neither overflow the stack nor expand entities.

use crate::diagnostics::error::{Result, malformed, within};
use crate::limits;

/// The text after its DOCTYPE, if it has one. What that declares is never looked at.
pub(super) fn without_doctype(text: &str) -> &str {
    let mut rest = text;
    let mut open = 0usize;
    while let Some(next) = rest.chars().next() {
        let passages = [("<!--", "-->"), ("<?", "?>"), ("\"", "\""), ("'", "'")];
        if let Some((opener, closer)) = passages.into_iter().find(|(opener, _)| rest.starts_with(opener)) {
            rest = rest[opener.len()..].split_once(closer).map_or("", |(_, after)| after);
            continue;
        }
        match next {
            '<' if open > 0 || rest.starts_with("<!DOCTYPE") => open += 1,
            '>' if open == 1 => return &rest[1..],
            '>' if open > 1 => open -= 1,
            _ if open == 0 && !next.is_whitespace() => break,
            _ => {}
        }
        rest = &rest[next.len_utf8()..];
    }
    text
}

pub(super) fn parse(text: &str) -> Result<roxmltree::Document<'_>> {
    check_depth(text)?;
    roxmltree::Document::parse(text).map_err(|error| {
        let message = error.to_string();
        match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                malformed(&text[text.len()..], "the file ends too early")
            }
            _ => malformed(
                text.lines().nth(error.pos().row as usize - 1).unwrap_or(text).trim(),
                message.rsplit_once(" at ").map_or(&*message, |parts| parts.0),
            ),
        }
    })
}

/// The XML parser recurses, so depth is checked before it runs.
fn check_depth(text: &str) -> Result<()> {
    let (mut rest, mut depth) = (text, 0usize);
    while let Some(start) = rest.find('<') {
        let tag = &rest[start..];
        let mut quote = None;
        let ends = |c: char| {
            if quote == Some(c) || quote.is_none() && (c == '"' || c == '\'') {
                quote = quote.xor(Some(c));
            }
            c == '>' && quote.is_none()
        };
        let closer = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(opener, _)| tag.starts_with(opener));
        let end = closer.map_or_else(
            || tag.find(ends),
            |(opener, closer)| Some(tag[opener.len()..].find(closer)? + opener.len()),
        );
        let Some(end) = end else { break };
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if closer.is_none() && !tag[..end].ends_with('/') {
            depth += 1;
        }
        within(depth, limits::NESTING, "levels of nested elements").map_err(|error| error.at(&tag[..end]))?;
        rest = &tag[end..];
    }
    Ok(())
}
