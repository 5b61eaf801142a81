//! A whole certificate: its initial context, and its items in order.

use tycert_schema::*;

use super::{Judge, Kernel, Layers};
use crate::kernel::core::context::{Context, Environments};
use crate::kernel::core::derivation::Derivation;
use crate::kernel::core::rejection::{Place, Result, Violation};
use crate::kernel::core::tables::{Tables, each};
use crate::kernel::core::types::Types;

/// Checks a certificate. On failure, `place` is where it stopped.
pub fn program<'c>(
    c: &'c Certificate,
    tables: &'c Tables<'c>,
    types: &'c mut Types,
    place: &'c mut Place,
    layers: &mut dyn Layers<'c>,
    judge: &'c mut Judge<'c>,
) -> Result {
    let mut kernel = Kernel {
        certificate: c,
        tables,
        types,
        place,
        judge,
        environments: Environments::default(),
        steps: Derivation::new("steps", &c.steps, |step| &step.premises),
        pattern_steps: Derivation::new("pattern_steps", &c.pattern_steps, |step| &step.premises),
    };
    let mut context = kernel.initial_context()?;
    for (n, item) in c.items.iter().enumerate() {
        *kernel.place = Place::Item(n);
        context = kernel.item(context, item, layers)?;
    }
    let unused = (kernel.steps.unused().map(Place::Step))
        .or(kernel.pattern_steps.unused().map(Place::PatternStep))
        .or(layers.unused());
    *kernel.place = unused.unwrap_or(*kernel.place);
    unused.map_or(Ok(()), |_| Err(Violation::Unused))
}

impl<'c> Kernel<'c> {
    /// The kinds of the free variables, and the assumptions.
    fn initial_context(&mut self) -> Result<Context> {
        let (c, schemes, mut mentioned) = (self.certificate, &self.tables.schemes, 0);
        let kinds = each(self.place, "kinding", &c.kinding, |&(_, id)| {
            mentioned = schemes.atoms_in(&[Some(id)], 0)?.max(mentioned);
            schemes.open(self.types, Some(id), &[])
        })?;
        let atoms = Fresh { avoid: 0, atoms: c.kinding.iter().map(|&(atom, _)| atom).collect() };
        let context = self.environments.introduce(Context::default(), &atoms, kinds)?;
        let assumed = each(self.place, "assumptions", c.assumptions.rows(), |assumption| {
            schemes.get(self.types, assumption.scheme)
        })?;
        Ok(self.environments.define(context.avoiding(mentioned), &assumed))
    }

    /// An item is a `let` or a `match` whose body is the rest of the program. Its variables
    /// are defined only once its derivation is checked.
    fn item(
        &mut self,
        context: Context,
        item: &'c Item,
        layers: &mut dyn Layers<'c>,
    ) -> Result<Context> {
        self.steps.start(&item.root);
        let scheme = self.claim(context, &item.claim, item.term)?;
        let defined = match &item.binder {
            Binder::Nothing => Vec::new(),
            Binder::Name(_) => vec![scheme],
            Binder::Pattern(it) => {
                let scope = self.scope(context, scheme, it.kinding.as_ref(), &it.arguments)?;
                let variables = self.pattern(scope, &it.root, it.pattern, &it.names, &it.types)?;
                self.flat_match(scope, [it.pattern]).map(|()| variables)?
            }
            _ => return Err(Violation::WrongCalculus("item")),
        };
        self.derivation(layers)?;
        Ok(self.environments.define(context, &defined))
    }
}
