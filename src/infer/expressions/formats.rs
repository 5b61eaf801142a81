//! Format strings.

use tycert_schema::{Bytes, Origin, TermId};

use super::{Result, Typer};
use crate::infer::environment::Environment;
use crate::infer::environment::scope::{Assumed, Place, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Scheme, Shape, Ty};
use crate::source::Span;
use crate::syntax::format::{Base, Builder, Directive, directives, format_type};

impl Typer<'_> {
    /// Whether a string that is expected to have this type is a format.
    #[inline]
    pub(super) fn is_format(&self, expected: Ty) -> bool {
        matches!(self.env.types.view(self.env.types.unfold(expected)), Shape::Compound(Head::Declared(decl), parts)
            if parts.len() == 6 && self.env.declarations[decl].origin == Origin::Prelude)
    }

    /// A format string is an assumption, at the type that its directives give it.
    pub(super) fn format(&mut self, text: &[u8], span: Span) -> Result<(TermId, Ty)> {
        let id = match self.env.formats.get(text) {
            Some(&known) => known,
            None => self.assume_format(text, span)?,
        };
        Ok(self.occurrence(id, span))
    }

    fn assume_format(&mut self, text: &[u8], span: Span) -> Result<ValueId> {
        let scheme = self.format_scheme(&directives(text, span)?);
        let name = self.env.names.intern(&format!("\"{}\"", text.escape_ascii()));
        let origin = Origin::Format(Bytes(text.into()));
        let assumed =
            Assumed { origin, primitives: Box::new([]), representation: Default::default() };
        let id = self.value(name, scheme, Place::Assumed(Box::new(assumed)));
        self.env.formats.insert(text.into(), id);
        Ok(id)
    }

    fn format_scheme(&mut self, directives: &[Directive]) -> Scheme {
        let (format6, level) = (self.env.format6(), self.env.types.enter());
        let ty = format_type(directives, &mut FormatTypes { env: self.reader.env, format6 });
        self.env.types.generalise(level, ty)
    }
}

struct FormatTypes<'a> {
    env: &'a mut Environment,
    format6: DeclId,
}

impl Builder for FormatTypes<'_> {
    type Type = Ty;

    fn fresh(&mut self) -> Ty {
        self.env.types.fresh()
    }

    fn base(&mut self, base: Base) -> Ty {
        self.env.base(match base {
            Base::Int => DeclId::INT,
            Base::Int32 => DeclId::INT32,
            Base::Int64 => DeclId::INT64,
            Base::Nativeint => DeclId::NATIVEINT,
            Base::Float => DeclId::FLOAT,
            Base::Char => DeclId::CHAR,
            Base::String => DeclId::STRING,
            Base::Bool => DeclId::BOOL,
        })
    }

    fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.env.types.arrow(from, to)
    }

    fn format6(&mut self, arguments: [Ty; 6]) -> Ty {
        self.env.types.make(Head::Declared(self.format6), &arguments)
    }
}
