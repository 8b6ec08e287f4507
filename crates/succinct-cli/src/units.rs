//! Times and sizes as people type them.

use std::time::Duration;

/// A number, and the unit after it.
fn quantity(text: &str) -> Option<(f64, String)> {
    let digits = text.trim().trim_end_matches(char::is_alphabetic);
    let number = digits.trim().parse::<f64>().ok().filter(|number| *number >= 0.0)?;
    Some((number, text.trim()[digits.len()..].to_lowercase()))
}

/// A bare number is in seconds.
pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text).and_then(|(number, unit)| match &*unit {
        "" | "s" => Some(number),
        "ms" => Some(number / 1000.0),
        "m" | "min" => Some(number * 60.0),
        "h" => Some(number * 3600.0),
        _ => None,
    });
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a time such as 30, 1.5s, 200ms or 5m")
}

/// A bare number is in MiB.
pub fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    let bytes = quantity(text).and_then(|(number, unit)| {
        let power = match unit.trim_end_matches('b').trim_end_matches('i') {
            "" if unit.is_empty() => 2,
            unit => ["", "k", "m", "g", "t"].iter().position(|&known| known == unit)?,
        };
        Some((number * 1024f64.powi(power as i32)) as usize)
    });
    bytes.ok_or("expected a size such as 500M or 8G")
}
