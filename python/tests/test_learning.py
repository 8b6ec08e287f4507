"""`sa.learn`, with functions and with AALpy's systems."""

import random
import signal
from fractions import Fraction

import pytest
import succinct_automata as sa
from aalpy.SULs import AutomatonSUL
from aalpy.utils import generate_random_deterministic_automata


def third_from_right(word):
    return word[-3:-2] == ["a"]


def lock(word):
    """Whoever takes the lock holds it until they free it. Letters and outputs are tuples."""
    holder, outputs = None, []
    for verb, client in word:
        if holder is None and verb == "take":
            holder = client
        elif holder == client and verb == "free":
            holder = None
        outputs.append(("held", holder))
    return outputs


CLIENTS = ["c0", "c1", "c2"]
VERBS = [(verb, client) for client in CLIENTS for verb in ("take", "free")]


def test_the_figures_count_the_calls():
    asked = []
    learned = sa.learn(lambda word: asked.append(tuple(word)) or third_from_right(word), "ab")
    assert learned.automaton == sa.regex("[ab]*a[ab]{2}") and learned.automaton.states == 4
    assert learned.queries + learned.tests == len(asked) == len(set(asked))
    assert learned.symbols == sum(map(len, asked))
    assert learned.stop is None and repr(learned).endswith("passed 2000 tests>")


@pytest.mark.parametrize("kind", ["dfa", "nfa", "universal", "afa", "boolean", "symmetric", "weighted"])
def test_a_teacher_leads_to_each_kind(kind):
    target = sa.regex("[ab]*a[ab]{2}")
    learned = sa.learn(third_from_right, "ab", to=kind, teacher=target.distinguish)
    assert learned.automaton.kind == kind and learned.automaton.equivalent(target) and learned.tests == 0


def test_numbers_are_exact():
    def binary_fraction(word):
        return sum(Fraction(bit, 2**place) for place, bit in enumerate(word))

    automaton = sa.learn(binary_fraction, [0, 1], tests=100).automaton
    assert (automaton.kind, automaton.states) == ("weighted", 2)
    assert automaton.run([1] * 80) == binary_fraction([1] * 80)


@pytest.mark.parametrize("kind", ["dfa", "moore", "mealy"])
def test_a_system_of_aalpy(kind):
    random.seed(1)
    machine = generate_random_deterministic_automata(kind, 12, 3, 3)
    target = sa.convert(machine)
    learned = sa.learn(AutomatonSUL(machine), machine.get_input_alphabet(), "dfa", teacher=target.distinguish)
    assert learned.automaton.equivalent(target)


@pytest.mark.parametrize("rename", [None, lambda output, names: (output[0], names.get(output[1]))])
def test_objects_come_back_also_from_the_cache(tmp_path, rename):
    options = {
        "answers": "inputs",
        "interchangeable": CLIENTS,
        "rename_output": rename,
        "cache": tmp_path / "c",
    }
    first = sa.learn(lock, VERBS, **options, tests=100)
    again = sa.learn(lambda word: 1 / 0, VERBS, **options, tests=100)
    assert (again.queries, again.automaton.states) == (0, 2)
    assert again.automaton.dumps() == first.automaton.dumps()
    word = [("take", "c2"), ("free", "c1"), ("free", "c2")]
    assert again.automaton.run(word) == lock(word)
    with pytest.raises(sa.UsageError, match="another alphabet"):
        sa.learn(lock, VERBS[:2], answers="inputs", cache=tmp_path / "c")


def test_a_broken_symmetry_gets_a_note():
    with pytest.warns(sa.Note, match="does not treat `a` and `b` alike"):
        learned = sa.learn(third_from_right, "ab", interchangeable=["a", "b"])
    assert learned.automaton == sa.regex("[ab]*a[ab]{2}")


@pytest.mark.parametrize("place", ["system", "teacher", "progress", "rename_output"])
def test_an_exception_passes_through(place):
    class MineError(Exception):
        pass

    def fail(*arguments):
        raise MineError

    with pytest.raises(MineError):
        sa.learn(
            **{
                "system": lock,
                "alphabet": VERBS,
                "answers": "inputs",
                "interchangeable": CLIENTS,
                place: fail,
            }
        )


def test_ctrl_c_and_limits_give_the_last_hypothesis():
    def system(word):
        if len(word) > 8:
            signal.raise_signal(signal.SIGINT)
        return third_from_right(word)

    # A test run in the background has the signal switched off.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.warns(sa.Note, match="only a hypothesis"):
        assert sa.learn(system, "ab").stop == "interrupt"
        assert sa.learn(third_from_right, "ab", max_queries=30).stop == "max-queries"
    signal.signal(signal.SIGINT, before)
    with pytest.raises(sa.LimitError, match="raise max_queries="):
        sa.learn(third_from_right, "ab", max_queries=0)


def test_bad_answers_name_the_query():
    with pytest.raises(sa.UsageError, match=r"on the query \[.*\]: expected a list"):
        sa.learn(third_from_right, "ab", answers="prefixes")
    with pytest.raises(sa.UsageError, match="neither true nor false"):
        sa.learn(lambda word: "yes", "ab", to="nfa")
    with pytest.raises(sa.ConflictError, match=r"it gave .* on .*, and .* on"):
        sa.learn(lambda word: [len(word) > 1] * (len(word) + 1), "ab", answers="prefixes")
    with pytest.raises(sa.UsageError, match="the hypothesis does what the system does"):
        sa.learn(third_from_right, "ab", teacher=lambda hypothesis: "b")
