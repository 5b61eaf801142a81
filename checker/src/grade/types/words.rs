//! Types for a message, with the answer's own names and in its own characters.

use tycert_schema::*;

use super::{Sigma, Types};
use crate::render::ascii;
use crate::show::{Notation, Printer, Text, subscripted};

/// The characters of a type that a message shows.
const LONGEST: usize = 300;

impl Types {
    fn print(&self, write: impl FnOnce(&mut Printer) -> Text) -> String {
        // ASCII would spell a quantifier `α` like a variable `'a`.
        let notation = if self.is_ascii { Notation::Ocaml } else { Notation::Paper };
        let mut printer = Printer::new(&self.certificate, notation).with_names(&self.names);
        self.quote(&write(&mut printer))
    }

    /// Something for a message, between backquotes.
    pub fn quote(&self, text: &Text) -> String {
        let text = if self.is_ascii { ascii::spell(text) } else { text.clone() }.to_string();
        match text.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("`{}...`", &text[..end]),
            None => format!("`{text}`"),
        }
    }

    pub fn show(&self, ty: TypeId) -> String {
        self.print(|printer| printer.ty(ty))
    }

    pub fn show_atom(&self, atom: TypeAtom) -> String {
        self.print(|printer| printer.atom(atom))
    }

    pub fn show_scheme(&mut self, scheme: &Sigma) -> String {
        let scheme = self.store(scheme);
        self.print(|printer| printer.scheme(scheme))
    }

    pub fn show_kind(&mut self, kind: &Kind) -> String {
        let kind = self.certificate.kinds.push(kind.clone());
        self.print(|printer| printer.kind(kind, &[]))
    }

    /// Names the exercise's atoms, as far as the answer has not.
    pub fn name_weakly(&mut self, atoms: impl IntoIterator<Item = TypeAtom>) {
        for (n, atom) in (1..).zip(atoms) {
            let name = if self.is_ascii { format!("'_weak{n}") } else { subscripted("ω", n) };
            self.names.entry(atom).or_insert(name);
        }
    }
}
