"""The sizes that most users have, against general solvers. One set of runs serves all tables."""

import json
from dataclasses import dataclass
from functools import cache
from itertools import product
from statistics import median

from benchmarks import families
from benchmarks.processes import ROOT, Bench, Rows, Run

SIZES, SEEDS, SECONDS = (30, 100, 300, 1000), 2, 5
SAGE_START = 2  # SageMath gets these seconds more, to load.
TWO_WEIGHTS = (
    *("uniform", "sparse", "dense", "power-law", "planted", "preloaded"),
    *("17 and 40", "3 and 5", "hosts"),
)
MORE_WEIGHTS = (
    *("1..100", "1..100, sparse", "1..1000", "1..1000, dense"),
    *("3, 7 and 16", "log-normal", "hosts, log-normal"),
)


@dataclass(frozen=True)
class Entry:
    family: str
    edges: int
    runs: dict[str, Run]
    proof: tuple[int, int, float] | None  # with cases: its nodes, its bytes, and verify's seconds


@cache
def _entries(bench: Bench) -> list[Entry]:
    entries = []
    for family, edges, offset in product((*TWO_WEIGHTS, *MORE_WEIGHTS), SIZES, range(SEEDS)):
        path, proof = bench.folder / "instance.csv", None
        families.write(family, edges, bench.seed + offset, str(path))
        runs = {"auto": bench.solve(path)}
        runs["branch"] = bench.solve(path, "--method", "branch", "--time-limit", SECONDS)
        certificate = json.loads((bench.folder / "answer").read_text())["certificate"]
        if cases := certificate.get("cases"):
            proof = len(cases), len(json.dumps(cases)), bench.verify(path).seconds
        entries.append(Entry(family, edges, runs | bench.general_solvers(path, SECONDS), proof))
        print(family, edges, *entries[-1].runs.values(), sep=" | ", flush=True)
    return entries


def contest(bench: Bench) -> Rows:
    entries = _entries(bench)
    yield [
        *("method", f"proved optimal, of {len(entries)}", "better than auto", "better than branch"),
        *("worse than auto", "median s", "longest s", "total s"),
    ]
    for method in entries[0].runs:
        pairs = [(entry.runs[method], entry.runs) for entry in entries]
        seconds = [run.seconds for run, _ in pairs]
        yield [
            method,
            sum(run.is_optimal for run, _ in pairs),
            *(sum(run.beats(runs[ours]) for run, runs in pairs) for ours in ("auto", "branch")),
            sum(runs["auto"].beats(run) for run, runs in pairs),
            f"{median(seconds):.1f}",
            f"{max(seconds):.1f}",
            f"{sum(seconds):.0f}",
        ]


def contest_by_size(bench: Bench) -> Rows:
    entries = _entries(bench)
    yield ["weights", "edges", "instances", *entries[0].runs]
    for (kind, names), edges in product((("two", TWO_WEIGHTS), ("more", MORE_WEIGHTS)), SIZES):
        group = [entry.runs for entry in entries if entry.family in names and entry.edges == edges]
        proved = (sum(runs[method].is_optimal for runs in group) for method in group[0])
        yield [kind, f"{edges:,}", len(group), *proved]


def simple_graphs(bench: Bench) -> Rows:
    """Run the contest's first seed without parallel edges and loops, which SageMath refuses."""
    yield [
        *("edges drawn", "instances", "proved optimal: auto", "SageMath"),
        *("SageMath better", "no answer", "median s: auto", "SageMath"),
    ]
    names = [name for name in (*TWO_WEIGHTS, *MORE_WEIGHTS) if not name.startswith("hosts")]
    path = bench.folder / "instance.csv"
    for edges in SIZES:
        ours, theirs = [], []
        for family in names:
            families.write(family, edges, bench.seed, str(path))
            header, *lines = path.read_text().splitlines(keepends=True)
            by_ends = {frozenset(line.split(",")[:2]): line for line in lines}
            path.write_text(header + "".join(by_ends[ends] for ends in by_ends if len(ends) == 2))
            ours.append(bench.solve(path))
            script = ROOT / "benchmarks/peers.py"
            theirs.append(
                bench.python(script, "SageMath", path, 0, kill_after=SECONDS + SAGE_START)
            )
        yield [
            *(f"{edges:,}", len(names)),
            *(sum(run.is_optimal for run in runs) for runs in (ours, theirs)),
            *(sum(map(Run.beats, theirs, ours)), sum(run.killed for run in theirs)),
            *(f"{median(run.seconds for run in runs):.1f}" for runs in (ours, theirs)),
        ]


def proofs(bench: Bench) -> Rows:
    found = [(e.proof, e.runs["branch"].seconds) for e in _entries(bench) if e.proof]
    yield [f"of the {len(found)} proofs by cases", "median", "most"]
    nodes, sizes = ([proof[i] for proof, _ in found] for i in (0, 1))
    yield ["nodes", f"{median(nodes):,.0f}", f"{max(nodes):,}"]
    yield ["bytes", f"{median(sizes):,.0f}", f"{max(sizes):,}"]
    ratios = [proof[2] / seconds for proof, seconds in found]
    yield ["verify's time over the solve's", f"{median(ratios):.2f}", f"{max(ratios):.2f}"]
