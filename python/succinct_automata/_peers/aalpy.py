"""AALpy: deterministic machines whose states are objects. A DFA or a Moore machine must be total."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from .. import _native
from .._values import Originals
from ..errors import UsageError
from .tables import Built, Table, build_mealy, build_moore, deterministic, plain_output


class _State:
    """AALpy's states may share an id, so each counts by its identity and is named by its id."""

    def __init__(self, state: Any) -> None:
        self.state = state

    def __str__(self) -> str:
        return str(self.state.state_id)


def _explore(peer: Any) -> tuple[_State, dict[_State, dict[Any, _State]]]:
    states: dict[int, _State] = {}
    waiting = [*reversed(peer.states), peer.initial_state]
    while waiting:
        state = waiting.pop()
        if id(state) not in states:
            states[id(state)] = _State(state)
            waiting.extend(target for target in state.transitions.values() if id(target) not in states)
    rows = {own: {a: states[id(q)] for a, q in own.state.transitions.items()} for own in states.values()}
    return states[id(peer.initial_state)], rows


def _dfa(peer: Any) -> Built:
    initial, rows = _explore(peer)
    return build_moore(rows, initial, {own: bool(own.state.is_accepting) for own in rows})


def _moore(peer: Any) -> Built:
    initial, rows = _explore(peer)
    return build_moore(rows, initial, {own: own.state.output for own in rows})


def _mealy(peer: Any) -> Built:
    initial, rows = _explore(peer)
    return build_mealy(
        {p: {a: (p.state.output_fun[a], q) for a, q in row.items()} for p, row in rows.items()}, initial
    )


LOADERS = {"Dfa": _dfa, "MooreMachine": _moore, "MealyMachine": _mealy}


def export(document: _native.Document, originals: Originals) -> Any:
    """A `MealyMachine`, a `Dfa` for what accepts and rejects, or else a `MooreMachine`."""
    automata = import_module("aalpy.automata")
    # Weights of 0 and 1 are a way to reject and accept. A Moore machine's 0 and 1 stay its outputs.
    verdicts = (0, 1) if document.kind == "weighted" else ()
    document = deterministic(document)
    if document.inputs is not None:
        return _export_mealy(automata, document, originals)
    table = Table(document, originals, "AALpy", one_initial=True)
    is_acceptor = all(
        output is None or isinstance(output, bool) or output in verdicts for output in table.outputs
    )
    rows = table.total_rows(None if is_acceptor else _missing(document))
    if is_acceptor:
        states = [automata.DfaState(f"s{q}", bool(table.outputs[q])) for q in table.states]
    else:
        states = [
            automata.MooreState(f"s{q}", plain_output(table.outputs[q], originals)) for q in table.states
        ]
    for source, row in rows.items():
        states[source].transitions.update({letter: states[target] for letter, target in row.items()})
    return _with_prefixes(
        (automata.Dfa if is_acceptor else automata.MooreMachine)(states[table.initial[0]], states)
    )


def _missing(document: _native.Document) -> object:
    """The output past a missing transition: `None` or 0."""
    completed = document.completed()
    return None if completed is None else _native.table(completed, False)[2][-1]


def _export_mealy(automata: Any, document: _native.Document, originals: Originals) -> Any:
    table = Table(document, Originals(), "AALpy", one_initial=True)
    pairs = dict(zip(document.alphabet, document.pairs or [], strict=True))
    states = [automata.MealyState(f"s{state}") for state in table.states]
    for source, letter, target in table.transitions:
        given, output = originals.letter(pairs[letter][0]), originals.output(pairs[letter][1])
        if given in states[source].transitions:
            raise UsageError(
                f"AALpy's Mealy machines have one output for an input, and `{given}` has several"
            )
        states[source].transitions[given] = states[target]
        states[source].output_fun[given] = output
    return _with_prefixes(automata.MealyMachine(states[table.initial[0]], states))


def _with_prefixes(machine: Any) -> Any:
    """AALpy's oracles expect each state to know a shortest word that reaches it."""
    machine.initial_state.prefix = ()
    reached = [machine.initial_state]
    for state in reached:
        for letter, target in state.transitions.items():
            if target.prefix is None:
                target.prefix = (*state.prefix, letter)
                reached.append(target)
    return machine


def as_function(system: Any, answers: str | None, to: str | None) -> tuple[Callable[[list[Any]], Any], str]:
    """A `SUL` as a function of a word, and what that gives outputs for."""
    if answers is None:
        states = getattr(getattr(system, "automaton", None), "states", None)
        is_mealy = hasattr(states[0], "output_fun") if states else to in (None, "dfa", "symmetric")
        answers = "inputs" if is_mealy else "prefixes"

    def outputs(word: list[Any]) -> list[Any]:
        return list(system.query(tuple(word)))

    @cache
    def start() -> Any:
        return outputs([])[-1]

    if answers == "word":
        return lambda word: outputs(word)[-1], answers
    if answers == "prefixes":
        return lambda word: [start(), *(outputs(word) if word else [])], answers
    return outputs, answers
