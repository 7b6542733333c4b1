"""Questions about whether the columns have the right roles."""

import numpy as np

from gbp2w.errors import quoted
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import shorter_id
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import UNWEIGHTED, Option, Phrase
from gbp2w.reading.options import names_in
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.values.numbers import could_be_amount

# These are the years 1989 to 2039: in seconds and in milliseconds since 1970, and as YYYYMMDD.
TIMES = ((6 * 10**8, 22 * 10**8), (6 * 10**11, 22 * 10**11), (1989_00_00, 2040_00_00))


FEWEST_JOBS = 3  # Among fewer jobs, a name that never repeats means nothing.
MANY_JOBS = 10  # Among this many, such a name is odd whatever the headings say.


def has_no_job_a_choice(reading: Reading) -> None:
    table, instance = reading.jobs.table, reading.instance
    is_list = table is not None and table.roles.may_list
    if (
        reading.options.where
        or instance.machines.longest != 1
        or (len(instance) < FEWEST_JOBS and not is_list)
    ):
        return
    if table is None or not is_list:
        reading.notes.warn("every job has one machine, so there is no choice to make")
        return
    reading.notes.warn(
        f"every job has one machine, in {quoted(table.shown(table.roles.machines[0]))}, so there "
        "is no choice to make: is a column missing, or has the id one too many?",
        *(shorter_id(table) if reading.options.id is None else ()),
    )


def is_an_end_an_id(reading: Reading, table: Table) -> None:
    """Warn of a column whose names each stand once in the whole table."""
    instance, uses = reading.instance, np.bincount(reading.instance.machines.items)
    if table.roles.may_list or len(instance) < FEWEST_JOBS or len(table.roles.machines) != 2:
        return
    for column, ends in zip(table.roles.machines, (instance.u, instance.v), strict=True):
        if (uses[ends] == 1).all() and (len(instance) >= MANY_JOBS or _is_suspect(reading, table)):
            reading.notes.warn(
                f"no name in column {table.shown(column)} stands twice, as if it held ids or "
                "amounts, but each is read as a machine",
                *reading.other_roles(may_reuse_columns=False),
                Phrase("if they are machines, give {}", table.as_read()),
            )
            return


def _is_suspect(reading: Reading, table: Table) -> bool:
    """Tell whether a few such rows are doubtful. Not in a star, or under clear headings."""
    names = reading.instance.vertices
    ends = [table.header[at] for at in table.roles.machines] if table.header else []
    # Then numbers may be a job's time on each machine.
    if ends and all(map(headings.is_machine, ends)):
        return table.roles.weight is None and all(map(could_be_amount, names))
    if ends:
        return not headings.end_columns(ends) and not headings.paired_columns(ends)
    return len(names) > len(reading.instance) + 1


def is_an_end_a_job_with_copies(reading: Reading, table: Table) -> None:
    """Warn where rows for copies of jobs, under unknown headings, pass for a bipartite graph."""
    header, ends = table.header, table.roles.machines
    if (
        not header
        or len(ends) != 2
        or headings.end_columns(header)
        or headings.paired_columns(header)
    ):
        return
    for job, machine in (ends, ends[::-1]):
        jobs, machines = table.columns[job].top, table.columns[machine].top
        is_likely = (
            headings.is_machine(header[machine])
            or headings.is_job(header[job])
            or _weigh_alike(table, jobs, machines)
        )
        is_machine = (
            headings.is_machine(header[job])
            or headings.is_assignment(header[job])
            or set(jobs) & set(machines)
        )
        if is_likely and not is_machine and len(set(jobs)) < len(jobs):
            as_copies = table.stating("id", (job,)), table.stating("machines", (machine,))
            reading.notes.warn(
                f"each {quoted(header[job])} is read as a machine",
                Phrase("if it is a job, with a row for each copy, give {}", as_copies),
                Phrase("otherwise {}", table.as_read()),
            )
            return


def _weigh_alike(table: Table, jobs: list[str], machines: list[str]) -> bool:
    """Tell whether the rows of each such job have one weight, and each another machine."""
    if table.roles.weight is None:
        return False
    weights = table.columns[table.roles.weight].top
    has_one_weight = len(set(zip(jobs, weights, strict=False))) == len(set(jobs))
    return has_one_weight and len(set(zip(jobs, machines, strict=False))) == len(jobs)


def are_the_weights_times(reading: Reading, table: Table) -> None:
    instance = reading.instance
    if table.header or reading.options.weight is not None or not len(instance):
        return
    values = instance.weight_values
    is_in_range = any(all(low <= value < high for value in values) for low, high in TIMES)
    if is_in_range or instance.unit == "s":
        reading.notes.warn(
            "the third column is read as weights, but may hold dates or times",
            Phrase("give {} if it does, or {}", UNWEIGHTED, Option("columns", "1,2,3")),
        )


def has_the_decimal_mark_no_effect(reading: Reading) -> None:
    options, weights = reading.options, reading.jobs.weights
    if options.decimal is None or options.has_loads_file or not len(reading.instance):
        return
    if weights is None or not any(isinstance(cell, str) for cell in weights.cells.values):
        reading.notes.warn(Phrase("{} has no effect: no number is text", Option("decimal")))


def has_the_weight_two_names(reading: Reading, table: Table) -> None:
    weight, column = reading.options.weight, table.roles.weight
    if weight is None or column is None or len(names_in(reading.options.columns)) < 3:
        return
    if str(weight).casefold() not in (table.shown(column).casefold(), str(column + 1)):
        both = Option("weight"), Option("columns")
        reading.notes.warn(Phrase("{} has no effect: {} names the weights' column", *both))
