"""An automaton as a file, a pattern, a picture or the object of another library."""

from __future__ import annotations

import os
import pathlib
from typing import IO, TYPE_CHECKING, Any

from . import _native, _peers
from ._base import Base
from ._values import Limits, Path
from .errors import LimitError, UsageError, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Writing(Base):
    """The part of `Automaton` that hands it on."""

    __slots__ = ()

    def to_regex(self, dialect: str | None = None, **limits: Unpack[Limits]) -> str:
        """A pattern for whole words, as `re.fullmatch` takes it. It has at most 100,000 characters.

        With a dialect it uses that one's shorthands. Without one, `re` and the `regex` crate read it the same.
        """
        pattern, notes = self._document.to_regex(dialect, False, limits)
        warn(notes)
        return pattern

    def to(self, library: str) -> Any:
        """The object of "automata-lib", "aalpy", "libmata", "pyformlang" or "interegular" for this automaton."""
        return _peers.export(library, self._document, self._originals)

    def dumps(
        self,
        format: str = "json",
        *,
        rename: bool = False,
        complete: bool = False,
        dialect: str | None = None,
    ) -> str:
        """The text of a file in any of the command's formats. A pattern has no line end.

        `rename` numbers the states where the format cannot take their names. `complete` adds a DFA's dead state.
        """
        if format == "regex":
            pattern, notes = self._document.to_regex(dialect, True, {})
            warn(notes)
            return pattern
        document = self._document
        if complete:
            document = document.completed() or (document if self.kind == "dfa" else self._complete_dfa())
        content, notes = document.write(format, rename)
        warn(notes)
        return content.decode()

    def write(
        self,
        file: Path | IO[str] | IO[bytes],
        format: str | None = None,
        *,
        rename: bool = False,
        complete: bool = False,
        write_symbols: Path | None = None,
        dialect: str | None = None,
    ) -> None:
        """Writes to a path or an open file, by default in the format of its extension, or as JSON if it has none.

        AT&T text with the letter 0 gets its symbol table beside it, as with the command.
        """
        path = pathlib.Path(file) if isinstance(file, str | os.PathLike) else None
        suffix = pathlib.Path(path or str(getattr(file, "name", ""))).suffix
        format = format or (_native.format_of(suffix[1:]) if suffix else "json")
        if format is None:
            raise UsageError(f"the extension `{suffix}` names no known format; choose one with format=")
        text = self.dumps(format, rename=rename, complete=complete, dialect=dialect)
        text += "\n" if format == "regex" else ""
        tables = [] if write_symbols is None else [pathlib.Path(write_symbols)]
        if path is None:
            stream: Any = file
            stream.write(text if hasattr(file, "encoding") else text.encode())
        else:
            path.write_bytes(text.encode())
            beside = path.with_name(path.name + ".syms")
            if format in ("att", "foma") and ("0" in self.alphabet or beside.is_file()):
                tables.append(beside)
        for table in tables:
            table.write_bytes(self._document.symbol_table())

    def _repr_svg_(self) -> str | None:
        """A notebook shows the summary instead if there is no picture."""
        try:
            return self.dumps("svg")
        except LimitError:
            return None

    def _complete_dfa(self) -> _native.Document:
        return _native.reduce(self._document, {"complete": True}, {}).document
