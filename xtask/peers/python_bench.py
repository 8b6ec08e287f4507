"""Times the Python package beside its peers, in one process, from the peer's object to the result.

It prints tables in Markdown, for `cargo xtask bench`. Each result is held against the peer's.
"""

import multiprocessing
import random
import resource
import signal
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import Any

sa: Any = import_module("succinct_automata")

PATTERNS = {
    "date": r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])",
    "time": r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]{1,6})?)?(Z|[+\-][0-9]{2}:[0-9]{2})",
    "e-mail": r"[a-z0-9._+\-]{1,64}@[a-z0-9\-]{1,63}(\.[a-z]{2,6}){1,3}",
    "IPv4": r"((25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])",
    "UUID": r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}",
    "number": r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+\-]?[0-9]+)?",
    "JSON fields": r'\{"name": ?"[a-zA-Z ]{1,40}", ?"age": ?[1-9][0-9]{0,2}, ?"admin": ?(true|false)\}',
}
PEERS = ["automata-lib", "interegular", "pyformlang"]
#: The most DFA states that a peer is given. The time of the last two is quadratic.
LARGEST = {"automata-lib": 200_000, "interegular": 12_000, "pyformlang": 12_000}
#: A peer is cut off after this, and the case stays out of the ratios.
SECONDS = 20
#: A peer's expression can grow exponentially, so the process that writes it gets no more than this.
BYTES = 4 << 30


@dataclass
class Job:
    group: str
    peer: str
    theirs: Callable[[], object]
    ours: Callable[[], object]


def timed(work: Callable[[], object]) -> tuple[float, object]:
    """The median of the runs that fit into a third of a second, and the result."""
    times: list[float] = []
    while sum(times) < 0.3 and len(times) < 2000:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return sorted(times)[len(times) // 2], result


def timed_or_none(work: Callable[[], object]) -> tuple[float, object] | None:
    def cut_off(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, cut_off)
    signal.alarm(SECONDS)
    try:
        return timed(work)
    except TimeoutError:
        return None
    finally:
        signal.alarm(0)


def random_dfa(states: int) -> Any:
    """Every state is reached, and none is dead."""
    chance = random.Random(states)
    ring = [(q, "a", (q + 1) % states) for q in range(states)]
    jumps = [(q, "b", chance.randrange(states)) for q in range(states)]
    return sa.nfa(ring + jumps, 0, [q for q in range(states) if q == 0 or chance.random() < 0.5])


def minimizing(group: str, automaton: Any) -> Iterator[Job]:
    dfa = automaton.reduce("dfa").automaton
    for name in PEERS:
        if max(dfa.states, automaton.states) <= LARGEST[name]:
            yield minimizing_by(group, name, automaton.to(name))


def minimizing_by(group: str, name: str, peer: Any) -> Job:
    def theirs() -> object:
        if name == "automata-lib":
            make = import_module("automata.fa.dfa").DFA
            return peer.minify() if isinstance(peer, make) else make.from_nfa(peer, minify=True)
        return peer.reduce() if name == "interegular" else peer.minimize()

    return Job(f"minimal DFA, {group}", name, theirs, lambda: sa.convert(peer).reduce("dfa").automaton)


def including(group: str, small: Any, large: Any) -> Iterator[Job]:
    """The inclusion holds, so neither side can stop early."""
    for name in PEERS:
        if max(minimal(small).states, minimal(large).states) <= LARGEST[name]:
            yield including_by(group, name, small.to(name), large.to(name))


def including_by(group: str, name: str, small: Any, large: Any) -> Job:
    def theirs() -> object:
        if name == "pyformlang":
            return small.get_difference(large.to_deterministic()).is_empty()
        if name == "interegular":
            return small.issubset(large)
        make = import_module("automata.fa.dfa").DFA
        left, right = (a if isinstance(a, make) else make.from_nfa(a, minify=False) for a in (small, large))
        return left.issubset(right)

    return Job(f"inclusion, {group}", name, theirs, lambda: sa.convert(small) <= sa.convert(large))


def minimal(automaton: Any) -> Any:
    return automaton.reduce("dfa").automaton


def of_even_length(automaton: Any) -> Any:
    """A part of the language, over the same letters."""
    steps = [(parity, letter, 1 - parity) for letter in automaton.alphabet for parity in (0, 1)]
    return minimal(automaton & sa.nfa(steps, 0, 0))


def jobs() -> Iterator[Job]:
    for length in (9, 12, 16):
        nfa = sa.regex(f"[ab]*a[ab]{{{length}}}")
        yield from minimizing("n-th from the right", nfa)
        yield from including("n-th from the right", sa.regex(f"[ab]*ab[ab]{{{length - 1}}}"), nfa)
    for states in (1_000, 10_000, 100_000):
        dfa = random_dfa(states)
        yield from minimizing("random DFAs", dfa)
        yield from including("random DFAs", minimal(dfa - sa.regex("(ab)*")), dfa)
    for pattern in PATTERNS.values():
        automaton = sa.regex(pattern)
        yield from minimizing("patterns", automaton)
        yield from including("patterns", of_even_length(automaton), minimal(automaton))
    ten = random_dfa(10)
    yield from minimizing("10 states", ten)
    yield from including("10 states", ten, ten)


def speeds() -> None:
    totals: dict[tuple[str, str], list[float]] = {}
    for job in jobs():
        outcome = timed_or_none(job.theirs)
        if outcome is None:
            print(f"{job.peer} took over {SECONDS} s on a case of: {job.group}", flush=True)
            continue
        (theirs, expected), (ours, found) = outcome, timed(job.ours)
        agrees = found == expected if isinstance(found, bool) else sa.convert(expected).equivalent(found)
        assert agrees, f"{job.peer} differs on {job.group}"
        for group in [job.group] if job.group.endswith("10 states") else [job.group, "all but 10 states"]:
            total = totals.setdefault((group, job.peer), [0, 0, 0])
            total[:] = total[0] + 1, total[1] + ours, total[2] + theirs
    print("\n| Work | Peer | Cases | Speed | Time, ours / peer |\n| --- | --- | --- | --- | --- |")
    for (group, peer), (count, ours, theirs) in sorted(totals.items()):
        times = f"{1000 * ours:.3f} ms / {1000 * theirs:.3f} ms"
        print(f"| {group} | {peer} | {count} | {theirs / ours:.1f}× | {times} |")


def their_regex(peer: str, pattern: str) -> int:
    dfa = minimal(sa.regex(pattern))
    if peer == "automata-lib":
        gnfa = import_module("automata.fa.gnfa").GNFA
        # Its expressions have no escapes, so each letter stands in for one that means nothing there.
        plain = dfa.to(peer).to_partial()
        names = {letter: chr(0x100 + place) for place, letter in enumerate(sorted(plain.input_symbols))}
        rows = {p: {names[a]: q for a, q in row.items()} for p, row in plain.transitions.items()}
        parts = {
            "states": plain.states,
            "initial_state": plain.initial_state,
            "final_states": plain.final_states,
        }
        renamed = type(plain)(
            input_symbols=set(names.values()), transitions=rows, allow_partial=True, **parts
        )
        return len(gnfa.from_dfa(renamed).to_regex())
    greenery = import_module("greenery.rxelems")
    return len(str(greenery.from_fsm(import_module("greenery").parse(pattern).to_fsm().reduce())))


def within_limits(peer: str, pattern: str) -> str:
    with multiprocessing.Pool(1, resource.setrlimit, (resource.RLIMIT_AS, (BYTES, BYTES))) as pool:
        try:
            return str(pool.apply_async(their_regex, (peer, pattern)).get(SECONDS))
        except multiprocessing.TimeoutError:
            return f"over {SECONDS} s"
        except MemoryError:
            return f"over {BYTES >> 30} GB"
        except RecursionError:
            return "too deep"


def lengths() -> None:
    print("\n| Characters of the expression | As written | Ours | automata-lib | greenery |")
    print("| --- | --- | --- | --- | --- |")
    for name, pattern in PATTERNS.items():
        ours = minimal(sa.regex(pattern)).to_regex()
        assert sa.regex(ours).equivalent(sa.regex(pattern))
        theirs = " | ".join(within_limits(peer, pattern) for peer in ("automata-lib", "greenery"))
        print(f"| {name} | {len(pattern)} | {len(ours)} | {theirs} |")


if __name__ == "__main__":
    speeds()
    lengths()
