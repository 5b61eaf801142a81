//! The prelude: reading a module when it is first named, and what each calculus offers of it.

use tycert_schema::Origin;

use super::{Result, Typer};
use crate::diagnostic::{Diagnostic, Error};
use crate::infer::declarations::{ConstructorId, DeclId};
use crate::infer::environment::Environment;
use crate::infer::scope::{Member, Module, ModuleId, Scope, ValueId};
use crate::prelude;
use crate::source::{Source, Span};
use crate::syntax::{self, Symbol};

/// Reads what every program starts with: the built-in types, and `Stdlib`.
pub(in crate::infer) fn read_prelude(env: &mut Environment) -> std::result::Result<(), Error> {
    let [predefined, stdlib] = [(); 2].map(|()| env.add_module(Module::default()));
    env.module_mut(stdlib).library = true;
    let bases = (0..DeclId::BASES.len() as u32).map(|n| {
        let ty = env.types.constant(DeclId(n));
        env.types.freeze(ty)
    });
    env.bases = bases.collect();
    read(env, predefined, prelude::PREDEFINED)?;
    // `Stdlib` has the built-in exceptions as its own, too.
    for (name, member) in Vec::from_iter(env.module(predefined).members.since(0)) {
        if let Member::Constructor(ConstructorId::Exception(_)) = member {
            env.module_mut(stdlib).members.bind(name, member);
        }
    }
    read(env, stdlib, prelude::STDLIB)
}

fn read(env: &mut Environment, home: ModuleId, text: &str) -> std::result::Result<(), Error> {
    let source = Source::new("the prelude", text);
    let parsed = syntax::parse_interface(&source, &mut env.names)?;
    let mut typer = Typer::new(env, &parsed.ast, Scope::default(), home, Origin::Prelude);
    typer.file(&parsed.root).map_err(|diagnostic| diagnostic.in_source(&source))
}

impl Typer<'_> {
    /// The module of the standard library that has this name, if the prelude has it.
    pub(super) fn library_module(&mut self, name: Symbol) -> Option<ModuleId> {
        if self.text(name) == "Stdlib" {
            return Some(ModuleId::STDLIB);
        }
        if let Some(&module) = self.env.library.get(&name) {
            return Some(module);
        }
        let text = prelude::module(self.text(name))?;
        let (name, parent) = (Some(name), Some(ModuleId::STDLIB));
        let module =
            self.env.add_module(Module { name, parent, library: true, ..Module::default() });
        self.env.library.extend(name.zip(Some(module)));
        read(self.env, module, text).expect("a test reads each module of the prelude");
        Some(module)
    }

    /// The prelude leaves out optional parameters, which is right only where a call drops them.
    #[inline]
    pub(super) fn check_saturated(&self, id: ValueId, arguments: usize, span: Span) -> Result {
        let value = self.env.value(id);
        if value.home == ModuleId::STDLIB || !self.env.module(value.home).library {
            return Ok(());
        }
        let name = self.env.qualified(value.home, value.name);
        if arguments >= prelude::arguments_to_drop_options(&name) {
            return Ok(());
        }
        let construct = format!("optional arguments, which `{name}` still takes here");
        Err(Diagnostic::declined(span, construct).help("apply it to its arguments"))
    }

    /// The calculus `pure` offers no value that has to do with state.
    #[inline]
    pub(super) fn offered_value(&mut self, id: ValueId, span: Span) -> Result {
        let value = self.env.value(id);
        if !self.is_pure() || !self.env.module(value.home).library {
            return Ok(());
        }
        let (name, home, ty) = (value.name, value.home, value.scheme.body);
        let parts = self.env.types.reachable(ty);
        let mut mentioned = parts.into_iter().filter_map(|part| self.env.types.as_declared(part));
        if self.is_imperative(home) || mentioned.any(|decl| self.is_state(decl)) {
            self.needs_ocaml(span, &format!("state (`{}`)", self.env.qualified(home, name)))?;
        }
        Ok(())
    }

    /// Nor any such type.
    pub(super) fn offered_type(&self, decl: DeclId, span: Span) -> Result {
        if self.is_pure() && self.is_state(decl) {
            let decl = &self.env.declarations[decl];
            let name = self.env.qualified(decl.home, decl.name);
            self.needs_ocaml(span, &format!("state (`{name}`)"))?;
        }
        Ok(())
    }

    pub(super) fn is_state(&self, id: DeclId) -> bool {
        let decl = &self.env.declarations[id];
        id == DeclId::ARRAY
            || self.is_imperative(decl.home)
            || decl.fields().iter().any(|field| field.mutable)
    }

    fn is_imperative(&self, module: ModuleId) -> bool {
        self.env.ancestors(module).map(|id| self.env.module(id)).any(|module| {
            module.library
                && module.name.is_some_and(|name| prelude::is_imperative(self.text(name)))
        })
    }
}
