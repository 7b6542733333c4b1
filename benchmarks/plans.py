"""Plans for clusters in which each job runs on its first machine today, beside HiGHS."""

import json
from itertools import product
from pathlib import Path
from statistics import median

from benchmarks.processes import OVERRUN_SECONDS, ROOT, Bench, Rows, Run

SHAPES = ((6, 60), (12, 500), (30, 3000), (100, 2000), (200, 20_000))  # machines, jobs
SMALL_SHAPES = ((4, 20), (6, 60), (10, 60), (12, 200), (12, 500))
SECONDS = 5  # for HiGHS


def plans(bench: Bench) -> Rows:
    yield [
        *("machines", "jobs", "copies", "gap 1%: moves", "proved", "HiGHS", "s"),
        *("no gap: moves", "proved", "above the bound", "s"),
    ]
    _plan(bench, bench.cluster(30, 3000, "3", "log-normal"))  # it compiles the loops
    for (machines, jobs), copies in product(SHAPES, "23"):
        path = bench.cluster(machines, jobs, copies, "log-normal")
        (loose, *loose_moves), (close, *close_moves) = _plan(bench, path, "1%"), _plan(bench, path)
        theirs = _highs(bench, path, (loose.bound or 0) * 101 // 100)
        above = (close.makespan or 0) / (close.bound or 1) - 1
        yield [
            *(machines, f"{jobs:,}", copies, *loose_moves, theirs, f"{loose.seconds:.1f}"),
            *(*close_moves, f"{above:.2%}", f"{close.seconds:.1f}"),
        ]


def small_plans(bench: Bench) -> Rows:
    yield ["machines", "jobs", "gap", "proved the fewest", "time over the imports: median", "most"]
    for (machines, jobs), gap in product(SMALL_SHAPES, ("1%", None)):
        proved, ratios = [], []
        for copies, sizes in product("23", ("log-normal", "1..100", "3 and 7")):
            run, made, least = _plan(bench, bench.cluster(machines, jobs, copies, sizes, 7), gap)
            proved.append(made == least)
            ratios.append(bench.over_imports(run))
        times = (f"{ratio:.1f}" for ratio in (median(ratios), max(ratios)))
        yield [machines, jobs, gap or "none", f"{sum(proved)} of {len(proved)}", *times]


def _plan(bench: Bench, path: Path, gap: str | None = None) -> tuple[Run, int, int]:
    """Give the run, its moves, and the bound on them."""
    options = ("--gap", gap) if gap else ()
    run = bench.solve(path, "--machines", "machines", "--current", "machines", *options)
    moves = json.loads((bench.folder / "answer").read_text())["moves"]
    return run, moves["made"], moves["least"]


def _highs(bench: Bench, path: Path, limit: int) -> str:
    script, patience = ROOT / "benchmarks/plan_peer.py", 2 * SECONDS + OVERRUN_SECONDS
    run = bench.python(script, path, limit, SECONDS, kill_after=patience)
    return "killed" if run.killed else (bench.folder / "output").read_text().split()[-1]
