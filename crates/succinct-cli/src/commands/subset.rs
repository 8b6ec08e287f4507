//! `succinct subset`.

use clap::ArgMatches;
use succinct_automata::operations::word_outside;

use super::{json_list, load};
use crate::args::Equiv;
use crate::failure::{Failure, Status};
use crate::input::Source;
use crate::limits::Watch;
use crate::output::to_stdout;
use crate::terminal::Lines;

pub fn run(args: &Equiv, matches: &ArgMatches, quiet: bool) -> Result<Status, Failure> {
    let sources = args.reading.in_order(&args.inputs, matches, "subset takes two automata")?;
    let left = load(&sources[0], &args.reading, &args.limits, quiet)?;
    let right = load(&sources[1], &args.reading, &args.limits, quiet)?;
    let [first, second] = sources.each_ref().map(Source::name);
    let word =
        word_outside(&left, &right, &mut Watch::new(quiet, false).options(&args.limits).scaled_budget());
    let (line, status) =
        match word.map_err(|error| Failure::of(&format!("{first} and {second}"), &error, None))? {
            None => ("subset".to_owned(), Status::Done),
            Some(word) => (
                format!(
                    "no subset: {first} accepts the word {}, and {second} does not",
                    json_list(word.iter().map(Some))
                ),
                Status::Different,
            ),
        };
    to_stdout(Lines::of(line).as_bytes()).map(|()| status)
}
