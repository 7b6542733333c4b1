"""The error that a user can act on, and helpers for the wording of messages."""

import reprlib
from collections.abc import Sequence


class InputError(ValueError):
    """The instance, the solution or an option cannot be used. The message says where and why.

    Examples
    --------
    >>> import gbp2w
    >>> try:
    ...     gbp2w.decide([("a", "b", 5)], -1)
    ... except gbp2w.InputError as error:
    ...     print(error)
    the target -1 is negative
    """


def quoted(value: object, most: int = 40) -> str:
    """Quote a value from the input, safely and shortly enough for a message of one line."""
    text = repr(value) if isinstance(value, str) else reprlib.repr(value)
    return text if len(text) <= most else f"{text[: most - 4]}...{text[-1]}"


def printable(name: object) -> str:
    """Spell a name with escapes for any character that could steer a terminal or break a line."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(name))


def counted(count: int, one: str, many: str = "") -> str:
    """Put a number before a noun, as in `1 job` and `1,200 jobs`."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(words: Sequence[str], joint: str = "and", most: int | None = None) -> str:
    """Join words as a sentence does: `a, b and c`. Those past the first `most` are counted."""
    if most is not None and len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)
