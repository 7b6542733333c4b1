"""Two weights on a dense graph: choose each vertex's count of s-edges, and let a flow do the rest.

Beside j s-edges, a whole number of r-edges fits, and the remainder is wasted. Near the optimum the
vertices must take just those counts j that waste little, and the way from one such count to the
next is too long for flips. So anneal the s-edges alone, for the most room for r-edges in all. A
maximum flow places those. If it cannot, room on the source side of its cut is worth more next time.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.compiling import Cells, Floats
from gbp2w.core.problem import Part
from gbp2w.flow.compact import maximum_flow_from
from gbp2w.flow.network import Flow, Network
from gbp2w.improve.orientations.count_model import propose_counts
from gbp2w.improve.orientations.targets import lower_makespan
from gbp2w.improve.search import Search

DENSE = 4  # s-edges at a vertex, on average. With fewer there is little to choose.
WORK = 8_000_000  # proposed flips, for one target
PASSES, FEWEST_PASSES = 200, 50  # over the s-edges, in one annealing
HOT, WARM, COLD = 0.3, 0.12, 0.03  # temperatures, in r-edges. Later annealings begin warm.
ANNEALINGS = 32
DEARER = 0.1  # what a cut adds to the worth of the room for one s-edge, in r-edges
FEW_VERTICES = 20  # up to here HiGHS is quick, and sees the cuts that annealing only feels
MANY_EDGES = 8  # for each vertex. With fewer, the other methods do.
IMPORT_SECONDS = 0.3
BATCH = 200_000  # flips in one call of the inner loop


class State(NamedTuple):
    head: Cells  # For each s-edge, the end that has it,
    tail: Cells  # and its other end.
    row: Cells  # For each vertex, the row of `worth` for its present count of s-edges.
    worth: Floats  # For each vertex and count, what the room beside those s-edges is worth.


def descend(search: Search) -> None:
    if _is_suitable(search):
        lower_makespan(search, partial(fit, search))
    problem = search.problem
    if not problem.many_weights and problem.n <= min(FEW_VERTICES, problem.m // MANY_EDGES):
        lower_makespan(search, partial(_fit_by_model, search))


def _fit_by_model(search: Search, target: int) -> Ints | None:
    problem, heads = search.problem, search.best.heads.copy()
    search.clock.require(IMPORT_SECONDS)
    heavy_counts = propose_counts(problem, target, search.effort, search.clock.left())
    if heavy_counts is None:
        return None
    room = target - problem.q - heavy_counts.astype(problem.w.dtype) * problem.s
    for edges, counts in (
        (problem.w > problem.r, heavy_counts),
        (problem.w == problem.r, room // problem.r),
    ):
        if not _place(problem.only(np.flatnonzero(edges)), np.maximum(counts, 0), heads).saturated:
            return None
    return heads


def _place(part: Part, capacity: Ints, heads: Ints) -> Flow:
    """Change `heads` so that each vertex has at most so many of these edges, if a flow can."""
    network = Network(np.ones(part.m, dtype=np.int64), capacity)
    flow = maximum_flow_from(part, network, part.restricted(heads))
    if flow.saturated:
        heads[part.edges] = np.where(flow.to_u, part.u, part.v)
    return flow


def _is_suitable(search: Search) -> bool:
    problem = search.problem
    if problem.many_weights or problem.r == problem.s:
        return False
    heavy = int(np.count_nonzero(problem.w == problem.s))
    return 2 * heavy >= DENSE * problem.n and heavy * FEWEST_PASSES <= WORK * search.effort


def fit(search: Search, target: int) -> Ints | None:
    problem, heads = search.problem, search.best.heads.copy()
    heavy, light = (problem.only(np.flatnonzero(problem.w == w)) for w in (problem.s, problem.r))
    # Row first[v] + j is for vertex v with j s-edges.
    rows = heavy.degrees() + 1
    first, vertex = np.cumsum(rows) - rows, np.repeat(np.arange(problem.n), rows)
    j = (np.arange(len(vertex)) - first[vertex]).astype(problem.w.dtype)
    left = target - problem.q[vertex] - j * problem.s
    fit_beside = np.clip(left // problem.r, -1, light.degrees()[vertex]).astype(np.int64)
    # An s-edge too many costs more than all the room that it frees at its other end.
    ratio = min(problem.s // problem.r + 1, problem.m)
    worth = np.where(left >= 0, fit_beside, 2 * ratio * (left // problem.s)).astype(np.float64)
    value, temperature = np.ones(problem.n), HOT
    work = WORK * search.effort
    passes = min(PASSES * search.effort, work // heavy.m)
    for _ in range(min(ANNEALINGS * search.effort, work // (passes * heavy.m))):
        head = heads[heavy.edges]
        tail, row = heavy.u + heavy.v - head, first + np.bincount(head, minlength=problem.n)
        _anneal(search, State(head, tail, row, worth * value[vertex]), temperature, passes)
        heads[heavy.edges], capacity, temperature = head, fit_beside[row], WARM
        if capacity.min() < 0 or capacity.sum() < light.m:
            continue
        flow = _place(light, capacity, heads)
        if flow.saturated:
            return heads
        value[flow.source_side.vertices] += DEARER / ratio
    return None


def _anneal(search: Search, state: State, hottest: float, passes: int) -> None:
    edges, temperatures = len(state.head), np.geomspace(hottest, COLD, passes)
    for batch in np.array_split(temperatures, min(passes, 1 + passes * edges // BATCH)):
        search.clock.require()
        tolerance = search.random.exponential(size=len(batch) * edges) * np.repeat(batch, edges)
        search.loops.run(propose_flips, 2 * len(tolerance), state, tolerance)


def propose_flips(state: State, tolerance: Floats) -> None:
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
