//! The variance of each declaration: what it promises, or else the least that covers what it holds.

use tycert_schema::*;

use super::declarations::Contents;
use super::rejection::{Place, Result, Violation, count, ensure};
use super::schemes::Schemes;
use super::tables::each;
use super::types::{Ty, Types};
use super::variance::{Polarity, Variances};

impl Variances {
    /// For the contents of all the declarations, and of all the exceptions.
    pub fn read(
        c: &Certificate,
        details: &[Option<&Detail>],
        (contents, exceptions): (&[Vec<Contents>], &[Contents]),
        types: &mut Types,
        schemes: &Schemes,
        place: &mut Place,
    ) -> Result<Self> {
        let rows = Vec::from_iter(c.declarations.rows().iter().zip(details).zip(contents));
        let stated =
            each(place, "declarations", &rows, |&((row, &detail), _)| stated(row, detail))?;
        let (parameters, fixed): (_, Vec<bool>) = stated.into_iter().unzip();
        let (mut all, mut changed) = (Self { parameters, rigid: false }, true);
        // An instance is what it is an instance of, and so has that variance.
        let original = |id: usize| details[id].and_then(|it| it.instance).map(|it| it.of.index());

        while std::mem::take(&mut changed) {
            types.spend(contents.len())?;
            for id in (0..contents.len()).filter(|&id| !fixed[id]) {
                if let Some(of) = original(id) {
                    types.spend(all.parameters[of].len())?;
                    changed |= all.widen(id, all.parameters[of].clone());
                    continue;
                }
                for Contents { kinds, types: held, .. } in &contents[id] {
                    changed |=
                        all.widen(id, all.of_variables(types, schemes, kinds, held.clone())?);
                }
            }
            // Version 1 has no equations, and its verdicts stay. Only an unused parameter minds.
            let unused = || all.parameters.iter().flatten().any(|position| !position.occurs());
            if !changed && !all.rigid && unused() && c.version() > 1 {
                (all.rigid, changed) = (true, true);
            }
        }
        for id in (0..contents.len()).filter(|&id| fixed[id]) {
            *place = Place::Row("declarations", id);
            match original(id) {
                Some(of) => within(&all.parameters[of], &all.parameters[id])?,
                None => contents[id].iter().try_for_each(|it| all.kept_by(types, schemes, it))?,
            }
        }
        each(place, "exceptions", exceptions, |it| all.kept_by(types, schemes, it))?;
        Ok(all)
    }

    fn widen(&mut self, id: usize, found: Vec<Polarity>) -> bool {
        self.parameters[id]
            .iter_mut()
            .zip(found)
            .fold(false, |any, (known, found)| known.widen(found) | any)
    }

    /// A constructor keeps the promise of the type that it builds. An index that may vary is a
    /// variable that nothing else in the result constrains, or a coercion would forge an equation.
    fn kept_by(&self, types: &mut Types, schemes: &Schemes, it: &Contents) -> Result {
        let Type::Declared(id, indices) = types.node(it.result).clone() else { return Ok(()) };
        let indices = || indices.iter().map(|&index| Ty(index)).zip(&self.parameters[id.index()]);
        let rigid = indices().filter(|(_, promise)| promise.is_invariant());
        let rigid = rigid.map(|(index, _)| (index, Polarity::INVARIANT)).collect();
        let mut taken = Self::default().of_variables(types, schemes, &it.kinds, rigid)?;
        let held = self.of_variables(types, schemes, &it.kinds, it.types.clone())?;
        for (n, (index, promise)) in indices().enumerate().filter(|(_, it)| !it.1.is_invariant()) {
            let Type::Bound(x) = *types.node(index) else { return Err(Violation::Variance(n)) };
            let x = x as usize;
            let free = it.kinds[x].is_none() && !taken[x].occurs();
            ensure(free && held[x].within(*promise), Violation::Variance(n))?;
            taken[x] = Polarity::INVARIANT;
        }
        Ok(())
    }
}

/// Each position is within the promised one, by sign.
pub fn within(found: &[Polarity], promised: &[Polarity]) -> Result {
    let wrong = found.iter().zip(promised).position(|(found, promised)| !found.within(*promised));
    wrong.map_or(Ok(()), |n| Err(Violation::Variance(n)))
}

/// The variance that a declaration starts with, and whether that is a promise, which may not widen.
fn stated(declaration: &Declaration, detail: Option<&Detail>) -> Result<(Vec<Polarity>, bool)> {
    use Definition::*;
    let (p, promised) = (declaration.parameters.len(), detail.map_or(&[][..], |it| &it.variance));
    let read = |list: &[Variance], fixed| {
        count("variances", p, list.len())?;
        Ok((list.iter().copied().map(Polarity::from).collect(), fixed))
    };
    match &declaration.definition {
        Abstract(own) => count("variances", 0, promised.len()).and(read(own, true)),
        Signature(_) | Functor(_) => {
            count("variances", 0, promised.len()).map(|()| (vec![Polarity::INVARIANT; p], true))
        }
        Private { variance, .. } if promised.is_empty() => read(variance, false),
        Private { variance, .. } => read(variance, false).and(read(promised, true)),
        _ if !promised.is_empty() => read(promised, true),
        Variant(_) | Record { .. } => Ok((vec![Polarity::default(); p], false)),
        _ if detail.is_some_and(|it| it.instance.is_some()) => {
            Ok((vec![Polarity::default(); p], false))
        }
        _ => Ok((vec![Polarity::INVARIANT; p], true)),
    }
}
