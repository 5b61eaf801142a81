//! The path by which a type or a module is known at some point of a signature.

use rustc_hash::FxHashMap;

use crate::infer::environment::Environment;
use crate::infer::environment::scope::{Member, ModuleId, Namespace, Scope};
use crate::syntax::Symbol;

pub(super) struct Paths<'a> {
    env: &'a Environment,
    /// What has been specified so far.
    pub visible: Scope,
    /// The types that `include` has given a name of their own.
    pub included: Vec<Member>,
    /// The modules that are being printed, whose members need no qualifier.
    enclosing: Vec<ModuleId>,
    /// The names that mean more than one thing in the present item: `t/1` is the one that is
    /// visible, and `t/2`, … are those that it hides.
    pub namesakes: FxHashMap<(Namespace, Symbol), Vec<Member>>,
}

impl<'a> Paths<'a> {
    pub fn new(env: &'a Environment, visible: Scope, file: Option<ModuleId>) -> Self {
        Self {
            env,
            visible,
            included: Vec::new(),
            enclosing: Vec::from_iter(file),
            namesakes: FxHashMap::default(),
        }
    }

    pub fn enter(&mut self, module: ModuleId) {
        self.enclosing.push(module);
    }

    pub fn leave(&mut self) {
        self.enclosing.pop();
    }

    /// The path of a member of `home`.
    pub fn of(&mut self, mut home: ModuleId, mut name: Symbol, mut member: Member) -> String {
        let (env, mut rest) = (self.env, Vec::new());
        if self.included.contains(&member)
            && self.visible.get(Namespace::Type, name).next() == Some(member)
        {
            return env.names[name].into();
        }
        while let (Some(outer), false) = (env.module(home).name, self.enclosing.contains(&home)) {
            rest.push(&env.names[name]);
            (name, member) = (outer, Member::Module(home));
            let Some(parent) = env.module(home).parent else { break };
            home = parent;
        }
        let (key, text) = ((member.namespace(), name), &env.names[name]);
        let visible = self.visible.get(key.0, name).next().filter(|&visible| visible != member);
        let first = match (visible, self.namesakes.get_mut(&key)) {
            (None, None) => text.into(),
            (Some(_), _) if home == ModuleId::STDLIB && rest.is_empty() => format!("Stdlib.{text}"),
            (Some(_), _) if home == ModuleId::STDLIB => text.into(),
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
        };
        rest.into_iter().rfold(first, |path, name| path + "." + name)
    }
}
