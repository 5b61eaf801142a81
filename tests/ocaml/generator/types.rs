//! The types that the generator aims at.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Feature, Generator};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// A parameter of a declaration, or the variable of a polymorphic definition.
    Var(u32),
    Arrow(Rc<Type>, Rc<Type>),
    /// The parameter of an optional one is without its `option`.
    Labelled(Label, Rc<Type>, Rc<Type>),
    Tuple(Vec<Type>),
    /// What follows a `#` in its name tells apart the copies of a type, and is not written.
    Named(String, Vec<Type>),
    /// Each tag has no argument or one.
    Variant(BTreeMap<String, Vec<Type>>),
    Object(BTreeMap<String, Type>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    pub name: &'static str,
    pub optional: bool,
}

pub type Substitution = BTreeMap<u32, Type>;

/// For some declared types, their parameters and what they become.
pub type Realisation = BTreeMap<String, (Vec<u32>, Type)>;

/// A type's name as it is written.
pub fn stem(name: &str) -> &str {
    name.split_once('#').map_or(name, |(stem, _)| stem)
}

pub fn base(name: &str) -> Type {
    Type::Named(name.into(), Vec::new())
}

pub fn applied(name: &str, argument: &Type) -> Type {
    Type::Named(name.into(), vec![argument.clone()])
}

pub fn arrow(from: &Type, to: &Type) -> Type {
    Type::Arrow(from.clone().into(), to.clone().into())
}

impl Type {
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Var(_) => Vec::new(),
            Self::Arrow(from, to) | Self::Labelled(_, from, to) => vec![from, to],
            Self::Tuple(parts) | Self::Named(_, parts) => parts.iter().collect(),
            Self::Variant(tags) => tags.values().flatten().collect(),
            Self::Object(methods) => methods.values().collect(),
        }
    }

    /// The same constructor, on other parts.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let mut all = |parts: &[Self]| parts.iter().map(&mut change).collect();
        match self {
            Self::Var(_) => self.clone(),
            Self::Tuple(parts) => Self::Tuple(all(parts)),
            Self::Named(name, parts) => Self::Named(name.clone(), all(parts)),
            Self::Variant(tags) => {
                Self::Variant(tags.iter().map(|(l, t)| (l.clone(), all(t))).collect())
            }
            Self::Arrow(from, to) => arrow(&change(from), &change(to)),
            Self::Labelled(label, from, to) => {
                Self::Labelled(*label, change(from).into(), change(to).into())
            }
            Self::Object(methods) => {
                Self::Object(methods.iter().map(|(l, t)| (l.clone(), change(t))).collect())
            }
        }
    }

    pub fn substituted(&self, substitution: &Substitution) -> Self {
        match self {
            Self::Var(variable) => substitution.get(variable).unwrap_or(self).clone(),
            _ => self.map(|part| part.substituted(substitution)),
        }
    }

    pub fn realised(&self, realisation: &Realisation) -> Self {
        let ty = self.map(|part| part.realised(realisation));
        match &ty {
            Self::Named(name, arguments) if realisation.contains_key(name) => {
                let (params, body) = &realisation[name];
                body.substituted(&params.iter().copied().zip(arguments.iter().cloned()).collect())
            }
            _ => ty,
        }
    }

    pub fn all_realised(types: &[Self], realisation: &Realisation) -> Vec<Self> {
        types.iter().map(|ty| ty.realised(realisation)).collect()
    }

    pub fn as_function(&self) -> Option<(Option<Label>, &Self, &Self)> {
        match self {
            Self::Arrow(from, to) => Some((None, from, to)),
            Self::Labelled(label, from, to) => Some((Some(*label), from, to)),
            _ => None,
        }
    }

    /// Extends `found` so that this type becomes `target`, binding only the `generic` variables.
    pub fn matches(&self, target: &Self, generic: &[u32], found: &mut Substitution) -> bool {
        match self {
            Self::Var(variable) if generic.contains(variable) => {
                found.entry(*variable).or_insert_with(|| target.clone()) == target
            }
            _ => {
                let head = |ty: &Self| ty.map(|_| Self::Var(0));
                let mut parts = self.parts().into_iter().zip(target.parts());
                head(self) == head(target) && parts.all(|(a, b)| a.matches(b, generic, found))
            }
        }
    }

    pub fn mentions(&self, variable: u32) -> bool {
        *self == Self::Var(variable) || self.parts().iter().any(|part| part.mentions(variable))
    }
}

impl Generator {
    pub(super) fn ty(&mut self, depth: u32) -> Type {
        let inner = depth.saturating_sub(1);
        loop {
            return match self.random.u32(..if depth == 0 { 7 } else { 24 }) {
                0..3 => base(self.pick(&["int", "int", "bool", "string", "unit", "float", "char"])),
                3..6 if !self.scope.variables.is_empty() => {
                    Type::Var(self.pick(&self.scope.variables.clone()))
                }
                6 if self.maybe(Feature::Exceptions, 30) => base("exn"),
                7..10 => {
                    let (from, to) = (self.ty(inner), self.ty(inner));
                    if self.chance(40) { self.function_type(&from, &to) } else { arrow(&from, &to) }
                }
                10..12 => Type::Tuple(self.several(2, 3, |it| it.ty(inner))),
                12..14 => applied(self.pick(&["list", "option"]), &self.ty(inner)),
                14 if self.has(Feature::State) => {
                    applied(self.pick(&["ref", "ref", "array", "lazy_t"]), &self.ty(inner))
                }
                3..6 | 15..19
                    if !self.scope.types.is_empty()
                        && (depth > 0 || self.has(Feature::Signatures) && self.chance(30)) =>
                {
                    let declaration = self.pick(&self.scope.types.clone());
                    let arguments = declaration.params.iter().map(|_| self.ty(inner)).collect();
                    Type::Named(declaration.name.clone(), arguments)
                }
                19..22 if self.has(Feature::Variants) => self.variant_type(inner),
                22..24 if self.has(Feature::Objects) => self.object_type(inner),
                _ => continue,
            };
        }
    }

    /// A type in a declaration, or on either side of a coercion: nothing is left open.
    pub(super) fn exact(&self, ty: &Type) -> String {
        self.written(ty, ty.parts().into_iter().map(|part| self.exact(part)).collect(), "")
    }

    /// A type in an annotation, with some of it left open.
    pub(super) fn annotation(&mut self, ty: &Type) -> String {
        if self.chance(12) {
            return "_".into();
        }
        if self.slip() {
            return if self.chance(70) {
                self.pick(&["'a", "'b"]).into()
            } else {
                let other = self.ty(1);
                self.exact(&other)
            };
        }
        let parts = ty.parts().into_iter().map(|part| self.annotation(part)).collect();
        let bound = self.pick(&["", ">", "<", "<>"]);
        let written = self.written(ty, parts, bound);
        if self.chance(4) {
            format!("({written} as '{})", self.pick(&["a", "b", "r"]))
        } else {
            written
        }
    }

    /// Writes the outermost constructor of a type around its `parts`.
    fn written(&self, ty: &Type, parts: Vec<String>, bound: &str) -> String {
        match ty {
            Type::Var(variable) => format!("'v{variable}"),
            Type::Arrow(..) => format!("({})", parts.join(" -> ")),
            Type::Labelled(Label { name, optional }, ..) => {
                format!("({}{name}:{})", if *optional { "?" } else { "" }, parts.join(" -> "))
            }
            Type::Tuple(_) => format!("({})", parts.join(" * ")),
            Type::Named(name, _) if parts.is_empty() => self.scope.type_path(name),
            Type::Named(name, _) => {
                format!("(({}) {})", parts.join(", "), self.scope.type_path(name))
            }
            Type::Variant(tags) => {
                let mut parts = parts.iter();
                let row = tags.iter().map(|(tag, argument)| match argument[..] {
                    [] => format!("`{tag}"),
                    _ => format!("`{tag} of {}", parts.next().unwrap()),
                });
                let row = row.collect::<Vec<_>>().join(" | ");
                match bound {
                    "<>" => format!("[< {row} > `{} ]", tags.keys().next().unwrap()),
                    _ => format!("[{bound} {row} ]"),
                }
            }
            Type::Object(methods) => {
                let row = methods.keys().zip(parts).map(|(name, ty)| format!("{name} : {ty}; "));
                let rest = if bound.contains('>') { ".. " } else { "" };
                format!("(< {}{rest}>)", row.collect::<String>())
            }
        }
    }
}
