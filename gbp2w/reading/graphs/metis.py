"""METIS: line i lists vertex i's neighbours, so each edge stands twice and counts once."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from gbp2w.core.arrays import Ints, first_true, look_up
from gbp2w.core.column import Column
from gbp2w.core.limits import check_counts
from gbp2w.core.ragged import ranges
from gbp2w.errors import InputError, quoted
from gbp2w.reading.directions import is_symmetric
from gbp2w.reading.files.lines import lines as text_lines
from gbp2w.reading.graphs import numbered
from gbp2w.reading.graphs.numbered import WordLines
from gbp2w.reading.messages import UNWEIGHTED, Notes, Option, Phrase, ReadError, placed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.weights import Amounts, exact_amounts
from proofs_checks.graph import Number

FIRST_LINE = re.compile(r"(?:\s*+%.*+)*+\s*+(\d{1,9})(?:[ \t]+\d+){1,3}[ \t]*\n")
OTHER_FORMAT = Phrase("if it is another format, give {}", Option("format", hint="NAME"))


@dataclass(frozen=True)
class Header:
    n: int
    m: int
    sizes: int  # This many sizes, and then this many weights, come before a vertex's neighbours.
    vertex_weights: int
    has_edge_weights: bool


def is_metis(text: str) -> bool:
    """Tell whether it has about a line for each vertex that its first line counts, which agree."""
    top = FIRST_LINE.match(text)
    if not top or not 0 < int(top[1]) <= text.count("\n") <= int(top[1]) + text.count("%") + 10:
        return False
    try:
        if not len(read(text, ReadOptions(), Notes())):
            return False
    except InputError:
        return False
    widths = {len(line.split()) for line in text_lines(text) if not line.startswith("%")}
    if widths - {0} in ({2}, {3}):
        formats = Option("format", "metis"), Option("format", "edgelist")
        raise ReadError("it could be METIS or an edge list", Phrase("give {} or {}", *formats))
    return True


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    """Read the edges, and the vertex weights as dedicated loads."""
    lines = WordLines(text, "%")
    header = _header(lines.fields(0), lines.place(0))
    load_field = _load_field(header, options, lines.place(0), notes)
    vertex_of = _vertices_of(lines, lines.numbers)
    tails, words = _neighbours(lines, vertex_of, header)
    neighbours = lines.vertices(words, header.n)
    heads = np.array([int(name) for name in neighbours.values], np.int64)[neighbours.codes]
    weights = lines.words.codes[words + 1] if header.has_edge_weights else np.zeros_like(words)
    last_line = text.count("\n") + (not text.endswith("\n"))
    _check_whole(
        lines,
        header,
        int(_vertices_of(lines, np.array([last_line + 1]))[0]) - 1,
        tails,
        heads,
        weights,
        words,
    )

    names, kept = [str(vertex) for vertex in range(header.n + 1)], np.flatnonzero(tails <= heads)
    jobs = numbered.numbered_jobs(
        Column(names, np.column_stack([tails, heads])[kept].ravel()).take(),
        lines.words.take(words[kept] + 1) if header.has_edge_weights else None,
        lambda edge: lines.place_of_word(words[kept[edge]]),
        header.n,
        options,
    )
    numbered.check_edge_count(header.m, len(jobs), lines.place(0))
    notes.facts.insert(1, numbered.weights_fact(jobs))
    loads = {} if load_field is None else _loads(lines, vertex_of, load_field)
    if loads:
        notes.facts.append("vertex weights as dedicated loads")
    return replace(jobs, vertices=names[1:], loads=loads)


def _vertices_of(lines: WordLines, numbers: Ints) -> Ints:
    """Return the vertex of each of these lines. A blank one counts, and the header's is 0."""
    not_comments = numbers - np.searchsorted(lines.comment_numbers, numbers)
    top = lines.numbers[0] - np.searchsorted(lines.comment_numbers, lines.numbers[0])
    return np.asarray(not_comments - top, np.int64)


def _neighbours(lines: WordLines, vertex_of: Ints, header: Header) -> tuple[Ints, Ints]:
    """Give, for each listed neighbour, its line's vertex and the position of its word."""
    if (row := first_true(vertex_of > header.n)) is not None:
        raise InputError(f"{lines.place(row)}: the header declares only {header.n:,} vertices")
    skipped = min(header.sizes + header.vertex_weights, len(lines.words) + 1)
    listed, odd = np.divmod(lines.widths[1:] - skipped, 1 + header.has_edge_weights)
    if (row := first_true((listed < 0) | (odd > 0))) is not None:
        raise InputError(f"{lines.place(row + 1)}: a weight is missing; is the file cut off?")
    within = ranges(0 * listed, listed)
    words = np.repeat(lines.first[1:] + skipped, listed) + within * (1 + header.has_edge_weights)
    return np.repeat(vertex_of[1:], listed), words


def _check_whole(
    lines: WordLines,
    header: Header,
    last: int,
    tails: Ints,
    heads: Ints,
    weights: Ints,
    words: Ints,
) -> None:
    """Refuse an edge that stands at only one of its ends, and a file that ends before vertex n."""
    by_weight = np.argsort(weights, kind="stable")  # Parallel edges may stand in any order.
    is_mirrored = is_symmetric(tails[by_weight], heads[by_weight], weights[by_weight])
    if not is_mirrored:
        arcs = list(zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True))
        uses = Counter(arcs)
        for word, (u, v, weight) in zip(words.tolist(), arcs, strict=True):
            if uses[u, v, weight] > uses[v, u, weight] and (v < u or last >= header.n):
                raise InputError(
                    f"{lines.place_of_word(word)}: vertex {u} lists {v}, but {v} does not list {u} "
                    "with the same weight"
                )
    # A vertex without edges has a blank line, and an editor may trim the last of those.
    has_fields = bool(header.sizes + header.vertex_weights)
    present = len(lines) - 1 if has_fields else last
    if present < (header.n if has_fields or not is_mirrored else header.n - 1):
        raise InputError(
            f"{lines.place(0)}: the header declares {header.n:,} vertices, but there are lines for "
            f"{present:,}; is the file cut off?"
        )


def _loads(lines: WordLines, vertex_of: Ints, field: int) -> dict[Hashable, Number]:
    given = Amounts(lines.words.take(lines.first[1:] + field), lambda row: lines.place(row + 1))
    cells, amounts, _ = exact_amounts(given, ReadOptions(), Notes(), "vertex weight")
    return dict(zip(map(str, vertex_of[1:].tolist()), look_up(amounts, cells.codes), strict=True))


def _header(fields: list[str], place: str) -> Header:
    if not 2 <= len(fields) <= 4:
        raise ReadError(f"{place}: a METIS header is like 7 11 001", OTHER_FORMAT)
    n, m, *more = numbered.counts(fields, place)
    flags = fields[2].lstrip("0").zfill(3) if more else "000"
    if not re.fullmatch("[01]{3}", flags):
        raise ReadError(f"{place}: {quoted(fields[2])} is not METIS's flags", OTHER_FORMAT)
    with placed(place):
        check_counts(m, n)
    vertex_weights = max([1, *more[1:]]) if flags[1] == "1" else 0
    return Header(n, m, int(flags[0]), vertex_weights, flags[2] == "1")


def _load_field(header: Header, options: ReadOptions, place: str, notes: Notes) -> int | None:
    """Choose which of a line's fields is the dedicated load."""
    count, chosen = header.vertex_weights, str(options.load)
    if header.sizes:
        notes.left_out.append("vertex sizes")
    if count < 2:
        return header.sizes if count else None
    if numbered.is_vertex(chosen, count):
        notes.left_out.append(f"all vertex weights but number {chosen}")
        return header.sizes + int(chosen) - 1
    if options.load is None and options.unweighted:
        notes.left_out.append("vertex weights")
        return None
    raise ReadError(
        f"{place}: each vertex has {count} weights, but only one can be a load",
        Phrase(
            "give its number, as in {}, or {} to leave out all weights",
            Option("load", "1"),
            UNWEIGHTED,
        ),
    )
