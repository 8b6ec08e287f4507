//! Where automata come from: files, standard input, patterns and word lists.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use succinct_automata::formats::limits;
use succinct_automata::{Document, Format, Options, Pattern, ReadOptions, read_patterns};

use crate::args::{Goal, Limits, Reading};
use crate::failure::Failure;
use crate::limits::Watch;
use crate::terminal::Lines;

pub enum Source {
    File(PathBuf),
    Regex(String),
    /// A word list, or a file of patterns.
    List(PathBuf, Format),
}

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The symbol table that is kept beside a file of AT&T text.
pub fn symbols_beside(path: &Path) -> PathBuf {
    path.with_added_extension("syms")
}

/// A shorter file is not worth a second thread.
const PARALLEL_FROM: u64 = 1 << 20;

/// Reads so many bytes of a file, half on each thread. Most of the time goes into fresh memory.
#[cfg(unix)]
fn start_of(file: &mut File, size: usize) -> io::Result<Vec<u8>> {
    use std::io::{Seek, SeekFrom};
    use std::os::unix::fs::FileExt;

    let mut bytes = vec![0; size];
    let (head, tail) = bytes.split_at_mut(size / 2);
    // A descriptor that the caller holds open may be past its start.
    let start = file.stream_position()?;
    let middle = start + head.len() as u64;
    match rayon::join(|| file.read_exact_at(head, start), || file.read_exact_at(tail, middle)) {
        (Ok(()), Ok(())) => file.seek(SeekFrom::Start(start + size as u64)).map(|_| bytes),
        // The plain way then finds the end, or the fault.
        _ => Ok(Vec::new()),
    }
}

#[cfg(not(unix))]
fn start_of(_: &mut File, size: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::with_capacity(size + 1))
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let read = || {
        let limit = limits::FILE_BYTES as u64;
        let too_large = || io::Error::other(format!("more than {limit} bytes, which is the limit"));
        let (mut bytes, rest): (_, Box<dyn Read>) = if is_standard(path) {
            (Vec::new(), Box::new(io::stdin().lock()))
        } else {
            let mut file = File::open(path)?;
            let bytes = match file.metadata()?.len() {
                size if size > limit => return Err(too_large()),
                size if size < PARALLEL_FROM => Vec::with_capacity(size as usize + 1),
                size => start_of(&mut file, size as usize)?,
            };
            (bytes, Box::new(file))
        };
        rest.take(limit + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= limit { Ok(bytes) } else { Err(too_large()) }
    };
    read().map_err(|error| Failure::at(path.display(), error))
}

impl Reading {
    /// The patterns and word lists, then the files.
    pub fn sources(&self, files: &[PathBuf]) -> Result<Vec<Source>, Failure> {
        if files.iter().chain(&self.words).chain(&self.patterns).filter(|path| is_standard(path)).count() > 1
        {
            return Err(Failure::usage("standard input can be read only once"));
        }
        let given = self
            .regex
            .iter()
            .cloned()
            .map(Source::Regex)
            .chain(self.words.iter().map(|path| Source::List(path.clone(), Format::Words)))
            .chain(self.patterns.iter().map(|path| Source::List(path.clone(), Format::Patterns)));
        let sources: Vec<Source> = given.chain(files.iter().cloned().map(Source::File)).collect();
        if sources.is_empty() {
            Err(Failure::usage("no input: give a file, - for standard input, --regex or --words"))
        } else {
            Ok(sources)
        }
    }

    /// Two sources in the order of the command line, for a command to which that matters.
    pub fn in_order(
        &self,
        files: &[PathBuf],
        matches: &ArgMatches,
        usage: &str,
    ) -> Result<[Source; 2], Failure> {
        let mut sources = self.exactly(files, usage)?;
        let places =
            ["regex", "words", "patterns", "inputs"].into_iter().filter_map(|name| matches.indices_of(name));
        if !places.flatten().is_sorted() {
            sources.reverse();
        }
        Ok(sources)
    }

    /// Whether an option stands for an input.
    pub fn has_source(&self) -> bool {
        !(self.regex.is_empty() && self.words.is_empty() && self.patterns.is_empty())
    }

    /// Exactly `N` sources.
    pub fn exactly<const N: usize>(&self, files: &[PathBuf], usage: &str) -> Result<[Source; N], Failure> {
        self.sources(files)?.try_into().map_err(|_| Failure::usage(usage))
    }

    fn options(&self) -> Result<ReadOptions, Failure> {
        let mut options = ReadOptions::default()
            .acceptor(self.acceptor)
            .rational_weights(self.rational_weights)
            .comma_is_choice(self.comma_is_choice)
            .label_is_choice(self.label_is_choice)
            .matching(self.matching);
        if self.delimiters || self.no_delimiters {
            options = options.delimiters(self.delimiters);
        }
        options = self.dialect.into_iter().fold(options, ReadOptions::dialect);
        if self.guards || self.no_guards {
            options = options.guards(self.guards);
        }
        options = self.input_format.into_iter().fold(options, ReadOptions::input_format);
        options = self.encoding.iter().fold(options, ReadOptions::encoding);
        options = self.automaton.into_iter().fold(options, ReadOptions::automaton);
        options = self.epsilon.iter().fold(options, ReadOptions::epsilon);
        options = self.start.iter().fold(options, ReadOptions::start);
        options = self.dot_kind.into_iter().fold(options, ReadOptions::dot_kind);
        Ok(self.symbols.as_deref().map(bytes).transpose()?.into_iter().fold(options, ReadOptions::symbols))
    }
}

impl Source {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::List(path, _) => Some(path.as_path()).filter(|path| !is_standard(path)),
            Self::Regex(_) => None,
        }
    }

    pub fn name(&self) -> String {
        match (self, self.path()) {
            (Self::Regex(pattern), _) if pattern.len() <= 40 && !pattern.contains(char::is_control) => {
                format!("/{pattern}/")
            }
            (Self::Regex(_), _) => "regex".to_owned(),
            (_, path) => path.map_or("stdin".to_owned(), |path| path.display().to_string()),
        }
    }

    /// Reads the automaton, and adds the reader's notes to `log`.
    pub fn load(&self, reading: &Reading, limits: &Limits, log: &mut Lines) -> Result<Document, Failure> {
        let budget = Watch::for_patterns(limits);
        self.load_with(reading.options()?.budget(budget), reading.symbols.is_none(), log)
    }

    pub fn load_with(
        &self,
        mut options: ReadOptions,
        seek_symbols: bool,
        log: &mut Lines,
    ) -> Result<Document, Failure> {
        let reading = match self {
            Self::Regex(pattern) => read_patterns(&[Pattern::new(pattern)], &options),
            Self::List(path, format) => {
                succinct_automata::read(&bytes(path)?, &options.input_format(*format))
            }
            Self::File(path) => {
                options = path
                    .extension()
                    .and_then(|extension| Format::from_extension(extension.to_str()?))
                    .into_iter()
                    .fold(options, ReadOptions::fallback_format);
                if let Some(table) =
                    self.path().map(symbols_beside).filter(|table| seek_symbols && table.is_file())
                {
                    log.push(format!("note: {}: the symbol table is {}", self.name(), table.display()));
                    options = options.symbols(bytes(&table)?);
                }
                succinct_automata::read(&bytes(path)?, &options)
            }
        };
        let reading = reading.map_err(|error| Failure::reading(&self.name(), &error))?;
        log.append(&reading.notes().iter().map(|note| format!("note: {}: {note}", self.name())).collect());
        Ok(reading.into_document())
    }
}

impl Goal {
    /// The content of the file of symmetries. It is read once, however many inputs there are.
    pub fn group(&self) -> Result<Option<Vec<u8>>, Failure> {
        self.symmetry.as_deref().map(bytes).transpose()
    }

    pub fn with_group(
        &self,
        options: Options,
        group: Option<&[u8]>,
        input: &Document,
    ) -> Result<Options, Failure> {
        let Some((path, group)) = self.symmetry.as_ref().zip(group) else { return Ok(options) };
        let symmetries = input
            .read_symmetries(group)
            .map_err(|error| Failure::reading(&path.display().to_string(), &error))?;
        Ok(options.symmetries(symmetries))
    }
}
