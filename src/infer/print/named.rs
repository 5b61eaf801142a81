//! Types whose variables the caller names, so that a name can last from one text to the next.

use super::Excerpts;
use super::variables::Variables;
use crate::infer::types::Ty;

impl Excerpts<'_> {
    /// A type with these names, which have no quote. A variable that has a kind is shown with both.
    pub fn with_names(&mut self, ty: Ty, names: &[(Ty, String)]) -> String {
        self.line(|printer| {
            printer.variables = Variables::default();
            printer.mark(&[ty]);
            for (variable, name) in names {
                printer.variables.call(*variable, Some(name));
                if !printer.env.types.is_plain_variable(*variable) {
                    printer.marks.aliased.insert(*variable);
                }
            }
            printer.ty(ty);
        })
    }
}
