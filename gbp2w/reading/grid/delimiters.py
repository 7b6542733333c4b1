"""Chooses the delimiter of a text table, by the first of `RULES` that has an answer."""

import re
from collections import Counter

from gbp2w.reading.grid.csv_tokenizer import SPACE, split_line
from gbp2w.reading.grid.grid import filled
from gbp2w.reading.layout.headings import end_columns, weight_columns
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.numbers import could_be_number

DELIMITERS = {
    "\t": "TSV",
    ";": "CSV with semicolons",
    "|": "CSV with bars",
    ",": "CSV",
    SPACE: "space-separated",
}
ALLOWED = {"csv": (",", ";", "|", "\t"), "tsv": ("\t",), "edgelist": (SPACE,)}
# This matches a word like [1,2,3].
LIST = re.compile(r"(?<!\S)(?:\[[^\[\]]*\]\w*|\{[^{}]*\})(?!\S)")


class Splits:
    """The first lines, split at each delimiter that the format allows."""

    def __init__(self, lines: list[str], options: ReadOptions) -> None:
        # A line with an open quote may be a piece of a row, whose width says nothing.
        self.lines = [line for line in lines if line.count('"') % 2 == 0] or lines
        self.allowed = [d for d in DELIMITERS if d in ALLOWED.get(options.format or "", DELIMITERS)]
        self.rows = {d: [split_line(line, d) for line in self.lines] for d in self.allowed}
        self.stated = {name.casefold() for name in options.column_names()}
        self.evenest = max(self.allowed, key=self.evenness)

    def evenness(self, delimiter: str) -> int:
        """Count the rows of the most usual width."""
        widths = Counter(len(row) for row in self.rows[delimiter] if len(row) > 1)
        return max(widths.values(), default=0)


def choose_delimiter(lines: list[str], options: ReadOptions) -> str:
    splits = Splits(lines, options)
    return next(filter(None, (rule(splits) for rule in RULES)), splits.evenest)


def gives_the_stated_columns(splits: Splits) -> str | None:
    def has_them(row: list[str]) -> bool:
        return splits.stated <= {cell.strip().casefold() for cell in row}

    found = [d for d in splits.allowed if splits.stated and any(map(has_them, splits.rows[d]))]
    return max(found, key=splits.evenness, default=None)


def gives_a_known_header(splits: Splits) -> str | None:
    def is_header(row: list[str]) -> bool:
        is_known = end_columns(row) or (weight_columns(row) and filled(row) > 2)
        return bool(is_known) and not any(could_be_number(c) or "\t" in c.strip() for c in row)

    found = [d for d in splits.allowed if any(map(is_header, splits.rows[d][:10]))]
    return max(found, key=splits.evenness, default=None)


def weighted_edge_list(splits: Splits) -> str | None:
    """Take spaces where tabs and spaces are mixed, or the weights have a decimal comma."""
    if SPACE not in splits.allowed or all(len(row) == 3 for row in splits.rows[splits.evenest]):
        return None
    are_edges = all(
        len(row) == 3 and could_be_number(row[2]) and set(",;|").isdisjoint(row[0] + row[1])
        for row in splits.rows[SPACE]
    )
    return SPACE if are_edges else None


def lined_up_with_runs_of_tabs(splits: Splits) -> str | None:
    if SPACE not in splits.allowed or splits.evenest != "\t":
        return None
    has_runs = all("" in row[1:-1] for row in splits.rows["\t"])
    return SPACE if has_runs and splits.evenness(SPACE) == len(splits.lines) else None


def ragged_csv(splits: Splits) -> str | None:
    """Prefer a CSV with rows of several widths to an edge list with commas in most names."""
    if splits.evenest != SPACE:
        return None
    lines = [LIST.sub("", line) for line in splits.lines]
    for delimiter in (d for d in splits.allowed if d not in ("\t", SPACE)):
        if 2 * sum(len(split_line(line, delimiter)) > 2 for line in lines) > len(lines):
            return delimiter
    return None


RULES = (
    gives_the_stated_columns,
    gives_a_known_header,
    weighted_edge_list,
    lined_up_with_runs_of_tabs,
    ragged_csv,
)
