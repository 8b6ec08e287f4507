//! Numbers of up to eight digits, read and written a machine word at a time. A large file is little else.

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const ONES: u64 = u64::from_le_bytes([1; 8]);

/// The eight bytes at a place, if there are so many.
#[inline]
pub(crate) fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The place of the first such byte in a word, or 8.
#[inline]
pub(crate) fn find(word: u64, byte: u8) -> usize {
    let others = word ^ (ONES * u64::from(byte));
    (others.wrapping_sub(ONES) & !others & ONES << 7).trailing_zeros() as usize / 8
}

/// The number of one to seven digits that a word starts with, its length, and the byte after it.
#[inline]
pub(crate) fn leading_number(word: u64) -> Option<(u32, usize, u8)> {
    let digits = word ^ ZEROS;
    let length = ((digits.wrapping_add(6 * ONES) | digits) & (0xf0 * ONES)).trailing_zeros() as usize / 8;
    if length == 0 || length == 8 {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000) + (fours >> 32)) as u32, length, (word >> (8 * length)) as u8))
}

/// Appends the first `length` bytes of a word. A copy of fixed size needs no call.
#[inline]
pub(crate) fn push_word(buffer: &mut Vec<u8>, word: u64, length: usize) {
    buffer.extend_from_slice(&word.to_le_bytes());
    buffer.truncate(buffer.len() - 8 + length);
}

#[inline]
pub(crate) fn push_number(buffer: &mut Vec<u8>, number: u64) {
    if number >= 100_000_000 {
        return buffer.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    // Each step halves the lanes: by 10,000, by 100, and by 10.
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let high = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = high | (fours - 100 * high) << 16;
    let high = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = high | (pairs - 10 * high) << 8;
    let skipped = (digits.trailing_zeros() as usize / 8).min(7);
    push_word(buffer, (digits | ZEROS) >> (8 * skipped), 8 - skipped);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_those_of_the_standard_library() {
        let edges = (0..12).flat_map(|power| [0, 1].map(|less| 10u64.pow(power) - less));
        for number in (0..20_000).chain((0..100_000_000).step_by(9973)).chain(edges) {
            let mut text = Vec::new();
            push_number(&mut text, number);
            assert_eq!(text, number.to_string().as_bytes());
            let (length, next) = (text.len(), [b'\t', b'/', b':', b'\n', 0xff][number as usize % 5]);
            text.extend([next; 8]);
            let word = word_at(&text, 0).unwrap();
            assert_eq!(leading_number(word), (length < 8).then_some((number as u32, length, next)));
            assert_eq!(find(word, next), length.min(8));
        }
    }
}
