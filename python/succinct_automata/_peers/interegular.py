"""interegular: DFAs over characters, with one symbol for anything else."""

from importlib import import_module
from typing import Any

from .. import _native
from .._values import Originals
from ..errors import UsageError
from .tables import Built, deterministic

_CODE_POINTS = 0x110000


def _load(peer: Any) -> Built:
    other = import_module("interegular.fsm").anything_else
    labels = {}
    for key, symbols in peer.alphabet.by_transition.items():
        names = [_native.OTHER_LETTER if symbol is other else str(symbol) for symbol in symbols]
        # Ignoring case makes symbols such as "SS" for "ß", which no character of a text is.
        if names := [name for name in names if len(name) == 1 or name == _native.OTHER_LETTER]:
            labels[key] = names
    rows = peer.map
    if len(labels) < len(peer.alphabet.by_transition):
        rows = {p: {key: q for key, q in row.items() if key in labels} for p, row in rows.items()}
    return _native.build(rows, labels, (peer.initial,), peer.finals, False, False).as_text(), Originals()


LOADERS = {"FSM": _load, "_BasePattern": lambda peer: _load(peer.to_fsm())}


def export(document: _native.Document, originals: Originals) -> Any:
    """The class with the most characters becomes "anything else", and the others are listed."""
    fsm = import_module("interegular.fsm")
    document = deterministic(document.to_nfa())
    characters = document.characters
    if characters is None:
        raise UsageError("interegular's letters are characters, and this automaton has longer ones")
    classes, initial, outputs, moves = _native.table(document, True)
    sets = [sorted(pair for letter in letters for pair in characters[letter]) for letters in classes]
    # One more class, which is on no transition, has the characters that no letter has.
    named = sorted(pair for ranges in sets for pair in ranges)
    gaps = zip(
        [-1, *(last for _, last in named)], [*(first for first, _ in named), _CODE_POINTS], strict=True
    )
    sets.append([(last + 1, first - 1) for last, first in gaps if (last, first) != (0xD7FF, 0xE000)])
    widest = max(range(len(sets)), key=lambda key: sum(last - first + 1 for first, last in sets[key]))
    keys: dict[Any, int] = {fsm.anything_else: widest}
    for key, ranges in enumerate(sets):
        if key != widest:
            keys.update({chr(point): key for first, last in ranges for point in range(first, last + 1)})
    rows: dict[int, dict[int, int]] = {state: {} for state in range(len(outputs))}
    for source, key, target in moves:
        rows[source][key] = target
    return fsm.FSM(fsm.Alphabet(keys), set(rows), initial[0], {q for q in rows if outputs[q] is True}, rows)
