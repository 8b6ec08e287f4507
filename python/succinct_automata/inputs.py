"""The ways to make an automaton."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Hashable, Iterable, Mapping
from typing import IO, TYPE_CHECKING, Any

from . import _native, _patterns, _peers
from ._peers.tables import build_mealy, build_moore, build_nfa
from ._reading import READ_DEFAULTS, Reading
from ._values import Limits, Path
from .automaton import Automaton
from .errors import ReadError, UsageError, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


def read(file: Path | bytes | IO[str] | IO[bytes], /, **options: Unpack[Reading]) -> Automaton:
    """Reads a path or an open file, in any of the command's formats and with its options as keywords."""
    if not isinstance(file, str | bytes | os.PathLike):
        return _load(file.read(), str(getattr(file, "name", "")), options)
    name = os.fsdecode(file)
    if "\n" in name:
        raise UsageError("this is text and not a path; `loads` reads text")
    content = pathlib.Path(name).read_bytes()
    if options.get("symbols") is None and os.path.isfile(f"{name}.syms"):
        options["symbols"] = f"{name}.syms"
    return _load(content, name, options)


def loads(content: str | bytes | bytearray | memoryview, /, **options: Unpack[Reading]) -> Automaton:
    """Reads the content of a file. Bytes are decoded as a file is."""
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise TypeError(f"expected text or bytes, not {type(content).__name__}; `read` takes a path")
    return _load(content, "", options)


def _load(content: str | bytes | bytearray | memoryview, name: str, options: Reading) -> Automaton:
    for key in options.keys() - Reading.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument '{key}'")
    keywords = {**READ_DEFAULTS, **options}
    keywords["input_format"] = options.get("input_format") or options.get("format")
    keywords["fallback_format"] = _native.format_of(pathlib.Path(name).suffix[1:])
    for key in ("start", "epsilon"):
        keywords[key] = None if keywords[key] is None else str(keywords[key])
    if isinstance(symbols := options.get("symbols"), str | os.PathLike):
        keywords["symbols"] = pathlib.Path(symbols).read_bytes()
    if isinstance(content, str):
        content, keywords["encoding"] = content.encode(errors="surrogatepass"), "utf-8"
    limits = {key: value for key, value in options.items() if key in Limits.__annotations__}
    try:
        document, notes = _native.read(bytes(content), keywords, limits)
    except ReadError as error:
        error.path = name or None
        raise
    warn(f"{name}: {note}" if name else note for note in notes)
    return Automaton(document)


def regex(
    pattern: _patterns.AnyPattern,
    *,
    dialect: str | None = None,
    match: str = "whole",
    **limits: Unpack[Limits],
) -> Automaton:
    """The words that a pattern matches: as a "whole", at their "start", or "anywhere".

    A compiled pattern means what it means to `re`. Text has the dialect "rust", "python", "pcre" or "javascript".
    """
    return _union([_patterns.item(pattern, dialect)], dialect, match, limits)


def patterns(
    lines: Iterable[_patterns.AnyPattern],
    *,
    dialect: str | None = None,
    match: str = "whole",
    delimiters: bool | None = None,
    **limits: Unpack[Limits],
) -> Automaton:
    """The union of patterns, each as `regex` takes it. An error's line is the number of its pattern.

    With `delimiters=True`, a pattern may be written as `/pattern/flags`.
    """
    items = _patterns.items(_not_one_string(lines), hasattr(lines, "readline"), dialect, delimiters)
    return _union(items, dialect, match, limits)


def _union(items: list[_patterns.Item], dialect: str | None, match: str, limits: Limits) -> Automaton:
    document, notes = _native.patterns(items, {**READ_DEFAULTS, "dialect": dialect, "match": match}, limits)
    warn(notes)
    return Automaton(document)


def words(collection: Iterable[str] | Iterable[Iterable[Hashable]]) -> Automaton:
    """Just these words, each as it stands: text, or a sequence of letters."""
    given = _not_one_string(collection)
    if all(isinstance(word, str) for word in given):
        return Automaton(_native.word_list(given))
    children: dict[tuple[int, Hashable], int] = {}
    ends = []
    for word in given:
        state = 0
        for letter in word:
            state = children.setdefault((state, letter), len(children) + 1)
        ends.append(state)
    return nfa([(*edge, child) for edge, child in children.items()], [0], ends)


def _not_one_string(items: Iterable[Any]) -> list[Any]:
    if isinstance(items, str | bytes):
        raise TypeError("expected a collection of strings, not one string")
    return list(items)


def _several(states: object) -> list[Hashable]:
    """A list, a set or an iterator holds states. Anything else, a tuple too, is one."""
    is_one = isinstance(states, str | bytes | tuple) or not isinstance(states, Iterable)
    return [states] if is_one else list(states)  # type: ignore[call-overload]


def nfa(
    transitions: Iterable[tuple[Hashable, Hashable, Hashable]] | Mapping[Any, Mapping[Any, Any]],
    initial: object,
    accepting: object,
    alphabet: Iterable[Hashable] = (),
) -> Automaton:
    """An automaton from triples `(source, letter, target)`, or from `{source: {letter: targets}}`.

    The letter `None` or `""` is the empty word. `initial`, `accepting` and the targets are each one state, or a list or
    set of them. `alphabet` adds letters that are on no transition. The kind is "dfa" if there is no choice.
    """
    if isinstance(transitions, Mapping):
        transitions = [
            (p, a, q) for p, row in transitions.items() for a, to in row.items() for q in _several(to)
        ]
    return Automaton(*build_nfa(transitions, _several(initial), _several(accepting), alphabet))


def moore(
    transitions: Mapping[Any, Mapping[Any, Hashable]], initial: Hashable, outputs: Mapping[Any, object]
) -> Automaton:
    """A machine from `{source: {letter: target}}` and `{state: output}`. Numbers are exact."""
    return Automaton(*build_moore(transitions, initial, outputs))


def mealy(transitions: Mapping[Any, Mapping[Any, tuple[Hashable, Hashable]]], initial: Hashable) -> Automaton:
    """A machine from `{source: {input: (output, target)}}`."""
    return Automaton(*build_mealy(transitions, initial))


def convert(peer: object) -> Automaton:
    """The automaton of an object of automata-lib, AALpy, libmata, pyformlang or interegular."""
    return peer if isinstance(peer, Automaton) else Automaton(*_peers.load(peer))
