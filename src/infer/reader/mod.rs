//! What names and written types mean at one place of one file, and what to say when types clash.
//!
//! Declarations, expressions and modules are all typed with a [`Reader`], and each adds its own
//! state to it.

pub(super) mod annotations;
mod choice;
mod clash;
mod lookup;
pub(crate) mod observer;
mod offered;
mod rows;

use rustc_hash::FxHashMap;
use tycert_schema::{Calculus, Origin};

use super::environment::Environment;
use super::environment::scope::{ModuleId, Place, Scope, Value, ValueId};
use super::types::declarations::DeclId;
use super::types::{Scheme, Ty};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Ast, Name, Path, TypeExprId};

pub(super) type Result<T = ()> = std::result::Result<T, Diagnostic>;

/// How a run treats a program. The last two serve to explain an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Strict,
    /// With no value restriction.
    Unrestricted,
    /// A clash is passed over, and its item is the last.
    Lenient,
}

/// What a path or a type needs of the module language.
pub(super) trait Modules {
    /// Reads a compilation unit, unless that is done.
    fn read(&self, env: &mut Environment, unit: ModuleId, span: Span) -> Result;

    /// The path `F(A)`.
    fn apply(
        &self,
        reader: &mut Reader,
        functor: ModuleId,
        argument: ModuleId,
        span: Span,
    ) -> Result<ModuleId>;

    /// `(module S with type t = …)`
    fn package(
        &self,
        reader: &mut Reader,
        path: Path,
        equations: &[(Path, TypeExprId)],
        span: Span,
    ) -> Result<Ty>;
}

pub(super) struct Reader<'a> {
    pub env: &'a mut Environment,
    pub ast: &'a Ast,
    /// Whose text this is.
    pub origin: Origin,
    pub mode: Mode,
    pub scope: Scope,
    /// The module that is being defined.
    pub home: ModuleId,
    pub annotations: annotations::Annotations<'a>,
    /// Whether two types have clashed.
    pub clashed: bool,
    pub observer: Option<&'a mut (dyn observer::Observer + 'static)>,
    modules: &'static dyn Modules,
}

impl<'a> Reader<'a> {
    pub fn new(
        env: &'a mut Environment,
        ast: &'a Ast,
        (scope, home): (Scope, ModuleId),
        origin: Origin,
        modules: &'static dyn Modules,
    ) -> Self {
        let (mode, annotations) = (Mode::Strict, Default::default());
        Self {
            env,
            ast,
            origin,
            mode,
            scope,
            home,
            annotations,
            clashed: false,
            observer: None,
            modules,
        }
    }

    pub fn is_pure(&self) -> bool {
        self.env.calculus == Calculus::Pure
    }

    /// Declines a construct that only the calculus `ocaml` has.
    pub fn needs_ocaml(&self, span: Span, construct: &str) -> Result {
        if self.is_pure() && self.origin != Origin::Prelude {
            return Err(Diagnostic::declined(span, format!("{construct} in the calculus `pure`"))
                .help("the default calculus, `ocaml`, has state, objects and coercions"));
        }
        Ok(())
    }

    pub fn within_limits(&self, span: Span) -> Result {
        self.env.types.exhausted().map_or(Ok(()), |limit| Err(Diagnostic::limit(span, limit)))
    }

    pub fn text(&self, name: Symbol) -> &str {
        &self.env.names[name]
    }

    pub fn base(&self, decl: DeclId) -> Ty {
        self.env.base(decl)
    }

    pub fn fresh(&mut self) -> Ty {
        self.env.types.fresh()
    }

    /// A variable that nothing can refer to yet.
    pub fn value(&mut self, name: Symbol, scheme: Scheme, place: Place) -> ValueId {
        self.env.add_value(Value { name, home: self.home, scheme, place, weakened: None })
    }

    /// The position of each name. None may be written twice.
    pub fn numbered(
        &self,
        sort: &str,
        names: impl Iterator<Item = Name>,
    ) -> Result<FxHashMap<Symbol, u32>> {
        let mut numbers = FxHashMap::default();
        for (n, Name { symbol, span }) in (0..).zip(names) {
            if numbers.insert(symbol, n).is_some() {
                let message = format!("the {sort} `{}` is given twice", self.text(symbol));
                return Err(Diagnostic::type_error(span, message));
            }
        }
        Ok(numbers)
    }
}
