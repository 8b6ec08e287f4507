//! Splits the lines into states, labels and weights, before anything is decided about their meaning.

use succinct_core::kernel::mix;

use crate::diagnostics::error::{Result, malformed};
use crate::escape::quote;
use crate::io::digits::{find, leading_number, word_at};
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

/// A line as programs write them: short numbers, single tabs, and a short label or none.
struct Plain {
    source: u32,
    target: Option<u32>,
    /// All that follows the numbers. It ends in a line break, so it is not 0.
    rest: u64,
    end: usize,
}

impl Plain {
    #[inline]
    fn at(bytes: &[u8], start: usize) -> Option<Self> {
        let (source, length, next) = leading_number(word_at(bytes, start)?)?;
        let after = start + length + 1;
        if next != b'\t' {
            return (next == b'\n').then_some(Self { source, target: None, rest: u64::MAX, end: after });
        }
        let (target, length, b'\t') = leading_number(word_at(bytes, after)?)? else { return None };
        let label = word_at(bytes, after + length + 1)?;
        let last = Some(find(label, b'\n')).filter(|&last| last < 8)?;
        Some(Self {
            source,
            target: Some(target),
            rest: label & u64::MAX >> (56 - 8 * last),
            end: after + length + last + 2,
        })
    }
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
        // The labels of plain lines that were read the slow way, by a hash of their text.
        let mut seen = [(0, 0); 1024];
        let mut start = 0;
        while start <= text.len() {
            let plain =
                Plain::at(text.as_bytes(), start).map(|plain| (mix(plain.rest) as usize % seen.len(), plain));
            if let Some((slot, plain)) = plain.as_ref().filter(|(slot, plain)| seen[*slot].0 == plain.rest) {
                match plain.target {
                    Some(target) => scan.arcs.push((plain.source, seen[*slot].1, target)),
                    None => scan.finals.push((plain.source, seen[*slot].1)),
                }
                scan.highest = scan.highest.max(plain.source).max(plain.target.unwrap_or(0));
                start = plain.end;
                continue;
            }
            let end =
                memchr::memchr(b'\n', &text.as_bytes()[start..]).map_or(text.len(), |length| start + length);
            let (line, arcs) = (&text[start..end], scan.arcs.len());
            scan.line(line.strip_suffix('\r').unwrap_or(line))?;
            if let Some((slot, plain)) = plain {
                let label = match plain.target {
                    Some(_) => scan.arcs.get(arcs).map(|arc| arc.1),
                    None => scan.finals.last().map(|line| line.1),
                };
                seen[slot] = label.map_or((0, 0), |label| (plain.rest, label));
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_lines_read_as_they_do_the_slow_way() {
        let numbers = ["0", "7", "007", "1234567", "12345678", " 3"];
        let ends = [
            "",
            "\t",
            "\t\t",
            "\ta",
            "\ta\ta",
            "\ta\ta\r",
            "\t \t ",
            "\t\t\t\t",
            "\t5",
            "\té\té",
            "\tlong\tlong",
            "\tabc\tabc",
            " a",
        ];
        for seed in 0..300 {
            let pick = |count: usize, salt: u64| mix(seed << 20 | salt) as usize % count;
            let line = |index: u64| match pick(5, 4 * index) {
                0 => numbers[pick(6, 4 * index + 1)].to_owned(),
                _ => format!(
                    "{}\t{}{}",
                    numbers[pick(6, 4 * index + 1)],
                    numbers[pick(6, 4 * index + 2)],
                    ends[pick(13, 4 * index + 3)]
                ),
            };
            let (text, takes_empty) = (Vec::from_iter((0..80).map(line)).join("\n"), seed % 2 == 0);
            let (fast, mut slow) =
                (Scan::new(&text, takes_empty).unwrap(), Scan { takes_empty, ..Scan::default() });
            text.split('\n').for_each(|line| slow.line(line.strip_suffix('\r').unwrap_or(line)).unwrap());
            assert_eq!(
                (fast.arcs, fast.finals, fast.labels, fast.highest),
                (slow.arcs, slow.finals, slow.labels, slow.highest)
            );
        }
    }
}
