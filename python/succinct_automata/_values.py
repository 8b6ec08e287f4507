"""The types that cross the package's border."""

import os
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypedDict

from .errors import UsageError

Path = str | os.PathLike[str]
Output = bool | Fraction | str | None
#: Text, or any letters. Bytes are letters by their number, or else characters of Latin-1.
Word = str | bytes | Iterable[Hashable]


@dataclass(frozen=True)
class Originals:
    """The objects that letters and outputs were made from, where the engine holds them as something else."""

    #: By their names. For a Mealy machine these are the inputs.
    letters: dict[str, Any] = field(default_factory=dict)
    #: By their names, or by their exact values if they are floats.
    outputs: dict[str | Fraction, Any] = field(default_factory=dict)

    def letter(self, name: str) -> Any:
        return self.letters.get(name, name)

    def output(self, value: object) -> Any:
        return self.outputs.get(value, value) if isinstance(value, str | Fraction) else value

    def __or__(self, other: "Originals") -> "Originals":
        return Originals(self.letters | other.letters, self.outputs | other.outputs)


class Limits(TypedDict, total=False):
    """The keywords of every call that can take long."""

    #: How hard to search, counted in work and not in time. The default is 10.
    effort: int | None
    #: Seconds, or text such as "200ms".
    time_limit: float | timedelta | str | None
    #: Bytes, or text such as "8G".
    memory_limit: int | str | None
    threads: int | None
    #: Called now and then with the stage and the steps so far. What it raises ends the work.
    progress: Callable[[str, int], object] | None


def fraction(text: str) -> Fraction:
    """By way of `Decimal`, since `int` refuses text of over 4,300 digits."""
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def name_all(letters: Iterable[Hashable], originals: dict[Any, Any]) -> dict[Hashable, str]:
    """The name of each letter, which is its text. Those that are no strings are added to `originals`."""
    names = {letter: str(letter) for letter in letters}
    if len(set(names.values())) < len(names):
        raise UsageError("two letters have the same text, as 1 and '1' do")
    for letter, name in names.items():
        if letter is not name:
            originals[name] = letter
    return names
