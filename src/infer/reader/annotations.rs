//! From the syntax of types to types.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use tycert_schema::Origin;

use super::{Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Level, Rank, Scheme, Shape, Ty};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::{Label, Name, TypeConstraint, TypeDecl, TypeExpr, TypeExprId};

/// The type variables that have been named, and the age of one that is named next.
#[derive(Default)]
pub struct Variables {
    pub named: IndexMap<Symbol, Ty, FxBuildHasher>,
    /// In a program, that of the present top-level definition. None makes each variable young.
    pub rank: Option<Rank>,
    /// In a type's definition, how many of them its parameters and constraints have named.
    pub bound: Option<usize>,
}

#[derive(Default)]
pub struct Annotations<'a> {
    pub variables: Variables,
    /// The abbreviations of the recursive group that is being declared.
    pub pending: FxHashMap<DeclId, Pending<'a>>,
    /// The names that `as` has given in the type that is being read, and how deep in it that is.
    pub aliases: Vec<Symbol>,
    depth: usize,
}

pub struct Pending<'a> {
    pub written: &'a TypeDecl,
    /// What it is at the arguments met so far.
    pub instances: Vec<(Vec<Ty>, Ty)>,
    /// Whether the last of those is still being expanded.
    pub busy: bool,
}

/// The variables of an annotation, each with the one of the same name that it is not yet tied to.
pub type Delayed = (Vec<(Ty, Ty)>, Span);

impl Reader<'_> {
    pub fn annotation(&mut self, id: TypeExprId) -> Result<Ty> {
        self.annotations.depth += 1;
        let ty = self.written_type(id);
        self.annotations.depth -= 1;
        if self.annotations.depth == 0 {
            self.annotations.aliases.clear();
        }
        ty
    }

    fn written_type(&mut self, id: TypeExprId) -> Result<Ty> {
        let (ast, span) = (self.ast, self.ast.span(id));
        self.within_limits(span)?;
        let (head, parts) = match &ast[id] {
            TypeExpr::Any => return self.check_anonymous(span).map(|()| self.fresh()),
            TypeExpr::Var(name) => return self.type_variable(*name, span),
            TypeExpr::Package(path, equations) => {
                let modules = self.modules;
                return modules.package(self, *path, equations, span);
            }
            TypeExpr::Arrow(label, from, to) => {
                let mut parts = self.annotations(&[*from, *to])?;
                if let Label::Optional(_) = label {
                    parts[0] = self.apply_type(DeclId::OPTION, &parts[..1], span)?;
                }
                (Head::arrow(*label), parts)
            }
            TypeExpr::Tuple(parts) => (Head::Tuple, self.annotations(parts)?),
            TypeExpr::Apply(path, arguments) => {
                let decl = self.find_type(*path)?;
                let (expected, found) = (self.env.declarations[decl].arity(), arguments.len());
                // One `_` stands for all the arguments.
                if let [only] = arguments[..]
                    && let (TypeExpr::Any, 2..) = (&ast[only], expected)
                {
                    self.check_anonymous(ast.span(only))?;
                    return self.fresh_instance(decl, span);
                }
                if expected != found {
                    let name = self.text(path.symbol);
                    return Err(arity(span, &format!("the type `{name}`"), expected, found));
                }
                let arguments = self.annotations(arguments)?;
                let arguments = self.constrained_arguments(decl, arguments, span)?;
                return self.apply_type(decl, &arguments, span);
            }
            TypeExpr::Alias(inner, name) => {
                let variable = self.type_variable(name.symbol, name.span)?;
                let ty = deep(|| self.annotation(*inner))?;
                self.annotations.aliases.push(name.symbol);
                self.env.types.name_after(variable, self.env.types.resolve(ty));
                self.agree("alias", variable, ty, span)?;
                return Ok(self.env.types.aliased(variable, ty));
            }
            TypeExpr::Poly(names, body) => return self.polytype(names, *body, false, span),
            TypeExpr::Variant(fields, bound) => {
                return deep(|| self.variant_type(fields, bound, span));
            }
            TypeExpr::Object { fields, open } => {
                return deep(|| self.object_type(fields, *open, span));
            }
        };
        let ty = self.env.types.make(head, &parts);
        Ok(self.env.types.freeze(ty))
    }

    pub fn annotations(&mut self, ids: &[TypeExprId]) -> Result<Vec<Ty>> {
        ids.iter().map(|&id| deep(|| self.annotation(id))).collect()
    }

    /// Runs `read` with these variables in place of the present ones, and gives them back.
    pub fn with_variables<T>(
        &mut self,
        variables: Variables,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Variables)> {
        let outer = std::mem::replace(&mut self.annotations.variables, variables);
        let result = read(self)?;
        Ok((result, std::mem::replace(&mut self.annotations.variables, outer)))
    }

    /// Starts the level of a `let`. The outermost one of an item owns its named type variables.
    pub fn enter_let(&mut self) -> Level {
        let level = self.env.types.enter();
        self.annotations.variables.rank.get_or_insert(level.start);
        level
    }

    /// Ends a level, and with it the scope of the named type variables that it owns.
    pub fn leave(&mut self, level: Level) {
        let (variables, types) = (&mut self.annotations.variables, &mut self.env.types);
        variables.rank.take_if(|rank| *rank >= level.start);
        if variables.rank.is_none() {
            variables.named.retain(|_, ty| types.rank(*ty) < level.start);
        }
        types.leave(level);
    }

    /// An annotation whose named variables are unknown until [`Self::force`]. OCaml reads those of
    /// patterns and coercions so.
    pub fn delayed_annotation(&mut self, id: TypeExprId) -> Result<(Ty, Delayed)> {
        let (ty, variables) =
            self.with_variables(Variables::default(), |this| this.annotation(id))?;
        Ok((ty, self.delay(variables, self.ast.span(id))?))
    }

    /// The annotation of an expression.
    pub fn forced_annotation(&mut self, id: TypeExprId) -> Result<Ty> {
        let (ty, delayed) = self.delayed_annotation(id)?;
        self.force(delayed).map(|()| ty)
    }

    /// A name for a type that would escape from the definition means nothing outside its annotation.
    fn delay(&mut self, mut variables: Variables, span: Span) -> Result<Delayed> {
        if let (Some(rank), types) = (self.annotations.variables.rank, &self.env.types) {
            let is_younger = |ty| types.as_declared(ty).is_some_and(|it| types.birth_of(it) > rank);
            variables.named.retain(|_, &mut ty| {
                types.is_plain_variable(ty)
                    || !types.parts_where(ty, true, |_, _| true).into_iter().any(is_younger)
            });
        }
        let pair = |(name, ty)| Ok((ty, self.type_variable(name, span)?));
        Ok((variables.named.into_iter().map(pair).collect::<Result<_>>()?, span))
    }

    pub fn force(&mut self, (pairs, span): Delayed) -> Result {
        pairs
            .into_iter()
            .try_for_each(|(ty, namesake)| self.agree("type variable", ty, namesake, span))
    }

    /// The names `'_a` are kept for weak variables.
    pub fn check_variable_name(&self, Name { symbol, span }: Name) -> Result {
        let name = self.text(symbol);
        if !name.starts_with('_') {
            return Ok(());
        }
        let message = format!("the type variable '{name} is not allowed in a program");
        Err(Diagnostic::type_error(span, message))
    }

    fn type_variable(&mut self, name: Symbol, span: Span) -> Result<Ty> {
        if let Some(rest) = self.text(name).strip_prefix('_').map(String::from) {
            if self.origin != Origin::Given {
                self.check_variable_name(Name { symbol: name, span })?;
            }
            let (name, types) = (self.env.names.intern(&rest), &mut self.env.types);
            return Ok(*self
                .env
                .free
                .entry(name)
                .or_insert_with(|| types.variable(Some(name), Rank::FREE)));
        }
        let (Variables { named, rank, .. }, types) =
            (&mut self.annotations.variables, &mut self.env.types);
        Ok(*named.entry(name).or_insert_with(|| {
            let rank = rank.unwrap_or_else(|| types.tick());
            types.variable(Some(name), rank)
        }))
    }

    /// All the arguments of a type, from those that are written. They meet its constraint.
    pub fn constrained_arguments(
        &mut self,
        id: DeclId,
        arguments: Vec<Ty>,
        span: Span,
    ) -> Result<Vec<Ty>> {
        let Some(constraint) = self.env.declarations[id].constraint else { return Ok(arguments) };
        let types = &mut self.env.types;
        let (all, demanded) =
            (types.open(constraint.quantifiers, &arguments), types.copy_all(constraint.types));
        for n in 0..demanded.len() {
            self.agree("type argument", self.env.types[all][n], self.env.types[demanded][n], span)?;
        }
        Ok(self.env.types[all][..demanded.len()].to_vec())
    }

    /// Unifies the sides of each `constraint` of a declaration. Its definition comes next.
    pub fn type_constraints(&mut self, constraints: &[TypeConstraint]) -> Result {
        for &TypeConstraint { left, right, span } in constraints {
            let sides = self.annotations(&[left, right])?;
            self.check_founded_constraint(sides[0], sides[1], span)?;
            self.check_founded_constraint(sides[1], sides[0], span)?;
            self.agree("side of the constraint", sides[0], sides[1], span)?;
        }
        self.annotations.variables.bound = Some(self.annotations.variables.named.len());
        Ok(())
    }

    /// OCaml does not yet know what an abbreviation of the group is, so `'a = 'a t` is a cycle.
    fn check_founded_constraint(&self, variable: Ty, ty: Ty, span: Span) -> Result {
        let (types, mut seen) = (&self.env.types, FxHashSet::default());
        let (variable, mut pending) = (types.resolve(variable), vec![(ty, false)]);
        while let Some((ty, is_argument)) = pending.pop() {
            if is_argument && types.resolve(ty) == variable && types.is_variable(variable) {
                return Err(Diagnostic::type_error(span, "this constraint makes a cycle"));
            }
            if let Shape::Compound(head, _) = types.shape(ty)
                && seen.insert((ty, is_argument))
            {
                let is_own =
                    matches!(head, Head::Named(id) if self.annotations.pending.contains_key(&id));
                pending.extend(types.written_parts(ty).map(|it| (it, is_argument || is_own)));
            }
        }
        Ok(())
    }

    /// In a definition, nothing can bind `_`.
    fn check_anonymous(&self, span: Span) -> Result {
        self.annotations.variables.bound.map_or(Ok(()), |_| Err(unbound("_", span)))
    }

    /// A definition may name no variable but its parameters, and those of its constraints. Any
    /// other name must be an alias.
    pub fn check_named(&self, span: Span) -> Result {
        let Variables { named, bound, .. } = &self.annotations.variables;
        let mut others = named.iter().skip(bound.unwrap_or(named.len()));
        match others.find(|&(_, &ty)| matches!(self.env.types.shape(ty), Shape::Var(_))) {
            Some((&name, _)) => Err(unbound(&format!("'{}", self.text(name)), span)),
            None => Ok(()),
        }
    }

    /// `(arguments) decl`, with the implicit arguments too.
    pub fn apply_type(&mut self, id: DeclId, arguments: &[Ty], span: Span) -> Result<Ty> {
        if let Some(&base) = self.env.bases.get(id.index()) {
            return Ok(base);
        }
        if self.annotations.pending.contains_key(&id) {
            return self.expand_pending(id, arguments, span);
        }
        let (decl, types) = (&self.env.declarations[id], &mut self.env.types);
        let ty = match decl.manifest.filter(|_| decl.is_abbreviation()) {
            Some(manifest) => {
                types.open(manifest.quantifiers, arguments);
                let expansion = types.copy(types[manifest.types][0]);
                types.make(Head::Named(id), &[arguments, &[expansion]].concat())
            }
            None => types.make(Head::Declared(id), arguments),
        };
        Ok(types.freeze(ty))
    }

    /// An abbreviation that is not declared yet is read again for each list of arguments. It may
    /// come back to itself, but only through a kind and at the same arguments.
    fn expand_pending(&mut self, id: DeclId, arguments: &[Ty], span: Span) -> Result<Ty> {
        let (types, pending) = (&mut self.env.types, &self.annotations.pending[&id]);
        let written = pending.written;
        types.spend(16 * pending.instances.len());
        let same = |known: &[Ty]| known.iter().zip(arguments).all(|(&a, &b)| types.equal(a, b));
        if let Some(&(_, ty)) = pending.instances.iter().find(|(known, _)| same(known)) {
            return Ok(ty);
        }
        let (name, itself) = (&self.env.names[written.name.symbol], types.fresh());
        if pending.busy {
            let message = format!("the recursive abbreviation `{name}` is not regular");
            return Err(Diagnostic::type_error(span, message).label("its arguments change here"));
        }
        let cyclic = format!("the abbreviation `{name}` is cyclic");
        self.annotations.pending.entry(id).and_modify(|pending| {
            pending.instances.push((arguments.into(), itself));
            pending.busy = true;
        });
        let parameters = written.params.iter().zip(arguments);
        let named = parameters.filter_map(|(parameter, &ty)| Some((parameter.name?, ty))).collect();
        let read = |this: &mut Self| {
            this.type_constraints(&written.constraints)?;
            let expansion = this.annotations(written.manifest.as_slice())?;
            this.check_named(written.span).map(|()| expansion)
        };
        let (expansion, _) =
            self.with_variables(Variables { named, ..Variables::default() }, read)?;
        self.annotations.pending.entry(id).and_modify(|pending| pending.busy = false);

        let types = &mut self.env.types;
        let ty = types.make(Head::Named(id), &[arguments, &expansion].concat());
        if types.expand(ty) == itself || types.unify(itself, ty).is_err() {
            return Err(Diagnostic::type_error(written.span, cyclic));
        }
        Ok(types.freeze(ty))
    }

    /// The body of `'a 'b. body`, and the variables that stand for those names in it.
    fn under_universals(
        &mut self,
        names: &[Name],
        body: TypeExprId,
    ) -> Result<(Vec<(Symbol, Ty)>, Ty)> {
        let (mut universals, mut shadowed, birth) = (Vec::new(), Vec::new(), self.env.types.tick());
        for &Name { symbol, .. } in names {
            let rank = self.env.types.tick();
            let variable = self.env.types.variable(Some(symbol), rank);
            universals.push((symbol, variable));
            shadowed.push((symbol, self.annotations.variables.named.insert(symbol, variable)));
        }
        let ty = deep(|| self.annotation(body))?;
        for (name, before) in shadowed.into_iter().rev() {
            let named = &mut self.annotations.variables.named;
            match before {
                Some(before) => named.insert(name, before),
                None => named.swap_remove(&name),
            };
        }
        let (types, mut seen) = (&self.env.types, FxHashSet::default());
        let is_fit = |it: Ty| types.is_variable(it) && types.rank(it) >= birth;
        for (name, &(_, variable)) in names.iter().zip(&universals) {
            if !(is_fit(types.expand(variable)) && seen.insert(types.expand(variable))) {
                let message =
                    format!("the variable '{} cannot be universal", self.text(name.symbol));
                return Err(Diagnostic::type_error(name.span, message));
            }
        }
        Ok((universals, ty))
    }

    /// The type of a method or of a record's field, which may be polymorphic.
    pub fn member_type(&mut self, id: TypeExprId, is_field: bool) -> Result<Ty> {
        if let TypeExpr::Poly(names, body) = &self.ast[id] {
            return self.polytype(names, *body, is_field, self.ast.span(id));
        }
        let ty = self.annotation(id)?;
        self.env.types.forget_phantoms(&self.env.declarations, &[ty]);
        Ok(ty)
    }

    /// A field counts a variable that only a dropped argument has, and a method does not.
    fn polytype(
        &mut self,
        names: &[Name],
        body: TypeExprId,
        is_field: bool,
        span: Span,
    ) -> Result<Ty> {
        let (universals, ty) = self.under_universals(names, body)?;
        if !is_field {
            self.env.types.forget_phantoms(&self.env.declarations, &[ty]);
        }
        let sort = if is_field { "field" } else { "method" };
        let construct =
            format!("a polymorphic {sort} whose variable is in a variant or object type");
        self.env.types.poly(&universals, ty).ok_or_else(|| Diagnostic::declined(span, construct))
    }

    /// The scheme of `let f : 'a 'b. body`. Its other variables belong to the enclosing level.
    pub fn annotated_scheme(&mut self, names: &[Name], body: TypeExprId) -> Result<Scheme> {
        let (level, span) = (self.env.types.enter(), self.ast.span(body));
        let read = |this: &mut Self| this.under_universals(names, body);
        let ((universals, ty), mut others) = self.with_variables(Variables::default(), read)?;
        let types = &mut self.env.types;
        let universals: Vec<Ty> = universals.iter().map(|&(_, it)| types.expand(it)).collect();
        for part in types.reachable(ty) {
            if universals.contains(&part)
                || !types.is_variable(part) && types.as_kind(part).is_none()
            {
                continue;
            }
            if !types.reachable(part).iter().any(|inner| universals.contains(inner)) {
                types.age([part], level.outside()).ok();
            } else if types.is_variable(part) {
                let construct = "a universal variable in an open variant or object type";
                return Err(Diagnostic::declined(span, construct));
            }
        }
        let scheme = types.generalise(level, ty);
        types.leave(level);
        // A name for a type that has a universal variable means nothing outside.
        others.named.retain(|_, ty| !types.reachable(*ty).iter().any(|it| universals.contains(it)));
        let delayed = self.delay(others, span)?;
        self.force(delayed).map(|()| scheme)
    }

    /// The scheme of a `val` or an `external`, in which all variables are quantified.
    pub fn declared_scheme(&mut self, id: TypeExprId) -> Result<Scheme> {
        let level = self.env.types.enter();
        let (ty, _) = self.with_variables(Variables::default(), |this| this.annotation(id))?;
        let scheme = self.env.types.claim(level, ty, []).scheme;
        self.env.types.leave(level);
        Ok(scheme)
    }

    /// A declared type at fresh variables.
    pub fn fresh_instance(&mut self, id: DeclId, span: Span) -> Result<Ty> {
        let arguments = (0..self.env.declarations[id].arity()).map(|_| self.fresh()).collect();
        let arguments = self.constrained_arguments(id, arguments, span)?;
        self.apply_type(id, &arguments, span)
    }
}

fn unbound(variable: &str, span: Span) -> Diagnostic {
    Diagnostic::type_error(span, format!("this declaration leaves `{variable}` unbound"))
        .note("each variable must be a parameter")
}

/// Too few or too many arguments for a type or a constructor.
pub fn arity(span: Span, subject: &str, expected: usize, found: usize) -> Diagnostic {
    let plural = if expected == 1 { "" } else { "s" };
    let message = format!("{subject} takes {expected} argument{plural}, but is given {found}");
    Diagnostic::type_error(span, message)
}
