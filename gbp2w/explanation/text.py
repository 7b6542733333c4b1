"""Scenes as plain text."""

from textwrap import fill

from gbp2w.explanation.scene import Scene, Table

WIDTH = 88
# No line breaks beside these signs; nor beside "+", except in a table's long sums.
SIGNS = ("=", "<=", ">=", "<", ">", "*", "-")
NARROWEST_COLUMN = 30  # A table's last column wraps, but not to less than this.


def as_text(scenes: list[Scene]) -> str:
    parts = []
    for scene in scenes:
        blocks = (_wrapped(b, WIDTH) if isinstance(b, str) else _table(b) for b in scene.blocks)
        parts.append(f"{scene.title}\n{'-' * len(scene.title)}\n" + "\n\n".join(blocks))
    return "\n\n".join(parts)


def _wrapped(text: str, width: int, signs: tuple[str, ...] = (*SIGNS, "+")) -> str:
    """Break lines between words, but not beside one of the signs."""
    for sign in signs:
        text = text.replace(f" {sign} ", f"\0{sign}\0")
    return fill(text, width, break_on_hyphens=False, break_long_words=False).replace("\0", " ")


def _table(rows: Table) -> str:
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)][:-1]
    indent = 2 + sum(widths)
    lines = []
    for *cells, last in rows:
        last = _wrapped(last, max(WIDTH - indent, NARROWEST_COLUMN), SIGNS)
        start = "  " + "".join(map(str.ljust, cells, widths))
        lines.append((start + last.replace("\n", "\n" + " " * indent)).rstrip())
    return "\n".join(lines)
