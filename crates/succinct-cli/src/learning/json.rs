//! Words and answers as JSON, for the program and for the cache. Numbers stay exact.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;
use succinct_automata::learning::Answer;
use succinct_automata::{Alphabet, Letter, Output};

pub fn word(alphabet: &Alphabet, word: &[Letter]) -> String {
    Value::from_iter(word.iter().map(|&letter| alphabet.name(letter))).to_string()
}

fn output(output: &Output) -> String {
    match output {
        Output::Text(text) => Value::from(text.as_str()).to_string(),
        Output::Number(number) if !number.is_integer() => format!("{{\"number\":\"{number}\"}}"),
        other => other.to_string(),
    }
}

pub fn answer(answer: &Answer) -> String {
    let outputs = Vec::from_iter(answer.outputs().iter().map(output)).join(",");
    if matches!(answer, Answer::One(_)) { outputs } else { format!("[{outputs}]") }
}

fn read_output(json: &RawValue) -> Option<Output> {
    Some(match json.get() {
        "null" => Output::Null,
        "true" => Output::Bool(true),
        "false" => Output::Bool(false),
        text if text.starts_with('"') => Output::Text(serde_json::from_str(text).ok()?),
        text if text.starts_with('{') => {
            let fields: BTreeMap<String, String> = serde_json::from_str(text).ok()?;
            Output::Number(fields.get("number").filter(|_| fields.len() == 1)?.parse().ok()?)
        }
        number => Output::Number(number.parse().ok()?),
    })
}

pub fn read_answer(text: &str) -> Option<Answer> {
    match serde_json::from_str::<Vec<&RawValue>>(text) {
        Ok(items) => items.into_iter().map(read_output).collect::<Option<_>>().map(Answer::Many),
        Err(_) => read_output(serde_json::from_str(text).ok()?).map(Answer::One),
    }
}
