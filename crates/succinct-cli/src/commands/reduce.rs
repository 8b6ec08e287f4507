//! `succinct reduce`.

use succinct_automata::formats::write_symmetries;
use succinct_automata::{
    Document, Error, Kind, Meaning, Method, Objective, Options, Reduction, Stop, reduce,
};

use super::{describe, describe_bound, for_each};
use crate::args::Reduce;
use crate::failure::{Failure, Status};
use crate::files::Files;
use crate::limits::Watch;
use crate::output::Style;
use crate::output::places;
use crate::terminal::Lines;

pub fn run(args: &Reduce, quiet: bool) -> Result<Status, Failure> {
    let sources = args.reading.sources(&args.inputs)?;
    let (format, outputs) = args.writing.plan(&sources)?;
    let reports = args.report.as_deref().map(|path| places(path, &sources, "report.json")).transpose()?;
    if reports.iter().flatten().any(|report| outputs.contains(report)) {
        return Err(Failure::usage("the result and the report need different places"));
    }
    if args.write_symmetry.is_some() && args.to.is_some_and(|kind| !kind.has_group()) {
        return Err(Failure::usage("--write-symmetry goes with --to symmetric"));
    }
    let groups =
        args.write_symmetry.as_deref().map(|path| places(path, &sources, "group.json")).transpose()?;
    if groups
        .iter()
        .flatten()
        .any(|group| outputs.iter().chain(reports.iter().flatten()).any(|other| other == group))
    {
        return Err(Failure::usage("the group needs a place of its own"));
    }
    let kind = args.to.or(groups.is_some().then_some(Kind::Symmetric));
    let (group, watch) = (args.goal.group()?, Watch::new(quiet, true));
    Ok(for_each(sources.len(), quiet, &watch, |index, log| {
        let (name, input) = (sources[index].name(), sources[index].load(&args.reading, &args.limits, log)?);
        let mut options = watch
            .options(&args.limits)
            .method(args.goal.method)
            .objective(args.goal.objective)
            .explain(args.explain)
            .complete(args.writing.complete)
            .output_format(format)
            .prove(reports.is_some());
        options =
            args.goal.field.into_iter().fold(kind.into_iter().fold(options, Options::to), Options::field);
        options = args.goal.with_group(options, group.as_deref(), &input)?;
        let reduction = reduce(&input, &options).map_err(|error| match (&error, &args.goal.symmetry) {
            (Error::Group(_), Some(path)) => Failure::at(path.display(), error),
            _ => Failure::of(&name, &error, advice(&input, args)),
        })?;
        if sources.len() == 1 {
            watch.clear();
        }
        log.append(&reduction.notes().iter().map(|note| format!("note: {note}")).collect());
        if args.goal.objective == Objective::States && has_swollen(&input, reduction.document()) {
            let method = if args.goal.method == Method::Best { "" } else { "--method best " };
            log.push(format!("note: {name}: the result has fewer states but a far greater size; {method}--objective size keeps both small"));
        }
        if let Some(flag) = harder(&reduction, args) {
            log.push(format!("note: {name}: the result is not proven smallest; {flag} tries harder"));
        }
        let mut files = Files::default();
        if let Some(reports) = &reports {
            files.write(&reports[index], |out| Ok(reduction.write_report(out)?))?;
        }
        if let Some((groups, group)) = groups.as_ref().zip(reduction.document().automaton().group()) {
            files.write(&groups[index], |out| Ok(write_symmetries(group, out)?))?;
        }
        let style = Style { reading: &args.reading, limits: &args.limits, rename: true };
        args.writing.write(reduction.document(), (format, &outputs[index]), style, &mut files, log)?;
        files.commit()?;
        if args.explain {
            // It was asked for, so --quiet does not hold it back.
            let explanation = explanation(&name, &reduction);
            if quiet { explanation.to_stderr() } else { log.append(&explanation) }
        }
        if !quiet {
            log.push(summary(&name, &input, &reduction));
        }
        Ok(())
    }))
}

/// What could close the gap that a search for the fewest states has left.
fn harder(reduction: &Reduction, args: &Reduce) -> Option<String> {
    let has_searched = args.goal.method == Method::Best && args.goal.objective == Objective::States;
    match reduction.stop() {
        _ if reduction.is_smallest() || !has_searched || reduction.document().kind().is_machine() => None,
        Some(Stop::Interrupt) => None,
        Some(Stop::Time) => Some("a longer --time-limit".to_owned()),
        Some(Stop::Memory) => Some("a higher --memory-limit".to_owned()),
        _ => Some(format!("--effort {}", args.limits.effort.saturating_mul(10).max(10))),
    }
}

/// Whether states were saved at the price of over twice the size, by more than would fit on a screen.
fn has_swollen(input: &Document, result: &Document) -> bool {
    let has_choice = matches!(result.kind(), Kind::Nfa | Kind::Universal | Kind::Afa | Kind::Boolean)
        || input.kind().has_field() && result.kind().has_field();
    has_choice
        && result.state_count() < input.state_count()
        && result.size() > input.size().saturating_mul(2).saturating_add(100)
}

fn advice(input: &Document, args: &Reduce) -> Option<&'static str> {
    let field = input.automaton().field().map(|own| args.goal.field.unwrap_or(own));
    let is_rational = field.is_some_and(|field| field.modulus().is_none());
    if field.is_some() && args.to.is_none_or(Kind::has_field) {
        return is_rational.then_some("the numbers grow large, and --field with a prime keeps them small");
    }
    match (input.kind(), args.to, args.goal.method) {
        _ if is_rational => Some("the input may take infinitely many values, and --to weighted holds those"),
        (kind, ..) if kind.is_machine() => None,
        (Kind::Nfa, None | Some(Kind::Nfa), Method::Best) => None,
        (Kind::Nfa, ..) => {
            Some("this needs a DFA, which is too large; --to nfa with --method best needs none")
        }
        _ => Some("this needs a DFA, which is too large; reducing to the input's own kind needs none"),
    }
}

fn explanation(name: &str, reduction: &Reduction) -> Lines {
    let mut lines: Lines =
        reduction.generators().iter().map(|cycles| format!("  generator {cycles}")).collect();
    match reduction.explanation() {
        Some(fates) => lines.append(&fates.iter().map(|fate| format!("  {fate}")).collect()),
        None => lines.push(format!("note: {name}: the result's states are new, so there is nothing to explain; --method simulation only merges")),
    }
    lines
}

/// A whole number, or its first digits if it would fill a line.
fn rounded(digits: &str) -> String {
    if digits.len() <= 30 {
        digits.to_owned()
    } else {
        format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
    }
}

fn summary(name: &str, input: &Document, reduction: &Reduction) -> String {
    let result = reduction.document();
    let bound = describe_bound(result.state_count(), reduction.lower_bound(), reduction.scope())
        .map(|bound| format!("; {bound}"));
    let stop = reduction.stop().map(|stop| format!(" (stopped: {stop})"));
    format!(
        "{name}: {} -> {}{}{}{}{}",
        describe(input),
        describe(result),
        reduction
            .group_order()
            .map(|order| format!(", group of order {}", rounded(&order.to_string())))
            .unwrap_or_default(),
        Meaning::modulus(input, result)
            .map(|prime| format!(", equivalent modulo {prime}"))
            .unwrap_or_default(),
        bound.unwrap_or_default(),
        stop.unwrap_or_default()
    )
}
