"""Each section measures one table of docs/benchmarks.md."""

import time
from collections.abc import Callable
from functools import partial
from itertools import product
from statistics import mean, median

from benchmarks.contest import (
    MORE_WEIGHTS,
    TWO_WEIGHTS,
    contest,
    contest_by_size,
    proofs,
    simple_graphs,
)
from benchmarks.families import AWKWARD, GENERAL, NEAR_THRESHOLD
from benchmarks.over_time import time_limit
from benchmarks.plans import plans, small_plans
from benchmarks.plot import plot_peers
from benchmarks.processes import BARE_IMPORTS, ROOT, Bench, Rows, Run
from benchmarks.topics import topics

PEER_SECONDS = 15
COMPILE_SECONDS = 10  # the pause after a first run under a time limit
PAIRS = 5
SEEDS = 5
CLUSTERS = ((6, 60), (30, 90), (12, 500), (100, 400), (100, 2000), (300, 900))  # machines, jobs
CLUSTER_SIZES, CLUSTER_SECONDS = ("3 and 7", "1..100", "log-normal"), 4


def peers(bench: Bench) -> Rows:
    yield [
        "family",
        "auto",
        "seconds",
        "paper",
        "greedy",
        "CP-SAT",
        "HiGHS",
        "CBC",
        "better than auto",
    ]
    results: dict[str, dict[str, Run]] = {}
    for family in GENERAL:
        path = bench.instance(family, 20_000)
        auto = bench.solve(path)
        others = {
            "paper": bench.solve(path, "--method", "paper"),
            "greedy": bench.peer("greedy", path),
        }
        others |= bench.general_solvers(path, PEER_SECONDS)
        results[family] = {"auto": auto, **others}
        better = [name for name, run in others.items() if run.beats(auto)]
        yield [family, auto, f"{auto.seconds:.1f}", *others.values(), ", ".join(better) or "none"]
    plot_peers(results, ROOT / "docs/benchmarks.svg")


def quality(bench: Bench) -> Rows:
    yield ["family", "proved optimal", "mean ratio", "worst ratio", "longest s"]
    for family in GENERAL | NEAR_THRESHOLD:
        runs = [bench.solve(bench.instance(family, 20_000, offset)) for offset in range(SEEDS)]
        ratios = [(run.makespan or 0) / (run.bound or 1) for run in runs]
        yield [family, *_ratios(ratios), f"{max(run.seconds for run in runs):.1f}"]


def _ratios(ratios: list[float]) -> list[str]:
    return [f"{ratios.count(1)} of {len(ratios)}", f"{mean(ratios):.4f}", f"{max(ratios):.4f}"]


def _growth(bench: Bench, family: str, edges: int, *options: str) -> list[object]:
    small, large = (bench.solve(bench.instance(family, m), *options) for m in (edges, 10 * edges))
    growth = f"{large.seconds / small.seconds:.1f}"
    return [f"{small.seconds:.1f}", f"{large.seconds:.1f}", growth, large.megabytes, large]


def million(bench: Bench) -> Rows:
    yield ["family", "100,000: s", "1,000,000: s", "growth", "peak MB", "makespan / bound"]
    for family in GENERAL | AWKWARD:
        yield [family, *_growth(bench, family, 100_000)]


def paper(bench: Bench) -> Rows:
    yield ["family", "20,000: s", "200,000: s", "growth", "peak MB", "makespan / bound"]
    for family in ("uniform", "dense", "planted", "1..1000", *AWKWARD):
        yield [family, *_growth(bench, family, 20_000, "--method", "paper")]


def _medians(first: Callable[[], Run], second: Callable[[], Run]) -> tuple[list[str], Run]:
    """Of pairs of runs: the seconds of each, and their ratio. And the first's largest run."""
    pairs = [(first(), second()) for _ in range(PAIRS)]
    seconds = (median(pair[side].seconds for pair in pairs) for side in (0, 1))
    ratio = median(a.seconds / b.seconds for a, b in pairs)
    largest = max((pair[0] for pair in pairs), key=lambda run: run.megabytes)
    return [f"{value:.2f}" for value in (*seconds, ratio)], largest


def ten_million(bench: Bench) -> Rows:
    yield ["family", "10,000,000: s", "1,000,000: s", "growth", "peak MB", "makespan / bound"]
    large = bench.instance("uniform", 10_000_000).rename(bench.folder / "large.csv")
    small = bench.instance("uniform", 1_000_000)
    figures, run = _medians(partial(bench.solve, large), partial(bench.solve, small))
    yield ["uniform", *figures, run.megabytes, run]


def specialised(bench: Bench) -> Rows:
    yield ["what", "makespan / bound", "seconds", "chszlablib's", "ratio"]
    simple = bench.instance("one weight", 1_000_000)
    named = bench.instance("uniform", 1_000_000, prefix="db-")
    theirs = partial(bench.peer, "chszlablib", simple, 100)
    for what, ours in {
        "solve the same graph": partial(bench.solve, simple),
        "solve `uniform`, with names such as `db-17`": partial(bench.solve, named),
        "verify that": partial(bench.verify, named),
    }.items():
        figures, run = _medians(ours, theirs)
        yield [what, "" if run.makespan is None else run, *figures]


def clusters(bench: Bench) -> Rows:
    yield [
        *("machines", "jobs", "proved: auto", "CP-SAT", "HiGHS"),
        *("better than auto: CP-SAT", "HiGHS", "worse: CP-SAT", "HiGHS", "auto's longest s"),
    ]
    bench.solve(bench.cluster(100, 400, "3", "1..100"))  # it compiles the loops for such jobs
    for machines, jobs in CLUSTERS:
        ours, theirs = [], {name: list[Run]() for name in ("CP-SAT", "HiGHS")}
        for copies, sizes in product(("3", "1..5"), CLUSTER_SIZES):
            path = bench.cluster(machines, jobs, copies, sizes)
            ours.append(bench.solve(path))
            for name, runs in theirs.items():
                runs.append(bench.peer(name, path, CLUSTER_SECONDS, "cluster_peers.py"))
        yield [
            *(machines, f"{jobs:,}"),
            *(sum(run.is_optimal for run in runs) for runs in (ours, *theirs.values())),
            *(sum(map(Run.beats, runs, ours)) for runs in theirs.values()),
            *(sum(map(Run.beats, ours, runs)) for runs in theirs.values()),
            f"{max(run.seconds for run in ours):.1f}",
        ]


def copies(bench: Bench) -> Rows:
    yield ["machines", "sizes", "two: s", "three: s", "ratio", "peak MB", "two", "three"]
    for machines, sizes in ((1000, "log-normal"), (50_000, "3 and 7"), (250_000, "1..100")):
        two, three = (bench.solve(bench.cluster(machines, 10**6, k, sizes)) for k in "23")
        seconds = (f"{x:.1f}" for x in (two.seconds, three.seconds, three.seconds / two.seconds))
        yield [f"{machines:,}", sizes, *seconds, three.megabytes, two, three]


def first_run(bench: Bench) -> Rows:
    yield ["instance", "limit: s", "empty cache: s", "its answer", "next run: s", "its answer"]
    for family, edges, limit in (
        ("1..1000", 100, 0),
        *(("1..1000", 1000, t) for t in (0, 3)),
    ):
        options = ("--json", "--time-limit", limit) if limit else ("--json",)
        command = "-m", "gbp2w", "solve", bench.instance(family, edges), *options
        cache = str(bench.folder / f"cache-{edges}-{limit}")
        first = bench.python(*command, NUMBA_CACHE_DIR=cache)
        time.sleep(COMPILE_SECONDS if limit else 0)
        second = bench.python(*command, NUMBA_CACHE_DIR=cache)
        figures = (x for run in (first, second) for x in (f"{run.seconds:.1f}", run))
        yield [f"{family}: {edges:,} edges", limit or "none", *figures]


def overheads(bench: Bench) -> Rows:
    yield ["what", "against", "ratio"]
    ratios = {}
    for family in (*TWO_WEIGHTS, *MORE_WEIGHTS):
        path = bench.instance(family, 100)
        ratios[family] = median(bench.over_imports(bench.solve(path)) for _ in range(3))
    slowest = max(ratios, key=ratios.__getitem__)
    bare = f"`{BARE_IMPORTS}`"
    yield ["solve 100 edges: the contest's median family", bare, f"{median(ratios.values()):.2f}"]
    yield [f"solve 100 edges: its slowest family ({slowest})", bare, f"{ratios[slowest]:.2f}"]
    path = bench.instance("uniform", 1_000_000)
    timed = "import csv, time, gbp2w; t = time.time(); x = {}; print(time.time() - t)"

    def seconds(reading: str) -> float:
        bench.python("-c", timed.format(reading))
        return float((bench.folder / "output").read_text())

    ours, theirs = f"gbp2w.read({str(path)!r})", f"list(csv.reader(open({str(path)!r})))"
    ratio = median(seconds(ours) / seconds(theirs) for _ in range(5))
    yield ["read a million rows", "`list(csv.reader(file))`", f"{ratio:.2f}"]


SECTIONS: dict[str, Callable[[Bench], Rows]] = {
    section.__name__: section
    for section in (
        contest,
        contest_by_size,
        proofs,
        simple_graphs,
        peers,
        quality,
        million,
        ten_million,
        specialised,
        clusters,
        copies,
        plans,
        small_plans,
        topics,
        time_limit,
        first_run,
        paper,
        overheads,
    )
}
