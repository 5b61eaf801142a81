//! Signatures and the types of functors.
//!
//! | type | text |
//! | --- | --- |
//! | a signature | `sig val x : M.t exception E end` |
//! | one that hides names | `(module sig type t val x : t end)`, or `(module S with type t = int)` |
//! | a functor's | `functor (type X.t) (_ : sig … end) -> sig … end` |
//!
//! A name that is not bound in these ways is declared apart, like any other type.

use std::borrow::Cow;

use tycert_schema::*;

use super::printer::Printer;
use super::writer::{Level, Node, Writer};
use super::{Style, Text, names};
use crate::stack::deep;

/// A declaration that is the type of modules.
#[derive(Clone, Copy)]
pub(super) enum ModuleType<'c> {
    Signature(&'c Signature),
    Functor(&'c FunctorType),
}

impl<'c> ModuleType<'c> {
    pub fn of(certificate: &'c Certificate, id: DeclarationId) -> Option<Self> {
        match &certificate.declarations.get(id)?.definition {
            Definition::Signature(signature) => Some(Self::Signature(signature)),
            Definition::Functor(functor) => Some(Self::Functor(functor)),
            _ => None,
        }
    }

    /// Whether its values are first-class modules.
    pub fn is_package(self) -> bool {
        matches!(self, Self::Signature(Signature { hides: Some(_), .. }))
    }

    /// Whether it is `sig end`, which is shorter than a name.
    pub fn is_empty(self) -> bool {
        matches!(self, Self::Signature(Signature { hides: None, values, exceptions })
            if values.is_empty() && exceptions.is_empty())
    }

    /// The names that it binds.
    pub fn formals(self, certificate: &'c Certificate) -> &'c [DeclarationId] {
        let scope = match self {
            Self::Signature(signature) => signature.hides,
            Self::Functor(functor) => Some(functor.binds),
        };
        scope.and_then(|scope| certificate.scopes.get(scope)).map_or(&[], |scope| &scope.formals)
    }
}

/// The signature or the functor's type that a scheme is, unless it is a package's.
pub(super) fn module_type(certificate: &Certificate, scheme: Polytype) -> Option<DeclarationId> {
    let Polytype::Type(ty) = scheme else { return None };
    let Type::Declared(id, arguments) = certificate.types.get(ty)? else { return None };
    (arguments.is_empty() && !ModuleType::of(certificate, *id)?.is_package()).then_some(*id)
}

/// What a signature says before a name of this scheme: `val` or `module`.
pub fn keyword(certificate: &Certificate, scheme: Polytype) -> &'static str {
    if module_type(certificate, scheme).is_some() { "module" } else { "val" }
}

impl Printer<'_> {
    /// `α t := α list`, for each name that a realisation realises.
    pub fn realisation(&mut self, id: RealisationId) -> Vec<Text> {
        let Certificate { realisations, declarations, .. } = self.certificate;
        let Some(realisation) = realisations.get(id) else {
            return vec![names::missing("realisation", id.0)];
        };
        let equation = |(name, function): &(DeclarationId, TypeFunction)| {
            let count = declarations.get(*name).map_or(0, |it| it.parameters.len());
            let name = self.type_name(*name);
            let mut writer = Writer::new(self);
            writer.type_function(&name, count, " := ", function);
            writer.printer.spend(writer.out.width()).then_some(writer.out)
        };
        realisation.types.iter().map_while(equation).collect()
    }
}

impl Writer<'_, '_> {
    fn type_function(&mut self, name: &Text, count: usize, sign: &str, function: &TypeFunction) {
        self.quantifiers = vec![None; count];
        let body = self.enter(count, &function.kinds, &[function.body]);
        self.parameters(count, |_, _| {});
        self.out.append(name);
        self.symbol(sign);
        self.write(body[0], Level::Alias);
    }

    /// A module type where a type stands. It is spelled out only if it is the whole type.
    pub(super) fn module_as_type(&mut self, id: DeclarationId, arguments: &[Node], whole: bool) {
        let certificate = self.printer.certificate;
        let Some(module) = ModuleType::of(certificate, id) else { return };
        let in_picture = self.printer.abbreviations.is_some();
        if arguments.is_empty() && ((whole && !module.is_package()) || in_picture) {
            return self.bracket(!whole && !module.is_package(), |writer| writer.module(id));
        }
        self.symbol(if module.is_package() { "(module " } else { "(module type " });
        self.out.append(&self.printer.type_name(id));
        for (n, &argument) in arguments.iter().enumerate() {
            self.symbol(if n == 0 { " with type " } else { " and type " });
            match module.formals(certificate).get(n) {
                Some(&formal) => self.out.append(&self.printer.type_name(formal)),
                None => self.symbol("_"),
            }
            self.symbol(" = ");
            self.write(argument, Level::Arrow);
        }
        self.symbol(")");
    }

    /// A module type in full, or by its name if it has a definition apart or has been written.
    fn module(&mut self, id: DeclarationId) {
        let Some(module) = ModuleType::of(self.printer.certificate, id) else { return };
        self.symbol(if module.is_package() { "(module " } else { "" });
        if self.printer.defined_apart.contains(&id)
            || !(module.is_empty() || self.unfolded.insert(id))
        {
            self.out.append(&self.printer.type_name(id));
        } else {
            deep(|| self.module_body(module));
            // In a picture it is short, and may be repeated.
            if self.printer.abbreviations.as_ref().is_some_and(|it| it.is_short(id)) {
                self.unfolded.remove(&id);
            }
        }
        self.symbol(if module.is_package() { ")" } else { "" });
    }

    pub(super) fn module_body(&mut self, module: ModuleType) {
        let formals = module.formals(self.printer.certificate);
        match module {
            ModuleType::Signature(signature) => {
                self.out.push(Style::Keyword, "sig");
                self.each(formals, |writer, &formal| writer.declaration(formal, Style::Keyword));
                self.each(&signature.exceptions, |writer, &(label, row)| {
                    writer
                        .exception(row, Some(names::component(writer.printer.certificate, label)));
                });
                self.each(&signature.values, |writer, &(label, scheme)| {
                    writer.value(label, scheme)
                });
                self.symbol(" ");
                self.out.push(Style::Keyword, "end");
            }
            ModuleType::Functor(functor) => {
                self.out.push(Style::Keyword, "functor");
                self.each(formals, |writer, &formal| {
                    writer.bracket(true, |writer| writer.declaration(formal, Style::Symbol));
                });
                self.symbol(" (_ : ");
                self.apart(|writer| writer.module_part(functor.parameter));
                self.sign(") -> ", ") → ");
                self.apart(|writer| writer.module_part(functor.result));
            }
        }
    }

    /// A functor's parameter or result, where a package is spelled out too.
    fn module_part(&mut self, ty: TypeId) {
        let is_abbreviated = self.printer.abbreviations.as_ref().is_some_and(|it| it.covers(ty));
        match self.printer.types.get(ty.index()) {
            Some(Type::Declared(id, arguments))
                if arguments.is_empty()
                    && !is_abbreviated
                    && self.fuel > 0
                    && ModuleType::of(self.printer.certificate, *id).is_some() =>
            {
                self.fuel -= 1;
                self.module(*id);
            }
            _ => self.whole(ty, None),
        }
    }

    fn value(&mut self, label: Label, scheme: Polytype) {
        let certificate = self.printer.certificate;
        self.out.push(Style::Keyword, keyword(certificate, scheme));
        self.symbol(" ");
        self.out.append(&names::component(certificate, label));
        self.symbol(" : ");
        self.scheme(scheme, None, !self.is_claim);
    }

    /// Writes a space and then each item, with variables of its own.
    fn each<T>(&mut self, items: &[T], write: impl Fn(&mut Writer, &T)) {
        self.symbol(if items.is_empty() { "" } else { " " });
        self.separated(items, " ", |writer, item| {
            writer.fuel -= 1;
            writer.apart(|writer| write(writer, item));
        });
    }
}

/// A text with each signature's components on lines of their own, below a line of this depth.
pub fn in_lines(text: &Text, mut depth: usize) -> String {
    let (mut lines, mut last) = (String::new(), "");
    for (style, run) in text.runs() {
        let word = if style == Style::Keyword { run.trim_end() } else { "" };
        depth -= usize::from(word == "end" && depth > 0);
        let starts_line = matches!(word, "val" | "module" | "type" | "exception" | "end");
        if starts_line && !lines.is_empty() && (last, word) != ("sig", "end") {
            lines.truncate(lines.trim_end().len());
            // Deeper nesting is not shown, lest the margins be quadratic.
            lines += &format!("\n{:1$}", "", 2 * depth.min(20));
        }
        depth += usize::from(word == "sig");
        lines += run;
        last = if word.is_empty() { last } else { word };
    }
    lines
}

/// A line of a verdict, on several at this depth if it has a wide signature.
pub fn laid_out(text: &Text, depth: usize) -> Cow<'_, str> {
    /// The widest signature that stays on one line.
    const ONE_LINE: usize = 60;
    if text.width() <= ONE_LINE { text.as_str().into() } else { in_lines(text, depth).into() }
}
