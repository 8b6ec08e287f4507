"""Exceptions and warnings."""

import os
import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of all that this package raises."""


class ReadError(Error, ValueError):
    """An input was refused.

    `cause` is one of "encoding", "unrecognized", "malformed", "unsupported", "ambiguous" and "limit". `line` counts
    from 1, and `excerpt` is its text. `path` is that of the file, if there is one.
    """

    def __init__(
        self,
        message: str,
        cause: str = "malformed",
        line: int | None = None,
        excerpt: str | None = None,
        help: str | None = None,
    ) -> None:
        super().__init__(message, cause, line, excerpt, help)
        self.message = message
        self.cause = cause
        self.line = line
        self.excerpt = excerpt
        self.help = help
        self.path: str | None = None

    def __str__(self) -> str:
        place = [self.path, self.line and f"line {self.line}"]
        text = ": ".join(str(part) for part in [*place, self.message] if part)
        return f"{text}; {self.help}" if self.help else text


class UsageError(Error, ValueError):
    """A request makes no sense for its input, or a format or a library cannot hold an automaton."""


class UnknownLetterError(UsageError):
    """A word has a letter that the automaton lacks."""


class ConflictError(Error, RuntimeError):
    """A system that is being learned has answered in two ways."""


class LimitError(Error, RuntimeError):
    """A limit left no result. `limit` is "effort", "time-limit", "memory-limit", "max-queries" or "size"."""

    def __init__(self, message: str, limit: str) -> None:
        super().__init__(message, limit)
        self.limit = limit

    def __str__(self) -> str:
        advice = "" if self.limit == "size" else f"; raise {self.limit.replace('-', '_')}="
        return f"{self.args[0]}{advice}"


class InternalError(Error, RuntimeError):
    """A bug in this package."""


class Note(UserWarning):
    """A guess that was made, or a convention that was followed."""


def warn(notes: Iterable[str], category: type[Warning] = Note) -> None:
    """Raises each note as a warning, at the line that called the package."""
    for note in notes:
        level = 1
        while sys._getframe(level - 1).f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
            level += 1
        warnings.warn(note, category, stacklevel=level)
