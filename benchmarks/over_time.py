"""What a time limit buys: a table, and a plot of makespan and bound against time."""

import time
from itertools import pairwise
from math import inf

from benchmarks.processes import ROOT, Bench, Rows, Run
from gbp2w.explanation.pictures.svg import BLUE, GREY, INK, PALE, element, label, line, picture

Trace = list[tuple[float, float, float]]  # seconds since the start, makespan, bound
CASES = (  # family, edges, seconds, and the solvers to plot
    ("1..1000, dense", 300, 10, ()),
    ("1..1000, dense", 1000, 10, ("auto", "CP-SAT")),
    ("1..1000, dense", 20_000, 10, ("auto", "CP-SAT")),
    ("1..1000", 1_000_000, 120, ("auto",)),
)
COLOURS = {"auto": BLUE, "CP-SAT": "#c2571a"}
PANEL, LEFT, RIGHT, TOP, BOTTOM = 326, 50, 306, 50, 250
MARGIN = 0.15  # of a panel's range of loads, above the worst last makespan


def time_limit(bench: Bench) -> Rows:
    yield ["family", "edges", "limit: s", "spent: s", "peak MB", "makespan / bound", "gap"]
    panels = []
    for family, edges, limit, plotted in CASES:
        path = bench.instance(family, edges)
        runs = {solver: _traced(bench, solver, path, limit) for solver in plotted or ["auto"]}
        run = runs["auto"][0]
        gap = f"{(run.makespan or 0) / (run.bound or 1) - 1:.2%}"
        yield [family, f"{edges:,}", limit, f"{run.seconds:.1f}", run.megabytes, run, gap]
        if plotted:
            traces = {solver: trace for solver, (_, trace) in runs.items()}
            panels.append(_panel(f"{family}: {edges:,} edges", limit, traces))
    (ROOT / "docs/over_time.svg").write_text(_plot(panels))


def _traced(bench: Bench, solver: str, path: object, limit: int) -> tuple[Run, Trace]:
    began = time.time()
    run = bench.python("-m", "benchmarks.trace", solver, path, limit, output_name="trace")
    lines = (bench.folder / "trace").read_text().splitlines()[:-1]
    points = (map(float, text.split()) for text in lines)
    return run, [(now - began, makespan, bound) for now, makespan, bound in points]


def _plot(panels: list[str]) -> str:
    width = PANEL * len(panels)
    parts = [label(width / 2, 12, "makespan (solid) and lower bound (dashed)", fill=GREY)]
    for i, panel in enumerate(panels):
        parts.append(element("g", inner=panel, transform=f"translate({i * PANEL} 0)"))
    title = "Makespan and bound against time"
    return picture(width, BOTTOM + 30, title, parts, xmlns="http://www.w3.org/2000/svg")


def _panel(title: str, limit: int, traces: dict[str, Trace]) -> str:
    """Draw the loads from a gap below auto's last bound up to the worst last makespan."""
    end = max(limit, *(trace[-1][0] for trace in traces.values() if trace))
    _, makespan, bound = traces["auto"][-1]
    worst = max(trace[-1][1] for trace in traces.values() if trace and trace[-1][1] < inf)
    low, high = bound - 1.2 * (makespan - bound) - 1, worst + MARGIN * (worst - bound) + 1

    def x(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * seconds / end

    def y(load: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (load - low) / (high - low)

    parts = [
        label((LEFT + RIGHT) / 2, TOP - 14, title, font_weight="bold"),
        line(LEFT, TOP, LEFT, BOTTOM, INK),
        line(LEFT, BOTTOM, RIGHT, BOTTOM, INK),
        *(label(x(t), BOTTOM + 14, f"{t} s") for t in (0, limit // 2, limit)),
    ]
    for load in (round(low + (high - low) * eighths / 8) for eighths in (1, 3, 5, 7)):
        parts.append(line(LEFT, y(load), RIGHT, y(load), PALE))
        parts.append(label(LEFT - 5, y(load), str(load), "end"))
    for solver, trace in traces.items():
        style = {"fill": "none", "stroke": COLOURS[solver], "stroke_width": 2}
        for column, dashes in ((1, None), (2, "5 3")):
            shown = [(x(p[0]), y(p[column])) for p in trace if low <= p[column] <= high]
            if shown:
                steps = _steps([*shown, (x(end), shown[-1][1])])
                parts.append(element("path", None, "", d=steps, stroke_dasharray=dashes, **style))
        if trace and trace[-1][1] < inf:
            parts.append(label(RIGHT, y(trace[-1][1]) + 10, solver, "end", fill=COLOURS[solver]))
    return "".join(parts)


def _steps(points: list[tuple[float, float]]) -> str:
    """Give the path that holds each value until the next."""
    moves = (f"H{x:.1f}V{y:.1f}" for (_, before), (x, y) in pairwise(points) if y != before)
    return f"M{points[0][0]:.1f} {points[0][1]:.1f}{''.join(moves)}H{points[-1][0]:.1f}"
