"""Seeded patterns and automata, and the words to try them on."""

import itertools
import random

import succinct_automata as sa


def all_words(letters, length):
    return [word for size in range(length + 1) for word in itertools.product(letters, repeat=size)]


def all_texts(letters, length):
    return ["".join(word) for word in all_words(letters, length)]


def pattern(chance, depth, leaves=("a", "b", "[ab]", "[^a]", ".", "é", "")):
    if depth == 0:
        return chance.choice(leaves)
    left, right = (pattern(chance, depth - 1, leaves) for _ in range(2))
    least = chance.randrange(3)
    count = chance.choice(["*", "+", "?", f"{{{least},{least + 1}}}"])
    return chance.choice([f"({left}|{right})", left + right, left + right, f"({left}){count}"])


def triples(chance, letters, states=4):
    return [(chance.randrange(states), chance.choice(letters), chance.randrange(states)) for _ in range(8)]


def automaton(seed, letters="ab"):
    """Of any kind that accepts and rejects, with none, one or several initial states."""
    chance = random.Random(seed)
    given = sa.nfa(triples(chance, letters), chance.sample(range(4), chance.randrange(3)), [0, 3], letters)
    kind = chance.choice([None, None, "dfa", "nfa", "universal", "afa", "boolean", "weighted"])
    return (
        given if kind is None or next(given.words(), None) is None else given.reduce(kind, effort=0).automaton
    )
