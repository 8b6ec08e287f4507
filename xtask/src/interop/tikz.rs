//! pdfLaTeX must take every picture.

use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use succinct_automata::prelude::*;

use super::inputs;
use crate::tools::{self, Tool, load, output, words};

pub fn compile(folder: &Path) -> Result<()> {
    let examples = [
        "third-from-right.json",
        "four-words.afa.json",
        "even-length.boolean.json",
        "first-repeat.symmetric.json",
        "weights.weighted.json",
        "lockers.dot",
    ];
    let mut documents = examples
        .iter()
        .map(|name| load(&tools::root().join("examples").join(name)))
        .collect::<Result<Vec<_>>>()?;
    documents[5] = reduce(&documents[5], &Options::default().to(Kind::Symmetric))?.into_document();
    documents.extend((0..12).map(|seed| inputs::nfa(&mut Rng::with_seed(seed), Tool::Latex)));
    // Every character up to the Greek ones, as the name of a state.
    for names in Vec::from_iter(('\0'..='ω').map(|c| format!("{c}{c}"))).chunks(8) {
        let mut builder = AutomatonBuilder::new();
        builder.transition(&names.concat(), &names.concat(), &names.concat());
        documents.push(builder.build()?);
    }
    let mut page = br"\documentclass{article}\usepackage[margin=1cm, landscape]{geometry}\usepackage{tikz}\usetikzlibrary{automata}\begin{document}".to_vec();
    for document in &documents {
        write(document, Format::Tikz, &WriteOptions::default(), &mut page)?;
        page.push(b'\n');
    }
    page.extend(br"\end{document}");
    std::fs::write(folder.join("pictures.tex"), page)?;
    output(&words(&["pdflatex", "-halt-on-error", "-no-shell-escape", "pictures.tex"]), folder)?;
    println!("TikZ: {} pictures are in target/interop/tikz/pictures.pdf", documents.len());
    Ok(())
}
