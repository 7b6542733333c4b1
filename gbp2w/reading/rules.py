"""Reads `--spread`, `--even-counts` and `--capacities` for an instance."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from gbp2w.core.arrays import first_true
from gbp2w.core.column import Column
from gbp2w.core.units import split_unit
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.instance import ID_JOINT, Instance, job_name
from gbp2w.model.names import canonical_column
from gbp2w.model.rules import Rules
from gbp2w.reading.loads import in_units_of, read_amounts, vertex_named
from gbp2w.reading.messages import MOST_LISTED, NO_OPTIONS, Notes, worded
from gbp2w.reading.options import ColumnNames, ReadOptions, names_in
from proofs_checks.graph import Number

NOT_THE_PAPERS = (
    "is for the paper's problem, in which machines are alike and only loads count; its guarantee "
    "does not hold with capacities, a spread or even counts"
)


def read_rules(
    instance: Instance,
    spread: ColumnNames,
    even_counts: bool,
    capacities: Any,
    options: ReadOptions | None = None,
) -> tuple[Rules, tuple[str, ...]]:
    """Return the rules, and any warnings. `capacities` is a mapping, or a file that holds one."""
    rules, notes = Rules(even_counts=bool(even_counts)), Notes()
    if spread is not None:
        columns = [canonical_column(_column(instance, name)).cells() for name in names_in(spread)]
        if not columns:
            raise InputError("the spread names no column")
        groups = Column.of(list(zip(*columns, strict=True)))
        names = [ID_JOINT.join(parts) for parts in groups.values]
        if (job := first_true(groups.where(lambda parts: not any(parts)))) is not None:
            raise InputError(f"{job_name(instance, job)} has no group, as its cell is empty")
        rules = rules._replace(groups=groups.codes.tolist(), group_names=names)
    if capacities is not None:
        with worded(NO_OPTIONS):
            if hasattr(capacities, "items"):
                are_sizes = any(split_unit(value)[1] for _, value in capacities.items())
            else:
                capacities, are_sizes = read_amounts(
                    capacities, instance, options or ReadOptions(), notes, "capacity"
                )
            rules = rules._replace(
                capacities=_capacities(instance, capacities, notes), are_sizes=are_sizes
            )
    return rules, notes.worded_warnings()


def refuse_rules(what: str, *given: object) -> None:
    if any(each is not None and each is not False for each in given):
        raise InputError(f"{what} {NOT_THE_PAPERS}")


def _column(instance: Instance, name: str) -> Column:
    source = instance.table
    by_name = {str(heading).casefold(): heading for heading in source.carried}
    by_name |= {str(heading): heading for heading in source.carried}
    by_number = {str(at): heading for at, heading in enumerate(source.columns, 1)}
    heading = by_name.get(name, by_name.get(name.casefold(), by_number.get(name)))
    if heading not in source.carried:
        there = listed([quoted(each) for each in source.carried], most=MOST_LISTED) or "none"
        raise InputError(f"there is no column {quoted(name)} to spread by; the jobs have {there}")
    return source.carried[heading]


def _capacities(instance: Instance, given: Any, notes: Notes) -> list[Number]:
    known: set[Hashable] = set(instance.vertices)
    found: dict[Hashable, Number] = {}
    for key, value in given.items():
        if (name := vertex_named(key, known)) in found:
            raise InputError(f"the capacities name the machine {quoted(name)} twice")
        found[name] = in_units_of(instance, value, f"machine {quoted(name)}: the capacity")
        if found[name] <= 0:
            raise InputError(
                f"machine {quoted(name)}: the capacity must be above 0; to give it no job, "
                "exclude it"
            )
    is_used = np.bincount(instance.machines.items, minlength=len(instance.vertices)) > 0
    used = (
        name
        for name, has_jobs in zip(instance.vertices, is_used, strict=True)
        if has_jobs or instance.loads.get(name)
    )
    if lacking := [quoted(name) for name in used if name not in found]:
        raise InputError(f"the capacities lack {listed(lacking, most=MOST_LISTED)}")
    if spare := [quoted(name) for name in found if name not in known]:
        notes.warn(
            f"no job can run on {listed(spare, 'or', MOST_LISTED)}, so that capacity is left out"
        )
    # An excluded machine still has its jobs in the start, so it needs some capacity there.
    usual = max(found.values(), default=1)
    return [found.get(name, usual) for name in instance.vertices]
