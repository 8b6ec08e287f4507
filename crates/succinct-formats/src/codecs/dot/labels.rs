//! What labels say: their text as Graphviz draws it, lists, outputs, and pairs of input and output.

use super::lexer::{Token, unescape};
use super::parser::Attributes;
use crate::diagnostics::error::{Result, malformed};

/// The characters that a record's field escapes.
const RECORD_ESCAPES: &str = "{}|<> ";

pub(super) fn decode_entities(text: &str) -> String {
    html_escape::decode_html_entities(text).into_owned()
}

/// The text of some markup, with a line for each `<br/>`.
fn without_tags(html: &str) -> String {
    let mut text = String::new();
    for (index, part) in html.split('<').enumerate() {
        let (tag, rest) = part.split_once('>').filter(|_| index > 0).unwrap_or(("", part));
        if tag.trim().to_ascii_lowercase().split(['/', ' ']).next() == Some("br") {
            text.push('\n');
        }
        text += &rest.replace(['\r', '\n'], " ");
    }
    text
}

/// The text that Graphviz draws for a label.
pub(super) fn shown(label: Token) -> String {
    let raw = label.raw();
    // `\l` ends a line too, but `\lambda` is more likely meant for LaTeX.
    let also = if raw.contains("\\lambda") { "" } else { "l" };
    decode_entities(&label.html().map_or_else(|| unescape(&raw, also), without_tags))
}

/// Without the space around it, unless it is nothing else.
pub(super) fn trimmed(text: &str) -> &str {
    Some(text.trim()).filter(|rest| !rest.is_empty()).unwrap_or(text)
}

/// The items of a label that looks like a list: commas or line breaks stand between them, outside any brackets.
pub(super) fn items(label: &str) -> Option<Vec<&str>> {
    let set = label.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let mut depth = 0usize;
    let separates = |c: char| {
        depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        depth == 0 && ",\n\r".contains(c)
    };
    let inside = set.filter(|inside| !inside.contains(['{', '}'])).unwrap_or(label);
    let items: Vec<&str> = inside.split(separates).map(str::trim).filter(|item| !item.is_empty()).collect();
    (items.len() > 1).then_some(items)
}

pub(super) fn listed(list: Token) -> Result<Vec<String>> {
    serde_json::from_str(&list.text()).map_err(|_| malformed(list.0, "expected a JSON list of strings"))
}

/// The output in a label `name / output` or in a record `{ name | output }`. `is_own` takes the text as it stands.
pub(super) fn node_output(node: &Attributes, is_own: bool) -> Option<String> {
    let label = node.label?;
    let raw = label.html().map_or_else(|| label.raw(), |html| without_tags(html).into());
    let decoded = |text: String| if is_own { text } else { decode_entities(&text) };
    let is_record = node.has_shape(&["record", "Mrecord"]);
    let mut escaped = false;
    let bar = raw.find(|c: char| {
        let plain = !std::mem::take(&mut escaped);
        escaped = plain && c == '\\';
        plain && c == '|'
    });
    match bar {
        Some(bar) if is_record || !raw[..bar].contains('/') && !raw.contains(" / ") => {
            let mut field = raw[bar + 1..].trim_start();
            if raw.trim_start().starts_with('{') {
                field = field.trim_end().strip_suffix('}').unwrap_or(field);
            }
            // A space at the end stays if it is escaped.
            let end = field.trim_end().len();
            let backslashes = field[..end].chars().rev().take_while(|&c| c == '\\').count();
            Some(decoded(unescape(field.get(..end + backslashes % 2).unwrap_or(field), RECORD_ESCAPES)))
        }
        _ if is_record => None,
        _ => Some(decoded(unescape(&raw, "").split_once('/')?.1.trim().to_owned())),
    }
}

/// The letter for an edge `input/output`. An input may be a slash itself.
pub(super) fn pair(label: &str) -> Option<String> {
    let (input, output) = crate::model::mealy::split_pair(label.trim())?;
    Some(format!("{}/{}", input.trim(), output.trim()))
}

/// The letters of an HTML label with inputs on its first line, and their output on the second.
pub(super) fn stacked_pairs(label: Token) -> Option<Vec<String>> {
    let text = without_tags(label.html()?);
    let (inputs, output) = text.split_once('\n').filter(|(inputs, _)| !inputs.contains('/'))?;
    let letter = |input: &str| decode_entities(&format!("{}/{}", input.trim(), output.trim()));
    Some(inputs.split('|').map(letter).collect())
}

/// The letters of a Mealy label that is a list: `a/0, b/1` or `a, b/0`.
pub(super) fn listed_pairs(label: &str) -> Option<Vec<String>> {
    items(label)?.into_iter().map(pair).collect::<Option<_>>().or_else(|| {
        let (inputs, output) = label.split_once('/')?;
        Some(items(inputs)?.into_iter().map(|input| format!("{input}/{}", output.trim())).collect())
    })
}
