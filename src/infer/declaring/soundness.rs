//! What a declaration must keep to: its variance marks, and the definition that it re-exports.

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{Contents, Decl, DeclId, Definition, Parameter};
use crate::infer::types::{Head, Polarity, Rank, Reading, Shape, Ty};
use crate::syntax::ast::{TypeDecl, TypeExpr, VarianceMark};

impl Declarer<'_, '_> {
    /// Finds the variance of the declarations from the `first` on, and holds them to their marks.
    pub(super) fn check_soundness(&mut self, first: usize) -> Result {
        for id in self.env.declarations.since(first) {
            let decl = &mut self.env.declarations[id];
            let is_opaque =
                matches!(decl.definition, Definition::Abstract) && !decl.is_abbreviation();
            let is_private = decl.private && !decl.inline;
            for parameter in &mut decl.parameters {
                let declared = parameter.declared();
                parameter.variance =
                    if is_opaque || is_private { declared } else { Polarity::default() };
                parameter.certified = if is_opaque { declared } else { Polarity::default() };
            }
        }
        // To OCaml, even a parameter that a type does not use is invariant where that type is.
        let usable: Reading = |it, around| {
            if around == Polarity::BOTH { it.variance.or_positive() } else { it.variance }
        };
        self.widen(first, usable, |it| &mut it.variance)?;
        self.widen(first, |it, _| it.certified, |it| &mut it.certified)?;
        self.env.declarations.since(first).try_for_each(|id| {
            self.check_marks(id)?;
            self.check_founded(id)
        })
    }

    /// Raises one of the two variances to the least that covers what each type holds.
    fn widen(
        &mut self,
        first: usize,
        get: Reading,
        set: fn(&mut Parameter) -> &mut Polarity,
    ) -> Result {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in self.env.declarations.since(first) {
                if self.env.declarations[id].parameters.is_empty() {
                    continue;
                }
                self.within_limits(self.env.declarations[id].span)?;
                let held = self.env.declarations[id].held(&self.env.types);
                let position = |mutable| if mutable { Polarity::BOTH } else { Polarity::POSITIVE };
                let held = held.into_iter().map(|(ty, mutable)| (ty, position(mutable))).collect();
                let found = self.reader.env.types.positions(
                    &self.reader.env.declarations,
                    get,
                    held,
                    Rank::FREE,
                );
                for parameter in &mut self.reader.env.declarations[id].parameters {
                    let variable = self.reader.env.types.resolve(parameter.variable);
                    let wider =
                        set(parameter).union(found.get(&variable).copied().unwrap_or_default());
                    changed |= wider != std::mem::replace(set(parameter), wider);
                }
            }
        }
        Ok(())
    }

    fn check_marks(&self, id: DeclId) -> Result {
        let decl = &self.env.declarations[id];
        for Parameter { written, variance, variable, .. } in &decl.parameters {
            let broken = match written.variance {
                Some(VarianceMark::Covariant) if variance.contravariant => "covariant",
                Some(VarianceMark::Contravariant) if variance.covariant => "contravariant",
                _ if written.injective && !self.determines(decl, *variable) => "injective",
                _ => continue,
            };
            let message = format!("this parameter is marked as {broken}, but it is not");
            return Err(Diagnostic::type_error(written.span, message));
        }
        Ok(())
    }

    /// Whether two instances of a type can be equal only if they agree on this parameter.
    fn determines(&self, decl: &Decl, parameter: Ty) -> bool {
        let (types, declarations) = (&self.env.types, &self.env.declarations);
        let Some(manifest) = decl.manifest.filter(|_| decl.is_abbreviation()) else { return true };
        let injective = |head, n: usize| match head {
            Head::Declared(id) if matches!(declarations[id].definition, Definition::Abstract) => {
                declarations[id].private || declarations[id].parameters[n].written.injective
            }
            _ => true,
        };
        types
            .parts_where(types[manifest.types][0], true, injective)
            .contains(&types.resolve(parameter))
    }

    /// A private abbreviation may contain itself only through a kind, like any other.
    fn check_founded(&self, id: DeclId) -> Result {
        let (types, declarations) = (&self.env.types, &self.env.declarations);
        let (mut pending, mut seen) = (vec![id], Vec::new());
        while let Some(next) = pending.pop() {
            let decl = &declarations[next];
            let Some(manifest) = decl.manifest.filter(|_| decl.is_private_abbreviation()) else {
                continue;
            };
            let parts = types.parts_where(types[manifest.types][0], false, |_, _| true);
            for inner in parts.into_iter().filter_map(|part| types.as_declared(part)) {
                if inner == id {
                    let message = format!(
                        "the abbreviation `{}` is cyclic",
                        self.text(declarations[id].name)
                    );
                    return Err(Diagnostic::type_error(declarations[id].span, message));
                }
                if !seen.contains(&inner) {
                    seen.push(inner);
                    pending.push(inner);
                }
            }
        }
        Ok(())
    }

    /// Ties `type t = u = …` to the declaration whose definition it repeats.
    pub(super) fn reexport(&mut self, id: DeclId, written: &TypeDecl) -> Result {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        let (Some(manifest), Some(written_manifest)) = (decl.manifest, written.manifest) else {
            return Ok(());
        };
        if matches!(decl.definition, Definition::Abstract) {
            return Ok(());
        }
        let (ty, parameters) = (types[manifest.types][0], decl.variables());
        // The type that is named must have a definition itself, and not only expand to one.
        if let TypeExpr::Apply(..) = self.ast[written_manifest]
            && let Shape::Compound(Head::Declared(named) | Head::Named(named), parts) =
                types.shape(ty)
            && self.env.declarations[named].parameters.len() == parameters.len()
            && types[parts].iter().zip(&parameters).all(|(&a, &b)| types.equal(a, b))
            && (decl.private || !self.env.declarations[named].private)
            && let Some(nominal) = types.as_declared(ty)
            && self.same_definition(id, named)
        {
            self.env.declarations[id].nominal = nominal;
            return Ok(());
        }
        let message = "this definition does not match that of the type that it re-exports";
        Err(Diagnostic::type_error(written.span, message))
    }

    fn same_definition(&mut self, copy: DeclId, original: DeclId) -> bool {
        let definition = |id: DeclId| self.env.declarations[id].definition.clone();
        match (definition(copy), definition(original)) {
            (Definition::Record(a, x), Definition::Record(b, y)) => {
                a == b && self.same_contents(copy, x, y)
            }
            (Definition::Variant(a), Definition::Variant(b)) => {
                let same = |this: &mut Self, n: usize| {
                    a[n].name == b[n].name && this.same_contents(copy, a[n].contents, b[n].contents)
                };
                a.len() == b.len() && (0..a.len()).all(|n| same(self, n))
            }
            _ => false,
        }
    }

    fn same_contents(&mut self, owner: DeclId, copy: Contents, original: Contents) -> bool {
        if let (Some(a), Some(b)) = (self.env.inline_record(copy), self.env.inline_record(original))
        {
            return self.same_definition(a, b);
        }
        let (level, types) = (self.reader.env.types.enter(), &mut self.reader.env.types);
        types.open(original.quantifiers, &self.reader.env.declarations[owner].variables());
        let held = types.copy_all(original.types);
        // The copy's hidden variables are of no further use.
        types.kinding(level, []);
        types.leave(level);
        held.len() == copy.types.len()
            && types[held].iter().zip(&types[copy.types]).all(|(&a, &b)| types.equal(a, b))
    }
}
