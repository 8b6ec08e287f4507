//! What each file of a crate takes from the others. A name counts for the file that defines it, so a re-export is no
//! import. Tests do not count.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, UseTree, Visibility};

use super::circles::Import;

/// A path, part by part.
type Name = Vec<String>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    children: Vec<String>,
    /// What each name that is imported or re-exported stands for.
    aliases: BTreeMap<String, Name>,
    mentions: Vec<Name>,
}

fn is_test(attributes: &[Attribute]) -> bool {
    let is_cfg = |attribute: &&Attribute| attribute.path().is_ident("cfg");
    attributes
        .iter()
        .filter(is_cfg)
        .any(|cfg| cfg.parse_args::<syn::Ident>().is_ok_and(|name| name == "test"))
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree, is_import: bool) {
        let longer = |part: &syn::Ident| match part.to_string() {
            part if part == "self" && !prefix.is_empty() => prefix.to_vec(),
            part => [prefix, &[part]].concat(),
        };
        let (name, alias) = match tree {
            UseTree::Path(path) => return self.add_use(&longer(&path.ident), &path.tree, is_import),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(prefix, tree, is_import));
            }
            UseTree::Glob(_) => (prefix.to_vec(), None),
            UseTree::Name(own) => (longer(&own.ident), longer(&own.ident).pop()),
            UseTree::Rename(own) => (longer(&own.ident), Some(own.rename.to_string())),
        };
        self.mentions.extend(is_import.then(|| name.clone()));
        self.aliases.extend(alias.map(|alias| (alias, name)));
    }

    /// The arguments of a macro are not parsed, so paths are picked out of its tokens.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let mut name = Name::new();
        for token in tokens {
            match token {
                TokenTree::Ident(part) => name.push(part.to_string()),
                TokenTree::Punct(sign) if sign.as_char() == ':' => {}
                other => {
                    self.mentions.extend((name.len() > 1).then(|| name.clone()));
                    name.clear();
                    if let TokenTree::Group(group) = other {
                        self.add_tokens(group.stream());
                    }
                }
            }
        }
        self.mentions.extend((name.len() > 1).then_some(name));
    }
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        match &item.content {
            _ if is_test(&item.attrs) => {}
            None => self.children.push(item.ident.to_string()),
            Some(_) => {
                // What an inline module imports is not in the file's scope.
                let aliases = self.aliases.clone();
                visit::visit_item_mod(self, item);
                self.aliases = aliases;
            }
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&[], &item.tree, matches!(item.vis, Visibility::Inherited));
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let name = Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string()));
        if name != ["self"] {
            self.mentions.push(name);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.add_tokens(call.tokens.clone());
    }
}

struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn load(&mut self, source: &Path, name: Name) -> Result<()> {
        let stem = PathBuf::from_iter(&name);
        let file = match name.is_empty() {
            true => PathBuf::from("lib.rs"),
            false if source.join(&stem).is_dir() => stem.join("mod.rs"),
            false => stem.with_extension("rs"),
        };
        let text = fs::read_to_string(source.join(&file)).with_context(|| file.display().to_string())?;
        let mut module = Module { file, ..Module::default() };
        module.visit_file(&syn::parse_file(&text)?);
        for child in &module.children {
            self.load(source, [&name[..], std::slice::from_ref(child)].concat())?;
        }
        self.0.insert(name, module);
        Ok(())
    }

    /// The module that defines what a name stands for in `scope`, unless that is local or in another crate.
    fn definer(&self, scope: &[String], name: &[String], is_qualified: bool) -> Option<Name> {
        let Some((first, rest)) = name.split_first() else { return Some(scope.to_vec()) };
        let module = self.0.get(scope)?;
        match first.as_str() {
            "crate" => self.definer(&[], rest, true),
            "self" => self.definer(scope, rest, true),
            "super" => self.definer(scope.split_last()?.1, rest, true),
            // A function may share its name with a module.
            _ if module.children.contains(first)
                && (!rest.is_empty() || !module.aliases.contains_key(first)) =>
            {
                self.definer(&[scope, &name[..1]].concat(), rest, true)
                    .filter(|_| is_qualified || !rest.is_empty())
            }
            _ => match module.aliases.get(first) {
                Some(alias) if alias[0] == *first && !module.children.contains(first) || alias.len() == 1 => {
                    None
                }
                Some(alias) => self.definer(scope, &[alias, rest].concat(), false),
                None => is_qualified.then(|| scope.to_vec()),
            },
        }
    }
}

pub fn imports(source: &Path) -> Result<BTreeSet<Import>> {
    let mut tree = Crate(BTreeMap::new());
    tree.load(source, Name::new())?;
    let mut imports = BTreeSet::new();
    for (scope, module) in &tree.0 {
        let definers = module.mentions.iter().filter_map(|name| tree.definer(scope, name, false));
        imports.extend(definers.map(|definer| (module.file.clone(), tree.0[&definer].file.clone())));
    }
    Ok(imports)
}
