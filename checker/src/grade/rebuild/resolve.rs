//! What the names in a line's types mean here. What means nothing is a fault of the line that has
//! it, and a hole.

use tycert_schema::*;

use super::Walk;
use crate::grade::reading::{
    Content, LineId, Unread, WrittenKind, WrittenScheme, WrittenType, key,
};
use crate::grade::types::Sigma;
use crate::show::kinds::Presence;
use crate::show::{Notation, Printer, names};
use crate::stack::deep;

#[rustfmt::skip]
const BASES: [Base; 11] = [
    Base::Unit, Base::Bool, Base::Int, Base::Int32, Base::Int64, Base::Nativeint, Base::Float,
    Base::Char, Base::String, Base::Bytes, Base::Exn,
];

/// Types that an instance may use although the exercise does not.
const FAMILIAR: [(&str, &[Variance]); 4] = [
    ("list", &[Variance::Covariant]),
    ("option", &[Variance::Covariant]),
    ("ref", &[Variance::Invariant]),
    ("result", &[Variance::Covariant; 2]),
];

/// The work of following a name to its definition. A few lines can ask for that without end.
pub const UNFOLDING: u32 = 200;

/// The name of each declaration, as an outline has it.
pub fn type_names(certificate: &Certificate) -> Vec<String> {
    let printer = Printer::new(certificate, Notation::Paper);
    certificate.declarations.iter().map(|(id, _)| printer.type_name(id).to_string()).collect()
}

/// Where a type is written.
#[derive(Clone, Copy)]
struct Site<'s> {
    line: LineId,
    /// The keys of the quantifiers around it.
    quantifiers: &'s [String],
    /// How many definitions have been unfolded to get there.
    depth: usize,
}

impl Walk<'_> {
    pub(super) fn atom(&mut self, name: &str) -> TypeAtom {
        let key = key(name);
        match self.bound.iter().rfind(|(bound, _)| *bound == key) {
            Some(&(_, atom)) => atom,
            None => *self.free.entry(key).or_insert_with(|| self.types.free_atom(name)),
        }
    }

    pub(super) fn ty(&mut self, written: &WrittenType, line: LineId) -> TypeId {
        self.resolve(written, Site { line, quantifiers: &[], depth: 0 })
    }

    pub(super) fn scheme(&mut self, written: &WrittenScheme, line: LineId) -> Sigma {
        let quantifiers: Vec<_> = written.quantifiers.iter().map(|name| key(name)).collect();
        let site = Site { line, quantifiers: &quantifiers, depth: 0 };
        let mut kinds = vec![None; quantifiers.len()];
        for (name, kind) in &written.kinds {
            match quantifiers.iter().rposition(|it| *it == key(name)) {
                Some(n) if kinds[n].is_none() => {
                    kinds[n] = kind.as_ref().map(|it| self.kind_at(it, site))
                }
                _ => {
                    _ = self
                        .refuse(line, format!("`{name}` is not quantified here, or has two kinds"))
                }
            }
        }
        Sigma { kinds, body: self.resolve(&written.body, site) }
    }

    pub(super) fn kind(&mut self, written: &WrittenKind, line: LineId) -> Kind {
        self.kind_at(written, Site { line, quantifiers: &[], depth: 0 })
    }

    fn kind_at(&mut self, WrittenKind { sort, is_open, fields }: &WrittenKind, site: Site) -> Kind {
        let (mut required, mut allowed, mut relation) = (Vec::new(), Vec::new(), Vec::new());
        for (name, presence, types) in fields {
            let labels = &mut self.types.certificate.labels;
            let known = labels.iter().find(|(_, it)| ***it == **name).map(|(label, _)| label);
            let label = known.unwrap_or_else(|| labels.push(name.as_str().into()));
            required.extend((*presence == Presence::Required).then_some(label));
            allowed.extend((*presence != Presence::Masked).then_some(label));
            relation.extend(types.iter().map(|ty| (label, self.resolve(ty, site))));
        }
        for labels in [&mut required, &mut allowed] {
            labels.sort_unstable();
            labels.dedup();
        }
        let constraint =
            Constraint { sort: *sort, required, allowed: (!is_open).then_some(allowed) };
        let kind = Kind { constraint, relation };
        self.kind_lines.push((kind.clone(), site.line));
        kind
    }

    fn refuse(&mut self, line: LineId, reason: String) -> TypeId {
        self.unresolved(line, Unread::Wrong(reason))
    }

    fn unresolved(&mut self, line: LineId, why: Unread) -> TypeId {
        self.fault_at(line, why);
        self.doubt();
        self.types.hole
    }

    fn resolve(&mut self, written: &WrittenType, site: Site) -> TypeId {
        let all = |walk: &mut Self, parts: &[WrittenType]| -> List<TypeId> {
            deep(|| parts.iter().map(|part| walk.resolve(part, site)).collect())
        };
        let ty = match written {
            _ if !self.types.spend() => return self.types.hole,
            WrittenType::Blank => {
                self.doubt();
                return self.types.hole;
            }
            WrittenType::Variable(name) => return self.variable(name, site),
            WrittenType::Named(name, arguments) => {
                let arguments = all(self, arguments);
                return self.named(name, arguments, site);
            }
            WrittenType::Arrow(sides) => {
                let sides = all(self, &**sides);
                Type::Arrow(sides[0], sides[1])
            }
            WrittenType::Tuple(parts) => Type::Tuple(all(self, parts)),
        };
        self.types.add(ty)
    }

    /// A quantifier, the name of a type that the answer defines, or else a free variable.
    fn variable(&mut self, name: &str, site: Site) -> TypeId {
        let answer = self.answer;
        if let Some(n) = site.quantifiers.iter().rposition(|it| *it == key(name)) {
            return self.types.add(Type::Bound(n as u32));
        }
        let Some(line) = answer.definition(name, site.line) else {
            let atom = self.atom(name);
            return self.types.add(Type::Free(atom));
        };
        match &answer.lines[line].content {
            _ if !self.types.spend_much(UNFOLDING) => self.types.hole,
            _ if site.depth > answer.lines.len() => {
                self.refuse(line, format!("`{name}` is defined by itself"))
            }
            Ok(Content::Type(ty)) => {
                deep(|| self.resolve(ty, Site { line, depth: site.depth + 1, ..site }))
            }
            Ok(_) if answer.lines[line].has_blank => self.resolve(&WrittenType::Blank, site),
            Ok(_) => self.refuse(site.line, format!("`{name}` is a context, and not a type")),
            Err(why) => self.unresolved(line, why.clone()),
        }
    }

    fn named(&mut self, name: &str, arguments: List<TypeId>, site: Site) -> TypeId {
        let base = BASES.into_iter().find(|&base| names::base(base) == name);
        let has_arrays = self.exercise().calculus == Calculus::Ocaml;
        let first = arguments.first().copied().unwrap_or_default();
        let (ty, parameters) = match (base, name, self.declaration(name)) {
            (Some(base), ..) => (Type::Base(base), 0),
            (_, "array", _) if has_arrays => (Type::Array(first), 1),
            (_, "lazy_t" | "Lazy.t", _) => (Type::Lazy(first), 1),
            (.., Some(id)) => {
                let parameters = self.types.certificate.declarations[id].parameters.len();
                (Type::Declared(id, arguments.clone()), parameters)
            }
            _ => return self.undeclared(name, arguments.is_empty(), site),
        };
        if arguments.len() != parameters {
            let takes =
                ["no argument", "one argument, before it"].get(parameters).map(|&it| it.into());
            let takes = takes.unwrap_or_else(|| format!("{parameters} arguments, before it"));
            return self.refuse(site.line, format!("the type `{name}` takes {takes}"));
        }
        self.types.add(ty)
    }

    fn undeclared(&mut self, name: &str, is_alone: bool, site: Site) -> TypeId {
        let is_a_letter =
            name.trim_end_matches(|it: char| !it.is_alphabetic()).chars().count() == 1;
        let is_bound = site.quantifiers.contains(&key(name));
        let is_defined = self.answer.definition(name, site.line).is_some();
        let is_declared = self.question.abbreviations.contains(name);
        if is_alone && (is_bound || is_defined || (is_a_letter && !is_declared)) {
            self.variable(name, site)
        } else if is_declared || name.contains('.') {
            let what = format!(
                "the type `{name}`, which is an abbreviation or is not used by the exercise"
            );
            self.unresolved(site.line, Unread::Declined(what))
        } else {
            self.refuse(site.line, format!("the exercise has no type `{name}`"))
        }
    }

    /// The declaration of this very name, or else the last that has it within a module.
    fn declaration(&mut self, name: &str) -> Option<DeclarationId> {
        let name = name.strip_prefix("Stdlib.").unwrap_or(name);
        let is_called = |full: &String| {
            let path = full.split('/').next().and_then(|full| full.strip_suffix(name));
            path.is_some_and(|path| path.is_empty() || path.ends_with('.'))
        };
        let exact = self.type_names.iter().position(|full| full == name);
        if let Some(n) = exact.or_else(|| self.type_names.iter().rposition(is_called)) {
            return Some(DeclarationId(n as u32));
        }
        let (_, variances) = FAMILIAR.iter().find(|(familiar, _)| *familiar == name)?;
        self.type_names.push(name.into());
        Some(self.types.certificate.declarations.push(Declaration {
            name: name.into(),
            origin: Origin::Prelude,
            parameters: variances.iter().map(|_| "a".into()).collect(),
            definition: Definition::Abstract(variances.to_vec()),
        }))
    }
}
