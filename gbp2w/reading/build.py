"""The stage that goes from a `JobTable` to an `Instance`. Each distinct cell is read once."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from gbp2w.core import limits
from gbp2w.core.arrays import Ints, Mask, first_true
from gbp2w.core.column import Column
from gbp2w.core.limits import check_counts, check_denominator
from gbp2w.core.ragged import RaggedArray
from gbp2w.errors import InputError, counted, listed, printable, quoted
from gbp2w.model.instance import NO_HEAD, Instance
from gbp2w.model.names import are_plain
from gbp2w.model.origin import SourceGraph
from gbp2w.reading.grid.grid import TOP
from gbp2w.reading.layout.adviser import likely_current, suggested_field
from gbp2w.reading.layout.table import Table
from gbp2w.reading.layout.where import cell_text
from gbp2w.reading.loads import with_loads
from gbp2w.reading.messages import Clause, Notes, Option, Phrase, ReadError
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.heads import Spellings, heads_in_cells
from gbp2w.reading.values.names import (
    MARKS_FOR_NONE,
    NO_MACHINE,
    WORDS_FOR_NONE,
    NotAName,
    is_no_machine,
    tidied,
)
from gbp2w.reading.values.weights import Amounts, exact_amounts


def build(jobs: JobTable, options: ReadOptions, notes: Notes) -> Instance:
    check_counts(edges=len(jobs))
    vertices, machines, copies = _machines(jobs, options, notes)
    weights = jobs.weights or Amounts(Column.constant("1", len(jobs)), jobs.place)
    cells, values, unit = exact_amounts(weights, options, notes)
    check_denominator(values)
    kinds = zip(cells.values, values, strict=True) if options.weight_map else ()
    table = replace(jobs.source_table, kinds={str(cell).strip(): value for cell, value in kinds})
    table = replace(table, copies=None if copies is None else copies[copies[:, 2] >= 0])
    # A weight with a unit, such as a duration, is no number that a graph could keep as it is.
    graph = SourceGraph() if jobs.table and unit else jobs.source_graph
    if jobs.vertices:
        vertices = list(dict.fromkeys(chain(vertices, jobs.vertices)))
    instance = Instance(
        vertices,
        machines,
        cells.codes,
        values,
        unit=unit,
        origin=jobs.origin,
        table=table,
        graph=graph,
    )
    instance = with_loads(instance, jobs.loads)
    if unit:
        notes.facts.append(f"unit {unit}")
    if table.id_columns:
        notes.facts.append(f"ids in {listed([printable(name) for name in table.id_columns])}")
    if jobs.load_attribute is not None:
        notes.facts.append(f"dedicated loads in {printable(jobs.load_attribute)}")
    if jobs.current is not None:
        notes.facts.append(f"today's machines from {printable(options.current)}")
        instance = replace(instance, current=_current(instance, jobs, jobs.current))
    if copies is not None and (copies[:, 2] < 0).any():
        job, machine, _ = copies[copies[:, 2] >= 0].T
        allowed = RaggedArray.with_sizes(
            np.bincount(job, minlength=len(jobs)), machine.astype(np.int32)
        ).without_repeats()
        instance = replace(instance, machines=allowed, before_exclusion=machines)
        if (job := first_true(allowed.sizes() == 0)) is not None:
            raise InputError(f"{jobs.place(job)}: the conditions leave the job no machine")
    return instance


def _machines(
    jobs: JobTable, options: ReadOptions, notes: Notes
) -> tuple[list[Hashable], RaggedArray, Ints | None]:
    """Return the names and each job's machines; and each copy's job, machine and row."""
    names, lists = jobs.machines
    cells, rows = Column(names, lists.items), jobs.row_of_machine
    if jobs.table:
        _refuse_objects(jobs, jobs.table)
    if jobs.table or options.for_object:
        cells = tidied(cells, options.for_object, notes)
        _refuse_non_names(cells, lists, jobs)
    if jobs.table and len(missing := _no_machines(jobs.table, cells.values, options, notes)):
        is_missing = np.isin(cells.codes, missing)
        marks = [cells.values[at] for at in sorted(missing)]
        lists, cells = lists.filtered(~is_missing), cells.take(~is_missing)
        rows = None if rows is None else rows[~is_missing]
        _note_missing_machines(jobs, lists, is_missing, marks, notes)
    elif (jobs.table and jobs.table.roles.may_list) or jobs.copies:
        _note_missing_machines(jobs, lists, np.zeros(0, bool), [], notes)
    machines = RaggedArray(lists.offsets, cells.codes).without_repeats()
    if (job := first_true(machines.sizes() > limits.MACHINES_PER_JOB)) is not None:
        raise InputError(
            f"{jobs.place(job)}: the job has {len(machines[job]):,} machines, which is past the "
            f"limit of {limits.MACHINES_PER_JOB:,}"
        )
    copies = None if rows is None else np.column_stack([lists.owners(), cells.codes, rows])
    return list(cells.values), machines, copies


def _refuse_objects(jobs: JobTable, table: Table) -> None:
    names, lists = jobs.machines
    if are_plain(names) or not (is_object := Column(names, lists.items).where(_is_object)).any():
        return
    owners, objects = lists.owners()[is_object], lists.filtered(is_object)
    sample = [[names[at] for at in objects[job]] for job in np.unique(owners)[:TOP].tolist()]
    raise ReadError(
        f"{jobs.place(owners[0])}: {quoted(sample[0][0])} is an object, and cannot name a machine",
        *suggested_field(table, sample),
    )


def _is_object(cell: object) -> bool:
    return isinstance(cell, dict)


def _refuse_non_names(cells: Column, lists: RaggedArray, jobs: JobTable) -> None:
    """Refuse an object that cannot be hashed; and outside a table, an empty or missing one."""
    if set(map(type, cells.values)) <= {str, int} and (jobs.table or "" not in cells.values):
        return
    is_refused = cells.where(
        lambda n: isinstance(n, NotAName) or (not jobs.table and isinstance(n, str) and not n)
    )
    if (at := first_true(is_refused)) is not None:
        given = quoted(jobs.machines.names[lists.items[at]])
        raise InputError(f"{jobs.place(lists.owners()[at])}: {given} cannot be a name")


def _no_machines(
    table: Table, names: Sequence[Hashable], options: ReadOptions, notes: Notes
) -> list[int]:
    """Find the names that stand for no machine. In a stated column, a word is a name."""
    meaning_none = {""}
    if table.is_job_list:
        meaning_none = MARKS_FOR_NONE if table.roles.are_stated else NO_MACHINE
    found = meaning_none.intersection(names)
    for word in sorted(found & WORDS_FOR_NONE)[:1]:
        notes.warn(
            f"{quoted(word)} is read as no machine",
            Phrase("if it is a machine's name, give {}", table.as_read()),
            "if not, leave the cell empty",
        )
    return [at for at, name in enumerate(names) if name in found] if found else []


def _note_missing_machines(
    jobs: JobTable, kept: RaggedArray, is_missing: Mask, marks: list[str], notes: Notes
) -> None:
    sizes = kept.sizes()
    if (job := first_true(sizes == 0)) is not None:
        raise ReadError(
            f"{jobs.place(job)}: the job has no machine, and the row is not called a total",
            *(_without_row(jobs.table, job) if jobs.table and not jobs.copies else []),
        )
    single = np.flatnonzero(sizes == 1)
    if len(single) and jobs.table and not jobs.table.is_job_list:
        raise InputError(
            f"{jobs.place(single[0])}: an end of the edge has no name; "
            "for a job with one machine, name it at both ends"
        )
    facts = [f"{counted(len(single), 'job')} with one machine"] if len(single) else []
    if jobs.copies and is_missing.any():
        facts.insert(0, f"{counted(int(is_missing.sum()), 'copy', 'copies')} without a machine")
    meaning = "".join(f" ({quoted(mark)} means none)" for mark in marks[:3] if mark)
    if facts or meaning:
        notes.facts.append((", ".join(facts) or "some cells without a machine") + meaning)


def _without_row(table: Table, row: int) -> list[Clause]:
    """Advise a condition that leaves out a row without machines: by its empty cell, or its id."""
    roles = table.roles
    columns = roles.machines if len(roles.machines) == 1 else roles.ids[-1:]
    conditions = (f"{table.heading(at)}!={cell_text(table.body.column(at)[row])}" for at in columns)
    return [Phrase("to leave it out, give {}", Option("where", each)) for each in conditions]


def _current(instance: Instance, jobs: JobTable, cells: Column) -> Ints:
    heads = heads_in_cells(Spellings(instance.vertices), instance.machines, cells)
    strays = np.flatnonzero((heads == NO_HEAD) & ~cells.where(is_no_machine))
    if len(strays):
        more = f" (one of {len(strays):,} such jobs)" if len(strays) > 1 else ""
        likely = likely_current(jobs.table) if jobs.table and jobs.copies else None
        raise ReadError(
            f"{jobs.place(strays[0])}: the job is on "
            f"{quoted(cells[strays[0]])} today, which is none of its machines{more}",
            *(
                [Phrase("if that marks a copy, give {}", Option("current", likely))]
                if likely
                else []
            ),
            Phrase("if it may stay there, name that column in {} too", Option("machines")),
            "or leave the cell empty to have the job placed anew",
        )
    return heads
