//! The end of a declaration: each variable must be bound, and all are generalised.

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{Contents, DeclId};
use crate::infer::types::{Head, Level, Rank, Ty};
use crate::source::Span;

impl Declarer<'_, '_> {
    /// Every type that is written in a declaration.
    pub(super) fn roots(&mut self, id: DeclId) -> Vec<Ty> {
        let env = &mut *self.reader.env;
        let mut roots = env.declarations[id].variables();
        for contents in env.declarations[id].contents_mut() {
            roots.extend(&env.types[contents.types]);
            roots.extend(contents.indexed.then_some(contents.result));
        }
        roots
    }

    pub(super) fn check_closed(&mut self, id: DeclId, level: Level) -> Result {
        let all: Vec<Contents> = self.env.declarations[id].contents_mut().map(|it| *it).collect();
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        for contents in all.into_iter().filter(|it| !it.indexed) {
            let held = match decl.row() {
                Some(_) => types.written_parts(types[contents.types][0]).collect(),
                None => types[contents.types].to_vec(),
            };
            self.check_bound(&decl.variables(), &held, level, decl.span)?;
        }
        Ok(())
    }

    /// A variable that is not in a parameter must have an exact kind, and so stand for one type.
    pub(super) fn check_bound(
        &self,
        parameters: &[Ty],
        held: &[Ty],
        level: Level,
        span: Span,
    ) -> Result {
        let types = &self.env.types;
        let bound: rustc_hash::FxHashSet<Ty> =
            types.written_variables(parameters).into_iter().collect();
        // Those that the user's interfaces leave free are never quantified.
        let is_own = |ty| types.rank(ty) >= level.start || types.rank(ty) == Rank::FREE;
        let is_stray = |ty: &Ty| is_own(*ty) && !bound.contains(ty);
        let Some(stray) = types.written_variables(held).into_iter().find(is_stray) else {
            return Ok(());
        };
        let message = format!("this declaration leaves {} unbound", self.excerpts().ty(stray));
        Err(Diagnostic::type_error(span, message).note("each variable must be a parameter"))
    }

    /// The manifest of a private row, in which the row itself is known by its name.
    pub(super) fn private_row(&mut self, id: DeclId, manifest: Ty, span: Span) -> Result<Ty> {
        let (parameters, types) = (self.env.declarations[id].variables(), &mut self.env.types);
        if types.as_kind(manifest).is_none_or(|kind| kind.is_exact()) {
            let message = "this private row leaves nothing open";
            return Err(Diagnostic::type_error(span, message).help("write it as an exact type"));
        }
        if types.written_variables(&parameters).contains(&types.expand(manifest)) {
            return Err(Diagnostic::declined(span, "a private row that is its own parameter"));
        }
        let itself = types.make(Head::Declared(id), &parameters);
        let manifest = types.detach_kind(manifest, Some(itself));
        self.env.declarations[id].open = true;
        Ok(manifest)
    }

    /// Generalises the present declarations, whose parameters are plain, and ends their level.
    pub(super) fn generalise(&mut self, level: Level) -> Result {
        for id in self.present.clone() {
            let env = &mut *self.reader.env;
            let parameters = env.declarations[id].variables();
            env.types.generalise_all(level, parameters.iter().copied());
            for contents in env.declarations[id].contents_mut() {
                env.types.generalise_contents(level, contents);
            }
            env.register(id);
            let (types, decl) = (&env.types, &env.declarations[id]);
            // A row's kind has no variables of its own in a certificate.
            if let Some(row) = decl.row().map(|it| types[it.types][0])
                && types.parts_where(row, true, |_, _| true)[1..]
                    .iter()
                    .any(|&it| types.as_kind(it).is_some())
            {
                let construct = "a private row with a variant or object type inside it";
                return Err(Diagnostic::declined(decl.span, construct));
            }
        }
        // What was made on the way, and is in no declaration, is of no further use.
        self.env.types.kinding(level, []);
        self.env.types.leave(level);
        Ok(())
    }
}
