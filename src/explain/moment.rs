//! One event in words. Events that follow each other at one place make one step.

use rustc_hash::FxHashSet;
use tycert_schema::Calculus;

use super::definitions::Definitions;
use super::phrases::{Phrases, code, typing};
use super::unknowns::{Pen, Unknowns};
use super::{Action, Step};
use crate::infer::environment::scope::Place;
use crate::infer::observer::{Binder, Demand, Event, Scene};
use crate::infer::types::{Clash, Scheme, Ty, Tys};
use crate::source::Span;
use crate::syntax::ast::{Pattern, PatternId, TypeExpr};

/// How many of the innermost variables a step's context shows.
const CONTEXT: usize = 10;

/// What the events so far have left.
pub(super) struct Record {
    pub definitions: Definitions,
    pub unknowns: Unknowns,
    pub steps: Vec<Step>,
    /// The two sides of the equation that is being solved, and the solved variables in them.
    pub equation: Option<([Ty; 2], Vec<Ty>)>,
    /// The variables that only the value restriction may keep from being generalised.
    pub restricted: FxHashSet<Ty>,
    pub clash: Vec<usize>,
    pub is_cut: bool,
}

/// The recording of one event.
pub(super) struct Moment<'a> {
    pub record: &'a mut Record,
    pub phrases: &'a Phrases,
    pub scene: Scene<'a>,
    pub pen: Pen<'a>,
    pub span: Span,
}

/// Whether a pattern is `x : 'a. t`.
pub(super) fn has_scheme(Scene { ast, .. }: Scene, pattern: PatternId) -> bool {
    matches!(ast[pattern], Pattern::Annotated(_, ty) if matches!(ast[ty], TypeExpr::Poly(..)))
}

impl Moment<'_> {
    pub fn record(mut self, event: Event) {
        if !matches!(event, Event::Unified(_)) {
            self.catch_up();
        }
        let mut bound = None;
        match event {
            Event::Definition { pattern, ty, recursive, .. } => self.define(pattern, ty, recursive),
            Event::Unknown(ty) => {
                let (it, ty) = (self.phrases.at(self.scene, self.span), self.ty(ty));
                self.begin(format!("The type of {it} is not known yet. Call it `{ty}`."));
            }
            Event::Use { name, scheme, arguments, ty } => {
                let name = self.phrases.variable(&self.scene.env.names[name], self.span);
                self.record.unknowns.trace(self.pen.types, scheme.body, ty);
                self.instantiate(&name, scheme, arguments, ty);
            }
            Event::Equation(why, found, expected) => self.equation(why, found, expected),
            Event::Unified(outcome) => self.unified(outcome),
            Event::Fits(subject, ty) => {
                let words = self.phrases.equation(self.scene, subject, self.span, false);
                self.begin(words + " The type expected has that shape already.");
                let ty = self.ty(ty);
                self.fact(Action::Expected, ty);
            }
            Event::Bound(binder, name, scheme) => {
                let name = name.map(|name| &self.scene.env.names[name]);
                match self.bind(binder, name, scheme) {
                    true => bound = name.map(|name| (name, scheme)),
                    false => return,
                }
            }
            Event::Restriction { .. } => {}
        }
        let context = self.context(bound);
        self.introduce();
        self.step().context = context;
    }

    fn step(&mut self) -> &mut Step {
        self.record.steps.last_mut().expect("an event begins a step, or continues one")
    }

    fn begin(&mut self, words: String) {
        let (span, (facts, posed, context)) = (self.span, Default::default());
        let definition = self.record.definitions.around(span).find_map(|it| it.position);
        self.record.steps.push(Step { span, definition, words, facts, posed, context });
    }

    /// Whether the last step was at this place, and did this last.
    fn follows(&self, actions: &[Action]) -> bool {
        let step = self.record.steps.last().filter(|step| step.span == self.span);
        step.and_then(|step| step.facts.last()).is_some_and(|fact| actions.contains(&fact.0))
    }

    /// Adds to the last step, or else begins one.
    fn say(&mut self, continues: bool, words: String) {
        if continues { self.step().words += &format!(" {words}") } else { self.begin(words) }
    }

    /// Adds a fact, after one for the variables that it is the first to mention.
    fn fact(&mut self, action: Action, text: String) {
        self.introduce();
        self.step().facts.push((action, text));
    }

    fn introduce(&mut self) {
        let fresh = self.record.unknowns.take_fresh();
        if !fresh.is_empty() {
            let names = self.list(&fresh);
            match &mut self.step().facts[..] {
                [.., (Action::Fresh, earlier)] => *earlier += &format!(", {names}"),
                _ => self.step().facts.push((Action::Fresh, names)),
            }
        }
    }

    fn ty(&mut self, ty: Ty) -> String {
        self.record.unknowns.ty(&mut self.pen, ty)
    }

    fn scheme(&mut self, scheme: Scheme) -> String {
        self.record.unknowns.scheme(&mut self.pen, scheme).0
    }

    fn list(&mut self, variables: &[Ty]) -> String {
        self.record.unknowns.list(self.pen.types, variables)
    }

    /// Accounts for what has been solved with no equation, so that no variable changes unseen.
    fn catch_up(&mut self) {
        let solved = self.record.unknowns.settle(&mut self.pen, self.record.steps.len(), &[]);
        if !solved.is_empty() {
            let words = "A rule that compares types in its own way has found more on the way here. \
                Coercions, signatures, and the patterns of variants and GADTs have such rules.";
            self.begin(words.into());
            self.step().posed = solved.join(", ");
            solved.into_iter().for_each(|binding| self.fact(Action::Unify, binding));
            self.step().context = self.context(None);
        }
    }

    fn define(&mut self, pattern: PatternId, ty: Ty, recursive: bool) {
        let name = self.phrases.binder(self.scene, pattern);
        let it = code(&name);
        if has_scheme(self.scene, pattern) {
            self.begin(format!(
                "{it} is annotated with a scheme. Its definition must be as general."
            ));
        } else if recursive {
            self.begin(format!(
                "{it} is recursive. Within its definition it has one type, which is not polymorphic \
                yet. The shape of the definition gives an outline of that type."
            ));
            let ty = self.ty(ty);
            self.fact(Action::Assume, typing(&name, &ty));
        } else {
            let ty = self.ty(ty);
            self.begin(format!("The type of {it} is not known yet. Call it `{ty}`."));
        }
    }

    fn instantiate(&mut self, name: &str, scheme: Scheme, arguments: Tys, ty: Ty) {
        let (types, it) = (self.pen.types, code(name));
        let (text, bound) = self.record.unknowns.scheme(&mut self.pen, scheme);
        self.begin(match bound.is_empty() {
            true => format!("{it} has its type from the context."),
            false => format!("{it} is polymorphic, so this use gets its own copy of its type."),
        });
        self.fact(Action::LookUp, typing(name, &text));
        if !bound.is_empty() {
            let ty = self.ty(ty);
            let pairs = bound.iter().filter_map(|(variable, name)| {
                let n = types[scheme.quantifiers].iter().position(|it| it == variable)?;
                Some(format!("{} for {name}", self.list(&[types[arguments][n]])))
            });
            let pairs = Vec::from_iter(pairs).join(", ");
            self.fact(Action::Instantiate, format!("{}, with {pairs}", typing(name, &ty)));
        }
    }

    fn equation(&mut self, why: Demand, found: Ty, expected: Ty) {
        let (scene, span) = (self.scene, self.span);
        let continues = self.follows(&[Action::Fresh, Action::LookUp, Action::Instantiate]);
        let words = match why {
            Demand::Fit(subject) => self.phrases.equation(scene, subject, span, continues),
            Demand::Call(argument) => {
                let it = if continues { "It".into() } else { self.phrases.at(scene, span) };
                let rest = match self.phrases.is_first_argument(argument) {
                    true => ", so it must be a function",
                    false => " too, so its result up to there must be a function",
                };
                format!("{it} is applied to {}{rest}.", self.phrases.expr(scene, argument))
            }
        };
        self.say(continues, words);
        let text = format!("{} = {}", self.ty(found), self.ty(expected));
        self.fact(Action::Equation, text);
        let through = self.record.unknowns.solved_in(self.pen.types, [found, expected]);
        let sides = [found, expected].map(|side| self.record.unknowns.original(side));
        let [left, right] = sides.map(|side| match through.contains(&side) {
            true => self.list(&[side]),
            false => self.ty(side),
        });
        self.step().posed = format!("{left} = {right}");
        self.record.equation = Some(([found, expected], through));
    }

    fn unified(&mut self, outcome: Result<(), Clash>) {
        let Some((sides, through)) = self.record.equation.take() else { return };
        let step = self.record.steps.len() - 1;
        let solved = self.record.unknowns.settle(&mut self.pen, step, &through);
        if solved.is_empty() && outcome.is_ok() {
            self.fact(Action::Unify, "nothing to do: the sides are equal".into());
        }
        solved.into_iter().for_each(|binding| self.fact(Action::Unify, binding));
        let Err(clash) = outcome else { return };
        let (words, culprits) = self.clash(clash, sides);
        self.fact(Action::Clash, words);
        let mut causes = self.record.unknowns.causes(self.pen.types, &through, &culprits);
        causes.insert(step);
        self.record.clash = causes.into_iter().collect();
    }

    /// Why an equation has no solution, and the parts of it that are to blame.
    fn clash(&mut self, clash: Clash, sides: [Ty; 2]) -> (String, [Ty; 2]) {
        let env = self.scene.env;
        match clash {
            Clash::Mismatch(a, b) | Clash::Conflict(_, _, a, b) | Clash::Polymorphism(a, b) => {
                (format!("{} and {} can never be equal", self.ty(a), self.ty(b)), [a, b])
            }
            Clash::Occurs(variable, ty) => {
                let (name, whole) = (self.ty(variable), self.ty(ty));
                (
                    format!("{name} occurs in {whole}, and no type is a part of itself"),
                    [variable, ty],
                )
            }
            Clash::Escapes(decl) => {
                let name = &env.names[env.declarations[decl].name];
                (format!("the type {name} would be seen outside its scope"), sides)
            }
            Clash::Lacks { label, .. } => {
                (format!("one side needs {}, and the other lacks it", &env.names[label]), sides)
            }
            _ => ("no type fits both sides".into(), sides),
        }
    }

    /// Says how a name gets its scheme, and whether there was anything to say.
    fn bind(&mut self, binder: Binder, name: Option<&str>, scheme: Scheme) -> bool {
        let types = self.pen.types;
        let (general, kept): (Vec<_>, Vec<_>) =
            (types.written_variables(&[scheme.body]).into_iter())
                .partition(|variable| types[scheme.quantifiers].contains(variable));
        let is_restricted = |variable: &Ty| self.record.restricted.contains(variable);
        let (weak, shared): (Vec<_>, Vec<_>) = kept.into_iter().partition(is_restricted);
        let is_relaxed = general.iter().any(is_restricted);
        let it = name.map_or_else(|| self.phrases.at(self.scene, self.span), code);
        let (action, mut words) = match binder {
            Binder::Fun if name.is_none() => return false,
            Binder::Let if name.is_none() && general.is_empty() && weak.is_empty() => return false,
            Binder::Fun => {
                (Action::Assume, format!("The parameter {it} has one type throughout the body."))
            }
            Binder::Rec => {
                (Action::Assume, format!("{it} names the function within its own body."))
            }
            Binder::Pattern if general.is_empty() && weak.is_empty() => {
                (Action::Assume, format!("{it} has the type of its place in the pattern."))
            }
            _ if general.is_empty() => {
                (Action::Keep, format!("{it} is typed, and is not polymorphic."))
            }
            _ => {
                let them = if general.len() == 1 { "it" } else { "them" };
                let general = self.list(&general);
                let why = format!(
                    "Nothing in the context mentions `{general}`, so each use may choose {them} anew."
                );
                (Action::Generalise, format!("{it} is typed. {why}"))
            }
        };
        if is_relaxed && self.scene.env.calculus != Calculus::Pure {
            words += " Its term is not a value, but OCaml's relaxed value restriction allows \
                a variable that is neither left of an arrow nor in anything mutable.";
        }
        if action != Action::Assume && !weak.is_empty() {
            words += &format!(
                " Its term is not a value, so the value restriction keeps `{}` weak: \
                one type for all uses, which a later use may decide.",
                self.list(&weak)
            );
        }
        if action != Action::Assume && !shared.is_empty() {
            let shared = self.list(&shared);
            words += &format!(
                " The context mentions `{shared}`, which therefore cannot be generalised."
            );
        }
        self.say(binder == Binder::Fun && self.follows(&[Action::Unify, Action::Expected]), words);
        let text = self.scheme(scheme);
        let text = name.map_or_else(|| format!("- : {text}"), |name| typing(name, &text));
        self.fact(action, text);
        true
    }

    /// The definitions under way, the innermost variables, and a name that has just been bound.
    fn context(&mut self, bound: Option<(&str, Scheme)>) -> Vec<String> {
        let Scene { env, scope, .. } = self.scene;
        let under_way = self.record.definitions.around(self.span);
        let under_way = Vec::from_iter(under_way.filter_map(|it| Some((it.name.clone(), it.ty?))));
        let variables = scope.since(0).filter_map(|(name, member)| {
            let value = env.value(member.as_value()?);
            let matters = matches!(value.place, Place::Local(_)) || value.weakened.is_some();
            matters.then(|| (&env.names[name], value.scheme))
        });
        let under_way = under_way.iter().map(|(name, ty)| (name.as_str(), Scheme::from(*ty)));
        let mut entries = Vec::from_iter(under_way.chain(variables).chain(bound));
        // The last entry for a name is the one that counts.
        let mut seen = FxHashSet::default();
        entries.reverse();
        entries.retain(|&(name, _)| seen.insert(name));
        let shown = entries.into_iter().take(CONTEXT).rev();
        shown.map(|(name, scheme)| typing(name, &self.scheme(scheme))).collect()
    }
}
