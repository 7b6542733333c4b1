"""Capacities, limits and their prices: held against the definitions, and against every plan."""

import pickle
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, count, product
from math import ceil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import CheckError, Claims, Graph, check_certificate, check_claims
from proofs_checks.cases import check_cases
from proofs_checks.limits import Counts, LimitError, LimitPrices, Limits, Spread, check_limits
from proofs_checks.moves import MovePrices, Moves, least_moves

NAMES, GROUPS = "abc", range(2)
MACHINES = range(len(NAMES))
RANDOM = st.randoms(use_true_random=True)


def passes(check, *arguments):
    try:
        check(*arguments)
    except CheckError:
        return False
    return True


def subsets(items):
    return (list(some) for size in range(len(items) + 1) for some in combinations(items, size))


class Sample:
    """A small random instance with limits, whose least slacks come from trying every plan."""

    def __init__(self, random):
        self.random, unit = random, random.choice([1, 1, Fraction(2, 3)])
        self.jobs = range(random.randint(1, 7))
        self.ends = [random.sample(MACHINES, random.choice([1, 2, 2, 2, 3])) for _ in self.jobs]
        if random.random() < 0.4:  # Only jobs that crowd on a machine make a slack necessary.
            self.ends = [[0] if random.random() < 0.6 else ends for ends in self.ends]
        self.weights = [unit * random.randint(0, 4) for _ in self.jobs]
        self.loads = [unit * random.choice([0, 0, 1, 6]) for _ in MACHINES]
        self.capacities = [1] * len(NAMES)
        self.graph = Graph.of_jobs(NAMES, self.ends, self.weights, self.loads)
        if random.random() < 0.6:
            self.capacities = random.choices([1, 2, 5, Fraction(3, 2)], k=len(NAMES))
            self.graph = self.graph.with_capacities(self.capacities)
        self.groups = random.choices(GROUPS, [3, 1], k=len(self.jobs))
        self.start = [random.choice([*ends * 3, -1, 0]) for ends in self.ends]
        self.all_plans = self.plans = list(product(*self.ends))
        pools = random.choice([[], [None], [*GROUPS], [*GROUPS], [*GROUPS, None], [*GROUPS, None]])
        self.slack = {}
        for pool in pools:
            self.slack[pool] = min(self.slack_needed(pool, plan) for plan in self.plans)
            self.plans = [p for p in self.plans if self.slack_needed(pool, p) == self.slack[pool]]
        self.limits = self._with_crowded_jobs()
        self.heads = min(random.choices(self.plans, k=5), key=self.makespan)

    def members(self, pool):
        return [job for job in self.jobs if pool in (None, self.groups[job])]

    def share(self, pool, v):
        hosts = {host for job in self.members(pool) for host in self.ends[job]}
        total = sum(self.capacities[host] for host in hosts)
        return ceil(Fraction(len(self.members(pool)) * self.capacities[v], total))

    def slack_needed(self, pool, plan):
        taken = Counter(plan[job] for job in self.members(pool))
        return max([0, *(jobs - self.share(pool, v) for v, jobs in taken.items())])

    def is_crowded(self, pool, jobs):
        places = 0
        for v in {v for job in jobs for v in self.ends[job]}:
            limit = self.share(pool, v) + self.slack[pool] - 1
            if pool is None and 0 in self.slack:
                groups = {self.groups[job] for job in jobs if v in self.ends[job]}
                limit = min(limit, sum(self.share(g, v) + self.slack[g] for g in groups))
            places += limit
        return len(jobs) > places

    def _with_crowded_jobs(self):
        """By Hall's theorem there are such jobs for each least slack above 0."""
        crowded = {pool: [] for pool in self.slack}
        for pool in filter(self.slack.get, self.slack):
            choices = [jobs for jobs in subsets(self.members(pool)) if self.is_crowded(pool, jobs)]
            crowded[pool] = self.random.choice(choices)
        spread = counts = None
        if 0 in self.slack:
            slacks = [self.slack[group] for group in GROUPS]
            spread = Spread(self.groups, slacks, [job for g in GROUPS for job in crowded[g]])
        if None in self.slack:
            counts = Counts(self.slack[None], crowded[None])
        return Limits(spread, counts)

    def loads_of(self, plan):
        taken = list(zip(plan, self.weights, strict=True))
        return [self.loads[v] + sum(w for head, w in taken if head == v) for v in MACHINES]

    def makespan(self, plan):
        return max(map(Fraction, self.loads_of(plan), self.capacities))

    def moves(self, plan):
        return sum(home not in (-1, head) for home, head in zip(self.start, plan, strict=True))

    def job_prices(self):
        highest = self.random.choice([1, 3])
        return [self.random.randint(1, highest) * (len(ends) > 1) for ends in self.ends]

    def limit_prices(self):
        limits = [limit for limit in product(self.slack, MACHINES) if self.random.random() < 0.3]
        prices = {limit: self.random.choice([0, 1, 1, 1, 3]) for limit in limits}
        return LimitPrices(
            {(pool, v): price for (pool, v), price in prices.items() if pool is not None},
            {v: price for (pool, v), price in prices.items() if pool is None},
        )

    def move_prices(self):
        move, random = self.random.randint(1, 3), self.random
        if random.random() < 0.5:
            return MovePrices(move, {}, 0, self.limit_prices(), self.job_prices())
        machines = {v: random.randint(0, 2) for v in MACHINES if random.random() < 0.4}
        square = int(self.graph.capacities is None and random.random() < 0.2)
        return MovePrices(move, machines, square, self.limit_prices())

    def least_moves(self, prices):
        return least_moves(self.graph, self.start, self.heads, prices, self.limits)

    def proves(self, bound, prices, limit_prices):
        return passes(check_certificate, self.graph, prices, bound, self.limits, limit_prices)

    def surplus(self, prices, limit_prices, move, fits):
        """The prices less all that is set against them, with each best(v) by brute force."""
        priced = {(None, v): z for v, z in limit_prices.counts.items()} | limit_prices.groups
        total = sum(prices)
        for (pool, v), price in priced.items():
            if any(v in self.ends[job] for job in self.members(pool)):
                total -= price * (self.share(pool, v) + self.slack[pool])
        for v in MACHINES:
            loops = [job for job in self.jobs if self.ends[job] == [v]]
            edges = [job for job in self.jobs if v in self.ends[job] and job not in loops]
            tolls = [priced.get((g, v), 0) + priced.get((None, v), 0) for g in self.groups]
            worth = [
                price - move * (home not in (-1, v)) - toll
                for price, home, toll in zip(prices, self.start, tolls, strict=True)
            ]
            earnings = [
                sum(worth[job] for job in loops + some)
                for some in subsets(edges)
                if fits(
                    Fraction(self.loads[v] + sum(self.weights[job] for job in loops + some))
                    / self.capacities[v]
                )
            ]
            if not earnings:
                return None
            total -= max(earnings)
        return total


@given(RANDOM)
def test_just_the_plans_within_the_limits_pass(random):
    sample = Sample(random)
    for plan in sample.all_plans:
        claims = Claims(plan, makespan=sample.makespan(plan), limits=sample.limits)
        assert passes(check_claims, sample.graph, claims) == (plan in sample.plans)


@given(RANDOM)
def test_no_crowded_jobs_prove_more_than_the_least_slack(random):
    sample = Sample(random)
    spread, counts = sample.limits
    for crowded in subsets(sample.jobs):
        if spread:
            more = Spread(spread.groups, [spread.slack[0] + 1, spread.slack[1]], crowded)
            assert not passes(check_limits, sample.graph, sample.heads, Limits(more))
        if counts:
            for slack in (counts.slack, counts.slack + 1):
                limits = Limits(spread, Counts(slack, crowded))
                holds = slack == counts.slack and (not slack or sample.is_crowded(None, crowded))
                assert passes(check_limits, sample.graph, sample.heads, limits) == holds


@given(RANDOM)
def test_a_certificate_is_as_defined_and_proves_no_more_than_the_optimum(random):
    sample = Sample(random)
    optimum = min(map(sample.makespan, sample.plans))
    for bound in [optimum, optimum + Fraction(1, 1000)] * 10:
        prices, limit_prices = sample.job_prices(), sample.limit_prices()
        surplus = sample.surplus(prices, limit_prices, 0, bound.__gt__)
        is_proof = sample.proves(bound, prices, limit_prices)
        assert is_proof == (surplus is None or surplus > 0)
        assert bound == optimum or not is_proof


@given(RANDOM)
def test_no_plan_as_good_within_the_limits_has_fewer_moves(random):
    sample = Sample(random)
    makespan = sample.makespan(sample.heads)
    as_good = [plan for plan in sample.plans if sample.makespan(plan) <= makespan]
    squares = {plan: sum(load**2 for load in sample.loads_of(plan)) for plan in as_good}
    as_even = [plan for plan in as_good if squares[plan] <= squares[sample.heads]]
    for _ in range(20):
        prices = sample.move_prices()
        least = sample.least_moves(prices)
        assert least <= min(map(sample.moves, as_even if prices.square else as_good))
        if prices.jobs is not None:
            surplus = sample.surplus(prices.jobs, prices.limits, prices.move, makespan.__ge__)
            assert least == max(0, ceil(Fraction(surplus, prices.move)))


# Four jobs of one group are on a, which may keep two. Machine b is twice as large, and has a loop.
PLAIN = Graph("ab", [0, 0, 0, 0, 1], [1] * 5, [1, 1, 1, 1, 8], [0, 0])
SIZED = PLAIN.with_capacities([1, 2])
START, HEADS, PRICES = [0, 0, 0, 0, 1], [0, 0, 1, 1, 1], [1, 1, 1, 1, 0]
SPREAD, ON_A = Spread([0, 0, 0, 0, 1], [0, 0]), LimitPrices({(0, 0): 1}, {})
TRUE = Claims(HEADS, PRICES, "optimal", 5, 5, limits=Limits(SPREAD), limit_prices=ON_A)


def spread(**changes):
    return {"limits": Limits(SPREAD._replace(**changes))}


def moves(least=2, **changes):
    prices = MovePrices(1, {}, 0, ON_A, PRICES)._replace(**changes)
    return {"moves": Moves(START, 2, least, prices)}


@pytest.mark.parametrize(
    "change",
    [
        {},
        moves(),
        moves(jobs=None),
        {"limits": Limits(counts=Counts()), "limit_prices": LimitPrices({}, {0: 1})},
        {"limit_prices": LimitPrices({(0, 0): 1, (1, 0): 99}, {})},  # a is no host of group 1
    ],
)
def test_a_true_claim_is_accepted(change):
    assert check_claims(SIZED, replace(TRUE, **change), max_load=5) == 5


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"makespan": 10}, "stated as 10, but is 5"),
        ({"heads": [0, 0, 0, 1, 1]}, "^machine 'a' has 3 jobs of group 0, above its limit of 2$"),
        ({"heads": [1] * 5, "limits": Limits(counts=Counts())}, "'b' has 5 jobs in all, above"),
        ({"limit_prices": None}, "add up to 4, which is not more than the 5 "),
        ({"limit_prices": LimitPrices({(0, 0): 2}, {})}, "not more than the 5 "),
        ({"limit_prices": LimitPrices({(0, 0): -1}, {})}, "price -1, not a whole number"),
        ({"limit_prices": LimitPrices({(0, 0): 1.0}, {})}, "price 1.0, not a whole number"),
        ({"limit_prices": LimitPrices({(2, 0): 1}, {})}, "group 2 has a price, but is not stated"),
        ({"limit_prices": LimitPrices({}, {0: 0})}, "in all has a price, but is not stated"),
        ({"limits": None}, "is not stated"),
        ({"prices": None, "cases": [{}]}, "^prices on limits cannot go with a proof by cases$"),
        ({"target": 5}, "^a target cannot go with capacities or limits$"),
        (spread(groups=[0] * 4), "a group to 4 of 5 jobs"),
        (spread(groups=[0, 0, 0, 0, 2]), "job 5 is in group 2, which has no slack"),
        (spread(groups=[0, 0, 0, 0, -1]), "^the groups must not be negative$"),
        (spread(crowded=[-1]), "^the crowded jobs' positions must not be negative$"),
        ({"limits": Limits(counts=Counts(-1))}, "^the slacks must not be negative$"),
        (spread(slack=[0, 0.0]), "^the slacks must be whole numbers$"),
        (spread(slack=[1, 0], crowded=[0, 1, 2, 3]), "the 4 crowded jobs have 5 places"),
        (spread(slack=[0, 1]), "^the slack 1 for the jobs of group 1 is not shown"),
        (spread(slack=[0, 1], crowded=[4, 4]), "none of them twice"),
        (spread(crowded=[5]), "among the 5 jobs"),
        (moves(3), "only 2 moves, not 3"),
        (moves(3, jobs=None), "only 2 moves, not 3"),
        (moves(limits=None), "only 0 moves"),
        (moves(jobs=[1] * 5), "is a loop, but has price 1"),
        (moves(jobs=[1]), "1 prices for 5 edges"),
        (moves(machines={0: 0}), "^prices on jobs cannot go with .* machines or on squares$"),
        (moves(jobs=None, square=1), "^a price on squares cannot go with capacities$"),
    ],
)
def test_a_false_claim_is_refused(change, message):
    with pytest.raises(CheckError, match=message):
        check_claims(SIZED, replace(TRUE, **change))


@pytest.mark.parametrize(("graph", "limits"), [(SIZED, None), (PLAIN, Limits(SPREAD))])
def test_a_target_is_refused_with_either_capacities_or_limits(graph, limits):
    assert check_claims(PLAIN, Claims(HEADS, target=20, limits=Limits())) == 10
    with pytest.raises(CheckError, match="a target cannot go with"):
        check_claims(graph, Claims(HEADS, target=20, limits=limits))


def test_prices_on_jobs_do_not_go_with_one_on_squares():
    with pytest.raises(CheckError, match="or on squares"):
        least_moves(PLAIN, START, HEADS, MovePrices(1, {}, 1, jobs=PRICES))


def test_prices_on_jobs_count_whole_jobs():
    """Within 5, a keeps only one of these jobs."""
    graph = Graph.of_jobs("abc", [[0, 1, 2]] * 3, [3, 3, 5], [0] * 3)
    assert least_moves(graph, [0] * 3, [0, 1, 2], MovePrices(1, {}, jobs=[1, 1, 1])) == 2


def test_the_groups_limits_can_force_a_slack_on_the_counts():
    """Group 0 must put one job on a, which already has its share of all jobs."""
    graph = Graph.of_jobs("abc", [[0, 1], [0, 1], [0], [0], [2]], [1] * 5, [0] * 3)
    heads, counts = [0, 1, 0, 0, 2], Counts(1, [0, 1, 2, 3])
    check_limits(graph, heads, Limits(Spread([0, 0, 1, 1, 2], [0, 0, 0]), counts))
    with pytest.raises(LimitError, match="not shown to be the least"):
        check_limits(graph, heads, Limits(None, counts))


@pytest.mark.parametrize(("limits", "group"), [(Limits(SPREAD), 0), (Limits(None, Counts()), None)])
def test_the_error_tells_its_group(limits, group):
    with pytest.raises(LimitError) as caught:
        check_limits(SIZED, [1] * 5, limits)
    assert caught.value.group == pickle.loads(pickle.dumps(caught.value)).group == group


@pytest.mark.parametrize(
    "change",
    [
        spread(slack=[0, 1]),
        {"limit_prices": LimitPrices({(1, 1): -1}, {})},
    ],
)
def test_a_false_slack_or_price_tells_its_group(change):
    with pytest.raises(LimitError) as caught:
        check_claims(SIZED, replace(TRUE, **change))
    assert caught.value.group == 1


@pytest.mark.parametrize(
    ("heads", "message", "group"),
    [
        ([0], "^there are 1 heads for 5 jobs$", None),
        ([0, 0, 1, 1, 2], "^a head is outside the 2 machines$", 1),
        ([0, 0, 1, 1, -1], "^a head is outside the 2 machines$", 1),
        ([0, 0, 1, 1, 0], "^machine 'a' has 1 jobs of group 1, above its limit of 0$", 1),
    ],
)
def test_the_heads_must_fit_the_graph(heads, message, group):
    with pytest.raises(LimitError, match=message) as caught:
        check_limits(SIZED, heads, Limits(SPREAD))
    assert caught.value.group == group


def test_the_heads_must_be_positions():
    with pytest.raises(CheckError, match=r"^the heads must be positions"):
        check_limits(SIZED, [0.5] * 5, Limits(SPREAD))


def test_capacities_and_limits_hold_without_any_machine():
    nothing = Graph("", [], [], [], []).with_capacities([])
    limits = Limits(Spread([], []), Counts())
    assert check_claims(nothing, Claims([], limits=limits)) == 0


@pytest.mark.parametrize("capacities", [[1], [1, 0], [1, -1], [1, float("nan")]])
def test_every_vertex_needs_a_capacity_above_0(capacities):
    message = r"^(every vertex needs a capacity above 0|a capacity is nan, not a finite number)$"
    with pytest.raises(CheckError, match=message):
        PLAIN.with_capacities(capacities)
    assert PLAIN.capacities is None


def test_a_highest_load_and_cases_are_per_capacity():
    with pytest.raises(CheckError, match=r"^vertex 'b' has load 10, above 8$"):
        check_claims(SIZED, Claims(HEADS), max_load=4)
    graph, cases = Graph("ab", [0], [1], [6], [0, 0]).with_capacities([2, 4]), [0, {}, {}]
    unproved = (n for n in count() if not passes(check_cases, graph, cases, Fraction(n, 100)))
    assert next(unproved) == 151
