"""Lets `pickle` import the private modules that releases up to 0.3.0 named, and that are gone.

Python asks this finder last, so it never hides a real module. A private class whose module is gone
needs nothing more. One whose module still exists must still be found there, if only as an alias.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

GONE = (
    "algorithm.step core.lists formats formats.bulk formats.bulk.columns formats.cells "
    "formats.cells.weights formats.directions formats.tables formats.tables.carried "
    "formats.tables.one_column formats.tables.table formats.tables.text_table formats.tables.xlsx "
    "instance progress reading.values.units solution verdict verifying"
)


class OldModules:
    """A finder and loader for `sys.meta_path`. Its modules get their names from `old_releases`."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        is_old = name.startswith("gbp2w.") and name.removeprefix("gbp2w.") in GONE.split()
        return ModuleSpec(name, self, is_package=True) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = old_name


def old_name(name: str) -> object:
    """Look up a name that an old pickle asks for. A module can use this as its `__getattr__`."""
    if name.startswith("__"):  # Python itself asks for such names, and must not start imports.
        raise AttributeError(name)
    return import_module("gbp2w.pickling.old_releases").stand_in(name)


def install() -> None:
    sys.meta_path.append(OldModules())
