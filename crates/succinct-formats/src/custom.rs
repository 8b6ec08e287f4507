//! Documents for a monad from outside this library.

use std::io::{BufWriter, Write};

use succinct_core::{Alphabet, Class, StateId, SuccinctAutomaton};

use crate::codecs::dot;
use crate::codecs::json::{self, File, Json, Writer, join, terms};
use crate::diagnostics::error::{Result, cannot_hold, malformed, within};
use crate::diagnostics::note::Notes;
use crate::escape::{json_string, quote};
use crate::io::decode;
use crate::io::sink::{Sink, Written};
use crate::model::draft;
use crate::model::syntax::{Expression, Syntax};
use crate::pictures::{Arrows, Label, Picture, Shape, Target, svg, tikz};
use crate::{Cause, DocumentError, Format, Names, ReadError, WriteError, limits};

/// An automaton of a monad of your own, with its alphabet and the names of its states: what a
/// [`Document`](crate::Document) is for the built-in kinds.
#[derive(Clone, Debug)]
pub struct MonadDocument<M: Syntax> {
    alphabet: Alphabet,
    automaton: SuccinctAutomaton<M>,
    names: Names,
}

impl<M: Syntax> MonadDocument<M> {
    /// A document whose states are named `q0`, `q1`, and so on.
    ///
    /// # Errors
    ///
    /// If the automaton reads another number of classes than the alphabet has.
    pub fn new(alphabet: Alphabet, automaton: SuccinctAutomaton<M>) -> Result<Self, DocumentError> {
        if alphabet.class_count() != automaton.class_count() {
            return Err(DocumentError::Classes(alphabet.class_count(), automaton.class_count()));
        }
        Ok(Self { names: Names::numbered("q", automaton.state_count()), alphabet, automaton })
    }

    /// The same document with these names for its states.
    ///
    /// # Errors
    ///
    /// If there is not one name for each state, or two are equal.
    pub fn with_names(self, names: Names) -> Result<Self, DocumentError> {
        names.fit(self.automaton.state_count())?;
        Ok(Self { names, ..self })
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The automaton.
    pub fn automaton(&self) -> &SuccinctAutomaton<M> {
        &self.automaton
    }

    /// The names of the states.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Reads the JSON that [`write`](Self::write) gives.
    ///
    /// # Errors
    ///
    /// With the place and the cause, if the bytes are no automaton of this monad.
    pub fn read(monad: M, bytes: &[u8]) -> Result<Self, ReadError> {
        within(bytes.len(), limits::FILE_BYTES, "bytes")?;
        let text = &*decode::decode_text(bytes)?;
        Self::parse(monad, text).map_err(|error| error.locate(text))
    }

    fn parse(monad: M, text: &str) -> Result<Self> {
        let top = File::open(text)?;
        let kind = top.field("kind")?;
        if kind.string()? != monad.kind() {
            return kind.expected(&format!("the kind {}", quote(&monad.kind())));
        }
        let file = File::new(top, false)?;
        let foreign = |json: Json, what: &str| {
            malformed(json.0, format!("this is no {what} of the kind {}", quote(&monad.kind())))
        };
        let outputs = file
            .all_outputs(|json| monad.read_output(&json.output()?).ok_or_else(|| foreign(json, "output")))?;
        let term = |json| monad.read_term(&expression(json, &file, 0)?).ok_or_else(|| foreign(json, "term"));
        let terms = file.targets().map(term).collect::<Result<Vec<_>>>()?;
        let mut transitions = Vec::new();
        for ((source, letters, _), term) in file.transitions.iter().zip(&terms[1..]) {
            transitions.extend(
                letters
                    .iter()
                    .map(|&letter| (draft::state(*source), Class::new(letter as usize), term.clone())),
            );
        }
        // Each letter stays in a class of its own, since a term may tell letters apart that no transition does.
        let mut alphabet =
            Alphabet::new(file.draft.letters.names().iter()).expect("interned names are distinct");
        if let Some(variables) = file.draft.variables {
            alphabet = alphabet.with_variables(variables);
        }
        let automaton = SuccinctAutomaton::new(monad, alphabet.len(), outputs, terms[0].clone(), transitions)
            .map_err(|error| ReadError::new(Cause::Malformed, error.to_string()))?;
        Ok(Self { alphabet, automaton, names: file.draft.states.into_names() })
    }

    /// Writes the automaton as JSON, or its picture as DOT, SVG or TikZ.
    ///
    /// # Errors
    ///
    /// For any other format, for a picture that is too large, and if the output fails.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), WriteError> {
        let mut sink = Sink { format, rename: false, out: BufWriter::new(out), notes: Notes::default() };
        match format {
            Format::Json => self.write_json(&mut sink),
            Format::Dot => dot::picture(&self.picture(), &mut sink),
            Format::Svg => svg::write(self.automaton.state_count(), || self.picture(), &mut sink),
            Format::Tikz => tikz::write(self.automaton.state_count(), || self.picture(), &mut sink),
            _ => Err(cannot_hold(format, format!("an automaton of kind {}", self.automaton.monad().kind()))),
        }?;
        Ok(sink.out.flush()?)
    }

    fn write_json(&self, sink: &mut Sink) -> Written {
        let monad = self.automaton.monad();
        let mut writer =
            Writer::new(json::Version::Spelled, &monad.kind(), &self.alphabet, &self.names, sink)?;
        let names = writer.names.clone();
        writer.succinct(
            &self.automaton,
            |output| json::output(&monad.write_output(output)),
            |term| spell(&monad.write_term(term), &names),
        )
    }

    fn picture(&self) -> Picture {
        let monad = self.automaton.monad();
        let outputs = self.automaton.outputs().iter().map(|output| monad.write_output(output));
        Picture::new(&self.alphabet, &self.names, false, outputs, |picture| {
            Arrows::of_terms(&self.automaton, |term| match monad.write_term(term) {
                Expression::Apply(name, operands) if monad.choice() == Some(&name) => {
                    operands.iter().map(|operand| draw(operand, picture)).collect()
                }
                whole => vec![draw(&whole, picture)],
            })
        })
    }
}

fn expression(json: Json, file: &File, depth: usize) -> Result<Expression> {
    within(depth, limits::NESTING, "levels of nested terms").map_err(|error| error.at(json.0))?;
    if json.is_string() {
        return Ok(Expression::State(StateId::new(terms::state(json, &file.draft.states)? as usize)));
    }
    let [(name, _, operands)] = &json.object()?.entries[..] else {
        return json.expected("one operation with its operands");
    };
    let operands = operands.list()?.into_iter().map(|operand| expression(operand, file, depth + 1));
    Ok(Expression::Apply(name.to_string(), operands.collect::<Result<_>>()?))
}

fn spell(expression: &Expression, names: &[String]) -> String {
    match expression {
        Expression::State(state) => names[state.index()].clone(),
        Expression::Apply(name, operands) => join(
            &format!("{{{}: [", json_string(name)),
            operands.iter().map(|operand| spell(operand, names)),
            "]}",
        ),
    }
}

fn draw(expression: &Expression, picture: &mut Picture) -> Target {
    match expression {
        Expression::State(state) => (state.index(), None),
        Expression::Apply(name, operands) => {
            if let [Expression::State(state)] = operands[..] {
                return (state.index(), Some(name.clone()));
            }
            let node = picture.gate(Shape::Operator, &crate::visible(name), std::iter::empty());
            for operand in operands {
                let (target, note) = draw(operand, picture);
                picture.edges.push((node, target, Label::short(&note.unwrap_or_default())));
            }
            (node, None)
        }
    }
}
