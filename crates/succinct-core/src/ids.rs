//! One type for each kind of index.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id at this position. Positions from `u32::MAX` on all give one id that nothing has.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(if index < u32::MAX as usize { index as u32 } else { u32::MAX })
            }

            /// The position, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids, in order.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count).map(Self::new)
            }
        }
    };
}

id! {
    /// A state of an automaton.
    StateId
}
id! {
    /// A letter of an [`Alphabet`](crate::Alphabet).
    Letter
}
id! {
    /// A class of letters that no transition tells apart. Automata read classes.
    Class
}
