//! One input, reduced to every kind that applies.

use std::time::{Duration, Instant};

use succinct_formats::{Document, Kind};

use crate::{Error, Options, Reduction, reduce};

/// What came of reducing to one kind.
#[derive(Clone, Debug)]
pub struct Contender {
    kind: Kind,
    result: Result<Reduction, Error>,
    time: Duration,
}

impl Contender {
    /// The kind.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The reduction, or the limit that left none.
    pub fn result(&self) -> Result<&Reduction, &Error> {
        self.result.as_ref()
    }

    /// The time that it took.
    pub fn time(&self) -> Duration {
        self.time
    }

    fn states(&self) -> Option<usize> {
        Some(self.result.as_ref().ok()?.document().state_count())
    }
}

/// Reduces to each kind that suits the input. `options` is called for each, so that each can have its own deadline.
/// A field or a group in them counts for its own kind. Where no group is given, the kind symmetric is listed if the
/// group found saves states of the DFA.
///
/// # Errors
///
/// Any error of [`reduce`] that is neither a limit nor a mismatch.
pub fn compare(input: &Document, mut options: impl FnMut() -> Options) -> Result<Vec<Contender>, Error> {
    let mut contenders: Vec<Contender> = Vec::new();
    for &kind in Kind::ALL {
        let mut options = options().to(kind);
        options.field.take_if(|_| !kind.has_field());
        options.symmetries.take_if(|_| !kind.has_group());
        let is_sought = kind.has_group() && options.symmetries.is_none() && !input.kind().has_group();
        let dfa = contenders.iter().find(|contender| contender.kind == Kind::Dfa).and_then(Contender::states);
        if is_sought && dfa.is_none() {
            continue;
        }
        let start = Instant::now();
        let contender = Contender { kind, result: reduce(input, &options), time: start.elapsed() };
        match &contender.result {
            _ if is_sought && contender.states().is_none_or(|states| Some(states) >= dfa) => {}
            Err(Error::Mismatch { .. }) => {}
            Err(error) if !error.is_limit() => return Err(error.clone()),
            _ => contenders.push(contender),
        }
    }
    Ok(contenders)
}
