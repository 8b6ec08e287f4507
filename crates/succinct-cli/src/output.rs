//! Where results go.

use std::ffi::OsString;
use std::fs;

use std::path::{Path, PathBuf};

use succinct_automata::formats::write_symbols;
use succinct_automata::operations::to_pattern;
use succinct_automata::{Document, Format, WriteOptions};

use crate::args::{Limits, Reading, Writing};
use crate::failure::Failure;
use crate::files::{Files, is_ordinary};
use crate::input::{Source, is_standard, symbols_beside};
use crate::limits::Watch;
use crate::terminal::Lines;

pub fn to_stdout(bytes: &[u8]) -> Result<(), Failure> {
    Files::default().write(Path::new("-"), |out| Ok(out.write_all(bytes)?))
}

fn is_att(format: Format) -> bool {
    matches!(format, Format::Att | Format::Foma)
}

fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator)
}

/// A path for each source: `path` itself for one source, or files with this extension in the folder `path`.
pub fn places(path: &Path, sources: &[Source], extension: &str) -> Result<Vec<PathBuf>, Failure> {
    if sources.len() == 1 && !is_folder(path) {
        return Ok(vec![path.to_owned()]);
    }
    if is_standard(path) {
        return Err(Failure::usage("several inputs need a folder for their results: name one with -o"));
    }
    let named = |part: fn(&Path) -> Option<&std::ffi::OsStr>| {
        let name = |(index, source): (usize, &Source)| {
            source.path().and_then(part).map_or_else(|| format!("input-{}", index + 1).into(), OsString::from)
        };
        let places: Vec<PathBuf> = sources
            .iter()
            .enumerate()
            .map(|source| path.join(name(source)).with_added_extension(extension))
            .collect();
        Some(places)
            .filter(|places| places.iter().collect::<std::collections::HashSet<_>>().len() == places.len())
    };
    let places = named(Path::file_stem).or_else(|| named(Path::file_name));
    let places = places.ok_or_else(|| {
        Failure::usage("two inputs have the same file name, so their results would overwrite each other")
    })?;
    let inputs: std::collections::HashSet<PathBuf> =
        sources.iter().filter_map(|source| fs::canonicalize(source.path()?).ok()).collect();
    if let Some(place) =
        places.iter().find(|place| fs::canonicalize(place).is_ok_and(|place| inputs.contains(&place)))
    {
        return Err(Failure::at(place.display(), "the result would overwrite an input; name another folder"));
    }
    fs::create_dir_all(path).map_err(|error| Failure::at(path.display(), error))?;
    Ok(places)
}

/// How a result is written, as far as that is not up to [`Writing`].
pub struct Style<'a> {
    pub reading: &'a Reading,
    pub limits: &'a Limits,
    pub rename: bool,
}

impl Writing {
    /// The format, and the place of each source's result.
    pub fn plan(&self, sources: &[Source]) -> Result<(Format, Vec<PathBuf>), Failure> {
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let format =
            match (self.output_format, path.extension().filter(|_| sources.len() == 1 && !is_folder(path))) {
                (Some(format), _) => format,
                (None, None) => Format::Json,
                (None, Some(extension)) => {
                    Format::from_extension(&extension.to_string_lossy()).ok_or_else(|| {
                        Failure::at(
                            path.display(),
                            "the extension names no known format; choose one with --output-format",
                        )
                    })?
                }
            };
        if self.write_symbols.is_some() && (!is_att(format) || sources.len() > 1) {
            return Err(Failure::usage("--write-symbols goes with one input and the output format att"));
        }
        Ok((format, places(path, sources, format.extension().unwrap_or_default())?))
    }

    pub fn write(
        &self,
        document: &Document,
        (format, path): (Format, &Path),
        style: Style,
        files: &mut Files,
        log: &mut Lines,
    ) -> Result<(), Failure> {
        let dialect = self.output_dialect.or(style.reading.dialect);
        let options =
            dialect.into_iter().fold(WriteOptions::default().rename(style.rename), WriteOptions::dialect);
        if format == Format::Regex {
            let pattern = to_pattern(document, &options, &mut Watch::for_patterns(style.limits))
                .map_err(|error| Failure::of(&path.display().to_string(), &error, None))?;
            log.append(&pattern.notes_for_a_search().iter().map(|note| format!("note: {note}")).collect());
            return files.write(path, |out| Ok(writeln!(out, "{}", pattern.text())?));
        }
        let mut notes = Vec::new();
        files.write(path, |out| {
            succinct_automata::write(document, format, &options, out).map(|own| notes = own)
        })?;
        if is_att(format) {
            // Without its table, OpenFst would take the letter 0 for the empty word. An old table would mislead.
            let alphabet = document.alphabet();
            let has_zero = alphabet.letter("0").is_some();
            let beside =
                Some(symbols_beside(path)).filter(|table| is_ordinary(path) && (has_zero || table.is_file()));
            for table in self
                .write_symbols
                .iter()
                .chain(beside.iter().filter(|&table| Some(table) != self.write_symbols.as_ref()))
            {
                files.write(table, |out| Ok(write_symbols(alphabet, out)?))?;
            }
            match beside {
                Some(table) => notes.push(format!("the symbol table is written to {}", table.display())),
                None if has_zero && self.write_symbols.is_none() => notes.push(
                    "to OpenFst the letter 0 is the empty word, unless it gets the table of --write-symbols"
                        .to_owned(),
                ),
                None => {}
            }
        }
        log.append(&notes.iter().map(|note| format!("note: {note}")).collect());
        Ok(())
    }
}
