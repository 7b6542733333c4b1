"""The stages of reading, in their order: all that happens between a file and its `Instance`."""

from dataclasses import replace
from importlib import import_module
from typing import cast

from gbp2w.model.instance import Instance
from gbp2w.reading.advice import read_with_tried_advice
from gbp2w.reading.build import build
from gbp2w.reading.content import decode, split
from gbp2w.reading.directions import merge_directions
from gbp2w.reading.exclusion import without_machines
from gbp2w.reading.files.opening import Blob, File, about_file, kept_for_rereading, open_file
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.records import nested_grid
from gbp2w.reading.grid.transposing import transposed
from gbp2w.reading.layout.locate import locate, with_konect_habits
from gbp2w.reading.loads import read_amounts, with_given_loads
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError, Wording, worded
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.review.review import review
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.shapes.matrix import has_labelled_sides, matrix_jobs
from gbp2w.reading.shapes.shape import table_jobs

# For each format of graphs: the module in `graphs` that reads it, and its name for the summary,
# unless only the file can tell that. A module is imported when it is first needed.
GRAPH_READERS = {
    "mtx": ("matrix_market",),
    "metis": ("metis", "METIS"),
    "dimacs": ("dimacs",),
    "pajek": ("pajek", "Pajek"),
    "graphml": ("graphml", "GraphML"),
    "gexf": ("gexf", "GEXF"),
    "gml": ("gml", "GML"),
    "json": ("node_link", "node-link JSON"),
    "networkx": ("networkx_lines", "networkx edge list"),
}


def read_file(file: File, options: ReadOptions, wording: Wording) -> Instance:
    opening = Notes()
    with worded(wording):
        options.check()
        with about_file(file):
            blob = open_file(file, opening)  # It is kept, as advice is tried by reading it again.
        if options.has_loads_file:
            options = replace(options, loads=kept_for_rereading(options.loads))

    def read(options: ReadOptions, notes: Notes) -> Instance:
        notes.facts, notes.left_out = [*opening.facts], [*opening.left_out]
        notes.warnings = [*opening.warnings]
        with about_file(file):
            instance = build_and_review(_jobs_in_file(blob, options, notes), options, notes)
        return amend(instance, options, notes)

    return read_with_tried_advice(read, options, wording)


def _jobs_in_file(blob: Blob, options: ReadOptions, notes: Notes) -> JobTable:
    content = decode(blob, options, notes)
    if content.format in GRAPH_READERS:
        module, *name = GRAPH_READERS[content.format]
        notes.facts[:0] = name
        reader = import_module(f"gbp2w.reading.graphs.{module}")
        return cast(JobTable, reader.read(content.body, options, notes))
    grid = split(content, options, notes)
    del content  # The grid has its own copy of a text, which may be large.
    return jobs_in_grid(grid, options, notes)


def jobs_in_grid(grid: Grid, options: ReadOptions, notes: Notes) -> JobTable:
    if options.records is not None and grid.path is None:
        records = [
            dict(zip(grid.labels or (), grid.row(row), strict=False)) for row in range(len(grid))
        ]
        grid = nested_grid(records, options, notes)
    if options.transpose:
        grid = transposed(grid, notes)
    located = with_konect_habits(grid, options)
    is_labelled = (
        not located.states_machines
        and not options.where
        and located.header is not False
        and has_labelled_sides(grid)
    )
    if is_labelled or options.format == "adjacency":
        if options.where or options.ticks:
            given = Option("where" if options.where else "ticks")
            raise ReadError(Phrase("{} is for tables of jobs, and this is a matrix", given))
        return matrix_jobs(grid, is_labelled, options, notes)
    return table_jobs(locate(grid, located, notes), options, notes)


def build_and_review(jobs: JobTable, options: ReadOptions, notes: Notes) -> Instance:
    instance = build(jobs, options, notes)
    review(instance, jobs, options, notes)
    return instance


def amend(instance: Instance, options: ReadOptions, notes: Notes) -> Instance:
    """Apply the options that change an instance once it is read."""
    if options.merge_directions:
        instance = merge_directions(instance, notes)
    loads = options.loads
    if options.has_loads_file:
        loads, _ = read_amounts(loads, instance, options, notes)
    elif options.load is not None and not instance.loads:
        notes.warn(Phrase("{} has no effect: this file has no dedicated loads", Option("load")))
    if loads is not None:
        instance = with_given_loads(instance, loads, notes)
    if options.exclude is not None:
        instance = without_machines(instance, options.exclude, notes)
    return instance
