//! Runs a peer on a case, and checks that its result agrees with ours.

use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;
use succinct_automata::base::kernel::{Subsets, sets};
use succinct_automata::minimize::minimal_dfa;
use succinct_automata::prelude::*;

use super::cases::{Case, Peer};
use super::{Bench, Timing, repeat};
use crate::measure::measure;
use crate::tools::{self, Tool, python, shell, words};

/// The seconds that a peer gets on a corpus file or a family, and on the dictionary.
const LIMIT: f64 = 10.0;
const LONG_LIMIT: f64 = 120.0;

#[derive(Clone, Serialize)]
pub struct PeerResult {
    pub peer: &'static str,
    pub outcome: Outcome,
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Skipped(&'static str),
    TimedOut(f64),
    Failed,
    Finished { timing: Timing, states: usize },
}

impl Peer {
    fn describe(self) -> (&'static str, Tool) {
        match self {
            Self::MataSimulation => ("Mata simulation", Tool::Mata),
            Self::MataForward => ("Mata residual", Tool::Mata),
            Self::MataBackward => ("Mata backward residual", Tool::Mata),
            Self::MataAll => ("Mata, all three", Tool::Mata),
            Self::Foma => ("foma", Tool::Foma),
            Self::OpenFst => ("OpenFst", Tool::OpenFst),
            Self::Flint => ("FLINT rref", Tool::Flint),
            Self::FlintModular => ("FLINT rank modulo a prime", Tool::Flint),
        }
    }
}

impl Bench {
    pub(super) fn peer(
        &mut self,
        peer: Peer,
        case: &Case,
        input: (&Document, &str),
        ours: Option<&Document>,
    ) -> Result<PeerResult> {
        let (name, tool) = peer.describe();
        let key = (
            format!("{}{}", case.name, if case.group.starts_with("corpus") { "" } else { case.group }),
            name,
        );
        let outcome = if self.versions[&tool].is_none() {
            Outcome::Skipped(tool.install())
        } else if let Some(known) = self.known.get(&key) {
            known.outcome.clone()
        } else if peer == Peer::MataAll {
            self.all_of_mata(case, input)?
        } else {
            self.time(peer, case, input, ours)
                .with_context(|| format!("{name} on {}, {}", case.group, case.name))?
        };
        let result = PeerResult { peer: name, outcome };
        self.known.insert(key, result.clone());
        Ok(result)
    }

    fn all_of_mata(&mut self, case: &Case, input: (&Document, &str)) -> Result<Outcome> {
        let (mut total, mut fewest) =
            (Timing { seconds: 0.0, spread: 0.0, runs: 1, bytes: 0 }, input.0.state_count());
        for peer in [Peer::MataSimulation, Peer::MataForward, Peer::MataBackward] {
            match self.peer(peer, case, input, None)?.outcome {
                Outcome::Finished { timing, states } => {
                    total = Timing {
                        seconds: total.seconds + timing.seconds,
                        spread: total.spread + timing.spread,
                        bytes: total.bytes.max(timing.bytes),
                        ..total
                    };
                    fewest = fewest.min(states);
                }
                Outcome::TimedOut(limit) => total.seconds += limit,
                _ => {}
            }
        }
        Ok(Outcome::Finished { timing: total, states: fewest })
    }

    fn time(
        &self,
        peer: Peer,
        case: &Case,
        (input, path): (&Document, &str),
        ours: Option<&Document>,
    ) -> Result<Outcome> {
        let is_mata = peer.describe().1 == Tool::Mata;
        let (mata, back) = (self.folder.join("peer-input.mata"), self.folder.join("peer-result"));
        let path = if is_mata && !path.ends_with(".mata") {
            tools::save(input, Format::Mata, &mata).map(|()| "peer-input.mata")?
        } else {
            path
        };
        // Mata numbers the letters of bit vectors in its own way, so there only the states can be compared.
        let is_flint = peer.describe().1 == Tool::Flint;
        let comparable = !is_flint && input.alphabet().variables().is_none();
        let reduce = |method| python(&["mata", method, path, "peer-result"][..3 + usize::from(comparable)]);
        let symbols = "--isymbols=input.syms --osymbols=input.syms";
        let command = match peer {
            Peer::MataSimulation => reduce("simulation"),
            Peer::MataForward => reduce("forward"),
            Peer::MataBackward | Peer::MataAll => reduce("backward"),
            Peer::Foma => words(&[
                "foma",
                "-e",
                &format!("read att {path}"),
                "-e",
                "minimize net",
                "-e",
                "write att > peer-result",
                "-s",
            ]),
            Peer::OpenFst => shell(&format!(
                "fstcompile {symbols} {path} | fstminimize | fstprint {symbols} > peer-result"
            )),
            Peer::Flint => std::fs::write(self.folder.join("table.txt"), table(input)?)
                .map(|()| python(&["flint", "table.txt"]))?,
            Peer::FlintModular => std::fs::write(self.folder.join("table.txt"), observations(input)?)
                .map(|()| python(&["flint", "table.txt", "modular"]))?,
        };
        let (limit, in_process) = (
            if case.group.starts_with("wamerican") || !is_mata { LONG_LIMIT } else { LIMIT },
            is_mata || is_flint,
        );
        let (timing, last) = repeat(self.runs, || {
            _ = std::fs::remove_file(&back);
            // The interpreter's start and the writing of the result are not the peer's time.
            let mut run = measure(&command, limit + 1.0, &self.folder)?;
            run.seconds = run
                .stdout
                .split_whitespace()
                .next()
                .filter(|_| in_process)
                .and_then(|seconds| seconds.parse().ok())
                .unwrap_or(run.seconds);
            Ok(run)
        })?;
        if last.timed_out || timing.seconds > limit {
            return Ok(Outcome::TimedOut(limit));
        } else if last.status != Some(0) {
            return Ok(Outcome::Failed);
        }
        let theirs = comparable.then(|| tools::load(&back)).transpose()?;
        let counted = last
            .stdout
            .split_whitespace()
            .nth(1)
            .filter(|_| in_process)
            .and_then(|states| states.parse().ok());
        let states =
            counted.or(theirs.as_ref().map(Document::state_count)).context("the peer gave no result")?;
        // Mata simulates in one direction only, and foma keeps unreachable states.
        if let Some(ours) = ours {
            ensure!(
                if matches!(peer, Peer::MataSimulation | Peer::Foma) {
                    ours.state_count() <= states
                } else {
                    ours.state_count() == states
                },
                "{states} states against our {}",
                ours.state_count()
            );
        }
        if let Some(theirs) = &theirs {
            agree(ours.unwrap_or(input), theirs)?;
        }
        Ok(Outcome::Finished { timing, states })
    }
}

/// Decides equivalence where that is feasible, and otherwise compares the outputs on random words.
fn agree(ours: &Document, theirs: &Document) -> Result<()> {
    match equivalent(ours, theirs, &mut Budget::default().with_work(2_000_000_000)) {
        Err(error) if error.is_limit() => {
            eprintln!("too large to decide equivalence; comparing on random words")
        }
        difference => {
            return difference?.map_or(Ok(()), |difference| bail!("the languages differ: {difference:?}"));
        }
    }
    let (mut rng, letters) = (fastrand::Rng::with_seed(0), Vec::from_iter(theirs.alphabet().names()));
    for length in (0..2000).map(|index| index % 25) {
        let word = serde_json::Value::from_iter((0..length).filter_map(|_| rng.choice(&letters).copied()))
            .to_string();
        let [first, second] =
            [ours, theirs].map(|document| run(document, &parse_word(document.alphabet(), &word)?));
        ensure!(first? == second?, "the languages differ on {word}");
    }
    Ok(())
}

/// The states of the minimal DFA by its atoms, a line of zeros and ones for each state.
fn table(input: &Document) -> Result<String> {
    let Automaton::Nfa(nfa) = input.automaton() else { bail!("the table is for an NFA") };
    let dfa = minimal_dfa(nfa, &mut Budget::default())?;
    let mut atoms = Subsets::new(&succinct_automata::base::Nfa::from(&dfa).reverse());
    atoms.advance(&mut Budget::default())?;
    let row = |state: usize| {
        atoms.sets().iter().map(move |atom| if sets::contains(atom, state) { '1' } else { '0' }).chain(['\n'])
    };
    Ok((0..dfa.state_count()).flat_map(row).collect())
}

/// The outputs of a complete Moore machine's states, each one digit: a line for each of the first words, and a few more
/// lines than states.
fn observations(input: &Document) -> Result<String> {
    let Automaton::Dfa(machine) = input.automaton() else { bail!("the table is for a Moore machine") };
    let states = || StateId::all(machine.state_count());
    let mut lines =
        vec![Vec::from_iter(states().flat_map(|state| machine.output(state).to_string().into_bytes()))];
    for line in 0..machine.state_count() + 50 {
        let (suffix, class) =
            (&lines[line / machine.class_count()], Class::new(line % machine.class_count()));
        let longer: Option<_> =
            states().map(|state| Some(suffix[machine.step(state, class)?.index()])).collect();
        lines.push(longer.context("a transition is missing")?);
    }
    Ok(String::from_utf8(lines.join(&b'\n'))?)
}
