"""Turns a finite automaton into the smallest equivalent one it can find, and proves how small it can be.

>>> import succinct_automata as sa
>>> result = sa.regex("[ab]*a[ab]{2}").reduce()
>>> result.automaton.states, result.is_smallest
(4, True)
"""

from . import _native
from .automaton import Automaton
from .errors import (
    ConflictError,
    Error,
    InternalError,
    LimitError,
    Note,
    ReadError,
    UnknownLetterError,
    UsageError,
)
from .inputs import convert, loads, mealy, moore, nfa, patterns, read, regex, words
from .learning import Learned, learn
from .results import Comparison, Contender, Reduction, check

__version__: str = _native.VERSION

__all__ = [
    "Automaton",
    "Comparison",
    "ConflictError",
    "Contender",
    "Error",
    "InternalError",
    "Learned",
    "LimitError",
    "Note",
    "ReadError",
    "Reduction",
    "UnknownLetterError",
    "UsageError",
    "check",
    "convert",
    "learn",
    "loads",
    "mealy",
    "moore",
    "nfa",
    "patterns",
    "read",
    "regex",
    "words",
]
