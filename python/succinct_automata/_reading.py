"""The keywords for reading."""

from ._values import Limits, Path


class Reading(Limits, total=False):
    """The command's options for an input. The limits hold for patterns."""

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
    #: "rust", "python", "pcre" or "javascript".
    dialect: str | None
    #: Which part of a word a pattern must match: "whole", "start" or "anywhere".
    match: str | None
    #: Whether a line "/a/i" in a file of patterns is a pattern with flags.
    delimiters: bool | None


READ_DEFAULTS: dict[str, object] = {
    **dict.fromkeys(["input_format", "fallback_format", "encoding", "automaton", "symbols", "epsilon"]),
    **dict.fromkeys(["start", "dot_kind", "guards", "dialect", "match", "delimiters"]),
    **dict.fromkeys(["acceptor", "rational_weights", "comma_is_choice", "label_is_choice"], False),
}
