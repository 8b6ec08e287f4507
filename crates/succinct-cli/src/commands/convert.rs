//! `succinct convert`.

use succinct_automata::{Automaton, Kind};

use super::{describe, for_each};
use crate::args::Convert;
use crate::failure::{Failure, Status};
use crate::files::Files;
use crate::limits::Watch;
use crate::output::Style;

pub fn run(args: &Convert, quiet: bool) -> Result<Status, Failure> {
    let sources = args.reading.sources(&args.inputs)?;
    let (format, outputs) = args.writing.plan(&sources)?;
    Ok(for_each(sources.len(), quiet, &Watch::new(quiet, false), |index, log| {
        let mut document = sources[index].load(&args.reading, &args.limits, log)?;
        if args.writing.complete {
            match document.completed() {
                Some(completed) => document = completed,
                None if document.kind() == Kind::Dfa
                    || matches!(document.automaton(), Automaton::Nfa(nfa) if nfa.is_deterministic()) => {}
                None => {
                    return Err(Failure::at(
                        sources[index].name(),
                        "--complete needs a DFA; `succinct reduce --complete` makes one",
                    ));
                }
            }
        }
        let mut files = Files::default();
        let style = Style { reading: &args.reading, limits: &args.limits, rename: args.rename };
        args.writing.write(&document, (format, &outputs[index]), style, &mut files, log)?;
        log.push(format!("{}: {}, written as {format}", sources[index].name(), describe(&document)));
        files.commit()
    }))
}
