"""What a user can say about how to read an instance."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

TABLE_FORMATS = ("csv", "tsv", "edgelist", "adjacency", "xlsx", "parquet")
GRAPH_FORMATS = ("mtx", "metis", "dimacs", "pajek", "graphml", "gexf", "gml", "json")
FORMATS = (*TABLE_FORMATS, *GRAPH_FORMATS)


@dataclass(frozen=True)
class ReadOptions:
    """None means: tell from the input, or refuse if it is ambiguous."""

    format: str | None = None
    weight_map: Mapping[Any, Any] | str | None = None
    columns: Sequence[Hashable] | str | None = None
    weight: Hashable | None = None  # the column or attribute
    load: Hashable | None = None  # the vertex attribute
    name: str | None = None  # the vertex attribute
    unweighted: bool = False
    merge_directions: bool = False
    header: bool | None = None
    comments: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    # The input is a Python object: its names stay as they are, and of the options above it has
    # only `columns`, `weight` and `load`, so no message may advise another.
    for_object: bool = False
