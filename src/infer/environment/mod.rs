//! All that is declared, in every file of a run, and the graph that its types are in.

pub(crate) mod abstraction;
pub(crate) mod modules;
mod packages;
pub(crate) mod scope;

use rustc_hash::FxHashMap;
use tycert_schema::{Calculus, Id, Label};

use self::abstraction::Abstraction;
use self::modules::{Module, ModuleType};
use self::scope::{Member, ModuleId, Namespace, Place, Value, ValueId};
use super::types::declarations::{ConstructorId, Contents, DeclId, Declarations};
use super::types::{Arena, Ty, Types};
use crate::source::Span;
use crate::syntax::{Interner, Symbol};
use crate::units::Units;

pub(crate) struct Environment {
    pub calculus: Calculus,
    pub names: Interner,
    pub types: Types,
    pub declarations: Declarations,
    pub values: Arena<Value>,
    pub modules: Arena<Module>,
    pub module_types: Arena<ModuleType>,
    pub abstraction: Abstraction,
    /// Where other compilation units are found.
    pub sources: Units,
    /// The compilation units that have been named, and whether each is the library's.
    pub units: FxHashMap<(Symbol, bool), ModuleId>,
    /// The user's units that the paths of the text that is being typed go through.
    pub imports: Vec<ModuleId>,
    /// The item that defines each value of a structure.
    pub items: FxHashMap<ValueId, Span>,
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
    pub fn new(calculus: Calculus, sources: Units) -> Self {
        Self {
            calculus,
            names: Interner::default(),
            types: Types::default(),
            declarations: Declarations::default(),
            values: Arena::default(),
            modules: Arena::default(),
            module_types: Arena::default(),
            abstraction: Abstraction::default(),
            sources,
            units: FxHashMap::default(),
            imports: Vec::new(),
            items: FxHashMap::default(),
            bases: Vec::new(),
            free: FxHashMap::default(),
            tags: FxHashMap::default(),
            formats: FxHashMap::default(),
        }
    }

    /// Makes it a copy of one that has only read units, and that is the same each time.
    pub fn restore(&mut self, original: &Self) {
        let Self {
            calculus: _,
            sources: _,
            names,
            types,
            declarations,
            values,
            modules,
            module_types,
            abstraction,
            units,
            imports,
            items,
            bases,
            free,
            tags,
            formats,
        } = self;
        names.restore(&original.names);
        types.restore(&original.types);
        declarations.types.restore(&original.declarations.types);
        declarations.exceptions.restore(&original.declarations.exceptions);
        values.restore(&original.values);
        modules.restore(&original.modules);
        module_types.restore(&original.module_types);
        abstraction.clone_from(&original.abstraction);
        units.clone_from(&original.units);
        bases.clone_from(&original.bases);
        tags.clone_from(&original.tags);
        (*imports, *items, *free, *formats) = Default::default();
    }

    pub fn base(&self, decl: DeclId) -> Ty {
        self.bases[decl.index()]
    }

    pub fn value(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }

    pub fn value_mut(&mut self, id: ValueId) -> &mut Value {
        &mut self.values[id.0 as usize]
    }

    /// The value whose place another has.
    pub fn original(&self, mut id: ValueId) -> ValueId {
        while let Place::Same(other) = self.value(id).place {
            id = other;
        }
        id
    }

    pub fn add_value(&mut self, value: Value) -> ValueId {
        self.values.push(value);
        ValueId(self.values.len() as u32 - 1)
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
            self.types.note_abbreviation(id, &decl.variables(), self.types[manifest.types][0]);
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
    pub fn format6(&self) -> DeclId {
        let name = Symbol::FORMAT6;
        match self.module(ModuleId::STDLIB).members.get(Namespace::Type, name).next() {
            Some(Member::Type(decl)) => {
                let manifest = self.declarations[decl].manifest.map(|it| self.types[it.types][0]);
                manifest.and_then(|ty| self.types.as_declared(ty)).unwrap_or(decl)
            }
            _ => unreachable!("the prelude declares it"),
        }
    }
}
