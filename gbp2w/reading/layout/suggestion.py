"""Suggests the options that would read a table as a list of jobs, for advice that can be pasted.

These guesses are bolder than those of `machine_rules`, as the user sees them before they count.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from operator import eq

import numpy as np

from gbp2w.core.units import split_unit
from gbp2w.errors import quoted
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.header import cells_under
from gbp2w.reading.layout.machine_rules import COPY_MARKS, LIST_MARK
from gbp2w.reading.layout.stated import stated_roles
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import UNWEIGHTED, Clause, Option, Phrase
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.lists import are_mostly_lists
from gbp2w.reading.values.numbers import could_be_amount

WIDEST = 100  # columns, that are looked at
# Parts of headings:
SIZE = re.compile("size|weight|byte|store|mem|load|rate|qps")
MACHINE = re.compile("|".join(headings.MACHINES))
HOST = re.compile("|".join(headings.MACHINES - {"replica", "disk"}))
JOB = re.compile("|".join([*headings.JOBS, "index", "collection", "tenant", "range", "slot"]))
LEADS = re.compile("lead|primary|master|active|current|owner")
# What marks the leading copy, anywhere; and what does only under a heading that `LEADS`.
LEADING_ROLES, YES = {"p", "primary", "master", "leader"}, {"true", "yes", "y", "1"}
BETWEEN_NAMES = re.compile(r"""[\s,;|\[\](){}'"]+""")


def suggested_roles(table: Table, options: ReadOptions, but: Sequence[int] = ()) -> list[Clause]:
    """Give the advice, or none if no columns look like machines, other than those of `but`."""
    stated = stated_roles(table.header or [], table.width, options)
    columns = [i for i in _filled_columns(table) if i not in stated.taken()]
    weight = stated.weight
    if weight is None and not options.unweighted:
        weight = likely_weight(table, columns)
    columns = [i for i in columns if i != weight]
    machines = stated.machines or tuple(_machines(table, columns))
    if not machines or set(machines) == set(but):
        return []
    ids = stated.ids or tuple(_ids(table, [i for i in columns if i not in machines], machines))
    current = options.current or likely_current(
        replace(table, roles=replace(table.roles, machines=machines, ids=ids, weight=weight))
    )
    advice = (
        *([table.stating("id", ids)] if ids else []),
        table.stating("machines", machines),
        UNWEIGHTED if weight is None else Option("weight", table.heading(weight)),
        *([Option("current", str(current))] if current else []),
    )
    example = next(filter(None, _top(table, machines[0])), "")
    return [Phrase("if {} is where a job can run, give {}", quoted(example), advice)]


def likely_weight(table: Table, columns: Sequence[int]) -> int | None:
    """Choose a column of amounts with a weight's heading, or with units, or else about a size."""
    amounts = [i for i in columns if all(map(could_be_amount, filter(None, _top(table, i))))]
    named = headings.weight_columns([_name(table, i) for i in columns])
    likely = chain(
        (columns[at] for at in named),
        (i for i in amounts if headings.unit_in(_name(table, i))),
        (i for i in amounts if all(split_unit(cell)[1] for cell in _top(table, i) if cell)),
        (i for i in amounts if _says(table, i, SIZE)),
    )
    return next(likely, None)


def likely_current(table: Table) -> str | None:
    """Give a value for `--current`, if some column seems to say where the jobs run today."""
    roles = table.roles
    others = [i for i in _filled_columns(table) if i not in {*roles.used(), *roles.ids}]
    if not table.header or not others:
        return None
    jobs = list(zip(*(_top(table, i) for i in roles.ids), strict=True))
    if len(set(jobs)) < len(jobs):
        for column in others:
            marks = LEADING_ROLES | (YES if _says(table, column, LEADS) else set())
            cells = zip(jobs, _top(table, column), strict=True)
            leaders = [(job, cell) for job, cell in cells if cell.lower() in marks]
            if len(leaders) == len(dict(leaders)) > len(set(jobs)) // 2:
                return f"{table.heading(column)}={leaders[0][1]}"
        return None
    rows = zip(*(_top(table, i) for i in roles.machines), strict=True)
    machines = [{*row, *BETWEEN_NAMES.split(" ".join(row)), ""} for row in rows]
    leading = [
        i
        for i in others
        if _says(table, i, LEADS) and all(map(set.__contains__, machines, _top(table, i)))
    ]
    return table.heading(leading[-1]) if leading else None


def _machines(table: Table, columns: list[int]) -> list[int]:
    body = table.body
    if listing := [i for i in columns if _holds_lists(table, i)]:
        return [i for i in listing if headings.is_machine(_name(table, i))][:1] or listing[-1:]
    naming = [i for i in columns if not _are_marks(table, i)]
    words = [i for i in naming if not all(map(could_be_amount, filter(None, _top(table, i))))]
    sharing = _sharing_names(table, words)
    if sharing and not any(map(eq, _top(table, sharing[0]), _top(table, sharing[1]))):
        return sharing
    # A machine has several jobs, so its name stands in several rows.
    named = [i for i in naming if _says(table, i, MACHINE) and body.has_repeats(i)]
    unranked = [i for i in named if not headings.is_ranked(_name(table, i))]
    if unranked or len(named) > 1:
        best_first = sorted(unranked, key=lambda i: (i not in words, not _says(table, i, HOST)))
        return best_first[:1] or named
    if len(columns) > 2 and not body.has_repeats(columns[0]):  # an id, and then the machines
        return _sharing_names(table, columns[1:])
    return []


def _ids(table: Table, others: list[int], machines: Sequence[int]) -> list[int]:
    """Choose few columns that tell all rows apart, but for the copies of a job."""
    body, has_copies = table.body, len(machines) == 1 and not _holds_lists(table, machines[0])
    if has_copies:
        others = [i for i in others if body.has_repeats(i)]
    beside = machines if has_copies else ()
    named = [i for i in others if _says(table, i, JOB) or headings.is_id_part(_name(table, i))]
    if named and not body.has_repeats(*named, *beside):
        for column in [i for i in named[::-1] if not headings.is_id_part(_name(table, i))]:
            fewer = [i for i in named if i != column]
            named = fewer if fewer and _groups(table, fewer) == _groups(table, named) else named
        return named
    chosen: list[int] = []
    for column in sorted(others, key=lambda i: (i not in named, _are_marks(table, i)))[:4]:
        chosen.append(column)
        if not body.has_repeats(*chosen, *beside):
            return sorted(chosen)
    return []


def _groups(table: Table, columns: list[int]) -> int:
    """Count the different rows of these columns."""
    codes = np.column_stack([table.body.column(i).codes for i in columns])
    return len(np.unique(codes, axis=0))


def _sharing_names(table: Table, columns: list[int]) -> list[int]:
    names = {i: set(_top(table, i)) - {""} for i in columns}
    uses = Counter(chain.from_iterable(names.values()))
    return [i for i in columns if any(uses[name] > 1 for name in names[i])]


def _holds_lists(table: Table, column: int) -> bool:
    is_plural = headings.is_plural(_name(table, column))
    has_marks = any(map(LIST_MARK.search, _top(table, column)))
    return has_marks and are_mostly_lists(table.body.column(column), is_plural)


def _are_marks(table: Table, column: int) -> bool:
    """Tell whether it only gives each copy's role, as `p` and `r` do."""
    cells = {cell.lower() for cell in _top(table, column)}
    return cells <= COPY_MARKS and not all(map(str.isdecimal, cells))


def _filled_columns(table: Table) -> list[int]:
    return [i for i in range(min(table.width, WIDEST)) if any(_top(table, i))]


def _says(table: Table, column: int, words: re.Pattern[str]) -> bool:
    return bool(words.search(headings.normalised(_name(table, column))))


def _name(table: Table, column: int) -> str:
    return table.header[column] if table.header else ""


def _top(table: Table, column: int) -> list[str]:
    return cells_under(table.body.top, column)
