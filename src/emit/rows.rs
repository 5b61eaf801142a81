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
    /// The declarations whose constructors or fields are used or compared.
    pub opened: FxHashSet<DeclId>,
    pub scopes: IndexSet<ScopeId, FxBuildHasher>,
    pub realisations: IndexSet<RealisationId, FxBuildHasher>,
}

impl Rows {
    pub fn new(env: &Environment) -> Self {
        let (abstraction, is_nominal) =
            (&env.abstraction, |id: &DeclId| !env.declarations[*id].is_abbreviation());
        let realised = abstraction.realisations.rows().iter().flat_map(|it| &it.types);
        let realised = realised.filter(|it| !env.declarations[it.name].is_abstract());
        let compared = realised.flat_map(|it| [it.name, env.declarations[it.by].nominal]);
        let formals = abstraction.scopes.rows().iter().flat_map(|it| it.formals.iter().copied());
        let exceptions = (0..).zip(env.declarations.exceptions.iter());
        Self {
            label_rows: Vec::new(),
            labels: Vec::new(),
            declarations: abstraction.declared.iter().copied().filter(is_nominal).collect(),
            exceptions: abstraction.exceptions.iter().copied().collect(),
            rebound: exceptions.filter_map(|(n, it)| Some((n, it.rebinds?))).collect(),
            opened: compared
                .chain(formals)
                .chain(abstraction.instances.values().map(|it| it.0))
                .collect(),
            scopes: IndexSet::default(),
            realisations: IndexSet::default(),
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

    pub fn realisation(&mut self, id: RealisationId) -> RealisationId {
        RealisationId(self.realisations.insert_full(id).0 as u32)
    }

    /// The exceptions of a structure or of a module's variable.
    pub fn exceptions_of(&mut self, exceptions: &mut [(Label, ExceptionId)]) {
        exceptions.iter_mut().for_each(|it| *it = (self.label(it.0), self.exception(it.1.0)));
    }

    pub fn exception(&mut self, mut n: u32) -> ExceptionId {
        while let Some(&older) = self.rebound.get(&n) {
            n = older;
        }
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
            Term::Send(_, label) | Term::Component(_, label) => *label = self.label(*label),
            Term::Structure(structure) => {
                structure.values.iter_mut().for_each(|(label, _)| *label = self.label(*label));
                self.exceptions_of(&mut structure.exceptions);
            }
            Term::Functor(functor) => self.exceptions_of(&mut functor.parameter.exceptions),
            Term::LetModule(binding) => self.exceptions_of(&mut binding.binder.exceptions),
            Term::Object(object) => {
                object.methods.iter_mut().for_each(|(label, _)| *label = self.label(*label))
            }
            _ => {}
        }
    }
}
