//! Where the lines of a report break: a field, a word or a step on each.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use succinct_formats::json_string;

use super::schema::Fields;

/// What stands before the first item of a list or an object, between two, and after the last.
type Spacing = [&'static str; 3];

const REPORT: Spacing = ["\n  ", ",\n  ", "\n"];
const FIELDS: Spacing = ["\n    ", ",\n    ", "\n  "];
const LINES: Spacing = ["\n      ", ",\n      ", "\n    "];
const SPACED: Spacing = ["", ", ", ""];
const TIGHT: Spacing = ["", ",", ""];

#[derive(Default)]
struct Layout {
    /// The lists and objects that are open, each with the key that it stands under and whether it has an item.
    open: Vec<(String, Spacing, bool)>,
    key: String,
    is_in_key: bool,
    has_machine: bool,
}

impl Layout {
    fn begin<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        let key = std::mem::take(&mut self.key);
        let spacing = match (self.open.last().map(|outer| outer.0.as_str()), key.as_str(), bracket) {
            (None, ..) => REPORT,
            (_, "proof", _) | (Some("bounds" | "parts"), "", "{") => FIELDS,
            (_, "certificate", _) if !self.has_machine => FIELDS,
            (Some("proof"), ..) | (_, "rewrites" | "changes" | "cases" | "layers", _) => LINES,
            (_, "bounds" | "parts", _) | (.., "{") => SPACED,
            _ => TIGHT,
        };
        self.open.push((key, spacing, false));
        out.write_all(bracket.as_bytes())
    }

    fn item<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.key.clear();
        let (_, spacing, has_item) = self.open.last_mut().expect("an item is within something");
        out.write_all(spacing[usize::from(std::mem::replace(has_item, true))].as_bytes())
    }

    fn end<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        let last = self.open.pop().filter(|(_, _, has_item)| *has_item);
        write!(out, "{}{bracket}", last.map_or("", |(_, spacing, _)| spacing[2]))
    }
}

impl Formatter for Layout {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, "[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, _: bool) -> io::Result<()> {
        self.item(out)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, "]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, "{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, _: bool) -> io::Result<()> {
        self.is_in_key = true;
        self.item(out)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.is_in_key = false;
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, "}")
    }

    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        if self.is_in_key {
            self.key += text;
        }
        if text.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(text.as_bytes());
        }
        // JSON allows some characters that a terminal would act on.
        out.write_all(json_string(text).trim_matches('"').as_bytes())
    }
}

impl Fields {
    /// Writes the report.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let has_machine = self.certificate.as_ref().is_some_and(|certificate| certificate.machine.is_some());
        let mut out = io::BufWriter::new(out);
        self.serialize(&mut Serializer::with_formatter(
            &mut out,
            Layout { has_machine, ..Layout::default() },
        ))?;
        writeln!(out)?;
        out.flush()
    }
}
