"""The records of a run on jobs with more than two machines, as events."""

import numpy as np

from gbp2w.core.arrays import Ints, sum_by, total
from gbp2w.explanation.story.event import Event, is_small
from gbp2w.guarantees.many_machines import SpreadFound
from gbp2w.guarantees.spread import Spread
from gbp2w.run.audit import parts_by_job


def spread_event(record: SpreadFound) -> Event:
    flow, problem = record.flow, record.flow.problem
    held = sum_by(problem.machines.items, flow.parts, problem.n)
    unit = problem.s // int(flow.network.units.max()) * problem.unit
    event: Event = {
        "needed": total(flow.network.units) * unit,
        "value": total(np.minimum(held, flow.network.capacity)) * unit,
    }
    return event | parts_event(flow, flow.parts) if flow.saturated else event


def parts_event(flow: Spread, parts: Ints) -> Event:
    """Count the split jobs, and list every job's parts if they are few."""
    problem = flow.problem
    event: Event = {"split_edges": int((problem.machines.filtered(parts > 0).sizes() > 1).sum())}
    if is_small(problem.m, problem.n):
        event["parts"] = [
            {"edge": row + 1, "vertex": str(problem.names[vertex]), "weight": part * problem.unit}
            for row, held in zip(problem.rows.tolist(), parts_by_job(flow, parts), strict=True)
            for vertex, part in held.items()
        ]
    return event
