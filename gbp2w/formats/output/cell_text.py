"""Text, made safe for a CSV cell or for XML."""

import re

from gbp2w.core.rationals import looks_numeric
from gbp2w.errors import printable

FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_text_cell(value: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    text = "" if value is None else str(value)
    return f"'{text}" if FORMULA.match(text) and not looks_numeric(text) else text


def as_xml_text(value: object) -> str:
    """A character that XML forbids becomes its Python escape."""
    return NOT_IN_XML.sub(lambda match: printable(match[0]), str(value))
