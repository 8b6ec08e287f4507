"""Automata as Python's values, and Python's values within automata."""

import os
import pickle
import random
import signal
import threading
from fractions import Fraction
from types import MappingProxyType

import interegular
import numpy
import pytest
import succinct_automata as sa
from seeded import all_texts, automaton


@pytest.mark.filterwarnings("ignore:the result accepts nothing")
@pytest.mark.parametrize("seed", range(100))
def test_equality_truth_and_hashes_go_by_the_language(seed):
    a, b = automaton(seed), automaton(seed + 1)
    assert (a == b) == (a <= b and b <= a) != (a != b)
    assert bool(a) == (next(a.words(), None) is not None) != a.is_empty()
    same = [a, a.reduce("dfa").automaton, a | a, a.reverse().reverse(), pickle.loads(pickle.dumps(a))]
    assert len(set(same)) == 1 and a not in [None, "a"]


def test_equal_automata_of_any_origin_share_a_hash():
    assert (
        len({sa.regex("[^a]"), sa.convert(interegular.parse_pattern("[^a]").to_fsm()), sa.regex("b|[^a]")})
        == 1
    )
    assert len({hash(sa.words([word])) for word in all_texts("abc", 4)}) == 121
    assert not sa.regex("[0-9]+") & sa.regex("[a-z]+")
    three = sa.moore({0: {"a": 0}}, 0, {0: 3})
    one = three.reduce("weighted", field=2).automaton
    assert three.equivalent(one) and three != one and one == sa.regex("a*") and three and one
    bits = sa.loads("@NFA-bits\n%Initial p\n%Final q\np a1 q\n")
    assert bits and bits != sa.regex("a") and len({bits, bits | bits}) == 1


def test_operators_and_counts():
    a, b = sa.regex("ab?"), sa.regex("a|c")
    assert list((a + b).words()) == ["aa", "ac", "aba", "abc"] and list((a ^ b).words()) == ["c", "ab"]
    assert a.star() == sa.regex("(ab?)*") and a.reverse() == sa.regex("b?a")
    assert (a.count(), a.star().count(), a.star().count(10), a.is_finite()) == (2, None, 89, True)
    assert sa.regex("[0-9]*").count(5000) == 10**5000
    draw = [list(a.star().random_words(9, 5, seed=seed)) for seed in (1, 1, 2)]
    assert draw[0] == draw[1] != draw[2] and all(len(word) == 9 and word in a.star() for word in draw[0])
    assert list(a.random_words(3)) == []


def test_letters_and_outputs_keep_their_own_objects():
    mealy = sa.mealy({"p": {"0": (1, "p"), "1": (0, "p")}}, "p")
    theirs = pickle.loads(pickle.dumps(mealy)).to("aalpy")
    assert theirs.execute_sequence(theirs.initial_state, ["0", "1"]) == [1, 0]
    assert sa.moore({0: {1: 0}}, 0, {0: "1"}).run([1]) == "1"
    tenth = sa.moore({0: {"a": 0}}, 0, {0: 0.1})
    for own in (tenth, tenth.reduce().automaton):
        assert own.to("aalpy").initial_state.output == own.outputs["0"] == 0.1
    assert "" not in sa.moore({0: {"a": 1}}, 0, dict(enumerate(numpy.array([False, True]))))
    low = sa.words([b"\x01\x02"])
    assert b"\x01\x02" in low and b"12" not in low and b"\x01\x02" in sa.loads(low.dumps())
    assert "a" in sa.moore(MappingProxyType({0: MappingProxyType({"a": 0})}), 0, {0: True})


def test_interegular_s_symbols_are_characters():
    fsm = interegular.parse_pattern("(?i)[À-ÿ]*").to_fsm()
    assert "[]" not in sa.convert(fsm) and "ß" in sa.convert(fsm)
    p, q = (interegular.parse_pattern(text).to_fsm() for text in ["[^a]", "b"])
    word = sa.convert(p).distinguish(sa.convert(q))
    assert p.accepts(word) != q.accepts(word)


def holds(formula, values):
    if not isinstance(formula, tuple):
        return values.get(formula, formula)
    inputs = [holds(part, values) for part in formula[1:]]
    return {"and": all(inputs), "or": any(inputs), "not": not inputs[0]}[formula[0]]


def run_by_parts(a, word):
    values = a.outputs
    for letter in reversed(word):
        moves = [(p, target) for p, own, target in a.transitions if own == letter]
        if a.kind == "weighted":
            values = dict.fromkeys(values, 0) | {
                p: sum(w * values[q] for q, w in to.items()) for p, to in moves
            }
        else:
            values = dict.fromkeys(values, False) | {p: holds(to, values) for p, to in moves}
    return (
        sum(w * values[q] for q, w in a.initial.items()) if a.kind == "weighted" else holds(a.initial, values)
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_parts_of_a_result_give_its_language(seed):
    a = automaton(seed)
    if a.kind in ("dfa", "nfa"):
        assert sa.nfa(a.transitions, a.initial, a.accepting) == a
    elif a.kind == "universal":
        assert ~sa.nfa(a.transitions, a.initial, set(a.names) - set(a.accepting), a.alphabet) == a
    else:
        assert all(run_by_parts(a, word) == a.run(word) for word in all_texts("ab", 4))


def test_the_parts_of_machines():
    assert sa.mealy({"p": {1: ("x", "p")}}, "p").transitions == [("p", (1, "x"), "p")]
    assert sa.moore({"p": {"a": "q"}}, "p", {"p": 0, "q": Fraction(1, 3)}).outputs == {
        "p": 0,
        "q": Fraction(1, 3),
    }
    swapped = sa.regex("aa|bb").reduce("symmetric").automaton
    assert {"a": "b", "b": "a"} in [letters for _, _, (_, letters, _) in swapped.transitions]


def test_ctrl_c_ends_a_run_that_would_take_hours():
    chance = random.Random(1)
    a = sa.nfa([(q, "a", chance.randrange(20000)) for q in range(20000) for _ in range(3)], 0, [1])
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        a.run("a" * 2_000_000)
