//! `(e :> t)` when the type of `e` is not known: OCaml expects of `e` a type that is below `t` by
//! construction, in which variants may lack tags and objects may have more methods.

use tycert_schema::Sort;

use super::{Result, Typer};
use crate::infer::types::{Entry, Head, Kind, Presence, Shape, Ty, Tys};
use crate::source::Span;
use crate::stack::deep;

/// Where a part of the type stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// Whether a subtype is wanted here, and not a supertype.
    below: bool,
    /// It falls at an abbreviation and then at a kind, so two of each are entered.
    fuel: u8,
    /// The variants and objects around it since the fuel last fell, innermost first.
    around: Option<&'a Around<'a>>,
    span: Span,
}

struct Around<'a>(Ty, Option<&'a Around<'a>>);

impl Typer<'_> {
    pub(super) fn enlarge(&mut self, ty: Ty, span: Span) -> Result<Ty> {
        self.enlarged(ty, Place { below: true, fuel: 4, around: None, span })
    }

    /// The very same node, if nothing in it changes.
    fn enlarged(&mut self, ty: Ty, place: Place) -> Result<Ty> {
        self.env.types.spend(64);
        self.within_limits(place.span)?;
        let ty = self.env.types.unfold(ty);
        let (types, node) = (&self.env.types, self.env.types.resolve(ty));
        let mut around = std::iter::successors(place.around, |inner| inner.1);
        let changed = match types.shape(ty) {
            Shape::Compound(Head::Named(decl), parts) if place.fuel > 0 => {
                let (expansion, fuel) = (types[parts][parts.len() - 1], (place.fuel - 1) | 1);
                let image = deep(|| self.enlarged(expansion, Place { fuel, ..place }))?;
                // OCaml names the tags of a variant that it finds in another module.
                if self.is_qualified(decl) && self.only_bounds_differ(image, expansion) {
                    self.env.types.name_variant(image, ty);
                }
                (image != expansion).then_some(image)
            }
            Shape::Compound(head @ Head::Named(decl), parts) => {
                let arguments = self.enlarged_parts(head, parts.init(), place)?;
                arguments
                    .map(|arguments| self.apply_type(decl, &arguments, place.span))
                    .transpose()?
            }
            Shape::Compound(head, parts) => self
                .enlarged_parts(head, parts, place)?
                .map(|parts| self.env.types.make(head, &parts)),
            Shape::Kinded(kind) if types[kind].is_exact() && !around.any(|it| it.0 == node) => {
                self.enlarged_kind(node, types[kind].clone(), place)?
            }
            _ => None,
        };
        Ok(changed.unwrap_or(ty))
    }

    /// Whether the image of a variant is another one, whose tags hold the very same types.
    fn only_bounds_differ(&self, image: Ty, variant: Ty) -> bool {
        let types = &self.env.types;
        image != variant
            && matches!(types.shape(variant), Shape::Kinded(it) if types[it].sort == Sort::Variant)
            && types.written_parts(image).eq(types.written_parts(variant))
    }

    fn enlarged_parts(&mut self, head: Head, parts: Tys, place: Place) -> Result<Option<Vec<Ty>>> {
        let mut images = Vec::new();
        for n in 0..parts.len() {
            let (part, position) = (
                self.env.types[parts][n],
                head.polarity(&self.env.declarations, |it| it.variance, n),
            );
            images.push(match (position.covariant, position.contravariant) {
                (true, true) => part,
                (false, false) => self.fresh(),
                (covariant, _) => deep(|| {
                    self.enlarged(part, Place { below: place.below == covariant, ..place })
                })?,
            });
        }
        Ok((images != self.env.types[parts]).then_some(images))
    }

    fn enlarged_kind(&mut self, node: Ty, kind: Kind, place: Place) -> Result<Option<Ty>> {
        let fuel = place.fuel & !1;
        let around = Around(node, place.around.filter(|_| fuel == place.fuel));
        let (is_variant, mut entries, mut changed) =
            (kind.sort == Sort::Variant, Vec::new(), false);
        for entry in &kind.entries {
            let ty =
                deep(|| self.enlarged(entry.ty, Place { fuel, around: Some(&around), ..place }))?;
            let optional =
                is_variant && place.below && (place.fuel > 0 || self.env.types.is_nothing(ty));
            let presence = if optional { Presence::Possible } else { Presence::Required };
            entries.push(Entry { ty, presence, ..*entry });
            changed |= ty != entry.ty;
        }
        let closed = is_variant == place.below;
        Ok((is_variant || place.below || changed).then(|| self.kinded(kind.sort, closed, entries)))
    }
}
