//! The schemes of the rules that bind nothing, with their quantifiers in the order of
//! `docs/format.md`. They only find a step's arguments: the kernel has its own.

use tycert_schema::*;

use super::{Atoms, Types};

/// `κ̄ ▷ τ₁, …, τₙ ⇒ τ`
pub struct Signature {
    pub kinds: Vec<Option<Kind>>,
    pub operands: Vec<TypeId>,
    pub result: TypeId,
}

fn plain(variables: usize, operands: &[TypeId], result: TypeId) -> Signature {
    Signature { kinds: vec![None; variables], operands: operands.into(), result }
}

impl Types {
    fn bound(&mut self, count: usize) -> Vec<TypeId> {
        (0..count as u32).map(|n| self.add(Type::Bound(n))).collect()
    }

    pub fn of_literal(&mut self, literal: &Literal) -> Signature {
        let base = match literal {
            Literal::Bool(_) => Base::Bool,
            Literal::Int(_) => Base::Int,
            Literal::Int32(_) => Base::Int32,
            Literal::Int64(_) => Base::Int64,
            Literal::Nativeint(_) => Base::Nativeint,
            Literal::Float(_) => Base::Float,
            Literal::Char(_) => Base::Char,
            Literal::String(_) => Base::String,
            _ => Base::Unit,
        };
        plain(0, &[], self.add(Type::Base(base)))
    }

    pub fn of_application(&mut self) -> Signature {
        let [a, b] = [0, 1].map(|n| self.add(Type::Bound(n)));
        plain(2, &[self.add(Type::Arrow(a, b)), a], b)
    }

    /// For a rule whose premises all have the type of its conclusion.
    pub fn of_agreement(&mut self, premises: usize) -> Signature {
        let a = self.add(Type::Bound(0));
        plain(1, &vec![a; premises], a)
    }

    pub fn of_send(&mut self, method: Label) -> Signature {
        self.projection(Sort::Object, method)
    }

    /// With the methods for operands.
    pub fn of_object(&mut self, methods: Vec<Label>) -> Signature {
        self.labelled(Sort::Object, &methods, &methods, Some(&methods))
    }

    pub fn of_form(&mut self, form: FormId, is_matched: bool) -> Signature {
        let [unit, bool, int, exn] =
            [Base::Unit, Base::Bool, Base::Int, Base::Exn].map(|base| self.add(Type::Base(base)));
        let [a, b] = [0, 1].map(|n| self.add(Type::Bound(n)));
        match self.certificate.forms[form].clone() {
            Form::Tuple(count) => {
                let parts = self.bound(count as usize);
                plain(parts.len(), &parts, self.add(Type::Tuple(parts[..].into())))
            }
            Form::Construct(id, n) => self.contents(id, n as usize),
            Form::Record(id) => self.contents(id, 0),
            Form::Exception(id) => {
                let Constructor { kinds, arguments, .. } =
                    &self.certificate.exceptions[id].constructor;
                let (kinds, result) = match crate::show::extension(&self.certificate, id) {
                    Some(it) => (self.quantifiers(it.kinds.iter().copied()), it.result),
                    None => (self.quantifiers(kinds.iter().copied().map(Some)), exn),
                };
                Signature { kinds, operands: arguments.to_vec(), result }
            }
            Form::Field(id, n) => {
                let Signature { kinds, operands, result } = self.contents(id, 0);
                Signature { kinds, operands: vec![result], result: operands[n as usize] }
            }
            Form::Assign(id, n) => {
                let Signature { kinds, operands, result } = self.contents(id, 0);
                Signature { kinds, operands: vec![result, operands[n as usize]], result: unit }
            }
            Form::Update(id, changed) => self.update(id, &changed),
            Form::Array(count) => plain(1, &vec![a; count as usize], self.add(Type::Array(a))),
            Form::Lazy => plain(1, &[a], self.add(Type::Lazy(a))),
            Form::Raise => plain(1, &[exn], a),
            Form::If => plain(1, &[bool, a, a], a),
            Form::When => plain(0, &[bool, unit], unit),
            Form::And | Form::Or => plain(0, &[bool, bool], bool),
            Form::Sequence => plain(2, &[a, b], b),
            Form::While => plain(1, &[bool, a], unit),
            Form::ForUp | Form::ForDown => {
                plain(1, &[int, int, self.add(Type::Arrow(int, a))], unit)
            }
            Form::Assert => plain(0, &[bool], unit),
            Form::LetException(_) => plain(1, &[a], a),
            Form::Tag(tag) => self.tag(tag, is_matched),
            Form::ConstantTag(tag) => {
                let mut kinds = self.tag(tag, is_matched).kinds;
                let nothing = self.add(Type::Tuple(List::new()));
                kinds.truncate(1);
                kinds.iter_mut().flatten().for_each(|kind| kind.relation = vec![(tag, nothing)]);
                Signature { kinds, operands: Vec::new(), result: a }
            }
            Form::Structure(fields) => self.labelled(Sort::Record, &fields, &[], Some(&fields)),
            Form::Get(field) => self.projection(Sort::Record, field),
            // `assert false`. The other forms have been declined.
            _ => plain(1, &[], a),
        }
    }

    /// The n-th constructor of a type, or its record.
    fn contents(&mut self, id: DeclarationId, n: usize) -> Signature {
        let Declaration { parameters, definition, .. } = self.certificate.declarations[id].clone();
        let (hidden, operands) = match definition {
            Definition::Indexed(all) => {
                let kinds = self.quantifiers(all[n].kinds.iter().copied());
                return Signature {
                    kinds,
                    operands: all[n].arguments.to_vec(),
                    result: all[n].result,
                };
            }
            Definition::Variant(all) => (all[n].kinds.clone(), all[n].arguments.to_vec()),
            Definition::Record { kinds, fields } => {
                (kinds, fields.iter().map(|it| it.ty).collect())
            }
            _ => Default::default(),
        };
        let kinds = parameters.iter().map(|_| None).chain(hidden.into_iter().map(Some));
        let (kinds, parameters) = (self.quantifiers(kinds), self.bound(parameters.len()));
        Signature { kinds, operands, result: self.add(Type::Declared(id, parameters[..].into())) }
    }

    /// The old record has a quantifier of its own for each parameter that no kept field reaches.
    fn update(&mut self, id: DeclarationId, changed: &[u32]) -> Signature {
        let Signature { mut kinds, operands: fields, result } = self.contents(id, 0);
        let outer = self.fixed.len();
        let (fresh, at) = self.introduce(&kinds);
        self.fixed.truncate(outer);
        let (mut reached, mut old) = (Atoms::default(), self.get(result).parts());
        for (_, &kept) in (0..).zip(&fields).filter(|(n, _)| !changed.contains(n)) {
            let kept = self.open(kept, &at);
            reached.extend(self.atoms(&kept.into()));
        }
        for (parameter, _) in
            old.iter_mut().zip(&fresh.atoms).filter(|(_, it)| !reached.contains(*it))
        {
            *parameter = self.add(Type::Bound(kinds.len() as u32));
            kinds.push(None);
        }
        let new = changed.iter().map(|&n| fields[n as usize]);
        let operands = [self.add(Type::Declared(id, old))].into_iter().chain(new).collect();
        Signature { kinds, operands, result }
    }

    fn tag(&mut self, tag: Label, is_matched: bool) -> Signature {
        self.labelled(Sort::Variant, &[tag], &[tag][..usize::from(!is_matched)], None)
    }

    fn projection(&mut self, sort: Sort, label: Label) -> Signature {
        let Signature { kinds, operands, result } = self.labelled(sort, &[label], &[label], None);
        Signature { kinds, operands: vec![result], result: operands[0] }
    }

    /// From a type for each label, to a variable whose kind has them.
    fn labelled(
        &mut self,
        sort: Sort,
        labels: &[Label],
        required: &[Label],
        allowed: Option<&[Label]>,
    ) -> Signature {
        let sorted = |labels: &[Label]| {
            let mut labels = labels.to_vec();
            labels.sort_unstable();
            labels
        };
        let constraint =
            Constraint { sort, required: sorted(required), allowed: allowed.map(sorted) };
        let all = self.bound(1 + labels.len());
        let mut signature = plain(all.len(), &all[1..], all[0]);
        let relation = labels.iter().copied().zip(all[1..].iter().copied()).collect();
        signature.kinds[0] = Some(Kind { constraint, relation });
        signature
    }
}
