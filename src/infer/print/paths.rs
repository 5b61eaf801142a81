//! The path by which a type, a module or a module type is known at some point of a signature.

use super::namesakes::Namesakes;
use crate::infer::environment::Environment;
use crate::infer::environment::scope::{Member, ModuleId, Namespace, Scope};
use crate::stack::deep;
use crate::syntax::Symbol;

pub(super) struct Paths<'a> {
    env: &'a Environment,
    /// What has been specified so far.
    pub visible: Scope,
    /// The modules that are being printed, whose members need no qualifier.
    enclosing: Vec<ModuleId>,
    pub namesakes: Namesakes,
    /// The names of the recursive group that is being printed, which OCaml does not look up.
    pub protected: Vec<Symbol>,
}

impl<'a> Paths<'a> {
    pub fn new(env: &'a Environment, visible: Scope, file: Option<ModuleId>) -> Self {
        Self {
            env,
            visible,
            enclosing: Vec::from_iter(file),
            namesakes: Namesakes::default(),
            protected: Vec::new(),
        }
    }

    pub fn enter(&mut self, module: ModuleId) {
        self.enclosing.push(module);
    }

    pub fn leave(&mut self) {
        self.enclosing.pop();
    }

    /// The path of a member of `home`.
    pub fn of(&mut self, home: ModuleId, name: Symbol, member: Member) -> String {
        let text = &self.env.names[name];
        if let Some(outer) = self.qualifier(home) {
            return format!("{outer}.{text}");
        }
        if home != ModuleId::STDLIB {
            return self.numbered(name, member);
        }
        let is_hidden = member.as_type().is_some()
            && self.visible(member.namespace(), name).is_some_and(|it| it != member);
        if is_hidden || self.namesakes.note(member.namespace(), name, None).is_some() {
            return format!("{}.{text}", self.module(home));
        }
        text.into()
    }

    pub fn module(&mut self, id: ModuleId) -> String {
        let module = self.env.module(id);
        let name = if id == ModuleId::STDLIB { Some(Symbol::STDLIB) } else { module.name };
        match (module.applied, module.parent, name) {
            (Some((functor, argument)), ..) => {
                deep(|| format!("{}({})", self.module(functor), self.module(argument)))
            }
            (_, Some(parent), Some(name)) => deep(|| self.of(parent, name, Member::Module(id))),
            (_, None, Some(name)) => self.numbered(name, Member::Module(id)),
            (_, _, None) => "_".into(),
        }
    }

    /// What the members of a module are qualified by here, if anything.
    fn qualifier(&mut self, home: ModuleId) -> Option<String> {
        let env = self.env;
        let mut outer = env.ancestors(home).take_while(|id| !self.enclosing.contains(id));
        let named = outer.find(|&id| env.module(id).has_path())?;
        Some(self.module(named))
    }

    fn visible(&self, namespace: Namespace, name: Symbol) -> Option<Member> {
        let visible =
            self.visible.get(namespace, name).next().filter(|_| !self.protected.contains(&name))?;
        Some(visible.as_module().map_or(visible, Member::Module))
    }

    fn numbered(&mut self, name: Symbol, member: Member) -> String {
        let (namespace, text) = (member.namespace(), &self.env.names[name]);
        if let Some(visible) = self.visible(namespace, name) {
            self.namesakes.note(namespace, name, Some(visible));
        }
        let number = self.namesakes.note(namespace, name, Some(member));
        number.map_or(text.into(), |number| format!("{text}/{number}"))
    }
}
