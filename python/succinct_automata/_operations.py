"""Operations on languages."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import _native
from ._base import Base
from ._values import Limits
from .errors import LimitError, UsageError

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Operations(Base):
    """The part of `Automaton` that treats it as a set of words."""

    __slots__ = ()

    def words(self, limit: int | None = None, **limits: Unpack[Limits]) -> Iterator[str | list[str]]:
        """The accepted words, shortest first and lazily. Each is text if all letters are characters."""
        return self._listed(self._document.words(limits), limit)

    def random_words(
        self, length: int, limit: int | None = None, *, seed: int | None = None, **limits: Unpack[Limits]
    ) -> Iterator[str | list[str]]:
        """Accepted words of a length, each drawn anew and all equally likely. There are none if no word is that long.

        Without a seed, one is drawn from the module `random`.
        """
        seed = random.getrandbits(64) if seed is None else seed % 2**64
        return self._listed(self._document.random_words(_length(length), seed, limits), limit)

    def count(self, length: int | None = None, **limits: Unpack[Limits]) -> int | None:
        """The number of accepted words, in all or of a length. `None` if there are infinitely many."""
        count = self._document.count(None if length is None else _length(length), limits)
        return None if count is None else int.from_bytes(count, "little")

    def is_empty(self, **limits: Unpack[Limits]) -> bool:
        """Whether no word is accepted."""
        return self._document.is_empty(limits)

    def is_finite(self, **limits: Unpack[Limits]) -> bool:
        """Whether only finitely many words are accepted."""
        return self._document.is_finite(limits)

    def union(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that either accepts: `a | b`."""
        return self._combine("union", other, limits)

    def intersection(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that both accept: `a & b`."""
        return self._combine("intersection", other, limits)

    def difference(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that this accepts and the other does not: `a - b`."""
        return self._combine("difference", other, limits)

    def symmetric_difference(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that just one of the two accepts: `a ^ b`."""
        return self._combine("symmetric_difference", other, limits)

    def concatenate(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """Each word of this, followed by each word of the other: `a + b`."""
        return self._combine("concatenation", other, limits)

    def star(self, **limits: Unpack[Limits]) -> Self:
        """Any number of accepted words in a row."""
        return self._like(self._document.transform("star", limits))

    def reverse(self, **limits: Unpack[Limits]) -> Self:
        """The accepted words, each from its last letter to its first."""
        return self._like(self._document.transform("reversal", limits))

    def complement(self, **limits: Unpack[Limits]) -> Self:
        """The words that this rejects: `~a`. They are over `alphabet`, or all characters for a pattern or words."""
        return self._like(self._document.transform("complement", limits))

    def word_outside(self, other: Self, **limits: Unpack[Limits]) -> str | list[str] | None:
        """A shortest word that this accepts and the other does not, and `None` if `a <= b`."""
        return self._spell(self._document.word_outside(_document_of(other), limits), other)

    def distinguish(self, other: Self, **limits: Unpack[Limits]) -> str | list[str] | None:
        """A shortest word on which the two differ, or `None`. For Mealy machines it is a list of inputs."""
        return self._spell(self._document.distinguish(_document_of(other), limits), other)

    def equivalent(self, other: Self, **limits: Unpack[Limits]) -> bool:
        """Whether the two give the same output for every word."""
        return self._document.distinguish(_document_of(other), limits) is None

    def __or__(self, other: Self) -> Self:
        return self.union(other) if isinstance(other, Base) else NotImplemented

    def __and__(self, other: Self) -> Self:
        return self.intersection(other) if isinstance(other, Base) else NotImplemented

    def __sub__(self, other: Self) -> Self:
        return self.difference(other) if isinstance(other, Base) else NotImplemented

    def __xor__(self, other: Self) -> Self:
        return self.symmetric_difference(other) if isinstance(other, Base) else NotImplemented

    def __add__(self, other: Self) -> Self:
        return self.concatenate(other) if isinstance(other, Base) else NotImplemented

    def __bool__(self) -> bool:
        """Whether some word is `in` it."""
        return self._document.distinguish(_native.word_list([]), {}) is not None

    def __eq__(self, other: object) -> bool:
        """Whether the two give the same output for every word, and not only modulo a prime."""
        if not isinstance(other, Base):
            return NotImplemented
        ours, theirs = self._document, other._document
        try:
            if ours is not theirs and ours.has_modulus_with(theirs):
                ours, theirs = (_native.reduce(own, {"to": "dfa"}, {}).document for own in (ours, theirs))
            return ours is theirs or ours.distinguish(theirs, {}) is None
        except UsageError:
            # Their letters or their outputs are of different sorts.
            return not self and not other

    def __hash__(self) -> int:
        if self._hash is None:
            try:
                self._hash = self._document.digest()
            except (LimitError, UsageError):
                self._hash = 1
        return self._hash

    def __invert__(self) -> Self:
        return self.complement()

    def __le__(self, other: Self) -> bool:
        if not isinstance(other, Base):
            return NotImplemented
        return self._document.is_subset(other._document)

    def __lt__(self, other: Self) -> bool:
        return self <= other and not other <= self

    def _combine(self, operation: str, other: Self, limits: Limits) -> Self:
        document = self._document.combine(operation, _document_of(other), limits)
        return type(self)(document, other._originals | self._originals)

    def _listed(self, words: _native.Words, limit: int | None) -> Iterator[str | list[str]]:
        is_text = self._document.characters is not None
        return itertools.islice(
            ("".join(word) if is_text else word for word in iter(words.next, None)), limit
        )

    def _spell(self, word: list[str] | None, other: Self) -> str | list[str] | None:
        if word is None or self._document.characters is None or other._document.characters is None:
            return word
        return "".join(word)


def _document_of(other: object) -> _native.Document:
    if not isinstance(other, Base):
        raise TypeError(f"expected an Automaton, not {type(other).__name__}; `convert` makes one")
    return other._document


def _length(length: int) -> int:
    if not 0 <= length < 2**32:
        raise UsageError(f"the length {length} is negative, or too large")
    return length
