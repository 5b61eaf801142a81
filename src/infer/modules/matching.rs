//! Matching a module against a signature.
//!
//! It finds a realisation of the signature's names, and builds the module again at the signature
//! under that: each value by an instance of its scheme, and each functor by η-expansion. So the
//! kernel needs no subtyping of signatures.

use tycert_schema::{ScopeId, TermId};

use super::copy::{Change, Copier, Names};
use super::substitution::Substitution;
use super::terms::Exports;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::environment::abstraction::Realised;
use crate::infer::environment::modules::{Definition, Functor, ModuleTypeId, Shape, Specification};
use crate::infer::environment::scope::{Member, ModuleId, Namespace, ValueId};
use crate::infer::print::Excerpts;
use crate::infer::reader::Result;
use crate::infer::types::declarations::{ConstructorId, Contents, DeclId};
use crate::infer::types::{Claim, Scheme};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;

pub(super) struct Matching<'m, 't, 'a> {
    elaborator: &'m mut Elaborator<'t, 'a>,
    pub substitution: Substitution,
    pub realised: Vec<Realised>,
    /// Whether only the realisation is wanted, of a match that is known to hold.
    pub is_trusted: bool,
    /// Whether the module is the file, so that an error can point at its item.
    pub is_file: bool,
    /// For a group of recursive modules, how many there are. Both sides then mention the
    /// signature's names, and what realises those does too.
    pub rounds: usize,
    /// The scopes of the functors that the present items are in.
    under: Vec<ScopeId>,
    /// The way from the whole module to the present items, for messages.
    path: Vec<String>,
    span: Span,
}

impl<'t, 'a> Elaborator<'t, 'a> {
    pub(super) fn matching<'m>(&'m mut self, span: Span) -> Matching<'m, 't, 'a> {
        let (substitution, realised, under, path) = Default::default();
        Matching {
            elaborator: self,
            substitution,
            realised,
            is_trusted: false,
            is_file: false,
            rounds: 0,
            under,
            path,
            span,
        }
    }

    /// Checks a match, and keeps no derivation for it.
    pub(super) fn check_match(&mut self, actual: ModuleId, wanted: ModuleId, span: Span) -> Result {
        self.quietly(|this| this.matching(span).module(actual, wanted).map(drop))
    }
}

impl Elaborator<'_, '_> {
    /// Two signatures have the same modules, laid out alike.
    pub(super) fn check_equivalent(&mut self, a: ModuleId, b: ModuleId, span: Span) -> Result {
        self.check_match(a, b, span).and_then(|()| self.check_match(b, a, span))?;
        if self.env.layout(a) == self.env.layout(b) {
            return Ok(());
        }
        Err(Diagnostic::type_error(span, "they have the same items, but in another order"))
    }
}

impl<'t, 'a> Matching<'_, 't, 'a> {
    /// The actual module, at the type of the wanted one under the realisation.
    pub fn module(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<TermId> {
        self.pair(actual, wanted)?;
        match self.elaborator.env.as_value(wanted) {
            Some(_) => self.opaque(actual, wanted),
            None => self.structure(actual, wanted),
        }
    }

    /// The same as a structure, even if it is a functor.
    pub fn boxed(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<TermId> {
        self.pair(actual, wanted)?;
        self.structure(actual, wanted)
    }

    fn structure(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<TermId> {
        let mut exports = Exports::default();
        self.items(actual, wanted, None, &mut exports)?;
        Ok(self.elaborator.structure_term(exports, self.span))
    }

    fn copier(&mut self) -> Copier<'_, 't, 'a> {
        self.elaborator.copier(&mut self.substitution, self.span)
    }

    /// Gives each name of the signature its namesake, since items may refer to later ones.
    fn pair(&mut self, actual: ModuleId, wanted: ModuleId) -> Result {
        self.elaborator.read_aliases(actual, wanted, self.span)?;
        self.substitution.pair(self.elaborator.env, wanted, actual);
        Ok(())
    }

    fn items(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        outer: Option<Symbol>,
        exports: &mut Exports,
    ) -> Result {
        let env = &*self.elaborator.env;
        if env.as_value(wanted).is_some() {
            let term = self.opaque(actual, wanted)?;
            let claim = self.elaborator.out.type_of(term).into();
            exports.values.push((outer.unwrap_or(Symbol::WILDCARD), term, claim));
            return Ok(());
        }
        if env.as_value(actual).is_some() {
            return Err(self.misshapen(actual, "a structure"));
        }
        if let Some(why) = env.gap(wanted) {
            return Err(why);
        }
        let signature = env.module(wanted).signature.clone();
        signature.iter().try_for_each(|item| self.has_types(actual, item))?;
        for item in signature {
            self.elaborator.within_limits(self.span)?;
            match item {
                Specification::Types { decls, .. } => {
                    decls.into_iter().try_for_each(|id| self.declaration(id))?
                }
                Specification::Value(..)
                | Specification::Exception(..)
                | Specification::Alias(..)
                    if self.is_trusted =>
                {
                    if let Specification::Exception(name, n) = item {
                        self.exception(actual, name, n)?;
                    }
                }
                Specification::Value(name, id) => {
                    let Member::Value(found) = self.namesake(actual, Namespace::Value, name)?
                    else {
                        continue;
                    };
                    let (term, claim) = self.value(name, found, id)?;
                    if self.elaborator.env.external(id).is_some() {
                        self.elaborator.discard(term);
                    } else {
                        exports.values.push((self.elaborator.env.within(outer, name), term, claim));
                    }
                }
                Specification::Exception(name, n) => {
                    let found = self.exception(actual, name, n)?;
                    exports.exceptions.push((self.elaborator.env.within(outer, name), found));
                }
                Specification::Module(name, id) => {
                    let (found, label) =
                        (self.substitution.modules[&id], self.elaborator.env.within(outer, name));
                    self.path.push(format!("{}.", self.elaborator.text(name)));
                    deep(|| self.items(found, id, Some(label), exports))?;
                    self.path.pop();
                }
                Specification::Alias(name, id) => self.alias(actual, name, id)?,
                Specification::ModuleType(name, id) => self.module_type(name, id)?,
            }
        }
        Ok(())
    }

    /// Whatever a type may mention is there, with as many parameters.
    fn has_types(&mut self, actual: ModuleId, item: &Specification) -> Result {
        match *item {
            Specification::Types { ref decls, .. } => {
                for &id in decls {
                    let name = self.elaborator.env.declarations[id].name;
                    if let Member::Type(found) = self.namesake(actual, Namespace::Type, name)?
                        && self.substitution.types.get(&id) != Some(&found)
                    {
                        let error = self.differing(found, id);
                        return Err(error.note("they have different numbers of parameters"));
                    }
                }
            }
            Specification::Module(name, _) => _ = self.namesake(actual, Namespace::Module, name)?,
            Specification::ModuleType(name, _) => {
                _ = self.namesake(actual, Namespace::ModuleType, name)?
            }
            _ => {}
        }
        Ok(())
    }

    fn realise(&mut self, name: DeclId, by: DeclId) {
        self.realised.push(Realised { name, by, under: self.under.clone() });
    }

    fn realise_inline(&mut self, wanted: Contents, found: Contents) {
        let env = &*self.elaborator.env;
        if let Some((name, by)) = env.inline_record(wanted).zip(env.inline_record(found)) {
            self.realise(name, by);
        }
    }

    fn declaration(&mut self, wanted: DeclId) -> Result {
        let found = self.substitution.types[&wanted];
        if !self.is_trusted {
            let mut own = self.strengthened(found, wanted)?;
            let mut realised = self.copier().declaration(wanted)?;
            for _ in 0..self.rounds {
                realised = self.copier().declaration(realised)?;
                if self.elaborator.env.declarations[own].is_abbreviation() {
                    own = self.copier().declaration(own)?;
                }
            }
            if let Err(why) = Declarer::new(self.elaborator).implements(own, realised) {
                return Err(why.explaining(self.differing(found, wanted), self.span));
            }
        }
        let declarations = &self.elaborator.env.declarations;
        if !declarations[wanted].is_abbreviation() {
            let theirs = declarations[declarations[found].nominal].constructors();
            let pairs = declarations[wanted].constructors().iter().zip(theirs);
            let pairs = Vec::from_iter(pairs.map(|(a, b)| (a.contents, b.contents)));
            self.realise(wanted, found);
            pairs.into_iter().for_each(|(a, b)| self.realise_inline(a, b));
        }
        Ok(())
    }

    /// A signature can name a type only if that has a path, at which OCaml takes a private
    /// abbreviation to be a public one for itself.
    fn strengthened(&mut self, found: DeclId, wanted: DeclId) -> Result<DeclId> {
        let env = &*self.elaborator.env;
        let manifest = env.declarations[wanted].manifest.map(|it| env.types[it.types][0]);
        let is_named = manifest.is_some_and(|ty| env.types.as_declared(ty) == Some(found));
        if !(is_named && env.declarations[found].is_private_abbreviation()) {
            return Ok(found);
        }
        let mut substitution = Substitution::default();
        let mut copier = self.elaborator.copier(&mut substitution, self.span);
        copier.changes.insert(found, Change::Reexports(found));
        copier.declaration(found)
    }

    fn exception(&mut self, actual: ModuleId, name: Symbol, wanted: u32) -> Result<u32> {
        let meanings = self.elaborator.env.module(actual).members.get(Namespace::Constructor, name);
        let found = meanings
            .take_while(Member::is_known)
            .filter_map(Member::as_constructor)
            .find_map(|id| match id {
                ConstructorId::Exception(n) => Some(n),
                ConstructorId::Variant(..) => None,
            });
        let found = found
            .ok_or_else(|| self.missing(actual, "exception or extension constructor", name))?;
        if !self.is_trusted {
            let realised = self.copier().exception(wanted)?;
            if let Err(why) = Declarer::new(self.elaborator).implements_exception(found, realised) {
                let sides = self
                    .sides(|show| show.exception(name, found), |show| show.exception(name, wanted));
                return Err(
                    why.explaining(self.mismatch("constructor", name, None, sides), self.span)
                );
            }
        }
        let contents = |n| self.elaborator.env.declarations.contents(ConstructorId::Exception(n));
        self.realise_inline(contents(wanted), contents(found));
        Ok(found)
    }

    fn value(&mut self, name: Symbol, found: ValueId, wanted: ValueId) -> Result<(TermId, Claim)> {
        let (specified, span) = (self.elaborator.env.value(wanted).scheme, self.span);
        let (scheme, own) =
            (self.copier().scheme(specified)?, self.elaborator.env.value(found).scheme);
        let (scheme, own) =
            (self.unfolded(scheme)?, (self.rounds > 0).then(|| self.unfolded(own)).transpose()?);
        let env = &*self.elaborator.env;
        let primitive = |id| env.external(id).map(|it| (&it.primitives, &it.representation));
        let is_same_primitive = primitive(wanted).is_none_or(|it| Some(it) == primitive(found));
        let instance = self.elaborator.instance_at((found, own), scheme, span);
        instance.filter(|_| is_same_primitive).ok_or_else(|| {
            let sides = self.sides(|show| show.value(name, found), |show| show.value(name, wanted));
            let item = self.elaborator.env.items.get(&found).copied();
            self.mismatch("value", name, item, sides)
        })
    }

    fn unfolded(&mut self, scheme: Scheme) -> Result<Scheme> {
        (0..self.rounds).try_fold(scheme, |scheme, _| self.copier().scheme(scheme))
    }

    fn alias(&mut self, actual: ModuleId, name: Symbol, wanted: ModuleId) -> Result {
        let wanted = self.elaborator.env.module(wanted).alias_of.unwrap_or(wanted);
        let (found, target) =
            (self.namesake(actual, Namespace::Module, name)?, self.copier().module_path(wanted)?);
        let env = &*self.elaborator.env;
        if found.as_module().map(|it| env.resolve(it)) == Some(env.resolve(target)) {
            return Ok(());
        }
        let message = format!(
            "the module `{}` is not an alias of `{}`",
            self.named(name),
            self.elaborator.env.path(wanted)
        );
        Err(Diagnostic::type_error(self.span, message))
    }

    fn module_type(&mut self, name: Symbol, wanted: ModuleTypeId) -> Result {
        let (found, span) = (self.substitution.module_types[&wanted], self.span);
        let specified = match self.elaborator.env.module_type(wanted).definition {
            Definition::Is(_) if self.is_trusted => return Ok(()),
            Definition::Is(specified) => specified,
            Definition::Abstract(decl) => {
                let package = self.elaborator.package_type(found, Vec::new(), span)?;
                self.realise(decl, package);
                return Ok(());
            }
        };
        let ours = self.copier().module(specified, Site::ANONYMOUS, Names::Fresh)?;
        let theirs = self.elaborator.instantiate(found, Site::ANONYMOUS, span)?;
        self.elaborator.check_equivalent(theirs, ours, span).map_err(|why| {
            why.because(format!(
                "the module type `{}` differs from its specification",
                self.named(name)
            ))
        })
    }

    /// A module that is one value to the kernel.
    fn opaque(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<TermId> {
        let (env, span) = (&*self.elaborator.env, self.span);
        match (env.module(actual).shape, env.module(wanted).shape) {
            (Shape::Functor(found), Shape::Functor(specified)) => {
                if found.parameter.is_some() != specified.parameter.is_some() {
                    let sort = if found.parameter.is_some() {
                        "a generative functor"
                    } else {
                        "a functor that takes a module"
                    };
                    return Err(self.misshapen(actual, sort));
                }
                deep(|| self.functor(actual, specified))
            }
            (found, Shape::Abstract(module_type, _)) => {
                let module_type = self.copier().module_type(module_type)?;
                let package = self.elaborator.package_type(module_type, Vec::new(), span)?;
                let package = self.elaborator.apply_type(package, &[], span)?;
                let env = &*self.elaborator.env;
                match found {
                    Shape::Abstract(_, value)
                        if env.types.equal(env.value(value).scheme.body, package) =>
                    {
                        Ok(self.elaborator.variable(value, span))
                    }
                    _ if self.elaborator.is_abstract_package(package) => {
                        let name = self.elaborator.text(env.module_type(module_type).name);
                        Err(self.misshapen(actual, &format!("of the abstract type `{name}`")))
                    }
                    _ => self.elaborator.pack_as(actual, package, span),
                }
            }
            _ => Err(self.misshapen(actual, "a functor")),
        }
    }

    /// `functor (Y : the wanted parameter) -> (actual (Y) : the wanted result)`
    fn functor(&mut self, actual: ModuleId, wanted: Functor) -> Result<TermId> {
        let span = self.span;
        let mut abstraction = self.elaborator.enter_functor();
        let parameter = wanted.parameter.map(|parameter| {
            let name = self.elaborator.env.module(parameter).name;
            self.copier().module(parameter, Site::parameter(name), Names::Fresh)
        });
        let parameter = parameter.transpose()?;
        self.elaborator.take(&mut abstraction, parameter, span)?;
        let name = parameter.and_then(|it| self.elaborator.env.module(it).name);
        let last = self.path.pop().unwrap_or_default();
        self.path.push(format!(
            "{}({}).",
            last.trim_end_matches('.'),
            name.map_or("", |it| self.elaborator.text(it))
        ));

        let applied = self.elaborator.apply_to_parameter(actual, parameter, self.is_trusted, span);
        let applied = applied.map_err(|why| {
            why.because(format!(
                "{} needs more of its argument than is specified",
                self.whole(&last)
            ))
        })?;
        let result =
            self.elaborator.bind(applied, Site::ANONYMOUS, &mut abstraction.clauses, span)?;
        let body = match wanted.hides {
            None => {
                self.under.push(abstraction.binds);
                let body = self.module(result, wanted.result)?;
                self.under.pop();
                body
            }
            Some(_) => {
                let inner = self.elaborator.env.set_scope(Some(abstraction.binds));
                let hides = self.elaborator.env.enter_scope();
                let hidden = self.copier().module(wanted.result, Site::ANONYMOUS, Names::Fresh)?;
                self.elaborator.env.set_scope(inner);
                self.elaborator.hide_as(result, hidden, hides, span)?
            }
        };
        self.path.pop();
        self.path.push(last);
        Ok(self.elaborator.leave_functor(abstraction, body, span))
    }

    fn namesake(&self, actual: ModuleId, namespace: Namespace, name: Symbol) -> Result<Member> {
        let found = self.elaborator.env.member(actual, namespace, name);
        found.ok_or_else(|| self.missing(actual, namespace.word(), name))
    }

    fn named(&self, name: Symbol) -> String {
        self.path.concat() + self.elaborator.text(name)
    }

    /// The module that the present items are in, whose path ends with `last`.
    fn whole(&self, last: &str) -> String {
        let outer = self.path[..self.path.len().saturating_sub(1)].concat() + last;
        if outer.is_empty() {
            "this module".into()
        } else {
            format!("the module `{}`", outer.trim_end_matches('.'))
        }
    }

    fn misshapen(&self, actual: ModuleId, wanted: &str) -> Diagnostic {
        let found = match self.elaborator.env.module(actual).shape {
            Shape::Functor(Functor { parameter: None, .. }) => "a generative functor",
            Shape::Functor(_) => "a functor",
            Shape::Abstract(..) => "of an abstract module type",
            _ => "a structure",
        };
        let whole = self.whole(self.path.last().map_or("", String::as_str));
        Diagnostic::type_error(
            self.span,
            format!("{whole} is {found}, but is expected to be {wanted}"),
        )
    }

    fn missing(&self, actual: ModuleId, sort: &str, name: Symbol) -> Diagnostic {
        let whole = if self.is_file { "this file" } else { "this module" };
        self.elaborator.env.gap(actual).unwrap_or_else(|| {
            let message = format!(
                "{whole} lacks the {sort} `{}`, which its signature requires",
                self.named(name)
            );
            Diagnostic::type_error(self.span, message)
        })
    }

    fn differing(&self, found: DeclId, wanted: DeclId) -> Diagnostic {
        let decl = &self.elaborator.env.declarations[found];
        let item = self.elaborator.env.abstraction.declared.contains(&found).then_some(decl.span);
        let sides = self.sides(|show| show.declaration(found), |show| show.declaration(wanted));
        self.mismatch("type", decl.name, item, sides)
    }

    /// An item as it is found, and as it is specified.
    fn sides(
        &self,
        found: impl FnOnce(&mut Excerpts) -> String,
        wanted: impl FnOnce(&mut Excerpts) -> String,
    ) -> [String; 2] {
        let show = || self.elaborator.excerpts();
        [found(&mut show()), wanted(&mut show())]
    }

    fn mismatch(
        &self,
        sort: &str,
        name: Symbol,
        item: Option<Span>,
        [found, wanted]: [String; 2],
    ) -> Diagnostic {
        let message = format!("the {sort} `{}` does not match its specification", self.named(name));
        let is_within =
            |it: &Span| self.is_file || self.span.start <= it.start && it.end <= self.span.end;
        Diagnostic::type_error(item.filter(is_within).unwrap_or(self.span), message)
            .note(format!("expected: {wanted}"))
            .note(format!("   found: {found}"))
    }
}
