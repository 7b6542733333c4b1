"""Is a target possible? Split on edges, until prices refute each case or all edges are placed.

Each case starts its ascent from its parent's prices, and splits on the edge whose place is most in
doubt. A refutation notes the splits that it relies on. If it does not rely on the latest, it
refutes the other cases too, and that split is left out of the proof (backjumping).
"""

import time
from dataclasses import dataclass, field

import numpy as np

from gbp2w.core.bound import Bound, BoundByCases
from gbp2w.core.compiling import Floats
from gbp2w.improve.bounds.ascent import Ascent
from gbp2w.improve.complete.case import Case
from gbp2w.improve.reductions import reduce
from gbp2w.improve.search import Search
from proofs_checks.cases import LARGEST_PROOF, Node
from proofs_checks.certificate import STATES

STAGES = 4  # of the ascent, in each case
STEP = 0.05
CASE_WORK = 1500  # what a case costs beside its ascent, in edges times rounds
WRITE_SECONDS = 3e-6  # for each node or price of the proof
SET_UP_SECONDS = 5e-6  # for each edge

Tree = dict[int, int] | tuple[int, list["Tree"]]  # prices, or an edge and the case for each end


@dataclass(frozen=True)
class _Refutation:
    tree: Tree
    size: int
    relies_on: int  # Bit i is set if it needs the decision of the split at depth i.


@dataclass
class _Split:
    edge: int
    heads: list[int]  # Its ends, in the order in which they are tried.
    decisions: int  # How many were made before it.
    prices: Floats
    refuted: dict[int, _Refutation] = field(default_factory=dict)  # the cases so far, by head

    @property
    def head(self) -> int:
        """The end that has the edge in the present case."""
        return self.heads[len(self.refuted)]


class Branching:
    """A depth-first search at one target, which can be run a piece at a time."""

    def __init__(self, search: Search, target: int) -> None:
        self._search, self.target = search, target
        self._part = search.cores.at(target)
        search.clock.require(SET_UP_SECONDS * self._part.m)
        compact = self._part.without_idle_vertices()
        self._case, self._ascent = Case(compact, target), Ascent(compact, target, search)
        self._machines, self._prices = compact.machines, self._ascent.graph.weight
        self._path: list[_Split] = []
        self._splits_at = [
            0
        ] * compact.n  # for each vertex, the depths that gave it an edge, as bits
        self._size = 0  # of the refutations on the path
        self._check_seconds, self._checked = 0.0, 0  # for all leaves so far, and their prices
        self.work = 0
        self.is_over = False

    def run(self, work: int) -> None:
        """Whatever the search ends with, an orientation or a proof, is offered to `best`."""
        end = self.work + work
        while self.work < end and not self.is_over:
            self._search.clock.require(self._seconds_to_finish(self._size))
            if refutation := self._step():
                self._go_back(refutation)
            self.is_over |= self._size > LARGEST_PROOF

    def _seconds_to_finish(self, size: int) -> float:
        """A proof is checked once more at the end, and written."""
        return size * (WRITE_SECONDS + self._check_seconds / max(self._checked, 1))

    def _step(self) -> _Refutation | None:
        """Refute the present case, or go down into a case of it."""
        case, ascent = self._case, self._ascent
        if self._path and case.room[head := self._path[-1].head] < 0:
            return _Refutation({}, 1, self._splits_at[head])
        if misfit := case.misfit():  # all its cases but the last are refuted at once
            edge, full = misfit
            self._split(
                edge, sorted(case.ends[edge], key=lambda end: (end != full, case.fits(edge, end)))
            )
            return None
        if not case.is_open.any():
            self._offer_orientation()
            return None
        ascent.graph.room[:] = [ascent.scale.one(room) for room in case.useful_room()]
        ascent.start_from(self._prices, case.is_open, STEP)
        work, refuted = ascent.work, ascent.refutes_within(STAGES)
        self._prices = ascent.prices.price.copy()
        began = time.monotonic()
        prices = ascent.certificate(case.room, STATES) if refuted else None
        self.work += CASE_WORK + ascent.work - work
        if prices:
            self._check_seconds += time.monotonic() - began
            self._checked += len(prices)
            relies_on = 0
            for end in {end for edge in prices for end in case.ends[edge]}:
                relies_on |= self._splits_at[end]
            return _Refutation(prices, 1 + len(prices), relies_on)
        self._split(*self._most_in_doubt())
        return None

    def _most_in_doubt(self) -> tuple[int, list[int]]:
        """Choose an edge that is dear, and that a second end often takes. List its ends by that."""
        case, first, share = self._case, self._machines.first, self._ascent.prices.share
        by_share = np.lexsort((-share, self._machines.owners()))
        doubt = self._prices * share[by_share[first[:-1] + 1]]
        edge = int(np.argmax(np.where(case.is_open, doubt, -1)))
        return edge, self._machines.items[by_share[first[edge] : first[edge + 1]]].tolist()

    def _split(self, edge: int, heads: list[int]) -> None:
        self._path.append(_Split(edge, heads, len(self._case.heads), self._prices))
        self._enter_case()

    def _enter_case(self) -> None:
        split = self._path[-1]
        self._case.decide(split.edge, split.head)
        self._splits_at[split.head] |= 1 << len(self._path) - 1
        self._prices = split.prices

    def _go_back(self, refutation: _Refutation) -> None:
        """Up to the next case that is not yet refuted."""
        case = self._case
        while self._path:
            split, bit = self._path[-1], 1 << len(self._path) - 1
            case.undo_until(split.decisions)
            self._splits_at[split.head] &= ~bit
            if refutation.relies_on & bit:
                split.refuted[split.head] = refutation
                self._size += refutation.size
                if len(split.refuted) < len(split.heads):
                    self._enter_case()
                    return
                cases = [split.refuted[end] for end in case.ends[split.edge]]
                refutation = _joined(split.edge, cases, bit)
            self._path.pop()
            self._size -= sum(refuted.size for refuted in split.refuted.values())
        self.is_over = True
        best, tree, value = self._search.best, refutation.tree, self.target + 1
        if isinstance(tree, dict):  # no split was needed after all
            edges, prices = self._part.edges[list(tree)], np.array(list(tree.values()))
            best.offer_bound(Bound.on_edges(value, best.problem.m, edges, prices))
        elif refutation.size <= LARGEST_PROOF:
            best.offer_cases(BoundByCases(value, self._listed(tree)))
            self._search.clock.reserved = self._seconds_to_finish(refutation.size)

    def _listed(self, tree: Tree) -> list[Node]:
        rows: list[int] = self._part.rows.tolist()
        nodes: list[Node] = []
        pending = [tree]
        while pending:
            tree = pending.pop()
            if isinstance(tree, dict):
                nodes.append({rows[edge]: price for edge, price in tree.items()})
            else:
                nodes.append(rows[tree[0]])
                pending += reversed(tree[1])
        return nodes

    def _offer_orientation(self) -> None:
        """The edges outside the core go to the vertices that can take all of theirs."""
        best, part, case = self._search.best, self._part, self._case
        heads = best.heads.copy()
        heads[part.edges] = np.flatnonzero(part.degrees())[[case.heads[e] for e in range(part.m)]]
        rest = best.problem.after_orienting(part.edges, heads[part.edges])
        heads[rest.edges] = reduce(rest, self.target, heads[rest.edges], to_the_end=True).heads
        best.offer_heads(heads)
        self.is_over = True


def _joined(edge: int, cases: list[_Refutation], bit: int) -> _Refutation:
    """Refute a split by its cases. The result no longer relies on that split's `bit`."""
    relies_on = 0
    for case in cases:
        relies_on |= case.relies_on
    size = 1 + sum(case.size for case in cases)
    return _Refutation((edge, [case.tree for case in cases]), size, relies_on & ~bit)
