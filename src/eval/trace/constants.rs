//! The rules of the assumptions. One that is written in OCaml unfolds to its derivation. A
//! primitive goes through the table that the semantics share, and gives a literal.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::{Assumption, Calculus, Form, Literal, Polytype, Type, TypeId};

use super::derivation::*;
use super::load::Loader;
use super::reduce::{Reducer, Step};
use crate::eval::library::Implementation;
use crate::eval::link::layout::Heads;
use crate::eval::runtime::value::Value;
use crate::eval::runtime::{Abort, Halt, Reduct, Result};
use crate::stack::deep;

/// The most elements of an array in a trace.
const MAX_ELEMENTS: i64 = 10_000;

impl Reducer<'_, '_> {
    fn implementation(&self, global: usize) -> Option<Implementation> {
        let global = &self.world.globals[global];
        let scheme = Polytype::Type(global.ty);
        self.world.library.implementation(&Assumption {
            name: global.name.clone(),
            origin: global.origin.clone(),
            scheme,
        })
    }

    fn unsupported<T>(&self, global: usize) -> Result<T> {
        Err(Abort::Halt(Halt::Declined(format!(
            "a trace does not cover this use of `{}`",
            self.world.globals[global].name
        ))))
    }

    /// An assumption on its own. A function, a format, a channel or a location is a value.
    pub fn constant(&mut self, global: usize, ty: TypeId) -> Result<Step> {
        let is_function = self.world.as_arrow(self.world.globals[global].ty).is_some();
        Ok(match (self.implementation(global), self.world.shape(ty)) {
            (Some(Implementation::Defined(..)), _) if !is_function => {
                Step::To(self.unfolded(global, ty)?, "unfold")
            }
            (Some(Implementation::Value(value)), Type::Base(_)) => match value.to_literal() {
                Some(literal) => Step::To(self.world.literal(literal), "δ"),
                None => return self.unsupported(global),
            },
            _ => Step::Value,
        })
    }

    /// The library's derivation for an assumption, at the instance that has this type.
    fn unfolded(&mut self, global: usize, ty: TypeId) -> Result<Tree> {
        let Some(Implementation::Defined(module, atom)) = self.implementation(global) else {
            return self.unsupported(global);
        };
        if self.world.tables.calculus == Calculus::Pure
            && self.world.library.front.is_imperative(module.name)
        {
            return self.unsupported(global);
        }
        let claim =
            Loader::new(self.world, &module.certificate, Some(module.name)).definition(atom)?;
        let (mut images, mut pending, mut seen) =
            (FxHashMap::default(), vec![(claim.body.ty, ty)], FxHashSet::default());
        while let Some((general, special)) = pending.pop() {
            match self.world.shape(general) {
                _ if !seen.insert(general) => {}
                Type::Free(atom) => _ = images.insert(*atom, special),
                shape => pending.extend(
                    shape
                        .parts()
                        .iter()
                        .copied()
                        .zip(self.world.shape(special).parts().iter().copied()),
                ),
            }
        }
        let at: Vec<TypeId> =
            claim.variables.iter().map(|atom| images.get(atom).copied().unwrap_or(ty)).collect();
        self.world.instantiate(&claim, &at, Vec::new())
    }

    /// An assumption that is applied to values. If it is `applied`, more of them follow.
    pub fn call(&mut self, tree: &Tree, applied: bool) -> Result<Step> {
        let (mut head, mut arguments) = (tree, Vec::new());
        while let Term::App(function, argument, _) = &head.term {
            arguments.insert(0, argument.clone());
            head = function;
        }
        let Term::Global(global, _) = head.term else {
            return Err(Abort::stuck("a function is expected"));
        };
        let Some(Implementation::Value(Value::Primitive(primitive))) = self.implementation(global)
        else {
            let function = self.unfolded(global, head.ty)?;
            return Ok(Step::To(
                node(Term::App(function, arguments.remove(0), Order::FromRight), tree.ty),
                "unfold",
            ));
        };
        if let Some(reduct) = self.on_arrays(primitive.name, &arguments, tree.ty)? {
            return Ok(Step::To(reduct, "δ"));
        }
        match self.world.as_arrow(tree.ty) {
            Some(_) if applied => Ok(Step::Value),
            // A partial application is no value to the value restriction, and an abstraction is.
            Some((from, to)) => {
                let body = node(
                    Term::App(
                        tree.clone(),
                        node(Term::Bound(0, Vec::new()), from),
                        Order::FromRight,
                    ),
                    to,
                );
                Ok(Step::To(node(Term::Abs("x".into(), body), tree.ty), "η"))
            }
            None => self
                .delta(global, Value::Primitive(primitive), &arguments, tree.ty)
                .map(|it| Step::To(it, "δ")),
        }
    }

    /// The primitives whose result is not a literal.
    fn on_arrays(&mut self, name: &str, arguments: &[Tree], ty: TypeId) -> Result<Option<Tree>> {
        let number = |argument: &Tree| {
            if let Term::Literal(Literal::Int(n)) = argument.term { n } else { -1 }
        };
        let complaint = match (name, arguments) {
            ("Array.make", [count, element]) if (0..=MAX_ELEMENTS).contains(&number(count)) => {
                let (form, elements) = (
                    Form::Array(number(count) as u32),
                    vec![element.clone(); number(count) as usize],
                );
                return Ok(Some(self.world.form(form, elements, element.ty)));
            }
            ("Array.get", [array, index]) => {
                match self.world.operands(array)?.get(number(index) as usize) {
                    Some(element) => return Ok(Some(element.clone())),
                    None => "index out of bounds",
                }
            }
            ("Array.set", [array, index, element])
                if (number(index) as usize) < self.world.operands(array)?.len() =>
            {
                self.assign(array, number(index) as usize, element.clone())?;
                return Ok(Some(self.world.literal(Literal::Unit)));
            }
            _ => return Ok(None),
        };
        let message =
            self.world.literal(Literal::String(tycert_schema::Bytes(complaint.as_bytes().into())));
        Ok(Some(self.world.raise_standard("Invalid_argument", vec![message], ty)))
    }

    fn delta(
        &mut self,
        global: usize,
        mut result: Value,
        arguments: &[Tree],
        ty: TypeId,
    ) -> Result<Tree> {
        // The heads below know no types, and so no layout.
        if self.world.globals[global].name.starts_with("Hashtbl.") {
            return self.unsupported(global);
        }
        let is_physical = ["==", "!="].contains(&&*self.world.globals[global].name);
        let mut values = Values {
            heads: Heads::new(&self.world.tables, false),
            locations: FxHashMap::default(),
        };
        for argument in arguments {
            let value = self.value(argument, &mut values)?;
            // Only a location has an identity here.
            if is_physical
                && value.address().is_some()
                && !matches!(argument.term, Term::Global(..))
            {
                return self.unsupported(global);
            }
            result = match result.apply(self.runtime, value) {
                Ok(Reduct::Value(value)) => value,
                Ok(Reduct::Term(..)) => return self.unsupported(global),
                Err(Abort::Raise(exception)) => {
                    let block = exception.as_block()?;
                    let held = block
                        .fields
                        .borrow()
                        .iter()
                        .flat_map(Value::to_literal)
                        .map(|it| self.world.literal(it))
                        .collect();
                    return Ok(self.world.raise_standard(&block.head.name, held, ty));
                }
                Err(abort) => return Err(abort),
            };
        }
        // A format is a string to the primitives, and not to the types.
        let literal = result.to_literal().map(|literal| self.world.literal(literal));
        literal.filter(|literal| literal.ty == ty).map_or_else(|| self.unsupported(global), Ok)
    }

    /// A value as the primitives see it. To them, all functions are alike.
    fn value(&mut self, tree: &Tree, values: &mut Values) -> Result<Value> {
        self.world.count()?;
        let stuck = Abort::stuck("a value is expected");
        match &tree.term {
            Term::Literal(literal) => Value::of_literal(literal).ok_or(stuck),
            Term::Form(form, _, operands) => {
                let operands = operands
                    .iter()
                    .map(|it| deep(|| self.value(it, values)))
                    .collect::<Result<_>>()?;
                match values.heads.builder(form).map(|builder| builder.perform(operands)) {
                    Some(Ok(Reduct::Value(value))) => Ok(value),
                    _ => Err(stuck),
                }
            }
            Term::Global(location, _) if self.world.store.contains_key(location) => {
                if let Some(known) = values.locations.get(location) {
                    return Ok(known.clone());
                }
                let Term::Form(form, at, operands) = self.world.contents(tree).term.clone() else {
                    return Err(stuck);
                };
                let block = self.value(&node(Term::Form(form, at, Vec::new()), tree.ty), values)?;
                values.locations.insert(*location, block.clone());
                let fields = operands
                    .iter()
                    .map(|it| deep(|| self.value(it, values)))
                    .collect::<Result<_>>()?;
                block.as_block()?.fields.replace(fields);
                Ok(block)
            }
            Term::Global(global, _) if self.world.as_arrow(tree.ty).is_none() => {
                match self.implementation(*global) {
                    Some(Implementation::Value(value)) => Ok(value),
                    _ => Err(stuck),
                }
            }
            Term::Object(..) => Err(Abort::Halt(Halt::Declined(
                "a trace does not cover the comparison of objects".into(),
            ))),
            _ => Ok(Value::continuation(|_, _| Err(Abort::stuck("a primitive calls a function")))),
        }
    }
}

struct Values {
    heads: Heads,
    locations: FxHashMap<usize, Value>,
}
