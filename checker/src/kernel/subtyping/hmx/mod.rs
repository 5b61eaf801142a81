//! Pottier's HM(X) for structural subtyping, and his ground system B(T).
//!
//! | module | what it holds |
//! | --- | --- |
//! | `rules` | the rules that both systems have, and the walk down a derivation |
//! | `constrained` | the rest of Fig. 2: HM(X) |
//! | `ground` | the rest of Fig. 1: B(T) |
//! | `entailment` | the rules of `C ⊩ D` |
//! | `constraints` | interned constraints, and constrained schemes |
//!
//! This file reads the tables and the items.

mod constrained;
mod constraints;
mod entailment;
mod ground;
mod rules;

use tycert_schema::hmx::{Inequality, Item, REF, Section, Step};
use tycert_schema::*;

use crate::kernel::core::derivation::Derivation;
use crate::kernel::core::rejection::{Place, Result, Violation, count, ensure, row};
use crate::kernel::core::types::{Ty, Types};
use constraints::{Constraint, Constraints, Scheme};
use entailment::Sequent;
use rules::{Context, Extension};

struct Kernel<'c> {
    certificate: &'c Certificate,
    section: &'c Section,
    /// What is being checked.
    place: &'c mut Place,
    types: &'c mut Types,
    constraints: Constraints,
    /// Whether each term is a value.
    values: Vec<bool>,
    order: Vec<(Ty, Ty)>,
    /// What each entailment proves, and whether anything has relied on it.
    proved: Vec<(Sequent, bool)>,
    /// Γ. A variable has one scheme in HM(X), and a set of types in B(T).
    globals: Vec<Vec<Scheme>>,
    locals: Vec<Vec<Scheme>>,
    steps: Derivation<'c, StepId, Step, Extension>,
}

/// Checks a certificate. On failure, `place` is where it stopped.
pub fn program(c: &Certificate, section: &Section, types: &mut Types, place: &mut Place) -> Result {
    *place = Place::Row("hmx", 0);
    header(c)?;
    types.intern_bases()?;
    let mut kernel = Kernel {
        certificate: c,
        section,
        place,
        types,
        constraints: Constraints::default(),
        values: Vec::new(),
        order: Vec::new(),
        proved: Vec::new(),
        globals: Vec::new(),
        locals: Vec::new(),
        steps: Derivation::new("hmx.steps", &section.steps, |step| &step.premises),
    };
    kernel.tables()?;
    kernel.items()
}

impl<'c> Kernel<'c> {
    fn tables(&mut self) -> Result {
        let (c, section) = (self.certificate, self.section);
        self.each("declarations", c.declarations.rows(), |_, n, d| declaration(n, d))?;
        self.each("types", c.types.rows(), |k, _, ty| k.read_type(ty))?;
        self.each("schemes", c.schemes.rows(), |k, _, s| k.plain_scheme(s).map(drop))?;
        self.each("terms", c.terms.rows(), |k, _, term| k.read_term(term))?;
        self.each("assumptions", c.assumptions.rows(), |k, _, x| k.assume(x.scheme))?;
        self.each("hmx.order", &section.order, |k, _, pair| k.read_order(*pair))?;
        self.each("hmx.constraints", section.constraints.rows(), |k, _, constraint| {
            k.constraints.read(k.types, constraint)
        })?;
        self.each("hmx.entailments", section.entailments.rows(), |k, _, e| k.entailment(e))
    }

    fn items(&mut self) -> Result {
        let solution = self.solution()?;
        let mut context = Context::default().mentioning(self.globals.iter().flatten());
        self.each("hmx.items", &self.section.items, |k, _, item| {
            k.item(context, item, solution).map(|extended| context = extended)
        })?;

        let step = self.steps.unused().map(|id| Place::Row("hmx.steps", id.index()));
        let entailment = self.proved.iter().position(|&(_, used)| !used);
        step.or(entailment.map(|n| Place::Row("hmx.entailments", n))).map_or(Ok(()), |place| {
            *self.place = place;
            Err(Violation::Unused)
        })
    }

    fn each<T>(
        &mut self,
        table: &'static str,
        rows: &'c [T],
        mut read: impl FnMut(&mut Self, usize, &'c T) -> Result,
    ) -> Result {
        for (n, row) in rows.iter().enumerate() {
            *self.place = Place::Row(table, n);
            read(self, n, row)?;
        }
        Ok(())
    }

    /// `τ ::= α | b | τ → τ | τ ref`
    fn read_type(&mut self, ty: &Type) -> Result {
        use Type::*;
        let allowed = matches!(ty, Bound(_) | Free(_) | Base(_) | Arrow(..) | Declared(..));
        ensure(allowed, Violation::WrongCalculus("type"))?;
        self.types.read(self.certificate, ty)
    }

    /// `v ::= x | c | λx. e` and `e ::= v | e e | let x = e in e`
    fn read_term(&mut self, term: &Term) -> Result {
        let (value, parts): (bool, &[TermId]) = match *term {
            Term::Bound(_) | Term::Free(_) | Term::Literal(_) | Term::Primitive(_) => (true, &[]),
            Term::Abs { body, .. } => (true, &[body]),
            Term::App(a, b) | Term::Let { bound: a, body: b, .. } => (false, &[a, b]),
            _ => return Err(Violation::WrongCalculus("term")),
        };
        parts.iter().try_for_each(|&part| self.is_value(part).map(drop))?;
        self.values.push(value);
        Ok(())
    }

    fn is_value(&self, term: TermId) -> Result<bool> {
        row("terms", &self.values, term).copied()
    }

    /// Only base types are ordered by assumption, so `≤` never relates a function to a
    /// reference, and relates two of either only by their parts.
    fn read_order(&mut self, Inequality(below, above): Inequality) -> Result {
        let base = |id| match self.types.row(id).map(|ty| (ty, self.types.node(ty)))? {
            (ty, Type::Base(_)) => Ok(ty),
            (ty, Type::Declared(name, _)) if *name != REF => Ok(ty),
            (ty, _) => Err(Violation::Shape { expected: "a base type", found: ty.0 }),
        };
        self.order.push((base(below)?, base(above)?));
        Ok(())
    }

    fn plain_scheme(&self, scheme: &tycert_schema::Scheme) -> Result<Scheme> {
        ensure(!scheme.kinds.is_empty(), Violation::TooFew("quantifiers"))?;
        ensure(scheme.kinds.iter().all(Option::is_none), Violation::WrongCalculus("kind"))?;
        let body = self.types.under(scheme.kinds.len(), scheme.body)?;
        Ok(Scheme::plain(self.types, scheme.kinds.len(), body))
    }

    fn assume(&mut self, polytype: Polytype) -> Result {
        let scheme = match polytype {
            Polytype::Type(ty) => Scheme::plain(self.types, 0, self.types.under(0, ty)?),
            Polytype::Scheme { scheme } => {
                let scheme = row("schemes", self.certificate.schemes.rows(), scheme)?;
                self.types.spend(scheme.kinds.len())?;
                self.plain_scheme(scheme)?
            }
        };
        self.globals.push(vec![scheme]);
        Ok(())
    }

    /// The constraint `α₀ = ρ(α₀) ∧ α₁ = ρ(α₁) ∧ …`. It is satisfiable, since its atoms are
    /// distinct and its right-hand sides are ground. So is whatever it entails.
    fn solution(&mut self) -> Result<Constraint> {
        let mut equations = Vec::new();
        self.each("hmx.solution", &self.section.solution, |k, n, &ty| {
            let value = k.ground(k.types.under(0, ty)?)?;
            let atom = k.types.intern(Type::Free(TypeAtom::new(n as u32)))?;
            equations.extend([(atom, value), (value, atom)]);
            Ok(())
        })?;
        Ok(self.constraints.list(self.types, equations))
    }

    /// An item is a `let` whose body is the rest of the program. One solution satisfies the
    /// constraints of all the items, which may share atoms.
    fn item(&mut self, context: Context, item: &'c Item, solution: Constraint) -> Result<Context> {
        self.may_bind(item.term, item.roots.len())?;
        let (place, mut schemes) = (*self.place, Vec::new());
        for root in &item.roots {
            *self.place = place;
            self.steps.start(root);
            let (constraint, scheme) = self.premise(context, None, item.term)?;
            self.entails(item.satisfied, solution, constraint)?;
            self.derivation()?;
            schemes.push(scheme);
        }
        if item.name.is_none() {
            return Ok(context);
        }
        let extended = context.mentioning(&schemes);
        self.globals.push(schemes);
        Ok(extended)
    }
}

/// The certificate says that it is of this calculus, and has nothing of the others.
fn header(c: &Certificate) -> Result {
    ensure(c.calculus == Calculus::Hmx, Violation::WrongCalculus("section hmx"))?;
    ensure(matches!(c.system, System::Hmx | System::Ground), Violation::WrongSystem)?;
    let others = [
        ("labels", c.labels.len()),
        ("exceptions", c.exceptions.len()),
        ("kinded variables", c.kinding.len()),
        ("kinds", c.kinds.len()),
        ("forms", c.forms.len()),
        ("patterns", c.patterns.len()),
        ("pattern steps", c.pattern_steps.len()),
        ("subtyping steps", c.subtyping_steps.len()),
        ("steps of DM", c.steps.len()),
        ("items of DM", c.items.len()),
        ("scopes", c.scopes.len()),
        ("details", c.details.len()),
        ("extensions", c.extensions.len()),
        ("realisations", c.realisations.len()),
        ("equation steps", c.equation_steps.len()),
        ("units", c.unit.iter().len()),
    ];
    others.into_iter().try_for_each(|(rows, found)| count(rows, 0, found))?;
    ensure(!c.declarations.is_empty(), Violation::TooFew("declarations"))
}

/// The first declaration is `ref`, and the others are base types.
fn declaration(n: usize, declaration: &Declaration) -> Result {
    let variance = if n == REF.index() { vec![Variance::Invariant] } else { Vec::new() };
    count("type parameters", variance.len(), declaration.parameters.len())?;
    let expected = Definition::Abstract(variance);
    ensure(declaration.definition == expected, Violation::WrongCalculus("definition"))
}
