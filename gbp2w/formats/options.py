"""What a user can say about how to read an instance."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

FORMATS = ("csv", "tsv", "edgelist", "mtx", "metis", "dimacs", "graphml", "gml", "json", "xlsx")
DIMACS_PROBLEMS = ("edge", "edges", "col", "clq", "sp", "max")


@dataclass(frozen=True)
class ReadOptions:
    """None means: tell from the input, or refuse if it is ambiguous."""

    format: str | None = None
    weight_map: Mapping[Any, Any] | str | None = None
    columns: Sequence[str | int] | str | None = None
    weight: Hashable | None = None  # the column or attribute
    load: Hashable | None = None  # the vertex attribute
    unweighted: bool = False
    merge_directions: bool = False
    header: bool | None = None
    comments: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
