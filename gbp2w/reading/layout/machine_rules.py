"""Guesses which columns hold a job's machines, by the first of `RULES` that has an answer.

The rules are frozen: a new one, or another order, could change how a stored file is read. A table
that they misread gets a question in `review`, and a new shape gets an option that states it.
"""

import re
from collections.abc import Sequence
from functools import cached_property

from gbp2w.errors import quoted
from gbp2w.model.names import canonical, canonical_column
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.table import Roles, Table
from gbp2w.reading.messages import Phrase, ReadError
from gbp2w.reading.values.lists import guessed_separator, split_lists
from gbp2w.reading.values.names import NO_MACHINE


class Headed:
    """A table with a header, and its columns sorted by what their headings say."""

    def __init__(self, unread: Table) -> None:
        """Sort the columns of a table that has only the roles which the user has stated."""
        header, stated = unread.header or [], unread.roles
        self.header, self.body, self.stated = header, unread.body, stated
        self.columns, self.stating = unread.columns, unread.stating
        self.weights = headings.weight_columns(header) if stated.weight is None else [stated.weight]
        taken = stated.taken() | set(self.weights)
        # The free columns may hold machines. So may those that are named for a job, at a pinch.
        self.free = [i for i, h in enumerate(header) if i not in taken and not headings.is_label(h)]
        self.not_for_jobs = [i for i in self.free if not headings.is_job(header[i])]
        self.job = stated.ids[0] if stated.ids else headings.id_column(header)

    @cached_property
    def machines(self) -> list[int]:
        """The columns named for machines, but for those that count or mark a job's copies."""
        named = [i for i in self.free if headings.is_machine(self.header[i])]
        real = [i for i in named if not self.columns[i].marks_copies]
        return real if any(not headings.is_ranked(self.header[i]) for i in real) else named

    def adds_machines(self, column: int, to: Sequence[int]) -> bool:
        """Tell whether some row has a name here that it does not have in the other columns."""
        cells = canonical_column(self.body.column(*to, column))
        rows = cells.codes.reshape(-1, len(to) + 1)
        is_name = ~cells.where(NO_MACHINE.__contains__).reshape(rows.shape)[:, -1]
        return bool((is_name & (rows[:, :-1] != rows[:, -1:]).all(axis=1)).any())


def propose_machines(table: Headed) -> Roles | None:
    return next(filter(None, (rule(table) for rule in RULES)), None)


def known_ends(table: Headed) -> Roles | None:
    """Take u and v, source and target, or host1 and host2; and then host3 too."""
    hidden = table.stated.taken()
    header = ["" if i in hidden else name for i, name in enumerate(table.header)]
    if not (ends := headings.end_columns(header)):
        return None
    names = [headings.normalised(name) for name in header]
    if any(names.count(names[end]) > 1 for end in ends):
        raise ReadError(
            "two columns have the same name",
            Phrase("name the ends by number, as in {}", table.stating("machines", ends)),
        )
    return _with_siblings(table, ends)


def lists_beside_a_leader(table: Headed) -> Roles | None:
    """Take a column that lists replicas, and such as `leader` or `primary` beside it."""
    listing = [i for i in table.machines if table.columns[i].holds_lists]
    if len(table.machines) < 2 or len(listing) != 1:
        return None
    cells = table.body.column(listing[0])
    separator = guessed_separator(cells, is_plural=False, expects_lists=False)
    names = set(canonical(split_lists(cells, separator).names))
    beside = [i for i in table.machines if i not in listing and table.columns[i].names & names]
    return Roles(tuple(sorted([*listing, *beside])), may_list=True)


def columns_named_for_machines(table: Headed) -> Roles | None:
    """Take Primary Server and Backup, or server_0 and server_1; and a third of that kind."""
    machines, header = table.machines, table.header
    if len(machines) < 2 or (table.weights and len(table.free) == 2 and len(machines) != 2):
        return None
    ranked = [i for i in machines if headings.is_ranked(header[i])]
    first, second = sorted((ranked + [i for i in machines if i not in ranked])[:2])
    if not ranked and not set(table.columns[first].top) & set(table.columns[second].top):
        return None
    columns = list(_with_siblings(table, (first, second)).machines)
    for other in (i for i in ranked if i not in columns and table.adds_machines(i, columns)):
        is_third = not {"third", "tertiary"}.isdisjoint(headings.words(header[other]))
        if not is_third and table.columns[other].names.isdisjoint(
            table.columns[first].names | table.columns[second].names
        ):
            raise ReadError(
                f"does the column {quoted(header[other])} hold a further machine?",
                Phrase("if so, give {}", table.stating("machines", [*columns, other])),
                Phrase("if not, {}", table.stating("machines", columns)),
            )
        columns.append(other)
    return Roles(tuple(columns))


def todays_machine_and_one_other(table: Headed) -> Roles | None:
    """Take `current` and `alternative`, where the second alone would leave no job a choice."""
    today = [
        i
        for i, name in enumerate(table.header)
        if headings.is_assignment(name) and headings.normalised(name) != "head"
    ]
    others = table.machines if len(table.machines) == 1 else table.not_for_jobs
    if len(today) != 1 or len(others) != 1:
        return None
    cells, is_plural = table.body.column(others[0]), headings.is_plural(table.header[others[0]])
    lists = split_lists(cells, guessed_separator(cells, is_plural, expects_lists=True)).lists
    has_copies = table.job is not None and table.body.has_repeats(table.job)
    if has_copies or (lists.sizes() > 1).any() or not table.adds_machines(today[0], others):
        return None
    return Roles(tuple(sorted([*today, *others])))


def one_column_of_machines(table: Headed) -> Roles | None:
    """Take the one column that lists a job's machines, or has a row for each copy."""
    for only in (table.machines, table.not_for_jobs):
        if len(only) == 1 and _holds_all_machines(table, only[0]):
            return Roles((only[0],), may_list=True)
    return None


def only_column_of_lists(table: Headed) -> Roles | None:
    """Take cells such as `11;12` or `[a, b]`, under an unknown heading."""
    if headings.paired_columns(table.header):
        return None
    # Without a known weight, "11,12" is as likely a weight with a decimal comma.
    listing = [i for i in table.not_for_jobs if table.columns[i].holds_lists]
    is_clear = len(listing) == 1 and (
        table.weights or not re.fullmatch(r"\d+,\d+", table.columns[listing[0]].top[0])
    )
    return Roles(tuple(listing), may_list=True) if is_clear else None


def only_two_columns_left(table: Headed) -> Roles | None:
    for columns in (table.free, table.not_for_jobs):
        if len(columns) == 2 and table.weights:
            return Roles(tuple(columns))
    return None


def headings_that_differ_as_ends_do(table: Headed) -> Roles | None:
    """Take from_stop and to_stop, or gene1 and gene2."""
    paired = headings.paired_columns(table.header)
    return Roles(paired) if paired else None


RULES = (
    known_ends,
    lists_beside_a_leader,
    columns_named_for_machines,
    todays_machine_and_one_other,
    one_column_of_machines,
    only_column_of_lists,
    only_two_columns_left,
    headings_that_differ_as_ends_do,
)


def _with_siblings(table: Headed, ends: tuple[int, int]) -> Roles:
    """Add host3 to host1 and host2, if it names any machine that they do not."""
    stem = headings.stem(table.header[ends[0]])
    if not stem or stem != headings.stem(table.header[ends[1]]):
        return Roles(ends)
    siblings = [
        i
        for i in table.free
        if i not in ends
        and headings.is_ranked(table.header[i])
        and headings.stem(table.header[i]) == stem
    ]
    columns = [*ends, *(i for i in siblings if table.adds_machines(i, ends))]
    return Roles(ends if len(columns) == 2 else tuple(sorted(columns)))


def _holds_all_machines(table: Headed, column: int) -> bool:
    name, job, is_only = table.header[column], table.job, len(table.not_for_jobs) == 1
    is_machine = headings.is_machine(name) and not headings.is_ranked(name)
    if table.columns[column].has_list_marks:
        is_listed = (is_machine and headings.is_plural(name)) or (job is not None and is_only)
        if is_listed or not is_machine:
            return is_listed
    if table.stated.ids:
        return is_machine or is_only
    if job is None or not is_machine:
        return is_machine and headings.is_plural(name) and is_only
    # Numbered jobs would match numbered machines by chance.
    shared = {name for name in table.columns[job].top if not name.isdecimal()} & set(
        table.columns[column].top
    )
    if shared and not headings.is_label(table.header[job]):
        return False
    return is_only or name.endswith("s") or table.body.has_repeats(job)
