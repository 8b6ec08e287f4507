"""An automaton and its reductions. Each leads to the other, so they share a file."""

from __future__ import annotations

import html
import json
import os
import pathlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._operations import Operations
from ._reading import READ_DEFAULTS
from ._values import Limits, Originals, Path, fraction
from ._writing import Writing
from .errors import UsageError, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


Symmetry = Path | Sequence[Mapping[str, Mapping[str, Any]]]


class Automaton(Operations, Writing):
    """An automaton of any kind, with the names of its states and letters. It never changes.

    Make one with `read`, `loads`, `regex`, `patterns`, `words`, `nfa`, `moore`, `mealy` or `convert`. Calls that can
    take long have the keywords `effort`, `time_limit`, `memory_limit`, `threads` and `progress`.
    """

    __slots__ = ()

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

    def __repr__(self) -> str:
        return f"<Automaton: {self._summary()}>"

    def __reduce__(self) -> tuple[Any, ...]:
        content, originals = self._document.write("json", False)[0], self._originals
        return _restore, (content, self._document.is_text, originals.letters, originals.outputs)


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


def _restore(
    content: bytes, is_text: bool, letters: dict[str, Any], outputs: dict[Any, Any] | None = None
) -> Automaton:
    """Pickles name this function, so it keeps its name and its place. Older ones have one table for both."""
    document = _native.read(content, READ_DEFAULTS, {})[0]
    originals = Originals(letters, dict(letters.items()) if outputs is None else outputs)
    return Automaton(document.as_text() if is_text else document, originals)


class Reduction:
    """A smaller automaton, and what is known of it."""

    #: The input, and the result.
    input: Automaton
    automaton: Automaton
    #: The states that any automaton of the result's kind needs, within `scope`: "over Q", a group, or "".
    lower_bound: int
    scope: str
    #: "effort", "time-limit" or "memory-limit" if that ended the search early, and otherwise `None`.
    stop: str | None
    #: The number of elements of a symmetric result's group, where it is known.
    group_order: int | None
    #: The generators of that group, in cycles.
    generators: list[str]
    #: With `explain=True`, what became of each state.
    explanation: list[str] | None

    def __init__(self, given: Automaton, automaton: Automaton, native: _native.Reduction) -> None:
        self.input = given
        self.automaton = automaton
        self.lower_bound = native.lower_bound
        self.scope = native.scope
        self.stop = native.stop
        self.group_order = None if native.group_order is None else int(fraction(native.group_order))
        self.generators = native.generators
        self.explanation = native.explanation
        # A report can be large, so it is only written when it is needed.
        self._source: _native.Reduction | bytes = native

    @property
    def is_smallest(self) -> bool:
        """Whether the bound is met."""
        return self.lower_bound == self.automaton.states

    @property
    def report(self) -> dict[str, Any]:
        """The figures and the proof, as `succinct reduce --report` writes them."""
        report: dict[str, Any] = json.loads(self._report())
        return report

    def check(self, **limits: Unpack[Limits]) -> bool:
        """Has the independent checker verify the result and its bound."""
        return check(self.input, self.automaton, self._report(), **limits)

    def write_report(self, path: Path) -> None:
        """Writes the report, for `succinct check`."""
        pathlib.Path(path).write_bytes(self._report())

    def write_symmetry(self, path: Path) -> None:
        """Writes the generators of a symmetric result's group, for `symmetry=`."""
        generators = self.automaton._document.symmetries()
        if generators is None:
            raise UsageError('only a result of to="symmetric" has a group')
        pathlib.Path(path).write_bytes(generators)

    def _report(self) -> bytes:
        return self._source if isinstance(self._source, bytes) else self._source.report()

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_source": self._report()}

    def __repr__(self) -> str:
        text = f"{self.input._summary()} -> {self.automaton._summary()}"
        if self.is_smallest or self.lower_bound:
            claim = "smallest possible" if self.is_smallest else f"at least {self.lower_bound} needed"
            text = f"{text}; {claim} {self.scope}".rstrip()
            text += "" if self.is_smallest else "; a higher effort= tries harder"
        return f"<Reduction: {text}{f' (stopped: {self.stop})' if self.stop else ''}>"

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(repr(self)[1:-1])}</p>{self.automaton._repr_svg_() or ''}"


def check(
    given: Automaton, result: Automaton, report: Path | bytes | dict[str, Any], **limits: Unpack[Limits]
) -> bool:
    """Whether `result` is equivalent to `given`, and the report is true. If not, a warning says why.

    `report` is a file, or its content as bytes or as a dictionary.
    """
    if isinstance(report, str | os.PathLike):
        report = pathlib.Path(report).read_bytes()
    content = report if isinstance(report, bytes) else json.dumps(report).encode()
    fault = _native.check(given._document, result._document, content, limits)
    warn([fault] if fault else [])
    return fault is None


@dataclass(frozen=True)
class Contender:
    """What came of reducing to one kind: a `reduction`, or the `error` of the limit that left none."""

    kind: str
    seconds: float
    reduction: Reduction | None
    error: str | None

    def _cells(self) -> list[str]:
        found = self.reduction
        if found is None:
            return [self.kind, "-", "-", "-", f"{self.seconds:.3f} s", f"no result: {self.error}"]
        figures = map(str, [found.automaton.states, found.automaton.size, found.lower_bound])
        remarks = filter(None, [found.scope, found.stop and f"stopped: {found.stop}"])
        return [self.kind, *figures, f"{self.seconds:.3f} s", ", ".join(remarks)]


class Comparison:
    """One input in every kind that applies. It iterates over `Contender`s, and `table["nfa"]` is a `Reduction`."""

    _HEAD = ("kind", "states", "size", "bound", "time", "")

    def __init__(self, contenders: Iterable[Contender]) -> None:
        self._contenders = list(contenders)

    def __iter__(self) -> Iterator[Contender]:
        return iter(self._contenders)

    def __len__(self) -> int:
        return len(self._contenders)

    def __getitem__(self, kind: str) -> Reduction:
        return {row.kind: row.reduction for row in self if row.reduction}[kind]

    def __contains__(self, kind: object) -> bool:
        return any(row.kind == kind and row.reduction for row in self)

    def __repr__(self) -> str:
        rows = [self._HEAD, *(row._cells() for row in self)]
        return "\n".join("{:<10}{:>9}{:>11}{:>9}{:>10}  {}".format(*row).rstrip() for row in rows)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(line("td", row._cells()) for row in self)
        return f"<table><thead>{line('th', self._HEAD)}</thead><tbody>{body}</tbody></table>"
