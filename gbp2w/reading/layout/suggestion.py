"""Suggests the options that would read a table as a list of jobs, for advice that can be pasted."""

from collections.abc import Sequence
from itertools import chain

from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.header import cells_under
from gbp2w.reading.layout.layout import Roles, Table
from gbp2w.reading.layout.machine_rules import LIST_MARK
from gbp2w.reading.messages import UNWEIGHTED, Clause, Option, Phrase
from gbp2w.reading.values.lists import are_mostly_lists
from gbp2w.reading.values.numbers import could_be_amount
from gbp2w.reading.values.units import split_unit

WIDEST = 100  # columns, that are looked at
SIZES = {*headings.WEIGHTS, "bytes", "store", "memory", "mem", "load", "rate", "qps"}


def suggested_roles(
    body: Grid, header: list[str] | None, width: int, but: Sequence[int] = ()
) -> list[Clause]:
    """Give the advice, or none if no columns look like machines, other than those of `but`."""
    table = Table(body, header, min(width, WIDEST), Roles((), None))
    names = [header[i] if header else "" for i in range(table.width)]
    columns = [i for i in range(table.width) if any(cells_under(body.top, i))]
    weight = _weight(body, names, columns)
    columns = [i for i in columns if i != weight]
    machines = _machines(body, names, columns)
    if not machines or set(machines) == set(but):
        return []
    ids = _ids(body, names, [i for i in columns if i not in machines], machines)
    options = (
        *([table.stating("id", ids)] if ids else []),
        table.stating("machines", machines),
        UNWEIGHTED if weight is None else Option("weight", table.heading(weight)),
    )
    return [Phrase("say what the columns hold, as in {}", options)]


def _weight(body: Grid, names: list[str], columns: list[int]) -> int | None:
    def has_units(column: int) -> bool:
        return all(split_unit(cell)[1] for cell in cells_under(body.top, column) if cell)

    def is_size(column: int) -> bool:
        is_named = not SIZES.isdisjoint(headings.words(names[column]))
        return is_named and all(map(could_be_amount, filter(None, cells_under(body.top, column))))

    likely = chain(filter(has_units, columns), filter(is_size, columns))
    return next(chain(headings.weight_columns(names), likely), None)


def _machines(body: Grid, names: list[str], columns: list[int]) -> list[int]:
    listing = [i for i in columns if _holds_lists(body, i, names[i])]
    named = [i for i in columns if headings.is_machine(names[i])]
    if listing:
        return [i for i in listing if i in named][:1] or listing[-1:]
    unranked = [i for i in named if not headings.is_ranked(names[i])]
    if unranked or len(named) > 1:
        return unranked[:1] or named
    if len(columns) > 2 and not body.has_repeats(columns[0]):  # an id, and then the machines
        return [i for i in columns[1:] if _share_names(body, i, columns[1:])]
    return []


def _ids(body: Grid, names: list[str], others: list[int], machines: list[int]) -> list[int]:
    """Choose the first few columns that tell all rows apart, or else the copies' jobs."""
    has_copies = len(machines) == 1 and not _holds_lists(body, machines[0], names[machines[0]])
    if has_copies:
        others = [i for i in others if body.has_repeats(i)]
    chosen: list[int] = []
    for column in sorted(others, key=lambda i: not headings.is_id_part(names[i]))[:4]:
        chosen.append(column)
        is_named = column != others[-1] and headings.is_id_part(names[column])
        if not body.has_repeats(*chosen, *(machines if has_copies else [])):
            if has_copies and is_named:  # as `index` and `shard` go together
                return [i for i in others if headings.is_id_part(names[i])]
            return sorted(chosen)
    return []


def _holds_lists(body: Grid, column: int, heading: str) -> bool:
    has_marks = any(map(LIST_MARK.search, cells_under(body.top, column)))
    return has_marks and are_mostly_lists(body.column(column), headings.is_plural(heading))


def _share_names(body: Grid, column: int, among: Sequence[int]) -> bool:
    own = set(cells_under(body.top, column))
    return any(own & set(cells_under(body.top, other)) for other in among if other != column)
