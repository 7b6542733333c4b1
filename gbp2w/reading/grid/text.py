"""Makes a grid of CSV, TSV or an edge list: it finds the delimiter, and drops what is no row."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from gbp2w.errors import InputError, quoted
from gbp2w.reading.files.lines import lines
from gbp2w.reading.grid.comments import MARKED, Row, remove_comments
from gbp2w.reading.grid.csv_tokenizer import SPACE, split_line
from gbp2w.reading.grid.delimiters import DELIMITERS, choose_delimiter
from gbp2w.reading.grid.grid import TOP, Grid
from gbp2w.reading.grid.tokenizing import table_cells
from gbp2w.reading.layout.headings import weight_columns
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.numbers import Decimals, could_be_amount

DECLARED = re.compile(r'"?sep=(.)"?[ \t]*\n')  # Excel may name the delimiter in a first line.
# A table that is pasted from Markdown may have a code fence.
FENCED = re.compile(r"(\s*+)```\w*+[ \t]*+(\n(?s:.*)\n)```\s*+")
# Markdown and the shells of databases draw a line under the header. Some shells add a footer.
RULE = re.compile(r"^[ \t|+:]*+(?:-{3}|={3})[-=+|: \t]*+(?=\n|\Z)", re.MULTILINE)
FOOTER = re.compile(
    r"\n[ \t]*(\(\d+ rows?(?: affected)?\)|\d+ rows? (?:in set|selected|returned)\b.*"
    r"|(?:Time|Elapsed|Time taken|Run Time): (?:real )?\d[\d.,:]* ?"
    r"(?:[mµu]?s|sec\w*|user)\b.*)\s*\Z"
)
OPENING = 2000  # A ruled table has its first rule within this many characters.
LONGEST_LINE = 1 << 20
KONECT = re.compile(r"%\s*(sym|asym|bip)\b")


def text_grid(text: str, options: ReadOptions, notes: Notes) -> Grid:
    if declared := DECLARED.match(text):
        text = text[declared.end() - 1 :]
    text = _without_frame(text, notes)
    sample = _sample(text)
    is_declared = declared and declared[1] in DELIMITERS
    delimiter = declared[1] if declared and is_declared else choose_delimiter(sample, options)
    split = partial(split_line, delimiter=delimiter)
    has_marks = "#" in text or "%" in text  # Without those, no line needs to be judged.
    is_edge = _likeness([split(line) for line in sample if has_marks])
    clean = remove_comments(text, split, is_edge, delimiter != SPACE, options.comments, notes)
    text, konect = clean.text, KONECT.match(clean.opening[0]) if clean.opening else None
    notes.facts.insert(0, "KONECT edge list" if konect else DELIMITERS[delimiter])
    if konect and konect[1] == "bip":
        notes.facts.append("bipartite, so L and R go before the two sides' numbers")
        text = _with_sides(text, delimiter)
    return Grid.of(
        table_cells(text, delimiter),
        unit="line",
        decimals=Decimals.COMMA if delimiter == ";" else Decimals.POINT,
        delimiter=delimiter,
        decode=_unpadded if delimiter == "|" else None,
        comments=clean.opening,
        last_line_is_whole=text.endswith("\n"),
    )


def _unpadded(cells: Sequence[str]) -> list[str]:
    """Take off the spaces that line up a table with bars."""
    return [cell.strip() for cell in cells]


def _without_frame(text: str, notes: Notes) -> str:
    """Empty the lines that only frame the table: a code fence, rules, and a footer."""
    if fenced := FENCED.fullmatch(text):
        text = fenced[1] + fenced[2]
        notes.facts.append("code fence skipped")
    # Inside a quoted cell that runs over lines, a rule is that cell's text.
    if RULE.search(text, 0, OPENING) and not any(line.count('"') % 2 for line in lines(text)):
        unruled = RULE.sub("", text)
        if unruled.strip() and unruled != text:
            text = unruled
            notes.facts.append("ruled lines skipped")
    while footer := FOOTER.search(text, max(len(text) - OPENING, 0)):
        notes.left_out.append(f"the last line {quoted(footer[1], 60)}")
        text = text[: footer.start() + 1]
    return text


def _with_sides(text: str, delimiter: str) -> str:
    """Tell apart the two sides of a bipartite graph, which KONECT numbers each from 1."""
    gap = "[ \t]" if delimiter == SPACE else re.escape(delimiter)
    first_two = re.compile(rf"^[ \t]*+([^\s,;|]++)({gap}++ *+)(?=\S)", re.MULTILINE)
    return first_two.sub(r"L\1\2R", text)


def _sample(text: str) -> list[str]:
    filled_lines = list(islice(filter(str.strip, lines(text)), 100 * TOP))
    if max(map(len, filled_lines), default=0) > LONGEST_LINE:
        raise InputError(f"a line is past the limit of {LONGEST_LINE:,} characters")
    unmarked = (line for line in filled_lines if not MARKED.match(line))
    return list(islice(unmarked, TOP)) or filled_lines[-TOP:]


def _likeness(sample: list[Row]) -> Callable[[Row], bool]:
    """Make the test for a row as wide as the sample's last, with a weight where it has one."""
    width = len(sample[-1]) if sample else 0
    if width <= 2:
        return lambda row: len(row) == width == 2
    headed = (weight_columns(row) for row in sample[:10] if len(row) == width)
    column = next(filter(None, headed), [2])[0]
    seen = {row[column] for row in sample if len(row) == width}
    return lambda row: len(row) == width and (row[column] in seen or could_be_amount(row[column]))
