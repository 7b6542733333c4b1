"""Finds the comments: lines that start with # or %. Names may start with those too."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from gbp2w.errors import counted, quoted
from gbp2w.reading.files.lines import lines
from gbp2w.reading.layout.headings import end_columns
from gbp2w.reading.messages import COMMENTS, NO_COMMENTS, Notes, Phrase, ReadError

Row = list[str]
MARKS = "#%"
MARKED = re.compile(r"^[ \t]*+[#%].*", re.MULTILINE)
NAME_LIKE = re.compile(r"[#%]+[^\s#%]")  # In a name, no space follows the mark.
MOST_TEXT_SEARCHES = 20
# Only a quote at the start of a cell opens anything. The inch mark in `5" disk` is just text.
QUOTED_CELL = re.compile(r'(?m)(?:^|[,;|\t]) *+"(?:[^"]++|"")*+"?')


@dataclass(frozen=True)
class Uncommented:
    text: str  # Comment lines are left empty, so that lines keep their numbers.
    opening: list[str]  # These comments stand above the first row.


def remove_comments(
    text: str,
    split: Callable[[str], Row],
    is_edge: Callable[[Row], bool],
    quoting: bool,
    forced: bool | None,
    notes: Notes,
) -> Uncommented:
    """Empty the comment lines.

    `quoting` is for CSV, where a quoted cell may run over lines. `forced` is True if every marked
    line is a comment, False if none is, and None if each is to be judged by its look.
    """
    if forced is False or not any(mark in text for mark in MARKS):
        return Uncommented(text, [])
    classifier = _Classifier(text, split, is_edge, quoting)
    kept, opening, start, at_top, skipped = [], [], 0, True, 0
    scanned = 0  # No quoted cell is open at this place, and those before it are known.
    last_marked_line_end = text.find("\n", max(map(text.rfind, MARKS))) + 1 or len(text)
    for match in MARKED.finditer(text, 0, last_marked_line_end):
        before, line = text[start : match.start()], match[0].strip()
        kept.append(before)
        start = match.start()
        while quoting and scanned < start and (cell := QUOTED_CELL.search(text, scanned, start)):
            scanned = (QUOTED_CELL.match(text, cell.start()) or cell).end()  # It may run on.
        at_top = at_top and not before.strip()
        is_quoted, scanned = scanned > start, max(scanned, start)
        if not is_quoted and (forced or classifier.is_comment(line, start, at_top)):
            start = scanned = match.end()
            skipped += 1
            if at_top:
                opening.append(line)
    if skipped:
        notes.facts.append(f"{counted(skipped, 'comment line')} skipped")
    classifier.note_doubts(notes)
    return Uncommented("".join([*kept, text[start:]]), opening)


class _Classifier:
    """Tells a marked line that is a comment from one that is an edge."""

    def __init__(
        self, text: str, split: Callable[[str], Row], is_edge: Callable[[Row], bool], quoting: bool
    ) -> None:
        self._text, self._split, self._is_edge, self._quoting = text, split, is_edge, quoting
        self._skipped_edges: list[str] = []
        self._kept_comments: list[str] = []
        self._searches = 0

    def is_comment(self, line: str, offset: int, at_top: bool) -> bool:
        row = self._split(line)
        first = row[0].strip()
        if self._quoting and first == "#" and end_columns(row):
            return False  # This is the header of a numbered table.
        if not self._is_edge(row) or end_columns(row):
            return True
        if self._is_name(first) or all(NAME_LIKE.match(cell.strip()) for cell in row[:2]):
            return False
        if not NAME_LIKE.match(first):
            if self._quoting and not at_top:  # Among the rows of a CSV, "# 1" may be an id.
                self._skipped_edges.append(line)
            return True
        if not self._quoting or (at_top and len(row) == 2):
            self._skipped_edges.append(line)
            return True
        if not first[1:].isdigit() and self._is_name(first.lstrip(MARKS)):
            number = self._text.count("\n", 0, offset) + 1
            raise ReadError(
                f"line {number}: {quoted(line)} could be an edge or a comment",
                Phrase("give {} or {}", NO_COMMENTS, COMMENTS),
            )
        self._kept_comments.append(line)
        return False

    def note_doubts(self, notes: Notes) -> None:
        if skipped := self._skipped_edges:
            notes.warn(
                f"{counted(len(skipped), 'line')} with the look of an edge, such as "
                f"{quoted(skipped[0])}, taken as comment",
                Phrase("{} reads them, and {} confirms it", NO_COMMENTS, COMMENTS),
            )
        # Where every row but a header is marked, the mark is how its names are written.
        if (kept := self._kept_comments) and self._unmarked_lines() > 1:
            notes.warn(
                f"{counted(len(kept), 'line')} with the mark of a comment, such as "
                f"{quoted(kept[0])}, taken as job",
                Phrase("{} leaves them out, and {} confirms it", COMMENTS, NO_COMMENTS),
            )

    def _unmarked_lines(self) -> int:
        return sum(bool(line.strip()) and not MARKED.match(line) for line in lines(self._text))

    def _is_name(self, cell: str) -> bool:
        """Tell whether this start of a marked line stands elsewhere, as any other kind of cell."""
        self._searches += 1
        # For a few comments, a search of the text is far quicker than to split all its lines.
        if self._searches <= MOST_TEXT_SEARCHES and '"' not in cell and self._text.count(cell) < 2:
            return False
        return cell in self._names

    @cached_property
    def _names(self) -> set[str]:
        """All cells, but for those that start a marked line."""
        names: set[str] = set()
        for line in lines(self._text):
            row = self._split(line)
            if not MARKED.match(line):
                names.update(map(str.strip, row))
            elif self._is_edge(row):
                names.update(map(str.strip, row[1:]))
        return names
