//! The tables, in Markdown.

use std::collections::BTreeMap;

use serde::Serialize;

use super::peers::Outcome;
use super::{Row, Timing};
use crate::tools::Tool;

pub const HEAD: &str = "| Work | Case | States | Transitions | Time | Memory | Peers |\n| --- | --- | --- | --- | --- | --- | --- |";

/// The hardware, and each peer's version or how to install it.
pub fn setting(versions: &BTreeMap<Tool, Option<String>>) -> Vec<String> {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or(std::env::consts::ARCH, |parts| parts.1);
    let hardware = format!("{model}, {} threads, {}", rayon::current_num_threads(), std::env::consts::OS);
    let peer = |(tool, version): (&Tool, &Option<String>)| {
        format!("{tool:?}: {}", version.clone().unwrap_or_else(|| format!("skipped; {}", tool.install())))
    };
    [hardware].into_iter().chain(versions.iter().map(peer)).collect()
}

pub fn time(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", 1000.0 * seconds) } else { format!("{seconds:.2} s") }
}

fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

fn with_spread(timing: &Timing) -> String {
    if timing.runs > 1 {
        format!("{} ± {:.0}%", time(timing.seconds), 50.0 * timing.spread / timing.seconds)
    } else {
        format!("{} (one run)", time(timing.seconds))
    }
}

pub fn line(row: &Row) -> String {
    let peers = row.peers.iter().map(|result| match &result.outcome {
        Outcome::Skipped(install) => format!("{}: skipped ({install})", result.peer),
        Outcome::TimedOut(limit) => format!("{}: time-out at {limit} s", result.peer),
        Outcome::Failed => format!("{}: failed", result.peer),
        Outcome::Finished { timing, states } => {
            format!(
                "{}: {:.1}× ({}, {}, {states} states)",
                result.peer,
                timing.seconds / row.ours.seconds,
                with_spread(timing),
                megabytes(timing.bytes)
            )
        }
    });
    let (states, size) = row.result.map_or(("no result".to_owned(), "-".to_owned()), |(states, size)| {
        (states.to_string(), size.to_string())
    });
    let (ours, peers) = (with_spread(&row.ours), peers.collect::<Vec<_>>().join("; "));
    format!(
        "| {} | {} | {} → {states} | {size} | {ours} | {} | {peers} |",
        row.group,
        row.name,
        row.input_states,
        megabytes(row.ours.bytes)
    )
}

/// One piece of work beside one peer, over the cases that both finished. Each pair is ours, then the peer's.
#[derive(Default, Serialize)]
pub struct Total {
    pub work: String,
    pub peer: &'static str,
    cases: usize,
    left_out: usize,
    pub seconds: [f64; 2],
    bytes: [u64; 2],
    states: [usize; 2],
    /// The least ratio on a case that takes the peer over 10 ms.
    worst: Option<f64>,
}

pub fn totals(rows: &[Row]) -> Vec<Total> {
    let mut totals: Vec<Total> = Vec::new();
    for (row, result) in rows.iter().flat_map(|row| row.peers.iter().map(move |result| (row, result))) {
        let work = if row.group.starts_with("corpus") {
            row.group.to_owned()
        } else {
            format!("{}, {}", row.group, row.name)
        };
        let place = totals
            .iter()
            .position(|total| total.work == work && total.peer == result.peer)
            .unwrap_or(totals.len());
        totals.extend((place == totals.len()).then(|| Total { work, peer: result.peer, ..Total::default() }));
        let total = &mut totals[place];
        let (Outcome::Finished { timing, states }, Some((ours, _))) = (&result.outcome, row.result) else {
            total.left_out += 1;
            continue;
        };
        total.cases += 1;
        total.seconds = [total.seconds[0] + row.ours.seconds, total.seconds[1] + timing.seconds];
        total.bytes = [total.bytes[0].max(row.ours.bytes), total.bytes[1].max(timing.bytes)];
        total.states = [total.states[0] + ours, total.states[1] + states];
        total.worst = total
            .worst
            .into_iter()
            .chain((timing.seconds > 0.01).then(|| timing.seconds / row.ours.seconds))
            .reduce(f64::min);
    }
    totals.retain(|total| total.cases > 0);
    totals
}

pub fn summary(totals: &[Total]) -> String {
    let line = |total: &Total| {
        let (times, memory) = (total.seconds.map(time).join(" / "), total.bytes.map(megabytes).join(" / "));
        let worst = total
            .worst
            .filter(|_| total.cases > 1)
            .map(|worst| format!(" (least {worst:.1}×)"))
            .unwrap_or_default();
        let cases = if total.cases + total.left_out > 1 {
            format!(" ({} of {} files)", total.cases, total.cases + total.left_out)
        } else {
            String::new()
        };
        let (ratio, [ours, theirs]) = (total.seconds[1] / total.seconds[0], total.states);
        format!(
            "| {}{cases} | {} | {ratio:.1}×{worst} | {times} | {memory} | {ours} / {theirs} |\n",
            total.work, total.peer
        )
    };
    let head = "| Work | Peer | Speed | Time, ours / peer | Peak memory | States |\n| --- | --- | --- | --- | --- | --- |\n";
    head.to_owned() + &totals.iter().map(line).collect::<String>()
}

/// Each family at ten times its size, and the gain of all threads over one.
pub fn growth(rows: &[Row]) -> String {
    let line = |(index, row): (usize, &Row)| {
        let gain = row.one_thread?.seconds / row.ours.seconds;
        let smaller =
            index.checked_sub(1).map(|index| &rows[index]).filter(|smaller| smaller.group == row.group);
        let factor = |of: fn(&Timing) -> f64| {
            smaller.map_or("-".to_owned(), |smaller| format!("{:.1}×", of(&row.ours) / of(&smaller.ours)))
        };
        let (own, grown) = (
            format!("{}, {}", time(row.ours.seconds), megabytes(row.ours.bytes)),
            [factor(|t| t.seconds), factor(|t| t.bytes as f64)],
        );
        Some(format!("| {}, {} | {own} | {} | {gain:.2}× |\n", row.group, row.name, grown.join(" | ")))
    };
    let head = "| Work | Cost | Time over a tenth | Memory over a tenth | Gain of threads |\n| --- | --- | --- | --- | --- |\n";
    head.to_owned() + &rows.iter().enumerate().filter_map(line).collect::<String>()
}
