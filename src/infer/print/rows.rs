//! Variants, objects and undeclared records, with their labels in alphabetical order.

use rustc_hash::FxHashSet;
use tycert_schema::Sort;

use super::Printer;
use super::layout::Breaks::{All, Filling, Structural};
use super::marks::shown_name;
use super::types::Precedence;
use crate::infer::types::{Entry, Kind, Presence, Shape, Ty, Types};

impl Printer<'_> {
    pub(super) fn row(&mut self, ty: Ty, kind: &Kind) {
        let mut labels: Vec<&[Entry]> = kind.labels().collect();
        labels.sort_by_key(|entries| &self.env.names[entries[0].label]);
        let weak = if self.variables.is_weak(self.env, ty) { "_" } else { "" };
        match (kind.sort, shown_name(&self.env.types, kind)) {
            (Sort::Object, _) => self.object(&labels, (!kind.closed).then_some(weak)),
            (_, Some(name)) if kind.is_exact() => self.ty_at(Precedence::Simple, name),
            _ => self.bounded(kind, &labels, weak),
        }
    }

    /// `< m : t; .. >`. If it is open, `rest` is what goes before the dots.
    fn object(&mut self, methods: &[&[Entry]], rest: Option<&str>) {
        self.layout.open(Structural, 2).text("< ");
        for (n, method) in methods.iter().enumerate() {
            self.layout.text(&self.env.names[method[0].label]).text(" : ");
            self.ty(method[0].ty);
            if n + 1 < methods.len() || rest.is_some() {
                self.layout.text(";").space();
            }
        }
        if let Some(weak) = rest {
            self.layout.text(weak).text("..");
        }
        self.layout.text(" >").close();
    }

    /// `[< A | B > A ]`, or the same in braces for a record. A masked label that still has types
    /// follows a minus sign.
    fn bounded(&mut self, kind: &Kind, labels: &[&[Entry]], weak: &str) {
        let is_variant = kind.sort == Sort::Variant;
        let (left, right, separator) = if is_variant { ("[", "]", "| ") } else { ("{", "}", "; ") };
        let required = labels.iter().filter(|entries| entries[0].presence == Presence::Required);
        let required: Vec<_> = required.map(|entries| entries[0].label).collect();
        let all_required = required.len() == kind.allowed().count();
        let bound = match (kind.closed, all_required) {
            (true, true) => " ",
            (true, false) => "< ",
            (false, true) => "> ",
            (false, false) => "? ",
        };
        self.layout.text(weak).open(Filling, 0).text(left).text(bound).open(All, 0).open(All, 0);
        match shown_name(&self.env.types, kind) {
            Some(name) => self.ty_at(Precedence::Simple, name),
            None => {
                for (n, entries) in labels.iter().enumerate() {
                    if n > 0 && is_variant {
                        self.layout.space_at(-2).text(separator);
                    } else if n > 0 {
                        self.layout.text(separator.trim_end()).space();
                    }
                    self.label(is_variant, entries);
                }
            }
        }
        self.layout.close();
        if !all_required && !required.is_empty() {
            self.layout.space_at(-2).text("> ").open(Filling, 0);
            for (n, &label) in required.iter().enumerate() {
                if n > 0 {
                    self.layout.space();
                }
                self.layout.text(if is_variant { "`" } else { "" }).text(&self.env.names[label]);
            }
            self.layout.close();
        }
        self.layout.close().space().text(right).close();
    }

    /// A tag or a field, and the conjunction of its types.
    fn label(&mut self, is_tag: bool, entries: &[Entry]) {
        let (types, mut held) = (&self.env.types, Vec::<Ty>::new());
        for entry in entries.iter().filter(|entry| !types.is_nothing(entry.ty)) {
            if !held.iter().take(64).any(|&known| are_written_alike(types, known, entry.ty)) {
                held.push(entry.ty);
            }
        }
        let masked = if entries[0].presence == Presence::Masked { "-" } else { "" };
        self.layout.open(All, 2).text(masked).text(if is_tag { "`" } else { "" });
        self.layout.text(&self.env.names[entries[0].label]);
        if !held.is_empty() {
            self.layout.text(if is_tag { " of" } else { " :" }).space();
            if entries.iter().any(|entry| types.is_nothing(entry.ty)) {
                self.layout.text("&").space();
            }
        }
        self.separated(Precedence::Alias, " &", &held);
        self.layout.close();
    }
}

/// Whether two types are equal, with the same abbreviations in the same places.
fn are_written_alike(types: &Types, a: Ty, b: Ty) -> bool {
    let (mut pending, mut seen) = (vec![(a, b)], FxHashSet::default());
    let head = |ty| if let Shape::Compound(head, _) = types.shape(ty) { Some(head) } else { None };
    while let Some((a, b)) = pending.pop() {
        if head(a) != head(b) {
            return false;
        }
        if seen.insert((types.resolve(a), types.resolve(b))) {
            pending.extend(types.written_parts(a).zip(types.written_parts(b)));
        }
    }
    types.equal(a, b)
}
