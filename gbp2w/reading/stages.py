"""The stages of reading, in their order: all that happens between a file and its `Instance`."""

from dataclasses import replace
from typing import Any

from gbp2w.model.instance import Instance, with_origin
from gbp2w.reading.amend import amend
from gbp2w.reading.build import build
from gbp2w.reading.content import decode
from gbp2w.reading.files.opening import File, about_file, open_file
from gbp2w.reading.graphs.readers import read_graph
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout.locate import locate
from gbp2w.reading.messages import Wording, worded
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.review.review import review
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.shapes.shape import shape
from gbp2w.reading.split import split


def read_file(file: File, options: ReadOptions, loads: Any, wording: Wording) -> Instance:
    """Read an instance. `loads` is a mapping, a file that holds one, or None."""
    notes = Notes()
    options = replace(options, has_loads_file=loads is not None and not hasattr(loads, "items"))
    with worded(wording):
        options.check()
        with about_file(file):
            jobs = _jobs_in_file(file, options, notes)
            instance = build_and_review(jobs, options, notes)
        instance = amend(instance, loads, options, notes)
    warnings = notes.worded_warnings(wording)
    return with_origin(instance, description=notes.description(), warnings=warnings)


def _jobs_in_file(file: File, options: ReadOptions, notes: Notes) -> JobTable:
    content = decode(open_file(file, notes), options, notes)
    if not content.is_table:
        return read_graph(content, options, notes)
    grid = split(content, options, notes)
    del content  # the grid has its own copy of a text, which may be large
    return jobs_in_grid(grid, options, notes)


def jobs_in_grid(grid: Grid, options: ReadOptions, notes: Notes) -> JobTable:
    layout = locate(grid, options, notes)
    return shape(layout, options, notes)


def build_and_review(jobs: JobTable, options: ReadOptions, notes: Notes) -> Instance:
    instance = build(jobs, options, notes)
    review(instance, jobs, options, notes)
    return instance
