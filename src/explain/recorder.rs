//! The observer of a run: it chooses the events that are worth a step, and that are asked for.

use rustc_hash::FxHashSet;

use super::definitions::{Definition, Definitions};
use super::moment::{Moment, Record, has_scheme};
use super::phrases::Phrases;
use super::unknowns::{Pen, Unknowns};
use super::{Explanation, MAX_STEPS};
use crate::infer::observer::{Demand, Event, Observer, Scene};
use crate::infer::types::Ty;
use crate::source::{Source, Span};
use crate::syntax::ast::{ExprId, PatternId};

pub(crate) struct Recorder {
    source: Source,
    phrases: Option<Phrases>,
    record: Record,
}

impl Recorder {
    /// A recorder of all steps, or of those within the definitions that have this name.
    pub fn new(source: &Source, def: Option<&str>) -> Self {
        let record = Record {
            definitions: Definitions::new(def),
            unknowns: Unknowns::default(),
            steps: Vec::new(),
            equation: None,
            restricted: FxHashSet::default(),
            clash: Vec::new(),
            is_cut: false,
        };
        Self { source: source.clone(), phrases: None, record }
    }

    pub fn finish(self, has_failed: bool) -> Explanation {
        let Record { steps, mut clash, is_cut, definitions, .. } = self.record;
        if !has_failed || clash.last().is_some_and(|last| last + 1 < steps.len()) {
            clash.clear();
        }
        Explanation { steps, clash, is_cut, definitions: definitions.listed }
    }
}

impl Observer for Recorder {
    fn observe(&mut self, scene: Scene, event: Event, span: Span) {
        let (record, types) = (&mut self.record, &scene.env.types);
        let phrases = self.phrases.get_or_insert_with(|| Phrases::new(&self.source, scene));
        match event {
            _ if record.is_cut => return,
            Event::Definition { pattern, expr, ty, .. } => {
                phrases.define(pattern, expr);
                let definition = definition(scene, phrases, (pattern, expr), ty);
                record.definitions.begin(definition, phrases.is_local(pattern));
            }
            Event::Restriction { level, ty, is_value } => {
                for variable in types.written_variables(&[ty]) {
                    match !is_value && types.rank(variable) >= level.start {
                        true => record.restricted.insert(variable),
                        false => record.restricted.remove(&variable),
                    };
                }
                return;
            }
            // The rule for cases compares a pattern's type with itself.
            Event::Equation(Demand::Fit("pattern"), found, expected) if found == expected => return,
            Event::Unified(_) if record.equation.is_none() => return,
            Event::Fits(..) if !phrases.has_shape(scene, span) => return,
            _ => {}
        }
        if record.definitions.is_wanted(span) {
            record.is_cut = record.steps.len() >= MAX_STEPS && record.equation.is_none();
            if !record.is_cut {
                Moment { record, phrases, scene, pen: Pen::new(scene), span }.record(event);
            }
        }
    }
}

fn definition(scene: Scene, phrases: &Phrases, binding: (PatternId, ExprId), ty: Ty) -> Definition {
    let (Scene { env, ast, home, .. }, (pattern, expr)) = (scene, binding);
    let name = phrases.binder(scene, pattern);
    let modules = env.ancestors(home).filter_map(|module| env.module(module).name);
    let path = modules.fold(name.clone(), |path, module| format!("{}.{path}", &env.names[module]));
    let (span, ty) =
        (ast.span(pattern).hull(ast.span(expr)), (!has_scheme(scene, pattern)).then_some(ty));
    Definition { name, path, span, ty, position: None }
}
