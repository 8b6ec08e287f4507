//! Looks up a name among its choices.

use crate::escape::quote;

/// A name that is none of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownName(String);

impl UnknownName {
    #[doc(hidden)]
    pub fn find<T: Copy>(
        what: &str,
        name: &str,
        choices: &[T],
        spell: fn(T) -> &'static str,
    ) -> Result<T, Self> {
        choices.iter().copied().find(|&choice| spell(choice) == name).ok_or_else(|| {
            let names: Vec<_> = choices.iter().copied().map(spell).collect();
            Self(format!("{} is no {what}; use one of {}", quote(name), names.join(", ")))
        })
    }
}
