//! Reads the fields that all kinds share.

use succinct_core::kernel::{HashSet, IndexSet};
use succinct_core::{Alphabet, Class, DistributiveLaw, SuccinctAutomaton};

use super::value::{Json, Object};
use super::{Version, terms};
use crate::diagnostics::error::{Result, malformed, unsupported};
use crate::escape::quote;
use crate::model::bit_vectors::guards::Guards;
use crate::model::draft::{self, Draft};
use crate::{Names, Output};

/// A file whose letters and states are read, and whose outputs and combinations are still text.
pub(crate) struct File<'a> {
    pub(crate) top: Object<'a>,
    pub(crate) version: Version,
    pub(crate) draft: Draft,
    outputs: Vec<Json<'a>>,
    initial: Json<'a>,
    /// The source, the letters and the target of each transition.
    pub(crate) transitions: Vec<(u32, Vec<u32>, Json<'a>)>,
}

impl<'a> File<'a> {
    /// The fields of a file in this format.
    pub(crate) fn open(text: &'a str) -> Result<Object<'a>> {
        let top = Json(text).object()?;
        version(&top)?;
        Ok(top)
    }

    /// With `may_repeat`, a state may have several transitions on one letter.
    pub(crate) fn new(top: Object<'a>, may_repeat: bool) -> Result<Self> {
        let mut draft = Draft { ordered: true, ..Draft::default() };
        let letters = top.field("alphabet")?.list()?;
        for (index, letter) in (0..).zip(&letters) {
            if draft.letters.intern(&letter.string()?) != index {
                return Err(malformed(letter.0, "this letter is listed twice"));
            }
        }
        if let Some(variables) = top.get("variables") {
            draft.variables = Some(bit_vectors(variables, top.field("alphabet")?, &letters)?);
        }
        let mut outputs = Vec::new();
        for (index, state) in (0..).zip(top.field("states")?.list()?) {
            let state = state.object()?;
            let name = state.field("name")?;
            if draft.states.intern(&name.string()?) != index {
                return Err(malformed(name.0, "this state is listed twice"));
            }
            outputs.push(state.field("output")?);
        }
        let (mut transitions, mut taken) = (Vec::new(), HashSet::default());
        for transition in top.field("transitions")?.list()? {
            let transition = transition.object()?;
            let source = terms::state(transition.field("from")?, &draft.states)?;
            let letter = |json: Json| {
                let name = json.string()?;
                let letter = draft.letters.find(&name).ok_or_else(|| {
                    malformed(json.0, format!("the letter {} is not in `alphabet`", quote(&name)))
                })?;
                if !may_repeat && !taken.insert((source, letter)) {
                    return Err(malformed(
                        json.0,
                        format!(
                            "the state {} has a transition on this letter already",
                            quote(&draft.states.name(source))
                        ),
                    ));
                }
                Ok(letter)
            };
            let letters = transition.field("on")?.list()?.into_iter().map(letter).collect::<Result<_>>()?;
            transitions.push((source, letters, transition.field("to")?));
        }
        Ok(Self { initial: top.field("initial")?, version: version(&top)?, top, draft, outputs, transitions })
    }

    pub(crate) fn all_outputs<T>(&self, read: impl Fn(Json<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.outputs.iter().copied().map(read).collect()
    }

    pub(crate) fn accepting(&self) -> Result<Vec<bool>> {
        self.all_outputs(|json| if json.is_null() { Ok(false) } else { json.boolean() })
    }

    /// Fills the draft, for kinds whose combinations are lists of states.
    pub(crate) fn add_arcs(&mut self, targets: impl Fn(Json<'a>) -> Result<Vec<Json<'a>>>) -> Result<()> {
        let states = |json, draft: &Draft| {
            targets(json)?
                .into_iter()
                .map(|state| terms::state(state, &draft.states))
                .collect::<Result<Vec<u32>>>()
        };
        self.draft.initial = states(self.initial, &self.draft)?;
        for (source, letters, to) in &self.transitions {
            let targets = states(*to, &self.draft)?;
            self.draft.reserve(letters.len() * targets.len()).map_err(|error| error.at(to.0))?;
            self.draft.arcs.extend(
                letters
                    .iter()
                    .flat_map(|&letter| targets.iter().map(move |&target| (*source, letter, target))),
            );
        }
        Ok(())
    }

    /// The output past a missing transition, if the file says that it is not null.
    pub(crate) fn missing(&self) -> Result<Option<Output>> {
        let zero = Output::Number(0.into());
        match self.top.get("missing").filter(|json| !json.is_null()) {
            Some(json) if json.output()? != zero => json.expected("0 or null"),
            given => Ok(given.map(|_| zero)),
        }
    }

    /// The initial combination, then the target of each transition.
    pub(crate) fn targets(&self) -> impl Iterator<Item = Json<'a>> {
        [self.initial].into_iter().chain(self.transitions.iter().map(|transition| transition.2))
    }

    /// The automaton with these terms for `targets`.
    pub(crate) fn assemble<M: DistributiveLaw>(
        mut self,
        monad: M,
        outputs: Vec<M::Element>,
        terms: Vec<M::Term>,
    ) -> Result<(Alphabet, Names, SuccinctAutomaton<M>)> {
        let mut distinct = IndexSet::default();
        let numbers: Vec<u32> = terms.into_iter().map(|term| distinct.insert_full(term).0 as u32).collect();
        for ((source, letters, _), &term) in self.transitions.iter().zip(&numbers[1..]) {
            self.draft.arcs.extend(letters.iter().map(|&letter| (*source, letter, term)));
        }
        let (alphabet, names, mut arcs) = self.draft.classify()?;
        arcs.sort_unstable();
        let transitions = arcs.into_iter().map(|(source, class, term)| {
            (draft::state(source), Class::new(class as usize), distinct[term as usize].clone())
        });
        let automaton = SuccinctAutomaton::from_sorted(
            monad,
            alphabet.class_count(),
            outputs,
            distinct[0].clone(),
            transitions,
        );
        Ok((alphabet, names, automaton))
    }
}

fn version(top: &Object) -> Result<Version> {
    let format = top.field("format")?;
    let is_symmetric =
        top.get("kind").is_some_and(|kind| kind.string().is_ok_and(|kind| kind == "symmetric"));
    let later = |known: &str, help: &str| {
        let message = format!("the file is in format {}, and this release reads {known}", format.0);
        Err(unsupported(format.0, message).with_help(help))
    };
    match format.0.strip_suffix(".0").unwrap_or(format.0).parse::<u64>() {
        Ok(1) => Ok(Version::Spelled),
        Ok(2) if is_symmetric => Ok(Version::NamedElements),
        Ok(2) => later("that only for the kind symmetric", "mend the field `kind`, or use a newer release"),
        Ok(3..) => later("up to 2", "use a newer release"),
        _ => format.expected("the format number 1 or 2"),
    }
}

/// The variables, after checking that the letters are disjoint formulas over them that cover every assignment.
fn bit_vectors(variables: Json, alphabet: Json, letters: &[Json]) -> Result<Vec<String>> {
    let variables = variables
        .list()?
        .into_iter()
        .map(|name| name.string().map(String::from))
        .collect::<Result<Vec<_>>>()?;
    let (mut guards, mut gates) = (Guards::default(), Vec::new());
    for letter in letters {
        let known = guards.variables.len() as u32;
        gates.push(guards.parse(&letter.string()?).map_err(|error| error.at(letter.0))?);
        let mut added = (known..guards.variables.len() as u32).map(|id| guards.variables.name(id));
        if let Some(name) = added.find(|name| !variables.iter().any(|variable| variable == name)) {
            return Err(malformed(letter.0, format!("the variable {} is not in `variables`", quote(&name))));
        }
    }
    let (split, mut seen) = (guards.split(&gates)?, HashSet::default());
    if let Some((letter, _)) = letters
        .iter()
        .zip(split.within.rows())
        .find(|(_, within)| within.len() != 1 || !seen.insert(within[0]))
    {
        return Err(malformed(letter.0, "this letter is false, or shares an assignment with another"));
    }
    if split.len() > letters.len() {
        return Err(malformed(alphabet.0, "the letters do not cover every assignment of the variables"));
    }
    Ok(variables)
}
