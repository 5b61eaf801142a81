//! The rules that extend Γ or K for their premises.

use std::rc::Rc;

use tycert_schema::*;

use super::context::Context;
use super::steps::Premises;
use super::{Shown, View, cofinite};
use crate::render::tree::{Node, Style, Text};
use crate::show::Locals;

/// The variables of a pattern that a page's list of definitions names.
const LISTED: usize = 12;

impl<'c> View<'c> {
    pub(super) fn abs(
        &mut self,
        node: &mut Node,
        step: &Step,
        name: &'c str,
        x: &Fresh<TermAtom>,
        rest: &mut Premises,
        at: Context,
    ) {
        let ty =
            if let Polytype::Type(ty) = step.ty { self.certificate.types.get(ty) } else { None };
        let from = match ty {
            Some(&Type::Arrow(from, _)) => self.scheme(from.into(), None),
            _ => Rc::default(),
        };
        let locals = self.variables(node, [name], x);
        self.under(&locals, vec![from], at, |view, at| _ = view.premise(node, rest.next(), at));
    }

    pub(super) fn let_in(
        &mut self,
        node: &mut Node,
        name: &'c str,
        rule: &Let,
        rest: &mut Premises,
        at: Context,
    ) {
        let scheme = self.claim(node, &rule.claim, rest.next(), at);
        let locals = self.variables(node, [name], &rule.fresh);
        node.binds = Some(locals[0].text(self.notation));
        if let (Some(bound), true) = (node.premises.last(), at.is_in_module) {
            self.tree.nodes[bound.0].title = Some(self.title(Some(name), &scheme.text, *bound));
        }
        self.under(&locals, vec![scheme], at, |view, at| _ = view.premise(node, rest.next(), at));
    }

    pub(super) fn rec(
        &mut self,
        node: &mut Node,
        bindings: &'c [Recursive],
        rule: &Rec,
        rest: &mut Premises,
        at: Context,
    ) {
        let claims = rule.claims.iter().zip(rest.clone());
        let schemes = claims.map(|(claim, premise)| self.claimed(claim, premise)).collect();
        let locals = self.variables(node, bindings.iter().map(|f| &*f.name), &rule.fresh);
        self.under(&locals, schemes, at, |view, at| {
            rule.claims.iter().for_each(|claim| _ = view.claim(node, claim, rest.next(), at));
        });
        node.conditions.extend(self.arguments(&rule.arguments));
    }

    /// Each case's pattern, then its guard and its body.
    pub(super) fn cases(
        &mut self,
        node: &mut Node,
        cases: &'c [Case],
        rule: &Cases,
        rest: &mut Premises,
        at: Context,
    ) {
        let for_patterns = self.kinding(node, "generalise ", rule.kinding.as_ref(), at).above();
        for (case, Bindings { root, types, fresh }) in cases.iter().zip(&rule.patterns) {
            if !self.printer.spend(case.names.len()) {
                return;
            }
            let locals = self.variables(node, case.names.iter().map(|name| &**name), fresh);
            let mut after = for_patterns;
            let pattern = self.pattern(*root, locals.clone().into(), false, &mut after);
            // What a GADT pattern brings holds in its case.
            let kinds = if after.kinds == for_patterns.kinds { at.kinds } else { after.kinds };
            let at = Context { kinds, equations: after.equations, ..at };
            self.tree.nodes[pattern.0].leads = true;
            node.premises.push(pattern);
            let schemes: Vec<_> = types.iter().map(|&scheme| self.scheme(scheme, None)).collect();
            if at.is_in_module && !schemes.is_empty() {
                let (bound, named) = (node.premises[0], case.names.iter().zip(&schemes));
                let titles =
                    named.map(|(name, scheme)| self.title(Some(name), &scheme.text, bound));
                let titles: Vec<_> = titles.take(LISTED).collect();
                self.tree.nodes[bound.0].title = Some(Text::join(&titles, ", "));
            }
            self.under(&locals, schemes, at, |view, at| {
                let own = rest.take(1 + usize::from(case.guard.is_some()));
                own.for_each(|premise| _ = view.premise(node, Some(premise), at));
            });
        }
    }

    pub(super) fn object(
        &mut self,
        node: &mut Node,
        step: &Step,
        this: &'c str,
        rule: &Methods,
        rest: &mut Premises,
        at: Context,
    ) {
        let (locals, ty) = (self.variables(node, [this], &rule.fresh), self.scheme(step.ty, None));
        self.under(&locals, vec![ty], at, |view, at| {
            for (opened, premise) in rule.opened.iter().zip(rest) {
                node.conditions
                    .extend(opened.as_ref().and_then(|a| view.quantifier("generalise ", a)));
                view.premise(node, Some(premise), at);
            }
        });
    }

    /// Draws the premise that proves a claim, and returns the scheme that is claimed.
    pub(super) fn claim(
        &mut self,
        node: &mut Node,
        claim: &Claim,
        id: Option<StepId>,
        at: Context,
    ) -> Rc<Shown> {
        let Some(id) = id else { return self.scheme(claim.scheme, None) };
        let scheme = self.claimed(claim, id);
        node.conditions
            .extend(claim.generalise.as_ref().and_then(|a| self.quantifier("generalise ", a)));
        let around = self.enter(id);
        let at = self.generalised(claim, Context { is_in_module: false, ..at });
        self.premise(node, Some(id), at);
        self.is_wanted = around;
        self.note_if_wanted(node, Some(id), &scheme);
        scheme
    }

    /// The scheme of a claim, with the names that its variables have in the premise.
    pub(super) fn claimed(&mut self, claim: &Claim, premise: StepId) -> Rc<Shown> {
        let by_gen = match self.certificate.steps.get(premise) {
            Some(Step { rule: Rule::Gen(fresh), .. }) => Some(fresh),
            _ => None,
        };
        self.scheme(claim.scheme, claim.generalise.as_ref().or(by_gen))
    }

    /// The context of the premise that proves a claim.
    pub(super) fn generalised(&mut self, claim: &Claim, at: Context) -> Context {
        claim.generalise.as_ref().map_or(at, |fresh| self.opened(claim.scheme, fresh, at))
    }

    /// `K, ᾱ :: κ̄`, with the kinds of a scheme's quantifiers.
    pub(super) fn opened(
        &mut self,
        scheme: Polytype,
        fresh: &Fresh<TypeAtom>,
        at: Context,
    ) -> Context {
        let Polytype::Scheme { scheme } = scheme else { return at };
        let kinds = self.certificate.schemes.get(scheme).map_or(&[][..], |scheme| &scheme.kinds);
        self.printer.bind(&fresh.atoms, kinds);
        self.with_kinds(at, fresh.atoms.iter().copied())
    }

    /// `∀ᾱ ∉ L. K, ᾱ :: κ̄`
    pub(super) fn kinding(
        &mut self,
        node: &mut Node,
        word: &str,
        kinding: Option<&Kinding>,
        at: Context,
    ) -> Context {
        let Some(Kinding { fresh, kinds }) = kinding else { return at };
        node.conditions.extend(self.quantifier(word, fresh));
        self.printer.bind(&fresh.atoms, kinds);
        self.with_kinds(at, fresh.atoms.iter().copied())
    }

    pub(super) fn with_kinds(
        &mut self,
        at: Context,
        atoms: impl Iterator<Item = TypeAtom>,
    ) -> Context {
        let mut entries = Vec::new();
        for atom in atoms {
            if self.printer.spend(1) && self.printer.has_kind(atom) {
                let (name, kind) = (self.printer.atom(atom), self.printer.kind_of(atom));
                entries.push(self.entry(name, " :: ", &self.or_blank(&kind.unwrap_or_default())));
            }
        }
        self.legend.with_kinds(at, entries)
    }

    /// An entry of a context.
    pub(super) fn entry(&self, name: Text, relation: &str, meaning: &Text) -> Text {
        let known = self.printer.spend(name.width() + meaning.width()) && !meaning.is_empty();
        let name = name.with(Style::Relation, relation);
        if known { name.then(meaning) } else { name.with(Style::Symbol, "?") }
    }

    /// Names the variables of a binder. The nameless notation also says how they are chosen.
    pub(super) fn variables(
        &mut self,
        node: &mut Node,
        names: impl IntoIterator<Item = &'c str>,
        fresh: &Fresh<TermAtom>,
    ) -> Locals<'c> {
        let locals = self.terms.scope.opened(names, &fresh.atoms);
        self.printer.spend(8 * locals.len());
        if self.is_nameless() && !locals.is_empty() {
            let atoms: Vec<_> = locals.iter().map(|local| local.text(self.notation)).collect();
            node.conditions.push(cofinite(&Text::join(&atoms, ", "), fresh.avoid));
        }
        locals
    }

    /// Runs `draw` in `Γ, locals : schemes`.
    pub(super) fn under(
        &mut self,
        locals: &Locals<'c>,
        mut schemes: Vec<Rc<Shown>>,
        at: Context,
        draw: impl FnOnce(&mut Self, Context),
    ) {
        schemes.resize_with(locals.len(), Rc::default);
        let schemes: Vec<_> = schemes.into_iter().map(|scheme| self.kept_apart(scheme)).collect();
        let entries = locals.iter().zip(&schemes);
        let entries = entries.map(|(x, scheme)| {
            self.entry(x.text(self.notation), " : ", &self.or_blank(&scheme.text))
        });
        let entries = entries.collect();
        let (at, outer) = (self.legend.with_variables(at, entries), self.locals.len());
        self.locals.extend(schemes);
        self.terms.scope.enter(locals);
        draw(self, at);
        self.terms.scope.leave(locals);
        self.locals.truncate(outer);
    }

    /// Notes the last premise, if it derives the definition that is asked for.
    pub(super) fn note_if_wanted(
        &mut self,
        node: &Node,
        premise: Option<StepId>,
        scheme: &Rc<Shown>,
    ) {
        if premise.is_some() && premise == self.wanted {
            self.found = node.premises.last().map(|&root| (scheme.clone(), root));
        }
    }
}
