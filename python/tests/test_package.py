"""The package as its users meet it."""

import _thread
import io
import json
import multiprocessing
import pickle
import re
import subprocess
import sys
import sysconfig
import threading
from datetime import timedelta
from fractions import Fraction

import pytest
import succinct_automata as sa

#: Its search never meets its bound, so it ends only by a limit.
ENDLESS = "a{0,599}|a{601,}"


@pytest.mark.parametrize("kind", ["dfa", "nfa", "universal", "afa", "boolean", "symmetric", "weighted"])
def test_every_kind_is_proven_checked_pickled_and_drawn(examples, kind):
    given = sa.read(examples / "four-words.json")
    result = pickle.loads(pickle.dumps(given.reduce(to=kind)))
    assert (result.automaton.kind, result.is_smallest, result.stop) == (kind, True, None)
    assert result.check() and result.automaton.equivalent(given)
    assert result.report["states"] == result.lower_bound
    assert result.automaton._repr_svg_().startswith("<svg") and "smallest possible" in result._repr_html_()


def test_a_false_report_fails_with_the_reason():
    result = sa.regex("ab").reduce()
    with pytest.warns(sa.Note, match="claims"):
        assert not sa.check(result.input, result.automaton, {**result.report, "lower_bound": 9})


def test_the_command_s_options_are_keywords(examples, tmp_path):
    weights = sa.read(examples / "weights.json")
    assert weights.reduce(field=2).scope == "over GF(2)"
    assert "q3 = q1 + 2·q2" in weights.reduce(explain=True).explanation
    found = sa.read(examples / "lockers.dot").reduce("symmetric", threads=1, memory_limit="100M")
    assert (found.automaton.states, found.group_order, len(found.generators)) == (4, 6, 2)
    found.write_symmetry(tmp_path / "group.json")
    assert found.input.reduce(symmetry=tmp_path / "group.json").automaton.states == 4
    swap = {"letters": {"a": "b", "b": "a"}, "outputs": {"a": "b", "b": "a"}}
    assert sa.read(examples / "first-repeat.json").reduce(symmetry=[swap]).automaton.states == 3
    with pytest.warns(sa.Note, match="dead state"):
        assert sa.regex("ab").reduce(complete=True).automaton.size == 8
    assert sa.regex("[ab]*a[ab]{9}").reduce("boolean", objective="size").automaton.states > 4
    assert sa.regex("a|a").reduce(method="simulation", output_format="ba").automaton.states == 2


def test_weights_are_fractions_of_any_length():
    halves = sa.loads("0 0 a a 1/2\n0 3\n", rational_weights=True)
    assert halves.run("aa") == Fraction(3, 4) and isinstance(halves.run(""), Fraction)
    assert halves.run("a" * 15000) == Fraction(3, 2**15000)
    assert sa.moore({0: {"a": 1}}, 0, {0: Fraction(1, 3), 1: 0.1}).run("a") == Fraction(1, 10)


def test_mealy_machines_take_inputs():
    machine = sa.mealy(
        {"off": {"push": ("on", "lit")}, "lit": {"push": ("off", "off"), "wait": (0, "lit")}}, "off"
    )
    assert machine.run(["push", "wait", "push", "wait"]) == ["on", 0, "off", None]
    assert machine.run([]) == [] and machine.run(["push/on"]) is True and ["push/off"] not in machine
    assert machine.distinguish(sa.mealy({0: {"push": ("on", 0)}}, 0)) in (["push", "push"], ["push", "wait"])


def test_paths_text_bytes_and_open_files(tmp_path):
    given = sa.regex("é0+")
    for name in ["a.json", "a.mata", "a.att", "a.dot", "a.jff", "a.timbuk", "a.regex", "no-extension"]:
        given.write(tmp_path / name)
        assert all(sa.read(path).equivalent(given) for path in [tmp_path / name, str(tmp_path / name)]), name
    text = given.dumps("mata")
    sources = [text, text.encode(), text.encode("utf-16"), bytearray(text.encode())]
    assert all(sa.loads(source).equivalent(given) for source in sources)
    for stream in (io.StringIO(), io.BytesIO()):
        given.write(stream, "mata")
        stream.seek(0)
        assert sa.read(stream).equivalent(given)
    with pytest.raises(FileNotFoundError):
        sa.read(tmp_path / "missing.mata")
    with pytest.raises(sa.UsageError, match="loads"):
        sa.read(text)
    assert "ABC" in sa.regex(re.compile("abc", re.IGNORECASE)) and "B" in sa.patterns(["a", "/b/i"])


def test_errors_have_the_line_and_the_cause_in_terms_of_keywords(tmp_path):
    (tmp_path / "zero.att").write_text("0 1 1 1\n1 2 0 0\n2\n")
    with pytest.raises(sa.ReadError) as caught:
        sa.read(tmp_path / "zero.att")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.cause, error.excerpt) == (2, "ambiguous", "1 2 0 0")
    assert str(error).endswith('use epsilon="0", epsilon="none" or symbols=') and "zero.att: line 2" in str(
        error
    )
    with pytest.warns(sa.Note, match="last two columns"):
        assert "1" in sa.read(tmp_path / "zero.att", epsilon=0)
    with pytest.raises(sa.UsageError, match='use to="nfa", or another method='):
        sa.regex("a").reduce("dfa", method="simulation")
    with pytest.raises(sa.LimitError, match="raise memory_limit="):
        sa.regex("[ab]*a[ab]{40}").reduce("dfa", memory_limit=10**6)
    with pytest.raises(sa.UnknownLetterError):
        sa.nfa([(0, "a", 0)], 0, 0).run("b")


@pytest.mark.parametrize(
    "keywords",
    [
        {"to": "pda"},
        {"field": 6},
        {"effort": -1},
        {"time_limit": float("nan")},
        {"threads": 0},
        {"objective": 1},
    ],
)
def test_a_bad_value_is_a_value_error(keywords):
    with pytest.raises(ValueError):
        sa.regex("a").reduce(**keywords)


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="time_limt"):
        sa.regex("a").reduce(time_limt=1)
    with pytest.raises(TypeError, match="dotkind"):
        sa.loads("0", dotkind="moore")


def test_notes_are_warnings_at_the_caller_s_line():
    drawn = 'digraph { __start0 -> p; p [shape=doublecircle]; p -> p [label="a,b"] }'
    with pytest.warns(sa.Note, match="`a,b` is read as one letter; comma_is_choice=True makes") as caught:
        sa.loads(drawn)
    assert caught[0].filename == __file__
    with pytest.warns(sa.Note, match="an NFA for the language"):
        assert sa.loads(sa.regex("a*a").reduce("universal").automaton.dumps("mata")).kind == "nfa"


def test_a_time_limit_leaves_the_best_result_so_far():
    for limit in (0, timedelta(0), "0ms"):
        assert sa.regex(ENDLESS).reduce(time_limit=limit).stop == "time-limit"


def test_other_threads_run_and_ctrl_c_ends_the_work():
    """The signal comes from a thread that can only run if the search has let go of the GIL."""
    started = threading.Event()
    helper = threading.Thread(target=lambda: started.wait() and _thread.interrupt_main())
    helper.start()
    with pytest.raises(KeyboardInterrupt):
        sa.regex(ENDLESS).reduce(effort=10**6, progress=lambda stage, steps: started.set())
    helper.join()
    assert sa.regex("a|aa").reduce().is_smallest


def test_progress_is_reported_and_can_end_the_work():
    heard = []

    def listen(stage, steps):
        heard.append((stage, steps, sa.regex("ab").reduce().automaton.states))
        if len(heard) == 2:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        sa.regex(ENDLESS).reduce(effort=10**6, progress=listen)
    assert heard[0][0] and heard[0][1] < heard[1][1] and heard[1][2] == 3


def states_of(automaton):
    return automaton.reduce().automaton.states


@pytest.mark.skipif(sys.platform != "linux", reason="only there is a fork the usual way")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_does_not_wait_for_its_parent_s_threads():
    given = sa.regex("[ab]*a[ab]{5}")
    assert states_of(given) == 7
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(states_of, (given,)).get(60) == 7


def test_a_pickle_keeps_what_a_file_does_not():
    assert "z" in ~pickle.loads(pickle.dumps(sa.regex("a")))
    assert pickle.loads(pickle.dumps(sa.nfa([(0, 1, 0)], 0, 0))).to("automata-lib").input_symbols == {1}


def test_notebooks_get_a_table_and_a_summary(examples):
    table = sa.read(examples / "four-words.json").compare()
    assert table["afa"].automaton.states == 3 and "symmetric" not in table
    assert table._repr_html_().count("<tr>") == 1 + len(table) == len(repr(table).splitlines())
    large = sa.regex("a{1000}")
    assert large._repr_svg_() is None and repr(large) == "<Automaton: nfa 1001 states, size 1000>"


def test_the_command_comes_with_the_package():
    command = [f"{sysconfig.get_path('scripts')}/succinct", "reduce", "--regex"]
    assert (
        len(json.loads(subprocess.run([*command, "a*"], capture_output=True, check=True).stdout)["states"])
        == 1
    )
    assert subprocess.run([*command, "("], capture_output=True).returncode == 2


@pytest.mark.parametrize("one", [1, True, 1.0, Fraction(1)])
@pytest.mark.parametrize("last", [2, -1, 10**12, 10**30, "end"])
def test_states_that_python_holds_equal_are_one_state(one, last):
    given = sa.nfa([(0, "a", 1), (one, "b", last), (last, "c", 1)], 0, last)
    assert given.states == 3 and given.equivalent(sa.regex("ab(cb)*"))
