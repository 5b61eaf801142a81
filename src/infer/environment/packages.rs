//! What can be seen of a package type from outside: its components, and which types it tells.

use super::Environment;
use super::abstraction::Package;
use super::scope::{Member, ModuleId, Namespace};
use crate::infer::types::Ty;
use crate::infer::types::declarations::DeclId;
use crate::syntax::Symbol;

impl Environment {
    pub fn as_package(&self, ty: Ty) -> Option<&Package> {
        self.abstraction.packages.get(&self.types.as_declared(ty)?)
    }

    /// The type that a module has under a path such as `M.t`.
    pub fn type_at(&self, mut module: ModuleId, path: Symbol) -> Option<DeclId> {
        let mut names = self.names[path].split('.').map(|it| self.names.get(it));
        let last = names.next_back()??;
        for name in names {
            module = self.member(module, Namespace::Module, name?)?.as_module()?;
        }
        self.member(module, Namespace::Type, last)?.as_type()
    }

    /// What a signature says that one of its types is, if that needs none of its others.
    pub fn closed_type(&self, signature: ModuleId, path: Symbol) -> Option<Ty> {
        let decl = &self.declarations[self.type_at(signature, path)?];
        let manifest = decl.manifest.filter(|_| decl.is_abbreviation() && decl.arity() == 0)?;
        let (ty, own) = (self.types[manifest.types][0], self.names_of(signature));
        let parts = self.types.parts_where(ty, true, |_, _| true);
        let mut names = parts.into_iter().filter_map(|it| self.types.as_declared(it));
        names.all(|it| !own.contains(&it)).then_some(ty)
    }

    /// Whether OCaml may find one package type below another that is not the same: they hold the
    /// same components, and the first has each member of the second, and tells each type it shares.
    pub fn may_convert(&self, from: Ty, to: Ty) -> bool {
        let [Some(a), Some(b)] = [from, to].map(|ty| self.as_package(ty)) else { return false };
        let (Some((own, _)), Some((other, _))) = (&a.signature, &b.signature) else { return false };
        let is_told = |path| a.shared.contains(path) || self.closed_type(*own, *path).is_some();
        let is_there =
            |(name, it): (Symbol, Member)| self.member(*own, it.namespace(), name).is_some();
        own != other
            && self.layout(*own) == self.layout(*other)
            && self.module(*other).members.since(0).all(is_there)
            && b.shared.iter().all(is_told)
    }
}
