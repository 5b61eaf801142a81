//! How the values of a type are laid out. It has no bearing on types, but OCaml refuses a
//! declaration whose attributes it cannot honour, and compares them in signatures.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declarer, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{Contents, Decl, DeclId, Definition};
use crate::infer::types::layout::{Immediacy, Layout, Separability};
use crate::infer::types::{Head, Shape, Ty};
use crate::syntax::ast::{self, Arguments, Attribute, FieldDecl, TypeDecl};

/// The most constructors with arguments: a block has no more tags than that.
const MOST_TAGS: usize = 246;

/// The most unboxed or private types that are looked through, since they may form a cycle.
const FUEL: u32 = 100;

/// What the attributes of a declaration ask for, if its form allows that.
pub(super) fn requested(written: &TypeDecl) -> Result<Layout> {
    let has = |attribute| written.attributes.contains(&attribute);
    let refuse = |message: &str| Err(Diagnostic::type_error(written.span, message));
    let field = |fields: &[FieldDecl]| match fields {
        [only] => only.mutable.then_some("its field is mutable"),
        _ => Some("it has more than one field"),
    };
    let obstacle = match &written.definition {
        ast::Definition::Abstract => Some("it is abstract"),
        ast::Definition::Extensible => Some("it is extensible"),
        ast::Definition::Record(fields) => field(fields),
        ast::Definition::Variant(all) => {
            let is_constant =
                |it: &Arguments| matches!(it, Arguments::Tuple(none) if none.is_empty());
            if all.iter().filter(|it| !is_constant(&it.arguments)).count() > MOST_TAGS {
                return refuse(&format!("more than {MOST_TAGS} constructors have arguments"));
            }
            match all.first().map(|it| &it.arguments).filter(|_| all.len() == 1) {
                Some(Arguments::Record(fields)) => field(fields),
                Some(Arguments::Tuple(arguments)) if arguments.len() == 1 => None,
                _ => Some("it does not have just one constructor, of one argument"),
            }
        }
    };
    let marked = match (has(Attribute::Immediate), has(Attribute::Immediate64)) {
        (true, _) => Immediacy::Always,
        (false, true) => Immediacy::On64Bits,
        (false, false) => Immediacy::Unknown,
    };
    match (has(Attribute::Unboxed), obstacle) {
        (true, _) if has(Attribute::Boxed) => refuse("a type cannot be both boxed and unboxed"),
        (true, Some(why)) => refuse(&format!("this type cannot be unboxed, because {why}")),
        (unboxed, _) => Ok(Layout { unboxed, marked, ..Layout::default() }),
    }
}

impl Declarer<'_, '_> {
    /// Finds the layouts of a group, and holds them to their attributes.
    pub(super) fn find_layouts(&mut self, group: &[DeclId]) -> Result {
        for &id in group {
            if let Definition::Record(_, contents) = self.env.declarations[id].definition {
                let is_float = |&ty: &Ty| {
                    let head = self.stored(ty, &self.present, FUEL);
                    head.is_some_and(|it| self.env.types.as_declared(it) == Some(DeclId::FLOAT))
                };
                let floats = self.env.types[contents.types].iter().all(is_float);
                let layout = &mut self.env.declarations[id].layout;
                layout.floats = floats && !layout.unboxed;
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in group {
                self.within_limits(self.env.declarations[id].span)?;
                let immediacy = self.immediacy(id);
                let layout = &mut self.env.declarations[id].layout;
                changed |= immediacy > layout.immediacy;
                layout.immediacy = layout.immediacy.max(immediacy);
                let modes = self.separability(id)?;
                for (it, mode) in self.env.declarations[id].parameters.iter_mut().zip(modes) {
                    changed |= mode > it.separability;
                    it.separability = it.separability.max(mode);
                }
            }
        }
        let mut decls = group.iter().map(|&id| &self.env.declarations[id]);
        match decls.find(|decl| decl.layout.immediacy < decl.layout.marked) {
            Some(decl) => {
                let message = "this type is marked as immediate, but its values may be pointers";
                Err(Diagnostic::type_error(decl.span, message))
            }
            None => Ok(()),
        }
    }

    /// What an unboxed type holds, and with it the one type that stands for its values.
    fn unboxed(&self, decl: &Decl) -> Option<(Contents, Ty)> {
        let contents = match &decl.definition {
            _ if !decl.layout.unboxed => return None,
            Definition::Record(_, contents) => *contents,
            _ => decl.constructors().first()?.contents,
        };
        let record = self.env.inline_record(contents).map(|it| self.env.declarations.record(it));
        Some((contents, self.env.types[record.unwrap_or(contents).types][0]))
    }

    /// A type whose head tells how the values of this one are stored. It looks through the
    /// private and unboxed types, but for those of a sorted list.
    pub(super) fn stored(&self, ty: Ty, opaque: &[DeclId], fuel: u32) -> Option<Ty> {
        let types = &self.env.types;
        let id = match types.shape(ty) {
            Shape::Compound(Head::Poly(_), body) => {
                return self.stored(types[body][0], opaque, fuel);
            }
            Shape::Compound(Head::Named(id), _) if opaque.binary_search(&id).is_ok() => {
                return None;
            }
            _ => match types.as_declared(ty) {
                Some(id) if opaque.binary_search(&id).is_err() => id,
                _ => return Some(types.expand(ty)),
            },
        };
        let decl = &self.env.declarations[id];
        let inner = match decl.manifest {
            Some(manifest) if decl.is_private_abbreviation() => types[manifest.types][0],
            _ => match self.unboxed(decl) {
                Some((_, inner)) if decl.layout.immediacy == Immediacy::Unknown => inner,
                _ => return Some(types.expand(ty)),
            },
        };
        let head = self.stored(inner, opaque, fuel.checked_sub(1)?)?;
        match decl.parameters.iter().position(|it| types.resolve(it.variable) == head) {
            Some(n) => self.stored(*types.arguments(ty).get(n)?, opaque, fuel - 1),
            None => Some(head),
        }
    }

    /// The same, through all of them.
    pub(super) fn finally_stored(&self, ty: Ty) -> Option<Ty> {
        self.stored(ty, &[], FUEL)
    }

    fn immediacy(&self, id: DeclId) -> Immediacy {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        let always = |holds| if holds { Immediacy::Always } else { Immediacy::Unknown };
        let of_type = |ty| match types.shape(ty) {
            Shape::Compound(Head::Declared(id) | Head::Named(id), _) => {
                self.env.declarations[id].layout.immediacy
            }
            Shape::Kinded(kind) => {
                let (kind, constant) = (&types[kind], |ty| types.is_nothing(ty));
                let is_variant = kind.sort == tycert_schema::Sort::Variant;
                always(is_variant && kind.closed && kind.allowed().all(|it| constant(it.ty)))
            }
            _ => Immediacy::Unknown,
        };
        match (self.unboxed(decl), &decl.definition, decl.manifest) {
            _ if id == DeclId::INT || id == DeclId::CHAR => Immediacy::Always,
            (Some((_, inner)), ..) => {
                self.finally_stored(inner).map_or(Immediacy::Unknown, of_type)
            }
            (_, Definition::Variant(all), _) => {
                always(!all.is_empty() && all.iter().all(|it| it.contents.types.is_empty()))
            }
            (_, Definition::Abstract, Some(manifest)) => of_type(types[manifest.types][0]),
            (_, Definition::Abstract, None) => decl.layout.marked,
            _ => Immediacy::Unknown,
        }
    }

    /// What a type needs of each argument if its values are to be all floats or none. An array
    /// looks at its first element only, so every type must be so.
    fn separability(&self, id: DeclId) -> Result<Vec<Separability>> {
        let (types, decl) = (&self.env.types, &self.env.declarations[id]);
        let all = |mode| Ok(vec![mode; decl.parameters.len()]);
        let (contents, inner) = match (self.unboxed(decl), decl.manifest) {
            (Some(unboxed), _) => unboxed,
            _ if !decl.is_abstract() || decl.parameters.is_empty() => {
                return all(Separability::Any);
            }
            (_, Some(manifest)) => (manifest, types[manifest.types][0]),
            _ if id == DeclId::ARRAY || id == DeclId::LAZY => return all(Separability::Any),
            _ if decl.layout.marked != Immediacy::Unknown => return all(Separability::Any),
            _ => return all(Separability::Deep),
        };
        let mut needs = self.needs(inner);
        let mut take = |ty| needs.remove(&ty).unwrap_or_default();
        let modes = types.arguments(contents.result).iter().map(|&index| {
            let variables = types.written_variables(&[index]).into_iter();
            match variables.map(&mut take).max().unwrap_or_default() {
                mode if mode == Separability::Any || self.is_plain(index) => mode,
                _ => Separability::Deep,
            }
        });
        let modes = modes.collect();
        match needs.keys().min().filter(|_| contents.indexed) {
            Some(&existential) => {
                let name = self.excerpts().ty(existential);
                let message = format!("this type cannot be unboxed: {name} may be a float or not");
                Err(Diagnostic::type_error(decl.span, message))
            }
            None => Ok(modes),
        }
    }

    /// What the separability of a type needs of its variables.
    fn needs(&self, ty: Ty) -> FxHashMap<Ty, Separability> {
        let (types, mut pending) = (&self.env.types, vec![(ty, Separability::Head)]);
        let (mut needs, mut seen) = (FxHashMap::default(), FxHashSet::default());
        while let Some((ty, mode)) = pending.pop() {
            let (ty, deep) = (types.resolve(ty), mode == Separability::Deep);
            if mode == Separability::Any || !seen.insert((ty, mode)) {
                continue;
            }
            let parts = types.written_parts(ty);
            match types.shape(ty) {
                Shape::Compound(Head::Declared(id) | Head::Named(id), _) if !deep => {
                    let parameters = self.env.declarations[id].parameters.iter();
                    pending.extend(parts.zip(parameters.map(|it| it.separability)));
                }
                Shape::Compound(Head::Poly(_), _) => pending.extend(parts.map(|it| (it, mode))),
                _ if deep => pending.extend(parts.map(|it| (it, mode))),
                _ => {}
            }
            if self.is_plain(ty) || deep && types.expand(ty) == ty && types.is_variable(ty) {
                let known: &mut Separability = needs.entry(ty).or_default();
                *known = mode.max(*known);
            }
        }
        needs
    }
}
