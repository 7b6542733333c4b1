"""Shows a solution in a notebook: its figures, and a bar for each of the busiest machines."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from heapq import nlargest
from html import escape

from gbp2w.core.units import readable
from gbp2w.errors import printable
from proofs_checks.graph import Number

MOST_BARS = 20
CELL = "text-align: left; padding: 1px 12px 1px 0"


def as_html(figures: Mapping[str, str], loads: Mapping[Hashable, Number], unit: str | None) -> str:
    busiest = nlargest(MOST_BARS, loads.items(), key=lambda item: item[1])
    rows = [_row(printable(name), readable(x, unit), _bar(x, busiest[0][1])) for name, x in busiest]
    if (others := len(loads) - len(busiest)) > 0:
        rows.append(_row(f"{others:,} more", f"down to {readable(min(loads.values()), unit)}"))
    tables = [[_row(*figure) for figure in figures.items()], rows]
    return "".join(f"<table>{''.join(table)}</table>" for table in tables if table)


def _row(label: str, text: str, picture: str = "") -> str:
    cells = f'<th style="{CELL}">{escape(label)}</th><td style="{CELL}">{escape(text)}</td>'
    return f"<tr>{cells}<td>{picture}</td></tr>"


def _bar(load: Number, highest: Number) -> str:
    width = round(240 * Fraction(load, highest or 1))
    return f'<div style="width: {width}px; height: 0.9em; background: #4f8fd0"></div>'
