//! Names for the types that are too wide to repeat in every judgement.
//!
//! A type's width counts its abbreviated parts as names, so each definition is short, and
//! all of them together are linear in the type graph.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::modules::ModuleType;
use super::{Text, subscripted};

/// About the width of `τ₁`, or of a variable.
const NAME: usize = 2;

/// Which types are abbreviated, and the names given so far.
pub(super) struct Abbreviations {
    /// For each row that is abbreviated, the first row that is equal to it.
    wide: Vec<Option<TypeId>>,
    numbers: FxHashMap<TypeId, usize>,
    named: Vec<TypeId>,
    /// The module types that are not abbreviated, and the rows that are module types and are.
    short: FxHashSet<DeclarationId>,
    modules: FxHashSet<TypeId>,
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
    pub(super) fn new(
        c: &Certificate,
        types: &[Type],
        declarations: &[Text],
        limit: usize,
    ) -> Self {
        let mut measures = Vec::<Measure>::with_capacity(types.len());
        let (mut short, mut modules) = (FxHashSet::default(), FxHashSet::default());
        let mut first = FxHashMap::default();
        let mut wide = Vec::with_capacity(types.len());
        for (row, ty) in types.iter().enumerate() {
            let mut closed = !matches!(ty, Type::Bound(_) | Type::Universal(_));
            let mut width = own_width(ty, declarations);
            let module = match ty {
                Type::Declared(id, arguments) if arguments.is_empty() => {
                    ModuleType::of(c, *id).map(|it| (*id, it))
                }
                _ => None,
            };
            if let Some((id, module)) = module {
                width = module_width(c, module, &measures, limit);
                if width > limit {
                    modules.insert(TypeId(row as u32))
                } else {
                    short.insert(id)
                };
            }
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
        Self { wide, numbers: FxHashMap::default(), named: Vec::new(), short, modules, defined: 0 }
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
        Some(self.numbered(ty, number))
    }

    /// A name that has been used and not yet defined.
    pub(super) fn next_undefined(&mut self) -> Option<(String, TypeId)> {
        let ty = *self.named.get(self.defined)?;
        self.defined += 1;
        Some((self.numbered(ty, self.defined), ty))
    }

    fn numbered(&self, ty: TypeId, number: usize) -> String {
        subscripted(if self.modules.contains(&ty) { "Σ" } else { "τ" }, number)
    }

    pub(super) fn is_short(&self, module: DeclarationId) -> bool {
        self.short.contains(&module)
    }

    pub(super) fn forget(&mut self) {
        (self.numbers, self.named, self.defined) = Default::default();
    }
}

/// The characters that a type adds to those of its parts.
fn own_width(ty: &Type, declarations: &[Text]) -> usize {
    match ty {
        Type::Arrow(..) => " → ".chars().count(),
        Type::Labelled(..) => "label: → ".chars().count(),
        Type::Tuple(parts) => 3 * parts.len(),
        Type::Declared(name, parts) => {
            declarations.get(name.index()).map_or(NAME, Text::width) + parts.len()
        }
        Type::Array(_) | Type::Lazy(_) | Type::Poly(..) => " array".len(),
        Type::Base(_) => "bool".len(),
        _ => NAME,
    }
}

/// About the width of a module type, or anything above `limit`. One with a part that comes later
/// in the table is taken to be wide, so none that is narrow holds itself.
fn module_width(c: &Certificate, module: ModuleType, measures: &[Measure], limit: usize) -> usize {
    let width = |ty: TypeId| measures.get(ty.index()).map_or(limit, |it| it.width);
    let formals = " type X.t".len() * module.formals(c).len();
    match module {
        ModuleType::Functor(it) => {
            "functor (_ : ) → ".len() + formals + width(it.parameter) + width(it.result)
        }
        ModuleType::Signature(it) => {
            let value = |&(label, scheme): &(Label, Polytype)| {
                let body = match scheme {
                    Polytype::Type(ty) => width(ty),
                    Polytype::Scheme { scheme } => {
                        c.schemes.get(scheme).map_or(0, |it| width(it.body)) + "∀α. ".len()
                    }
                };
                " val  : ".len() + c.labels.get(label).map_or(0, |name| name.len()) + body
            };
            // An exception's arguments are not measured.
            let exceptions = if it.exceptions.is_empty() { 0 } else { limit };
            "sig end".len()
                + formals
                + exceptions
                + it.values.iter().take(limit).map(value).sum::<usize>()
        }
    }
}
