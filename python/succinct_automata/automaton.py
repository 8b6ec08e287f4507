"""An automaton of any kind."""

from __future__ import annotations

import itertools
import json
import os
import pathlib
from collections.abc import Iterator, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any

from . import _native, _peers
from ._reading import READ_DEFAULTS
from ._values import Limits, Originals, Path, Word
from .errors import LimitError, UnknownLetterError, UsageError, warn
from .results import Comparison, Contender, Reduction

if TYPE_CHECKING:
    from typing_extensions import Unpack

Symmetry = Path | Sequence[Mapping[str, Mapping[str, Any]]]


class Automaton:
    """An automaton of any kind, with the names of its states and letters. It never changes.

    Make one with `read`, `loads`, `regex`, `patterns`, `words`, `nfa`, `moore`, `mealy` or `convert`. Calls that can
    take long have the keywords `effort`, `time_limit`, `memory_limit`, `threads` and `progress`.
    """

    __slots__ = ("_document", "_originals")

    def __init__(self, document: _native.Document, originals: Originals | None = None) -> None:
        self._document = document
        self._originals = originals or {}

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

    def reduce(
        self,
        to: str | None = None,
        *,
        method: str | None = None,
        objective: str | None = None,
        field: int | str | None = None,
        symmetry: Symmetry | None = None,
        complete: bool = False,
        explain: bool = False,
        output_format: str | None = None,
        **limits: Unpack[Limits],
    ) -> Reduction:
        """The smallest equivalent automaton that is found, of the kind `to`, with a lower bound.

        The keywords are the options of `succinct reduce`. `symmetry` is a file of generators, or its content as a
        list. `output_format` has the result suit a format. A limit that ends the search leaves the best result so far.
        """
        goal = _goal(method, objective, field, symmetry)
        goal.update(to=to, complete=complete, explain=explain, output_format=output_format)
        native = _native.reduce(self._document, goal, limits)
        warn(native.notes)
        return Reduction(self, self._like(native.document), native)

    def compare(
        self,
        *,
        method: str | None = None,
        objective: str | None = None,
        field: int | str | None = None,
        symmetry: Symmetry | None = None,
        **limits: Unpack[Limits],
    ) -> Comparison:
        """Reduces to every kind that applies. The limits are for each kind."""
        rows = _native.compare(self._document, _goal(method, objective, field, symmetry), limits)
        return Comparison(
            Contender(kind, seconds, native and Reduction(self, self._like(native.document), native), error)
            for kind, seconds, native, error in rows
        )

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
                return [self._originals.get(name, name) if name else name for name in outputs]
        try:
            output = self._run(letters)
        except UnknownLetterError:
            if self._document.is_text:
                return False
            raise
        return self._originals.get(output, output) if isinstance(output, str) else output

    def __contains__(self, word: Word) -> bool:
        """Whether the word is accepted, or has an output other than 0 and `None`."""
        try:
            output = self._run(self._letters(word))
        except UnknownLetterError:
            return False
        return isinstance(output, str) or bool(output)

    def words(self, limit: int | None = None, **limits: Unpack[Limits]) -> Iterator[str | list[str]]:
        """The accepted words, shortest first and lazily. Each is text if all letters are characters."""
        is_text = self._document.characters is not None
        found = iter(self._document.words(limits).next, None)
        return itertools.islice(("".join(word) if is_text else word for word in found), limit)

    def union(self, other: Automaton, **limits: Unpack[Limits]) -> Automaton:
        """The words that either accepts: `a | b`."""
        return self._combine("union", other, limits)

    def intersection(self, other: Automaton, **limits: Unpack[Limits]) -> Automaton:
        """The words that both accept: `a & b`."""
        return self._combine("intersection", other, limits)

    def difference(self, other: Automaton, **limits: Unpack[Limits]) -> Automaton:
        """The words that this accepts and the other does not: `a - b`."""
        return self._combine("difference", other, limits)

    def complement(self, **limits: Unpack[Limits]) -> Automaton:
        """The words that this rejects: `~a`. They are over `alphabet`, or all characters for a pattern or words."""
        return self._like(self._document.complement(limits))

    def word_outside(self, other: Automaton, **limits: Unpack[Limits]) -> str | list[str] | None:
        """A shortest word that this accepts and the other does not, and `None` if `a <= b`."""
        return self._spell(self._document.word_outside(_document_of(other), limits), other)

    def distinguish(self, other: Automaton, **limits: Unpack[Limits]) -> str | list[str] | None:
        """A shortest word on which the two differ, or `None`. For Mealy machines it is a list of inputs."""
        return self._spell(self._document.distinguish(_document_of(other), limits), other)

    def equivalent(self, other: Automaton, **limits: Unpack[Limits]) -> bool:
        """Whether the two give the same output for every word."""
        return self._document.distinguish(_document_of(other), limits) is None

    def __or__(self, other: Automaton) -> Automaton:
        return self.union(other) if isinstance(other, Automaton) else NotImplemented

    def __and__(self, other: Automaton) -> Automaton:
        return self.intersection(other) if isinstance(other, Automaton) else NotImplemented

    def __sub__(self, other: Automaton) -> Automaton:
        return self.difference(other) if isinstance(other, Automaton) else NotImplemented

    def __invert__(self) -> Automaton:
        return self.complement()

    def __le__(self, other: Automaton) -> bool:
        if not isinstance(other, Automaton):
            return NotImplemented
        return self._document.word_outside(other._document, {}) is None

    def __lt__(self, other: Automaton) -> bool:
        return self <= other and not other <= self

    def to_regex(self, **limits: Unpack[Limits]) -> str:
        """A pattern for `re.fullmatch`, which the `regex` crate reads the same. It has at most 100,000 characters."""
        return self._document.to_regex(limits)

    def to(self, library: str) -> Any:
        """The object of "automata-lib", "aalpy", "libmata", "pyformlang" or "interegular" for this automaton."""
        return _peers.export(library, self._document, self._originals)

    def dumps(self, format: str = "json", *, rename: bool = False, complete: bool = False) -> str:
        """The text of a file in any of the command's formats. A pattern has no line end.

        `rename` numbers the states where the format cannot take their names. `complete` adds a DFA's dead state.
        """
        if format == "regex":
            return self.to_regex()
        document = self._document
        if complete:
            document = document.completed() or (document if self.kind == "dfa" else self._complete_dfa())
        content, notes = document.write(format, rename)
        warn(notes)
        return content.decode()

    def write(
        self,
        file: Path | IO[str] | IO[bytes],
        format: str | None = None,
        *,
        rename: bool = False,
        complete: bool = False,
        write_symbols: Path | None = None,
    ) -> None:
        """Writes to a path or an open file, by default in the format of its extension, or as JSON if it has none.

        AT&T text with the letter 0 gets its symbol table beside it, as with the command.
        """
        path = pathlib.Path(file) if isinstance(file, str | os.PathLike) else None
        suffix = pathlib.Path(path or str(getattr(file, "name", ""))).suffix
        format = format or (_native.format_of(suffix[1:]) if suffix else "json")
        if format is None:
            raise UsageError(f"the extension `{suffix}` names no known format; choose one with format=")
        text = self.dumps(format, rename=rename, complete=complete) + ("\n" if format == "regex" else "")
        tables = [] if write_symbols is None else [pathlib.Path(write_symbols)]
        if path is None:
            stream: Any = file
            stream.write(text if hasattr(file, "encoding") else text.encode())
        else:
            path.write_bytes(text.encode())
            beside = path.with_name(path.name + ".syms")
            if format in ("att", "foma") and ("0" in self.alphabet or beside.is_file()):
                tables.append(beside)
        for table in tables:
            table.write_bytes(self._document.symbol_table())

    def __repr__(self) -> str:
        return f"<Automaton: {self._summary()}>"

    def _repr_svg_(self) -> str | None:
        """A notebook shows the summary instead if there is no picture."""
        try:
            return self.dumps("svg")
        except LimitError:
            return None

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._document.write("json", False)[0], self._document.is_text, self._originals)

    def _summary(self) -> str:
        return f"{self.kind} {self.states} state{'' if self.states == 1 else 's'}, size {self.size}"

    def _like(self, document: _native.Document) -> Automaton:
        return Automaton(document, self._originals)

    def _complete_dfa(self) -> _native.Document:
        return _native.reduce(self._document, {"complete": True}, {}).document

    def _combine(self, operation: str, other: Automaton, limits: Limits) -> Automaton:
        document = self._document.combine(operation, _document_of(other), limits)
        return Automaton(document, other._originals | self._originals)

    def _letters(self, word: Word) -> str | list[str]:
        if isinstance(word, bytes | bytearray) and self._document.characters is not None:
            return word.decode("latin-1")
        return word if isinstance(word, str) else [str(letter) for letter in word]

    def _run(self, letters: str | list[str]) -> Any:
        is_text = isinstance(letters, str) and (
            self._document.is_text or self._document.characters is not None
        )
        return self._document.run(letters, is_text)

    def _spell(self, word: list[str] | None, other: Automaton) -> str | list[str] | None:
        if word is None or self._document.characters is None or other._document.characters is None:
            return word
        return "".join(word)


def _document_of(other: object) -> _native.Document:
    if not isinstance(other, Automaton):
        raise TypeError(f"expected an Automaton, not {type(other).__name__}; `convert` makes one")
    return other._document


def _goal(
    method: str | None, objective: str | None, field: int | str | None, symmetry: Symmetry | None
) -> dict[str, object]:
    goal: dict[str, object] = {"method": method, "objective": objective, "field": field}
    if isinstance(symmetry, str | os.PathLike):
        goal["symmetry"] = pathlib.Path(symmetry).read_bytes()
    elif symmetry is not None:
        named = [
            {key: {str(a): str(b) for a, b in moves.items()} for key, moves in g.items()} for g in symmetry
        ]
        goal["symmetry"] = json.dumps(named).encode()
    return goal


def _restore(content: bytes, is_text: bool, originals: Originals) -> Automaton:
    """Pickles name this function, so it keeps its name and its place."""
    document = _native.read(content, READ_DEFAULTS)[0]
    return Automaton(document.as_text() if is_text else document, originals)
