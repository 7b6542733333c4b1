"""Loads against their limits: in a scene, in a certificate, and in a whole solution."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from typing import Any

from gbp2w.explanation.names import short_names
from gbp2w.explanation.pictures.bars import KEY, WIDTH, Bar, Marks, draw_bars
from gbp2w.explanation.pictures.svg import (
    BLUE,
    GOLD,
    GREY,
    INK,
    element,
    label,
    line,
    numeral,
    picture,
    width_of,
)
from gbp2w.explanation.scene import Drawing, Scene
from gbp2w.explanation.story.event import Event
from gbp2w.model.loads import dedicated_loads
from gbp2w.model.rules import over_capacity
from gbp2w.model.solution import Solution, head_positions, makespan_unit, relative_loads
from gbp2w.model.vocabulary import Say
from proofs_checks.graph import Number

MOST_BARS = 30
LONGEST_NAME = 20  # A name beside a bar has at most this many characters.
CURVE_POINTS = 200  # A curve has at most this many steps.
FAINTEST = 0.4  # A step with only a few vertices of the bottleneck still has this much of the gold.
LIGHT_BLUE = "#b9d2ee"
LOADS = "The load of each vertex"


def draw_scene_loads(drawing: Drawing, scene: Scene, marks: Marks) -> str:
    whole = dict.fromkeys(drawing.dedicated, Fraction(0))
    split = dict(whole)
    for row, at_u in scene.at_u.items():
        u, v, weight = drawing.edges[row]
        into = split if 0 < at_u < weight else whole
        into[u] += at_u
        into[v] += weight - at_u
    bars = [Bar(drawing.names[v], q, whole[v], split[v]) for v, q in drawing.dedicated.items()]
    key = {kind: drawing.say(text) for kind, text in KEY.items()}
    return draw_bars(
        bars, marks, drawing.say(LOADS), key, bold=[drawing.names[v] for v in scene.focus]
    )


def draw_best_sets(drawing: Drawing, certificate: Event, target: Fraction) -> str:
    bars = [
        Bar(
            drawing.names[entry["vertex"]],
            target - entry["room"],
            sum(drawing.edges[row].weight for row in entry["best_set"] or ()),
            note=f"worth {numeral(entry['most'])}",
        )
        for entry in certificate["holds"]
    ]
    fixed = "load so far" if "decisions" in certificate else "dedicated"
    key = {"fixed": fixed, "whole": "its best set"}
    footer = f"Worth {numeral(certificate['held'])} in all, not {numeral(certificate['worth'])}"
    return draw_bars(
        bars, [("T", target)], drawing.say("What each vertex can hold"), key, footer=footer
    )


def draw_shortfall(certificate: Event) -> str:
    bars = [Bar("all prices", 0, certificate["worth"]), Bar("can be held", certificate["held"], 0)]
    return draw_bars(bars, [], "The prices, against what can be held", key={})


def plot_solution(solution: Solution, say: Say) -> str:
    """Draw the loads as a whole SVG file, of about the same size for any instance."""
    marks = [("lower bound", solution.lower_bound), ("makespan", solution.makespan or 0)]
    standalone: dict[str, Any] = {"xmlns": "http://www.w3.org/2000/svg", "width": 640}
    instance, bottleneck = solution.instance, set(solution.bottleneck)
    after = relative_loads(solution, head_positions(solution)).column().cells()
    loads = dict(zip(instance.vertices, after, strict=True))
    start, unit = solution._start, makespan_unit(solution)
    before = [] if start is None else relative_loads(solution, start).column().cells()
    if len(loads) > MOST_BARS:
        marked = [(load, name in bottleneck) for name, load in loads.items()]
        return _curve(sorted(marked, reverse=True), before, marks, say, unit, **standalone)
    names = short_names(map(str, loads), LONGEST_NAME)
    dedicated = over_capacity(dedicated_loads(instance), solution._rules).column().cells()
    bars = [
        Bar(names[str(name)], q, load - q, before=before[v] if before else None)
        for v, ((name, load), q) in enumerate(zip(loads.items(), dedicated, strict=True))
    ]
    bars.sort(key=lambda bar: bar.load, reverse=True)
    bold = [names[str(name)] for name in bottleneck]
    footer = "In bold: the bottleneck, which the lower bound is about" if bold else ""
    title = say(LOADS if solution._rules.capacities is None else f"{LOADS}, over its capacity")
    key = {"fixed": "dedicated", "whole": say("edges")}
    return draw_bars(bars, marks, title, key, bold, footer, unit, **standalone)


def _curve(
    marked: list[tuple[Number, bool]],
    before: list[Number],
    marks: Marks,
    say: Say,
    unit: str | None,
    **more: Any,
) -> str:
    """Draw falling loads, each with whether it is in the bottleneck.

    Each step shows the highest load in its range of vertices, so no peak is hidden.
    """
    top = max(*(value for _, value in marks), *before) or 1
    left, right, upper, lower = 16 + width_of(numeral(top, unit)), WIDTH - 14, 46, 210
    steps = min(len(marked), CURVE_POINTS)
    firsts, step = [i * len(marked) // steps for i in range(steps + 1)], (right - left) / steps

    def y(value: Number) -> float:
        return lower - (lower - upper) * float(Fraction(value) / top)

    def outline(loads: list[Number]) -> str:
        return "".join(
            f"V{y(loads[firsts[i]]):.1f}H{left + step * (i + 1):.1f}" for i in range(steps)
        )

    d = f"M{left:.1f} {lower}{outline([load for load, _ in marked])}V{lower}Z"
    parts = [element("path", d=d, fill=LIGHT_BLUE)]
    # This gathers the steps of each opacity into one path.
    golden: defaultdict[float, str] = defaultdict(str)
    for i, (first, stop) in enumerate(pairwise(firsts)):
        if share := sum(is_inside for _, is_inside in marked[first:stop]) / (stop - first):
            bar = f"M{left + step * i:.1f} {lower}V{y(marked[first][0]):.1f}h{step:.2f}V{lower}Z"
            golden[max(round(share, 1), FAINTEST)] += bar
    parts += [element("path", d=bars, fill=GOLD, opacity=share) for share, bars in golden.items()]
    parts.append(element("path", d=d, fill="none", stroke=BLUE))
    inside, key = sum(is_inside for _, is_inside in marked), lower + 36
    for count, fill, name in (
        (inside, GOLD, "in the bottleneck, which the lower bound is about"),
        (len(marked) - inside, LIGHT_BLUE, "outside it" if inside else say("vertices")),
    ):
        if count:
            swatch = element("rect", x=8, y=key - 7, width=18, height=14, fill=fill, stroke=INK)
            parts += swatch, label(32, key, f"{count:,} {name}", "start")
            key += 20
    if before:
        d = f"M{left:.1f} {y(max(before)):.1f}{outline(sorted(before, reverse=True))}M8 {key}h18"
        parts.append(element("path", d=d, fill="none", stroke=GREY, stroke_width=2))
        parts.append(label(32, key, "all before the moves, in their own order", "start"))
        key += 20
    for i, (name, value) in enumerate(marks):
        dashes, row = None if i else "5 3", 28 - 17 * i
        parts.append(line(left, y(value), right, y(value), stroke_dasharray=dashes))
        parts.append(line(left, row, left + 24, row, stroke_dasharray=dashes))
        parts.append(label(left + 30, row, f"{name} = {numeral(value, unit)}", "start"))
    parts += [label(left - 6, y(value), numeral(value, unit), "end") for value in (0, top)]
    parts.append(label((left + right) / 2, lower + 14, say("vertices, busiest first"), fill=GREY))
    return picture(WIDTH, key - 6, "All loads, from the highest to the lowest", parts, **more)
