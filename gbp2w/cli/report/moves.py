"""The summary's lines on what to move."""

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.rationals import format_number, percentage
from gbp2w.core.units import with_unit
from gbp2w.errors import counted, printable
from gbp2w.model.instance import job_ids, whole_numbers
from gbp2w.model.loads import total_loads, total_weight
from gbp2w.model.solution import Solution, head_positions, is_moved, move_order
from gbp2w.run.verify import moves_in_words
from proofs_checks.graph import Number

MOST_CHANGES_SHOWN = 30
UNEVEN = 5  # A machine counts as far below another if it has less by one part in this many.


def as_makespan(solution: Solution, number: Number) -> str:
    if solution._rules.capacities is None:
        return with_unit(number, solution.instance.unit)
    if solution._rules.are_sizes:
        return f"{format_number(number)} ({percentage(number)} of capacity)"
    return f"{with_unit(number, solution.instance.unit)} for a capacity of 1"


def totals(solution: Solution, start: Ints) -> list[tuple[str, str]]:
    instance, unit = solution.instance, solution.instance.unit
    before, moved, new = solution.start_makespan or 0, is_moved(solution), start < 0

    def jobs(rows: Ints) -> str:
        weight = with_unit(total_weight(instance, rows), unit)
        return f"{int(rows.sum()):,} of {counted(len(instance), 'job')}, of total weight {weight}"

    without = ", without the new jobs" if new.any() else ""
    rows = [("before", f"makespan {as_makespan(solution, before)}{without}")]
    rows.append(("moved", jobs(moved) if moved.any() else "0 jobs"))
    if solution.least_moves:
        proved = moves_in_words(int(moved.sum()), solution.least_moves)
        rows.append(("moves", f"{proved} (proved and checked)"))
    if new.any():
        rows.append(("new", jobs(new)))
    if (order := move_order(solution)).peak > max(before, solution.makespan or 0):
        machine = printable(instance.vertices[order.peak_machine])
        rows.append(
            (
                "peak",
                f"{as_makespan(solution, order.peak)} on {machine}, in the safest order found",
            )
        )
    return rows


def gaps(solution: Solution) -> list[tuple[str, str]]:
    """Say what some gaps would take, so that the user finds the option."""
    estimates = [
        f"{counted(moves, 'move')} at {format_number(100 * gap)}%"
        for gap, moves in (solution._moves_at_gaps or {}).items()
    ]
    return [("next", f"--gap would take about {', '.join(estimates)}")] if estimates else []


def is_uneven(solution: Solution) -> bool:
    """Tell whether a job could move to a machine that would still be far below its present one."""
    instance, heads = solution.instance, head_positions(solution)
    loads, jobs = total_loads(instance, heads).numerators, instance.machines.owners()
    weights = np.array(whole_numbers(instance)[0], loads.dtype)[instance.weight_ids[jobs]]
    here, there = loads[heads[jobs]], loads[instance.machines.items] + weights
    return bool(((weights > 0) & (there < here - here // UNEVEN)).any())


def changes(solution: Solution, start: Ints) -> list[tuple[str, str]]:
    """Give a line to each job that moves or is new, if they are few."""
    rows, lines = np.flatnonzero(head_positions(solution) != start), []
    if len(rows) > MOST_CHANGES_SHOWN:
        return []
    for row, name, (_, old, new, weight) in zip(
        rows, job_ids(solution.instance, rows), solution.changes or (), strict=True
    ):
        job = f"{f'edge {row + 1}' if name is None else name} ({format_number(weight)})"
        lines.append(f"put {job} on {new}" if old is None else f"move {job} from {old} to {new}")
    return [("" if i else "changes", printable(line)) for i, line in enumerate(lines)]
