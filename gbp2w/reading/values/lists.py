"""Splits cells that list several machines. One separator serves a whole column."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.errors import quoted
from gbp2w.model.names import as_text
from gbp2w.reading.grid.object_cells import coded
from gbp2w.reading.messages import Option, Phrase, ReadError
from gbp2w.reading.values.names import NO_MACHINE, is_no_machine

COLLECTIONS = (list, tuple, set, frozenset, np.ndarray)
BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\}")
# Ceph writes a list's leader after it, as in [1,0,2]p1. An address such as [::1]:80 is a name.
SUFFIXED = re.compile(r"(\[[^\[\]]*\])(\w[\w-]*)")
QUOTED = re.compile(r""""([^"]*)"|'([^']*)'""")
QUOTED_LIST = re.compile(rf"[\[({{]\s*+(?:(?:{QUOTED.pattern})[\s,;]*+)++[\])}}]")
# This matches the spaces between two words.
SPACES = r"[ \t](?<![\s,;|][ \t])[ \t]*+(?:(?:and|or)[ \t]++)?+(?![\s,;|])"
# These may stand between names, each under its word for `--split`. A later one yields to an
# earlier: in "Austin, TX; Reno, NV" the commas and the spaces belong to the names.
MARKS = {";": ";", "|": r"\|", ",": ",", "space": SPACES, "/": "/", "+": r"\+", "&": "&"}
STRONG_MARKS = (";", "|", ",")  # The other marks are just as usual inside a name.


class NameLists(NamedTuple):
    """For each row, some of the names."""

    names: Sequence[Any]
    lists: RaggedArray


def in_rows_of(width: int, cells: Column) -> NameLists:
    """Cut the cells into rows of one width. With 2, they are the ends of edges."""
    return NameLists(cells.values, RaggedArray.with_width(width, cells.codes))


@dataclass(frozen=True)
class Separator:
    patterns: tuple[str, ...] = ()
    unwraps_one_name: bool = False  # Is "[a]" the list of a, or a name?
    # This is a mark, and a cell in which it may be part of a name.
    doubt: tuple[str, str] | None = None

    def splits(self, cells: Column) -> bool:
        """Tell whether any of these cells may be a list."""
        has_lists = any(isinstance(cell, COLLECTIONS) for cell in cells.values)
        return has_lists or bool(self.patterns) or self.unwraps_one_name


def stated_separator(split: object, cells: Column) -> Separator:
    if not isinstance(split, str) or not split:
        raise ReadError(
            Phrase("{} takes a mark, 'space' or 'none', not {}", Option("split"), quoted(split))
        )
    if split == "none":
        return Separator()
    pattern = r"\s+" if split == "space" or split.isspace() else re.escape(split)
    return Separator((pattern,), _all_wrapped(_texts(cells)))


def guessed_separator(
    cells: Column, is_plural: bool, expects_lists: bool, is_stated: bool = False
) -> Separator:
    """Choose the marks that separate names in this column.

    `expects_lists` says that without lists, no job would have a choice. Otherwise a mark needs
    evidence: its parts stand elsewhere in the column too, or it is plainly how lists are written.
    In a stated column, a space or a slash counts only if no other mark does.
    """
    written = _texts(cells)
    texts = [_unbracketed(text) for text in written if not QUOTED_LIST.fullmatch(text)]
    together, is_wrapped = "\n".join(texts), _all_wrapped(written)
    patterns: list[str] = []
    doubt = None
    for mark, pattern in MARKS.items():
        is_usual = mark in STRONG_MARKS or is_plural or (mark == "space" and is_wrapped)
        is_needless = is_stated and patterns and mark not in STRONG_MARKS
        if not is_usual or is_needless or not re.search(pattern, together):
            continue
        holders = list(filter(re.compile(pattern).search, texts))
        if patterns and any(map(re.compile("|".join(patterns)).search, holders)):
            continue
        is_plain = mark in STRONG_MARKS and (mark != "," or ", " not in together)
        is_plain = is_plain or (is_wrapped and mark in (",", "space"))
        is_plain = is_plain or (
            is_plural and mark == "," and any(t.count(",") > 1 for t in holders)
        )
        is_most = 2 * len(holders) > len(texts)
        if is_plain and (expects_lists or is_plural or is_most):
            patterns.append(pattern)
        elif _parts_recur(texts, pattern, patterns):
            patterns.append(pattern)
            doubt = doubt if expects_lists or is_plural or is_most else (mark, holders[0])
        elif expects_lists:
            patterns.append(pattern)
            doubt = mark, holders[0]
    return Separator(tuple(patterns), is_wrapped, doubt)


def split_lists(cells: Column, separator: Separator | None) -> NameLists:
    """Give each row's names. Without a separator, each cell is one name, whatever it holds."""
    if separator is None:
        return in_rows_of(1, cells)
    parts: list[Any] = []
    sizes = []
    for names in _split_values(cells, separator):
        parts += names
        sizes.append(len(names))
    column = coded([parts])
    lists = RaggedArray.with_sizes(np.array(sizes, np.int32), column.codes)
    return NameLists(column.values, lists.take(cells.codes))


def are_mostly_lists(cells: Column, is_plural: bool) -> bool:
    """Tell whether most rows plainly list several names."""
    separator = guessed_separator(cells, is_plural, expects_lists=False)
    has_several = np.array([len(names) > 1 for names in _split_values(cells, separator)], bool)
    count = int(np.count_nonzero(has_several[cells.codes]))
    # Where every cell is a list by its type or its brackets, one with several names is enough.
    return 2 * count > len(cells) or (count > 0 and separator.unwraps_one_name)


def suffix_in(cells: Column) -> str | None:
    """Return an example of what follows the brackets, if all lists of the column are like that."""
    matches = []
    for cell in cells.values:
        if not isinstance(cell, str) or not (match := SUFFIXED.fullmatch(cell.strip())):
            if not is_no_machine(cell):
                return None
        else:
            matches.append(match)
    return next((match[2] for match in matches if re.search("[, ]", match[1])), None)


def _without_suffixes(cells: Column) -> Column:
    if suffix_in(cells) is None:
        return cells
    return cells.converted(lambda texts: [SUFFIXED.sub(r"\1", as_text(text)) for text in texts])


def _split_values(cells: Column, separator: Separator) -> Iterator[list[Any]]:
    """Give the names in each of the column's distinct cells."""
    pattern = re.compile("|".join(separator.patterns) or "(?!)")
    for cell in (_without_suffixes(cells) if separator.patterns else cells).values:
        yield _names_in(cell, pattern, separator)


def _names_in(cell: Any, pattern: re.Pattern[str], separator: Separator) -> list[Any]:
    if not isinstance(cell, str):
        if isinstance(cell, set | frozenset):
            return sorted(cell, key=str)
        if isinstance(cell, np.ndarray):
            return list(cell.tolist())
        return list(cell) if isinstance(cell, COLLECTIONS) else [cell]
    text = cell.strip()
    if text in NO_MACHINE or not (separator.patterns or separator.unwraps_one_name):
        return [text]
    if text.startswith('["') and "\\" in text:
        # If that fails it is no JSON, and has no escapes.
        with suppress(ValueError, RecursionError):
            return list(json.loads(text))
    if text[0] in "[({" and QUOTED_LIST.fullmatch(text):
        return [double or single for double, single in QUOTED.findall(text)]
    names = pattern.split(_unbracketed(text))
    if len(names) == 1 and names[0] and not separator.unwraps_one_name:
        return [text]
    return [_unquoted(name.strip()) for name in names]


def _texts(cells: Column) -> list[str]:
    texts = (cell.strip() for cell in _without_suffixes(cells).values if isinstance(cell, str))
    return [text for text in texts if text not in NO_MACHINE]


def _all_wrapped(texts: list[str]) -> bool:
    return all(BRACKETED.fullmatch(text) or QUOTED_LIST.fullmatch(text) for text in texts)


def _unbracketed(text: str) -> str:
    return text[1:-1].strip() if text[0] in "[({" and BRACKETED.fullmatch(text) else text


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"" else name


def _parts_recur(texts: list[str], pattern: str, earlier: list[str]) -> bool:
    """Tell whether some part stands in two places of a list, or is a whole name elsewhere."""
    split, split_earlier = re.compile(pattern).split, re.compile("|".join(earlier) or "(?!)").split
    place_of: dict[str, int | None] = {}
    for text in texts:
        parts = split(text)
        places = enumerate(parts) if len(parts) > 1 else ((None, n) for n in split_earlier(text))
        if any(place_of.setdefault(name.strip(), place) != place for place, name in places):
            return True
    return False
