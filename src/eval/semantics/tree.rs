//! The derivation of a big-step evaluation, as a tree for the checker's back ends.

use rustc_hash::FxHashMap;
use tycert_checker::show::{Notation, Terms, form_name};
use tycert_checker::tree::{Definition, Mark, Node, NodeId, Proof, Style, Text, Tree, subscripted};
use tycert_schema::{self as schema, Binder, Certificate, Id};

use crate::eval::link::Program;
use crate::eval::runtime::environment::Environment;
use crate::eval::runtime::term::{Expr, Site, Term};
use crate::eval::runtime::value::Value;
use crate::eval::runtime::{Abort, Halt, Result};
use crate::eval::text::show;

/// The most judgements in a tree.
const MAX_JUDGEMENTS: usize = 200_000;

/// The columns that a term or a value gets.
const ROOM: usize = 48;

/// `Δ ⊢ e ↪ v`, for a term of the program. The library and the derived forms leave no trace.
struct Judgement {
    site: Site,
    environment: Environment,
    /// None while it is open, or if evaluation stopped within it.
    outcome: Option<String>,
    conclusion: Option<usize>,
    /// Whether it applies a function, and then whether a recursive one.
    call: Option<bool>,
}

#[derive(Default)]
pub(in crate::eval) struct Recorder {
    /// Each comes before its premises.
    judgements: Vec<Judgement>,
    open: Vec<usize>,
    /// Each item of the certificate that was reached, and its first judgement.
    pub items: Vec<(usize, usize)>,
}

impl Recorder {
    pub fn len(&self) -> usize {
        self.judgements.len()
    }

    /// How many judgements are open.
    pub fn open(&self) -> usize {
        self.open.len()
    }

    pub fn begin(&mut self, term: &Term, environment: &Environment) -> Result<()> {
        let Some(site) = term.site() else { return Ok(()) };
        if self.len() == MAX_JUDGEMENTS {
            return Err(Abort::Halt(Halt::Declined(format!(
                "the tree is past the limit of {MAX_JUDGEMENTS} judgements"
            ))));
        }
        let (conclusion, environment) = (self.open.last().copied(), environment.clone());
        let call = matches!(**term, Expr::App(..)).then_some(false);
        self.open.push(self.len());
        self.judgements.push(Judgement { site, environment, outcome: None, conclusion, call });
        Ok(())
    }

    /// Notes the function that the innermost open judgement applies.
    pub fn call(&mut self, site: Option<Site>, function: &Value) {
        if let (Some(_), Some(&last)) = (site, self.open.last()) {
            self.judgements[last].call = match function {
                Value::Closure(closure) => Some(matches!(*closure.code, Expr::Rec(_))),
                _ => None,
            };
        }
    }

    /// Gives an outcome to all but the first `open` judgements.
    pub fn conclude(&mut self, open: usize, outcome: &Result<Value>) {
        let shown = match outcome {
            _ if open == self.open.len() => return,
            Ok(value) => Some(show(value, ROOM)),
            Err(Abort::Raise(exception)) => Some(format!("raise ({})", show(exception, ROOM))),
            Err(_) => None,
        };
        self.open.drain(open..).for_each(|n| self.judgements[n].outcome.clone_from(&shown));
    }

    pub fn into_tree(self, certificate: &Certificate, program: &Program) -> Tree {
        let mut tree = Tree::new("Big-step evaluation");
        tree.source = certificate.source.as_ref().map(|source| source.text.clone());
        let mut terms = Terms::new(certificate, Notation::Paper);
        let ends = self.items.iter().skip(1).map(|&(_, first)| first).chain([self.len()]);
        for (&(index, first), end) in
            self.items.iter().zip(ends).filter(|((_, first), end)| first < end)
        {
            let mut legend = Legend::default();
            for (n, judgement) in (first..).zip(&self.judgements[first..end]) {
                tree.push(judgement.node(certificate, program, &mut terms, &mut legend));
                if let Some(conclusion) = judgement.conclusion {
                    tree.nodes[conclusion].premises.push(NodeId(n));
                }
            }
            let heading = match &certificate.items[index].binder {
                Binder::Name(name) => Text::of(Style::Variable, &tycert_checker::show::name(name)),
                _ => Text::default(),
            };
            tree.proofs
                .push(Proof { legend: legend.definitions, ..Proof::new(heading, NodeId(first)) });
        }
        tree
    }
}

impl Judgement {
    fn node<'c>(
        &self,
        c: &'c Certificate,
        program: &'c Program,
        terms: &mut Terms<'c>,
        legend: &mut Legend,
    ) -> Node {
        let scopes =
            std::iter::successors(self.site.scope, |&scope| program.scopes[scope as usize].outer);
        let names: Vec<Option<&str>> =
            scopes.map(|scope| program.scopes[scope as usize].name.as_deref()).collect();
        terms.start([]);
        let locals = terms.scope.fresh(names.iter().rev().flatten().copied());
        terms.scope.enter(&locals);
        let shown = locals.iter().rev().map(|local| local.text(Notation::Paper));
        let context = legend.name(&self.environment, &names, shown);
        let conclusion = context
            .with(Style::Relation, "⊢ ")
            .then(&terms.term(self.site.term, ROOM))
            .with(Style::Relation, " ↪ ")
            .with(Style::Code, self.outcome.as_deref().unwrap_or("?"));
        let span =
            c.source.as_ref().and_then(|source| source.terms.get(self.site.term.index())).copied();
        let mark = if self.outcome.is_some() { Mark::Plain } else { Mark::Elided };
        Node { span, mark, ..Node::new(self.rule(c), conclusion, []) }
    }

    /// Dubois's name for the rule, where she has one.
    fn rule(&self, certificate: &Certificate) -> &'static str {
        use schema::Term::*;
        match (&certificate.terms[self.site.term], self.call) {
            (Literal(_), _) => "Cst",
            (Bound(_) | Free(_), _) => "Id",
            (Abs { .. } | Function(_), _) => "Abs",
            (Rec(_), _) => "Rec",
            (App(..), Some(false)) => "App1",
            (App(..), Some(true)) => "App2",
            (App(..), None) => "Delta",
            (Let { .. }, _) => "Let",
            (Match { .. }, _) => "Match",
            (Try { .. }, _) => "Try",
            (Form(form, _), _) => form_name(&certificate.forms[*form]),
            (Object(_), _) => "Object",
            (Send(..), _) => "Send",
            (Structure(_), _) => "Struct",
            (Component(..), _) => "Dot",
            (Seal(_), _) => "Seal",
            (Functor(_), _) => "Functor",
            (LetModule(_), _) => "LetModule",
            _ => "Coerce",
        }
    }
}

/// `Δ₂ = Δ₁, x : v`, for each environment that is met.
#[derive(Default)]
struct Legend {
    numbers: FxHashMap<*const (), usize>,
    definitions: Vec<Definition>,
}

impl Legend {
    /// The name of an environment, and a space. `binders` are those of its variables, innermost
    /// first, and `shown` the names of those that the program has.
    fn name(
        &mut self,
        mut environment: &Environment,
        binders: &[Option<&str>],
        mut shown: impl Iterator<Item = Text>,
    ) -> Text {
        let (mut new, mut known) = (Vec::new(), None);
        for binder in binders {
            let Some((identity, value, rest)) = environment.split() else { break };
            environment = rest;
            let Some(variable) = binder.and_then(|_| shown.next()) else { continue };
            known = self.numbers.get(&identity).copied();
            if known.is_some() {
                break;
            }
            new.push((
                identity,
                variable.with(Style::Symbol, " : ").with(Style::Code, &show(&value.filled(), ROOM)),
            ));
        }
        let name = |number: usize| Text::of(Style::Defined, &subscripted("Δ", number + 1));
        for (identity, entry) in new.into_iter().rev() {
            let number = self.definitions.len();
            let entries = known.map(name).into_iter().chain([entry]).collect();
            self.definitions.push(Definition { name: name(number).to_string(), entries });
            self.numbers.insert(identity, number);
            known = Some(number);
        }
        known.map_or_else(Text::default, |number| name(number).with(Style::Relation, " "))
    }
}
