"""The keywords for reading."""

from typing import TypedDict

from ._values import Path


class Reading(TypedDict, total=False):
    """The command's options for an input."""

    input_format: str | None
    #: The same as `input_format`.
    format: str | None
    encoding: str | None
    automaton: int | None
    #: The file of the symbol table for AT&T text, or its content as bytes.
    symbols: Path | bytes | None
    epsilon: str | None
    start: str | int | None
    dot_kind: str | None
    acceptor: bool
    rational_weights: bool
    comma_is_choice: bool
    label_is_choice: bool
    #: Whether DOT labels are formulas or MONA's tracks. By default they are where that is plain.
    guards: bool | None


READ_DEFAULTS: dict[str, object] = {
    **dict.fromkeys(["input_format", "fallback_format", "encoding", "automaton", "symbols", "epsilon"]),
    **dict.fromkeys(["start", "dot_kind", "guards"]),
    **dict.fromkeys(["acceptor", "rational_weights", "comma_is_choice", "label_is_choice"], False),
}
