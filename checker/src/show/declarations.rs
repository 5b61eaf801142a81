//! Declarations of types and exceptions, as OCaml writes them.

use rustc_hash::FxHashSet;
use tycert_schema::*;

use super::printer::Printer;
use super::writer::{Level, Node, Variable, Writer};
use super::{Style, Text, names};

impl Printer<'_> {
    /// `type 'a t = A of 'a | B`
    pub fn declaration(&mut self, id: DeclarationId) -> Text {
        let Some(Declaration { parameters, definition, .. }) =
            self.certificate.declarations.get(id)
        else {
            return names::missing("declaration", id.0);
        };
        let name = self.type_name(id);
        let mut writer = Writer::new(self);
        writer.out.push(Style::Keyword, "type ");
        writer.parameters(parameters, definition);
        writer.out.append(&name);
        writer.right_hand_side(parameters.len(), definition);
        writer.out
    }

    /// `exception Failure of string`
    pub fn exception(&mut self, id: ExceptionId) -> Text {
        let Some(exception) = self.certificate.exceptions.get(id) else {
            return names::missing("exception", id.0);
        };
        let mut writer = Writer::new(self);
        writer.out.push(Style::Keyword, "exception ");
        writer.constructor(0, &exception.constructor);
        writer.out
    }
}

impl Writer<'_, '_> {
    fn parameters(&mut self, parameters: &[Name], definition: &Definition) {
        let variances: &[Variance] = match definition {
            Definition::Abstract(variance) | Definition::Private { variance, .. } => variance,
            _ => &[],
        };
        let mut distinct = FxHashSet::default();
        let usable = parameters.iter().all(|p| names::is_identifier(p) && distinct.insert(p));
        self.quantifiers = vec![None; parameters.len()];
        self.symbol(if parameters.len() > 1 { "(" } else { "" });
        self.separated(parameters.iter().enumerate(), ", ", |writer, (n, parameter)| {
            let node = Node::Variable(Variable::Bound(n as u32));
            if usable {
                writer.taken.insert(format!("'{parameter}"));
                writer.locals.insert(node, format!("'{parameter}"));
            }
            writer.symbol(match variances.get(n) {
                Some(Variance::Covariant) => "+",
                Some(Variance::Contravariant) => "-",
                _ => "",
            });
            writer.write(node, Level::Argument);
        });
        self.symbol(["", " ", ") "][parameters.len().min(2)]);
    }

    fn right_hand_side(&mut self, parameters: usize, definition: &Definition) {
        match definition {
            Definition::Variant(constructors) if constructors.is_empty() => self.symbol(" = |"),
            Definition::Variant(constructors) => {
                self.symbol(" = ");
                self.separated(constructors, " | ", |w, each| w.constructor(parameters, each));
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
            _ => {}
        }
    }

    fn constructor(&mut self, parameters: usize, constructor: &Constructor) {
        self.out.append(&names::value(Style::Constant, &constructor.name));
        if !constructor.arguments.is_empty() {
            let arguments = self.enter(parameters, &constructor.kinds, &constructor.arguments);
            self.out.push(Style::Keyword, " of ");
            self.product(&arguments);
        }
    }

    /// Prepares to write types in which `kinds` follow the parameters.
    fn enter(&mut self, parameters: usize, kinds: &[KindId], types: &[TypeId]) -> Vec<Node> {
        self.quantifiers.truncate(parameters);
        self.quantifiers.extend(kinds.iter().copied().map(Some));
        self.forget_aliases();
        let roots: Vec<_> = types.iter().map(|&ty| self.printer.node(ty, None)).collect();
        self.share(&roots);
        roots
    }
}
