"""A start whose heads stand in the order of the instance's rows."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, look_up
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.cells.names import all_as_text, is_missing, is_no_machine
from gbp2w.formats.heads import NO_HEAD, edge_name, find_heads
from gbp2w.formats.matching import canonical
from gbp2w.formats.notes import Notes
from gbp2w.model.instance import Instance
from gbp2w.model.written_names import are_plain

USE_A_TABLE = "if rows were added, removed or sorted, start from a table with ids or ends"
PLACE_ANEW = "correct it, or leave it empty to have the job placed anew"


def from_list(instance: Instance, heads: Sequence[Any], notes: Notes) -> Ints:
    """Rows past its end are new. A list that is too long cannot say which of its jobs are gone."""
    sizes = f"it has {counted(len(heads), 'head')} for {counted(len(instance), 'job')}"
    if len(heads) > len(instance):
        raise InputError(f"{sizes}, and does not say which is for which; {USE_A_TABLE}")
    notes.facts.append("matched by position")
    added = len(instance) - len(heads)
    start = positions(instance, [*heads, *[""] * added], USE_A_TABLE)
    if added:
        notes.warnings.append(
            f"{sizes}, so the last {added:,} must be new; but if other rows have changed, start "
            "from a table with ids or ends"
        )
    return start


def positions(instance: Instance, heads: Sequence[Any], advice: str = PLACE_ANEW) -> Ints:
    """A head for each row. An empty one is a new job, and one that is neither end is refused."""
    if not are_plain(heads):
        heads = ["" if is_missing(head) else head for head in heads]
    start, strays = find_heads(instance, heads), []
    unplaced = np.flatnonzero(start == NO_HEAD)
    for row in compress(unplaced.tolist(), all_as_text(look_up(heads, unplaced))):
        if not is_no_machine(heads[row]):
            start[row] = end_named(instance, row, heads[row])
            if start[row] == NO_HEAD:
                strays.append(row)
    if strays:
        more = f" (one of {len(strays):,} such heads)" if len(strays) > 1 else ""
        raise InputError(
            f"the head of {edge_name(instance, strays[0])} is {quoted(heads[strays[0]])}, which "
            f"is neither of its ends{more}; {advice}"
        )
    return start


def end_named(instance: Instance, row: int, cell: object) -> int:
    """As a table holds a name. pandas turns 7 into 7.0 in a column that has an empty cell."""
    text = canonical(cell)
    for spelling in (text, text.removesuffix(".0")):
        for end in (instance.u[row], instance.v[row]):
            if canonical(instance.vertices[end]) == spelling:
                return int(end)
    return NO_HEAD
