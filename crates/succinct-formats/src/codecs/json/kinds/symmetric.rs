//! Symmetric automata.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet};
use succinct_core::{Alphabet, Budget, Class, Monad, SuccinctAutomaton};
use succinct_monads::{GroupAction, Permutation, Shifted};

use crate::codecs::json::elements::{self, Elements};
use crate::codecs::json::{self, File, Json, Version, Writer, join, terms};
use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::escape::json_string as string;
use crate::io::sink::Written;
use crate::model::cycles::used_elements;
use crate::model::draft;
use crate::{Automaton, Document, Output};

pub(super) fn read(file: File, notes: &mut Notes) -> Result<Document> {
    let mut outputs = file.all_outputs(Json::output)?;
    let values = Vec::from_iter(IndexSet::from_iter(outputs.iter().cloned()));
    let group = file.top.field("group")?;
    let mut alphabet = Alphabet::new(file.draft.letters.names().iter()).expect("interned names are distinct");
    let named = (file.version == Version::NamedElements).then(|| Elements::new(&file.top)).transpose()?;
    let symmetry = |json: Json| match &named {
        Some(named) => named.symmetry(json, &alphabet),
        None => terms::symmetry(json, &values),
    };
    let generators = group.list()?;
    // Each permutation is stored in full.
    file.draft.reserve(generators.len().saturating_mul(alphabet.len())).map_err(|error| error.at(group.0))?;
    let generators = generators.into_iter().map(symmetry).collect::<Result<Vec<_>>>()?;
    // False is the null of a machine that accepts and rejects, unless the group moves it.
    let moved = generators.iter().flat_map(|generator| generator.outputs()).any(|(from, to)| from != to);
    let null =
        file.missing()?.unwrap_or_else(|| if moved { Output::Null } else { Output::null_among(&values) });
    if null == Output::Bool(false) {
        outputs
            .iter_mut()
            .filter(|output| **output == Output::Null)
            .for_each(|output| *output = null.clone());
    }
    let monad = GroupAction::new(&alphabet, null, &generators)
        .map_err(|error| malformed(group.0, error.to_string()))?;
    let mut permutations: HashMap<&str, Permutation> = HashMap::default();
    let mut terms = Vec::new();
    for json in file.targets() {
        if json.is_null() {
            terms.push(monad.missing().expect("a group action has a missing term"));
            continue;
        }
        let object = json.object()?.only(&["by", "state"])?;
        let by = match object.get("by") {
            None => monad.identity().clone(),
            Some(by) if let Some(known) = permutations.get(by.0) => known.clone(),
            Some(by) => {
                file.draft.reserve(permutations.len() * monad.identity().degree())?;
                let permutation = monad.permutation(&symmetry(by)?);
                let permutation = permutation.map_err(|error| malformed(by.0, error.to_string()))?;
                permutations.entry(by.0).or_insert(permutation).clone()
            }
        };
        terms.push(Shifted::new(by, draft::state(terms::state(object.field("state")?, &file.draft.states)?)));
    }
    let mut used = IndexMap::default();
    for (term, json) in terms.iter().zip(file.targets()) {
        if let Some((by, _)) = term.parts() {
            used.entry(by).or_insert(json);
        }
    }
    match monad.first_outside(&Vec::from_iter(used.keys().copied()), &mut Budget::default()) {
        Ok(None) => {}
        Ok(Some(position)) => {
            return Err(malformed(
                used[position].0,
                "this permutation is not in the group that `group` generates",
            ));
        }
        Err(_) => notes.push("the group is too large to confirm that each permutation lies in it".to_owned()),
    }
    let initial = terms[0].clone();
    let mut transitions = Vec::new();
    for ((source, letters, _), to) in file.transitions.iter().zip(&terms[1..]) {
        transitions.extend(
            letters.iter().map(|&letter| (draft::state(*source), Class::new(letter as usize), to.clone())),
        );
    }
    transitions.sort_by_key(|transition| (transition.0, transition.1));
    alphabet = file.draft.variables.into_iter().fold(alphabet, Alphabet::with_variables);
    let automaton = SuccinctAutomaton::from_sorted(monad, alphabet.len(), outputs, initial, transitions);
    Ok(Document::from_parts(alphabet, Automaton::Symmetric(automaton), file.draft.states.into_names()))
}

pub(super) fn write(automaton: &SuccinctAutomaton<GroupAction<Output>>, writer: &mut Writer) -> Written {
    let names = writer.names.clone();
    let group = automaton.monad();
    let speller = Speller::new(group);
    let mut named = IndexSet::default();
    if writer.version == Version::NamedElements {
        named.extend(group.generators().iter().chain(used_elements(automaton)));
        elements::write(group, &named, writer)?;
    }
    let spell = |by: &Permutation| named.get_index_of(&by).map_or_else(|| speller.spell(by), elements::name);
    writer.field("group", &join("[", group.generators().iter().map(spell), "]"))?;
    writer.succinct(automaton, json::output, |term: &Shifted| match term.parts() {
        None => "null".to_owned(),
        Some((by, state)) if by.is_identity() => format!("{{\"state\": {}}}", names[state.index()]),
        Some((by, state)) => {
            format!("{{\"by\": {}, \"state\": {}}}", spell(by), names[state.index()])
        }
    })
}

/// Writes elements of a group as JSON.
struct Speller {
    letters: usize,
    /// The name of each point, as JSON.
    points: Vec<String>,
}

impl Speller {
    fn new(group: &GroupAction<Output>) -> Self {
        let outputs = group.outputs().map(|output| string(&output.to_string()));
        Self {
            letters: group.letter_count(),
            points: group.alphabet().names().map(string).chain(outputs).collect(),
        }
    }

    fn spell(&self, by: &Permutation) -> String {
        let map = |(key, points): (&str, std::ops::Range<usize>)| {
            let mut moved = points.filter(|&point| by.apply(point) != point).peekable();
            moved.peek()?;
            Some(join(
                key,
                moved.map(|point| [&self.points[point], ": ", &self.points[by.apply(point)]].concat()),
                "}",
            ))
        };
        let maps = [("\"letters\": {", 0..self.letters), ("\"outputs\": {", self.letters..self.points.len())];
        join("{", maps.into_iter().filter_map(map), "}")
    }
}

/// Writes the generators of a group, as [`read_symmetries`](crate::read_symmetries) reads them.
///
/// # Errors
///
/// If the output fails.
pub fn write_symmetries(group: &GroupAction<Output>, out: &mut dyn std::io::Write) -> std::io::Result<()> {
    let speller = Speller::new(group);
    let lines: Vec<String> =
        group.generators().iter().map(|by| format!("\n  {}", speller.spell(by))).collect();
    writeln!(out, "[{}\n]", lines.join(","))
}
