//! Names for the types that are too wide to repeat in every judgement.
//!
//! A type's width counts its abbreviated parts as names, so each definition is short, and
//! all of them together are linear in the type graph.

use rustc_hash::FxHashMap;
use tycert_schema::{Id, Type, TypeId};

use super::{Text, subscripted};

/// About the width of `τ₁`, or of a variable.
const NAME: usize = 2;

/// Which types are abbreviated, and the names given so far.
pub(super) struct Abbreviations {
    /// For each row that is abbreviated, the first row that is equal to it.
    wide: Vec<Option<TypeId>>,
    numbers: FxHashMap<TypeId, usize>,
    named: Vec<TypeId>,
    defined: usize,
}

/// What is known of a row.
#[derive(Clone, Copy)]
struct Measure {
    first_equal: TypeId,
    width: usize,
    /// Whether it means the same under every binder.
    closed: bool,
}

impl Abbreviations {
    pub(super) fn new(types: &[Type], declarations: &[Text], limit: usize) -> Self {
        let mut measures = Vec::<Measure>::with_capacity(types.len());
        let mut first = FxHashMap::default();
        let mut wide = Vec::with_capacity(types.len());
        for (row, ty) in types.iter().enumerate() {
            let mut closed = !matches!(ty, Type::Bound(_) | Type::Universal(_));
            let mut width = own_width(ty, declarations);
            let shape = ty.map(|part| {
                let Some(measure) = measures.get(part.index()) else { return part };
                closed &= measure.closed;
                width = width.saturating_add(measure.width);
                measure.first_equal
            });
            let first_equal = *first.entry(shape).or_insert(TypeId(row as u32));
            let named = closed && width > limit;
            wide.push(named.then_some(first_equal));
            measures.push(Measure { first_equal, width: if named { NAME } else { width }, closed });
        }
        Self { wide, numbers: FxHashMap::default(), named: Vec::new(), defined: 0 }
    }

    pub(super) fn covers(&self, ty: TypeId) -> bool {
        matches!(self.wide.get(ty.index()), Some(Some(_)))
    }

    /// The name of a type, if it is abbreviated.
    pub(super) fn name(&mut self, ty: TypeId) -> Option<String> {
        let ty = (*self.wide.get(ty.index())?)?;
        let number = *self.numbers.entry(ty).or_insert_with(|| {
            self.named.push(ty);
            self.named.len()
        });
        Some(subscripted("τ", number))
    }

    /// A name that has been used and not yet defined.
    pub(super) fn next_undefined(&mut self) -> Option<(String, TypeId)> {
        let ty = *self.named.get(self.defined)?;
        self.defined += 1;
        Some((subscripted("τ", self.defined), ty))
    }

    pub(super) fn forget(&mut self) {
        (self.numbers, self.named, self.defined) = Default::default();
    }
}

/// The characters that a type adds to those of its parts.
fn own_width(ty: &Type, declarations: &[Text]) -> usize {
    match ty {
        Type::Arrow(..) => " → ".chars().count(),
        Type::Tuple(parts) => 3 * parts.len(),
        Type::Declared(name, parts) => {
            declarations.get(name.index()).map_or(NAME, Text::width) + parts.len()
        }
        Type::Array(_) | Type::Lazy(_) | Type::Poly(..) => " array".len(),
        Type::Base(_) => "bool".len(),
        _ => NAME,
    }
}
