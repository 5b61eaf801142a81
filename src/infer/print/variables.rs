//! The names of type variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::environment::Environment;
use crate::infer::types::{Shape, Ty};

#[derive(Default)]
pub(super) struct Variables {
    /// Without their quote.
    names: FxHashMap<Ty, String>,
    taken: FxHashSet<String>,
    /// The names that annotations gave, which no other variable may get.
    reserved: FxHashSet<String>,
    /// How many of `a`, `b`, …, `a1`, … have been tried.
    tried: usize,
    /// The number of each weak variable that has no name, if weak variables are marked.
    weak: Option<FxHashMap<Ty, usize>>,
}

impl Variables {
    pub fn marking_weak() -> Self {
        Self { weak: Some(FxHashMap::default()), ..Self::default() }
    }

    /// Forgets all but the weak variables.
    pub fn reset(&mut self) {
        *self = Self { weak: self.weak.take(), ..Self::default() };
    }

    pub fn reserve(&mut self, name: &str) {
        if !self.reserved.contains(name) {
            self.reserved.insert(name.into());
        }
    }

    pub fn is_weak(&self, env: &Environment, ty: Ty) -> bool {
        self.weak.is_some() && env.types.is_variable(ty) && !env.types.rank(ty).is_generic()
    }

    /// The name of a variable, or of a node that has an alias, with its quote.
    pub fn name(&mut self, env: &Environment, ty: Ty) -> String {
        let ty = env.types.resolve(ty);
        let (written, is_plain) = match env.types.shape(ty) {
            Shape::Var(name) => (name, true),
            Shape::Kinded(kind) => {
                (env.types[kind].alias.filter(|_| env.types.is_variable(ty)), false)
            }
            _ => (None, false),
        };
        let is_weak = is_plain && self.is_weak(env, ty);
        if let (Some(weak), true, None) = (&mut self.weak, is_weak, written) {
            let next = weak.len() + 1;
            return format!("'_weak{}", weak.entry(ty).or_insert(next));
        }
        if !self.names.contains_key(&ty) {
            let name = self.take(written.map(|name| &env.names[name]));
            self.names.insert(ty, name);
        }
        quote(is_weak, &self.names[&ty])
    }

    /// Gives a variable this name or the next, whatever it was written with.
    pub fn call(&mut self, ty: Ty, name: Option<&str>) -> String {
        let name = self.take(name);
        let quoted = quote(false, &name);
        self.names.insert(ty, name);
        quoted
    }

    /// Gives a type the name that a variable has.
    pub fn share(&mut self, variable: Ty, ty: Ty) {
        self.names.insert(ty, self.names[&variable].clone());
    }

    /// Starts a scope in which no name is in use, though the next letter stays what it is.
    pub fn set_aside(&mut self) -> Self {
        let (names, taken) = (std::mem::take(&mut self.names), std::mem::take(&mut self.taken));
        Self { names, taken, ..Self::default() }
    }

    pub fn take_back(&mut self, outer: Self) {
        (self.names, self.taken) = (outer.names, outer.taken);
    }

    /// A name that is not in use: the one that is wanted, perhaps with a number, or the next.
    pub fn take(&mut self, wanted: Option<&str>) -> String {
        let mut number = 0;
        loop {
            let name = match wanted {
                Some(wanted) if number == 0 => wanted.into(),
                Some(wanted) => format!("{wanted}{}", number - 1),
                None => self.next_letter(),
            };
            if (wanted.is_some() || !self.reserved.contains(&name))
                && self.taken.insert(name.clone())
            {
                return name;
            }
            number += 1;
        }
    }

    pub fn release(&mut self, name: &str) {
        self.taken.remove(name);
    }

    fn next_letter(&mut self) -> String {
        let (round, letter) = (self.tried / 26, char::from(b'a' + (self.tried % 26) as u8));
        self.tried += 1;
        if round == 0 { letter.into() } else { format!("{letter}{round}") }
    }
}

/// `'name`. A space keeps `' a'` from being read as a character.
pub(super) fn quote(is_weak: bool, name: &str) -> String {
    let mark = if is_weak {
        "_"
    } else if name.as_bytes().get(1) == Some(&b'\'') {
        " "
    } else {
        ""
    };
    ["'", mark, name].concat()
}
