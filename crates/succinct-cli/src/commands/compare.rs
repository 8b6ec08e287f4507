//! `succinct compare`.

use std::time::Duration;

use serde_json::json;
use succinct_automata::{Contender, Error, Kind, Options, Reduction, Stop, compare};

use super::{describe, load};
use crate::args::Compare;
use crate::failure::{Failure, Status};
use crate::limits::Watch;
use crate::output::to_stdout;
use crate::terminal::Lines;

struct Row {
    kind: Kind,
    result: Result<Figures, Error>,
    time: Duration,
}

struct Figures {
    states: usize,
    size: u64,
    lower_bound: usize,
    scope: String,
    stop: Option<Stop>,
}

impl From<&Reduction> for Figures {
    fn from(reduction: &Reduction) -> Self {
        let document = reduction.document();
        Self {
            states: document.state_count(),
            size: document.size(),
            lower_bound: reduction.lower_bound(),
            scope: reduction.scope().to_string(),
            stop: reduction.stop(),
        }
    }
}

pub fn run(args: &Compare, quiet: bool) -> Result<Status, Failure> {
    let [source] = args.reading.exactly(args.input.as_slice(), "compare takes one input")?;
    let (input, group) = (load(&source, &args.reading, &args.limits, quiet)?, args.goal.group()?);
    let watch = Watch::new(quiet, true);
    let goal = args
        .goal
        .with_group(Options::default(), group.as_deref(), &input)?
        .method(args.goal.method)
        .objective(args.goal.objective);
    let goal = args.goal.field.into_iter().fold(goal, Options::field);
    let options = || goal.clone().effort(args.limits.effort).budget(watch.budget(&args.limits));
    let contenders = compare(&input, options).map_err(|error| Failure::of(&source.name(), &error, None))?;
    let row = |contender: &Contender| Row {
        kind: contender.kind(),
        time: contender.time(),
        result: contender.result().map(Figures::from).map_err(Error::clone),
    };
    let rows: Vec<Row> = contenders.iter().map(row).collect();
    drop(watch);
    let text = if args.json {
        let given = json!({"name": source.name(), "kind": input.kind().name(), "states": input.state_count(), "size": input.size()});
        let all =
            json!({"format": 1, "input": given, "results": rows.iter().map(Row::json).collect::<Vec<_>>()});
        format!("{all:#}\n").into_bytes()
    } else {
        let mut lines = Lines::of(format!("{}: {}", source.name(), describe(&input)));
        lines.push("");
        lines.append(&table(&rows));
        lines.as_bytes().to_vec()
    };
    to_stdout(&text)
        .map(|()| if rows.iter().any(|row| row.result.is_ok()) { Status::Done } else { Status::Limit })
}

impl Row {
    fn json(&self) -> serde_json::Value {
        let (kind, seconds) = (self.kind.name(), self.time.as_micros() as f64 / 1e6);
        match &self.result {
            Ok(Figures { states, size, lower_bound, scope, stop }) => {
                let stop = succinct_automata::stop_name(*stop);
                let mut row = json!({"kind": kind, "states": states, "size": size, "lower_bound": lower_bound, "stop": stop, "seconds": seconds});
                if !scope.is_empty() {
                    row["scope"] = json!(scope);
                }
                row
            }
            Err(error) => json!({"kind": kind, "error": error.to_string(), "seconds": seconds}),
        }
    }
}

fn table(rows: &[Row]) -> Lines {
    let least =
        |key: fn(&Figures) -> u64| rows.iter().filter_map(|row| row.result.as_ref().ok()).map(key).min();
    let line = |[kind, states, size, bound, time, remarks]: [&str; 6]| {
        format!("{kind:<10}{states:>9}{size:>11}{bound:>9}{time:>10}  {remarks}").trim_end().to_owned()
    };
    let mut text = Lines::of(line(["kind", "states", "size", "bound", "time", ""]));
    for row in rows {
        let time = format!("{:.3} s", row.time.as_secs_f64());
        text.push(match &row.result {
            Ok(figures) => {
                let fewest = least(|other| other.states as u64) == Some(figures.states as u64);
                let remarks = [
                    (fewest, "fewest states"),
                    (least(|other| other.size) == Some(figures.size), "least size"),
                ];
                let remarks = remarks.iter().filter(|remark| remark.0).map(|remark| remark.1.to_owned());
                let remarks: Vec<String> = remarks
                    .chain((!figures.scope.is_empty()).then(|| figures.scope.clone()))
                    .chain(figures.stop.map(|stop| format!("stopped: {stop}")))
                    .collect();
                line([
                    row.kind.name(),
                    &figures.states.to_string(),
                    &figures.size.to_string(),
                    &figures.lower_bound.to_string(),
                    &time,
                    &remarks.join(", "),
                ])
            }
            Err(error) => line([row.kind.name(), "-", "-", "-", &time, &format!("no result: {error}")]),
        });
    }
    text
}
