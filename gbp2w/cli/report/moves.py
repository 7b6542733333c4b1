"""The summary's lines on what to move."""

from collections.abc import Callable, Iterator

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.rationals import format_number, percentage
from gbp2w.core.units import readable, with_unit
from gbp2w.errors import counted, printable
from gbp2w.model.instance import job_ids, whole_numbers
from gbp2w.model.loads import total_loads, total_weight
from gbp2w.model.solution import Solution, head_positions, is_moved, move_order
from gbp2w.model.vocabulary import Say
from proofs_checks.graph import Number

Row = tuple[str, str]  # A line of the summary has a label and a text.
MOST_CHANGES_SHOWN = 30
UNEVEN = 5  # A machine counts as far below another if it has less by one part in this many.


def as_makespan(
    solution: Solution, number: Number, spell: Callable[[Number, str | None], str] = with_unit
) -> str:
    if solution._rules.capacities is None:
        return spell(number, solution.instance.unit)
    if not solution._rules.are_sizes:
        return f"{spell(number, solution.instance.unit)} per unit of capacity"
    share = f"{percentage(number)} of capacity"
    return share if spell is readable else f"{format_number(number)} ({share})"


def moves(solution: Solution, start: Ints, say: Say) -> list[Row]:
    instance, moved, new = solution.instance, is_moved(solution), start < 0
    made, least = int(moved.sum()), solution.least_moves

    def in_all(rows: Ints) -> str:
        return f"{readable(total_weight(instance, rows), instance.unit)} in all"

    text = f"{counted(made, 'move')}, of {say('weight')} {in_all(moved)}" if made else "0 moves"
    is_also_even = solution._move_prices and solution._move_prices.square
    plan = "plan within the limits" if solution._rules.limits else "plan"
    plan += " with loads this low and this even" if is_also_even else " with a makespan this low"
    if least and least == made:
        text += f"; the fewest of any {plan} (proved and checked)"
    elif least:
        text += f"; no {plan} has fewer than {least:,} (proved and checked)"
    rows = [("moves", text)]
    if new.any():
        rows.append(("new", say(f"{counted(int(new.sum()), 'edge')}, of weight {in_all(new)}")))
    order = move_order(solution)
    if order.peak > max(solution.start_makespan or 0, solution.makespan or 0):
        peak = as_makespan(solution, order.peak, readable)
        machine = printable(instance.vertices[order.peak_machine])
        rows.append(("peak", f"{peak} on {machine}, in the safest order found"))
    return rows


def looser_gaps(solution: Solution) -> Iterator[str]:
    """Say what some gaps would take, if each saves moves over the one before it."""
    fewest, estimates = int(is_moved(solution).sum()) if solution._moves_at_gaps else 0, []
    for gap, count in (solution._moves_at_gaps or {}).items():
        if count < fewest:
            fewest = count
            estimates.append(f"{counted(count, 'move')} at {format_number(100 * gap)}%")
    if estimates:
        yield f"--gap would take about {', '.join(estimates)}"


def is_uneven(solution: Solution) -> bool:
    """Tell whether a job could move to a machine that would still be far below its present one."""
    instance, heads = solution.instance, head_positions(solution)
    loads, jobs = total_loads(instance, heads).numerators, instance.machines.owners()
    weights = np.array(whole_numbers(instance)[0], loads.dtype)[instance.weight_ids[jobs]]
    here, there = loads[heads[jobs]], loads[instance.machines.items] + weights
    return bool(((weights > 0) & (there < here - here // UNEVEN)).any())


def changes(solution: Solution, start: Ints, say: Say) -> list[Row]:
    """Give a line to each job that moves or is new, if they are few."""
    rows, lines = np.flatnonzero(head_positions(solution) != start), []
    if len(rows) > MOST_CHANGES_SHOWN:
        return []
    for row, name, (_, old, new, weight) in zip(
        rows, job_ids(solution.instance, rows), solution.changes or (), strict=True
    ):
        size = readable(weight, solution.instance.unit)
        job = f"{say(f'edge {row + 1}') if name is None else name} ({size})"
        lines.append(f"put {job} on {new}" if old is None else f"move {job} from {old} to {new}")
    return [("" if i else "changes", printable(line)) for i, line in enumerate(lines)]
