"""Has another tool load a file and run words, for `cargo xtask interop`.

    answers.py foma|openfst|mata|graphviz|dfa|moore|mealy FILE WORDS BACK

WORDS is a JSON list of lists of letters. The tool writes the automaton to BACK in its own way. The last line printed
is JSON: the tool's `answers` as strings, and the `words` as BACK spells them. The last three tools are AALpy's kinds.
"""

import html
import importlib
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

Word = list[str]
Answers = tuple[list[str], list[Word]]


def call(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, check=True, capture_output=True, encoding="utf-8").stdout


def spelled(accepts: bool) -> str:
    return "true" if accepts else "false"


def foma(source: str, words: list[Word], back: str) -> Answers:
    """SOURCE is AT&T text, or one of foma's expressions."""
    load = f"read att {source}" if source.endswith(".att") else f"regex {source};"
    steps = [load, "minimize net", f"write att > {back}", "save stack net.bin"]
    said = call(["foma", *(part for step in steps for part in ("-e", step)), "-s"])
    if not Path(back).exists():
        sys.exit(f"foma did not take `{load}`: {said}")
    printed = call(
        ["flookup", "-i", "-x", "-w", "", "net.bin"], "".join("".join(word) + "\n" for word in words)
    )
    return [spelled(line != "+?") for line in printed.split("\n")[: len(words)]], words


def openfst(source: str, words: list[Word], back: str) -> Answers:
    """Composes the automaton with a transducer from each word to its number."""
    table = str(Path(source).with_suffix(".syms"))
    numbers = dict(line.split("\t") for line in Path(table).read_text(encoding="utf-8").split("\n") if line)
    lines = []
    fresh = 1
    for index, word in enumerate(words):
        state = 0
        for letter in word:
            fresh += 1
            lines.append(f"{state} {fresh} {numbers[letter.replace(' ', '@_SPACE_@')]} 0\n")
            state = fresh
        lines.append(f"{state} 1 0 {index + 1}\n")
    symbols = [f"--isymbols={table}", f"--osymbols={table}"]
    call(["fstcompile", "-", "words.fst"], "".join(lines) + "1\n")
    call(["fstcompile", *symbols, source, "ours.fst"])
    call(["fstarcsort", "--sort_type=olabel", "ours.fst", "sorted.fst"])
    call(["fstcompose", "sorted.fst", "words.fst", "both.fst"])
    call(["fstprint", *symbols, "ours.fst", back])
    accepted = {line.split()[-1] for line in call(["fstprint", "both.fst"]).splitlines() if "\t" in line}
    return [spelled(str(index + 1) in accepted) for index in range(len(words))], words


def mata(source: str, words: list[Word], back: str) -> Answers:
    alphabet = importlib.import_module("libmata.alphabets").OnTheFlyAlphabet()
    automaton = importlib.import_module("libmata.parser").from_mata(source, alphabet)
    # Mata's Python module keeps the quotes of a letter.
    numbers = {re.sub('^"(.*)"$', r"\1", name): number for name, number in alphabet.get_symbol_map().items()}
    numbered = [[numbers.get(letter, len(numbers)) for letter in word] for word in words]
    # The module cannot write Mata's format, so its transitions are put down as they are.
    lines = [
        "@NFA-explicit",
        " ".join(["%Initial", *(f"q{q}" for q in automaton.initial_states)]),
        " ".join(["%Final", *(f"q{q}" for q in automaton.final_states)]),
        *(f"q{t.source} {t.symbol} q{t.target}" for t in automaton.iterate()),
    ]
    Path(back).write_text("\n".join(lines) + "\n", encoding="utf-8")
    answers = [spelled(automaton.is_in_lang(word)) for word in numbered]
    return answers, [[str(number) for number in word] for word in numbered]


def graphviz(source: str, words: list[Word], back: str) -> Answers:
    """Runs the words on the nodes and edges that Graphviz has built."""
    graph = json.loads(call(["dot", "-Tdot_json", source]))
    call(["dot", "-Tcanon", "-o", back, source])
    nodes = {node["_gvid"]: node for node in graph.get("objects", [])[graph["_subgraph_cnt"] :]}
    arrows = []
    for edge in graph.get("edges", []):
        label = html.unescape(edge.get("label", "").replace("\\\\", "\\"))
        ends = [edge["tail"], edge["head"]]
        if edge.get("style") != "invis":
            arrows.append((label, *(reversed(ends) if edge.get("dir") == "back" else ends)))

    def accepts(word: Word) -> bool:
        reached = {head for _, tail, head in arrows if nodes[tail]["name"] == "__start0"}
        for letter in word:
            reached = {head for label, tail, head in arrows if label == letter and tail in reached}
        return any(nodes[node].get("shape") == "doublecircle" for node in reached)

    return [spelled(accepts(word)) for word in words], words


def aalpy(kind: str, source: str, words: list[Word], back: str) -> Answers:
    """A Mealy machine's words are traces, which it accepts if it gives their outputs."""
    utils = importlib.import_module("aalpy.utils")
    machine = utils.load_automaton_from_file(source, kind)
    utils.save_automaton_to_file(machine, back)

    def value(text: str) -> Any:
        return int(text) if text.isdigit() else text

    def answer(word: Word) -> str:
        machine.reset_to_initial()
        if kind == "mealy":
            pairs = [letter.split("/", 1) for letter in word]
            return spelled(all(machine.step(value(given)) == value(wanted) for given, wanted in pairs))
        for letter in word:
            machine.step(value(letter))
        state = machine.current_state
        return spelled(state.is_accepting) if kind == "dfa" else str(state.output)

    return [answer(word) for word in words], words


def main(tool: str, source: str, word_file: str, back: str) -> None:
    words: list[Word] = json.loads(Path(word_file).read_text(encoding="utf-8"))
    if tool in ("dfa", "moore", "mealy"):
        answers, words = aalpy(tool, source, words, back)
    else:
        tools = {"foma": foma, "openfst": openfst, "mata": mata, "graphviz": graphviz}
        answers, words = tools[tool](source, words, back)
    print(json.dumps({"answers": answers, "words": words}))


if __name__ == "__main__":
    main(*sys.argv[1:])
