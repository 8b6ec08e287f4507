//! `succinct equiv`.

use succinct_automata::equivalent;

use super::{describe_difference, equivalence, load};
use crate::args::Equiv;
use crate::failure::{Failure, Status};
use crate::input::Source;
use crate::limits::Watch;
use crate::output::to_stdout;
use crate::terminal::Lines;

pub fn run(args: &Equiv, quiet: bool) -> Result<Status, Failure> {
    let sources: [Source; 2] = args.reading.exactly(&args.inputs, "equiv takes two automata")?;
    let (left, right) = (
        load(&sources[0], &args.reading, &args.limits, quiet)?,
        load(&sources[1], &args.reading, &args.limits, quiet)?,
    );
    let names = sources.each_ref().map(Source::name);
    let difference =
        equivalent(&left, &right, &mut Watch::new(quiet, false).options(&args.limits).scaled_budget());
    match difference.map_err(|error| Failure::of(&names.join(" and "), &error, None))? {
        None => to_stdout(Lines::of(equivalence(&left, &right)).as_bytes()).map(|()| Status::Done),
        Some(difference) => {
            to_stdout(describe_difference(&difference, names).as_bytes()).map(|()| Status::Different)
        }
    }
}
