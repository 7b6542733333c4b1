"""A bar for each vertex, against lines that mark its limits."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from gbp2w.explanation.pictures.svg import (
    BLUE,
    INK,
    PALE,
    element,
    label,
    line,
    numeral,
    picture,
    width_of,
)
from proofs_checks.graph import Number

WIDTH, ROW = 420, 22
# The first mark is a dashed line, and any second one a solid line.
Marks = Sequence[tuple[str, Number]]
KEY = {"fixed": "dedicated", "whole": "whole edges", "split": "shares of split edges"}


class Bar(NamedTuple):
    name: str
    fixed: Number
    whole: Number
    split: Number = 0
    note: str = ""  # It stands at the right, in place of the load.
    before: Number | None = None  # This is its load in the start, if there is one.

    @property
    def load(self) -> Number:
        return self.fixed + self.whole + self.split


def draw_bars(
    bars: list[Bar],
    marks: Marks,
    description: str,
    key: Mapping[str, str] = KEY,
    bold: Collection[str] = (),
    footer: str = "",
    unit: str | None = None,
    **more: Any,
) -> str:
    notes = [bar.note or numeral(bar.load, unit) for bar in bars]
    left = 16 + 1.1 * max((width_of(bar.name) for bar in bars), default=0)
    right = WIDTH - 22 - max(map(width_of, notes), default=0)
    most = (
        max([value for _, value in marks] + [max(bar.load, bar.before or 0) for bar in bars]) or 1
    )
    top = 10 + 17 * len(marks)
    bottom = top + ROW * len(bars)

    def x(value: Number) -> float:
        return left + (right - left) * float(Fraction(value) / most)

    parts = []
    for i, (bar, note) in enumerate(zip(bars, notes, strict=True)):
        y, start = top + ROW * (i + 0.5), Fraction(0)
        weight = "bold" if bar.name in bold else None
        parts.append(label(left - 6, y, bar.name, "end", font_weight=weight))
        for kind in KEY:
            if size := getattr(bar, kind):
                parts.append(_segment(kind, x(start), y, x(start + size) - x(start)))
                start += size
        if bar.before is not None:
            parts.append(_diamond(x(bar.before), y))
        parts.append(label(WIDTH - 6, y, note, "end", font_weight=weight))
    for i, (name, value) in enumerate(marks):
        text, y, dashes = (
            f"{name} = {numeral(value, unit)}",
            top - 16 - 17 * i,
            None if i else "5 3",
        )
        parts.append(line(x(value), y - 6, x(value), bottom + 4, stroke_dasharray=dashes))
        fits = x(value) - width_of(text) > 8
        parts.append(label(x(value) + (-5 if fits else 5), y, text, "end" if fits else "start"))
    position = 8.0
    for kind, text in key.items():
        if any(getattr(bar, kind) for bar in bars):
            parts.append(_segment(kind, position, bottom + 22, 18))
            parts.append(label(position + 23, bottom + 22, text, "start"))
            position += 32 + width_of(text)
    if any(bar.before is not None for bar in bars):
        parts.append(_diamond(position + 9, bottom + 22))
        parts.append(label(position + 23, bottom + 22, "before", "start"))
    if footer:
        bottom += ROW
        parts.append(label(8, bottom + 22, footer, "start"))
    return picture(WIDTH, bottom + 36, description, parts, **more)


def _diamond(x: float, y: float) -> str:
    return element("path", d=f"M{x - 5:.1f} {y:.1f}l5 -5l5 5l-5 5Z", fill="white", stroke=INK)


def _segment(kind: str, x: float, y: float, width: float) -> str:
    """Draw a part of a bar. The kinds are pale, solid or hatched, so they differ without colour."""
    fill = {"fixed": PALE, "whole": BLUE, "split": "white"}[kind]
    shape = element(
        "rect", x=x, y=y - 7, width=width, height=14, fill=fill, stroke=INK, stroke_width=0.7
    )
    if kind == "split":
        shape += line(x, y, x + width, y, BLUE, stroke_width=13, stroke_dasharray="2 3")
    return shape
