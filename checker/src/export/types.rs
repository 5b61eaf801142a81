//! Types, kinds and schemes as terms of Coq, each parenthesised so that it can be an argument.
//!
//! Kinds that the kernel takes to be equal are printed alike.

use std::collections::BTreeMap;

use tycert_schema::{Base, DeclarationId, KindId, Label, Polytype, Sort, Type, TypeAtom, TypeId};

use super::printer::Printer;
use super::{Result, declined, layout, names};

impl Printer<'_> {
    pub fn ty(&mut self, ty: TypeId) -> Result<String> {
        let certificate = self.certificate;
        self.node(|this| {
            Ok(match &certificate.types[ty] {
                Type::Bound(index) => format!("(TBound {index})"),
                Type::Free(atom) if this.quantified.contains(atom) => {
                    format!("(TVar {})", names::type_variable(*atom))
                }
                Type::Free(atom) => format!("(TVar {}%N)", atom.0),
                Type::Base(name) => format!("(TBase {})", base(*name)?),
                Type::Arrow(from, to) => format!("({} --> {})", this.bare(*from)?, this.bare(*to)?),
                Type::Tuple(parts) => format!("(TTuple {})", this.types(parts)?),
                Type::Declared(id, arguments) => {
                    let name = names::data_type(certificate, *id);
                    format!("(TData {name} {})", this.types(arguments)?)
                }
                Type::Array(part) => format!("(TArray {})", this.ty(*part)?),
                Type::Lazy(part) => format!("(TLazy {})", this.ty(*part)?),
                _ => return Err(declined("polymorphic methods")),
            })
        })
    }

    /// A type as the operand of an infix, where only an arrow needs its parentheses.
    fn bare(&mut self, ty: TypeId) -> Result<String> {
        let printed = self.ty(ty)?;
        Ok(match self.certificate.types[ty] {
            Type::Arrow(..) => printed,
            _ => layout::bare(&printed),
        })
    }

    pub fn types(&mut self, types: &[TypeId]) -> Result<String> {
        self.list(types, |this, ty| this.ty(*ty).map(|ty| layout::bare(&ty)))
    }

    pub fn scheme(&mut self, scheme: Polytype) -> Result<String> {
        let certificate = self.certificate;
        let (kinds, body) = match scheme {
            Polytype::Type(ty) => (&[][..], ty),
            Polytype::Scheme { scheme } => {
                let scheme = &certificate.schemes[scheme];
                (&scheme.kinds[..], scheme.body)
            }
        };
        Ok(format!("({} ▷ {})", self.quantifiers(kinds)?, layout::bare(&self.ty(body)?)))
    }

    pub fn schemes(&mut self, schemes: &[Polytype]) -> Result<String> {
        self.list(schemes, |this, scheme| this.scheme(*scheme).map(|scheme| layout::bare(&scheme)))
    }

    pub fn quantifiers(&mut self, kinds: &[Option<KindId>]) -> Result<String> {
        self.list(kinds, |this, kind| kind.map_or(Ok("Any".into()), |kind| this.kind(kind)))
    }

    pub fn kind(&mut self, kind: KindId) -> Result<String> {
        let kind = &self.certificate.kinds[kind];
        let sort = match kind.constraint.sort {
            Sort::Variant => "Ksum",
            Sort::Record => "Kprod",
            _ => return Err(declined("objects")),
        };
        let low = self.labels(&kind.constraint.required)?;
        let high = match &kind.constraint.allowed {
            Some(allowed) => format!("(Some {})", self.labels(allowed)?),
            None => "None".into(),
        };
        Ok(format!("Kind {sort} {low} {high} {}", self.relation(&kind.relation)?))
    }

    pub fn labels(&mut self, labels: &[Label]) -> Result<String> {
        self.list(labels, |this, label| Ok(names::label(this.certificate, *label)))
    }

    /// R is a set, and Coq compares lists: so sort it, and drop what is repeated.
    fn relation(&mut self, relation: &[(Label, TypeId)]) -> Result<String> {
        let mut entries = BTreeMap::new();
        for &(label, ty) in relation {
            // Printing comes first, since it is what bounds the size of the type.
            let printed = layout::bare(&self.ty(ty)?);
            let entry = format!("({}, {printed})", names::label(self.certificate, label));
            entries.insert((label, self.symbols(ty)), entry);
        }
        self.list(entries.into_values(), |_, entry| Ok(entry))
    }

    /// A printable type in Polish notation.
    fn symbols(&self, ty: TypeId) -> Vec<Symbol> {
        let (mut symbols, mut pending) = (Vec::new(), vec![ty]);
        while let Some(ty) = pending.pop() {
            let ty = &self.certificate.types[ty];
            symbols.push(match ty {
                Type::Free(atom) => Symbol::Atom(*atom),
                Type::Bound(index) => Symbol::Index(*index),
                Type::Base(base) => Symbol::Base(*base as u8),
                Type::Tuple(parts) => Symbol::Tuple(parts.len()),
                Type::Declared(id, _) => Symbol::Declared(*id),
                Type::Array(_) => Symbol::Array,
                Type::Lazy(_) => Symbol::Lazy,
                _ => Symbol::Arrow,
            });
            pending.extend(ty.parts().iter().rev());
        }
        symbols
    }
}

/// What the types of a conjunction are sorted by. GEN turns the first indices into the highest
/// atoms, so with indices just above atoms a sorted conjunction stays sorted in its premise.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    Atom(TypeAtom),
    Index(u32),
    Base(u8),
    Arrow,
    Array,
    Lazy,
    Tuple(usize),
    Declared(DeclarationId),
}

fn base(base: Base) -> Result<&'static str> {
    Ok(match base {
        Base::Unit => "Unit",
        Base::Bool => "Bool",
        Base::Int => "Int",
        Base::Int32 => "Int32",
        Base::Int64 => "Int64",
        Base::Nativeint => "Nativeint",
        Base::Float => "Float",
        Base::Char => "Char",
        Base::String => "Str",
        Base::Bytes => "Bytes",
        Base::Exn => "Exn",
        _ => return Err(declined("this built-in type")),
    })
}
