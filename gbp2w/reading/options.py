"""What a user can say about how to read an instance."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.reading.messages import Option, Phrase, ReadError
from gbp2w.reading.values.weight_map import parse_weight_map

TABLE_FORMATS = ("csv", "tsv", "edgelist", "adjacency", "xlsx", "parquet", "labelled")
GRAPH_FORMATS = ("mtx", "metis", "dimacs", "pajek", "graphml", "gexf", "gml", "json")
FORMATS = (*TABLE_FORMATS, *GRAPH_FORMATS)

ColumnNames = Sequence[Hashable] | Hashable | None  # These are a list, or text with commas.
MachineNames = Sequence[Hashable] | Hashable | None
Conditions = Sequence[str] | str | None  # Each is "COLUMN=VALUE" or "COLUMN!=VALUE".
Loads = Mapping[Any, Any] | None


@dataclass(frozen=True)
class ReadOptions:
    """None means: tell from the input, or refuse if it is ambiguous."""

    format: str | None = None
    weight_map: Mapping[Any, Any] | str | None = None
    columns: ColumnNames = None
    id: ColumnNames = None
    machines: ColumnNames = None
    split: str | None = None  # This stands between the machines in a cell.
    current: Hashable | None = None  # This is a column, or "COLUMN=VALUE".
    exclude: MachineNames = None
    where: Conditions = None
    ticks: bool = False
    transpose: bool = False
    records: str | None = None  # This is the path to them in nested data.
    spread: ColumnNames = None  # These columns name the groups, so they are not left out.
    loads: Any = None  # This is a mapping, or a file that holds one.
    weight: Hashable | None = None  # This column or edge attribute has the weights.
    load: Hashable | None = None  # This vertex attribute has the dedicated loads.
    name: str | None = None  # This vertex attribute has the names.
    unweighted: bool = False
    merge_directions: bool = False
    header: bool | None = None
    comments: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    for_object: bool = False  # The input is a Python object, whose names need not be text.

    @staticmethod
    def among(arguments: Mapping[str, Any]) -> "ReadOptions":
        """Pick the reading options out of a public function's arguments, which have their names."""
        return ReadOptions(
            **{k: v for k, v in arguments.items() if k in ReadOptions.__annotations__}
        )

    @property
    def has_loads_file(self) -> bool:
        """Whether the loads are in a file. `comments`, `decimal` and `encoding` apply to it too."""
        return not (self.for_object or self.loads is None or hasattr(self.loads, "items"))

    @property
    def states_machines(self) -> bool:
        return self.columns is not None or self.machines is not None or self.ticks

    def has(self, name: str) -> bool:
        """Tell whether an option is given. A column may be called 0, which equals False."""
        return getattr(self, name) is not None and getattr(self, name) is not False

    def check(self) -> None:
        """Refuse a value that no file could make right."""
        if self.format not in (None, *FORMATS):
            raise InputError(f"the format {quoted(self.format)} is not one of {', '.join(FORMATS)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark must be . or , and not {quoted(self.decimal)}")
        parse_weight_map(self.weight_map)
        self.conditions()

    def conditions(self) -> list[tuple[str, str, bool]]:
        """Split each of `where` into its column, its value, and whether a cell must equal that."""
        found = []
        for text in one_or_many(self.where):
            name, equals, value = str(text).partition("=")
            if not equals or not name.removesuffix("!").strip():
                cause = "{} takes COLUMN=VALUE or COLUMN!=VALUE, not {}"
                raise ReadError(Phrase(cause, Option("where"), quoted(text)))
            found.append((name.removesuffix("!").strip(), value.strip(), not name.endswith("!")))
        return found

    def column_names(self) -> list[str]:
        """List the columns that are stated by name, as far as that is clear without the table."""
        names = [
            name for given in (self.columns, self.id, self.machines) for name in names_in(given)
        ]
        if self.current is not None:
            names.append(str(self.current).partition("=")[0])
        names += [name for name, _, _ in self.conditions()]
        return [name for name in names if not name.isdecimal()]


def names_in(given: ColumnNames) -> list[str]:
    """Split an option's value into the names of columns."""
    if given is None:
        return []
    if isinstance(given, str):
        return [name.strip() for name in given.split(",")]
    return [str(name).strip() for name in given] if hasattr(given, "__iter__") else [str(given)]


def one_or_many(given: Any) -> list[Any]:
    """List the values of an option that can be repeated."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
