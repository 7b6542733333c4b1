"""Which of a table's columns hold the ends and the weight."""

from collections.abc import Iterable, Sequence

from gbp2w.errors import InputError, quoted
from gbp2w.formats.accounting import which_weight
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import SEPARATOR
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.table import Layout

SETTLE = "give --columns U,V,WEIGHT, by name or by number from 1"
# What a column called "replica" or "primary" holds if it tells a job's copies apart.
COPY_MARKS = {*"0123pr", *headings.ROLES, "true", "false", "yes", "no", "y", "n", ""}
Rows = Sequence[Sequence[str]]


def named_columns(header: list[str], rows: Rows, options: ReadOptions) -> Layout:
    """`rows` are the first ones below the header."""
    v: int | None
    if wanted := wanted_columns(options):
        u, v, weight = chosen_columns(wanted, header, len(header))
    else:
        given = [] if options.weight is None else [_position(str(options.weight), header)]
        unlabelled = [i for i, name in enumerate(header) if not headings.is_label(name)]
        if headings.are_default_names([header[i] for i in unlabelled]):
            ends = [i for i in unlabelled if i not in given]
            if len(ends) < 2:
                raise InputError("with that weight, only one column is left for the two ends")
            u, v, weight = ends[0], ends[1], next(iter(given + ends[2:]), None)
        else:
            u, v = _ends(header, rows, given or headings.weight_columns(header), options)
            weight = given[0] if given else _weight(header, (u, v), options)
        if weight is not None and weight in (u, v):
            raise InputError(f"the column {quoted(header[weight])} is an end, not the weight")
    has_ids = any(headings.is_job(name) for i, name in enumerate(header) if i not in (u, v))
    of_machines = all(headings.is_machine(header[end]) for end in (u, v) if end is not None)
    # node1 and node2 are as usual in graphs.
    is_job_list = v is None or has_ids or (of_machines and headings.stem(header[u]) != ["node"])
    weight = None if options.unweighted else weight
    return Layout(0, header, len(header), u, v, weight, is_job_list)


def wanted_columns(options: ReadOptions) -> list[str]:
    if (given := options.columns) is None:
        return []
    listed = given.split(",") if isinstance(given, str) else given
    wanted = [str(column).strip() for column in listed] if isinstance(listed, Iterable) else []
    if len(wanted) not in (2, 3):
        raise InputError(f"--columns takes two or three columns, not {quoted(given)}")
    if len(wanted) == 2 and options.weight is not None:
        wanted.append(str(options.weight))
    return wanted


def chosen_columns(wanted: list[str], header: list[str], width: int) -> tuple[int, int, int | None]:
    chosen = [_position(name, header, width) for name in wanted]
    if len(set(chosen)) < len(chosen):
        raise InputError("--columns names one column twice")
    return chosen[0], chosen[1], chosen[2] if len(chosen) == 3 else None


def column_of(rows: Rows, column: int) -> list[str]:
    return [row[column].strip() for row in rows if column < len(row)]


def _ends(
    header: list[str], rows: Rows, weights: list[int], options: ReadOptions
) -> tuple[int, int | None]:
    """Two columns, or one that holds all of a job's machines."""
    if known := headings.end_columns(header):
        names = [headings.simple(name) for name in header]
        if any(names.count(names[end]) > 1 for end in known):
            raise InputError(f"two columns have the same name; {SETTLE}")
        return known
    left = [i for i, name in enumerate(header) if i not in weights and not headings.is_label(name)]
    machines = _machine_columns(header, rows, left)
    others = [i for i in left if not headings.is_job(header[i])]
    if len(machines) > 1 and (weights == [] or len(left) > 2 or len(machines) == len(left)):
        ranked = [i for i in machines if headings.is_ranked(header[i])]
        first, second = sorted((ranked + [i for i in machines if i not in ranked])[:2])
        if ranked or set(column_of(rows, first)) & set(column_of(rows, second)):
            return first, second
    for only in (machines, others):
        if len(only) == 1 and _holds_all_machines(header, rows, only[0], others):
            return only[0], None
    for candidates in (left, others):
        if len(candidates) == 2 and weights:
            return candidates[0], candidates[1]
    if paired := headings.paired_columns(header):
        return paired
    or_edge = "" if options.for_object else ", or --no-header if this row is an edge"
    lacking = ": one of the two is missing" if len(left) == 1 and weights else ""
    raise InputError(
        f"cannot tell the edges' ends among the columns {quoted(','.join(header), 70)}{lacking}; "
        f"{SETTLE}{or_edge}"
    )


def _machine_columns(header: list[str], rows: Rows, left: list[int]) -> list[int]:
    """Not those that count or mark a job's copies, such as `replicas` full of 2s."""
    named = [i for i in left if headings.is_machine(header[i])]
    marks = [i for i in named if {cell.lower() for cell in column_of(rows, i)} <= COPY_MARKS]
    real = [i for i in named if i not in marks]
    return real if any(not headings.is_ranked(header[i]) for i in real) else named


def _holds_all_machines(header: list[str], rows: Rows, column: int, others: list[int]) -> bool:
    """Does it list a job's machines in one cell, or has the table a row for each copy?"""
    name, job = header[column], headings.id_column(header)
    is_machine = headings.is_machine(name) and not headings.is_ranked(name)
    if any(map(SEPARATOR.search, column_of(rows, column))):
        return (is_machine and name.lower().endswith("s")) or (job is not None and len(others) == 1)
    if job is None or not is_machine:
        return is_machine and name.lower().endswith("s") and len(others) == 1
    jobs = column_of(rows, job)
    # Numbered jobs would match numbered machines by chance.
    shared = {name for name in jobs if not name.isdecimal()} & set(column_of(rows, column))
    is_an_end = shared and not headings.is_label(header[job])
    return not is_an_end and (len(others) == 1 or len(set(jobs)) < len(jobs) or name.endswith("s"))


def _weight(header: list[str], ends: tuple[int, int | None], options: ReadOptions) -> int | None:
    if options.unweighted:
        return None
    known = [i for i in headings.weight_columns(header) if i not in ends]
    if options.weight_map is not None and not known:
        named = [i for i, name in enumerate(header) if i not in ends and name]
        known = [i for i in named if not headings.is_label(header[i])] or named
    if len(known) > 1:
        raise InputError(which_weight([header[i] for i in known], "column", options))
    return known[0] if known else None


def _position(name: str, header: list[str], width: int = 0) -> int:
    for names, sought in ((header, name), ([h.casefold() for h in header], name.casefold())):
        if names.count(sought) > 1:
            raise InputError(f"two columns are called {quoted(name)}; give its number from 1")
        if sought in names:
            return names.index(sought)
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= (width or len(header)):
        return int(name) - 1
    there = quoted(",".join(header), 70) if header else f"1 to {width}"
    raise InputError(f"there is no column {quoted(name)}; the columns are {there}")
