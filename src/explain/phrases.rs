//! What a piece of syntax is called, and what its place asks of its type.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::observer::Scene;
use crate::source::{Source, Span};
use crate::syntax::Symbol;
use crate::syntax::ast::{Case, Expr, ExprId, Path, Pattern, PatternId};

/// The most characters of the source that a sentence quotes.
const LONGEST: usize = 44;

/// Where an expression stands.
#[derive(Clone, Copy)]
enum Role {
    Fixed(&'static str),
    Definition(PatternId),
    Body(ExprId),
    /// The n-th of this application or constructor, which has that many.
    Argument(ExprId, usize, usize),
    Field(Symbol),
    /// Before `.field` or `#method`: what it must be, and that name.
    Owner(&'static str, Symbol),
}

pub(super) struct Phrases {
    source: Source,
    /// Where sugar gives several one span, the innermost.
    exprs: FxHashMap<Span, ExprId>,
    patterns: FxHashMap<Span, PatternId>,
    roles: FxHashMap<ExprId, Role>,
    /// The patterns that a `let … in` binds.
    local: FxHashSet<PatternId>,
}

/// The source at a place, on one line and cut short.
pub(super) fn excerpt(source: &Source, span: Span) -> String {
    let words = source.text().get(span.range()).unwrap_or_default().split_whitespace();
    let mut characters = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let shown = |c: char| if c.is_control() { '\u{FFFD}' } else { c };
    let text: String = characters.by_ref().take(LONGEST).map(shown).collect();
    if characters.next().is_some() { format!("{} …", text.trim_end()) } else { text }
}

/// Code within a sentence.
pub(super) fn code(text: &str) -> String {
    if text.contains('`') { format!("“{text}”") } else { format!("`{text}`") }
}

/// `x : t`, or `( + ) : t` for an operator.
pub(super) fn typing(name: &str, ty: &str) -> String {
    match name.starts_with(|first: char| first.is_alphabetic() || "_([{`".contains(first)) {
        true => format!("{name} : {ty}"),
        false => format!("( {name} ) : {ty}"),
    }
}

impl Phrases {
    pub fn new(source: &Source, Scene { ast, .. }: Scene) -> Self {
        let (exprs, patterns, roles, local) = Default::default();
        let mut phrases = Self { source: source.clone(), exprs, patterns, roles, local };
        for id in ast.patterns() {
            phrases.patterns.entry(ast.span(id)).or_insert(id);
        }
        for id in ast.exprs() {
            phrases.exprs.entry(ast.span(id)).or_insert(id);
            phrases.cast(id, &ast[id]);
            if let Expr::Construct(_, Some(argument)) = ast[id]
                && let Expr::Tuple(parts) = &ast[argument]
            {
                phrases.arguments(id, parts);
                // The pair in `a :: b` has the span of the whole.
                phrases.exprs.insert(ast.span(id), id);
            }
        }
        phrases
    }

    /// Gives the parts of an expression their roles.
    fn cast(&mut self, whole: ExprId, expr: &Expr) {
        const CONDITION: &str = "a condition, so it must be a `bool`";
        const RECORD: &str = "a record with the field";
        const BRANCH: &str = "a branch of an `if`, so it has the type of the whole `if`";
        match *expr {
            Expr::Fun(_, body) => _ = self.roles.insert(body, Role::Body(whole)),
            Expr::Function(ref cases) => self.cases(cases),
            Expr::Match(scrutinee, ref cases) => {
                self.fixed([scrutinee], "what is matched");
                self.cases(cases);
            }
            Expr::Try(body, ref cases) => {
                self.fixed([body], "the body of a `try`, so it has the type of the whole `try`");
                self.cases(cases);
            }
            Expr::Apply(function, ref arguments) => {
                self.fixed([function], "what is applied");
                self.arguments(whole, &Vec::from_iter(arguments.iter().map(|it| it.expr)));
            }
            Expr::Construct(_, Some(argument)) => self.arguments(whole, &[argument]),
            Expr::Let { ref bindings, body, .. } => {
                self.local.extend(bindings.iter().map(|binding| binding.pattern));
                bindings.iter().for_each(|binding| self.define(binding.pattern, binding.expr));
                self.fixed([body], "the body of a `let`, so it has the type of the whole `let`");
            }
            Expr::If(test, yes, no) => {
                self.fixed([test], CONDITION);
                match no {
                    Some(no) => self.fixed([yes, no], BRANCH),
                    None => self
                        .fixed([yes], "the branch of an `if` with no `else`, so it must be `unit`"),
                }
            }
            Expr::While(test, _) | Expr::Assert(test) => self.fixed([test], CONDITION),
            Expr::For { from, to, .. } => {
                self.fixed([from, to], "a bound of a loop, so it must be an `int`")
            }
            Expr::Tuple(ref parts) => self.fixed(parts.iter().copied(), "a component of a tuple"),
            Expr::List(ref parts) | Expr::Array(ref parts) => {
                self.fixed(parts.iter().copied(), "an element, and all the elements have one type");
            }
            Expr::Sequence(first, last) => {
                self.fixed([first], "followed by `;`, so its value is dropped");
                self.fixed([last], "the end of a sequence, so it has the type of the whole");
            }
            Expr::Annotated(inner, _) => self.fixed([inner], "annotated with a type"),
            Expr::Record { ref fields, .. } => {
                self.roles
                    .extend(fields.iter().map(|&(field, id)| (id, Role::Field(field.symbol))));
            }
            Expr::Field(record, field) => {
                _ = self.roles.insert(record, Role::Owner(RECORD, field.symbol))
            }
            Expr::SetField(record, Path { symbol, .. }, value) => {
                self.roles
                    .extend([(record, Role::Owner(RECORD, symbol)), (value, Role::Field(symbol))]);
            }
            Expr::Send(object, method) => {
                self.roles.insert(object, Role::Owner("an object with the method", method.symbol));
            }
            _ => {}
        }
    }

    fn fixed(&mut self, parts: impl IntoIterator<Item = ExprId>, words: &'static str) {
        self.roles.extend(parts.into_iter().map(|part| (part, Role::Fixed(words))));
    }

    fn cases(&mut self, cases: &[Case]) {
        for case in cases {
            self.fixed(case.guard, "a guard, so it must be a `bool`");
            self.fixed([case.body], "the result of a case, and all the cases have one type");
        }
    }

    fn arguments(&mut self, whole: ExprId, parts: &[ExprId]) {
        let role = |(n, &part)| (part, Role::Argument(whole, n, parts.len()));
        self.roles.extend(parts.iter().enumerate().map(role));
    }

    pub fn define(&mut self, pattern: PatternId, expr: ExprId) {
        self.roles.insert(expr, Role::Definition(pattern));
    }

    pub fn is_local(&self, pattern: PatternId) -> bool {
        self.local.contains(&pattern)
    }

    /// Whether what is at a place has a shape to the eye: not a variable, nor a cell of a list literal.
    pub fn has_shape(&self, Scene { ast, .. }: Scene, span: Span) -> bool {
        let is_plain =
            |&id: &ExprId| matches!(ast[id], Expr::Var(_) | Expr::Apply(..) | Expr::Field(..));
        self.exprs.get(&span).is_some_and(|id| !is_plain(id)) || self.patterns.contains_key(&span)
    }

    pub fn is_first_argument(&self, id: ExprId) -> bool {
        !matches!(self.roles.get(&id), Some(Role::Argument(_, 1.., _)))
    }

    fn text(&self, span: Span) -> String {
        excerpt(&self.source, span)
    }

    /// A pattern without its annotations.
    pub fn binder(&self, scene: Scene, mut pattern: PatternId) -> String {
        while let Pattern::Annotated(inner, _) = scene.ast[pattern] {
            pattern = inner;
        }
        match scene.ast[pattern] {
            Pattern::Var(name) => scene.env.names[name].into(),
            Pattern::Tuple(_) => format!("({})", self.text(scene.ast.span(pattern))),
            _ => self.text(scene.ast.span(pattern)),
        }
    }

    /// An expression as it is written, or as its sugar expands where it has no text of its own.
    pub fn expr(&self, scene: Scene, id: ExprId) -> String {
        let text = self.text(scene.ast.span(id));
        code(&match scene.ast[id] {
            Expr::Fun(parameter, _) => {
                format!("fun {} -> …", self.binder(scene, parameter.pattern))
            }
            Expr::Tuple(_) => format!("({text})"),
            Expr::Var(path) => self.variable(&scene.env.names[path.symbol], path.span),
            _ => text,
        })
    }

    /// The same for whatever is at a place.
    pub fn at(&self, scene: Scene, span: Span) -> String {
        self.exprs.get(&span).map_or_else(|| code(&self.text(span)), |&id| self.expr(scene, id))
    }

    /// A variable with its qualifier, unless it is only implied, as `get` is by `a.(i)`.
    pub fn variable(&self, name: &str, span: Span) -> String {
        Some(self.text(span)).filter(|text| text.ends_with(name)).unwrap_or(name.into())
    }

    /// What the expression at a place is to the one around it.
    fn role(&self, scene: Scene, span: Span) -> Option<String> {
        let (ast, name) = (scene.ast, |symbol| code(&scene.env.names[symbol]));
        Some(match *self.roles.get(self.exprs.get(&span)?)? {
            Role::Fixed(words) => words.into(),
            Role::Definition(pattern) => {
                format!("the definition of {}", code(&self.binder(scene, pattern)))
            }
            Role::Body(function) => format!("the body of {}", self.expr(scene, function)),
            Role::Field(field) => format!("the value of the field {}", name(field)),
            Role::Owner(what, label) => format!("used as {what} {}", name(label)),
            Role::Argument(whole, n, count) => {
                let (of, is_infix) = match ast[whole] {
                    Expr::Apply(function, ref arguments) => (
                        self.expr(scene, function),
                        ast.span(arguments[0].expr).start < ast.span(function).start,
                    ),
                    Expr::Construct(path, _) => (name(path.symbol), path.symbol == Symbol::CONS),
                    _ => return None,
                };
                match (count, n) {
                    (1, _) => format!("the argument of {of}"),
                    (2, 0) if is_infix => format!("the left operand of {of}"),
                    (2, 1) if is_infix => format!("the right operand of {of}"),
                    _ => format!("argument {} of {of}", n + 1),
                }
            }
        })
    }

    /// Where the two sides of an equation come from. `subject` is what a message would call the
    /// thing at this place, and `is_known` says whether the sentence before was about it.
    pub fn equation(&self, scene: Scene, subject: &str, span: Span, is_known: bool) -> String {
        let text = code(&self.text(span));
        let id = match (subject, self.exprs.get(&span)) {
            ("expression" | "function" | "object", Some(&id)) => id,
            ("pattern", _) => {
                return match self.patterns.get(&span).map(|&id| &scene.ast[id]) {
                    Some(Pattern::Annotated(..)) => format!("{text} is annotated with a type."),
                    _ => format!("The pattern {text} must have the type of what it matches."),
                };
            }
            _ => {
                return format!(
                    "The {subject} in {text} must have the type that its place expects."
                );
            }
        };
        let name = |symbol| code(&scene.env.names[symbol]);
        let nature = match scene.ast[id] {
            Expr::Literal(_) => Some("is a constant".into()),
            Expr::Construct(path, None)
                if [Symbol::TRUE, Symbol::FALSE, Symbol::UNIT].contains(&path.symbol) =>
            {
                Some("is a constant".into())
            }
            Expr::Fun(..) | Expr::Function(_) => Some("is a function".into()),
            Expr::Tuple(_) => Some("is a tuple".into()),
            Expr::List(_) | Expr::Construct(Path { symbol: Symbol::CONS | Symbol::NIL, .. }, _) => {
                Some("is a list".into())
            }
            Expr::Array(_) => Some("is an array".into()),
            Expr::Record { .. } => Some("is a record".into()),
            Expr::Object { .. } => Some("is an object".into()),
            Expr::Tag(..) => Some("is a variant that has at least this tag".into()),
            Expr::Construct(path, _) => {
                Some(format!("has the type that {} makes", name(path.symbol)))
            }
            Expr::Apply(function, _) => {
                Some(format!("has the type that {} returns", self.expr(scene, function)))
            }
            Expr::Field(_, field) => {
                Some(format!("has the type of the field {}", name(field.symbol)))
            }
            Expr::Annotated(..) | Expr::Coerce { .. } => {
                Some("has the type that is written".into())
            }
            _ => None,
        };
        let it = if is_known { "It".into() } else { self.expr(scene, id) };
        match (nature, self.role(scene, span)) {
            (Some(nature), Some(role)) => format!("{it} {nature}. It is {role}."),
            (Some(nature), None) => format!("{it} {nature}."),
            (None, Some(role)) => format!("{it} is {role}."),
            (None, None) => format!("{it} must have the type that its place expects."),
        }
    }
}
