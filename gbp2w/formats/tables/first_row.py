"""Without a header, the first row may still be no edge: counts, or names that we do not know."""

import numpy as np

from gbp2w.errors import quoted
from gbp2w.formats.builder import Encoded
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.weights import could_be_number
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.adjacency import could_be_matrix
from gbp2w.formats.tables.header import declared_counts
from gbp2w.formats.tables.table import Sample

SHORT_NAME = 2  # characters; a, b and n1 are vertices far more often than headings


def is_count_line(edges: Encoded, sample: Sample, options: ReadOptions, notes: Notes) -> bool:
    """`n m` is one if m edges follow, on vertices up to n. As it could be an edge, that is said."""
    place, row = sample[0]
    counts = declared_counts(row)
    if counts is None or len(edges) < 2:
        return False
    n, m = counts
    fits = m == len(edges) - 1
    if not fits and (m <= n or np.count_nonzero(edges.ends == edges.ends[0, 1]) > 1):
        return False
    others = [edges.names[i] for i in np.flatnonzero(np.bincount(edges.ends[1:].ravel()))]
    numbers = [int(name) for name in others if name.isdecimal() and len(name) < 19]
    if len(others) > n + 1 or max(numbers, default=0) > n:
        return False
    # One edge that fits is too little evidence, and the format "edgelist" means edges only.
    if fits and m > 1 and options.format != "edgelist":
        notes.facts.append(f"counts in {place}")
        notes.warnings.append(
            f"{place} is taken for the counts of {n:,} vertices and {m:,} edges; "
            "if it is an edge, give --no-header"
        )
        return True
    if fits or (len(row) == 2 and len(others) > 2):
        notes.warnings.append(
            f"{place} is read as an edge, but may count {n:,} vertices and {m:,} edges, of which "
            f"{len(edges) - 1:,} follow; remove it if so, or give --no-header"
        )
    return False


def note_doubtful_first_row(edges: Encoded, sample: Sample, is_csv: bool, notes: Notes) -> None:
    place, row = sample[0]
    rows = [row for _, row in sample]
    if could_be_matrix(rows):
        notes.warnings.append(
            "each row is read as an edge, but they also look like a matrix; give "
            "--format adjacency if they are, or --no-header"
        )
    elif len(edges) > 1 and _looks_like_header(edges, rows, is_csv):
        notes.warnings.append(
            f"{place}, {quoted(' '.join(row).strip())}, is read as an edge but looks like a "
            "header; give --header or --no-header"
        )


def _looks_like_header(edges: Encoded, rows: list[list[str]], is_csv: bool) -> bool:
    """Headings do not come again as vertices, and are unlike the names below them."""
    top = [cell.strip() for cell in rows[0] if cell.strip()]
    if is_csv and top == ["0", "1", "2"]:  # pandas' names for columns without any
        return True
    is_used_once = np.bincount(edges.ends.ravel()) == 1
    if not is_used_once[edges.ends[0]].all():
        return False
    is_alone = is_used_once[edges.ends].all(axis=1)
    below = edges.names[2 : 2 * len(rows)]
    if headings.are_default_names(top) or headings.paired_columns(top):
        is_numbered = could_be_number(top[0]) and all(map(could_be_number, below))
        if is_numbered:
            return is_csv and not is_alone[1:].any()
        if all(headings.stem(name) != headings.stem(top[0]) for name in below):
            return min(map(len, top)) > 1 or could_be_number(top[0])
    if any(c.isdigit() for c in top[0] + top[1]) or any(map(could_be_number, top)):
        return False
    numbers_below = any(
        all(could_be_number(edges.names[i]) for i in end) for end in edges.ends[1 : len(rows)].T
    )
    return numbers_below or (not is_alone[1:].any() and min(map(len, top[:2])) > SHORT_NAME)
