"""Counts: with two weights on a dense graph, choose each machine's number of heavy jobs first.

Beside j heavy jobs a whole number of light ones fits, and the rest of the room is wasted. With
weights 7 and 31 and a room of 73, one heavy job wastes nothing, but none or two waste 3 or 4. Near
the optimum the machines must take just those counts that waste little, and the way from one such
count to the next is too long for flips. So simulated annealing moves the heavy jobs alone, for the
most room for light ones in all. A maximum flow then places those. If it cannot, room on the source
side of its cut is worth more in the next annealing.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.compiled import FloatBuffer, IntBuffer, run_loop
from gbp2w.flow.compact import maximum_flow_from
from gbp2w.flow.network import Network
from gbp2w.improve.orientations.as_graph import on_two_choices
from gbp2w.improve.orientations.flips import SLICE
from gbp2w.improve.search import Search

DENSE = 4  # With fewer heavy jobs at the average machine, there is little to choose.
PROPOSALS = 8_000_000  # This many flips are proposed for one target.
# The temperatures are in light jobs. The first annealing begins hot, and later ones warm.
HOT, WARM, COLD = 0.3, 0.12, 0.03
# The cuts can lead round in a circle. So one annealing in 16 forgets them, and all counts too.
RESTART, MELTED = 16, 1.0


class State(NamedTuple):
    head: IntBuffer  # For each s-edge, the end that has it,
    tail: IntBuffer  # and its other end.
    row: IntBuffer  # For each vertex, the row of `worth` for its present count of s-edges.
    worth: FloatBuffer  # For each vertex and count, what the room beside those s-edges is worth.


def improve(search: Search) -> None:
    if not search.problem.many_weights and search.problem.r < search.problem.s:
        on_two_choices(search, _descend)


def _descend(search: Search) -> None:
    heavy = int(np.count_nonzero(search.problem.w == search.problem.s))
    # An annealing needs at least 50 passes over the heavy jobs.
    if 2 * heavy >= DENSE * search.problem.n and 50 * heavy <= PROPOSALS * search.effort:
        search.lower_makespan(partial(fit, search))


def fit(search: Search, target: int) -> Ints | None:
    """Anneal again and again. Return an orientation within the target, if that finds one."""
    problem, heads = search.problem, search.best.heads.copy()
    heavy, light = (problem.only(np.flatnonzero(problem.w == w)) for w in (problem.s, problem.r))
    # Row first[v] + j is for vertex v with j s-edges.
    rows = heavy.degrees + 1
    first, vertex = np.cumsum(rows) - rows, np.repeat(np.arange(problem.n), rows)
    j = (np.arange(len(vertex)) - first[vertex]).astype(problem.w.dtype)
    left = target - problem.q[vertex] - j * problem.s
    fit_beside = np.clip(left // problem.r, -1, light.degrees[vertex]).astype(np.int64)
    # An s-edge too many costs more than all the room that it frees at its other end.
    ratio = min(problem.s // problem.r + 1, problem.m)
    worth = np.where(left >= 0, fit_beside, 2 * ratio * (left // problem.s)).astype(np.float64)
    value, temperature = np.ones(problem.n), HOT
    work = PROPOSALS * search.effort
    passes = min(200 * search.effort, work // heavy.m)
    for annealing in range(min(128 * search.effort, work // (passes * heavy.m))):
        if annealing % RESTART == RESTART - 1:
            value[:], temperature = 1, MELTED
        head = heads[heavy.edges]
        tail, row = heavy.u + heavy.v - head, first + np.bincount(head, minlength=problem.n)
        _anneal(search, State(head, tail, row, worth * value[vertex]), temperature, passes)
        heads[heavy.edges], capacity, temperature = head, fit_beside[row], WARM
        if capacity.min() < 0 or capacity.sum() < light.m:
            continue
        network = Network(np.ones(light.m, dtype=np.int64), capacity)
        flow = maximum_flow_from(light, network, light.restricted(heads))
        if flow.saturated:
            heads[light.edges] = np.where(flow.to_u, light.u, light.v)
            return heads
        value[flow.source_side.vertices] += 0.1 / ratio
    return None


def _anneal(search: Search, state: State, hottest: float, passes: int) -> None:
    edges, temperatures = len(state.head), np.geomspace(hottest, COLD, passes)
    for batch in np.array_split(temperatures, min(passes, 1 + passes * edges // SLICE)):
        tolerance = search.random.exponential(size=len(batch) * edges) * np.repeat(batch, edges)
        run_loop(search.budget, propose_flips, 2 * len(tolerance), state, tolerance)


def propose_flips(state: State, tolerance: FloatBuffer) -> None:
    """Go round the s-edges, and flip each one unless that loses more than the next tolerance."""
    head, tail, row, worth = state
    for proposal in range(len(tolerance)):
        edge = proposal % len(head)
        giver, taker = head[edge], tail[edge]
        gain = worth[row[giver] - 1] - worth[row[giver]] + worth[row[taker] + 1] - worth[row[taker]]
        if gain + tolerance[proposal] > 0:
            head[edge], tail[edge] = taker, giver
            row[giver] -= 1
            row[taker] += 1
