//! `succinct combine`, `succinct complement`, `succinct star` and `succinct reverse`.

use clap::ArgMatches;
use succinct_automata::{Budget, Document, Error, Options, operations, reduce};

use super::{describe, for_each};
use crate::args::{Combine, Limits, Operation, Reading, Unary, Writing};
use crate::failure::{Failure, Status};
use crate::files::Files;
use crate::input::Source;
use crate::limits::Watch;
use crate::output::Style;

pub fn run(args: &Combine, matches: &ArgMatches, quiet: bool) -> Result<Status, Failure> {
    let sources =
        args.reading.in_order(&args.inputs, matches, "combine takes an operation and two automata")?;
    let (name, operation): (_, fn(&_, &_, &mut _) -> _) = match args.operation {
        Operation::Union => ("union", operations::union),
        Operation::Intersection => ("intersection", operations::intersection),
        Operation::Difference => ("difference", operations::difference),
        Operation::SymmetricDifference => ("symmetric difference", operations::symmetric_difference),
        Operation::Concatenation => ("concatenation", operations::concatenation),
    };
    let job = Job { reading: &args.reading, writing: &args.writing, limits: &args.limits, quiet };
    job.run(name, &sources, |inputs, options| {
        Ok((operation(&inputs[0], &inputs[1], &mut options.scaled_budget())?, String::new()))
    })
}

pub fn unary(
    name: &str,
    operation: fn(&Document, &mut Budget) -> Result<Document, Error>,
    args: &Unary,
    quiet: bool,
) -> Result<Status, Failure> {
    let sources: [Source; 1] =
        args.reading.exactly(args.input.as_slice(), &format!("a {name} takes one automaton"))?;
    let job = Job { reading: &args.reading, writing: &args.writing, limits: &args.limits, quiet };
    job.run(name, &sources, |inputs, options| {
        Ok((operation(&inputs[0], &mut options.scaled_budget())?, String::new()))
    })
}

pub fn complement(args: &Unary, quiet: bool) -> Result<Status, Failure> {
    let sources: [Source; 1] =
        args.reading.exactly(args.input.as_slice(), "complement takes one automaton")?;
    let job = Job { reading: &args.reading, writing: &args.writing, limits: &args.limits, quiet };
    job.run("complement", &sources, |inputs, options| {
        let alphabet = inputs[0].alphabet();
        let over = match alphabet.len() {
            _ if inputs[0].is_text() => ", over all characters".to_owned(),
            _ if alphabet.variables().is_some() => ", over all assignments of its variables".to_owned(),
            1..=6 => format!(", over the letters {}", Vec::from_iter(alphabet.names()).join(", ")),
            count => format!(", over its {count} letters"),
        };
        Ok((operations::complement(&inputs[0], &mut options.scaled_budget())?, over))
    })
}

struct Job<'a> {
    reading: &'a Reading,
    writing: &'a Writing,
    limits: &'a Limits,
    quiet: bool,
}

impl Job<'_> {
    /// `operation` also gives the end of the summary.
    fn run(
        &self,
        name: &str,
        sources: &[Source],
        operation: impl Fn(&[Document], &Options) -> Result<(Document, String), Error> + Sync,
    ) -> Result<Status, Failure> {
        let (format, outputs) = self.writing.plan(&sources[..1])?;
        let name = format!("{name} of {}", Vec::from_iter(sources.iter().map(Source::name)).join(" and "));
        let watch = Watch::new(self.quiet, false);
        Ok(for_each(1, self.quiet, &watch, |_, log| {
            let inputs = sources
                .iter()
                .map(|source| source.load(self.reading, self.limits, log))
                .collect::<Result<Vec<_>, _>>()?;
            let options = watch.options(self.limits);
            let fail = |error: Error| Failure::of(&name, &error, None);
            let (mut result, remark) = operation(&inputs, &options).map_err(fail)?;
            if self.writing.complete {
                result = reduce(&result, &options.clone().complete(true)).map_err(fail)?.into_document();
            } else if operations::needs_nfa(&result, format) {
                result = operations::to_nfa(&result, &mut options.scaled_budget()).map_err(fail)?;
            }
            let mut files = Files::default();
            let style = Style { reading: self.reading, limits: self.limits, rename: true };
            self.writing.write(&result, (format, &outputs[0]), style, &mut files, log)?;
            log.push(format!("{name}: {}{remark}", describe(&result)));
            files.commit()
        }))
    }
}
