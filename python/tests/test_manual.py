"""The manual's examples, the notebook and the batch."""

import doctest
import json
import re
import shutil
import subprocess
import sys

import pytest
import succinct_automata as sa


@pytest.fixture
def desk(examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/learning.md"])
def test_the_manual_is_true(root, desk, page):
    text = (root / page).read_text(encoding="utf-8").replace("\n```", "\n\n```")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert outcome.attempted and not outcome.failed


def test_the_reference_has_every_public_name(root):
    spans = " ".join((root / "docs/python-reference.md").read_text(encoding="utf-8").split("`")[1::2])
    reduction = sa.regex("a").reduce()
    names = [
        *sa.__all__,
        *dir(reduction),
        *dir(sa.learn(bool, "a", tests=0)),
        *dir(reduction.automaton),
        *dir(next(iter(sa.regex("a").compare()))),
    ]
    assert {name for name in names if not name.startswith("_")} <= set(re.findall(r"\w+", spans))


def test_the_package_s_own_example():
    assert doctest.testmod(sa) == (0, 3)


def test_the_notebook_shows_what_its_cells_give(desk, monkeypatch):
    monkeypatch.chdir(desk / "examples/python")
    cells = json.loads((desk / "examples/python/tour.ipynb").read_text(encoding="utf-8"))["cells"]
    names = {}
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        *body, last = cell["source"]
        exec("".join(body), names)
        value = eval(last, names)
        if not isinstance(value, sa.Comparison):
            assert repr(value) == "".join(cell["outputs"][-1]["data"]["text/plain"])


def test_dask_reduces_a_folder(desk):
    (desk / "in").mkdir()
    for name in ["third-from-right.json", "four-words.json"]:
        shutil.copy(desk / "examples" / name, desk / "in")
    (desk / "in/broken.mata").write_text("@NFA-explicit\nq0 a\n")
    done = subprocess.run(
        [sys.executable, "examples/python/batch.py", "in", "out"], capture_output=True, text=True
    )
    assert done.returncode == 1 and "broken.mata: line 2" in done.stdout, done.stderr
    given, result = sa.read("in/third-from-right.json"), sa.read("out/third-from-right.json.json")
    assert result.states == 4 and sa.check(given, result, "out/third-from-right.json.report.json")
