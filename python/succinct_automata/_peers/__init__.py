"""From and to the objects of other libraries. Each is imported only when one of its objects is to be made."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from .. import _native
from .._values import Originals
from ..errors import UsageError
from . import aalpy, automata_lib, interegular, libmata, pyformlang
from .tables import Built

#: By the name of the library's top module.
_PEERS: dict[str, Any] = {
    "automata": automata_lib,
    "aalpy": aalpy,
    "libmata": libmata,
    "pyformlang": pyformlang,
    "interegular": interegular,
}
_NAMES = "automata-lib, aalpy, libmata, pyformlang or interegular"


def load(peer: object) -> Built:
    own: type = type(peer)
    return _loader(own)(peer)


@lru_cache(maxsize=32)
def _loader(own: type) -> Callable[[object], Built]:
    for kind in own.__mro__:
        module = _PEERS.get(kind.__module__.partition(".")[0])
        if module and kind.__name__ in module.LOADERS:
            loader: Callable[[object], Built] = module.LOADERS[kind.__name__]
            return loader
    raise TypeError(f"{own.__name__} is no finite automaton of {_NAMES}")


def export(library: str, document: _native.Document, originals: Originals) -> Any:
    name = library.lower().replace("_", "-")
    module = _PEERS.get({"automata-lib": "automata", "mata": "libmata"}.get(name, name))
    if module is None:
        raise UsageError(f"`{library}` is no known library; use {_NAMES}")
    return module.export(document, originals)
