"""The order of the methods, and the rule that shares out the time among them.

The search first meets the guarantee, as cheaply as it can. Then each of `METHODS` has one turn, in
order, with a fixed amount of work. Each has a second if the guarantee then still needs the LP.
Without a time limit that is all, so the answer depends only on the input and the seed.

With a time limit, the turns go on, each with three times the work of that method's
last. The next turn goes to the method that has had the least work since it last narrowed the gap,
where a turn without a gain counts 4 times over, a second in a row 16 times, and so on. So methods
that still gain share the time about evenly, and the others are tried ever more seldom.

To add a method, write a module with a function `improve(search)`, import it here, and give it a
line in `METHODS`. It should return at once from a problem that it does not suit, and `spend` its
work on the budget.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from gbp2w.core.budget import OutOfTimeError
from gbp2w.improve import guarantee
from gbp2w.improve.bounds import ascent, counting
from gbp2w.improve.complete import branching
from gbp2w.improve.orientations import beam, chains, counts, exchanges, flips, message_passing
from gbp2w.improve.search import Search

Method = Callable[[Search], None]

METHODS: dict[str, Method] = {
    "flips": flips.improve,
    "exchanges": exchanges.improve,
    "flow": guarantee.improve,
    "ascent": ascent.improve,
    "beam": beam.improve,
    "counts": counts.improve,
    "message passing": message_passing.improve,
    "chains": chains.improve,
    "complete search": branching.improve,
}
# Where the beam suits a problem, these seldom add to it, and so skip their first turn. That also
# spares a small problem the compiler, as they are the ones that take long as Python.
SECOND_TO_THE_BEAM = ("counts", "message passing", "chains", "complete search")
LEAST_WORK = 50_000_000  # A turn counts as this much at least, or passing would seem to be free.


@dataclass
class _Account:
    """What one method has had so far."""

    name: str
    effort: int = 1  # This is for its next turn.
    misses: int = 0  # It has had this many turns in a row without a gain.
    cost: int = 0  # This is the work of its turns from the last gain on, marked up for the misses.


def run_methods(search: Search, until_deadline: bool) -> None:
    """Narrow the gap between the makespan and the bound, until it closes or the turns are over."""
    best = search.best
    _run(search, "counting", counting.improve)
    _run(search, "flips", flips.first_try)
    _run(search, "beam", beam.first_try)
    if search.problem.m > guarantee.FEW_JOBS or not best.is_guaranteed:
        _run(search, "flow", partial(guarantee.by_flows, has_time=until_deadline))
    accounts = _first_turns(search)
    if not best.is_guaranteed:
        _run(search, "LP", guarantee.by_linear_program)
        accounts = _first_turns(search)
    while until_deadline and best.gap and search.budget.can_afford():
        work = _take_turn(search, min(accounts, key=lambda account: account.cost))
        if best.allows_cases:  # The user has asked for a proof, so that gets most of the time.
            _run(search, "branching", partial(branching.prove, work=3 * work))


def _first_turns(search: Search) -> list[_Account]:
    accounts = [_Account(name) for name in METHODS]
    for account in accounts:
        if not (beam.suits(search.problem) and account.name in SECOND_TO_THE_BEAM):
            _take_turn(search, account)
    return accounts


def _take_turn(search: Search, account: _Account) -> int:
    """Run a method, and return the work that it did."""
    gap, spent, search.effort = search.best.gap, search.budget.spent, account.effort
    _run(search, account.name, METHODS[account.name])
    work = search.budget.spent - spent
    if search.best.gap < gap:
        account.misses, account.cost = 0, 0
    else:
        account.misses += 1
    account.cost += max(work, LEAST_WORK * account.effort) * 4**account.misses
    account.effort = min(3 * account.effort, 3**12)
    return work


def _run(search: Search, name: str, method: Method) -> None:
    """Run a method, unless the optimum is proved. One that runs out of time just ends."""
    if not search.best.is_optimal:
        search.best.enter(name)
        with suppress(OutOfTimeError):
            method(search)
        search.methods_tried.add(name)
