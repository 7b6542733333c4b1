"""Text, made safe for a CSV cell or for XML."""

import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import repeat
from operator import call
from types import NoneType
from typing import Any

from gbp2w.core.rationals import NUMERIC, format_number
from gbp2w.errors import printable

FORMULA = r"'*\s*[=+\-@]|'*[\t\r]"
BEFORE_FORMULA = re.compile(rf"\A(?={FORMULA})(?!{NUMERIC.pattern}\Z)")
MAY_HAVE_FORMULA = re.compile(r"\0['\s=+\-@]")  # with a NUL before each cell
ASCII = bytes(range(128)).decode()
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_texts(values: Sequence[Any], fraction: Callable[[Any], str] = format_number) -> list[str]:
    """None is empty, a Fraction is as `fraction` spells it, and all else is its `str`."""
    spellings: dict[type, Callable[[Any], str]] = {
        NoneType: {None: ""}.__getitem__,
        Fraction: fraction,
    }
    types = set(map(type, values))
    if types.isdisjoint(spellings):
        return list(values if types == {str} else map(str, values))
    return list(map(call, map(spellings.get, map(type, values), repeat(str)), values))


def without_formulas(texts: list[str]) -> list[str]:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if not MAY_HAVE_FORMULA.search("\0" + "\0".join(texts)):
        return texts
    return list(map(BEFORE_FORMULA.sub, repeat("'"), texts))


def escaped(values: Iterable[object], escape: Callable[[str], str]) -> list[str]:
    """The `str` of each, after an `escape` that treats each character on its own."""
    texts = list(map(str, values))
    together = "".join(texts)
    # To look for each character of ASCII is far quicker than to gather a long text's own.
    found = filter(together.__contains__, ASCII) if together.isascii() else set(together)
    table = {ord(old): new for old in found if (new := escape(old)) != old}
    return list(map(str.translate, texts, repeat(table))) if table else texts


def replaced(texts: Sequence[str], old: Iterable[str], new: Iterable[Any]) -> list[Any]:
    """A text that is among the `old` gives way to its `new`."""
    return list(map(dict(zip(old, new, strict=True)).get, texts, texts))


def as_xml_text(value: object) -> str:
    """A character that XML forbids becomes its Python escape."""
    return NOT_IN_XML.sub(lambda match: printable(match[0]), str(value))
