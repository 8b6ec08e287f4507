//! Text from a file, made safe to show.

use std::borrow::Cow;

/// The characters of a name that a message shows.
const QUOTED: usize = 60;

/// Whether a terminal would act on a character instead of showing it. The marks of text direction count, as
/// they can reorder the rest of a line.
fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn replace_hidden(text: &str, spell: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    text.chars().map(|c| if is_hidden(c) { spell(c) } else { c.into() }).collect::<String>().into()
}

/// The text with each control character spelled out, for a message to a person.
///
/// ```
/// assert_eq!(succinct_formats::visible("a\n\u{1b}[2J"), r"a\n\u{1b}[2J");
/// ```
pub fn visible(text: &str) -> Cow<'_, str> {
    replace_hidden(text, |c| c.escape_default().to_string())
}

/// The text as a JSON string in which no control character stands as itself, for a program to read back.
///
/// ```
/// assert_eq!(succinct_formats::json_string("a\u{9b}"), r#""a\u009b""#);
/// ```
pub fn json_string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    match replace_hidden(&json, |c| format!("\\u{:04x}", u32::from(c))) {
        Cow::Borrowed(_) => json,
        Cow::Owned(escaped) => escaped,
    }
}

/// A name for a message: in backticks, with control characters escaped, and cut short if it is long.
pub(crate) fn quote(name: &str) -> String {
    let shown: String = name.chars().take(QUOTED).collect();
    format!("`{}{}`", visible(&shown), if shown.len() < name.len() { "…" } else { "" })
}
