"""pyformlang: states and symbols wrap their values, and two names stand for the empty word."""

from importlib import import_module
from typing import Any

from .. import _native
from .._values import Originals
from ..errors import UsageError
from .tables import Built, Table, build_nfa


def _load(peer: Any) -> Built:
    epsilon = import_module("pyformlang.finite_automaton").Epsilon
    return build_nfa(
        ((p.value, None if isinstance(a, epsilon) else a.value, q.value) for p, a, q in peer),
        [state.value for state in peer.start_states],
        [state.value for state in peer.final_states],
        [symbol.value for symbol in peer.symbols if not isinstance(symbol, epsilon)],
    )


LOADERS = {"EpsilonNFA": _load, "Regex": lambda peer: _load(peer.to_epsilon_nfa())}


def export(document: _native.Document, originals: Originals) -> Any:
    library = import_module("pyformlang.finite_automaton")
    document = document.to_nfa()
    table = Table(document, originals, "pyformlang", one_initial=document.kind == "dfa")
    for name in {"epsilon", "ɛ"}.intersection(table.alphabet):
        raise UsageError(f"to pyformlang the letter `{name}` is the empty word")
    make = (
        library.DeterministicFiniteAutomaton
        if document.kind == "dfa"
        else library.NondeterministicFiniteAutomaton
    )
    peer = make(
        states=set(table.states), input_symbols=set(table.alphabet), final_states=set(table.accepting)
    )
    for state in table.initial:
        peer.add_start_state(state)
    peer.add_transitions(table.transitions)
    return peer
