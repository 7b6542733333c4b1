"""Lets a pickle load that was stored when the classes had other modules and other fields.

Importing this costs nothing: each old module is an empty one that looks its names up when asked.
"""

import sys
from importlib import import_module
from types import ModuleType

STAND_INS = "gbp2w.stand_ins"
MOVED = {
    "gbp2w.solution": "gbp2w.model.solution",
    "gbp2w.verdict": "gbp2w.model.verdict",
    "gbp2w.verifying": "gbp2w.model.verdict",
    "gbp2w.progress": "gbp2w.model.progress",
    "gbp2w.formats.cells.weights": "gbp2w.reading.values.numbers",
    "gbp2w.instance": STAND_INS,
    "gbp2w.formats.directions": STAND_INS,
    "gbp2w.formats.bulk.columns": STAND_INS,
    **{
        f"gbp2w.formats.tables.{name}": STAND_INS
        for name in ("carried", "table", "text_table", "one_column", "xlsx")
    },
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name.startswith("__") or self.__name__ not in MOVED:
            raise AttributeError(name)
        return getattr(import_module(MOVED[self.__name__]), name)


def register_old_modules() -> None:
    for name in MOVED:
        while name != "gbp2w":
            sys.modules.setdefault(name, _Moved(name))
            name = name.rpartition(".")[0]
