"""Counts the queries of `sa.learn` beside those of AALpy's learners, and times the learners themselves.

    learning_bench.py [MEALY_MACHINE...]

The system gives an output for each prefix or input, and each call counts. The teacher gives a shortest
counterexample. A learner's own time is the whole, less that of the system and of the teacher.
"""

import itertools
import random
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import succinct_automata as sa

aalpy = import_module("aalpy")

#: L# takes minutes on larger machines.
LSHARP_STATES = 64


@dataclass
class Target:
    name: str
    automaton: sa.Automaton
    options: dict[str, Any] = field(default_factory=dict)


class Subject:
    """A target behind a system and a teacher, which count their calls and their time."""

    def __init__(self, target: sa.Automaton) -> None:
        self.target = target
        self.is_mealy = target.inputs is not None
        self.machine = target.to("aalpy")
        self.letters = sorted(self.machine.get_input_alphabet())
        self.calls = 0
        self.seconds = 0.0

    def outputs(self, word: Any) -> list[Any]:
        """For an acceptor, the empty prefix comes first."""
        start = time.perf_counter()
        self.calls += 1
        self.machine.reset_to_initial()
        outputs = [] if self.is_mealy else [self.machine.initial_state.is_accepting]
        outputs += map(self.machine.step, word)
        self.seconds += time.perf_counter() - start
        return outputs

    def counterexample(self, hypothesis: object) -> Any:
        start = time.perf_counter()
        word = self.target.distinguish(sa.convert(hypothesis))
        self.seconds += time.perf_counter() - start
        return word


def ours(subject: Subject, options: dict[str, Any]) -> object:
    answers = "inputs" if subject.is_mealy else "prefixes"
    learned = sa.learn(
        subject.outputs, subject.letters, answers=answers, teacher=subject.counterexample, **options
    )
    return learned.automaton


def theirs(subject: Subject, learner: str) -> object:
    def query(_: object, word: Any) -> list[Any]:
        return subject.outputs(word)[-len(word) :]

    def find_cex(_: object, hypothesis: object) -> tuple[Any, ...] | None:
        word = subject.counterexample(hypothesis)
        return None if word is None else tuple(word)

    def adaptive_query(system: object, *arguments: Any) -> Any:
        subject.calls += 1
        return aalpy.SULs.AutomatonSUL.adaptive_query(system, *arguments)

    methods = {"query": query, "adaptive_query": adaptive_query}
    system = type("System", (aalpy.SULs.AutomatonSUL,), methods)(subject.machine)
    teacher = type("Teacher", (aalpy.base.Oracle,), {"find_cex": find_cex})(subject.letters, system)
    kind = "mealy" if subject.is_mealy else "dfa"
    return getattr(import_module("aalpy.learning_algs"), f"run_{learner}")(
        subject.letters, system, teacher, kind, print_level=0
    )


def measure(
    target: sa.Automaton, learn: Callable[[Subject, Any], object], how: Any
) -> tuple[int, float, int]:
    """The queries, the learner's own seconds in the best of three runs, and the states."""
    seconds: list[float] = []
    while len(seconds) < 3 and sum(seconds) < 2:
        subject, start = Subject(target), time.perf_counter()
        model = learn(subject, how)
        seconds.append(time.perf_counter() - start - subject.seconds)
        result = sa.convert(model)
        if not result.equivalent(target):
            sys.exit(f"{how} learned another automaton")
    return subject.calls, min(seconds), result.states


def clients(count: int) -> sa.Automaton:
    """Clients that are each away, connected or subscribed. Only a subscriber hears its own message."""
    table = {
        "connect": [("ACK", 1), ("QUIET", 1), ("QUIET", 2)],
        "leave": [("QUIET", 0), ("CLOSED", 0), ("CLOSED", 0)],
        "subscribe": [("QUIET", 0), ("ACK", 2), ("ACK", 2)],
        "publish": [("QUIET", 0), ("ACK", 1), ("MESSAGE", 2)],
    }
    rows = {
        state: {
            f"c{n}_{verb}": (f"c{n}_{row[own][0]}", (*state[:n], row[own][1], *state[n + 1 :]))
            for n, own in enumerate(state)
            for verb, row in table.items()
        }
        for state in itertools.product(range(3), repeat=count)
    }
    return sa.mealy(rows, (0,) * count)


def targets(files: list[str]) -> Iterator[Target]:
    for pattern in [
        "[ab]*a[ab]{9}",
        "[ACGT]*GCC[ACGT]{5}GGC[ACGT]*",
        "[a-f]*(fade|bead)[a-f]{1,6}(cab|bed)[a-f]*",
    ]:
        yield Target(f"`{pattern}`, nfa".replace("|", "\\|"), sa.regex(pattern), {"to": "nfa"})
    yield Target("five clients, symmetric", clients(5), {"interchangeable": [f"c{n}" for n in range(5)]})
    yield Target("five clients, Mealy", clients(5))
    rng = random.Random(1)
    for states in (30, 300):
        rows = {
            p: {f"i{a}": (f"o{rng.randrange(3)}", rng.randrange(states)) for a in range(8)}
            for p in range(states)
        }
        yield Target(f"random Mealy, {states} states", sa.mealy(rows, 0))
    for name in files:
        yield Target(name, sa.read(name))


def main(files: list[str]) -> None:
    print("| Target | States | Queries | Own time | AALpy's learner | Own time of its fastest |")
    print("| --- | --- | --- | --- | --- | --- |")
    for target in targets(files):
        calls, seconds, states = measure(target.automaton, ours, target.options)
        is_small = target.automaton.reduce(to="dfa").automaton.states <= LSHARP_STATES
        learners = ["KV", "Lstar", *(["Lsharp"] if is_small else [])]
        peers = {learner: measure(target.automaton, theirs, learner) for learner in learners}
        best = min(peers, key=lambda learner: peers[learner][0])
        their_calls, their_seconds, their_states = peers[best]
        cells = [
            target.name,
            f"{states} / {their_states}",
            f"{calls} / {their_calls}",
            f"{1000 * seconds:.1f} ms / {1000 * their_seconds:.0f} ms",
            best,
            f"{1000 * min(peer[1] for peer in peers.values()):.0f} ms",
        ]
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1:])
