"""libmata: states and letters are numbers, and the largest is the empty word."""

from importlib import import_module
from typing import Any

from .. import _native
from .._values import Originals
from .tables import Built, Table, build_nfa

_EPSILON = 2**32 - 1


def _load(peer: Any) -> Built:
    triples = ((t.source, None if t.symbol == _EPSILON else t.symbol, t.target) for t in peer.iterate())
    return build_nfa(triples, peer.initial_states, peer.final_states, ())


LOADERS = {"Nfa": _load}


def _symbols(letters: list[Any]) -> dict[Any, int]:
    """Numbers stay as they are, and otherwise characters are their code points."""
    names = [str(letter) for letter in letters]
    if all(name.isdecimal() and name == str(int(name)) and int(name) < _EPSILON for name in names):
        return dict(zip(letters, map(int, names), strict=True))
    if all(len(name) == 1 for name in names):
        return dict(zip(letters, map(ord, names), strict=True))
    return {letter: place for place, letter in enumerate(letters)}


def export(document: _native.Document, originals: Originals) -> Any:
    """Where the letters are neither numbers nor characters, each is its place in `alphabet`."""
    table = Table(document.to_nfa(), originals, "libmata", one_initial=False)
    symbols = _symbols(table.alphabet)
    peer = import_module("libmata.nfa.nfa").Nfa(len(table.states))
    peer.make_initial_states(table.initial)
    peer.make_final_states(table.accepting)
    for source, letter, target in table.transitions:
        peer.add_transition(source, symbols[letter], target)
    return peer
