"""What a user can say about how to read an instance."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.reading.values.weight_map import parse_weight_map

TABLE_FORMATS = ("csv", "tsv", "edgelist", "adjacency", "xlsx", "parquet")
GRAPH_FORMATS = ("mtx", "metis", "dimacs", "pajek", "graphml", "gexf", "gml", "json")
FORMATS = (*TABLE_FORMATS, *GRAPH_FORMATS)

ColumnNames = Sequence[Hashable] | Hashable | None  # a list, or text with commas


@dataclass(frozen=True)
class ReadOptions:
    """None means: tell from the input, or refuse if it is ambiguous."""

    format: str | None = None
    weight_map: Mapping[Any, Any] | str | None = None
    columns: ColumnNames = None
    id: ColumnNames = None
    machines: ColumnNames = None
    split: str | None = None  # what stands between the machines in a cell
    current: Hashable | None = None  # a column, or "COLUMN=VALUE"
    exclude: Sequence[Hashable] | Hashable | None = None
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
    has_loads_file: bool = False  # to which `comments`, `decimal` and `encoding` apply too
    for_object: bool = False  # the input is a Python object, whose names need not be text

    def check(self) -> None:
        """Refuse a value that no file could make right."""
        if self.format not in (None, *FORMATS):
            raise InputError(f"the format {quoted(self.format)} is not one of {', '.join(FORMATS)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark must be . or , and not {quoted(self.decimal)}")
        parse_weight_map(self.weight_map)

    def column_names(self) -> list[str]:
        """List the columns that are stated by name, as far as that is clear without the table."""
        names = [name for given in (self.columns, self.id, self.machines) for name in listed(given)]
        if self.current is not None:
            names.append(str(self.current).partition("=")[0])
        return [name for name in names if not name.isdecimal()]


def listed(given: ColumnNames) -> list[str]:
    """Split an option's value into the names of columns."""
    if given is None:
        return []
    if isinstance(given, str):
        return [name.strip() for name in given.split(",")]
    return [str(name).strip() for name in given] if hasattr(given, "__iter__") else [str(given)]
