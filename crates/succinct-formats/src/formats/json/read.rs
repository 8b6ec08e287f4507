//! Reads format 1.

use succinct_core::kernel::{HashSet, IndexMap, IndexSet};
use succinct_core::{Alphabet, Budget, Class, DistributiveLaw, Monad, SuccinctAutomaton};
use succinct_monads::{Circuit, Field, Formulas, GroupAction, Shifted, VectorSpace};

use super::FORMAT;
use super::terms::{self, FormulaReader};
use super::value::{Json, Object};
use crate::error::{Result, malformed, quote, unsupported};
use crate::shared::draft::{self, Draft};
use crate::shared::guards::Guards;
use crate::{Automaton, Document, Kind, Names, Output};

struct File<'a> {
    top: Object<'a>,
    draft: Draft,
    outputs: Vec<Json<'a>>,
    initial: Json<'a>,
    /// The source, the letters and the target of each transition.
    transitions: Vec<(u32, Vec<u32>, Json<'a>)>,
}

pub(crate) fn read(text: &str, notes: &mut Vec<String>) -> Result<Document> {
    let top = Json(text).object()?;
    let format = top.field("format")?;
    match format.0.strip_suffix(".0").unwrap_or(format.0).parse::<u64>() {
        Ok(FORMAT) => {}
        Ok(2..) => {
            return Err(unsupported(
                format.0,
                format!("the file is in format {}, and this release reads up to {FORMAT}", format.0),
            )
            .with_help("use a newer release"));
        }
        _ => return format.expected("the format number 1"),
    }
    let kind = top.field("kind")?;
    let kind: Kind = kind.string()?.parse().map_err(|error| malformed(kind.0, format!("{error}")))?;
    let walnut_header = top.get("walnut").map(|header| header.string().map(String::from)).transpose()?;
    let file = File::new(top, kind)?;
    let document = match kind {
        Kind::Dfa => file.into_dfa(),
        Kind::Nfa => file.into_sets(Automaton::Nfa),
        Kind::Universal => file.into_sets(Automaton::Universal),
        Kind::Afa => file.into_formulas(Formulas::ALTERNATING),
        Kind::Boolean => file.into_formulas(Formulas::BOOLEAN),
        Kind::Symmetric => file.into_symmetric(notes),
        Kind::Weighted => file.into_weighted(),
    };
    Ok(Document { walnut_header, ..document? })
}

impl<'a> File<'a> {
    fn new(top: Object<'a>, kind: Kind) -> Result<Self> {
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
                if kind != Kind::Nfa && !taken.insert((source, letter)) {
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
        Ok(Self { initial: top.field("initial")?, top, draft, outputs, transitions })
    }

    fn all_outputs<T>(&self, read: impl Fn(Json<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.outputs.iter().copied().map(read).collect()
    }

    fn accepting(&self) -> Result<Vec<bool>> {
        self.all_outputs(|json| if json.is_null() { Ok(false) } else { json.boolean() })
    }

    /// Fills the draft, for kinds whose combinations are lists of states.
    fn add_arcs(&mut self, targets: impl Fn(Json<'a>) -> Result<Vec<Json<'a>>>) -> Result<()> {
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

    fn into_dfa(mut self) -> Result<Document> {
        self.add_arcs(|json| Ok(Vec::from_iter((!json.is_null()).then_some(json))))?;
        let outputs = self.all_outputs(Json::output)?;
        let null = self.missing()?.unwrap_or_else(|| Output::null_among(&outputs));
        self.draft.into_moore_with(null, outputs)
    }

    /// The output past a missing transition, if the file says that it is not null.
    fn missing(&self) -> Result<Option<Output>> {
        let zero = Output::Number(0.into());
        match self.top.get("missing").filter(|json| !json.is_null()) {
            Some(json) if json.output()? != zero => json.expected("0 or null"),
            given => Ok(given.map(|_| zero)),
        }
    }

    fn into_sets(mut self, kind: fn(succinct_core::Nfa) -> Automaton) -> Result<Document> {
        self.add_arcs(Json::list)?;
        self.draft.accepting =
            (0..).zip(self.accepting()?).filter(|state| state.1).map(|state| state.0).collect();
        let (alphabet, names, nfa) = self.draft.into_parts()?;
        Ok(Document::from_parts(alphabet, kind(nfa), names))
    }

    /// The initial combination, then the target of each transition.
    fn targets(&self) -> impl Iterator<Item = Json<'a>> {
        [self.initial].into_iter().chain(self.transitions.iter().map(|transition| transition.2))
    }

    /// The automaton with these terms for `targets`.
    fn assemble<M: DistributiveLaw>(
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

    fn into_formulas(self, monad: Formulas) -> Result<Document> {
        let mut reader = FormulaReader {
            circuit: Circuit::default(),
            nodes: Vec::new(),
            states: &self.draft.states,
            negation: monad.has_negation(),
        };
        for node in self.top.get("nodes").map(Json::list).transpose()?.unwrap_or_default() {
            let gate = reader.formula(node, 0)?;
            reader.nodes.push(gate);
        }
        let gates = self.targets().map(|json| reader.formula(json, 0)).collect::<Result<Vec<_>>>()?;
        let (terms, outputs) = (gates.into_iter().map(reader.circuit.finish()).collect(), self.accepting()?);
        let (alphabet, names, automaton) = self.assemble(monad, outputs, terms)?;
        Ok(Document::from_parts(alphabet, Automaton::Formulas(automaton), names))
    }

    fn into_weighted(self) -> Result<Document> {
        let field = self.top.field("field")?;
        let field: Field =
            field.output()?.to_string().parse().map_err(|error| malformed(field.0, format!("{error}")))?;
        let terms = self
            .targets()
            .map(|json| terms::vector(json, field, &self.draft.states))
            .collect::<Result<_>>()?;
        let outputs = self.all_outputs(|json| terms::weight(json, field))?;
        let (alphabet, names, automaton) = self.assemble(VectorSpace::new(field), outputs, terms)?;
        Ok(Document::from_parts(alphabet, Automaton::Weighted(automaton), names))
    }

    fn into_symmetric(self, notes: &mut Vec<String>) -> Result<Document> {
        let mut outputs = self.all_outputs(Json::output)?;
        let values = Vec::from_iter(IndexSet::from_iter(outputs.iter().cloned()));
        let group = self.top.field("group")?;
        let generators = terms::symmetries(group.0, &values)?;
        // False is the null of a machine that accepts and rejects, unless the group moves it.
        let moved = generators.iter().flat_map(|generator| generator.outputs()).any(|(from, to)| from != to);
        let null =
            self.missing()?.unwrap_or_else(|| if moved { Output::Null } else { Output::null_among(&values) });
        if null == Output::Bool(false) {
            outputs
                .iter_mut()
                .filter(|output| **output == Output::Null)
                .for_each(|output| *output = null.clone());
        }
        let mut alphabet =
            Alphabet::new(self.draft.letters.names().iter()).expect("interned names are distinct");
        let monad = GroupAction::new(&alphabet, null, &generators)
            .map_err(|error| malformed(group.0, error.to_string()))?;
        let term = |json: Json| {
            let Some(object) =
                (!json.is_null()).then(|| json.object()?.only(&["by", "state"])).transpose()?
            else {
                return Ok(monad.missing().expect("a group action has a missing term"));
            };
            let by = |json: Json| {
                monad
                    .permutation(&terms::symmetry(json, &values)?)
                    .map_err(|error| malformed(json.0, error.to_string()))
            };
            let by = object.get("by").map_or_else(|| Ok(monad.identity().clone()), by)?;
            Ok(Shifted::new(by, draft::state(terms::state(object.field("state")?, &self.draft.states)?)))
        };
        // Each permutation is stored in full.
        self.draft.reserve(
            self.transitions.iter().filter(|t| t.2.0.contains("\"by\"")).count() * monad.identity().degree(),
        )?;
        let terms = self.targets().map(term).collect::<Result<Vec<Shifted>>>()?;
        let mut used = IndexMap::default();
        for (term, json) in terms.iter().zip(self.targets()) {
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
            Err(_) => {
                notes.push("the group is too large to confirm that each permutation lies in it".to_owned())
            }
        }
        let initial = terms[0].clone();
        let mut transitions = Vec::new();
        for ((source, letters, _), to) in self.transitions.iter().zip(&terms[1..]) {
            transitions.extend(
                letters
                    .iter()
                    .map(|&letter| (draft::state(*source), Class::new(letter as usize), to.clone())),
            );
        }
        transitions.sort_by_key(|transition| (transition.0, transition.1));
        alphabet = self.draft.variables.into_iter().fold(alphabet, Alphabet::with_variables);
        let automaton = SuccinctAutomaton::from_sorted(monad, alphabet.len(), outputs, initial, transitions);
        Ok(Document::from_parts(alphabet, Automaton::Symmetric(automaton), self.draft.states.into_names()))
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
