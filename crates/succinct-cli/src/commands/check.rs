//! `succinct check`.

use succinct_automata::{Format, ReadOptions, Report, Scope, Verdict, check};

use super::{describe_as, describe_bound, describe_difference, equivalence, load};
use crate::args::Check;
use crate::failure::{Failure, Status};
use crate::input::{Source, bytes};
use crate::limits::Watch;
use crate::output::to_stdout;
use crate::terminal::Lines;

pub fn run(args: &Check, quiet: bool) -> Result<Status, Failure> {
    let usage = "check takes an input, a result and a report";
    let [given, reduced, Source::File(path)] = args.reading.exactly(&args.files, usage)? else {
        return Err(Failure::usage(usage));
    };
    let report = Report::from_json(&bytes(&path)?).map_err(|error| Failure::at(path.display(), error))?;
    let input = load(&given, &args.reading, &args.limits, quiet)?;
    // The options for reading are about the input. The result is as `reduce` writes it.
    let own = ReadOptions::default()
        .fallback_format(Format::Att)
        .epsilon("none")
        .rational_weights(report.kind().has_field());
    let result = reduced.load_with(own, true, &mut Lines::default())?;
    let verdict =
        check(&input, &result, &report, &mut Watch::new(quiet, false).options(&args.limits).scaled_budget());
    let (text, status) = match verdict.map_err(|error| Failure::of(&reduced.name(), &error, None))? {
        Verdict::Holds => {
            let bound = describe_bound(report.states(), report.lower_bound(), &Scope::of(&input, &result))
                .map(|bound| format!("; the proof holds: {bound}"));
            (
                Lines::of(format!(
                    "{}: {}{}",
                    equivalence(&input, &result),
                    // A file may not tell a DFA from an NFA, and the proof is about the report's kind.
                    describe_as(report.kind(), &result),
                    bound.unwrap_or_default()
                )),
                Status::Done,
            )
        }
        Verdict::Differs(difference) => {
            (describe_difference(&difference, [given.name(), reduced.name()]), Status::Different)
        }
        Verdict::WrongReport(fault) => (Lines::of(format!("wrong: {fault}")), Status::Different),
        other => (Lines::of(format!("wrong: {other:?}")), Status::Different),
    };
    to_stdout(text.as_bytes()).map(|()| status)
}
