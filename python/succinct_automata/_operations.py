"""Operations on languages."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import _native
from ._base import Base
from ._values import Limits

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Operations(Base):
    """The part of `Automaton` that treats it as a set of words."""

    __slots__ = ()

    def words(self, limit: int | None = None, **limits: Unpack[Limits]) -> Iterator[str | list[str]]:
        """The accepted words, shortest first and lazily. Each is text if all letters are characters."""
        is_text = self._document.characters is not None
        found = iter(self._document.words(limits).next, None)
        return itertools.islice(("".join(word) if is_text else word for word in found), limit)

    def union(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that either accepts: `a | b`."""
        return self._combine("union", other, limits)

    def intersection(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that both accept: `a & b`."""
        return self._combine("intersection", other, limits)

    def difference(self, other: Self, **limits: Unpack[Limits]) -> Self:
        """The words that this accepts and the other does not: `a - b`."""
        return self._combine("difference", other, limits)

    def complement(self, **limits: Unpack[Limits]) -> Self:
        """The words that this rejects: `~a`. They are over `alphabet`, or all characters for a pattern or words."""
        return self._like(self._document.complement(limits))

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

    def __invert__(self) -> Self:
        return self.complement()

    def __le__(self, other: Self) -> bool:
        if not isinstance(other, Base):
            return NotImplemented
        return self._document.word_outside(other._document, {}) is None

    def __lt__(self, other: Self) -> bool:
        return self <= other and not other <= self

    def _combine(self, operation: str, other: Self, limits: Limits) -> Self:
        document = self._document.combine(operation, _document_of(other), limits)
        return type(self)(document, other._originals | self._originals)

    def _spell(self, word: list[str] | None, other: Self) -> str | list[str] | None:
        if word is None or self._document.characters is None or other._document.characters is None:
            return word
        return "".join(word)


def _document_of(other: object) -> _native.Document:
    if not isinstance(other, Base):
        raise TypeError(f"expected an Automaton, not {type(other).__name__}; `convert` makes one")
    return other._document
