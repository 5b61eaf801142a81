//! DM → DM' with no substitution, for a certificate whose declarations mention type atoms.
//!
//! A declaration is one row wherever it is used, so its atoms can be neither renamed nor
//! replaced. That leaves the derivations with no detour: GEN under a claim becomes its
//! generalisation, and TAUT with its INST becomes VAR.

use tycert_schema::*;

use super::ConvertError;

type Result<T> = std::result::Result<T, ConvertError>;

/// What has become of a step.
#[derive(Default)]
enum Image {
    Step(StepId),
    /// GEN, over a step.
    Generalised(Fresh<TypeAtom>, StepId),
    /// TAUT of a scheme, which waits for its INST.
    #[default]
    Variable,
}

fn detour(rule: &str) -> ConvertError {
    ConvertError::NotApplicable(format!(
        "the conversion does not cover a detour through {rule} in a certificate whose \
         declarations mention type variables"
    ))
}

struct Pass {
    images: Vec<Image>,
    steps: Table<StepId, Step>,
}

/// The DM' typing for a valid DM certificate.
pub(super) fn of(original: &Certificate) -> Result<Certificate> {
    let mut pass = Pass { images: Vec::new(), steps: Table::default() };
    for step in original.steps.rows() {
        let image = pass.step(step.clone())?;
        pass.images.push(image);
    }
    let mut items = original.items.clone();
    for item in &mut items {
        item.root = pass.claim(&mut item.claim, item.root)?;
    }
    Ok(super::with_steps(original, System::DmPrime, items, pass.steps))
}

impl Pass {
    /// Each step is used once.
    fn take(&mut self, id: StepId) -> Image {
        std::mem::take(&mut self.images[id.index()])
    }

    fn claim(&mut self, claim: &mut Claim, premise: StepId) -> Result<StepId> {
        match self.take(premise) {
            Image::Step(step) => Ok(step),
            Image::Generalised(fresh, step) => {
                claim.generalise = (!fresh.atoms.is_empty()).then_some(fresh);
                Ok(step)
            }
            Image::Variable => Err(detour("TAUT")),
        }
    }

    fn step(&mut self, mut step: Step) -> Result<Image> {
        let is_type = matches!(step.ty, Polytype::Type(_));
        match &step.rule {
            Rule::Taut if !is_type => return Ok(Image::Variable),
            Rule::Taut => step.rule = Rule::Var(List::new()),
            Rule::Gen(fresh) => {
                let (inner, step) = match self.take(step.premises[0]) {
                    Image::Step(step) => (List::new(), step),
                    Image::Generalised(inner, step) => (inner.atoms, step),
                    Image::Variable => return Err(detour("GEN")),
                };
                let atoms = fresh.atoms.iter().chain(&inner).copied().collect();
                return Ok(Image::Generalised(Fresh { avoid: fresh.avoid, atoms }, step));
            }
            Rule::Inst(rule) => match self.take(step.premises[0]) {
                Image::Variable if is_type => {
                    step = Step::new(Rule::Var(rule.arguments.clone()), step.term, step.ty, []);
                }
                _ => return Err(detour("INST")),
            },
            _ if is_type => self.premises(&mut step)?,
            _ => return Err(detour("a scheme")),
        }
        Ok(Image::Step(self.steps.push(step)))
    }

    fn premises(&mut self, Step { rule, premises, .. }: &mut Step) -> Result<()> {
        // The premises from this one on are under a binder, where DM' allows Kind GC.
        let (claims, under_binder): (&mut [Claim], _) = match rule {
            Rule::Let(rule) => (std::slice::from_mut(&mut rule.claim), usize::MAX),
            Rule::Match(rule) => (std::slice::from_mut(&mut rule.claim), 0),
            Rule::Rec(rule) => (&mut rule.claims, 0),
            Rule::Structure(claims) => (claims, 0),
            Rule::Abs(_)
            | Rule::Function(_)
            | Rule::Object(_)
            | Rule::Poly(_)
            | Rule::Functor(_) => (&mut [], 0),
            Rule::Try(_) | Rule::LetModule(_) => (&mut [], 1),
            _ => (&mut [], usize::MAX),
        };
        for (n, premise) in premises.iter_mut().enumerate() {
            if let Some(claim) = claims.get_mut(n) {
                *premise = self.claim(claim, *premise)?;
                continue;
            }
            let Image::Step(step) = self.take(*premise) else { return Err(detour("GEN")) };
            if n < under_binder && matches!(self.steps[step].rule, Rule::KindGc(_)) {
                return Err(detour("Kind GC"));
            }
            *premise = step;
        }
        Ok(())
    }
}
