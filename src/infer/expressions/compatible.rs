//! Whether two types could be equal in some module that links with this one.
//!
//! It decides which GADT cases are possible. It leaves the graph as it is: variables and abstract
//! types get their meanings in a [`Trial`], which can be undone.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::environment::scope::ModuleId;
use crate::infer::reader::Reader;
use crate::infer::types::declarations::{Contents, DeclId, Definition, Field};
use crate::infer::types::{Head, Kind, Presence, Shape, Ty};
use crate::stack::deep;

/// A type of the graph, or with a frame other than 0, a copy of one with variables of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Copied {
    pub ty: Ty,
    frame: u32,
}

impl Copied {
    /// Another type of the same copy.
    pub fn at(self, ty: Ty) -> Self {
        Self { ty, ..self }
    }
}

impl From<Ty> for Copied {
    fn from(ty: Ty) -> Self {
        Self { ty, frame: 0 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown {
    Variable(Copied),
    Abstract(DeclId),
}

/// Some equalities that are supposed.
pub(super) struct Trial<'r, 'a> {
    reader: &'r Reader<'a>,
    meanings: FxHashMap<Unknown, Copied>,
    /// The keys of `meanings`, oldest first.
    trail: Vec<Unknown>,
    frames: u32,
    /// The pairs that the present comparison has met.
    seen: FxHashSet<(Copied, Copied)>,
    pub work: usize,
}

impl Reader<'_> {
    /// Whether a type is known by a name of its own here, and so is no other type in disguise.
    fn is_own(&self, id: DeclId) -> bool {
        let home = self.env.declarations[id].home;
        !self.env.types.is_local(id)
            && (home == ModuleId::PREDEFINED || self.env.ancestors(self.home).any(|it| it == home))
    }

    /// Whether a pattern may learn an equation for a type.
    pub(super) fn is_instantiable(&self, id: DeclId) -> bool {
        let decl = &self.env.declarations[id];
        decl.is_abstract() && !decl.private && decl.parameters.is_empty() && !self.is_own(id)
    }

    /// Whether equal types with this head have equal n-th parts.
    pub(super) fn is_injective(&self, head: Head, n: usize) -> bool {
        let Head::Declared(id) = head else { return true };
        let decl = &self.env.declarations[id];
        !decl.is_abstract() || decl.parameters[n].variance.injective || self.is_own(id)
    }

    pub(super) fn may_be_equal(&self, a: Ty, b: Ty) -> bool {
        Trial::new(self).suppose(a.into(), b.into())
    }
}

impl<'r, 'a> Trial<'r, 'a> {
    pub fn new(reader: &'r Reader<'a>) -> Self {
        let (meanings, trail, seen) = Default::default();
        Self { reader, meanings, trail, frames: 0, seen, work: 0 }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was supposed since a mark.
    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|unknown| _ = self.meanings.remove(&unknown));
    }

    /// A new copy of the result of a constructor or a record, if that may be this type.
    pub fn instance(&mut self, contents: Contents, ty: Copied) -> Option<Copied> {
        let result = self.copy(contents.result);
        self.suppose(result, ty).then_some(result)
    }

    fn copy(&mut self, ty: Ty) -> Copied {
        self.frames += 1;
        Copied { ty, frame: self.frames }
    }

    /// Supposes two types equal, unless they cannot be.
    pub fn suppose(&mut self, a: Copied, b: Copied) -> bool {
        self.seen.clear();
        self.compare(a, b)
    }

    /// What a type is known to be.
    pub fn resolve(&self, mut it: Copied) -> Copied {
        let types = &self.reader.env.types;
        loop {
            it.ty = types.expand(types.unfold(it.ty));
            match self.unknown(it).and_then(|unknown| self.meanings.get(&unknown)) {
                Some(&meaning) => it = meaning,
                None => return it,
            }
        }
    }

    fn unknown(&self, it: Copied) -> Option<Unknown> {
        match self.reader.env.types.shape(it.ty) {
            Shape::Var(_) => Some(Unknown::Variable(it)),
            Shape::Compound(Head::Declared(id), parts) if parts.is_empty() => {
                self.reader.is_instantiable(id).then_some(Unknown::Abstract(id))
            }
            _ => None,
        }
    }

    fn compare(&mut self, a: Copied, b: Copied) -> bool {
        let (types, a, b) = (&self.reader.env.types, self.resolve(a), self.resolve(b));
        self.work += 4;
        let (unknown, meaning) = match (self.unknown(a), self.unknown(b)) {
            (Some(x), Some(y)) if x == y => return true,
            (Some(x @ Unknown::Variable(_)), _) | (Some(x), None) => (x, b),
            (_, Some(y)) => (y, a),
            (None, None) => {
                return a == b || !self.seen.insert((a, b)) || deep(|| self.compare_heads(a, b));
            }
        };
        if !matches!(types.shape(meaning.ty), Shape::Universal(..)) {
            self.meanings.insert(unknown, meaning);
            self.trail.push(unknown);
        }
        true
    }

    fn compare_heads(&mut self, a: Copied, b: Copied) -> bool {
        let (reader, types) = (self.reader, &self.reader.env.types);
        match (types.shape(a.ty), types.shape(b.ty)) {
            (Shape::Compound(f, xs), Shape::Compound(g, ys)) if f.is_like(g) => {
                let mut pairs = types[xs].iter().zip(&types[ys]).enumerate();
                xs.len() == ys.len()
                    && pairs.all(|(n, (&x, &y))| {
                        !reader.is_injective(f, n) || self.compare(a.at(x), b.at(y))
                    })
            }
            (Shape::Kinded(x), Shape::Kinded(y)) => {
                self.compare_kinds((a, &types[x]), (b, &types[y]))
            }
            (Shape::Universal(m, _), Shape::Universal(n, _)) => m == n,
            _ => {
                // Nothing is learnt from a type that might be the other under another name.
                let mark = self.mark();
                let possible = self.may_coincide(a, b);
                self.undo(mark);
                possible
            }
        }
    }

    fn compare_kinds(&mut self, (a, x): (Copied, &Kind), (b, y): (Copied, &Kind)) -> bool {
        let lacks = |x: &Kind, y: &Kind| {
            x.closed
                && y.allowed()
                    .any(|it| it.presence == Presence::Required && x.get(it.label).is_none())
        };
        let shared = x.allowed().filter_map(|x| Some((x, y.get(x.label)?)));
        let mut coherent = shared.filter(|(x, y)| x.presence.max(y.presence) == Presence::Required);
        x.sort == y.sort
            && !lacks(x, y)
            && !lacks(y, x)
            && coherent.all(|(x, y)| self.compare(a.at(x.ty), b.at(y.ty)))
    }

    /// Whether two types with different heads may be one.
    fn may_coincide(&mut self, a: Copied, b: Copied) -> bool {
        let (reader, env) = (self.reader, &*self.reader.env);
        for (private, other) in [(a, b), (b, a)] {
            if let Some(representation) = self.representation(private) {
                return self.compare(representation, other);
            }
        }
        let is_opaque = |id: DeclId| env.declarations[id].is_abstract() && !reader.is_own(id);
        match (env.types.as_declared(a.ty), env.types.as_declared(b.ty)) {
            (Some(x), Some(y)) if x.min(y) == DeclId::STRING && x.max(y) == DeclId::BYTES => true,
            (Some(x), Some(y)) if reader.is_own(x) && reader.is_own(y) => false,
            (Some(x), Some(y)) if is_opaque(x) || is_opaque(y) => true,
            (Some(x), Some(y)) => {
                let (xs, ys) = (env.types.arguments(a.ty), env.types.arguments(b.ty));
                self.all((a, xs), (b, ys)) && self.have_one_definition(x, y)
            }
            (Some(id), None) | (None, Some(id)) => is_opaque(id),
            (None, None) => false,
        }
    }

    /// What a private abbreviation stands for.
    fn representation(&mut self, it: Copied) -> Option<Copied> {
        let env = &*self.reader.env;
        let decl = &env.declarations[env.types.as_declared(it.ty)?];
        let manifest = decl.manifest.filter(|_| decl.is_private_abbreviation())?;
        let copy = self.copy(env.types[manifest.types][0]);
        for (&parameter, &argument) in
            env.types[manifest.quantifiers].iter().zip(env.types.arguments(it.ty))
        {
            self.compare(copy.at(parameter), it.at(argument));
        }
        Some(copy)
    }

    fn all(&mut self, (a, xs): (Copied, &[Ty]), (b, ys): (Copied, &[Ty])) -> bool {
        xs.len() == ys.len() && xs.iter().zip(ys).all(|(&x, &y)| self.compare(a.at(x), b.at(y)))
    }

    fn have_one_definition(&mut self, x: DeclId, y: DeclId) -> bool {
        let env = &*self.reader.env;
        // Each declaration is compared as it stands, so that a recursive one comes back to its pair.
        let mut alike = |x: Contents, y: Contents| {
            let (a, b, mark) = (Copied::from(x.result), Copied::from(y.result), self.mark());
            let possible = x.indexed == y.indexed
                && (!x.indexed || self.compare(a, b))
                && self.all((a, &env.types[x.types]), (b, &env.types[y.types]));
            self.undo(mark);
            possible
        };
        match (&env.declarations[x].definition, &env.declarations[y].definition) {
            (Definition::Extensible, Definition::Extensible) => true,
            (Definition::Record(xs, x), Definition::Record(ys, y)) => {
                let form = |it: &Field| (it.name, it.mutable);
                xs.iter().map(form).eq(ys.iter().map(form)) && alike(*x, *y)
            }
            (Definition::Variant(xs), Definition::Variant(ys)) => {
                xs.len() == ys.len()
                    && xs
                        .iter()
                        .zip(ys)
                        .all(|(x, y)| x.name == y.name && alike(x.contents, y.contents))
            }
            (x, y) => {
                !matches!(x, Definition::Abstract)
                    && std::mem::discriminant(x) == std::mem::discriminant(y)
            }
        }
    }
}
