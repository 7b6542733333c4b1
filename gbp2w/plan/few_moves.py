"""Few moves with different weights: round the LP, make it fit by chains, and then save moves.

The LP in `relaxation` puts a price on each machine's room, and each job takes the machine that is
cheapest for it, where a move costs 1. That has about the fewest moves, but overloads some machines
a little. Chains remove that overload, and pay for each job that they take away from its home. Last,
moved jobs are sent home one at a time, wherever chains can mend the overload at no further move.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gbp2w.core.arrays import Ints
from gbp2w.core.compiled import expect_work
from gbp2w.core.incumbent import Incumbent
from gbp2w.improve.orientations.as_graph import on_two_choices
from gbp2w.improve.orientations.chains import Chains
from gbp2w.improve.orientations.exchanges import Exchanges
from gbp2w.improve.search import Search
from gbp2w.plan.jobs import Jobs, Plan
from gbp2w.plan.relaxation import SOFTNESSES, Relaxation


@dataclass(frozen=True)
class Tuning:
    # Fitting is tried this often, and each try makes overload cost `penalty_growth` times more
    # against a move than the last did. So the first tries care most about the moves.
    tries: int = 8
    penalty_growth: float = 3
    # Exchanges fill a machine to the last unit only by luck, so they get this many fresh starts.
    exchange_restarts: int = 20
    # Moves are saved in this many rounds. Each yields a plan, so Ctrl-C loses only the last.
    saving_rounds: int = 8


TUNING = Tuning()


class FewMoves:
    def __init__(self, jobs: Jobs, search: Search) -> None:
        self._jobs, self._search, m = jobs, search, jobs.problem.m
        self._relaxation = Relaxation(jobs, search.budget)
        self.least = 0  # The last LP says that no plan has fewer moves.
        self._work = 50_000_000 + 300 * m  # This much goes into saving moves.

    def plans(self, limit: int, known: Ints, most: int) -> Iterator[Plan]:
        """Yield plans within a limit as they are found, unless all must take above `most` moves.

        The heads `known` are within the limit.
        """
        self._relaxation.solve(limit)
        self.least, prices = self._relaxation.least_moves(), self._relaxation.whole_prices()
        if self.least <= most:
            yield Plan(known, prices)
            yield from (Plan(heads, prices) for heads in self._improvements(limit, known))

    def _improvements(self, limit: int, known: Ints) -> Iterator[Ints]:
        nearest = known
        # A few thousand jobs get up to three attempts, until a plan is within twice the bound.
        for _ in range(max(1, min(3, 10_000 // self._jobs.problem.m))):
            for heads in self._fitting(limit):
                yield (nearest := min(nearest, heads, key=self._jobs.moves))
            if self._jobs.moves(nearest) <= 2 * self.least:
                break
        yield from self._saving(nearest, limit, self._work, self.least)

    def quick(self, limit: int, enough: int) -> Ints | None:
        """Try, with a fifth of the work, for heads within a limit and at most `enough` moves."""
        self._relaxation.solve(limit, SOFTNESSES[1:3])
        if self._relaxation.least_moves() > enough:
            return None
        chains = self._chains(self._relaxation.rounded(self._search.random))
        if not self._fit(chains, limit, self._work // 5):
            return None
        *_, heads = chains.heads, *self._saving(chains.heads, limit, self._work // 5, enough)
        return heads if self._jobs.moves(heads) <= enough else None

    def proved(self, plan: Plan) -> Plan:
        """Price a plan anew at its own makespan, which proves more than a higher limit does."""
        self._relaxation.solve(self._jobs.problem.makespan(plan.heads), SOFTNESSES[2:])
        return Plan(plan.heads, self._relaxation.whole_prices())

    def _fitting(self, limit: int) -> Iterator[Ints]:
        """Yield heads within a limit. More ways are tried only where the first is hard."""
        jobs, search = self._jobs, self._search
        chains = self._chains(self._relaxation.rounded(search.random))
        if self._fit(chains, limit, self._work, replace(TUNING, tries=1)):
            yield chains.heads
            return
        # Either the machines must be filled to the last unit, or their jobs are few and awkward.
        # For the first, the surcharge must be as small as the spare room, and the penalties must
        # then grow faster, to make up for it.
        finely = self._chains(chains.heads)
        shrunk = finely.limit_surcharge(4 * (limit + jobs.grain - search.best.proof.value))
        growth = max(TUNING.penalty_growth, shrunk ** (2 / TUNING.tries))
        if fits := self._fit(finely, limit, self._work, replace(TUNING, penalty_growth=growth)):
            yield finely.heads
        near, restarts = (chains, 1) if fits else (finely, TUNING.exchange_restarts)
        if (exchanged := self._exchanged(near.heads, limit, restarts)) is not None:
            yield exchanged
        elif shrunk > 1 and not fits and self._fit(chains, limit, self._work):
            yield chains.heads

    def _chains(self, heads: Ints) -> Chains:
        return Chains(self._search, heads, self._jobs.homes, self._relaxation.prices)

    def _fit(self, chains: Chains, limit: int, work: int, tuning: Tuning = TUNING) -> bool:
        expect_work(self._search.budget, 1000 * self._jobs.problem.m)  # An easy fit takes this.
        for _ in range(tuning.tries):
            if chains.fit(self._jobs.rooms(limit), patience=work // TUNING.tries):
                return True
            chains.raise_penalties(tuning.penalty_growth)
        return False

    def _saving(self, heads: Ints, limit: int, work: int, enough: int) -> Iterator[Ints]:
        """Yield heads with no more moves than the last, until `enough` or the work is done."""
        chains = self._chains(heads)
        chains.raise_penalties(2)  # Its tries are short, and have no time to raise them themselves.
        if not chains.fit(self._jobs.rooms(limit), patience=0):
            return
        for _ in range(TUNING.saving_rounds):
            if chains.moves > enough:
                expect_work(self._search.budget, work)
                if chains.save_moves(work // TUNING.saving_rounds, enough):
                    yield chains.heads

    def _exchanged(self, heads: Ints, limit: int, restarts: int) -> Ints | None:
        """Pass the last overload on by exchanges, which can fill a machine to the last unit."""
        search = self._search
        for _ in range(restarts):
            best = Incumbent(search.problem, heads, search.best.bound)
            on_two_choices(
                Search(best, search.new_seed(), search.budget),
                lambda near: near.best.offer_heads(Exchanges(near).fit(limit, near.best.heads)),
            )
            if best.makespan <= limit:
                return best.heads
        return None
