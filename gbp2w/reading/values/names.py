"""Reads the names of machines. What looks the same on screen is one name."""

import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

from gbp2w.core.column import Column
from gbp2w.errors import quoted
from gbp2w.reading.files.lines import with_newlines
from gbp2w.reading.notes import Notes

INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None}
# What people and programs write for "no machine". The words could also be real names.
MARKS_FOR_NONE = {
    *("", "-", "--", "---", "\u2013", "\u2014", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "\\N"),
    *("(none)", "<none>", "NULL", "(null)"),
}
WORDS_FOR_NONE = {"none", "None", "NONE", "null", "Null"}
NO_MACHINE = MARKS_FOR_NONE | WORDS_FOR_NONE


def as_text(cell: object) -> str:
    return "" if is_missing(cell) else str(cell)


def as_names(cells: Sequence[Any]) -> list[str]:
    """Spell typed cells as names. One missing value turns a column of integers into floats."""
    if (types := set(map(type, cells))) <= {int, str}:
        return list(map(str, cells) if int in types else cells)
    return [str(int(c)) if isinstance(c, float) and c.is_integer() else as_text(c) for c in cells]


def is_missing(cell: Any) -> bool:
    """Tell whether it is None, or does not equal itself, as NaN and pandas' NA do not."""
    if isinstance(cell, str):
        return False
    try:
        return cell is None or bool(cell != cell)
    except TypeError:  # NA has no truth value
        return True
    except ValueError:  # nor has an array
        return False


def is_name(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return not is_missing(name) and name != ""


def is_no_machine(cell: object) -> bool:
    return as_text(cell).strip() in NO_MACHINE


def as_seen(name: str) -> str:
    """Give one spelling for all that look the same."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(INVISIBLE).strip())


def canonical(cells: Sequence[Any]) -> list[str]:
    """Spell cells as they are after a way through a table, which trims and has one line end."""
    texts = as_names(cells)
    together = "".join(texts)
    if together.isascii() and "\r" not in together:
        return [text.strip() for text in texts] if _has_space(together) else texts
    return [as_seen(with_newlines(text)) for text in texts]


def tidied(names: Column, for_object: bool, notes: Notes) -> Column:
    """Merge the spellings of one name, and give "" for a missing one.

    Names from a file become text, without the spaces around it. An object's stay as they are.
    """
    if for_object:
        if set(map(type, names.values)) in ({str}, {int}):
            return names
        return names.merged([_as_key(name) for name in names.values])
    texts = as_names(names.values)
    together = "".join(texts)
    if texts == names.values and together.isascii() and not _has_space(together):
        return names
    texts = [text.strip() for text in texts]
    first: dict[str, str] = {}
    merged = [first.setdefault(as_seen(text), text) for text in texts]
    if changed := next((new for new, old in zip(merged, texts, strict=True) if new != old), None):
        notes.warn(f"{quoted(changed)} is spelled in ways that look alike: read as one vertex")
    return names.merged(merged)


def _has_space(ascii_text: str) -> bool:
    return any(space in ascii_text for space in " \t\n\r\v\f\x1c\x1d\x1e\x1f")


class NotAName:
    """Stands for a cell that cannot be hashed, until its place is known and it is refused."""

    def __init__(self, cell: object) -> None:
        self.cell = cell


def _as_key(name: Any) -> Hashable:
    if is_missing(name):
        return ""
    return name if is_name(name) or isinstance(name, str) else NotAName(name)


def canonical_column(cells: Column) -> Column:
    """Give the cells that look the same one value."""
    return cells.merged(canonical(cells.values))


def near_twins(names: Sequence[str]) -> tuple[str, str] | None:
    """Find two of these different names that are alike but for case, width, spaces or an ending."""
    together = "\n".join(["", *names, ""])
    has_variants = not together.isascii() or together != together.lower()
    if not has_variants and not any(end in together for end in (" \n", "\n ", ".\n", ".0\n")):
        return None
    first: dict[str, str] = {}
    for name in names:
        loose = unicodedata.normalize("NFKC", name).strip().lower().removesuffix(".0")
        if (twin := first.setdefault(loose.removesuffix("."), name)) != name:
            return twin, name
    return None
