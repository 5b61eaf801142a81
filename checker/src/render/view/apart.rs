//! Instantiations, with names kept apart: a picture never says `α := α list`.
//!
//! A scheme is first shown with the names that are natural to it. If one of those turns up in an
//! argument for it, the proof is drawn again, and Γ has that scheme under letters that nothing
//! else in the proof uses.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::{Polytype, SchemeId, TypeAtom, TypeId};

use super::context::Legend;
use super::{Shown, View};
use crate::render::tree::{Style, Text};

#[derive(Default)]
pub struct Apart {
    /// The schemes whose names have met themselves in an argument.
    clashing: FxHashSet<SchemeId>,
    /// In the second drawing: those schemes, and each one's new words once they are needed.
    renamed: FxHashMap<SchemeId, Option<Rc<Shown>>>,
}

impl View<'_> {
    /// Draws one proof, and again if that is what keeps its names apart.
    pub(super) fn with_names_apart(&mut self, draw: impl Fn(&mut Self)) {
        self.printer.forget_names();
        self.apart = Apart::default();
        let before = (self.tree.nodes.len(), self.tree.proofs.len(), self.drawn.len());
        draw(self);
        if self.apart.clashing.is_empty() || self.tree.proofs.len() == before.1 {
            return;
        }
        self.apart.renamed = self.apart.clashing.drain().map(|row| (row, None)).collect();
        self.tree.nodes.truncate(before.0);
        self.drawn.truncate(before.2);
        self.nearest = None;
        // The printer keeps its names, and defines each abbreviation of a type only once.
        let first = self.tree.proofs.split_off(before.1).into_iter().flat_map(|proof| proof.legend);
        let types: Vec<_> = first.filter(|it| !Legend::is_context(&it.name)).collect();
        draw(self);
        self.tree
            .proofs
            .last_mut()
            .into_iter()
            .for_each(|proof| proof.legend.extend(types.clone()));
    }

    /// The scheme of a free variable, as Γ has it.
    pub(super) fn assumed(&mut self, scheme: Polytype) -> Rc<Shown> {
        let shown = self.scheme(scheme, None);
        self.kept_apart(shown)
    }

    /// A scheme as Γ has it.
    pub(super) fn kept_apart(&mut self, scheme: Rc<Shown>) -> Rc<Shown> {
        let Some((row, renamed)) =
            scheme.row.and_then(|row| Some((row, self.apart.renamed.get_mut(&row)?)))
        else {
            return scheme;
        };
        let rename = || {
            // No certificate within the kernel's limits uses these atoms, so their letters are new.
            let atoms: Vec<_> =
                (0..scheme.quantifiers.len() as u32).map(|n| TypeAtom(u32::MAX - n)).collect();
            atoms.iter().for_each(|&atom| _ = self.printer.atom(atom));
            let (text, quantifiers) = self.printer.scheme_at(row.into(), Some(&atoms));
            Rc::new(Shown { text, quantifiers, row: None })
        };
        renamed.get_or_insert_with(rename).clone()
    }

    /// `α := int, β := bool`, or `at α list` if the names cannot be told apart.
    pub(super) fn substitution(&mut self, scheme: &Shown, arguments: &[TypeId]) -> Option<Text> {
        let types = self.listed(arguments, |printer, &ty| printer.ty(ty))?;
        let names: FxHashSet<_> = scheme.quantifiers.iter().map(Text::as_str).collect();
        let may_hide_any =
            !self.is_nameless() && types.runs().any(|(style, _)| style == Style::Defined);
        let is_renamed = scheme.row.is_none();
        if !is_renamed && (may_hide_any || variables(&types).any(|name| names.contains(name))) {
            self.apart.clashing.extend(scheme.row);
            return Some(Text::of(Style::Prose, "at ").then(&types));
        }
        let unknown = Text::of(Style::Symbol, "?");
        let quantifiers = scheme.quantifiers.iter().chain(std::iter::repeat(&unknown));
        self.listed(quantifiers.zip(arguments), |printer, (name, &ty)| {
            name.clone().with(Style::Symbol, " := ").then(&printer.ty(ty))
        })
    }
}

/// The names of the variables in a type.
fn variables(ty: &Text) -> impl Iterator<Item = &str> {
    let symbols = ty.runs().filter(|&(style, _)| style == Style::Symbol);
    symbols.flat_map(|(_, run)| run.split(|it: char| !it.is_alphanumeric()))
}
