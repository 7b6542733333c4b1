"""GB2W under the full audit, at many targets of an instance whose optimum is known."""

from collections import Counter
from unittest.mock import patch

from gbp2w.algorithm import records, rounding
from gbp2w.algorithm.outcome import Fail
from gbp2w.algorithm.walk import Walk
from gbp2w.flow import compact, explicit
from gbp2w.guarantees.choice import decide
from gbp2w.run.audit import Audit
from tests.support.oracle import makespan_of
from tests.support.runs import assert_promise, is_thorough, moves_in, problem_of, weights_in
from tests.support.strategies import BORDERS, STEPS

ENGINES = (explicit.maximum_flow, compact.maximum_flow)
# The thorough profile spends its time on more targets. There the engines take turns, except on
# either side of the optimum, and networkx, which is the slower, takes one in four.
TURNS = (*ENGINES, compact.maximum_flow, compact.maximum_flow)
SIZES = {8: "0 to 8", 16: "9 to 16", 30: "17 to 30", 60: "31 to 60", 999: "61 to 999"}


def watched_walk(seen):
    """The production walk, which also counts in `seen` what happens to it."""

    class WatchedWalk(Walk):
        def cycle(self, start=None):
            seen["resumed"] += bool(self._arcs)
            return super().cycle(start)

        def forget(self, edge):
            before = list(self._arcs)
            super().forget(edge)
            if 0 < len(self._arcs) < len(before):
                seen["cut back" if self._arcs[0] == before[0] else "cut at its start"] += 1

    return WatchedWalk


class Decisions:
    """A decision is one instance at one target, however many engines make it."""

    def __init__(self):
        self.instances = self.count = 0
        self.reached = set()
        self.walks = Counter()
        self.tally = Counter()
        self._walk = watched_walk(self.walks)

    def make(self, rows, best, targets):
        """For whole weights. Of the targets that Step 2 refuses, only the highest is tried."""
        problem, sizes = problem_of(rows), weights_in(rows)
        audit, highest_refused = Audit(problem), max([problem.s, *problem.q.tolist()]) - 1
        size = next(name for most, name in SIZES.items() if problem.m <= most)
        self.instances += 1
        with patch.object(rounding, "Walk", self._walk):
            for target in sorted({t for t in targets if t >= max(highest_refused, 0)}):
                take_turns = is_thorough() and target not in (best - 1, best)
                engines = [TURNS[self.count % len(TURNS)]] if take_turns else ENGINES
                try:
                    (answer,) = {self._run(rows, best, audit, target, each) for each in engines}
                except Exception as error:
                    error.add_note(f"at target {target}, with optimum {best}, on {rows}")
                    raise
                step, prices = answer
                result = "success" if prices is None else "FAIL"
                self.count += 1
                self.tally.update([f"with {size} edges", f"at step {step}: {result}"])
                self.tally["on both engines"] += not take_turns
                self.reached.add((step, result))
                if len(sizes) == 2 and step in STEPS:
                    self.reached.add((step, "k", target // sizes[0] % 2))
                    self.reached.add((step, "r + s <= T", sum(sizes) <= target))
                    self.reached.update(name for name, on in BORDERS.items() if on(*sizes, target))

    def _run(self, rows, best, audit, target, engine):
        """What the engines must agree on: the step, and the prices of a FAIL."""
        problem, log = audit.problem, []
        outcome = decide(
            problem, target, engine, lambda record: (audit(record), log.append(record))
        )
        step = log[0].step
        if isinstance(outcome, Fail):
            assert_promise(rows, target, best, step, None)
            assert isinstance(log[-1], records.Refuted)
            return step, tuple(outcome.prices.tolist())
        heads = [u for u, _, _ in rows]
        for row, head in zip(problem.rows.tolist(), outcome.round().tolist(), strict=True):
            heads[row] = problem.names[head]
        assert_promise(rows, target, best, step, makespan_of(rows, heads))
        assert isinstance(log[-1], records.Oriented)
        self.reached.update((step, move) for move in moves_in(log))
        return step, None

    def record(self, record_property, optimum_by):
        """For the table that pytest prints as it ends."""
        record_property("decisions in all", self.count)
        record_property(f"decisions against {optimum_by}", self.count)
        record_property(f"instances against {optimum_by}", self.instances)
        for name, count in self.tally.items():
            record_property(f"decisions {name}", count)
        for name, count in self.walks.items():
            record_property(f"walks {name}", count)
