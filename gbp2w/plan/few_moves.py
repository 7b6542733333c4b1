"""Few moves with different weights: round the LP, make it fit by chains, and save moves."""

from collections.abc import Iterator
from functools import partial

from gbp2w.core.arrays import Ints
from gbp2w.core.compiled import expect_work
from gbp2w.core.incumbent import Incumbent
from gbp2w.improve.orientations.as_graph import on_two_choices
from gbp2w.improve.orientations.chains import Chains
from gbp2w.improve.orientations.exchanges import Exchanges
from gbp2w.improve.search import Search
from gbp2w.plan.jobs import Jobs, Plan
from gbp2w.plan.relaxation import SOFTNESSES, Relaxation
from proofs_checks.moves import MovePrices

WORK, WORK_PER_JOB = 50_000_000, 300  # for saving moves
WORK_PER_CUBE = 200  # of the number of jobs: a few jobs need far less, and then no compiler
FIT_WORK_PER_JOB = 1000  # about what an easy fit takes
PATIENCE = 8  # a try to fit ends after one part in so many of that work without progress
TRIES, INSISTENCE = 8, 3  # each try makes overload count so many times more than the last
SAVING_INSISTENCE = 2  # and so does saving, whose short tries have no time to raise penalties
ATTEMPTS, ATTEMPT_JOBS = 3, 10_000  # fewer attempts, if their jobs would add up to more
NEAR = 2  # a plan within so many times the bound on its moves ends the attempts
RESTARTS = 20  # of the exchanges, where nothing else fits: the last units are a matter of luck
ROUNDS = 8  # of saving. An interrupt loses only the last.
HASTE = 5  # a quick search does one part in so many of the work


class FewMoves:
    def __init__(self, jobs: Jobs, search: Search) -> None:
        self._jobs, self._search, m = jobs, search, jobs.problem.m
        self._relaxation = Relaxation(jobs, search.budget)
        self._work = min(WORK_PER_CUBE * m**3, WORK + WORK_PER_JOB * m)
        self._attempts = max(1, min(ATTEMPTS, ATTEMPT_JOBS // m))

    def plans(self, limit: int, known: Ints, most: int) -> Iterator[Plan]:
        """Yield plans within a limit as they are found, unless all must take above `most` moves.

        The heads `known` are within the limit.
        """
        self._relaxation.solve(limit)
        least, prices = self._relaxation.least_moves(), self._relaxation.whole_prices()
        if least > most:
            return
        nearest = known
        yield Plan(known, prices)
        for _ in range(self._attempts):
            for heads in self._fitting(limit):
                nearest = min(nearest, heads, key=self._jobs.moves)
                yield Plan(nearest, prices)
            if self._jobs.moves(nearest) <= NEAR * least:
                break
        for heads in self._saving(nearest, limit, self._work, least):
            yield Plan(heads, prices)

    def quick(self, limit: int, enough: int) -> Ints | None:
        """Try briefly for heads within a limit, with `enough` moves or fewer."""
        self._relaxation.solve(limit, SOFTNESSES[1:3])
        if self._relaxation.least_moves() > enough:
            return None
        chains = self._chains(self._relaxation.rounded(self._search.random))
        if not self._fit(chains, limit, self._work // HASTE):
            return None
        *_, heads = chains.heads, *self._saving(chains.heads, limit, self._work // HASTE, enough)
        return heads if self._jobs.moves(heads) <= enough else None

    def prices_at(self, limit: int) -> MovePrices:
        """Find the prices for a limit that is near the last."""
        self._relaxation.solve(limit, SOFTNESSES[2:])
        return self._relaxation.whole_prices()

    def _fitting(self, limit: int) -> Iterator[Ints]:
        """Yield heads within a limit. More ways are tried only where the first is hard."""
        jobs, search = self._jobs, self._search
        chains = self._chains(self._relaxation.rounded(search.random))
        if self._fit(chains, limit, self._work, tries=1):
            yield chains.heads
            return
        # Either the machines must be filled to the last unit, or their jobs are few and awkward.
        finely = self._chains(chains.heads)
        shrunk = finely.limit_surcharge(4 * (limit + jobs.grain - search.best.proof.value))
        fits = self._fit(
            finely, limit, self._work, insistence=max(INSISTENCE, shrunk ** (2 / TRIES))
        )
        if fits:
            yield finely.heads
        near, restarts = (chains, 1) if fits else (finely, RESTARTS)
        if (exchanged := self._exchanged(near.heads, limit, restarts)) is not None:
            yield exchanged
        elif shrunk > 1 and not fits and self._fit(chains, limit, self._work):
            yield chains.heads

    def _chains(self, heads: Ints) -> Chains:
        return Chains(self._search, heads, self._jobs.homes, self._relaxation.prices)

    def _fit(
        self,
        chains: Chains,
        limit: int,
        work: int,
        tries: int = TRIES,
        insistence: float = INSISTENCE,
    ) -> bool:
        expect_work(self._search.budget, FIT_WORK_PER_JOB * self._jobs.problem.m)
        for _ in range(tries):
            if chains.fit(self._jobs.rooms(limit), work // PATIENCE):
                return True
            chains.raise_penalties(insistence)
        return False

    def _saving(self, heads: Ints, limit: int, work: int, enough: int) -> Iterator[Ints]:
        """Yield heads with no more moves than the last, until `enough` or the work is done."""
        chains = self._chains(heads)
        chains.raise_penalties(SAVING_INSISTENCE)
        if not chains.fit(self._jobs.rooms(limit), patience=0):
            return
        for _ in range(ROUNDS):
            if chains.moves <= enough:
                return
            expect_work(self._search.budget, work)
            if chains.save_moves(work // ROUNDS, enough):
                yield chains.heads

    def _exchanged(self, heads: Ints, limit: int, restarts: int) -> Ints | None:
        """Pass the last overload on by exchanges, which can fill a machine to the last unit."""
        search = self._search
        for _ in range(restarts):
            best = Incumbent(search.problem, heads, search.best.bound)
            near = Search(best, search.new_seed(), search.budget)
            on_two_choices(near, partial(_exchange, limit))
            if best.makespan <= limit:
                return best.heads
        return None


def _exchange(limit: int, search: Search) -> None:
    search.best.offer_heads(Exchanges(search).fit(limit, search.best.heads))
