"""Runs the Python peers for `cargo xtask bench`.

    peers.py version PACKAGE
    peers.py mata simulation|forward|backward|load INPUT [OUTPUT]
    peers.py flint TABLE [modular]

Each timed command prints one line: the seconds that the peer took, and the size of its result.
"""

import importlib
import importlib.metadata
import sys
import time
from pathlib import Path


def mata(method: str, source: str, target: str | None = None) -> None:
    """Times reading, trimming and reducing. The result is written afterwards, to be checked."""
    parser = importlib.import_module("libmata.parser")
    nfa = importlib.import_module("libmata.nfa.nfa")
    alphabet = importlib.import_module("libmata.alphabets").OnTheFlyAlphabet()
    start = time.perf_counter()
    automaton = parser.from_mata(source, alphabet)
    if method != "load":
        automaton.trim()
    if method == "simulation":
        automaton = nfa.reduce(automaton)
    elif method != "load":
        params = {"algorithm": "residual", "type": "with", "direction": method}
        automaton = nfa.reduce(automaton, params=params)
    print(time.perf_counter() - start, automaton.num_of_states(), flush=True)
    if target is not None:
        names = {number: name for name, number in alphabet.get_symbol_map().items()}
        lines = [
            "@NFA-explicit",
            " ".join(["%Initial", *(f"q{q}" for q in automaton.initial_states)]),
            " ".join(["%Final", *(f"q{q}" for q in automaton.final_states)]),
            *(f"q{t.source} {names[t.symbol]} q{t.target}" for t in automaton.iterate()),
        ]
        Path(target).write_text("\n".join(lines) + "\n", encoding="utf-8")


def flint(table: str, modular: str | None = None) -> None:
    """Times only the elimination of a ready-made table of digits."""
    rows = [[int(cell) for cell in line] for line in Path(table).read_text(encoding="utf-8").split()]
    library = importlib.import_module("flint")
    matrix = library.nmod_mat(rows, 2**61 - 1) if modular else library.fmpz_mat(rows)
    start = time.perf_counter()
    rank = matrix.rank() if modular else matrix.rref()[2]
    print(time.perf_counter() - start, rank)


def main(command: str, *arguments: str) -> None:
    if command == "version":
        print(importlib.metadata.version(*arguments))
    elif command == "mata":
        mata(*arguments)
    elif command == "flint":
        flint(*arguments)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
