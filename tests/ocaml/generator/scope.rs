//! The names that a phrase may use.

use std::rc::Rc;

use super::types::{Substitution, Type, applied, arrow, base};

#[derive(Clone, Default)]
pub struct Scope {
    pub values: Vec<Rc<Value>>,
    pub types: Vec<Rc<Declaration>>,
    pub exceptions: Vec<(String, Vec<Type>)>,
    pub modules: Vec<String>,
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
    pub ty: Type,
}

impl Declaration {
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
        self.declaration(name).map_or(String::new(), |it| it.qualifier.clone()) + name
    }

    /// Adds what `inner` has and this scope lacks, as the members of `module`.
    pub fn add_module(&mut self, module: &str, inner: &Self) {
        for value in &inner.values {
            if !self.values.iter().any(|outer| Rc::ptr_eq(outer, value)) {
                self.bind(&format!("{module}.{}", value.name), &value.generic, &value.ty);
            }
        }
        for declaration in &inner.types[self.types.len()..] {
            let qualifier = format!("{module}.{}", declaration.qualifier);
            self.types.push(Declaration { qualifier, ..(**declaration).clone() }.into());
        }
        for (name, arguments) in &inner.exceptions[self.exceptions.len()..] {
            self.exceptions.push((format!("{module}.{name}"), arguments.clone()));
        }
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
