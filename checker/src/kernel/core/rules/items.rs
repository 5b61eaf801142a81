//! A whole certificate: its initial context, and its items in order.

use tycert_schema::*;

use super::{Judge, Kernel, Layers};
use crate::kernel::core::context::{Context, Environments, covers};
use crate::kernel::core::derivation::Derivation;
use crate::kernel::core::rejection::{Place, Result, Violation};
use crate::kernel::core::schemes::Scheme;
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
    let mut kernel = Kernel::new(c, tables, types, place, judge);
    let mut context = kernel.initial_context()?;
    layers.begin(&mut kernel, context)?;
    for (n, item) in c.items.iter().enumerate() {
        *kernel.place = Place::Item(n);
        context = kernel.item(context, item, layers)?;
    }
    let unused = (kernel.steps.unused().map(Place::Step))
        .or(kernel.pattern_steps.unused().map(Place::PatternStep));
    kernel.none_unused(unused).and_then(|()| layers.end(&mut kernel, context))
}

impl<'c> Kernel<'c> {
    pub fn new(
        c: &'c Certificate,
        tables: &'c Tables<'c>,
        types: &'c mut Types,
        place: &'c mut Place,
        judge: &'c mut Judge<'c>,
    ) -> Self {
        Self {
            certificate: c,
            tables,
            types,
            place,
            judge,
            item_scope: 0,
            fetched: 0,
            environments: Environments::default(),
            steps: Derivation::new("steps", &c.steps, |step| &step.premises),
            pattern_steps: Derivation::new("pattern_steps", &c.pattern_steps, |it| &it.premises),
        }
    }

    /// Rejects at this step or row, if there is one.
    pub fn none_unused(&mut self, unused: Option<Place>) -> Result {
        *self.place = unused.unwrap_or(*self.place);
        unused.map_or(Ok(()), |_| Err(Violation::Unused))
    }

    /// The kinds of the free variables, and the assumptions.
    pub fn initial_context(&mut self) -> Result<Context> {
        let (c, schemes, mut mentioned) = (self.certificate, &self.tables.schemes, 0);
        let kinds = each(self.place, "kinding", &c.kinding, |&(_, id)| {
            let ceilings = schemes.ceilings_of(&[Some(id)], 0)?;
            Context::default().sees(ceilings.region)?;
            mentioned = ceilings.atoms.max(mentioned);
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
        self.read_ahead(item.root);
        self.steps.start(&item.root);
        let scheme = self.claim(context, &item.claim, item.term)?;
        let (later, defined) = match &item.binder {
            Binder::Nothing => (context, Vec::new()),
            Binder::Name(_) => (context, vec![scheme]),
            Binder::Pattern(it) => (context, self.destructure(context, scheme, it, layers)?),
            other => {
                layers.item(self, context, other, scheme).map(|(later, x)| (later, vec![x]))?
            }
        };
        self.derivation(layers)?;
        self.item_scope = later.scope;
        Ok(self.environments.define(later, &defined))
    }

    /// An optimisation. The walk jumps backwards through an item's rows, so each would miss the
    /// cache. This fetches, in order, the last of those since the previous item's root.
    fn read_ahead(&mut self, root: StepId) {
        let c = self.certificate;
        let from = std::mem::replace(&mut self.fetched, root.index());
        let rows = c.steps.rows().get(from..root.index()).unwrap_or_default();
        for step in &rows[rows.len().saturating_sub(4096)..] {
            std::hint::black_box(c.terms.get(step.term).map(std::mem::discriminant));
        }
    }

    /// What the pattern learns by refining ends with it, so its variables may not mention that.
    fn destructure(
        &mut self,
        context: Context,
        scheme: Scheme,
        it: &'c Destructuring,
        layers: &mut dyn Layers<'c>,
    ) -> Result<Vec<Scheme<'c>>> {
        let scope = self.scope(context, scheme, it.kinding.as_ref(), &it.arguments)?;
        let walk = self.pattern(scope, &it.root, (it.pattern, &it.names), &it.types, layers)?;
        if let Some(avoid) = walk.refined {
            walk.delta.iter().try_for_each(|variable| covers(avoid, variable.atoms))?;
        }
        self.flat_match(scope, [it.pattern]).map(|()| walk.delta)
    }
}
