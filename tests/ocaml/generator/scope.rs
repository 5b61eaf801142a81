//! The names that a phrase may use.

use std::rc::Rc;

use super::modules::Functor;
use super::signatures::Signature;
use super::types::{Realisation, Substitution, Type, applied, arrow, base, stem};

#[derive(Clone, Default)]
pub struct Scope {
    pub values: Vec<Rc<Value>>,
    pub types: Vec<Rc<Declaration>>,
    pub exceptions: Vec<(String, Vec<Type>)>,
    pub modules: Vec<String>,
    pub signatures: Vec<(String, Signature)>,
    pub functors: Vec<Functor>,
    /// The type variables of the enclosing definitions.
    pub variables: Vec<u32>,
}

#[derive(Clone)]
pub struct Value {
    pub name: String,
    pub generic: Vec<u32>,
    pub ty: Type,
}

#[derive(Clone)]
pub struct Declaration {
    /// Empty, or such as `M.N.`
    pub qualifier: String,
    pub name: String,
    pub params: Vec<u32>,
    /// The variance of each parameter, or nothing at all.
    pub marks: Vec<&'static str>,
    /// Whether its constructors or fields are private.
    pub private: bool,
    pub definition: Definition,
}

#[derive(Clone)]
pub enum Definition {
    Abstract,
    Abbreviation(Type),
    Private(Type),
    Variant(Vec<(String, Arguments)>),
    Record(Vec<Field>),
}

#[derive(Clone)]
pub enum Arguments {
    Tuple(Vec<Type>),
    Record(Vec<Field>),
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
    pub quantified: Option<u32>,
    pub ty: Type,
}

impl Value {
    pub fn realised(&self, realisation: &Realisation) -> Self {
        Self { ty: self.ty.realised(realisation), ..self.clone() }
    }
}

impl Declaration {
    /// An abstract type.
    pub fn new(name: String, params: Vec<u32>) -> Self {
        let (qualifier, marks, private) = Default::default();
        Self { qualifier, name, params, marks, private, definition: Definition::Abstract }
    }

    /// `(+'v1, 'v2) t`
    pub fn head(&self) -> String {
        let param = |(n, variable)| format!("{}'v{variable}", self.marks.get(n).unwrap_or(&""));
        let params = Vec::from_iter(self.params.iter().enumerate().map(param)).join(", ");
        let name = stem(&self.name);
        if params.is_empty() { name.into() } else { format!("({params}) {name}") }
    }

    /// The realisation of this type by another name.
    pub fn named(&self, name: &str) -> (String, (Vec<u32>, Type)) {
        let arguments = self.params.iter().copied().map(Type::Var).collect();
        (self.name.clone(), (self.params.clone(), Type::Named(name.into(), arguments)))
    }

    /// The same under a realisation, which may rename it.
    pub fn realised(&self, realisation: &Realisation) -> Self {
        let mut copy = self.clone();
        if let Some((_, Type::Named(name, _))) = realisation.get(&self.name) {
            copy.name.clone_from(name);
        }
        let types: Vec<&mut Type> = match &mut copy.definition {
            Definition::Abstract => Vec::new(),
            Definition::Abbreviation(ty) | Definition::Private(ty) => vec![ty],
            Definition::Record(fields) => fields.iter_mut().map(|it| &mut it.ty).collect(),
            Definition::Variant(all) => (all.iter_mut())
                .flat_map(|(_, arguments)| match arguments {
                    Arguments::Tuple(types) => Vec::from_iter(types),
                    Arguments::Record(fields) => fields.iter_mut().map(|it| &mut it.ty).collect(),
                })
                .collect(),
        };
        types.into_iter().for_each(|ty| *ty = ty.realised(realisation));
        copy
    }

    pub fn instance(&self, arguments: &[Type]) -> Substitution {
        self.params.iter().copied().zip(arguments.iter().cloned()).collect()
    }
}

impl Scope {
    pub fn initial() -> Self {
        let exceptions = vec![("Exit".into(), vec![]), ("Failure".into(), vec![base("string")])];
        Self { exceptions, ..Self::default() }
    }

    pub fn bind(&mut self, name: &str, generic: &[u32], ty: &Type) {
        self.values.retain(|value| value.name != name);
        self.values
            .push(Value { name: name.into(), generic: generic.into(), ty: ty.clone() }.into());
    }

    pub fn declaration(&self, name: &str) -> Option<Rc<Declaration>> {
        self.types.iter().find(|declaration| declaration.name == name).cloned()
    }

    pub fn type_path(&self, name: &str) -> String {
        self.declaration(name).map_or(String::new(), |it| it.qualifier.clone()) + stem(name)
    }

    /// What this scope has added to an outer one.
    pub fn since(mut self, outer: &Self) -> Self {
        self.values.retain(|value| !outer.values.iter().any(|old| Rc::ptr_eq(old, value)));
        self.types.drain(..outer.types.len());
        self.exceptions.drain(..outer.exceptions.len());
        self.signatures.drain(..outer.signatures.len());
        self.functors.drain(..outer.functors.len());
        self
    }

    pub fn realised(&self, realisation: &Realisation) -> Self {
        let exception = |(name, types): &(String, Vec<Type>)| {
            (name.clone(), Type::all_realised(types, realisation))
        };
        let signature = |(name, it): &(String, Signature)| (name.clone(), it.realised(realisation));
        Self {
            values: self.values.iter().map(|it| it.realised(realisation).into()).collect(),
            types: self.types.iter().map(|it| it.realised(realisation).into()).collect(),
            exceptions: self.exceptions.iter().map(exception).collect(),
            signatures: self.signatures.iter().map(signature).collect(),
            functors: self.functors.iter().map(|it| it.realised(realisation)).collect(),
            ..Self::default()
        }
    }

    pub fn add_module(&mut self, module: &str, members: &Self) {
        let path = |name: &str| format!("{module}.{name}");
        for value in &members.values {
            self.bind(&path(&value.name), &value.generic, &value.ty);
        }
        for declaration in &members.types {
            let qualifier = path(&declaration.qualifier);
            self.types.push(Declaration { qualifier, ..(**declaration).clone() }.into());
        }
        self.exceptions.extend(members.exceptions.iter().map(|it| (path(&it.0), it.1.clone())));
        self.signatures.extend(members.signatures.iter().map(|it| (path(&it.0), it.1.clone())));
        let functor = |it: &Functor| Functor { name: path(&it.name), ..it.clone() };
        self.functors.extend(members.functors.iter().map(functor));
        self.modules.push(module.into());
    }

    /// Lets the members of `module` go by their short names.
    pub fn open(&mut self, module: &str) {
        let prefix = format!("{module}.");
        for value in self.values.clone() {
            if let Some(name) = value.name.strip_prefix(&prefix) {
                self.bind(name, &value.generic, &value.ty);
            }
        }
        for declaration in &mut self.types {
            if let Some(qualifier) = declaration.qualifier.strip_prefix(&prefix) {
                *declaration =
                    Declaration { qualifier: qualifier.into(), ..(**declaration).clone() }.into();
            }
        }
    }
}

/// Some of the standard library. Its type variables are apart from those of any program.
pub fn library() -> Vec<Value> {
    let generic = [u32::MAX, u32::MAX - 1];
    let [a, b] = &generic.map(Type::Var);
    let [int, bool, unit, string, float] = &["int", "bool", "unit", "string", "float"].map(base);
    let (list, pair) = (|ty| applied("list", ty), &Type::Tuple(vec![a.clone(), b.clone()]));
    let [reference, array, suspension] = &["ref", "array", "lazy_t"].map(|name| applied(name, a));
    let signatures: &[(&str, &[&Type])] = &[
        ("(+)", &[int, int, int]),
        ("(+.)", &[float, float, float]),
        ("(^)", &[string, string, string]),
        ("(=)", &[a, a, bool]),
        ("(&&)", &[bool, bool, bool]),
        ("(@)", &[&list(a), &list(a), &list(a)]),
        ("(|>)", &[a, &arrow(a, b), b]),
        ("(@@)", &[&arrow(a, b), a, b]),
        ("(!)", &[reference, a]),
        ("(:=)", &[reference, a, unit]),
        ("ref", &[a, reference]),
        ("fst", &[pair, a]),
        ("snd", &[pair, b]),
        ("max", &[a, a, a]),
        ("ignore", &[a, unit]),
        ("failwith", &[string, a]),
        ("Fun.id", &[a, a]),
        ("Fun.const", &[a, b, a]),
        ("List.hd", &[&list(a), a]),
        ("List.map", &[&arrow(a, b), &list(a), &list(b)]),
        ("List.fold_left", &[&arrow(a, &arrow(b, a)), a, &list(b), a]),
        ("Option.map", &[&arrow(a, b), &applied("option", a), &applied("option", b)]),
        ("Array.get", &[array, int, a]),
        ("Array.make", &[int, a, array]),
        ("Lazy.force", &[suspension, a]),
    ];
    let value = |&(name, types): &(&str, &[&Type])| {
        let ty = types.iter().rev().map(|&ty| ty.clone()).reduce(|to, from| arrow(&from, &to));
        Value { name: name.into(), generic: generic.into(), ty: ty.unwrap() }
    };
    signatures.iter().map(value).collect()
}
