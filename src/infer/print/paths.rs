//! The path by which a type, a module or a module type is known at some point of a signature.

use rustc_hash::FxHashMap;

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
    /// The names that mean more than one thing in the present item: `t/1` is the one that is
    /// visible, and `t/2`, … are those that it hides.
    pub namesakes: FxHashMap<(Namespace, Symbol), Vec<Member>>,
    /// For each module's name in the present item, whether it first meant the visible one.
    modules: FxHashMap<Symbol, bool>,
}

impl<'a> Paths<'a> {
    pub fn new(env: &'a Environment, visible: Scope, file: Option<ModuleId>) -> Self {
        let (namesakes, modules) = Default::default();
        Self { env, visible, enclosing: Vec::from_iter(file), namesakes, modules }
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
        match (self.hiding(name, member), member) {
            (Some(visible), Member::Module(_)) if home == ModuleId::STDLIB => {
                // As in OCaml, a hidden module of the library is told apart only beside its namesake.
                self.note(name, visible, false);
                let is_ambiguous = self.namesakes.contains_key(&(Namespace::Module, name));
                if is_ambiguous { format!("Stdlib.{text}") } else { text.into() }
            }
            (Some(_), _) if home == ModuleId::STDLIB => format!("{}.{text}", self.module(home)),
            _ => self.numbered(name, member),
        }
    }

    pub fn module(&mut self, id: ModuleId) -> String {
        let module = self.env.module(id);
        let name = if id == ModuleId::STDLIB { Some(Symbol::STDLIB) } else { module.name };
        match (module.applied, module.parent, name) {
            (Some((functor, argument)), ..) => {
                deep(|| format!("{}({})", self.module(functor), self.argument(argument)))
            }
            (_, Some(parent), Some(name)) => deep(|| self.of(parent, name, Member::Module(id))),
            (_, None, Some(name)) => self.numbered(name, Member::Module(id)),
            (_, _, None) => "_".into(),
        }
    }

    /// An argument keeps the alias that it was written with.
    fn argument(&mut self, id: ModuleId) -> String {
        let mut spellings = self.enclosing.iter().flat_map(|&it| &self.env.module(it).spellings);
        let means = |name: &&Symbol| {
            self.visible.get(Namespace::Module, **name).next() == Some(Member::Alias(id))
        };
        match spellings.rfind(means) {
            Some(&name) => self.env.names[name].into(),
            None => self.module(id),
        }
    }

    /// What the members of a module are qualified by here, if anything.
    fn qualifier(&mut self, home: ModuleId) -> Option<String> {
        let env = self.env;
        let is_named =
            |&id: &ModuleId| env.module(id).name.is_some() || env.module(id).applied.is_some();
        let named =
            env.ancestors(home).take_while(|id| !self.enclosing.contains(id)).find(is_named)?;
        Some(self.module(named))
    }

    /// What a name means here, if that is something else.
    fn hiding(&self, name: Symbol, member: Member) -> Option<Member> {
        let visible = self.visible.get(member.namespace(), name).next()?;
        Some(visible.as_module().map_or(visible, Member::Module))
            .filter(|&visible| visible != member)
    }

    /// Starts on another item.
    pub fn forget(&mut self) {
        self.namesakes.clear();
        self.modules.clear();
    }

    /// Records that a name is used for the module that is visible, or for the library's.
    fn note(&mut self, name: Symbol, visible: Member, is_visible: bool) {
        if *self.modules.entry(name).or_insert(is_visible) != is_visible {
            self.namesakes.entry((Namespace::Module, name)).or_insert(vec![visible]);
        }
    }

    fn numbered(&mut self, name: Symbol, member: Member) -> String {
        if let (Member::Module(_), None) = (member, self.hiding(name, member)) {
            self.note(name, member, true);
        }
        let (key, text) = ((member.namespace(), name), &self.env.names[name]);
        match (self.hiding(name, member), self.namesakes.get_mut(&key)) {
            (None, None) => text.into(),
            (Some(visible), None) => {
                self.namesakes.insert(key, vec![visible, member]);
                format!("{text}/2")
            }
            (_, Some(known)) => {
                if !known.contains(&member) {
                    known.push(member);
                }
                format!("{text}/{}", 1 + known.iter().take_while(|&&it| it != member).count())
            }
        }
    }
}
