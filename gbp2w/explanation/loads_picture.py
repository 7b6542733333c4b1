"""Loads against their limits: a bar for each vertex, or for many vertices a curve."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from gbp2w.explanation.scene import Drawing, Scene
from gbp2w.explanation.svg import (
    BLUE,
    GREY,
    INK,
    PALE,
    brief,
    clipped,
    element,
    label,
    line,
    picture,
    width_of,
)
from gbp2w.solution import Solution
from proofs_checks.graph import Number

WIDTH, ROW, TOP = 420, 22, 44
MOST_BARS = 30
CURVE_POINTS = 400
Marks = Sequence[tuple[str, Number]]  # the lower line, then the upper one


class Bar(NamedTuple):
    name: str
    dedicated: Number
    whole: Number
    split: Number = 0

    @property
    def load(self) -> Number:
        return self.dedicated + self.whole + self.split


def draw_scene_loads(drawing: Drawing, scene: Scene, ratio: Fraction) -> str:
    whole = dict.fromkeys(drawing.dedicated, Fraction(0))
    split = dict(whole)
    for row, at_u in scene.at_u.items():
        u, v, weight = drawing.edges[row]
        into = split if 0 < at_u < weight else whole
        into[u] += at_u
        into[v] += weight - at_u
    bars = [Bar(name, own, whole[name], split[name]) for name, own in drawing.dedicated.items()]
    target = scene.target or 0
    return _bars(bars, [("T", target), (f"{ratio.numerator}T/{ratio.denominator}", ratio * target)])


def plot_solution(solution: Solution) -> str:
    """A whole SVG file, of about the same size whatever the instance's."""
    marks = [("lower bound", solution.lower_bound), ("makespan", solution.makespan or 0)]
    standalone = {"xmlns": "http://www.w3.org/2000/svg", "width": 640}
    if len(solution.loads) > MOST_BARS:
        return _curve(sorted(solution.loads.values(), reverse=True), marks, **standalone)
    own = dict.fromkeys(solution.loads, 0) | dict(solution.instance.loads)
    for u, v, weight in solution.instance.rows():
        if u == v:
            own[u] += weight
    bars = [Bar(str(name), own[name], load - own[name]) for name, load in solution.loads.items()]
    return _bars(sorted(bars, key=lambda bar: bar.load, reverse=True), marks, **standalone)


def _bars(bars: list[Bar], marks: Marks, **more: Any) -> str:
    left = 14 + max((width_of(clipped(bar.name)) for bar in bars), default=0)
    right = WIDTH - 22 - max((width_of(brief(bar.load)) for bar in bars), default=0)
    top = max(*(value for _, value in marks), *(bar.load for bar in bars)) or 1
    bottom = TOP + ROW * len(bars)

    def x(value: Number) -> float:
        return left + (right - left) * float(Fraction(value) / top)

    parts = []
    for i, bar in enumerate(bars):
        y, start = TOP + ROW * (i + 0.5), Fraction(0)
        parts.append(label(left - 6, y, clipped(bar.name), "end"))
        for kind, size in zip(Bar._fields[1:], bar[1:], strict=True):
            parts += [_segment(kind, x(start), y, x(start + size) - x(start))] * bool(size)
            start += size
        parts.append(label(WIDTH - 6, y, brief(bar.load), "end"))
    for i, (name, value) in enumerate(marks):
        text, y = f"{name} = {brief(value)}", 28 - 17 * i
        parts.append(
            line(x(value), y - 6, x(value), bottom + 4, stroke_dasharray=None if i else "5 3")
        )
        fits = x(value) - width_of(text) > 8
        parts.append(label(x(value) + (-5 if fits else 5), y, text, "end" if fits else "start"))
    kinds = {"dedicated": "dedicated", "whole": "whole edges", "split": "shares of split edges"}
    position = 8.0
    for kind, text in kinds.items():
        if any(getattr(bar, kind) for bar in bars):
            parts += [
                _segment(kind, position, bottom + 22, 18),
                label(position + 23, bottom + 22, text, "start"),
            ]
            position += 32 + width_of(text)
    return picture(WIDTH, bottom + 36, "The load of each vertex", parts, **more)


def _segment(kind: str, x: float, y: float, width: float) -> str:
    """Pale, solid or hatched: the three differ without colour."""
    fill = {"dedicated": PALE, "whole": BLUE, "split": "white"}[kind]
    shape = element(
        "rect", x=x, y=y - 7, width=width, height=14, fill=fill, stroke=INK, stroke_width=0.7
    )
    if kind == "split":
        shape += line(x, y, x + width, y, BLUE, stroke_width=13, stroke_dasharray="2 3")
    return shape


def _curve(loads: list[Number], marks: Marks, **more: Any) -> str:
    """Each step shows the highest load in its range of vertices, so no peak is hidden."""
    n, top = len(loads), max(value for _, value in marks) or 1
    left, right, upper, lower = 16 + width_of(brief(top)), WIDTH - 14, 46, 210

    def y(value: Number) -> float:
        return lower - (lower - upper) * float(Fraction(value) / top)

    steps = min(n, CURVE_POINTS)
    outline = "".join(
        f"V{y(loads[i * n // steps]):.1f}H{left + (right - left) * (i + 1) / steps:.1f}"
        for i in range(steps)
    )
    parts = [
        element("path", d=f"M{left:.1f} {lower}{outline}V{lower}Z", fill="#b9d2ee", stroke=BLUE)
    ]
    for i, (name, value) in enumerate(marks):
        dashes, key = None if i else "5 3", 28 - 17 * i
        parts.append(line(left, y(value), right, y(value), stroke_dasharray=dashes))
        parts.append(line(left, key, left + 24, key, stroke_dasharray=dashes))
        parts.append(label(left + 30, key, f"{name} = {brief(value)}", "start"))
    parts += [label(left - 6, y(value), brief(value), "end") for value in (0, top)]
    parts.append(
        label(
            (left + right) / 2, lower + 16, f"the loads of {n:,} vertices, busiest first", fill=GREY
        )
    )
    return picture(WIDTH, lower + 30, "All loads, from the highest to the lowest", parts, **more)
