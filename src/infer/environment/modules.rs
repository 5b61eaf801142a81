//! Modules and module types, as the inferencer knows them.
//!
//! A signature is a [`Module`] whose values have no place. Each use of a module type copies it, so
//! every module has declarations of its own, and a type is known by its declaration alone.

use super::Environment;
use super::scope::{Assumed, Member, ModuleId, Namespace, Place, Scope, ValueId};
use crate::diagnostic::Diagnostic;
use crate::infer::types::Rank;
use crate::infer::types::declarations::{ConstructorId, DeclId, Declarations};
use crate::syntax::Symbol;
use tycert_schema::ScopeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModuleTypeId(pub u32);

#[derive(Clone, Default)]
pub(crate) struct Module {
    /// None for a file, and for whatever else adds nothing to the paths of its members.
    pub name: Option<Symbol>,
    pub parent: Option<ModuleId>,
    /// The functor and the argument, if this is the path `F(A)`.
    pub applied: Option<(ModuleId, ModuleId)>,
    /// Whether it is such a path, or a member of one.
    pub in_application: bool,
    /// The module that it is another name for. Its members, which it gets when they are first
    /// needed, only spell that one's differently.
    pub alias_of: Option<ModuleId>,
    /// Whether it is part of the standard library.
    pub library: bool,
    /// Whether it is a functor's parameter or is being defined recursively. It has no alias then.
    pub is_parameter: bool,
    pub recursion: Recursion,
    pub scope: Option<ScopeId>,
    pub birth: Rank,
    pub shape: Shape,
    /// The module type by whose name its signature is printed.
    pub written: Option<ModuleTypeId>,
    pub members: Scope,
    pub signature: Vec<Specification>,
    pub gap: Option<Box<Gap>>,
    /// What came of reading it, if it is a unit of the user's.
    pub file: Option<Box<File>>,
}

#[derive(Clone, Default)]
pub(crate) struct File {
    /// The user's units that its paths go through.
    pub imports: Vec<ModuleId>,
    pub failure: Option<Diagnostic>,
}

/// The items that are left out of a module, in a unit that is only imported.
#[derive(Clone)]
pub(crate) struct Gap {
    /// Why the first of them is declined.
    pub why: Diagnostic,
    /// What they may define, unless a later item defines it again.
    pub names: Vec<(Namespace, Symbol)>,
}

impl Module {
    /// Whether it adds to the paths of its members.
    pub fn has_path(&self) -> bool {
        self.name.is_some() || self.applied.is_some()
    }
}

/// Where a module stands in a `module rec`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Recursion {
    #[default]
    None,
    First,
    Next,
}

#[derive(Clone, Copy, Default)]
pub(crate) enum Shape {
    #[default]
    Structure,
    Functor(Functor),
    /// Of an abstract module type. To the kernel it is this value, of an abstract type.
    Abstract(ModuleTypeId, ValueId),
    /// A compilation unit or an alias that nothing has needed yet.
    Unread,
    /// One that is being read.
    Reading,
}

#[derive(Clone, Copy)]
pub(crate) struct Functor {
    /// None for `()`.
    pub parameter: Option<ModuleId>,
    pub result: ModuleId,
    /// The scope of the parameter's types.
    pub binds: ScopeId,
    /// The scope of the result's types, if it is generative.
    pub hides: Option<ScopeId>,
    /// The functor as a value of the kernel.
    pub value: ValueId,
    /// The functor that this one only renames, and that is applied in its place.
    pub same_as: Option<ModuleId>,
}

#[derive(Clone)]
pub(crate) struct ModuleType {
    pub name: Symbol,
    pub home: ModuleId,
    pub scope: Option<ScopeId>,
    pub birth: Rank,
    pub definition: Definition,
}

#[derive(Clone, Copy)]
pub(crate) enum Definition {
    /// The type that its modules have as values.
    Abstract(DeclId),
    Is(ModuleId),
}

/// An item of a signature.
#[derive(Clone, Debug)]
pub(crate) enum Specification {
    Value(Symbol, ValueId),
    Types { recursive: bool, decls: Vec<DeclId> },
    Exception(Symbol, u32),
    Module(Symbol, ModuleId),
    Alias(Symbol, ModuleId),
    ModuleType(Symbol, ModuleTypeId),
}

impl Specification {
    /// Calls `bind` on each name that it brings into scope, and on what that stands for.
    pub fn members(&self, declarations: &Declarations, mut bind: impl FnMut(Symbol, Member)) {
        match *self {
            Self::Value(name, id) => bind(name, Member::Value(id)),
            Self::Exception(name, n) => {
                bind(name, Member::Constructor(ConstructorId::Exception(n)))
            }
            Self::Module(name, id) => bind(name, Member::Module(id)),
            Self::Alias(name, id) => bind(name, Member::Alias(id)),
            Self::ModuleType(name, id) => bind(name, Member::ModuleType(id)),
            Self::Types { ref decls, .. } => {
                for &id in decls {
                    let decl = &declarations[id];
                    bind(decl.name, Member::Type(id));
                    for (n, constructor) in (0..).zip(decl.constructors()) {
                        bind(constructor.name, Member::Constructor(ConstructorId::Variant(id, n)));
                    }
                    decl.fields().iter().for_each(|field| bind(field.name, Member::Field(id)));
                }
            }
        }
    }
}

/// What a module holds at run time, each under its path within the module.
#[derive(Default)]
pub(crate) struct Components {
    pub values: Vec<(Symbol, ValueId)>,
    pub exceptions: Vec<(Symbol, u32)>,
}

impl Environment {
    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0 as usize]
    }

    pub fn module_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.modules[id.0 as usize]
    }

    pub fn add_module(&mut self, module: Module) -> ModuleId {
        self.modules.push(module);
        ModuleId(self.modules.len() as u32 - 1)
    }

    pub fn module_type(&self, id: ModuleTypeId) -> &ModuleType {
        &self.module_types[id.0 as usize]
    }

    pub fn add_module_type(&mut self, module_type: ModuleType) -> ModuleTypeId {
        self.module_types.push(module_type);
        ModuleTypeId(self.module_types.len() as u32 - 1)
    }

    /// Gives a module its signature, and the members that this specifies.
    pub fn specify(&mut self, id: ModuleId, signature: Vec<Specification>) {
        let mut members = Scope::default();
        for item in &signature {
            item.members(&self.declarations, |name, member| members.bind(name, member));
        }
        let module = self.module_mut(id);
        for &(namespace, name) in module.gap.iter().flat_map(|gap| &gap.names) {
            members.bind(name, Member::LeftOut(namespace));
        }
        (module.members, module.signature) = (members, signature);
    }

    pub fn member(&self, module: ModuleId, namespace: Namespace, name: Symbol) -> Option<Member> {
        self.module(module).members.get(namespace, name).next().filter(Member::is_known)
    }

    /// Why some items of a module are left out, if any are.
    pub fn gap(&self, module: ModuleId) -> Option<Diagnostic> {
        self.module(module).gap.as_ref().map(|gap| gap.why.clone())
    }

    /// The module that a path means, past all aliases.
    pub fn resolve(&self, mut id: ModuleId) -> ModuleId {
        while let Some(target) = self.module(id).alias_of {
            id = target;
        }
        id
    }

    /// A module and those around it, innermost first.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&inner| self.module(inner).parent)
    }

    /// `M.N.name`, for a member of `home`: its name in a certificate.
    pub fn qualified(&self, home: ModuleId, name: Symbol) -> String {
        let mut path = self.path(home);
        if !path.is_empty() {
            path.push('.');
        }
        path + &self.names[name]
    }

    /// `M.N` or `F(A)`. The result of a functor is the functor at its parameter.
    pub fn path(&self, id: ModuleId) -> String {
        let (module, applied) = (self.module(id), |functor, argument: Option<ModuleId>| {
            let argument = argument.map_or(String::new(), |it| self.path(it));
            format!("{}({argument})", self.path(functor))
        });
        crate::stack::deep(|| match (module.applied, module.parent, module.name) {
            (Some((functor, argument)), ..) => applied(functor, Some(argument)),
            (_, Some(parent), Some(name)) => self.qualified(parent, name),
            (_, None, Some(name)) => self.names[name].into(),
            (_, Some(parent), None) => match self.module(parent).shape {
                Shape::Functor(it) if it.result == id => applied(parent, it.parameter),
                _ => self.path(parent),
            },
            (_, None, None) => String::new(),
        })
    }

    /// The value that a module is, unless it is a structure.
    pub fn as_value(&self, module: ModuleId) -> Option<ValueId> {
        match self.module(module).shape {
            Shape::Functor(Functor { value, .. }) | Shape::Abstract(_, value) => Some(value),
            _ => None,
        }
    }

    /// The name and the home of a module, as a value.
    pub fn value_name(&self, id: ModuleId) -> (Symbol, ModuleId) {
        let Module { name, parent, .. } = *self.module(id);
        (name.unwrap_or(Symbol::WILDCARD), parent.unwrap_or(ModuleId::PREDEFINED))
    }

    /// What a value is if it is an `external`, which no module holds at run time.
    pub fn external(&self, id: ValueId) -> Option<&Assumed> {
        match &self.value(self.original(id)).place {
            Place::Assumed(assumed) if !assumed.primitives.is_empty() => Some(assumed),
            _ => None,
        }
    }

    /// The user's unit of this name, which may not be read yet.
    pub fn unit(&mut self, name: Symbol) -> Option<ModuleId> {
        self.sources.has(&self.names[name]).then(|| {
            let file = Some(Box::default());
            let module =
                Module { name: Some(name), shape: Shape::Unread, file, ..Module::default() };
            self.unread((name, false), module)
        })
    }

    /// The names of some units.
    pub fn unit_names(&self, units: &[ModuleId]) -> Vec<String> {
        units.iter().map(|&unit| self.path(unit)).collect()
    }

    /// The units that a unit needed, if it has been read.
    pub fn imports_of(&self, unit: &str) -> Option<Vec<String>> {
        let module = self.module(*self.units.get(&(self.names.get(unit)?, false))?);
        let file = module.file.as_ref()?;
        let is_read = !matches!(module.shape, Shape::Unread) || file.failure.is_some();
        is_read.then(|| self.unit_names(&file.imports))
    }

    /// The same for the library, where `Stdlib__List` is the unit that `Stdlib` calls `List`.
    pub fn library_unit(&mut self, name: Symbol) -> Option<ModuleId> {
        let (text, mut own, mut parent) = (self.names[name].to_owned(), name, None);
        match text.strip_prefix("Stdlib__") {
            _ if text == "Stdlib" => return Some(ModuleId::STDLIB),
            Some(short) if self.sources.prelude.is_in_stdlib(short) => {
                (own, parent) = (self.names.intern(short), Some(ModuleId::STDLIB))
            }
            _ if self.sources.prelude.is_unit(&text) => {}
            _ => return None,
        }
        let module = Module {
            name: Some(own),
            parent,
            library: true,
            shape: Shape::Unread,
            ..Module::default()
        };
        Some(self.unread((name, true), module))
    }

    fn unread(&mut self, key: (Symbol, bool), module: Module) -> ModuleId {
        if let Some(&known) = self.units.get(&key) {
            return known;
        }
        let id = self.add_module(module);
        *self.units.entry(key).or_insert(id)
    }

    /// A module that is a value is its own one component.
    pub fn components(&mut self, module: ModuleId) -> Components {
        let mut components = Components::default();
        self.gather(module, None, &mut components);
        components
    }

    /// The label of a member of the submodule that has the label `outer`.
    pub fn within(&mut self, outer: Option<Symbol>, name: Symbol) -> Symbol {
        let Some(outer) = outer else { return name };
        self.names.intern(&format!("{}.{}", &self.names[outer], &self.names[name]))
    }

    fn gather(&mut self, module: ModuleId, outer: Option<Symbol>, found: &mut Components) {
        if let Some(value) = self.as_value(module) {
            return found.values.push((outer.unwrap_or(Symbol::WILDCARD), value));
        }
        for n in 0..self.module(module).signature.len() {
            match self.module(module).signature[n] {
                Specification::Value(name, id) if self.external(id).is_none() => {
                    found.values.push((self.within(outer, name), id));
                }
                Specification::Exception(name, n) => {
                    found.exceptions.push((self.within(outer, name), n));
                }
                Specification::Module(name, inner) => {
                    let label = self.within(outer, name);
                    crate::stack::deep(|| self.gather(inner, Some(label), found));
                }
                _ => {}
            }
        }
    }

    /// The names of all that a module holds at run time, in order, through its functors too.
    pub fn layout(&self, module: ModuleId) -> Vec<Symbol> {
        let (mut names, inner) = (Vec::new(), |id| crate::stack::deep(|| self.layout(id)));
        if let Shape::Functor(Functor { parameter, result, .. }) = self.module(module).shape {
            names.extend(parameter.into_iter().chain([result]).flat_map(inner));
        }
        for item in &self.module(module).signature {
            match *item {
                Specification::Value(name, id) if self.external(id).is_none() => names.push(name),
                Specification::Exception(name, _) => names.push(name),
                Specification::Module(name, id) => {
                    names.extend([name].into_iter().chain(inner(id)))
                }
                _ => {}
            }
        }
        names
    }

    /// The type names that a module has of its own, in order: all but its abbreviations.
    pub fn names_of(&self, module: ModuleId) -> Vec<DeclId> {
        self.placed_names_of(module).into_iter().map(|(_, id)| id).collect()
    }

    /// The same, each with the submodule that has it. The inline record of a constructor that is
    /// only renamed there has its home elsewhere.
    pub fn placed_names_of(&self, module: ModuleId) -> Vec<(ModuleId, DeclId)> {
        let mut names = Vec::new();
        self.gather_names(module, &mut names);
        names
    }

    fn gather_names(&self, module: ModuleId, names: &mut Vec<(ModuleId, DeclId)>) {
        let inline = |contents| Some((module, self.inline_record(contents)?));
        if let Shape::Functor(Functor { result, hides: None, .. }) = self.module(module).shape {
            return crate::stack::deep(|| self.gather_names(result, names));
        }
        for item in &self.module(module).signature {
            match *item {
                Specification::Types { ref decls, .. } => {
                    for &id in decls.iter().filter(|&&it| !self.declarations[it].is_abbreviation())
                    {
                        names.push((module, id));
                        let constructors = self.declarations[id].constructors().iter();
                        names.extend(constructors.filter_map(|it| inline(it.contents)));
                    }
                }
                Specification::Exception(_, n) => {
                    let contents = self.declarations.exceptions[n as usize].constructor.contents;
                    names.extend(inline(contents));
                }
                Specification::Module(_, inner) => {
                    crate::stack::deep(|| self.gather_names(inner, names));
                }
                Specification::ModuleType(_, id) => {
                    if let Definition::Abstract(decl) = self.module_type(id).definition {
                        names.push((module, decl));
                    }
                }
                Specification::Value(..) | Specification::Alias(..) => {}
            }
        }
    }
}
