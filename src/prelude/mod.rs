//! The standard library, as signatures that are parsed when a program first names them.

/// The signature of `Stdlib` or of one of its modules.
pub(crate) fn module(name: &str) -> Option<&'static str> {
    todo!("{name}")
}

/// Whether OCaml ships a module of this name that the prelude lacks.
pub(crate) fn is_missing_module(name: &str) -> bool {
    todo!("{name}")
}

/// Whether OCaml's `module` (such as `Stdlib` or `Random.State`) has a member that ours lacks.
pub(crate) fn is_missing_member(module: &str, name: &str) -> bool {
    todo!("{module} {name}")
}
