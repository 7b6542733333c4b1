"""Lines that start with # or %. Names may start with those too, so such a line can be an edge."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.cells.headings import end_columns
from gbp2w.formats.files.source import lines
from gbp2w.formats.notes import Notes
from gbp2w.formats.tables.table import Row

MARKS = "#%"
MARKED = re.compile(r"^[ \t]*+[#%].*", re.MULTILINE)
NAME_LIKE = re.compile(r"[#%]+[^\s#%]")  # no space follows the mark


@dataclass(frozen=True)
class Uncommented:
    text: str  # comment lines are left empty, so that lines keep their numbers
    opening: list[str]  # the comments above the first row


def remove_comments(
    text: str,
    split: Callable[[str], Row],
    is_edge: Callable[[Row], bool],
    quoting: bool,
    forced: bool | None,
    notes: Notes,
) -> Uncommented:
    """`quoting` is for CSV, where a quoted cell may run over lines, and # starts a name freely."""
    if forced is False or not any(mark in text for mark in MARKS):
        return Uncommented(text, [])
    classifier = _Classifier(text, split, is_edge, quoting)
    kept, opening, start, quotes, at_top, skipped = [], [], 0, 0, True, 0
    last_marked_line_end = text.find("\n", max(map(text.rfind, MARKS))) + 1 or len(text)
    for match in MARKED.finditer(text, 0, last_marked_line_end):
        before, line = text[start : match.start()], match[0].strip()
        kept.append(before)
        start, quotes = match.start(), quotes + before.count('"') * quoting
        at_top = at_top and not before.strip()
        if quotes % 2 == 0 and (forced or classifier.is_comment(line, match.start(), at_top)):
            start, skipped = match.end(), skipped + 1
            if at_top:
                opening.append(line)
    if skipped:
        notes.facts.append(f"{counted(skipped, 'comment line')} skipped")
    if classifier.skipped_edges:
        notes.warnings.append(
            f"{counted(len(classifier.skipped_edges), 'line')} with the look of an edge, such as "
            f"{quoted(classifier.skipped_edges[0])}, taken as comment; --no-comments reads them"
        )
    return Uncommented("".join([*kept, text[start:]]), opening)


class _Classifier:
    def __init__(
        self, text: str, split: Callable[[str], Row], is_edge: Callable[[Row], bool], quoting: bool
    ) -> None:
        self._text, self._split, self._is_edge, self._quoting = text, split, is_edge, quoting
        self._names: set[str] | None = None
        self.skipped_edges: list[str] = []

    def is_comment(self, line: str, offset: int, at_top: bool) -> bool:
        row = self._split(line)
        first = row[0].strip()
        if self._quoting and first == "#" and end_columns(row):
            return False  # the header of a numbered table
        if not self._is_edge(row) or end_columns(row):
            return True
        if self._is_name(first) or all(NAME_LIKE.match(cell.strip()) for cell in row[:2]):
            return False
        if not NAME_LIKE.match(first):
            return True
        if not self._quoting or (at_top and len(row) == 2):
            self.skipped_edges.append(line)
            return True
        if self._is_name(first.lstrip(MARKS)) and not first[1:].isdigit():
            number = self._text.count("\n", 0, offset) + 1
            raise InputError(
                f"line {number}: {quoted(line)} could be an edge or a comment; "
                "give --no-comments or --comments"
            )
        return False

    def _is_name(self, cell: str) -> bool:
        """Does this start of a marked line stand elsewhere, as any other kind of cell?"""
        if '"' not in cell and self._text.count(cell) < 2:
            return False
        if self._names is None:
            self._names = set()
            for line in lines(self._text):
                row = self._split(line)
                if not MARKED.match(line):
                    self._names.update(map(str.strip, row))
                elif self._is_edge(row):
                    self._names.update(map(str.strip, row[1:]))
        return cell in self._names
