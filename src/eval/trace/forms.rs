//! The rules of the primitive forms, and the store.

use tycert_schema::{DeclarationId, Definition, Field, Form, Literal, Origin};

use super::derivation::*;
use super::reduce::{Reducer, Step};
use super::substitute::Substitution;
use super::world::{Atoms, Global, World};
use crate::eval::runtime::{Abort, Halt, Result};

impl World {
    /// Whether a form of values is data.
    pub fn builds(&self, form: &Form) -> bool {
        use Form::*;
        matches!(
            form,
            Tuple(_)
                | Construct(..)
                | Exception(_)
                | Record(_)
                | Array(_)
                | Tag(_)
                | ConstantTag(_)
                | Structure(_)
        )
    }

    /// Whether that data has a place in the store.
    pub fn allocates(&self, form: &Form) -> bool {
        match *form {
            Form::Record(id) => self.fields(id).iter().any(|field| field.mutable),
            Form::Array(length) => length > 0,
            _ => false,
        }
    }

    fn fields(&self, id: DeclarationId) -> &[Field] {
        match &self.tables.declarations[id].definition {
            Definition::Record { fields, .. } => fields,
            _ => &[],
        }
    }

    /// What a location holds now, or else the value itself.
    pub fn contents(&self, value: &Tree) -> Tree {
        match value.term {
            Term::Global(location, _) => self.store.get(&location).unwrap_or(value).clone(),
            _ => value.clone(),
        }
    }

    /// The operands of data.
    pub fn operands(&self, value: &Tree) -> Result<Vec<Tree>> {
        match &self.contents(value).term {
            Term::Form(.., operands) => Ok(operands.clone()),
            _ => Err(Abort::stuck("data is expected")),
        }
    }
}

impl Reducer<'_, '_> {
    pub fn form(
        &mut self,
        tree: &Tree,
        whole @ (form, _, operands): (&Form, &Arguments, &Vec<Tree>),
    ) -> Result<Step> {
        use Form::*;
        let order: Vec<usize> = match form {
            While | LetException(_) => Vec::new(),
            If | When | And | Or | Sequence => vec![0],
            ForUp | ForDown => vec![0, 1],
            Update(..) => [0].into_iter().chain((1..operands.len()).rev()).collect(),
            _ => (0..operands.len()).rev().collect(),
        };
        match self.operands(tree, whole, order)? {
            Step::Value if *form == Raise => Ok(Step::Raised(operands[0].clone())),
            Step::Value if self.world.allocates(form) => {
                Ok(Step::To(self.allocate(tree)?, "alloc"))
            }
            Step::Value if self.world.builds(form) => Ok(Step::Value),
            Step::Value => self.contract(tree, whole).map(|(reduct, rule)| Step::To(reduct, rule)),
            step => Ok(step),
        }
    }

    /// The reduct of a form whose strict operands are values, and the name of the rule.
    fn contract(
        &mut self,
        tree: &Tree,
        (form, at, operands): (&Form, &Arguments, &Vec<Tree>),
    ) -> Result<(Tree, &'static str)> {
        use Form::*;
        let (operand, unit) = (|n: usize| operands[n].clone(), self.world.literal(Literal::Unit));
        let holds = operands
            .first()
            .is_some_and(|test| matches!(test.term, Term::Literal(Literal::Bool(true))));
        Ok(match *form {
            If => (operand(if holds { 1 } else { 2 }), "if"),
            When => (if holds { operand(1) } else { unit }, "if"),
            And => (operand(usize::from(holds)), "and"),
            Or => (operand(usize::from(!holds)), "or"),
            Sequence => (operand(1), "seq"),
            Assert if holds => (unit, "assert"),
            Assert | AssertFalse => (self.failure("Assert_failure", tree.ty), "assert"),
            While => {
                let turn = self.world.sequence(operand(1), tree.clone());
                (self.world.form(When, vec![operand(0), turn], tree.ty), "while")
            }
            ForUp | ForDown => {
                let (&Term::Literal(Literal::Int(first)), &Term::Literal(Literal::Int(last))) =
                    (&operands[0].term, &operands[1].term)
                else {
                    return Err(Abort::stuck("a loop's bounds are not numbers"));
                };
                let (stride, turn) = (
                    if *form == ForUp { 1 } else { -1 },
                    node(Term::App(operand(2), operand(0), Order::FromRight), at[0]),
                );
                let rest = vec![
                    self.world.literal(Literal::Int(first.wrapping_add(stride))),
                    operand(1),
                    operand(2),
                ];
                let reduct = match (last.cmp(&first) as i64) * stride {
                    -1 => unit,
                    0 => self.world.sequence(turn, unit),
                    _ => self
                        .world
                        .sequence(turn, node(Term::Form(form.clone(), at.clone(), rest), tree.ty)),
                };
                (reduct, "for")
            }
            LetException(old) => {
                let exceptions = &mut self.world.tables.exceptions;
                let new = exceptions.push(exceptions[old].clone());
                let mut renaming = Substitution::new(self.world, Vec::new());
                renaming.exception = Some((old, new));
                (renaming.tree(&operands[0], 0)?, "exception")
            }
            Field(_, n) => (self.world.operands(&operands[0])?.swap_remove(n as usize), "field"),
            Get(label) => {
                let Term::Form(Structure(labels), _, fields) = &operands[0].term else {
                    return Err(Abort::stuck("a record is expected"));
                };
                let field = labels.iter().zip(fields).find(|(own, _)| **own == label);
                (field.ok_or(Abort::stuck("a field is missing"))?.1.clone(), "field")
            }
            Assign(_, n) => {
                self.assign(&operands[0], n as usize, operand(1)).map(|()| (unit, "assign"))?
            }
            Update(id, ref changed) => {
                let mut fields = self.world.operands(&operands[0])?;
                changed
                    .iter()
                    .zip(&operands[1..])
                    .for_each(|(&n, value)| fields[n as usize] = value.clone());
                let declaration = &self.world.tables.declarations[id];
                let hidden = if let Definition::Record { kinds, .. } = &declaration.definition {
                    kinds.len()
                } else {
                    0
                };
                let at = at[..declaration.parameters.len() + hidden].to_vec();
                (node(Term::Form(Record(id), at, fields), tree.ty), "update")
            }
            _ => return Err(Abort::stuck("a form has no rule")),
        })
    }

    /// A new location that holds this data. The store typing gives it the data's type.
    pub fn allocate(&mut self, data: &Tree) -> Result<Tree> {
        let (location, name) =
            (self.world.globals.len(), format!("loc{}", self.world.store.len() + 1));
        self.world.globals.push(Global {
            name: name.into(),
            origin: Origin::Store,
            variables: Vec::new(),
            ty: data.ty,
        });
        self.write(location, data.clone())?;
        Ok(node(Term::Global(location, Vec::new()), data.ty))
    }

    pub fn assign(&mut self, target: &Tree, n: usize, value: Tree) -> Result<()> {
        let data = self.world.contents(target);
        let (&Term::Global(location, _), Term::Form(form, at, mut operands)) =
            (&target.term, data.term.clone())
        else {
            return Err(Abort::stuck("a location is expected"));
        };
        operands[n] = value;
        self.write(location, node(Term::Form(form, at, operands), data.ty))
    }

    /// What is stored outlives every binder around it.
    fn write(&mut self, location: usize, data: Tree) -> Result<()> {
        let mut atoms = Atoms::default();
        self.world.atoms_of(&data, &mut atoms)?;
        if self.generalised.iter().any(|atom| atoms.all.contains(atom)) {
            return Err(Abort::Halt(Halt::Declined(
                "a trace does not cover a location whose type has a generalised variable".into(),
            )));
        }
        self.world.stored.extend(atoms.all.iter().filter(|atom| !atoms.bound.contains(atom)));
        self.world.store.insert(location, data);
        Ok(())
    }
}
