//! All that is declared, in every file of a run, and the graph that its types are in.

pub(crate) mod scope;

use rustc_hash::FxHashMap;
use tycert_schema::{Calculus, Id, Label};

use self::scope::{Member, Module, ModuleId, Namespace, Value, ValueId};
use super::types::declarations::{ConstructorId, Contents, DeclId, Declarations};
use super::types::{Ty, Types};
use crate::syntax::{Interner, Symbol};

pub(crate) struct Environment {
    pub calculus: Calculus,
    pub names: Interner,
    pub types: Types,
    pub declarations: Declarations,
    pub values: Vec<Value>,
    pub modules: Vec<Module>,
    /// The modules of the prelude that have been read.
    pub library: FxHashMap<Symbol, ModuleId>,
    /// The one node for each built-in type with no argument.
    pub bases: Vec<Ty>,
    /// The variables `'_a` of the assumptions.
    pub free: FxHashMap<Symbol, Ty>,
    /// The tags that have been met, by their hash.
    pub tags: FxHashMap<u32, Vec<Symbol>>,
    /// The assumption for each format string.
    pub formats: FxHashMap<Box<[u8]>, ValueId>,
}

impl Environment {
    pub fn new(calculus: Calculus) -> Self {
        Self {
            calculus,
            names: Interner::default(),
            types: Types::default(),
            declarations: Declarations::default(),
            values: Vec::new(),
            modules: Vec::new(),
            library: FxHashMap::default(),
            bases: Vec::new(),
            free: FxHashMap::default(),
            tags: FxHashMap::default(),
            formats: FxHashMap::default(),
        }
    }

    pub fn base(&self, decl: DeclId) -> Ty {
        self.bases[decl.index()]
    }

    pub fn value(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }

    pub fn add_value(&mut self, value: Value) -> ValueId {
        self.values.push(value);
        ValueId(self.values.len() as u32 - 1)
    }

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

    /// A module and those around it, innermost first.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&inner| self.module(inner).parent)
    }

    /// `M.N.name`, for a member of `home`: its name in a certificate.
    pub fn qualified(&self, home: ModuleId, name: Symbol) -> String {
        let modules = self.ancestors(home).filter_map(|id| self.module(id).name);
        let mut parts: Vec<&str> =
            [name].into_iter().chain(modules).map(|it| &self.names[it]).collect();
        parts.reverse();
        parts.join(".")
    }

    /// The name that a label of the derivation stands for.
    pub fn symbol(&self, label: Label) -> Symbol {
        self.names.nth(label.index())
    }

    /// The inline record that a constructor holds, if it has one.
    #[inline]
    pub fn inline_record(&self, contents: Contents) -> Option<DeclId> {
        let [only] = self.types[contents.types] else { return None };
        self.types.as_declared(only).filter(|&decl| self.declarations[decl].inline)
    }

    /// Tells the graph what it must know of a declaration, once that is complete.
    pub fn register(&mut self, id: DeclId) {
        let decl = &self.declarations[id];
        if let Some(row) = decl.row() {
            self.types.declare_row(id, row);
        } else if let Some(manifest) = decl.manifest {
            self.types.note_abbreviation(&decl.variables(), self.types[manifest.types][0]);
        }
    }

    /// The type that a constructor builds.
    pub fn owner(&self, id: ConstructorId) -> DeclId {
        match id {
            ConstructorId::Variant(decl, _) => decl,
            ConstructorId::Exception(_) => {
                self.types.as_declared(self.declarations.contents(id).result).unwrap_or(DeclId::EXN)
            }
        }
    }

    /// Whether a constructor may only be matched.
    pub fn is_private(&self, id: ConstructorId) -> bool {
        match id {
            ConstructorId::Variant(decl, _) => self.declarations[decl].private,
            ConstructorId::Exception(n) => self.declarations.exceptions[n as usize].private,
        }
    }

    /// The type of format strings.
    pub fn format6(&mut self) -> DeclId {
        let name = self.names.intern("format6");
        match self.module(ModuleId::STDLIB).members.get(Namespace::Type, name).next() {
            Some(Member::Type(decl)) => decl,
            _ => unreachable!("the prelude declares it"),
        }
    }
}
