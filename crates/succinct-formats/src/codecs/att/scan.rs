//! Splits the lines into states, labels and weights, before anything is decided about their meaning.

use succinct_core::kernel::mix;

use crate::diagnostics::error::{Result, malformed};
use crate::escape::quote;
use crate::io::digits::{find, leading_number, word_at};

use crate::model::names::Interner;

/// What follows the states where foma's symbol is the tab.
pub(super) const TABS: &str = "\t\t\t";

/// A shorter text is not worth a second thread.
const PARALLEL_FROM: usize = 1 << 20;

/// A source, the number of a label, and a target. A final line has its state twice, and its weight for a label.
pub(super) type Line = (u32, u32, u32);

/// States are the numbers of the file, and a label is all that follows them on a line.
pub(super) struct Scan<'a> {
    pub(super) lines: Vec<Line>,
    /// The distinct labels, each at its first use, and whether that use is a final line.
    pub(super) labels: Vec<(&'a str, bool)>,
    pub(super) highest: u32,
}

/// Reads a run of lines, and numbers their labels.
#[derive(Default)]
struct Scanner<'a> {
    /// The distinct labels, each at its first use, and whether that use is a final line.
    labels: Vec<(&'a str, bool)>,
    known: [(Interner, Vec<u32>); 2],
    highest: u32,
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

/// What follows the number on a line that has nothing else.
const NO_REST: u64 = u64::MAX;

/// A line as programs write them: short numbers, single tabs, and a short label or none.
struct Plain {
    source: u32,
    target: u32,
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
            return (next == b'\n').then_some(Self { source, target: source, rest: NO_REST, end: after });
        }
        let (target, length, b'\t') = leading_number(word_at(bytes, after)?)? else { return None };
        let label = word_at(bytes, after + length + 1)?;
        let last = Some(find(label, b'\n')).filter(|&last| last < 8)?;
        Some(Self {
            source,
            target,
            rest: label & u64::MAX >> (56 - 8 * last),
            end: after + length + last + 2,
        })
    }
}

/// The most lines with a state that a text can have.
fn most_lines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count().min(text.len() / 2) + 1
}

impl<'a> Scan<'a> {
    pub(super) fn new(text: &'a str, takes_empty: bool) -> Result<Self> {
        Self::cut_after(
            text,
            if text.len() < PARALLEL_FROM { text.len() } else { text.len() / 2 },
            takes_empty,
        )
    }

    /// The lines after the one with this place are read on a second thread.
    fn cut_after(text: &'a str, place: usize, takes_empty: bool) -> Result<Self> {
        let cut = memchr::memchr(b'\n', &text.as_bytes()[place..]).map_or(text.len(), |end| place + end + 1);
        let (head, tail) = text.split_at(cut);
        let room = most_lines(head);
        let mut lines = vec![(0, 0, 0); room + most_lines(tail)];
        let (head_lines, tail_lines) = lines.split_at_mut(room);
        let [mut first, mut second] = [(); 2].map(|()| Scanner { takes_empty, ..Scanner::default() });
        let counts = match tail.is_empty() {
            true => (first.scan(head, head_lines), Ok(0)),
            false => rayon::join(|| first.scan(head, head_lines), || second.scan(tail, tail_lines)),
        };
        let (head_count, tail_count) = (counts.0?, counts.1?);
        let labels =
            Vec::from_iter(second.labels.iter().map(|&(text, is_final)| first.label(text, is_final)));
        for index in 0..tail_count {
            let (source, label, target) = lines[room + index];
            lines[head_count + index] = (source, labels[label as usize], target);
        }
        lines.truncate(head_count + tail_count);
        Ok(Self { lines, labels: first.labels, highest: first.highest.max(second.highest) })
    }

    pub(super) fn is_final(&self, line: &Line) -> bool {
        self.labels[line.1 as usize].1
    }
}

impl<'a> Scanner<'a> {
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

    /// Fills `lines`, and returns how many there are.
    fn scan(&mut self, text: &'a str, lines: &mut [Line]) -> Result<usize> {
        // The labels of plain lines that were read the slow way, by a hash of their text.
        let mut seen = [(0, 0); 1024];
        let (mut start, mut count, mut highest) = (0, 0, 0);
        while start < text.len() {
            let plain =
                Plain::at(text.as_bytes(), start).map(|plain| (mix(plain.rest) as usize % seen.len(), plain));
            let line = match plain {
                Some((slot, plain)) if seen[slot].0 == plain.rest => {
                    start = plain.end;
                    (plain.source, seen[slot].1, plain.target)
                }
                _ => {
                    let whole = text[start..].split('\n').next().unwrap_or_default();
                    start += whole.len() + 1;
                    let Some(line) = self.line(whole.strip_suffix('\r').unwrap_or(whole))? else { continue };
                    // Two numbers and a blank label are a final line with a weight, which differs from line to line.
                    let is_final = self.labels[line.1 as usize].1;
                    if let Some((slot, plain)) =
                        plain.filter(|(_, plain)| is_final == (plain.rest == NO_REST))
                    {
                        seen[slot] = (plain.rest, line.1);
                    }
                    line
                }
            };
            lines[count] = line;
            count += 1;
            highest = line.0.max(line.2).max(highest);
        }
        self.highest = highest;
        Ok(count)
    }

    /// `None` for a blank line.
    #[inline]
    fn line(&mut self, line: &'a str) -> Result<Option<Line>> {
        let Some((source, after)) = number(line.as_bytes(), 0) else {
            return line.split_whitespace().next().map_or(Ok(None), |field| {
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
        let state = |number: u64| {
            u32::try_from(number).map_err(|_| malformed(line, "a state's number must be below 2^32"))
        };
        Ok(Some(match target {
            Some((target, end)) => (state(source)?, self.label(&line[end..], false), state(target)?),
            None => (state(source)?, self.label(&line[after..], true), state(source)?),
        }))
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
            let line = |index: u64| match pick(11, 4 * index) {
                0 | 1 => numbers[pick(6, 4 * index + 1)].to_owned(),
                2 => String::new(),
                _ => format!(
                    "{}\t{}{}",
                    numbers[pick(6, 4 * index + 1)],
                    numbers[pick(6, 4 * index + 2)],
                    ends[pick(13, 4 * index + 3)]
                ),
            };
            let (text, takes_empty) = (Vec::from_iter((0..80).map(line)).join("\n"), seed % 2 == 0);
            let mut slow = Scanner { takes_empty, ..Scanner::default() };
            let read = |line| slow.line(str::strip_suffix(line, '\r').unwrap_or(line)).unwrap();
            let lines = Vec::from_iter(text.split('\n').filter_map(read));
            let highest = lines.iter().map(|line| line.0.max(line.2)).max().unwrap();
            for place in [text.len(), pick(text.len(), 999)] {
                let fast = Scan::cut_after(&text, place, takes_empty).unwrap();
                assert_eq!((&fast.lines, &fast.labels, fast.highest), (&lines, &slow.labels, highest));
            }
        }
    }
}
