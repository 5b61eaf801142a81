//! DM → DM': Dubois's completeness proof (section 5), run as a program.
//!
//! The statement proved by induction is: if `K; Γ ⊢ e : κ̄ ▷ τ` in DM, then for every
//! well-kinded substitution `S` and arguments `τ̄`, `S(K); S(Γ) ⊢ e : S(τ)^τ̄` in DM'.
//! So the pass carries `S` and `τ̄` towards the leaves, and visits each step once:
//!
//! | step | what becomes of it |
//! | --- | --- |
//! | INST | its own arguments, under `S`, replace `τ̄` |
//! | GEN | `S` maps its atoms to the first of `τ̄` |
//! | TAUT | VAR, at `τ̄` |
//! | KIND GC | its kinds move down to the nearest root, claim, or binder of a variable, a name or an atom |
//!
//! A claim keeps its scheme, and is derived at fresh atoms. The value restriction is a
//! condition on every DM judgement, so that scheme is one that DM' can give.

mod context;
mod evidence;
pub(super) mod kind_gc;
mod steps;
mod store;
mod substitution;

use tycert_schema::*;

use super::ConvertError;
use substitution::Substitution;

type Result<T> = std::result::Result<T, ConvertError>;

/// The DM' typing for a valid DM certificate, or none if its declarations mention atoms.
pub(super) fn of(original: &Certificate) -> Result<Option<Certificate>> {
    let mut pass = Pass::new(original);
    pass.result.steps = Vec::with_capacity(original.steps.len()).into();
    pass.declarations()?;
    if pass.substitution.store.has_atoms() || original.details.iter().any(|it| it.atoms > 0) {
        return Ok(None);
    }
    pass.initial_context()?;
    for item in &original.items {
        let item = pass.item(item)?;
        pass.result.items.push(item);
    }
    pass.substitution.store.finish(&mut pass.result);
    Ok(Some(pass.result))
}

struct Pass<'c> {
    original: &'c Certificate,
    result: Certificate,
    substitution: Substitution<'c>,
    /// For each step, how many atoms Kind GC binds between it and the sites above it.
    collected: Vec<u32>,
    /// For each pattern step, whether it or one above it is REFINE.
    refines: Vec<bool>,
    /// Above every atom that the result has used in this item, so fresh for any purpose.
    next_atom: u32,
    site: Site,
}

/// The nearest place below the present step where a canonical derivation has Kind GC.
#[derive(Default)]
struct Site {
    /// The first of the consecutive atoms that it binds.
    first: u32,
    /// The kinds of those that are in use so far, opened.
    kinds: Quantifiers,
}

impl<'c> Pass<'c> {
    fn new(original: &'c Certificate) -> Self {
        let refines = evidence::refines(original);
        Self {
            original,
            result: Certificate::new(System::DmPrime, original.calculus),
            substitution: Substitution::new(original),
            collected: steps::collected(original, &refines),
            refines,
            next_atom: 0,
            site: Site::default(),
        }
    }

    fn item(&mut self, item: &Item) -> Result<Item> {
        self.next_atom = self.substitution.free_atoms();
        let (claim, root) = self.claim(&item.claim, item.root)?;
        let binder = match &item.binder {
            Binder::Pattern(pattern) => Binder::Pattern(Box::new(self.destructuring(pattern)?)),
            Binder::Module(module) => {
                let opening = self.opening(module.opening)?;
                Binder::Module(Box::new(ModuleItem { binder: module.binder.clone(), opening }))
            }
            other => other.clone(),
        };
        Ok(Item { binder, term: item.term, claim, root })
    }

    fn opening(&mut self, opening: Option<Opening>) -> Result<Option<Opening>> {
        opening.map(|it| Ok(Opening { ty: self.substitution.ty(it.ty)?, ..it })).transpose()
    }

    /// Atoms that are new to the result, and the same as types.
    fn fresh(&mut self, count: usize) -> Result<(Fresh<TypeAtom>, List<TypeId>)> {
        let fresh = self.reserve(count)?;
        let types = self.substitution.store.atoms(&fresh.atoms)?;
        Ok((fresh, types))
    }

    fn reserve(&mut self, count: usize) -> Result<Fresh<TypeAtom>> {
        // The limit on work is far below the number of atoms.
        self.substitution.store.spend(count)?;
        let fresh = Fresh::above(self.next_atom, count as u32);
        self.next_atom += count as u32;
        Ok(fresh)
    }

    /// Converts something in the scope of `atoms`, which stand for `images` there.
    fn under<T>(
        &mut self,
        atoms: &[TypeAtom],
        images: &[TypeId],
        convert: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.substitution.bind(atoms, images);
        let converted = convert(self);
        self.substitution.unbind(atoms.len());
        converted
    }

    /// Converts something in the scope of a binder that stays, at atoms that are fresh in
    /// the result.
    fn renaming<T>(
        &mut self,
        binder: &Fresh<TypeAtom>,
        convert: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Fresh<TypeAtom>, T)> {
        let (fresh, images) = self.fresh(binder.atoms.len())?;
        Ok((fresh, self.under(&binder.atoms, &images, convert)?))
    }
}
