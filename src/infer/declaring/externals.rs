//! `external`, and what OCaml demands of the way that it passes its arguments.

use tycert_schema::Origin;

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::scope::Assumed;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::layout::Passing;
use crate::infer::types::{Scheme, Ty};
use crate::source::Span;
use crate::syntax::ast::{Attribute, External, TypeExpr, TypeExprId};

impl Declarer<'_, '_> {
    pub fn external(mut self, written: &External) -> Result<(Scheme, Assumed)> {
        let (scheme, span) = (self.declared_scheme(written.ty)?, self.ast.span(written.ty));
        let refuse = |message: &str| Err(Diagnostic::type_error(span, message));
        let mut marks = self.marks(written, scheme.body)?;
        // These strings are the older spellings of the attributes.
        let (name, rest) = (&written.primitives[0], &written.primitives[1..]);
        let old_noalloc = rest.first().is_some_and(|it| &**it == "noalloc");
        let rest = &rest[usize::from(old_noalloc)..];
        let native = rest.first().filter(|it| !it.is_empty());
        let old_float = rest.get(1).is_some_and(|it| &**it == "float");
        let is_marked = marks.iter().any(Option::is_some);
        let noalloc = written.attributes.iter().filter(|&&it| it == Attribute::Noalloc).count();
        if old_float && is_marked || noalloc + usize::from(old_noalloc) > 1 {
            return refuse("this `external` says twice how it is called");
        }
        if is_marked && native.is_none() {
            return refuse(
                "an `external` with `unboxed` or `untagged` needs a name for native code",
            );
        }
        if marks.len() == 1 && !name.starts_with('%') {
            return refuse("an `external` must be a function");
        }
        if old_float {
            marks.fill(Some(Attribute::Unboxed));
        }
        let primitives = [name].into_iter().chain(native).cloned().collect();
        let noalloc = noalloc > 0 || old_noalloc || old_float;
        let origin = match &self.origin {
            Origin::Program => Origin::External(name.clone()),
            origin => origin.clone(),
        };
        let representation = Passing { noalloc, marks: marks.into() };
        Ok((scheme, Assumed { origin, primitives, representation }))
    }

    /// The mark of each argument, and of the result.
    fn marks(&mut self, written: &External, mut ty: Ty) -> Result<Vec<Option<Attribute>>> {
        let (mut places, mut rest) = (Vec::<(TypeExprId, Ty)>::new(), written.ty);
        while let TypeExpr::Arrow(_, from, to) = self.ast[rest] {
            let parts: Vec<Ty> = self.env.types.written_parts(ty).collect();
            places.push((from, parts[0]));
            (rest, ty) = (to, parts[1]);
        }
        places.push((rest, ty));
        let is_misplaced = |&&(id, _): &&(TypeExprId, _)| places.iter().all(|place| place.0 != id);
        if let Some(&(id, mark)) = written.marked.iter().find(is_misplaced) {
            let message = format!("only an argument or the result can be `{}`", mark.name());
            return Err(Diagnostic::type_error(self.ast.span(id), message));
        }
        let common = written.attributes.iter().copied().filter(|&it| it != Attribute::Noalloc);
        let mark = |(id, ty)| {
            let own = written.marked.iter().filter(|it| it.0 == id).map(|it| it.1);
            self.mark(&Vec::from_iter(own.chain(common.clone())), ty, self.ast.span(id))
        };
        places.into_iter().map(mark).collect()
    }

    fn mark(&self, marks: &[Attribute], ty: Ty, span: Span) -> Result<Option<Attribute>> {
        let (types, mut ty) = (&self.env.types, ty);
        while let Some(decl) = types.as_declared(ty).map(|id| &self.env.declarations[id])
            && let Some(manifest) = decl.manifest.filter(|_| decl.is_private_abbreviation())
        {
            ty = types[manifest.types][0];
        }
        let numbers = [DeclId::FLOAT, DeclId::INT32, DeclId::INT64, DeclId::NATIVEINT];
        let message = match (marks, types.as_declared(ty)) {
            ([], _) => return Ok(None),
            ([Attribute::Untagged], Some(DeclId::INT)) => return Ok(Some(marks[0])),
            ([Attribute::Unboxed], Some(id)) if numbers.contains(&id) => return Ok(Some(marks[0])),
            ([Attribute::Untagged], _) => "only `int` can be untagged",
            ([_], _) => "only `float`, `int32`, `int64` and `nativeint` can be unboxed",
            _ => "this type is marked `unboxed` or `untagged` more than once",
        };
        Err(Diagnostic::type_error(span, message))
    }
}
