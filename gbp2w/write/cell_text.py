"""Makes text safe for a CSV cell or for XML."""

import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from gbp2w.core.rationals import NUMERIC, format_number
from gbp2w.errors import printable

FORMULA = re.compile(rf"(?='*\s*[=+\-@]|'*[\t\r])(?!{NUMERIC.pattern}\Z)")
MAY_HAVE_FORMULA = re.compile(r"\0['\s=+\-@]")  # with a NUL before each cell
ASCII = bytes(range(128)).decode()
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_texts(values: Sequence[Any]) -> list[str]:
    """Spell None as nothing, a Fraction as a decimal where it has one, and all else by `str`."""
    return [
        "" if value is None else format_number(value) if type(value) is Fraction else str(value)
        for value in values
    ]


def csv_cells(values: Sequence[object]) -> list[str]:
    """Spell the values. Text that a spreadsheet would run as a formula gets a `'` before it."""
    texts = as_texts(values)
    if not MAY_HAVE_FORMULA.search("\0" + "\0".join(texts)):
        return texts
    return [f"'{text}" if FORMULA.match(text) else text for text in texts]


def with_formulas(texts: Sequence[str]) -> Sequence[str]:
    """Undo `csv_cells`, unless some text shows that these were not written by it."""
    if "'" not in "".join(texts) or any(FORMULA.match(t) and t[0] != "'" for t in texts):
        return texts
    return [text[1:] if text[:1] == "'" and FORMULA.match(text[1:]) else text for text in texts]


def escaped(values: Iterable[object], escape: Callable[[str], str]) -> list[str]:
    """Give the `str` of each, after an `escape` that treats each character on its own."""
    texts = [str(value) for value in values]
    together = "".join(texts)
    # To look for each character of ASCII is far quicker than to gather a long text's own.
    found = [c for c in ASCII if c in together] if together.isascii() else set(together)
    table = {ord(old): new for old in found if (new := escape(old)) != old}
    return [text.translate(table) for text in texts] if table else texts


def as_xml_text(value: object) -> str:
    """Give its `str`, with Python's escape for each character that XML forbids."""
    return NOT_IN_XML.sub(lambda match: printable(match[0]), str(value))
