"""The little SVG that the pictures need. All text passes through `element`, which escapes it.

Floats here place pixels, and decide nothing else.
"""

from decimal import Decimal
from html import escape
from typing import Any

from gbp2w.core.rationals import spell
from gbp2w.errors import printable
from proofs_checks.graph import Number

INK, GREY, PALE, BLUE, GOLD = "#1b1f24", "#6b7480", "#d5dae0", "#1f5fa8", "#ffd84d"
FONT_SIZE = 12
LETTER = 7.4  # a generous width for one character


def element(tag: str, text: str | None = None, inner: str = "", **attributes: Any) -> str:
    """`text` is escaped; `inner` is markup from other calls."""
    spelled = ""
    for name, value in attributes.items():
        if value is not None:
            shown = f"{value:.1f}" if isinstance(value, float) else str(value)
            spelled += f' {name.replace("_", "-")}="{escape(shown)}"'
    return f"<{tag}{spelled}>{escape(printable(text or ''))}{inner}</{tag}>"


def picture(width: float, height: float, description: str, parts: list[str], /, **more: Any) -> str:
    return element(
        "svg",
        inner=element("rect", width=width, height=height, fill="white") + "".join(parts),
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        role="img",
        aria_label=description,
        font_family="system-ui, sans-serif",
        font_size=FONT_SIZE,
        fill=INK,
        **more,
    )


def label(x: float, y: float, text: str, anchor: str = "middle", **more: Any) -> str:
    return element("text", text, x=x, y=y + FONT_SIZE * 0.35, text_anchor=anchor, **more)


def line(x1: float, y1: float, x2: float, y2: float, stroke: str = INK, **more: Any) -> str:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **more)


def box(x: float, y: float, text: str, width: float, height: float = 22, **more: Any) -> str:
    """Text in a rounded box, around its centre."""
    style = {"fill": "white", "stroke": INK, "rx": 6} | more
    corner = {"x": x - width / 2, "y": y - height / 2, "width": width, "height": height}
    return element("rect", None, "", **corner, **style) + label(x, y, text)


def width_of(text: str) -> float:
    return LETTER * sum(2 if ord(c) >= 0x2E80 else 1.4 if c in "MW@mw" else 1 for c in text)


def clipped(name: object, most: int = 12) -> str:
    """Long names often differ at the end, so the middle goes."""
    text = printable(name)
    return text if len(text) <= most else f"{text[: most - 5]}…{text[-4:]}"


def brief(number: Number) -> str:
    text = spell(number)
    if len(text) <= 7:
        return text
    return f"~{Decimal(number.numerator) / Decimal(number.denominator):.3g}".replace("e+", "e")
