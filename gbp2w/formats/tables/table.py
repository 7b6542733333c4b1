"""Rows of cells to an Instance: what CSV, TSV, edge lists and spreadsheets have in common."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from gbp2w.errors import InputError, counted, printable
from gbp2w.formats.builder import Builder
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.formats.tables.columns import Layout, Row, filled, find_layout
from gbp2w.formats.weights import parse_weight_map
from gbp2w.instance import Attributes, Instance, Origin

SAMPLE = 50
BATCH = 500


@dataclass(frozen=True)
class Table:
    """Rows that can be gone through again. `numbered` is the slow way, for complaints."""

    rows: Callable[[], Iterator[Row]]
    numbered: Callable[[], Iterator[tuple[int, Row]]]
    unit: str = "line"
    delimiter: str | None = None
    comment_above: Row | None = None

    def placed(self) -> Iterator[tuple[str, Row]]:
        return ((f"{self.unit} {n}", row) for n, row in self.numbered() if any(map(str.strip, row)))


def read_table(table: Table, options: ReadOptions, notes: Notes) -> Instance:
    sample = list(islice(table.placed(), SAMPLE))
    layout = find_layout(sample, options, table.comment_above, loose=table.delimiter == " ")

    def locate(edge: int) -> str:
        return next(islice(table.placed(), layout.first_row + edge, None))[0]

    builder = Builder(options, notes, locate)
    may_lack_weight = "" in parse_weight_map(options.weight_map)
    rows = table.rows()
    try:
        for _ in islice(filter(filled, rows), layout.first_row):
            pass
        while batch := list(islice(rows, BATCH)):
            regular = set(map(len, batch)) == {layout.width}
            columns = list(zip(*batch, strict=True)) if regular else []
            if not regular or not all(map(str.strip, columns[layout.u])):
                tidy = _tidy(batch, layout, may_lack_weight, lambda i: locate(len(builder) + i))
                columns = list(zip(*tidy, strict=True))
            if columns:
                weights = None if layout.weight is None else columns[layout.weight]
                builder.add(columns[layout.u], columns[layout.v], weights)
    except csv.Error:
        for _ in table.numbered():  # the slow way meets the same fault, and knows its line
            pass
        raise
    instance = builder.finish(typed=True, semicolons=table.delimiter == ";")
    notes.facts += _facts(layout)
    return replace(instance, origin=_origin(table, layout, options))


def _tidy(
    batch: list[Row], layout: Layout, may_lack_weight: bool, locate: Callable[[int], str]
) -> list[Row]:
    """Drop blank rows, and bring the others to the table's width."""
    needed = max(layout.u, layout.v, 0 if may_lack_weight else layout.weight or 0) + 1
    tidy: list[Row] = []
    for row in filter(filled, batch):
        if len(row) < needed or filled(row[layout.width :]):
            cause = (
                "is the file cut off?"
                if len(row) < needed
                else "put quotes around a name or number that holds the separator"
            )
            raise InputError(
                f"{locate(len(tidy))}: {counted(len(row), 'field')} where the table has "
                f"{layout.width}; {cause}"
            )
        tidy.append([*row, *[""] * layout.width][: layout.width])
    return tidy


def _facts(layout: Layout) -> list[str]:
    def name(column: int) -> str:
        return printable(layout.header[column]) if layout.header else str(column + 1)

    facts = [] if layout.header else ["no header"]
    if titles := max(0, layout.first_row - bool(layout.header)):
        facts.append(f"{counted(titles, 'title row')} skipped")
    facts.append(f"ends in columns {name(layout.u)} and {name(layout.v)}")
    facts.append("every weight 1" if layout.weight is None else f"weights in {name(layout.weight)}")
    return facts


def _origin(table: Table, layout: Layout, options: ReadOptions) -> Origin:
    defaults = {layout.u: "u", layout.v: "v", layout.weight: "weight"}
    names: dict[str, int] = {}
    for column in range(layout.width):
        name = layout.header[column] if layout.header else ""
        if column in defaults and name.casefold() == "head":
            name = ""  # the output needs that name
        if name.casefold() != "head":
            name = name or defaults.get(column, f"column{column + 1}")
            names[name if name not in names else f"{name}.{column + 1}"] = column
    by_column = {column: name for name, column in names.items()}
    mapped = options.weight_map is not None or options.unweighted
    carried = {
        name: column
        for name, column in names.items()
        if column not in defaults or (column == layout.weight and mapped)
    }

    def attributes() -> Iterator[Attributes]:
        for row in islice(filter(filled, table.rows()), layout.first_row, None):
            yield {name: row[column] for name, column in carried.items() if column < len(row)}

    return Origin(
        columns=tuple(names),
        end_columns=(by_column[layout.u], by_column[layout.v]),
        weight_column="weight" if layout.weight is None else by_column[layout.weight],
        edge_attributes=attributes if carried else None,
    )
