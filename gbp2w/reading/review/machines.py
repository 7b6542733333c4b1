"""Questions about whether the machines are machines, and can take jobs. No option spares these."""

import re

import numpy as np

from gbp2w.core.column import Column
from gbp2w.errors import quoted
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import suggested_ticks
from gbp2w.reading.layout.profile import Profile
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import Option, Phrase
from gbp2w.reading.options import one_or_many
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.values.lists import guessed_separator, split_lists
from gbp2w.reading.values.names import NO, YES, is_no_machine, near_twins

# Ceph, Kafka and others write these numbers where a copy has no machine.
NUMBERS_FOR_NONE = {"-1", str(2**31 - 1), str(2**32 - 1), str(2**63 - 1), str(2**64 - 1)}
BRACKETS = (("[", "]"), ("(", ")"), ("{", "}"))
OBJECT = re.compile(r"""\n(\{\s*['"].*:.*)""")
MARKED_NAME = re.compile(r"[^][{}()\w\s-]*+(.*?)(?:[^][{}()\w]++|\s*\(\w+\))?")
# These words say that a copy cannot take its job, in a cell or as the heading above a yes.
DOWN = {
    *("fail", "failed", "failing", "offline", "down", "dead", "unavailable", "unhealthy"),
    *("unreachable", "disconnected", "lost", "stale", "loading", "recovering"),
    *("initializing", "syncing", "rebuilding", "backfilling"),
}
UP = {"available", "availability", "online", "healthy", "alive", "live", "up", "ready", "insync"}


def are_they_yes_and_no(reading: Reading, table: Table) -> None:
    """Warn of ticks. Two machines may be called 0 and 1, but not in three columns, or as 1,1."""
    instance, columns = reading.instance, table.roles.machines
    if table.roles.are_ticks or not len(instance) or len(instance.vertices) > len(YES | NO):
        return
    names = {str(name).lower() for name in instance.vertices}
    if not names <= YES | NO or (not table.is_job_list and names & {"0", "1", "x"}):
        return
    loops = {str(instance.vertices[v]) for v in np.unique(instance.u[instance.u == instance.v])}
    are_named = all(headings.is_machine(table.shown(at)) for at in columns) or not table.header
    may_be_two = len(columns) == 1 or (len(columns) == 2 and are_named and loops != {"1"})
    if names <= {"0", "1"} and may_be_two:
        return
    reading.notes.warn(
        f"{quoted(instance.vertices[0])} is read as a machine, but looks like a yes or a no",
        *suggested_ticks(table),
    )


def is_one_a_piece_of_a_cell(reading: Reading, table: Table) -> None:
    if match := OBJECT.search(reading.names_text):
        reading.notes.warn(f"{quoted(match[1])} is read as a machine, but looks like an object")
    elif re.search(r"[][(){}]", reading.names_text):
        for name in reading.names:
            if any(name.count(opening) != name.count(closing) for opening, closing in BRACKETS):
                reading.notes.warn(
                    f"the machine {quoted(name)} has half a bracket, so a list may have been cut",
                    "a list in a CSV needs quotes around it",
                )
                return


def do_two_differ_by_a_mark(reading: Reading, table: Table) -> None:
    """Warn of `n1*` beside `n1`. In a graph, a and a' are usual names."""
    if not table.is_job_list or not re.search(r"\n[^\w\s]|[^\w\s]\n", reading.names_text):
        return
    first: dict[str, str] = {}
    for name in reading.names:
        bare = (match := MARKED_NAME.fullmatch(name)) and match[1]
        twin = first.setdefault(bare or name, name)
        if twin != name and bare in (twin, name) and not near_twins([twin, name]):
            reading.notes.warn(
                f"{quoted(twin)} and {quoted(name)} are read as two machines",
                "if the mark only says which one leads, remove it, and put that one first",
            )
            return


def is_one_a_number_for_none(reading: Reading, table: Table) -> None:
    if not table.is_job_list:
        return
    excluded = set(map(str, one_or_many(reading.options.exclude)))
    for name in sorted(NUMBERS_FOR_NONE & reading.known_names - excluded):
        reading.notes.warn(
            f"{quoted(name)} is read as a machine",
            Phrase("if it means none, give {}", Option("exclude", name)),
        )


def are_some_copies_down(reading: Reading, table: Table) -> None:
    if not table.header or not table.is_job_list or table.roles.are_ticks:
        return
    for column in table.columns[:100]:
        if column.at in {*table.roles.taken(), *table.roles.filters}:
            continue
        if reading.jobs.copies:
            _ask_about_rows(reading, table, column)
        else:
            _ask_about_lists(reading, table, column)


def _ask_about_rows(reading: Reading, table: Table, column: Profile) -> None:
    is_placed = ~table.body.column(table.roles.machines[0]).where(is_no_machine)
    states, heading = column.texts.take(is_placed).values, headings.normalised(column.heading)
    words = {heading, *headings.words(column.heading)}
    if len(states) > 20:  # So many different cells are no states.
        return
    down = [
        state
        for state in states
        if DOWN & set(headings.words(state))
        or (words & UP and state and state.lower() in NO)
        or (words & DOWN and state.lower() in YES)
    ]
    if down:
        name, others = table.heading(column.at), [state for state in states if state not in down]
        conditions = [f"{name}={others[0]}"] if len(others) == 1 else [f"{name}!={s}" for s in down]
        reading.notes.warn(
            f"the column {quoted(column.heading)} is left out, but says {quoted(down[0])} of some "
            "copies, which may get jobs like any other",
            Phrase("to leave those out, give {}", tuple(Option("where", c) for c in conditions)),
        )


def _ask_about_lists(reading: Reading, table: Table, column: Profile) -> None:
    """Warn of a list of the copies that are in sync, if it is shorter; or of those down."""
    words = headings.words(column.heading)
    is_in_sync = re.fullmatch("isrs?|insync.*", headings.normalised(column.heading))
    if not is_in_sync and not (DOWN & set(words) and any(map(headings.is_machine, words))):
        return
    cells = table.body.column(column.at)
    names, lists = split_lists(cells, guessed_separator(cells, True, True))
    counts = lists.filtered(~Column(names, lists.items).where(is_no_machine)).sizes()
    if (counts < reading.instance.machines.sizes() if is_in_sync else counts > 0).any():
        only = Phrase("for those in sync alone, give {}", table.stating("machines", [column.at]))
        reading.notes.warn(
            f"the column {quoted(column.heading)} is left out, but says that some copies are not "
            "available, which may get jobs like any other",
            *([only] if is_in_sync else []),
        )
