"""Each conversion against the peer's own run of words."""

import importlib.util
import random
import re

import interegular
import pytest
import succinct_automata as sa
from aalpy.utils import generate_random_dfa, generate_random_mealy_machine, generate_random_moore_machine
from automata.fa.nfa import NFA
from pyformlang.finite_automaton import EpsilonNFA
from seeded import all_texts, all_words, automaton, pattern, triples

needs_libmata = pytest.mark.skipif(not importlib.util.find_spec("libmata"), reason="it builds slowly")


def run_aalpy(machine, word):
    machine.reset_to_initial()
    return [machine.step(letter) for letter in word]


def aalpy_accepts(dfa, word):
    run_aalpy(dfa, word)
    return dfa.current_state.is_accepting


ACCEPTS = {
    "automata-lib": lambda peer, word: peer.accepts_input(word),
    "aalpy": aalpy_accepts,
    "pyformlang": lambda peer, word: peer.accepts(word),
    "interegular": lambda peer, word: peer.accepts(word),
    "libmata": lambda peer, word: peer.is_in_lang([int(letter) for letter in word]),
}


@pytest.mark.parametrize("library", [*list(ACCEPTS)[:4], pytest.param("libmata", marks=needs_libmata)])
def test_there_and_back(library):
    for seed in range(80):
        given = automaton(seed, "01")
        peer = given.to(library)
        assert all(ACCEPTS[library](peer, word) == (word in given) for word in all_texts("01", 5)), seed
        assert sa.convert(peer).equivalent(given), seed


@pytest.mark.parametrize("seed", range(40))
def test_epsilon_moves_are_taken_from_each_peer(seed):
    moves = triples(random.Random(seed), ["a", "b", ""])
    rows = {state: {} for state in range(4)}
    theirs = EpsilonNFA(start_state={0}, final_states={3})
    for source, letter, target in moves:
        rows[source].setdefault(letter, set()).add(target)
        theirs.add_transition(source, letter or "epsilon", target)
    nfa = NFA(states=set(rows), input_symbols={"a", "b"}, transitions=rows, initial_state=0, final_states={3})
    for library, peer in [("automata-lib", nfa), ("pyformlang", theirs)]:
        ours = sa.convert(peer)
        assert all(ACCEPTS[library](peer, word) == (word in ours) for word in all_texts("ab", 5))


@needs_libmata
def test_libmata_s_epsilon_and_characters():
    library = importlib.import_module("libmata.nfa.nfa")
    peer = sa.regex("ab").to("libmata")
    assert peer.is_in_lang([ord("a"), ord("b")])
    peer.add_transition(0, library.epsilon(), 1)
    assert b"b" in sa.convert(peer) and b"ab" in sa.convert(peer) and b"a" not in sa.convert(peer)


@pytest.mark.parametrize("seed", range(60))
def test_anything_else_keeps_its_meaning(seed):
    given = pattern(random.Random(seed), 3, ("a", "b", "[^a]", ".", "é"))
    ours = sa.convert(interegular.parse_pattern(given).to_fsm())
    assert ours.equivalent(sa.regex(given))
    back, other = sa.regex(given).to("interegular"), (~ours).to("interegular")
    for word in all_texts("a\né世", 3):
        expected = bool(re.fullmatch(given, word))
        assert (word in ours, back.accepts(word), not other.accepts(word)) == (expected,) * 3


@pytest.mark.parametrize("seed", range(20))
def test_aalpy_s_machines_keep_their_own_letters_and_outputs(seed):
    random.seed(seed)
    inputs = [0, ("x", 1)]
    outputs = ["ok", 7, ("a", "b/c")]
    dfa = generate_random_dfa(5, inputs, 2)
    moore = generate_random_moore_machine(5, inputs, outputs)
    mealy = generate_random_mealy_machine(5, inputs, outputs)
    for peer in (dfa, moore, mealy):
        ours = sa.convert(peer)
        back = ours.reduce("symmetric").automaton.to("aalpy")
        assert type(back) is type(peer) and back.is_input_complete()
        for word in all_words(inputs, 4)[1:]:
            expected = run_aalpy(peer, word)
            assert run_aalpy(back, word) == expected
            assert ours.run(word) == (expected if peer is mealy else expected[-1])


def test_what_a_peer_cannot_hold_is_refused():
    with pytest.raises(sa.UsageError, match="lists every letter"):
        sa.regex("[^a]").to("automata-lib")
    with pytest.raises(sa.UsageError, match="empty word"):
        sa.words([["epsilon"]]).to("pyformlang")
    with pytest.raises(sa.UsageError, match="characters"):
        sa.words([["open"]]).to("interegular")
    with pytest.raises(sa.UsageError, match="no known library"):
        sa.regex("a").to("fado")
    with pytest.raises(TypeError, match="no finite automaton"):
        sa.convert("a*")
    assert (sa.regex("[^a]") & sa.regex("[ -~]*")).to("automata-lib").accepts_input("b")
