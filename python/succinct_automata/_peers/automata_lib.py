"""automata-lib: one initial state, and "" for the empty word."""

from importlib import import_module
from typing import Any

from .. import _native
from .._values import Originals, name_all
from .tables import Built, Table


def _load(peer: Any, has_sets: bool) -> Built:
    originals = Originals()
    labels: dict[Any, Any] = name_all(peer.input_symbols, originals.letters)
    if has_sets:
        labels[""] = []
    initial = (peer.initial_state,)
    return _native.build(peer.transitions, labels, initial, peer.final_states, has_sets, False), originals


LOADERS = {"DFA": lambda peer: _load(peer, False), "NFA": lambda peer: _load(peer, True)}


def export(document: _native.Document, originals: Originals) -> Any:
    """A DFA is total, as automata-lib has it by default."""
    document = document.to_nfa()
    table = Table(document, originals, "automata-lib", one_initial=True)
    rows: dict[int, dict[Any, Any]]
    if document.kind == "dfa":
        make, rows = import_module("automata.fa.dfa").DFA, table.total_rows(False)
    else:
        make, rows = import_module("automata.fa.nfa").NFA, {state: {} for state in table.states}
        for source, letter, target in table.transitions:
            rows[source].setdefault(letter, set()).add(target)
    return make(
        states=set(table.states),
        input_symbols=set(table.alphabet),
        transitions=rows,
        initial_state=table.initial[0],
        final_states=set(table.accepting),
    )
