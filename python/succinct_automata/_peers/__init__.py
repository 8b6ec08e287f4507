"""From and to the objects of other libraries. Each is imported only when one of its objects is to be made."""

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
    for kind in type(peer).__mro__:
        module = _PEERS.get(kind.__module__.partition(".")[0])
        loader = module and module.LOADERS.get(kind.__name__)
        if loader:
            built: Built = loader(peer)
            return built
    raise TypeError(f"{type(peer).__name__} is no finite automaton of {_NAMES}")


def export(library: str, document: _native.Document, originals: Originals) -> Any:
    name = library.lower().replace("_", "-")
    module = _PEERS.get({"automata-lib": "automata", "mata": "libmata"}.get(name, name))
    if module is None:
        raise UsageError(f"`{library}` is no known library; use {_NAMES}")
    return module.export(document, originals)
