"""Times `a <= b` beside Mata's antichains, with both NFAs already read.

    inclusion_bench.py [FOLDER]

FOLDER has pairs of files NAME-lhs.mata and NAME-rhs.mata. Seeded random pairs are always timed.
"""

import random
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

import succinct_automata as sa

#: The least ratio is taken over the pairs on which Mata needs more seconds than this.
NOTICEABLE = 0.01


def timed(decide: Callable[[], bool]) -> tuple[bool, float]:
    """The verdict, and the median time of up to five runs."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 2:
        start = time.perf_counter()
        verdict = decide()
        times.append(time.perf_counter() - start)
    return verdict, sorted(times)[len(times) // 2]


def compare(left: Path) -> tuple[float, float]:
    """Our seconds and Mata's."""
    paths = [str(left), str(left.with_name(left.name.replace("-lhs", "-rhs")))]
    alphabet = import_module("libmata.alphabets").OnTheFlyAlphabet()
    theirs = import_module("libmata.parser").from_mata(paths, alphabet)
    is_included = import_module("libmata.nfa.nfa").is_included
    first, second = map(sa.read, paths)
    verdict, seconds = timed(lambda: first <= second)
    their_verdict, their_seconds = timed(lambda: is_included(*theirs, alphabet))
    if verdict != their_verdict:
        sys.exit(f"Mata and we differ on {left.name}")
    return seconds, their_seconds


def random_pairs(folder: Path) -> Iterator[Path]:
    """Tabakov and Vardi's model, at the densities where inclusion is hardest."""
    for seed in range(20):
        rng = random.Random(seed)
        for side, states in (("lhs", 50), ("rhs", 120)):
            count = int(states * (1.9 + seed % 4 / 10))
            moves = [(rng.randrange(states), a, rng.randrange(states)) for a in "ab" for _ in range(count)]
            accepting = [0, *(state for state in range(states) if rng.random() < 0.5)]
            initial = [0] if side == "lhs" else list(range(8))
            sa.nfa(moves, initial, accepting).write(folder / f"{seed}-{side}.mata")
        yield folder / f"{seed}-lhs.mata"


def line(name: str, pairs: Iterator[Path]) -> str:
    times = [compare(left) for left in pairs]
    ours, theirs = map(sum, zip(*times, strict=True))
    least = min((peer / own for own, peer in times if peer > NOTICEABLE), default=None)
    worst = "" if least is None else f" (least {least:.1f}x)"
    return f"| {name} | {len(times)} | {theirs / ours:.1f}x{worst} | {1000 * ours:.1f} ms / {1000 * theirs:.0f} ms |"


def main(folders: list[str]) -> None:
    try:
        import_module("libmata")
    except ImportError:
        print("inclusion: skipped; pip install libmata==1.23.8")
        return
    warnings.simplefilter("ignore")
    print("| Inclusion | Pairs | Speed | Time, ours / Mata |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        print(line("random NFAs", random_pairs(Path(folder))))
    for folder in folders:
        print(line("the folder's NFAs", iter(sorted(Path(folder).glob("*-lhs.mata")))))


if __name__ == "__main__":
    main(sys.argv[1:])
