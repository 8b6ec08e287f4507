//! The relative imports of a Python package. Those that only a type checker sees count too.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::circles::Import;

pub fn imports(package: &Path) -> Result<BTreeSet<Import>> {
    let mut imports = BTreeSet::new();
    let mut waiting = vec![PathBuf::new()];
    while let Some(path) = waiting.pop() {
        if package.join(&path).is_dir() {
            for entry in fs::read_dir(package.join(&path))? {
                waiting.push(path.join(entry?.file_name()));
            }
        } else if path.extension().is_some_and(|extension| extension == "py") {
            let text = fs::read_to_string(package.join(&path))?;
            imports.extend(targets(package, &path, &text).into_iter().map(|target| (path.clone(), target)));
        }
    }
    Ok(imports)
}

fn targets(package: &Path, file: &Path, text: &str) -> Vec<PathBuf> {
    let file_of = |module: &Path| {
        let candidates =
            [module.with_extension("py"), module.with_extension("pyi"), module.join("__init__.py")];
        candidates.into_iter().find(|file| package.join(file).is_file())
    };
    let mut targets = Vec::new();
    let mut lines = text.lines().map(str::trim);
    while let Some(line) = lines.next() {
        let Some((module, names)) = line.strip_prefix("from .").and_then(|rest| rest.split_once(" import "))
        else {
            continue;
        };
        let mut names = names.to_owned();
        if names == "(" {
            names = lines.by_ref().take_while(|line| *line != ")").collect();
        }
        let dots = 1 + module.len() - module.trim_start_matches('.').len();
        let folder = file.ancestors().nth(dots).unwrap_or(Path::new(""));
        let module = folder.join(module.trim_start_matches('.').replace('.', "/"));
        for name in names.split(',').filter_map(|name| name.split_whitespace().next()) {
            targets.extend(file_of(&module.join(name)).or_else(|| file_of(&module)));
        }
    }
    targets
}
