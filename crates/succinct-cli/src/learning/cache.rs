//! A system's answers, in a file to which each is appended as it comes.
//!
//! Each line is JSON. The first names the format and the alphabet. Any other is a word with its answer, or a string in
//! which the Python package has kept an object.

use std::collections::HashSet;
use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use serde_json::Value;
use serde_json::value::RawValue;
use succinct_automata::learning::Answer;
use succinct_automata::{Alphabet, Letter};

use super::json;

const OPENING: &str = r#"{"answers":1,"alphabet":"#;

/// An open cache. An error is a message that names the file.
pub struct Cache {
    file: File,
    path: PathBuf,
    alphabet: Alphabet,
    /// The answers that the file had.
    pub answers: Vec<(Vec<Letter>, Answer)>,
    /// The strings that it had.
    pub remarks: Vec<String>,
}

impl Cache {
    /// Opens or creates the file, and drops a last line that was cut short.
    pub fn open(path: &Path, alphabet: &Alphabet) -> Result<Self, String> {
        let at = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
        let file =
            File::options().read(true).append(true).create(true).open(path).map_err(|error| at(&error))?;
        if !file.metadata().is_ok_and(|entry| entry.is_file()) {
            return Err(at(&"a cache must be an ordinary file"));
        }
        // Some file systems have no locks, and the cache works there too.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(at(&"another run is using this cache"));
        }
        let mut cache = Self {
            file,
            path: path.to_owned(),
            alphabet: alphabet.clone(),
            answers: Vec::new(),
            remarks: Vec::new(),
        };
        let mut content = Vec::new();
        cache.file.read_to_end(&mut content).map_err(|error| at(&error))?;
        let header = format!("{OPENING}{}}}", Value::from_iter(alphabet.names()));
        let mut kept = 0;
        for (index, line) in content.split_inclusive(|&byte| byte == b'\n').enumerate() {
            let text = std::str::from_utf8(line).map(|text| text.trim_start_matches('\u{feff}').trim());
            let outcome = match text {
                Ok(text) if index == 0 => cache.take_header(text),
                Ok(text) => cache.take(text).ok_or("expected a word over the alphabet, with its answer"),
                Err(_) => Err("this is not UTF-8"),
            };
            let is_cut = !line.ends_with(b"\n") && (index > 0 || header.as_bytes().starts_with(line));
            match outcome {
                Ok(()) => kept += line.len(),
                Err(_) if is_cut => cache.file.set_len(kept as u64).map_err(|error| at(&error))?,
                Err(cause) => return Err(format!("{}:{}: {cause}", path.display(), index + 1)),
            }
        }
        match content[..kept].last() {
            None => cache.append(header)?,
            Some(b'\n') => {}
            Some(_) => cache.append(String::new())?,
        }
        Ok(cache)
    }

    fn take_header(&self, line: &str) -> Result<(), &'static str> {
        let header: Value = serde_json::from_str(line).unwrap_or_default();
        let letters = header["alphabet"].as_array().filter(|_| header["answers"] == 1);
        let letters = letters.ok_or("this is no cache of answers that this release can read")?;
        let same = HashSet::<Option<&str>>::from_iter(letters.iter().map(Value::as_str))
            == self.alphabet.names().map(Some).collect();
        if same { Ok(()) } else { Err("this cache is of another alphabet") }
    }

    fn take(&mut self, line: &str) -> Option<()> {
        if line.starts_with('"') {
            self.remarks.push(serde_json::from_str(line).ok()?);
        } else if !line.is_empty() {
            let (word, answer): (Vec<String>, &RawValue) = serde_json::from_str(line).ok()?;
            let word = word.iter().map(|name| self.alphabet.letter(name)).collect::<Option<_>>()?;
            self.answers.push((word, json::read_answer(answer.get())?));
        }
        Some(())
    }

    /// One write for each line, so that a process that is killed has lost at most that line.
    fn append(&self, line: String) -> Result<(), String> {
        (&self.file)
            .write_all((line + "\n").as_bytes())
            .map_err(|error| format!("{}: {error}", self.path.display()))
    }

    /// Appends an answer.
    pub fn record(&self, word: &[Letter], answer: &Answer) -> Result<(), String> {
        self.append(format!("[{},{}]", json::word(&self.alphabet, word), json::answer(answer)))
    }

    /// Appends a string.
    pub fn remark(&self, text: &str) -> Result<(), String> {
        self.append(Value::from(text).to_string())
    }
}
