//! Declarations of types and exceptions, as OCaml writes them.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use super::modules::ModuleType;
use super::printer::Printer;
use super::writer::{Level, Node, Variable, Writer};
use super::{Style, Text, names};
pub use crate::kernel::link::copy::detail;

impl Printer<'_> {
    /// `type 'a t = A of 'a | B`, or `module type S = sig … end`
    pub fn declaration(&mut self, id: DeclarationId) -> Text {
        let mut writer = Writer::new(self).in_verdict();
        writer.declaration(id, Style::Keyword);
        writer.out
    }

    /// `exception Failure of string`, or `type 'a t += A : int t`
    pub fn exception(&mut self, id: ExceptionId) -> Text {
        let mut writer = Writer::new(self).in_verdict();
        writer.exception(id, None);
        writer.out
    }
}

/// What version 2 adds to an exception.
pub fn extension(certificate: &Certificate, id: ExceptionId) -> Option<&Extension> {
    let extensions = &certificate.extensions;
    extensions.binary_search_by_key(&id, |it| it.exception).ok().map(|at| &extensions[at])
}

impl Writer<'_, '_> {
    /// `style` is that of its first word.
    pub(super) fn declaration(&mut self, id: DeclarationId, style: Style) {
        let certificate = self.printer.certificate;
        let Some(Declaration { parameters, definition, .. }) = certificate.declarations.get(id)
        else {
            return self.out.append(&names::missing("declaration", id.0));
        };
        let name = self.printer.type_name(id);
        if let Some(module) = ModuleType::of(certificate, id) {
            self.out.push(style, "module type ");
            self.out.append(&name);
            self.symbol(if module.is_package() { " = (module " } else { " = " });
            self.unfolded.insert(id);
            self.module_body(module);
            return self.symbol(if module.is_package() { ")" } else { "" });
        }
        let detail = detail(certificate, id);
        let variance: &[Variance] = match (detail, definition) {
            (Some(Detail { variance, .. }), _) if !variance.is_empty() => variance,
            (_, Definition::Abstract(variance) | Definition::Private { variance, .. }) => variance,
            _ => &[],
        };
        self.out.push(style, "type ");
        self.name_parameters(parameters);
        self.parameters(parameters.len(), |writer, n| {
            writer.symbol(match variance.get(n) {
                Some(Variance::Covariant) => "+",
                Some(Variance::Contravariant) => "-",
                _ => "",
            });
            let is_injective = |it: &Detail| it.injective.binary_search(&(n as u32)).is_ok();
            writer.symbol(if detail.is_some_and(is_injective) { "!" } else { "" });
        });
        self.out.append(&name);
        self.right_hand_side(parameters.len(), definition);
        if let Some(&formal) = self.printer.varies_with.get(&id) {
            self.symbol(" (* for each ");
            self.out.append(&self.printer.type_name(formal));
            self.symbol(" *)");
        }
    }

    /// A signature gives the exception a name of its own.
    pub(super) fn exception(&mut self, id: ExceptionId, name: Option<Text>) {
        let certificate = self.printer.certificate;
        let Some(Exception { constructor, .. }) = certificate.exceptions.get(id) else {
            return self.out.append(&names::missing("exception", id.0));
        };
        let name = name.unwrap_or_else(|| names::value(Style::Constant, &constructor.name));
        let extension = extension(certificate, id);
        match extension.and_then(|it| self.printer.types.get(it.result.index())) {
            Some(Type::Declared(extended, arguments)) => {
                self.out.push(Style::Keyword, "type ");
                self.bracket(arguments.len() > 1, |writer| {
                    writer.separated(arguments, ", ", |writer, _| writer.symbol("_"));
                });
                self.symbol(if arguments.is_empty() { "" } else { " " });
                self.out.append(&self.printer.type_name(*extended));
                self.symbol(" += ");
            }
            _ => self.out.push(Style::Keyword, "exception "),
        }
        self.out.append(&name);
        match extension {
            Some(Extension { kinds, result, .. }) => {
                self.indexed(kinds, &constructor.arguments, *result)
            }
            None => self.arguments(0, constructor),
        }
    }

    /// Gives the parameters their own names, unless those could mislead.
    fn name_parameters(&mut self, parameters: &[Name]) {
        self.quantifiers = vec![None; parameters.len()];
        let mut distinct = FxHashSet::default();
        let is_usable = |name: &Name| names::is_identifier(name) && !name.starts_with('_');
        if parameters.iter().all(|name| is_usable(name) && distinct.insert(name)) {
            for (n, name) in (0..).zip(parameters) {
                self.taken.insert(format!("'{name}"));
                self.locals.insert(Node::Variable(Variable::Bound(n)), format!("'{name}"));
            }
        }
    }

    /// `('a, 'b) `, with what `mark` writes before each.
    pub(super) fn parameters(&mut self, count: usize, mark: impl Fn(&mut Self, usize)) {
        self.bracket(count > 1, |writer| {
            writer.separated(0..count, ", ", |writer, n| {
                mark(writer, n);
                writer.write(Node::Variable(Variable::Bound(n as u32)), Level::Argument);
            });
        });
        self.symbol(if count > 0 { " " } else { "" });
    }

    fn right_hand_side(&mut self, parameters: usize, definition: &Definition) {
        match definition {
            Definition::Variant(constructors) => {
                self.symbol(if constructors.is_empty() { " = |" } else { " = " });
                self.separated(constructors, " | ", |writer, each| {
                    writer.out.append(&names::value(Style::Constant, &each.name));
                    writer.arguments(parameters, each);
                });
            }
            Definition::Indexed(constructors) => {
                self.symbol(if constructors.is_empty() { " = |" } else { " = " });
                self.separated(constructors, " | ", |writer, each| {
                    writer.out.append(&names::value(Style::Constant, &each.name));
                    writer
                        .apart(|writer| writer.indexed(&each.kinds, &each.arguments, each.result));
                });
            }
            Definition::Record { kinds, fields } => {
                let types: Vec<_> = fields.iter().map(|field| field.ty).collect();
                let types = self.enter(parameters, kinds, &types);
                self.symbol(" = { ");
                for (field, ty) in fields.iter().zip(types) {
                    self.out.push(Style::Keyword, if field.mutable { "mutable " } else { "" });
                    self.out.append(&names::identifier(Style::Constant, &field.name));
                    self.symbol(" : ");
                    self.write(ty, Level::Alias);
                    self.symbol("; ");
                }
                self.symbol("}");
            }
            Definition::Private { kinds, representation, .. } => {
                let types = self.enter(parameters, kinds, &[*representation]);
                self.symbol(" = ");
                self.out.push(Style::Keyword, "private ");
                self.write(types[0], Level::Alias);
            }
            Definition::Row(kind) => {
                self.share(&self.entries(*kind, None));
                self.symbol(" = ");
                self.out.push(Style::Keyword, "private ");
                self.kind(*kind, None, false);
                // Closed, it would read as an abbreviation.
                self.symbol(if self.is_exact(*kind) { " (* a row *)" } else { "" });
            }
            Definition::Extensible => self.symbol(" = .."),
            _ => {}
        }
    }

    fn arguments(&mut self, parameters: usize, constructor: &Constructor) {
        if !constructor.arguments.is_empty() {
            let arguments = self.enter(parameters, &constructor.kinds, &constructor.arguments);
            self.out.push(Style::Keyword, " of ");
            self.product(&arguments);
        }
    }

    /// ` : a * b -> t`
    fn indexed(&mut self, kinds: &Quantifiers, arguments: &[TypeId], result: TypeId) {
        self.quantifiers.clone_from(kinds);
        let types = arguments.iter().chain([&result]);
        let roots: Vec<_> = types.map(|&ty| self.printer.node(ty, None)).collect();
        self.share(&roots);
        self.symbol(" : ");
        if !arguments.is_empty() {
            self.product(&roots[..arguments.len()]);
            self.sign(" -> ", " → ");
        }
        self.write(roots[arguments.len()], Level::Argument);
    }

    /// Prepares to write types in which `kinds` follow the parameters.
    pub(super) fn enter(
        &mut self,
        parameters: usize,
        kinds: &[KindId],
        types: &[TypeId],
    ) -> Vec<Node> {
        self.quantifiers.truncate(parameters);
        self.quantifiers.extend(kinds.iter().copied().map(Some));
        self.forget_aliases();
        let roots: Vec<_> = types.iter().map(|&ty| self.printer.node(ty, None)).collect();
        self.share(&roots);
        roots
    }
}
