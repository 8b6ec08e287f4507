//! Imports point down within each crate, and within the Python package.

mod circles;
mod python;
mod rust;

use std::fs;

use anyhow::{Result, ensure};

use crate::tools;

pub fn run() -> Result<()> {
    let root = tools::root();
    let mut sources = vec![root.join("python/native/src")];
    for entry in fs::read_dir(root.join("crates"))? {
        sources.push(entry?.path().join("src"));
    }
    sources.sort();
    let package = root.join("python/succinct_automata");
    let mut trees = vec![(&package, python::imports(&package)?)];
    for source in &sources {
        trees.push((source, rust::imports(source)?));
    }
    let mut count = 0;
    for (folder, imports) in &trees {
        for circle in circles::find(imports) {
            count += 1;
            println!("{}: imports run in a circle", folder.strip_prefix(root)?.display());
            for (from, to) in circle {
                println!("  {} imports {}", from.display(), to.display());
            }
        }
    }
    ensure!(count == 0, "imports must point down, and there are {count} circles");
    println!("no circle among {} imports", trees.iter().map(|tree| tree.1.len()).sum::<usize>());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(files: &[(&str, &str)]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        folder
    }

    #[test]
    fn a_planted_circle_is_found_however_it_is_spelled() {
        let circles = |low: &str| {
            let folder = tree(&[
                ("lib.rs", "mod high; mod low; pub use high::Top; pub use low::Base;"),
                ("low.rs", &format!("pub struct Base; {low}")),
                ("high/mod.rs", "mod top; pub mod side; pub use self::top::Top;"),
                ("high/top.rs", "use crate::Base; pub struct Top(Base);"),
                ("high/side.rs", "pub fn side() {}"),
            ]);
            circles::find(&rust::imports(folder.path()).unwrap()).len()
        };
        assert_eq!(circles("#[cfg(test)] mod tests { use crate::Top; }"), 0);
        for planted in [
            "use crate::Top;",
            "use super::high::{self, Top as Other};",
            "use crate::high::*;",
            "fn f(_: crate::high::Top) {}",
            "fn f() { use crate::Top; }",
            "fn f() { dbg!(crate::Top); }",
            // No two files import each other here, but a file and a folder do.
            "use crate::high; fn f() { high::side::side() }",
        ] {
            assert_eq!(circles(planted), 1, "{planted}");
        }
    }

    #[test]
    fn a_planted_circle_is_found_in_python() {
        let circles = |low: &str| {
            let folder = tree(&[("high/__init__.py", "from ..low import x"), ("low.py", low)]);
            circles::find(&python::imports(folder.path()).unwrap()).len()
        };
        assert_eq!(circles("import os"), 0);
        for planted in [
            "from . import high",
            "if TYPE_CHECKING:\n    from .high import y",
            "from . import (\n  high,\n)",
        ] {
            assert_eq!(circles(planted), 1, "{planted}");
        }
    }
}
