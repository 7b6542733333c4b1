"""Compares what a table's rows say of their jobs with what the instance knows of its own."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property

import numpy as np

from gbp2w.assignment.load import OWN_WEIGHTS, HeadTable
from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column, combined_codes
from gbp2w.core.ragged import RaggedArray
from gbp2w.core.rationals import format_number, to_number
from gbp2w.core.units import as_full_clock, convert, split_unit
from gbp2w.errors import InputError
from gbp2w.model.instance import Instance, listed_machines
from gbp2w.model.names import canonical, csv_cells
from gbp2w.reading.layout import headings
from gbp2w.reading.values.heads import Spellings
from gbp2w.reading.values.lists import (
    NameLists,
    guessed_separator,
    in_rows_of,
    split_lists,
    stated_separator,
)
from gbp2w.reading.values.names import is_no_machine
from gbp2w.reading.values.numbers import readings
from gbp2w.reading.values.weights import plain_amounts
from proofs_checks.graph import Number


class Role(Enum):
    ID = auto()
    MACHINES = auto()
    WEIGHT = auto()
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Key:
    """One thing that both sides say. A job and a row agree in it if their numbers are equal."""

    role: Role
    name: Hashable  # This is the instance's column.
    columns: tuple[int, ...]  # These are the table's columns.
    of_jobs: Ints
    of_rows: Ints
    may_list: bool = False  # A cell of the machines' columns may hold several.

    @property
    def is_plausible(self) -> bool:
        return 2 * self.agreement >= 1

    @cached_property
    def agreement(self) -> Fraction:
        """The share of the shorter side that could be matched by this key alone."""
        numbers = combined_codes([np.concatenate([self.of_jobs, self.of_rows]) + 1])
        jobs, rows = (
            np.bincount(side, minlength=len(numbers))
            for side in np.split(numbers, [len(self.of_jobs)])
        )
        return Fraction(
            int(np.minimum(jobs, rows).sum()), min(len(self.of_jobs), len(self.of_rows)) or 1
        )


class Keys:
    """Makes the keys between one instance and one table."""

    def __init__(self, instance: Instance, table: HeadTable) -> None:
        self.instance, self.table = instance, table

    def text(self, role: Role, name: Hashable, known: Column, column: int) -> Key:
        spellings, said = Spellings(known.values), self.table.body.column(column)
        of_rows = spellings.look_up(said.values)[said.codes]
        return Key(role, name, (column,), spellings.numbers[known.codes], of_rows)

    def machines(self, columns: tuple[int, ...], may_list: bool) -> Key:
        """Compare the sets of machines, by the sums of a random number for each."""
        names, lists = self.listed(columns, may_list)
        numbers = self.vertices.look_up(names)
        is_none = np.array(
            [
                at < 0 and is_no_machine(name)
                for at, name in zip(numbers.tolist(), names, strict=True)
            ],
            bool,
        )
        said = RaggedArray(lists.offsets, numbers[lists.items] + 1).filtered(~is_none[lists.items])
        return Key(Role.MACHINES, None, columns, self.machines_of_jobs, self._sums(said), may_list)

    def listed(self, columns: tuple[int, ...], may_list: bool) -> NameLists:
        """Give each row's names in these columns."""
        cells, split = self.table.body.column(*columns), self.instance.table.split
        if not may_list:
            return in_rows_of(len(columns), cells)
        is_plural = headings.is_plural(self.table.header[columns[0]])
        separator = (
            stated_separator(split, cells) if split else guessed_separator(cells, is_plural, True)
        )
        names, lists = split_lists(cells, separator)
        return NameLists(names, RaggedArray(lists.offsets[:: len(columns)], lists.items))

    @cached_property
    def machines_of_jobs(self) -> Ints:
        machines = listed_machines(self.instance)
        return self._sums(RaggedArray(machines.offsets, self.vertices.numbers[machines.items] + 1))

    def weight(self, column: int) -> Key:
        said = self.table.body.column(column)
        number_of = {weight: number for number, weight in enumerate(self._weights.values)}
        numbers = [number_of.get(amount, -1) for amount in self.amounts(column)]
        of_rows = np.array(numbers, np.int32)[said.codes]
        return Key(Role.WEIGHT, None, (column,), self.weights_of_jobs, of_rows)

    @cached_property
    def weights_of_jobs(self) -> Ints:
        return np.asarray(self._weights.codes[self.instance.weight_ids])

    def amounts(self, column: int) -> Sequence[Number | str]:
        """Read a column's values, each as a weight of the instance if any reading makes it one."""
        own_unit, heading = self.instance.unit, self.table.header[column]
        texts = canonical(self.table.body.column(column).values)
        unit = (headings.unit_in(heading) if own_unit else None) or own_unit
        kinds = {} if heading == OWN_WEIGHTS else self.instance.table.kinds
        known = set(self.instance.weight_values)
        if not kinds and unit == own_unit:
            plain = plain_amounts(texts, has_points=True)
            if plain and (known.issuperset(plain) or "." not in "".join(texts)):
                return plain
        # An answer spells out a weight such as 1e200, at a length that no input may have.
        as_written = {format_number(weight): weight for weight in known if unit == own_unit}
        for spelled in (list(kinds), csv_cells(list(kinds))):
            as_written.update(zip(canonical(spelled), kinds.values(), strict=True))
        return [as_written[t] if t in as_written else self._amount(t, unit, known) for t in texts]

    def _amount(self, text: str, stated: str | None, known: set[Number]) -> Number | str:
        amount, unit = split_unit(as_full_clock(text))
        unit, wanted, numbers = unit or stated, self.instance.unit or "", []
        for reading in filter(None, readings(amount) if isinstance(amount, str) else [str(amount)]):
            with suppress(InputError):
                number = to_number(reading)
                numbers.append(convert(number, unit, wanted) if unit else number)
        return next(
            (number for number in numbers if number in known), numbers[0] if numbers else text
        )

    @cached_property
    def vertices(self) -> Spellings:
        return Spellings(self.instance.vertices)

    @cached_property
    def _weights(self) -> Column:
        return Column.of(self.instance.weight_values)

    def _sums(self, lists: RaggedArray) -> Ints:
        # Two sets that met by chance would do no harm: each head is held against its own job.
        random = np.random.default_rng(0).integers(2**45, size=len(self.instance.vertices) + 1)
        lists = lists.without_repeats()
        return np.diff(np.concatenate([[0], np.cumsum(random[lists.items])])[lists.offsets])
