//! The file from top to bottom.
//!
//! All that a reader must believe comes first: the rules, what is declared and
//! assumed, and the items. The tactics, the proof of each item and the theorem follow.

use tycert_schema::{
    Binder, COQ_RULES, Calculus, Certificate, Constructor, Declaration, Definition, Destructuring,
    Item, KindId, Polytype, System, TypeId, Variance,
};

use super::layout::{self, Lines};
use super::printer::{Printer, fits};
use super::proof::Proof;
use super::{Result, declined, names};

const TACTICS: &str = include_str!("tactics.v");
const VARIANCE: &str = include_str!("../../proofs/verified/Variance.v");

pub(super) fn write(certificate: &Certificate) -> Result<String> {
    let judgement = match certificate.system {
        System::Dm => "dm",
        System::DmPrime => "dm'_scheme",
        _ => return Err(declined("this system")),
    };
    let mut file = File { printer: Printer::new(certificate), lines: Lines::default(), judgement };
    let numbered = || (1..).zip(&certificate.items);

    file.lines.verbatim(COQ_RULES);
    file.lines.blank();
    file.lines.verbatim(&VARIANCE.replace("From Tycert Require Import Rules.\n", ""));
    file.heading("What the program declares and assumes");
    file.declarations()?;
    file.assumptions()?;

    file.heading("The program, and what is claimed of it");
    fits("items", certificate.items.len())?;
    let items = numbered().map(|(number, item)| file.item(number, item));
    let items = items.collect::<Result<Vec<_>>>()?;
    file.definition("program : list item", &layout::list(items));

    file.lines.blank();
    file.lines.verbatim(TACTICS);
    file.heading("The derivations");
    numbered().try_for_each(|(number, item)| file.derivation(number, item))?;

    file.heading("The theorem");
    file.theorem();
    Ok(file.lines.into_text())
}

struct File<'c> {
    printer: Printer<'c>,
    lines: Lines,
    /// The relation between a term and a scheme in the certificate's system.
    judgement: &'static str,
}

impl File<'_> {
    fn heading(&mut self, title: &str) {
        self.lines.blank();
        self.lines.add(0, &format!("(** * {title} *)"));
        self.lines.blank();
    }

    fn definition(&mut self, name: &str, value: &str) {
        self.lines.add(0, &format!("Definition {name} := {value}."));
    }

    fn abbreviation(&mut self, name: &str, value: &str) {
        self.lines.add(0, &format!("Notation {name} := {value} (only parsing)."));
    }

    fn declarations(&mut self) -> Result<()> {
        let certificate = self.printer.certificate;
        fits("labels", certificate.labels.len())?;
        fits("data types", certificate.declarations.len())?;
        for (label, _) in certificate.labels.iter() {
            self.abbreviation(&names::label(certificate, label), &label.0.to_string());
        }
        for (id, _) in certificate.declarations.iter() {
            self.abbreviation(&names::data_type(certificate, id), &id.0.to_string());
        }
        for (id, _) in certificate.exceptions.iter() {
            self.abbreviation(&names::exception(certificate, id), &id.0.to_string());
        }
        let data_types = self.printer.list(certificate.declarations.rows(), declaration)?;
        let exceptions =
            self.printer.list(certificate.exceptions.rows(), |printer, exception| {
                constructor(printer, &exception.constructor)
            })?;
        let stateful = certificate.calculus == Calculus::Ocaml;
        let signature = format!("Signature {stateful} {data_types} {exceptions}");
        self.lines
            .add(0, "(* A type with constructors gets the least variance that covers them. *)");
        let signature = format!("Eval vm_compute in with_variances ({signature})");
        self.definition("declarations : signature", &signature);
        self.lines.add(0, "#[local] Existing Instance declarations.");
        Ok(())
    }

    fn assumptions(&mut self) -> Result<()> {
        let certificate = self.printer.certificate;
        let kinds = self.printer.list(&certificate.kinding, |printer, (atom, kind)| {
            Ok(format!("({}%N, {})", atom.0, printer.kind(*kind)?))
        })?;
        self.definition("assumed_kinds : kenv", &kinds);
        let assumptions = certificate.assumptions.rows().iter();
        let assumed = self.bind(assumptions.map(|assumed| (&*assumed.name, assumed.scheme)))?;
        self.definition("assumed : env", &assumed);
        Ok(())
    }

    /// Names the next atom.
    fn define(&mut self, name: &str) -> Result<String> {
        let atom = self.printer.define(name)?;
        let name = self.printer.global(atom).to_owned();
        self.abbreviation(&name, &format!("{}%N", atom.0));
        Ok(name)
    }

    /// Names the next atoms, and returns the environment that gives them their schemes.
    fn bind<'n>(&mut self, bound: impl Iterator<Item = (&'n str, Polytype)>) -> Result<String> {
        let mut entries = Vec::new();
        for (name, scheme) in bound {
            let scheme = layout::bare(&self.printer.scheme(scheme)?);
            entries.push(format!("({}, {scheme})", self.define(name)?));
        }
        Ok(layout::list(entries))
    }

    /// Defines the parts of an item and the environment after it, and returns the item.
    fn item(&mut self, number: usize, item: &Item) -> Result<String> {
        let term = layout::bare(&self.printer.term(item.term)?);
        let scheme = layout::bare(&self.printer.scheme(item.claim.scheme)?);
        self.definition(&format!("term_{number} : term"), &term);
        self.definition(&format!("scheme_{number} : scheme"), &scheme);
        let (binder, added) = match &item.binder {
            Binder::Nothing => ("Evaluate".to_owned(), String::new()),
            Binder::Name(name) => {
                let name = self.define(name)?;
                (format!("Define {name}"), format!("({name}, scheme_{number}) :: "))
            }
            Binder::Pattern(left) => {
                self.destructuring(number, left)?;
                let binder = format!("Destructure pattern_{number} defined_{number}");
                (binder, format!("rev defined_{number} ++ "))
            }
            _ => return Err(declined("this kind of item")),
        };
        self.definition(&format!("env_{number} : env"), &(added + &env_before(number)));
        self.lines.blank();
        Ok(format!("{binder} term_{number} scheme_{number}"))
    }

    fn destructuring(&mut self, number: usize, left: &Destructuring) -> Result<()> {
        let pattern = layout::bare(&self.printer.pattern(left.pattern)?);
        self.definition(&format!("pattern_{number} : pattern"), &pattern);
        let names = left.names.iter().map(|name| &**name);
        let defined = self.bind(names.zip(left.types.iter().copied()))?;
        self.definition(&format!("defined_{number} : env"), &defined);
        Ok(())
    }

    fn derivation(&mut self, number: usize, item: &Item) -> Result<()> {
        let (judgement, env) = (self.judgement, env_before(number));
        let statement = format!(
            "item_{number} : \
             {judgement} assumed_kinds {env} term_{number} scheme_{number}"
        );
        self.lemma(&statement, |proof| proof.claim(&item.claim, item.root))?;
        let Binder::Pattern(left) = &item.binder else { return Ok(()) };
        let statement = format!(
            "item_{number}_pattern : patterns assumed_kinds \
             scheme_{number} [pattern_{number}] [map snd defined_{number}]"
        );
        self.lemma(&statement, |proof| {
            proof.patterns(left.kinding.as_ref(), &left.arguments, &[left.root])
        })
    }

    fn lemma(
        &mut self,
        statement: &str,
        prove: impl FnOnce(&mut Proof) -> Result<()>,
    ) -> Result<()> {
        self.lines.add(0, &format!("Lemma {statement}."));
        self.lines.add(0, "Proof.");
        self.lines.add(2, "START.");
        prove(&mut Proof::new(&mut self.printer, &mut self.lines))?;
        self.lines.add(0, "Qed.");
        self.lines.blank();
        Ok(())
    }

    fn theorem(&mut self) {
        let statement = format!("well_typed {} assumed_kinds assumed program", self.judgement);
        self.lines.add(0, &format!("Theorem certified : {statement}."));
        self.lines.add(0, "Proof.");
        self.lines.add(2, "WELL_FORMED.");
        for (number, item) in (1..).zip(&self.printer.certificate.items) {
            self.lines.add(2, &format!("CLAIM item_{number}."));
            if matches!(item.binder, Binder::Pattern(_)) {
                self.lines.add(2, &format!("CLAIM item_{number}_pattern."));
            }
        }
        self.lines.add(2, "exact I.");
        self.lines.add(0, "Qed.");
        self.lines.blank();
        self.lines.add(0, "Print Assumptions certified.");
    }
}

fn env_before(item: usize) -> String {
    if item == 1 { "assumed".into() } else { format!("env_{}", item - 1) }
}

/// An abstract type has no constructor. Nor has a private one, where its variance does not matter.
fn declaration(printer: &mut Printer, declaration: &Declaration) -> Result<String> {
    let position = |variance: &Variance| match variance {
        Variance::Covariant => "Strict".to_owned(),
        _ => "Weak".to_owned(),
    };
    let least = || layout::list(declaration.parameters.iter().map(|_| "Absent".to_owned()));
    let (variance, constructors) = match &declaration.definition {
        Definition::Variant(constructors) => (least(), printer.list(constructors, constructor)?),
        Definition::Record { kinds, fields } => {
            let names: Vec<_> = fields.iter().map(|field| &*field.name).collect();
            let operands = fields.iter().map(|field| (field.mutable, field.ty));
            (least(), layout::list([holding(printer, &names.join(" "), kinds, operands)?]))
        }
        Definition::Abstract(variance) => {
            (layout::list(variance.iter().map(position)), "[]".into())
        }
        _ if printer.certificate.calculus == Calculus::Pure => (least(), "[]".into()),
        _ => return Err(declined("private types")),
    };
    Ok(format!("(* {} *) Data {variance} {constructors}", names::hint(&declaration.name)))
}

fn constructor(printer: &mut Printer, constructor: &Constructor) -> Result<String> {
    let operands = constructor.arguments.iter().map(|&ty| (false, ty));
    holding(printer, &constructor.name, &constructor.kinds, operands)
}

/// Each operand is whether it is mutable, and its type.
fn holding(
    printer: &mut Printer,
    name: &str,
    kinds: &[KindId],
    operands: impl Iterator<Item = (bool, TypeId)>,
) -> Result<String> {
    let kinds = printer.list(kinds, |printer, kind| printer.kind(*kind))?;
    let operands = printer.list(operands, |printer, (mutable, ty)| {
        Ok(format!("({mutable}, {})", layout::bare(&printer.ty(ty)?)))
    })?;
    Ok(format!("(* {} *) Holding {kinds} {operands}", names::hint(name)))
}
