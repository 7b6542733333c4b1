"""The stage that goes from a `Grid` to its `Table`."""

import re
from contextlib import nullcontext
from dataclasses import replace

from gbp2w.errors import counted, listed
from gbp2w.model.names import from_csv_cells
from gbp2w.model.vocabulary import as_graph, as_jobs
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.text import KONECT
from gbp2w.reading.layout.body import only_jobs, with_weights_unit
from gbp2w.reading.layout.header import Header, after_titles, instance_header
from gbp2w.reading.layout.headerless import headerless_table, without_count_line
from gbp2w.reading.layout.roles import headed_table
from gbp2w.reading.layout.table import Counts, Table
from gbp2w.reading.layout.where import rows_where
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError, placed
from gbp2w.reading.options import ReadOptions

# SNAP and KONECT write the counts like this.
DECLARED_EDGES = re.compile(r"#.*\bEdges: *(\d{1,18})\b|% *(\d{1,18}) \d+ \d+$")
DECLARED_VERTICES = re.compile(r"#.*\bNodes: *(\d{1,18})\b|% *\d+ (\d{1,18}) \2$")


def locate(grid: Grid, options: ReadOptions, notes: Notes) -> Table:
    table = _table(grid, options, notes)
    notes.say = as_jobs if table.is_job_list else as_graph
    table = with_weights_unit(table, options, notes)
    _note_roles(table, options, notes)
    table = only_jobs(table, options, notes)
    if table.may_hold_its_header:
        table = without_count_line(table, options, notes)
    return replace(table, counts=(*table.counts, *_counts_in_comments(grid)))


def with_konect_habits(grid: Grid, options: ReadOptions) -> ReadOptions:
    """State what KONECT's files mean: they have no header, and a fourth column is a time."""
    if not grid.comments or not KONECT.match(grid.comments[0]):
        return options
    is_free = not options.states_machines
    has_times = is_free and len(grid) and grid.widths[0] == 4
    columns = (1, 2, 3) if has_times else options.columns
    return replace(options, header=options.header or False, columns=columns)


def _table(grid: Grid, options: ReadOptions, notes: Notes) -> Table:
    header = instance_header(grid, options)
    if header is None:
        if options.ticks:
            raise ReadError(Phrase("{} needs a header, to name the machines", Option("ticks")))
        table, titles = headerless_table(grid, options, notes), after_titles(grid.top)
    else:
        names, body = _as_before_writing(header, grid)
        titles = max(header.first_row - 1, 0)
        body = rows_where(body, names, options, notes)
        with placed(grid.place(titles)) if header.first_row else nullcontext():
            table = headed_table(names, body, options)
    if titles:
        notes.facts.append(f"{counted(titles, 'title row')} skipped")
    return table


def _as_before_writing(header: Header, grid: Grid) -> tuple[list[str], Grid]:
    """Return the header and the body. In gbp2w's own CSV, `'-a` stands for `-a`."""
    body = grid.below(header.first_row)
    if header.first_row and grid.delimiter == "," and "head" in header.names[2:]:
        return list(from_csv_cells(header.names)), replace(body, decode=from_csv_cells)
    return header.names, body


def _note_roles(table: Table, options: ReadOptions, notes: Notes) -> None:
    roles, machines = table.roles, [table.shown(i) for i in table.roles.machines]
    if len(machines) == 2 and not roles.may_list and not roles.are_ticks:
        notes.facts.append(f"{notes.say('ends')} in columns {listed(machines)}")
    else:
        what = "ticks" if roles.are_ticks else "machines"
        shown = listed(machines) if len(machines) < 6 else f"{machines[0]} to {machines[-1]}"
        notes.facts.append(f"{what} in column{'s' * (len(machines) > 1)} {shown}")
    if roles.weight is None or options.unweighted:
        notes.facts.append(notes.say("every weight 1"))
    else:
        notes.facts.append(f"{notes.say('weights')} in {table.shown(roles.weight)}")


def _counts_in_comments(grid: Grid) -> list[Counts]:
    def declared(pattern: re.Pattern[str], comment: str) -> int | None:
        match = pattern.match(comment)
        return int(match[1] or match[2]) if match else None

    return [
        Counts("a comment", declared(DECLARED_VERTICES, comment), declared(DECLARED_EDGES, comment))
        for comment in grid.comments
    ]
