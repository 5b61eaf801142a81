//! The prelude, whose modules are read when they are first named.

use tycert_schema::Origin;

use crate::diagnostic::Error;
use crate::infer::environment::Environment;
use crate::infer::environment::scope::{Member, Module, ModuleId, Scope};
use crate::infer::types::declarations::{ConstructorId, DeclId};
use crate::prelude;
use crate::source::Source;
use crate::syntax::{self, Symbol};

/// Reads what every program starts with: the built-in types, and `Stdlib`.
pub(in crate::infer) fn read_prelude(env: &mut Environment) -> Result<(), Error> {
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

fn read(env: &mut Environment, home: ModuleId, text: &str) -> Result<(), Error> {
    let source = Source::new("the prelude", text);
    let parsed = syntax::parse_interface(&source, &mut env.names)?;
    let mut typer = super::typer(env, &parsed.ast, Scope::default(), home, Origin::Prelude);
    super::interface(&mut typer, &parsed.root).map_err(|diagnostic| diagnostic.in_source(&source))
}

/// The module of the standard library that has this name, if the prelude has it.
pub(super) fn module(env: &mut Environment, name: Symbol) -> Option<ModuleId> {
    if &env.names[name] == "Stdlib" {
        return Some(ModuleId::STDLIB);
    }
    if let Some(&module) = env.library.get(&name) {
        return Some(module);
    }
    let text = prelude::module(&env.names[name])?;
    let (name, parent) = (Some(name), Some(ModuleId::STDLIB));
    let module = env.add_module(Module { name, parent, library: true, ..Module::default() });
    env.library.extend(name.zip(Some(module)));
    read(env, module, text).expect("a test reads each module of the prelude");
    Some(module)
}
