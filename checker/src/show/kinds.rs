//! Kinds, in OCaml's brackets. Where those cannot say it, `?l` is a label that is allowed
//! and not required, and `-l` one that is masked: it has a type and is not allowed. A weak
//! variable has `_` before its bracket, or before its `..`.

use std::collections::BTreeMap;

use tycert_schema::*;

use super::printer::Opening;
use super::writer::{Level, Writer};
use super::{Notation, Style, Text, names};

/// What a constraint says of a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    Required,
    Allowed,
    Masked,
}

/// All that a kind says of one label.
pub(crate) struct Field {
    pub label: Label,
    pub presence: Presence,
    /// A conjunction.
    pub types: Vec<TypeId>,
}

/// The work of reading a kind.
pub(crate) fn size(kind: &Kind) -> usize {
    let Constraint { required, allowed, .. } = &kind.constraint;
    8 * (kind.relation.len() + required.len() + allowed.as_ref().map_or(0, Vec::len))
}

/// The labels that a kind mentions, in alphabetical order.
pub(crate) fn fields(certificate: &Certificate, kind: &Kind) -> Vec<Field> {
    let Constraint { required, allowed, .. } = &kind.constraint;
    let unlisted = if allowed.is_some() { Presence::Masked } else { Presence::Allowed };
    let mut fields = BTreeMap::new();
    let new = |label| Field { label, presence: unlisted, types: Vec::new() };
    let key = |label| (certificate.labels.get(label), label);
    for &(label, ty) in &kind.relation {
        fields.entry(key(label)).or_insert_with(|| new(label)).types.push(ty);
    }
    let allowed = allowed.iter().flatten().map(|&label| (label, Presence::Allowed));
    for (label, presence) in allowed.chain(required.iter().map(|&l| (l, Presence::Required))) {
        fields.entry(key(label)).or_insert_with(|| new(label)).presence = presence;
    }
    fields.into_values().collect()
}

impl Writer<'_, '_> {
    /// The fields to show. In `ocaml` a masked one means nothing, and OCaml hides it.
    pub(super) fn fields(&self, kind: &Kind) -> Vec<Field> {
        let certificate = self.printer.certificate;
        if !self.printer.spend(size(kind)) {
            return Vec::new();
        }
        let mut fields = fields(certificate, kind);
        if certificate.calculus == Calculus::Ocaml && self.inlines_kinds() {
            fields.retain(|field| field.presence != Presence::Masked);
        }
        fields
    }

    pub(super) fn kind_alone(mut self, kind: KindId, opening: Opening) -> Text {
        self.share(&self.entries(kind, opening));
        self.kind(kind, opening, false);
        self.out
    }

    pub(super) fn kind(&mut self, id: KindId, opening: Opening, weak: bool) {
        let Some(kind) = self.printer.certificate.kinds.get(id) else {
            return self.out.append(&names::missing("kind", id.0));
        };
        let fields = self.fields(kind);
        let open = kind.constraint.allowed.is_none();
        match kind.constraint.sort {
            _ if self.printer.notation == Notation::Nameless => self.raw_kind(kind, opening),
            Sort::Variant => self.variant(&fields, open, opening, weak),
            Sort::Object => self.record(["< ", " >"], &fields, open, opening, weak),
            _ => self.record(["{", "}"], &fields, open, opening, weak),
        }
    }

    fn variant(&mut self, fields: &[Field], open: bool, opening: Opening, weak: bool) {
        let optional = fields.iter().any(|field| field.presence == Presence::Allowed);
        self.symbol(if weak { "_[" } else { "[" });
        self.symbol(match (open, optional) {
            (true, _) => "> ",
            (false, true) => "< ",
            (false, false) => " ",
        });
        self.separated(fields, " | ", |writer, field| {
            writer.presence(field, open);
            writer.tag(field, opening);
        });
        let certificate = self.printer.certificate;
        let required: Vec<_> = fields.iter().filter(|f| f.presence == Presence::Required).collect();
        if !open && optional && !required.is_empty() {
            self.symbol(" > ");
            self.separated(required, " ", |w, f| w.out.append(&names::tag(certificate, f.label)));
        }
        self.symbol(" ]");
    }

    fn tag(&mut self, field: &Field, opening: Opening) {
        self.out.append(&names::tag(self.printer.certificate, field.label));
        let types = self.printer.types;
        let (constant, arguments): (Vec<TypeId>, Vec<TypeId>) = field.types.iter().partition(
            |ty| matches!(types.get(ty.index()), Some(Type::Tuple(parts)) if parts.is_empty()),
        );
        if constant.is_empty() || !arguments.is_empty() {
            self.out.push(Style::Keyword, " of ");
            if !constant.is_empty() {
                self.sign("& ", "∧ ");
            }
            self.conjunction(&arguments, opening);
        }
    }

    fn record(&mut self, ends: [&str; 2], fields: &[Field], open: bool, at: Opening, weak: bool) {
        self.symbol(if weak && !open { "_" } else { "" });
        self.symbol(ends[0]);
        self.separated(fields, "; ", |writer, field| {
            writer.presence(field, true);
            writer.out.append(&names::label(writer.printer.certificate, field.label));
            writer.symbol(" : ");
            writer.conjunction(&field.types, at);
        });
        if open {
            self.symbol(if fields.is_empty() { "" } else { "; " });
            self.symbol(if weak { "_.." } else { ".." });
        }
        self.symbol(ends[1]);
    }

    fn presence(&mut self, field: &Field, mark_allowed: bool) {
        self.symbol(match field.presence {
            Presence::Allowed if mark_allowed => "?",
            Presence::Masked => "-",
            _ => "",
        });
    }

    fn conjunction(&mut self, types: &[TypeId], opening: Opening) {
        if types.is_empty() {
            return self.symbol("_");
        }
        let and = if self.inlines_kinds() { " & " } else { " ∧ " };
        self.separated(types, and, |writer, &ty| {
            writer.write(writer.printer.node(ty, opening), Level::Alias);
        });
    }

    /// `(⟨sort, low, high⟩, R)`, as in Garrigue's Fig. 7.
    fn raw_kind(&mut self, kind: &Kind, opening: Opening) {
        let Constraint { sort, required, allowed } = &kind.constraint;
        self.symbol("(⟨");
        self.out.push(Style::Constant, &format!("{sort:?}").to_ascii_lowercase());
        for bound in [Some(required), allowed.as_ref()] {
            self.symbol(", ");
            match bound {
                Some(labels) => self.set(labels),
                None => self.symbol("⟨⟩"),
            }
        }
        self.symbol("⟩, {");
        self.separated(&kind.relation, ", ", |writer, &(label, ty)| {
            writer.out.append(&names::label(writer.printer.certificate, label));
            writer.symbol(" : ");
            writer.write(writer.printer.node(ty, opening), Level::Alias);
        });
        self.symbol("})");
    }

    fn set(&mut self, labels: &[Label]) {
        let certificate = self.printer.certificate;
        self.symbol("{");
        self.separated(labels, ", ", |w, &label| w.out.append(&names::label(certificate, label)));
        self.symbol("}");
    }
}
