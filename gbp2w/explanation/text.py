"""Scenes as plain text."""

from textwrap import fill

from gbp2w.explanation.scene import Scene, Table

WIDTH = 88


def as_text(scenes: list[Scene]) -> str:
    parts = []
    for scene in scenes:
        blocks = (_paragraph(b) if isinstance(b, str) else _table(b) for b in scene.blocks)
        parts.append(f"{scene.title}\n{'-' * len(scene.title)}\n" + "\n\n".join(blocks))
    return "\n\n".join(parts)


def _paragraph(text: str) -> str:
    """Lines break between words, but not inside an inequality."""
    for sign in ("=", "<=", ">=", "<", ">", "+"):
        text = text.replace(f" {sign} ", f"\0{sign}\0")
    return fill(text, WIDTH, break_on_hyphens=False, break_long_words=False).replace("\0", " ")


def _table(rows: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(("  " + "   ".join(map(str.ljust, row, widths))).rstrip() for row in rows)
