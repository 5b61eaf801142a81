//! The printer of types. It remembers the name that it gave each free variable, so all
//! that one printer prints is consistent.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::abbreviations::Abbreviations;
use super::writer::{Node, Variable, Writer};
use super::{Listing, Notation, Style, Text, names, subscripted};

/// The Greek letters that the pictures use for nothing else.
const GREEK: [&str; 8] = ["α", "β", "γ", "δ", "ε", "ζ", "η", "θ"];

/// A row of atoms at which `Bound` variables are opened, or none.
pub(super) type Opening = Option<usize>;

/// Prints the types, kinds, schemes and declarations of a certificate, checked or not.
pub struct Printer<'c> {
    pub(super) certificate: &'c Certificate,
    pub(super) types: &'c [Type],
    pub(super) notation: Notation,
    pub(super) declarations: Vec<Text>,
    pub(super) openings: Vec<List<TypeAtom>>,
    /// K: the kind of each kinded atom, and the atoms that its `Bound` variables mean.
    pub(super) kinding: FxHashMap<TypeAtom, (KindId, Opening)>,
    pub(super) abbreviations: Option<Abbreviations>,
    /// While a verdict is surveyed, the weak variables with a kind that its types have had so far.
    pub(super) met: Option<FxHashSet<TypeAtom>>,
    /// Those that were met in two.
    pub(super) always_named: FxHashSet<TypeAtom>,
    /// Whether the variables in a declaration are weak, as they are in a verdict of version 2.
    pub(super) declares_weak: bool,
    /// The module types that are written by name.
    pub(super) defined_apart: FxHashSet<DeclarationId>,
    /// A formal of which a name is a function.
    pub(super) varies_with: FxHashMap<DeclarationId, DeclarationId>,
    /// The library's `option`, which an optional parameter's type leaves out.
    pub(super) option: Option<DeclarationId>,
    letters: FxHashMap<TypeAtom, usize>,
    weak: FxHashMap<TypeAtom, usize>,
    /// The names that someone has given to atoms.
    chosen: Option<&'c FxHashMap<TypeAtom, String>>,
    budget: Cell<usize>,
}

impl<'c> Printer<'c> {
    /// A printer that knows the certificate's initial K.
    pub fn new(certificate: &'c Certificate, notation: Notation) -> Self {
        Self {
            certificate,
            types: certificate.types.rows(),
            notation,
            declarations: names::declarations(certificate, |_| true),
            openings: Vec::new(),
            kinding: certificate.kinding.iter().map(|&(a, kind)| (a, (kind, None))).collect(),
            abbreviations: None,
            met: None,
            always_named: FxHashSet::default(),
            declares_weak: false,
            defined_apart: FxHashSet::default(),
            varies_with: FxHashMap::default(),
            option: (certificate.declarations.iter())
                .find(|(_, it)| (&*it.name, &it.origin) == ("option", &Origin::Prelude))
                .map(|(id, _)| id),
            letters: FxHashMap::default(),
            weak: FxHashMap::default(),
            chosen: None,
            budget: Cell::new(usize::MAX),
        }
    }

    /// Reads types from a table that extends the certificate's.
    #[must_use]
    pub fn with_types(self, types: &'c [Type]) -> Self {
        Self { types, ..self }
    }

    /// Calls atoms by these names.
    pub(crate) fn with_names(self, names: &'c FxHashMap<TypeAtom, String>) -> Self {
        Self { chosen: Some(names), ..self }
    }

    /// Extends K with `atoms :: kinds`, where `Bound(n)` is the n-th of the atoms.
    pub fn bind(&mut self, atoms: &[TypeAtom], kinds: &[Option<KindId>]) {
        let opening = self.open(atoms);
        for (&atom, kind) in atoms.iter().zip(kinds) {
            match *kind {
                Some(kind) => self.kinding.insert(atom, (kind, opening)),
                None => self.kinding.remove(&atom),
            };
        }
    }

    pub(super) fn open(&mut self, atoms: &[TypeAtom]) -> Opening {
        self.openings.push(atoms.iter().copied().collect());
        Some(self.openings.len() - 1)
    }

    /// The scheme of a top-level name, as in a `val`: `'a -> '_weak1 list`.
    pub fn claim(&mut self, scheme: Polytype) -> Text {
        Writer::new(self).claim(scheme)
    }

    /// Prints the lines of a verdict, which are read together: a weak variable that has a kind,
    /// and that several of them share, is named in each. To find those, `print` may run twice.
    pub fn verdict<T>(mut self, listing: &Listing, mut print: impl FnMut(&mut Self) -> T) -> T {
        self.declarations =
            names::declarations(self.certificate, |id| listing.mentioned.contains(&id));
        self.defined_apart.clone_from(&listing.defined_apart);
        self.varies_with.clone_from(&listing.varies_with);
        self.declares_weak = listing.version > 1;
        if !self.kinding.is_empty() {
            self.met = Some(FxHashSet::default());
            print(&mut self);
            self.met = None;
        }
        print(&mut self)
    }

    /// Claims of a verdict. Equal ones share their text.
    pub fn claims(&mut self, schemes: impl IntoIterator<Item = Polytype>) -> Vec<Rc<Text>> {
        let mut printed = FxHashMap::<Polytype, Rc<Text>>::default();
        let print = |scheme| match self.met {
            Some(_) => self.claim(scheme).into(),
            None => printed.entry(scheme).or_insert_with(|| self.claim(scheme).into()).clone(),
        };
        schemes.into_iter().map(print).collect()
    }

    /// A scheme with its quantifiers: `'b. 'a -> 'b`, or `∀β. α → β`.
    pub fn scheme(&mut self, scheme: Polytype) -> Text {
        self.scheme_at(scheme, None).0
    }

    /// A scheme and the names of its quantifiers, which are those of `atoms` if given.
    pub(crate) fn scheme_at(
        &mut self,
        scheme: Polytype,
        atoms: Option<&[TypeAtom]>,
    ) -> (Text, Vec<Text>) {
        let opening = atoms.and_then(|atoms| self.open(atoms));
        Writer::new(self).explicit(scheme, opening)
    }

    /// A type.
    pub fn ty(&mut self, ty: TypeId) -> Text {
        Writer::new(self).alone(ty, None)
    }

    /// A type whose `Bound` variables are `atoms`.
    pub(crate) fn ty_at(&mut self, ty: TypeId, atoms: &[TypeAtom]) -> Text {
        let opening = self.open(atoms);
        Writer::new(self).alone(ty, opening)
    }

    /// Two types or schemes to be compared. If they would read alike, their kinded
    /// variables are named, since that is where they differ.
    pub fn pair(&mut self, left: impl Into<Polytype>, right: impl Into<Polytype>) -> [Text; 2] {
        let pair = [left.into(), right.into()];
        let [left, right] = pair.map(|scheme| self.scheme(scheme));
        if left != right {
            return [left, right];
        }
        pair.map(|scheme| Writer::new(self).naming_kinds().explicit(scheme, None).0)
    }

    /// A kind whose `Bound` variables are `atoms`.
    pub fn kind(&mut self, kind: KindId, atoms: &[TypeAtom]) -> Text {
        let opening = self.open(atoms);
        Writer::new(self).kind_alone(kind, opening)
    }

    pub(crate) fn has_kind(&self, atom: TypeAtom) -> bool {
        self.kinding.contains_key(&atom)
    }

    /// The kind that K gives to an atom, if any.
    pub fn kind_of(&mut self, atom: TypeAtom) -> Option<Text> {
        let &(kind, opening) = self.kinding.get(&atom)?;
        Some(Writer::new(self).kind_alone(kind, opening))
    }

    /// The name of a type constructor, which no other has.
    pub fn type_name(&self, declaration: DeclarationId) -> Text {
        let name = self.declarations.get(declaration.index()).cloned();
        name.unwrap_or_else(|| names::missing("declaration", declaration.0))
    }

    /// The name of a free variable.
    pub fn atom(&mut self, atom: TypeAtom) -> Text {
        Text::of(Style::Symbol, &self.atom_name(atom))
    }

    pub(super) fn atom_name(&mut self, atom: TypeAtom) -> String {
        if let Some(name) = self.chosen.and_then(|names| names.get(&atom)) {
            return name.clone();
        }
        match (self.notation, self.weak.get(&atom)) {
            (Notation::Nameless, _) => subscripted("α", atom.index()),
            (Notation::Ocaml, Some(n)) => format!("'_weak{n}"),
            (Notation::Paper, Some(&n)) => subscripted("ω", n),
            (_, None) => {
                let next = self.letters.len();
                let n = *self.letters.entry(atom).or_insert(next);
                self.letter(n)
            }
        }
    }

    /// The n-th name for a variable.
    pub(super) fn letter(&self, n: usize) -> String {
        if self.notation == Notation::Ocaml {
            let letter = char::from(b'a' + (n % 26) as u8);
            return if n < 26 { format!("'{letter}") } else { format!("'{letter}{}", n / 26) };
        }
        match (GREEK[n % GREEK.len()], n / GREEK.len()) {
            (letter, 0) => letter.to_owned(),
            (letter, round) => subscripted(letter, round),
        }
    }

    /// How many letters the free variables have taken.
    pub(super) fn letters_taken(&self) -> usize {
        self.letters.len()
    }

    /// Names an atom as one that is free in the whole program.
    pub(crate) fn weaken(&mut self, atom: TypeAtom) {
        let next = self.weak.len() + 1;
        self.weak.entry(atom).or_insert(next);
    }

    pub(super) fn is_weak(&self, atom: TypeAtom) -> bool {
        self.weak.contains_key(&atom)
    }

    /// Starts again from the first letter and the first abbreviation.
    pub fn forget_names(&mut self) {
        self.letters = FxHashMap::default();
        if let Some(abbreviations) = &mut self.abbreviations {
            abbreviations.forget();
        }
    }

    /// From now on, a type wider than `width` is printed as a name, and a scheme is cut
    /// short, so that the work for each is bounded.
    #[must_use]
    pub fn abbreviating(mut self, width: usize) -> Self {
        self.abbreviations =
            Some(Abbreviations::new(self.certificate, self.types, &self.declarations, width));
        self
    }

    /// Bounds the work of all later printing, which is worthless once [`Self::spend`] fails.
    pub(crate) fn within(self, budget: usize) -> Self {
        Self { budget: Cell::new(budget), ..self }
    }

    /// Counts some work, and says whether any budget is left.
    pub(crate) fn spend(&self, work: usize) -> bool {
        self.budget.set(self.budget.get().saturating_sub(work));
        self.budget.get() > 0
    }

    /// The names that have stood for types since the last call, and what they stand for.
    pub fn abbreviations(&mut self) -> Vec<(String, Text)> {
        let mut definitions = Vec::new();
        while let Some((name, ty)) = self.abbreviations.as_mut().and_then(|a| a.next_undefined()) {
            definitions.push((name, Writer::new(self).definition(ty)));
        }
        definitions
    }

    /// The node of the type graph that a row means under an opening.
    pub(super) fn node(&self, ty: TypeId, opening: Opening) -> Node {
        match self.types.get(ty.index()) {
            Some(&Type::Free(atom)) => Node::Variable(Variable::Free(atom)),
            Some(&Type::Bound(n)) => Node::Variable(self.bound(n, opening)),
            Some(&Type::Universal(n)) => Node::Variable(Variable::Universal(n)),
            Some(_) => Node::Type(ty, opening),
            None => Node::Missing(ty),
        }
    }

    pub(super) fn bound(&self, n: u32, opening: Opening) -> Variable {
        let atom = opening.and_then(|opening| self.openings[opening].get(n as usize));
        atom.map_or(Variable::Bound(n), |&atom| Variable::Free(atom))
    }

    /// The node for a part of `whole`. A part that is not an earlier row counts as missing,
    /// so that every cycle goes through a kind.
    pub(super) fn part(&self, part: TypeId, whole: TypeId, opening: Opening) -> Node {
        if part < whole { self.node(part, opening) } else { Node::Missing(part) }
    }
}
