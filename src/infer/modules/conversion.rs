//! From one package type to another.
//!
//! OCaml finds `(module S with type t = int)` equal to `(module T)` if `T` is that signature. To the
//! kernel each package type is a name, so `(module T)` abbreviates the other, if that came first.

use tycert_schema::TermId;

use super::copy::{Change, Names};
use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::infer::environment::scope::ModuleId;
use crate::infer::reader::Result;
use crate::infer::types::Ty;
use crate::infer::types::declarations::DeclId;
use crate::source::Span;
use crate::syntax::Symbol;

impl Elaborator<'_, '_> {
    /// An earlier package type, in scope here, whose modules are those of a signature that shares
    /// these `paths`. For each further type that it shares, it comes with what that must be.
    pub(super) fn earlier_package(
        &mut self,
        own: ModuleId,
        paths: &[Symbol],
        span: Span,
    ) -> Option<(DeclId, Vec<Option<Ty>>)> {
        let (env, abstraction) = (&*self.env, &self.env.abstraction);
        let (branch, layout) = (abstraction.between(None, env.scope()), env.layout(own));
        let fixed = |&path: &Symbol| match paths.contains(&path) {
            true => Some(None),
            false => self.fixed_type(own, path).map(Some),
        };
        let earlier = abstraction.packages.iter().filter_map(|(&decl, package)| {
            let (module, types) = package.signature.as_ref()?;
            let may_fit = abstraction.scope_of(decl).is_none_or(|it| branch.contains(&it))
                && paths.iter().all(|it| package.shared.contains(it))
                && env.layout(*module) == layout;
            may_fit.then_some(())?;
            let fixed = package.shared.iter().map(fixed).collect::<Option<Vec<_>>>()?;
            Some((decl, fixed, *module, types.clone()))
        });
        let mut earlier = Vec::from_iter(earlier);
        earlier.sort_unstable_by_key(|it| (it.1.len(), it.0));
        earlier.into_iter().find_map(|(decl, fixed, module, types)| {
            let mut substitution = Substitution::default();
            let mut copier = self.copier(&mut substitution, span);
            let change = |(name, ty): (DeclId, &Option<Ty>)| Some((name, Change::Is((*ty)?)));
            copier.changes.extend(types.into_iter().zip(&fixed).filter_map(change));
            let other = copier.module(module, Site::ANONYMOUS, Names::Fresh).ok()?;
            self.check_equivalent(own, other, span).ok().map(|()| (decl, fixed))
        })
    }

    /// What a signature says that a type is, if that can be an argument of a package type as it
    /// stands. A variant or an object cannot, since its variable is the declaration's own.
    fn fixed_type(&self, signature: ModuleId, path: Symbol) -> Option<Ty> {
        let (ty, types) = (self.env.closed_type(signature, path)?, &self.env.types);
        (!types.rank(ty).is_generic()).then(|| types.expand(ty))
    }

    /// What a package type says that one of its types is.
    fn told(&self, ty: Ty, path: Symbol) -> Option<Ty> {
        let (_, package, arguments) = self.package(ty)?;
        match package.shared.iter().position(|&it| it == path) {
            Some(n) => Some(arguments[n]),
            None => self.fixed_type(package.signature.as_ref()?.0, path),
        }
    }

    /// `(term :> expected)`, between package types whose modules have the same components.
    pub(super) fn repack(&mut self, term: TermId, expected: Ty, span: Span) -> Result<TermId> {
        let (found, mark, mut clauses) = (self.out.type_of(term), self.mark(), Vec::new());
        // A type that the first shares is what the second says of it, if that says anything.
        let paths = self.env.as_package(found).map_or(Vec::new(), |it| it.shared.clone());
        for path in paths {
            if let (Some(own), Some(wanted)) = (self.told(found, path), self.told(expected, path)) {
                self.agree("shared type", own, wanted, span)?;
            }
        }
        let computed = self.contents_of(term, found, span)?;
        let module = self.bind(computed, Site::ANONYMOUS, &mut clauses, span)?;
        let term = self.pack_as(module, expected, span)?;
        self.restore(mark);
        Ok(self.wrap(clauses, term, span))
    }
}
