"""What the methods that improve an answer share."""

import numpy as np

from gbp2w.core.clock import Clock
from gbp2w.core.compiling import Loops
from gbp2w.improve.background import compile_in_background
from gbp2w.improve.best import Best
from gbp2w.improve.reductions import Cores


class Search:
    def __init__(self, best: Best, seed: int, clock: Clock) -> None:
        self.best, self.problem, self.clock = best, best.problem, clock
        self.seed = seed % 2**31
        self.random = np.random.default_rng(self.seed)
        self.cores = Cores(self.problem)
        self.loops = Loops(clock, on_miss=compile_in_background)
        # The vertices that were overloaded when flips last gave up, the most stubborn first.
        self.stuck = np.zeros(0, dtype=np.int64)
        # Each method multiplies its default amount of work by this. `Turns` raises it.
        self.effort = 1
