//! How modules and their items use variables.

use super::Analysis;
use super::uses::{Mode, Uses};
use crate::stack;
use crate::syntax::ast::{
    ExtensionDecl, FunctorParameter, ItemKind, ModuleExpr, ModuleExprId, Name,
};

/// Takes a module's name out of its `scope`, and gives the use of the module.
fn bind(name: Option<Name>, scope: &mut Uses) -> Mode {
    name.and_then(|name| scope.bind(name.symbol)).into_iter().fold(Mode::Stored, Mode::max)
}

impl Analysis<'_> {
    pub(super) fn module_binding(
        &mut self,
        name: Option<Name>,
        module: ModuleExprId,
        mut scope: Uses,
    ) -> Uses {
        let mode = bind(name, &mut scope);
        scope + self.module(module).under(mode)
    }

    pub(super) fn module(&mut self, module: ModuleExprId) -> Uses {
        let ast = self.ast;
        stack::deep(|| match ast[module] {
            ModuleExpr::Path(path) => {
                let whole = ast[path].steps.is_empty();
                Uses::of(
                    ast[path].root.symbol,
                    if whole { Mode::Returned } else { Mode::Inspected },
                )
            }
            ModuleExpr::Structure(ref items) => {
                items.iter().rev().fold(Uses::default(), |scope, item| self.item(&item.kind, scope))
            }
            ModuleExpr::Functor(parameter, body) => {
                let mut uses = self.module(body);
                if let FunctorParameter::Named(name, _) = parameter {
                    bind(name, &mut uses);
                }
                uses.under(Mode::Delayed)
            }
            ModuleExpr::Apply(functor, argument) => {
                (self.module(functor) + self.module(argument)).under(Mode::Inspected)
            }
            ModuleExpr::Constraint(inner, _) => self.sealed(inner),
            ModuleExpr::Unpack(expr) => self.expr(expr),
        })
    }

    /// A module under a signature is the same block, unless it has to be copied.
    pub(super) fn sealed(&mut self, module: ModuleExprId) -> Uses {
        let is_copied = (self.known.copies_module)(module);
        self.module(module).under(if is_copied { Mode::Inspected } else { Mode::Returned })
    }

    fn item(&mut self, item: &ItemKind, mut scope: Uses) -> Uses {
        match *item {
            ItemKind::Let { recursive, ref bindings } => self.bindings(recursive, bindings, scope),
            ItemKind::Expr(expr) => scope + self.all(Mode::Stored, [expr]),
            ItemKind::Module(name, module) => self.module_binding(name, module, scope),
            ItemKind::RecursiveModules(ref members) => {
                let mut uses = Uses::default();
                for member in members {
                    let mode = bind(member.name, &mut scope);
                    uses = uses + self.module(member.body).under(mode);
                }
                members.iter().for_each(|member| _ = bind(member.name, &mut uses));
                scope + uses
            }
            ItemKind::Open(module) | ItemKind::Include(module) => scope + self.module(module),
            ItemKind::Exception(ref exception) => self.extension(exception, scope),
            ItemKind::Extension(ref extension) => {
                extension.constructors.iter().fold(scope, |scope, it| self.extension(it, scope))
            }
            ItemKind::External(ref external) => {
                scope.bind(external.name.symbol);
                scope
            }
            ItemKind::Types { .. } | ItemKind::ModuleType(..) | ItemKind::Declined(_) => scope,
        }
    }

    fn extension(&self, constructor: &ExtensionDecl, scope: Uses) -> Uses {
        match *constructor {
            ExtensionDecl::Rebind(_, original) if original.module.is_some() => {
                scope + self.path(original)
            }
            _ => scope,
        }
    }
}
