"""Limits on how many jobs a machine may take: of each group, and of all jobs together.

Some jobs' hosts are the machines that one of them lists. A host's limit is its share of those jobs,
by capacity and rounded up, plus a slack. The slack must be the least that can be kept. Crowded jobs
show that: with one less, their machines could not take them all.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import index
from typing import NamedTuple

from proofs_checks.errors import LimitError
from proofs_checks.exact import positions
from proofs_checks.graph import Graph

__all__ = ["Counts", "LimitError", "LimitPrices", "Limits", "Spread", "Tolls", "check_limits"]

Pool = int | None  # The jobs that share a limit: a group by its number, or None for all jobs.


class Spread(NamedTuple):
    """A limit on the jobs of each group, at each of its hosts."""

    groups: Sequence[int]  # for each job, from 0
    slack: Sequence[int]  # for each group
    crowded: Sequence[int] = ()  # positions of jobs


class Counts(NamedTuple):
    """A limit on all the jobs at each machine."""

    slack: int = 0
    crowded: Sequence[int] = ()  # positions of jobs


class Limits(NamedTuple):
    spread: Spread | None = None
    counts: Counts | None = None


class LimitPrices(NamedTuple):
    """A price for some of the limits, and 0 for any other."""

    groups: Mapping[tuple[int, int], int]  # by the group, and the machine's position
    counts: Mapping[int, int]  # by the machine's position


def check_limits(graph: Graph, heads: Sequence[int], limits: Limits | None) -> None:
    """Check that each slack is the least possible, and that an orientation keeps the limits."""
    stated, heads = _Stated(graph, limits), positions(heads, "the heads")
    if len(heads) != len(graph.weights):
        raise LimitError(f"there are {len(heads)} heads for {len(graph.weights)} jobs")
    for pool, jobs in stated.members.items():
        for v, taken in Counter(heads[job] for job in jobs).items():
            if taken > (limit := stated.limit[pool].get(v, 0)):
                if not 0 <= v < len(graph.names):
                    raise LimitError(f"a head is outside the {len(graph.names)} machines", pool)
                raise LimitError(
                    f"machine {graph.names[v]!r} has {taken} jobs {_of(pool)}, "
                    f"above its limit of {limit}",
                    pool,
                )
    for pool, slack in stated.slack.items():
        crowded = stated.crowded[pool]
        if slack and len(crowded) <= (places := stated.places_with_less_slack(pool)):
            raise LimitError(
                f"the slack {slack} for the jobs {_of(pool)} is not shown to be the least: "
                f"with one less, the {len(crowded)} crowded jobs have {places} places",
                pool,
            )


class Tolls:
    """Prices on limits. A job pays those of the limits that it counts against.

    In an orientation that keeps the limits, all jobs together pay at most `most`. A price at a
    machine that is no host does nothing: no job pays it, and that machine's limit is 0.
    """

    def __init__(self, graph: Graph, limits: Limits | None, prices: LimitPrices | None) -> None:
        self._prices: dict[tuple[Pool, int], int] = {}
        self._groups: Sequence[int] = ()
        self.most = 0
        if prices is None:
            return
        self._prices.update(((group, v), z) for (group, v), z in prices.groups.items())
        self._prices.update(((None, v), z) for v, z in prices.counts.items())
        stated = _Stated(graph, limits)
        self._groups = stated.groups
        for (pool, v), price in self._prices.items():
            if pool not in stated.limit:
                raise LimitError(f"a limit on the jobs {_of(pool)} has a price, but is not stated")
            if type(price) is not int or price < 0:
                raise LimitError(f"a limit has price {price}, not a whole number >= 0", pool)
            self.most += price * stated.limit[pool].get(v, 0)

    def __bool__(self) -> bool:
        return bool(self._prices)

    def at(self, job: int, v: int) -> int:
        """What the job pays if it goes to v."""
        for_group = self._prices.get((self._groups[job], v), 0) if self._groups else 0
        return for_group + self._prices.get((None, v), 0)


class _Stated:
    """The limits in numbers. Each table is by pool, and has only the pools that are stated."""

    def __init__(self, graph: Graph, limits: Limits | None) -> None:
        spread, counts = limits or Limits()
        self.graph, jobs = graph, len(graph.weights)
        self.groups: list[int] = []
        self.slack: dict[Pool, int] = {}
        self.members: dict[Pool, list[int]] = {}
        self.crowded: dict[Pool, list[int]] = {}
        if spread is not None:
            self.groups = _whole(spread.groups, "the groups")
            if len(self.groups) != jobs:
                raise LimitError(f"the spread gives a group to {len(self.groups)} of {jobs} jobs")
            for group, slack in enumerate(_whole(spread.slack, "the slacks")):
                self.slack[group], self.members[group], self.crowded[group] = slack, [], []
            for job, group in enumerate(self.groups):
                if group not in self.slack:
                    raise LimitError(f"job {job + 1} is in group {group}, which has no slack")
                self.members[group].append(job)
            for job in _different_jobs(spread.crowded, jobs):
                self.crowded[self.groups[job]].append(job)
        if counts is not None:
            (self.slack[None],) = _whole([counts.slack], "the slacks")
            self.members[None] = list(range(jobs))
            self.crowded[None] = _different_jobs(counts.crowded, jobs)
        self.limit = {pool: self._limits_of(pool) for pool in self.slack}

    def _limits_of(self, pool: Pool) -> dict[int, int]:
        jobs, given = self.members[pool], self.graph.capacities
        capacities = {v: given[v] if given else 1 for v in self._hosts(jobs)}
        total = sum(capacities.values())
        return {v: -(-len(jobs) * c // total) + self.slack[pool] for v, c in capacities.items()}

    def _hosts(self, jobs: Iterable[int]) -> set[int]:
        return {v for job in jobs for v in self.graph.ends(job)}

    def places_with_less_slack(self, pool: Pool) -> int:
        """The most of a pool's crowded jobs that could be placed if its slack were one less."""
        crowded = self.crowded[pool]
        places = {v: self.limit[pool][v] - 1 for v in self._hosts(crowded)}
        if pool is not None or not self.groups:
            return sum(places.values())
        by_groups: defaultdict[int, int] = defaultdict(int)
        for group, v in {(self.groups[job], v) for job in crowded for v in self.graph.ends(job)}:
            by_groups[v] += self.limit[group][v]
        return sum(min(places[v], by_groups[v]) for v in places)


def _of(pool: Pool) -> str:
    return "in all" if pool is None else f"of group {pool}"


def _whole(values: Iterable[int], what: str) -> list[int]:
    try:
        numbers = list(map(index, values))
    except TypeError:
        raise LimitError(f"{what} must be whole numbers") from None
    if min(numbers, default=0) < 0:
        raise LimitError(f"{what} must not be negative")
    return numbers


def _different_jobs(crowded: Iterable[int], jobs: int) -> list[int]:
    listed = _whole(crowded, "the crowded jobs' positions")
    if max(listed, default=-1) >= jobs or len(set(listed)) != len(listed):
        raise LimitError(f"the crowded jobs must be among the {jobs} jobs, and none of them twice")
    return listed
