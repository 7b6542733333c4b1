"""The classes that pickles of releases up to 0.1.0 name. Each turns its fields into today's."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields
from itertools import compress, islice
from typing import Any

import numpy as np

from gbp2w.core.lists import Lists
from gbp2w.model import instance, origin
from gbp2w.reading.grid.object_cells import python_values
from gbp2w.reading.grid.tokenizing import table_cells


class Instance(instance.Instance):
    def __setstate__(self, state: dict[str, Any]) -> None:
        ends = np.column_stack([state.pop("u"), state.pop("v")]).ravel()
        machines = Lists.with_width(2, ends).without_repeats()
        _become(self, instance.Instance(machines=machines, **state))


class Origin(origin.Origin):
    def __setstate__(self, state: dict[str, Any]) -> None:
        source, job = state.get("edge_attributes"), state.get("id_column")
        kept = {field.name: state[field.name] for field in fields(self) if field.name in state}
        carried = origin.CarriedRecords(list(source())) if source else None
        _become(
            self, origin.Origin(**kept, carried=carried, id_columns=() if job is None else (job,))
        )


def _become(old: object, new: object) -> None:
    vars(old).update(vars(new))
    object.__setattr__(old, "__class__", type(new))


class _Fields:
    """Holds whatever fields it was stored with."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name)


class Layout(_Fields):
    pass


class Carried(_Fields):
    def __call__(self) -> Iterator[origin.Attributes]:
        for at, row in enumerate(islice(self.table.rows(), self.layout.first_row, None)):
            if at not in self.skipped:
                yield {
                    name: row[column] for name, column in self.places.items() if column < len(row)
                }


class TextTable(_Fields):
    def rows(self) -> Iterable[Sequence[Any]]:
        cells = table_cells(self.text, self.delimiter)
        words = iter(cells.coded(np.arange(len(cells.widths)), None).cells())
        return (list(islice(words, width)) for width in cells.widths.tolist())


class ColumnTable(_Fields):
    def rows(self) -> Iterable[Sequence[Any]]:
        return zip(*self.columns, strict=True)


class Sheet(_Fields):
    def rows(self) -> Iterable[Sequence[Any]]:
        return (row for _, row in self.numbered_rows)


class NumberColumn(_Fields):
    def __iter__(self) -> Iterator[Any]:
        return iter(python_values(self.array))


JobTable = ColumnTable


def _kept_attributes(source: Callable[[], Iterable[Any]], kept: list[bool]) -> Iterator[Any]:
    return compress(source(), kept)
