//! Coercions, in the two phases of Garrigue's slides: compare the types as they stand, and then
//! unify the equations that are left over.

use rustc_hash::FxHashSet;
use tycert_schema::{Sort, Term, TermId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Evidence, Inclusion, InclusionRule, Subtyping};
use crate::infer::print::Excerpts;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Polarity, Presence, Rank, Shape, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::{ExprId, TypeExprId};

/// The search for one proof.
struct Search {
    proof: Subtyping,
    equations: Vec<(Ty, Ty)>,
    /// The pairs that OCaml compares for the last rule, and that the kernel does not.
    demanded: Vec<(Ty, Ty)>,
    /// The slides' S: the variants and objects whose comparison is under way.
    enclosing: FxHashSet<(Ty, Ty)>,
    /// Each private type that was unfolded: with its hidden variables, and its representation.
    unfolded: Vec<(Ty, Tys, Ty)>,
    /// The variables of the supertype's polymorphic methods, and when each list was made.
    rigid: Vec<(Tys, Rank)>,
    span: Span,
}

/// A rule, and the pairs that its premises are about.
type Choice = (InclusionRule, Vec<(Ty, Ty)>);

impl Typer<'_> {
    pub(super) fn coerce(
        &mut self,
        expr: ExprId,
        from: Option<TypeExprId>,
        to: TypeExprId,
        span: Span,
    ) -> Result<(TermId, Ty)> {
        self.needs_ocaml(span, "coercions")?;
        let from = from.map(|from| self.delayed_annotation(from)).transpose()?;
        let (sup, in_sup) = self.delayed_annotation(to)?;
        let (term, proof) = match from {
            Some((sub, in_sub)) if self.env.may_convert(sub, sup) => {
                self.force(in_sub).and_then(|()| self.force(in_sup))?;
                let term = self.argument(expr, sub)?;
                return self.coerce_package(term, sup, span);
            }
            Some((sub, in_sub)) => {
                let search = self.compare(sub, sup, span)?;
                self.force(in_sub).and_then(|()| self.force(in_sup))?;
                let proof = self.solve(search, (sub, sup))?;
                (self.argument(expr, sub)?, proof)
            }
            None => {
                let (term, sub) = self.infer(expr)?;
                let is_ground = self.env.types.is_ground(sub) && self.env.types.is_ground(sup);
                if is_ground && self.env.may_convert(sub, sup) {
                    return self.force(in_sup).and_then(|()| self.coerce_package(term, sup, span));
                }
                let below = if is_ground { sub } else { self.enlarge(sup, span)? };
                let search = self.compare(below, sup, span)?;
                self.force(in_sup)?;
                let proof = self.solve(search, (below, sup))?;
                let advice =
                    |error: Diagnostic| error.help("give the type to start from: `(e : s :> t)`");
                (self.fit(term, below, self.ast.span(expr)).map_err(advice)?, proof)
            }
        };
        let varies = |step: &Inclusion| {
            let decl = self.env.types.as_declared(step.sub).map(|id| &self.env.declarations[id]);
            matches!(step.rule, InclusionRule::Tconstr)
                && decl
                    .iter()
                    .flat_map(|it| &it.parameters)
                    .any(|it| it.certified.depends_on_version())
        };
        if proof.steps.iter().any(varies) {
            self.out.needs_version_1.get_or_insert(term);
        }
        Ok((self.conclude(Term::Coerce(term), sup, Evidence::Coercion(Box::new(proof)), span), sup))
    }

    /// The kernel has no subtyping of signatures, so the module is packed again.
    fn coerce_package(&mut self, term: TermId, sup: Ty, span: Span) -> Result<(TermId, Ty)> {
        let modules = self.modules;
        Ok((modules.repack(self, term, sup, span)?, sup))
    }

    fn compare(&mut self, sub: Ty, sup: Ty, span: Span) -> Result<Search> {
        let (proof, equations, demanded, enclosing, unfolded, rigid) = Default::default();
        let mut search = Search { proof, equations, demanded, enclosing, unfolded, rigid, span };
        self.subtype(&mut search, sub, sup).map(|_| search)
    }

    fn solve(&mut self, search: Search, (sub, sup): (Ty, Ty)) -> Result<Subtyping> {
        let failure = |show: &mut Excerpts| {
            let message = format!("{} is not a subtype of {}", show.ty(sub), show.ty(sup));
            Diagnostic::type_error(search.span, message)
        };
        for &(a, b) in &search.equations {
            if self.env.may_convert(a, b) {
                let construct = "coercing between package types inside another type";
                return Err(Diagnostic::declined(search.span, construct));
            }
            if let Err(clash) = self.env.types.unify(a, b) {
                self.report(|this| {
                    let mut show = this.excerpts();
                    this.explain(failure(&mut show), &mut show, clash, (sub, sup))
                })?;
            }
        }
        let mut seen = FxHashSet::default();
        for &(variables, birth) in &search.rigid {
            let types = &self.env.types;
            let is_rigid = |&it: &Ty| {
                matches!(types.view(it), Shape::Var(_))
                    && types.rank(it) >= birth
                    && seen.insert(types.expand(it))
            };
            if !types[variables].iter().all(is_rigid) {
                return Err(
                    failure(&mut self.excerpts()).note("a method is not polymorphic enough")
                );
            }
        }
        Ok(search.proof)
    }

    /// Proves `sub ≤ sup`, up to equations, and returns the step.
    fn subtype(&mut self, search: &mut Search, sub: Ty, sup: Ty) -> Result<usize> {
        self.env.types.spend(256);
        self.within_limits(search.span)?;
        let pair = (self.env.types.expand(sub), self.env.types.expand(sup));
        self.check_phantoms(sub, sup, search.span)?;
        let (rule, pairs) = self.choose_rule(search, pair).unwrap_or_else(|| {
            search.equations.push((sub, sup));
            (InclusionRule::Equal, Vec::new())
        });
        let encloses = matches!(rule, InclusionRule::Labels(..)) && search.enclosing.insert(pair);
        let proved = search.proof.steps.len();
        for (a, b) in std::mem::take(&mut search.demanded) {
            deep(|| self.subtype(search, a, b))?;
        }
        search.proof.steps.truncate(proved);
        let premises = pairs.into_iter().map(|(a, b)| deep(|| self.subtype(search, a, b)));
        let premises = premises.collect::<Result<_>>()?;
        if encloses {
            search.enclosing.remove(&pair);
        }
        search.proof.steps.push(Inclusion { sub, sup, rule, premises });
        Ok(search.proof.steps.len() - 1)
    }

    /// OCaml lets an unused parameter change freely, which a certificate cannot always say.
    fn check_phantoms(&self, sub: Ty, sup: Ty, span: Span) -> Result {
        let types = &self.env.types;
        let Some(id) = types.as_declared(sub).filter(|&id| types.as_declared(sup) == Some(id))
        else {
            return Ok(());
        };
        let arguments = types.arguments(sub).iter().zip(types.arguments(sup));
        let mut arguments = self.env.declarations[id].parameters.iter().zip(arguments);
        if arguments.any(|(it, (&a, &b))| it.is_overstated() && !types.equal(a, b)) {
            return Err(Diagnostic::declined(span, "a coercion in this unused parameter"));
        }
        Ok(())
    }

    /// The rule for a pair, if any applies but Equal.
    fn choose_rule(&mut self, search: &mut Search, (sub, sup): (Ty, Ty)) -> Option<Choice> {
        if let Some(pair) = self.rewritten(search, sub, sup) {
            return Some((InclusionRule::Rewrite, vec![pair]));
        }
        let types = &mut self.env.types;
        match (types.shape(sub), types.shape(sup)) {
            _ if sub == sup => None,
            _ if search.enclosing.contains(&(sub, sup)) => {
                Some((InclusionRule::Recursion, Vec::new()))
            }
            (Shape::Compound(Head::Poly(count), _), _) => {
                let (birth, wanted) = (types.tick(), types.universals(sup));
                let (rigid, at) = (types.fresh_list(wanted), types.fresh_list(count as usize));
                let pair = (types.open_method(sub, at), types.open_method(sup, rigid));
                search.rigid.push((rigid, birth));
                let rule = if wanted == 0 {
                    InclusionRule::InstPoly(at)
                } else {
                    InclusionRule::Poly(rigid, at)
                };
                Some((rule, vec![pair]))
            }
            (_, Shape::Var(_)) => None,
            (Shape::Compound(f, xs), Shape::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                let position = |n| f.polarity(&self.env.declarations, |it| it.variance, n);
                let varies = (0..xs.len()).any(|n| !Polarity::BOTH.is_within(position(n)));
                varies.then(|| self.by_variance(search, f, xs, ys))
            }
            _ if types.is_row(sub) || types.is_row(sup) && types.as_kind(sub).is_some() => {
                let (has, wanted) = (types.kind_of(sub)?, types.kind_of(sup));
                match wanted.filter(|wanted| wanted.sort == has.sort)? {
                    wanted if wanted.sort == Sort::Variant => variants(self, sub, sup),
                    wanted if wanted.closed => self.objects(search, sub, sup),
                    _ => None,
                }
            }
            (Shape::Compound(Head::Declared(decl), arguments), _) => {
                let (hidden, representation) = self.unfold_private(search, sub, decl, arguments)?;
                Some((InclusionRule::Private(hidden), vec![(representation, sup)]))
            }
            (Shape::Kinded(x), Shape::Kinded(y)) if types[x].sort == types[y].sort => {
                match types[x].sort {
                    Sort::Variant => variants(self, sub, sup),
                    _ => self.objects(search, sub, sup),
                }
            }
            _ => None,
        }
    }

    /// The pair to compare instead, under the equations in force. Their heads are unfolded, and
    /// parts that must be equal are made the very same.
    fn rewritten(&mut self, search: &mut Search, sub: Ty, sup: Ty) -> Option<(Ty, Ty)> {
        let (types, declarations) = (&mut self.reader.env.types, &self.reader.env.declarations);
        if !types.has_equations() || types.is_plain_variable(sub) || types.is_plain_variable(sup) {
            return None;
        }
        let unfolded = (types.unfold(sub), types.unfold(sup));
        if unfolded != (sub, sup) {
            return Some(unfolded);
        }
        let Shape::Compound(head, xs) = types.shape(sub) else { return None };
        let ys = types.parts_under(head, sup).filter(|ys| ys.len() == xs.len())?;
        let mut parts = types[xs].to_vec();
        for (n, (part, &wanted)) in parts.iter_mut().zip(&types[ys]).enumerate() {
            let position = head.polarity(declarations, |it| it.variance, n);
            if position.covariant && position.contravariant {
                search.equations.push((std::mem::replace(part, wanted), wanted));
            }
        }
        (parts != types[xs]).then(|| (types.make(head, &parts), sup))
    }

    fn by_variance(&self, search: &mut Search, head: Head, xs: Tys, ys: Tys) -> Choice {
        let (types, declarations, mut pairs) =
            (&self.env.types, &self.env.declarations, Vec::new());
        for (n, (&a, &b)) in types[xs].iter().zip(&types[ys]).enumerate() {
            // The kernel may know of more variance than a private type lets the program use.
            let usable = head.polarity(declarations, |it| it.variance, n);
            let certified = head.polarity(declarations, |it| it.certified, n);
            if usable.covariant && usable.contravariant {
                search.equations.push((a, b));
            }
            match (certified.covariant, certified.contravariant) {
                (true, false) => pairs.push((a, b)),
                (false, true) => pairs.push((b, a)),
                (false, false) if usable.covariant && usable.contravariant => {}
                (false, false) if usable.covariant => search.demanded.push((a, b)),
                (false, false) if usable.contravariant => search.demanded.push((b, a)),
                _ => {}
            }
        }
        (InclusionRule::Tconstr, pairs)
    }

    /// The hidden variables and the representation of a private abbreviation. Equal types get the
    /// same ones, so that a recursive comparison comes back to a pair that it has met.
    fn unfold_private(
        &mut self,
        search: &mut Search,
        ty: Ty,
        id: DeclId,
        arguments: Tys,
    ) -> Option<(Tys, Ty)> {
        let (decl, types) = (&self.reader.env.declarations[id], &mut self.reader.env.types);
        let manifest = decl.manifest.filter(|_| decl.is_private_abbreviation())?;
        types.spend(64 * search.unfolded.len());
        if let Some(&(_, hidden, known)) = search.unfolded.iter().find(|it| types.equal(it.0, ty)) {
            search
                .equations
                .extend(search.unfolded.iter().find(|it| it.2 == known).map(|it| (it.0, ty)));
            return Some((hidden, known));
        }
        let all = types.open_at(manifest.quantifiers, arguments);
        let representation = types.copy(types[manifest.types][0]);
        let hidden = types[all][arguments.len()..].to_vec();
        let hidden = types.list(&hidden);
        search.unfolded.push((ty, hidden, representation));
        Some((hidden, representation))
    }

    /// An object may forget methods. If it is open, it is made to have those that it must keep.
    fn objects(&mut self, search: &mut Search, sub: Ty, sup: Ty) -> Option<Choice> {
        let (has, wanted) = (self.env.types.kind_of(sub)?, self.env.types.kind_of(sup)?);
        if !has.closed && !wanted.closed {
            return None;
        }
        let mut methods = Vec::new();
        for entry in &wanted.entries {
            let own = has.get(entry.label).map_or_else(
                || {
                    let wider =
                        self.having(Sort::Object, entry.label, Presence::Required, entry.ty);
                    search.equations.push((sub, wider));
                    entry.ty
                },
                |own| own.ty,
            );
            methods.push((entry.label, (own, entry.ty)));
        }
        if !wanted.closed {
            // An open supertype takes on all the other methods.
            let others = has.entries.iter().filter(|entry| wanted.get(entry.label).is_none());
            methods.extend(others.clone().map(|entry| (entry.label, (entry.ty, entry.ty))));
            let whole =
                self.kinded(Sort::Object, true, others.chain(&wanted.entries).copied().collect());
            search.equations.push((whole, sup));
        }
        Some(by_labels(Sort::Object, methods))
    }
}

/// A closed variant is below any that requires all its tags.
fn variants(typer: &mut Typer, sub: Ty, sup: Ty) -> Option<Choice> {
    let types = &mut typer.env.types;
    let (has, wanted) = (types.kind_of(sub).filter(|kind| kind.closed)?, types.kind_of(sup)?);
    let tags = has.labels().map(|entries| {
        let above = wanted.get(entries[0].label).filter(|it| it.presence == Presence::Required)?;
        let alike =
            entries.iter().find(|it| types.is_nothing(it.ty) == types.is_nothing(above.ty))?;
        Some((above.label, (alike.ty, above.ty)))
    });
    Some(by_labels(Sort::Variant, tags.collect::<Option<_>>()?))
}

fn by_labels(sort: Sort, labels: Vec<(Symbol, (Ty, Ty))>) -> Choice {
    let (labels, pairs) = labels.into_iter().unzip();
    (InclusionRule::Labels(sort, labels), pairs)
}
