"""What an automaton is, and how it runs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._values import Originals, Word
from .errors import UnknownLetterError

if TYPE_CHECKING:
    from typing_extensions import Self


class Base:
    """The part of `Automaton` that the others build on."""

    __slots__ = ("_document", "_hash", "_originals")

    def __init__(self, document: _native.Document, originals: Originals | None = None) -> None:
        self._document = document
        self._originals = originals or Originals()
        self._hash: int | None = None

    @property
    def kind(self) -> str:
        """One of "dfa", "nfa", "universal", "afa", "boolean", "symmetric" and "weighted"."""
        return self._document.kind

    @property
    def states(self) -> int:
        """The number of states."""
        return self._document.states

    @property
    def size(self) -> int:
        """The number of transitions, or of the states named in them."""
        return self._document.size

    @property
    def alphabet(self) -> list[str]:
        """The names of the letters. Those of a Mealy machine are pairs "input/output"."""
        return self._document.alphabet

    @property
    def names(self) -> list[str]:
        """The names of the states."""
        return self._document.names

    @property
    def inputs(self) -> list[str] | None:
        """The inputs of a Mealy machine, and `None` for any other automaton."""
        return self._document.inputs

    @property
    def initial(self) -> Any:
        """The names of the initial states. For the kinds whose transitions lead to combinations, one of those."""
        return _native.initial(self._document)

    @property
    def outputs(self) -> dict[str, Any]:
        """The output of each state, by its name."""
        outputs = map(self._originals.output, _native.outputs(self._document))
        return dict(zip(self.names, outputs, strict=True))

    @property
    def accepting(self) -> list[str]:
        """The names of the states that accept, or have an output other than 0 and `None`."""
        outputs = zip(self.names, _native.outputs(self._document), strict=True)
        return [name for name, output in outputs if _accepts(output)]

    @property
    def transitions(self) -> list[tuple[str, Any, Any]]:
        """Each transition as `(source, letter, target)`. The letter of a Mealy machine is `(input, output)`.

        In a DFA, an NFA and a universal automaton the target is the name of a state. Otherwise it is a combination:
        a formula such as `("and", "p", ("not", "q"))`, a dictionary of weights, or `(state, letters, outputs)` with
        what a group element moves.
        """
        names, originals, pairs = self.names, self._originals, self._document.pairs
        if self._document.inputs is not None and pairs is not None:
            letters = [(originals.letter(given), originals.output(output)) for given, output in pairs]
        else:
            letters = [originals.letter(name) for name in self.alphabet]
        return [
            (names[source], letters[a], target) for source, a, target in _native.transitions(self._document)
        ]

    def run(self, word: Word) -> Any:
        """The output for a word: a Boolean, a `Fraction`, text or `None`.

        A Mealy machine takes its inputs and gives a list of outputs, with `None` past a missing transition. For a
        trace of pairs it says whether it has that.
        """
        letters = self._letters(word)
        if self._document.inputs is not None:
            try:
                outputs = self._document.respond(letters)
            except UnknownLetterError:
                if not any("/" in letter for letter in letters):
                    raise
            else:
                return [self._originals.output(name) for name in outputs]
        try:
            output = self._run(letters)
        except UnknownLetterError:
            if self._document.is_text:
                return False
            raise
        return self._originals.output(output) if isinstance(output, str) else output

    def __contains__(self, word: Word) -> bool:
        """Whether the word is accepted, or has an output other than 0 and `None`."""
        try:
            output = self._run(self._letters(word))
        except UnknownLetterError:
            return False
        return _accepts(output)

    def _summary(self) -> str:
        return f"{self.kind} {self.states} state{'' if self.states == 1 else 's'}, size {self.size}"

    def _like(self, document: _native.Document) -> Self:
        return type(self)(document, self._originals)

    def _letters(self, word: Word) -> str | list[str]:
        if isinstance(word, bytes | bytearray) and not self._takes_as_numbers(word):
            return word.decode("latin-1")
        return word if isinstance(word, str) else [str(letter) for letter in word]

    def _takes_as_numbers(self, word: bytes | bytearray) -> bool:
        """Letters below 10 are numbers and characters at once, so what they were made from decides."""
        if self._document.is_text:
            return False
        if self._document.characters is None or any(
            isinstance(a, int) for a in self._originals.letters.values()
        ):
            return True
        return max(word, default=0) < 10 and all(name.isdecimal() for name in self.alphabet)

    def _run(self, letters: str | list[str]) -> Any:
        is_text = isinstance(letters, str) and (
            self._document.is_text or self._document.characters is not None
        )
        return self._document.run(letters, is_text)


def _accepts(output: object) -> bool:
    return isinstance(output, str) or bool(output)
