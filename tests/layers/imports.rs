//! What each file of a crate imports, read from its tokens.

use std::collections::HashMap;
use std::fs;
use std::path::{Path as FilePath, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path from the root of a crate.
pub type Path = Vec<String>;

pub struct Import {
    pub file: PathBuf,
    pub from: Path,
    pub to: Path,
}

/// Every mention of `crate::…` or `super::…` outside tests, with re-exports followed.
pub fn of_crate(root: &FilePath) -> Vec<Import> {
    let mut files = Vec::new();
    sources(root, Vec::new(), &mut files);
    let (mut imports, mut origins, mut globs) = (Vec::new(), HashMap::new(), Vec::new());
    let mut definitions = Vec::new();
    for (file, module) in files {
        let found = Found::in_text(&fs::read_to_string(&file).unwrap());
        for path in found.exports.iter().map(|path| absolute(&module, path)) {
            match path.split_last() {
                Some((star, source)) if star == "*" => {
                    globs.push((module.clone(), source.to_vec()))
                }
                Some((name, _)) => _ = origins.insert(child(&module, name), path.clone()),
                None => {}
            }
        }
        definitions.extend(found.definitions.into_iter().map(|name| (module.clone(), name)));
        for path in found.mentions {
            let to = absolute(&module, &path);
            imports.push(Import { file: file.clone(), from: module.clone(), to });
        }
    }
    for (module, source) in &globs {
        for (_, name) in definitions.iter().filter(|(home, _)| home == source) {
            origins.insert(child(module, name), child(source, name));
        }
    }
    for Import { to, .. } in &mut imports {
        if let Some(origin) = (1..=to.len()).find_map(|n| origins.get(&to[..n])) {
            *to = origin.clone();
        }
    }
    imports
}

/// The library's files under a folder, each with the module that it is.
fn sources(folder: &FilePath, module: Path, files: &mut Vec<(PathBuf, Path)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        match file.file_stem().unwrap().to_str().unwrap() {
            "bin" | "main" => {}
            name if name.ends_with("tests") => {}
            name if file.is_dir() => sources(&file, child(&module, name), files),
            _ if file.extension().is_none_or(|extension| extension != "rs") => {}
            "mod" | "lib" => files.push((file, module.clone())),
            name => files.push((file.clone(), child(&module, name))),
        }
    }
}

fn child(module: &[String], name: &str) -> Path {
    [module, &[name.to_owned()]].concat()
}

fn absolute(module: &Path, path: &Path) -> Path {
    let mut whole = module.clone();
    for name in path {
        match name.as_str() {
            "crate" => whole.clear(),
            "super" => _ = whole.pop(),
            "self" => {}
            _ => whole.push(name.clone()),
        }
    }
    whole
}

/// The paths of one file, as they are written.
#[derive(Default)]
pub struct Found {
    pub mentions: Vec<Path>,
    exports: Vec<Path>,
    definitions: Vec<String>,
}

impl Found {
    pub fn in_text(text: &str) -> Self {
        let mut found = Self::default();
        found.scan(text.parse().unwrap());
        found
    }

    fn scan(&mut self, stream: TokenStream) {
        let tokens = Vec::from_iter(stream);
        let word = |n: usize| match tokens.get(n) {
            Some(TokenTree::Ident(word)) => word.to_string(),
            _ => String::new(),
        };
        for (n, token) in tokens.iter().enumerate() {
            let before = |back| word(n.wrapping_sub(back));
            let inside_path = n > 1 && is(&tokens[n - 1], ':') && is(&tokens[n - 2], ':');
            match (token, word(n).as_str()) {
                (TokenTree::Group(group), _) => self.scan(group.stream()),
                (_, "use") if before(1) == "pub" || before(2) == "pub" => {
                    self.exports.extend(tree(&tokens[n + 1..]));
                }
                (_, "struct" | "enum" | "type" | "trait" | "const" | "fn")
                    if before(1) == "pub" =>
                {
                    self.definitions.push(word(n + 1));
                }
                (_, "crate" | "super") if !inside_path => {
                    self.mentions.extend(tree(&tokens[n..]).into_iter().filter(|it| it.len() > 1));
                }
                _ => {}
            }
        }
    }
}

/// The paths of the `use` tree with which the tokens start.
fn tree(tokens: &[TokenTree]) -> Vec<Path> {
    match tokens {
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
            let inside = Vec::from_iter(group.stream());
            inside.split(|token| is(token, ',')).flat_map(tree).collect()
        }
        [TokenTree::Ident(name), a, b, rest @ ..] if is(a, ':') && is(b, ':') => {
            let tails = Some(tree(rest)).filter(|it| !it.is_empty()).unwrap_or(vec![Vec::new()]);
            tails.into_iter().map(|tail| [vec![name.to_string()], tail].concat()).collect()
        }
        [TokenTree::Ident(name), ..] => vec![vec![name.to_string()]],
        [star, ..] if is(star, '*') => vec![vec!["*".to_owned()]],
        _ => Vec::new(),
    }
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}
