"""Finds each row's job, by every column that the table shares with the instance.

People sort, filter and rename the table of an answer, so its order says little. Each shared column
is a *key*, which gives every job and every row a number, and a row belongs to a job if all their
numbers agree. Say the instance has the jobs (x, a or b, 5) and (y, a or b, 2), and the table has
only the columns size and head, with the rows (2, a) and (5, b). Then the weight is the key, and x
goes to b.

Jobs that no key tells apart are *twins*, and are paired in order. That is harmless if they are
alike, or their rows have the same head. If it could change a load, the table is refused; and so it
is if its columns can be taken in two ways. Position counts only if the table has nothing else.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gbp2w.assignment.columns import SharedColumns
from gbp2w.assignment.keys import Key, Keys, Role
from gbp2w.assignment.load import HeadTable
from gbp2w.assignment.rows import Pairs, pair_up, varies
from gbp2w.core.arrays import Ints, Mask, first_true
from gbp2w.core.column import Column
from gbp2w.core.rationals import format_number
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.instance import ID_JOINT, NO_HEAD, Instance, job_name, listed_machines
from gbp2w.model.names import as_text, canonical, canonical_column
from gbp2w.reading.values.heads import heads_in_cells
from gbp2w.reading.values.names import is_no_machine

NO_ROW = -1
# Trying ways to pair up the columns may take this much work. A try costs its rows and 10,000.
MOST_WORK = 50_000_000
SAME_HEADINGS = "give its columns the instance's headings"
ADD_IDS = "give it the jobs' ids, or their machines and sizes"


@dataclass(frozen=True, eq=False)
class Matching:
    keys: Keys
    used: list[Key]  # This is empty if the rows are taken by position.
    rows: Ints  # Each job has its row in the table here, or `NO_ROW`.
    is_changed: Mask  # This marks the jobs whose row has another weight or other machines.
    doubt: str = ""

    def cells(self) -> Column:
        """Give each job its row's head, or ""."""
        heads = self.keys.table.heads
        return Column([*heads.values, ""], np.append(heads.codes, len(heads.values))[self.rows])

    def heads(self) -> Ints:
        """Give each job the machine that its row names, or `NO_HEAD`."""
        return heads_in_cells(self.keys.vertices, listed_machines(self.keys.instance), self.cells())

    def spare_rows(self) -> Ints:
        is_used = np.zeros(len(self.keys.table.body) + 1, bool)
        is_used[self.rows] = True
        return np.flatnonzero(~is_used[:-1])

    def machines_in(self, rows: Ints) -> list[list[str]]:
        """List the machines that these rows give their jobs, if the table has such columns."""
        for key in self._with_role(Role.MACHINES):
            names, lists = self.keys.listed(key.columns, key.may_list)
            texts = canonical(names)
            return [
                [texts[at] for at in own if not is_no_machine(texts[at])]
                for own in lists.take(rows).tuples()
            ]
        return [[] for _ in rows]

    def job_in(self, row: int) -> str:
        """Describe the job that a row speaks of."""
        body = self.keys.table.body
        ids = [
            as_text(body.column(key.columns[0])[row]).strip() for key in self._with_role(Role.ID)
        ]
        parts = [f"the job {quoted(ID_JOINT.join(ids))}" if ids else "a job"]
        for key in self._with_role(Role.WEIGHT):
            weight = self.keys.amounts(key.columns[0])[body.column(key.columns[0]).codes[row]]
            shown = quoted(weight) if isinstance(weight, str) else format_number(weight)
            parts.append(f"of weight {shown}")
        if machines := self.machines_in(np.array([row]))[0]:
            parts.append(f"for {listed([quoted(name) for name in machines[:5]], 'or')}")
        return " ".join(parts)

    def _with_role(self, role: Role) -> list[Key]:
        return [key for key in self.used if key.role is role]


def match(instance: Instance, table: HeadTable, allows_changes: bool) -> Matching:
    """Match the rows. With `allows_changes`, a job may differ from its row."""
    keys = Keys(instance, table)
    shared = SharedColumns(keys)
    sure, everything = shared.sure, (np.arange(len(instance)), np.arange(len(table.body)))
    if sure and not (shared.has_more_columns() and pair_up(sure, *everything).has_twins):
        return _Matcher(keys, allows_changes).match(sure, [])
    others = shared.same_headings()
    candidates = shared.same_content([*sure, *others])
    ways = _ways_to_pair_columns([*sure, *others], candidates, *everything)
    if not sure and not others and not ways[0]:
        if any(not shared.counts_rows(key.columns[0]) for key in candidates):
            cause = "its columns resemble the instance's, but do not match them"
            raise InputError(f"{cause}; {SAME_HEADINGS}")
        return _by_position(keys, shared)
    first, *rest = (_Matcher(keys, allows_changes).match([*sure, *way], others) for way in ways)
    if any(_loads_differ(first, other) for other in rest):
        raise InputError(
            f"its columns can be matched with the instance's in two ways; {SAME_HEADINGS}"
        )
    return first


def _ways_to_pair_columns(
    known: list[Key], candidates: list[Key], jobs: Ints, rows: Ints
) -> list[list[Key]]:
    """Choose the sets of candidates that cost no match, and of those the ones with most columns."""
    most_matched, work = len(pair_up(known, jobs, rows).jobs), 0

    def extensions(chosen: list[Key], rest: list[Key]) -> Iterator[list[Key]]:
        nonlocal work
        yield chosen
        for at, key in enumerate(rest):
            if (work := work + len(jobs) + len(rows) + 10_000) > MOST_WORK:
                raise InputError(f"too many of its columns look alike; {SAME_HEADINGS}")
            if len(pair_up([*known, *chosen, key], jobs, rows).jobs) == most_matched:
                free = [
                    k
                    for k in rest[at + 1 :]
                    if (k.role, k.name) != (key.role, key.name)
                    and set(k.columns).isdisjoint(key.columns)
                ]
                yield from extensions([*chosen, key], free)

    ways = [(sum(len(key.columns) for key in way), way) for way in extensions([], candidates)]
    most_columns = max(count for count, _ in ways)
    return [way for count, way in ways if count == most_columns]


def _loads_differ(one: Matching, other: Matching) -> bool:
    """Tell whether they give some machine other weights, or only one gives each job a machine."""
    weights = one.keys.weights_of_jobs.astype(np.int64)
    span = len(one.keys.instance.weight_values)
    first, second = (np.sort(each.heads() * span + weights) for each in (one, other))
    return not np.array_equal(first, second)


def _by_position(keys: Keys, shared: SharedColumns) -> Matching:
    instance, table = keys.instance, keys.table
    left = [at for at in shared.left([]) if not shared.counts_rows(at)]
    order_matters = len(table.heads.values) > 1
    for at in left:
        if table.is_mapping or (order_matters and not table.body.has_repeats(at)):
            raise InputError(
                f"none of its jobs is in the instance: the column {quoted(table.header[at])} has "
                f"such as {quoted(table.body.column(at)[0])}, and the instance has nothing like it"
            )
    rows = np.arange(len(instance))
    rows[len(table.body) :] = NO_ROW
    has_more = len(table.header) > 1 and (left or instance.table.id_columns) and order_matters
    doubt = "it shares no column with the instance, so its rows are taken in the instance's order"
    return Matching(keys, [], rows, np.zeros(len(instance), bool), doubt if has_more else "")


class _Matcher:
    """Matches in passes. Each takes what is left, and asks for less agreement than the last."""

    def __init__(self, keys: Keys, allows_changes: bool) -> None:
        self._keys, self._allows_changes = keys, allows_changes
        self._rows = np.full(len(keys.instance), NO_ROW)
        self._is_free = np.ones(len(keys.table.body), bool)
        # This marks the jobs that were paired in order with a twin that has other machines.
        self._is_guessed = np.zeros(len(keys.instance), bool)
        self._doubt = ""

    def match(self, keys: list[Key], others: list[Key]) -> Matching:
        """Match by `keys`, and first by `others` too, in which a row may differ from its job."""
        if keys and others:
            self._pass([*keys, *others])
        self._pass(keys or others, is_last=not self._allows_changes)
        is_exact = self._rows != NO_ROW
        if self._allows_changes:
            self._changed_passes(keys, others)
        is_changed = (self._rows != NO_ROW) & ~is_exact
        matching = Matching(self._keys, [*keys, *others], self._rows, is_changed, self._doubt)
        if self._is_guessed.any():
            is_stray = (matching.heads() == NO_HEAD) & ~matching.cells().where(is_no_machine)
            if (job := first_true(self._is_guessed & is_stray)) is not None:
                self._refuse(job)
        return matching

    def _changed_passes(self, keys: list[Key], others: list[Key]) -> None:
        """Know a job by its id and its machines, and then by its id alone if no other has that."""
        unweighed = [key for key in keys if key.role is not Role.WEIGHT]
        named = [key for key in unweighed if key.role is not Role.MACHINES]
        if unweighed and len(unweighed) < len(keys):
            for chosen in ([*unweighed, *others], unweighed) if others else (unweighed,):
                self._pass(chosen, may_trust_order=True)
        if named and len(named) < len(unweighed) and (self._rows == NO_ROW).any():
            groups = pair_up(named, np.arange(len(self._rows)), np.zeros(0, np.int64)).groups[0]
            self._pass(named, among=np.bincount(groups)[groups] == 1)

    def _pass(
        self,
        keys: list[Key],
        among: Mask | bool = True,
        may_trust_order: bool = False,
        is_last: bool = False,
    ) -> None:
        jobs, rows = np.flatnonzero((self._rows == NO_ROW) & among), np.flatnonzero(self._is_free)
        if not len(jobs) or not len(rows):
            return
        pairs = pair_up(keys, jobs, rows)
        # After the last pass, a job without a row gets the table rejected, whichever job it is.
        is_rejected = is_last and len(pairs.jobs) < len(jobs)
        are_alike = {Role.WEIGHT, Role.MACHINES} <= {key.role for key in keys}
        if not is_rejected and not are_alike and pairs.has_twins:
            is_in_order = may_trust_order and all(
                np.array_equal(key.of_jobs, key.of_rows) for key in keys
            )
            self._check_twins(pairs, jobs, rows, is_in_order)
        self._rows[pairs.jobs], self._is_free[pairs.rows] = pairs.rows, False

    def _check_twins(self, pairs: Pairs, jobs: Ints, rows: Ints, is_in_order: bool) -> None:
        """Refuse a group in which it matters who gets which row."""
        keys, groups, count = self._keys, pairs.groups[0], len(jobs) + len(rows)
        heads = canonical_column(keys.table.heads)
        supply, demand = (np.bincount(side, minlength=count) for side in pairs.groups)
        is_open = varies(pairs.groups[1], heads.codes[rows], count) | (
            (demand > 0) & (demand < supply)
        )
        by_weight = (is_open & varies(groups, keys.weights_of_jobs[jobs], count))[groups]
        by_machines = (is_open & varies(groups, keys.machines_of_jobs[jobs], count))[groups]
        if by_weight.any() and not is_in_order:
            self._refuse(jobs[by_weight][0])
        self._is_guessed[jobs[by_machines]] = True
        if by_weight.any() or (by_machines.any() and self._allows_changes):
            self._doubt = "some jobs that it does not tell apart are taken in the instance's order"

    def _refuse(self, job: int) -> None:
        raise InputError(
            f"its rows do not tell {job_name(self._keys.instance, job)} from another job, and "
            f"that could change a load; {ADD_IDS}"
        )
