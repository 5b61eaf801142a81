//! Whether one declaration implements another.
//!
//! The one that is wanted is already under the realisation, so both speak of the same names.

use tycert_schema::Sort;

use super::Declarer;
use super::renaming::Renaming;
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::{
    Constructor, Contents, Decl, DeclId, Definition, Parameter,
};
use crate::infer::types::{Excess, Head, Polarity, Ty, UNUSED_AND_INVARIANT};
use crate::source::Span;
use crate::syntax::Symbol;

/// Why a declaration does not stand for another.
pub(crate) enum Mismatch {
    Differs(String),
    /// OCaml lets it, and a certificate cannot say so.
    Unsupported(&'static str),
}

impl Mismatch {
    /// An error with this as its reason.
    pub fn explaining(self, error: Diagnostic, span: Span) -> Diagnostic {
        match self {
            Self::Differs(reason) => error.note(reason),
            Self::Unsupported(construct) => Diagnostic::declined(span, construct),
        }
    }
}

pub(super) type Inclusion = Result<(), Mismatch>;

pub(super) fn require<S: Into<String>>(holds: bool, reason: impl FnOnce() -> S) -> Inclusion {
    if holds { Ok(()) } else { Err(Mismatch::Differs(reason().into())) }
}

impl Declarer<'_, '_> {
    pub fn implements(&mut self, actual: DeclId, wanted: DeclId) -> Inclusion {
        let (has, wants) = (&self.env.declarations[actual], &self.env.declarations[wanted]);
        let same_arity = has.arity() == wants.arity();
        require(same_arity, || "they have different numbers of parameters")?;
        let is_hidden = wants.is_abstract() && (wants.manifest.is_none() || !has.is_abstract());
        require(!has.private || wants.private || is_hidden, || "a private type would be revealed")?;
        let mut renaming = Renaming::new(self.identified);
        let types = &self.env.types;
        let [own, other] = [has, wants]
            .map(|it| it.constraint.map_or(it.variables(), |it| types[it.types].to_vec()));
        let same_parameters = renaming.all(types, &has.variables(), &wants.variables());
        require(
            same_parameters && renaming.all(types, &own, &other),
            || "their constraints differ",
        )?;
        self.same_manifest(actual, wanted, &renaming)?;
        let (has, wants) = (&self.env.declarations[actual], &self.env.declarations[wanted]);
        self.same_definition(has, wants, &renaming)?;
        same_layout(has, wants)?;
        require(variance_suffices(has, wants), || "their variances do not agree")?;
        let mut parameters = has.parameters.iter().zip(&wants.parameters);
        match wants.definition {
            Definition::Extensible
                if parameters.any(|(a, b)| !b.certified.is_within(a.certified)) =>
            {
                Err(Mismatch::Unsupported("a private extensible type that hides a variance"))
            }
            Definition::Abstract if wants.manifest.is_none() && parameters.any(outruns_kernel) => {
                Err(Mismatch::Unsupported(UNUSED_AND_INVARIANT))
            }
            _ => Ok(()),
        }
    }

    fn same_manifest(&mut self, actual: DeclId, wanted: DeclId, renaming: &Renaming) -> Inclusion {
        let env = &mut *self.reader.env;
        let (has, wants) = (&env.declarations[actual], &env.declarations[wanted]);
        let Some(goal) = wants.manifest.map(|it| env.types[it.types][0]) else { return Ok(()) };
        let own = match has.manifest {
            Some(manifest) => env.types[manifest.types][0],
            None => {
                // Under a constraint, a parameter that is no variable is written as its type.
                let mut arguments = has.variables();
                let constrained = has.constraint.iter().flat_map(|it| &env.types[it.types]);
                for (argument, &ty) in arguments.iter_mut().zip(constrained) {
                    if !(env.types.as_kind(ty).is_some() && env.types.is_variable(ty)) {
                        *argument = ty;
                    }
                }
                env.types.make(Head::Declared(actual), &arguments)
            }
        };
        if wants.row().is_some() {
            return self.within_row(own, goal, renaming.clone());
        }
        // What is wanted in private may be the representation of a private type, at any depth.
        let (may_unfold, level, mut ty) = (wants.private, env.types.enter(), Some(own));
        while let Some(next) = ty.filter(|&it| !renaming.clone().alike(&self.env.types, it, goal)) {
            ty = if may_unfold { self.representation(next) } else { None };
        }
        // The hidden variables of those copies are of no further use.
        self.env.types.kinding(level, []);
        self.env.types.leave(level);
        if ty.is_none() && [own, goal].iter().any(|&it| self.env.types.has_equation_for(it)) {
            return Err(Mismatch::Unsupported("a module that matches only by a GADT's equation"));
        }
        require(ty.is_some(), || self.unequal(own, goal))
    }

    /// A private row stands for any type that has its kind.
    fn within_row(&mut self, own: Ty, row: Ty, mut renaming: Renaming) -> Inclusion {
        let kinds = [own, row].map(|ty| self.env.types.kind_of(ty));
        let [Some(has), Some(wants)] = &kinds else {
            return require(false, || self.unequal(own, row));
        };
        require(has.sort == wants.sort, || self.unequal(own, row))?;
        let label =
            |it| format!("{}{}", if has.sort == Sort::Variant { "`" } else { "" }, self.text(it));
        match has.exceeds(wants) {
            Some(Excess::Lacks(it)) => require(false, || format!("it may lack {}", label(it))),
            Some(Excess::Has(it)) => require(false, || format!("it may also have {}", label(it))),
            Some(Excess::Open) => require(false, || "it may have any other tag"),
            None => Ok(()),
        }?;
        for (own, other) in has.labels().filter_map(|own| {
            Some((own, wants.labels().find(|other| other[0].label == own[0].label)?))
        }) {
            let [a, b] = [own, other].map(|entries| Vec::from_iter(entries.iter().map(|it| it.ty)));
            require(renaming.all(&self.env.types, &a, &b), || {
                format!("they give different types to {}", label(own[0].label))
            })?;
        }
        Ok(())
    }

    /// What a private abbreviation stands for.
    fn representation(&mut self, ty: Ty) -> Option<Ty> {
        let env = &mut *self.reader.env;
        let decl = &env.declarations[env.types.as_declared(ty)?];
        let manifest =
            decl.manifest.filter(|_| decl.is_private_abbreviation() && decl.row().is_none())?;
        let arguments = env.types.arguments(ty).to_vec();
        env.types.open(manifest.quantifiers, &arguments);
        Some(env.types.copy(env.types[manifest.types][0]))
    }

    fn unequal(&self, a: Ty, b: Ty) -> String {
        format!("{} is not equal to {}", self.excerpts().ty(a), self.excerpts().ty(b))
    }

    fn same_definition(&self, has: &Decl, wants: &Decl, renaming: &Renaming) -> Inclusion {
        match (&has.definition, &wants.definition) {
            (_, Definition::Abstract) | (Definition::Extensible, Definition::Extensible) => Ok(()),
            (Definition::Variant(own), Definition::Variant(others)) => {
                let names = |all: &[Constructor]| Vec::from_iter(all.iter().map(|it| it.name));
                self.same_names("constructor", &names(own), &names(others))?;
                let mut pairs = own.iter().zip(others);
                pairs.try_for_each(|(a, b)| self.same_constructor(a, b, renaming.clone()))
            }
            (Definition::Record(own, x), Definition::Record(others, y)) => {
                let names = |decl: &Decl| Vec::from_iter(decl.fields().iter().map(|it| it.name));
                self.same_names("field", &names(has), &names(wants))?;
                let (types, mut renaming) = (&self.env.types, renaming.clone());
                for (n, (own, other)) in own.iter().zip(others).enumerate() {
                    let (name, a, b) = (self.text(own.name), types[x.types][n], types[y.types][n]);
                    require(own.mutable == other.mutable, || {
                        format!("the field `{name}` is mutable in only one of them")
                    })?;
                    require(renaming.alike(types, a, b), || {
                        format!("in the field `{name}`, {}", self.unequal(a, b))
                    })?;
                }
                Ok(())
            }
            _ => require(false, || format!("one is {}, and the other {}", sort(has), sort(wants))),
        }
    }

    fn same_names(&self, sort: &str, own: &[Symbol], others: &[Symbol]) -> Inclusion {
        require(own == others, || {
            let lone = own.iter().filter(|name| !others.contains(name));
            match lone.chain(others.iter().filter(|name| !own.contains(name))).next() {
                Some(&name) => format!("the {sort} `{}` is in only one of them", self.text(name)),
                None => format!("their {sort}s are in different orders"),
            }
        })
    }

    /// The renaming is that of the parameters, which an indexed constructor does not use.
    fn same_constructor(
        &self,
        has: &Constructor,
        wants: &Constructor,
        mut renaming: Renaming,
    ) -> Inclusion {
        let (types, name, x, y) =
            (&self.env.types, self.text(wants.name), has.contents, wants.contents);
        let only_one = |what| move || format!("`{name}` has {what} in only one of them");
        require(x.indexed == y.indexed, only_one("a result type"))?;
        let mut pairs = Vec::new();
        if x.indexed {
            renaming = Renaming::new(self.identified);
            pairs.extend(types.arguments(x.result).iter().zip(types.arguments(y.result)));
        }
        match (self.env.inline_record(x), self.env.inline_record(y)) {
            (Some(a), Some(b)) => {
                let (has, wants) = (&self.env.declarations[a], &self.env.declarations[b]);
                let mut inner = Renaming::new(self.identified);
                inner.all(types, &has.variables(), &wants.variables());
                self.same_definition(has, wants, &inner)?;
                let arguments = |it: Contents| types.arguments(types[it.types][0]);
                pairs.extend(arguments(x).iter().zip(arguments(y)));
            }
            (None, None) => {
                require(x.types.len() == y.types.len(), || {
                    format!("`{name}` takes {} and {} arguments", x.types.len(), y.types.len())
                })?;
                pairs.extend(types[x.types].iter().zip(&types[y.types]));
            }
            _ => return require(false, only_one("an inline record")),
        }
        pairs.into_iter().try_for_each(|(&a, &b)| {
            require(renaming.alike(types, a, b), || {
                format!("in the constructor `{name}`, {}", self.unequal(a, b))
            })
        })
    }

    /// The same for exceptions, and for the constructors of other extensible types.
    pub fn implements_exception(&self, actual: u32, wanted: u32) -> Inclusion {
        let [has, wants] = [actual, wanted].map(|n| &self.env.declarations.exceptions[n as usize]);
        let [a, b] = [has, wants].map(|it| it.constructor.contents.result);
        let mut renaming = Renaming::new(self.identified);
        require(renaming.alike(&self.env.types, a, b), || self.unequal(a, b))?;
        self.same_constructor(&has.constructor, &wants.constructor, renaming)?;
        require(!has.private || wants.private, || "a private constructor would be revealed")
    }
}

/// Whether a variance is promised that the kernel does not find in a program with modules.
fn outruns_kernel((has, wants): (&Parameter, &Parameter)) -> bool {
    has.certified.depends_on_version() && !Polarity::BOTH.is_within(wants.variance)
}

fn sort(decl: &Decl) -> &'static str {
    match decl.definition {
        Definition::Abstract if decl.manifest.is_some() => "an abbreviation",
        Definition::Abstract => "abstract",
        Definition::Variant(_) => "a variant",
        Definition::Record(..) => "a record",
        Definition::Extensible => "extensible",
    }
}

fn same_layout(has: &Decl, wants: &Decl) -> Inclusion {
    let (own, other) = (has.layout, wants.layout);
    if wants.is_abstract() {
        let suffices = wants.manifest.is_some() || own.immediacy >= other.immediacy;
        return require(suffices, || "it is not known to be immediate");
    }
    require(own.unboxed == other.unboxed, || "only one of them is unboxed")?;
    require(own.floats == other.floats, || "only one of them is laid out as a record of floats")
}

/// Where a variance is stated and not implied, the implementation must have it.
fn variance_suffices(has: &Decl, wants: &Decl) -> bool {
    let is_extensible = |decl: &Decl| matches!(decl.definition, Definition::Extensible);
    let is_abstract = wants.is_abstract() && wants.manifest.is_none();
    let covers = |(own, other): (&Parameter, &Parameter)| {
        own.variance.is_within(other.variance) && own.variance.injective >= other.written.injective
    };
    // What a private row leaves open is an abstract type.
    if wants.row().is_some() && !has.parameters.iter().zip(&wants.parameters).all(covers) {
        return false;
    }
    if !(is_abstract || has.private || is_extensible(has)) {
        return true;
    }
    let sure = |it: Polarity| [it.positive, it.negative, it.invariant, it.injective];
    has.parameters.iter().zip(&wants.parameters).take(wants.arity()).all(|(own, other)| {
        let (own, other) = (own.variance, other.variance);
        if is_abstract || wants.private {
            own.is_within(other) && sure(own).iter().zip(sure(other)).all(|(&a, b)| a >= b)
        } else if is_extensible(wants) && wants.manifest.is_none() {
            own.is_within(other) && other.is_within(own)
        } else {
            true
        }
    })
}
