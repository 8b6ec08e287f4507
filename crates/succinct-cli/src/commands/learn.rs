//! `succinct learn`.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use succinct_automata::formats::decode_text;
use succinct_automata::learning::{Ending, Learned, Learning, Status as Figures};
use succinct_automata::{Alphabet, Document, Format, Kind, Letter, Output, parse_word};

use super::{describe, equivalence, load};
use crate::args::Learn;
use crate::failure::{Failure, Status};
use crate::files::{Files, folder_of};
use crate::input::{Source, bytes};
use crate::learning::cache::Cache;
use crate::learning::program::Program;
use crate::limits::Watch;
use crate::output::Style;
use crate::terminal::Lines;

pub fn run(args: &Learn, quiet: bool) -> Result<Status, Failure> {
    if args.writing.complete && args.to.is_some_and(|kind| kind != Kind::Dfa) {
        return Err(Failure::usage("--complete goes with --to dfa"));
    }
    let target = match (&args.alphabet, args.target.is_some() || args.reading.has_source()) {
        (Some(_), false) => None,
        (None, true) => {
            let [source] = args.reading.exactly(args.target.as_slice(), "learn takes one target")?;
            Some(load(&source, &args.reading, &args.limits, quiet)?)
        }
        _ => {
            return Err(Failure::usage(
                "give either --alphabet FILE -- PROGRAM, or a known automaton with --target",
            ));
        }
    };
    let alphabet = match &target {
        Some(target) => target.inputs().unwrap_or_else(|| target.alphabet().clone()),
        None => args.alphabet.as_deref().map(alphabet).transpose()?.unwrap_or_default(),
    };
    let (format, places) = args.writing.plan(&[Source::File("learned".into())])?;
    check_place(&places[0], args)?;
    let examples = args.examples.as_deref().map(|path| examples(path, &alphabet)).transpose()?;
    let mut cache =
        args.cache.as_deref().map(|path| Cache::open(path, &alphabet)).transpose().map_err(Failure::usage)?;
    let known = cache.as_mut().map(|cache| std::mem::take(&mut cache.answers)).unwrap_or_default();
    let mut log = Lines::default();
    if !known.is_empty() {
        log.push(format!("note: the cache had {}", counted(known.len() as u64, "answer", "answers")));
    }

    let (watch, unwatched) = (Watch::new(quiet, true), Watch::new(true, true));
    let budget = unwatched.budget(&args.limits);
    let (figures, calls) = (Cell::new(Figures::default()), Cell::new(0));
    let show = || {
        let Figures { states, rounds, .. } = figures.get();
        watch.show(|| format!("{states} states, {} queries and tests, {rounds} rounds", calls.get()));
    };
    let mut program = Program {
        command: &args.program,
        alphabet: alphabet.clone(),
        timeout: args.timeout,
        budget: budget.clone(),
        running: None,
    };
    let mut learning = match &target {
        Some(target) => Learning::of_target(target, unwatched.options(&args.limits).scaled_budget()),
        None => Learning::new(alphabet, move |word| program.ask(word)),
    };
    learning = with_options(learning, args)
        .output_format(format)
        .budget(budget.with_work(u64::MAX))
        .examples(&examples.unwrap_or_default())
        .remember(known)
        .on_answer(|word, answer| {
            calls.set(calls.get() + 1);
            show();
            Ok(cache.as_ref().map_or(Ok(()), |cache| cache.record(word, answer))?)
        })
        .progress(|latest| figures.set(latest));
    // A target over a prime field has no other values than those.
    let own_field = target.as_ref().and_then(|target| target.automaton().field());
    let field = args.field.or(own_field.filter(|_| args.to.map_or(!args.writing.complete, Kind::has_field)));
    let learned = field.into_iter().fold(learning, Learning::field).run();
    watch.clear();
    let learned = learned.map_err(|error| Failure::learning(&error))?;

    log.append(&learned.notes().iter().map(|note| format!("note: {note}")).collect());
    let outcome = save(&learned, format, &places[0], args, &mut log);
    let summary = summary(&learned, target.as_ref());
    log.push(&summary);
    if !quiet {
        log.to_stderr();
    } else if matches!(learned.ending(), Ending::QueryLimit | Ending::Stopped(_)) {
        // Nothing else would tell that the result is unfinished.
        Lines::of(summary).to_stderr();
    }
    outcome.map(|()| Status::Done)
}

fn with_options<'a>(learning: Learning<'a>, args: &'a Learn) -> Learning<'a> {
    let mut learning = learning
        .interchangeable(&args.interchangeable)
        .tests(args.tests)
        .seed(args.seed)
        .repeat(args.repeat.into());
    learning =
        args.to.or(args.writing.complete.then_some(Kind::Dfa)).into_iter().fold(learning, Learning::to);
    learning = args.answers.into_iter().fold(learning, Learning::answers);
    learning = args.max_queries.into_iter().fold(learning, Learning::max_queries);
    let Some(separator) = &args.output_fields else { return learning };
    learning.rename_output(move |output, by| {
        Ok(if let Output::Text(text) = output {
            Output::Text(by.fields(text, separator))
        } else {
            output.clone()
        })
    })
}

/// Learning may take hours, so what would keep the result from being written is found out first.
fn check_place(place: &Path, args: &Learn) -> Result<(), Failure> {
    if !folder_of(place).is_dir() {
        return Err(Failure::at(place.display(), "there is no such folder"));
    }
    let whole = |path: &Path| {
        folder_of(path).canonicalize().ok().zip(path.file_name()).map(|(folder, name)| folder.join(name))
    };
    if args.cache.as_deref().and_then(whole).is_some_and(|cache: PathBuf| Some(cache) == whole(place)) {
        return Err(Failure::usage("the result and the cache need different places"));
    }
    Ok(())
}

/// A result that cannot be written as asked goes to standard output as JSON, so that it is not lost.
fn save(
    learned: &Learned,
    format: Format,
    place: &Path,
    args: &Learn,
    log: &mut Lines,
) -> Result<(), Failure> {
    let completed = args.writing.complete.then(|| learned.document().completed()).flatten();
    if completed.is_some() {
        log.push("note: the dead state is added, which the summary does not count");
    }
    let document = completed.as_ref().unwrap_or(learned.document());
    let write = |target: (Format, &Path), log: &mut Lines| {
        let (style, mut files) =
            (Style { reading: &args.reading, limits: &args.limits, rename: true }, Files::default());
        args.writing.write(document, target, style, &mut files, log)?;
        files.commit()
    };
    let outcome = write((format, place), log);
    if outcome.is_err() && write((Format::Json, Path::new("-")), log).is_ok() {
        log.push("note: the result is on standard output instead, as JSON");
    }
    outcome
}

fn text(path: &Path) -> Result<String, Failure> {
    decode_text(&bytes(path)?)
        .map(String::from)
        .map_err(|error| Failure::reading(&path.display().to_string(), &error))
}

/// A JSON list of letters, or one letter on each line.
fn alphabet(path: &Path) -> Result<Alphabet, Failure> {
    let text = text(path)?;
    let opening = String::from_iter(text.chars().filter(|own| !own.is_whitespace()).take(2));
    let letters: Vec<String> = match serde_json::from_str(&text) {
        Ok(letters) => letters,
        Err(error)
            if ["[\"", "{\""].contains(&&*opening)
                || serde_json::from_str::<Vec<serde_json::Value>>(&text).is_ok() =>
        {
            return Err(Failure::at(path.display(), format!("expected a JSON list of strings: {error}")));
        }
        Err(_) => text.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect(),
    };
    if letters.is_empty() {
        return Err(Failure::at(path.display(), "there is no letter; give one on each line, or a JSON list"));
    }
    Alphabet::new(letters).map_err(|error| Failure::at(path.display(), error))
}

/// One word on each line, as `succinct run` takes it.
fn examples(path: &Path, alphabet: &Alphabet) -> Result<Vec<Vec<Letter>>, Failure> {
    let word = |(index, line): (usize, &str)| {
        let word = parse_word(alphabet, line).or_else(|_| parse_word(alphabet, line.trim()));
        word.map_err(|error| Failure::at(format!("{}:{}", path.display(), index + 1), error))
    };
    text(path)?.lines().enumerate().map(word).collect()
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn summary(learned: &Learned, target: Option<&Document>) -> String {
    let figures = learned.status();
    let equivalent = target.map(|target| equivalence(target, learned.document())).unwrap_or_default();
    let verdict = match (learned.ending(), learned.smallest_within()) {
        (_, Some(scope)) => format!("{equivalent}; smallest possible {scope}").trim_end().to_owned(),
        (Ending::Approved, _) => equivalent,
        (Ending::Passed(tests), _) => format!("passed {}", counted(tests, "test", "tests")),
        (Ending::Stopped(stop), _) => format!("only a hypothesis (stopped: {stop})"),
        _ => "only a hypothesis (stopped: the limit on queries is reached)".to_owned(),
    };
    let tests = if figures.tests == 0 {
        String::new()
    } else {
        format!(", {}", counted(figures.tests, "test", "tests"))
    };
    let [queries, rounds] =
        [counted(figures.queries, "query", "queries"), counted(figures.rounds, "round", "rounds")];
    format!("learned {} in {queries}{tests} and {rounds}; {verdict}", describe(learned.document()))
}
