"""How names are spelled in files, and how a spelling is traced back to its name.

In Python a machine's name is any hashable value. JSON holds only text and integers, and a table
only text, which a spreadsheet may then trim, or run as a formula. So every writer spells names by a
function of this file, and every reader of an answer compares them by `canonical`. Two names that a
file would hold alike could not be told apart again, and are refused before any work is done.
"""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from numbers import Integral
from typing import Any

from gbp2w.core.arrays import first_true
from gbp2w.core.column import Column
from gbp2w.core.rationals import NUMERIC, format_number
from gbp2w.errors import InputError, printable, quoted
from gbp2w.model.instance import Instance

# A spreadsheet runs text that starts like this, unless it is a number such as -3.
FORMULA = re.compile(rf"(?='*\s*[=+\-@]|'*[\t\r])(?!{NUMERIC.pattern}\Z)")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None}


def json_name(name: Hashable) -> str | int:
    """Spell a name for JSON: text and integers as they are, and any other as its `str`."""
    return int(name) if isinstance(name, Integral) and not isinstance(name, bool) else str(name)


def are_plain(names: Iterable[object]) -> bool:
    """Tell whether all are text or integers, which JSON holds as they are."""
    return set(map(type, names)) <= {str, int}


def json_names(names: Sequence[Hashable]) -> Sequence[Hashable]:
    return names if are_plain(names) else list(map(json_name, names))


def xml_text(value: object) -> str:
    """Spell a value for XML, with Python's escape for each character that XML forbids."""
    return NOT_IN_XML.sub(lambda match: printable(match[0]), str(value))


def cell_texts(values: Sequence[Any]) -> list[str]:
    """Spell None as nothing, a Fraction as a decimal where it has one, and all else by `str`."""
    return [
        "" if value is None else format_number(value) if type(value) is Fraction else str(value)
        for value in values
    ]


def csv_cells(values: Sequence[object]) -> list[str]:
    """Spell values for a CSV. Text that a spreadsheet would run gets a `'` before it."""
    texts = cell_texts(values)
    if not re.search(r"\0['\s=+\-@]", "\0" + "\0".join(texts)):  # One search spares a million.
        return texts
    return [f"'{text}" if FORMULA.match(text) else text for text in texts]


def from_csv_cells(texts: Sequence[str]) -> Sequence[str]:
    """Undo `csv_cells`, unless an unguarded formula shows that it did not write these."""
    if "'" not in "".join(texts) or any(FORMULA.match(t) and t[0] != "'" for t in texts):
        return texts
    return [text[1:] if text[:1] == "'" and FORMULA.match(text[1:]) else text for text in texts]


def is_missing(cell: Any) -> bool:
    """Tell whether a cell is None, or does not equal itself, as NaN and pandas' NA do not."""
    try:
        return cell is None or bool(cell != cell)
    except TypeError:  # NA has no truth value.
        return True
    except ValueError:  # Nor has an array, which is not missing.
        return False


def as_text(cell: object) -> str:
    return "" if is_missing(cell) else str(cell)


def as_names(cells: Sequence[Any]) -> list[str]:
    """Spell typed cells as names. 7.0 is 7, as an empty cell turns integers into floats."""
    if are_plain(cells):
        return list(map(str, cells))
    return [str(int(c)) if isinstance(c, float) and c.is_integer() else as_text(c) for c in cells]


def as_seen(name: str) -> str:
    """Return one spelling for all the names that look the same on a screen."""
    return unicodedata.normalize("NFC", name.translate(INVISIBLE).strip())


def with_newlines(text: str) -> str:
    """Turn every kind of line end into \\n."""
    if "\r" not in text:  # This one search is several times quicker than the three below.
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def canonical(cells: Sequence[Any]) -> list[str]:
    """Spell cells as they come back from any table: trimmed, and with one kind of line end."""
    texts = as_names(cells)
    if (together := "".join(texts)).isascii() and "\r" not in together:
        return list(map(str.strip, texts))
    return [as_seen(with_newlines(text)) for text in texts]


def canonical_column(cells: Column) -> Column:
    """Give one value to all the cells that look the same."""
    return cells.merged(canonical(cells.values))


def check_names_differ(names: Iterable[Hashable], spell: Callable[[Any], Hashable]) -> None:
    """Refuse two names that would be spelled alike."""
    first: dict[Hashable, Hashable] = {}
    for name in names:
        if (other := first.setdefault(spell(name), name)) is not name:
            raise InputError(
                f"the vertices {quoted(other)} and {quoted(name)} would both be written as "
                f"{quoted(spell(name))}; rename one of them"
            )


def check_ends_differ(instance: Instance, spell: Callable[[Any], Hashable] = json_name) -> None:
    """Refuse a job with two machines that would be spelled alike, as its head would be unclear."""
    names, machines = instance.vertices, instance.machines
    if set(map(type, names)) in ({str}, {int}):
        return
    spellings = Column.of([spell(name) for name in names]).codes
    distinct = machines.with_items(spellings[machines.items]).without_repeats()
    if (row := first_true(distinct.sizes() < machines.sizes())) is not None:
        check_names_differ([names[machine] for machine in machines[row]], spell)
