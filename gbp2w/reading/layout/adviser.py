"""Suggests the options that would read a table as a list of jobs. Warnings and refusals ask here.

Its guesses are bolder than those of `machine_rules`, because they change nothing until the user
has seen them and given them back. On a dump with the columns index, shard, prirep, store and node,
it finds the weights by their units, the machines by their heading, the id as the columns that tell
a node's rows apart, and today's copy by its mark:

    --id index,shard --machines node --weight store --current prirep=p
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from operator import eq
from typing import Any

from gbp2w.core.units import split_unit
from gbp2w.errors import quoted
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.profile import Profile
from gbp2w.reading.layout.stated import stated_roles
from gbp2w.reading.layout.table import Roles, Table
from gbp2w.reading.messages import UNWEIGHTED, Clause, Option, Phrase
from gbp2w.reading.options import ReadOptions

# These patterns match parts of headings.
SIZE = "size|weight|byte|store|mem|load|rate|qps|volume|keys|hour|minute|second"
HOST = "|".join(headings.MACHINES - {"replica", "disk"})
JOB = "|".join([*headings.JOBS, "index", "collection", "tenant", "range", "slot"])
LEADS = "lead|primary|master|active|current|today|owner|holder"
# The first of these mark the leading copy anywhere, and the others under a heading that `LEADS`.
LEADING_ROLES, TRUE = {"p", "primary", "master", "leader"}, {"true", "yes", "y", "1"}
PEOPLE = "name|person|people|employee|staff|member|who"


def suggested_roles(table: Table, options: ReadOptions, but: Sequence[int] = ()) -> list[Clause]:
    """Return the advice, or none if no columns look like machines, other than those of `but`."""
    stated = stated_roles(table.header or [], table.width, options)
    if not stated.machines and (ticks := suggested_ticks(table)):
        return ticks
    columns, weight = table.filled_columns(but=stated.taken()), stated.weight
    if weight is None and not options.unweighted:
        weight = likely_weight(columns)
    columns = [column for column in columns if column.at != weight]
    machines = stated.machines or tuple(column.at for column in _machines(table, columns))
    if not machines or set(machines) == set(but):
        return []
    ids = stated.ids or _ids(table, [c for c in columns if c.at not in machines], machines)
    current = options.current or likely_current(replace(table, roles=Roles(machines, weight, ids)))
    advice = (
        *([table.stating("id", ids)] if ids else []),
        table.stating("machines", machines),
        UNWEIGHTED if weight is None else Option("weight", table.heading(weight)),
        *([Option("current", str(current))] if current else []),
    )
    example = next(filter(None, table.columns[machines[0]].top), "")
    return [Phrase("if {} is where a job can run, give {}", quoted(example), advice)]


def suggested_ticks(table: Table) -> list[Clause]:
    """Advise `--ticks` if most columns hold only ticks. The likelier way round comes first."""
    ticked = [c for c in table.columns if c.heading and c.holds_ticks and any(c.top)]
    if (
        len(ticked) < 2
        or len(ticked) < table.width - 3
        or any(c.holds_lists for c in table.columns[:9])
    ):
        return []
    first, ticks = table.columns[0], Option("ticks", True)
    ways: list[Clause] = [Phrase("if {} is a machine, give {}", quoted(ticked[0].heading), ticks)]
    if first.top and not first.holds_ticks and len(ticked) == table.width - 1:
        down = Option("transpose", True), ticks
        is_likelier = (
            first.says(f"{HOST}|{PEOPLE}") and not first.says(JOB) and not ticked[0].says(HOST)
        )
        other = Phrase("if {} is a machine, give {}", quoted(first.top[0]), down)
        ways = (
            [other, *ways]
            if is_likelier
            else ways
            if first.says(f"{JOB}|shift|day")
            else [*ways, other]
        )
    return ways


def suggested_field(table: Table, objects: list[list[Mapping[Any, Any]]]) -> list[Clause]:
    """Advise how to read a column in which each job has a list of objects, as its machines."""
    column, members = table.heading(table.roles.machines[0]), list(chain.from_iterable(objects))
    if table.body.path is not None and any(
        isinstance(value, list) and value for value in members[0].values()
    ):
        path = f"{table.body.path}.{column}".lstrip(".")
        return [Phrase("if each of them is a job, give {}", Option("records", path))]

    def count(key: Any, among: list[Mapping[Any, Any]]) -> int:
        return len({str(member.get(key)) for member in among})

    # A machine stands only once in a job's list, but in the lists of many jobs.
    keys = [key for key in members[0] if all(count(key, own) == len(own) for own in objects)]
    named = [key for key in members[0] if re.search(f"{HOST}|store", str(key).lower())]
    keys = sorted(named or keys, key=lambda key: (key not in keys, count(key, members)))
    return [
        Phrase(
            "if its {} names the machine, give {}",
            quoted(key),
            Option("machines", f"{column}.{key}"),
        )
        for key in keys[:1]
    ]


def likely_weight(columns: Sequence[Profile]) -> int | None:
    """Choose a column with a weight's heading; or of amounts, one with units or about a size."""
    amounts = [column for column in columns if column.holds_amounts]
    likely = chain(
        (columns[at] for at in headings.weight_columns([c.heading for c in columns])),
        (c for c in amounts if headings.unit_in(c.heading)),
        (c for c in amounts if all(split_unit(cell)[1] for cell in c.top if cell)),
        (c for c in amounts if c.says(SIZE)),
    )
    return next((column.at for column in likely), None)


def likely_current(table: Table) -> str | None:
    """Return a value for `--current`, if some column seems to say where the jobs run today."""
    others = (
        table.filled_columns(but={*table.roles.used(), *table.roles.ids}) if table.header else []
    )
    jobs = list(zip(*(table.columns[at].top for at in table.roles.ids), strict=False))
    if len(set(jobs)) < len(jobs):  # Rows are copies, so one of each job's should have a mark.
        for column in others:
            marks = LEADING_ROLES | (TRUE if column.says(LEADS) else set())
            leaders = [
                pair for pair in zip(jobs, column.top, strict=False) if pair[1].lower() in marks
            ]
            if len(leaders) == len(dict(leaders)) > len(set(jobs)) // 2:
                return f"{table.heading(column.at)}={leaders[0][1]}"
        return None
    rows = zip(*(table.columns[at].top for at in table.roles.machines), strict=False)
    machines = [{*row, *re.split(r"""[\s,;|\[\](){}'"]+""", " ".join(row)), ""} for row in rows]
    leading = [c for c in others if c.says(LEADS) and all(map(set.__contains__, machines, c.top))]
    return table.heading(leading[-1].at) if leading else None


def shorter_id(table: Table) -> list[Clause]:
    """Advise an id by which some rows would be copies of one job, each on another machine."""
    others, repeats = table.filled_columns(but=table.roles.used()), table.body.has_repeats
    named = [column.at for column in others if headings.is_job(column.heading)]
    for ids in filter(None, [named, *([column.at] for column in others[:20])]):
        if repeats(*ids) and not repeats(*ids, *table.roles.machines):
            return [
                Phrase("if each row is a copy, name the job, as in {}", table.stating("id", ids))
            ]
    return []


def _machines(table: Table, columns: list[Profile]) -> list[Profile]:
    if listing := [column for column in columns if column.holds_lists]:
        return [c for c in listing if headings.is_machine(c.heading)][:1] or listing[-1:]
    naming = [column for column in columns if not _gives_roles(column)]
    sharing = _sharing_names([column for column in naming if not column.holds_amounts])
    if sharing and not any(map(eq, sharing[0].top, sharing[1].top)):
        return sharing
    # A machine has several jobs, so its name stands in several rows.
    named = [c for c in naming if c.says(f"{HOST}|replica|disk") and table.body.has_repeats(c.at)]
    unranked = [column for column in named if not headings.is_ranked(column.heading)]
    if unranked or len(named) > 1:
        return sorted(unranked, key=lambda c: (c.holds_amounts, not c.says(HOST)))[:1] or named
    begins_with_id = len(columns) > 2 and not table.body.has_repeats(columns[0].at)
    return _sharing_names(columns[1:]) if begins_with_id else []


def _ids(table: Table, others: list[Profile], machines: Sequence[int]) -> tuple[int, ...]:
    """Choose few columns that tell all rows apart, but for the copies of a job."""
    body, has_copies = table.body, len(machines) == 1 and not table.columns[machines[0]].holds_lists
    others = [column for column in others if not has_copies or body.has_repeats(column.at)]
    beside = machines if has_copies else ()
    named = [c.at for c in others if c.says(JOB) or headings.is_id_part(c.heading)]
    if named and not body.has_repeats(*named, *beside):
        for at in [at for at in named[::-1] if not headings.is_id_part(table.columns[at].heading)]:
            fewer = [other for other in named if other != at]
            named = (
                fewer
                if fewer and body.count_distinct(*fewer) == body.count_distinct(*named)
                else named
            )
        return tuple(named)
    if others and others[0].at == 0 and not has_copies and not body.has_repeats(0):
        return (0,)
    best = [c.at for c in sorted(others, key=lambda c: (c.at not in named, _gives_roles(c)))[:4]]
    ids = (tuple(sorted(best[: count + 1])) for count in range(len(best)))
    return next((each for each in ids if not body.has_repeats(*each, *beside)), ())


def _sharing_names(columns: list[Profile]) -> list[Profile]:
    uses = Counter(name for column in columns for name in set(column.top) - {""})
    return [column for column in columns if any(uses[name] > 1 for name in column.top)]


def _gives_roles(column: Profile) -> bool:
    return column.marks_copies and not all(map(str.isdecimal, column.top))
