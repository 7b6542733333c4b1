"""python -m gbp2w.improve.warm_up: compile the search's loops, by running each on a small ring.

Under a time limit there may be no time to compile. So the command line then starts this in the
background, for the sake of later runs. A user of the library can run it once after installing.
"""

import os
import subprocess
import sys
import time
from contextlib import suppress
from fractions import Fraction

import numpy as np

from gbp2w.core import compiled
from gbp2w.core.bound import single_edge_bound
from gbp2w.core.budget import Budget
from gbp2w.core.incumbent import Incumbent
from gbp2w.core.problem import Problem
from gbp2w.improve.bounds.ascent import Ascent
from gbp2w.improve.orientations import counts, message_passing
from gbp2w.improve.orientations.chains import Chains
from gbp2w.improve.orientations.flips import Flips
from gbp2w.improve.search import Search


def compile_loops() -> None:
    """Compile the loops, in the order in which runs miss them most."""
    compiled.WORTH_COMPILING = -1  # In this process, no loop is to run as Python first.
    edges, optimum = np.arange(12, dtype=np.int64), 12
    u, v, w = edges % 3, (edges + 1) % 3, 2 + 2 * (edges % 2)
    ring = Problem(range(3), u, v, w, np.zeros(3, np.int64), Fraction(1), edges)
    search = Search(Incumbent(ring, ring.greedy, single_edge_bound(ring)), 0, Budget())
    lopsided = np.minimum(u, v)
    Flips(search).mend(lopsided, optimum)
    Ascent(ring, optimum, search).refutes_within(1)
    chains = Chains(search, lopsided, homes=lopsided)
    chains.fit(optimum - ring.q, patience=10_000)
    message_passing.propagate(ring, optimum, 1.0, search)
    counts.fit(search, optimum)
    chains.save_moves(work=1)


def start_in_background() -> None:
    """Run this module in a process of its own, which may end after the present one."""
    from gbp2w.core.numba_cache import cache_folder

    if not (folder := cache_folder()) or not sys.executable or hasattr(sys, "frozen"):
        return
    with suppress(OSError):
        # For two minutes, a process that an earlier run has started may still be at work.
        mark = folder / "compiling"
        if mark.exists() and abs(time.time() - mark.stat().st_mtime) < 120:
            return
        mark.touch()
        # It holds none of our pipes, so whoever reads the answer does not wait for it.
        subprocess.Popen(
            [sys.executable, "-P", "-m", "gbp2w.improve.warm_up"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,
        )


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)  # On one core, the run that has started this comes first.
    compile_loops()
