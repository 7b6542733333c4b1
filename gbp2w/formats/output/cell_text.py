"""Text that a spreadsheet would run as a formula gets an apostrophe before it."""

import re

from gbp2w.core.rationals import looks_numeric

FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def as_text_cell(value: object) -> str:
    text = "" if value is None else str(value)
    return f"'{text}" if FORMULA.match(text) and not looks_numeric(text) else text
