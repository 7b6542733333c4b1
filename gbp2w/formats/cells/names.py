"""The names of vertices: what looks the same on screen is one, and what nearly does is doubted."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import compress, repeat
from math import isnan
from numbers import Integral
from typing import Any

import numpy as np

from gbp2w.errors import quoted

INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None}
# What people and programs write for "no machine". The second kind can also be a real name.
PLACEHOLDERS = {
    *("-", "--", "---", "\u2013", "\u2014", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "\\N"),
    *("none", "None", "NONE", "(none)", "<none>", "null", "Null", "NULL", "(null)"),
}
DOUBTFUL = {"NA", "na", "NaN", "nan", "nil", "?", "TBD", "unassigned", "#N/A", "#REF!", "#VALUE!"}
NO_MACHINE = {"", *PLACEHOLDERS}
SEPARATORS = ",;|"  # of machines in one cell
SEPARATOR = re.compile(rf"\s*[{SEPARATORS}]\s*")


def as_text(cell: object) -> str:
    return "" if is_missing(cell) else str(cell)


def all_as_text(cells: Sequence[Any]) -> list[str]:
    types = set(map(type, cells))
    is_whole = types <= {int, str} or (types == {float} and not any(map(isnan, cells)))
    return list(map(str if is_whole else as_text, cells))


def as_names(cells: list[Any]) -> list[str]:
    """Typed cells as names. One missing value turns a whole column of integers into floats."""
    if set(map(type, cells)) <= {int, str}:
        return list(map(str, cells))
    return [str(int(c)) if isinstance(c, float) and c.is_integer() else as_text(c) for c in cells]


def is_missing(cell: Any) -> bool:
    """None, or a value that does not equal itself, such as NaN and pandas' NA."""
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


def are_names(names: list[Any]) -> bool:
    types = set(map(type, names))
    if types <= {int, str}:
        return "" not in names
    return types <= {int, np.int64, np.int32} or all(map(is_name, names))


def is_no_machine(cell: object) -> bool:
    return as_text(cell).strip() in NO_MACHINE


def as_seen(name: str) -> str:
    """One spelling for all that look the same."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(INVISIBLE).strip())


def all_as_seen(names: list[str]) -> list[str]:
    return list(map(str.strip if "".join(names).isascii() else as_seen, names))


def tidied(names: list[str], warnings: list[str]) -> list[str]:
    """Each name without the spaces around it, and in the spelling that came first."""
    names = list(map(str.strip, names))
    if "".join(names).isascii():
        return names
    first: dict[str, str] = {}
    merged = [first.setdefault(as_seen(name), name) for name in names]
    if changed := next((new for new, old in zip(merged, names, strict=True) if new != old), None):
        warnings.append(f"{quoted(changed)} is spelled in ways that look alike: read as one vertex")
    return merged


def text_names(vertices: list[Any]) -> list[str]:
    if set(map(type, vertices)) == {str}:  # as usual, and quicker to tell
        return vertices
    return list(compress(vertices, map(isinstance, vertices, repeat(str))))


def note_near_twins(vertices: list[Any], warnings: list[str]) -> None:
    """Warn of two names that differ only in case, in spaces, or as 1, "1" and "1.0" do."""
    names = text_names(vertices)
    if 0 < len(names) < len(vertices):
        numbers = {str(name): name for name in vertices if isinstance(name, Integral)}
        if text := next(filter(numbers.__contains__, names), None):
            warnings.append(f"{numbers[text]} and {quoted(text)} are read as two vertices")
    together = "\n".join(["", *names, ""])
    lower = together.lower()
    has_padding = " " in lower and (" \n" in lower or "\n " in lower)
    only_case = not has_padding and not ("." in lower and ".0\n" in lower)
    if only_case and (lower == together or len(set(map(str.lower, names))) == len(names)):
        return
    first: dict[str, str] = {}
    for name in names:
        if (twin := first.setdefault(name.strip().lower().removesuffix(".0"), name)) != name:
            warnings.append(f"{quoted(twin)} and {quoted(name)} are read as two vertices")
            return
