"""Tables that can be read, but whose cells suggest that something else was meant."""

from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import Encoded
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import (
    DOUBTFUL,
    PLACEHOLDERS,
    SEPARATOR,
    SEPARATORS,
    as_text,
    text_names,
)
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.columns import column_of
from gbp2w.formats.tables.table import Layout, Sample, Table
from gbp2w.model.instance import Instance

# The years 1989 to 2039: in seconds and in milliseconds since 1970, and as YYYYMMDD.
TIMES = ((6 * 10**8, 22 * 10**8), (6 * 10**11, 22 * 10**11), (1989_00_00, 2040_00_00))
MAY_MEAN_NONE = PLACEHOLDERS | DOUBTFUL
ANY_MACHINE = {"*", "any", "Any", "ANY"}
TICKED = {"yes", "true", "x", "1"}
TICKS = ({"yes", "no"}, {"true", "false"}, {"x"}, {"1", "0"})


def refuse_repeated_header(edges: Encoded, table: Table, layout: Layout) -> None:
    """As where files were joined. A header of two cells alone could be an edge."""
    header = layout.header or []
    if len(header) < 3 or any(header[end] not in edges.names for end in (layout.u, layout.v or 0)):
        return
    u, v = (edges.names.index(header[end]) for end in (layout.u, layout.v or 0))
    if not (edges.ends == (u, v)).all(axis=1).any() or headings.are_default_names(header[-3:]):
        return
    for place, row in table.placed(layout.first_row):
        if [as_text(cell).strip() for cell in row] == header:
            raise InputError(f"{place}: the header stands here again; remove it")


def note_copies(layout: Layout, sample: Sample, options: ReadOptions, notes: Notes) -> None:
    """Under unknown headings, rows for the copies of jobs would pass for a bipartite graph."""
    header, rows = layout.header, [row for _, row in sample]
    if not header or options.columns is not None or headings.end_columns(header):
        return
    for job, machine in ((layout.u, layout.v or 0), (layout.v or 0, layout.u)):
        jobs, machines = column_of(rows, job), column_of(rows, machine)
        is_named_so = headings.is_machine(header[machine]) or headings.is_job(header[job])
        if not is_named_so or headings.is_machine(header[job]) or set(jobs) & set(machines):
            continue
        if max(map(jobs.count, jobs), default=0) == 2:
            notes.warnings.append(
                f"each {quoted(header[job])} is read as a machine; if it is a job, with a row for "
                "each copy, call the columns job and host; otherwise give --columns U,V,WEIGHT"
            )
            return


def note_doubtful_names(edges: Encoded, layout: Layout, options: ReadOptions, notes: Notes) -> None:
    names = text_names(edges.names) if options.for_object else edges.names
    doubtful = MAY_MEAN_NONE | ANY_MACHINE | {"-1"} if layout.is_job_list else MAY_MEAN_NONE
    marks = doubtful.intersection(names)
    if wildcards := marks & ANY_MACHINE:
        notes.warnings.append(
            f"{quoted(min(wildcards))} is read as one machine's name: a job has at most two"
        )
    if name := min(marks - ANY_MACHINE, default=""):
        advice = "leave the cell empty" if layout.is_job_list else "name the other at both ends"
        notes.warnings.append(f"{quoted(name)} is read as a machine; if it means none, {advice}")
    if layout.is_job_list and options.columns is None and _are_ticks(edges):
        notes.warnings.append(
            f"{quoted(edges.names[0])} is read as a machine; if the cells tick where a job may "
            "run, put the machines' names in them"
        )
    if layout.header and layout.width == 2 and options.header is None and options.columns is None:
        ends = layout.header[layout.u], layout.header[layout.v or 0]
        if len(ends[0]) > 1 and ends[0] in names and ends[1] in names:
            notes.warnings.append(
                f"the headings {quoted(ends[0])} and {quoted(ends[1])} are vertices too: does the "
                "header stand twice, or is it an edge?"
            )
    if not options.for_object and " #" in "".join(names):
        known = set(names)
        if name := next(
            (n for n in names if " #" in n and n.partition(" #")[0].strip() in known), ""
        ):
            notes.warnings.append(
                f"{quoted(name)} is read as one name; put a comment on a line of its own"
            )
    if layout.is_job_list and any(map("".join(names).__contains__, SEPARATORS)):
        known = set(names)
        lists = (n for n in names if n not in (parts := SEPARATOR.split(n)) and known & {*parts})
        if name := next(lists, ""):
            notes.warnings.append(
                f"{quoted(name)} is read as one machine, but looks like a list of them"
            )


def note_times(instance: Instance, notes: Notes) -> None:
    values = instance.weight_values
    is_in_range = any(all(low <= value < high for value in values) for low, high in TIMES)
    if values and (is_in_range or instance.origin.unit == "s"):
        notes.warnings.append(
            "the third column is read as weights, but may hold dates or times; "
            "give --unweighted if it does, or --columns 1,2,3"
        )


def _are_ticks(edges: Encoded) -> bool:
    """Machines may well be called 0 and 1, but ticks have a row 1,1 and never a row 0,0."""
    if len(edges.names) > 2 or not len(edges):
        return False
    names = [str(name).lower() for name in edges.names]
    loops = {names[u] for u in set(edges.ends[edges.ends[:, 0] == edges.ends[:, 1], 0].tolist())}
    return any(set(names) <= ticks for ticks in TICKS) and loops <= TICKED and bool(loops)
