"""Text tables: CSV, TSV and whitespace edge lists. Finds their separator and comments."""

import re
from collections import Counter
from functools import partial
from itertools import islice

from gbp2w.errors import InputError
from gbp2w.formats.cells.headings import end_columns, weight_columns
from gbp2w.formats.cells.weights import could_be_amount, could_be_number
from gbp2w.formats.files.source import lines
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.comments import MARKED, MARKS, remove_comments
from gbp2w.formats.tables.table import SAMPLE, Row, filled
from gbp2w.formats.tables.text_table import SPACE, TextTable, split_line

KINDS = {
    "\t": "TSV",
    ";": "CSV with semicolons",
    "|": "CSV with bars",
    ",": "CSV",
    SPACE: "edge list",
}
ALLOWED = {"csv": (",", ";", "|", "\t"), "tsv": ("\t",), "edgelist": (SPACE,)}
DECLARED = re.compile(r'"?sep=(.)"?[ \t]*\n')  # Excel's first line
# Markdown and the shells of databases draw a line under the header, and some count the rows.
RULE = re.compile(r"^[ \t|+:]*+(?:-{3}|={3})[-=+|: \t]*+(?=\n|\Z)", re.MULTILINE)
ROW_COUNT = re.compile(r"\n(?:\(\d+ rows?\)|\d+ rows? in set.*)\s*\Z")
TOP = 2000  # characters
LONGEST_LINE = 1 << 20


def split_text(text: str, options: ReadOptions, notes: Notes) -> tuple[TextTable, list[str]]:
    """The table, and the comments at its top."""
    declared = DECLARED.match(text)
    if declared:
        text = text[declared.end() - 1 :]
    is_ruled = '"' not in text and RULE.search(text, 0, TOP)  # in quotes, it may be a cell's text
    if is_ruled and (unruled := RULE.sub("", text)).strip() and unruled != text:
        text = ROW_COUNT.sub("\n", unruled)
        notes.facts.append("ruled lines skipped")
    sample = _sample(text)
    allowed = [d for d in KINDS if d in ALLOWED.get(options.format or "", KINDS)]
    delimiter = declared[1] if declared and declared[1] in KINDS else _delimiter(sample, allowed)
    notes.facts.insert(0, KINDS[delimiter])
    split = partial(split_line, delimiter=delimiter)
    is_edge = partial(_is_like, [split(line) for line in sample])
    clean = remove_comments(text, split, is_edge, delimiter != SPACE, options.comments, notes)
    above = split(clean.opening[-1].lstrip(MARKS + " \t")) if clean.opening else None
    return TextTable(clean.text, delimiter, above), clean.opening


def _sample(text: str) -> list[str]:
    filled_lines = list(islice(filter(str.strip, lines(text)), 100 * SAMPLE))
    if max(map(len, filled_lines), default=0) > LONGEST_LINE:
        raise InputError(f"a line is past the limit of {LONGEST_LINE:,} characters")
    unmarked = (line for line in filled_lines if not MARKED.match(line))
    return list(islice(unmarked, SAMPLE)) or filled_lines[-SAMPLE:]


def _delimiter(sample: list[str], allowed: list[str]) -> str:
    """The one that gives a known header; or else the most rows of one width."""
    # A line with an open quote may be a piece of a row, whose width says nothing.
    sample = [line for line in sample if line.count('"') % 2 == 0] or sample
    splits = {delimiter: [split_line(line, delimiter) for line in sample] for delimiter in allowed}

    def evenness(delimiter: str) -> int:
        widths = Counter(len(row) for row in splits[delimiter] if len(row) > 1)
        return max(widths.values(), default=0)

    def has_header(delimiter: str) -> bool:
        return any(
            end_columns(row) or (weight_columns(row) and filled(row) > 2)
            for row in splits[delimiter][:10]
            if not any(map(could_be_number, row))
        )

    headed = [delimiter for delimiter in allowed if has_header(delimiter)]
    best = max(headed or allowed, key=evenness)
    if not headed and SPACE in allowed and best != SPACE:
        words, cells = splits[SPACE], splits[best]
        weighted = all(len(row) == 3 and could_be_number(row[2]) for row in words)
        clean = not any(mark in row[0] + row[1] for row in words if weighted for mark in ",;|")
        if weighted and clean and any(len(row) != 3 for row in cells):
            return SPACE  # tabs and spaces mixed, or a decimal comma
        if best == "\t" and all("" in row[1:-1] for row in cells) and evenness(SPACE) == len(words):
            return SPACE  # lined up with runs of tabs
    if best == SPACE and not headed:
        # A ragged CSV is more likely than an edge list with separators in most of its names.
        for delimiter in allowed[:-1]:
            if delimiter != "\t" and 2 * sum(len(row) > 2 for row in splits[delimiter]) > len(
                sample
            ):
                return delimiter
    return best


def _is_like(sample: list[list[str]], row: Row) -> bool:
    """Has `row` the width of the sample's last row, and numbers where that has its weight?"""
    if not sample or len(row) != len(sample[-1]) or len(row) < 2:
        return False
    headers = (other for other in sample[:10] if weight_columns(other) and len(other) == len(row))
    header = next(headers, None)
    column = weight_columns(header)[0] if header else min(2, len(row) - 1)
    if len(row) == 2 or could_be_amount(row[column]):
        return True
    return any(len(other) == len(row) and other[column] == row[column] for other in sample)
