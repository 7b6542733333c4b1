"""Finds the columns that a table shares with the instance: by their headings, or by content."""

import re
from collections.abc import Hashable, Iterator
from itertools import combinations, islice

from gbp2w.assignment.keys import Key, Keys, Role
from gbp2w.assignment.load import OWN_MACHINES, OWN_WEIGHTS
from gbp2w.core.column import Column
from gbp2w.model.instance import edge_column, job_ids
from gbp2w.model.names import canonical, from_csv_cells
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.body import refuse_faulty_cells

# These change from one answer to the next, so they never say which job a row is.
ABOUT_THE_ANSWER = {*headings.ASSIGNMENTS, "previoushead", "moved"}
# A table may add remarks under these headings, which say nothing about its jobs.
REMARKS = {"load", "totalload", "note", "notes", "comment", "description"}
ROW_NUMBERS = re.compile(r"|index|row|unnamed\d+|column\d+")


class SharedColumns:
    def __init__(self, keys: Keys) -> None:
        self._keys, self._instance, self._table = keys, keys.instance, keys.table
        self._header = [
            "" if i == keys.table.head else name
            for i, name in enumerate(from_csv_cells(keys.table.header))
        ]
        # A row must agree with its job in these keys.
        self.sure = [*self._machines(), *self._ids()]
        self.sure += self._weight()
        self.sure += self._renamed_ids()
        refuse_faulty_cells(self._table.body, self._taken(self.sure))

    def has_more_columns(self) -> bool:
        taken = self._taken(self.sure)
        return any(
            at not in taken and headings.normalised(name) not in ABOUT_THE_ANSWER
            for at, name in enumerate(self._table.header)
        )

    def same_headings(self) -> list[Key]:
        """Return the other columns that both have.

        A note may have been edited, or a count grown.
        """
        taken = self._taken(self.sure)
        found = ((name, self._column(name)) for name in self._other_names(self.sure))
        keys = (
            self._text(Role.OTHER, name, at)
            for name, at in found
            if at is not None and at not in taken
        )
        return [key for key in keys if key.is_plausible]

    def same_content(self, known: list[Key]) -> list[Key]:
        """Give each way in which a column that is left could be one of the instance's."""
        columns, roles = self.left(known), {key.role for key in known}
        keys = [
            self._text(Role.OTHER, name, at) for name in self._other_names(known) for at in columns
        ]
        if Role.WEIGHT not in roles and not self._instance.table.ignores_weights:
            keys += map(self._keys.weight, columns)
        if Role.MACHINES not in roles:
            keys += self._machines_among(columns)
        return [key for key in keys if key.is_plausible]

    def left(self, known: list[Key]) -> list[int]:
        """List the columns that no key has, and that may say which job a row is."""
        taken = {*self._taken(known), self._table.head}
        return [
            at
            for at, name in enumerate(self._header)
            if at not in taken
            and headings.normalised(name) not in ABOUT_THE_ANSWER | REMARKS
            and name not in self._instance.table.columns
            and not (ROW_NUMBERS.fullmatch(headings.normalised(name)) and self.counts_rows(at))
            and any(canonical(self._table.body.column(at).values))
        ]

    def counts_rows(self, column: int) -> bool:
        """Tell whether it only counts the rows, as 0, 1, 2 or e1, e2, e3 do."""
        cells = canonical(self._table.body.column(column).cells())
        prefix = cells[0].rstrip("01") if cells else ""
        return any(cells == [f"{prefix}{first + i}" for i in range(len(cells))] for first in (0, 1))

    def _machines(self) -> list[Key]:
        source = self._instance.table
        if OWN_MACHINES in self._header:
            return [self._keys.machines((self._header.index(OWN_MACHINES),), may_list=True)]
        ends = self._columns(source.end_columns) or headings.end_columns(self._header)
        if ends and source.end_columns:
            return [self._keys.machines(ends, may_list=False)]
        # Under the same heading, another program may list only one of a job's copies.
        same = self._columns(source.machine_columns)
        ways = (same, True), (same, False), (ends, False)
        keys = (self._keys.machines(columns, may_list) for columns, may_list in ways if columns)
        return list(islice((key for key in keys if key.is_plausible), 1))

    def _ids(self) -> list[Key]:
        found = ((name, self._column(name)) for name in self._instance.table.id_columns)
        return [self._text(Role.ID, name, at) for name, at in found if at is not None]

    def _weight(self) -> list[Key]:
        source = self._instance.table
        if source.ignores_weights:
            return []
        for name in (OWN_WEIGHTS, source.weight_column):
            if (at := self._column(name)) is not None:
                return [self._keys.weight(at)]
        taken = self._taken(self.sure)
        free = [
            "" if i in taken or name in source.columns else name
            for i, name in enumerate(self._header)
        ]
        known = headings.weight_columns(free)
        if len(known) == 1 and not any(isinstance(a, str) for a in self._keys.amounts(known[0])):
            return [self._keys.weight(known[0])]
        return []

    def _renamed_ids(self) -> list[Key]:
        """Find ids under another heading. Numbers meet by chance, so theirs must speak of ids."""
        ids = self._instance.table.id_columns
        lacking: list[Hashable] = [
            name for name in ids if name not in {key.name for key in self.sure}
        ]
        if not lacking:
            return []
        columns = [
            at
            for at in self.left(self.sure)
            if headings.is_id_part(self._header[at])
            or not all(map(str.isdecimal, canonical(self._table.body.column(at).values)))
        ]
        whole = [ids] if len(lacking) == len(ids) > 1 else []
        keys = [self._text(Role.ID, name, at) for name in (*lacking, *whole) for at in columns]
        # A column that fits only in part, and could be a machine's or the weight's, is no sure id.
        roles, names = {key.role for key in self.sure}, set(canonical(self._instance.vertices))
        unsure = [
            (at,)
            for at in columns
            if (Role.WEIGHT not in roles and self._keys.weight(at).is_plausible)
            or (
                Role.MACHINES not in roles
                and names >= set(canonical(self._table.body.column(at).values))
            )
        ]
        keys = [k for k in keys if k.agreement == 1 or (k.is_plausible and k.columns not in unsure)]
        are_clear = (
            len({key.name for key in keys}) == len({key.columns for key in keys}) == len(keys)
        )
        return keys if are_clear else []

    def _machines_among(self, columns: list[int]) -> Iterator[Key]:
        yield from (self._keys.machines((at,), may_list=True) for at in columns)
        names = set(canonical(self._instance.vertices))
        holding = [
            at for at in columns if names & set(canonical(self._table.body.column(at).values))
        ]
        yield from (self._keys.machines(pair, False) for pair in combinations(holding, 2))
        if len(holding) > 2:
            yield self._keys.machines(tuple(holding), False)
        for at in holding:  # A table may list each job's tail beside its head.
            key = self._keys.machines((at, self._table.head), False)
            yield Key(key.role, key.name, (at,), key.of_jobs, key.of_rows)

    def _other_names(self, known: list[Key]) -> list[Hashable]:
        source, roles = self._instance.table, {key.role for key in known}
        names = list(source.carried)
        names += () if Role.MACHINES in roles else source.end_columns
        used = {source.weight_column, *(key.name for key in known)}
        return [
            n
            for n in names
            if n not in used
            and (n in source.end_columns or headings.normalised(n) not in ABOUT_THE_ANSWER)
        ]

    def _text(self, role: Role, name: Hashable, column: int) -> Key:
        instance, ends = self._instance, self._instance.table.end_columns
        if name in ends:
            known = Column(instance.vertices, instance.v if ends.index(str(name)) else instance.u)
        elif name == instance.table.id_columns:
            known = Column.listing(job_ids(instance))
        else:
            known = edge_column(instance, name)
        return self._keys.text(role, name, known, column)

    def _column(self, name: Hashable) -> int | None:
        for spell in (str, str.casefold):
            spelled = [spell(heading) for heading in self._header]
            if (sought := spell(str(name))) in spelled and sought:
                return spelled.index(sought)
        return None

    def _columns(self, names: tuple[str, ...]) -> tuple[int, ...]:
        found = [at for at in map(self._column, names) if at is not None]
        return tuple(found) if len(found) == len(names) else ()

    @staticmethod
    def _taken(keys: list[Key]) -> set[int]:
        return {column for key in keys for column in key.columns}
