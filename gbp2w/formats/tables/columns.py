"""Which row of a table is its header, and which columns hold the ends and the weight."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from gbp2w.errors import InputError, quoted
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.weights import could_be_number

END_NAMES = [
    *(("u", "v"), ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest")),
    *(("source", "destination"), ("origin", "destination"), ("fromnodeid", "tonodeid")),
    *(("fromnode", "tonode"), ("fromid", "toid"), ("sourceid", "targetid"), ("tail", "head")),
    *(
        (stem + first, stem + second)
        for stem in ("id", "node", "vertex", "machine", "replica", "server", "host", "end")
        for first, second in ("12", "ab")
    ),
]
WEIGHT_NAMES = {"weight", "weights", "w", "size", "duration", "cost", "length", "value", "work"}
LABEL_NAMES = {"", "id", "index", "key", "label", "name", "head", "note", "notes", "comment"}
LABEL = re.compile(r"(job|task|edge|row)(id|name|no|number)?|unnamed\d+")
SETTLE = "give --columns U,V,WEIGHT, by name or by number from 1"
Row = Sequence[str]


@dataclass(frozen=True)
class Layout:
    first_row: int  # of the data, among the rows that are not blank
    header: list[str] | None
    width: int
    u: int
    v: int
    weight: int | None


def simple(name: object) -> str:
    """A column's name without case, punctuation, or a unit in brackets."""
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", str(name)[:200].casefold())


def is_label(name: object) -> bool:
    return simple(name) in LABEL_NAMES or bool(LABEL.fullmatch(simple(name)))


def end_columns(row: Row) -> tuple[int, int] | None:
    names = [simple(cell) for cell in row]
    for u, v in END_NAMES:
        if u in names and v in names:
            return names.index(u), names.index(v)
    return None


def weight_names(names: Sequence[object]) -> list[int]:
    """Positions of the names that mean a weight; "weight" itself outranks the others."""
    known = [i for i, name in enumerate(names) if simple(name) in WEIGHT_NAMES]
    return [i for i in known if simple(names[i]) == "weight"] or known


def filled(row: Row) -> int:
    return len([cell for cell in row if cell.strip()])


def find_layout(
    sample: Sequence[tuple[str, Row]], options: ReadOptions, above: Row | None, loose: bool
) -> Layout:
    """`sample` has the first rows with their places; `above` is a comment that may be the header.

    A `loose` table is an edge list, which seldom has a header.
    """
    rows, wanted = [row for _, row in sample], _wanted(options)
    at = None if options.header is False else _header_row(rows, wanted, options, loose)
    width = _usual_width(rows)
    if at is not None:
        header, first = [cell.strip() for cell in rows[at]], at + 1
    elif (
        above
        and options.header is None
        and end_columns(above)
        and len(above) == (width or len(above))
    ):
        header, first = [cell.strip() for cell in above], 0
    else:
        return _without_header(sample, wanted, options)
    try:
        return Layout(first, header, len(header), *named_columns(header, options))
    except InputError as error:
        raise InputError(f"{sample[at][0]}: {error}" if at is not None else str(error)) from None


def named_columns(header: list[str], options: ReadOptions) -> tuple[int, int, int | None]:
    if wanted := _wanted(options):
        return _chosen(wanted, header, len(header))
    u, v = end_columns(header) or _two_left(header, options)
    return u, v, _weight_column(header, (u, v), options)


def _usual_width(rows: list[Row]) -> int:
    return Counter(map(filled, reversed(rows))).most_common(1)[0][0] if rows else 0


def _wanted(options: ReadOptions) -> list[str]:
    given = options.columns
    wanted = [str(c).strip() for c in (given.split(",") if isinstance(given, str) else given or ())]
    if given is not None and len(wanted) not in (2, 3):
        raise InputError(f"--columns takes two or three columns, not {quoted(given)}")
    return [*wanted, str(options.weight)] if len(wanted) == 2 and options.weight else wanted


def _header_row(
    rows: list[Row], wanted: list[str], options: ReadOptions, loose: bool
) -> int | None:
    named = [name.casefold() for name in wanted if not name.isdecimal()]
    for at, row in enumerate(rows):
        cells = [cell.strip().casefold() for cell in row]
        if named and set(named) <= set(cells):
            return at
    for at, row in enumerate(rows):
        if filled(row) < 2 or any(map(could_be_number, row)):
            continue
        ends, has_weight = end_columns(row), bool(weight_names(row))
        follows_titles = all(filled(title) < filled(row) for title in rows[:at])
        if ends and has_weight:
            return at
        if has_weight and filled(row) > 2 and follows_titles:
            return at
        if ends and follows_titles:
            used_below = {cell.strip() for later in rows[at + 1 :] for cell in later}
            if not (loose and used_below & {row[end] for end in ends}):
                return at
    first = _after_titles(rows)
    if first < len(rows) and (options.header or _unlike_the_rest(rows[first:], options)):
        return first
    return None


def _after_titles(rows: list[Row]) -> int:
    """Above a table without a known header, only a lone cell is taken for a title."""
    usual = _usual_width(rows)
    for at, row in enumerate(rows):
        if filled(row) > 1 or usual < 2:
            return at
    return len(rows)


def _unlike_the_rest(rows: list[Row], options: ReadOptions) -> bool:
    """Is the first row all words, above a column of numbers?"""
    first, rest = rows[0], rows[1:]
    if not rest or any(map(could_be_number, first)):
        return False
    numeric = [
        i
        for i, cell in enumerate(first)
        if cell.strip() and all(i < len(row) and could_be_number(row[i]) for row in rest)
    ]
    mapped = options.weight_map is not None and numeric == [2]
    return not mapped and (len(numeric) > 1 or any(i >= 2 for i in numeric))


def _two_left(header: list[str], options: ReadOptions) -> tuple[int, int]:
    weights = weight_names(header)
    if options.weight is not None:
        weights = [_position(str(options.weight), header, len(header))]
    left = [i for i, name in enumerate(header) if i not in weights and not is_label(name)]
    if len(left) != 2 or not weights:
        raise InputError(
            f"cannot tell the edges' ends from the header {quoted(','.join(header), 70)}; "
            f"{SETTLE}, or --no-header if this row is an edge"
        )
    return left[0], left[1]


def _weight_column(header: list[str], ends: tuple[int, int], options: ReadOptions) -> int | None:
    names = [simple(name) for name in header]
    if any(names.count(names[end]) > 1 for end in ends):
        raise InputError(f"two columns have the same name; {SETTLE}")
    if options.unweighted:
        return None
    if options.weight is not None:
        return _position(str(options.weight), header, len(header))
    unknown = [i for i, name in enumerate(header) if i not in ends and not is_label(name)]
    known = weight_names(header)
    if options.weight_map is not None and not known:
        known = unknown or [i for i, name in enumerate(header) if i not in ends and name]
    if len(known) == 1:
        return known[0]
    if not known and not unknown:
        return None
    doubtful = " or ".join(quoted(header[i]) for i in (known or unknown)[:4])
    raise InputError(
        f"is {doubtful} the weight? If so, {SETTLE}; if it holds kinds of job, --weight-map; "
        "if every weight is 1, --unweighted"
    )


def _without_header(
    sample: Sequence[tuple[str, Row]], wanted: list[str], options: ReadOptions
) -> Layout:
    first = _after_titles([row for _, row in sample])
    if first == len(sample):
        return Layout(first, None, 2, 0, 1, None)
    place, top = sample[first]
    rows = [row for _, row in sample[first:]]
    used = [i for i in range(len(top)) if any(i < len(row) and row[i].strip() for row in rows)]
    width = used[-1] + 1
    try:
        if wanted:
            return Layout(first, None, len(top), *_chosen(wanted, [], len(top)))
        if len(used) < 2:
            raise InputError(f"{quoted(top[used[0]])} is not an edge: that needs two ends")
        if len(used) > 3 and not options.unweighted:
            raise InputError(f"there are {len(used)} columns and no known header; {SETTLE}")
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return Layout(first, None, width, used[0], used[1], used[2] if len(used) == 3 else None)


def _chosen(wanted: list[str], header: list[str], width: int) -> tuple[int, int, int | None]:
    chosen = [_position(name, header, width) for name in wanted]
    if len(set(chosen)) < len(chosen):
        raise InputError("--columns names one column twice")
    return chosen[0], chosen[1], chosen[2] if len(chosen) == 3 else None


def _position(name: str, header: list[str], width: int) -> int:
    for names, sought in ((header, name), ([h.casefold() for h in header], name.casefold())):
        if sought in names:
            return names.index(sought)
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= width:
        return int(name) - 1
    there = quoted(",".join(header), 70) if header else f"1 to {width}"
    raise InputError(f"there is no column {quoted(name)}; the columns are {there}")
