"""Gives each column of a table with a header its role: as stated, or else as the rules propose.

Ids that are not stated depend on the table's shape, so `shapes/shape.py` guesses them later.
"""

from dataclasses import replace

from gbp2w.errors import InputError, quoted
from gbp2w.model.vocabulary import Say, as_graph, as_jobs
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import suggested_roles
from gbp2w.reading.layout.machine_rules import Headed, propose_machines
from gbp2w.reading.layout.stated import stated_roles, which_weight
from gbp2w.reading.layout.table import Roles, Table
from gbp2w.reading.layout.ticks import tick_roles
from gbp2w.reading.messages import NO_HEADER, Clause, Option, Phrase, ReadError
from gbp2w.reading.options import ReadOptions

NAME_THE_COLUMNS = Phrase(
    "name the columns, or number them from 1, with {}, or with {} and {}",
    Option("columns", hint="U,V,WEIGHT"),
    Option("id", hint="JOB"),
    Option("machines", hint="A,B"),
)


def headed_table(header: list[str], body: Grid, options: ReadOptions) -> Table:
    stated = roles = stated_roles(header, len(header), options)
    table, weight = Table(body, header, len(header), stated), stated.weight
    unlabelled = [i for i, name in enumerate(header) if not headings.is_label(name)]
    if options.ticks:
        stated = roles = tick_roles(table)
    elif not stated.machines and headings.are_default_names([header[i] for i in unlabelled]):
        if len(free := [i for i in unlabelled if i not in stated.taken()]) < 2:
            raise InputError("with that weight, only one column is left for the two ends")
        roles = Roles((free[0], free[1]))
        weight = free[2] if len(free) > 2 and weight is None else weight
    elif not stated.machines:
        roles = _proposed(table, options)
    is_job_list = _is_job_list(header, replace(roles, ids=stated.ids))
    say = as_jobs if is_job_list else as_graph
    if weight is None and options.columns is None and not options.unweighted:
        weight = _weight(header, {*roles.machines, *stated.taken()}, options, say)
    if weight is not None and weight in roles.machines:
        raise InputError(say(f"the column {quoted(header[weight])} holds ends, not weights"))
    roles = replace(
        roles,
        weight=None if options.unweighted else weight,
        ids=stated.ids,
        current=stated.current,
        filters=stated.filters,
    )
    return replace(table, roles=roles, is_job_list=is_job_list)


def _proposed(unread: Table, options: ReadOptions) -> Roles:
    if proposal := propose_machines(table := Headed(unread)):
        return proposal
    lacking = ": one of the two is missing" if len(table.free) == 1 and table.weights else ""
    advice: list[Clause] = suggested_roles(unread, options) or [NAME_THE_COLUMNS]
    if table.body.labels is None and len(table.header) < 4:
        advice.append(Phrase("or {} if this row is an edge", NO_HEADER))
    columns = quoted(",".join(table.header), 200)
    raise ReadError(
        f"cannot tell the machines, or an edge's ends, among the columns {columns}{lacking}",
        *advice,
    )


def _weight(header: list[str], taken: set[int], options: ReadOptions, say: Say) -> int | None:
    known = [i for i in headings.weight_columns(header) if i not in taken]
    if options.weight_map is not None and not known:
        named = [i for i, name in enumerate(header) if i not in taken and name]
        known = [i for i in named if not headings.is_label(header[i])] or named
    if len(known) > 1:
        raise ReadError(*which_weight([header[i] for i in known], "column", say))
    return known[0] if known else None


def _is_job_list(header: list[str], roles: Roles) -> bool:
    machines = [header[i] for i in roles.machines]
    has_ids = any(headings.is_job(name) for i, name in enumerate(header) if i not in roles.machines)
    # node1 and node2 are as usual in graphs.
    of_machines = all(map(headings.is_machine, machines)) and headings.stem(machines[0]) != ["node"]
    is_graph = len(machines) == 2 and not (roles.may_list or roles.ids or roles.are_ticks)
    return not is_graph or has_ids or of_machines
