"""The summary's lines on what to move."""

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.rationals import format_number
from gbp2w.errors import counted, printable
from gbp2w.model.instance import job_ids
from gbp2w.model.loads import total_weight
from gbp2w.model.solution import Solution, head_positions, is_moved
from gbp2w.reading.values.units import with_unit

MOST_CHANGES_SHOWN = 30


def totals(solution: Solution, start: Ints) -> list[tuple[str, str]]:
    instance, unit = solution.instance, solution.instance.origin.unit
    before, moved, new = solution.start_makespan or 0, is_moved(solution), start < 0

    def jobs(rows: Ints) -> str:
        weight = with_unit(total_weight(instance, rows), unit)
        return f"{int(rows.sum()):,} of {counted(len(instance), 'job')}, of total weight {weight}"

    without = ", without the new jobs" if new.any() else ""
    rows = [("before", f"makespan {with_unit(before, unit)}{without}")]
    rows.append(("moved", jobs(moved) if moved.any() else "0 jobs"))
    if new.any():
        rows.append(("new", jobs(new)))
    return rows


def changes(solution: Solution, start: Ints) -> list[tuple[str, str]]:
    """A line for each job that moves or is new, if they are few."""
    instance, heads = solution.instance, head_positions(solution)
    rows = np.flatnonzero(heads != start)
    if not 0 < len(rows) <= MOST_CHANGES_SHOWN:
        return []
    ids, lines = job_ids(instance), []
    for row in rows.tolist():
        job = printable(ids[row]) if ids and ids[row] is not None else f"edge {row + 1}"
        job += f" ({format_number(instance.weight_values[instance.weight_ids[row]])})"
        old, new = (printable(instance.vertices[at[row]]) for at in (start, heads))
        lines.append(f"put {job} on {new}" if start[row] < 0 else f"move {job} from {old} to {new}")
    return [("" if i else "changes", line) for i, line in enumerate(lines)]
