//! Constructors that are written with their result: their existential types, and the scope of
//! what a pattern learns from them.

use super::Gathered;
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::Refinement;
use crate::infer::environment::scope::Member;
use crate::infer::expressions::data::Instance;
use crate::infer::expressions::{Result, Typer};
use crate::infer::types::declarations::{ConstructorId, Contents, DeclId};
use crate::infer::types::{Equation, Head, Level, Rank, Shape, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Name, Path};

/// What a pattern brings to its case, besides its variables.
#[derive(Default)]
pub(in crate::infer::expressions) struct Learnt {
    pub equations: Vec<Equation>,
    /// The existential types that it names.
    pub names: Vec<(Symbol, DeclId)>,
    pub refined: Refined,
}

/// What the kernel needs to be told apart from the variables that patterns generalise.
#[derive(Default)]
pub(in crate::infer::expressions) struct Refined {
    /// The types that equations are about.
    pub types: Vec<Ty>,
    pub existentials: Vec<DeclId>,
    /// The variants and objects that mention those, and that a constructor binds with them.
    pub kinded: Vec<Ty>,
}

/// A constructor of a pattern, before its arguments are typed.
pub(super) struct Opened {
    pub id: ConstructorId,
    pub instance: Instance,
    pub refinement: Option<u32>,
    /// If it refines: the first type that it may have declared, and when it began.
    since: Option<(usize, Rank)>,
    /// The types that name its existential quantifiers, and the arguments for those.
    named: (Vec<DeclId>, Vec<Ty>),
}

/// The state to return to when what a pattern has learnt ends.
#[derive(Clone, Copy)]
pub(super) struct Outside {
    equations: usize,
    declarations: usize,
    scope: usize,
}

impl Typer<'_> {
    #[inline]
    pub(super) fn outside(&self) -> Outside {
        Outside {
            equations: self.env.types.equation_count(),
            declarations: self.env.declarations.types.len(),
            scope: self.scope.len(),
        }
    }

    /// Ends the equations and the existential types that came since. The types that are `seen`
    /// afterwards must not mention the latter.
    pub(super) fn end_refinement(
        &mut self,
        outside: Outside,
        seen: impl IntoIterator<Item = Ty>,
        span: Span,
    ) -> Result<Vec<Equation>> {
        self.scope.truncate(outside.scope);
        for ty in seen {
            if let Some(decl) = self.local_in(ty, |decl| decl.index() >= outside.declarations) {
                let name = self.text(self.env.declarations[decl].name);
                let message = format!("the existential type `{name}` would escape this pattern");
                return Err(Diagnostic::type_error(span, message));
            }
        }
        Ok(self.env.types.retract(outside.equations))
    }

    /// A local type that a type mentions, among those that pass a test.
    pub(super) fn local_in(&mut self, ty: Ty, test: impl Fn(DeclId) -> bool) -> Option<DeclId> {
        let (parts, types) = (self.env.types.reachable(ty), &self.env.types);
        let mut mentioned = parts.into_iter().filter_map(|part| types.as_declared(part));
        mentioned.find(|&decl| test(decl) && types.is_local(decl))
    }

    /// Whether a constructor could have been written without its result.
    pub(super) fn is_regular(&self, contents: Contents) -> bool {
        if !contents.indexed {
            return true;
        }
        let types = &self.env.types;
        let (indices, quantifiers) =
            (types.arguments(contents.result), &types[contents.quantifiers]);
        let count = |it: Ty| indices.iter().filter(|&&index| types.expand(index) == it).count();
        indices.iter().all(|&it| types.is_plain_variable(it))
            && quantifiers.iter().all(|&it| count(it) == usize::from(types.is_variable(it)))
    }

    /// The positions of the quantifiers that a constructor's result does not determine.
    pub(super) fn existential_positions(&mut self, contents: Contents) -> Vec<usize> {
        let (determined, types) = (self.env.types.reachable(contents.result), &self.env.types);
        let is_hidden = |it: Ty| types.is_variable(it) && !determined.contains(&it);
        (0..contents.quantifiers.len())
            .filter(|&n| is_hidden(types[contents.quantifiers][n]))
            .collect()
    }

    /// Chooses a constructor for a pattern of type `ty`, and learns what its result says.
    pub(super) fn open_constructor(
        &mut self,
        so_far: &mut Gathered,
        (path, names): (Path, &[Name]),
        ty: Ty,
        span: Span,
    ) -> Result<Opened> {
        let id = self.choose_constructor(path, ty)?;
        let (owner, contents) = (self.env.owner(id), self.env.declarations.contents(id));
        self.offered_type(owner, path.span)?;
        if names.is_empty() && self.is_regular(contents) {
            let instance = self.instance("pattern", (owner, contents), ty, span)?;
            return Ok(Opened {
                id,
                instance,
                refinement: None,
                since: None,
                named: Default::default(),
            });
        }
        let head = Head::Declared(self.env.declarations[owner].nominal);
        let count = self.env.types.arguments(contents.result).len();
        let (ty, _) = self.shaped("pattern", (head, count), ty, span)?;
        let since = Some((self.env.declarations.types.len(), self.env.types.tick()));
        let at = self.env.types.open(contents.quantifiers, &[]);
        let (held, result) =
            (self.env.types.copy_all(contents.types), self.env.types.copy(contents.result));
        let hidden = self.existential_positions(contents);
        for &n in &hidden {
            let types = &mut self.env.types;
            types.name_after(types[contents.quantifiers][n], types[at][n]);
        }
        let hidden: Vec<Ty> = hidden.into_iter().map(|n| self.env.types[at][n]).collect();
        so_far.refinements += 1;
        let learnt = so_far.learnt.get_or_insert_default();
        learnt.refined.types.push(ty);
        let mut opened = Opened {
            id,
            instance: Instance { at, held, ty },
            refinement: None,
            since,
            named: Default::default(),
        };
        let Some(birth) = so_far.birth else {
            if !hidden.is_empty() || !names.is_empty() {
                let message = format!(
                    "`{}` has existential types, which this `let` cannot bind",
                    self.text(path.symbol)
                );
                return Err(Diagnostic::type_error(span, message)
                    .help("use `match`, or a local `let` with one binding and no attribute"));
            }
            return self.agree("pattern", result, ty, span).map(|()| opened);
        };
        if names.is_empty() {
            let prefix = format!("${}", self.text(path.symbol));
            self.make_rigid(&hidden, &prefix, birth, span)?;
        } else {
            opened.named.1 = hidden;
        }
        self.learn(result, ty, birth, span)?;
        for name in names {
            let variable = self.fresh();
            let decl = self.local_type(name.symbol, variable, birth, name.span);
            self.scope.bind(name.symbol, Member::Type(decl));
            learnt.names.push((name.symbol, decl));
            opened.named.0.push(decl);
        }
        Ok(opened)
    }

    /// Once a constructor's quantifiers are all that they will be, records it as the kernel sees it.
    #[inline]
    pub(super) fn settle_constructor(
        &mut self,
        so_far: &mut Gathered,
        opened: &mut Opened,
        span: Span,
    ) -> Result {
        let (Some((first, began)), Some(learnt)) = (opened.since, &mut so_far.learnt) else {
            return Ok(());
        };
        self.check_named(&opened.named.0, &opened.named.1, span)?;
        let made = self.env.declarations.since(first).filter(|&it| self.env.types.is_local(it));
        let mut made = Vec::from_iter(made);
        learnt.refined.existentials.extend(&made);

        // An existential type is the atom of the first quantifier that stands for it.
        let (contents, mut kept) = (self.env.declarations.contents(opened.id), Vec::new());
        for n in 0..opened.instance.at.len() {
            let ty = self.env.types.expand(self.env.types[opened.instance.at][n]);
            let position = made.iter().position(|&it| self.env.types.as_declared(ty) == Some(it));
            let is_own_kind =
                self.env.types.as_kind(self.env.types[contents.quantifiers][n]).is_some()
                    && self.env.types.as_kind(ty).is_some()
                    && self.env.types.rank(ty) >= began
                    && !kept.contains(&Some(ty))
                    && self
                        .local_in(ty, |decl| learnt.refined.existentials.contains(&decl))
                        .is_some();
            learnt.refined.kinded.extend(is_own_kind.then_some(ty));
            if let Some(row) = position.and_then(|n| self.env.declarations[made[n]].row()) {
                let types = &self.env.types;
                let (row, quantifier) = (types[row.types][0], types[contents.quantifiers][n]);
                if !types
                    .as_kind(row)
                    .zip(types.as_kind(quantifier))
                    .is_some_and(|(a, b)| a.has_bounds_of(b))
                {
                    return Err(unbindable(span));
                }
                learnt.refined.kinded.push(row);
            }
            kept.push((is_own_kind || position.map(|n| made.remove(n)).is_some()).then_some(ty));
        }
        self.check_kept(contents, &kept, span)?;
        if made.iter().any(|&it| self.env.declarations[it].row().is_some()) {
            return Err(unbindable(span));
        }
        let types = &mut self.reader.env.types;
        let level = types.enter();
        let atoms = types.open_with(contents.quantifiers, |n| kept[n]);
        let (held, result) = (types.copy_all(contents.types), types.copy(contents.result));
        types.generalise_all(level, types[atoms].to_vec());
        types.leave(level);
        opened.refinement = Some(self.out.refinements.len() as u32);
        self.out.refinements.push(Refinement { atoms, held, result });
        Ok(())
    }

    /// Each name stands for just one of the existential types, and each of those has a name.
    fn check_named(&self, names: &[DeclId], existentials: &[Ty], span: Span) -> Result {
        let mut found =
            Vec::from_iter(existentials.iter().map(|&it| self.env.types.as_declared(it)));
        found.sort_unstable();
        if found.into_iter().eq(names.iter().copied().map(Some)) {
            return Ok(());
        }
        let message = "these names are not exactly the existential types of the constructor";
        Err(Diagnostic::type_error(span, message))
    }

    /// The kind of an atom is over the constructor's other atoms, so inference must have kept them.
    fn check_kept(&mut self, contents: Contents, kept: &[Option<Ty>], span: Span) -> Result {
        let quantifiers = self.env.types[contents.quantifiers].to_vec();
        for (&quantifier, _) in quantifiers.iter().zip(kept).filter(|(_, kept)| kept.is_some()) {
            let parts = self.env.types.reachable(quantifier);
            if quantifiers.iter().zip(kept).any(|(it, kept)| kept.is_none() && parts.contains(it)) {
                return Err(unbindable(span));
            }
        }
        Ok(())
    }

    /// Keeps a level from generalising what the equations of a pattern are about, by making it as old
    /// as `outside`. Says whether that costs one of these variables some of its generality.
    pub(in crate::infer::expressions) fn pin(
        &mut self,
        (level, outside): (Level, Rank),
        (learnt, variables): (&Learnt, &[(Name, Ty)]),
        span: Span,
    ) -> Result<bool> {
        let (refined, mut loose) = (&learnt.refined, Vec::new());
        let is_existential = |decl| refined.existentials.contains(&decl);
        if !refined.existentials.is_empty() {
            for ty in self.env.types.kinded_of(level) {
                let is_bound = refined.kinded.iter().any(|&it| self.env.types.expand(it) == ty);
                if !is_bound && self.local_in(ty, is_existential).is_some() {
                    return Err(unbindable(span));
                }
            }
        }
        self.env
            .types
            .age(refined.kinded.iter().copied(), level.outside())
            .map_err(|_| unbindable(span))?;
        for &ty in refined.types.iter().chain(learnt.equations.iter().map(|it| &it.meaning)) {
            let (parts, types) = (self.env.types.reachable(ty), &self.env.types);
            let is_variable =
                |&it: &Ty| matches!(types.shape(it), Shape::Var(_) | Shape::Kinded(_));
            loose.extend(
                parts.into_iter().filter(is_variable).filter(|&it| types.rank(it) >= level.start),
            );
        }
        self.env.types.age(loose.iter().copied(), outside).map_err(|_| unbindable(span))?;
        loose.retain(|&it| self.env.types.is_variable(it));
        let mut is_lessened = |&(_, ty): &(Name, Ty)| {
            self.env.types.reachable(ty).iter().any(|it| loose.contains(it))
        };
        Ok(!loose.is_empty() && variables.iter().any(&mut is_lessened))
    }
}

fn unbindable(span: Span) -> Diagnostic {
    Diagnostic::declined(
        span,
        "a pattern for a variant or object type that mentions an existential type",
    )
}
