//! Splits the lines into states, labels and weights, before anything is decided about their meaning.

use crate::diagnostics::error::{Result, malformed};
use crate::escape::quote;
use crate::model::draft::Arc;
use crate::model::names::Interner;

/// What follows the states where foma's symbol is the tab.
pub(super) const TABS: &str = "\t\t\t";

/// States are the numbers of the file, and a label is all that follows them on a line.
#[derive(Default)]
pub(super) struct Scan<'a> {
    pub(super) arcs: Vec<Arc>,
    /// Each final line as its state and the number of its weight, which is a label too.
    pub(super) finals: Vec<(u32, u32)>,
    /// The distinct labels, each at its first use, and whether that use is a final line.
    pub(super) labels: Vec<(&'a str, bool)>,
    known: [(Interner, Vec<u32>); 2],
    pub(super) highest: u32,
    /// Whether two numbers and a tab are a transition with an empty label.
    takes_empty: bool,
}

#[inline]
fn is_blank(byte: u8) -> bool {
    byte == b'\t' || byte == b' '
}

/// The number at `at`, and the position after it and one separator. `None` if no whole number stands there.
#[inline]
fn number(bytes: &[u8], mut at: usize) -> Option<(u64, usize)> {
    while bytes.get(at).copied().is_some_and(is_blank) {
        at += 1;
    }
    let (start, mut value) = (at, 0u64);
    while let Some(digit) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')).filter(|&digit| digit < 10) {
        (value, at) = (value.wrapping_mul(10).wrapping_add(digit.into()), at + 1);
    }
    let separated = bytes.get(at).is_none_or(|&byte| is_blank(byte));
    (at > start && separated)
        .then(|| (if at - start > 19 { u64::MAX } else { value }, (at + 1).min(bytes.len())))
}

impl<'a> Scan<'a> {
    #[inline]
    fn label(&mut self, text: &'a str, is_final: bool) -> u32 {
        let (names, ids) = &mut self.known[usize::from(is_final)];
        let index = names.intern(text) as usize;
        if index == ids.len() {
            ids.push(self.labels.len() as u32);
            self.labels.push((text, is_final));
        }
        ids[index]
    }

    pub(super) fn new(text: &'a str, takes_empty: bool) -> Result<Self> {
        let mut scan = Self { takes_empty, ..Self::default() };
        scan.arcs.reserve(text.len() / 8);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
            let line = &text[start.min(end)..end];
            scan.line(line.strip_suffix('\r').unwrap_or(line))?;
            start = end + 1;
        }
        Ok(scan)
    }

    #[inline]
    fn line(&mut self, line: &'a str) -> Result<()> {
        let Some((source, after)) = number(line.as_bytes(), 0) else {
            return line.split_whitespace().next().map_or(Ok(()), |field| {
                Err(malformed(field, format!("expected the number of a state, found {}", quote(field))))
            });
        };
        let has_label = |rest: &str| {
            rest.bytes().any(|byte| !is_blank(byte))
                || rest.starts_with(" \t ")
                || rest == TABS
                || self.takes_empty && line.ends_with('\t')
        };
        let target = number(line.as_bytes(), after).filter(|&(_, end)| has_label(&line[end..]));
        let highest = u32::try_from(source.max(target.map_or(0, |target| target.0)));
        self.highest =
            self.highest.max(highest.map_err(|_| malformed(line, "a state's number must be below 2^32"))?);
        match target {
            Some((target, end)) => {
                let label = self.label(&line[end..], false);
                self.arcs.push((source as u32, label, target as u32));
            }
            None => {
                let weight = self.label(&line[after..], true);
                self.finals.push((source as u32, weight));
            }
        }
        Ok(())
    }
}
