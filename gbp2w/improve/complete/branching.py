"""Branching: a complete search, which finds an orientation within a target or proves there is none.

It *splits* on a job: in each case, one of the job's machines takes it. In each case a short ascent
looks for prices that refute the target, starting from the prices of the case above. If it finds
none, that case splits again, on the job whose place is most in doubt. If every job gets placed,
that is a better orientation. If every case is refuted, the tree is a proof by cases.

A refutation notes the splits that it relies on. If it does not rely on the latest, it refutes that
split's other cases too, and the split is left out of the proof. This is called backjumping.
"""

from dataclasses import dataclass, field

import numpy as np

from gbp2w.core.arrays import Floats, integers
from gbp2w.core.bound import CHECKING_WORK, Bound, BoundByCases
from gbp2w.improve.bounds.ascent import Ascent
from gbp2w.improve.complete.case import Case
from gbp2w.improve.reductions import Cores, reduce
from gbp2w.improve.search import Search
from proofs_checks.cases import LARGEST_PROOF, Node
from proofs_checks.certificate import STATES

STAGES = 4  # The ascent has this many stages in each case.
CASE_WORK = 24_000  # A case takes this much work beside its ascent.
PIECE = 8_000_000  # One target gets this much work before the targets are chosen again.

# A tree is a leaf's prices, or a job and the tree for each of its machines.
Tree = dict[int, int] | tuple[int, list["Tree"]]


def improve(search: Search) -> None:
    """On up to 300 jobs, search just below the makespan for a while."""
    if search.problem.m <= 300:
        # With many weights there are so many targets that settling one seldom closes the gap.
        work = 10_000_000 if search.problem.many_weights else 48_000_000
        search.state(_OpenTargets).search(work * search.effort, also_from_below=False)


def prove(search: Search, work: int) -> None:
    """Search for a proof by cases, as `--method branch` asks."""
    search.state(_OpenTargets).search(max(work, PIECE), also_from_below=True)


class _OpenTargets:
    """The searches that are under way, each at its own target.

    Refuting the target just below the makespan proves the optimum, but may take too long. A target
    a quarter up the gap is quicker, and leaves a higher bound to show if the time runs out.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._searches: dict[int, Branching] = {}

    def search(self, work: int, also_from_below: bool) -> None:
        best, budget = self._search.best, self._search.budget
        end, before = budget.spent + work, -1
        while before < budget.spent < end and best.gap:
            before, low, top = budget.spent, best.lowest_possible, best.makespan - 1
            self._searches = {t: s for t, s in self._searches.items() if low <= t <= top}
            lower = min(self._searches.keys() - {top}, default=low + (top - low) // 4)
            for target in (top, lower) if also_from_below else (top,):
                if best.lowest_possible <= target < best.makespan:
                    if target not in self._searches:
                        self._searches[target] = Branching(self._search, target)
                    self._searches[target].run(min(end - before, PIECE))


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
    refuted: dict[int, _Refutation] = field(default_factory=dict)  # The cases so far, by head.

    @property
    def head(self) -> int:
        """The end that has the edge in the present case."""
        return self.heads[len(self.refuted)]


class Branching:
    """A depth-first search at one target, which can be run a piece at a time."""

    def __init__(self, search: Search, target: int) -> None:
        self._search, self.target = search, target
        self._part = search.state(Cores).at(target)
        search.budget.spend(1 + 500 * self._part.m)
        compact = self._part.without_idle_vertices()
        self._case, self._ascent = Case(compact, target), Ascent(compact, target, search)
        self._machines, self._prices = compact.machines, self._ascent.weights
        self._path: list[_Split] = []
        # For each machine, bit i is set if the split at depth i gave it a job.
        self._splits_at = [0] * compact.n
        self._size = 0  # The refutations on the path have this many nodes and prices.
        self.is_over = False

    def run(self, work: int) -> None:
        """Go on for so much work. An orientation or a proof is offered to the incumbent."""
        budget = self._search.budget
        end = budget.spent + work
        while budget.spent < end and not self.is_over:
            budget.spend(0, must_afford=CHECKING_WORK * self._size)  # A proof must be checked too.
            if refutation := self._step():
                self._go_back(refutation)
            self.is_over |= self._size > LARGEST_PROOF

    def _step(self) -> _Refutation | None:
        """Refute the present case, or go down into a case of it."""
        case, ascent = self._case, self._ascent
        if self._path and case.room[head := self._path[-1].head] < 0:
            return _Refutation({}, 1, self._splits_at[head])
        if misfit := case.misfit():  # All its cases but the last are refuted at once.
            edge, full = misfit
            self._split(
                edge, sorted(case.ends[edge], key=lambda end: (end != full, case.fits(edge, end)))
            )
            return None
        if not case.is_open.any():
            self._offer_orientation()
            return None
        self._search.budget.spend(CASE_WORK)
        ascent.set_rooms(integers(case.room, self.target))
        ascent.start_from(self._prices, case.is_open, step=0.05)
        is_refuted = ascent.refutes_within(STAGES)
        self._prices = ascent.prices.price.copy()
        if prices := is_refuted and ascent.certificate(case.room, STATES):
            relies_on = 0
            for end in {end for edge in prices for end in case.ends[edge]}:
                relies_on |= self._splits_at[end]
            return _Refutation(prices, 1 + len(prices), relies_on)
        self._split(*self._most_in_doubt())
        return None

    def _most_in_doubt(self) -> tuple[int, list[int]]:
        """Choose an edge that is dear, and that a second end often takes. List its ends by that."""
        case, first, share = self._case, self._machines.offsets, self._ascent.prices.share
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
        """Go up to the next case that is not yet refuted."""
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
        if isinstance(tree, dict):  # No split was needed after all.
            edges, prices = self._part.edges[list(tree)], np.array(list(tree.values()))
            best.offer_bound(Bound.on_edges(value, best.problem.m, edges, prices))
        elif refutation.size <= LARGEST_PROOF:
            best.offer_cases(BoundByCases(value, self._listed(tree)))

    def _listed(self, tree: Tree) -> list[Node]:
        """List the nodes as a proof has them: each before its subtrees, and edges by their rows."""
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
        """Offer the case as an orientation. Edges outside the core go where they surely fit."""
        best, part, case = self._search.best, self._part, self._case
        heads = best.heads.copy()
        heads[part.edges] = np.flatnonzero(part.degrees)[[case.heads[e] for e in range(part.m)]]
        rest = best.problem.after_orienting(part.edges, heads[part.edges])
        heads[rest.edges] = reduce(rest, self.target, heads[rest.edges], to_the_end=True)[0]
        best.offer_heads(heads)
        self.is_over = True


def _joined(edge: int, cases: list[_Refutation], bit: int) -> _Refutation:
    """Refute a split by its cases. The result no longer relies on that split's `bit`."""
    relies_on = 0
    for case in cases:
        relies_on |= case.relies_on
    size = 1 + sum(case.size for case in cases)
    return _Refutation((edge, [case.tree for case in cases]), size, relies_on & ~bit)
