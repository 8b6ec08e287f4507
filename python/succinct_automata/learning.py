"""Learning an automaton from a running system."""

from __future__ import annotations

import ast
import os
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import timedelta
from types import SimpleNamespace
from typing import Any

from . import _native
from ._peers.aalpy import as_function
from ._peers.tables import plain_output, plain_value
from ._values import Originals, Path, Word, name_all
from .automaton import Automaton
from .errors import UnknownLetterError, UsageError, warn

Rename = Callable[[Any, dict[Any, Any]], Any]


@dataclass(frozen=True, repr=False)
class Learned:
    """The last hypothesis, and what it took. Answers from the cache do not count."""

    automaton: Automaton
    #: The calls of the system for the learner, the letters of all calls, and the calls for tests and examples.
    queries: int
    symbols: int
    tests: int
    #: The hypotheses that were put to the teacher or to the tests.
    rounds: int
    #: The tests that the automaton has passed. It is `None` with a teacher, and after a stop.
    passed: int | None
    #: "max-queries", "time-limit", "memory-limit" or "interrupt" if that ended learning early, and otherwise `None`.
    stop: str | None

    def __repr__(self) -> str:
        verdict = (
            "the teacher has no counterexample" if self.passed is None else f"passed {self.passed} tests"
        )
        if self.stop:
            verdict = f"only a hypothesis (stopped: {self.stop})"
        return f"<Learned: {self.automaton._summary()}, in {self.queries} queries; {verdict}>"


def _literal(text: str) -> Any:
    """The object that a text spells, or else the text."""
    try:
        return ast.literal_eval(text)
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
        return text


class _Outputs:
    """The objects behind the outputs that the engine holds as text or as fractions."""

    def __init__(
        self, originals: Originals, is_mealy: bool, names: dict[str, Any], rename: Rename | None
    ) -> None:
        self._originals = originals
        self._is_mealy = is_mealy
        self._names = names
        self._rename = rename
        if is_mealy:
            originals.outputs["None"] = None

    def keep(self, output: object) -> tuple[object, str | None]:
        """The output for the engine, and if it is a new object, its text for the cache."""
        known = len(self._originals.outputs)
        if self._is_mealy:
            self._originals.outputs[str(output)] = output
        plain = str(output) if self._is_mealy else plain_value(output, self._originals)
        return plain, repr(output) if len(self._originals.outputs) > known else None

    def recall(self, text: str) -> None:
        """Takes back an object of an earlier run. One that no literal spells stays text until the system gives it."""
        if (output := _literal(text)) is not text:
            self.keep(output)

    def rename(self, value: object, pairs: list[tuple[str, str]], renamed: str) -> object:
        output = plain_output(value, self._originals)
        if output is None:
            return None
        if self._rename:
            return self._rename(output, {self._names[old]: self._names[new] for old, new in pairs})
        if not isinstance(value, str) or renamed == value:
            return output
        return renamed if isinstance(output, str) else _literal(renamed)


def _several(items: Iterable[Hashable], what: str) -> list[Hashable]:
    if isinstance(items, str):
        raise TypeError(f"{what} takes a collection, not one string")
    return list(items)


def learn(
    system: Any,
    alphabet: Iterable[Hashable],
    to: str | None = None,
    *,
    answers: str | None = None,
    teacher: Callable[[Automaton], Word | None] | None = None,
    examples: Iterable[Word] = (),
    cache: Path | None = None,
    interchangeable: Iterable[Hashable] | None = (),
    rename_output: Rename | None = None,
    max_queries: int | None = None,
    field: int | str | None = None,
    tests: int | None = None,
    seed: int = 0,
    repeat: int = 1,
    time_limit: float | timedelta | str | None = None,
    memory_limit: int | str | None = None,
    progress: Callable[[int, int, int], object] | None = None,
) -> Learned:
    """Learns an automaton of the kind `to` from a function of a list of letters, or from an AALpy `SUL`.

    `answers` is "word" for one output, "prefixes" for one for each prefix, the empty one first, or "inputs" for one
    for each input. `teacher` gives a word on which a hypothesis is wrong, or `None`. Without it, the `examples` and
    seeded `tests` stand in. `interchangeable` has names within the letters that the system should treat alike, and
    `rename_output` gives what becomes of an output under a dictionary of those. `progress` gets the states, the
    calls and the rounds. A limit or Ctrl-C gives the last hypothesis, and an exception of the system passes through.
    """
    if hasattr(system, "query") and hasattr(system, "step"):
        system, answers = as_function(system, answers, to)
    if not callable(system):
        raise TypeError(f"expected a function or an AALpy SUL, not {type(system).__name__}")
    for key, count in {"max_queries": max_queries, "tests": tests, "seed": seed, "repeat": repeat}.items():
        if count is not None and count < (key == "repeat"):
            raise UsageError(f"{key}={count}: the number is too low")
    originals = Originals()
    # A set has no order of its own, and runs are to repeat.
    names = name_all(
        sorted(alphabet, key=str) if isinstance(alphabet, set | frozenset) else alphabet, originals.letters
    )
    places = {name: place for place, name in enumerate(names.values())}
    clients = {str(name): name for name in _several(interchangeable or (), "interchangeable")}
    outputs = _Outputs(originals, answers == "inputs", clients, rename_output)

    def numbered(word: Word) -> list[int]:
        letters = [word] if isinstance(word, str) and word in places else word
        try:
            return [places[str(letter)] for letter in letters]
        except KeyError as error:
            raise UnknownLetterError(
                f"the example {word!r} has {error}, which is not in the alphabet"
            ) from None

    def ask_teacher(document: _native.Document) -> list[str] | None:
        word = teacher(Automaton(document, originals)) if teacher else None
        if isinstance(word, str) and word in places:
            return [word]
        return None if word is None else [str(letter) for letter in word]

    request = SimpleNamespace(
        system=system,
        letters=list(names),
        names=list(places),
        to=to,
        field=None if field is None else str(field),
        answers=answers or "word",
        teacher=None if teacher is None else ask_teacher,
        examples=[numbered(word) for word in examples],
        cache=None if cache is None else os.fspath(cache),
        interchangeable=list(clients),
        rename=outputs.rename,
        keep=outputs.keep,
        recall=outputs.recall,
        max_queries=max_queries,
        tests=tests,
        seed=seed,
        repeat=repeat,
        progress=progress,
    )
    limits = {"time_limit": time_limit, "memory_limit": memory_limit}
    document, (queries, symbols, tested, rounds), passed, stop, notes = _native.learn(request, limits)
    warn([*notes, *([f"learning was stopped ({stop}), so the result is only a hypothesis"] if stop else [])])
    return Learned(Automaton(document, originals), queries, symbols, tested, rounds, passed, stop)
