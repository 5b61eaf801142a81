//! What a certificate's tables mean at run time: the heads of its data, and the places in its
//! source that `Match_failure` and `Assert_failure` report.

use std::rc::Rc;

use tycert_schema::*;

use crate::eval::library::{Directive, Front};
use crate::eval::runtime::head::{Head, Layout, Sort};
use crate::eval::runtime::operation::Operation;
use crate::eval::runtime::value::Value;

pub(in crate::eval) struct Heads {
    /// For each declaration, the head of each constructor, or that of the record.
    declarations: Vec<Vec<Rc<Head>>>,
    exceptions: Vec<Rc<Head>>,
    tags: Vec<Rc<Head>>,
}

impl Heads {
    /// With `hidden`, the certificate's own types represent abstract ones.
    pub fn new(certificate: &Certificate, hidden: bool) -> Self {
        // Attributes are in no term, so a type that could be `[@@unboxed]` may be.
        let may_unbox = certificate.source.as_ref().is_some_and(|it| it.text.contains("unboxed"));
        let is_float =
            |field: &Field| certificate.types.get(field.ty) == Some(&Type::Base(Base::Float));
        let layout = |name: &str, arguments: &[TypeId], siblings: usize| match *arguments {
            [_] if may_unbox && siblings == 1 => Layout::Unknown,
            [only]
                if matches!(certificate.types.get(only), Some(&Type::Declared(record, _))
                if certificate.declarations[record].name.ends_with(&format!(".{name}"))) =>
            {
                Layout::Inline
            }
            _ => Layout::Fields,
        };
        let declaration = |declaration: &Declaration| {
            let hidden = hidden && declaration.origin == Origin::Program;
            let variant = |all: Vec<(&Name, &List<TypeId>)>| {
                let constructor = all
                    .iter()
                    .map(|(name, held)| (&***name, held.len(), layout(name, held, all.len())));
                Head::constructors(constructor, hidden)
            };
            match &declaration.definition {
                Definition::Variant(all) => {
                    variant(all.iter().map(|it| (&it.name, &it.arguments)).collect())
                }
                Definition::Indexed(all) => {
                    variant(all.iter().map(|it| (&it.name, &it.arguments)).collect())
                }
                Definition::Record { fields, .. } => {
                    let layout = match () {
                        // The library's variants are laid out as OCaml's are, and its records are not.
                        () if hidden || (may_unbox && fields.len() == 1) => Layout::Unknown,
                        () if fields.iter().all(is_float) => Layout::Flat,
                        () => Layout::Fields,
                    };
                    vec![Head::record(fields, hidden, layout)]
                }
                _ => Vec::new(),
            }
        };
        let exception = |Exception { origin, constructor }: &Exception| match origin {
            Origin::Prelude => Head::standard(&constructor.name),
            _ => Head::exception(&constructor.name),
        };
        Self {
            declarations: certificate.declarations.rows().iter().map(declaration).collect(),
            exceptions: certificate.exceptions.rows().iter().map(exception).collect(),
            tags: certificate.labels.iter().map(|(label, name)| Head::tag(label, name)).collect(),
        }
    }

    pub fn exception(&self, id: ExceptionId) -> Rc<Head> {
        self.exceptions[id.index()].clone()
    }

    /// The operation of a form that builds data.
    pub fn builder(&self, form: &Form) -> Option<Operation> {
        Some(Operation::Build(match form {
            Form::Tuple(_) => Head::builtin(|heads| &heads.tuple),
            Form::Array(_) => Head::builtin(|heads| &heads.array),
            Form::Construct(id, n) => self.declarations[id.index()].get(*n as usize)?.clone(),
            Form::Record(id) => self.declarations[id.index()].first()?.clone(),
            Form::Exception(id) => self.exception(*id),
            Form::Tag(label) | Form::ConstantTag(label) => self.tags[label.index()].clone(),
            Form::Structure(labels) => {
                let field = |&label: &Label| (self.tags[label.index()].name.clone(), label);
                let mut fields: Box<[_]> = labels.iter().map(field).collect();
                fields.sort();
                let places =
                    labels.iter().flat_map(|label| fields.binary_search(&field(label))).collect();
                return Some(Operation::Arrange(
                    Head::new(Sort::Structure(fields), "").into(),
                    places,
                ));
            }
            _ => return None,
        }))
    }

    /// The operation of a form that evaluates all its operands.
    pub fn operation(&self, form: &Form) -> Option<Operation> {
        match form {
            Form::Update(_, changed) => Some(Operation::Update(changed[..].into())),
            Form::Field(_, n) => Some(Operation::Field(*n)),
            Form::Assign(_, n) => Some(Operation::Assign(*n)),
            Form::Get(label) => Some(Operation::Get(*label)),
            Form::Raise => Some(Operation::Raise),
            _ => self.builder(form),
        }
    }
}

/// Finds `(file, line, column)`. The spans are hints that nothing has checked.
pub(in crate::eval) struct Places<'c> {
    source: Option<&'c SourceText>,
    /// The offset at which each line after the first starts.
    lines: Vec<usize>,
    /// The first is that of the file itself.
    directives: Vec<Directive>,
}

impl<'c> Places<'c> {
    pub fn new(certificate: &'c Certificate, front: &dyn Front) -> Self {
        let source = certificate.source.as_ref();
        let (name, text) = source.map_or(("", ""), |source| (&source.name, &source.text));
        let lines = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        let mut directives = vec![Directive { offset: 0, line: 1, file: name.into() }];
        if text.starts_with('#') || text.contains("\n#") {
            directives.extend(front.directives(text));
        }
        Self { source, lines, directives }
    }

    pub fn of_term(&self, id: TermId) -> Value {
        self.at(self.source.and_then(|source| source.terms.get(id.index())))
    }

    pub fn of_pattern(&self, id: PatternId) -> Value {
        self.at(self.source.and_then(|source| source.patterns.get(id.index())))
    }

    fn at(&self, span: Option<&Span>) -> Value {
        let offset = span.map_or(0, |span| span.0 as usize);
        let before = &self.lines[..self.lines.partition_point(|&start| start <= offset)];
        let column = offset - before.last().unwrap_or(&0);
        let directive =
            &self.directives[self.directives.partition_point(|it| it.offset <= offset) - 1];
        let further = before.len() - before.partition_point(|&start| start <= directive.offset);
        let line = directive.line.wrapping_add(further as i64);
        Value::tuple(vec![Value::from(&*directive.file), line.into(), column.into()])
    }
}
