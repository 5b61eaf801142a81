//! The writing of one type or scheme, after `sharing` has chosen the nodes that get a name.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::modules::ModuleType;
use super::printer::{Opening, Printer};
use super::{Notation, Style, Text, names, subscripted};
use crate::stack::deep;

/// The nodes of one scheme that a picture shows. The rest would not be read.
const PICTURE_NODES: usize = 400;

/// The variables of a `Poly` that are listed. Their number is a field that can be anything.
const UNIVERSALS: u32 = 64;

/// A type variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    Free(TypeAtom),
    Bound(u32),
    Universal(u32),
}

/// A node of the type graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Variable(Variable),
    Type(TypeId, Opening),
    Missing(TypeId),
}

/// How tightly a place binds the type in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Alias,
    Arrow,
    Product,
    Argument,
}

/// The state of one writing.
pub(super) struct Writer<'p, 'c> {
    pub printer: &'p mut Printer<'c>,
    /// The kinds of the `Bound` variables.
    pub quantifiers: Vec<Option<KindId>>,
    /// The nodes that are written once, with `as`, and then by name.
    pub shared: FxHashSet<Node>,
    /// The names of what is not a free variable.
    pub locals: FxHashMap<Node, String>,
    /// The names that a local cannot take.
    pub taken: FxHashSet<String>,
    /// How many more nodes may be written.
    pub fuel: usize,
    /// Whether this is a claim: its free variables are weak, and no two types may read alike.
    pub is_claim: bool,
    /// The module types that have been spelled out.
    pub unfolded: FxHashSet<DeclarationId>,
    /// The whole type, if one is being written.
    root: Option<Node>,
    pub naming_kinds: bool,
    pub out: Text,
    written: FxHashSet<Node>,
    next_letter: usize,
    aliases: usize,
}

impl<'p, 'c> Writer<'p, 'c> {
    pub fn new(printer: &'p mut Printer<'c>) -> Self {
        Self {
            fuel: if printer.abbreviations.is_some() { PICTURE_NODES } else { usize::MAX },
            printer,
            quantifiers: Vec::new(),
            shared: FxHashSet::default(),
            locals: FxHashMap::default(),
            taken: FxHashSet::default(),
            is_claim: false,
            unfolded: FxHashSet::default(),
            root: None,
            naming_kinds: false,
            out: Text::default(),
            written: FxHashSet::default(),
            next_letter: 0,
            aliases: 0,
        }
    }

    /// Writes a declaration as a claim, if the printer's verdict needs that.
    pub fn in_verdict(self) -> Self {
        Self { is_claim: self.printer.declares_weak, ..self }
    }

    /// Writes something whose variables are its own.
    pub fn apart(&mut self, write: impl FnOnce(&mut Writer<'_, 'c>)) {
        let (out, unfolded) = (take(&mut self.out), take(&mut self.unfolded));
        let (fuel, is_claim, naming_kinds) = (self.fuel, self.is_claim, self.naming_kinds);
        let mut inner =
            Writer { out, unfolded, fuel, is_claim, naming_kinds, ..Writer::new(self.printer) };
        write(&mut inner);
        (self.out, self.unfolded, self.fuel) = (inner.out, inner.unfolded, inner.fuel);
    }

    /// Names every kinded variable.
    pub fn naming_kinds(self) -> Self {
        Self { naming_kinds: true, ..self }
    }

    pub fn alone(mut self, ty: TypeId, opening: Opening) -> Text {
        self.whole(ty, opening);
        self.out
    }

    pub fn whole(&mut self, ty: TypeId, opening: Opening) {
        let root = self.printer.node(ty, opening);
        self.root = Some(root);
        self.share(&[root]);
        self.write(root, Level::Alias);
    }

    /// What an abbreviation stands for.
    pub fn definition(mut self, ty: TypeId) -> Text {
        (self.fuel, self.root) = (usize::MAX, Some(Node::Type(ty, None)));
        self.structure(ty, None, Level::Alias);
        self.out
    }

    /// The scheme of a top-level name.
    pub fn claim(mut self, scheme: Polytype) -> Text {
        self.is_claim = true;
        self.scheme(scheme, None, false);
        self.out
    }

    /// A scheme with its quantifiers, and their names.
    pub fn explicit(mut self, scheme: Polytype, at: Opening) -> (Text, Vec<Text>) {
        let names = self.scheme(scheme, at, true);
        (self.out, names)
    }

    pub fn scheme(&mut self, scheme: Polytype, at: Opening, explicit: bool) -> Vec<Text> {
        let id = match scheme {
            Polytype::Type(ty) => {
                self.whole(ty, None);
                return Vec::new();
            }
            Polytype::Scheme { scheme } => scheme,
        };
        let Some(Scheme { kinds, body }) = self.printer.certificate.schemes.get(id) else {
            self.out.append(&names::missing("scheme", id.0));
            return Vec::new();
        };
        if !self.printer.spend(16 * kinds.len()) {
            return Default::default();
        }
        self.quantifiers.clone_from(kinds);
        let body = self.printer.node(*body, at);
        let variables: Vec<_> =
            (0..kinds.len() as u32).map(|n| self.printer.bound(n, at)).collect();
        let mut roots = vec![body];
        if !self.inlines_kinds() {
            roots.extend(kinds.iter().flatten().flat_map(|&kind| self.entries(kind, at)));
        }
        self.share(&roots);

        let mut names = Vec::new();
        if explicit || !self.inlines_kinds() {
            names.extend(variables.iter().map(|&variable| self.name(Node::Variable(variable))));
            self.quantify(&names, kinds, at);
        }
        self.write(body, Level::Alias);
        names
    }

    fn quantify(&mut self, names: &[Text], kinds: &[Option<KindId>], opening: Opening) {
        if self.printer.notation == Notation::Nameless {
            self.separated(kinds, ", ", |writer, kind| match kind {
                Some(kind) => writer.kind(*kind, opening, false),
                None => writer.symbol("•"),
            });
            return self.symbol(" ▷ ");
        }
        self.sign("", "∀");
        self.separated(names, " ", |writer, name| writer.out.append(name));
        self.symbol(". ");
        let kinded = names.iter().zip(kinds).filter_map(|(name, kind)| Some((name, (*kind)?)));
        let kinded: Vec<_> = kinded.collect();
        if !self.inlines_kinds() && !kinded.is_empty() {
            self.separated(kinded, ", ", |writer, (name, kind)| {
                writer.out.append(name);
                writer.symbol(" :: ");
                writer.kind(kind, opening, false);
            });
            self.symbol(" ▷ ");
        }
    }

    pub fn write(&mut self, node: Node, level: Level) {
        if self.fuel == 0 {
            return self.sign("...", "…");
        }
        self.fuel -= 1;
        if !self.shared.contains(&node) {
            return deep(|| self.unfold(node, level));
        }
        let name = self.name(node);
        if !self.written.insert(node) {
            return self.out.append(&name);
        }
        self.bracket(level > Level::Alias, |writer| {
            deep(|| writer.unfold(node, Level::Arrow));
            writer.out.push(Style::Keyword, " as ");
            writer.out.append(&name);
        });
    }

    fn unfold(&mut self, node: Node, level: Level) {
        match node {
            Node::Missing(ty) => self.out.append(&names::missing("type", ty.0)),
            Node::Variable(variable) => match self.inline_kind(variable) {
                Some((kind, opening)) => {
                    let weak = matches!(variable, Variable::Free(a) if self.printer.is_weak(a));
                    self.kind(kind, opening, weak);
                }
                None => self.write_name(node),
            },
            Node::Type(ty, opening) => {
                match self.printer.abbreviations.as_mut().and_then(|names| names.name(ty)) {
                    Some(name) => self.out.push(Style::Defined, &name),
                    None => self.structure(ty, opening, level),
                }
            }
        }
    }

    fn structure(&mut self, ty: TypeId, opening: Opening, level: Level) {
        let types = self.printer.types;
        let row = &types[ty.index()];
        let parts: Vec<_> =
            row.parts().iter().map(|&p| self.printer.part(p, ty, opening)).collect();
        self.printer.spend(parts.len());
        let constant = |name: &str| Text::of(Style::Constant, name);
        match row {
            Type::Arrow(..) => self.bracket(level > Level::Arrow, |writer| {
                writer.write(parts[0], Level::Product);
                writer.sign(" -> ", " → ");
                writer.write(parts[1], Level::Arrow);
            }),
            Type::Labelled(parameter, ..) => self.bracket(level > Level::Arrow, |writer| {
                writer.parameter(*parameter, parts[0]);
                writer.sign(" -> ", " → ");
                writer.write(parts[1], Level::Arrow);
            }),
            Type::Tuple(_) if parts.len() < 2 => self.bracket(true, |w| w.product(&parts)),
            Type::Tuple(_) => self.bracket(level > Level::Product, |w| w.product(&parts)),
            Type::Base(base) => self.apply(&[], &constant(&names::base(*base))),
            Type::Array(_) => self.apply(&parts, &constant("array")),
            Type::Lazy(_) => self.apply(&parts, &constant("lazy_t")),
            Type::Declared(id, _) if ModuleType::of(self.printer.certificate, *id).is_some() => {
                self.module_as_type(*id, &parts, self.root == Some(Node::Type(ty, opening)));
            }
            Type::Declared(name, _) => self.apply(&parts, &self.printer.type_name(*name)),
            Type::Poly(count, _) => self.bracket(level > Level::Alias, |writer| {
                writer.universals(*count);
                writer.write(parts[0], Level::Alias);
            }),
            _ => self.out.append(&names::missing("type", ty.0)),
        }
    }

    /// `l:a`, or `?l:a` for `a option`. The kernel allows any type there: that is `?l=τ`.
    fn parameter(&mut self, Parameter { label, optional }: Parameter, ty: Node) {
        let content = match ty {
            Node::Type(id, opening) if optional && !self.shared.contains(&ty) => {
                match &self.printer.types[id.index()] {
                    Type::Declared(name, parts)
                        if Some(*name) == self.printer.option && parts.len() == 1 =>
                    {
                        Some(self.printer.part(parts[0], id, opening))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        self.symbol(if optional { "?" } else { "" });
        self.out.append(&names::label(self.printer.certificate, label));
        self.symbol(if optional && content.is_none() { "=" } else { ":" });
        self.write(content.unwrap_or(ty), Level::Product);
    }

    pub fn product(&mut self, parts: &[Node]) {
        let times = if self.printer.notation == Notation::Ocaml { " * " } else { " × " };
        self.separated(parts, times, |writer, &part| writer.write(part, Level::Argument));
    }

    fn apply(&mut self, arguments: &[Node], name: &Text) {
        match arguments {
            [] => return self.out.append(name),
            [argument] => self.write(*argument, Level::Argument),
            _ => self.bracket(true, |writer| {
                writer.separated(arguments, ", ", |writer, &part| writer.write(part, Level::Alias));
            }),
        }
        self.symbol(" ");
        self.out.append(name);
    }

    fn universals(&mut self, count: u32) {
        self.sign("", "∀");
        self.separated(0..count.min(UNIVERSALS), " ", |writer, n| {
            writer.write_name(Node::Variable(Variable::Universal(n)));
        });
        if count > UNIVERSALS {
            self.sign(" ... ", " … ");
            self.write_name(Node::Variable(Variable::Universal(count - 1)));
        }
        self.symbol(". ");
    }

    fn write_name(&mut self, node: Node) {
        let name = self.name(node);
        self.out.append(&name);
    }

    /// The name of a variable or of a shared node.
    pub fn name(&mut self, node: Node) -> Text {
        if let Node::Variable(Variable::Free(atom)) = node {
            return self.printer.atom(atom);
        }
        if !self.locals.contains_key(&node) {
            let name = self.new_name(node);
            self.locals.insert(node, name);
        }
        Text::of(Style::Symbol, &self.locals[&node])
    }

    fn new_name(&mut self, node: Node) -> String {
        let nameless = self.printer.notation == Notation::Nameless;
        match node {
            Node::Variable(Variable::Bound(n))
                if nameless || n as usize >= self.quantifiers.len() =>
            {
                format!("#{n}")
            }
            Node::Variable(Variable::Universal(n)) if nameless => format!("##{n}"),
            // Unlisted, it would read as a quantifier of the scheme.
            Node::Variable(Variable::Universal(n)) if n >= UNIVERSALS => {
                format!("'u/{}", u64::from(n) + 1)
            }
            Node::Type(..) if !self.inlines_kinds() => {
                self.aliases += 1;
                subscripted("ρ", self.aliases)
            }
            _ => self.new_letter(),
        }
    }

    fn new_letter(&mut self) -> String {
        if self.inlines_kinds() {
            // The types of one message are read together, so no letter may serve twice.
            self.next_letter = self.next_letter.max(self.printer.letters_taken());
        }
        loop {
            let letter = self.printer.letter(self.next_letter);
            self.next_letter += 1;
            if !self.taken.contains(&letter) {
                return letter;
            }
        }
    }

    /// Frees the shared nodes, whose `Bound` variables are about to mean something else.
    pub fn forget_aliases(&mut self) {
        for node in take(&mut self.shared) {
            self.locals.remove(&node);
            self.written.remove(&node);
        }
    }

    pub fn inlines_kinds(&self) -> bool {
        self.printer.notation == Notation::Ocaml
    }

    /// The kind that is written in place of a variable.
    pub fn inline_kind(&self, variable: Variable) -> Option<(KindId, Opening)> {
        match variable {
            _ if !self.inlines_kinds() => None,
            Variable::Free(atom) => self.printer.kinding.get(&atom).copied(),
            Variable::Bound(n) => Some(((*self.quantifiers.get(n as usize)?)?, None)),
            Variable::Universal(_) => None,
        }
    }

    /// Writes each item, as far as the fuel goes.
    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (n, item) in items.into_iter().enumerate() {
            self.symbol(if n > 0 { separator } else { "" });
            if self.fuel == 0 {
                return self.sign("...", "…");
            }
            write(self, item);
        }
    }

    pub fn bracket(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.symbol(if needed { "(" } else { "" });
        inside(self);
        self.symbol(if needed { ")" } else { "" });
    }

    pub fn symbol(&mut self, symbol: &str) {
        self.out.push(Style::Symbol, symbol);
    }

    /// A symbol that OCaml and the papers write differently.
    pub fn sign(&mut self, ocaml: &str, paper: &str) {
        self.symbol(if self.printer.notation == Notation::Ocaml { ocaml } else { paper });
    }
}
