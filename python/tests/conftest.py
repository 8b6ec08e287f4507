import pathlib

import pytest


@pytest.fixture
def root():
    return pathlib.Path(__file__).parents[2]


@pytest.fixture
def examples(root):
    return root / "examples"
