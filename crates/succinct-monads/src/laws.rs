//! A checker for the laws that the construction relies on.

use succinct_core::kernel::mix;
use succinct_core::{Class, DistributiveLaw, StateId};

/// The random substitutions, outputs and transitions tried on each sample.
const TRIALS: u64 = 16;

/// A law of a monad, of its algebra on outputs, or of its distributive law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// μ ∘ ηT = id.
    LeftUnit,
    /// μ ∘ Tη = id.
    RightUnit,
    /// μ ∘ μT = μ ∘ Tμ.
    Associativity,
    /// β ∘ η = id.
    AlgebraUnit,
    /// β ∘ μ = β ∘ Tβ.
    AlgebraMultiplication,
    /// ρ ∘ ηF = Fη.
    DistributiveUnit,
    /// Fμ ∘ ρT ∘ Tρ = ρ ∘ μF.
    DistributiveMultiplication,
    /// ρ commutes with substitution in the targets.
    Naturality,
    /// The missing term stays missing.
    Missing,
    /// A term and its normal form have one output.
    NormalForm,
    /// There was no sample term or no sample output, so nothing was checked.
    NoSamples,
    /// Where a term gives a row, the monad's `combine` finds such a term.
    Combine,
}

/// A law that fails, and a case in which it does.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the law {law:?} fails for {case}")]
pub struct LawViolation {
    law: Law,
    case: String,
}

impl LawViolation {
    #[doc(hidden)]
    pub fn new(law: Law, case: String) -> Self {
        Self { law, case }
    }

    /// The law that fails.
    pub fn law(&self) -> Law {
        self.law
    }
}

/// Tests the monad, algebra and distributive laws on each of `terms`, over `classes` letter classes.
///
/// Substitutions, outputs and transitions are drawn from `terms` and `outputs`, the same way in each run.
/// For a finite monad, all elements over two or three states make a good sample.
pub fn check_laws<M: DistributiveLaw>(
    monad: &M,
    classes: usize,
    terms: &[M::Term],
    outputs: &[M::Element],
) -> Result<(), LawViolation> {
    if terms.is_empty() || outputs.is_empty() {
        return Err(LawViolation { law: Law::NoSamples, case: "an empty list".to_owned() });
    }
    let same = |a: M::Term, b: M::Term| monad.normalize(a) == monad.normalize(b);
    for (seed, t) in (0u64..).zip(terms.iter().flat_map(|term| (0..TRIALS).map(move |_| term))) {
        let pick = |role: usize, x: StateId, count: usize| {
            (mix(mix(mix(seed) ^ role as u64) ^ x.index() as u64) % count as u64) as usize
        };
        let o = |x| outputs[pick(0, x, outputs.len())].clone();
        let f = |x| terms[pick(1, x, terms.len())].clone();
        let g = |x| terms[pick(2, x, terms.len())].clone();
        let delta = |x, a: Class| terms[pick(3 + a.index(), x, terms.len())].clone();
        let on_all = |holds: &dyn Fn(Class) -> bool| Class::all(classes).all(holds);
        let x = StateId::new((seed % 3) as usize);
        let tf = monad.bind(t, f);
        let verdicts = [
            (Law::LeftUnit, same(monad.bind(&monad.unit(x), f), f(x))),
            (Law::RightUnit, same(monad.bind(t, |x| monad.unit(x)), t.clone())),
            (Law::Associativity, same(monad.bind(&tf, g), monad.bind(t, |x| monad.bind(&f(x), g)))),
            (Law::AlgebraUnit, monad.evaluate(&monad.unit(x), o) == o(x)),
            (
                Law::AlgebraMultiplication,
                monad.evaluate(&tf, o) == monad.evaluate(t, |x| monad.evaluate(&f(x), o)),
            ),
            (Law::DistributiveUnit, on_all(&|a| same(monad.step(&monad.unit(x), a, delta), delta(x, a)))),
            (
                Law::DistributiveMultiplication,
                on_all(&|a| {
                    same(monad.step(&tf, a, delta), monad.step(t, a, |x, b| monad.step(&f(x), b, delta)))
                }),
            ),
            (
                Law::Naturality,
                on_all(&|a| {
                    same(
                        monad.bind(&monad.step(t, a, delta), f),
                        monad.step(t, a, |x, b| monad.bind(&delta(x, b), f)),
                    )
                }),
            ),
            (
                Law::Missing,
                monad.missing().is_none_or(|none| {
                    same(monad.bind(&none, f), none.clone())
                        && on_all(&|a| same(monad.step(&none, a, delta), none.clone()))
                }),
            ),
            (Law::NormalForm, monad.evaluate(&monad.normalize(tf.clone()), o) == monad.evaluate(&tf, o)),
        ];
        if let Some(&(law, _)) = verdicts.iter().find(|(_, holds)| !holds) {
            return Err(LawViolation { law, case: format!("the term {t:?}, in trial {seed}") });
        }
    }
    Ok(())
}
