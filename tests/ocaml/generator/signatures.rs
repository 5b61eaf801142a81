//! Signatures, and structures that implement them.

use super::scope::{Arguments, Declaration, Definition, Scope, Value};
use super::types::{Realisation, Type, applied, arrow, base, stem};
use super::{Feature, Generator};

#[derive(Clone, Default)]
pub struct Signature(pub Vec<Spec>);

#[derive(Clone)]
pub enum Spec {
    Types(Vec<Declaration>),
    Value(Value),
    Exception(String, Vec<Type>),
    /// With the module that it is known to be, if there is one.
    Module(String, Signature, Option<String>),
}

impl Signature {
    pub fn realised(&self, realisation: &Realisation) -> Self {
        let spec = |spec: &Spec| match spec {
            Spec::Types(group) => {
                Spec::Types(group.iter().map(|it| it.realised(realisation)).collect())
            }
            Spec::Value(value) => Spec::Value(value.realised(realisation)),
            Spec::Exception(name, types) => {
                Spec::Exception(name.clone(), Type::all_realised(types, realisation))
            }
            Spec::Module(name, inner, known) => {
                Spec::Module(name.clone(), inner.realised(realisation), known.clone())
            }
        };
        Self(self.0.iter().map(spec).collect())
    }

    /// What a module of this signature offers.
    pub fn members(&self) -> Scope {
        let mut members = Scope::default();
        self.0.iter().for_each(|spec| spec.enter(&mut members));
        members
    }
}

impl Spec {
    fn enter(&self, scope: &mut Scope) {
        match self {
            Self::Types(group) => scope.types.extend(group.iter().map(|it| it.clone().into())),
            Self::Value(value) => scope.bind(&value.name, &value.generic, &value.ty),
            Self::Exception(name, types) => scope.exceptions.push((name.clone(), types.clone())),
            Self::Module(name, inner, _) => scope.add_module(name, &inner.members()),
        }
    }
}

impl Generator {
    /// New specifications, whose members are brought into scope.
    pub(super) fn specs(&mut self, depth: u32) -> Vec<Spec> {
        let mut specs = Vec::new();
        for n in 0..self.random.usize(1..5) {
            let spec = match self.random.u32(..if n == 0 { 4 } else { 12 }) {
                0..3 => Spec::Types(self.locally(|it| it.type_group(50))),
                3 if depth > 0 => {
                    let inner = Signature(self.locally(|it| it.specs(depth - 1)));
                    Spec::Module(self.fresh("M"), inner, None)
                }
                4 if self.has(Feature::Exceptions) => {
                    Spec::Exception(self.fresh("E"), self.several(0, 1, |it| it.ty(1)))
                }
                _ => {
                    let generic = self.several(0, 1, Self::type_variable);
                    let ty = self.locally(|it| {
                        it.scope.variables.clone_from(&generic);
                        it.definition_type()
                    });
                    Spec::Value(Value { name: self.fresh("f"), generic, ty })
                }
            };
            spec.enter(&mut self.scope);
            specs.push(spec);
        }
        specs
    }

    /// `sig … end`
    pub(super) fn written_signature(&mut self, signature: &Signature) -> String {
        let line = |it: &mut Self, spec: &Spec| {
            let inner = match spec {
                Spec::Module(_, inner, _) => it.written_signature(inner),
                _ => String::new(),
            };
            spec.enter(&mut it.scope);
            match spec {
                Spec::Types(group) => it.written_group(group),
                Spec::Value(value) => format!("val {} : {}", value.name, it.exact(&value.ty)),
                Spec::Exception(name, types) => format!("exception {name}{}", it.of(types)),
                Spec::Module(name, ..) => format!("module {name} : {inner}"),
            }
        };
        let lines =
            self.locally(|it| Vec::from_iter(signature.0.iter().map(|spec| line(it, spec))));
        format!("sig\n{}\nend", lines.join("\n"))
    }

    /// A module type, whose own types are new.
    pub(super) fn module_type(&mut self) -> (String, Signature) {
        let known = self.random.choice(&self.scope.signatures).cloned();
        let (mut text, mut signature) = match known.filter(|_| self.chance(60)) {
            Some((name, signature)) => {
                let signature = signature.realised(&self.renaming(&signature.members()));
                (if self.chance(15) { format!("sig include {name} end") } else { name }, signature)
            }
            None => {
                let signature = Signature(self.locally(|it| {
                    it.scope.variables.clear();
                    it.specs(1)
                }));
                (self.written_signature(&signature), signature)
            }
        };
        if self.chance(25) {
            text = format!("({text}{})", self.with_type(&mut signature).unwrap_or_default());
        }
        (text, signature)
    }

    /// ` with type t = …` or `:=`, for an abstract type but for a slip.
    fn with_type(&mut self, signature: &mut Signature) -> Option<String> {
        let any = self.slip();
        let groups = signature.0.iter_mut().filter_map(|spec| match spec {
            Spec::Types(group) if group.len() == 1 => Some(&mut group[0]),
            _ => None,
        });
        let fits = groups.filter(|it| any || matches!(it.definition, Definition::Abstract));
        let declaration = self.random.choice(fits.collect::<Vec<_>>())?;
        let ty = self.representation(declaration);
        let (name, params) = (declaration.name.clone(), declaration.params.clone());
        declaration.marks.clear();
        declaration.definition = Definition::Abbreviation(ty.clone());
        let (head, right) = (declaration.head(), self.exact(&ty));
        if self.chance(60) {
            return Some(format!(" with type {head} = {right}"));
        }
        signature.0.retain(|it| !matches!(it, Spec::Types(group) if group[0].name == name));
        *signature = signature.realised(&[(name, (params, ty))].into());
        Some(format!(" with type {head} := {right}"))
    }

    /// A type for an abstract one to stand for, which mostly has the variance that is marked.
    fn representation(&mut self, declaration: &Declaration) -> Type {
        let marked = declaration.params.iter().zip(&declaration.marks);
        let part = |(&n, &mark): (&u32, &&str)| match mark {
            "-" => arrow(&Type::Var(n), &base("int")),
            _ => applied("list", &Type::Var(n)),
        };
        if declaration.marks.iter().any(|mark| !mark.is_empty()) && self.chance(85) {
            return Type::Tuple(marked.map(part).chain([base("int")]).collect());
        }
        self.locally(|it| {
            it.scope.variables.clone_from(&declaration.params);
            it.ty(1)
        })
    }

    /// `struct … end` for a signature, and what it offers if it is not sealed.
    pub(super) fn implementation(&mut self, signature: &Signature) -> (String, Scope) {
        let outer = self.scope.clone();
        let mut lines = Vec::new();
        for spec in &signature.0 {
            if self.chance(8) {
                lines.push(self.item());
            }
            let line = self.implement(spec);
            lines.extend((!self.blunder()).then_some(line));
        }
        let members = std::mem::replace(&mut self.scope, outer).since(&self.scope);
        (format!("struct\n{}\nend", lines.join("\n")), members)
    }

    fn implement(&mut self, spec: &Spec) -> String {
        match spec {
            Spec::Types(group) => {
                let group: Vec<_> = group.iter().map(|it| self.implement_type(it)).collect();
                Spec::Types(group.clone()).enter(&mut self.scope);
                self.written_group(&group)
            }
            Spec::Value(Value { name, generic, ty }) => {
                let (outer, depth) = (self.scope.variables.len(), self.random.u32(..3));
                self.scope.variables.extend(generic);
                let binding = self.binding(name, generic, ty, depth, false);
                self.scope.variables.truncate(outer);
                spec.enter(&mut self.scope);
                format!("let {binding}")
            }
            Spec::Exception(name, types) => {
                spec.enter(&mut self.scope);
                let types = if self.blunder() { vec![base("int")] } else { types.clone() };
                format!("exception {name}{}", self.of(&types))
            }
            Spec::Module(name, _, Some(known)) => {
                spec.enter(&mut self.scope);
                format!("module {name} = {known}")
            }
            Spec::Module(name, inner, None) => {
                let (text, members) = self.implementation(inner);
                self.scope.add_module(name, &members);
                format!("module {name} = {text}")
            }
        }
    }

    fn implement_type(&mut self, specified: &Declaration) -> Declaration {
        let mut own = specified.clone();
        match &mut own.definition {
            Definition::Abstract if self.chance(10) => return own,
            Definition::Abstract => {
                let ty = self.representation(specified);
                let constructor = format!("K{}", stem(&own.name));
                own.definition = match self.random.u32(..10) {
                    0 => Definition::Private(ty),
                    1..4 => Definition::Variant(vec![(constructor, Arguments::Tuple(vec![ty]))]),
                    _ => Definition::Abbreviation(ty),
                };
            }
            Definition::Private(ty) if self.chance(70) => {
                own.definition = Definition::Abbreviation(ty.clone());
            }
            Definition::Abbreviation(ty) if self.slip() => *ty = self.representation(specified),
            Definition::Variant(constructors) if self.slip() => self.random.shuffle(constructors),
            Definition::Record(fields) if self.slip() => fields[0].mutable ^= true,
            _ => {}
        }
        own.marks.retain(|_| matches!(own.definition, Definition::Private(_)));
        own.private = own.private && self.chance(30) || self.blunder();
        own
    }

    /// New names for the types of a module.
    pub(super) fn renaming(&mut self, members: &Scope) -> Realisation {
        let copy = self.fresh("#");
        let rename = |it: &Declaration| it.named(&format!("{}{copy}", it.name));
        members.types.iter().map(|it| rename(it)).collect()
    }
}
