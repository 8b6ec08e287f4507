"""Patterns against `re`, in both directions."""

import io
import random
import re
import sys
import warnings

import pytest
import succinct_automata as sa
from seeded import all_texts

TEXTS = all_texts("aB \né", 4)
ALL = "".join(map(chr, [*range(0xD800), *range(0xE000, 0x110000)]))
LEAVES = ["a", "b", "B", "É", ".", r"\w", r"\W", r"\s", "[^a]", "[ a]", " ", r"\n", r"\141", r"[^\WB]"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z"]


def fixed(chance, width):
    """An expression of one width, as `re` needs behind."""
    parts = [chance.choice(LEAVES[:10]) for _ in range(width)]
    if chance.random() < 0.3:
        parts.insert(chance.randint(0, width), chance.choice([*ANCHORS, f"(?={expression(chance, 1)})"]))
    return "".join(parts)


def expression(chance, depth):
    if depth == 0:
        return chance.choice(ANCHORS if chance.random() < 0.15 else LEAVES)
    left, right = expression(chance, depth - 1), expression(chance, depth - 1)
    count = chance.choice(["*", "+", "?", "*?", "{2}", "{,2}", "{1,}"])
    behind = fixed(chance, chance.randint(1, 2))
    forms = [
        left + right,
        left + right,
        f"(?:{left}|{right})",
        f"(?:{left}){count}",
        f"(?:{left}{right}){count}",
    ]
    forms += [f"(?={left}){right}", f"(?!{left}){right}", f"{left}(?<={behind})", f"(?<!{behind}){left}"]
    # Earlier releases have faults in their possessive repetitions.
    if sys.version_info >= (3, 11, 5) and chance.random() < 0.3:
        forms += [f"(?>{left}){right}", f"(?:{left}|{right}){count.rstrip('?') or '?'}+"]
    return chance.choice(forms)


@pytest.mark.parametrize("seed", range(300))
def test_a_compiled_pattern_means_what_it_means_to_re(seed):
    chance = random.Random(seed)
    flags = sum(flag for flag in (re.I, re.M, re.S, re.X, re.A) if chance.random() < 0.3)
    compiled = re.compile(expression(chance, 3), flags)
    match, method = chance.choice([("whole", "fullmatch"), ("start", "match"), ("anywhere", "search")])
    try:
        automaton = sa.regex(compiled, match=match)
    except sa.ReadError as error:
        assert "atomic" in error.message
        return
    expected = [text for text in TEXTS if getattr(compiled, method)(text)]
    assert [text for text in TEXTS if text in automaton] == expected, compiled
    if seed % 4 == 0:
        written = re.compile(automaton.to_regex("python"))
        assert [text for text in TEXTS if written.fullmatch(text)] == expected, written


@pytest.mark.parametrize(
    "text", [r"\w", r"\d", r"\s", r"(?a)\w", r"(?a)\s", r"(?i)[a-zÀ-ɏͰ-ϿЀ-ӿᲀ-ᲈḀ-῿Ⰰ-ⳳꙀ-ꟿﬅ]", "(?ia)[k-sé]"]
)
def test_classes_have_the_characters_of_this_python(text):
    compiled = re.compile(text)
    assert list(sa.regex(compiled).words()) == compiled.findall(ALL)


def test_each_cased_letter_folds_as_in_re():
    cased = "".join(own for own in ALL if own.lower() != own or own.upper() != own)
    for letter in [*cased[::7], *"iIıİkKsSſßẞµΐΰθϑϴσςﬅǅ"]:
        compiled = re.compile(letter, re.I)
        assert list(sa.regex(compiled).words()) == compiled.findall(cased), letter


def test_bytes_names_and_surrogates():
    assert sa.regex(re.compile(rb"[^a]\w", re.I)).count() == 254 * 63
    assert "—" in sa.regex(re.compile(r"\N{EM DASH}")) and "\\N" in sa.regex(r"\\N", dialect="python")
    assert sa.regex(re.compile("[^\ud800-\udfff]")).count() == len(ALL)
    with pytest.raises(sa.ReadError, match="back-reference"):
        sa.regex(re.compile(r"(a)\1"))
    with pytest.raises(sa.LimitError, match="memory_limit"):
        sa.regex("a?b?" * 300, memory_limit="1M")


def test_patterns_takes_each_item_as_it_is():
    given = ["/api/v1/", "/api/sms", " ", "a\n", "", "(?x) b # c\n d"]
    assert set(sa.patterns(given).words()) == {*given[:5], "bd"}
    assert set(sa.patterns(io.StringIO("a\nb\n")).words()) == {"a", "b"}
    assert set(sa.patterns(["/b/i", re.compile("c", re.I)], delimiters=True).words()) == set("bBcC")
    assert list(sa.patterns(["/b/i"], delimiters=False).words()) == ["/b/i"]
    with pytest.warns(FutureWarning, match="delimiters"):
        assert "B" in sa.patterns(["a", "/b/i"])
    with pytest.raises(sa.ReadError, match="line 2"):
        sa.patterns(["a", "("])


def test_notes_name_keywords():
    with pytest.warns(sa.Note, match="dialect="):
        sa.regex("a?+")
    with pytest.warns(sa.Note, match='dialect="rust"'):
        sa.regex(r"\w+").to_regex()
    with pytest.warns(sa.Note, match="anchor"):
        assert sa.regex("a|(ab)+").dumps("regex") == "a|(ab)+"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert re.match(sa.words(["in", "int", "uint"]).dumps("regex"), "int")[0] == "int"
