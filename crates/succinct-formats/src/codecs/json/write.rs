//! Writes the fields that all kinds share, with one state or transition on each line.

use std::borrow::Cow;
use std::rc::Rc;

use succinct_core::{Alphabet, Class, DistributiveLaw, StateId, SuccinctAutomaton};
use succinct_monads::{Field, Weight};

use super::Version;
use crate::escape::json_string as string;
use crate::io::sink::{Sink, Written};
use crate::io::view::by_target;
use crate::{Names, Output, WriteError};

pub(crate) fn join(open: &str, items: impl IntoIterator<Item = impl AsRef<str>>, close: &str) -> String {
    let mut text = open.to_owned();
    for (index, item) in items.into_iter().enumerate() {
        text.extend([if index == 0 { "" } else { ", " }, item.as_ref()]);
    }
    text + close
}

/// A number as a decimal if it has one, and otherwise as a string.
fn number(weight: &Weight) -> String {
    let (mut scaled, mut places) = (weight.clone(), 0);
    while !scaled.is_integer() && (scaled.residue(2).is_none() || scaled.residue(5).is_none()) {
        (scaled, places) = (Field::RATIONAL.multiply(&scaled, &10.into()), places + 1);
    }
    let digits = scaled.to_string();
    match digits.strip_prefix('-').map_or(("", &*digits), |digits| ("-", digits)) {
        _ if !scaled.is_integer() => string(&weight.to_string()),
        _ if places == 0 => digits,
        (sign, digits) => {
            let padded = "0".repeat((places + 1usize).saturating_sub(digits.len())) + digits;
            format!("{sign}{}.{}", &padded[..padded.len() - places], &padded[padded.len() - places..])
        }
    }
}

pub(crate) fn output(output: &Output) -> String {
    match output {
        Output::Text(text) => string(text),
        Output::Number(weight) => number(weight),
        _ => output.to_string(),
    }
}

pub(crate) struct Writer<'a, 'b> {
    alphabet: &'a Alphabet,
    /// The name of each state, as JSON.
    pub(crate) names: Rc<[String]>,
    pub(crate) walnut_header: Option<&'a str>,
    pub(crate) version: Version,
    pub(crate) is_mealy: bool,
    sink: &'a mut Sink<'b>,
}

impl<'a, 'b> Writer<'a, 'b> {
    /// Writes the first fields.
    pub(crate) fn new(
        version: Version,
        kind: &str,
        alphabet: &'a Alphabet,
        names: &Names,
        sink: &'a mut Sink<'b>,
    ) -> Result<Self, WriteError> {
        sink.put([
            "{\n  \"format\": ",
            &(version as u8).to_string(),
            ",\n  \"kind\": ",
            &string(kind),
            ",\n",
        ])?;
        Ok(Self {
            alphabet,
            names: names.iter().map(|name| string(&name)).collect(),
            walnut_header: None,
            version,
            is_mealy: false,
            sink,
        })
    }

    pub(crate) fn field(&mut self, key: &str, value: &str) -> Written {
        Ok(self.sink.put(["  \"", key, "\": ", value, ",\n"])?)
    }

    pub(crate) fn lines<S: AsRef<str>>(
        &mut self,
        key: &str,
        items: impl Iterator<Item = S>,
        after: &str,
    ) -> Written {
        self.sink.put(["  \"", key, "\": ["])?;
        let mut any = false;
        for item in items {
            self.sink
                .put([if std::mem::replace(&mut any, true) { ",\n    " } else { "\n    " }, item.as_ref()])?;
        }
        Ok(self.sink.put([if any { "\n  ]" } else { "]" }, after, "\n"])?)
    }

    pub(crate) fn succinct<M: DistributiveLaw>(
        &mut self,
        automaton: &SuccinctAutomaton<M>,
        output: impl Fn(&M::Element) -> String,
        term: impl Fn(&M::Term) -> String,
    ) -> Written {
        let moves = |q| automaton.transitions(q).map(|(class, to)| (class, term(to).into())).collect();
        self.body(|q| output(&automaton.outputs()[q.index()]), &term(automaton.initial()), moves)
    }

    /// `moves` is called once for each state, in order.
    pub(crate) fn body<'t>(
        &mut self,
        output: impl Fn(StateId) -> String,
        initial: &str,
        mut moves: impl FnMut(StateId) -> Vec<(Class, Cow<'t, str>)>,
    ) -> Written {
        let alphabet = self.alphabet;
        let names = self.names.clone();
        if let Some(header) = self.walnut_header {
            self.field("walnut", &string(header))?;
        }
        if let Some(variables) = alphabet.variables() {
            self.field("variables", &join("[", variables.iter().map(|name| string(name)), "]"))?;
        }
        let letters: Vec<String> = alphabet.names().map(string).collect();
        self.field("alphabet", &join("[", &letters, "]"))?;
        let states = StateId::all(names.len());
        self.lines(
            "states",
            states
                .clone()
                .map(|q| ["{\"name\": ", &names[q.index()], ", \"output\": ", &output(q), "}"].concat()),
            ",",
        )?;
        self.field("initial", initial)?;
        let transitions = states.flat_map(|q| {
            by_target(alphabet, moves(q).into_iter()).into_iter().map(move |(to, on)| (q, on, to))
        });
        let line = |(q, on, to): (StateId, Vec<succinct_core::Letter>, Cow<str>)| {
            [
                "{\"from\": ",
                &names[q.index()],
                ", \"on\": ",
                &join("[", on.iter().map(|a| &letters[a.index()]), "]"),
                ", \"to\": ",
                &to,
                "}",
            ]
            .concat()
        };
        self.lines("transitions", transitions.map(line), "")?;
        Ok(self.sink.put(["}\n"])?)
    }
}
