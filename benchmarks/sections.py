"""Each section measures one table of docs/benchmarks.md."""

from collections.abc import Callable, Iterator
from statistics import mean, median

from benchmarks.families import AWKWARD, GENERAL
from benchmarks.plot import plot_peers
from benchmarks.processes import ROOT, Bench, Run

Rows = Iterator[list[object]]  # the first is the header
PEERS = ("CP-SAT", "HiGHS", "CBC")
SEEDS = 5


def peers(bench: Bench) -> Rows:
    yield ["family", "auto", "seconds", "paper", "greedy", *PEERS, "better than auto"]
    results: dict[str, dict[str, Run]] = {}
    for family in GENERAL:
        path = bench.instance(family, 20_000)
        auto = bench.solve(path)
        others = {
            "paper": bench.solve(path, "--method", "paper"),
            "greedy": bench.peer("greedy", path),
        }
        others |= {peer: bench.peer(peer, path, 10 * auto.seconds) for peer in PEERS}
        results[family] = {"auto": auto, **others}
        better = [
            n for n, run in others.items() if run.makespan and run.makespan < (auto.makespan or 0)
        ]
        yield [family, auto, f"{auto.seconds:.1f}", *others.values(), ", ".join(better) or "none"]
    plot_peers(results, ROOT / "docs/benchmarks.svg")


def quality(bench: Bench) -> Rows:
    yield ["family", "proved optimal", "mean ratio", "worst ratio"]
    two_weights = []
    for family in GENERAL:
        runs = [bench.solve(bench.instance(family, 20_000, offset)) for offset in range(SEEDS)]
        ratios = [(run.makespan or 0) / (run.bound or 1) for run in runs]
        two_weights += ratios * (family != "1..1000")
        yield [family, *_ratios(ratios)]
    yield ["all with two weights", *_ratios(two_weights)]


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


def ten_million(bench: Bench) -> Rows:
    yield ["family", "seconds", "peak MB", "makespan / bound"]
    run = bench.solve(bench.instance("uniform", 10_000_000))
    yield ["uniform", f"{run.seconds:.0f}", run.megabytes, run]


def one_weight(bench: Bench) -> Rows:
    yield ["edges", "auto", "seconds", "chszlablib", "seconds", "our time over its"]
    for edges in (20_000, 1_000_000):
        path = bench.instance("one weight", edges)
        ours, theirs = bench.solve(path), bench.peer("chszlablib", path, 100)
        times = (
            f"{ours.seconds:.1f}",
            f"{theirs.seconds:.1f}",
            f"{ours.seconds / theirs.seconds:.1f}",
        )
        yield [f"{edges:,}", ours, times[0], theirs, *times[1:]]


def time_limit(bench: Bench) -> Rows:
    yield ["family", "edges", "limit: s", "spent: s", "makespan / bound"]
    for family, edges, limit in (
        ("dense", 20_000, 5),
        ("1..1000", 20_000, 5),
        ("preloaded", 10**6, 10),
    ):
        run = bench.solve(bench.instance(family, edges), "--time-limit", limit)
        yield [family, f"{edges:,}", limit, f"{run.seconds:.1f}", run]


def overheads(bench: Bench) -> Rows:
    yield ["what", "against", "ratio"]
    bare = "import numpy, scipy.sparse.csgraph, typer"
    for family in ("dense", "1..1000"):
        path = bench.instance(family, 100)
        ratios = [bench.solve(path).seconds / bench.python("-c", bare).seconds for _ in range(15)]
        yield [f"solve 100 edges ({family})", f"`{bare}`", f"{median(ratios):.2f}"]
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
    for section in (peers, quality, million, ten_million, paper, one_weight, time_limit, overheads)
}
