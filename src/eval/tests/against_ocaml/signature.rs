//! The values of a module of the real library, as `ocamlc -i` prints them.

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    /// With its label, such as `~f:` or `?random:`, or else `""`.
    Arrow(String, Box<Ty>, Box<Ty>),
    Tuple(Vec<Ty>),
    /// A variable too, such as `'a`.
    Named(String, Vec<Ty>),
}

impl Ty {
    pub fn named(name: &str, arguments: &[&Ty]) -> Self {
        Self::Named(name.into(), arguments.iter().copied().cloned().collect())
    }

    /// Its labelled parameters, and its result.
    pub fn uncurried(&self) -> (Vec<(&str, &Ty)>, &Ty) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let Self::Arrow(label, from, to) = result {
            parameters.push((&**label, &**from));
            result = to;
        }
        (parameters, result)
    }

    pub fn map(&self, named: &mut impl FnMut(&str, Vec<Ty>) -> Ty) -> Self {
        match self {
            Self::Arrow(label, a, b) => {
                Self::Arrow(label.clone(), a.map(named).into(), b.map(named).into())
            }
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|it| it.map(named)).collect()),
            Self::Named(name, arguments) => {
                let arguments = arguments.iter().map(|it| it.map(named)).collect();
                named(name, arguments)
            }
        }
    }
}

/// The name and the type of each value at the top of a printed signature.
pub fn values(signature: &str) -> Vec<(String, Ty)> {
    let items = signature.replace("\n ", " ");
    let value = |line: &str| {
        let rest = line.strip_prefix("val ").or(line.strip_prefix("external "))?;
        let (name, ty) = rest.split_once(" : ").or(rest.split_once(" :"))?;
        let ty = ty.split(" = ").next()?.replace(" [@unboxed]", "").replace(" [@untagged]", "");
        let spaced =
            ty.replace('(', " ( ").replace(')', " ) ").replace(',', " , ").replace(':', ": ");
        Some((name.into(), arrow(&mut spaced.split_whitespace().rev().collect())))
    };
    items.lines().filter_map(value).collect()
}

fn arrow(words: &mut Vec<&str>) -> Ty {
    let label = words.pop_if(|word| word.ends_with(':'));
    let label = label.map_or(String::new(), |it| format!("~{it}").replace("~?", "?"));
    let mut parts = vec![applied(words)];
    while words.pop_if(|word| *word == "*").is_some() {
        parts.push(applied(words));
    }
    let from = if parts.len() == 1 { parts.remove(0) } else { Ty::Tuple(parts) };
    match words.pop_if(|word| *word == "->") {
        Some(_) => Ty::Arrow(label, from.into(), arrow(words).into()),
        None => from,
    }
}

fn applied(words: &mut Vec<&str>) -> Ty {
    let mut arguments = Vec::new();
    if words.last() == Some(&"(") {
        while words.pop() != Some(")") {
            arguments.push(arrow(words));
        }
    }
    while let Some(name) = words.pop_if(|word| !["*", "->", ")", ","].contains(word)) {
        arguments = vec![Ty::Named(name.into(), arguments)];
    }
    arguments.remove(0)
}
