//! Terms and patterns within a budget of columns.
//!
//! What does not fit becomes `…`, and is never visited: the work for one term depends on
//! the budget, not on the term, so a derivation's terms are all printed in linear time.

use tycert_schema::*;

use super::scope::{Local, Locals, Scope};
use super::shape::{Level, Part, PatternNames, Piece, Shape};
use super::{Notation, Style, Text, names};
use crate::stack::deep;

/// In less room than this, a compound term would be nothing but dots.
const LEAST_ROOM: usize = 7;

/// Fitting is quadratic in the room at worst, and no line is read beyond this.
const MOST_ROOM: usize = 2_000;

/// Prints the terms and patterns of a certificate, checked or not.
pub struct Terms<'c> {
    pub(super) certificate: &'c Certificate,
    pub(super) notation: Notation,
    /// The variables around the term to be printed.
    pub scope: Scope<'c>,
    /// The name and the scheme of each free atom.
    globals: Vec<(&'c str, Option<Polytype>)>,
    /// How many variables each pattern has.
    variables: Vec<usize>,
}

/// Where a part stands.
#[derive(Clone, Copy)]
struct Place {
    level: Level,
    before_bar: bool,
}

impl<'c> Terms<'c> {
    /// A printer with nothing in scope.
    pub fn new(certificate: &'c Certificate, notation: Notation) -> Self {
        let assumptions = certificate.assumptions.rows().iter();
        let mut globals: Vec<_> = assumptions.map(|a| (&*a.name, Some(a.scheme))).collect();
        for item in &certificate.items {
            match &item.binder {
                Binder::Name(name) => globals.push((name, Some(item.claim.scheme))),
                Binder::Module(module) => {
                    let ty = module.opening.map_or(item.claim.scheme, |opening| opening.ty.into());
                    globals.push((&module.binder.name, Some(ty)));
                }
                Binder::Pattern(pattern) => {
                    let names = pattern.names.iter().enumerate();
                    globals.extend(names.map(|(n, name)| (&**name, pattern.types.get(n).copied())));
                }
                _ => {}
            }
        }
        let hmx_items = certificate.hmx.iter().flat_map(|section| &section.items);
        globals.extend(hmx_items.filter_map(|item| Some((item.name.as_deref()?, None))));
        let variables = count_variables(certificate);
        Self { certificate, notation, scope: Scope::default(), globals, variables }
    }

    /// Empties the scope, and keeps the names of these free variables distinct in it.
    pub fn start(&mut self, free: impl IntoIterator<Item = TermAtom>) {
        self.scope = Scope::default();
        for atom in free {
            if let Some(&(name, _)) = self.globals.get(atom.index()) {
                self.scope.declare(atom, name);
            }
        }
    }

    /// The scheme of a free variable.
    pub fn scheme_of(&self, atom: TermAtom) -> Option<Polytype> {
        self.globals.get(atom.index())?.1
    }

    /// The name of a free variable.
    pub fn free(&self, atom: TermAtom, room: usize) -> Text {
        match self.certificate.assumptions.get(atom).map(|assumption| &assumption.origin) {
            Some(Origin::Format(string)) if self.notation != Notation::Nameless => {
                let start = string.0.iter().take(room.saturating_add(1)).copied().collect();
                names::literal(&Literal::String(Bytes(start)), room)
            }
            _ => self.global(atom).map_or_else(
                || names::missing("variable", atom.0),
                |variable| variable.text(self.notation),
            ),
        }
    }

    pub(super) fn global(&self, atom: TermAtom) -> Option<Local<'c>> {
        Some(self.scope.free(atom, self.globals.get(atom.index())?.0))
    }

    /// A term, in about `room` columns.
    pub fn term(&mut self, term: TermId, room: usize) -> Text {
        self.print(&Part::Term(term, None), room)
    }

    /// A pattern, in about `room` columns.
    pub fn pattern(&mut self, pattern: PatternId, names: PatternNames<'c>, room: usize) -> Text {
        self.print(&Part::Pattern(pattern, names), room)
    }

    /// The variables of a case.
    pub fn locals(&mut self, names: &'c [Name]) -> Locals<'c> {
        self.scope.fresh(names.iter().map(|name| &**name))
    }

    pub(super) fn variables(&self, pattern: PatternId) -> usize {
        self.variables.get(pattern.index()).copied().unwrap_or(0)
    }

    fn print(&mut self, part: &Part<'c>, room: usize) -> Text {
        let mut out = Text::default();
        let place = Place { level: Level::Open, before_bar: false };
        self.fit(part, place, room.min(MOST_ROOM), &mut out);
        out
    }

    /// Writes the part whole if it fits, and otherwise shares the room among its holes.
    fn fit(&mut self, part: &Part<'c>, place: Place, room: usize, out: &mut Text) {
        let (start, end) = (out.checkpoint(), out.width().saturating_add(room));
        if self.whole(part, place, end, room, out) {
            return;
        }
        out.restore(start);
        self.under(part, room, |terms, shape| {
            let holes = shape.pieces.iter().any(|p| matches!(p, Piece::Hole(..) | Piece::Arm(_)));
            if room < LEAST_ROOM && (holes || least_width(&shape.pieces) > LEAST_ROOM) {
                return out.push(Style::Symbol, "…");
            }
            let bracket = needs_brackets(shape, place);
            out.push(Style::Symbol, if bracket { "(" } else { "" });
            terms.elide(shape, place.before_bar && !bracket, end - usize::from(bracket), out);
            out.push(Style::Symbol, if bracket { ")" } else { "" });
        });
    }

    /// Writes the part with nothing left out. Gives up on passing the column `end`, or
    /// after `depth` levels, which cannot fit either.
    fn whole(
        &mut self,
        part: &Part<'c>,
        at: Place,
        end: usize,
        depth: usize,
        out: &mut Text,
    ) -> bool {
        let room = end.saturating_sub(out.width());
        if depth == 0 || room == 0 {
            return false;
        }
        self.under(part, room, |terms, shape| {
            let (bracket, least) = (needs_brackets(shape, at), least_width(&shape.pieces));
            if least > room {
                return false;
            }
            out.push(Style::Symbol, if bracket { "(" } else { "" });
            let depth = depth.saturating_sub(least.max(2) - 1);
            for (n, piece) in shape.pieces.iter().enumerate() {
                let before_bar = at.before_bar && !bracket && n + 1 == shape.pieces.len();
                if let Some((part, place)) = write_or_hole(piece, before_bar, out)
                    && !terms.whole(part, place, end, depth, out)
                {
                    return false;
                }
            }
            out.push(Style::Symbol, if bracket { ")" } else { "" });
            out.width() <= end
        })
    }

    fn elide(&mut self, shape: &Shape<'c>, before_bar: bool, end: usize, out: &mut Text) {
        let mut rest = &shape.pieces[..];
        while let [piece, after @ ..] = rest {
            rest = after;
            let room = end.saturating_sub(out.width());
            let next = rest.iter().position(|piece| matches!(piece, Piece::Cut | Piece::Resume));
            let resume = rest.iter().position(|piece| matches!(piece, Piece::Resume));
            let (item, closing) = match next.zip(resume) {
                Some((next, resume)) => (&rest[..next], &rest[resume..]),
                None => (rest, &[][..]),
            };
            let needed = least_width(item) + least_width(closing);
            if matches!(piece, Piece::Cut) && room < needed + LEAST_ROOM {
                out.push(Style::Symbol, "…");
                rest = closing;
            } else if let Some((part, at)) =
                write_or_hole(piece, before_bar && rest.is_empty(), out)
            {
                let last = !rest.iter().any(|p| matches!(p, Piece::Hole(..) | Piece::Arm(_)));
                let spare = room.saturating_sub(needed);
                // A call is known by its function.
                let takes_all = last || shape.level == Level::Application;
                self.fit(part, at, if takes_all { spare } else { spare - spare / 3 }, out);
            }
        }
    }

    /// Runs `write` on the shape of a part, under the part's binders.
    fn under<T>(
        &mut self,
        part: &Part<'c>,
        room: usize,
        write: impl FnOnce(&mut Self, &Shape<'c>) -> T,
    ) -> T {
        let locals: &[Local] = if let Part::Term(_, Some(locals)) = part { locals } else { &[] };
        self.scope.enter(locals);
        let shape = match part {
            Part::Term(term, _) => self.term_shape(*term, room),
            Part::Pattern(pattern, names) => self.pattern_shape(*pattern, names, room),
        };
        let result = deep(|| write(self, &shape));
        self.scope.leave(locals);
        result
    }
}

fn needs_brackets(shape: &Shape, place: Place) -> bool {
    shape.level < place.level || (shape.has_cases && place.before_bar)
}

/// Writes a word, or returns a hole.
fn write_or_hole<'p, 'c>(
    piece: &'p Piece<'c>,
    before_bar: bool,
    out: &mut Text,
) -> Option<(&'p Part<'c>, Place)> {
    match piece {
        Piece::Hole(part, level) => return Some((part, Place { level: *level, before_bar })),
        Piece::Arm(part) => return Some((part, Place { level: Level::Open, before_bar: true })),
        Piece::Word(style, word) => out.push(*style, word),
        Piece::Text(text) => out.append(text),
        Piece::Cut | Piece::Resume => {}
    }
    None
}

/// The width of the pieces if each hole takes one column.
fn least_width(pieces: &[Piece]) -> usize {
    let width = |piece: &Piece| match piece {
        Piece::Word(_, word) => word.chars().count(),
        Piece::Text(text) => text.width(),
        Piece::Hole(..) | Piece::Arm(_) => 1,
        Piece::Cut | Piece::Resume => 0,
    };
    pieces.iter().map(width).sum()
}

fn count_variables(certificate: &Certificate) -> Vec<usize> {
    let mut counts = Vec::<usize>::with_capacity(certificate.patterns.len());
    for pattern in certificate.patterns.rows() {
        let count = |part: &PatternId| counts.get(part.index()).copied().unwrap_or(0);
        counts.push(match pattern {
            Pattern::Var => 1,
            Pattern::Alias(part) => count(part).saturating_add(1),
            Pattern::Or { left, .. } => count(left),
            Pattern::Form(_, parts) => parts.iter().map(count).fold(0, usize::saturating_add),
            _ => 0,
        });
    }
    counts
}
