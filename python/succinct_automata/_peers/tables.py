"""Automata as Python's containers: what the conversions share."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from .. import _native
from .._values import Originals, name_all
from ..errors import UsageError

Built = tuple[_native.Document, Originals]

#: The characters of one range that are listed for a library without a symbol for "anything else".
_MAX_LISTED = 10_000


def build_nfa(
    triples: Iterable[tuple[Hashable, Hashable, Hashable]],
    initial: Iterable[Hashable],
    accepting: Iterable[Hashable],
    alphabet: Iterable[Hashable],
) -> Built:
    """The letter `None` or `""` is the empty word."""
    rows: dict[Hashable, dict[Hashable, list[Hashable]]] = {}
    letters = dict.fromkeys(alphabet)
    for source, letter, target in triples:
        rows.setdefault(source, {}).setdefault(letter, []).append(target)
        letters[letter] = None
    originals = Originals()
    names = name_all((letter for letter in letters if letter not in (None, "")), originals.letters)
    return _native.build(rows, {**names, None: [], "": []}, initial, list(accepting), True, False), originals


def build_moore(
    transitions: Mapping[Any, Mapping[Any, Hashable]], initial: Hashable, outputs: Mapping[Any, object]
) -> Built:
    originals = Originals()
    labels = name_all({letter for row in transitions.values() for letter in row}, originals.letters)
    values = {state: plain_value(output, originals) for state, output in outputs.items()}
    return _native.build(transitions, labels, [initial], values, False, False), originals


def plain_value(output: object, originals: Originals) -> object:
    """An output for the engine. Where that will hold it as something else, it is added to `originals`."""
    output = _as_python(output)
    if not isinstance(output, Rational | str | None):
        try:
            originals.outputs[Fraction(str(output)) if isinstance(output, Real) else str(output)] = output
        except ValueError:
            raise UsageError(f"the output {output} is no finite number") from None
    return output


def _as_python(output: object) -> object:
    """NumPy's Booleans are neither Python's nor numbers."""
    own = type(output)
    return bool(output) if own.__module__ == "numpy" and own.__name__ in ("bool", "bool_") else output


def build_mealy(
    transitions: Mapping[Any, Mapping[Any, tuple[Hashable, Hashable]]], initial: Hashable
) -> Built:
    rows = {p: {(a, output): q for a, (output, q) in row.items()} for p, row in transitions.items()}
    pairs = {pair for row in rows.values() for pair in row}
    originals = Originals()
    inputs = name_all({given for given, _ in pairs}, originals.letters)
    outputs = name_all({output for _, output in pairs}, originals.outputs)
    for name in inputs.values():
        if "/" in name and name != "/":
            raise UsageError(f"the input `{name}` has a slash, which parts an input from its output")
    labels = {(given, output): f"{inputs[given]}/{outputs[output]}" for given, output in pairs}
    states = [initial, *rows, *(target for row in rows.values() for target in row.values())]
    return _native.build(rows, labels, [initial], states, False, True), originals


def deterministic(document: _native.Document) -> _native.Document:
    """A DFA stays as it is."""
    return document if document.kind == "dfa" else _native.reduce(document, {"to": "dfa"}, {}).document


def plain_output(output: object, originals: Originals) -> object:
    """An output as another library has it."""
    output = originals.output(output)
    return int(output) if isinstance(output, Fraction) and output.denominator == 1 else output


class Table:
    """A DFA or an NFA with numbered states, and with the library's own letters."""

    def __init__(
        self, document: _native.Document, originals: Originals, library: str, one_initial: bool
    ) -> None:
        classes, self.initial, self.outputs, moves = _native.table(document, one_initial)
        self.states = range(len(self.outputs))
        self.accepting = [state for state in self.states if self.outputs[state] is True]
        used = {index for _, number, _ in moves for index in classes[number]}
        letters = _letters(document, originals, used, library)
        members = [[letter for index in indices for letter in letters[index]] for indices in classes]
        self.alphabet = [letter for own in letters for letter in own]
        self.transitions = [(p, letter, q) for p, number, q in moves for letter in members[number]]

    def total_rows(self, missing: Any) -> dict[int, dict[Any, int]]:
        """The transitions of a DFA. If any is missing, it leads to one more state, whose output is `missing`."""
        dead = len(self.outputs)
        if len(self.transitions) < dead * len(self.alphabet):
            self.outputs.append(missing)
            self.states = range(dead + 1)
        rows = {state: dict.fromkeys(self.alphabet, dead) for state in self.states}
        for source, letter, target in self.transitions:
            rows[source][letter] = target
        return rows


def _letters(
    document: _native.Document, originals: Originals, used: set[int], library: str
) -> list[list[Any]]:
    """For each letter, those of the library that it stands for."""
    names = document.alphabet
    letters: list[list[Any]] = [[originals.letter(name)] for name in names]
    for index, ranges in enumerate(document.characters or []):
        count = sum(last - first + 1 for first, last in ranges)
        if count > _MAX_LISTED and index not in used:
            letters[index] = []
        elif count > _MAX_LISTED:
            raise UsageError(
                f"{library} lists every letter, and this automaton has one for {count} characters; "
                "intersect it with a pattern over those that matter, such as `[ -~]*`"
            )
        elif len(names[index]) > 1:
            letters[index] = [chr(point) for first, last in ranges for point in range(first, last + 1)]
    return letters
