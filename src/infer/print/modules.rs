//! Signatures item by item, and module types.

use std::mem::discriminant;

use super::Printer;
use super::layout::Breaks::{All, Structural};
use super::types::Precedence;
use crate::infer::environment::abstraction::Package;
use crate::infer::environment::modules::{
    Definition, Functor, ModuleTypeId, Recursion, Shape, Specification,
};
use crate::infer::environment::scope::{Member, ModuleId};
use crate::infer::types::Ty;
use crate::infer::types::declarations::DeclId;
use crate::stack::deep;
use crate::syntax::Symbol;

/// One line of a signature, or one module.
#[derive(Clone, Copy)]
enum Line<'a> {
    Other(&'a Specification),
    Exceptions(&'a [(Symbol, u32)]),
    /// A type, after its keyword.
    Type(&'static str, DeclId),
}

impl Printer<'_> {
    pub(super) fn file(&mut self, module: ModuleId, out: &mut String) {
        self.groups(module, |this, lines| {
            let start = this.layout.mark();
            let print = |this: &mut Self| {
                for &line in lines {
                    this.line(line);
                    this.layout.end_line();
                }
            };
            print(this);
            if this.paths.namesakes.start_again() {
                this.layout.truncate(start);
                print(this);
            }
            this.paths.namesakes = Default::default();
            this.layout.flush(out, false);
        });
    }

    fn groups(&mut self, module: ModuleId, mut print: impl FnMut(&mut Self, &[Line<'_>])) {
        let (env, items) = (self.env, &self.env.module(module).signature[..]);
        let continues = |item: &Specification| match *item {
            Specification::Exception(_, n) => env.declarations.exceptions[n as usize].continues(),
            Specification::Module(_, id) => env.module(id).recursion == Recursion::Next,
            _ => false,
        };
        for group in items.chunk_by(|a, b| continues(b) && discriminant(a) == discriminant(b)) {
            let outer = self.paths.protected.len();
            let name = |item: &Specification| match *item {
                Specification::Module(name, id) if env.module(id).recursion != Recursion::None => {
                    Some(name)
                }
                _ => None,
            };
            self.paths.protected.extend(group.iter().filter_map(name));
            match group[0] {
                Specification::Types { recursive, ref decls } => {
                    let names =
                        decls.iter().filter(|_| recursive).map(|&id| env.declarations[id].name);
                    self.paths.protected.extend(names);
                    let first = if recursive { "type" } else { "type nonrec" };
                    let keywords = [first].into_iter().chain(std::iter::repeat("and"));
                    let lines = keywords.zip(decls).map(|(keyword, &id)| Line::Type(keyword, id));
                    print(self, &Vec::from_iter(lines));
                }
                Specification::Exception(..) => {
                    let constructor = |item: &Specification| match *item {
                        Specification::Exception(name, n) => Some((name, n)),
                        _ => None,
                    };
                    let constructors = Vec::from_iter(group.iter().filter_map(constructor));
                    print(self, &[Line::Exceptions(&constructors)]);
                }
                _ => print(self, &Vec::from_iter(group.iter().map(Line::Other))),
            }
            self.paths.protected.truncate(outer);
            self.declare(group);
        }
    }

    fn declare(&mut self, items: &[Specification]) {
        for item in items {
            item.members(&self.env.declarations, |name, member| match member {
                Member::Value(_) | Member::Constructor(_) | Member::Field(_) => {}
                _ => self.paths.visible.bind(name, member),
            });
        }
    }

    fn line(&mut self, line: Line<'_>) {
        let env = self.env;
        self.layout.open(Structural, 2);
        match line {
            Line::Type(keyword, id) => self.declaration(keyword, id),
            Line::Exceptions(group) => self.exceptions(group),
            Line::Other(&Specification::Value(name, id)) => self.value(name, id),
            Line::Other(&Specification::Alias(name, id)) => {
                let path = self.paths.module(env.module(id).alias_of.unwrap_or(id));
                self.layout.text("module ").text(&env.names[name]).text(" =").space().text(&path);
            }
            Line::Other(&Specification::Module(name, id)) => {
                let keyword = match env.module(id).recursion {
                    Recursion::None => "module ",
                    Recursion::First => "module rec ",
                    Recursion::Next => "and ",
                };
                self.layout.text(keyword).text(&env.names[name]).text(" :").space();
                self.module(id);
            }
            Line::Other(&Specification::ModuleType(name, id)) => {
                self.layout.text("module type ").text(&env.names[name]);
                if let Definition::Is(signature) = env.module_type(id).definition {
                    self.layout.text(" =").space();
                    self.module(signature);
                }
            }
            Line::Other(_) => {}
        }
        self.layout.close();
    }

    fn module_type_path(&mut self, id: ModuleTypeId) -> String {
        let module_type = self.env.module_type(id);
        self.paths.of(module_type.home, module_type.name, Member::ModuleType(id))
    }

    /// The type of a module.
    fn module(&mut self, id: ModuleId) {
        let id = self.env.abstraction.folded.get(&id).copied().unwrap_or(id);
        let (module, before) = (self.env.module(id), self.paths.visible.len());
        self.paths.enter(id);
        deep(|| match (module.written, module.shape) {
            (Some(name), _) | (_, Shape::Abstract(name, _)) => {
                self.paths.leave();
                let path = self.module_type_path(name);
                self.paths.enter(id);
                self.layout.text(&path);
            }
            (_, Shape::Functor(functor)) => self.functor(functor),
            _ => {
                self.layout.open(All, 2).text("sig");
                self.groups(id, |this, lines| {
                    let outer = this.paths.namesakes.meanings.clone();
                    for &line in lines {
                        this.layout.space();
                        this.line(line);
                    }
                    this.paths.namesakes.meanings = outer;
                });
                self.layout.space_at(-2).text("end").close();
            }
        });
        self.paths.leave();
        self.paths.visible.truncate(before);
    }

    /// The functor that a module is, unless it is printed by a name.
    fn unnamed_functor(&self, id: ModuleId) -> Option<Functor> {
        match self.env.module(id) {
            module if module.written.is_some() => None,
            module => {
                if let Shape::Functor(functor) = module.shape {
                    Some(functor)
                } else {
                    None
                }
            }
        }
    }

    /// `functor (X : S) (Y : T) -> R`, or `S -> R` for a parameter that has no name.
    fn functor(&mut self, mut functor: Functor) {
        let env = self.env;
        let is_anonymous =
            |it: &Functor| it.parameter.filter(|&parameter| env.module(parameter).name.is_none());
        self.layout.open(Structural, 2);
        if let Some(parameter) = is_anonymous(&functor) {
            let nested = self.unnamed_functor(parameter).is_some();
            self.layout.text(if nested { "(" } else { "" });
            self.module(parameter);
            self.layout.text(if nested { ")" } else { "" });
        } else {
            self.layout.open(Structural, 2).text("functor");
            loop {
                self.layout.space().text("(");
                if let Some((parameter, name)) =
                    functor.parameter.and_then(|it| Some((it, env.module(it).name?)))
                {
                    self.layout.text(&env.names[name]).text(" : ");
                    self.module(parameter);
                    self.paths.visible.bind(name, Member::Module(parameter));
                }
                self.layout.text(")");
                let Some(next) =
                    self.unnamed_functor(functor.result).filter(|it| is_anonymous(it).is_none())
                else {
                    break;
                };
                functor = next;
            }
            self.layout.close();
        }
        self.layout.space().text("->").space();
        self.module(functor.result);
        self.layout.close();
    }

    /// `(module S with type t = a and type u = b)`
    pub(super) fn package(&mut self, package: &Package, arguments: &[Ty]) {
        let path = self.module_type_path(package.module_type);
        self.layout.open(Structural, 1).text("(module ").text(&path);
        for (n, (&name, &ty)) in package.shared.iter().zip(arguments).enumerate() {
            self.layout.text(if n == 0 { " with type " } else { " and type " });
            self.layout.text(&self.env.names[name]).text(" = ");
            self.ty_at(Precedence::Alias, ty);
        }
        self.layout.text(")").close();
    }
}
