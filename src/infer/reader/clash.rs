//! Two types that must be equal, and what to say when they are not.

use tycert_schema::Sort;

use super::observer::Demand;
use super::{Mode, Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::print::Excerpts;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Clash, Ty};
use crate::source::Span;

impl Reader<'_> {
    /// An expression has the type that is expected of it.
    #[inline]
    pub fn expect(&mut self, found: Ty, expected: Ty, span: Span) -> Result {
        self.agree("expression", found, expected, span)
    }

    /// The same for anything else, which `subject` names.
    #[inline]
    pub fn agree(&mut self, subject: &str, found: Ty, expected: Ty, span: Span) -> Result {
        let posed = [found, expected];
        let [found, expected] = posed.map(|ty| self.env.types.thaw(ty));
        match self.solve(Demand::Fit(subject), posed, [found, expected], span) {
            Ok(()) => Ok(()),
            Err(clash) => self.clash(subject, clash, (found, expected), span),
        }
    }

    /// Reports why the two types of a subject could not be unified.
    #[cold]
    pub fn clash(
        &mut self,
        subject: &str,
        clash: Clash,
        (found, expected): (Ty, Ty),
        span: Span,
    ) -> Result {
        if let Clash::OpenRows = clash {
            return Err(Diagnostic::declined(
                span,
                "an equation inside open variant or object types",
            ));
        }
        self.report(|this| {
            let mut show = this.excerpts();
            if let Clash::Ambiguous(ty) = clash {
                return ambiguous(subject, &show.ty(ty), span);
            }
            let (a, b) = (show.ty(found), show.ty(expected));
            let message = format!("this {subject} has type {a}, but {b} was expected");
            let error =
                Diagnostic::type_error(span, message).label(format!("expected {b}, found {a}"));
            this.explain(error, &mut show, clash, (found, expected))
        })
    }

    /// What a type is under the equations in force, now that its shape is needed.
    #[inline]
    pub fn revealed(&mut self, subject: &str, ty: Ty, span: Span) -> Result<Ty> {
        let unfolded = self.env.types.unfold(ty);
        if unfolded == ty {
            Ok(ty)
        } else {
            self.agree(subject, unfolded, ty, span).map(|()| unfolded)
        }
    }

    /// Stops at a clash, unless the run is lenient.
    #[cold]
    pub fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) -> Result {
        self.clashed = true;
        if self.mode == Mode::Lenient { Ok(()) } else { Err(error(self)) }
    }

    /// A printer of types for one message.
    pub fn excerpts(&self) -> Excerpts<'_> {
        Excerpts::new(self.env, &self.scope, self.home)
    }

    /// Adds the reason, where the two whole types do not make it plain.
    pub fn explain(
        &self,
        error: Diagnostic,
        show: &mut Excerpts,
        clash: Clash,
        (found, expected): (Ty, Ty),
    ) -> Diagnostic {
        if let Clash::Mismatch(a, b) = clash
            && self.env.may_convert(a, b)
            && self.env.may_convert(b, a)
        {
            return error
                .declining("converting between package types that differ only in their types");
        }
        let types = &self.env.types;
        let label = |sort, label| match sort {
            Sort::Variant => format!("the tag `{}", self.text(label)),
            Sort::Object => format!("the method {}", self.text(label)),
            _ => format!("the field {}", self.text(label)),
        };
        let reason = match clash {
            Clash::Mismatch(a, b) => match (types.as_declared(a), types.as_declared(b)) {
                (Some(DeclId::INT), Some(DeclId::FLOAT))
                | (Some(DeclId::FLOAT), Some(DeclId::INT)) => {
                    "int and float have their own literals and operators: `1 + 2`, `1. +. 2.`"
                        .into()
                }
                _ if (a, b) != (types.resolve(found), types.resolve(expected)) => {
                    format!("{} is not compatible with {}", show.ty(a), show.ty(b))
                }
                _ if types.as_arrow(a).is_some() => {
                    "it is a function: is an argument missing?".into()
                }
                _ => return error,
            },
            Clash::Occurs(variable, ty) => {
                format!(
                    "{} occurs inside {}, which would be infinite",
                    show.ty(variable),
                    show.ty(ty)
                )
            }
            Clash::Escapes(decl) => {
                let name = self.text(self.env.declarations[decl].name);
                format!("the type `{name}` would escape its scope")
            }
            Clash::Ambiguous(ty) => format!("{} would be ambiguous outside its case", show.ty(ty)),
            Clash::OpenRows => return error,
            Clash::Lacks { sort, label: name, in_found } => {
                let side = if in_found { "the type found" } else { "the expected type" };
                let verb = if sort == Sort::Variant { "does not allow" } else { "lacks" };
                format!("{side} {verb} {}", label(sort, name))
            }
            Clash::Collision(a, b) => self.collision(a, b),
            Clash::Disjoint => "the two variants have no tag in common".into(),
            Clash::Conflict(sort, name, a, b) if types.is_nothing(a) || types.is_nothing(b) => {
                format!("{} would both have and lack an argument", label(sort, name))
            }
            Clash::Conflict(sort, name, a, b) => {
                format!("{} would have both {} and {}", label(sort, name), show.ty(a), show.ty(b))
            }
            Clash::Polymorphism(a, b) => {
                format!("a method would have both {} and {}", show.ty(a), show.ty(b))
            }
        };
        error.note(reason)
    }
}

fn ambiguous(subject: &str, ty: &str, span: Span) -> Diagnostic {
    Diagnostic::type_error(
        span,
        format!("the type of this {subject} is ambiguous outside its case"),
    )
    .label(format!("{ty} equals another type here, and only here"))
    .help("annotate the result of the match, to say which of the two is meant")
}
