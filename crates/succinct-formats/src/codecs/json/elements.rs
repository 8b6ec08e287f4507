//! Format 2: each element of a group stands once, under a name, as cycles of positions.

use succinct_core::Alphabet;
use succinct_core::kernel::{HashSet, IndexMap, IndexSet};
use succinct_monads::{GroupAction, Permutation, Symmetry};

use super::value::{Json, Object};
use super::{Writer, join, output};
use crate::Output;
use crate::diagnostics::error::{Result, malformed};
use crate::escape::{json_string, quote};
use crate::io::sink::Written;
use crate::model::cycles::{Pairs, cycles_of};

/// The elements of a file, not yet read, and what they permute.
pub(crate) struct Elements<'a> {
    by_name: IndexMap<String, Json<'a>>,
    /// The inputs and outputs of a Mealy machine, if the elements permute those and not its letters.
    pairs: Option<(Vec<String>, Vec<String>)>,
    outputs: Vec<Output>,
}

fn distinct<'a, T: std::hash::Hash + Eq>(
    list: Json<'a>,
    read: impl Fn(Json<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = IndexSet::default();
    for item in list.list()? {
        if !items.insert(read(item)?) {
            return Err(malformed(item.0, "this is listed twice"));
        }
    }
    Ok(items.into_iter().collect())
}

/// Where each of `count` positions goes under some cycles.
fn images(cycles: Option<Json>, count: usize) -> Result<Vec<usize>> {
    let mut images = Vec::from_iter(0..count);
    let mut seen = HashSet::default();
    for cycle in cycles.map(Json::list).transpose()?.unwrap_or_default() {
        let mut positions = Vec::new();
        for item in cycle.list()? {
            match item.0.parse::<usize>() {
                Ok(position) if position < count && seen.insert(position) => positions.push(position),
                Ok(position) if position < count => {
                    return Err(malformed(item.0, "this position stands twice"));
                }
                _ => return item.expected(&format!("a position below {count}")),
            }
        }
        for (&from, &to) in positions.iter().zip(positions.iter().cycle().skip(1)) {
            images[from] = to;
        }
    }
    Ok(images)
}

/// Each item that moves, with its image.
fn moved<T: Clone>(items: &[T], images: Vec<usize>) -> impl Iterator<Item = (T, T)> {
    let pairs = images.into_iter().enumerate().filter(|(from, to)| from != to);
    pairs.map(|(from, to)| (items[from].clone(), items[to].clone()))
}

impl<'a> Elements<'a> {
    pub(crate) fn new(top: &Object<'a>) -> Result<Self> {
        let mut by_name = IndexMap::default();
        for element in top.field("elements")?.list()? {
            let name = element.object()?.field("name")?;
            if by_name.insert(name.string()?.into_owned(), element).is_some() {
                return Err(malformed(name.0, "this element is listed twice"));
            }
        }
        let points = top.field("points")?.object()?.only(&["inputs", "outputs"])?;
        let names = |list| distinct(list, |name| name.string().map(String::from));
        let outputs = points.field("outputs")?;
        Ok(match points.get("inputs") {
            Some(inputs) => {
                Self { by_name, pairs: Some((names(inputs)?, names(outputs)?)), outputs: Vec::new() }
            }
            None => Self { by_name, pairs: None, outputs: distinct(outputs, Json::output)? },
        })
    }

    /// The element with this name.
    pub(crate) fn symmetry(&self, name: Json, alphabet: &Alphabet) -> Result<Symmetry<Output>> {
        let text = name.string()?;
        let missing = || malformed(name.0, format!("the element {} is not in `elements`", quote(&text)));
        let json = *self.by_name.get(&*text).ok_or_else(missing)?;
        let Some((inputs, outputs)) = &self.pairs else {
            let element = json.object()?.only(&["name", "letters", "outputs"])?;
            let letters = Vec::from_iter(alphabet.names());
            return Ok(Symmetry::new(
                moved(&letters, images(element.get("letters"), letters.len())?),
                moved(&self.outputs, images(element.get("outputs"), self.outputs.len())?),
            ));
        };
        let element = json.object()?.only(&["name", "inputs", "outputs"])?;
        let inputs = IndexMap::from_iter(moved(inputs, images(element.get("inputs"), inputs.len())?));
        let outputs = IndexMap::from_iter(moved(outputs, images(element.get("outputs"), outputs.len())?));
        let mut letters = Vec::new();
        for letter in alphabet.names() {
            let no_pair =
                || malformed(json.0, format!("the letter {} is no pair `input/output`", quote(letter)));
            let (input, output) = crate::model::mealy::split_pair(letter).ok_or_else(no_pair)?;
            let input = inputs.get(input).map_or(input, String::as_str);
            let output = outputs.get(output).map_or(output, String::as_str);
            letters.push((letter.to_owned(), format!("{input}/{output}")));
        }
        Ok(Symmetry::new(letters, []))
    }
}

/// The name of the element at a position of the list, as JSON.
pub(crate) fn name(position: usize) -> String {
    format!("\"g{}\"", position + 1)
}

/// Writes the fields `points` and `elements`.
pub(crate) fn write(
    group: &GroupAction<Output>,
    elements: &IndexSet<&Permutation>,
    writer: &mut Writer,
) -> Written {
    let pairs = Pairs::new(group.alphabet()).filter(|_| writer.is_mealy && group.outputs().len() == 0);
    let parted = pairs.as_ref().and_then(|pairs| elements.iter().map(|by| pairs.part(by)).collect());
    let (points, keys, images): (String, _, Vec<[Vec<usize>; 2]>) = match pairs.zip(parted) {
        Some((pairs, parted)) => {
            let [inputs, outputs] =
                pairs.names.map(|names| join("[", names.into_iter().map(json_string), "]"));
            (format!("{{\"inputs\": {inputs}, \"outputs\": {outputs}}}"), ["inputs", "outputs"], parted)
        }
        None => {
            let letters = group.letter_count();
            let split = |by: &&Permutation| {
                let outputs = (letters..by.degree()).map(|point| by.apply(point) - letters);
                [(0..letters).map(|point| by.apply(point)).collect(), outputs.collect()]
            };
            let points = join("{\"outputs\": [", group.outputs().map(output), "]}");
            (points, ["letters", "outputs"], elements.iter().map(split).collect())
        }
    };
    writer.field("points", &points)?;
    let line = |(position, sides): (usize, &[Vec<usize>; 2])| {
        let mut fields = vec![format!("\"name\": {}", name(position))];
        for (key, images) in keys.iter().zip(sides) {
            let cycles = cycles_of(images);
            fields.extend(
                (!cycles.is_empty()).then(|| format!("\"{key}\": {}", serde_json::Value::from(cycles))),
            );
        }
        join("{", fields, "}")
    };
    writer.lines("elements", images.iter().enumerate().map(line), ",")
}
