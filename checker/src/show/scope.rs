//! The term variables in scope, under names that stay distinct: a variable that shadows
//! `x` is `x₁`, and the next `x₂`.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tycert_schema::{Id, TermAtom};

use super::{Notation, Style, Text, names, subscripted};

/// The bytes of a name that are shown. A longer one would fill every judgement.
const NAME_LENGTH: usize = 48;

/// A variable, by its source name and the number of variables that it shadows.
#[derive(Clone, Copy, Debug)]
pub struct Local<'c> {
    pub(super) name: &'c str,
    pub(super) shadows: usize,
    /// In the nameless notation, the atom at which it has been opened.
    pub(super) atom: Option<TermAtom>,
}

/// The variables that one binder introduces.
pub type Locals<'c> = Rc<[Local<'c>]>;

impl Local<'_> {
    /// Its name. A nameless variable that is still bound is `_`.
    pub fn text(&self, notation: Notation) -> Text {
        if notation == Notation::Nameless {
            let atom = self.atom.map(|atom| subscripted("x", atom.index()));
            return Text::of(Style::Variable, atom.as_deref().unwrap_or("_"));
        }
        // The variable for an optional argument that has a default is `?x`.
        let name = match self.name.strip_prefix('?').filter(|it| names::is_identifier(it)) {
            Some(_) => Text::of(Style::Variable, self.name),
            None => names::value(Style::Variable, self.name),
        };
        match notation {
            _ if self.shadows == 0 || self.name == "_" => name,
            Notation::Ocaml => name.with(Style::Variable, &format!("/{}", self.shadows)),
            _ => name.with(Style::Variable, &subscripted("", self.shadows)),
        }
    }
}

/// The variables that are bound around a term, and the free ones that it is known to use.
#[derive(Default)]
pub struct Scope<'c> {
    stack: Vec<Local<'c>>,
    bearers: FxHashMap<&'c str, usize>,
    free: FxHashMap<TermAtom, Local<'c>>,
    /// How many variables have been named or entered.
    pub(crate) work: usize,
}

impl<'c> Scope<'c> {
    /// The variables that a binder would introduce here, without entering it.
    pub fn fresh(&mut self, names: impl IntoIterator<Item = &'c str>) -> Locals<'c> {
        self.opened(names, &[])
    }

    /// The same, opened at atoms.
    pub fn opened(
        &mut self,
        names: impl IntoIterator<Item = &'c str>,
        atoms: &[TermAtom],
    ) -> Locals<'c> {
        let local = |(n, name)| self.take(name, atoms.get(n).copied());
        let locals: Locals = names.into_iter().enumerate().map(local).collect();
        locals.iter().for_each(|local| self.release(local));
        locals
    }

    /// Goes under a binder.
    pub fn enter(&mut self, locals: &[Local<'c>]) {
        locals.iter().for_each(|local| *self.bearers.entry(local.name).or_default() += 1);
        self.stack.extend(locals);
        self.work += locals.len();
    }

    /// Comes back from under a binder.
    pub fn leave(&mut self, locals: &[Local<'c>]) {
        locals.iter().for_each(|local| self.release(local));
        self.stack.truncate(self.stack.len().saturating_sub(locals.len()));
    }

    pub(super) fn declare(&mut self, atom: TermAtom, name: &'c str) {
        let local = self.take(name, Some(atom));
        self.free.insert(atom, local);
    }

    pub(super) fn free(&self, atom: TermAtom, name: &'c str) -> Local<'c> {
        let undeclared = Local { name: clipped(name), shadows: 0, atom: Some(atom) };
        self.free.get(&atom).copied().unwrap_or(undeclared)
    }

    pub(super) fn bound(&self, index: u32) -> Option<Local<'c>> {
        self.stack.iter().rev().nth(index as usize).copied()
    }

    fn take(&mut self, name: &'c str, atom: Option<TermAtom>) -> Local<'c> {
        let name = if name.is_empty() { "_" } else { clipped(name) };
        let bearers = self.bearers.entry(name).or_default();
        *bearers += 1;
        self.work += 1;
        Local { name, shadows: *bearers - 1, atom }
    }

    fn release(&mut self, local: &Local<'c>) {
        if let Some(bearers) = self.bearers.get_mut(local.name) {
            *bearers = bearers.saturating_sub(1);
        }
    }
}

pub(super) fn clipped(name: &str) -> &str {
    let end = (0..=NAME_LENGTH.min(name.len())).rfind(|&end| name.is_char_boundary(end));
    &name[..end.unwrap_or(0)]
}
