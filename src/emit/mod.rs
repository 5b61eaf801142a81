//! From a derivation over the graph of types to a certificate in DM'.
//!
//! It runs once the whole program is typed, since a later item may fix a weak variable. Type
//! atoms are given out from the root upwards, so every avoidance set is "the atoms so far".

mod abstraction;
mod atoms;
mod declarations;
mod equations;
mod modules;
mod patterns;
mod refusals;
mod rows;
mod steps;
mod subtyping;
mod types;

use std::path::Path;

use tycert_schema::*;

use crate::diagnostic::{Diagnostic, Error};
use crate::infer::Program;
use crate::infer::derivation::{self, Derivation, Left};
use crate::infer::environment::Environment;
use crate::infer::environment::scope::{Place, ValueId};
use crate::infer::types::Column;
use crate::source::{self, Source};
use modules::Offer;
use types::TypeTables;

struct Emitter<'a, 'd> {
    env: &'a Environment,
    derivation: &'d Derivation,
    types: TypeTables<'a>,
    /// The first term atom that is not in use.
    term_atoms: u32,
    /// The steps that lack their last premise.
    waiting: Vec<Step>,
    hypotheses: equations::Hypotheses,
    /// The first place where a cast has no proof.
    unproved: Option<Span>,
    certificate: Certificate,
}

/// It says what its unit offers if that is sealed, or is typed among others.
pub(crate) fn certificate(program: Program, source: &Source) -> Result<Certificate, Error> {
    let Program { env, mut derivation, module, interface, .. } = program;
    let is_unit = env.sources.files().next().is_some();
    let offer = interface.or(module.filter(|_| is_unit)).map(|it| Offer::of(env, it));
    let offered = offer.as_ref().map_or(Vec::new(), |it| it.variables(env));
    let (assumed, atoms) = number_variables(env, &mut derivation, &offered);
    let mut emitter = Emitter {
        env,
        derivation: &derivation,
        types: TypeTables::new(env),
        term_atoms: assumed.len() as u32,
        waiting: Vec::new(),
        hypotheses: Default::default(),
        unproved: None,
        certificate: Certificate::new(System::DmPrime, env.calculus),
    };
    emitter.certificate.steps = Vec::with_capacity(derivation.terms.len()).into();
    emitter.certificate.pattern_steps = Vec::with_capacity(derivation.matchings.len()).into();
    emitter.certificate.assumptions =
        assumed.into_iter().map(|id| emitter.assumption(id)).collect();
    for definition in &derivation.items {
        let item = emitter.item(definition);
        emitter.certificate.items.push(item);
    }
    if let Some(Span(start, length)) = emitter.unproved {
        let construct = "an equality of types that the kernel cannot derive from the patterns";
        let span = source::Span { start, end: start + length };
        return Err(Diagnostic::declined(span, construct).in_source(source));
    }
    refusals::check_kinding(env, source)?;
    emitter.types.start_declarations();
    emitter.certificate.unit = offer.map(|it| emitter.unit(env.sources.own().into(), &it, &atoms));
    let Emitter { mut types, mut certificate, .. } = emitter;
    certificate.forms = derivation.forms.rows().iter().map(|form| types.rows.form(form)).collect();
    derivation.terms.iter_mut().for_each(|term| types.rows.relabel(term));
    let is_closed = types.is_closed();
    types.finish(&mut certificate);
    if !is_closed {
        atoms::bound(&mut certificate);
    }
    refusals::check_version(&derivation, &certificate, source)?;

    let name = Path::new(source.name())
        .file_name()
        .and_then(|name| name.to_str())
        .unwrap_or(source.name());
    let Derivation { terms, patterns, term_spans, pattern_spans, .. } = derivation;
    (certificate.terms, certificate.patterns) = (terms.into(), patterns);
    let text = source.text().into();
    certificate.source =
        Some(SourceText { name: name.into(), text, terms: term_spans, patterns: pattern_spans });
    Ok(certificate)
}

/// Gives each free variable its atom. Returns the assumptions that are used or `offered`, and the
/// atom of each value.
fn number_variables(
    env: &Environment,
    derivation: &mut Derivation,
    offered: &[ValueId],
) -> (Vec<ValueId>, Column<Option<TermAtom>>) {
    let (mut atoms, mut assumed) = (env.values.column(None), Vec::new());
    let free =
        |term: &Term| if let Term::Free(TermAtom(id)) = *term { Some(ValueId(id)) } else { None };
    for id in derivation.terms.iter().filter_map(free).chain(offered.iter().copied()) {
        if let (None, Place::Assumed(_)) = (atoms[id.0 as usize], &env.value(id).place) {
            atoms[id.0 as usize] = Some(TermAtom(assumed.len() as u32));
            assumed.push(id);
        }
    }
    let defined = derivation.items.iter().flat_map(|item| item.left.variables());
    for (atom, id) in (assumed.len() as u32..).zip(defined) {
        atoms[id.0 as usize] = Some(TermAtom(atom));
    }
    for term in &mut derivation.terms {
        if let Term::Free(atom) = term {
            *atom = atoms[atom.index()].expect("a free variable is assumed or defined");
        }
    }
    (assumed, atoms)
}

impl Emitter<'_, '_> {
    fn name(&self, id: ValueId) -> Name {
        let value = self.env.value(id);
        self.env.qualified(value.home, value.name).into()
    }

    fn assumption(&mut self, id: ValueId) -> Assumption {
        let value = self.env.value(id);
        let Place::Assumed(assumed) = &value.place else { unreachable!("it was chosen as one") };
        let scheme = self.types.closed_scheme(value.scheme);
        let name = match assumed.origin {
            Origin::Format(_) => self.env.names[value.name].into(),
            _ => self.name(id),
        };
        Assumption { name, origin: assumed.origin.clone(), scheme }
    }

    fn item(&mut self, definition: &derivation::Definition) -> Item {
        let (claim, root) = self.claim(&definition.claim, definition.term);
        let binder = match &definition.left {
            Left::Nothing => Binder::Nothing,
            Left::Name(id) => Binder::Name(self.name(*id)),
            Left::Module(_, clause) => {
                let (mut binder, opening) = (clause.binder.clone(), self.opening(clause.opening));
                self.types.rows.exceptions_of(&mut binder.exceptions);
                Binder::Module(Box::new(ModuleItem { binder, opening }))
            }
            Left::Pattern(patterns) => {
                let (arguments, Cases { kinding, patterns: mut only }) =
                    self.patterns(patterns, |_, _, _| ());
                let Bindings { root, types, .. } = only.remove(0);
                let names = definition.left.variables().iter().map(|&id| self.name(id)).collect();
                let pattern = self.certificate.pattern_steps[root].pattern;
                Binder::Pattern(Box::new(Destructuring {
                    names,
                    pattern,
                    kinding,
                    arguments,
                    root,
                    types,
                }))
            }
        };
        self.term_atoms += definition.left.variables().len() as u32;
        Item { binder, term: definition.term, claim, root }
    }
}
