"""The fewest moves for a few hundred jobs, by the beam search and the bound of `load_tables`.

The LP in `relaxation` may split a job, so with few jobs its bound is far too low. Its prices are
the start of an ascent in which no job splits. That bound usually meets the plan, and so proves that
it has the fewest moves. The same prices guide the beam search that finds the plan.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gbp2w.core.arrays import Floats, Ints, total
from gbp2w.improve.load_tables import LoadTables, by_machine
from gbp2w.improve.search import Search
from gbp2w.plan.few_moves import FewMoves
from gbp2w.plan.jobs import Jobs, Plan
from gbp2w.plan.relaxation import SOFTNESSES
from proofs_checks.moves import MovePrices, least_moves

MOST_CHOICES = 1500  # With more choices than this, in all the jobs, the tables take too long.
ASCENT = 45_000  # An ascent may fill this many tables,
MOST_ROUNDS = 250  # in no more rounds than this.
PROOF_WORK = 200_000_000  # The last ascent and two checks of its prices may take this much.
ASCENT_CELLS, BEAM_CELLS = 4096, 32768


class Beam(NamedTuple):
    is_by_machine: bool  # Otherwise the heaviest job comes first, which suits a loose limit.
    waste: int  # To waste all of the spare room counts as this many moves.
    states: int  # This is the beam's width, times the number of choices.


NARROW = Beam(False, 0, 900_000), Beam(True, 5, 900_000)
WIDE = Beam(True, 5, 3_500_000), Beam(False, 1, 3_500_000)
TIGHT = Beam(True, 30, 900_000)


class SmallPlans(FewMoves):
    """Narrow beams find a plan. Then up to 100 jobs, wide beams better it, and past that, chains.

    Chains need compiled loops, which a small problem is spared.
    """

    def __init__(self, jobs: Jobs, search: Search) -> None:
        super().__init__(jobs, search)
        self._by_machine = by_machine(jobs.problem)
        self._heaviest_first = np.argsort(-jobs.problem.w, kind="stable")
        self._prices: Floats = np.zeros(jobs.problem.m)  # These prove `least`.

    def _improvements(self, limit: int, known: Ints) -> Iterator[Ints]:
        jobs, best = self._jobs, known
        self._prices = self._relaxation.job_prices()
        if not jobs.problem.is_small:  # The narrow beams are all that it gets, so guide them well.
            self._ascend(limit, min(jobs.moves(best), self.least + 4))
        for beam in NARROW:
            yield (best := self._bettered(best, limit, beam))
        if best is known:
            yield (best := self._bettered(best, limit, TIGHT))
        if jobs.problem.is_small:
            self._ascend(limit, jobs.moves(best))
            for beam in WIDE:
                yield (best := self._bettered(best, limit, beam))
        elif best is known:
            yield from super()._improvements(limit, known)
        elif jobs.moves(best) > self.least:
            yield from self._saving(best, limit, self._work, self.least)

    def quick(self, limit: int, enough: int) -> Ints | None:
        if not self._jobs.problem.is_small:
            return super().quick(limit, enough)
        self._relaxation.solve(limit, SOFTNESSES[1:3])
        self._prices = self._relaxation.job_prices()
        if self._relaxation.least_moves() > enough:
            return None
        found = (self._search_within(enough, limit, beam) for beam in (*NARROW, TIGHT))
        return next((heads for heads in found if heads is not None), None)

    def proved(self, plan: Plan) -> Plan:
        """Prove the moves by prices on jobs, where those prove more than prices on machines."""
        jobs, problem = self._jobs, self._jobs.problem
        plan = super().proved(plan)
        moves, makespan = jobs.moves(plan.heads), problem.makespan(plan.heads)
        by_machines = self._relaxation.least_moves()
        if by_machines >= moves or not self._search.budget.can_afford(PROOF_WORK):
            return plan
        self._ascend(makespan, moves)
        by_jobs = self._whole_prices(makespan)
        # The checker gives up on a knapsack that is too much work, so only it can tell.
        start, heads = jobs.homes.tolist(), plan.heads.tolist()
        proves_more = least_moves(problem.for_checks(), start, heads, by_jobs) > by_machines
        return Plan(plan.heads, by_jobs) if proves_more else plan

    def _bettered(self, heads: Ints, limit: int, beam: Beam) -> Ints:
        """Return heads with fewer moves if there can be any and the beam finds them, or these."""
        fewer = self._jobs.moves(heads) - 1
        found = self._search_within(fewer, limit, beam) if fewer >= self.least else None
        return heads if found is None else found

    def _search_within(self, most_moves: int, limit: int, beam: Beam) -> Ints | None:
        problem = self._jobs.problem
        order = self._by_machine if beam.is_by_machine else self._heaviest_first
        tables = self._tables(limit, order, BEAM_CELLS)
        # If next to nothing is spare, a price in proportion would drown the moves in rounding.
        spare = max(total(self._jobs.rooms(limit)) - total(problem.w), problem.s // 300, 1)
        tables.set_prices(self._prices + beam.waste * np.asarray(problem.w / spare, np.float64))
        width = beam.states // max(problem.end_count, 100)
        return tables.beam_search(most_moves, width, self._search.random)

    def _ascend(self, limit: int, goal: int) -> None:
        if self.least < goal:
            tables = self._tables(limit, self._heaviest_first, ASCENT_CELLS)
            rounds = min(ASCENT // self._jobs.problem.end_count, MOST_ROUNDS)
            tables.ascend(self._prices, goal, rounds)
            self.least, self._prices = max(self.least, tables.least_cost), tables.prices

    def _whole_prices(self, limit: int) -> MovePrices:
        """Round the prices as coarsely as the bound allows. That spares the checker many states."""
        tables = self._tables(limit, self._heaviest_first, ASCENT_CELLS)
        for move in 20, 200, 10**4:
            whole = np.rint(self._prices * move)
            tables.set_prices(whole / move)
            if tables.least_cost >= self.least:
                break
        return MovePrices(move, {}, jobs=[int(price) for price in whole])

    def _tables(self, limit: int, order: Ints, cells: int) -> LoadTables:
        jobs, costs = self._jobs, self._jobs.is_move.astype(np.float64)
        return LoadTables(jobs.problem, order, jobs.rooms(limit), costs, cells, self._search.budget)
