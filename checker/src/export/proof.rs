//! The proof of an item: a line of tactics for each step, a premise after its conclusion.
//!
//! The tactics are those of `tactics.v`. Each leaves its premises as goals, in the order in
//! which they are written here.

use tycert_schema::{
    Case, Cases, Claim, Declaration, Definition, Form, FormId, Fresh, Kinding, Polytype, Rec,
    Recursive, Rule, Step, StepId, System, Term, TermAtom, TypeAtom, TypeId,
};

use super::layout::Lines;
use super::printer::Printer;
use super::{Result, declined, names};

pub(super) struct Proof<'p, 'c> {
    pub printer: &'p mut Printer<'c>,
    lines: &'p mut Lines,
    indent: usize,
}

impl<'p, 'c> Proof<'p, 'c> {
    pub fn new(printer: &'p mut Printer<'c>, lines: &'p mut Lines) -> Self {
        Self { printer, lines, indent: 2 }
    }

    pub fn line(&mut self, tactics: &str) {
        self.lines.add(self.indent, tactics);
    }

    /// Writes the proofs of the premises of the last line.
    pub fn premises(&mut self, write: impl FnOnce(&mut Proof<'_, 'c>) -> Result<()>) -> Result<()> {
        let (lines, indent) = (&mut *self.lines, self.indent + 1);
        self.printer.node(|printer| write(&mut Proof { printer, lines, indent }))
    }

    /// Writes a rule that quantifies over type atoms, and then what is in their scope.
    pub fn for_all_types(
        &mut self,
        rule: &str,
        fresh: Option<&Fresh<TypeAtom>>,
        write: impl FnOnce(&mut Proof<'_, 'c>) -> Result<()>,
    ) -> Result<()> {
        let atoms = fresh.map_or(&[][..], |fresh| &fresh.atoms);
        self.line(&for_all(rule, atoms.iter().copied().map(names::type_variable)));
        self.printer.quantified.extend(atoms);
        self.premises(write)?;
        for atom in atoms {
            self.printer.quantified.remove(atom);
        }
        Ok(())
    }

    /// Proves that a term has a scheme.
    pub fn claim(&mut self, claim: &Claim, root: StepId) -> Result<()> {
        match self.printer.certificate.system {
            System::Dm => self.step(root),
            _ => self.for_all_types("GENERALIZE.", claim.generalise.as_ref(), |it| it.step(root)),
        }
    }

    fn step(&mut self, id: StepId) -> Result<()> {
        let certificate = self.printer.certificate;
        let step = &certificate.steps[id];
        let tactics = match (&step.rule, &certificate.terms[step.term]) {
            (Rule::Var(arguments), _) => format!("VAR {}.", self.printer.types(arguments)?),
            (Rule::Taut, _) => "TAUT.".into(),
            (Rule::Const, _) => "CONST.".into(),
            (Rule::Abs(fresh), Term::Abs { name, .. }) => {
                format!("ABS {}.", names::local(fresh.atoms[0], name))
            }
            (Rule::App, _) => format!("APP {}.", self.printer.ty(self.type_of(step.premises[1])?)?),
            (Rule::Rec(rec), Term::Rec(bindings)) => return self.recursion(step, rec, bindings),
            (Rule::Form(arguments), Term::Form(form, _)) => self.form(step, *form, arguments)?,
            _ => return self.binding_step(step),
        };
        self.line(&tactics);
        self.premises(|it| step.premises.iter().try_for_each(|premise| it.step(*premise)))
    }

    /// A step whose premises are under type atoms, or have something between them.
    fn binding_step(&mut self, step: &Step) -> Result<()> {
        let certificate = self.printer.certificate;
        let first = step.premises[0];
        match (&step.rule, &certificate.terms[step.term]) {
            (Rule::Gen(fresh), _) => {
                let rule = format!("GEN {}.", fresh.atoms.len());
                self.for_all_types(&rule, Some(fresh), |it| it.step(first))
            }
            (Rule::Inst(instantiation), _) => {
                let rule = format!("INST {}.", self.printer.scheme(certificate.steps[first].ty)?);
                let fresh = instantiation.fresh.as_ref();
                self.for_all_types(&rule, fresh, |it| it.at(&instantiation.arguments))?;
                self.premises(|it| it.step(first))
            }
            (Rule::KindGc(kinding), _) => {
                let Kinding { fresh, kinds } = &**kinding;
                let rule = format!("KIND_GC {}.", self.printer.quantifiers(kinds)?);
                self.for_all_types(&rule, Some(fresh), |it| it.step(first))
            }
            (Rule::Let(binding), Term::Let { name, .. }) => {
                let variable = names::local(binding.fresh.atoms[0], name);
                let scheme = self.printer.scheme(binding.claim.scheme)?;
                self.line(&format!("LET {variable} : {scheme}."));
                self.premises(|it| {
                    it.claim(&binding.claim, first)?;
                    it.step(step.premises[1])
                })
            }
            (Rule::Match(rule), Term::Match { cases, .. }) => {
                let scheme = self.printer.scheme(rule.claim.scheme)?;
                let bound = self.bound_by(&rule.cases)?;
                self.line(&format!("MATCH {scheme} binding {bound}."));
                self.premises(|it| {
                    it.claim(&rule.claim, first)?;
                    it.cases(&rule.cases, &rule.arguments, cases, &step.premises[1..])
                })
            }
            (Rule::Function(rule), Term::Function(cases)) => {
                let bound = self.bound_by(rule)?;
                self.line(&format!("FUNCTION binding {bound}."));
                self.premises(|it| it.cases(rule, &[], cases, &step.premises))
            }
            (Rule::Try(rule), Term::Try { cases, .. }) => {
                let bound = self.bound_by(rule)?;
                self.line(&format!("TRY binding {bound}."));
                self.premises(|it| {
                    it.step(first)?;
                    it.cases(rule, &[], cases, &step.premises[1..])
                })
            }
            _ => Err(declined("this rule")),
        }
    }

    /// Proves an instantiation.
    pub fn at(&mut self, arguments: &[TypeId]) -> Result<()> {
        let arguments = self.printer.types(arguments)?;
        self.line(&format!("AT {arguments}."));
        Ok(())
    }

    fn recursion(&mut self, step: &Step, rec: &Rec, bindings: &[Recursive]) -> Result<()> {
        let schemes: Vec<_> = rec.claims.iter().map(|claim| claim.scheme).collect();
        let mut arguments = &rec.arguments[..];
        let instances = self.printer.list(&schemes, |printer, scheme| {
            let quantifiers = match *scheme {
                Polytype::Type(_) => 0,
                Polytype::Scheme { scheme } => printer.certificate.schemes[scheme].kinds.len(),
            };
            printer.types(arguments.split_off(..quantifiers).unwrap_or_default())
        })?;
        let rule = format!("REC {} at {instances}.", self.printer.schemes(&schemes)?);
        self.line(&for_all_terms(&rule, &rec.fresh, bindings.iter().map(|binding| &*binding.name)));
        let mut claims = rec.claims.iter().zip(&step.premises);
        self.premises(|it| claims.try_for_each(|(claim, premise)| it.claim(claim, *premise)))
    }

    fn form(&mut self, step: &Step, form: FormId, arguments: &[TypeId]) -> Result<String> {
        let operands = step.premises.iter().map(|premise| self.type_of(*premise));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let operands = self.printer.types(&operands)?;
        Ok(format!("FORM {operands}. {}", self.primitive(form, arguments)?))
    }

    /// Proves that a form, in a term or a pattern, has the types that the last tactic gave.
    pub fn primitive(&mut self, form: FormId, arguments: &[TypeId]) -> Result<String> {
        let certificate = self.printer.certificate;
        let (tactic, arguments) = match certificate.forms[form] {
            Form::Construct(..) | Form::Record(_) | Form::Exception(_) => ("CONSTRUCT", arguments),
            Form::Field(..) | Form::Assign(..) => ("FIELD", arguments),
            // The arguments after the result's are already in the type of the old record.
            Form::Update(id, _) => {
                ("UPDATE", &arguments[..variables(&certificate.declarations[id])])
            }
            _ => return Ok("BUILT_IN.".into()),
        };
        Ok(format!("{tactic} {}.", self.printer.types(arguments)?))
    }

    fn bound_by(&mut self, cases: &Cases) -> Result<String> {
        self.printer.list(&cases.patterns, |printer, bindings| printer.schemes(&bindings.types))
    }

    /// Proves the patterns, and then each guard and body.
    fn cases(
        &mut self,
        rule: &Cases,
        arguments: &[TypeId],
        cases: &[Case],
        mut premises: &[StepId],
    ) -> Result<()> {
        let roots: Vec<_> = rule.patterns.iter().map(|bindings| bindings.root).collect();
        self.patterns(rule.kinding.as_ref(), arguments, &roots)?;
        for (case, bindings) in cases.iter().zip(&rule.patterns) {
            let (own, rest) = premises.split_at(1 + usize::from(case.guard.is_some()));
            let names = case.names.iter().map(|name| &**name);
            self.line(&for_all_terms("CASE.", &bindings.fresh, names));
            self.premises(|it| own.iter().try_for_each(|premise| it.step(*premise)))?;
            premises = rest;
        }
        Ok(())
    }

    fn type_of(&self, step: StepId) -> Result<TypeId> {
        monotype(self.printer.certificate.steps[step].ty)
    }
}

/// How many parameters and kinded variables a record has.
fn variables(record: &Declaration) -> usize {
    match &record.definition {
        Definition::Record { kinds, .. } => record.parameters.len() + kinds.len(),
        _ => record.parameters.len(),
    }
}

fn monotype(scheme: Polytype) -> Result<TypeId> {
    match scheme {
        Polytype::Type(ty) => Ok(ty),
        Polytype::Scheme { .. } => Err(declined("a scheme in place of a type")),
    }
}

fn for_all_terms<'n>(
    rule: &str,
    fresh: &Fresh<TermAtom>,
    names: impl Iterator<Item = &'n str>,
) -> String {
    for_all(rule, fresh.atoms.iter().zip(names).map(|(atom, name)| names::local(*atom, name)))
}

fn for_all(rule: &str, atoms: impl Iterator<Item = String>) -> String {
    let atoms: Vec<_> = atoms.collect();
    if atoms.is_empty() { rule.into() } else { format!("{rule} FOR_ALL {}.", atoms.join(" ")) }
}
