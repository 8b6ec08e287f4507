//! Letters that stand for many characters, such as `[\u{80}-\u{10ffff}]`. A regular expression gets one where
//! listing its characters would take thousands of letters.

/// Sorted, disjoint, inclusive ranges of code points.
pub(crate) type Ranges = Vec<(u32, u32)>;

/// The letter for these characters.
pub(crate) fn spell(ranges: &[(u32, u32)]) -> String {
    if let [(first, last)] = *ranges
        && let Some(single) = char::from_u32(first).filter(|_| first == last)
    {
        return single.into();
    }
    format!(
        "[{}]",
        ranges.iter().map(|(first, last)| format!("\\u{{{first:x}}}-\\u{{{last:x}}}")).collect::<String>()
    )
}

/// The characters of a letter that is one character or was spelled as ranges.
pub(crate) fn parse(letter: &str) -> Option<Ranges> {
    let mut chars = letter.chars();
    if let (Some(single), None) = (chars.next(), chars.next()) {
        return Some(vec![(single as u32, single as u32)]);
    }
    let point = |text: &str| u32::from_str_radix(text, 16).ok().filter(|&point| point <= char::MAX as u32);
    let range = |text: &str| {
        text.split_once("}-\\u{")
            .and_then(|(first, last)| point(first).zip(point(last)))
            .filter(|(a, b)| a <= b)
    };
    letter.strip_prefix("[\\u{")?.strip_suffix("}]")?.split("}\\u{").map(range).collect()
}

/// The characters in none of these ranges, which may be in any order and overlap.
pub(crate) fn complement(mut ranges: Ranges) -> Ranges {
    ranges.extend([(0xd800, 0xdfff), (char::MAX as u32 + 1, char::MAX as u32 + 1)]);
    ranges.sort_unstable();
    let mut rest = Vec::new();
    let mut next = 0;
    for (first, last) in ranges {
        rest.extend((next < first).then(|| (next, first - 1)));
        next = next.max(last + 1);
    }
    rest
}

/// Sorted, with touching ranges joined and no surrogates.
pub(crate) fn normalized(ranges: Ranges) -> Ranges {
    complement(complement(ranges))
}

/// The same characters in the fewest ranges: one may span the surrogates.
pub(crate) fn joined(ranges: Ranges) -> Ranges {
    let mut ranges = normalized(ranges);
    ranges.dedup_by(|next, before| {
        let touches = (before.1, next.0) == (0xd7ff, 0xe000);
        before.1 = if touches { next.1 } else { before.1 };
        touches
    });
    ranges
}

pub(crate) fn difference(ranges: &[(u32, u32)], without: &[(u32, u32)]) -> Ranges {
    complement([&complement(ranges.to_vec())[..], without].concat())
}

pub(crate) fn intersection(left: &[(u32, u32)], right: &[(u32, u32)]) -> Ranges {
    difference(left, &complement(right.to_vec()))
}

pub(crate) fn contains(ranges: &[(u32, u32)], point: u32) -> bool {
    ranges.get(ranges.partition_point(|range| range.1 < point)).is_some_and(|range| range.0 <= point)
}

/// Whether two sets have a character in common.
pub(crate) fn meet(left: &[(u32, u32)], right: &[(u32, u32)]) -> bool {
    left.iter().any(|&(first, last)| {
        right.get(right.partition_point(|range| range.1 < first)).is_some_and(|range| range.0 <= last)
    })
}

/// Splits the characters of some sets into the pieces that they tell apart, each with the sets that hold it.
pub(crate) fn pieces(sets: &[Ranges]) -> Vec<(Vec<usize>, Ranges)> {
    let ends = |(set, ranges): (usize, &Ranges)| {
        ranges
            .iter()
            .flat_map(|&(first, last)| [(first, true, set), (last + 1, false, set)])
            .collect::<Vec<_>>()
    };
    let mut events: Vec<(u32, bool, usize)> = sets.iter().enumerate().flat_map(ends).collect();
    events.sort_unstable();
    let (mut open, mut pieces) =
        (std::collections::BTreeSet::new(), succinct_core::kernel::IndexMap::<Vec<usize>, Ranges>::default());
    for (index, &(point, opens, set)) in events.iter().enumerate() {
        if opens {
            open.insert(set)
        } else {
            open.remove(&set)
        };
        if let Some(&(next, _, _)) = events.get(index + 1).filter(|next| next.0 > point && !open.is_empty()) {
            // Surrogates are no characters, so a stretch of just those is no piece.
            if !(0xd800..0xe000).contains(&point) || next > 0xe000 {
                pieces.entry(open.iter().copied().collect()).or_default().push((point, next - 1));
            }
        }
    }
    pieces.into_iter().collect()
}
