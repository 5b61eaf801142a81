//! An exercise has a blank for each type that the student is to find. What the definition takes
//! from around it is given.

use tycert_schema::StepId;

use super::View;
use crate::render::Blanks;
use crate::render::tree::{Style, Text};

/// All blanks are alike, so that none gives its type away.
const BLANK: &str = "________________";

impl View<'_> {
    /// Notes whether a step starts the definition that is asked for, and returns the former state.
    pub(super) fn enter(&mut self, step: StepId) -> bool {
        let around = self.is_wanted;
        self.is_wanted |= self.wanted == Some(step);
        around
    }

    /// A type, a scheme or a kind, unless it is to be found.
    pub(super) fn or_blank(&self, text: &Text) -> Text {
        match self.blanks {
            Some(Blanks::Types | Blanks::Both) if self.is_wanted => Text::of(Style::Blank, BLANK),
            _ => text.clone(),
        }
    }
}
