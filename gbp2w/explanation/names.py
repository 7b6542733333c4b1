"""Short forms of long names, which keep the part that tells each from the others."""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile

from gbp2w.errors import printable

LONGEST = 16  # A vertex's box can take this many characters.
GAP = "…"
HOST = re.compile(r"([^\W\d][\w-]*)\.[\w.:-]+")  # This matches a host's name with its domain.


def short_names(names: Iterable[str], most: int = LONGEST) -> dict[str, str]:
    """Shorten the names that are too long, so that no two become alike."""
    full = {name: printable(name) for name in names}
    long = [name for name, text in full.items() if len(text) > most]
    if not long:
        return full
    for forms in _ways_to_shorten([full[name] for name in long], most):
        short = full | dict(zip(long, forms, strict=True))
        if len(set(short.values())) == len(short) and max(map(len, forms)) <= most:
            break
    return short


def _ways_to_shorten(names: list[str], most: int) -> Iterator[list[str]]:
    """Yield ways to shorten them, the most readable first.

    The last numbers them, and always works.
    """
    yield [host[1] if (host := HOST.fullmatch(name)) else name for name in names]
    yield [_start(name, most) for name in names]
    words = [re.findall(r"[^\W_]+|.", name) for name in names]
    shared = set(words[0]).intersection(*words)
    yield [_without(shared, parts) for parts in words]
    yield [f"{name[: most // 2]}{GAP}{name[1 - most // 2 :]}" for name in names]
    alike = len(list(takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))))
    yield [GAP + _start(name[alike:], most - 1) for name in names]
    yield [f"{name[: most - 5]}{GAP}#{number}" for number, name in enumerate(names, 1)]


def _start(name: str, most: int) -> str:
    """Keep the first words that fit, as half a number would mislead."""
    if len(name) <= most:
        return name
    words = re.match(r"(.{3,}[^\W_])[\W_]", name[:most])
    return (words[1] if words else name[: most - 1]) + GAP


def _without(shared: set[str], parts: list[str]) -> str:
    kept = "".join(GAP if part in shared and part.isalnum() else part for part in parts)
    return re.sub(rf"[\W_]*{GAP}[\W_]*", GAP, kept)
