//! The syntax of variant and object types, as kinded variables.

use std::collections::BTreeMap;

use tycert_schema::Sort;

use super::{Reader, Result};
use crate::diagnostic::Diagnostic;
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Entry, Head, Kind, Presence, Shape, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{ObjectField, RowBound, RowField, TypeExpr, TypeExprId};

/// The types of each label.
type Row = BTreeMap<Symbol, Vec<Ty>>;

impl Reader<'_> {
    /// A fresh variable whose kind is of this calculus's domain.
    pub fn kinded(&mut self, sort: Sort, closed: bool, entries: Vec<Entry>) -> Ty {
        let kind = Kind { masking: self.is_pure(), ..Kind::new(sort, closed, entries) };
        self.env.types.kinded(kind)
    }

    /// An open kind that has one label.
    pub fn having(&mut self, sort: Sort, label: Symbol, presence: Presence, ty: Ty) -> Ty {
        if sort == Sort::Variant {
            self.note_tag(label);
        }
        self.kinded(sort, false, vec![Entry { label, presence, ty }])
    }

    /// OCaml represents a tag by a hash of its name, so it keeps apart those that have the same.
    fn note_tag(&mut self, tag: Symbol) {
        let step = |hash: u32, byte| hash.wrapping_mul(223).wrapping_add(u32::from(byte));
        let (hash, is_pure) =
            (self.text(tag).bytes().fold(0, step) & (u32::MAX >> 1), self.is_pure());
        let known = self.env.tags.entry(hash).or_default();
        if !is_pure && !known.contains(&tag) {
            self.env.types.collisions.extend(known.iter().map(|&other| (other, tag)));
            known.push(tag);
        }
    }

    pub(super) fn collision(&self, a: Symbol, b: Symbol) -> String {
        format!("the tags `{} and `{} have the same hash: rename one", self.text(a), self.text(b))
    }

    /// The type that a tag with no argument holds. In `pure`, `` `A `` is `` `A () ``.
    pub fn no_argument(&mut self) -> Ty {
        if self.is_pure() { self.base(DeclId::UNIT) } else { self.env.types.nothing() }
    }

    pub fn variant_type(
        &mut self,
        fields: &[RowField],
        bound: &RowBound,
        span: Span,
    ) -> Result<Ty> {
        let (mut row, mut inherited) = (Row::new(), None);
        for field in fields {
            match field {
                RowField::Tag { name, constant, arguments } => {
                    self.note_tag(name.symbol);
                    let mut types = Vec::from_iter(constant.then(|| self.no_argument()));
                    types.extend(self.annotations(arguments)?);
                    self.add_label(&mut row, name.symbol, types, name.span)?;
                }
                RowField::Inherit(id) => {
                    inherited = Some(self.inherit(&mut row, Sort::Variant, *id)?)
                }
            }
        }
        let collides = |(a, b): &&(Symbol, Symbol)| row.contains_key(a) && row.contains_key(b);
        if let Some(&(a, b)) = self.env.types.collisions.iter().find(collides) {
            return Err(Diagnostic::type_error(span, self.collision(a, b)));
        }
        let present = match bound {
            RowBound::AtMost { present } => Some(&present[..]),
            _ => None,
        };
        if let Some(tag) = present.into_iter().flatten().find(|tag| !row.contains_key(&tag.symbol))
        {
            let message =
                format!("the tag `{} is required, but not allowed", self.text(tag.symbol));
            return Err(Diagnostic::type_error(tag.span, message));
        }
        let mut entries = Vec::new();
        for (label, types) in row {
            let required = present.is_none_or(|tags| tags.iter().any(|tag| tag.symbol == label));
            if required && types.len() > 1 {
                let message =
                    format!("the tag `{} is required, so it has one type", self.text(label));
                return Err(Diagnostic::type_error(span, message));
            }
            let presence = if required { Presence::Required } else { Presence::Possible };
            entries.extend(types.into_iter().map(|ty| Entry { label, presence, ty }));
        }
        let closed = !matches!(bound, RowBound::AtLeast);
        if closed && entries.is_empty() {
            return Err(Diagnostic::declined(span, "the empty variant type"));
        }
        let ty = self.kinded(Sort::Variant, closed, entries);
        if let (Some(name), [_]) = (inherited, fields) {
            self.env.types.name_variant(ty, name);
        }
        Ok(ty)
    }

    pub fn object_type(&mut self, fields: &[ObjectField], open: bool, span: Span) -> Result<Ty> {
        self.needs_ocaml(span, "objects")?;
        let mut row = Row::new();
        for field in fields {
            match *field {
                ObjectField::Method(name, ty) => {
                    let ty = self.member_type(ty, false)?;
                    self.add_label(&mut row, name.symbol, vec![ty], name.span)?;
                }
                ObjectField::Inherit(id) => _ = self.inherit(&mut row, Sort::Object, id)?,
            }
        }
        let method = |(label, ty): (Symbol, Vec<Ty>)| Entry {
            label,
            presence: Presence::Required,
            ty: ty[0],
        };
        Ok(self.kinded(Sort::Object, !open, row.into_iter().map(method).collect()))
    }

    /// A label may be written twice, with the same types.
    fn add_label(&mut self, row: &mut Row, label: Symbol, types: Vec<Ty>, span: Span) -> Result {
        let Some(known) = row.get(&label) else {
            row.insert(label, types);
            return Ok(());
        };
        let agree = |(&a, &b): (&Ty, &Ty)| self.env.types.unify(a, b).is_ok();
        if known.len() == types.len() && known.iter().zip(&types).all(agree) {
            return Ok(());
        }
        Err(Diagnostic::type_error(span, format!("`{}` is given two types", self.text(label))))
    }

    /// Adds the labels of an exact type, and returns that type.
    fn inherit(&mut self, row: &mut Row, sort: Sort, id: TypeExprId) -> Result<Ty> {
        let (ty, span) = (self.annotation(id)?, self.ast.span(id));
        if let Shape::Compound(Head::Named(decl), _) = self.env.types.shape(ty)
            && self.annotations.pending.contains_key(&decl)
        {
            return Err(Diagnostic::type_error(span, "this type is not completely defined yet"));
        }
        if let TypeExpr::Var(name) = self.ast[id]
            && !self.annotations.aliases.contains(&name)
        {
            let message = "a type variable cannot be inherited, unless this very type defines it";
            return Err(Diagnostic::type_error(span, message));
        }
        for entry in self.exact_labels(ty, sort, span)? {
            self.add_label(row, entry.label, vec![entry.ty], span)?;
        }
        Ok(ty)
    }

    /// The labels of a type that must be an exact variant, or an exact object.
    pub fn exact_labels(&self, ty: Ty, sort: Sort, span: Span) -> Result<Vec<Entry>> {
        let kind = self.env.types.as_kind(ty).filter(|kind| kind.sort == sort && kind.is_exact());
        kind.map(|kind| kind.allowed().collect()).ok_or_else(|| {
            let wanted = if sort == Sort::Object { "object" } else { "variant" };
            let message = format!("{} is not an exact {wanted} type", self.excerpts().ty(ty));
            Diagnostic::type_error(span, message)
        })
    }
}
