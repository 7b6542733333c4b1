"""The little SVG that the pictures need. All text passes through `element`, which escapes it."""

from html import escape
from typing import Any

from gbp2w.core.units import readable
from gbp2w.errors import printable
from gbp2w.explanation.scene import IN_PICTURE, IN_TEXT, short
from proofs_checks.graph import Number

INK, GREY, PALE, BLUE, GOLD = "#1b1f24", "#6b7480", "#d5dae0", "#1f5fa8", "#ffd84d"
VERTEX_FILL = "#eef2f6"
FONT_SIZE, LINE_HEIGHT = 12, 14
LETTER = 7.4  # This is a generous width for one character.
FIRST_WIDE = 0x2E80  # East Asian characters, from here on, are twice as wide.


def element(tag: str, text: str | None = None, inner: str = "", **attributes: Any) -> str:
    """Make an element. `text` is escaped, and `inner` is markup from other calls."""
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
    """Draw lines of text in a rounded box with this centre."""
    style = {"fill": "white", "stroke": INK, "rx": 6} | more
    corner = {"x": x - width / 2, "y": y - height / 2, "width": width, "height": height}
    lines = text.split("\n")
    top = y - LINE_HEIGHT * (len(lines) - 1) / 2
    labels = (label(x, top + LINE_HEIGHT * i, words) for i, words in enumerate(lines))
    return element("rect", None, "", **corner, **style) + "".join(labels)


def width_of(text: str) -> float:
    return LETTER * max(sum(map(_letters, words)) for words in text.split("\n"))


def _letters(character: str) -> float:
    return 2 if ord(character) >= FIRST_WIDE else 1.4 if character in "MW@mw…" else 1


def numeral(number: Number, unit: str | None = None) -> str:
    """Spell a number in little room: readably if that fits, and else rounded."""
    text = readable(number, unit)
    fits = len(text) <= (IN_TEXT if unit or number.denominator == 1 else IN_PICTURE)
    return text if fits else f"{short(number, IN_PICTURE)} {unit or ''}".rstrip()
