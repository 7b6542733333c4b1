"""Reads the names of machines. What looks the same on screen is one name."""

import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

from gbp2w.core.column import Column
from gbp2w.errors import quoted
from gbp2w.model.names import as_names, as_seen, as_text, is_missing
from gbp2w.reading.messages import Notes

# People and programs write these for "no machine". The words could also be real names.
MARKS_FOR_NONE = {
    *("", "-", "--", "---", "\u2013", "\u2014", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "\\N"),
    *("(none)", "<none>", "NULL", "(null)"),
}
WORDS_FOR_NONE = {"none", "None", "NONE", "null", "Null"}
NO_MACHINE = MARKS_FOR_NONE | WORDS_FOR_NONE
# In a table of ticks, a cell is one of these, in lower case.
YES = {"x", "1", "1.0", "yes", "true", "\u2713", "\u2714", "\u2714\ufe0f", "\u2611", "\u2705"}
NO = {"", "0", "0.0", "no", "false", "-"}


def is_name(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return not is_missing(name) and name != ""


def is_no_machine(cell: object) -> bool:
    return as_text(cell).strip() in NO_MACHINE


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
    if texts == names.values and together.isascii() and together.split() == [together]:
        return names
    texts = [text.strip() for text in texts]
    first: dict[str, str] = {}
    merged = [first.setdefault(as_seen(text), text) for text in texts]
    if changed := next((new for new, old in zip(merged, texts, strict=True) if new != old), None):
        notes.warn(
            f"{quoted(changed)} is spelled in ways that look alike: read as one "
            f"{notes.say('vertex')}"
        )
    return names.merged(merged)


class NotAName:
    """Stands for a cell that cannot be hashed, until its place is known and it is refused."""


def _as_key(name: Any) -> Hashable:
    if is_missing(name):
        return ""
    return name if is_name(name) or isinstance(name, str) else NotAName()


def near_twins(names: Sequence[str]) -> tuple[str, str] | None:
    """Find two of these different names that are alike but for case, width, spaces or an ending."""
    together = "\n".join(["", *names, ""])
    if (
        together.isascii()
        and together == together.lower()
        and not any(mark in together for mark in ("\n ", " \n", ".\n", ".0\n"))
    ):
        return None  # No name has such a variant, which spares the loop.
    first: dict[str, str] = {}
    for name in names:
        loose = unicodedata.normalize("NFKC", name).strip().lower().removesuffix(".0")
        if (twin := first.setdefault(loose.removesuffix("."), name)) != name:
            return twin, name
    return None
