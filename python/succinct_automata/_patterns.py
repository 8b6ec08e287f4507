"""Patterns, as text or compiled, in the form that the engine takes."""

import re
import unicodedata
from typing import Any

from .errors import UsageError, warn

AnyPattern = str | bytes | re.Pattern[str] | re.Pattern[bytes]
#: The text, the flags, and the dialect if the pattern has one of its own.
Item = tuple[str, str, str | None]

_FLAGS = {re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x", re.ASCII: "a"}
_ESCAPE = re.compile(r"\\N\{([^}]*)\}|\\([\ud800-\udfff])|\\.|([\ud800-\udfff])", re.DOTALL)
_DELIMITED = re.compile(r"/(.*)/([A-Za-z]*)", re.DOTALL)


def item(pattern: AnyPattern, dialect: str | None) -> Item:
    """A compiled pattern, and one of bytes, mean what they mean to `re`."""
    if isinstance(pattern, str):
        return (_by_number(pattern) if dialect == "python" else pattern), "", None
    if not isinstance(pattern, bytes | re.Pattern):
        raise TypeError(f"expected a pattern, not {type(pattern).__name__}")
    if dialect not in (None, "python"):
        raise UsageError(f"a compiled pattern, or one of bytes, has the dialect python and not {dialect}")
    text, flags = (pattern, 0) if isinstance(pattern, bytes) else (pattern.pattern, pattern.flags)
    if flags & re.LOCALE:
        raise UsageError("a pattern with re.LOCALE has no fixed meaning")
    letters = "".join(letter for flag, letter in _FLAGS.items() if flags & flag)
    if isinstance(text, bytes):
        return text.decode("latin-1"), letters + "b", "python"
    return _by_number(text), letters, "python"


def _by_number(text: str) -> str:
    """The engine has no table of names, and its text has no surrogates, so both become escapes with numbers."""

    def replace(found: re.Match[str]) -> str:
        try:
            character = found[2] or found[3] or unicodedata.lookup(found[1] or "")
            return f"\\U{ord(character):08x}"
        except (KeyError, TypeError):
            return found[0]

    return _ESCAPE.sub(replace, text)


def items(patterns: list[Any], is_file: bool, dialect: str | None, delimiters: bool | None) -> list[Item]:
    """Each pattern as it is, but for the ends of a file's lines and for `/pattern/flags`."""
    ended = [isinstance(pattern, str) and pattern.endswith("\n") for pattern in patterns]
    if is_file or len(ended) > 1 and all(ended[:-1]) and isinstance(patterns[-1], str):
        patterns = [line.removesuffix(b"\n" if isinstance(line, bytes) else "\n") for line in patterns]
    return [_delimited(pattern, dialect, delimiters) or item(pattern, dialect) for pattern in patterns]


def _delimited(pattern: object, dialect: str | None, delimiters: bool | None) -> Item | None:
    found = _DELIMITED.fullmatch(pattern) if isinstance(pattern, str) and delimiters is not False else None
    if found is None:
        return None
    text, flags = found.groups()
    if delimiters is None:
        if not flags or not set(flags) <= set("gimsux") or len(set(flags)) < len(flags):
            return None
        advice = "pass delimiters=True if that is meant, or delimiters=False to keep the slashes"
        warn([f"{pattern!r} is read as /pattern/flags, which is deprecated; {advice}"], FutureWarning)
    return item(text, dialect)[0], flags, None
