//! The rows of the labels, declarations and exceptions that a certificate mentions.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use tycert_schema::*;

use crate::infer::environment::Environment;
use crate::infer::types::declarations::DeclId;

/// Each set is in the order of its rows. What the program declares has a row, used or not.
pub(super) struct Rows {
    /// For the index of each symbol, its row as a label.
    label_rows: Vec<Option<Label>>,
    pub labels: Vec<Label>,
    pub declarations: IndexSet<DeclId, FxBuildHasher>,
    pub exceptions: IndexSet<u32, FxBuildHasher>,
    /// The exception that each other name stands for.
    rebound: FxHashMap<u32, u32>,
    /// The declarations whose constructors or fields are used.
    pub opened: FxHashSet<DeclId>,
}

impl Rows {
    pub fn new(env: &Environment) -> Self {
        let is_own = |&id: &DeclId| {
            env.declarations[id].origin == Origin::Program
                && !env.declarations[id].is_abbreviation()
                && !env.types.is_local(id)
        };
        let exceptions = (0..).zip(&env.declarations.exceptions);
        Self {
            label_rows: Vec::new(),
            labels: Vec::new(),
            declarations: env.declarations.since(0).filter(is_own).collect(),
            rebound: exceptions.clone().filter_map(|(n, it)| Some((n, it.rebinds?))).collect(),
            opened: FxHashSet::default(),
            exceptions: exceptions
                .filter(|(_, it)| it.origin == Origin::Program && it.rebinds.is_none())
                .map(|(n, _)| n)
                .collect(),
        }
    }

    /// The row of a label of the derivation.
    #[inline]
    pub fn label(&mut self, label: Label) -> Label {
        if label.index() >= self.label_rows.len() {
            self.label_rows.resize(label.index() + 1, None);
        }
        *self.label_rows[label.index()].get_or_insert_with(|| {
            self.labels.push(label);
            Label(self.labels.len() as u32 - 1)
        })
    }

    pub fn declaration(&mut self, decl: DeclId) -> DeclarationId {
        DeclarationId(self.declarations.insert_full(decl).0 as u32)
    }

    pub fn exception(&mut self, n: u32) -> ExceptionId {
        let n = self.rebound.get(&n).copied().unwrap_or(n);
        ExceptionId(self.exceptions.insert_full(n).0 as u32)
    }

    pub fn form(&mut self, form: &Form) -> Form {
        use Form::*;
        let mut form = form.clone();
        match &mut form {
            Construct(id, _) | Record(id) | Update(id, _) | Field(id, _) | Assign(id, _) => {
                self.opened.insert(DeclId(id.0));
                *id = self.declaration(DeclId(id.0));
            }
            Exception(id) | LetException(id) => *id = self.exception(id.0),
            Tag(label) | ConstantTag(label) | Get(label) => *label = self.label(*label),
            Labelled(parameter) => parameter.label = self.label(parameter.label),
            Call(arguments) => (arguments.iter_mut().filter_map(|it| it.parameter.as_mut()))
                .for_each(|parameter| parameter.label = self.label(parameter.label)),
            Structure(labels) => labels.iter_mut().for_each(|label| *label = self.label(*label)),
            _ => {}
        }
        form
    }

    pub fn relabel(&mut self, term: &mut Term) {
        match term {
            Term::Send(_, label) => *label = self.label(*label),
            Term::Object(object) => {
                object.methods.iter_mut().for_each(|(label, _)| *label = self.label(*label))
            }
            _ => {}
        }
    }
}
