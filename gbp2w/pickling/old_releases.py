"""Reads what the pickles of releases up to 0.3.0 hold. Those do not change, so neither does this.

Each private class of theirs is loaded as `Fields`, which only keeps what was stored. When `pickle`
comes to the public object that holds them, `plain_state` turns it all into version 1 of the states.
"""

from collections.abc import Iterable, Sequence
from itertools import compress, islice
from typing import Any

import numpy as np

import gbp2w
from gbp2w.core.ragged import RaggedArray
from gbp2w.core.units import Measured
from gbp2w.model.origin import attribute_column, attribute_names
from gbp2w.reading.grid.object_cells import python_values
from gbp2w.reading.grid.tokenizing import table_cells

PRIVATE_CLASSES = (
    "CarriedColumns CarriedRecords Carried ColumnTable JobTable Layout Lists NumberColumn Origin "
    "Sheet TextTable"
)


class Fields:
    """Keeps the fields of a private object."""

    def __call__(self) -> Iterable[dict[Any, Any]]:
        """List the rows' attributes, as `Carried` of release 0.1.0 did when it was called."""
        old = vars(self)
        rows = islice(_table_rows(vars(old["table"])), old["layout"].first_row, None)
        return (
            {name: row[column] for name, column in old["places"].items() if column < len(row)}
            for at, row in enumerate(rows)
            if at not in old["skipped"]
        )


def stand_in(name: str) -> Any:
    """Return today's stand-in for a class or function that an old pickle names."""
    known = dict.fromkeys(PRIVATE_CLASSES.split(), Fields) | {
        "Decimals": str,  # The two enumerations are restored by a call with their value.
        "Step": str,
        "Measured": Measured,
        "_kept_attributes": lambda source, kept: compress(source(), kept),
    }
    return known[name] if name in known else getattr(gbp2w, name)


def plain_state(kind: str, old: dict[str, Any]) -> dict[str, Any]:
    if kind == "Explanation":
        story: dict[str, Any] = vars(old["_story"])
        probes = [(p.target, p.step, p.result, p.events) for p in story["probes"]]
        return story | {"problem": story["problem"].unit, "probes": probes}
    return _instance_state(old | vars(old["origin"])) if kind == "Instance" else old


def _instance_state(old: dict[str, Any]) -> dict[str, Any]:
    """Convert an instance's fields, among which are those of its `Origin`."""
    if "machines" in old:  # Release 0.3.0 has lists of machines, and those before it two ends.
        lists = {key: old[key] for key in ("machines", "before_exclusion") if old[key]}
        old |= {key: (each.first, each.items) for key, each in lists.items()}
        carried = vars(old["carried"]) if old["carried"] else {}
    else:
        ends = np.column_stack([old["u"], old["v"]]).ravel()
        machines = RaggedArray.with_width(2, ends).without_repeats()
        old["machines"] = machines.offsets, machines.items
        old["id_columns"] = () if old.get("id_column") is None else (old["id_column"],)
        carried = {"edges": list(old["edge_attributes"]())} if old["edge_attributes"] else {}
    edges = carried.get("edges", [])
    columns = carried.get("columns") or {
        n: attribute_column(edges, n) for n in attribute_names(edges)
    }
    return old | {"carried": {name: (c.values, c.codes) for name, c in columns.items()}}


def _table_rows(table: dict[str, Any]) -> Iterable[Sequence[Any]]:
    """List the rows of a text, a sheet or a frame, as release 0.1.0 kept them."""
    if "text" in table:
        cells = table_cells(table["text"], table["delimiter"])
        words = iter(cells.coded(np.arange(len(cells.widths)), None).cells())
        return (list(islice(words, width)) for width in cells.widths.tolist())
    if "numbered_rows" in table:
        return (row for _, row in table["numbered_rows"])
    columns = (
        python_values(vars(c)["array"]) if type(c) is Fields else c for c in table["columns"]
    )
    return zip(*columns, strict=True)
