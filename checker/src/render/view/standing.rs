//! What a picture may say of a certificate that is no proof: the marks of its steps, the reasons
//! beside them, its headings and its banner.

use tycert_schema::{Span, TypeId};

use super::View;
use crate::render::faults::Faults;
use crate::render::tree::{Mark, Node, Style, Text};
use crate::show::names;
use crate::{Place, Violation};

/// What is known of a certificate.
#[derive(Clone, Copy)]
pub enum Standing<'w> {
    Accepted,
    /// The kernel rejects it, for this reason.
    Rejected(&'w Faults, &'w str),
    /// Inference met a clash in the last item.
    Attempt(&'w Faults, &'w Clash<'w>),
}

/// The first clash of an ill-typed program, as the inferencer reports it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clash<'w> {
    /// `file:line:column`, or nothing.
    pub place: &'w str,
    /// The same place, in bytes.
    pub offset: u32,
    /// What is wrong, with types between backquotes.
    pub words: &'w str,
}

/// The failing step nearest to the clash: the length of its source, and its first two types.
pub type Nearest = (u32, Option<[Text; 2]>);

impl<'w> Standing<'w> {
    pub fn faults(self) -> Option<&'w Faults> {
        match self {
            Self::Accepted => None,
            Self::Rejected(faults, _) | Self::Attempt(faults, _) => Some(faults),
        }
    }

    pub fn failure(self) -> Option<String> {
        match self {
            Self::Accepted => None,
            Self::Rejected(_, words) => Some(words.to_owned()),
            Self::Attempt(_, clash) => Some(clash.located(clash.words)),
        }
    }
}

impl Clash<'_> {
    fn located(&self, words: &str) -> String {
        if self.place.is_empty() { words.to_owned() } else { format!("{}: {words}", self.place) }
    }

    /// Its words in a picture's notation. The inferencer names type variables in its own way, so
    /// a message that has any is put anew, with the types of the step that fails.
    fn retold(&self, types: Option<&[Text; 2]>) -> String {
        let has_variable = |ty: &str| {
            ty.match_indices('\'').any(|(n, _)| !ty[..n].ends_with(char::is_alphanumeric))
        };
        let pieces = || self.words.split('`').enumerate();
        if !pieces().any(|(n, piece)| n > 0 && has_variable(piece)) {
            return self.located(&self.words.replace(" -> ", " → ").replace(" * ", " × "));
        }
        self.located(&match (self.words.split_once(" has type `"), types) {
            (Some((subject, _)), Some([expected, found])) => {
                format!("{subject} has type `{found}`, but `{expected}` was expected")
            }
            _ => "the step marked ✗ does not follow from its premises".to_owned(),
        })
    }
}

impl View<'_> {
    /// The mark of a step. The kernel reports on most sorts. One for an equation is
    /// checked as a part of the step below it, and stands if that one does.
    pub(super) fn mark(&self, place: Place) -> Mark {
        let Some(faults) = self.standing.faults() else { return Mark::Plain };
        let otherwise = match place {
            Place::Step(_) | Place::PatternStep(_) | Place::SubtypingStep(_) => Mark::Unchecked,
            _ if self.is_in_doubt => Mark::Unchecked,
            _ => Mark::Plain,
        };
        faults.mark(place).unwrap_or(otherwise)
    }

    /// Marks the node for a place, and says beside it what is wrong.
    pub(super) fn judge(&mut self, place: Place, node: &mut Node) {
        let Some(faults) = self.standing.faults() else { return };
        node.mark = match self.mark(place) {
            Mark::Plain => return,
            Mark::Failed => Mark::Failed,
            _ if node.mark == Mark::Plain => Mark::Unchecked,
            _ => node.mark,
        };
        if let (Standing::Rejected(_, words), [violation], None) =
            (self.standing, faults.at(place), &self.certificate.hmx)
        {
            // The banner is to name the types as the tree does.
            let reason = crate::explain::sentence(self.certificate, &mut self.printer, violation);
            let lines = words.lines().take(1).chain(reason.lines());
            self.tree.failure = Some(Vec::from_iter(lines).join("\n  "));
        }
        let mut first = None;
        for violation in faults.at(place) {
            let mut ty = |ty: TypeId| self.printer.ty(faults.ty(ty));
            let reason = match *violation {
                Violation::Mismatch { expected, found } => {
                    let [expected, found] = [expected, found].map(ty);
                    let reason = found.clone().with(Style::Relation, " ≠ ").then(&expected);
                    first.get_or_insert([expected, found]);
                    reason
                }
                Violation::Shape { expected, found } => {
                    ty(found).with(Style::Prose, &format!(" is not {expected}"))
                }
                _ => continue,
            };
            if node.conditions.last() != Some(&reason) {
                node.conditions.push(reason);
            }
        }
        if let (Standing::Attempt(_, clash), Some(Span(start, length)), Mark::Failed) =
            (self.standing, node.span, node.mark)
            && (start..=start.saturating_add(length)).contains(&clash.offset)
            && self.nearest.as_ref().is_none_or(|&(shortest, _)| length < shortest)
        {
            self.nearest = Some((length, first));
        }
    }

    /// The heading of a definition that has not been shown to have its scheme.
    pub(super) fn unproved(&self, name: Option<&str>, scheme: &Text) -> Text {
        let named = name.map(|name| names::value(Style::Variable, name));
        match (self.standing, named) {
            (Standing::Attempt(..), None) => Text::default(),
            (Standing::Attempt(..), Some(name)) => {
                name.with(Style::Prose, " has no type: this is an attempt at one")
            }
            (_, name) => {
                let name = name.unwrap_or_else(|| Text::of(Style::Prose, "The term"));
                name.with(Style::Prose, " is claimed, and not proved, to have ").then(scheme)
            }
        }
    }

    /// Words the banner and the note, once it is known what is drawn.
    pub(super) fn conclude(&mut self, is_a_part: bool) {
        let Some(faults) = self.standing.faults() else { return };
        if let Standing::Attempt(_, clash) = self.standing {
            let types = self.nearest.as_ref().and_then(|(_, types)| types.as_ref());
            let is_drawn = self.nearest.is_some() || !is_a_part;
            self.tree.failure =
                Some(if is_drawn { clash.retold(types) } else { clash.located("a type error") });
        }
        let shown = crate::render::part::Part::of(&self.tree, None);
        let has = |mark| shown.steps.iter().any(|step| step.mark == mark);
        let remark = match self.standing {
            _ if self.certificate.hmx.is_some() => {
                "The kernel stops at the first fault: it has not judged the other steps."
            }
            _ if has(Mark::Unchecked) => {
                "A step marked ? has not been judged, because of a fault elsewhere."
            }
            _ if has(Mark::Failed) => return,
            Standing::Attempt(..) if !is_a_part && faults.stop.is_none() => {
                "Each step here follows its rule. The error is in what a derivation does not show, such as an annotation."
            }
            _ => "Each step here follows its rule. The fault is outside them.",
        };
        let note =
            self.tree.note.take().map(|note| note.with(Style::Prose, " ")).unwrap_or_default();
        self.tree.note = Some(note.with(Style::Prose, remark));
    }
}
