//! OCaml's rule for what `let rec` may bind.
//!
//! A recursive value is built by allocating its block first and filling it afterwards. So a
//! right-hand side may store the group's variables or close over them, but not look into them or
//! return them; and it may mention them at all only if its size is known beforehand. The analysis
//! is that of Reynaud, Scherer and Yallop, "A practical mode system for recursive definitions".

mod modules;
mod size;
mod uses;

use rustc_hash::FxHashMap;

use super::Symbol;
use super::ast::{Ast, Binding, Case, Expr, ExprId, ModuleExprId, Path, Pattern, PatternId};
use crate::diagnostic::Diagnostic;
use crate::stack;
use uses::{Mode, Uses};

/// Checks the `let rec`s of one [`Ast`]. Keep one for the whole file: it remembers the
/// expressions that it has seen, so that nested definitions are walked once.
#[derive(Debug, Default)]
pub(crate) struct RecursionCheck {
    checked: FxHashMap<ExprId, Uses>,
    sizes: size::Sizes,
}

/// What only the typer knows of an expression.
#[derive(Clone, Copy)]
pub(crate) struct Known<'a> {
    /// Whether a variable is the standard `ref`, which counts as a constructor.
    pub is_ref: &'a dyn Fn(ExprId) -> bool,
    /// Whether an array's elements may be floats, which are looked into to be unboxed.
    pub may_hold_floats: &'a dyn Fn(ExprId) -> bool,
    /// Whether a record has only floats, which are unboxed likewise.
    pub is_float_record: &'a dyn Fn(ExprId) -> bool,
    /// Whether a constructor or a record is `[@@unboxed]`, and so the same value as its contents.
    pub is_unboxed: &'a dyn Fn(ExprId) -> bool,
    /// Whether a constructor is an exception or extends a type, and so is read from its module.
    pub is_extension: &'a dyn Fn(ExprId) -> bool,
    /// Whether an application leaves out a labelled argument, and so only builds a closure.
    pub omits_argument: &'a dyn Fn(ExprId) -> bool,
    /// Whether the signature that seals or packs a module drops or moves a component of it.
    pub copies_module: &'a dyn Fn(ModuleExprId) -> bool,
}

impl RecursionCheck {
    /// Checks one `let rec`, once its right-hand sides are typed. The patterns must be variables,
    /// perhaps annotated.
    pub fn check(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        known: Known,
    ) -> Result<(), Diagnostic> {
        let is_function = |expr| matches!(ast[expr], Expr::Fun(..) | Expr::Function(_));
        if bindings.iter().all(|binding| is_function(binding.expr)) {
            return Ok(());
        }
        let group = bindings.iter().flat_map(|binding| variables(ast, binding.pattern)).collect();
        for &Binding { expr, .. } in bindings {
            let uses = Analysis { ast, known, checked: &mut self.checked }.expr(expr);
            let label = match uses.strongest_among(&group) {
                Some(Mode::Inspected | Mode::Returned) => {
                    "this needs a value that is not built yet"
                }
                Some(_) if !self.sizes.is_known(ast, expr, known) => {
                    "this is recursive, and is neither a function nor a constructor"
                }
                _ => {
                    self.checked.insert(expr, uses);
                    continue;
                }
            };
            let message = "this kind of expression is not allowed on the right of `let rec`";
            return Err(Diagnostic::type_error(ast.span(expr), message)
                .label(label)
                .help("if it is a function, give it a parameter: `let rec f x = … x`"));
        }
        Ok(())
    }
}

/// The variables and the modules that a pattern binds.
fn variables(ast: &Ast, pattern: PatternId) -> Vec<Symbol> {
    let (mut variables, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &ast[pattern] {
            Pattern::Any | Pattern::Literal(_) | Pattern::Range(..) | Pattern::TagsOf(_) => {}
            Pattern::Var(variable) => variables.push(*variable),
            Pattern::Unpack(name) => variables.extend(name.map(|name| name.symbol)),
            Pattern::Alias(inner, name) => {
                variables.push(name.symbol);
                pending.push(*inner);
            }
            Pattern::Tuple(parts) | Pattern::List(parts) | Pattern::Array(parts) => {
                pending.extend(parts);
            }
            Pattern::Construct(_, argument) | Pattern::Tag(_, argument) => pending.extend(argument),
            Pattern::Record(fields) => pending.extend(fields.iter().map(|(_, field)| field)),
            Pattern::Or(inner, _)
            | Pattern::Annotated(inner, _)
            | Pattern::ConstructNaming(_, _, inner)
            | Pattern::Lazy(inner)
            | Pattern::Exception(inner)
            | Pattern::Open(_, inner) => pending.push(*inner),
        }
    }
    variables
}

/// Whether matching looks into the value.
fn inspects(ast: &Ast, pattern: PatternId) -> bool {
    stack::deep(|| match ast[pattern] {
        Pattern::Any | Pattern::Var(_) | Pattern::Unpack(_) | Pattern::Exception(_) => false,
        Pattern::Alias(inner, _) | Pattern::Annotated(inner, _) | Pattern::Open(_, inner) => {
            inspects(ast, inner)
        }
        Pattern::Or(left, right) => inspects(ast, left) || inspects(ast, right),
        _ => true,
    })
}

/// Finds how each expression uses its free variables, when its own value is returned.
struct Analysis<'a> {
    ast: &'a Ast,
    known: Known<'a>,
    checked: &'a mut FxHashMap<ExprId, Uses>,
}

impl Analysis<'_> {
    fn expr(&mut self, expr: ExprId) -> Uses {
        self.checked.remove(&expr).unwrap_or_else(|| stack::deep(|| self.unchecked(expr)))
    }

    fn all(&mut self, mode: Mode, exprs: impl IntoIterator<Item = ExprId>) -> Uses {
        exprs.into_iter().map(|expr| self.expr(expr)).sum::<Uses>().under(mode)
    }

    fn unchecked(&mut self, expr: ExprId) -> Uses {
        use Mode::*;
        let ast = self.ast;
        match ast[expr] {
            Expr::Var(path) => self.path(path),
            Expr::Literal(_) | Expr::Unreachable => Uses::default(),
            Expr::Fun(parameter, body) => {
                let (uses, _) =
                    self.cases(&[Case { pattern: parameter.pattern, guard: None, body }]);
                (uses + self.all(Returned, parameter.default)).under(Delayed)
            }
            Expr::Function(ref cases) => self.cases(cases).0.under(Delayed),
            Expr::Rec(name, function) => {
                let mut uses = self.expr(function);
                uses.bind(name.symbol);
                uses
            }
            Expr::Apply(function, ref arguments) => match **arguments {
                [contents] if size::is_ref(ast, function, self.known) => {
                    self.all(Stored, [contents.expr])
                }
                _ => {
                    let mode = if (self.known.omits_argument)(expr) { Stored } else { Inspected };
                    self.all(mode, arguments.iter().map(|it| it.expr).chain([function]))
                }
            },
            Expr::LetOperator(ref bindings, body) => {
                let mut uses = self.all(Delayed, [body]);
                bindings.iter().for_each(|binding| _ = self.bind(binding.pattern, &mut uses));
                uses + self.all(Inspected, bindings.iter().flat_map(|it| [it.operator, it.expr]))
            }
            Expr::Let { recursive, ref bindings, body } => {
                let scope = self.expr(body);
                self.bindings(recursive, bindings, scope)
            }
            Expr::Match(scrutinee, ref cases) => {
                let (uses, mode) = self.cases(cases);
                uses + self.all(mode, [scrutinee])
            }
            Expr::Try(body, ref cases) => self.expr(body) + self.cases(cases).0,
            Expr::Array(ref parts) if (self.known.may_hold_floats)(expr) => {
                self.all(Inspected, parts.iter().copied())
            }
            Expr::Tuple(ref parts) | Expr::List(ref parts) | Expr::Array(ref parts) => {
                self.all(Stored, parts.iter().copied())
            }
            Expr::Construct(path @ Path { module: Some(_), .. }, argument)
                if (self.known.is_extension)(expr) =>
            {
                self.path(path) + self.all(Stored, argument)
            }
            Expr::Construct(_, argument) => self.all(self.contents(expr), argument),
            Expr::Tag(_, argument) => self.all(Stored, argument),
            Expr::Record { base, ref fields } => {
                let values = fields.iter().map(|field| field.1);
                self.all(Inspected, base) + self.all(self.contents(expr), values)
            }
            Expr::Field(inner, _) | Expr::Send(inner, _) | Expr::Assert(inner) => {
                self.all(Inspected, [inner])
            }
            Expr::SetField(record, _, value) => self.all(Inspected, [record, value]),
            Expr::If(condition, consequent, alternative) => {
                self.all(Inspected, [condition])
                    + self.expr(consequent)
                    + self.all(Returned, alternative)
            }
            Expr::Sequence(first, second) => self.all(Stored, [first]) + self.expr(second),
            Expr::While(condition, body) => {
                self.all(Inspected, [condition]) + self.all(Stored, [body])
            }
            Expr::For { index, from, to, body, .. } => {
                let mut uses = self.all(Stored, [body]);
                self.bind(index, &mut uses);
                uses + self.all(Inspected, [from, to])
            }
            // `lazy x` is compiled to `x`, or to a block that is already forced.
            Expr::Lazy(body) => match ast[size::bare(ast, body)] {
                Expr::Var(_) => self.expr(body),
                _ => self.all(Delayed, [body]),
            },
            Expr::Annotated(inner, _)
            | Expr::Coerce { expr: inner, .. }
            | Expr::NewType(_, inner)
            | Expr::LetException(_, inner) => self.expr(inner),
            Expr::Pack(module) => self.sealed(module),
            Expr::Open(module, body) => self.expr(body) + self.module(module),
            Expr::LetModule(name, module, body) => {
                let scope = self.expr(body);
                self.module_binding(name, module, scope)
            }
            Expr::Object { this, ref methods } => {
                let mut uses = self.all(Inspected, methods.iter().map(|method| method.body));
                if let Some(this) = this {
                    self.bind(this, &mut uses);
                }
                uses
            }
        }
    }

    /// A value, or an extension constructor.
    fn path(&self, path: Path) -> Uses {
        match path.module {
            None => Uses::of(path.symbol, Mode::Returned),
            Some(module) => Uses::of(self.ast[module].root.symbol, Mode::Inspected),
        }
    }

    /// How a constructor or a record uses what it is given.
    fn contents(&self, expr: ExprId) -> Mode {
        if (self.known.is_unboxed)(expr) {
            Mode::Returned
        } else if (self.known.is_float_record)(expr) {
            Mode::Inspected
        } else {
            Mode::Stored
        }
    }

    /// Takes a pattern's variables out of their `scope`, and gives the use of the matched value.
    fn bind(&self, pattern: PatternId, scope: &mut Uses) -> Mode {
        let least = if inspects(self.ast, pattern) { Mode::Inspected } else { Mode::Stored };
        let modes = variables(self.ast, pattern).into_iter().filter_map(|name| scope.bind(name));
        modes.fold(least, Mode::max)
    }

    /// The uses in the cases, and the use of the matched value.
    fn cases(&mut self, cases: &[Case]) -> (Uses, Mode) {
        let (mut all, mut matched) = (Uses::default(), Mode::Stored);
        for case in cases {
            let mut uses = self.all(Mode::Inspected, case.guard) + self.expr(case.body);
            matched = matched.max(self.bind(case.pattern, &mut uses));
            all = all + uses;
        }
        (all, matched)
    }

    fn bindings(&mut self, recursive: bool, bindings: &[Binding], mut scope: Uses) -> Uses {
        let mut uses = Uses::default();
        for binding in bindings {
            let mode = self.bind(binding.pattern, &mut scope);
            uses = uses + self.all(mode, [binding.expr]);
        }
        if recursive {
            // To look into one member of a group is to look into all that the group holds.
            let modes = bindings.iter().map(|binding| self.bind(binding.pattern, &mut uses));
            if modes.max() == Some(Mode::Inspected) {
                uses = uses.under(Mode::Inspected);
            }
        }
        uses + scope
    }
}
