"""Each operation against Python's `re`."""

import random
import re
import warnings

import pytest
import succinct_automata as sa
from seeded import all_texts, automaton, pattern

TEXTS = all_texts("\nabzé", 4)


def matches(text):
    return {word for word in TEXTS if re.fullmatch(text, word)}


def accepted(result):
    return {word for word in TEXTS if word in result}


@pytest.mark.parametrize("seed", range(120))
def test_boolean_operations_and_inclusion(seed):
    chance = random.Random(seed)
    first, second = pattern(chance, 3), pattern(chance, 3)
    a, b, ours, theirs = sa.regex(first), sa.regex(second), matches(first), matches(second)
    assert accepted(a | b) == ours | theirs
    assert accepted(a & b) == ours & theirs
    assert accepted(a - b) == ours - theirs
    assert accepted(~a) == set(TEXTS) - ours
    assert accepted(~a | b) == set(TEXTS) - (ours - theirs)
    outside = a.word_outside(b)
    assert (a <= b) == (outside is None) == (b >= a)
    if outside is not None:
        assert re.fullmatch(first, outside) and not re.fullmatch(second, outside)
    assert all(outside is not None and len(outside) <= len(word) for word in ours - theirs)
    apart = a.distinguish(b)
    assert a.equivalent(b) == (apart is None)
    assert apart is None or bool(re.fullmatch(first, apart)) != bool(re.fullmatch(second, apart))


@pytest.mark.parametrize("seed", range(120))
def test_to_regex_means_the_same_to_re(seed):
    chance = random.Random(seed)
    given = pattern(chance, 3)
    assert matches(sa.regex(given).to_regex()) == matches(given)
    assert matches((~sa.regex(given)).to_regex()) == set(TEXTS) - matches(given)


@pytest.mark.parametrize("seed", range(100))
def test_any_characters_are_spelled_so_that_re_takes_them_without_a_warning(seed):
    chance = random.Random(seed)
    letters = chance.sample("[]^-\\&~|.$(){}*+?# \t\n\x00\x7f\xa0é世\U0001f600\u200b:", 4)
    given = automaton(seed, letters)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        compiled = re.compile(given.to_regex())
    assert all(bool(compiled.fullmatch(word)) == (word in given) for word in all_texts([*letters, "A"], 3))
    assert sa.regex(compiled).equivalent(given)


@pytest.mark.parametrize("seed", range(60))
def test_words_come_in_order(seed):
    given = pattern(random.Random(seed), 3, ("a", "b", "[ab]", ""))
    expected = [word for word in all_texts("ab", 6) if re.fullmatch(given, word)]
    assert list(sa.regex(given).words(limit=len(expected))) == expected


def test_words_are_lazy_and_are_lists_where_letters_are_long():
    assert next(sa.regex("[a-z]{1000}").words()) == "a" * 1000
    assert list(sa.words([("open", "close"), ()]).words()) == [[], ["open", "close"]]
    assert list(sa.words(["", " a "]).words()) == ["", " a "]


def test_a_complement_is_over_the_own_letters_unless_the_words_are_text():
    only_a = sa.nfa([(0, "a", 0)], 0, 0, alphabet="ab")
    assert "ab" in ~only_a and "z" not in ~only_a
    assert "z" in ~sa.regex("a*") and "z" in ~sa.words(["a"]).reduce().automaton
