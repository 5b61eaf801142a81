//! `K; Γ`, and freshness.
//!
//! A context is a small value that points into shared trees of bindings, so a rule extends
//! it for one premise without disturbing another. It knows a number above every atom in
//! it, and an avoidance set covers it when its bound is at least that number.

use tycert_schema::{ExceptionId, Fresh, Id, Term, TermAtom, TypeAtom};

use super::rejection::{Result, Violation, count, ensure, increasing, present};
use super::schemes::{Kind, Scheme};
use super::stacks::{Path, Tree};
use super::types::Region;

/// `K; Γ`
#[derive(Clone, Copy, Default)]
pub struct Context {
    kinds: Path,
    variables: Path,
    type_atoms: u64,
    term_atoms: u64,
    /// The rows of `exceptions` that are bound.
    pub exceptions: Path,
    /// The present scope of type names. Only modules change it.
    pub scope: u32,
    /// E. The core only carries it, for the layer of equations.
    pub equations: Path,
}

impl Context {
    /// The context, with the type atoms below `ceiling` counted as in use.
    pub fn avoiding(self, ceiling: u64) -> Self {
        Self { type_atoms: self.type_atoms.max(ceiling), ..self }
    }

    /// The present scope is one of these.
    pub fn sees(self, region: Region) -> Result {
        ensure(region.has(self.scope), Violation::OutOfScope)
    }
}

/// The side condition of `∀ ā ∉ L`: L has every atom in use, and the `expected` atoms are
/// distinct and outside it. Returns a number above these atoms too.
pub fn fresh<A: Id>(fresh: &Fresh<A>, expected: usize, in_use: u64) -> Result<u64> {
    let Fresh { avoid, atoms } = fresh;
    count("fresh atoms", expected, atoms.len())?;
    covers(*avoid, in_use)?;
    increasing("fresh atoms", atoms)?;
    if let Some(first) = atoms.first() {
        ensure(first.number() >= *avoid, Violation::Stale(first.number()))?;
    }
    Ok(atoms.last().map_or(in_use, |last| u64::from(last.number()) + 1))
}

/// The atoms below `avoid` include those below `ceiling`.
pub fn covers(avoid: u32, ceiling: u64) -> Result {
    let atom = ceiling.saturating_sub(1);
    ensure(u64::from(avoid) >= ceiling, Violation::AvoidsTooLittle { avoid, atom })
}

/// The bindings of all the contexts.
#[derive(Default)]
pub struct Environments<'c> {
    /// The assumptions and the variables of earlier items, by atom.
    globals: Vec<Scheme<'c>>,
    /// Local variables, by depth from 1. Terms are opened lazily: an index finds its binder here.
    variables: Tree<Scheme<'c>>,
    /// The kinds other than `•`, by atom.
    kinds: Tree<Kind<'c>>,
    pub exceptions: Tree<ExceptionId>,
}

impl<'c> Environments<'c> {
    /// `Γ, x̄ : σ̄` at top level, where `x̄` are the next atoms. No other context is still in
    /// use then, so the bindings made since this one are freed.
    pub fn define(&mut self, context: Context, schemes: &[Scheme<'c>]) -> Context {
        self.variables.truncate(context.variables);
        self.kinds.truncate(context.kinds);
        self.globals.extend(schemes);
        let context = Context { term_atoms: self.globals.len() as u64, ..context };
        schemes.iter().fold(context, |context, scheme| context.avoiding(scheme.atoms))
    }

    /// `∀ x̄ ∉ L. Γ, x̄ : σ̄`
    #[inline]
    pub fn bind(
        &mut self,
        mut context: Context,
        atoms: &Fresh<TermAtom>,
        schemes: &[Scheme<'c>],
    ) -> Result<Context> {
        context.term_atoms = fresh(atoms, schemes.len(), context.term_atoms)?;
        for &scheme in schemes {
            context.variables = self.variables.append(context.variables, scheme);
            context = context.avoiding(scheme.atoms);
        }
        Ok(context)
    }

    /// `∀ ᾱ ∉ L. K, ᾱ :: κ̄`, for kinds that are already opened at `ᾱ`.
    pub fn introduce(
        &mut self,
        mut context: Context,
        atoms: &Fresh<TypeAtom>,
        kinds: Vec<Option<Kind<'c>>>,
    ) -> Result<Context> {
        context.type_atoms = fresh(atoms, kinds.len(), context.type_atoms)?;
        for (atom, kind) in atoms.atoms.iter().zip(kinds) {
            if let Some(kind) = kind {
                context.kinds = self.kinds.push(context.kinds, atom.0, kind);
            }
        }
        Ok(context)
    }

    /// `Γ(x)`
    #[inline]
    pub fn lookup(&self, context: Context, x: &Term) -> Result<Scheme<'c>> {
        match *x {
            Term::Free(x) => present(self.globals.get(x.index()).copied(), Violation::Undefined(x)),
            Term::Bound(index) => {
                let depth = self.variables.depth(context.variables).checked_sub(index);
                let scheme = depth.and_then(|depth| self.variables.find(context.variables, depth));
                present(scheme.copied(), Violation::Unbound(index))
            }
            _ => Err(Violation::WrongRule),
        }
    }

    /// `K(α)`, where none is `•`.
    pub fn kind(&self, context: Context, atom: TypeAtom) -> Option<&Kind<'c>> {
        self.kinds.find(context.kinds, atom.0)
    }
}
