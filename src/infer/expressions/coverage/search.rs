//! The search for a well-typed value that no row of a matrix matches.
//!
//! The value is built from left to right. Each constructor that is chosen adds its equations to a
//! [`Trial`], so that those which GADTs rule out are never tried (Garrigue and Le Normand, *GADTs and
//! Exhaustiveness: Looking for the Impossible*).

use tycert_schema::{DeclarationId, Form, Literal, PatternStepId};

use super::examples::{self, Piece, other_constant};
use super::{Head, Row, Split, is_wildcard};
use crate::infer::derivation::label;
use crate::infer::expressions::Typer;
use crate::infer::expressions::compatible::{Copied, Trial};
use crate::infer::types::declarations::{ConstructorId, DeclId, Definition};
use crate::infer::types::{self as graph, Shape, Ty};
use crate::stack::deep;

/// The most work of one search. It stands for some milliseconds.
const MAX_WORK: usize = 1 << 23;

/// How deep a wildcard is unfolded. A choice among GADT constructors takes all of it, as in OCaml.
const FUEL: u8 = 5;

pub(super) enum Outcome {
    None,
    Found(String),
    GaveUp,
}

/// A part of the value that is yet to be chosen.
#[derive(Clone, Copy)]
struct Column {
    /// Its type, if that is known.
    ty: Option<Copied>,
    /// A pattern that it must match.
    wanted: Option<PatternStepId>,
    fuel: u8,
}

/// What a value is made with, whether or not a pattern has it.
#[derive(Clone)]
enum Maker {
    Form(Form),
    Literal(Literal),
}

pub(super) struct Search<'t, 'a> {
    typer: &'t Typer<'a>,
    trial: Trial<'t, 'a>,
    /// The last is the next.
    columns: Vec<Column>,
    example: Vec<Piece<'t>>,
    fuel: u8,
}

impl<'t, 'a> Search<'t, 'a> {
    /// A search that is `thorough` also finds that the type of a wildcard is empty.
    pub fn new(typer: &'t Typer<'a>, thorough: bool) -> Self {
        let fuel = if thorough { FUEL } else { 0 };
        Self { typer, trial: Trial::new(typer), columns: Vec::new(), example: Vec::new(), fuel }
    }

    pub fn run(mut self, rows: Vec<Row>, wanted: Option<PatternStepId>, ty: Ty) -> Outcome {
        self.columns.push(Column { ty: Some(ty.into()), wanted, fuel: self.fuel });
        match self.escapes(rows) {
            true => Outcome::Found(examples::write(&self.example)),
            false if self.trial.work > MAX_WORK => Outcome::GaveUp,
            false => Outcome::None,
        }
    }

    fn covers_all(&self, rows: &[Row]) -> bool {
        let is_total =
            |row: &Row| row.patterns.iter().flatten().all(|&it| is_wildcard(&self.typer.out, it));
        rows.iter().any(is_total) || self.trial.work > MAX_WORK
    }

    /// Whether the columns can be filled so that no row matches. If so, the example is complete.
    fn escapes(&mut self, rows: Vec<Row>) -> bool {
        if self.covers_all(&rows) {
            return false;
        }
        let Some(column) = self.columns.pop() else { return true };
        let (out, split) = (&self.typer.out, Split::of(&self.typer.out, rows));
        let wanted = Split::of(out, Vec::from_iter(column.wanted.map(Row::from)));
        self.trial.work += 16 + split.work + wanted.work;
        let found = deep(|| {
            let mut choices = wanted
                .heads
                .iter()
                .flat_map(|(head, (_, rows))| rows.iter().map(move |row| (head, row)));
            choices.any(|(head, row)| self.with_head(column, head, &row.patterns, &split))
                || (column.wanted.is_none() || !wanted.default.is_empty())
                    && self.with_any(column, &split)
        });
        self.columns.push(column);
        found
    }

    fn with_any(&mut self, column: Column, split: &Split) -> bool {
        let Some((first, _)) = split.heads.first() else {
            return self.unfolded(column, &split.default);
        };
        // Rows that are about different types are under equations that no value has together.
        if split.heads.keys().any(|head| !self.are_of_one_type(first, head)) {
            return false;
        }
        split
            .heads
            .iter()
            .any(|(head, &(arity, _))| self.with_head(column, head, &vec![None; arity], split))
            || !self.covers_all(&split.default) && self.with_other(column, first, split)
    }

    fn maker(&self, head: &Head) -> Maker {
        match head {
            Head::Form(form) => Maker::Form(self.typer.out.forms[*form].clone()),
            Head::Literal(literal) => Maker::Literal(literal.clone()),
        }
    }

    fn are_of_one_type(&self, a: &Head, b: &Head) -> bool {
        use std::mem::discriminant;
        match (a, b) {
            (Head::Literal(a), Head::Literal(b)) => discriminant(a) == discriminant(b),
            (Head::Form(a), Head::Form(b)) => {
                match (&self.typer.out.forms[*a], &self.typer.out.forms[*b]) {
                    (Form::Construct(a, _), Form::Construct(b, _)) => a == b,
                    (Form::Tag(_) | Form::ConstantTag(_), Form::Tag(_) | Form::ConstantTag(_)) => {
                        true
                    }
                    (Form::Array(_), Form::Array(_)) | (Form::Exception(_), Form::Exception(_)) => {
                        true
                    }
                    (a, b) => a == b,
                }
            }
            _ => false,
        }
    }

    /// Tries a head, whose operands must match `wanted`, the last first.
    fn with_head(
        &mut self,
        column: Column,
        head: &Head,
        wanted: &[Option<PatternStepId>],
        split: &Split,
    ) -> bool {
        let own = split.heads.get(head).map_or(&[][..], |(_, rows)| rows);
        if self.covers_all(own) {
            return false;
        }
        if let (Head::Form(form), Some(variant)) = (head, split.variant)
            && let Form::Tag(tag) | Form::ConstantTag(tag) = self.typer.out.forms[*form]
            && self
                .typer
                .tags(variant)
                .is_some_and(|it| it.get(self.typer.env.symbol(tag)).is_none())
        {
            return false;
        }
        let rows =
            own.iter().cloned().chain(split.default.iter().map(|row| row.widened(wanted.len())));
        self.with(column, &self.maker(head), wanted, rows.collect())
    }

    /// Tries a maker, for rows that start with its operands.
    fn with(
        &mut self,
        column: Column,
        maker: &Maker,
        wanted: &[Option<PatternStepId>],
        rows: Vec<Row>,
    ) -> bool {
        let (mark, columns, pieces) = (self.trial.mark(), self.columns.len(), self.example.len());
        let found = self.operands(column.ty, maker).is_some_and(|types| {
            // What is suspended may fail to be computed, so even an empty type has suspensions.
            let fuel = if let Maker::Form(Form::Lazy) = maker { 0 } else { column.fuel };
            for (n, &wanted) in wanted.iter().enumerate() {
                let ty = types.get(self.arity(maker) - 1 - n).copied();
                self.columns.push(Column { ty, wanted, fuel });
            }
            self.example.push(self.piece(maker));
            self.escapes(rows)
        });
        self.trial.undo(mark);
        self.columns.truncate(columns);
        if !found {
            self.example.truncate(pieces);
        }
        found
    }

    /// Tries a maker that no row has.
    fn with_missing(&mut self, column: Column, maker: &Maker, default: &[Row]) -> bool {
        let arity = self.arity(maker);
        self.with(
            column,
            maker,
            &vec![None; arity],
            default.iter().map(|row| row.widened(arity)).collect(),
        )
    }

    /// Tries the values whose head is none of a column's, of which `first` is one.
    fn with_other(&mut self, column: Column, first: &Head, split: &Split) -> bool {
        let (env, out) = (&*self.typer.env, &self.typer.out);
        let is_missing = |form: &Form| {
            out.known_form(form).is_none_or(|id| !split.heads.contains_key(&Head::Form(id)))
        };
        let mut others = match self.maker(first) {
            Maker::Literal(sample) => {
                let other = other_constant(&sample, |it| {
                    split.heads.contains_key(&Head::Literal(it.clone()))
                });
                return other.is_some_and(|it| {
                    self.with_missing(column, &Maker::Literal(it), &split.default)
                });
            }
            Maker::Form(Form::Exception(_)) => {
                return self.past(Piece::Applied("*extension*", 0), &split.default);
            }
            Maker::Form(Form::Array(_)) => Vec::from_iter((0..).map(Form::Array).find(is_missing)),
            Maker::Form(Form::Construct(decl, _)) => self.constructors(DeclId(decl.0)),
            _ => {
                let Some(kind) = split.variant.and_then(|it| self.typer.tags(it)) else {
                    return false;
                };
                let mut tags = Vec::from_iter(kind.allowed());
                tags.sort_by_key(|it| &env.names[it.label]);
                let form = |it: &graph::Entry| match env.types.is_nothing(it.ty) {
                    true => Form::ConstantTag(label(it.label)),
                    false => Form::Tag(label(it.label)),
                };
                if !kind.closed && !tags.iter().any(|it| is_missing(&form(it))) {
                    return self.past(Piece::Tag("AnyOtherTag", 0), &split.default);
                }
                tags.iter().map(form).collect()
            }
        };
        self.trial.work += others.len();
        others.retain(is_missing);
        let mut others = Vec::from_iter(others.into_iter().map(Maker::Form));
        if split.variant.is_none() {
            others.sort_by_key(|it| self.arity(it) > 0);
        }
        if others.iter().any(|it| self.is_indexed(it)) {
            return others.iter().any(|it| self.with_missing(column, it, &split.default));
        }
        // None of them teaches anything, so the example can have all that have values.
        let (rest, start) = (std::mem::take(&mut self.columns), self.example.len());
        self.example.push(Piece::Any);
        let count = others.iter().filter(|it| self.with_missing(column, it, &[])).count();
        (self.columns, self.example[start]) = (rest, Piece::Choice(count));
        let found = count > 0 && self.escapes(split.default.clone());
        if !found {
            self.example.truncate(start);
        }
        found
    }

    /// Goes on to the next column, with this for the present one.
    fn past(&mut self, piece: Piece<'t>, default: &[Row]) -> bool {
        let start = self.example.len();
        self.example.push(piece);
        let found = self.escapes(default.to_vec());
        if !found {
            self.example.truncate(start);
        }
        found
    }

    /// A column that no row looks into. While there is fuel, its type must be shown to have a value.
    fn unfolded(&mut self, column: Column, default: &[Row]) -> bool {
        let env = &*self.typer.env;
        let shape = column
            .ty
            .filter(|_| column.fuel > 0)
            .map(|it| env.types.shape(self.trial.resolve(it).ty));
        let forms = match shape {
            Some(Shape::Compound(graph::Head::Tuple, parts)) => {
                vec![Form::Tuple(parts.len() as u32)]
            }
            Some(Shape::Compound(graph::Head::Declared(id), _)) if id > DeclId::BOOL => {
                match &env.declarations[id].definition {
                    Definition::Record(..) => vec![Form::Record(DeclarationId(id.0))],
                    Definition::Variant(all)
                        if all.len() == 1 || all.iter().all(|it| it.contents.indexed) =>
                    {
                        self.constructors(id)
                    }
                    _ => return self.past(Piece::Any, default),
                }
            }
            Some(Shape::Compound(graph::Head::Declared(DeclId::UNIT), _)) => {
                return self.past(Piece::Literal(Literal::Unit), default);
            }
            _ => return self.past(Piece::Any, default),
        };
        let column = Column { fuel: if forms.len() == 1 { column.fuel - 1 } else { 0 }, ..column };
        forms.into_iter().any(|form| self.with_missing(column, &Maker::Form(form), default))
    }

    fn constructors(&self, id: DeclId) -> Vec<Form> {
        let count = self.typer.env.declarations[id].constructors().len() as u32;
        (0..count).map(|n| Form::Construct(DeclarationId(id.0), n)).collect()
    }

    fn constructor(maker: &Maker) -> Option<ConstructorId> {
        match *maker {
            Maker::Form(Form::Construct(decl, n)) => {
                Some(ConstructorId::Variant(DeclId(decl.0), n))
            }
            Maker::Form(Form::Exception(id)) => Some(ConstructorId::Exception(id.0)),
            _ => None,
        }
    }

    fn is_indexed(&self, maker: &Maker) -> bool {
        Self::constructor(maker).is_some_and(|id| self.typer.env.declarations.contents(id).indexed)
    }

    fn arity(&self, maker: &Maker) -> usize {
        let declarations = &self.typer.env.declarations;
        match (maker, Self::constructor(maker)) {
            (_, Some(id)) => declarations.contents(id).types.len(),
            (Maker::Form(Form::Tuple(count) | Form::Array(count)), _) => *count as usize,
            (Maker::Form(Form::Record(id)), _) => declarations[DeclId(id.0)].fields().len(),
            (Maker::Form(Form::Lazy | Form::Tag(_)), _) => 1,
            _ => 0,
        }
    }

    fn piece(&self, maker: &Maker) -> Piece<'t> {
        let (env, arity) = (&*self.typer.env, self.arity(maker));
        let form = match maker {
            Maker::Literal(literal) => return Piece::Literal(literal.clone()),
            Maker::Form(form) => form,
        };
        match *form {
            Form::Construct(id, n) => Piece::Applied(
                &env.names[env.declarations[DeclId(id.0)].constructors()[n as usize].name],
                arity,
            ),
            Form::Exception(id) => Piece::Applied(
                &env.names[env.declarations.exceptions[id.0 as usize].constructor.name],
                arity,
            ),
            Form::Record(id) => Piece::Record(
                env.declarations[DeclId(id.0)]
                    .fields()
                    .iter()
                    .map(|it| &env.names[it.name])
                    .collect(),
            ),
            Form::Tag(tag) | Form::ConstantTag(tag) => {
                Piece::Tag(&env.names[env.symbol(tag)], arity)
            }
            Form::Array(_) => Piece::Array(arity),
            Form::Lazy => Piece::Applied("lazy", 1),
            _ => Piece::Tuple(arity),
        }
    }

    /// The types of a maker's operands, as far as they are known, unless it cannot make this type.
    fn operands(&mut self, ty: Option<Copied>, maker: &Maker) -> Option<Vec<Copied>> {
        let (env, types) = (&*self.typer.env, &self.typer.env.types);
        let Some(ty) = ty.map(|it| self.trial.resolve(it)) else { return Some(Vec::new()) };
        let contents = match (maker, Self::constructor(maker), types.shape(ty.ty)) {
            (.., Shape::Compound(graph::Head::Poly(_), _)) => return Some(Vec::new()),
            (_, Some(id), _) => env.declarations.contents(id),
            (Maker::Form(Form::Record(id)), ..) => env.declarations.record(DeclId(id.0)),
            (&Maker::Form(Form::Tag(tag) | Form::ConstantTag(tag)), _, Shape::Kinded(kind)) => {
                let entry = types[kind].get(env.symbol(tag));
                return (entry.is_some() || !types[kind].closed)
                    .then(|| Vec::from_iter(entry.map(|it| ty.at(it.ty))));
            }
            (Maker::Form(Form::Tuple(_)), _, Shape::Compound(graph::Head::Tuple, parts)) => {
                return Some(types[parts].iter().map(|&part| ty.at(part)).collect());
            }
            (Maker::Form(Form::Array(_) | Form::Lazy), _, Shape::Compound(_, parts))
                if parts.len() == 1 =>
            {
                return Some(vec![ty.at(types[parts][0]); self.arity(maker)]);
            }
            _ => return Some(Vec::new()),
        };
        let copy = self.trial.instance(contents, ty)?;
        Some(types[contents.types].iter().map(|&held| copy.at(held)).collect())
    }
}
